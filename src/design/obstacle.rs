//! Why no design exists. Strength never harms, so it is enough to test the strongest one allowed.

use itertools::Itertools;

use super::problem::Problem;
use super::unknowns::{Origin, Unknown};
use crate::collapse::{self, Loaded, Solution};
use crate::error::{Error, ErrorKind};
use crate::solver::Solver;
use crate::statics::{Discontinuity, Statics};
use crate::words::{self, number};

/// A taper cannot be infinitely strong at one end, and this many times the loads' size stands in.
const AMPLE: f64 = 1e4;

/// The refusal, if even the strongest design is proved to collapse.
pub(super) fn find(problem: &Problem, solver: Solver) -> Option<Error> {
    let unknowns = problem.unknowns;
    let is_tapered = |root: usize| {
        let tapers = unknowns.frame.members.iter().filter(|member| member.tapers_to.is_some());
        let mut ends =
            tapers.flat_map(|member| member.sections()).filter_map(|end| unknowns.of_section(end));
        ends.any(|(unknown, _)| unknowns.list[unknown].section == root)
    };
    let strongest = unknowns.frame_with(|unknown| {
        let Unknown { bounds: [_, most], section, .. } = unknowns.list[unknown];
        if is_tapered(section) { most.min(AMPLE * problem.moment) } else { most }
    });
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
        let solution = match collapse::solve(&loaded, solver) {
            Err(error) if error.kind() == ErrorKind::NoAnswer => return Some(error),
            outcome => outcome.ok().flatten().filter(|solution| solution.upper_bound < 1.0)?,
        };
        Some(refusal(problem, &loaded, state.constant_only, &solution))
    })
}

fn refusal(problem: &Problem, loaded: &Loaded, constant_only: bool, solution: &Solution) -> Error {
    let (unknowns, frame) = (problem.unknowns, problem.unknowns.frame);
    let (points, hinges): (Vec<&Discontinuity>, Vec<_>) =
        solution.motion.hinges.iter().partition(|hinge| hinge.is_point);
    let yielding =
        hinges.iter().flat_map(|hinge| frame.members[hinge.station.member].sections()).unique();
    let cause = |hinge: &&Discontinuity| match frame.bearing(hinge.station.member) {
        Some(_) => format!("the `capacity` of {}", frame.describe(hinge.station.member)),
        None => format!("the `mp` of the joint of {}", frame.describe(hinge.station.member)),
    };
    let mut causes = points.iter().map(cause).collect_vec();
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
