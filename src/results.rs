//! The parts that the results of several analyses share. Numbers are in the problem's units.

use serde::Serialize;

use crate::displaced::Displaced;
use crate::model::{Bearing, Frame, Member, Node, Restraint, Vector, to_global, to_local};
use crate::named::Named;
use crate::statics::{Actions, Diagram, Discontinuity, Field, Forces, Motion, Statics, turn};

/// A place that yields: a plastic hinge, a bar that stretches, shortens or goes slack, or a support
/// that gives way or lifts off.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Hinge {
    /// Its name, as a [`Position`](crate::Position) spells it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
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
    /// In a grillage, the torque there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub torque: Option<f64>,
    /// In a grillage, the plastic twist.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub twist: Option<f64>,
    /// In masonry, the face about which the joint opens: `intrados` or `extrados`, or in a pier `left`
    /// or `right`. `x` and `y` are then the point that it turns about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub face: Option<&'static str>,
    /// In masonry that slides, how far the block after the joint moves towards local +y.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slip: Option<f64>,
    /// Whether it is the member's connection that yields, and not its section.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub joint: bool,
    /// The node, if it is a support that yields. `member` and `at` then give a member's end there,
    /// `moment` or `axial` is the reaction, and the node moves against `rotation` or `extension`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub support: Option<String>,
    /// Which of that support's movements it is: `x`, `y` or `rz`, or in a grillage `z`, `rx` or `ry`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub movement: Option<&'static str>,
    /// Whether it moves with no force: a slack bar, or a support that has lifted off.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub slack: bool,
}

impl Hinge {
    pub(crate) fn new(frame: &Frame, discontinuity: Discontinuity, forces: Forces) -> Self {
        let Discontinuity { station, amount, .. } = discontinuity;
        let Vector { x, y } = frame.point(station.member, discontinuity.at);
        let (member, at) = frame.on_member(station.member, discontinuity.at);
        let (bar, bearing) = (&frame.members[member], frame.bearing(station.member));
        let twists = frame.is_grillage() && bearing.is_none();
        Self {
            name: None,
            member: bar.name.clone(),
            at,
            x,
            y,
            moment: forces.m,
            axial: if twists { 0.0 } else { forces.n },
            rotation: amount.rotation,
            extension: if twists { 0.0 } else { amount.extension },
            torque: twists.then_some(forces.n),
            twist: twists.then_some(amount.extension),
            face: None,
            slip: None,
            joint: discontinuity.is_point && bearing.is_none(),
            support: bearing.map(|bearing| frame.nodes[bearing.node].name.clone()),
            movement: bearing.map(Bearing::movement),
            slack: discontinuity.is_slack(frame),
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
    /// In a grillage, the torque: positive if its right-hand vector points out of a cut face.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub t: Option<[f64; 2]>,
    /// The moment of largest size anywhere in the member, with its sign.
    pub largest_moment: f64,
    /// Its distance from the member's start.
    pub largest_moment_at: f64,
    #[serde(skip)]
    pub(crate) diagram: Diagram,
    #[serde(skip)]
    pub(crate) displaced: Option<Displaced>,
}

/// The forces on one cross-section, with the signs of [`MemberForces`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct InternalForces {
    /// Axial force.
    pub n: f64,
    /// Shear.
    pub v: f64,
    /// Bending moment.
    pub m: f64,
    /// In a grillage, the torque.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub t: Option<f64>,
}

impl InternalForces {
    pub(crate) fn of(diagram: &Diagram, at: f64) -> Self {
        let Forces { n, m } = diagram.at(at);
        Self { n: n + 0.0, v: diagram.shear_at(at) + 0.0, m: m + 0.0, t: None }
    }
}

impl MemberForces {
    /// The forces at a distance from the member's start; at a load, those just before it. `None` off
    /// the member.
    pub fn at(&self, distance: f64) -> Option<InternalForces> {
        let is_on = (0.0..=self.diagram.length()).contains(&distance);
        let forces = is_on.then(|| InternalForces::of(&self.diagram, distance))?;
        Some(self.t.map_or(forces, |_| InternalForces { n: 0.0, t: Some(forces.n), ..forces }))
    }

