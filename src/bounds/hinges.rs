//! Both bounds from a mechanism of the user's choosing.

use itertools::Itertools;

use super::moments::{peaks, safe};
use super::position::{self, Position};
use super::safest::safest;
use super::{Attempt, Bound, Breach, Trial, advice};
use crate::collapse::{Loaded, Solution};
use crate::error::{Error, Result};
use crate::mechanisms::{AGREEMENT, Cause, Mechanism, Setting, Site, Space, axial_extremes, sites};
use crate::results::MemberForces;
use crate::statics::{Actions, Field, GROWING};
use crate::words;

pub(super) fn bound(
    setting: &Setting,
    positions: &[Position],
    warnings: &mut Vec<String>,
) -> Result<Attempt> {
    let mut hinges = position::sites(setting, positions)?;
    hinges.iter().try_for_each(|site| require_yielding(setting, site))?;
    hinges.sort_by(|a, b| a.station.order(&b.station));
    // A lower bound stands only if the constant loads alone are safe.
    let limit = setting.limit()?;
    let Some((mechanism, upper)) = only_mechanism(setting, &hinges, limit.as_ref())? else {
        let refusal = format!(
            "the growing loads of combination `{}` do no work on this mechanism, so it gives no bound",
            setting.actions.name
        );
        return Ok(Err(Error::no_answer(refusal)
            .hint("choose a mechanism that moves a load in its own direction")));
    };
    let turning = |site: &usize| mechanism.amounts.iter().any(|entry| entry.0 == *site);
    let idle = (0..hinges.len())
        .filter(|site| !turning(site))
        .map(|site| &hinges[site].name)
        .collect_vec();
    if !idle.is_empty() {
        warnings.push(format!(
            "the mechanism does not need {}, which the bounds leave out",
            words::list(idle)
        ));
    }
    let mut hinges = mechanism
        .amounts
        .iter()
        .map(|&(site, amount)| weakest(setting, &hinges[site], amount, upper))
        .collect_vec();
    hinges.sort_by(|a, b| a.station.order(&b.station));
    let (mechanism, upper) =
        only_mechanism(setting, &hinges, limit.as_ref())?.unwrap_or((mechanism, upper));
    bracket(setting, &hinges, mechanism, upper, warnings).map(Ok)
}

fn require_yielding(setting: &Setting, site: &Site) -> Result<()> {
    let (name, member) = (&site.name, &setting.frame().members[site.station.member].name);
    let can_stretch = setting.capacities[site.station.member].np.is_finite();
    let hint = if can_stretch {
        format!("to let the member stretch or shorten, write {member}@axial")
    } else {
        "leave it out".into()
    };
    match position::why_momentless(setting, site) {
        Some(why) => Err(Error::input(format!(
            "{name} is {why}, so it has no moment and needs no plastic hinge"
        ))
        .hint(hint)),
        None if site.strength.is_finite() => Ok(()),
        None if site.is_axial() => {
            Err(Error::input(format!("member {member} has no axial capacity to reach"))
                .hint("give its section `np`, with no `interaction`"))
        }
        None => Err(Error::input(format!(
            "no hinge can form at {name}, since the member's `mp` is infinite"
        ))
        .hint(hint)),
    }
}

/// The mechanism of these hinges with its load factor, unless the growing loads do no work on it.
fn only_mechanism(
    setting: &Setting,
    hinges: &[Site],
    limit: Option<&Solution>,
) -> Result<Option<(Mechanism, f64)>> {
    let space = Space::new(setting, hinges);
    match space.freedoms() {
        0 => Err(advice::rigid(setting, hinges, limit)?),
        1 => advice::proved(&space, &[1.0]),
        _ => Err(advice::loose(&space)?),
    }
}

/// A bar whose axial force varies yields where that force is greatest.
fn weakest(setting: &Setting, site: &Site, amount: f64, factor: f64) -> Site {
    if !site.is_axial() {
        return site.clone();
    }
    let extremes = axial_extremes(setting, site.station.member, factor);
    let station = if extremes[0].1 == extremes[1].1 {
        site.station
    } else {
        extremes[usize::from(amount > 0.0)].0
    };
    setting.site(station, Cause::Axial)
}

