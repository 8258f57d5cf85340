//! The load factor at which a frame becomes a mechanism, between two proved bounds.
//!
//! `lower` finds the safest field of forces (the static problem), and `upper` the weakest mechanism
//! among the sections that yield in it (the kinematic problem). Neither is trusted: `proof` works
//! out both bounds again from the loads. docs/theory.md states the problems.

pub(crate) mod blocks;
mod equilibrium;
mod implied;
mod kind;
mod loaded;
mod lower;
pub(crate) mod masonry;
mod moving;
mod names;
mod possible;
pub(crate) mod program;
pub(crate) mod proof;
mod result;
mod sites;
pub(crate) mod springs;
mod symmetry;
mod upper;

pub(crate) use loaded::Loaded;
pub(crate) use lower::{Fixed, balance, make_safe, safest_field};
pub(crate) use moving::{at_collapse, for_collapse, on_masonry};
pub(crate) use names::{AXIAL, CONNECTION, Names};
pub use result::{Collapse, CollapseKind, CollapseState};
pub(crate) use sites::merge;
pub(crate) use symmetry::symmetric;
pub(crate) use upper::corner;

use crate::error::{Error, ErrorKind, Result};
use crate::model::{Combination, Frame};
use crate::options::Options;
use crate::parallel::{Work, in_parallel, side_by_side};
use crate::solver::Solver;
use crate::statics::{Actions, Discontinuity, Factors, Field, Motion, Part, Statics};
use crate::words;

/// The bounds of an answer differ by at most this share.
pub(crate) const AGREEMENT: f64 = 1e-6;
/// Constant loads need only be shown to leave this much in hand.
const AMPLE: f64 = 2.0;
/// With more pieces of member than this, the simplex method would only run out of time.
const MOST_FOR_SIMPLEX: usize = 8000;
/// With more effort than this in curved yield sets, rounds of cuts would take minutes and gigabytes, and
/// prove no more than the method of blocks.
const MOST_FOR_CUTS: usize = 5000;

/// A collapse load with its proof.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// Safe, and in equilibrium with the loads at the lower bound.
    pub field: Field,
    /// One clean mechanism, on which the growing loads do unit work.
    pub motion: Motion,
    pub lower_bound: f64,
    pub upper_bound: f64,
}

/// Finds the collapse load factor of each ultimate combination.
///
/// # Errors
/// [`ErrorKind::Input`] if a section has no strength. [`ErrorKind::NoAnswer`] if the frame moves
/// freely, if its constant loads alone collapse it, or if no combination can.
/// [`ErrorKind::Unproven`] if the bounds do not meet within 1e-6.
pub fn collapse(frame: &Frame, options: &Options) -> Result<Collapse> {
    let frame = &*at_collapse(frame, options)?;
    frame.ultimate()?;
    let mut collapse = options.unless_cancelled(|| analyse(frame, options))?;
    collapse.warnings.extend(frame.unused_imperfection());
    if collapse.governing.is_empty() {
        return Err(endless(&collapse));
    }
    Ok(collapse)
}

/// As [`collapse`], but if nothing can collapse the frame the load factor is infinite.
pub(crate) fn analyse(frame: &Frame, options: &Options) -> Result<Collapse> {
    analyse_from(frame, options, |_| None)
}

