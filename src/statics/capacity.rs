//! The yield condition: a convex set of `[N, M]` around the origin. Bending alone, M–N curves and
//! bars differ only in that set.

use itertools::Itertools;

use super::poly::{self, Cubic};
use super::{Actions, Piece, dot, largest};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::model::{Frame, Interaction};
use crate::section::PlasticCurve;

/// Samples along a piece between which a curved condition is searched for peaks.
const SAMPLES: usize = 8;
/// Where N/Np is this share of a piece's largest relative force, it is also sampled this far to
/// either side of each end and each zero of the moment.
const SQUASHED: f64 = 0.8;
const BESIDE: [f64; 7] = [1e-7, 1e-4, 1e-3, 4e-3, 0.012, 0.03, 0.06];
/// How closely the largest utilisation of a curved condition is bracketed.
const BRACKET: f64 = 1e-11;

/// The forces that a member's sections can carry.
#[derive(Clone, Debug)]
pub(crate) struct Capacity {
    /// Positive, and infinite where moment cannot make the member yield.
    pub mp: f64,
    /// Positive, and infinite where axial force cannot.
    pub np: f64,
    /// `None` unless both are finite.
    pub interaction: Interaction,
}

/// A section at which one face of the yield set is closer than at its neighbours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub t: f64,
    pub utilisation: f64,
    /// The face is `normal · [N, M] ≤ 1`, and yielding on it deforms the section along `normal`.
    pub normal: [f64; 2],
}

impl Capacity {
    /// The capacity of every member. Refuses a section that lacks the strength its members need.
    pub fn all(frame: &Frame, actions: &Actions) -> Result<Vec<Self>> {
        let mut faults: Vec<Option<Diagnostic>> = vec![None; frame.sections.len()];
        let mut capacities = Vec::with_capacity(frame.members.len());
        for (index, member) in frame.members.iter().enumerate() {
            let section = frame.section_of(index);
            let np = section.np.unwrap_or(f64::INFINITY);
            let straight =
                (member.pinned == [true; 2] || section.mp == Some(0.0)) && !actions.bends(index);
            match section.mp {
                _ if straight => capacities.push(Self::new(f64::INFINITY, np, Interaction::None)),
                Some(0.0) => {
                    return Err(Error::no_answer(format!(
                        "member {} is bent by the loads of combination `{}`, and its section `{}` has mp = 0",
                        member.name, actions.name, section.name
                    )));
                }
                Some(mp) => capacities.push(Self::new(mp, np, section.interaction.clone())),
                None => _ = faults[member.section].get_or_insert_with(|| no_strength(frame, index)),
            }
        }
        let faults: Vec<Diagnostic> = faults.into_iter().flatten().collect();
        if faults.is_empty() { Ok(capacities) } else { Err(Error::new(ErrorKind::Input, faults)) }
    }

    pub fn new(mp: f64, np: f64, interaction: Interaction) -> Self {
        let coupled = mp.is_finite() && np.is_finite();
        Self { mp, np, interaction: if coupled { interaction } else { Interaction::None } }
    }

    /// Whether axial force lowers the plastic moment.
    pub fn interacts(&self) -> bool {
        !matches!(self.interaction, Interaction::None)
    }

    pub fn is_curved(&self) -> bool {
        matches!(self.interaction, Interaction::Rectangle | Interaction::Exact(_))
    }

    /// The factor by which `[N, M]` must be divided to lie on the yield surface.
    pub fn utilisation(&self, forces: [f64; 2]) -> f64 {
        dot(self.normal(forces), forces)
    }

    /// The `[extension, rotation]` that dissipates unit work at the point of the yield surface in
    /// the direction of `[N, M]`.
    pub fn normal(&self, forces: [f64; 2]) -> [f64; 2] {
        let [n, m] = self.relative(forces);
        self.relative(match &self.interaction {
            Interaction::None if n.abs() > m.abs() => [n.signum(), 0.0],
            Interaction::None => [0.0, m.signum()],
            Interaction::Linear => [n.signum(), m.signum()],
            _ if m == 0.0 => [n.signum(), 0.0],
            Interaction::Rectangle => {
                let n = 2.0 * n / (m.abs() + m.hypot(2.0 * n));
                [2.0 * n, m.signum()].map(|part| part / (1.0 + n * n))
            }
            Interaction::Exact(curve) => {
                tangent(curve, n * m.signum(), m.abs()).map(|part| part * m.signum())
            }
        })
    }

