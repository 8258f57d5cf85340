//! The critical loads of a thin-walled beam that moves sideways by v and twists by φ.
//!
//! Heights z are measured from a straight line, and a point at z moves by v + zφ. With σ the stress
//! along the beam and q a load across it at the height z_q, twice the energy is
//!
//! ```text
//! ∫ Σ EI (v + zφ)″² + GIt φ′²  +  α ∫ N v′² − 2 S φ v″ + K φ′² + q z_q φ²,
//! N = ∫σ dA,    S = ∫σz dA,    K = ∫σ (y² + z²) dA,
//! ```
//!
//! where the sum is over the flanges. This holds for a taper too. v and φ are cubics in each
//! element, and the critical factor is the least α at which the energy stops being positive.

use itertools::Itertools;

use crate::statics::gauss;

/// The fewest elements in a beam, and between two restraints. A half-wave in three is 0.2% too stiff.
const ELEMENTS: [f64; 2] = [12.0, 3.0];
/// Restraints this close, as a share of the beam, have one node.
const SAME_NODE: f64 = 1e-3;
/// A restraint is this many times as stiff as the beam beside it.
const RIGID: f64 = 1e7;
/// The width of the last bracket round a factor, whose safe end is reported.
const PRECISION: f64 = 1e-4;
/// Factors outside this range count as zero and as infinite.
const RANGE: [f64; 2] = [1e-9, 1e9];

/// v, v′, φ and φ′ at both ends of an element.
const WIDTH: usize = 8;
type Row = [f64; WIDTH];

/// The beam at one point.
#[derive(Clone, Copy, Default)]
pub(super) struct Slice {
    /// Each flange's EI, z and z′.
    pub flanges: [[f64; 3]; 3],
    /// GIt.
    pub torsion: f64,
    /// Under the axial force, and under the moments.
    pub stresses: [Stresses; 2],
}

/// N, S, K and q z_q.
#[derive(Clone, Copy, Default)]
pub(super) struct Stresses {
    pub force: f64,
    pub first: f64,
    pub second: f64,
    pub load: f64,
}

/// Which of the two sets of stresses grows.
#[derive(Clone, Copy)]
pub(super) enum Under {
    Compression,
    Bending,
}

/// A symmetric matrix, as each row's entries from the diagonal leftwards.
#[derive(Clone)]
struct Band(Vec<Row>);

pub(super) struct Beam {
    pub nodes: Vec<f64>,
    stiffness: Band,
    geometric: [Band; 2],
    /// The stiffness's diagonal before any restraint.
    own: Vec<f64>,
}

impl Beam {
    /// A beam with nothing to hold it yet, and with a node at each of `places`.
    pub fn new([from, to]: [f64; 2], places: &[f64], slice: impl Fn(f64) -> Slice) -> Self {
        let near = SAME_NODE * (to - from);
        let inside = places.iter().copied().filter(|&x| x > from + near && x < to - near);
        let inside = inside.sorted_by(f64::total_cmp).dedup_by(|a, b| b - a < near);
        let bays = [from].into_iter().chain(inside).chain([to]).tuple_windows();
        let divided = bays.flat_map(|(a, b)| {
            let count = (ELEMENTS[0] * (b - a) / (to - from)).round().max(ELEMENTS[1]);
            (0..count as usize).map(move |k| a + (b - a) * k as f64 / count)
        });
        let nodes = divided.chain([to]).collect_vec();
        let empty = Band(vec![[0.0; WIDTH]; 4 * nodes.len()]);
        let (mut stiffness, mut geometric) = (empty.clone(), [empty.clone(), empty]);
        for (element, (&a, &b)) in nodes.iter().tuple_windows().enumerate() {
            for (x, weight) in gauss(5, a, b) {
                let (Slice { flanges, torsion, stresses }, [v, phi]) = (slice(x), shapes(a, b, x));
                for [rigidity, z, slope] in flanges {
                    let bend =
                        std::array::from_fn(|k| v[2][k] + z * phi[2][k] + 2.0 * slope * phi[1][k]);
                    stiffness.add(element, weight * rigidity, &bend, &bend);
                }
                stiffness.add(element, weight * torsion, &phi[1], &phi[1]);
                for (matrix, stresses) in geometric.iter_mut().zip(stresses) {
                    matrix.add(element, weight * stresses.force, &v[1], &v[1]);
                    matrix.add(element, -2.0 * weight * stresses.first, &phi[0], &v[2]);
                    matrix.add(element, weight * stresses.second, &phi[1], &phi[1]);
                    matrix.add(element, weight * stresses.load, &phi[0], &phi[0]);
                }
            }
        }
        Self { own: stiffness.0.iter().map(|row| row[0]).collect(), nodes, stiffness, geometric }
    }

