//! The ways of tracing a path, and the order in which they are tried. Each is verified alike.

use super::follow::Clues;
use super::{GREATEST_TURNS, Order, Plan, Trace};
use crate::error::{ErrorKind, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Means {
    /// Lets yield spread in long steps along a member near its squash load, as in the chord of a truss.
    Brisk,
    Plain,
    /// For a frame so near a mechanism that the usual hardening outweighs it, and Newton's method crawls.
    LessHardening,
    /// For a load that leans on its element as that turns, because it is too near a node to have its own.
    NodeAtEveryLoad,
}

/// Tries each means that may help, over less and less of the path, until the result is not withheld.
pub(super) fn try_each(
    plan: &Plan,
    has_crowded_loads: impl Fn() -> bool,
    clues: &mut Clues,
    attempt: impl Fn(Plan, Means, &mut Clues) -> Result<Trace>,
) -> Result<Trace> {
    let is_withheld = |trace: &Result<Trace>| {
        trace.as_ref().is_err_and(|error| error.kind() == ErrorKind::Unproven)
    };
    let again = Plan { until: plan.until.min(plan.enough), ..*plan };
    let shortened = |mut trace: Result<Trace>, means: Means, clues: &mut Clues| {
        for &greatest_turn in GREATEST_TURNS[1..].iter().filter(|_| plan.yields) {
            // A limit that no run has reached would give the same runs again.
            if is_withheld(&trace) && clues.furthest > greatest_turn {
                trace = attempt(Plan { greatest_turn, ..again }, means, clues);
            }
        }
        trace
    };
    let is_first_order = plan.order == Order::First;
    let mut trace = attempt(*plan, if is_first_order { Means::Plain } else { Means::Brisk }, clues);
    if is_withheld(&trace) && clues.was_brisk {
        trace = attempt(again, Means::Plain, clues);
    }
    let trace = shortened(trace, Means::Plain, clues);
    if !is_withheld(&trace) || !(is_first_order || has_crowded_loads()) {
        return trace;
    }
    let means = if is_first_order { Means::LessHardening } else { Means::NodeAtEveryLoad };
    shortened(attempt(again, means, clues), means, clues)
}