    /// The most work that any safe `[N, M]` does on `[extension, rotation]`.
    pub fn dissipation(&self, [extension, rotation]: [f64; 2]) -> f64 {
        let work = |capacity: f64, strain: f64| if strain == 0.0 { 0.0 } else { capacity * strain };
        let (dn, dm) = (work(self.np, extension), work(self.mp, rotation));
        match &self.interaction {
            Interaction::None => dn.abs() + dm.abs(),
            Interaction::Linear => dn.abs().max(dm.abs()),
            Interaction::Rectangle if dn.abs() >= 2.0 * dm.abs() => dn.abs(),
            Interaction::Rectangle => dm.abs() + dn * dn / (4.0 * dm.abs()),
            Interaction::Exact(curve) => curve.dissipation(dn, dm),
        }
    }

    /// The normals of a set with flat faces; for a curved one, those of a polygon around it.
    pub fn faces(&self) -> Vec<[f64; 2]> {
        let half: Vec<[f64; 2]> = match &self.interaction {
            Interaction::None => [[0.0, 1.0], [1.0, 0.0]].map(|face| self.relative(face)).into(),
            Interaction::Linear => [[1.0, 1.0], [-1.0, 1.0]].map(|face| self.relative(face)).into(),
            _ => [0.0, -0.3, 0.3, -3.0, 3.0].map(|n| self.normal([n * self.np, self.mp])).into(),
        };
        half.into_iter()
            .filter(|face| *face != [0.0; 2])
            .flat_map(|face| [face, face.map(|part| -part)])
            .collect()
    }

    /// Every section of a piece at which it can first yield, ends included.
    pub fn peaks(&self, piece: &Piece) -> Vec<Peak> {
        let peak =
            |t: f64, normal: [f64; 2]| Peak { t, utilisation: dot(normal, piece.at(t)), normal };
        if self.is_curved() {
            return self
                .maxima(piece)
                .into_iter()
                .map(|t| peak(t, self.normal(piece.at(t))))
                .collect();
        }
        let mut peaks = Vec::new();
        for normal in self.faces() {
            let along = piece.along(normal);
            let is_top = |t: f64| t == 0.0 || t == 1.0 || along.0[2] + 3.0 * along.0[3] * t < 0.0;
            peaks.extend(
                along
                    .extremes()
                    .filter(|&t| is_top(t) && along.at(t) > 0.0)
                    .map(|t| peak(t, normal)),
            );
        }
        peaks
    }

    /// The sections and normals `spread` to either side of a peak: along the piece
    /// where the diagram curves, and around the yield surface where that does.
    pub fn neighbours(&self, piece: &Piece, peak: Peak, spread: f64) -> Vec<(f64, [f64; 2])> {
        let mut near = Vec::new();
        let [n, m] = self.relative(piece.at(peak.t));
        for step in [-spread, spread] {
            let t = peak.t + step;
            if !piece.along(peak.normal).is_straight() && t > 0.0 && t < 1.0 {
                near.push((t, peak.normal));
            }
            if self.is_curved() {
                near.push((
                    peak.t,
                    self.normal([(n - step * m) * self.np, (m + step * n) * self.mp]),
                ));
            }
        }
        near
    }

