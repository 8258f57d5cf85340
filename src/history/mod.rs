//! Elastic–perfectly-plastic analysis from event to event, in first or second order.
//!
//! `path` does the work. In first order the history uses no optimiser and must end at the collapse
//! load, so each checks the other. docs/history.md gives the method.

mod cautions;
mod results;

pub use results::{Event, Factored, History, LoadHistory, NumberedHinge, Residual};

use crate::collapse::{self, Collapse, Loaded};
use crate::elastic::Structure;
use crate::error::{Error, Result};
use crate::model::{Combination, Frame, Imperfection};
use crate::named::Named;
use crate::options::Options;
use crate::parallel::in_parallel;
use crate::path::{self, Plan};
use crate::statics::{Actions, Statics};
use crate::words::number;

/// Follows each ultimate combination hinge by hinge: from no load to collapse and back or, with
/// [`Options::second_order`], to the peak load and a little past it.
///
/// # Errors
/// Those of [`collapse`](crate::collapse()) and of [`elastic`](crate::elastic()).
/// [`ErrorKind::NoAnswer`](crate::ErrorKind::NoAnswer) if the frame is unstable under its constant
/// loads, and [`ErrorKind::Unproven`](crate::ErrorKind::Unproven) if a state cannot be verified or a
/// first-order history does not end within 1e-4 of the collapse load.
pub fn history(frame: &Frame, options: &Options) -> Result<History> {
    frame.require_plane_frame("history")?;
    options.unless_cancelled(|| follow_each(frame, options))
}

fn follow_each(frame: &Frame, options: &Options) -> Result<History> {
    options.require_valid()?;
    let frame = &*collapse::at_collapse(frame, options)?;

    let (mut warnings, combinations) =
        (Structure::new(frame)?.statics.warnings(), frame.ultimate()?);
    let collapse = match (options.second_order, options.until.is_finite()) {
        (false, _) => Some(collapse::collapse(frame, options)?),
        (true, false) => Some(collapse::analyse(frame, options)?),
        (true, true) => None,
    };
    if let Some(collapse) = collapse.as_ref().filter(|_| !options.second_order) {
        warnings.clone_from(&collapse.warnings);
    }
    let one = |combination: &&Combination| {
        let mut history = follow(frame, combination, collapse.as_ref(), options)?;
        // In a frame that lacks its strengths nothing yields, so there is nothing to name.
        if let Ok(loaded) = Loaded::new(&Statics::plastic(frame), Actions::new(frame, combination))
        {
            loaded.name_hinges(history.every_hinge());
        }
        Ok((combination.name.clone(), history))
    };
    let histories = in_parallel(&combinations, one)?;
    let combinations: Named<LoadHistory> = histories.into_iter().collect();
    let factors =
        combinations.iter().filter_map(|(name, history)| Some((name, history.load_factor?)));
    let by_collapse = collapse.filter(|_| !options.second_order).map(|collapse| collapse.governing);
    let lowest = factors.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(name, _)| name.to_owned());
    let Some(governing) = by_collapse.or(lowest) else {
        return Err(Error::no_answer(
            "nothing can bring the frame down: no force on its members grows with the load factor",
        )
        .hint(
            "add a load that is not constant; temperature and support movement cause no collapse",
        ));
    };
    let mut history = History {
        units: frame.units,
        second_order: options.second_order,
        load_factor: combinations[&governing].load_factor.unwrap_or_default(),
        governing,
        combinations,
        warnings,
        frame: frame.clone(),
    };
    if options.second_order {
        history.warnings.extend(cautions::cautions(&history));
    }
    Ok(history)
}

fn follow(
    frame: &Frame,
    combination: &Combination,
    collapse: Option<&Collapse>,
    options: &Options,
) -> Result<LoadHistory> {
    let collapse = collapse.map(|collapse| collapse.combinations[&combination.name].load_factor);
    let first_order = Plan { collapse, in_full: true, until: options.until, ..Plan::first_order() };
    if !options.second_order {
        let trace = path::trace(frame, combination, &first_order, options)?;
        return Ok(LoadHistory::new(
            frame,
            trace,
            collapse.flatten().is_some(),
            collapse.flatten(),
            None,
        ));
    }
    let sway = path::sway(frame, combination, Imperfection::None)?;
    let plan = Plan {
        collapse,
        in_full: true,
        until: options.until,
        ..Plan::second_order(sway.map_or(0.0, |sway| sway.angle))
    };
    let trace = path::trace(frame, combination, &plan, options)?;
    let reached = trace.end().factors;
    if reached.constant < 1.0 {
        return Err(Error::no_answer(format!(
            "the frame fails in second order under the constant loads of combination `{}`, at {} of their value",
            combination.name,
            number(reached.constant)
        ))
        .hint("stiffen or brace the frame, or remove `constant` to see how it fails"));
    }
    let has_end = trace.ending != path::Ending::Stopped || options.until.is_finite();
    let monitor = trace.curve.as_ref().map(|curve| curve.monitor);
    let mut history = LoadHistory::new(frame, trace, has_end, collapse.flatten(), sway);
    history.first_order = collapse.flatten().map(|_| Plan { monitor, ..first_order });
    Ok(history)
}