/// As [`analyse`]. `guess` may know a combination's field at collapse; it is proved like any other.
pub(crate) fn analyse_from(
    frame: &Frame,
    options: &Options,
    guess: impl Fn(&str) -> Option<Field> + Sync,
) -> Result<Collapse> {
    let statics = Statics::plastic(frame);
    let state = |combination: &Combination| {
        let loaded = Loaded::new(&statics, Actions::new(frame, combination))?;
        options.progress(&format!("finding the collapse load of {}", combination.name), None)?;
        let guessed = guess(&combination.name).and_then(|field| {
            let base = constant_base(&loaded, options.solver.methods(loaded.size()).0).ok()?;
            prove(&loaded, &lower::balance(&loaded, field), base.as_ref(), &[]).ok()
        });
        let solution = if guessed.is_some() { guessed } else { solve(&loaded, options.solver)? };
        let leaning =
            solution.as_ref().and_then(|found| springs::leaning(&loaded, found, options.solver));
        Ok((CollapseState::new(&loaded, solution), leaning))
    };
    let ultimate: Vec<_> = frame.combinations.iter().filter(|own| own.ultimate).collect();
    let states = in_parallel(&ultimate, |combination| state(combination))?;
    let (states, on_springs): (_, Vec<_>) = states.into_iter().collect();
    let warnings = statics.warnings().into_iter().chain(springs::warnings(on_springs));
    Ok(Collapse::new(frame, states, warnings.collect()))
}

/// The proved collapse of one combination, or `None` if its growing loads can cause none.
pub(crate) fn solve(loaded: &Loaded, solver: Solver) -> Result<Option<Solution>> {
    let withhold = |error: Error| match error.kind() {
        ErrorKind::Unproven => {
            withheld(&format!("the collapse load of combination `{}`", loaded.actions.name), &error)
        }
        _ => error,
    };
    if loaded.frame().has_masonry() {
        return masonry::solve(loaded).map_err(withhold);
    }
    match loaded.suits_blocks(solver).then(|| by_blocks(loaded)).flatten() {
        Some(Err(_)) if loaded.effort() - loaded.size() <= MOST_FOR_CUTS => {}
        Some(outcome) => {
            let hint = "among so many sections, too many are near yield together; analyse a part of the structure";
            return outcome.map(Some).map_err(|error| withhold(error).hint(hint));
        }
        None => {}
    }
    let size = if solver == Solver::Auto { loaded.effort() } else { loaded.size() };
    by_either_method(solver, size, |method| {
        let base = constant_base(loaded, method)?;
        if !loaded.can_collapse() {
            return Ok(None);
        }
        if base.is_none() {
            loaded.require_taut()?;
        }
        let optimum = lower::maximise(loaded, method, f64::INFINITY)?;
        if leaves_nothing(loaded, &optimum) {
            loaded.require_taut()?;
            return Err(overloaded(loaded, 1.0));
        }
        let mut outcome = prove(loaded, &optimum, base.as_ref(), &[]);
        if let (Err(_), Some(base), Solver::Interior) = (&outcome, &base, method) {
            outcome = prove(loaded, &lower::maximise_within(loaded, base)?, Some(base), &[]);
        }
        // Compatibility can hold a hinge to a place or a direction that is far from any peak.
        if outcome.is_err()
            && let Some(hinges) = lower::implied_hinges(loaded, method)
        {
            outcome = prove(loaded, &optimum, base.as_ref(), &hinges);
        }
        outcome.map(Some)
    })
    .map_err(|error| exhausted(loaded, solver, &error).unwrap_or_else(|| withhold(error)))
}

/// Where the constant loads just use up a curved yield set, the load factor goes as the root of the
/// rounding, and the bounds cannot meet. Then those loads alone are the answer.
fn exhausted(loaded: &Loaded, solver: Solver, error: &Error) -> Option<Error> {
    if error.kind() != ErrorKind::Unproven || !loaded.actions.has_constant() {
        return None;
    }
    let alone = loaded.constant_alone().ok()?;
    let optimum = lower::maximise(&alone, solver.methods(alone.effort()).0, AMPLE).ok()?;
    let (_, share) = upper::weakest(&alone, &optimum, &[]).ok()?;
    (share <= 1.0 + AGREEMENT).then(|| overloaded(loaded, share))
}

