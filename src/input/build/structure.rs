//! Members and supports.

use super::{Data, Fields, Haunch, Joint, Quantity, by_sign, names, text};

const FIXED: &str = "fixed";
const PINNED: &str = "pinned";

/// A member, straight unless it has a rise, and rigidly joined at both ends unless released.
#[derive(Clone, Debug)]
#[must_use]
pub struct Member(pub(super) Fields);

/// Which ends of a member are real pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Release {
    /// The `from` end.
    Start,
    /// The `to` end.
    End,
    /// Both ends, as in a truss.
    Both,
}

/// The only axial force that a bar can carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Acts {
    /// It goes slack when it shortens.
    Tension,
    /// It goes slack when it lengthens.
    Compression,
}

/// One of a node's movements, in its support's axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Movement {
    /// Along x.
    X,
    /// Along y.
    Y,
    /// The rotation.
    Rz,
    /// In a grillage, along z.
    Z,
    /// In a grillage, the rotation about x.
    Rx,
    /// In a grillage, the rotation about y.
    Ry,
}

/// The direction of a reaction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sense {
    /// Along the axis, or anticlockwise.
    Positive,
    /// Against the axis, or clockwise.
    Negative,
}

impl Movement {
    fn key(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Rz => "rz",
            Self::Z => "z",
            Self::Rx => "rx",
            Self::Ry => "ry",
        }
    }
}

impl Member {
    /// A member between two named nodes, made of the named section.
    pub fn new(from: impl Into<String>, to: impl Into<String>, section: impl Into<String>) -> Self {
        Self(Fields::of("from", text(from)).with("to", text(to)).with("section", text(section)))
    }

    /// A member that tapers from the first section, at `from`, to the second.
    pub fn tapered(
        from: impl Into<String>,
        to: impl Into<String>,
        sections: [impl Into<String>; 2],
    ) -> Self {
        Self(Fields::of("from", text(from)).with("to", text(to)).with("section", names(sections)))
    }

    quantities! {
        /// Makes it a circular arc, whose middle is this far from its chord towards local +y.
        rise,
        /// The number of equal parts of an arc, or of blocks of masonry.
        blocks,
    }

    /// Gives it a haunch at its `from` end.
    pub fn haunch_start(self, haunch: Haunch) -> Self {
        Self(self.0.with_inner("haunch", "start", haunch.0.data()))
    }

    /// Gives it a haunch at its `to` end.
    pub fn haunch_end(self, haunch: Haunch) -> Self {
        Self(self.0.with_inner("haunch", "end", haunch.0.data()))
    }

    /// Gives it a joint at its `from` end.
    pub fn joint_start(self, joint: Joint) -> Self {
        Self(self.0.with_inner("joints", "start", joint.0.data()))
    }

    /// Gives it a joint at its `to` end.
    pub fn joint_end(self, joint: Joint) -> Self {
        Self(self.0.with_inner("joints", "end", joint.0.data()))
    }

    /// Makes it a pin-ended bar that goes slack the other way.
    pub fn acts(self, acts: Acts) -> Self {
        let word = match acts {
            Acts::Tension => "tension",
            Acts::Compression => "compression",
        };
        Self(self.0.with("acts", text(word)))
    }

    /// Pins one end or both.
    pub fn release(self, release: Release) -> Self {
        let word = match release {
            Release::Start => "start",
            Release::End => "end",
            Release::Both => "both",
        };
        Self(self.0.with("release", text(word)))
    }
}

/// What holds a node, in axes of its own that are the global ones unless turned.
#[derive(Clone, Debug)]
#[must_use]
pub struct Support {
    held: Vec<String>,
    fields: Fields,
    springs: Fields,
}

impl Support {
    /// Holds every movement.
    pub fn fixed() -> Self {
        Self::holding(vec![FIXED.into()])
    }

    /// Holds x and y; in a grillage, z.
    pub fn pinned() -> Self {
        Self::holding(vec![PINNED.into()])
    }

    /// Holds just these movements.
    pub fn of(held: impl IntoIterator<Item = Movement>) -> Self {
        Self::holding(held.into_iter().map(|movement| movement.key().into()).collect())
    }

    /// Holds y.
    pub fn roller() -> Self {
        Self::hold(false, true, false)
    }

    /// Holds the movements marked `true`. The others may be given springs.
    pub fn hold(x: bool, y: bool, rz: bool) -> Self {
        let held = [("x", x), ("y", y), ("rz", rz)].into_iter().filter(|&(_, held)| held);
        Self::holding(held.map(|(freedom, _)| freedom.into()).collect())
    }

    /// A pin for strength, with some stiffness for stability and in service.
    pub fn nominally_pinned() -> Self {
        Self::holding(vec!["nominally pinned".into()])
    }

    fn holding(held: Vec<String>) -> Self {
        Self { held, fields: Fields::default(), springs: Fields::default() }
    }

    /// Holds a movement by a reaction of one sense only, so that the node can lift off.
    pub fn one_way(mut self, movement: Movement, sense: Sense) -> Self {
        let spelt_out: &[&str] = match (self.held.first().map(String::as_str), movement) {
            (Some(FIXED), Movement::Z) => &["rx", "ry"],
            (Some(PINNED), Movement::Z) => &["z"],
            (Some(FIXED), _) => &["x", "y", "rz"],
            (Some(PINNED), _) => &["x", "y"],
            _ => &[],
        };
        if !spelt_out.is_empty() {
            self.held = spelt_out.iter().map(|&held| held.into()).collect();
        }
        self.held.retain(|held| held.trim_start_matches(['+', '-']) != movement.key());
        let sign = if sense == Sense::Positive { '+' } else { '-' };
        self.held.push(format!("{sign}{}", movement.key()));
        self
    }

    /// The most that a held or sprung movement resists before it yields.
    pub fn capacity(self, movement: Movement, most: impl Into<Quantity>) -> Self {
        Self { fields: self.fields.with_inner("capacity", movement.key(), most.into().0), ..self }
    }

    /// A capacity that differs with the sense of the reaction.
    pub fn capacity_by_sign(
        self,
        movement: Movement,
        positive: impl Into<Quantity>,
        negative: impl Into<Quantity>,
    ) -> Self {
        self.capacity(movement, Quantity(by_sign(["positive", "negative"], positive, negative)))
    }

    /// Turns the support's axes anticlockwise.
    pub fn angle(self, degrees: impl Into<Quantity>) -> Self {
        Self { fields: self.fields.with("angle", degrees.into().0), ..self }
    }

    /// Puts a spring along the support's x.
    pub fn spring_x(self, stiffness: impl Into<Quantity>) -> Self {
        self.spring("x", stiffness.into())
    }

    /// Puts a spring along the support's y.
    pub fn spring_y(self, stiffness: impl Into<Quantity>) -> Self {
        self.spring("y", stiffness.into())
    }

    /// Puts a spring against rotation, as a moment per radian.
    pub fn spring_rz(self, stiffness: impl Into<Quantity>) -> Self {
        self.spring("rz", stiffness.into())
    }

    /// Puts a spring on any one movement.
    pub fn spring_on(self, movement: Movement, stiffness: impl Into<Quantity>) -> Self {
        self.spring(movement.key(), stiffness.into())
    }

    fn spring(self, freedom: &'static str, stiffness: Quantity) -> Self {
        Self { springs: self.springs.with(freedom, stiffness.0), ..self }
    }

    pub(super) fn data(self) -> Data {
        self.fields.with("hold", names(self.held)).with("spring", self.springs.data()).data()
    }
}
