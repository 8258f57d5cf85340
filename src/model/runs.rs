//! Members that continue one another, and members that stand out with a free end.

use super::{Frame, Restraint, Vector, to_global};

/// A restraint whose part across a member is less than this runs along it.
const PARALLEL: f64 = 1e-9;

/// One member of a run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub member: usize,
    /// Whether the run passes from the member's end to its start.
    pub is_reversed: bool,
}

/// How the members meet.
pub(crate) struct Topology<'a> {
    frame: &'a Frame,
    /// The member ends at each node.
    arms: Vec<Vec<(usize, usize)>>,
    /// For each member, the end beyond which nothing holds it across its length.
    pub free_ends: Vec<Option<usize>>,
}

impl<'a> Topology<'a> {
    pub fn new(frame: &'a Frame) -> Self {
        let mut arms = vec![Vec::new(); frame.nodes.len()];
        for (member, bar) in frame.members.iter().enumerate() {
            (0..2).for_each(|end| arms[bar.nodes[end]].push((member, end)));
        }
        let mut topology = Self { frame, arms, free_ends: vec![None; frame.members.len()] };
        // Each member that is found to stand out may leave a tip at its root.
        let mut tips: Vec<usize> = (0..frame.nodes.len()).collect();
        while let Some(node) = tips.pop() {
            let attached = |arm: &&(usize, usize)| topology.free_ends[arm.0].is_none();
            let left: Vec<_> = topology.arms[node].iter().filter(attached).copied().collect();
            if let [(member, end)] = left[..]
                && !topology.is_propped(node, member)
                && !topology.holds_beyond(node, member)
            {
                topology.free_ends[member] = Some(end);
                tips.push(frame.members[member].nodes[1 - end]);
            }
        }
        topology
    }

    /// Whether a support at a node resists movement across a member.
    fn is_propped(&self, node: usize, member: usize) -> bool {
        if self.frame.is_grillage() {
            return self.frame.nodes[node].restraints()[self.frame.kind.upward()]
                != Restraint::Free;
        }
        let (node, Vector { x: cos, y: sin }) =
            (&self.frame.nodes[node], self.frame.members[member].axis);
        [Vector::X, Vector::Y].into_iter().zip(node.restraints()).any(|(way, restraint)| {
            let Vector { x, y } = to_global(node.axis(), way);
            restraint != Restraint::Free && (cos * y - sin * x).abs() > PARALLEL
        })
    }

    /// Whether a support at the tip of an arm that stands out from a node holds this member, as
    /// the roller under a column holds the beam above it.
    fn holds_beyond(&self, node: usize, member: usize) -> bool {
        let mut beyond = vec![node];
        while let Some(node) = beyond.pop() {
            let outward = |&&(arm, end): &&(usize, usize)| self.free_ends[arm] == Some(1 - end);
            for &(arm, end) in self.arms[node].iter().filter(outward) {
                let tip = self.frame.members[arm].nodes[1 - end];
                if self.is_propped(tip, member) {
                    return true;
                }
                beyond.push(tip);
            }
        }
        false
    }

    /// The end of a member that has no support and meets no other member.
    pub fn tip(&self, member: usize) -> Option<usize> {
        let is_bare =
            |node: usize| self.arms[node].len() == 1 && self.frame.nodes[node].support.is_none();
        self.frame.members[member].nodes.into_iter().position(is_bare)
    }

    /// The members as runs, each rigidly joined, turning by less than `kink` at a node, and with
    /// nothing to hold it between its ends.
    pub fn runs(&self, kink: f64) -> Vec<Vec<Link>> {
        let mut is_taken = vec![false; self.frame.members.len()];
        let mut runs = Vec::new();
        for first in 0..is_taken.len() {
            if std::mem::replace(&mut is_taken[first], true) {
                continue;
            }
            let mut run = vec![Link { member: first, is_reversed: false }];
            for way in 0..2 {
                let mut reached = (first, way);
                while let Some((member, end)) =
                    self.next(reached, kink).filter(|next| !is_taken[next.0])
                {
                    is_taken[member] = true;
                    run.push(Link { member, is_reversed: end == way });
                    reached = (member, 1 - end);
                }
                if way == 0 {
                    run.reverse();
                }
            }
            runs.push(run);
        }
        runs
    }

    /// The member end that carries on from this one.
    fn next(&self, (member, end): (usize, usize), kink: f64) -> Option<(usize, usize)> {
        let members = &self.frame.members;
        let node = members[member].nodes[end];
        let outward = |(member, end): (usize, usize)| {
            members[member].axis.map(|part| if end == 0 { part } else { -part })
        };
        let onward = -outward((member, end));
        let others = || self.arms[node].iter().copied().filter(|arm| arm.0 != member);
        let next = others().find(|&arm| onward.dot(outward(arm)) > kink.cos())?;
        // A bracket holds nothing.
        let is_bracket = |(arm, end): (usize, usize)| self.free_ends[arm] == Some(1 - end);
        let is_held = self.is_propped(node, member)
            || self.holds_beyond(node, member)
            || others().any(|arm| arm != next && !is_bracket(arm));
        (!is_held && !members[member].pinned[end] && !members[next.0].pinned[next.1])
            .then_some(next)
    }
}
