//! A frame as Rotula understood it, for programs to read.
//!
//! Numbers are in the frame's [`units`](Frame::units), whatever they were typed in, and parts refer
//! to each other by name. Each view is a copy, and serialises. To change a frame, change
//! [its text](Frame::to_toml).
//!
//! ```
//! let beam: rotula::Frame = r#"
//!     nodes = { A = [0, 0], B = ["6000 mm", 0] }
//!     supports = { A = "fixed" }
//!     sections.beam = { mp = 100 }
//!     members.AB = { from = "A", to = "B", section = "beam" }
//! "#
//! .parse()?;
//! for (name, member) in &beam.members() {
//!     assert_eq!((name, member.to.as_str(), member.length), ("AB", "B", 6.0));
//! }
//! # Ok::<(), rotula::Error>(())
//! ```

mod loads;
mod members;
mod supports;

use serde::Serialize;

pub use loads::{Action, Axle, Case, Combination, Limit, Load};
pub use members::{Haunch, Joint, Masonry, Member, MemberEnd, Restraints, Section};
pub use supports::{Hold, Support};

use crate::model::{self, Divided, Frame};
use crate::named::Named;
use crate::units::Units;

/// Every view of a frame at once.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Model {
    /// The problem's title.
    pub title: Option<String>,
    /// `frame` or `grillage`.
    pub kind: &'static str,
    /// The units of every number.
    pub units: Units,
    /// As [`Frame::nodes`].
    pub nodes: Named<Point>,
    /// As [`Frame::supports`].
    pub supports: Named<Support>,
    /// As [`Frame::sections`].
    pub sections: Named<Section>,
    /// As [`Frame::members`].
    pub members: Named<Member>,
    /// As [`Frame::loads`].
    pub loads: Vec<Load>,
    /// As [`Frame::cases`].
    pub cases: Named<Case>,
    /// As [`Frame::combinations`].
    pub combinations: Named<Combination>,
    /// As [`Frame::limits`].
    pub limits: Vec<Limit>,
}

/// A position in global axes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// To the right.
    pub x: f64,
    /// Upwards or, in a grillage, up the plan.
    pub y: f64,
}

/// A size that may depend on the sign of a force. `None` is unlimited.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BySign {
    /// Under sagging, tension, or a reaction along the support's axis.
    pub positive: Option<f64>,
    /// Under the opposite.
    pub negative: Option<f64>,
}

impl BySign {
    fn of(size: model::BySign) -> Self {
        let limited = |size: f64| size.is_finite().then_some(size);
        Self { positive: limited(size.positive), negative: limited(size.negative) }
    }
}

impl Frame {
    /// Every view at once.
    pub fn model(&self) -> Model {
        Model {
            title: self.title.clone(),
            kind: self.kind.noun(),
            units: self.units,
            nodes: self.nodes(),
            supports: self.supports(),
            sections: self.sections(),
            members: self.members(),
            loads: self.loads(),
            cases: self.cases(),
            combinations: self.combinations(),
            limits: self.limits(),
        }
    }

    /// Where each node is, with those between the chords of a steel arc.
    pub fn nodes(&self) -> Named<Point> {
        let is_block = |node: usize| self.masonry().any(|(own, _)| own.inner_nodes.contains(&node));
        let nodes = self.nodes.iter().enumerate().filter(|&(index, _)| !is_block(index));
        nodes.map(|(_, node)| (node.name.clone(), Point { x: node.x, y: node.y })).collect()
    }

    /// The point at a distance from a member's start, along the curve if it is an arc. `None` if there
    /// is no such member or point.
    pub fn position(&self, member: &str, distance: f64) -> Option<Point> {
        let point = match self.divided.iter().find(|whole| whole.name == member) {
            Some(Divided { curve, .. }) => {
                (0.0..=curve.length).contains(&distance).then(|| curve.point(distance))?
            }
            None => self.point(self.locate(member, distance)?, distance),
        };
        Some(Point { x: point.x, y: point.y })
    }
}
