//! How an element deforms: under its basic forces, under its own loads and when heated.
//!
//! A member is a row of *cells*, in each of which 1/EA and 1/EI are polynomials. They are constant
//! in a uniform segment, and elsewhere fitted to the true section, so that every integral along the
//! member stays in closed form.

use std::f64::consts::PI;

use itertools::Itertools;
use nalgebra::{Matrix3, Vector3};

use crate::model::{Make, Properties, Segment};
use crate::statics::{Diagram, Piece, Temperature, add_scaled, gauss, largest, poly};

/// The degree of a cell's polynomials.
const DEGREE: usize = 5;
/// A cell is halved until its highest Chebyshev term is below this share of its value. What the fit
/// leaves out is far smaller again.
const FITTED: f64 = 1e-6;
/// Enough for a depth that varies a thousandfold.
const MOST_HALVINGS: usize = 16;

/// A section's stiffness.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rigidity {
    pub ea: f64,
    /// Infinite for a pin-ended bar with no `i`, which stays straight.
    pub ei: f64,
}

impl Rigidity {
    /// In stretching and then in bending.
    pub fn by_kind(self) -> [f64; 2] {
        [self.ea, self.ei]
    }
}

/// What one cross-section does under unit actions.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Unit<T = f64> {
    /// 1/EA and 1/EI.
    pub stretch: T,
    pub bend: T,
    /// The strain for a degree on the top face and for one on the bottom face.
    top: T,
    bottom: T,
    /// The curvature for a degree by which the bottom is the warmer.
    curl: T,
}

#[derive(Clone, Debug)]
struct Cell {
    from: f64,
    to: f64,
    /// In the fraction of the cell, and of this many terms.
    fits: Unit<[f64; DEGREE + 1]>,
    terms: usize,
}

/// The lengths of a member that hog, in order. It sags elsewhere.
pub(crate) type Hogging = Vec<[f64; 2]>;

#[derive(Clone, Debug)]
pub(crate) struct Compliance {
    /// Empty in a bearing.
    cells: Vec<Cell>,
    /// The rotation of each end's connection under a unit moment.
    pub joints: [f64; 2],
    /// The basic deformations under unit basic forces.
    pub flexibility: Matrix3<f64>,
    /// That of the member's most flexible cell.
    pub rigidity: Rigidity,
}

impl<T> Unit<T> {
    fn from_fn(mut value: impl FnMut(fn(&Unit) -> f64) -> T) -> Self {
        Self {
            stretch: value(|r| r.stretch),
            bend: value(|r| r.bend),
            top: value(|r| r.top),
            bottom: value(|r| r.bottom),
            curl: value(|r| r.curl),
        }
    }
}

impl Unit {
    fn of(section: &Properties, sign: f64) -> Self {
        let (e, alpha) = (section.e.unwrap_or(f64::NAN), section.alpha.unwrap_or(0.0));
        Self {
            stretch: section.a.map_or(0.0, |a| 1.0 / (e * a)),
            bend: section.i.map_or(0.0, |i| 1.0 / (e * i.of(sign))),
            top: alpha * section.centroid,
            bottom: alpha * (1.0 - section.centroid),
            curl: section.depth.map_or(0.0, |depth| alpha / depth),
        }
    }

    /// The strain and the curvature that a change of temperature causes.
    pub fn thermal(&self, Temperature { top, bottom }: Temperature) -> [f64; 2] {
        [self.top * top + self.bottom * bottom, self.curl * (bottom - top)]
    }
}

impl Cell {
    fn at(&self, x: f64) -> Unit {
        let t = (x - self.from) / (self.to - self.from);
        let value = |fit: &[f64; DEGREE + 1]| poly::value(&fit[..self.terms], t);
        let Unit { stretch, bend, top, bottom, curl } = &self.fits;
        Unit {
            stretch: value(stretch),
            bend: value(bend),
            top: value(top),
            bottom: value(bottom),
            curl: value(curl),
        }
    }

