//! What a member may have at its ends: haunches and joints.

use super::{Fields, Quantity, by_sign, list, text};

/// A tee of a member's own plates, welded to one of its ends.
#[derive(Clone, Debug)]
#[must_use]
pub struct Haunch(pub(super) Fields);

/// A face of a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Face {
    /// The local +y face.
    Top,
    /// The local −y face.
    Bottom,
}

impl Face {
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Top => "top",
            Self::Bottom => "bottom",
        }
    }
}

impl Haunch {
    /// A haunch whose tip is this far along the member from the node.
    pub fn new(length: impl Into<Quantity>) -> Self {
        Self(Fields::of("length", length.into().0))
    }

    /// A haunch whose length design chooses from these. Every other analysis takes the first.
    pub fn one_of(lengths: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self(Fields::of("length", list(lengths.into_iter().map(|length| length.into().0))))
    }

    quantities! {
        /// The overall depth at the node; by default the most that a cutting of the profile gives.
        depth,
    }

    /// Puts it on this face, in place of the underside.
    pub fn face(self, face: Face) -> Self {
        Self(self.0.with("face", text(face.word())))
    }
}

/// The connection of a member's end to its node.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Joint(pub(super) Fields);

impl Joint {
    /// A joint of which nothing is said yet.
    pub fn new() -> Self {
        Self::default()
    }

    quantities! {
        /// The connection's own plastic moment.
        mp,
        /// Its moment per radian.
        stiffness,
        /// The length from the node in which the member cannot yield, or `"haunch"`.
        zone,
    }

    /// A plastic moment that differs by sign.
    pub fn mp_by_sign(self, sagging: impl Into<Quantity>, hogging: impl Into<Quantity>) -> Self {
        Self(self.0.with("mp", by_sign(["sagging", "hogging"], sagging, hogging)))
    }
}
