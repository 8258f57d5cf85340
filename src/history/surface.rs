//! A yield set as a polygon, so that every step of a history is linear.

use std::ops::Range;

use crate::statics::{Capacity, Deformation, Forces, Piece};

/// The moment, as a share of Mp, at which the faces that meet at the squash load are taken.
const TIP: f64 = 1e-9;

/// The faces `normal · [N, M] ≤ 1` of half the polygon. The other half are their opposites.
pub(super) struct Surface {
    normals: Vec<Deformation>,
    /// For a curved set, the rising axial forces at which each face gives way to the next.
    corners: Vec<f64>,
}

impl Surface {
    /// A curved set is enclosed by tangents whose corners overshoot it by at most `slack`.
    pub fn new(capacity: &Capacity, slack: f64) -> Self {
        if !capacity.is_curved() {
            let normals = capacity.faces().into_iter().step_by(2).map(|face| face.normal).collect();
            return Self { normals, corners: Vec::new() };
        }
        let tangent = |n: f64, m: f64| capacity.face_towards(Forces { n, m }).normal;
        let (mut normals, mut corners) = (vec![tangent(-1.0, TIP)], Vec::new());
        let mut ahead = vec![tangent(1.0, TIP), tangent(0.0, 1.0)];
        while let Some(&next) = ahead.last() {
            let corner = meeting(normals[normals.len() - 1], next);
            let cut = capacity.face(corner).normal;
            if corner.work(cut) > 1.0 + slack {
                ahead.push(cut);
            } else {
                corners.push(corner.n);
                normals.extend(ahead.pop());
            }
        }
        Self { normals, corners }
    }

    /// The normals of all the faces that the forces along a piece can be touching or beyond.
    pub fn near(&self, piece: &Piece) -> impl Iterator<Item = Deformation> + use<'_> {
        let [upper, lower] = if self.corners.is_empty() {
            [0..self.normals.len(), 0..self.normals.len()]
        } else {
            let forces = piece.n.extremes().map(|t| piece.n.at(t));
            let (least, most) =
                forces.fold((f64::MAX, f64::MIN), |(least, most), n| (n.min(least), n.max(most)));
            [self.between(least, most), self.between(-most, -least)]
        };
        let opposite = self.normals[lower].iter().map(|normal| *normal * -1.0);
        self.normals[upper].iter().copied().chain(opposite)
    }

    /// The faces over a range of axial force, and one more each side for forces at a corner.
    fn between(&self, least: f64, most: f64) -> Range<usize> {
        let face = |force: f64| self.corners.partition_point(|&corner| corner < force);
        face(least).saturating_sub(1)..(face(most) + 2).min(self.normals.len())
    }

    /// The largest sizes of the two parts of any normal.
    pub fn steepest(&self) -> [f64; 2] {
        [0, 1].map(|k| {
            self.normals
                .iter()
                .map(|normal| [normal.extension, normal.rotation][k].abs())
                .fold(0.0, f64::max)
        })
    }
}

fn meeting(a: Deformation, b: Deformation) -> Forces {
    let determinant = a.extension * b.rotation - a.rotation * b.extension;
    Forces {
        n: (b.rotation - a.rotation) / determinant,
        m: (a.extension - b.extension) / determinant,
    }
}
