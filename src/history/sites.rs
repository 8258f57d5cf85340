//! Which facets are one and the same hinge.

use super::facets::{Facet, Facets};
use crate::model::{Frame, Restraint};
use crate::statics::Actions;

/// A travelling hinge moves one grid spacing at a time, or a little more to pass a piece's end.
const STRIDE: f64 = 2.5;

/// A facet with its place along its member.
#[derive(Clone, Copy, Debug)]
pub(super) struct HingePlace {
    pub facet: Facet,
    at: f64,
    /// How far the hinge can be from here one step later.
    reach: f64,
}

impl HingePlace {
    pub fn new(facets: &Facets, facet: Facet) -> Self {
        Self {
            facet,
            at: facets.actions.position(facet.station),
            reach: STRIDE * facets.spacing(facet.station),
        }
    }
}

pub(super) struct Joints<'a> {
    frame: &'a Frame,
    /// For each member's two ends, the member and end that always carry the same moment.
    partners: Vec<[Option<(usize, usize)>; 2]>,
}

impl<'a> Joints<'a> {
    pub fn new(frame: &'a Frame, actions: &Actions) -> Self {
        let mut rigid_ends = vec![Vec::new(); frame.nodes.len()];
        for (index, member) in frame.members.iter().enumerate() {
            (0..2)
                .filter(|&end| !member.pinned[end])
                .for_each(|end| rigid_ends[member.nodes[end]].push((index, end)));
        }
        let mut partners = vec![[None; 2]; frame.members.len()];
        for (node, ends) in rigid_ends.iter().enumerate() {
            let no_couple = frame.nodes[node].restraints()[2] == Restraint::Free
                && actions.equivalent.iter().all(|loads| loads[node][2] == 0.0);
            if let (true, &[a, b]) = (no_couple, ends.as_slice()) {
                (partners[a.0][a.1], partners[b.0][b.1]) = (Some(b), Some(a));
            }
        }
        Self { frame, partners }
    }

    /// The members in which a hinge of this member can also be.
    pub fn around(&self, member: usize) -> impl Iterator<Item = usize> + use<> {
        [member]
            .into_iter()
            .chain(self.partners[member].into_iter().flatten().map(|(other, _)| other))
    }

    /// If two sites are one hinge, the sign that turns a rotation at one into that at the other.
    pub fn link(&self, a: &HingePlace, b: &HingePlace) -> Option<f64> {
        let (first, second) = (a.facet, b.facet);
        let same_member = first.station.member == second.station.member;
        if first.is_axial() || second.is_axial() {
            return (same_member && first.is_axial() == second.is_axial()).then_some(1.0);
        }
        let (reach, senses) =
            (a.reach.max(b.reach), first.normal.rotation * second.normal.rotation);
        if same_member {
            return (first.station == second.station
                || senses > 0.0 && (a.at - b.at).abs() <= reach)
                .then_some(1.0);
        }
        (0..2).find_map(|end| {
            let (other, other_end) = self.partners[first.station.member][end]?;
            let sign = if end == other_end { -1.0 } else { 1.0 };
            let apart = self.distance(a, end) + self.distance(b, other_end);
            (other == second.station.member
                && apart <= reach
                && (sign * senses > 0.0 || apart == 0.0))
                .then_some(sign)
        })
    }

    fn distance(&self, site: &HingePlace, end: usize) -> f64 {
        if end == 0 {
            site.at
        } else {
            self.frame.members[site.facet.station.member].length - site.at
        }
    }
}
