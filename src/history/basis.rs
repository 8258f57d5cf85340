//! A QR factorisation of the yielding facets' reliefs, kept up to date as facets come and go.
//!
//! Neighbouring facets are nearly parallel, and a frame near collapse is nearly a mechanism. A
//! Cholesky factor of the reliefs' inner products would square both troubles.

use super::stresses::{SelfStress, SelfStresses};
use crate::error::Result;
use crate::statics::{add_scaled, dot};

/// A remainder that keeps this share of its size has lost too few digits to need a second pass.
const INTACT: f64 = 0.1;

#[derive(Default)]
pub(super) struct Orthogonal {
    /// `Q`: orthonormal self-stresses.
    directions: Vec<SelfStress>,
    /// The upper triangle `R`, by columns.
    columns: Vec<Vec<f64>>,
}

/// A relief as its coordinates in the basis and what is left over.
pub(super) struct Split {
    pub coordinates: Vec<f64>,
    /// The norm of what is left over.
    pub pivot: f64,
    remainder: SelfStress,
}

impl Orthogonal {
    /// Splits the relief of plastic basic deformations in one member.
    pub fn split(
        &self,
        stresses: &mut SelfStresses,
        member: usize,
        deformation: [f64; 3],
    ) -> Result<Split> {
        let mut remainder = stresses.relief(member, deformation)?;
        let whole = stresses.norm(&remainder);
        // By virtual work, the inner product with a relief is the work done on its deformations.
        let work = |direction: &SelfStress| dot(stresses.basic(direction)[member], deformation);
        let mut coordinates: Vec<f64> = self.directions.iter().map(work).collect();
        self.subtract(&mut remainder, &coordinates);
        stresses.balance(&mut remainder)?;
        if stresses.norm(&remainder) < INTACT * whole {
            let strains = stresses.strains(&remainder);
            let missed: Vec<f64> =
                self.directions.iter().map(|direction| direction.dot(&strains)).collect();
            self.subtract(&mut remainder, &missed);
            add_scaled(&mut coordinates, 1.0, &missed);
        }
        Ok(Split { coordinates, pivot: stresses.norm(&remainder), remainder })
    }

    pub fn push(&mut self, Split { mut coordinates, pivot, remainder }: Split) {
        coordinates.push(pivot);
        self.columns.push(coordinates);
        self.directions.push(remainder / pivot);
    }

    /// Takes out one relief by Givens rotations, and keeps a waiting split true to what is left.
    pub fn remove(&mut self, index: usize, waiting: &mut Split) {
        self.columns.remove(index);
        for row in index..self.columns.len() {
            let [keep, clear] = [row, row + 1].map(|k| self.columns[row][k]);
            let [cos, sin] = [keep, clear].map(|part| part / keep.hypot(clear));
            let rotate =
                |a: &mut f64, b: &mut f64| (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
            for column in self.columns[row..].iter_mut().chain([&mut waiting.coordinates]) {
                let (upper, lower) = column.split_at_mut(row + 1);
                rotate(&mut upper[row], &mut lower[0]);
            }
            self.columns[row].pop();
            let (upper, lower) = self.directions.split_at_mut(row + 1);
            upper[row]
                .as_mut_slice()
                .iter_mut()
                .zip(lower[0].as_mut_slice())
                .for_each(|(a, b)| rotate(a, b));
        }
        if let Some((freed, amount)) = self.directions.pop().zip(waiting.coordinates.pop()) {
            waiting.remainder.axpy(amount, &freed, 1.0);
            waiting.pivot = waiting.pivot.hypot(amount);
        }
    }

    /// `stress −= Q coordinates`.
    pub fn subtract(&self, stress: &mut SelfStress, coordinates: &[f64]) {
        for (direction, &amount) in self.directions.iter().zip(coordinates) {
            add_scaled(stress.as_mut_slice(), -amount, direction.as_slice());
        }
    }

    /// `R⁻¹ coordinates`: how much of each relief makes up the stress with these coordinates.
    pub fn amounts(&self, coordinates: &[f64]) -> Vec<f64> {
        let mut amounts = coordinates.to_vec();
        for (k, column) in self.columns.iter().enumerate().rev() {
            amounts[k] /= column[k];
            let amount = amounts[k];
            add_scaled(&mut amounts[..k], -amount, column);
        }
        amounts
    }

    /// `R⁻ᵀ products`: the coordinates of the stress with these inner products with the reliefs.
    pub fn coordinates(&self, products: &[f64]) -> Vec<f64> {
        let mut coordinates: Vec<f64> = Vec::with_capacity(products.len());
        for (column, product) in self.columns.iter().zip(products) {
            let known: f64 = column.iter().zip(&coordinates).map(|(a, b)| a * b).sum();
            coordinates.push((product - known) / column[coordinates.len()]);
        }
        coordinates
    }
}
