//! The lightest rolled profiles with which a frame passes every check.
//!
//! `search` splits the designs into ranges. `checker` checks one design of a range, and what it
//! learns from a failure (`mechanisms`, `cuts`) holds for all the others. With those conditions and
//! `energy`'s, `relax` bounds the cost of each `node`. `local` finds good designs early.
//! docs/design.md has the reasoning.

mod checker;
mod cuts;
mod energy;
mod expansion;
mod gauge;
mod local;
mod mechanisms;
mod node;
mod redistribution;
mod relax;
mod screen;
mod search;
mod space;
mod strains;
mod weights;

use std::time::Instant;

use itertools::Itertools;

use self::checker::{Checker, Criterion};
use self::search::Search;
use self::space::DesignSpace;
use crate::check::{Check, Finding, check};
use crate::error::{Error, ErrorKind, Result};
use crate::model::Frame;
use crate::options::Options;
use crate::words::{list, number};

/// The share of the time that may go on the elastic design, which is only a comparison.
const COMPARISON_TIME: f64 = 0.25;

/// The share of the time that the search may take, which leaves some to check and report.
const SEARCH_TIME: f64 = 0.97;

/// The profiles chosen, with the proof of how good the choice is.
#[derive(Clone, Debug)]
pub(crate) struct Selection {
    /// The check of the frame with the profiles in place. It holds that frame.
    pub check: Check,
    /// Σ cost × mass, which is what is minimised.
    pub cost: f64,
    /// No design that passes costs less.
    pub lower_bound: f64,
    pub optimal: bool,
    pub mass: f64,
    /// The mass of the cheapest design found in which nothing yields under the ultimate loads.
    pub elastic_mass: Option<f64>,
    /// The profile of each section in that design.
    pub elastic_profiles: Vec<Option<String>>,
    /// For each section, the check that rules out the next lighter profile, and that profile.
    pub governing: Vec<Option<(Finding, String)>>,
}

pub(crate) fn choose(problem: &Frame, options: &Options) -> Result<Selection> {
    let started = Instant::now();
    let space = DesignSpace::new(problem)?;
    if !problem.combinations.iter().any(|combination| combination.ultimate)
        && problem.limits.is_empty()
    {
        problem.ultimate()?;
    }
    let mut search = Search::new(
        Checker::new(&space, Criterion::Collapse, options),
        options,
        started,
        options.time_limit.mul_f64(SEARCH_TIME),
    );
    let compare = || {
        let checker = Checker::new(&space, Criterion::FirstYield, options);
        let mut elastic =
            Search::new(checker, options, started, options.time_limit.mul_f64(COMPARISON_TIME));
        // A problem without stiffnesses has no elastic design.
        elastic.first_design().ok().filter(|&has_begun| has_begun).and(elastic.best)
    };
    let (elastic, begun) = rayon::join(compare, || search.first_design());
    begun?;
    // The elastic design has passed every check too.
    if let Some(pick) = elastic.as_ref().filter(|pick| space.cost(pick) < search.ceiling()) {
        search.best = Some(pick.clone());
    }
    let unexplored = search.prove()?;
    let Some(best) = search.best.clone() else {
        return Err(nothing_passes(&space, unexplored.is_infinite(), options));
    };
    let check = check(&space.sized(&best), &options.quiet())?;
    if !check.passed {
        return Err(Error::unproven("the profiles chosen do not pass their final check"));
    }
    let (cost, optimal) = (space.cost(&best), unexplored >= search.ceiling());
    Ok(Selection {
        cost,
        lower_bound: if optimal { cost } else { unexplored },
        optimal,
        mass: space.mass(&best),
        elastic_mass: elastic.as_ref().map(|pick| space.mass(pick)),
        elastic_profiles: elastic
            .iter()
            .flat_map(|pick| space.sized(pick).sections)
            .map(|section| section.profile().map(String::from))
            .collect(),
        governing: governing(&mut search.checker, &best)?,
        check,
    })
}

/// How far a cost is above its bound, as a share of the bound.
pub(crate) fn gap(cost: f64, bound: f64) -> f64 {
    if cost > bound { cost / bound - 1.0 } else { 0.0 }
}

fn governing(checker: &mut Checker, best: &[usize]) -> Result<Vec<Option<(Finding, String)>>> {
    let space = checker.space;
    let mut governing = vec![None; space.frame.sections.len()];
    for (group, &section) in space.sections.iter().enumerate() {
        let Some(lighter) = space.lighter(best[group]).next() else { continue };
        let mut pick = best.to_vec();
        pick[group] = lighter;
        let failure = match checker.screen(&pick, None)? {
            Some(failure) => Some(failure.finding),
            None => checker.examine(&pick)?,
        };
        governing[section] =
            failure.zip(space.choices[lighter].section.profile().map(String::from));
    }
    Ok(governing)
}

/// Says what fails with the largest profiles, and by how much.
fn nothing_passes(space: &DesignSpace, proved: bool, options: &Options) -> Error {
    let frame = space.sized(&space.largest());
    let check = match check(&frame, &options.quiet()) {
        Ok(check) => check,
        Err(error) => return error,
    };
    let profiles = space.sections.iter().map(|&index| &frame.sections[index]);
    let profiles = list(profiles.map(|section| {
        format!("{} for `{}`", section.profile().unwrap_or_default(), section.name)
    }));
    let failed = check
        .checks
        .iter()
        .filter(|finding| !finding.passed)
        .sorted_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
    let failed =
        list(failed.unique_by(|finding| finding.kind).map(|f| {
            format!("the {} fails with utilisation {}", f.phrase(), number(f.utilisation))
        }));
    let (kind, lead, hint) = match proved {
        true => (
            ErrorKind::NoAnswer,
            "no choice of profiles passes every check",
            "add a heavier `family` or a stronger `steel`, or relax `max_depth`, `mp_max` or the limit",
        ),
        false => (
            ErrorKind::Unproven,
            "no design that passes was found in the time allowed",
            "add a heavier `family`, relax the limit, or raise `--time-limit`",
        ),
    };
    let message = format!("{lead}: with the largest ({profiles}) {failed}");
    Error::new(kind, vec![crate::error::Diagnostic::new(message).hint(hint)])
}
