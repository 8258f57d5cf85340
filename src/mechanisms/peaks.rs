//! The critical sections under line loads, whose places depend on the answer.

use super::layout::Layout;
use super::{Cause, Setting, Site};
use crate::collapse::Solution;
use crate::statics::Station;

/// Sections closer than this share of their member's length are one.
const SAME: f64 = 1e-8;
/// A peak that does not yield adds nothing to a section within this share of the length.
const CROWDED: f64 = 0.02;

/// The sites that one member needs besides those at its ends and at its `loaded` points.
pub(super) fn sites(
    setting: &Setting,
    layout: &Layout,
    member: usize,
    loaded: &[Site],
    limit: Option<&Solution>,
    midspan: bool,
) -> Vec<Site> {
    let length = setting.frame().members[member].length;
    let place = |site: &Site| setting.actions.position(site.station);
    let is_load = |site: &&Site| matches!(site.cause, Cause::Load | Cause::Couple);
    let loads: Vec<f64> = loaded.iter().filter(is_load).map(place).collect();
    let vacant = || Places {
        setting,
        length,
        taken: loaded.iter().map(place).chain([0.0, length]).collect(),
        stations: Vec::new(),
    };
    let mut peaks = vacant();
    if let Some(limit) = limit {
        let hinges =
            limit.motion.hinges_in(member).iter().filter(|hinge| hinge.amount.rotation != 0.0);
        hinges.for_each(|hinge| peaks.add(hinge.station, SAME));
        for piece in setting.actions.lengths(member) {
            let (forces, resistance) = (
                setting.actions.piece(&limit.field, member, piece),
                setting.strength.of(member, piece),
            );
            let tops: Vec<f64> = match resistance.is_uniform() {
                true => forces.m.turning_points().collect(),
                false => resistance
                    .peaks(&forces, 0.0)
                    .iter()
                    .filter(|peak| !peak.face.is_axial())
                    .map(|peak| peak.t)
                    .collect(),
            };
            tops.into_iter()
                .filter(|&t| t > 0.0 && t < 1.0)
                .for_each(|t| peaks.add(Station { member, piece, t }, CROWDED));
        }
    }
    let mut middles = vacant();
    if peaks.stations.is_empty() {
        // A span with no section within it would lack its beam mechanism.
        let bare = loads.is_empty() && layout.spans[layout.span_of[member]].members.len() == 1;
        if (bare || midspan) && !layout.overhangs[member] {
            middle_of_load(setting, member)
                .into_iter()
                .for_each(|station| middles.add(station, CROWDED));
        }
    } else if midspan {
        peaks.stations.iter().for_each(|&peak| {
            let is_loaded = is_curved(setting, peak);
            middles.add(
                if is_loaded { centred(setting, peak, &peaks.stations, &loads) } else { peak },
                CROWDED,
            )
        });
    } else {
        return peaks.into_sites(Cause::Peak);
    }
    middles.into_sites(Cause::Midspan)
}

/// New sections along one member, kept apart from each other and from those it has.
struct Places<'s> {
    setting: &'s Setting<'s>,
    length: f64,
    taken: Vec<f64>,
    stations: Vec<Station>,
}

impl Places<'_> {
    fn add(&mut self, station: Station, apart: f64) {
        let at = self.setting.actions.position(station);
        let is_vacant = self.taken.iter().all(|taken| (taken - at).abs() > apart * self.length);
        if is_vacant && self.setting.strength.at(station).bends() {
            self.taken.push(at);
            self.stations.push(station);
        }
    }

    fn into_sites(self, cause: Cause) -> Vec<Site> {
        self.stations.iter().map(|&station| self.setting.site(station, cause)).collect()
    }
}

fn is_curved(setting: &Setting, station: Station) -> bool {
    setting
        .actions
        .free_piece(station.member, station.piece)
        .iter()
        .any(|part| !part.m.is_straight())
}

fn loaded_middle(setting: &Setting, member: usize) -> Option<Station> {
    let middle = setting.station(member, setting.frame().members[member].length / 2.0);
    is_curved(setting, middle).then_some(middle)
}

/// Mid-span, or if no line load acts there, the middle of the longest stretch that has one.
fn middle_of_load(setting: &Setting, member: usize) -> Option<Station> {
    let width =
        |station: &Station| setting.actions.free_piece(member, station.piece).growing.width();
    let middles =
        (0..setting.actions.piece_count(member)).map(|piece| Station { member, piece, t: 0.5 });
    let curved = middles.filter(|&station| is_curved(setting, station));
    loaded_middle(setting, member).or_else(|| curved.max_by(|a, b| width(a).total_cmp(&width(b))))
}

/// Where the hand method puts a peak: at mid-span, unless that is unloaded, beyond a point load or
/// wanted by another peak. Then the peaks share their own stretch evenly.
fn centred(setting: &Setting, peak: Station, peaks: &[Station], loads: &[f64]) -> Station {
    let at = |station: Station| setting.actions.position(station);
    let is_near =
        |&middle: &Station| loads.iter().all(|x| (x - at(peak)) * (x - at(middle)) >= 0.0);
    let middle = loaded_middle(setting, peak.member).filter(is_near).filter(|_| peaks.len() == 1);
    let sharing = || peaks.iter().filter(|other| other.piece == peak.piece);
    let before = sharing().filter(|other| other.t < peak.t).count();
    middle.unwrap_or(Station { t: (before as f64 + 0.5) / sharing().count() as f64, ..peak })
}
