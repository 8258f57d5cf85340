//! The lower bound from moments of the user's choosing.

use itertools::Itertools;

use super::position::{self, FixedMoment};
use super::safest::safest;
use super::{Attempt, Bound};
use crate::error::{Error, Result};
use crate::mechanisms::{AGREEMENT, Cause, Setting, Site};
use crate::results::{self, MemberForces};
use crate::statics::poly::Cubic;
use crate::statics::{Field, Parts, Station};
use crate::words;

/// A section this near its capacity is at yield.
pub(super) const AT_YIELD: f64 = 1e-5;

pub(super) fn bound(setting: &Setting, moments: &[FixedMoment]) -> Result<Attempt> {
    let sites = position::sites(setting, moments.iter().map(|moment| &moment.position))?;
    let mut fixed = Vec::new();
    for (moment, site) in moments.iter().zip(&sites) {
        let value = moment.value(setting, site)?;
        let capacity = site.strength.of(value);
        if let Some(why) = position::why_momentless(setting, site).filter(|_| value != 0.0) {
            return Err(Error::input(format!(
                "{} is {why}, so its moment can only be zero",
                site.name
            )));
        }
        if value.abs() > capacity {
            return Err(Error::input(format!(
                "{moment} is past yield, so it is safe at no load: the section's capacity is {}",
                words::figures(capacity, 7)
            )));
        }
        fixed.push((site, Parts { constant: value, growing: 0.0 }));
    }
    let name = &setting.actions.name;
    let Some(limit) = setting.limit()? else {
        return Ok(Err(Error::no_answer(format!(
            "combination `{name}` cannot collapse the frame, so it has no factor to bound"
        ))));
    };
    let Some(field) = safest(setting, setting.options.solver, &fixed)? else {
        let refusal = format!(
            "no diagram with these moments is both in equilibrium with combination `{name}` and within yield"
        );
        return Ok(Err(Error::no_answer(refusal).hint(
            "fix fewer moments, or check their signs: a moment is positive where it stretches the member's local −y face",
        )));
    };
    Ok(Ok(Bound {
        exact: field.factors.growing >= limit.lower_bound * (1.0 - AGREEMENT),
        fixed: fixed.iter().map(|(site, value)| (site.name.clone(), value.constant)).collect(),
        ..safe(setting, &field)
    }))
}

/// The lower bound that a proved field gives.
pub(super) fn safe(setting: &Setting, field: &Field) -> Bound {
    let (frame, actions) = (setting.frame(), &setting.actions);
    Bound {
        lower_bound: Some(field.factors.growing),
        members: MemberForces::all(frame, actions, field),
        reactions: results::reactions(setting.statics, actions, field),
        yielding: peaks(setting, field, 1.0 - AT_YIELD)
            .into_iter()
            .map(|(site, _)| site.name)
            .collect(),
        has_constant_loads: actions.has_constant(),
        ..Bound::default()
    }
}

/// The sites at which a field's utilisation peaks above `least`, in order, with that utilisation.
pub(super) fn peaks(setting: &Setting, field: &Field, least: f64) -> Vec<(Site, f64)> {
    let mut found: Vec<(Site, f64)> = Vec::new();
    for member in 0..setting.frame().element_count() {
        let [mut axial, mut bending] = [Vec::new(), Vec::new()];
        for (piece, resistance) in setting.strength.pieces(member).iter().enumerate() {
            let forces = setting.actions.piece(field, member, piece);
            let share =
                |t: f64| (Station { member, piece, t }, resistance.at(t).relative(forces.at(t)));
            let varying =
                if resistance.is_uniform() { Vec::new() } else { resistance.peaks(&forces, 0.0) };
            let places = |force: Cubic| {
                force
                    .extremes()
                    .chain(varying.iter().map(|peak| peak.t))
                    .sorted_by(f64::total_cmp)
                    .dedup()
            };
            axial.extend(places(forces.n).map(share).map(|(station, share)| (station, share.n)));
            bending.extend(places(forces.m).map(share).map(|(station, share)| (station, share.m)));
        }
        let at = |station| setting.actions.position(station);
        bending.dedup_by(|next, kept| {
            let is_one = at(next.0) == at(kept.0)
                && (setting.actions.is_point(kept.0) || !setting.has_couple(member, at(kept.0)));
            if is_one && next.1.abs() > kept.1.abs() * (1.0 + AT_YIELD) {
                *kept = *next;
            }
            is_one
        });
        for (k, &(station, share)) in bending.iter().enumerate() {
            let beside = &bending[k.saturating_sub(1)..bending.len().min(k + 2)];
            if share.abs() > least
                && beside
                    .iter()
                    .all(|other| other.1 * share <= share * share * (1.0 + f64::EPSILON))
            {
                found.push((setting.site(station, Cause::Peak), share.abs()));
            }
        }
        let worst = axial
            .into_iter()
            .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
            .filter(|peak| peak.1.abs() > least);
        found.extend(
            worst.map(|(station, share)| (setting.site(station, Cause::Axial), share.abs())),
        );
    }
    found.into_iter().unique_by(|(site, _)| site.name.clone()).collect()
}
