//! The sparse matrix `K = B k Bᵀ` and its factorisation.

use nalgebra::{Matrix3, Vector3};

use super::{Statics, add_scaled};
use crate::model::Restraint;
use crate::solver::{Cholesky, Triplets};

impl Statics<'_> {
    /// Each spring's equation and stiffness.
    pub fn springs(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let freedoms = self
            .restraints
            .iter()
            .zip(&self.equations)
            .flat_map(|(r, e)| r.iter().copied().zip(*e));
        freedoms.filter_map(|pair| match pair {
            (Restraint::Spring(stiffness), Some(equation)) => Some((equation, stiffness)),
            _ => None,
        })
    }
}

/// `K`, factorised, with the members' matrices from which it was built.
pub(crate) struct Stiffness {
    members: Vec<Matrix3<f64>>,
    entries: Vec<Vec<(usize, Vector3<f64>)>>,
    factors: Cholesky,
}

impl Stiffness {
    /// `members` turn basic deformations into basic forces. `None` if rounding defeats the
    /// factorisation.
    pub fn new(statics: &Statics, members: Vec<Matrix3<f64>>) -> Option<Self> {
        Self::with_springs(statics, members, statics.springs())
    }

    /// The same with these springs, each an equation and a stiffness, in place of the supports'.
    pub fn with_springs(
        statics: &Statics,
        members: Vec<Matrix3<f64>>,
        springs: impl Iterator<Item = (usize, f64)>,
    ) -> Option<Self> {
        let entries: Vec<Vec<(usize, Vector3<f64>)>> = (0..members.len())
            .map(|m| statics.entries(m).map(|(e, row)| (e, row.into())).collect())
            .collect();
        let mut matrix = Triplets::springs(statics.equation_count, springs);
        // In a square grillage without torsion each beam has rotations of its own. Told so, the
        // ordering takes those first, which joins all the nodes of a beam and fills the factors.
        let with_zeros = statics.frame.is_grillage();
        for (entries, k) in entries.iter().zip(&members) {
            for (column, right) in entries {
                let forces = k * right;
                for (row, left) in entries.iter().filter(|(row, _)| row >= column) {
                    let value = left.dot(&forces);
                    if with_zeros || value != 0.0 {
                        matrix.add(*row, *column, value);
                    }
                }
            }
        }
        Some(Self { factors: matrix.cholesky()?, members, entries })
    }

    /// Solves `B q + springs u = loads` with `q = k (Bᵀ u − strains)`. The displacements `u`
    /// replace the loads, and the forces `q` replace the strains.
    pub fn solve(&self, loads: &mut [f64], strains: &mut [[f64; 3]]) {
        for ((strain, k), entries) in strains.iter_mut().zip(&self.members).zip(&self.entries) {
            if *strain != [0.0; 3] {
                let locked = -(k * Vector3::from(*strain));
                entries.iter().for_each(|(equation, row)| loads[*equation] -= row.dot(&locked));
                *strain = locked.into();
            }
        }
        self.factors.solve(loads);
        for ((force, k), entries) in strains.iter_mut().zip(&self.members).zip(&self.entries) {
            let deformation: Vector3<f64> =
                entries.iter().map(|(equation, row)| row * loads[*equation]).sum();
            add_scaled(force, 1.0, (k * deformation).as_slice());
        }
    }
}
