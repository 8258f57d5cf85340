//! What to try next: when the hinges make no mechanism, too loose a one, or one that is not the lowest.

use itertools::Itertools;

use super::moments::AT_YIELD;
use super::{Misplaced, Move, Position, position};
use crate::collapse::Solution;
use crate::error::{Error, Result};
use crate::mechanisms::{Mechanism, MechanismKind, Setting, Site, Space, lowest, sites};
use crate::order::Ordered;
use crate::statics::{Discontinuity, End, largest};
use crate::words::{self, count};

/// Advice is looked for among at most this many sites, so that it never holds up an answer.
const MOST_SITES: usize = 300;

/// The mechanism with these coefficients and its proved factor, if the growing loads drive it.
pub(super) fn proved(space: &Space, coefficients: &[f64]) -> Result<Option<(Mechanism, f64)>> {
    let mut mode = space.mode(coefficients);
    mode.scale(space.tidy_scale(&mode));
    let mechanism = space.mechanism(&mode, MechanismKind::Combined, "trial".into())?;
    Ok(mechanism.load_factor.map(|factor| (mechanism, factor)))
}

/// The same for a space of one freedom, refusing a mechanism that the frame cannot follow.
pub(super) fn possible(space: &Space) -> Result<Option<(Mechanism, f64)>> {
    let mut mode = space.mode(&[1.0]);
    mode.scale(space.tidy_scale(&mode));
    let blocked = space
        .sites
        .iter()
        .zip(&mode.amounts)
        .filter(|(site, amount)| site.strength.work(**amount).is_infinite());
    let blocked = blocked.map(|(site, _)| &site.name).collect_vec();
    if blocked.is_empty() || !space.is_driven(mode.work, mode.size()) {
        return proved(space, &[1.0]);
    }
    Err(Error::input(format!(
        "the loads drive this mechanism the way in which {} cannot yield",
        words::list(blocked)
    ))
    .hint("a one-way bar or support with no capacity can only go slack or lift off"))
}

pub(super) fn lowest_of(space: &Space) -> Result<Option<(Mechanism, f64)>> {
    Ok(lowest(space)?.map(|best| proved(space, &best)).transpose()?.flatten())
}

/// The hinges and those of `more` that are elsewhere, in order.
fn together(setting: &Setting, hinges: &[Site], more: impl IntoIterator<Item = Site>) -> Vec<Site> {
    let is_new = |site: &Site| hinges.iter().all(|hinge| hinge.name != site.name);
    let more = more.into_iter().map(|site| setting.site(site.station, site.cause)).filter(is_new);
    hinges.iter().cloned().chain(more).ordered_by(|a, b| a.station.order(&b.station)).collect()
}

/// The refusal of hinges that leave the frame rigid.
pub(super) fn rigid(setting: &Setting, hinges: &[Site], limit: Option<&Solution>) -> Result<Error> {
    let refusal = Error::input(format!(
        "with {} the frame is still rigid, so there is no mechanism",
        count(hinges.len(), "hinge")
    ));
    let critical = sites(setting, limit, false);
    if critical.len() > MOST_SITES {
        return Ok(refusal.hint("three hinges in one straight span always make one"));
    }
    let mut completing = Vec::new();
    for site in &critical {
        let tried = together(setting, hinges, [site.clone()]);
        if let Some((mechanism, _)) = lowest_of(&Space::new(setting, &tried))? {
            completing.extend(
                mechanism
                    .labels
                    .into_iter()
                    .filter(|label| hinges.iter().all(|hinge| hinge.name != *label)),
            );
        }
    }
    let enough = critical.len() - setting.linkage(&critical).freedoms() + 1;
    Ok(refusal.hint(match &completing[..] {
        [] => format!("one more is not enough either; any {enough} critical sections hold a mechanism, and `rotula mechanisms` lists them"),
        [only] => format!("one more at {only} would make one"),
        several => format!("one more would make one, at any of {}", words::list(several)),
    }))
}

/// The hinges that are stronger than all the other members at their joint together.
pub(super) fn misplaced(setting: &Setting, mechanism: &Mechanism) -> Vec<Misplaced> {
    let frame = setting.frame();
    let examine = |(hinge, label): (&Discontinuity, &String)| {
        let (member, rotation) = (hinge.station.member, hinge.amount.rotation);
        let end = setting.end_of(hinge.station).filter(|_| rotation != 0.0)?;
        let node =
            Some(frame.members[member].nodes[end]).filter(|&node| setting.joints.is_free(node))?;
        let others = setting.joints.rigid(node).iter().filter(|other| other.0 != member);
        let strength = |&(other, far): &End| {
            let sign = if far == end { -rotation } else { rotation };
            setting
                .yielding_at(other, far)
                .map(|station| setting.strength.at(station).mp.of(sign))
                .fold(f64::INFINITY, f64::min)
        };
        let (mp, weaker_mp) = (
            setting.strength.at(hinge.station).mp.of(rotation),
            others.clone().map(strength).sum::<f64>(),
        );
        (mp > weaker_mp * (1.0 + AT_YIELD)).then(|| Misplaced {
            hinge: label.clone(),
            mp,
            weaker: others.map(|other| frame.members[other.0].name.clone()).collect(),
            weaker_mp,
        })
    };
    mechanism.motion.hinges.iter().zip(&mechanism.labels).filter_map(examine).collect()
}

/// The lowest mechanism among the hinges and the worst of the peaks that are `past` yield. Those
/// peaks are what stops the diagram from being safe, so it should be lower than `upper`. Failing
/// that, the advice is the collapse mechanism.
pub(super) fn next(
    setting: &Setting,
    hinges: &[Site],
    past: &[(Site, f64)],
    upper: f64,
) -> Result<Option<Move>> {
    if past.is_empty() {
        return Ok(None);
    }
    let worst = largest(past.iter().map(|peak| peak.1));
    let peaks = past.iter().filter(|peak| peak.1 > worst * (1.0 - AT_YIELD));
    let lower_among = |sites: Vec<Site>| -> Result<Option<(Mechanism, f64)>> {
        if sites.len() > MOST_SITES {
            return Ok(None);
        }
        let lowest = lowest_of(&Space::new(setting, &sites))?;
        Ok(lowest.filter(|(mechanism, factor)| *factor < upper && can_be_typed(setting, mechanism)))
    };
    let better = match lower_among(together(setting, hinges, peaks.map(|peak| peak.0.clone())))? {
        None => lower_among(together(
            setting,
            hinges,
            sites(setting, setting.limit()?.as_ref(), false),
        ))?,
        better => better,
    };
    Ok(better.map(|(mechanism, upper_bound)| {
        let old = hinges.iter().map(|hinge| hinge.name.clone()).collect_vec();
        let new = mechanism.labels;
        let without = |these: &[String], those: &[String]| {
            these.iter().filter(|name| !those.contains(name)).cloned().collect()
        };
        Move { from: without(&old, &new), to: without(&new, &old), hinges: new, upper_bound }
    }))
}

/// A mechanism that needs its hinges in exact places may lock when those are rounded.
fn can_be_typed(setting: &Setting, mechanism: &Mechanism) -> bool {
    let typed: Option<Vec<Position>> =
        mechanism.labels.iter().map(|name| name.parse().ok()).collect();
    let sites = typed.and_then(|typed| position::sites(setting, &typed).ok());
    sites.is_some_and(|sites| setting.linkage(&sites).freedoms() == 1)
}
