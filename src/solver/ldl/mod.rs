//! A sparse symmetric matrix, definite or not, whose values change and whose pattern does not.
//!
//! It is factorised as L D Lᵀ in dense panels, which on a large deck is more than twice as fast as
//! Clarabel's column by column. The crates that do the same, faer and feral, are too large to add to
//! the build.

mod pattern;

use std::ops::{Add, DivAssign, Mul, SubAssign};
use std::sync::Arc;

use pattern::{Panel, Pattern, WIDEST};

/// The rows and the columns of the tiles in which one panel updates another.
const TILE: usize = 4;

/// One entry of a right side, or of several that are solved together.
pub(super) trait Entry:
    Copy + Default + Add<Output = Self> + SubAssign + Mul<f64, Output = Self> + DivAssign<f64>
{
}

impl Entry for f64 {}
impl Entry for nalgebra::Vector4<f64> {}

#[derive(Clone)]
pub(super) struct Ldl {
    /// The matrix and then, after [`Self::factorise`], its factors. D is on the diagonal.
    pub values: Vec<f64>,
    /// Each row's turn in the elimination.
    turns: Arc<[usize]>,
    pattern: Arc<Pattern>,
    targets: Arc<[u32]>,
    /// A solution, in that order.
    work: Vec<f64>,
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
        let (rows, control) = (columns[..inner].concat(), amd::Control::default());
        let order = (inner > 0).then(|| amd::order(inner, &starts[..=inner], &rows, &control).ok());
        let mut turns = order.flatten().map_or(Vec::new(), |(_, turns, _)| turns);
        turns.extend(turns.len()..size);
        let mut lower = vec![Vec::new(); size];
        for (rows, &column) in columns.iter().zip(&turns) {
            for row in rows.iter().map(|&row| turns[row]).filter(|&row| row != column) {
                lower[row.min(column)].push(row.max(column) as u32);
            }
        }
        let pattern = Pattern::new(&lower);
        let (values, targets) = (vec![0.0; pattern.size], pattern.targets());
        Self {
            values,
            turns: turns.into(),
            pattern: pattern.into(),
            targets: targets.into(),
            work: vec![0.0; size],
        }
    }

    /// Where an entry of the upper triangle is among the values.
    pub fn place(&self, row: usize, column: usize) -> Option<usize> {
        let (a, b) = (self.turns[row], self.turns[column]);
        self.pattern.place(a.max(b), a.min(b)).filter(|_| row <= column)
    }

    pub fn diagonal(&mut self, row: usize) -> &mut f64 {
        let panel = self.pattern.panel(self.turns[row]);
        &mut self.values[panel.start + (self.turns[row] - panel.first) * (panel.width + 1)]
    }

    /// Factorises in place, and gives the number of negative eigenvalues. `None` if it is singular.
    pub fn factorise(&mut self) -> Option<usize> {
        let (mut targets, mut negative) = (&self.targets[..], 0);
        for panel in &self.pattern.panels {
            let (width, mut rows) = (panel.width, self.pattern.below(panel));
            let end = panel.start + width * (width + rows.len());
            let (done, later) = self.values.split_at_mut(end);
            let pivots = eliminate(&mut done[panel.start..], width)?;
            negative += width - pivots[..width].iter().filter(|&&pivot| pivot > 0.0).count();
            while let Some(&first) = rows.first() {
                let target = self.pattern.panel(first as usize);
                let count =
                    rows.iter().take_while(|&&row| (row as usize) < target.first + target.width);
                let (count, starts) = (count.count(), targets.split_off(..rows.len())?);
                for from in (0..count).step_by(TILE) {
                    let columns = &rows[from..count.min(from + TILE)];
                    let lower = &done[end - width * (rows.len() - from)..];
                    let places = std::array::from_fn(|k| {
                        columns.get(k).map_or(0, |&column| column as usize - target.first)
                    });
                    let update = Update { width, lower, starts: &starts[from..], places, end };
                    match columns.len() {
                        1 => update.apply::<1>(&pivots, later),
                        2 => update.apply::<2>(&pivots, later),
                        3 => update.apply::<3>(&pivots, later),
                        _ => update.apply::<TILE>(&pivots, later),
                    }
                }
                rows = &rows[count..];
            }
        }
        Some(negative)
    }

    /// Solves in place, after [`Self::factorise`].
    pub fn solve(&mut self, values: &mut [f64]) {
        let mut work = std::mem::take(&mut self.work);
        self.solve_with(values, &mut work);
        self.work = work;
    }

    /// The same, with as much room again in `x`.
    pub fn solve_with<E: Entry>(&self, values: &mut [E], x: &mut [E]) {
        self.turns.iter().zip(&*values).for_each(|(&turn, &value)| x[turn] = value);
        let parts = |panel: &Panel| (&self.values[panel.start..], self.pattern.below(panel));
        for panel in &self.pattern.panels {
            let (factor, rows) = parts(panel);
            // A known width unrolls the loops.
            match panel.width {
                1 => forward(1, panel.first, factor, rows, x),
                2 => forward(2, panel.first, factor, rows, x),
                3 => forward(3, panel.first, factor, rows, x),
                width => forward(width, panel.first, factor, rows, x),
            }
        }
        for panel in self.pattern.panels.iter().rev() {
            let (factor, rows) = parts(panel);
            match panel.width {
                1 => backward(1, panel.first, factor, rows, x),
                2 => backward(2, panel.first, factor, rows, x),
                3 => backward(3, panel.first, factor, rows, x),
                width => backward(width, panel.first, factor, rows, x),
            }
        }
        self.turns.iter().zip(values).for_each(|(&turn, value)| *value = x[turn]);
    }
}

