//! The one name of each section, which every report prints and `bounds` reads.
//!
//! It is the shortest that is not ambiguous: `B` at a node, `B(AB)` if the node has several, and
//! `AB@4` along a member.

use std::collections::HashMap;

use itertools::Itertools;

use super::Loaded;
use crate::results::Hinge;
use crate::statics::{Discontinuity, End, Joints, Station};
use crate::words;

/// The word that stands for a distance when a member yields along its axis.
pub(crate) const AXIAL: &str = "axial";
/// Tells a connection from the section beside it.
pub(crate) const CONNECTION: &str = " joint";

/// Names the hinges of many mechanisms, which have most of them in common.
pub(crate) struct Names<'a> {
    loaded: &'a Loaded<'a>,
    pub joints: Joints,
    /// For each element, by station and by whether it is axial.
    known: Vec<Vec<(Station, bool, String)>>,
}

impl<'a> Names<'a> {
    pub fn new(loaded: &'a Loaded<'a>) -> Self {
        let known = vec![Vec::new(); loaded.frame().element_count()];
        Self { loaded, joints: Joints::new(loaded.statics, &loaded.actions), known }
    }

    pub fn of(&mut self, hinge: &Discontinuity) -> String {
        let (station, is_axial) = (hinge.station, hinge.amount.rotation == 0.0);
        let known = &mut self.known[station.member];
        if let Some((.., name)) = known.iter().find(|own| (own.0, own.1) == (station, is_axial)) {
            return name.clone();
        }
        let name = self.loaded.name(&self.joints, station, is_axial);
        known.push((station, is_axial, name.clone()));
        name
    }
}