/// The usual case, by the quickest method. Whatever else may happen is left to the general ones.
fn by_blocks(loaded: &Loaded) -> Option<Result<Solution>> {
    if !loaded.can_collapse() {
        return None;
    }
    let base = if loaded.actions.has_constant() {
        Some(constant_by_blocks(loaded)?)
    } else {
        loaded.require_taut().ok()?;
        None
    };
    let (optimum, solved) = lower::maximise_by_blocks(loaded, f64::INFINITY)?;
    let implied = |fewest: usize| {
        let (displacements, hinges) = solved.mechanism(0);
        implied::mechanism(loaded, &optimum, &Motion::new(displacements, hinges), fewest)
    };
    let upper = || match upper::weakest_or(loaded, &optimum, &[], || implied(implied::FEW)) {
        Ok(found) if found.1 <= optimum.factors.growing * (1.0 + AGREEMENT) => Ok(found),
        // In a braced tower each storey's hinges can be a hundredth of those above, and the field need
        // not yield at the faintest.
        missed => implied(0).map_or(missed, Ok),
    };
    (!leaves_nothing(loaded, &optimum)).then(|| both_bounds(loaded, &optimum, base.as_ref(), upper))
}

/// As [`carry_constant`], where the method of blocks can show that they are carried.
fn constant_by_blocks(loaded: &Loaded) -> Option<Field> {
    let alone = loaded.constant_alone().ok()?;
    alone.require_taut().ok()?;
    as_base(&alone, &lower::maximise_by_blocks(&alone, AMPLE)?.0).ok()?
}

/// Whether the constant loads use up the frame, as far as the proof could tell.
fn leaves_nothing(loaded: &Loaded, optimum: &Field) -> bool {
    loaded.actions.has_constant()
        && optimum.factors.growing * loaded.load_size(Part::Growing)
            < AGREEMENT * loaded.load_size(Part::Constant)
}

/// Both bounds, from a field that should be the best. `base` carries the constant loads alone,
/// and `likely` are hinges to consider beside those at the field's peaks.
fn prove(
    loaded: &Loaded,
    optimum: &Field,
    base: Option<&Field>,
    likely: &[Discontinuity],
) -> Result<Solution> {
    both_bounds(loaded, optimum, base, || upper::weakest(loaded, optimum, likely))
}

/// The same with the mechanism and the proved bound that `upper` gives.
fn both_bounds(
    loaded: &Loaded,
    optimum: &Field,
    base: Option<&Field>,
    upper: impl FnOnce() -> Result<(Motion, f64)> + Send,
) -> Result<Solution> {
    let lower = || {
        // No scaling makes a line of thrust safer, so masonry's field must be safe as it is.
        let field = match loaded.frame().has_masonry() {
            true => optimum.clone(),
            false => lower::make_safe(loaded, optimum, base)?,
        };
        Ok((proof::lower_bound(loaded, &field)?, field))
    };
    let (lower, upper): (Result<_>, _) = side_by_side(Work::Passes(loaded.size()), lower, upper);
    let ((lower_bound, field), (motion, upper_bound)) = (lower?, upper?);
    if (upper_bound - lower_bound).abs() > AGREEMENT * upper_bound {
        return Err(Error::unproven("the upper and lower bounds do not meet"));
    }
    // Bounds that cross do so by rounding, and the lesser is the safe one.
    Ok(Solution { field, motion, lower_bound: lower_bound.min(upper_bound), upper_bound })
}

/// Runs `attempt` with the method that suits a program of this many pieces of member and, if it
/// proves nothing, with the other.
pub(crate) fn by_either_method<T>(
    solver: Solver,
    size: usize,
    attempt: impl Fn(Solver) -> Result<T>,
) -> Result<T> {
    if solver == Solver::Simplex && size > MOST_FOR_SIMPLEX {
        return Err(Error::input(format!("the simplex method takes at most {MOST_FOR_SIMPLEX} pieces of member, and this problem has {size}"))
            .hint("leave the choice of solver to Rotula"));
    }
    let (first, second) = solver.methods(size);
    match (attempt(first), second) {
        (Err(error), Some(second)) if error.kind() == ErrorKind::Unproven => attempt(second),
        (outcome, _) => outcome,
    }
}