    /// Adds the cells that fit part of a segment, which is bent one way.
    fn fit(
        cells: &mut Vec<Self>,
        segment: &Segment,
        [from, to]: [f64; 2],
        sign: f64,
        halvings: usize,
    ) {
        let at = |t: f64| {
            segment.at(from + t * (to - from)).map_or_else(Unit::default, |s| Unit::of(&s, sign))
        };
        if matches!(segment.make, Make::Uniform(_)) {
            let values = at(0.0);
            let fits =
                Unit::from_fn(|of| std::array::from_fn(|k| if k == 0 { of(&values) } else { 0.0 }));
            return cells.push(Self { from, to, fits, terms: 1 });
        }
        let points: [f64; DEGREE + 1] = std::array::from_fn(|k| {
            (1.0 - (PI * (k as f64 + 0.5) / (DEGREE + 1) as f64).cos()) / 2.0
        });
        let (values, mut is_close) = (points.map(at), true);
        let fits = Unit::from_fn(|of| {
            let values = values.each_ref().map(of);
            let fit = interpolate(points, values);
            is_close &=
                fit[DEGREE].abs() * 0.5_f64.powi(2 * DEGREE as i32 - 1) <= FITTED * largest(values);
            fit
        });
        if is_close || halvings == MOST_HALVINGS {
            return cells.push(Self { from, to, fits, terms: DEGREE + 1 });
        }
        for half in [[from, (from + to) / 2.0], [(from + to) / 2.0, to]] {
            Self::fit(cells, segment, half, sign, halvings + 1);
        }
    }
}

/// The polynomial through some points, by Newton's divided differences.
fn interpolate<const N: usize>(points: [f64; N], mut values: [f64; N]) -> [f64; N] {
    for order in 1..N {
        for k in (order..N).rev() {
            values[k] = (values[k] - values[k - 1]) / (points[k] - points[k - order]);
        }
    }
    for order in (0..N - 1).rev() {
        for k in order..N - 1 {
            values[k] -= points[order] * values[k + 1];
        }
    }
    values
}

impl Compliance {
    /// Of a member whose sections have the numbers that it needs.
    pub fn new(segments: &[Segment], hogging: &[[f64; 2]]) -> Self {
        let (mut cells, mut joints) = (Vec::new(), [0.0; 2]);
        for segment in segments {
            if let Make::Point { stiffness, .. } = segment.make {
                joints[usize::from(segment.from > 0.0)] = stiffness.map_or(0.0, f64::recip);
                continue;
            }
            let inside = hogging
                .iter()
                .flatten()
                .copied()
                .filter(|&at| segment.from < at && at < segment.to);
            for (from, to) in
                [segment.from].into_iter().chain(inside).chain([segment.to]).dedup().tuple_windows()
            {
                let hogs = hogging.iter().any(|zone| zone[0] <= from && to <= zone[1]);
                Cell::fit(&mut cells, segment, [from, to], if hogs { -1.0 } else { 1.0 }, 0);
            }
        }
        let length = segments[segments.len() - 1].to;
        let mut flexibility = Matrix3::from_diagonal(&[0.0, joints[0], joints[1]].into());
        for cell in &cells {
            for (x, weight) in gauss(cell.terms + 1, cell.from, cell.to) {
                let (here, shape) = (cell.at(x), Vector3::new(0.0, 1.0 - x / length, x / length));
                flexibility[(0, 0)] += weight * here.stretch;
                flexibility.ger(weight * here.bend, &shape, &shape, 1.0);
            }
        }
        let softest = |of: fn(&Unit) -> f64| {
            1.0 / largest(cells.iter().map(|cell| of(&cell.at((cell.from + cell.to) / 2.0))))
        };
        let rigidity = Rigidity { ea: softest(|r| r.stretch), ei: softest(|r| r.bend) };
        Self { cells, joints, flexibility, rigidity }
    }

    /// Of a bearing, or of a slack bar, whose one basic force is the `k`th.
    pub fn of_spring(k: usize, flexibility: f64) -> Self {
        let mut matrix = Matrix3::zeros();
        matrix[(k, k)] = flexibility;
        let rigidity = Rigidity { ea: f64::INFINITY, ei: f64::INFINITY };
        Self { cells: Vec::new(), joints: [0.0; 2], flexibility: matrix, rigidity }
    }

