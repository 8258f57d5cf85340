//! What holds members out of the frame's plane.

use super::{Data, Face, Fields, Quantity, list, text};

/// Has a member checked out of its plane, and says where it is held between its ends.
#[derive(Clone, Debug)]
#[must_use]
pub struct Restraint(pub(super) Fields);

impl Restraint {
    /// A member that is so far held at its ends alone.
    pub fn member(name: impl Into<String>) -> Self {
        Self(Fields::of("member", text(name)))
    }

    /// Holds one face sideways, as purlins do.
    pub fn face(self, face: Face) -> Self {
        Self(self.0.with("face", text(face.word())))
    }

    /// Holds both faces, as a purlin with a stay does.
    pub fn both_faces(self) -> Self {
        Self(self.0.with("face", text("both")))
    }

    quantities! {
        /// The spacing of the restraints, from the member's start.
        every,
    }

    /// Their distances from the member's start.
    pub fn at(self, distances: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self(self.0.with("at", list(distances.into_iter().map(|at| at.into().0))))
    }

    /// Holds the face all along, as a slab does.
    pub fn continuous(self) -> Self {
        Self(self.0.with("continuous", Data::Flag(true)))
    }

    /// The face on which the loads across the member act, or `None` for its centroid.
    pub fn load(self, face: Option<Face>) -> Self {
        Self(self.0.with("load", text(face.map_or("centroid", Face::word))))
    }
}
