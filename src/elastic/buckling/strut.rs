//! One member's energies when it buckles, by the Rayleigh–Ritz method.
//!
//! Its slope `s` is a sum of shapes: the chord's rotation, a cubic for each end's rotation, and
//! polynomials that vanish at both ends. The energy is `∫ EI s′² + λ N s² dx`.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector, DVectorViewMut};

use crate::elastic::compliance::Compliance;
use crate::statics::{Diagram, Piece, add_scaled, gauss};

/// The degree of the slope within a cell. It gives a fixed-ended strut's load to 1e-5.
const DEGREE: usize = 7;
/// The most points at which a member is divided because its axial force changes abruptly.
const MOST_BREAKS: usize = 12;
/// A change below this share of the member's axial force is not abrupt.
const SMOOTH: f64 = 1e-3;
/// Cells shorter than this share of the member would only add rounding.
const SHORTEST: f64 = 1e-4;
/// A taut member bends only near its ends, within about this many lengths √(EI/N).
const LAYER: f64 = 6.0;

/// The degree of `N s²`.
const INTEGRAND: usize = 2 * DEGREE + 2;

/// The matrices of `∫ EI s′²`, over the member's least EI, and `∫ N s²` over the shapes. The first `shared` shapes move
/// with the nodes: the chord's rotation, then each rigid end's rotation from the chord.
pub(super) struct Strut {
    pub shared: usize,
    pub bending: DMatrix<f64>,
    pub geometric: DMatrix<f64>,
    length: f64,
    pinned: [bool; 2],
    cells: Option<Vec<f64>>,
    /// The ends whose connections are flexible. The last shapes are their rotations.
    sprung: Vec<usize>,
}

/// Divides a member into cells, at fractions of its length that include 0 and 1. `decay` is the
/// length √(EI/N) under its greatest tension, and `sections` the distances at which its stiffness changes its law.
pub(super) fn cells(
    diagram: &Diagram,
    length: f64,
    decay: f64,
    sections: impl Iterator<Item = f64>,
) -> Vec<f64> {
    let abruptness = |before: &Piece, after: &Piece| {
        let kink = before.n.slope(1.0) / before.width() - after.n.slope(0.0) / after.width();
        (before.n.at(1.0) - after.n.at(0.0)).abs() + kink.abs() * before.width().min(after.width())
    };
    let least = SMOOTH * diagram.sizes().n;
    let breaks = diagram
        .pieces
        .iter()
        .tuple_windows()
        .map(|(before, after)| (abruptness(before, after), after.from));
    let sharpest = breaks
        .filter(|(change, _)| *change > least)
        .k_largest_by(MOST_BREAKS, |a, b| a.0.total_cmp(&b.0));
    let layer = (LAYER * decay / length).max(2.0 * SHORTEST);
    let layers = [layer, 1.0 - layer].into_iter().filter(|_| layer < 0.4);
    let mut cells = vec![0.0];
    for edge in sharpest
        .map(|(_, at)| at)
        .chain(sections)
        .map(|at| at / length)
        .chain(layers)
        .sorted_by(f64::total_cmp)
    {
        if edge - cells[cells.len() - 1] > SHORTEST && 1.0 - edge > SHORTEST {
            cells.push(edge);
        }
    }
    cells.push(1.0);
    cells
}

impl Strut {
    /// With no `cells` the member stays straight.
    pub fn new(
        diagram: &Diagram,
        length: f64,
        pinned: [bool; 2],
        cells: Option<Vec<f64>>,
        compliance: &Compliance,
    ) -> Self {
        let sprung = (0..2).filter(|&end| compliance.joints[end] > 0.0 && !pinned[end]).collect();
        let (shared, none) = (1 + pinned.iter().filter(|pin| !**pin).count(), DMatrix::zeros(0, 0));
        let mut strut =
            Self { shared, bending: none.clone(), geometric: none, length, pinned, cells, sprung };
        let (count, least) = (strut.count(), compliance.rigidity.ei);
        let [mut bending, mut geometric] = [(); 2].map(|()| DMatrix::zeros(count, count));
        for piece in &diagram.pieces {
            strut.integrate([piece.from, piece.to], |x, width, slopes, curvatures| {
                let stiffer =
                    if least.is_finite() { 1.0 / (compliance.at(x).bend * least) } else { 1.0 };
                bending.ger(width * stiffer / length.powi(2), curvatures, curvatures, 1.0);
                geometric.ger(
                    width * piece.n.at((x - piece.from) / piece.width()),
                    slopes,
                    slopes,
                    1.0,
                );
            });
        }
        for (shape, &end) in (count - strut.sprung.len()..).zip(&strut.sprung) {
            bending[(shape, shape)] += 1.0 / (compliance.joints[end] * least);
        }
        (strut.bending, strut.geometric) = (bending, geometric);
        strut
    }