pub(crate) fn withheld(what: &str, cause: &Error) -> Error {
    Error::unproven(format!("{what} could not be proved, so it is withheld: {cause}"))
        .hint("look for lengths, strengths or loads that differ by many orders of magnitude; `mp = inf` stands for a very strong section")
}

fn constant_base(loaded: &Loaded, method: Solver) -> Result<Option<Field>> {
    loaded.actions.has_constant().then(|| carry_constant(loaded, method)).transpose()
}

/// A safe field that carries the constant loads alone, with as much in hand as is useful.
pub(crate) fn carry_constant(loaded: &Loaded, method: Solver) -> Result<Field> {
    let alone = loaded.constant_alone()?;
    alone.require_taut()?;
    let optimum = lower::maximise(&alone, method, AMPLE)?;
    if let Some(base) = as_base(&alone, &optimum)? {
        return Ok(base);
    }
    let (_, share) = upper::weakest(&alone, &optimum, &[])?;
    if share > 1.0 + AGREEMENT {
        return Err(Error::unproven("the bounds on the constant loads do not meet"));
    }
    Err(overloaded(loaded, share))
}

/// The best field of the constant loads `alone`, brought back to their value, if it is then safe.
fn as_base(alone: &Loaded, optimum: &Field) -> Result<Option<Field>> {
    let field = optimum.scaled(1.0 / optimum.factors.growing);
    let is_safe = proof::utilisation(alone, &field)? <= 1.0 + proof::ROUNDING;
    Ok(is_safe.then_some(Field { factors: Factors::at(0.0), ..field }))
}

fn overloaded(loaded: &Loaded, share: f64) -> Error {
    Error::no_answer(format!(
        "the constant loads of combination `{}` alone collapse the frame, at {} of their value",
        loaded.actions.name,
        words::number(share)
    ))
    .hint("strengthen the frame, or remove `constant` to see the mechanism")
}

fn endless(collapse: &Collapse) -> Error {
    // A moving load that can collapse masonry nowhere is left off it.
    let is_crossed = collapse.frame.has_masonry() && !collapse.moving.is_empty();
    let is_still = |state: &CollapseState| state.actions.size(Part::Growing, 1.0) == 0.0;
    if !is_crossed && collapse.combinations.values().all(is_still) {
        return Error::no_answer(
            "nothing can collapse the frame: no force grows with the load factor",
        )
        .hint(
            "add a load that is not constant; temperature and support movement cause no collapse",
        );
    }
    if collapse.frame.has_masonry() {
        return Error::no_answer("no load factor collapses the masonry: the line of thrust of its growing loads fits within it, however large they are")
            .hint("hold its weight `constant` and let a live load grow, or give it a `strength`; `rotula thrust` gives its geometric factor of safety");
    }
    Error::no_answer("no load factor collapses the frame: its loads reach the supports without bending any member that can yield")
        .hint("give the sections an axial capacity `np`, and a finite `mp`")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_other_method_is_tried_only_where_it_is_free_to_and_can_finish() {
        let failing = |bad: Solver| {
            move |method| if method == bad { Err(Error::unproven("")) } else { Ok(method) }
        };
        let outcome = |solver, size, bad| by_either_method(solver, size, failing(bad)).ok();
        assert_eq!(outcome(Solver::Auto, 10, Solver::Simplex), Some(Solver::Interior));
        assert_eq!(outcome(Solver::Auto, 600, Solver::Interior), Some(Solver::Simplex));
        assert_eq!(outcome(Solver::Auto, 10_000, Solver::Interior), None);
        assert_eq!(outcome(Solver::Simplex, 10, Solver::Simplex), None);
        assert_eq!(outcome(Solver::Simplex, 10_000, Solver::Interior), None);
    }
}
