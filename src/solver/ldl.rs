//! A sparse symmetric matrix, definite or not, whose values change and whose pattern does not.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::{QDLDLFactorisation, QDLDLSettings};

pub(super) struct Ldl {
    /// `None` for a matrix with no rows.
    factors: Option<QDLDLFactorisation>,
    /// The upper triangle, by columns.
    pub values: Vec<f64>,
    starts: Vec<usize>,
    rows: Vec<usize>,
    /// Every index of `values`.
    all: Vec<usize>,
}

impl Ldl {
    /// `columns` lists the rows above the diagonal, in any order and with any repeats. The last
    /// `border` rows are eliminated last, so their own diagonal may be as small as it likes.
    pub fn new(mut columns: Vec<Vec<usize>>, border: usize) -> Self {
        let (size, inner) = (columns.len(), columns.len() - border);
        let mut starts = vec![0];
        for (column, rows) in columns.iter_mut().enumerate() {
            rows.sort_unstable();
            rows.dedup();
            rows.push(column);
            starts.push(starts[column] + rows.len());
        }
        let (rows, values) = (columns.concat(), vec![1.0; starts[size]]);
        let order = |inner: usize| {
            let pattern = (&starts[..=inner], &rows[..starts[inner]]);
            Some(amd::order(inner, pattern.0, pattern.1, &amd::Control::default()).ok()?.0)
        };
        let perm = (border > 0)
            .then(|| order(inner).into_iter().flatten().chain(inner..size).collect::<Vec<_>>());
        let pattern = CscMatrix::new(size, size, starts.clone(), rows.clone(), values.clone());
        let settings =
            QDLDLSettings { logical: true, regularize_enable: false, perm, ..Default::default() };
        let factors =
            (size > 0).then(|| QDLDLFactorisation::new(&pattern, Some(settings)).ok()).flatten();
        Self { factors, all: (0..values.len()).collect(), values, starts, rows }
    }

    /// Where an entry of the upper triangle is among the values.
    pub fn place(&self, row: usize, column: usize) -> Option<usize> {
        let rows = &self.rows[self.starts[column]..self.starts[column + 1]];
        Some(self.starts[column] + rows.binary_search(&row).ok()?)
    }

    pub fn diagonal(&mut self, row: usize) -> &mut f64 {
        &mut self.values[self.starts[row + 1] - 1]
    }

    /// Factorises as L D Lᵀ, and gives the number of negative eigenvalues. `None` if it is singular.
    pub fn factorise(&mut self) -> Option<usize> {
        let Some(factors) = &mut self.factors else { return self.values.is_empty().then_some(0) };
        factors.update_values(&self.all, &self.values);
        factors.refactor().ok()?;
        Some(factors.D.len() - factors.positive_inertia())
    }

    /// Solves in place, after [`Self::factorise`].
    pub fn solve(&mut self, values: &mut [f64]) {
        self.factors.iter_mut().for_each(|factors| factors.solve(values));
    }
}
