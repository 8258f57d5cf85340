//! The critical sections: every place where yield can begin.

use super::layout::{End, Layout};
use super::{Cause, Setting, Site, peaks};
use crate::collapse::Solution;
use crate::statics::Station;

/// A share of a force that is only the rounding of resolving it along a sloping member.
const TRACE: f64 = 1e-12;

/// The sites in order of member and position. `limit` places those under line loads.
pub(crate) fn sites(setting: &Setting, limit: Option<&Solution>, midspan: bool) -> Vec<Site> {
    let frame = setting.frame();
    let layout = Layout::new(frame);
    let mut sites: Vec<Site> = (0..frame.nodes.len())
        .flat_map(|node| at_node(setting, &layout.ends[node], node))
        .collect();
    for (member, capacity) in setting.capacities.iter().enumerate() {
        if capacity.mp.is_finite() && setting.actions.bends(member) {
            let loaded = at_loads(setting, member);
            sites.extend(peaks::sites(setting, &layout, member, &loaded, limit, midspan));
            sites.extend(loaded);
        }
        if capacity.np.is_finite() {
            sites.extend(axial(setting, member, limit));
        }
    }
    sites.sort_by(|a, b| a.station.order(&b.station));
    sites
}

fn at_node(setting: &Setting, ends: &[End], node: usize) -> Vec<Site> {
    let frame = setting.frame();
    let mp = |end: &End| setting.capacities[end.0].mp;
    let mut rigid: Vec<End> = ends
        .iter()
        .copied()
        .filter(|&(member, end)| !setting.statics.pinned[member][end])
        .collect();
    let cause = setting.end_cause(node);
    if cause == Cause::Joint {
        match rigid[..] {
            [_] => rigid.clear(),
            // Both ends carry one moment, so the weaker yields.
            [first, second] => rigid = vec![if mp(&second) < mp(&first) { second } else { first }],
            _ => {}
        }
    }
    rigid.retain(|end| mp(end).is_finite());
    let site = |&(member, end): &End| {
        let mut name = frame.nodes[node].name.clone();
        if rigid.len() > 1 {
            name += &format!("({})", frame.members[member].name);
        }
        Site { name, ..setting.site(setting.actions.end(member, end), cause) }
    };
    rigid.iter().map(site).collect()
}

/// One site under each point load, and one on either side of each couple.
fn at_loads(setting: &Setting, member: usize) -> Vec<Site> {
    let mut sites = Vec::new();
    for piece in 0..setting.actions.piece_count(member) {
        for t in [0.0, 1.0] {
            let station = Station { member, piece, t };
            let at = setting.actions.position(station);
            let bends = |[along, across, _]: [f64; 3]| across.abs() > TRACE * along.abs();
            if setting.has_couple(member, at) {
                sites.push(setting.site(station, Cause::Couple));
            } else if t == 1.0 && setting.loads_at(member, at).any(bends) {
                sites.push(setting.site(station, Cause::Load));
            }
        }
    }
    sites
}

/// One site, or where the axial force varies, one for the most tension and one for the most
/// compression.
fn axial(setting: &Setting, member: usize, limit: Option<&Solution>) -> Vec<Site> {
    let factor = limit.map_or(1.0, |limit| limit.field.factors[1]);
    let [(pushed, least), (pulled, most)] = axial_extremes(setting, member, factor);
    if most - least <= TRACE * setting.capacities[member].np {
        let middle = setting.station(member, setting.frame().members[member].length / 2.0);
        return vec![setting.site(middle, Cause::Axial)];
    }
    let site = |(station, sense): (Station, &str)| {
        let site = setting.site(station, Cause::Axial);
        Site { name: site.name + sense, ..site }
    };
    [(pushed, "-"), (pulled, "+")].map(site).into()
}

/// Where a member's own loads make its axial force least and greatest, and those forces.
pub(crate) fn axial_extremes(setting: &Setting, member: usize, factor: f64) -> [(Station, f64); 2] {
    let mut candidates = Vec::new();
    for piece in 0..setting.actions.piece_count(member) {
        let [constant, growing] = setting.actions.free_piece(member, piece);
        let n = constant.mix(growing, [1.0, factor]).n;
        candidates.extend(n.extremes().map(|t| (Station { member, piece, t }, n.at(t))));
    }
    candidates.sort_by(|a, b| a.1.total_cmp(&b.1));
    [candidates[0], candidates[candidates.len() - 1]]
}
