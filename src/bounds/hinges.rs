//! Both bounds from a mechanism of the user's choosing.

use itertools::Itertools;

use super::moments::{peaks, safe};
use super::position::{self, Position};
use super::safest::safest;
use super::{Attempt, Bound, Breach, Trial, advice};
use crate::collapse::{Loaded, Solution, symmetric};
use crate::error::{Error, Result};
use crate::mechanisms::{
    AGREEMENT, Cause, Mechanism, Setting, Site, Space, above, sites, weakest_axially,
};
use crate::model::Vector;
use crate::order::{Order, Ordered};
use crate::results::MemberForces;
use crate::solver::Solver;
use crate::statics::{Actions, Discontinuity, Factors, Field, Parts};
use crate::words;

/// A hinge typed this near to a mirror image, as a share of a typical member, is at it.
const SAME_PLACE: f64 = 1e-3;

/// The share of the lower bound that may be given up for a central diagram.
const CENTRAL: f64 = 1e-7;

pub(super) fn bound(
    setting: &Setting,
    positions: &[Position],
    warnings: &mut Vec<String>,
) -> Result<Attempt> {
    let mut hinges = position::sites(setting, positions)?;
    hinges.iter().try_for_each(|site| require_yielding(setting, site))?;
    hinges.order_by(|a, b| a.station.order(&b.station));
    // A lower bound stands only if the constant loads alone are safe.
    let limit = setting.limit()?;
    let Some((mechanism, upper)) = lowest_mechanism(setting, &hinges, limit.as_ref())? else {
        let refusal = format!(
            "the growing loads of combination `{}` do no work on this mechanism, so it gives no bound",
            setting.actions.name
        );
        return Ok(Err(Error::no_answer(refusal)
            .hint("choose a mechanism that moves a load in its own direction")));
    };
    let mut open = mechanism
        .amounts
        .iter()
        .map(|&(site, amount)| weakest(setting, &hinges[site], amount, upper))
        .collect_vec();
    open.order_by(|a, b| a.station.order(&b.station));
    let turning = mechanism.amounts.iter().map(|entry| entry.0).collect_vec();
    let (mechanism, upper) =
        lowest_mechanism(setting, &open, limit.as_ref())?.unwrap_or((mechanism, upper));

    let is_at = |site: &Site, hinge: &Discontinuity| {
        let frame = setting.frame();
        apart(
            frame.point(site.station.member, setting.actions.position(site.station)),
            frame.point(hinge.station.member, hinge.at),
        ) <= SAME_PLACE * setting.statics.length
    };
    let symmetric = symmetric(setting, &setting.joints, &mechanism.motion);
    let symmetric = symmetric.filter(|both| {
        both.hinges.iter().all(|hinge| hinges.iter().any(|site| is_at(site, hinge)))
    });
    let is_used = |&k: &usize| {
        turning.contains(&k)
            || symmetric.iter().flat_map(|both| &both.hinges).any(|hinge| is_at(&hinges[k], hinge))
    };
    let idle =
        (0..hinges.len()).filter(|k| !is_used(k)).map(|site| &hinges[site].name).collect_vec();
    if !idle.is_empty() {
        warnings.push(format!(
            "the mechanism does not need {}, which the bounds leave out",
            words::list(idle)
        ));
    }
    let mut bound = bracket(setting, &open, mechanism, upper, warnings)?;
    if let Some(trial) = &mut bound.trial {
        trial.freedoms = setting.linkage(&hinges).freedoms();
        if let Some(both) = symmetric {
            trial.mechanism =
                Mechanism::of_motion(setting, &setting.joints, &trial.mechanism.name, both);
        }
    }
    Ok(Ok(bound))
}

fn apart(from: Vector, to: Vector) -> f64 {
    (to - from).length()
}

