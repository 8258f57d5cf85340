//! The sparse matrix `K = B k Bᵀ` and its factorisation.

use std::collections::BTreeMap;

use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::{Llt, SymbolicLlt};
use faer::sparse::{SparseColMat, SparseColMatRef, SymbolicSparseColMat, Triplet};
use faer::{MatMut, Side};
use itertools::Itertools;
use nalgebra::{Matrix3, Vector3};

use super::{Sparse, Statics, add_scaled};
use crate::model::Restraint;

/// The entries of a sparse square matrix. Repeats add up.
#[derive(Clone)]
pub(crate) struct Triplets {
    size: usize,
    entries: Vec<Triplet<usize, usize, f64>>,
}

/// The factors of a positive definite matrix; `None` for one with no rows.
pub(crate) struct Cholesky(Option<Llt<usize, f64>>);

impl Triplets {
    pub fn new(size: usize) -> Self {
        Self { size, entries: Vec::new() }
    }

    /// The stiffness of springs alone, each an equation and a stiffness.
    pub fn springs(size: usize, springs: impl Iterator<Item = (usize, f64)>) -> Self {
        let entries =
            springs.map(|(equation, stiffness)| Triplet::new(equation, equation, stiffness));
        Self { size, entries: entries.collect() }
    }

    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        self.entries.push(Triplet::new(row, column, value));
    }

    fn matrix(&self) -> Option<SparseColMat<usize, f64>> {
        SparseColMat::try_new_from_triplets(self.size, self.size, &self.entries).ok()
    }

    /// Factorises the symmetric matrix with this lower triangle, if it is positive definite.
    pub fn cholesky(&self) -> Option<Cholesky> {
        if self.size == 0 {
            return Some(Cholesky(None));
        }
        Some(Cholesky(Some(self.matrix()?.sp_cholesky(Side::Lower).ok()?)))
    }

    /// Factorises with pivoting, and returns the function that solves in place.
    pub fn lu(&self) -> Option<impl Fn(&mut [f64]) + Send + Sync + use<>> {
        let factors = self.matrix()?.sp_lu().ok()?;
        Some(move |values: &mut [f64]| factors.solve_in_place(column(values)))
    }
}

/// A symmetric matrix that is a sum of parts, to be factorised for many weights of the parts.
pub(crate) struct WeightedSum {
    pattern: SymbolicSparseColMat<usize>,
    symbolic: SymbolicLlt<usize>,
    /// Each term's place among the entries, its part and its value.
    terms: Vec<(usize, usize, f64)>,
}

impl WeightedSum {
    /// `Σ weight[part] × row rowᵀ`. `None` if the matrix is empty.
    pub fn of_squares(size: usize, rows: &[(usize, Sparse)]) -> Option<Self> {
        let mut entries: BTreeMap<[usize; 2], BTreeMap<usize, f64>> = BTreeMap::new();
        for (part, terms) in rows {
            for (&(column, a), &(row, b)) in
                terms.iter().cartesian_product(terms).filter(|(a, b)| a.0 <= b.0)
            {
                *entries.entry([column, row]).or_default().entry(*part).or_default() += a * b;
            }
        }
        let mut matrix = Triplets::new(size);
        entries.keys().for_each(|&[column, row]| matrix.add(row, column, 1.0));
        let (pattern, _) = matrix.matrix().filter(|_| size > 0)?.into_parts();
        let terms = entries.into_values().enumerate().flat_map(|(place, parts)| {
            parts.into_iter().map(move |(part, value)| (place, part, value))
        });
        let symbolic = SymbolicLlt::try_new(pattern.as_ref(), Side::Lower).ok()?;
        Some(Self { pattern, symbolic, terms: terms.collect() })
    }

    pub fn cholesky(&self, weights: &[f64]) -> Option<Cholesky> {
        let mut values = vec![0.0; self.pattern.row_idx().len()];
        self.terms.iter().for_each(|&(place, part, value)| values[place] += weights[part] * value);
        let matrix = SparseColMatRef::new(self.pattern.as_ref(), &values);
        Some(Cholesky(Some(
            Llt::try_new_with_symbolic(self.symbolic.clone(), matrix, Side::Lower).ok()?,
        )))
    }
}

fn column(values: &mut [f64]) -> MatMut<'_, f64> {
    MatMut::from_column_major_slice_mut(values, values.len(), 1)
}

impl Cholesky {
    pub fn solve(&self, values: &mut [f64]) {
        self.solve_each(values.len(), values);
    }

    /// Solves for several right sides of this size, which stand one after another.
    pub fn solve_each(&self, size: usize, values: &mut [f64]) {
        if let Some(factors) = &self.0 {
            factors.solve_in_place(MatMut::from_column_major_slice_mut(
                values,
                size,
                values.len() / size,
            ));
        }
    }
}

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
        for (entries, k) in entries.iter().zip(&members) {
            for (column, right) in entries {
                let forces = k * right;
                for (row, left) in entries.iter().filter(|(row, _)| row >= column) {
                    let value = left.dot(&forces);
                    if value != 0.0 {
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
