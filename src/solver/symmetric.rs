//! A sparse symmetric matrix, definite or not, whose values change and whose pattern does not.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::{QDLDLFactorisation, QDLDLSettings};
use itertools::Itertools;

/// The number of rows in a block.
const BLOCK: usize = 8;
/// Marks an entry of a block that is not in the upper triangle.
const NOWHERE: u32 = u32::MAX;

pub(crate) struct Symmetric {
    /// `None` for a matrix with no rows.
    factors: Option<QDLDLFactorisation>,
    /// The upper triangle, by columns, and the list of all its indices.
    values: Vec<f64>,
    all: Vec<usize>,
    diagonal: Vec<usize>,
    /// Where each entry of each block goes, by columns.
    places: Vec<[[u32; BLOCK]; BLOCK]>,
}

impl Symmetric {
    /// The matrix is a sum of blocks, each given by the rows that it reaches.
    pub fn new(size: usize, blocks: impl Iterator<Item = [Option<usize>; BLOCK]> + Clone) -> Self {
        let mut columns = (0..size).map(|column| vec![column]).collect_vec();
        for block in blocks.clone() {
            for &column in block.iter().flatten() {
                columns[column].extend(block.iter().flatten().filter(|&&row| row < column));
            }
        }
        let mut starts = vec![0];
        for rows in &mut columns {
            rows.sort_unstable();
            rows.dedup();
            starts.push(starts[starts.len() - 1] + rows.len());
        }
        let place = |row: Option<usize>, column: Option<usize>| {
            Some((starts[column?] + columns[column?].binary_search(&row?).ok()?) as u32)
        };
        let places = blocks.map(|block| {
            block.map(|column| block.map(|row| place(row, column).unwrap_or(NOWHERE)))
        });
        let (places, diagonal) =
            (places.collect(), starts[1..].iter().map(|next| next - 1).collect());
        let values = vec![1.0; starts[size]];
        let pattern = CscMatrix::new(size, size, starts, columns.concat(), values.clone());
        let settings =
            QDLDLSettings { logical: true, regularize_enable: false, ..Default::default() };
        let factors =
            (size > 0).then(|| QDLDLFactorisation::new(&pattern, Some(settings)).ok()).flatten();
        Self { factors, all: (0..values.len()).collect(), values, diagonal, places }
    }

    pub fn clear(&mut self) {
        self.values.fill(0.0);
    }

    /// Adds a block, which `column` gives one column at a time.
    pub fn add_block(&mut self, block: usize, column: impl Fn(usize) -> [f64; BLOCK]) {
        for (index, places) in
            self.places[block].iter().enumerate().filter(|(k, places)| places[*k] != NOWHERE)
        {
            for (&place, value) in
                places.iter().zip(column(index)).filter(|(place, _)| **place != NOWHERE)
            {
                self.values[place as usize] += value;
            }
        }
    }

    pub fn add_diagonal(&mut self, row: usize, value: f64) {
        self.values[self.diagonal[row]] += value;
    }

    /// Factorises as L D Lᵀ, and gives the number of negative eigenvalues. `None` if it is singular.
    pub fn factorise(&mut self) -> Option<usize> {
        let Some(factors) = &mut self.factors else { return self.diagonal.is_empty().then_some(0) };
        factors.update_values(&self.all, &self.values);
        factors.refactor().ok()?;
        Some(self.diagonal.len() - factors.positive_inertia())
    }

    /// Solves in place, after [`Self::factorise`].
    pub fn solve(&mut self, values: &mut [f64]) {
        self.factors.iter_mut().for_each(|factors| factors.solve(values));
    }
}
