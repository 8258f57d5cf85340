//! Why no design exists. Strength never harms, so it is enough to test the strongest one allowed.

use itertools::Itertools;

use super::problem::Problem;
use super::unknowns::Origin;
use crate::collapse::{self, Loaded, Solution};
use crate::error::{Error, ErrorKind};
use crate::solver::Solver;
use crate::statics::Statics;
use crate::words::{self, number};

/// The refusal, if even the strongest design is proved to collapse.
pub(super) fn find(problem: &Problem, solver: Solver) -> Option<Error> {
    let unknowns = problem.unknowns;
    let strongest = unknowns.frame_with(|unknown| unknowns.list[unknown].bounds[1]);
    let statics = Statics::plastic(&strongest);
    problem.states.iter().find_map(|state| {
        let loaded = match Loaded::new(&statics, state.loads.actions.clone()) {
            Ok(loaded) => loaded,
            // Only a bound of zero can make the strongest frame differ so.
            Err(error) if error.kind() == ErrorKind::NoAnswer => {
                return Some(Error::no_answer(format!(
                    "no design exists: with `mp_max = 0`, {}",
                    error.diagnostics()[0].message
                )));
            }
            Err(_) => return None,
        };
        let solution = collapse::solve(&loaded, solver)
            .ok()
            .flatten()
            .filter(|solution| solution.upper_bound < 1.0)?;
        Some(refusal(problem, &loaded, state.constant_only, &solution))
    })
}

fn refusal(problem: &Problem, loaded: &Loaded, constant_only: bool, solution: &Solution) -> Error {
    let (unknowns, frame) = (problem.unknowns, problem.unknowns.frame);
    let yielding = solution
        .motion
        .hinges
        .iter()
        .map(|hinge| frame.members[hinge.station.member].section)
        .unique();
    let mut causes = Vec::new();
    for section in yielding {
        let Origin::Follows { unknown, .. } = unknowns.origins[section] else {
            causes
                .push(format!("the given strength of section `{}`", frame.sections[section].name));
            continue;
        };
        // The bound in the way may be that of any section tied to this one.
        for (other, origin) in frame.sections.iter().zip(&unknowns.origins) {
            if let (Some(sizing), Origin::Follows { unknown: same, ratio }) =
                (&other.sizing, *origin)
                && same == unknown
                && sizing.mp_max / ratio <= unknowns.list[unknown].bounds[1]
            {
                causes.push(format!(
                    "`mp_max = {}` of section `{}`",
                    number(sizing.mp_max),
                    other.name
                ));
            }
        }
    }
    Error::no_answer(format!(
        "no design exists: with every section as strong as it may be, {}combination `{}` collapses the frame at a load factor of {}",
        if constant_only { "the constant part of " } else { "" },
        loaded.actions.name,
        number(solution.upper_bound)
    ))
    .hint(format!("raise {}", words::list(causes.into_iter().unique())))
}
