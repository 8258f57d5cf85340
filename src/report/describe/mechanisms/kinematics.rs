//! A mechanism's movement in words: where the numbers of its equation come from.

use itertools::Itertools;

use super::working::Notation;
use crate::mechanisms::{Link, LoadPlace, LoadWork, point_name};
use crate::model::Frame;
use crate::statics::largest;
use crate::words::list;

/// A movement below this share of its fellows is rounding.
const STILL: f64 = 1e-7;

/// Along x or y, or in rotation.
pub(in crate::report) fn way(axis: usize, movement: f64) -> &'static str {
    [["left", "right"], ["down", "up"], ["clockwise", "anticlockwise"]][axis]
        [usize::from(movement > 0.0)]
}

fn centre(notation: Notation, link: &Link) -> Option<String> {
    let [x, y] = link.centre?.map(|value| notation.length(value));
    Some(link.pivot.clone().unwrap_or_else(|| format!("({x}, {y})")))
}

/// `AB turns θ clockwise about A`, or `BD slides 5θ right`.
pub(super) fn link(notation: Notation, link: &Link) -> String {
    let (parts, s) = (list(&link.parts), if link.parts.len() == 1 { "s" } else { "" });
    let Some(centre) = centre(notation, link) else {
        let shifts = link.movement.iter().enumerate().filter(|(_, by)| **by != 0.0);
        return format!(
            "{parts} slide{s} {}",
            list(shifts.map(|(axis, &by)| format!("{} {}", notation.shift(by), way(axis, by))))
        );
    };
    let kind = if link.pivot.is_some() { "" } else { "the instantaneous centre " };
    format!(
        "{parts} turn{s} {} {} about {kind}{centre}",
        notation.angle(link.rotation),
        way(2, link.rotation)
    )
}

/// `10λ at BD@4 moves 4θ down (θ × 4 from B)`.
pub(super) fn load(notation: Notation, frame: &Frame, links: &[Link], term: &LoadWork) -> String {
    let (size, travel, way) =
        (notation.load(term), notation.travel(term), way(term.axis, term.movement));
    let place = match &term.on {
        LoadPlace::Node(node) => frame.nodes[*node].name.clone(),
        LoadPlace::Point { member, at } => point_name(frame, *member, *at),
        LoadPlace::Line { member, corners } => {
            let still = STILL * largest(corners.iter().map(|corner| corner.1));
            let corner = |&(at, by): &(f64, f64)| {
                let sign = if by * term.movement < 0.0 { "−" } else { "" };
                let by = if by.abs() <= still {
                    "0".into()
                } else {
                    format!("{sign}{}", notation.shift(by))
                };
                format!("{by} at {}", point_name(frame, *member, at))
            };
            let (member, corners) =
                (&frame.members[*member].name, corners.iter().map(corner).join(", "));
            return format!(
                "{size} in all on {member} moves {travel} {way} on average ({corners})"
            );
        }
    };
    if term.axis == 2 {
        return format!("the couple {size} at {place} turns {travel} {way}");
    }
    let turning = links.iter().filter(|link| link.centre.is_some() && link.holds(term.point));
    let lever = turning.min_by_key(|link| link.pivot.is_none()).and_then(|link| {
        let arm = notation.length((term.travel / link.rotation).abs());
        Some(format!(
            " ({} × {arm} from {})",
            notation.angle(link.rotation),
            centre(notation, link)?
        ))
    });
    format!("{size} at {place} moves {travel} {way}{}", lever.unwrap_or_default())
}
