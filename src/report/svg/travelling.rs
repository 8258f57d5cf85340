//! A mechanism's load factor against the place of one of its hinges.

use itertools::Itertools;

use super::canvas::{Canvas, DOWN, Figure, Label, Path, ink, shortened, xy};
use super::chart::{Axis, Chart};
use crate::mechanisms::TravellingHinge;
use crate::units::Units;
use crate::words::number;

/// The curve rises without limit towards another hinge, and is cut at this many times its least.
const TALLEST: f64 = 2.0;

pub(super) fn curve(hinge: &TravellingHinge, units: Units) -> Option<Figure> {
    let own = *hinge.curve.iter().find(|point| point[0] == hinge.at)?;
    let is_shown = |point: &[f64; 2]| (0.0..=TALLEST * own[1]).contains(&point[1]);
    let axes = [
        Axis::over(hinge.curve.iter().map(|point| point[0])),
        Axis::over(hinge.curve.iter().filter(|point| is_shown(point)).map(|point| point[1])),
    ];
    let (mut canvas, member) = (Canvas::new(1.0), shortened(&hinge.member, 24));
    let chart = Chart::new(
        &mut canvas,
        xy(280.0, 210.0),
        axes,
        [&format!("Distance along {member} ({})", units.length.symbol()), "λ"],
    );
    for (_, run) in hinge.curve.iter().copied().chunk_by(is_shown).into_iter().filter(|run| run.0) {
        canvas.draw(ink::CURVE, &Path::through(chart.points(run)));
    }
    canvas.draw(ink::HINGE, &Path::circle(chart.at(own), 5.0));
    canvas.label(
        Label::new(
            format!("{} at {}", number(own[1]), number(own[0])),
            ink::PLASTIC,
            chart.at(own),
            DOWN,
        )
        .gap(8.0),
    );
    Some(canvas.finish(
        format!("λ against the place of the hinge in {member}"),
        "Every place gives an upper bound, so the hinge forms where the curve is lowest.",
    ))
}
