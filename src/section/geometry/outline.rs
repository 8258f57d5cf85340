//! A shape's boundary: closed rings of straight edges and quarter circles.

use std::f64::consts::FRAC_PI_2;

use itertools::Itertools;

use super::chord::{chord_integrals, half_chord};
use super::plane::{Point, dot, lerp, minus};

/// Chords to a quarter circle in a drawn outline.
pub(crate) const ARC_STEPS: usize = 12;

/// Material lies to the left of every edge: outer rings run anticlockwise and holes clockwise.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    rings: Vec<Vec<Edge>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub from: Point,
    pub to: Point,
    /// The centre of a quarter circle whose end radii lie along the axes; `None` if straight.
    pub centre: Option<Point>,
}

/// A corner of a ring and the radius that rounds it. Only square corners along the axes have one.
pub(super) type Corner = (Point, f64);

impl Edge {
    pub fn radius(&self) -> f64 {
        (self.to[1] - self.from[1]).abs()
    }

    /// 1 for an arc to the right of its centre, −1 for one to the left.
    pub fn side(&self, centre: Point) -> f64 {
        (self.from[0] + self.to[0] - 2.0 * centre[0]).signum()
    }

    /// The y at which a straight edge passes height `z`.
    pub fn y_at(&self, z: f64) -> f64 {
        lerp(self.from, self.to, (z - self.from[1]) / (self.to[1] - self.from[1]))[0]
    }

    /// ∫ y²z/2 dz, the edge's part of ∫yz dA by Green's theorem.
    fn product_moment(&self) -> f64 {
        let Some(centre @ [cy, cz]) = self.centre else {
            // Simpson's rule is exact for a cubic.
            let at = |[y, z]: Point| y * y * z / 2.0;
            let sum = at(self.from) + 4.0 * at(lerp(self.from, self.to, 0.5)) + at(self.to);
            return sum * (self.to[1] - self.from[1]) / 6.0;
        };
        let r = self.radius();
        let primitive = |z: f64| {
            let u = z - cz;
            let even =
                (cy * cy + r * r) * (u * u / 2.0 + cz * u) - u.powi(3) * (u / 4.0 + cz / 3.0);
            even / 2.0 + cy * self.side(centre) * chord_integrals(cz, r, z)[1]
        };
        primitive(self.to[1]) - primitive(self.from[1])
    }

    /// The point of an arc that is `angle` past its start.
    fn on_arc(&self, centre: Point, angle: f64) -> Point {
        let (sin, cos) = angle.sin_cos();
        let (start, end) = (minus(self.from, centre), minus(self.to, centre));
        [0, 1].map(|k| centre[k] + cos * start[k] + sin * end[k])
    }
}

impl Outline {
    pub(super) fn new(rings: impl IntoIterator<Item = Vec<Corner>>) -> Self {
        Self { rings: rings.into_iter().map(|corners| ring(&corners)).collect() }
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.rings.iter().flatten()
    }

    /// The mirror image that swaps y and z.
    pub(super) fn transposed(&self) -> Self {
        let swap = |[y, z]: Point| [z, y];
        let mirror =
            |e: &Edge| Edge { from: swap(e.to), to: swap(e.from), centre: e.centre.map(swap) };
        let rings = self.rings.iter().map(|ring| ring.iter().rev().map(mirror).collect());
        Self { rings: rings.collect() }
    }

    pub(super) fn measured_from(mut self, origin: Point) -> Self {
        for edge in self.rings.iter_mut().flatten() {
            edge.from = minus(edge.from, origin);
            edge.to = minus(edge.to, origin);
            edge.centre = edge.centre.map(|centre| minus(centre, origin));
        }
        self
    }

    pub(super) fn product_moment(&self) -> f64 {
        self.edges().map(Edge::product_moment).sum()
    }

    /// Every height at which an edge ends, rising.
    pub(super) fn levels(&self) -> Vec<f64> {
        let mut levels = Vec::with_capacity(self.rings.iter().map(Vec::len).sum());
        self.edges().for_each(|edge| levels.push(edge.from[1]));
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        levels
    }

