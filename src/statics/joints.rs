//! Which member ends turn together at each node.

use super::{Actions, Statics};
use crate::model::Restraint;

/// A member, and its start (0) or its end (1).
pub(crate) type End = (usize, usize);

pub(crate) struct Joints {
    rigid: Vec<Vec<End>>,
    /// Whether neither a support nor a couple acts on a node's rotation.
    is_free: Vec<bool>,
}

impl Joints {
    pub fn new(statics: &Statics, actions: &Actions) -> Self {
        let frame = statics.frame;
        let mut rigid = vec![Vec::new(); frame.nodes.len()];
        for (index, member) in frame.members.iter().enumerate() {
            for end in (0..2).filter(|&end| !statics.pinned[index][end]) {
                rigid[member.nodes[end]].push((index, end));
            }
        }
        let is_free = |node: usize| {
            frame.nodes[node].restraints()[2] == Restraint::Free
                && actions.loading.iter().all(|loading| loading.nodal[node][2] == 0.0)
        };
        Self { rigid, is_free: (0..frame.nodes.len()).map(is_free).collect() }
    }

    /// The ends that carry moment into a node.
    pub fn rigid(&self, node: usize) -> &[End] {
        &self.rigid[node]
    }

    /// Whether the moments of those ends add up to nothing.
    pub fn is_free(&self, node: usize) -> bool {
        self.is_free[node]
    }

    /// The two ends at a node that always carry one moment, so that a hinge there is one hinge.
    pub fn pair(&self, node: usize) -> Option<[End; 2]> {
        self.rigid[node][..].try_into().ok().filter(|_| self.is_free[node])
    }
}
