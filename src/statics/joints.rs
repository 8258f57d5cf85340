//! Which member ends turn together at each node.

use super::{Actions, Statics};
use crate::model::{Restraint, Vector};

/// Members at an angle of less than this are in line.
const IN_LINE: f64 = 1e-9;

/// A member, and its start (0) or its end (1).
pub(crate) type End = (usize, usize);

pub(crate) struct Joints {
    rigid: Vec<Vec<End>>,
    /// Whether neither a support nor a couple acts on a node's rotation.
    is_free: Vec<bool>,
    /// For each member's ends, the other end that always carries the same moment.
    twins: Vec<[Option<End>; 2]>,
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
            (0..3).filter(|&k| frame.kind.turns(k)).all(|k| {
                frame.nodes[node].restraints()[k] == Restraint::Free
                    && actions.loading.iter().all(|loading| loading.nodal[node][k] == 0.0)
            })
        };
        let mut is_free: Vec<bool> = (0..frame.nodes.len()).map(is_free).collect();
        if frame.is_grillage() {
            exclude_torques(statics, &rigid, &mut is_free);
        }
        let mut twins = vec![[None; 2]; frame.members.len()];
        for (ends, _) in rigid.iter().zip(&is_free).filter(|(_, is_free)| **is_free) {
            let sets = if frame.is_grillage() { beams(statics, ends) } else { vec![ends.clone()] };
            for set in sets {
                if let [first, second] = set[..] {
                    twins[first.0][first.1] = Some(second);
                    twins[second.0][second.1] = Some(first);
                }
            }
        }
        Self { rigid, is_free, twins }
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
        self.rigid[node][..].try_into().ok().filter(|&[end, _]: &[End; 2]| self.twin(end).is_some())
    }

    /// The same for one end, which in a grillage may be among others that cross it.
    pub fn twin(&self, (member, end): End) -> Option<End> {
        self.twins[member][end]
    }
}

pub(crate) fn is_in_line(one: Vector, other: Vector) -> bool {
    one.cross(other).abs() <= IN_LINE
}

/// A member's torque bends the members that meet it at an angle, as a couple would.
fn exclude_torques(statics: &Statics, rigid: &[Vec<End>], is_free: &mut [bool]) {
    let members = &statics.frame.members;
    for (_, bar) in members.iter().enumerate().filter(|(index, _)| statics.carried(*index)[0]) {
        for node in bar.nodes {
            is_free[node] &=
                rigid[node].iter().all(|end| is_in_line(members[end.0].axis, bar.axis));
        }
    }
}

/// The ends at a node of a grillage, line by line. Its two equations of moment settle each of two
/// lines apart, but not three.
fn beams(statics: &Statics, ends: &[End]) -> Vec<Vec<End>> {
    let axis = |end: &End| statics.frame.members[end.0].axis;
    let mut lines: Vec<Vec<End>> = Vec::new();
    for end in ends {
        match lines.iter_mut().find(|line| is_in_line(axis(&line[0]), axis(end))) {
            Some(line) => line.push(*end),
            None => lines.push(vec![*end]),
        }
        if lines.len() > 2 {
            return Vec::new();
        }
    }
    lines
}