/// Turns a panel that has had all its updates into its part of the factors, and gives its pivots.
fn eliminate(panel: &mut [f64], width: usize) -> Option<[f64; WIDEST]> {
    let (mut pivots, mut column) = ([0.0; WIDEST], [0.0; WIDEST]);
    for k in 0..width {
        pivots[k] = Some(panel[k * (width + 1)]).filter(|&pivot| pivot != 0.0)?;
        let (inverse, rest) = (pivots[k].recip(), &mut column[k + 1..width]);
        rest.iter_mut().zip(k + 1..).for_each(|(entry, line)| *entry = panel[line * width + k]);
        for row in panel[(k + 1) * width..].chunks_exact_mut(width) {
            row[k] *= inverse;
            let factor = row[k];
            row[k + 1..].iter_mut().zip(&*rest).for_each(|(value, entry)| *value -= factor * entry);
        }
    }
    Some(pivots)
}

/// What one panel takes from a few columns of a later one.
struct Update<'a> {
    width: usize,
    /// The panel's rows, from those of the columns downwards.
    lower: &'a [f64],
    /// Where each of those rows starts in the later panel, and where the columns are in a row.
    starts: &'a [u32],
    places: [usize; TILE],
    /// Where the later values start.
    end: usize,
}

impl Update<'_> {
    fn apply<const COLUMNS: usize>(&self, pivots: &[f64; WIDEST], later: &mut [f64]) {
        let (width, mut scaled) = (self.width, [[0.0; COLUMNS]; WIDEST]);
        for (k, (scaled, pivot)) in scaled.iter_mut().zip(pivots).take(width).enumerate() {
            *scaled = std::array::from_fn(|j| pivot * self.lower[j * width + k]);
        }
        let whole = self.starts.len() / TILE * TILE;
        for line in (0..whole).step_by(TILE) {
            self.tile::<TILE, COLUMNS>(line, &scaled[..width], later);
        }
        for line in whole..self.starts.len() {
            self.tile::<1, COLUMNS>(line, &scaled[..width], later);
        }
    }

    /// The sums stay in registers. Any that fall above the diagonal go where nothing reads them.
    #[inline(always)]
    fn tile<const ROWS: usize, const COLUMNS: usize>(
        &self,
        line: usize,
        scaled: &[[f64; COLUMNS]],
        later: &mut [f64],
    ) {
        let width = scaled.len();
        let rows: [&[f64]; ROWS] =
            std::array::from_fn(|i| &self.lower[(line + i) * width..][..width]);
        let mut sums = [[0.0; COLUMNS]; ROWS];
        for k in 0..width {
            for i in 0..ROWS {
                for j in 0..COLUMNS {
                    sums[i][j] += rows[i][k] * scaled[k][j];
                }
            }
        }
        for (sums, &start) in sums.iter().zip(&self.starts[line..line + ROWS]) {
            for (sum, place) in sums.iter().zip(self.places) {
                later[start as usize - self.end + place] -= sum;
            }
        }
    }
}

