//! A mechanism: rigid lengths of member between sections that turn or stretch.

use super::{Actions, Deformation, Nodal, Parts, Station, dot};
use crate::model::{Acts, Frame, Vector, to_global, to_local};

/// Plastic deformation concentrated at one section.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Discontinuity {
    pub station: Station,
    /// The distance along the member.
    pub at: f64,
    pub amount: Deformation,
    /// Whether it is in a connection or a bearing.
    pub is_point: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Motion {
    pub displacements: Nodal,
    /// In order of member and position.
    pub hinges: Vec<Discontinuity>,
}

impl Discontinuity {
    pub fn new(actions: &Actions, station: Station, amount: Deformation) -> Self {
        Self { station, at: actions.position(station), amount, is_point: actions.is_point(station) }
    }

    /// Whether it moves with no force: a slack bar, or a support that has lifted off.
    pub fn is_slack(&self, frame: &Frame) -> bool {
        let Deformation { extension, rotation } = self.amount;
        if let Some(bearing) = frame.bearing(self.station.member) {
            return bearing.capacity.of(if bearing.turns() { rotation } else { extension }) == 0.0;
        }
        match frame.members[self.station.member].acts {
            Acts::Tension => extension < 0.0,
            Acts::Compression => extension > 0.0,
            Acts::BothWays => false,
        }
    }
}

impl Motion {
    pub fn new(displacements: Nodal, mut hinges: Vec<Discontinuity>) -> Self {
        hinges.sort_by(|a, b| a.station.order(&b.station));
        Self { displacements, hinges }
    }

    pub fn scaled(mut self, by: f64) -> Self {
        self.displacements.iter_mut().flatten().for_each(|value| *value = *value * by + 0.0);
        self.hinges.iter_mut().for_each(|hinge| hinge.amount = hinge.amount * by);
        self
    }

    pub fn hinges_in(&self, member: usize) -> &[Discontinuity] {
        let first =
            |member: usize| self.hinges.partition_point(|hinge| hinge.station.member < member);
        &self.hinges[first(member)..first(member + 1)]
    }

    /// The work of the constant and of the growing loads, from their free diagrams.
    pub fn work(&self, actions: &Actions) -> Parts<f64> {
        Parts::from_fn(|part| {
            let nodal =
                actions.equivalent[part].iter().zip(&self.displacements).map(|(p, u)| dot(*p, *u));
            nodal
                .chain(
                    self.hinges
                        .iter()
                        .map(|hinge| actions.free_work(hinge.station, hinge.amount)[part]),
                )
                .sum()
        })
    }

    /// The corners of a displaced member: each a distance along it and a global displacement.
    /// A section that stretches gives two corners at one distance.
    pub fn path(&self, frame: &Frame, member: usize) -> Vec<(f64, Vector)> {
        let bar = &frame.members[member];
        let axis = frame.kind.in_elevation(bar.axis);
        let [start, end] = bar.nodes.map(|node| frame.kind.translation(self.displacements[node]));
        let [Vector { x: mut along, y: first }, Vector { y: last, .. }] =
            [start, end].map(|u| to_local(axis, u));
        let hinges = self.hinges_in(member);
        let mut path = vec![(0.0, start)];
        for hinge in hinges {
            let x = hinge.at;
            let sag = |other: &Discontinuity| {
                other.amount.rotation * x.min(other.at) * (bar.length - x.max(other.at))
            };
            let across =
                first + ((last - first) * x - hinges.iter().map(sag).sum::<f64>()) / bar.length;
            path.push((x, to_global(axis, Vector::new(along, across))));
            if hinge.amount.extension != 0.0 && !frame.is_grillage() {
                along += hinge.amount.extension;
                path.push((x, to_global(axis, Vector::new(along, across))));
            }
        }
        path.push((bar.length, end));
        path
    }
}
