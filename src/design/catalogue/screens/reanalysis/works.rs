//! What a deformation of one member does to the frame, and the work of one set of forces on another's deformations.

use super::super::stability;
use super::{Basic, Reanalysed};
use crate::statics::{add_scaled, dot};

/// A member is abutted if the frame resists its shortening with this share of its own stiffness.
const ABUTTED: f64 = 0.1;

impl Reanalysed<'_> {
    /// Whether a member that bends is held so firmly at its ends that its sag would take much of its thrust.
    pub fn is_abutted(&self, member: usize) -> bool {
        let unit = (member, [1.0, 0.0, 0.0]);
        !self.is_bar(member)
            && -self.work(unit, unit, &self.influence(unit)) > ABUTTED * self.work_on(unit, unit.1)
    }

    /// The forces that some deformations cause.
    pub fn imposing(&self, imposed: &[(usize, [f64; 3])]) -> Basic {
        let moved = self.displacements(vec![0.0; self.model.equations], imposed);
        self.recover(&moved, imposed)
    }

    /// The displacements that a deformation of one member causes.
    pub fn influence(&self, imposed: (usize, [f64; 3])) -> Vec<f64> {
        self.displacements(vec![0.0; self.model.equations], &[imposed])
    }

    /// Those of several, which is quicker than one by one.
    pub fn influences(&self, each: &[(usize, [f64; 3])]) -> Vec<Vec<f64>> {
        let size = self.model.equations;
        let mut loads = vec![0.0; size * each.len()];
        loads.chunks_mut(size).zip(each).for_each(|(loads, &own)| self.hold(loads, own));
        self.factors.solve(&loads).chunks(size).map(Vec::from).collect()
    }

    /// The work on some deformations of a member, of its forces under an `influence`.
    pub fn work(&self, on: (usize, [f64; 3]), imposed: (usize, [f64; 3]), moved: &[f64]) -> f64 {
        let mut deformation = self.model.bars[on.0].deformation(moved);
        if imposed.0 == on.0 {
            add_scaled(&mut deformation, -1.0, &imposed.1);
        }
        self.work_on(on, deformation)
    }

    /// The same of the forces that a `deformation` of that member causes.
    pub fn work_on(&self, on: (usize, [f64; 3]), deformation: [f64; 3]) -> f64 {
        dot(on.1, self.forces(on.0, deformation))
    }

    /// The sizes of the work that the forces of one deformation of a member do on another, in stretching and in
    /// bending. The two modes of bending are not set against each other.
    pub fn shared_work(&self, member: usize, first: [f64; 3], second: [f64; 3]) -> [f64; 2] {
        let (bar, [ea, ei]) = (&self.model.bars[member], self.rigidities[member]);
        let [a, b] = bar.pinned.map(|own| f64::from(!own));
        let work = |mode| (dot(mode, first) * dot(mode, second)).abs() / bar.length;
        let [even, odd] = stability::bending(0.0, bar.pinned).unwrap_or_default();
        [ea * work([1.0, 0.0, 0.0]), ei * (even * work([0.0, a, b]) + odd * work([0.0, 1.0, -1.0]))]
    }

    /// The size of the work of a member's weight, as it bends the member, on the forces of some deformation.
    pub fn work_of_weight(&self, member: usize, deformation: [f64; 3]) -> f64 {
        let ([start, end], ei) = (self.loading.turns[member][1], self.rigidities[member][1]);
        let mass = self.model.space.groups[member].map_or(0.0, |group| self.masses[group]);
        (self.factor * mass * dot([0.0, start, end], self.forces(member, deformation)) / ei).abs()
    }

    /// The size of the work of a group's weight at the nodes.
    pub fn work_of_nodal_weight(&self, group: usize, moved: &[f64]) -> f64 {
        let work: f64 = self.loading.weights[group].iter().zip(moved).map(|(a, b)| a * b).sum();
        (self.factor * self.masses[group] * work).abs()
    }
}
