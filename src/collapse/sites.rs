//! The sections at which a field is at yield, where alone its mechanism can have hinges.

use std::collections::HashSet;

use super::Loaded;
use crate::order::Order;
use crate::statics::{
    Actions, Deformation, Discontinuity, End, Face, Field, Joints, Motion, Release, Station,
};

/// Sections closer than this share of their member's length are the same hinge.
const NEAR: f64 = 2e-3;
/// A peak this close to the end of its piece gains nothing over the end itself.
const AT_END: f64 = 1e-6;

/// One way for a section to yield.
#[derive(Clone, Copy, Debug)]
pub(super) struct YieldMode {
    pub station: Station,
    /// The section's peak, of which this site may be a neighbour.
    pub centre: Station,
    /// Dissipates unit work, or none if it is slack.
    pub normal: Deformation,
    /// How far the field is from yielding so.
    pub margin: f64,
}

impl YieldMode {
    pub fn of(loaded: &Loaded, field: &Field, hinge: &Discontinuity) -> Self {
        let face = loaded.strength.at(hinge.station).support(hinge.amount);
        let margin = face.margin(loaded.actions.forces_at(field, hinge.station)).max(0.0);
        let normal = face.normal;
        Self { station: hinge.station, centre: hinge.station, normal, margin }
    }
}

/// The sites within `margin` of yield, each with its neighbours at the given `spreads`.
///
/// Compatibility may hold a hinge to an exact position or direction that the field only comes
/// close to. A mechanism can then reach it as a mix of neighbours.
pub(super) fn at_yield(
    loaded: &Loaded,
    field: &Field,
    margin: f64,
    spreads: &[f64],
) -> Vec<YieldMode> {
    let mut sites: Vec<YieldMode> = Vec::new();
    for (member, piece) in loaded.actions.all_pieces() {
        let (resistance, forces) =
            (loaded.strength.of(member, piece), loaded.actions.piece(field, member, piece));
        for mut peak in resistance.peaks(&forces, 1.0 - margin) {
            if peak.t.min(1.0 - peak.t) < AT_END {
                peak.t = peak.t.round();
                peak.face = resistance.face_like(peak.face, &forces, peak.t);
            }
            // A bar under a level force yields all along, which is shown at its middle.
            let is_bar =
                resistance.is_uniform() && !resistance.first().interacts() && !forces.is_point();
            if is_bar && peak.face.is_axial() && forces.n.is_level() {
                peak.t = 0.5;
            }
            let centre = Station { member, piece, t: peak.t };
            let site = |(t, face): (f64, Face)| YieldMode {
                station: Station { t, ..centre },
                centre,
                normal: face.normal,
                margin: face.margin(forces.at(t)).max(0.0),
            };
            let neighbours =
                spreads.iter().flat_map(|&spread| resistance.neighbours(&forces, peak, spread));
            for site in [(peak.t, peak.face)].into_iter().chain(neighbours).map(site) {
                let mut recent = sites.iter().rev().take_while(|other| {
                    (other.station.member, other.station.piece) == (member, piece)
                });
                if !recent.any(|other| other.station == site.station && other.normal == site.normal)
                {
                    sites.push(site);
                }
            }
        }
    }
    sites
}

impl Loaded<'_> {
    /// The release that lets a section deform so, and the amount of it in that deformation.
    pub fn release(&self, station: Station, amount: Deformation) -> (Release, f64) {
        let size = amount.size(self.statics.length);
        let deformation = self.actions.basic(station, amount * (1.0 / size));
        (Release { member: station.member, deformation }, size)
    }
}

/// Joins the hinges that turn the same way within `reach` of each other on a piece. Each sum acts
/// at its centre of rotation, which keeps the mechanism compatible.
pub(crate) fn merge(
    actions: &Actions,
    mut hinges: Vec<Discontinuity>,
    reach: f64,
) -> Vec<Discontinuity> {
    hinges.order_by(|a, b| a.station.order(&b.station));
    let mut merged: Vec<Discontinuity> = Vec::with_capacity(hinges.len());
    for hinge in hinges {
        let Station { member, piece, t } = hinge.station;
        let on_piece = merged
            .iter_mut()
            .rev()
            .take_while(|other| (other.station.member, other.station.piece) == (member, piece));
        let alike = |other: &&mut Discontinuity| {
            t == other.station.t
                || (t - other.station.t <= reach
                    && other.amount.rotation * hinge.amount.rotation > 0.0)
        };
        match on_piece.into_iter().find(alike) {
            Some(other) => {
                let amount = other.amount + hinge.amount;
                let shift = if t == other.station.t {
                    0.0
                } else {
                    (t - other.station.t) * hinge.amount.rotation / amount.rotation
                };
                *other = Discontinuity::new(
                    actions,
                    Station { t: other.station.t + shift, ..other.station },
                    amount,
                );
            }
            None => merged.push(hinge),
        }
    }
    merged
}

/// Tells whether a site is one of a mechanism's hinges under another name: on the other side of a
/// load, across a two-member joint, or elsewhere along a bar.
pub(super) fn belongs<'a>(
    loaded: &'a Loaded,
    motion: &'a Motion,
) -> impl Fn(&YieldMode) -> bool + 'a {
    let (frame, joints) = (loaded.frame(), Joints::new(loaded.statics, &loaded.actions));
    let reach = |member: usize| NEAR * frame.members.get(member).map_or(0.0, |bar| bar.length);
    let corner = move |member: usize, at: f64| {
        let bar = frame.members.get(member)?;
        let end = [0.0, bar.length].iter().position(|end| (at - end).abs() <= reach(member))?;
        Some(joints.twin((member, end))?.min((member, end)))
    };
    let turning = motion.hinges.iter().filter(|hinge| hinge.amount.rotation != 0.0);
    let hinged: HashSet<End> =
        turning.filter_map(|hinge| corner(hinge.station.member, hinge.at)).collect();
    move |site: &YieldMode| {
        let (member, at) = (site.station.member, loaded.actions.position(site.centre));
        let is_same = |hinge: &Discontinuity| {
            let is_near = (hinge.at - at).abs() <= reach(member);
            let stretches = hinge.amount.extension * site.normal.extension > 0.0;
            let turns = hinge.amount.rotation * site.normal.rotation > 0.0;
            (is_near && (turns || stretches)) || (stretches && hinge.amount.rotation == 0.0)
        };
        motion.hinges_in(member).iter().any(is_same)
            || (site.normal.rotation != 0.0
                && corner(member, at).is_some_and(|end| hinged.contains(&end)))
    }
}