/// A panel's part of `L⁻¹ x`, and then of `D⁻¹`.
#[inline(always)]
fn forward<E: Entry>(width: usize, first: usize, factor: &[f64], rows: &[u32], x: &mut [E]) {
    let (own, later) = x[first..].split_at_mut(width);
    let product = |row: &[f64], own: &[E]| {
        row.iter().zip(own).fold(E::default(), |sum, (&a, &b)| sum + b * a)
    };
    for k in 1..width {
        let known = product(&factor[k * width..][..k], own);
        own[k] -= known;
    }
    for (&row, entries) in rows.iter().zip(factor[width * width..].chunks_exact(width)) {
        later[row as usize - first - width] -= product(entries, own);
    }
    (0..width).for_each(|k| own[k] /= factor[k * (width + 1)]);
}

/// A panel's part of `L⁻ᵀ x`.
#[inline(always)]
fn backward<E: Entry>(width: usize, first: usize, factor: &[f64], rows: &[u32], x: &mut [E]) {
    let (own, later) = x[first..].split_at_mut(width);
    let take = |own: &mut [E], row: &[f64], known: E| {
        own.iter_mut().zip(row).for_each(|(value, &entry)| *value -= known * entry)
    };
    for (&row, entries) in rows.iter().zip(factor[width * width..].chunks_exact(width)) {
        take(own, entries, later[row as usize - first - width]);
    }
    for k in (1..width).rev() {
        let known = own[k];
        take(&mut own[..k], &factor[k * width..], known);
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    /// Dominant diagonals of either sign give the inertia, by Gershgorin's discs.
    #[test]
    fn any_pattern_is_solved_and_its_negative_eigenvalues_are_counted() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let (size, density) = (random.usize(0..70), random.f64().powi(3));
            let above = |column: usize| (0..column).filter(|_| random.f64() < density).collect();
            let columns: Vec<Vec<usize>> = (0..size).map(above).collect();
            let mut ldl = Ldl::new(columns.clone(), random.usize(0..=size.min(3)));
            let (mut dense, mut negative) = (DMatrix::zeros(size, size), 0);
            for (column, rows) in columns.iter().enumerate() {
                for &row in rows {
                    let (value, place) = (random.f64() - 0.5, ldl.place(row, column).unwrap());
                    (dense[(row, column)], dense[(column, row)], ldl.values[place]) =
                        (value, value, value);
                }
                let sign = if random.bool() { 1.0 } else { -1.0 };
                negative += usize::from(sign < 0.0);
                dense[(column, column)] = sign * size as f64;
                *ldl.diagonal(column) = sign * size as f64;
            }
            let wanted = DVector::from_fn(size, |_, _| random.f64());
            let mut x = dense * &wanted;
            assert_eq!(ldl.factorise(), Some(negative));
            ldl.solve(x.as_mut_slice());
            assert!((x - wanted).iter().all(|error| error.abs() < 1e-12));
        }
    }

    #[test]
    fn a_singular_matrix_is_refused() {
        let mut ldl = Ldl::new(vec![vec![], vec![0]], 0);
        ldl.values.fill(1.0);
        assert_eq!(ldl.factorise(), None);
    }
}
