//! Cholesky's factors of a sum of dense matrices, by Irons's frontal method: each variable is eliminated
//! as soon as the last matrix that holds it has been added.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

/// Columns are eliminated this many at a time, so that most of the work is in products of matrices.
const PANEL: usize = 32;
/// A variable whose pivot falls to this share of its diagonal depends on the others, and is left at zero.
const DEPENDENT: f64 = 1e-13;

pub(super) struct Frontal(Vec<Front>);

struct Front {
    /// Those that it eliminates come first.
    variables: Vec<usize>,
    columns: DMatrix<f64>,
}

impl Frontal {
    /// Each matrix comes with its variables, which are below `size`.
    pub fn new(size: usize, matrices: Vec<(Vec<usize>, DMatrix<f64>)>) -> Self {
        let (mut last, mut diagonal, mut places) = (vec![0; size], vec![0.0; size], vec![0; size]);
        for (index, (variables, matrix)) in matrices.iter().enumerate() {
            for (k, &variable) in variables.iter().enumerate() {
                last[variable] = index;
                diagonal[variable] += matrix[(k, k)];
            }
        }
        let (mut fronts, mut carried) = (Vec::new(), (Vec::new(), DMatrix::zeros(0, 0)));
        for (index, own) in matrices.iter().enumerate() {
            let all = carried.0.iter().chain(&own.0).copied().unique();
            let (mut variables, later): (Vec<_>, Vec<_>) = all.partition(|&k| last[k] == index);
            let count = variables.len();
            variables.extend(&later);
            variables.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);
            let mut front = DMatrix::zeros(variables.len(), variables.len());
            for (variables, matrix) in [&carried, own] {
                let at = variables.iter().map(|&variable| places[variable]).collect_vec();
                for (&column, values) in at.iter().zip(matrix.as_slice().chunks(at.len().max(1))) {
                    let mut column = front.column_mut(column);
                    at.iter().zip(values).for_each(|(&row, value)| column[row] += value);
                }
            }
            eliminate(&mut front, &variables[..count].iter().map(|&k| diagonal[k]).collect_vec());
            let mut rest = front.view_range(count.., count..).into_owned();
            rest.fill_upper_triangle_with_lower_triangle();
            carried = (later, rest);
            fronts.push(Front { variables, columns: front.columns(0, count).into_owned() });
        }
        Self(fronts)
    }

    pub fn solve(&self, side: &mut [f64]) {
        let mut through = |front: &Front, work: &dyn Fn(&mut DVector<f64>)| {
            let mut own = DVector::from(front.variables.iter().map(|&k| side[k]).collect_vec());
            work(&mut own);
            front.variables.iter().zip(&own).for_each(|(&k, &value)| side[k] = value);
        };
        for front in &self.0 {
            through(front, &|own| {
                for (k, column) in front.columns.column_iter().enumerate() {
                    own[k] /= column[k];
                    let value = own[k];
                    own.rows_range_mut(k + 1..).axpy(-value, &column.rows_range(k + 1..), 1.0);
                }
            });
        }
        for front in self.0.iter().rev() {
            through(front, &|own| {
                for (k, column) in front.columns.column_iter().enumerate().rev() {
                    own[k] -= own.rows_range(k + 1..).dot(&column.rows_range(k + 1..));
                    own[k] /= column[k];
                }
            });
        }
    }
}

/// Of the first columns, whose diagonals in the whole sum are given. Only the lower triangle is kept up.
fn eliminate(front: &mut DMatrix<f64>, diagonal: &[f64]) {
    let size = front.nrows();
    for start in (0..diagonal.len()).step_by(PANEL) {
        let end = diagonal.len().min(start + PANEL);
        for (k, whole) in diagonal.iter().enumerate().take(end).skip(start) {
            let (done, rest) = front.as_mut_slice().split_at_mut(k * size);
            let column = &mut rest[k..size];
            for other in done[start * size..].chunks(size) {
                crate::statics::add_scaled(column, -other[k], &other[k..]);
            }
            let root = if column[0] > DEPENDENT * whole { column[0].sqrt() } else { f64::INFINITY };
            column.iter_mut().for_each(|own| *own *= root.recip());
            column[0] = root;
        }
        let panel = front.view_range(end.., start..end).into_owned();
        let transposed = panel.transpose();
        for first in (0..size - end).step_by(4 * PANEL) {
            let width = (4 * PANEL).min(size - end - first);
            let mut strip = front.view_range_mut(end + first.., end + first..end + first + width);
            strip.gemm(-1.0, &panel.rows_range(first..), &transposed.columns(first, width), 1.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_solves_a_sum_of_overlapping_matrices_even_if_that_is_singular() {
        let (mut random, size) = (fastrand::Rng::with_seed(1), 330);
        for spare in [3, -20] {
            let mut whole = DMatrix::<f64>::zeros(size, size);
            let matrices = [0..200, 190..260, 150..329].map(|own| {
                let mut variables = own.chain([size - 1]).collect_vec();
                random.shuffle(&mut variables);
                let count = variables.len();
                let root = DMatrix::from_fn(count.saturating_add_signed(spare), count, |_, _| {
                    random.f64() - 0.5
                });
                let matrix = root.tr_mul(&root);
                for (i, j) in (0..count).cartesian_product(0..count) {
                    whole[(variables[i], variables[j])] += matrix[(i, j)];
                }
                (variables, matrix)
            });
            let wanted = &whole * DVector::from_fn(size, |_, _| random.f64());
            let mut found = wanted.clone();
            Frontal::new(size, matrices.into()).solve(found.as_mut_slice());
            assert!((&whole * found - &wanted).amax() < 1e-6 * wanted.amax(), "{spare}");
        }
    }
}
