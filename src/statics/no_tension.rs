//! The yield sets of a joint in masonry.
//!
//! Under a compression P, the thrust stays within a joint of depth d while |M| ≤ P d/2, and within a
//! block of stress that does not crush while |M| ≤ P d/2 × (1 − P/Np). The joint does not slide while
//! |V| ≤ μP, which is the same wedge with the shear in the moment's place.
//!
//! The wedge's faces pass through the origin, so no scaling of the forces brings them back inside.
//! Their utilisation is instead 1 plus the excess, as a share of the joint's force or a typical one.

use super::{Capacity, Deformation, Face, Forces};
use crate::model::{BySign, Interaction, Masonry};

/// A joint may close by this share of its opening, which is rounding, and still absorb no work.
const CLOSING: f64 = 1e-9;

impl Capacity {
    /// Against turning about a face, and against crushing.
    pub fn of_joint(Masonry { depth, width, strength, .. }: Masonry) -> Self {
        Self::no_tension(depth / 2.0, strength.map_or(f64::INFINITY, |own| own * depth * width))
    }

    /// Against sliding, where the moment is the shear times `length`.
    pub fn of_friction(friction: f64, length: f64) -> Self {
        Self::no_tension(friction * length, f64::INFINITY)
    }

    fn no_tension(lever: f64, crushing: f64) -> Self {
        let np = BySign { positive: 0.0, negative: crushing };
        Self { np, interaction: Interaction::NoTension { lever }, ..Self::unlimited() }
    }

    pub fn wedge(&self) -> Option<Wedge> {
        let Interaction::NoTension { lever } = self.interaction else { return None };
        Some(Wedge { lever, crushing: self.np.negative, typical: self.scale.n })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Wedge {
    lever: f64,
    /// Infinite if nothing crushes.
    crushing: f64,
    typical: f64,
}

impl Wedge {
    pub fn crushes(self) -> bool {
        self.crushing.is_finite()
    }

    /// The face for moments of the sign of `side`, where the axial force is `n`.
    pub fn face(self, side: f64, n: f64) -> Face {
        let compression = (-n).clamp(0.0, self.crushing);
        let (share, size) = (compression / self.crushing, compression.max(self.typical));
        let normal =
            Deformation { extension: 1.0 - 2.0 * share, rotation: side.signum() / self.lever };
        Face { normal: normal * (1.0 / size), limit: share * compression / size }
    }

    /// The faces to either side.
    pub fn faces(self, n: f64) -> [Face; 2] {
        [1.0, -1.0].map(|side| self.face(side, n))
    }

    pub fn utilisation(self, forces: Forces) -> f64 {
        1.0 - self.face(forces.m, forces.n).margin(forces)
    }

    /// Infinite if the joint closes anywhere and cannot crush.
    pub fn dissipation(self, Deformation { extension, rotation }: Deformation) -> f64 {
        let swing = self.lever * rotation.abs();
        let closing = swing - extension;
        if closing <= 0.0 || (!self.crushes() && closing <= CLOSING * swing) {
            return 0.0;
        }
        let share = (closing / (2.0 * swing)).min(1.0);
        self.crushing * share * (closing - swing * share)
    }
}
