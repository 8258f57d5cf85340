//! How a section is made, which sets its residual stresses and so its buckling curves.

use super::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fabrication {
    Rolled,
    Welded,
    HotFinished,
    ColdFormed,
}

impl Fabrication {
    /// What a shape alone suggests. A hollow one may be made either way, and cold-formed is the
    /// safe side. A haunch counts as the profile that it is cut from.
    pub(super) fn of(shape: &Shape) -> Self {
        match *shape {
            Shape::I(f)
            | Shape::Tee(f)
            | Shape::Channel(f)
            | Shape::Haunched { profile: f, .. } => {
                if f.r > 0.0 {
                    Self::Rolled
                } else {
                    Self::Welded
                }
            }
            Shape::Box { r, .. } if r > 0.0 => Self::ColdFormed,
            Shape::Tube { .. } => Self::ColdFormed,
            Shape::Box { .. } | Shape::Polygon { .. } | Shape::ThinWalled(_) => Self::Welded,
            Shape::Rectangle { .. } | Shape::Circle { .. } | Shape::Angle { .. } => Self::Rolled,
            Shape::Turned(ref upright) => Self::of(upright),
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Rolled => "rolled",
            Self::Welded => "welded",
            Self::HotFinished => "hot-finished",
            Self::ColdFormed => "cold-formed",
        }
    }
}