    /// The inverse of the flexibility over the basic forces that exist, and zero elsewhere.
    pub fn stiffness(&self, carried: [bool; 3]) -> Matrix3<f64> {
        let f = &self.flexibility;
        let mut k = Matrix3::zeros();
        (0..3).filter(|&j| carried[j]).for_each(|j| k[(j, j)] = 1.0 / f[(j, j)]);
        if carried[1] && carried[2] {
            // Scaled first, so that no product can overflow.
            let [near, far] = [f[(1, 2)] / f[(1, 1)], f[(1, 2)] / f[(2, 2)]];
            let coupled = 1.0 - near * far;
            (k[(1, 1)], k[(2, 2)]) = (k[(1, 1)] / coupled, k[(2, 2)] / coupled);
            (k[(1, 2)], k[(2, 1)]) = (-near * k[(2, 2)], -near * k[(2, 2)]);
        }
        k
    }

    /// The section at a distance along the member.
    pub fn at(&self, x: f64) -> Unit {
        let cell = self.cells.iter().find(|cell| cell.to >= x).or(self.cells.last());
        cell.map_or_else(Unit::default, |cell| cell.at(x))
    }

    /// The points, weights and sections that integrate, `over` part of the member, a section's
    /// compliance times a polynomial of this degree.
    pub fn integrating(
        &self,
        degree: usize,
        over: [f64; 2],
    ) -> impl Iterator<Item = (f64, f64, Unit)> + '_ {
        self.cells
            .iter()
            .filter(move |cell| cell.from.max(over[0]) < cell.to.min(over[1]))
            .flat_map(move |cell| {
                let points =
                    gauss(degree + cell.terms - 1, cell.from.max(over[0]), cell.to.min(over[1]));
                points.map(|(x, weight)| (x, weight, cell.at(x)))
            })
    }

    /// The distances at which one cell gives way to the next.
    pub fn edges(&self) -> impl Iterator<Item = f64> + '_ {
        self.cells.iter().skip(1).map(|cell| cell.from)
    }

    /// Each length over which one cell carries one piece.
    fn overlaps<'s>(
        &'s self,
        diagram: &'s Diagram,
    ) -> impl Iterator<Item = (&'s Piece, &'s Cell, [f64; 2])> {
        let pairs = diagram.pieces.iter().cartesian_product(&self.cells);
        let spans = pairs
            .map(|(piece, cell)| (piece, cell, [piece.from.max(cell.from), piece.to.min(cell.to)]));
        spans.filter(|(.., [from, to])| from < to)
    }

    /// The basic deformations of a member that carries `diagram`.
    pub fn deformation(&self, diagram: &Diagram, heat: Temperature) -> [f64; 3] {
        let length = self.cells.last().map_or(0.0, |cell| cell.to);
        let mut sums = [0.0; 3];
        for (piece, cell, [from, to]) in self.overlaps(diagram) {
            for (x, weight) in gauss(cell.terms + 3, from, to) {
                let (here, forces) = (cell.at(x), piece.at((x - piece.from) / piece.width()));
                let [strain, curvature] = here.thermal(heat);
                let curvature = curvature + forces.m * here.bend;
                let terms = [
                    strain + forces.n * here.stretch,
                    curvature * (1.0 - x / length),
                    curvature * x / length,
                ];
                add_scaled(&mut sums, weight, &terms);
            }
        }
        sums
    }

    /// The strain and the curvature over each such length, as polynomials in its fraction.
    pub(super) fn strains<'s>(
        &'s self,
        diagram: &'s Diagram,
        Temperature { top, bottom }: Temperature,
    ) -> impl Iterator<Item = ([f64; 2], [Vec<f64>; 2])> {
        self.overlaps(diagram).map(move |(piece, cell, over)| {
            let within = |values: &[f64], [start, end]: [f64; 2]| {
                let [from, to] = over.map(|x| (x - start) / (end - start));
                poly::over(values, from, to)
            };
            let force = |force: poly::Cubic| within(&force.0, [piece.from, piece.to]);
            let fit = |fit: &[f64]| within(&fit[..cell.terms], [cell.from, cell.to]);
            let mut strain = poly::product(&force(piece.n), &fit(&cell.fits.stretch));
            let mut curvature = poly::product(&force(piece.m), &fit(&cell.fits.bend));
            if (top, bottom) != (0.0, 0.0) {
                add_scaled(&mut strain, top, &fit(&cell.fits.top));
                add_scaled(&mut strain, bottom, &fit(&cell.fits.bottom));
                add_scaled(&mut curvature, bottom - top, &fit(&cell.fits.curl));
            }
            (over, [strain, curvature])
        })
    }
}
