//! The least and the greatest of each force and of the deflection, over several combinations.

use itertools::Itertools;
use serde::Serialize;

use crate::elastic::Deflected;
use crate::model::Frame;
use crate::named::Named;
use crate::statics::poly::Cubic;
use crate::statics::{Diagram, Piece};

/// Values this close, as a share, tie, and the first is the one reported.
const TIE: f64 = 1e-9;

/// The extremes in one member.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Envelope {
    /// Axial force, positive in tension.
    pub n: Extremes,
    /// Shear.
    pub v: Extremes,
    /// Bending moment.
    pub m: Extremes,
    /// In a grillage, the torque.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub t: Option<Extremes>,
    /// The displacement along the member's local y.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deflection: Option<Extremes>,
    #[serde(skip)]
    pub(crate) diagrams: Vec<Diagram>,
    #[serde(skip)]
    pub(crate) shapes: Vec<Deflected>,
}

/// The extremes at one point of a member, each as `[least, greatest]`.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct EnvelopePoint {
    /// Axial force.
    pub n: [f64; 2],
    /// Shear.
    pub v: [f64; 2],
    /// Bending moment.
    pub m: [f64; 2],
    /// In a grillage, the torque.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub t: Option<[f64; 2]>,
    /// The displacement along the member's local y.
    pub deflection: Option<[f64; 2]>,
}

/// The two ends of a range.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Extremes {
    /// The most negative.
    pub least: Reading,
    /// The most positive.
    pub greatest: Reading,
}

/// A value, with where and when it occurs.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The value.
    pub value: f64,
    /// Its distance from the member's start.
    pub at: f64,
    /// The combination's name.
    pub combination: String,
}

/// One of the three forces along a member.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Force {
    Moment,
    Shear,
    Axial,
}

/// A combination's name, and something for each member.
pub(crate) type PerMember<'a, T> = (&'a str, Vec<&'a T>);

impl Force {
    pub const ALL: [Self; 3] = [Self::Moment, Self::Shear, Self::Axial];

    pub fn along(self, piece: &Piece) -> Cubic {
        match self {
            Self::Moment => piece.m,
            Self::Axial => piece.n,
            Self::Shear => piece.shear_curve(),
        }
    }

    pub fn at(self, diagram: &Diagram, at: f64) -> f64 {
        match self {
            Self::Moment => diagram.at(at).m,
            Self::Axial => diagram.at(at).n,
            Self::Shear => diagram.shear_at(at),
        }
    }
}

impl Envelope {
    /// The extremes at a distance from the member's start; at a load, those just before it. `None` off
    /// the member.
    pub fn at(&self, distance: f64) -> Option<EnvelopePoint> {
        (0.0..=self.diagrams.first()?.length()).contains(&distance).then(|| {
            let [m, v, n] = Force::ALL.map(|force| self.range(force, distance));
            let (n, t) = if self.t.is_some() { ([0.0; 2], Some(n)) } else { (n, None) };
            EnvelopePoint { n, v, m, t, deflection: self.deflections(distance) }
        })
    }

    /// The distances at which to sample it for a plot, as in [`MemberForces::stations`](crate::MemberForces::stations).
    pub fn stations(&self, parts: usize) -> Vec<f64> {
        let each = self.diagrams.iter().flat_map(|diagram| diagram.stations(parts));
        each.sorted_by(f64::total_cmp).dedup().collect()
    }

    pub(crate) fn all(
        frame: &Frame,
        forces: &[PerMember<Diagram>],
        shapes: &[PerMember<Deflected>],
    ) -> Named<Self> {
        let of_member = |member: usize| {
            let extremes = |force: Force| {
                let pieces = forces.iter().flat_map(|(name, all)| {
                    all[member].pieces.iter().map(move |piece| (*name, piece))
                });
                Extremes::of(pieces.filter(|(_, piece)| !piece.is_point()).flat_map(
                    |(name, piece)| {
                        let curve = force.along(piece);
                        curve.extremes().map(move |t| (curve.at(t), piece.position(t), name))
                    },
                ))
            };
            let deflections = shapes.iter().flat_map(|(name, all)| {
                all[member].turning_points().map(|at| (all[member].across(at), at, *name))
            });
            let [m, v, n] = Force::ALL.map(|force| extremes(force).unwrap_or_default());
            let (n, t) =
                if frame.is_grillage() { (Extremes::default(), Some(n)) } else { (n, None) };
            Self {
                n,
                t,
                v,
                m,
                deflection: Extremes::of(deflections),
                diagrams: forces.iter().map(|(_, all)| all[member].clone()).collect(),
                shapes: shapes.iter().map(|(_, all)| all[member].clone()).collect(),
            }
        };
        frame
            .members
            .iter()
            .enumerate()
            .map(|(index, member)| (member.name.clone(), of_member(index)))
            .collect()
    }

    pub(crate) fn of(&self, force: Force) -> &Extremes {
        match force {
            Force::Moment => &self.m,
            Force::Shear => &self.v,
            Force::Axial => self.t.as_ref().unwrap_or(&self.n),
        }
    }

    /// The least and the greatest of a force at a distance along the member.
    pub(crate) fn range(&self, force: Force, at: f64) -> [f64; 2] {
        range(self.diagrams.iter().map(|diagram| force.at(diagram, at))).unwrap_or_default()
    }

    pub(crate) fn deflections(&self, at: f64) -> Option<[f64; 2]> {
        range(self.shapes.iter().map(|shape| shape.across(at)))
    }
}

fn range(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.minmax().into_option().map(Into::into)
}

impl Extremes {
    /// Each candidate is a value, a distance and a combination.
    fn of<'a>(mut candidates: impl Iterator<Item = (f64, f64, &'a str)>) -> Option<Self> {
        let first = candidates.next()?;
        let beats = |next: f64, best: f64| next > best + TIE * best.abs();
        let both = candidates.fold([first; 2], |[least, greatest], next| {
            [
                if beats(-next.0, -least.0) { next } else { least },
                if beats(next.0, greatest.0) { next } else { greatest },
            ]
        });
        let [least, greatest] = both.map(|(value, at, name)| Reading {
            value: value + 0.0,
            at,
            combination: name.into(),
        });
        Some(Self { least, greatest })
    }
}

/// The ends of `parts` equal parts of a length.
pub(crate) fn stations(length: f64, parts: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..=parts).map(move |k| if k == parts { length } else { length * k as f64 / parts as f64 })
}

impl Diagram {
    /// In order: the ends of equal parts, the peaks of the moment, and both sides of each break.
    pub fn stations(&self, parts: usize) -> Vec<f64> {
        let pieces = || self.pieces.iter().filter(|piece| !piece.is_point());
        let peaks = pieces().flat_map(|piece| piece.m.extremes().map(|t| piece.position(t)));
        let beyond = pieces().skip(1).map(|piece| piece.from.next_up());
        let all = stations(self.length(), parts.max(1)).chain(peaks).chain(beyond);
        all.sorted_by(f64::total_cmp).dedup().collect()
    }
}