impl Loaded<'_> {
    pub fn name(&self, joints: &Joints, station: Station, is_axial: bool) -> String {
        let frame = self.frame();
        if let Some(bearing) = frame.bearing(station.member) {
            return format!("{}@{}", frame.nodes[bearing.node].name, bearing.movement());
        }
        if let Some((whole, _)) = frame.masonry_of(station.member) {
            let at = whole.edge(station.member - whole.members.start);
            return format!("{}@{}", whole.name, words::number(at));
        }
        let (member, at) = (&frame.members[station.member].name, self.actions.position(station));
        match self.end_of(station) {
            _ if is_axial && frame.is_grillage() => format!("{member}@twist"),
            _ if is_axial => format!("{member}@{AXIAL}"),
            Some(end) => self.end_name(joints, (station.member, end), station),
            None if !self.has_couple(station.member, at) => {
                format!("{member}@{}", words::number(at))
            }
            None => format!(
                "{member}@{}{}",
                words::number(at),
                if station.t == 1.0 { '-' } else { '+' }
            ),
        }
    }

    pub fn name_of(&self, joints: &Joints, hinge: &Discontinuity) -> String {
        self.name(joints, hinge.station, hinge.amount.rotation == 0.0)
    }

    /// Names hinges that are known only as they are reported: by member and distance.
    pub fn name_hinges<'h>(&self, hinges: impl Iterator<Item = &'h mut Hinge>) {
        let (frame, joints) = (self.frame(), Joints::new(self.statics, &self.actions));
        let members: HashMap<&str, usize> =
            frame.members.iter().map(|member| member.name.as_str()).zip(0..).collect();
        let name = |hinge: &mut Hinge| {
            let member = members[hinge.member.as_str()];
            let (bar, actions) = (&frame.members[member], &self.actions);
            let connection =
                actions.connection(member, usize::from(hinge.at > 0.0)).filter(|_| hinge.joint);
            let station = connection.unwrap_or_else(|| actions.station(member, hinge.at));
            // Either side of a couple is at one distance, and only the sign of the jump tells them apart.
            let jump: f64 = self.loads_at(member, hinge.at).map(|load| -load[2]).sum();
            let is_after = jump * hinge.moment > 0.0 && self.end_of(station).is_none();
            let station = if is_after {
                Station { piece: station.piece + 1, t: 0.0, ..station }
            } else {
                station
            };
            let is_axial = hinge.rotation == 0.0
                && (hinge.extension != 0.0 || (bar.pinned == [true; 2] && !actions.bends(member)));
            hinge.name = Some(match hinge.support.as_ref().zip(hinge.movement) {
                Some((node, movement)) => format!("{node}@{movement}"),
                None => self.name(&joints, station, is_axial),
            });
        };
        hinges.for_each(name);
    }

    fn end_name(&self, joints: &Joints, end: End, station: Station) -> String {
        let member = &self.frame().members[end.0];
        let (node, kept) = (member.nodes[end.1], self.critical_ends(joints, member.nodes[end.1]));
        // The other side of a corner is the same hinge if it has the same strength and signs.
        let is_same = |&(other, rival): &(End, Station)| {
            rival == station
                || (other.1 != end.1 && self.is_as_weak(joints, (end, station), (other, rival)))
        };
        let is_only = match &kept[..] {
            [] => joints.rigid(node).iter().all(|&other| other == end),
            [only] => is_same(only),
            _ => false,
        };
        let node = &self.frame().nodes[node].name;
        let has_twin = self.actions.is_point(station)
            && kept.iter().filter(|other| other.0 == end).count() > 1;
        match is_only {
            true => node.clone(),
            false => format!("{node}({}{})", member.name, if has_twin { CONNECTION } else { "" }),
        }
    }

    /// The places at a node that may be the first to yield.
    pub fn critical_ends(&self, joints: &Joints, node: usize) -> Vec<(End, Station)> {
        if joints.is_free(node) && joints.rigid(node).len() == 1 {
            return Vec::new();
        }
        let each = |&end: &End| self.yielding_at(end.0, end.1).map(move |station| (end, station));
        let all = joints.rigid(node).iter().flat_map(each).collect_vec();
        let is_as_weak = |j: usize, k: usize| self.is_as_weak(joints, all[j], all[k]);
        let is_spared = |k: usize| {
            (0..all.len()).any(|j| j != k && is_as_weak(j, k) && (j < k || !is_as_weak(k, j)))
        };
        (0..all.len()).filter(|&k| !is_spared(k)).map(|k| all[k]).collect()
    }

    /// Whether two places carry one moment, and the first is the weaker or the same whatever its
    /// sign and whatever the plastic moments that are still unknown.
    fn is_as_weak(
        &self,
        joints: &Joints,
        (end, station): (End, Station),
        (other, rival): (End, Station),
    ) -> bool {
        if end != other && joints.twin(end) != Some(other) {
            return false;
        }
        let frame = self.frame();
        let (mp, theirs) = (self.strength.at(station).mp, self.strength.at(rival).mp);
        let sense =
            if end != other && end.1 == other.1 && !frame.is_grillage() { -1.0 } else { 1.0 };
        let unknown = |(member, end): End, station: Station| {
            frame
                .unknown_of(frame.members[member].sections()[end])
                .filter(|_| !self.actions.is_point(station))
                .map(|tie| tie.section)
        };
        unknown(end, station) == unknown(other, rival)
            && [1.0, -1.0].iter().all(|&sign| mp.of(sign) <= theirs.of(sense * sign))
    }

    /// The connection and the section at a member's end, as far as each can yield in bending.
    pub fn yielding_at(&self, member: usize, end: usize) -> impl Iterator<Item = Station> + '_ {
        let both =
            self.actions.connection(member, end).into_iter().chain([self.actions.end(member, end)]);
        both.filter(|&station| self.strength.at(station).bends())
    }

    /// Which end of its member a section is, if either.
    pub fn end_of(&self, station: Station) -> Option<usize> {
        let (member, actions) = (station.member, &self.actions);
        let is_here = |&end: &usize| {
            actions.end(member, end) == station || actions.connection(member, end) == Some(station)
        };
        (0..2).find(is_here).filter(|_| self.frame().bearing(member).is_none())
    }

    /// The `[along, across, mz]` of each load at one point of a member.
    pub fn loads_at(&self, member: usize, at: f64) -> impl Iterator<Item = [f64; 3]> + '_ {
        let points = self.actions.loading.iter().flat_map(move |part| &part.members[member].points);
        points.filter(move |point| point.0 == at).map(|point| point.1)
    }

    pub fn has_couple(&self, member: usize, at: f64) -> bool {
        self.loads_at(member, at).any(|load| load[2] != 0.0)
    }
}
