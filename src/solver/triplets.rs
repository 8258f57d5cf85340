//! A sparse square matrix that is assembled and factorised once.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::{QDLDLFactorisation, QDLDLSettings};
use rsparse::data::Sprs;

/// The entries of a sparse square matrix. Repeats add up.
#[derive(Clone)]
pub(crate) struct Triplets {
    size: usize,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    row: usize,
    column: usize,
    value: f64,
}

/// The factors L D Lᵀ of a positive definite matrix; `None` for one with no rows.
pub(crate) struct Cholesky(Option<QDLDLFactorisation>);

impl Triplets {
    pub fn new(size: usize) -> Self {
        Self { size, entries: Vec::new() }
    }

    /// The stiffness of springs alone, each an equation and a stiffness.
    pub fn springs(size: usize, springs: impl Iterator<Item = (usize, f64)>) -> Self {
        let entries = springs.map(|(row, value)| Entry { row, column: row, value });
        Self { size, entries: entries.collect() }
    }

    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        self.entries.push(Entry { row, column, value });
    }

    /// Factorises the symmetric matrix with this lower triangle, if it is positive definite.
    pub fn cholesky(&self) -> Option<Cholesky> {
        if self.size == 0 {
            return Some(Cholesky(None));
        }
        let lower = self.entries.iter().filter(|entry| entry.row >= entry.column);
        let upper = lower.map(|entry| Entry { row: entry.column, column: entry.row, ..*entry });
        let settings = QDLDLSettings { regularize_enable: false, ..Default::default() };
        let factors =
            QDLDLFactorisation::new(&by_columns(self.size, upper), Some(settings)).ok()?;
        let is_definite = factors.D.iter().all(|pivot| *pivot > 0.0 && pivot.is_finite());
        is_definite.then_some(Cholesky(Some(factors)))
    }

    /// Factorises with partial pivoting, and returns the function that solves in place.
    pub fn lu(&self) -> Option<impl Fn(&mut [f64]) + Send + Sync + use<>> {
        /// The ordering that suits a matrix whose rows will be swapped.
        const FOR_LU: i8 = 1;
        let CscMatrix { m, n, colptr, rowval: i, nzval: x } =
            by_columns(self.size, self.entries.iter().copied());
        let p = colptr.into_iter().map(|start| start as isize).collect();
        let matrix = Sprs { nzmax: x.len(), m, n, p, i, x };
        let mut symbolic = rsparse::sqr(&matrix, FOR_LU, false);
        let mut factors = rsparse::lu(&matrix, &mut symbolic, 1.0).ok()?;
        let (rows, columns) = (factors.pinv.take()?, symbolic.q?);
        Some(move |values: &mut [f64]| {
            let mut x = vec![0.0; values.len()];
            rows.iter().zip(&*values).for_each(|(&row, &value)| x[row as usize] = value);
            rsparse::lsolve(&factors.l, &mut x);
            rsparse::usolve(&factors.u, &mut x);
            columns.iter().zip(x).for_each(|(&column, value)| values[column as usize] = value);
        })
    }
}

/// Sums the entries into compressed columns.
fn by_columns(size: usize, entries: impl Iterator<Item = Entry> + Clone) -> CscMatrix {
    let mut next = vec![0; size + 1];
    entries.clone().for_each(|entry| next[entry.column + 1] += 1);
    (0..size).for_each(|column| next[column + 1] += next[column]);
    let mut sorted = vec![(0, 0.0); next[size]];
    for Entry { row, column, value } in entries {
        sorted[next[column]] = (row, value);
        next[column] += 1;
    }
    let (mut starts, mut rows, mut values, mut first) = (vec![0], Vec::new(), Vec::new(), 0);
    for &end in &next[..size] {
        let column = &mut sorted[std::mem::replace(&mut first, end)..end];
        column.sort_by_key(|entry| entry.0);
        for repeats in column.chunk_by(|a, b| a.0 == b.0) {
            rows.push(repeats[0].0);
            values.push(repeats.iter().map(|entry| entry.1).sum());
        }
        starts.push(rows.len());
    }
    CscMatrix::new(size, size, starts, rows, values)
}

impl Cholesky {
    /// Solves in place. The library's own substitution needs the factors to itself, and these are
    /// shared between threads.
    pub fn solve(&self, values: &mut [f64]) {
        let Some(QDLDLFactorisation { perm, L: lower, Dinv: inverse, .. }) = &self.0 else {
            return;
        };
        let column = |k: usize| {
            let range = lower.colptr[k]..lower.colptr[k + 1];
            lower.rowval[range.clone()].iter().zip(&lower.nzval[range])
        };
        let mut x: Vec<f64> = perm.iter().map(|&k| values[k]).collect();
        for k in 0..x.len() {
            let known = x[k];
            column(k).for_each(|(&row, entry)| x[row] -= entry * known);
        }
        for k in (0..x.len()).rev() {
            x[k] = x[k] * inverse[k] - column(k).map(|(&row, entry)| entry * x[row]).sum::<f64>();
        }
        perm.iter().zip(x).for_each(|(&k, value)| values[k] = value);
    }
}
