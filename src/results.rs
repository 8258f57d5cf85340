//! The parts that the results of several analyses share. Numbers are in the problem's units.

use serde::Serialize;

use crate::model::{Frame, Restraint, to_global, to_local};
use crate::named::Named;
use crate::statics::{Actions, Diagram, Discontinuity, Field, turn};

/// A section that yields: a plastic hinge, or a bar that stretches or shortens.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Hinge {
    /// The member's name.
    pub member: String,
    /// The distance from the member's start.
    pub at: f64,
    /// The global x of the hinge.
    pub x: f64,
    /// The global y of the hinge.
    pub y: f64,
    /// The bending moment there.
    pub moment: f64,
    /// The axial force there.
    pub axial: f64,
    /// The plastic rotation, with the sign of the moment.
    pub rotation: f64,
    /// The plastic extension.
    pub extension: f64,
    #[serde(skip)]
    pub(crate) discontinuity: Discontinuity,
}

impl Hinge {
    pub(crate) fn new(
        frame: &Frame,
        discontinuity: Discontinuity,
        [axial, moment]: [f64; 2],
    ) -> Self {
        let Discontinuity { station, at, amount: [extension, rotation] } = discontinuity;
        let [x, y] = frame.point(station.member, at);
        Self {
            member: frame.members[station.member].name.clone(),
            at,
            x,
            y,
            moment,
            axial,
            rotation,
            extension,
            discontinuity,
        }
    }
}

/// The forces just inside a member's ends, each as `[start, end]`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MemberForces {
    /// Axial force, positive in tension.
    pub n: [f64; 2],
    /// Shear, dM/dx.
    pub v: [f64; 2],
    /// Bending moment, positive where it stretches the local −y face.
    pub m: [f64; 2],
    /// The moment of largest size anywhere in the member, with its sign.
    pub largest_moment: f64,
    /// Its distance from the member's start.
    pub largest_moment_at: f64,
    #[serde(skip)]
    pub(crate) diagram: Diagram,
}

impl MemberForces {
    pub(crate) fn new(diagram: Diagram) -> Self {
        let ends = diagram.ends();
        // Adding zero turns −0 into 0.
        let [n, v, m] = [0, 1, 2].map(|k| ends.map(|end| end[k] + 0.0));
        let (largest_moment_at, largest_moment) = diagram.largest_moment();
        Self { n, v, m, largest_moment, largest_moment_at, diagram }
    }

    /// The forces of every member.
    pub(crate) fn all(frame: &Frame, actions: &Actions, field: &Field) -> Named<Self> {
        let members = frame.members.iter().enumerate();
        members
            .map(|(index, member)| (member.name.clone(), Self::new(actions.diagram(field, index))))
            .collect()
    }
}

/// `[fx, fy, mz]` on the structure at each support, in global axes.
pub(crate) fn reactions(frame: &Frame, actions: &Actions, field: &Field) -> Named<[f64; 3]> {
    let supports = frame
        .nodes
        .iter()
        .zip(actions.reactions(frame, field))
        .filter(|(node, _)| node.support.is_some());
    supports
        .map(|(node, sum)| {
            // What is left in a free direction is the rounding of equilibrium, which is checked apart.
            let local = turn(node.axis(), sum, to_local);
            let held = [0, 1, 2]
                .map(|k| if node.restraints()[k] == Restraint::Free { 0.0 } else { local[k] });
            (node.name.clone(), turn(node.axis(), held, to_global).map(|force| force + 0.0))
        })
        .collect()
}
