//! The load factor up to which a frame settles down under loads that come and go, between two bounds.
//!
//! `states` and `rolling` hold the elastic response to each load that can vary by itself, and
//! `section` takes their envelope at one section. `scan` bounds that along a member. `melan` finds
//! the residual forces and `koiter` the cycle of plastic deformation; `proof` works out both bounds
//! again without a solver. docs/theory.md states the theorems.

mod cycles;
pub(crate) mod koiter;
pub(crate) mod limits;
pub(crate) mod melan;
pub(crate) mod proof;
mod result;
mod rolling;
mod scan;
mod section;
mod states;

pub use cycles::{CycleRun, Cycles, cycles};
pub use result::{CycleStep, ResidualForces, Shakedown, ShakedownMode};
pub(crate) use states::States;

use crate::collapse::{self, AGREEMENT, Loaded};
use crate::error::{Error, ErrorKind, Result};
use crate::model::Frame;
use crate::options::Options;
use crate::parallel::{Work, side_by_side};
use crate::path::with_momentless_members_pinned;
use crate::solver::{Failure, Program, Solver};
use crate::statics::{Factors, Field, Part, Statics};
use koiter::Cycle;
use melan::Melan;
use scan::{Measure, Scan};

/// The load factor is looked for up to this multiple of its estimate.
const FURTHEST: f64 = 1e4;
/// Growing loads that use less than this share of any section, for their size, do nothing.
const IDLE: f64 = 1e-9;

/// A shakedown load with its proof.
struct Solution {
    /// In equilibrium with no load.
    residual: Field,
    cycle: Cycle,
    lower_bound: f64,
    upper_bound: f64,
}

/// Finds the greatest load factor at which the frame stops yielding after a while, when its ultimate
/// combinations follow one another in any order and any number of times, with their constant loads
/// alone in between. Pattern cases take every arrangement, and moving loads every position.
///
/// # Errors
/// [`ErrorKind::Input`] if a section lacks its strength or its stiffness, or if one-way bars or
/// supports keep the effects of loads from adding up. [`ErrorKind::NoAnswer`] if the frame moves
/// freely, fails under its constant loads alone, or never yields. [`ErrorKind::Unproven`] if the
/// bounds do not meet within 1e-6.
pub fn shakedown(frame: &Frame, options: &Options) -> Result<Shakedown> {
    frame.require_plane_frame("shakedown")?;
    options.unless_cancelled(|| analyse(frame, options))?.ok_or_else(|| {
        Error::no_answer(
            "the frame shakes down at every load factor: its growing loads make no section yield",
        )
        .hint("add a load that is not constant, or give the sections an axial capacity `np`")
    })
}

/// As [`shakedown`], but `None` if nothing limits the load factor.
pub(crate) fn analyse(frame: &Frame, options: &Options) -> Result<Option<Shakedown>> {
    options.progress("finding the elastic envelopes", None)?;
    let jointed = with_momentless_members_pinned(frame);
    let (states, statics) = (States::new(&jointed)?, Statics::plastic(&jointed));
    let loaded = states.loaded(&statics)?;
    let once = || collapse::analyse(&*collapse::at_collapse(frame, options)?, &options.quiet());
    let repeatedly = || {
        options.progress("finding the residual forces", None)?;
        collapse::by_either_method(options.solver, loaded.size(), |method| {
            solve(&states, &loaded, method, 0.0)
        })
    };
    let (collapse, solution) = side_by_side(Work::Long, once, repeatedly);
    let collapse = collapse?;
    let solution = solution.map_err(|error| match error.kind() {
        ErrorKind::Unproven => collapse::withheld("the shakedown load", &error),
        _ => error,
    })?;
    solution
        .map(|solution| Shakedown::new(frame, &states, &loaded, solution, &collapse))
        .transpose()
}

/// `clearance` is a further share by which the elastic forces are taken too large.
fn solve(
    states: &States,
    loaded: &Loaded,
    method: Solver,
    clearance: f64,
) -> Result<Option<Solution>> {
    // Twice the factor at first yield is about the most that any frame shakes down at.
    let growing = Scan {
        states,
        strength: &loaded.strength,
        measure: Measure::Elastic(Factors::only(Part::Growing)),
    };
    let used = growing.roughly();
    let size = loaded.load_size(Part::Growing) / loaded.reference_moment();
    if used <= IDLE * if size > 0.0 { size.min(1.0) } else { 1.0 } {
        return Ok(None);
    }
    let (unit, mut program) = (used.recip(), Program::default());
    let factor = program.variable(-1.0);
    program.bound(factor, 0.0, FURTHEST);
    let mut melan = Melan::new(&mut program, states, loaded, Some((factor, unit)), None, method);
    melan.clearance += clearance;
    let x = match melan.solve(program.clone(), |_| None) {
        Ok(x) if x[factor] > FURTHEST / 2.0 => return Ok(None),
        Ok(x) => x,
        Err(Failure::Infeasible) => {
            return Err(koiter::overloaded(states, loaded, &melan.conditions));
        }
        Err(failure) => return Err(Error::unproven(failure.to_string())),
    };
    let (mut residual, mut reached) = (melan.residual(&x), melan.load_factor(&x));
    let mut utilisation = proof::utilisation(states, loaded, &residual, reached)?;
    if utilisation > 1.0 + collapse::proof::ROUNDING && !states.has_constant() {
        (residual, reached) = (residual.scaled(1.0 / utilisation), reached / utilisation);
        utilisation = proof::utilisation(states, loaded, &residual, reached)?;
    }
    if utilisation > 1.0 + collapse::proof::ROUNDING {
        // The solver's own error is now known, and can be kept clear of.
        if clearance == 0.0 && utilisation < 1.0 + AGREEMENT {
            return solve(states, loaded, method, 3.0 * (utilisation - 1.0));
        }
        return Err(Error::unproven("the residual forces do not keep every state within yield"));
    }
    let (cycle, upper_bound) = koiter::weakest(states, loaded, &melan.margins(&x), reached)?;
    if (upper_bound - reached).abs() > AGREEMENT * upper_bound {
        return Err(Error::unproven("the upper and lower bounds do not meet"));
    }
    let is_safe = |field: &Field| {
        proof::utilisation(states, loaded, field, reached)
            .is_ok_and(|most| most <= 1.0 + collapse::proof::ROUNDING)
    };
    let residual = melan.least_residual(program, &x).filter(is_safe).unwrap_or(residual);
    // Bounds that cross do so by rounding, and the lesser is the safe one.
    Ok(Some(Solution { residual, cycle, lower_bound: reached.min(upper_bound), upper_bound }))
}