    fn node(&self, at: f64) -> usize {
        self.nodes.iter().map(|x| (x - at).abs()).position_min_by(f64::total_cmp).unwrap_or(0)
    }

    /// Prevents `row · [v, v′, φ, φ′]` at the node nearest to `at`.
    pub fn hold(&mut self, at: f64, row: [f64; 4]) {
        let first = 4 * self.node(at);
        let flexibility: f64 = (0..4).map(|k| row[k] * row[k] / self.own[first + k]).sum();
        for (i, j) in (0..4).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            self.stiffness.0[first + i][i - j] += RIGID / flexibility * row[i] * row[j];
        }
    }

    /// Holds a section sideways and against twist, and leaves it free to turn and to warp.
    pub fn fork(&mut self, at: f64) {
        self.hold(at, [1.0, 0.0, 0.0, 0.0]);
        self.hold(at, [0.0, 0.0, 1.0, 0.0]);
    }

    /// Adds a point load across the beam, given as its product with its height.
    pub fn load(&mut self, at: f64, by_height: f64) {
        let element = self.nodes.partition_point(|&x| x < at).clamp(1, self.nodes.len() - 1) - 1;
        let [_, phi] = shapes(self.nodes[element], self.nodes[element + 1], at);
        self.geometric[Under::Bending as usize].add(element, by_height, &phi[0], &phi[0]);
    }

    /// The critical factor, from below.
    pub fn critical(&self, under: Under) -> f64 {
        let mut work = self.stiffness.clone();
        let (mut low, mut high, mut trial) = (0.0, f64::INFINITY, 4.0);
        while high > low * (1.0 + PRECISION) {
            let rows = self.stiffness.0.iter().zip(&self.geometric[under as usize].0);
            for (row, (stiffness, geometric)) in work.0.iter_mut().zip(rows) {
                *row = std::array::from_fn(|k| stiffness[k] + trial * geometric[k]);
            }
            *(if work.factorises() { &mut low } else { &mut high }) = trial;
            trial = match (low, high) {
                (low, _) if low > RANGE[1] => return f64::INFINITY,
                (_, high) if high < RANGE[0] => return 0.0,
                (0.0, high) => high / 8.0,
                (low, f64::INFINITY) => low * 8.0,
                (low, high) => (low * high).sqrt(),
            };
        }
        low
    }
}

/// For v and for φ, the value, slope and curvature at `x` that each freedom of an element gives.
fn shapes(from: f64, to: f64, x: f64) -> [[Row; 3]; 2] {
    let (l, t) = (to - from, (x - from) / (to - from));
    let (rise, slope, bend) =
        (t * t * (3.0 - 2.0 * t), 6.0 * t * (1.0 - t) / l, (6.0 - 12.0 * t) / (l * l));
    let cubics = [
        [1.0 - rise, l * t * (1.0 - t) * (1.0 - t), rise, l * t * t * (t - 1.0)],
        [-slope, (1.0 - t) * (1.0 - 3.0 * t), slope, t * (3.0 * t - 2.0)],
        [-bend, (6.0 * t - 4.0) / l, bend, (6.0 * t - 2.0) / l],
    ];
    [
        cubics.map(|[a, b, c, d]| [a, b, 0.0, 0.0, c, d, 0.0, 0.0]),
        cubics.map(|[a, b, c, d]| [0.0, 0.0, a, b, 0.0, 0.0, c, d]),
    ]
}

impl Band {
    /// Adds the matrix of the energy `size (left · u)(right · u)` in one element.
    fn add(&mut self, element: usize, size: f64, left: &Row, right: &Row) {
        if size == 0.0 {
            return;
        }
        for (i, row) in self.0[4 * element..][..WIDTH].iter_mut().enumerate() {
            for j in 0..=i {
                row[i - j] += size * (left[i] * right[j] + left[j] * right[i]) / 2.0;
            }
        }
    }

