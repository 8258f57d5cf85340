//! The lightest rolled profiles with which a frame passes every check.
//!
//! `search` finds light designs as an engineer would: it `estimates` what each other profile would
//! do, has `resize` pick the cheapest that should pass, and asks the `checker`. Estimates prove
//! nothing, and where they stall the search can `anneal`. `proof` rules designs out by conditions that hold
//! for all of them, from `mechanisms` and from `energy`, and `relax` turns those into a bound for each `node`;
//! `tiers` gives another for tall frames. A `listing` of the designs that are left goes through the `sieve`, in which
//! `screens` stand in for the checks of members. docs/design.md has the reasoning.

mod anneal;
mod backoff;
mod checker;
mod energy;
mod estimates;
mod gauge;
mod listing;
mod mechanisms;
mod node;
mod proof;
mod refusal;
mod relax;
mod resize;
mod screens;
mod search;
#[cfg(test)]
mod seeded;
mod sieve;
mod space;
mod strains;
mod tiers;

use std::time::{Duration, Instant};

use self::checker::{Checker, Verdict};
use self::search::Search;
use self::space::{DesignSpace, Pick};
use crate::check::{Check, Finding, check};
use crate::collapse::{self, Collapse};
use crate::error::{Error, ErrorKind, Result};
use crate::model::Frame;
use crate::options::Options;

/// The share of the time that may go on the elastic design, which is only a comparison.
const COMPARISON_TIME: f64 = 0.1;
/// The search for light designs has this long, or a fifth of the time, before the proof has a turn.
const FIRST_TURN: Duration = Duration::from_secs(4);
/// The share of the time in which the first design is lightened before its full check, which may be so
/// slow that there is no time for another.
const UNCHECKED_TIME: f64 = 0.15;
/// Time is kept back for this many full checks: one of the result, and a trial that overruns.
const KEPT_BACK: f64 = 2.0;

/// The profiles chosen, with the proof of how good the choice is.
#[derive(Clone, Debug)]
pub(crate) struct Selection {
    /// The check of the frame with the profiles in place. It holds that frame.
    pub check: Check,
    pub collapse: Collapse,
    /// Σ cost × mass, which is what is minimised.
    pub cost: f64,
    /// No design that passes costs less.
    pub lower_bound: f64,
    pub optimal: bool,
    /// Whether every lighter profile has been tried in each section in turn.
    pub settled: bool,
    /// Whether the bound rests on the screens.
    pub screened: bool,
    pub mass: f64,
    /// The mass and the profiles of the cheapest passing design found that forms no hinge.
    pub elastic: Option<(f64, Vec<Option<String>>)>,
    /// For each section, if it was tried.
    pub next_lighter: Vec<Option<Lighter>>,
}

/// The next lighter profile of a section.
#[derive(Clone, Debug)]
pub(crate) struct Lighter {
    pub profile: String,
    /// The check that it fails; `None` if that could not be decided.
    pub failure: Option<Finding>,
}

/// A design that has passed `check` itself.
struct Certified {
    pick: Pick,
    check: Check,
}

/// Searches once for each choice of the haunches' lengths.
pub(crate) fn choose(problem: &Frame, options: &Options) -> Result<Selection> {
    if problem.limits.is_empty() {
        problem.ultimate()?;
    }
    let (started, variants) = (Instant::now(), problem.with_each_haunch_length());
    let (mut found, mut refusal, mut bound) = (Vec::new(), None, f64::INFINITY);
    for (done, variant) in variants.iter().enumerate() {
        let space = DesignSpace::new(variant)?;
        let time =
            options.time_limit.saturating_sub(started.elapsed()) / (variants.len() - done) as u32;
        let is_skipped = !found.is_empty() && (time.is_zero() || options.is_stopped());
        match (!is_skipped).then(|| select(&space, options, time)) {
            Some(Ok(selection)) => found.push(selection),
            Some(Err(error)) if error.kind() == ErrorKind::Input => return Err(error),
            Some(Err(error)) if error.kind() == ErrorKind::NoAnswer => {
                refusal = refusal.or(Some(error))
            }
            unknown => {
                bound = bound.min(space.costs().extremes(&space.whole)[0]);
                refusal = unknown.and_then(Result::err).or(refusal);
            }
        }
    }
    let lower_bound = found.iter().map(|selection| selection.lower_bound).fold(bound, f64::min);
    let screened = found.iter().any(|selection| selection.screened);
    let best = found.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost));
    let best = best.ok_or_else(|| {
        refusal.unwrap_or_else(|| {
            Error::no_answer("the haunches overlap at every choice of their lengths")
        })
    })?;
    let optimal = best.optimal && lower_bound >= best.cost;
    Ok(Selection { optimal, lower_bound, screened, ..best })
}

