//! The movement that stands for the whole frame, along the path.

use super::follow::Run;
use super::journal::Record;
use super::mesh::Mesh;
use super::snapshot::Snapshot;
use crate::model::Frame;
use crate::words;

/// A node is easier to name than a point in a span, which must move this much further to win.
const SPAN_HANDICAP: f64 = 1.25;

/// One global component of the displacement of one point of a member.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Monitor {
    member: usize,
    at: f64,
    axis: usize,
}

/// The load factor against the movement of one point.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub monitor: Monitor,
    /// Such as "uy of node B" or "uy of AB at 5.25 m".
    pub label: String,
    /// The movement under the constant loads alone.
    pub start: f64,
    /// The movement at each event.
    pub movements: Vec<f64>,
    /// In second order, the movement and the load factor after every step, past the peak too.
    pub path: Vec<[f64; 2]>,
}

impl Monitor {
    /// The node, hinge or mid-span that has moved furthest, along x or y.
    pub(super) fn furthest(frame: &Frame, state: &Snapshot) -> Self {
        let mut best = (-1.0, Self::default());
        for (member, (bar, shape)) in frame.members.iter().zip(&state.shapes).enumerate() {
            let hinges = state.hinges.iter().filter(|hinge| hinge.place.station.member == member);
            for at in [0.0, bar.length]
                .into_iter()
                .chain(hinges.map(|hinge| hinge.place.at))
                .chain([bar.length / 2.0])
            {
                let handicap = if at == 0.0 || at == bar.length { 1.0 } else { SPAN_HANDICAP };
                for (axis, movement) in [0, 1].map(|axis| (axis, shape.at(at)[axis])) {
                    if movement.abs() / handicap > best.0 * (1.0 + super::PEAK) {
                        best = (movement.abs() / handicap, Self { member, at, axis });
                    }
                }
            }
        }
        best.1
    }

    pub(super) fn curve(self, mesh: &Mesh, run: &Run) -> Curve {
        let frame = mesh.structure.statics.frame;
        let (member, direction) = (&frame.members[self.member], ["ux", "uy"][self.axis]);
        let label = match [0.0, member.length].iter().position(|&end| end == self.at) {
            Some(end) => format!("{direction} of node {}", frame.nodes[member.nodes[end]].name),
            None => format!(
                "{direction} of {} at {} {}",
                member.name,
                words::number(self.at),
                frame.units.length.symbol()
            ),
        };
        let movement = |record: &Record| mesh.shape(record, self.member).at(self.at)[self.axis];
        Curve {
            monitor: self,
            label,
            start: movement(&run.start),
            movements: run.entries.iter().map(|entry| movement(&entry.record)).collect(),
            path: run
                .path
                .iter()
                .map(|record| [movement(record), record.factors.growing])
                .collect(),
        }
    }
}