    /// Whether it is positive definite, by an elimination that uses it up.
    fn factorises(&mut self) -> bool {
        let rows = &mut self.0;
        for k in 0..rows.len() {
            let pivot = rows[k][0];
            if pivot.is_nan() || pivot <= 0.0 {
                return false;
            }
            // Loops of a fixed length unroll. Entries beyond the band are zero.
            let (mut column, inverse) = ([0.0; WIDTH], pivot.recip());
            for i in 1..WIDTH {
                let Some(row) = rows.get_mut(k + i) else { break };
                column[i] = row[i];
                (1..=i).for_each(|j| row[i - j] -= column[i] * inverse * column[j]);
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    const LENGTH: f64 = 6.0;
    /// EIz, EIw and GIt, of about an IPE 300.
    const EIZ: f64 = 1268.0;
    const LEVER: f64 = 0.1446;
    const EIW: f64 = EIZ * LEVER * LEVER;
    const GIT: f64 = 16.3;
    const EULER: f64 = PI * PI * EIZ / (LENGTH * LENGTH);

    /// On forks, with heights measured from `datum` above the centroid.
    fn span(datum: f64, stresses: impl Fn(f64) -> Stresses) -> Beam {
        let flanges = [[EIZ / 2.0, -LEVER - datum, 0.0], [EIZ / 2.0, LEVER - datum, 0.0], [0.0; 3]];
        let slice = |x| Slice { flanges, torsion: GIT, stresses: [stresses(x); 2] };
        let mut beam = Beam::new([0.0, LENGTH], &[], slice);
        [0.0, LENGTH].into_iter().for_each(|end| beam.fork(end));
        beam
    }

    fn bent(moment: f64) -> Stresses {
        Stresses { first: -moment, ..Stresses::default() }
    }

    #[track_caller]
    fn assert_critical(beam: &Beam, expected: f64, tolerance: f64) {
        let found = beam.critical(Under::Bending);
        assert!((found / expected - 1.0).abs() < tolerance, "{found} against {expected}");
    }

    /// The three-factor formula, with the load at this height.
    fn formula(c1: f64, c2: f64, height: f64) -> f64 {
        c1 * EULER * ((EIW / EIZ + GIT / EULER + (c2 * height).powi(2)).sqrt() - c2 * height)
    }

    #[test]
    fn uniform_moment_whatever_the_datum() {
        for datum in [0.0, 0.3] {
            let beam = span(datum, |_| Stresses { second: 2.0 * datum, ..bent(1.0) });
            assert_critical(&beam, formula(1.0, 0.0, 0.0), 3e-4);
        }
    }

    #[test]
    fn loads_at_a_height() {
        for height in [-0.15, 0.0, 0.15] {
            let load = -8.0 / (LENGTH * LENGTH);
            let spread =
                |x| Stresses { load: load * height, ..bent(-load * x * (LENGTH - x) / 2.0) };
            assert_critical(&span(0.0, spread), formula(1.13, 0.45, height), 0.01);
            let mut beam = span(0.0, |x| bent(1.0 - (2.0 * x / LENGTH - 1.0).abs()));
            beam.load(LENGTH / 2.0, -4.0 / LENGTH * height);
            assert_critical(&beam, formula(1.35, 0.59, height), 0.03);
        }
    }

    /// Timoshenko and Gere's bar with a prescribed axis of rotation.
    #[test]
    fn a_tension_flange_held_all_along() {
        let (height, polar) = (0.25, 0.0167);
        let torsion = GIT + EULER * (EIW / EIZ + height * height);
        let strut = Stresses { force: -1.0, second: -polar, ..Stresses::default() };
        for (stresses, expected) in
            [(bent(-1.0), torsion / (2.0 * height)), (strut, torsion / (polar + height * height))]
        {
            let mut beam = span(0.0, |_| stresses);
            for x in beam.nodes.clone() {
                beam.hold(x, [1.0, 0.0, height, 0.0]);
                beam.hold(x, [0.0, 1.0, 0.0, height]);
            }
            assert_critical(&beam, expected, 3e-4);
        }
    }
}
