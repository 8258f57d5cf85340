//! One way in which one section may yield.

use super::{Cause, CriticalSection, Setting};
use crate::model::Restraint;
use crate::statics::{Field, Station, dot};
use crate::words;

/// The word that stands for a distance when a member yields along its axis.
pub(crate) const AXIAL: &str = "axial";

#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub name: String,
    pub station: Station,
    pub cause: Cause,
    /// `[extension, rotation]` for a unit amount: a radian, or a typical length, so that all
    /// amounts are of one order.
    pub unit: [f64; 2],
    /// The work absorbed by a unit amount.
    pub strength: f64,
}

impl Site {
    /// The rotation or extension for a unit amount.
    pub fn scale(&self) -> f64 {
        self.unit[0] + self.unit[1]
    }

    pub fn is_axial(&self) -> bool {
        self.cause == Cause::Axial
    }
}

impl Setting<'_> {
    /// A site named as it would be typed.
    pub fn site(&self, station: Station, cause: Cause) -> Site {
        let (capacity, length) = (&self.capacities[station.member], self.statics.length);
        let (place, unit, strength) = match cause {
            Cause::Axial => (AXIAL.into(), [length, 0.0], capacity.np * length),
            _ => (self.distance(station), [0.0, 1.0], capacity.mp),
        };
        let name = format!("{}@{place}", self.frame().members[station.member].name);
        Site { name, station, cause, unit, strength }
    }

    fn distance(&self, station: Station) -> String {
        let at = self.actions.position(station);
        match self.end_of(station) {
            Some(end) => ["start", "end"][end].into(),
            None if !self.has_couple(station.member, at) => words::number(at),
            None => words::number(at) + if station.t == 1.0 { "-" } else { "+" },
        }
    }

    /// Which end of its member a section is, if either.
    pub fn end_of(&self, station: Station) -> Option<usize> {
        (0..2).find(|&end| self.actions.end(station.member, end) == station)
    }

    pub fn node_of(&self, site: &Site) -> Option<usize> {
        let end = self.end_of(site.station).filter(|_| !site.is_axial())?;
        Some(self.frame().members[site.station.member].nodes[end])
    }

    /// What gives the member ends at a node their moments.
    pub fn end_cause(&self, node: usize) -> Cause {
        if self.frame().nodes[node].restraints()[2] != Restraint::Free {
            Cause::Support
        } else if self.actions.loading.iter().any(|part| part.nodal[node][2] != 0.0) {
            Cause::Couple
        } else {
            Cause::Joint
        }
    }

    /// The `[along, across, mz]` of each load at one point of a member.
    pub fn loads_at(&self, member: usize, at: f64) -> impl Iterator<Item = [f64; 3]> + '_ {
        let points = self.actions.loading.iter().flat_map(move |part| &part.members[member].points);
        points.filter(move |point| point.0 == at).map(|point| point.1)
    }

    pub fn has_couple(&self, member: usize, at: f64) -> bool {
        self.loads_at(member, at).any(|load| load[2] != 0.0)
    }

    /// The section at a distance along a member; at a load, the one just before it.
    pub fn station(&self, member: usize, at: f64) -> Station {
        let pieces = &self.actions.free[member][0].pieces;
        let piece = pieces.partition_point(|piece| piece.to < at).min(pieces.len() - 1);
        Station { member, piece, t: (at - pieces[piece].from) / pieces[piece].width() }
    }

    /// The moment or axial force that a field has at a site.
    pub fn force(&self, field: &Field, site: &Site) -> f64 {
        dot(site.unit, self.actions.forces_at(field, site.station)) / site.scale()
    }

    pub(super) fn critical_section(&self, site: &Site, force: Option<f64>) -> CriticalSection {
        let at = self.actions.position(site.station);
        let [x, y] = self.frame().point(site.station.member, at);
        let member = self.frame().members[site.station.member].name.clone();
        let capacity = &self.capacities[site.station.member];
        let capacity = if site.is_axial() { capacity.np } else { capacity.mp };
        let Site { name, cause, station, .. } = site.clone();
        CriticalSection { name, member, at, x, y, cause, capacity, force, station }
    }
}