    /// An area that is zero when every horizontal slice of a straight-edged outline is balanced
    /// about y = 0, in its first and third moments. `reach` is the largest |y|.
    pub(super) fn lopsidedness(&self, reach: f64) -> f64 {
        let of_slice = |z: f64| {
            let cut = self.edges().filter(|edge| (edge.from[1] > z) != (edge.to[1] > z));
            let [first, third] = cut.fold([0.0; 2], |[first, third], edge| {
                let square = (edge.y_at(z) / reach).powi(2);
                let sense = (edge.to[1] - edge.from[1]).signum();
                [first + sense * square, third + sense * square * square]
            });
            reach * (first.abs() + third.abs())
        };
        let of_strip = |(low, high): (f64, f64)| {
            let rise = high - low;
            rise * (of_slice(low + 0.25 * rise) + of_slice(low + 0.75 * rise)) / 2.0
        };
        self.levels().into_iter().tuple_windows().map(of_strip).sum()
    }

    /// ∫y dA over the part of a straight-edged outline that lies below `z`.
    pub fn sideways_moment_below(&self, z: f64) -> f64 {
        let of_edge = |edge: &Edge| {
            let (start, end) = (edge.from[1].min(z), edge.to[1].min(z));
            if start == end {
                return 0.0;
            }
            let (a, b) = (edge.y_at(start), edge.y_at(end));
            (end - start) * (a * a + a * b + b * b) / 6.0
        };
        self.edges().map(of_edge).sum()
    }

    /// The least and greatest y at height `z`, among the edges that pass the height `within`.
    pub fn ends_at(&self, z: f64, within: f64) -> [f64; 2] {
        let cut = self.edges().filter(|edge| (edge.from[1] > within) != (edge.to[1] > within));
        let crossings = cut.map(|edge| match edge.centre {
            Some(c) => c[0] + edge.side(c) * half_chord(edge.radius(), z - c[1]),
            None => edge.y_at(z),
        });
        crossings.minmax().into_option().unwrap_or_default().into()
    }

    /// The point of the boundary that lies farthest along `direction`.
    pub fn farthest(&self, direction: Point) -> Point {
        let on_arc = |edge: &Edge| {
            let centre = edge.centre?;
            let [start, end] = [edge.from, edge.to].map(|p| dot(minus(p, centre), direction));
            (start > 0.0 && end > 0.0).then(|| edge.on_arc(centre, end.atan2(start)))
        };
        let candidates = self.edges().map(|edge| edge.from).chain(self.edges().filter_map(on_arc));
        let reach = |point: &Point| dot(*point, direction);
        candidates.max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or_default()
    }

    /// Each ring as points, with `steps` chords to a quarter circle.
    pub fn points(&self, steps: usize) -> Vec<Vec<Point>> {
        let along = |edge: &Edge| match edge.centre {
            None => vec![edge.from],
            Some(centre) => {
                let turned = |k| edge.on_arc(centre, FRAC_PI_2 * k as f64 / steps as f64);
                std::iter::once(edge.from).chain((1..steps).map(turned)).collect()
            }
        };
        self.rings.iter().map(|ring| ring.iter().flat_map(along).collect()).collect()
    }
}

fn ring(corners: &[Corner]) -> Vec<Edge> {
    let rounded = |before: &Corner, &(at, r): &Corner, after: &Corner| {
        let towards = |other: Point| {
            let step =
                |k: usize| if other[k] == at[k] { 0.0 } else { r.copysign(other[k] - at[k]) };
            [step(0), step(1)]
        };
        let (back, on) = (towards(before.0), towards(after.0));
        Edge {
            from: [0, 1].map(|k| at[k] + back[k]),
            to: [0, 1].map(|k| at[k] + on[k]),
            centre: Some([0, 1].map(|k| at[k] + back[k] + on[k])),
        }
    };
    let count = corners.len();
    let arc = |k: usize| {
        rounded(&corners[(k + count - 1) % count], &corners[k], &corners[(k + 1) % count])
    };
    let (arcs, mut edges) = ((0..count).map(arc).collect_vec(), Vec::with_capacity(2 * count));
    for (k, &arc) in arcs.iter().enumerate() {
        let side = Edge { from: arc.to, to: arcs[(k + 1) % count].from, centre: None };
        for edge in [arc, side] {
            if edge.from != edge.to {
                edges.push(edge);
            }
        }
    }
    edges
}
