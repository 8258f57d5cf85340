//! The sections at which a field is at yield, where alone its mechanism can have hinges.

use super::Loaded;
use crate::model::Restraint;
use crate::statics::{Actions, Discontinuity, Field, Release, Station, dot};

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
    /// Dissipates unit work.
    pub normal: [f64; 2],
    /// How far the field is from yielding so.
    pub margin: f64,
}

impl YieldMode {
    pub fn of(loaded: &Loaded, field: &Field, hinge: &Discontinuity) -> Self {
        let work = loaded.capacities[hinge.station.member].dissipation(hinge.amount);
        let normal = hinge.amount.map(|part| part / work);
        let margin = (1.0 - dot(normal, loaded.actions.forces_at(field, hinge.station))).max(0.0);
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
        let (capacity, forces) =
            (&loaded.capacities[member], loaded.actions.piece(field, member, piece));
        for mut peak in
            capacity.peaks(&forces).into_iter().filter(|peak| peak.utilisation >= 1.0 - margin)
        {
            if peak.t.min(1.0 - peak.t) < AT_END {
                peak.t = peak.t.round();
            }
            // A bar under a level force yields all along, which is shown at its middle.
            if peak.normal[1] == 0.0 && forces.n.is_level() && !capacity.interacts() {
                peak.t = 0.5;
            }
            let centre = Station { member, piece, t: peak.t };
            let site = |(t, normal): (f64, [f64; 2])| YieldMode {
                station: Station { t, ..centre },
                centre,
                normal,
                margin: (1.0 - dot(normal, forces.at(t))).max(0.0),
            };
            let neighbours =
                spreads.iter().flat_map(|&spread| capacity.neighbours(&forces, peak, spread));
            for site in [(peak.t, peak.normal)].into_iter().chain(neighbours).map(site) {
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
    pub fn release(&self, station: Station, hinge: [f64; 2]) -> (Release, f64) {
        let size = (hinge[0] / self.statics.length).abs().max(hinge[1].abs());
        (
            Release {
                member: station.member,
                deformation: self.actions.basic(station, hinge.map(|part| part / size)),
            },
            size,
        )
    }
}

/// Joins the hinges that turn the same way within `reach` of each other on a piece. Each sum acts
/// at its centre of rotation, which keeps the mechanism compatible.
pub(crate) fn merge(
    actions: &Actions,
    mut hinges: Vec<Discontinuity>,
    reach: f64,
) -> Vec<Discontinuity> {
    hinges.sort_by(|a, b| a.station.order(&b.station));
    let mut merged: Vec<Discontinuity> = Vec::with_capacity(hinges.len());
    for hinge in hinges {
        let Station { member, piece, t } = hinge.station;
        let on_piece = merged
            .iter_mut()
            .rev()
            .take_while(|other| (other.station.member, other.station.piece) == (member, piece));
        let alike = |other: &&mut Discontinuity| {
            t == other.station.t
                || (t - other.station.t <= reach && other.amount[1] * hinge.amount[1] > 0.0)
        };
        match on_piece.into_iter().find(alike) {
            Some(other) => {
                let amount = [0, 1].map(|k| other.amount[k] + hinge.amount[k]);
                let shift = if t == other.station.t {
                    0.0
                } else {
                    (t - other.station.t) * hinge.amount[1] / amount[1]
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
    hinges: &'a crate::statics::Motion,
) -> impl Fn(&YieldMode) -> bool + 'a {
    let frame = loaded.frame();
    let mut rigid_ends = vec![0; frame.nodes.len()];
    for (member, pinned) in frame.members.iter().zip(&loaded.statics.pinned) {
        (0..2).filter(|&end| !pinned[end]).for_each(|end| rigid_ends[member.nodes[end]] += 1);
    }
    let corner = move |member: usize, at: f64| {
        let bar = &frame.members[member];
        let node = bar.nodes
            [[0.0, bar.length].iter().position(|end| (at - end).abs() <= NEAR * bar.length)?];
        let has_couple = loaded.actions.loading.iter().any(|loading| loading.nodal[node][2] != 0.0);
        (rigid_ends[node] == 2
            && !has_couple
            && frame.nodes[node].restraints()[2] == Restraint::Free)
            .then_some(node)
    };
    let mut hinged = vec![false; frame.nodes.len()];
    let turning = hinges.hinges.iter().filter(|hinge| hinge.amount[1] != 0.0);
    turning
        .filter_map(|hinge| corner(hinge.station.member, hinge.at))
        .for_each(|node| hinged[node] = true);
    move |site: &YieldMode| {
        let (member, at) = (site.station.member, loaded.actions.position(site.centre));
        let is_same = |hinge: &Discontinuity| {
            let is_near = (hinge.at - at).abs() <= NEAR * frame.members[member].length;
            let [stretches, turns] = [0, 1].map(|k| hinge.amount[k] * site.normal[k] > 0.0);
            (is_near && (turns || stretches)) || (stretches && hinge.amount[1] == 0.0)
        };
        hinges.hinges_in(member).iter().any(is_same)
            || (site.normal[1] != 0.0 && corner(member, at).is_some_and(|node| hinged[node]))
    }
}
