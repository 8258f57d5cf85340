//! The critical sections: every place where yield can begin.

use itertools::Itertools;

use super::layout::Layout;
use super::{Cause, Setting, Site, peaks};
use crate::collapse::Solution;
use crate::order::Order;
use crate::statics::{Diagram, End, Station};

/// A share of a force that is only the rounding of resolving it along a sloping member.
const TRACE: f64 = 1e-12;

/// The sites in order of member and position. `limit` places those under line loads.
pub(crate) fn sites(setting: &Setting, limit: Option<&Solution>, midspan: bool) -> Vec<Site> {
    let frame = setting.frame();
    let layout = Layout::new(frame);
    let mut sites: Vec<Site> =
        (0..frame.nodes.len()).flat_map(|node| at_node(setting, node)).collect();
    for (index, member) in frame.members.iter().enumerate() {
        let is_bent =
            setting.actions.bends(index) || !(member.is_plain() || member.pinned == [true; 2]);
        if setting.strength.bends(index) && is_bent {
            let fixed = at_loads_and_changes(setting, index);
            sites.extend(peaks::sites(setting, &layout, index, &fixed, limit, midspan));
            sites.extend(fixed);
        }
        if setting.strength.stretches(index) {
            sites.extend(axial(setting, index, limit));
        }
    }
    let bearings =
        (frame.members.len()..frame.element_count()).map(|member| setting.actions.end(member, 0));
    sites.extend(bearings.map(|station| setting.site(station, Cause::Bearing)));
    sites.order_by(|a, b| a.station.order(&b.station));
    sites
}

fn at_node(setting: &Setting, node: usize) -> Vec<Site> {
    let site = |(_, station): (End, Station)| {
        let is_connection = setting.actions.is_point(station);
        setting
            .site(station, if is_connection { Cause::Connection } else { setting.end_cause(node) })
    };
    setting.critical_ends(&setting.joints, node).into_iter().map(site).collect()
}

/// One site under each point load, one on either side of each couple, and one at the edge of each
/// zone and at the tip of each haunch.
fn at_loads_and_changes(setting: &Setting, member: usize) -> Vec<Site> {
    let (mut sites, pieces) = (Vec::new(), setting.actions.lengths(member).collect_vec());
    for (&piece, t) in pieces.iter().cartesian_product([0.0, 1.0]) {
        let (station, own) = (Station { member, piece, t }, setting.strength.of(member, piece));
        let at = setting.actions.position(station);
        let beside = if t == 0.0 { piece.wrapping_sub(1) } else { piece + 1 };
        let beside = pieces.contains(&beside).then(|| setting.strength.of(member, beside));
        let bends = |[along, across, _]: [f64; 3]| across.abs() > TRACE * along.abs();
        let cause = match beside {
            _ if !own.first().bends() => continue,
            _ if setting.has_couple(member, at) => Cause::Couple,
            Some(beside) if !beside.first().bends() => Cause::Zone,
            _ if setting.loads_at(member, at).any(bends) && t == 1.0 => Cause::Load,
            _ if setting.loads_at(member, at).any(bends) => continue,
            Some(beside) if own.is_uniform() && !beside.is_uniform() => Cause::Haunch,
            _ => continue,
        };
        sites.push(setting.site(station, cause));
    }
    sites
}

/// One site, or where the axial force or the strength varies, one for the most tension and one for
/// the most compression.
fn axial(setting: &Setting, member: usize, limit: Option<&Solution>) -> Vec<Site> {
    let factor = limit.map_or(1.0, |limit| limit.field.factors.growing);
    let Some(mut stations) = weakest_axially(setting, member, factor) else {
        let middle = setting.station(member, setting.frame().members[member].length / 2.0);
        return vec![setting.site(middle, Cause::Axial)];
    };
    let hinges = limit.iter().flat_map(|limit| limit.motion.hinges_in(member));
    for hinge in hinges.filter(|hinge| {
        hinge.amount.extension != 0.0 && !setting.frame().members[member].is_plain()
    }) {
        stations[usize::from(hinge.amount.extension > 0.0)] = hinge.station;
    }
    if stations[0] == stations[1] {
        return vec![setting.site(stations[0], Cause::Axial)];
    }
    let site = |(station, sense): (Station, &str)| {
        let site = setting.site(station, Cause::Axial);
        Site { name: site.name + sense, ..site }
    };
    stations.into_iter().zip(["-", "+"]).map(site).collect()
}

/// Where a member first yields in compression, and where in tension. `None` if it does so all along.
pub(crate) fn weakest_axially(
    setting: &Setting,
    member: usize,
    factor: f64,
) -> Option<[Station; 2]> {
    let free = &setting.actions.free[member];
    let pieces = free.constant.pieces.iter().zip(&free.growing.pieces);
    let diagram = Diagram {
        pieces: pieces.map(|(held, growing)| held.mix(growing, [1.0, factor])).collect(),
    };
    let [least, most] = diagram.axial_range();
    let is_even = setting.actions.lengths(member).all(|piece| {
        let resistance = setting.strength.of(member, piece);
        resistance.is_uniform() && resistance.first().stretches()
    });
    if is_even {
        let varies = most.value - least.value > TRACE * setting.strength.typical(member).n;
        return varies.then(|| {
            [least, most].map(|extreme| Station { member, piece: extreme.piece, t: extreme.t })
        });
    }
    let candidates = setting.actions.lengths(member).flat_map(|piece| {
        diagram.pieces[piece].n.extremes().map(move |t| Station { member, piece, t })
    });
    let candidates =
        candidates.filter(|&station| setting.strength.at(station).stretches()).collect_vec();
    let weakest = |sign: f64| {
        let spare = |station: &&Station| {
            let np = setting.strength.at(**station).np;
            np.of(sign) - sign * diagram.pieces[station.piece].n.at(station.t)
        };
        candidates.iter().min_by(|a, b| spare(a).total_cmp(&spare(b))).copied()
    };
    Some([weakest(-1.0)?, weakest(1.0)?])
}