    fn shapes(&self) -> Shapes<'_> {
        Shapes::new(self.pinned, self.cells.as_deref().unwrap_or(&[0.0, 1.0]))
    }

    fn count(&self) -> usize {
        if self.cells.is_some() { self.shapes().count() + self.sprung.len() } else { 1 }
    }

    /// Visits the points that integrate over part of the member, with the length that each stands
    /// for, and every shape's slope and rate of slope there.
    fn integrate(
        &self,
        over: [f64; 2],
        mut visit: impl FnMut(f64, f64, &DVector<f64>, &DVector<f64>),
    ) {
        let (shapes, count) = (self.shapes(), self.count());
        let own = shapes.count();
        let mut all = [(); 2].map(|()| vec![0.0; own + self.sprung.len()]);
        let mut used = [(); 2].map(|()| DVector::zeros(count));
        for (cell, edges) in shapes.cells.windows(2).enumerate() {
            let (from, to) =
                (over[0].max(edges[0] * self.length), over[1].min(edges[1] * self.length));
            for (x, width) in gauss(INTEGRAND, from, to).filter(|_| from < to) {
                let [slopes, rates] = &mut all;
                shapes.evaluate(cell, x / self.length, slopes, rates);
                for (all, used) in all.iter_mut().zip(&mut used) {
                    // What a connection turns, the member's end does not.
                    for (shape, &end) in (own..).zip(&self.sprung) {
                        all[shape] = -all[shapes.ends[end]];
                    }
                    used.copy_from_slice(&all[..count]);
                }
                visit(x, width, &used[0], &used[1]);
            }
        }
    }

    /// `∫ s² dx` for these amounts of the shapes, and the distance to its centroid.
    pub fn shortening(&self, shapes: &DVector<f64>) -> [f64; 2] {
        let (mut total, mut moment) = (0.0, 0.0);
        self.integrate([0.0, self.length], |x, width, slopes, _| {
            let part = width * slopes.dot(shapes).powi(2);
            (total, moment) = (total + part, moment + part * x);
        });
        [total, if total > 0.0 { (moment / total).clamp(0.0, self.length) } else { 0.0 }]
    }

    /// The amounts of the shapes when the member buckles alone, under a factor just too small.
    pub fn own_mode(&self, rigidity: f64, factor: f64) -> Option<DVector<f64>> {
        let inner = self
            .energy(rigidity, factor)
            .view_range(self.shared.., self.shared..)
            .into_owned()
            .cholesky()?;
        let mut amounts = DVector::zeros(self.bending.nrows() - self.shared);
        super::mode::weakest(amounts.as_mut_slice(), |x| {
            inner.solve_mut(&mut DVectorViewMut::from(x))
        });
        Some(amounts.insert_rows(0, self.shared, 0.0))
    }

    fn energy(&self, rigidity: f64, factor: f64) -> DMatrix<f64> {
        self.bending
            .zip_map(&self.geometric, |bending, geometric| rigidity * bending + factor * geometric)
    }

    /// The energy matrix over the shared shapes once the others have adjusted. `None` if the member
    /// buckles even with its ends held.
    pub fn condensed(&self, rigidity: f64, factor: f64) -> Option<DMatrix<f64>> {
        let mut energy = self.energy(rigidity, factor);
        let size = energy.nrows();
        // Most shapes lie within one cell. Passing over their zeros is much quicker than a dense factor.
        for last in (self.shared..size).rev() {
            let (rest, own) = energy.as_mut_slice().split_at_mut(last * size);
            let pivot = Some(own[last]).filter(|&pivot| pivot > 0.0)?;
            for (column, &coupling) in rest.chunks_exact_mut(size).zip(&*own) {
                if coupling != 0.0 {
                    add_scaled(&mut column[..last], -coupling / pivot, &own[..last]);
                }
            }
        }
        Some(energy.view_range(..self.shared, ..self.shared).into_owned())
    }

    /// The amounts of the other shapes for a unit of each shared one.
    pub fn following(&self, rigidity: f64, factor: f64) -> Option<DMatrix<f64>> {
        let (energy, inner) = (self.energy(rigidity, factor), self.shared..);
        let coupling = energy.view_range(inner.clone(), ..self.shared);
        Some(-energy.view_range(inner.clone(), inner).into_owned().cholesky()?.solve(&coupling))
    }
}

