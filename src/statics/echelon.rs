//! The rank and null space of a sparse matrix, by Gaussian elimination. No pure-Rust crate offers
//! a sparse factorisation that reveals rank, and a dense one would not scale.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::{EitherOrBoth, Itertools};

/// Entries are of order one, so anything this small is cancellation.
const ZERO: f64 = 1e-11;
/// A row whose entries all fall below this depends on the others.
const DEPENDENT: f64 = 1e-9;
/// Rows this small wait until last, because pivoting on them magnifies rounding.
const WEAK: f64 = 1e-2;
/// A pivot must be at least this share of the largest entry in its row.
const THRESHOLD: f64 = 0.3;

/// `(index, value)` pairs in order of index.
pub(crate) type Sparse = Vec<(usize, f64)>;

/// A matrix in row echelon form.
pub(crate) struct Echelon {
    /// In order of elimination: a pivot's column, and its value as a sum over later columns.
    pivots: Vec<(usize, Sparse)>,
    /// The columns left free, one for each dimension of the null space.
    pub free: Vec<usize>,
    columns: usize,
}

impl Echelon {
    /// `rows` may hold their entries in any order, with repeats.
    pub fn new(rows: Vec<Sparse>, columns: usize) -> Self {
        let mut rows: Vec<Sparse> = rows.into_iter().map(tidy).collect();
        let mut users: Vec<Vec<usize>> = vec![Vec::new(); columns];
        for (index, row) in rows.iter().enumerate() {
            row.iter().for_each(|&(column, _)| users[column].push(index));
        }
        let size = |row: &Sparse| super::largest(row.iter().map(|entry| entry.1));
        // Short rows go first, which keeps the others short.
        let rank = |row: &Sparse| match size(row) {
            size if size > 2.0 * WEAK => (0, row.len()),
            size => ((size.ln() / WEAK.ln()) as u32, row.len()),
        };
        let mut queue: BinaryHeap<_> = rows
            .iter()
            .positions(|row| !row.is_empty())
            .map(|i| Reverse((rank(&rows[i]), i)))
            .collect();
        let mut pivots = Vec::new();
        let mut is_free = vec![true; columns];
        while let Some(Reverse((queued, index))) = queue.pop() {
            if rows[index].is_empty() || queued != rank(&rows[index]) {
                continue;
            }
            let mut solved = std::mem::take(&mut rows[index]);
            let least = DEPENDENT.max(THRESHOLD * size(&solved));
            let fit = solved.iter().filter(|entry| entry.1.abs() >= least);
            let Some(&(column, pivot)) = fit.min_by_key(|entry| users[entry.0].len()) else {
                continue;
            };
            solved.iter_mut().for_each(|entry| entry.1 /= -pivot);
            for other in std::mem::take(&mut users[column]) {
                let Ok(found) = rows[other].binary_search_by_key(&column, |entry| entry.0) else {
                    continue;
                };
                let factor = rows[other][found].1;
                rows[other] = add(&rows[other], factor, &solved, |new| users[new].push(other));
                if !rows[other].is_empty() {
                    queue.push(Reverse((rank(&rows[other]), other)));
                }
            }
            solved.retain(|entry| entry.0 != column);
            is_free[column] = false;
            pivots.push((column, solved));
        }
        Self { pivots, free: is_free.into_iter().positions(|free| free).collect(), columns }
    }

    /// The null vector that has these values in the free columns.
    pub fn solve(&self, free: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; self.columns];
        self.free.iter().zip(free).for_each(|(&column, &value)| x[column] = value);
        for (column, row) in self.pivots.iter().rev() {
            x[*column] = row.iter().map(|&(c, value)| value * x[c]).sum();
        }
        x
    }

    /// A linear function of all columns, rewritten over the free ones.
    pub fn reduce(&self, mut weights: Vec<f64>) -> Vec<f64> {
        for (column, row) in &self.pivots {
            let weight = weights[*column];
            row.iter().for_each(|&(c, value)| weights[c] += weight * value);
        }
        self.free.iter().map(|&column| weights[column]).collect()
    }

    /// Each column as a sum over the free ones, which are numbered from zero.
    pub fn expressions(&self) -> Vec<Sparse> {
        self.expressions_within(usize::MAX).unwrap_or_default()
    }

    /// The same, or `None` as soon as they have more than `most` terms in all.
    pub fn expressions_within(&self, mut most: usize) -> Option<Vec<Sparse>> {
        let mut sums = vec![Sparse::new(); self.columns];
        self.free.iter().enumerate().for_each(|(k, &column)| sums[column] = vec![(k, 1.0)]);
        for (column, row) in self.pivots.iter().rev() {
            sums[*column] = substituted(row.iter().copied(), &sums);
            most = most.checked_sub(sums[*column].len())?;
        }
        Some(sums)
    }
}

/// A sum over some unknowns, with each replaced by its own sum.
pub(super) fn substituted(terms: impl Iterator<Item = (usize, f64)>, sums: &[Sparse]) -> Sparse {
    let mut sum = Sparse::new();
    terms.filter(|term| term.1 != 0.0).for_each(|(column, factor)| {
        sum.extend(sums[column].iter().map(|&(k, value)| (k, factor * value)));
    });
    tidy(sum)
}

/// Sorts the entries, adds up repeats and drops zeros.
fn tidy(mut row: Sparse) -> Sparse {
    row.sort_by_key(|entry| entry.0);
    row.dedup_by(|next, kept| {
        let is_same = next.0 == kept.0;
        if is_same {
            kept.1 += next.1;
        }
        is_same
    });
    row.retain(|entry| entry.1.abs() > ZERO);
    row
}

/// `row + factor × other`, reporting each column that is new to `row`.
fn add(row: &Sparse, factor: f64, other: &Sparse, mut filled: impl FnMut(usize)) -> Sparse {
    let merged = row.iter().merge_join_by(other, |a, b| a.0.cmp(&b.0)).map(|pair| match pair {
        EitherOrBoth::Left(&kept) => kept,
        EitherOrBoth::Both(a, b) => (a.0, a.1 + factor * b.1),
        EitherOrBoth::Right(b) => {
            filled(b.0);
            (b.0, factor * b.1)
        }
    });
    let mut sum = Sparse::with_capacity(row.len() + other.len());
    merged.filter(|entry| entry.1.abs() > ZERO).for_each(|entry| sum.push(entry));
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra::DMatrix;

    #[test]
    fn rank_and_null_space_agree_with_a_singular_value_decomposition() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let (height, inner, width) =
                (random.usize(1..12), random.usize(1..10), random.usize(1..12));
            let mut entry = |_, _| if random.bool() { 0.0 } else { random.f64() + 0.2 };
            let matrix = DMatrix::from_fn(height, inner, &mut entry)
                * DMatrix::from_fn(inner, width, &mut entry);
            let rows =
                matrix.row_iter().map(|row| row.iter().copied().enumerate().collect()).collect();
            let echelon = Echelon::new(rows, width);
            assert_eq!(echelon.free.len(), width - matrix.rank(1e-10));
            let null = echelon.solve(&vec![1.0; echelon.free.len()]);
            assert!((matrix * DMatrix::from_vec(width, 1, null)).amax() < 1e-9);
        }
    }
}
