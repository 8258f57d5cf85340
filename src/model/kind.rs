//! The two geometries: a frame loaded in its plane, and a grillage loaded across it.
//!
//! Either way a node has three freedoms, of which the first two turn with its axes, and a member
//! bends in one upright plane. What a frame's member carries along its axis is a force, and what a
//! grillage's carries is a torque, so the mechanics' "axial force" and "extension" are then the
//! torque and the twist.

use super::{Frame, Vector, to_global, to_local};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum FrameKind {
    /// A node's freedoms are `[ux, uy, rz]`.
    #[default]
    Plane,
    /// They are `[rx, ry, uz]`.
    Grillage,
}

impl FrameKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Plane => "frame",
            Self::Grillage => "grillage",
        }
    }

    /// A node's freedoms, as a support spells them.
    pub fn movements(self) -> [&'static str; 3] {
        match self {
            Self::Plane => ["x", "y", "rz"],
            Self::Grillage => ["rx", "ry", "z"],
        }
    }

    /// Whether a freedom is a rotation.
    pub fn turns(self, freedom: usize) -> bool {
        (freedom == 2) == (self == Self::Plane)
    }

    /// The freedom that points up.
    pub fn upward(self) -> usize {
        match self {
            Self::Plane => 1,
            Self::Grillage => 2,
        }
    }

    /// What makes a moment of the load on each of a node's freedoms, if forces have this lever.
    pub fn levers(self, span: f64) -> [f64; 3] {
        [0, 1, 2].map(|freedom| if self.turns(freedom) { 1.0 } else { span })
    }

    /// The same for what a member carries along its axis.
    pub fn axial_lever(self, span: f64) -> f64 {
        self.levers(span)[0]
    }

    /// A node's global values as `[along, across, turning]` in the plane in which a member bends.
    pub fn to_member(self, axis: Vector, global: [f64; 3]) -> [f64; 3] {
        let Vector { x, y } = to_local(axis, Vector::of(global));
        match self {
            Self::Plane => [x, y, global[2]],
            Self::Grillage => [x, global[2], -y],
        }
    }

    /// The inverse of [`Self::to_member`].
    pub fn to_node(self, axis: Vector, [along, across, turning]: [f64; 3]) -> [f64; 3] {
        match self {
            Self::Plane => to_global(axis, Vector::new(along, across)).with(turning),
            Self::Grillage => to_global(axis, Vector::new(along, -turning)).with(across),
        }
    }

    /// A member's direction in the upright plane in which it bends.
    pub fn in_elevation(self, axis: Vector) -> Vector {
        match self {
            Self::Plane => axis,
            Self::Grillage => Vector::X,
        }
    }

    /// How far a node moves in that plane.
    pub fn translation(self, moved: [f64; 3]) -> Vector {
        match self {
            Self::Plane => Vector::of(moved),
            Self::Grillage => Vector::new(0.0, moved[2]),
        }
    }

    /// A node's values in the order of results, which in a grillage start with z.
    pub fn reported<T>(self, mut values: [T; 3]) -> [T; 3] {
        values.rotate_right(usize::from(self == Self::Grillage));
        values
    }

    /// The inverse of [`Self::reported`].
    pub fn unreported(self, mut values: [f64; 3]) -> [f64; 3] {
        values.rotate_left(usize::from(self == Self::Grillage));
        values
    }
}

impl Frame {
    /// Whether its members lie in a horizontal plane, and are loaded across it.
    pub fn is_grillage(&self) -> bool {
        self.kind == FrameKind::Grillage
    }

    /// The geometric mean of the members' lengths.
    pub(crate) fn typical_length(&self) -> f64 {
        let logs: f64 = self.members.iter().map(|member| member.length.ln()).sum();
        (logs / self.members.len().max(1) as f64).exp()
    }

    /// Refuses a command that only a plane frame of ductile members has.
    pub(crate) fn require_plane_frame(&self, command: &str) -> Result<()> {
        if self.is_grillage() {
            Err(self.does_not_take(command))
        } else {
            self.require_ductile(command)
        }
    }

    /// Refuses a command that masonry does not have.
    pub(crate) fn require_ductile(&self, command: &str) -> Result<()> {
        if self.has_masonry() { Err(self.does_not_take(command)) } else { Ok(()) }
    }

    /// The refusal of a command, with those that this structure has.
    pub(crate) fn does_not_take(&self, command: &str) -> Error {
        let (what, hint) = match self.kind {
            FrameKind::Grillage => (
                "a grillage",
                "a grillage takes `collapse`, `design`, `elastic`, which checks its limits, and `report`",
            ),
            FrameKind::Plane if self.has_masonry() => (
                "masonry, whose blocks are rigid",
                "masonry takes `collapse`, `thrust` and `report`",
            ),
            FrameKind::Plane => (
                "a frame with no masonry",
                "a frame takes `collapse`, `design`, `check`, `elastic`, `history`, `mechanisms`, `bounds`, `shakedown`, `reserve` and `report`",
            ),
        };
        Error::input(format!("`{command}` does not apply to {what}")).hint(hint)
    }
}