fn require_yielding(setting: &Setting, site: &Site) -> Result<()> {
    let Some(bar) = setting.frame().members.get(site.station.member) else { return Ok(()) };
    let (name, member) = (&site.name, &bar.name);
    let can_stretch = setting.strength.stretches(site.station.member);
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
        None if site.strength.is_limited() || (site.is_axial() && can_stretch) => Ok(()),
        None if !site.is_axial() && bar.joints.iter().any(|joint| joint.zone.is_some()) => {
            let edges = [
                setting.frame().zone(site.station.member, 0),
                bar.length - setting.frame().zone(site.station.member, 1),
            ];
            let [from, to] = edges.map(words::number);
            Err(Error::input(format!(
                "no hinge can form at {name}, which is within a joint's zone"
            ))
            .hint(format!("the member can yield from {member}@{from} to {member}@{to}")))
        }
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

/// The lowest mechanism of these hinges with its load factor, unless the growing loads work on none.
fn lowest_mechanism(
    setting: &Setting,
    hinges: &[Site],
    limit: Option<&Solution>,
) -> Result<Option<(Mechanism, f64)>> {
    let space = Space::new(setting, hinges);
    match space.freedoms() {
        0 => Err(advice::rigid(setting, hinges, limit)?),
        1 => advice::possible(&space),
        _ => advice::lowest_of(&space),
    }
}

/// A bar whose axial force varies yields where that force is greatest, and a member's end in the
/// weaker of its connection and its section.
fn weakest(setting: &Setting, site: &Site, amount: f64, factor: f64) -> Site {
    let member = site.station.member;
    let station = match setting.end_of(site.station) {
        _ if site.cause == Cause::Axial => weakest_axially(setting, member, factor)
            .map(|stations| stations[usize::from(amount > 0.0)]),
        Some(end) => setting.yielding_at(member, end).min_by(|&a, &b| {
            let [a, b] = [a, b].map(|station| setting.strength.at(station).mp.of(amount));
            a.total_cmp(&b)
        }),
        None => None,
    };
    setting.site(station.unwrap_or(site.station), site.cause)
}

fn bracket(
    setting: &Setting,
    hinges: &[Site],
    mechanism: Mechanism,
    upper: f64,
    warnings: &mut Vec<String>,
) -> Result<Bound> {
    // Virtual work settles one hinge from the others, and a row too many would be inconsistent by rounding.
    let work = |&(site, amount): &(usize, f64)| hinges[site].capacity().work(amount);
    let settled = mechanism.amounts.iter().position_max_by(|a, b| work(a).total_cmp(&work(b)));
    let at_share = |share: Parts<f64>| {
        let rows = mechanism.amounts.iter().enumerate().filter(|(k, _)| Some(*k) != settled);
        let row = |(_, &(site, amount)): (usize, &(usize, f64))| {
            let site = &hinges[site];
            (site, share.map(|part| part * site.capacity().of(amount).copysign(amount)))
        };
        rows.map(row).collect_vec()
    };
    // The diagram that breaks yield least is the one that can be scaled down least.
    let (growing, rows) =
        (all_growing(setting, upper)?, at_share(Parts { constant: 0.0, growing: 1.0 }));
    let solve = |solver| {
        Ok::<_, Error>(safest(&growing, solver, &rows)?.filter(|field| field.factors.growing > 0.0))
    };
    let redundancy_left = (bending_redundancy(setting) + 1).saturating_sub(mechanism.hinges.len());
    // Of many such diagrams the simplex method picks a corner, in which sections far from the
    // fault are past yield for no reason. The interior method's is as bad only where it must be.
    let scaled = solve(setting.options.solver)?.map(|corner| {
        let best = corner.factors.growing;
        let central = (redundancy_left > 0 && best < 1.0 - AGREEMENT)
            .then(|| solve(Solver::Interior).ok().flatten());
        central
            .flatten()
            .filter(|field| field.factors.growing >= best * (1.0 - CENTRAL))
            .unwrap_or(corner)
    });
    let scaled = scaled.ok_or_else(|| match setting.strength.one_way().next() {
        Some(_) => Error::no_answer(format!(
            "in combination `{}`, these hinges would make a one-way bar or support act the wrong way", setting.actions.name))
        .hint("let it go slack in the mechanism, or choose one combination with `--combination`"),
        None => Error::unproven("no diagram was found in equilibrium with the trial mechanism"),
    })?;
    let share = scaled.factors.growing;
    let diagram = Field { factors: Factors::at(upper), ..scaled.scaled(1.0 / share) };
    let exact = share >= 1.0 - AGREEMENT;
    let field = if setting.actions.has_constant() {
        // The constant loads cannot be scaled, so the hinges' moments alone fall in proportion.
        let works = Parts { constant: mechanism.constant_work, growing: mechanism.external_work };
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
        redundancy_left,
        misplaced: advice::misplaced(setting, &mechanism),
        past_yield: above(setting, &diagram, |_| (!exact).then_some(1.0 + AGREEMENT)),
        freedoms: 1,
        members: MemberForces::moving(
            setting.frame(),
            &setting.actions,
            &diagram,
            &mechanism.motion,
        ),
        utilisation: 1.0 / share,
        next: advice::next(setting, hinges, &past, upper)?,
        breaches: past
            .iter()
            .map(|peak| breach(setting, &diagram, peak))
            .ordered_by(|a, b| (b.utilisation as f32).total_cmp(&(a.utilisation as f32)))
            .collect(),
        mechanism,
    };
    let safe = field.map_or_else(Bound::default, |field| safe(setting, &field));
    Ok(Bound { upper_bound: Some(upper), exact, trial: Some(trial), ..safe })
}

/// The frame under the constant loads and `factor` times the others, all growing together.
fn all_growing<'a>(setting: &Setting<'a>, factor: f64) -> Result<Loaded<'a>> {
    let mut combination = setting.combination.clone();
    combination
        .terms
        .iter_mut()
        .filter(|term| !term.constant)
        .for_each(|term| term.factor *= factor);
    let actions = Actions::proportional(setting.frame(), &combination);
    Loaded::new(setting.statics, actions)
}

fn bending_redundancy(setting: &Setting) -> usize {
    let sites = sites(setting, None, false);
    sites.len() - setting.linkage(&sites).freedoms()
}

fn breach(setting: &Setting, diagram: &Field, (site, utilisation): &(Site, f64)) -> Breach {
    let (member, at) =
        setting.frame().on_member(site.station.member, setting.actions.position(site.station));
    Breach {
        section: site.name.clone(),
        member: setting.frame().members[member].name.clone(),
        at,
        force: setting.force(diagram, site),
        utilisation: *utilisation,
        is_axial: site.is_axial(),
    }
}
