//! A sparse symmetric matrix that is assembled again and again from the same small blocks.

use super::ldl::Ldl;

/// The number of rows in a block.
const BLOCK: usize = 8;

pub(crate) struct Symmetric {
    matrix: Ldl,
    /// For each block, the entries that are in the matrix's upper triangle.
    entries: Vec<Vec<Entry>>,
}

/// An entry of a block's upper triangle, and where it goes among the matrix's values.
struct Entry {
    row: u8,
    column: u8,
    place: u32,
}

impl Symmetric {
    /// The matrix is a sum of blocks, each given by the rows that it reaches.
    pub fn new(size: usize, blocks: impl Iterator<Item = [Option<usize>; BLOCK]> + Clone) -> Self {
        let mut columns = vec![Vec::new(); size];
        for block in blocks.clone() {
            for &column in block.iter().flatten() {
                columns[column].extend(block.iter().flatten().filter(|&&row| row < column));
            }
        }
        let matrix = Ldl::new(columns, 0);
        let entries = |block: [Option<usize>; BLOCK]| {
            let entry = |(i, j): (usize, usize)| {
                let place = matrix.place(block[i]?, block[j]?)? as u32;
                Some(Entry { row: i.min(j) as u8, column: i.max(j) as u8, place })
            };
            itertools::iproduct!(0..BLOCK, 0..BLOCK).filter_map(entry).collect()
        };
        Self { entries: blocks.map(entries).collect(), matrix }
    }

    pub fn clear(&mut self) {
        self.matrix.values.fill(0.0);
    }

    /// Adds a block, of which only the upper triangle is read.
    pub fn add_block(&mut self, block: usize, values: &[[f64; BLOCK]; BLOCK]) {
        for &Entry { row, column, place } in &self.entries[block] {
            self.matrix.values[place as usize] += values[usize::from(row)][usize::from(column)];
        }
    }

    pub fn add_diagonal(&mut self, row: usize, value: f64) {
        *self.matrix.diagonal(row) += value;
    }

    /// Factorises as L D Lᵀ, and gives the number of negative eigenvalues. `None` if it is singular.
    pub fn factorise(&mut self) -> Option<usize> {
        self.matrix.factorise()
    }

    /// Solves in place, after [`Self::factorise`].
    pub fn solve(&mut self, values: &mut [f64]) {
        self.matrix.solve(values);
    }
}