fn select(space: &DesignSpace, options: &Options, time: Duration) -> Result<Selection> {
    let started = Instant::now();
    let mut search =
        Search::new(Checker::new(space, options.elastic, options), options, started, time);
    refusal::require_hope(&mut search.checker, options)?;
    search.first_design()?;
    search.limit = time.mul_f64(UNCHECKED_TIME);
    search.improve()?;
    search.limit = time;
    let timed = |search: &mut Search| -> Result<_> {
        let started = Instant::now();
        Ok((certify(search, None)?, started.elapsed()))
    };
    let (mut first, mut checking) = timed(&mut search)?;
    if first.is_none() && search.attempt(&space.largest())?.0 {
        (first, checking) = timed(&mut search)?;
    }
    let limit = time.saturating_sub(checking.mul_f64(KEPT_BACK));
    search.limit = limit.min(FIRST_TURN.max(time / 5));
    search.improve()?;
    search.limit = limit;
    let elastic = compare(&mut search, time)?;
    let unexplored = proof::prove(&mut search)?;
    let proved = search.best().cloned();
    let Some(Certified { pick, check }) = certify(&mut search, first)? else {
        return Err(refusal::nothing_passes(space, unexplored.is_infinite(), options));
    };
    let (cost, is_proved) = (space.cost(&pick), proved.as_ref() == Some(&pick));
    let optimal = is_proved && unexplored >= search.ceiling();
    let has_hinge = check.factored.values().any(Option::is_none) || check.hinges().next().is_some();
    let elastic = if has_hinge { elastic } else { Some(pick.clone()) }.map(|pick| {
        let profiles = space
            .sized(&pick)
            .sections
            .iter()
            .map(|section| section.profile().map(String::from))
            .collect();
        (space.mass(&pick), profiles)
    });
    Ok(Selection {
        cost,
        lower_bound: if optimal {
            cost
        } else {
            unexplored.min(proved.map_or(cost, |pick| space.cost(&pick)))
        },
        optimal,
        settled: optimal || search.trimmed.as_ref() == Some(&pick),
        screened: search.checker.has_screened || !search.checker.struts.found.is_empty(),
        mass: space.mass(&pick),
        elastic,
        next_lighter: next_lighter(&mut search, &pick)?,
        collapse: collapse::analyse_from(&check.frame, &options.quiet(), |name| {
            check.at_collapse.get(name).cloned()
        })?,
        check,
    })
}

/// The best design so far that passes `check` itself, which follows each path to its peak.
fn certify(search: &mut Search, known: Option<Certified>) -> Result<Option<Certified>> {
    let options = search.options.quiet();
    while let Some(pick) = search.best().cloned() {
        if known.as_ref().is_some_and(|known| known.pick == pick) {
            return Ok(known);
        }
        match check(&search.checker.space.sized(&pick), &options) {
            Ok(check) if check.passed => return Ok(Some(Certified { pick, check })),
            Err(error) if error.kind() != ErrorKind::Unproven => return Err(error),
            _ => search.disown(),
        }
    }
    Ok(None)
}

/// A light design that passes and forms no hinge, if the best so far forms one.
fn compare(search: &mut Search, time: Duration) -> Result<Option<Pick>> {
    let (space, options) = (search.checker.space, search.options);
    if options.elastic || search.is_late() || search.best().is_none() {
        return Ok(None);
    }
    let mut checker = Checker::new(space, true, options);
    checker.mechanisms.clone_from(&search.checker.mechanisms);
    let limit = (search.started.elapsed() + time.mul_f64(COMPARISON_TIME)).min(search.limit);
    let mut elastic = Search::new(checker, options, search.started, limit);
    elastic.start_from(search.best().cloned())?;
    if elastic.best() != search.best() {
        elastic.improve()?;
    }
    if let Some(pick) = elastic.best().filter(|pick| space.cost(pick) < search.ceiling()) {
        search.attempt(pick)?;
    }
    Ok(elastic.best().cloned())
}

/// How far a cost is above its bound, as a share of the bound.
pub(crate) fn gap(cost: f64, bound: f64) -> f64 {
    if cost > bound { cost / bound - 1.0 } else { 0.0 }
}

fn next_lighter(search: &mut Search, best: &[usize]) -> Result<Vec<Option<Lighter>>> {
    let space = search.checker.space;
    let mut found = vec![None; space.frame.sections.len()];
    for (group, &section) in space.sections.iter().enumerate() {
        let Some(choice) = space.next_lighter(best[group]) else { continue };
        let mut pick = best.to_vec();
        pick[group] = choice;
        let verdict = match search.checker.screen(&pick)? {
            None if !search.is_late() => Some(search.checker.examine(&pick)?.0),
            verdict => verdict,
        };
        let failure = match verdict {
            Some(Verdict::Fails(finding)) => Some(Finding { working: None, ..*finding }),
            Some(Verdict::Undecided) => None,
            Some(Verdict::Passes) | None => continue,
        };
        found[section] = space.choices[choice]
            .section
            .profile()
            .map(|name| Lighter { profile: name.into(), failure });
    }
    Ok(found)
}
