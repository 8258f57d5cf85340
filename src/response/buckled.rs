//! What is known of an elastic frame that cannot reach its loads.

use serde::Serialize;

use crate::displaced::between;
use crate::error::Error;
use crate::model::{Combination, Frame, Vector};
use crate::named::Named;
use crate::path::{Ending, Outline, Trace};
use crate::statics::largest;
use crate::units::Units;
use crate::words::{list, number};

/// The members that move at least this share of the most are named.
const NAMED: f64 = 0.7;

/// The load at which an elastic frame loses its stability, and the shape in which it does.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Buckled {
    /// The units of the problem.
    pub units: Units,
    /// The combination whose loads it cannot reach.
    pub combination: String,
    /// The share of those loads that it does reach.
    pub load_factor: f64,
    /// Whether it buckles or snaps through.
    pub ending: Ending,
    /// `[ux, uy]` of each node in the buckled shape, whose furthest point moves 1.
    pub shape: Named<[f64; 2]>,
    /// Likely slips in the problem.
    pub warnings: Vec<String>,
    /// Points along each member, with their displacements.
    #[serde(skip)]
    pub(crate) outline: Vec<Outline>,
    #[serde(skip)]
    pub(crate) frame: Frame,
}

impl Buckled {
    /// The buckling behind a refusal of [`elastic`](crate::elastic()) in second order, if that is why.
    pub fn of(refusal: &Error) -> Option<&Self> {
        refusal.detail()
    }

    /// `[ux, uy]` in the buckled shape at a distance along a member. `None` if there is no such member
    /// or point.
    pub fn displacement(&self, member: &str, distance: f64) -> Option<[f64; 2]> {
        Some(between(&self.outline[self.frame.locate(member, distance)?], distance).into())
    }

    pub(super) fn refusal(frame: &Frame, combination: &Combination, trace: Trace) -> Error {
        let (load_factor, name) = (trace.end().factors.growing, &combination.name);
        let Some(mut outline) = trace.buckled else {
            return Error::no_answer(format!(
                "under combination `{name}` the frame has folded up by {} of the loads",
                number(load_factor)
            ))
            .hint("check the units of the loads and of `e`, `a` and `i`");
        };
        let reach = |points: &Outline| largest(points.iter().map(|(_, moved)| moved.length()));
        let furthest = largest(outline.iter().map(reach));
        outline
            .iter_mut()
            .flatten()
            .for_each(|(_, moved)| *moved = moved.map(|part| part / furthest + 0.0));
        let mut nodes = vec![Vector::ZERO; frame.nodes.len()];
        for (member, points) in frame.members.iter().zip(&outline) {
            (nodes[member.nodes[0]], nodes[member.nodes[1]]) =
                (points[0].1, points[points.len() - 1].1);
        }
        let moving = frame
            .nodes
            .iter()
            .zip(&nodes)
            .filter(|(_, moved)| moved.length() >= NAMED)
            .map(|(node, _)| &node.name);
        let bowing =
            frame.members.iter().zip(&outline).filter(|(_, points)| reach(points) >= NAMED);
        let shape = match list(moving) {
            nodes if nodes.is_empty() => {
                format!("by the bowing of {}", list(bowing.map(|(member, _)| &member.name)))
            }
            nodes => format!("moving most at {nodes}"),
        };
        let verb = if trace.ending == Ending::SnapThrough { "snaps through" } else { "buckles" };
        let message = format!(
            "the loads of combination `{name}` are at or past the critical load: the frame {verb} at a load factor of {}, {shape}",
            number(load_factor)
        );
        let buckled = Self {
            units: frame.units,
            combination: name.clone(),
            load_factor,
            ending: trace.ending,
            shape: frame
                .nodes
                .iter()
                .map(|node| node.name.clone())
                .zip(nodes.into_iter().map(Into::into))
                .collect(),
            warnings: frame.warnings.clone(),
            outline,
            frame: frame.clone(),
        };
        Error::no_answer(message)
            .hint("stiffen or brace the frame; `--svg` draws the buckled shape")
            .with_detail(buckled)
    }
}
