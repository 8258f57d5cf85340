//! The yield set along one piece of member: where it is nearest to being broken, and a bound on
//! how near that is.

mod uniform;
mod varying;

use std::borrow::Cow;
use std::sync::Arc;

pub(super) use varying::Varying;

use super::{Capacity, Face, Forces, Piece};

/// How closely the largest utilisation is bracketed where it has no closed form.
const BRACKET: f64 = 1e-11;
/// Where N/Np is this share of a piece's largest relative force, a narrow peak can lie beside the
/// corner that the yield surface has at the squash load.
const SQUASHED: f64 = 0.8;

#[derive(Clone, Debug)]
pub(crate) enum Resistance {
    Uniform(Capacity),
    Varying(Arc<Varying>),
}

/// A section at which one face of the yield set is closer than at its neighbours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub t: f64,
    /// One less the margin to the face.
    pub utilisation: f64,
    pub face: Face,
}

impl Peak {
    pub fn new(piece: &Piece, t: f64, face: Face) -> Self {
        Self { t, utilisation: piece.at(t).work(face.normal) + (1.0 - face.limit), face }
    }
}

impl Resistance {
    pub fn at(&self, t: f64) -> Cow<'_, Capacity> {
        match self {
            Self::Uniform(capacity) => Cow::Borrowed(capacity),
            Self::Varying(varying) => varying.at(t),
        }
    }

    /// The yield set at the piece's start. All along the piece it is of the same kind.
    pub fn first(&self) -> &Capacity {
        match self {
            Self::Uniform(capacity) => capacity,
            Self::Varying(varying) => varying.first(),
        }
    }

    pub fn is_uniform(&self) -> bool {
        matches!(self, Self::Uniform(_))
    }

    /// Whether the same flat faces hold all along the piece.
    pub fn is_flat(&self) -> bool {
        self.is_uniform() && !self.first().is_curved()
    }

    /// The same along part of the piece, between two fractions of it.
    pub fn within(&self, fractions: [f64; 2]) -> Self {
        match self {
            Self::Varying(varying) if fractions != [0.0, 1.0] => {
                Self::Varying(Arc::new(varying.within(fractions)))
            }
            _ => self.clone(),
        }
    }

    /// If the yield set varies, the fractions of the piece at which it is known already.
    pub fn samples(&self) -> Option<&'static [f64]> {
        (!self.is_uniform()).then_some(&varying::SAMPLES)
    }

    /// The same, and also if an axial force bulges along a curved yield set, so that the normals at the
    /// ends do not lead to the peaks.
    pub fn samples_under(&self, piece: &Piece) -> Option<&'static [f64]> {
        let bulges = self.first().is_curved() && !piece.n.is_straight();
        self.samples().or(bulges.then_some(&varying::SAMPLES))
    }

    pub fn scaled(&self, by: f64) -> Self {
        match self {
            Self::Uniform(capacity) => Self::Uniform(capacity.clone().scaled(by)),
            Self::Varying(varying) => Self::Varying(Arc::new(varying.scaled(by))),
        }
    }

    /// Every section of a piece at which it can first yield, ends included, whose utilisation is
    /// at least `floor`.
    pub fn peaks(&self, piece: &Piece, floor: f64) -> Vec<Peak> {
        let mut peaks = match self {
            Self::Uniform(capacity) if uniform::is_below(capacity, piece, floor) => {
                return Vec::new();
            }
            Self::Uniform(capacity) => uniform::peaks(capacity, piece),
            Self::Varying(varying) => varying.peaks(piece, floor),
        };
        peaks.retain(|peak| peak.utilisation >= floor);
        peaks
    }

    /// A quick test that a piece's utilisation stays below `floor`. It may fail although that is so.
    pub fn is_surely_below(&self, piece: &Piece, floor: f64) -> bool {
        matches!(self, Self::Uniform(capacity) if uniform::is_below(capacity, piece, floor))
    }

    /// The sections and faces `spread` to either side of a peak: along the piece where the diagram
    /// or the section varies, and around the yield surface where that curves.
    pub fn neighbours(&self, piece: &Piece, peak: Peak, spread: f64) -> Vec<(f64, Face)> {
        let mut near = Vec::new();
        let capacity = self.at(peak.t);
        let Forces { n, m } = capacity.relative(piece.at(peak.t));
        let can_move = !self.is_uniform() || !piece.along(peak.face.normal).is_straight();
        for step in [-spread, spread] {
            let t = peak.t + step;
            if can_move && t > 0.0 && t < 1.0 {
                near.push((t, self.face_like(peak.face, piece, t)));
            }
            if let Some(wedge) = capacity.wedge().filter(|wedge| wedge.crushes()) {
                let axial = piece.at(peak.t).n * (1.0 + step);
                near.push((peak.t, wedge.face(peak.face.normal.rotation, axial)));
            } else if capacity.is_curved() {
                let turned = Forces { n: n - step * m, m: m + step * n };
                near.push((peak.t, capacity.face_towards(turned)));
            }
        }
        near
    }

    /// The face at `t` that carries on a face of a section nearby.
    pub fn face_like(&self, face: Face, piece: &Piece, t: f64) -> Face {
        if self.is_uniform() {
            return face;
        }
        let capacity = self.at(t);
        if capacity.is_curved() {
            return capacity.face(piece.at(t));
        }
        let sign = |part: f64| if part == 0.0 { 0.0 } else { part.signum() };
        let (n, m) = (sign(face.normal.extension), sign(face.normal.rotation));
        let finite = |share: f64, size: f64| if share == 0.0 { 0.0 } else { share * size };
        capacity.face(Forces { n: finite(n, capacity.np.of(n)), m: finite(m, capacity.mp.of(m)) })
    }

    /// How fast the utilisation can curve downwards between two sections `width` apart, under forces
    /// whose values, slopes and second derivatives by the fraction of the piece are at most `sizes`.
    pub fn bend(&self, width: f64, ends: [&Capacity; 2], sizes: [Forces; 3]) -> f64 {
        match self {
            Self::Uniform(own) => sizes[2].n / own.np.typical() + sizes[2].m / own.mp.typical(),
            Self::Varying(varying) => {
                varying.bend(width, ends.map(|end| end.mp), ends.map(|end| end.np), sizes)
            }
        }
    }

    /// A bound that the utilisation exceeds nowhere along a piece. It rests on no search for
    /// peaks, and it is close unless it is below `floor`.
    pub fn most(&self, piece: &Piece, floor: f64) -> f64 {
        match self {
            Self::Uniform(capacity) => uniform::most(capacity, piece, floor),
            Self::Varying(varying) => varying.highest(piece, floor).bound,
        }
    }
}
