//! What holds the nodes.

use super::{BySign, FrameKind, Node, Vector};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Support {
    /// Cosine and sine of the angle from global x to the support's own x.
    pub axis: Vector,
    /// For each of the node's freedoms, in the support's axes.
    pub restraints: [Restraint; 3],
    /// The greatest reaction of each sign that each restraint gives; unlimited where it is free.
    /// Zero on one side lets the node lift off.
    pub capacities: [BySign; 3],
    /// A pin for strength, which has some stiffness in rotation all the same.
    pub nominally_pinned: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Restraint {
    Free,
    Held,
    /// A positive, finite stiffness. Without a capacity, a spring counts as held at collapse.
    Spring(f64),
}

/// One restraint of a support that can yield or lift off. Its reaction is a force like a member's,
/// with a yield set of its own: an axial force, or for a rotation a moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bearing {
    pub node: usize,
    /// An index into the support's restraints.
    pub freedom: usize,
    pub capacity: BySign,
    /// `None` if it is rigid.
    pub stiffness: Option<f64>,
    kind: FrameKind,
}

impl Bearing {
    pub fn all(nodes: &[Node], kind: FrameKind) -> Vec<Self> {
        let supports = nodes.iter().enumerate().filter_map(|(n, node)| Some((n, node.support?)));
        let of_support = |(node, support): (usize, Support)| {
            (0..3).filter(move |&k| support.capacities[k].is_limited()).map(move |freedom| Self {
                node,
                freedom,
                kind,
                capacity: support.capacities[freedom],
                stiffness: match support.restraints[freedom] {
                    Restraint::Spring(stiffness) => Some(stiffness),
                    _ => None,
                },
            })
        };
        supports.flat_map(of_support).collect()
    }

    pub fn turns(&self) -> bool {
        self.kind.turns(self.freedom)
    }

    /// The movement that it restrains, as a file spells it.
    pub fn movement(&self) -> &'static str {
        self.kind.movements()[self.freedom]
    }
}