fn bracket(
    setting: &Setting,
    hinges: &[Site],
    mechanism: Mechanism,
    upper: f64,
    warnings: &mut Vec<String>,
) -> Result<Bound> {
    // Virtual work settles one hinge from the others, and a row too many would be inconsistent by rounding.
    let work = |&(site, amount): &(usize, f64)| {
        hinges[site].strength * amount.abs() / hinges[site].scale()
    };
    let settled = mechanism.amounts.iter().position_max_by(|a, b| work(a).total_cmp(&work(b)));
    let at_share = |share: [f64; 2]| {
        let rows = mechanism.amounts.iter().enumerate().filter(|(k, _)| Some(*k) != settled);
        let row = |(_, &(site, amount)): (usize, &(usize, f64))| {
            let site = &hinges[site];
            (site, share.map(|part| part * (site.strength / site.scale()).copysign(amount)))
        };
        rows.map(row).collect_vec()
    };
    // The diagram that breaks yield least is the one that can be scaled down least.
    let scaled =
        safest(&all_growing(setting, upper), setting.options.solver, &at_share([0.0, 1.0]))?;
    let scaled = scaled.filter(|field| field.factors[GROWING] > 0.0);
    let scaled = scaled.ok_or_else(|| {
        Error::unproven("no diagram was found in equilibrium with the trial mechanism")
    })?;
    let share = scaled.factors[GROWING];
    let diagram = Field { factors: [1.0, upper], ..scaled.scaled(1.0 / share) };
    let exact = share >= 1.0 - AGREEMENT;
    let field = if setting.actions.has_constant() {
        // The constant loads cannot be scaled, so the hinges' moments alone fall in proportion.
        let works = [mechanism.constant_work, mechanism.external_work];
        safest(
            setting,
            setting.options.solver,
            &at_share(works.map(|work| work / mechanism.internal_work)),
        )?
    } else {
        Some(diagram.scaled(share))
    };
    if field.is_none() {
        warnings.push(format!(
            "the trial mechanism gives no lower bound for combination `{}`: with the constant loads at their full value, its diagram cannot be brought within yield",
            setting.actions.name
        ));
    }
    let past = if exact { Vec::new() } else { peaks(setting, &diagram, 1.0 + AGREEMENT) };
    let trial = Trial {
        redundancy_left: (bending_redundancy(setting) + 1).saturating_sub(mechanism.hinges.len()),
        members: MemberForces::all(setting.frame(), &setting.actions, &diagram),
        utilisation: 1.0 / share,
        next: advice::next(setting, hinges, &past, upper)?,
        breaches: past
            .iter()
            .map(|peak| breach(setting, &diagram, peak))
            .sorted_by(|a, b| (b.utilisation as f32).total_cmp(&(a.utilisation as f32)))
            .collect(),
        mechanism,
    };
    let safe = field.map_or_else(Bound::default, |field| safe(setting, &field));
    Ok(Bound { upper_bound: Some(upper), exact, trial: Some(trial), ..safe })
}

/// The frame under the constant loads and `factor` times the others, all growing together.
fn all_growing<'a>(setting: &Setting<'a>, factor: f64) -> Loaded<'a> {
    let mut combination = setting.combination.clone();
    combination
        .terms
        .iter_mut()
        .filter(|term| !term.constant)
        .for_each(|term| term.factor *= factor);
    let actions = Actions::proportional(setting.frame(), &combination);
    Loaded { statics: setting.statics, actions, capacities: setting.capacities.clone() }
}

fn bending_redundancy(setting: &Setting) -> usize {
    let sites = sites(setting, None, false);
    sites.len() - setting.linkage(&sites).freedoms()
}

fn breach(setting: &Setting, diagram: &Field, (site, utilisation): &(Site, f64)) -> Breach {
    Breach {
        section: site.name.clone(),
        member: setting.frame().members[site.station.member].name.clone(),
        at: setting.actions.position(site.station),
        force: setting.force(diagram, site),
        utilisation: *utilisation,
        is_axial: site.is_axial(),
    }
}