struct Shapes<'a> {
    cells: &'a [f64],
    /// Where the shape of each end's rotation comes in the list.
    ends: [usize; 2],
    /// This cell has no parabola of its own, since the other shapes already add up to one.
    widest: usize,
}

impl<'a> Shapes<'a> {
    fn new(pinned: [bool; 2], cells: &'a [f64]) -> Self {
        let widest = cells
            .windows(2)
            .map(|edges| edges[1] - edges[0])
            .position_max_by(f64::total_cmp)
            .unwrap_or(0);
        Self { cells, ends: if pinned == [true, false] { [2, 1] } else { [1, 2] }, widest }
    }

    fn count(&self) -> usize {
        1 + DEGREE * (self.cells.len() - 1)
    }

    /// Each shape's slope, and the slope's rate per whole length, at a fraction `x` of the member.
    fn evaluate(&self, cell: usize, x: f64, slopes: &mut [f64], rates: &mut [f64]) {
        let mut set =
            |index: usize, [slope, rate]: [f64; 2]| (slopes[index], rates[index]) = (slope, rate);
        set(0, [1.0, 0.0]);
        set(self.ends[0], [-1.0 + x * (4.0 - 3.0 * x), 4.0 - 6.0 * x]);
        set(self.ends[1], [x * (3.0 * x - 2.0), 6.0 * x - 2.0]);
        let mut next = 3..;
        // Taking away the mean keeps the far end on the chord.
        let mut push = |[slope, rate]: [f64; 2], mean: f64| {
            let index = next.next().unwrap_or_default();
            set(index, [slope - mean * 6.0 * x * (1.0 - x), rate - mean * (6.0 - 12.0 * x)]);
        };
        let width = self.cells[cell + 1] - self.cells[cell];
        let t = (x - self.cells[cell]) / width;
        for (before, edges) in self.cells.windows(3).enumerate() {
            let tent = match cell.checked_sub(before) {
                Some(0) => [t, 1.0 / width],
                Some(1) => [1.0 - t, -1.0 / width],
                _ => [0.0; 2],
            };
            push(tent, (edges[2] - edges[0]) / 2.0);
        }
        let p = legendre(2.0 * t - 1.0);
        // The parabolas come first. The rest have no mean, so each stays within its cell.
        for k in 1..DEGREE {
            let bubble = [p[k - 1] - p[k + 1], -2.0 * (2 * k + 1) as f64 * p[k] / width];
            for (other, edges) in self.cells.windows(2).enumerate() {
                if k > 1 || other != self.widest {
                    let mean = if k == 1 { edges[1] - edges[0] } else { 0.0 };
                    push(if other == cell { bubble } else { [0.0; 2] }, mean);
                }
            }
        }
    }
}

fn legendre(x: f64) -> [f64; DEGREE + 1] {
    let mut p = [1.0; DEGREE + 1];
    p[1] = x;
    for k in 1..DEGREE {
        p[k + 1] = ((2 * k + 1) as f64 * x * p[k] - k as f64 * p[k - 1]) / (k + 1) as f64;
    }
    p
}
