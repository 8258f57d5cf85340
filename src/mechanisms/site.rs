//! One way in which one section may yield.

use super::{Cause, CriticalSection, Setting};
use crate::model::{BySign, Restraint, Vector};
use crate::statics::{Deformation, Field, Station};

#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub name: String,
    pub station: Station,
    pub cause: Cause,
    /// A unit amount: a radian, or a typical length, so that all amounts are of one order.
    pub unit: Deformation,
    /// The work absorbed by a unit amount of each sign.
    pub strength: BySign,
}

impl Site {
    /// The rotation or extension for a unit amount.
    pub fn scale(&self) -> f64 {
        self.unit.extension + self.unit.rotation
    }

    /// Whether it stretches, as a bar does, or slides, as a bearing may.
    pub fn is_axial(&self) -> bool {
        self.unit.rotation == 0.0
    }

    /// Its plastic moment or axial capacity, by sign.
    pub fn capacity(&self) -> BySign {
        self.strength.map(|strength| strength / self.scale())
    }
}

impl Setting<'_> {
    /// A site named as it would be typed.
    pub fn site(&self, station: Station, cause: Cause) -> Site {
        let (frame, capacity, length) =
            (self.frame(), self.strength.at(station), self.statics.length);
        let bearing = frame.bearing(station.member);
        let (unit, strength) = match bearing.map_or(cause == Cause::Axial, |b| !b.turns()) {
            true => (Deformation::extension(length), capacity.np.map(|np| np * length)),
            false => (Deformation::rotation(1.0), capacity.mp),
        };
        let name = self.name(&self.joints, station, cause == Cause::Axial);
        Site { name, station, cause: bearing.map_or(cause, |_| Cause::Bearing), unit, strength }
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

    /// The section at a distance along a member: at a load the one just before it, and at the edge
    /// of a zone the one that can yield.
    pub fn station(&self, member: usize, at: f64) -> Station {
        let before = self.actions.station(member, at);
        let after = Station { piece: before.piece + 1, t: 0.0, ..before };
        let is_edge =
            before.t == 1.0 && self.end_of(before).is_none() && !self.strength.at(before).bends();
        if is_edge && self.strength.at(after).bends() { after } else { before }
    }

    /// The moment or axial force that a field has at a site.
    pub fn force(&self, field: &Field, site: &Site) -> f64 {
        self.actions.forces_at(field, site.station).work(site.unit) / site.scale()
    }

    pub(super) fn critical_section(&self, site: &Site, force: Option<f64>) -> CriticalSection {
        let at = self.actions.position(site.station);
        let Vector { x, y } = self.frame().point(site.station.member, at);
        let (member, at) = self.frame().on_member(site.station.member, at);
        let (member, sizes) = (self.frame().members[member].name.clone(), site.capacity());
        let is_one_way = sizes.least() == 0.0 || sizes.greatest().is_infinite();
        let capacity = if is_one_way { sizes.typical() } else { sizes.least() };
        let capacities = (!sizes.is_even()).then_some([sizes.negative, sizes.positive]);
        let (Site { name, cause, station, .. }, is_axial) = (site.clone(), site.is_axial());
        CriticalSection {
            name,
            member,
            at,
            x,
            y,
            cause,
            capacity,
            capacities,
            force,
            station,
            is_axial,
        }
    }
}
