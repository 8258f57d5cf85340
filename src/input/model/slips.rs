//! Warns of geometry that is valid, but probably not what was meant.

use std::collections::HashMap;

use super::plan::Plan;
use crate::input::text::context::MOST_WARNINGS;
use crate::input::values::names::Names;
use crate::model::{Frame, Load, Member, Node, Vector};

/// Points nearer than this share of a typical member look like one on a drawing, and coordinates
/// rounded to a centimetre miss by about as much.
const NEAR: f64 = 1e-3;

/// The first member between each pair of nodes, the lower index first.
type Links = HashMap<[usize; 2], usize>;

struct Layout<'a> {
    frame: &'a Frame,
    nodes: &'a Names<'a>,
    members: &'a Names<'a>,
    plan: Plan,
    reach: f64,
}

pub(super) fn check<'a>(frame: &'a Frame, nodes: &'a Names<'a>, members: &'a Names<'a>) {
    let mut lengths: Vec<_> = frame.members.iter().map(|member| member.length).collect();
    let typical = *lengths.select_nth_unstable_by(frame.members.len() / 2, f64::total_cmp).1;
    let plan = Plan::new(frame.nodes.iter().map(Node::point));
    let layout = Layout { frame, nodes, members, plan, reach: NEAR * typical };
    let links = layout.duplicate_members();
    // A search from inside a heap of nodes would visit them all.
    if layout.twin_nodes(&links) <= MOST_WARNINGS {
        layout.nodes_on_members();
    }
    layout.unused_nodes();
    let mut loads = frame.cases.iter().flat_map(|case| &case.loads);
    if let Some(member) =
        (0..frame.members.len()).find(|&member| frame.masonry_of(member).is_some())
        && !loads.any(|load| matches!(load, Load::SelfWeight))
    {
        let slip = "is of masonry, and has no weight until a load has `self_weight = true`";
        members.field(member).warn("weightless masonry", slip);
    }
}

fn ordered([one, other]: [usize; 2]) -> [usize; 2] {
    [one.min(other), one.max(other)]
}

impl Layout<'_> {
    fn point(&self, node: usize) -> Vector {
        self.frame.nodes[node].point()
    }

    fn duplicate_members(&self) -> Links {
        let mut links = Links::with_capacity(self.frame.members.len());
        let rise = |member: usize| {
            self.frame
                .whole(member)
                .map_or(0.0, |whole| whole.rise * (whole.nodes[1] as f64 - whole.nodes[0] as f64))
        };
        for (index, member) in self.frame.members.iter().enumerate() {
            let first = *links.entry(ordered(member.nodes)).or_insert(index);
            if first != index && rise(first) == rise(index) {
                let first = self.members.name(first);
                let slip = format!("joins the same nodes as member `{first}`, and both carry load");
                self.members.field(index).warn("duplicate members", slip);
            }
        }
        links
    }

    /// Returns how many it found, and stops once there are too many to list.
    fn twin_nodes(&self, links: &Links) -> usize {
        let twins = (0..self.frame.nodes.len()).filter_map(|node| {
            let is_apart = |other: usize| other < node && !links.contains_key(&[other, node]);
            Some((node, self.plan.find([self.point(node); 2], self.reach, is_apart)?))
        });
        let mut count = 0;
        for (node, twin) in twins.take(MOST_WARNINGS + 1) {
            let twin = self.nodes.name(twin);
            let slip = format!("is at the same point as node `{twin}`, but is not joined to it");
            self.nodes.field(node).warn("nodes at one point", slip);
            count += 1;
        }
        count
    }

    fn nodes_on_members(&self) {
        let is_straight = |member: &&Member| {
            member.part_of.is_none_or(|whole| self.frame.divided[whole].rise == 0.0)
        };
        let passed = self.frame.members.iter().filter(is_straight).filter_map(|member| {
            let ends = member.nodes.map(|node| self.point(node));
            let is_between = |node: usize| {
                ends.iter().all(|&end| (self.point(node) - end).length() > self.reach)
            };
            Some((&member.name, self.plan.find(ends, self.reach, is_between)?))
        });
        for (member, node) in passed.take(MOST_WARNINGS + 1) {
            let slip = format!(
                "lies on member `{member}` without joining it; to join them, split the member there"
            );
            self.nodes.field(node).warn("nodes on members", slip);
        }
    }

    fn unused_nodes(&self) {
        let mut used = vec![false; self.frame.nodes.len()];
        self.frame
            .members
            .iter()
            .flat_map(|member| member.nodes)
            .for_each(|node| used[node] = true);
        for node in (0..used.len()).filter(|&node| !used[node]) {
            self.nodes.field(node).warn("unused nodes", "is not used by any member");
        }
    }
}
