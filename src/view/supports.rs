//! What holds the nodes.

use serde::Serialize;

use super::BySign;
use crate::model::{self, Frame, Restraint};
use crate::named::Named;

/// What holds one node, in axes of its own. A movement that is free is `None`, and so are those
/// of the other kind of structure.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Support {
    /// The degrees by which its axes are turned anticlockwise.
    pub angle: f64,
    /// Along its x.
    pub x: Option<Hold>,
    /// Along its y.
    pub y: Option<Hold>,
    /// In rotation.
    pub rz: Option<Hold>,
    /// In a grillage, along z.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z: Option<Hold>,
    /// In a grillage, about its x.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rx: Option<Hold>,
    /// In a grillage, about its y.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ry: Option<Hold>,
    /// Whether it is a pin for strength that has some stiffness in rotation all the same.
    pub nominally_pinned: bool,
}

/// How one movement is held.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Hold {
    /// Its stiffness; `None` if it is rigid.
    pub spring: Option<f64>,
    /// The greatest reaction of each sign. Zero lets the node lift off.
    pub capacity: BySign,
}

impl Frame {
    /// The supports, by the names of their nodes.
    pub fn supports(&self) -> Named<Support> {
        let of_node =
            |node: &model::Node| Some((node.name.clone(), Support::of(self, node.support?)));
        self.nodes.iter().filter_map(of_node).collect()
    }
}

impl Support {
    fn of(frame: &Frame, support: model::Support) -> Self {
        let holds = [0, 1, 2].map(|freedom| {
            let spring = match support.restraints[freedom] {
                Restraint::Free => return None,
                Restraint::Held => None,
                Restraint::Spring(stiffness) => Some(stiffness),
            };
            Some(Hold { spring, capacity: BySign::of(support.capacities[freedom]) })
        });
        let ([x, y, rz], [rx, ry, z]) =
            if frame.is_grillage() { ([None; 3], holds) } else { (holds, [None; 3]) };
        let angle = support.axis.y.atan2(support.axis.x).to_degrees();
        Self { angle, x, y, rz, z, rx, ry, nominally_pinned: support.nominally_pinned }
    }
}
