//! The plastic deformation that the frame has gathered.

use std::collections::BTreeMap;

use super::facets::Facet;
use crate::statics::{Actions, Deformation, Discontinuity, Station};

/// Deformation by member, piece, zone and sense of rotation. Within one such lump the rotations
/// have a centroid, so lumping changes no force and no node's displacement.
#[derive(Clone, Default)]
pub(super) struct Plastic(BTreeMap<(usize, usize, Zone, bool), Lump>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Zone {
    Start,
    Inside,
    End,
}

#[derive(Clone)]
struct Lump {
    t: f64,
    amount: Deformation,
}

impl Plastic {
    /// Records plastic work done at a facet.
    pub fn add(&mut self, Facet { station, normal }: Facet, work: f64) {
        let zone = match station.t {
            0.0 => Zone::Start,
            1.0 => Zone::End,
            _ => Zone::Inside,
        };
        let key = (station.member, station.piece, zone, normal.rotation > 0.0);
        let lump = self.0.entry(key).or_insert(Lump { t: station.t, amount: Deformation::NONE });
        lump.amount += normal * work;
        if lump.amount.rotation != 0.0 {
            lump.t += (station.t - lump.t) * work * normal.rotation / lump.amount.rotation;
        }
    }

    /// In order of member and position.
    pub fn kinks(&self, actions: &Actions) -> Vec<Discontinuity> {
        let lumps = self.0.iter();
        let mut kinks: Vec<Discontinuity> = lumps
            .map(|(&(member, piece, ..), lump)| {
                Discontinuity::new(actions, Station { member, piece, t: lump.t }, lump.amount)
            })
            .collect();
        kinks.sort_by(|a, b| a.station.order(&b.station));
        kinks
    }
}
