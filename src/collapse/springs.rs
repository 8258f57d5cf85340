//! Whether a collapse load leans on springs, which rigid-plastic theory takes to be immovable.

use super::{Loaded, Solution, solve};
use crate::model::{Restraint, to_local};
use crate::order::Ordered;
use crate::solver::Solver;
use crate::statics::{Statics, largest, turn};
use crate::words::{figures, list, number};

/// The springs matter if the load factor falls by this share without them.
const LEANS: f64 = 1e-4;
/// A spring with less than this share of the largest one's force goes unmentioned.
const SLIGHT: f64 = 1e-6;
/// Patterns and moving loads make dozens of combinations, and only this many are warned of.
const MOST_TOLD: usize = 3;

/// A combination that would collapse the frame sooner without its springs of unlimited strength.
pub(crate) struct Leaning {
    /// The load factor without them.
    unaided: f64,
    warning: String,
}

/// The warnings of the combinations that would collapse soonest without the springs.
pub(crate) fn warnings(all: impl IntoIterator<Item = Option<Leaning>>) -> Vec<String> {
    let all = all.into_iter().flatten().ordered_by(|a, b| a.unaided.total_cmp(&b.unaided));
    let mut warnings: Vec<String> = all.map(|leaning| leaning.warning).collect();
    if warnings.len() > MOST_TOLD {
        let others = warnings.drain(MOST_TOLD - 1..).count();
        warnings.push(format!(
            "the collapse loads of {others} more combinations lean on springs, and would be no lower than those without them"
        ));
    }
    warnings
}

pub(crate) fn leaning(loaded: &Loaded, solution: &Solution, solver: Solver) -> Option<Leaning> {
    let (frame, length) = (loaded.frame(), loaded.statics.span);
    let freedoms = (0..frame.nodes.len()).flat_map(|node| (0..3).map(move |k| (node, k)));
    let springs: Vec<(usize, usize, f64)> = freedoms
        .filter_map(|(node, k)| match loaded.statics.restraints[node][k] {
            Restraint::Spring(stiffness) => Some((node, k, stiffness)),
            _ => None,
        })
        .collect();
    if springs.is_empty() {
        return None;
    }
    let mut without = frame.clone();
    for &(node, k, _) in &springs {
        without.nodes[node].support.iter_mut().for_each(|s| s.restraints[k] = Restraint::Free);
    }
    let statics = Statics::plastic(&without);
    let unaided = Loaded::new(&statics, loaded.actions.clone()).and_then(|l| solve(&l, solver));
    let (unaided, consequence) = match unaided {
        Ok(Some(unaided)) if unaided.lower_bound < solution.lower_bound * (1.0 - LEANS) => {
            (unaided.lower_bound, format!("would be {}", number(unaided.lower_bound)))
        }
        Ok(_) => return None,
        Err(_) => (0.0, "has no proved value above zero".into()),
    };
    let reactions = loaded.actions.reactions(frame, &solution.field);
    let force =
        |node: usize, k: usize| turn(frame.nodes[node].axis(), reactions[node], to_local)[k];
    let size = |node: usize, k: usize| force(node, k).abs() * frame.kind.levers(length)[k];
    let most = largest(springs.iter().map(|&(node, k, _)| size(node, k)));
    let working = springs.iter().filter(|&&(node, k, _)| size(node, k) > SLIGHT * most);
    let movements = working.map(|&(node, k, stiffness)| {
        let (by, name) = (figures(force(node, k).abs() / stiffness, 3), &frame.nodes[node].name);
        match frame.kind.turns(k) {
            true => format!("the one at {name} would have to turn {by} rad"),
            false => {
                format!("the one at {name} would have to move {by} {}", frame.units.length.symbol())
            }
        }
    });
    let warning = format!(
        "the collapse load of combination `{}` leans on springs, which count as rigid: {}. Without them the factor {consequence}. Give a spring the `capacity` that it can be trusted with, or make a base \"nominally pinned\"",
        loaded.actions.name,
        list(movements)
    );
    Some(Leaning { unaided, warning })
}