    /// `[ux, uy]` in global axes at a distance from the member's start. In a rigid-plastic result it
    /// is the movement of the mechanism, at the scale of its hinges. `None` off the member, and
    /// where the forces go with no shape, as those of a lower bound do. In a grillage it is `[0, uz]`.
    pub fn displacement(&self, distance: f64) -> Option<[f64; 2]> {
        let displaced = self.displaced.as_ref()?;
        (0.0..=self.length()).contains(&distance).then(|| displaced.at(distance))
    }

    /// The member's length.
    pub fn length(&self) -> f64 {
        self.diagram.length()
    }

    /// The distances at which to sample the forces for a plot: the ends of `parts` equal parts, every
    /// peak and kink of the moment, and both sides of every jump. They are in order.
    pub fn stations(&self, parts: usize) -> Vec<f64> {
        self.diagram.stations(parts)
    }

    pub(crate) fn new(diagram: Diagram) -> Self {
        let ends = diagram.ends();
        // Adding zero turns −0 into 0.
        let [n, v, m] = [0, 1, 2].map(|k| ends.map(|end| end[k] + 0.0));
        let (largest_moment_at, largest_moment) = diagram.largest_moment();
        Self { n, v, m, t: None, largest_moment, largest_moment_at, diagram, displaced: None }
    }

    /// The same in a frame of either kind.
    pub(crate) fn of(frame: &Frame, diagram: Diagram) -> Self {
        let forces = Self::new(diagram);
        if frame.is_grillage() { Self { n: [0.0; 2], t: Some(forces.n), ..forces } } else { forces }
    }

    /// The forces of every member that is not of masonry, with the mechanism that goes with them.
    pub(crate) fn moving(
        frame: &Frame,
        actions: &Actions,
        field: &Field,
        motion: &Motion,
    ) -> Named<Self> {
        let members = frame.members.iter().enumerate();
        let ductile = members.filter(|(index, _)| frame.masonry_of(*index).is_none());
        let of_member = |(index, member): (usize, &Member)| {
            let displaced = Some(Displaced::Straight(motion.path(frame, index)));
            (
                member.name.clone(),
                Self { displaced, ..Self::of(frame, actions.diagram(field, index)) },
            )
        };
        ductile.map(of_member).collect()
    }

    /// The forces of every member.
    pub(crate) fn all(frame: &Frame, actions: &Actions, field: &Field) -> Named<Self> {
        let members = frame.members.iter().enumerate();
        members
            .map(|(index, member)| {
                (member.name.clone(), Self::of(frame, actions.diagram(field, index)))
            })
            .collect()
    }
}

/// The forces on the structure at each support, in global axes.
pub(crate) fn reactions(statics: &Statics, actions: &Actions, field: &Field) -> Named<[f64; 3]> {
    supported(statics, &actions.reactions(statics.frame, field), &field.forces)
}

/// The reactions, from what is left unbalanced at each node and the basic forces of the elements.
pub(crate) fn supported(
    statics: &Statics,
    sums: &[[f64; 3]],
    forces: &[[f64; 3]],
) -> Named<[f64; 3]> {
    let frame = statics.frame;
    // What is left in a free direction is the rounding of equilibrium, which is checked apart.
    let held = |((node, &sum), restraints): ((&Node, _), &[Restraint; 3])| {
        let local = turn(node.axis(), sum, to_local);
        [0, 1, 2].map(|k| if restraints[k] == Restraint::Free { 0.0 } else { local[k] })
    };
    let mut local: Vec<[f64; 3]> =
        frame.nodes.iter().zip(sums).zip(&statics.restraints).map(held).collect();
    for (bearing, forces) in frame.bearings.iter().zip(&forces[frame.members.len()..]) {
        local[bearing.node][bearing.freedom] = forces[usize::from(bearing.turns())];
    }
    let supports = frame.nodes.iter().zip(local).filter(|(node, _)| node.support.is_some());
    supports
        .map(|(node, local)| {
            let global = turn(node.axis(), local, to_global).map(|force| force + 0.0);
            (node.name.clone(), frame.kind.reported(global))
        })
        .collect()
}

/// A value for each node, by its name.
pub(crate) fn at_nodes(frame: &Frame, values: &[[f64; 3]]) -> Named<[f64; 3]> {
    // Adding zero turns −0 into 0.
    frame
        .nodes
        .iter()
        .zip(values)
        .map(|(node, value)| (node.name.clone(), frame.kind.reported(value.map(|part| part + 0.0))))
        .collect()
}
