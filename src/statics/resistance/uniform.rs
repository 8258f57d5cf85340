//! One yield set along a whole piece.

use itertools::Itertools;

use super::{BRACKET, Peak, SQUASHED};
use crate::model::Interaction;
use crate::statics::{Capacity, Forces, Piece, largest, poly};

/// Samples along a piece between which a curved condition is searched for peaks.
const SAMPLES: usize = 8;
/// Near the squash load, it is also sampled this far to either side of each end and each zero of
/// the moment.
const BESIDE: [f64; 7] = [1e-7, 1e-4, 1e-3, 4e-3, 0.012, 0.03, 0.06];

pub(super) fn is_below(capacity: &Capacity, piece: &Piece, floor: f64) -> bool {
    if let Some(wedge) = capacity.wedge() {
        return wedge.utilisation(piece.at(0.0)) < floor;
    }
    in_diamond(capacity, piece) < floor
}

/// A bound on the utilisation, since every yield set of steel holds the diamond of its corners.
fn in_diamond(capacity: &Capacity, piece: &Piece) -> f64 {
    let size = |force: poly::Cubic| largest(force.extremes().map(|t| force.at(t)));
    size(piece.n) / capacity.np.least() + size(piece.m) / capacity.mp.least()
}

pub(super) fn peaks(capacity: &Capacity, piece: &Piece) -> Vec<Peak> {
    if let Some(wedge) = capacity.wedge() {
        return wedge.faces(piece.n.at(0.0)).map(|face| Peak::new(piece, 0.0, face)).into();
    }
    if capacity.is_curved() {
        let peak = |t: f64| Peak::new(piece, t, capacity.face(piece.at(t)));
        return maxima(capacity, piece).into_iter().map(peak).collect();
    }
    let mut peaks = Vec::new();
    for face in capacity.faces() {
        let along = piece.along(face.normal);
        let is_top = |&t: &f64| match t {
            0.0 => true,
            1.0 => !piece.is_point(),
            _ => along.0[2] + 3.0 * along.0[3] * t < 0.0,
        };
        let tops = along.extremes().filter(is_top).map(|t| Peak::new(piece, t, face));
        peaks.extend(tops.filter(|peak| peak.utilisation > 0.0));
    }
    peaks
}

/// The ends of a piece and the points between where a curved condition's utilisation peaks.
fn maxima(capacity: &Capacity, piece: &Piece) -> Vec<f64> {
    if piece.n.is_level() || piece.is_straight() {
        return piece.m.extremes().collect();
    }
    let rise = |t: f64| piece.slope(t).work(capacity.face(piece.at(t)).normal);
    let mut samples: Vec<f64> = (0..=SAMPLES).map(|k| k as f64 / SAMPLES as f64).collect();
    samples.extend(piece.m.turning_points().chain(piece.n.turning_points()));
    samples.sort_by(f64::total_cmp);
    let zeros = piece.m.zeros_among(&samples);
    let shares = |t: f64| capacity.relative(piece.at(t));
    let most = largest(samples.iter().flat_map(|&t| [shares(t).n, shares(t).m]));
    let corners = zeros.chain([0.0, 1.0]).filter(|&t| shares(t).n.abs() > SQUASHED * most);
    let beside =
        corners.cartesian_product(BESIDE).flat_map(|(t, by)| [t - by, t + by]).collect_vec();
    samples.extend(beside.into_iter().filter(|t| (0.0..1.0).contains(t)));
    samples.sort_by(f64::total_cmp);
    let rises: Vec<(f64, f64)> = samples.into_iter().map(|t| (t, rise(t))).collect();
    let crossings = rises.windows(2).filter(|pair| pair[0].1 > 0.0 && pair[1].1 <= 0.0);
    let inner =
        crossings.map(|pair| poly::root(rise, pair[0], pair[1])).filter(|&t| t > 0.0 && t < 1.0);
    [0.0].into_iter().chain(inner).chain([1.0]).collect()
}

/// Utilisation is convex, and the forces stay within the hull of their Bézier controls.
pub(super) fn most(capacity: &Capacity, piece: &Piece, floor: f64) -> f64 {
    let is_dear = matches!(capacity.interaction, Interaction::Exact(_));
    if let Some(bound) = is_dear.then(|| in_diamond(capacity, piece)).filter(|&own| own < floor) {
        return bound;
    }
    let at = |t: f64| capacity.utilisation(piece.at(t));
    if !capacity.interacts() || piece.n.is_level() {
        return largest(piece.m.extremes().chain(piece.n.extremes()).map(at));
    }
    let (mut reached, mut bound) = (largest([at(0.0), at(1.0)]), 0.0);
    let mut stretches = vec![(0.0, 1.0)];
    while let Some((from, to)) = stretches.pop() {
        let (n, m) = (piece.n.controls(from, to), piece.m.controls(from, to));
        let hull = largest((0..4).map(|k| capacity.utilisation(Forces { n: n[k], m: m[k] })));
        if hull > reached.max(floor) * (1.0 + BRACKET) && to - from > BRACKET.sqrt() {
            let middle = (from + to) / 2.0;
            reached = reached.max(at(middle));
            stretches.extend([(from, middle), (middle, to)]);
        } else {
            bound = largest([bound, hull]);
        }
    }
    bound
}