    /// The ends of a piece and the points between where a curved condition's utilisation peaks.
    fn maxima(&self, piece: &Piece) -> Vec<f64> {
        if piece.n.is_level() || piece.is_straight() {
            return piece.m.extremes().collect();
        }
        let rise = |t: f64| dot(self.normal(piece.at(t)), [piece.n.slope(t), piece.m.slope(t)]);
        let mut samples: Vec<f64> = (0..=SAMPLES).map(|k| k as f64 / SAMPLES as f64).collect();
        samples.extend(piece.m.turning_points().chain(piece.n.turning_points()));
        samples.sort_by(f64::total_cmp);
        // The yield surface has a corner at the squash load, and a peak can lie close beside that.
        let moments = samples.iter().map(|&t| (t, piece.m.at(t))).tuple_windows();
        let zeros = moments
            .filter(|(a, b)| a.1 * b.1 < 0.0)
            .map(|(a, b)| poly::root(|t| piece.m.at(t), a, b));
        let most = largest(samples.iter().flat_map(|&t| self.relative(piece.at(t))));
        let corners =
            zeros.chain([0.0, 1.0]).filter(|&t| piece.n.at(t).abs() > SQUASHED * most * self.np);
        let beside =
            corners.cartesian_product(BESIDE).flat_map(|(t, by)| [t - by, t + by]).collect_vec();
        samples.extend(beside.into_iter().filter(|t| (0.0..1.0).contains(t)));
        samples.sort_by(f64::total_cmp);
        let rises: Vec<(f64, f64)> = samples.into_iter().map(|t| (t, rise(t))).collect();
        let crossings = rises.windows(2).filter(|pair| pair[0].1 > 0.0 && pair[1].1 <= 0.0);
        let inner = crossings
            .map(|pair| poly::root(rise, pair[0], pair[1]))
            .filter(|&t| t > 0.0 && t < 1.0);
        [0.0].into_iter().chain(inner).chain([1.0]).collect()
    }

    /// A bound that the utilisation exceeds nowhere along a piece. It rests on no search for
    /// peaks: utilisation is convex, and the forces stay within the hull of their Bézier controls.
    pub fn most(&self, piece: &Piece) -> f64 {
        let at = |t: f64| self.utilisation(piece.at(t));
        if !self.interacts() || piece.n.is_level() {
            return largest(piece.m.extremes().chain(piece.n.extremes()).map(at));
        }
        let (mut reached, mut bound) = (largest([at(0.0), at(1.0)]), 0.0);
        let mut stretches = vec![(0.0, 1.0)];
        while let Some((from, to)) = stretches.pop() {
            let (n, m) = (piece.n.controls(from, to), piece.m.controls(from, to));
            let hull = largest((0..4).map(|k| self.utilisation([n[k], m[k]])));
            if hull > reached * (1.0 + BRACKET) && to - from > BRACKET.sqrt() {
                let middle = (from + to) / 2.0;
                reached = reached.max(at(middle));
                stretches.extend([(from, middle), (middle, to)]);
            } else {
                bound = largest([bound, hull]);
            }
        }
        bound
    }

    fn relative(&self, [n, m]: [f64; 2]) -> [f64; 2] {
        [n / self.np, m / self.mp]
    }
}

impl Piece {
    /// `normal · [N, M]` along the piece.
    pub fn along(&self, normal: [f64; 2]) -> Cubic {
        Cubic([0, 1, 2, 3].map(|k| dot(normal, [self.n.0[k], self.m.0[k]])))
    }

    pub fn is_straight(&self) -> bool {
        self.n.is_straight() && self.m.is_straight()
    }
}

/// The tangent where the ray through `(n, m)`, with `m > 0`, meets the curve: Newton's method,
/// each step cutting the ray with the last tangent.
fn tangent(curve: &PlasticCurve, n: f64, m: f64) -> [f64; 2] {
    let mut touch = n / (n.abs() + m);
    let mut normal = [0.0, 1.0];
    for _ in 0..50 {
        let (moment, slope) = curve.moment_at(touch);
        normal = [-slope, 1.0].map(|part| part / (moment - slope * touch));
        let reach = dot(normal, [n, m]);
        let next = (n / reach.max(n.abs())).clamp(-1.0, 1.0);
        if (next - touch).abs() < 1e-13 || next.is_nan() {
            break;
        }
        touch = next;
    }
    normal
}

fn no_strength(frame: &Frame, member: usize) -> Diagnostic {
    let section = frame.section_of(member);
    let hint = match (&section.sizing, &section.geometry) {
        (Some(_), _) => "give it `mp` or a `profile`, or let `rotula design` size it",
        (None, Some(_)) => "give it `steel` or `fy`",
        (None, None) => {
            "give it `mp`, or make its members pin-ended bars with `release = \"both\"`"
        }
    };
    let member = &frame.members[member].name;
    Diagnostic::new(format!(
        "section `{}` has no plastic moment, which member {member} needs",
        section.name
    ))
    .at(section.place.clone())
    .hint(hint)
}
