//! The lightest frame that carries every ultimate combination.
//!
//! The plastic moments are the variables of one program that holds a safe field for each
//! combination. Its multipliers are Foulkes's mechanism, which proves that nothing lighter exists.
//! A collapse analysis of the sized frame proves that the design is safe.

mod bars;
mod catalogue;
mod cone;
mod demand;
mod exercise;
mod foulkes;
mod moving;
mod obstacle;
mod problem;
mod region;
mod result;
mod shakedown;
mod unknowns;

pub use exercise::{mechanisms, trial_mechanism, trial_moments};
pub use result::{ChosenHaunch, Constraint, ConstraintHinge, Design, SizedSection};

use crate::collapse::{self, AGREEMENT, Collapse};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Frame, Load};
use crate::options::Options;
use crate::parallel::{Work, side_by_side};
use crate::solver::{Failure, Solver};
use crate::statics::{Factors, Field, Statics};
use foulkes::Inequality;
use problem::{Lightest, Method, Problem};
use unknowns::Unknowns;

/// Up to this many pieces of member, solving the sized frame from nothing costs no time.
const FRESH_SIZE: usize = 60;

/// Sizes the sections that have no strength of their own, for the least Σ cost × length × Mp. If
/// they have families, it picks the profiles of least mass with which [`check`](crate::check())
/// passes. If every section has a strength, those with both a profile and a family are chosen again.
///
/// # Errors
/// [`ErrorKind::Input`] if there is nothing to size. [`ErrorKind::NoAnswer`] if the frame moves
/// freely, or if no design exists within the bounds. [`ErrorKind::Unproven`] if the design cannot
/// be shown both safe and lightest within 1e-6.
pub fn design(frame: &Frame, options: &Options) -> Result<Design> {
    options.unless_cancelled(|| lightest(frame, options))
}

fn lightest(frame: &Frame, options: &Options) -> Result<Design> {
    frame.require_ductile("design")?;
    for (is_asked, command) in
        [(options.shakedown, "design --shakedown"), (options.elastic, "design --elastic")]
    {
        if is_asked {
            frame.require_plane_frame(command)?;
        }
    }
    if options.shakedown && options.elastic {
        return Err(Error::input("a design cannot be both elastic and for shakedown")
            .hint("an elastic design chooses profiles, and one for shakedown plastic moments"));
    } else if options.shakedown {
        return shakedown::design(frame, options);
    } else if frame.has_moving_loads() {
        return moving::design(frame, options);
    }
    let reopened = reopened(frame);
    let frame = reopened.as_ref().unwrap_or(frame);
    let mut sizings = frame.sections.iter().filter_map(|section| section.sizing.as_ref());
    if sizings.any(|sizing| !sizing.families.is_empty()) {
        return Ok(Design::with_profiles(frame, catalogue::choose(frame, options)?));
    }
    if options.elastic {
        return Err(Error::input("an elastic design needs profiles to choose from, since its forces depend on their stiffnesses")
            .hint("give each section that is to be sized a `family` and a `steel`"));
    }
    if let Some(design) = bars::design(frame, options) {
        return design;
    }
    let states = problem::states(frame);
    let moment = problem::reference_moment(frame, states.as_deref().unwrap_or_default());
    let (unknowns, states) = (Unknowns::new(frame, moment)?, states?);
    let trial = exercise::trial(&unknowns, |_| moment);
    let statics = Statics::plastic(&trial);
    let problem = Problem::new(&unknowns, &statics, states)?;
    if options.solver == Solver::Auto
        && options.solver.methods(problem.size()).0 == Solver::Interior
    {
        match attempt(&problem, Method::Blocks, options) {
            Err(error) if error.kind() == ErrorKind::Unproven => {}
            outcome => return outcome,
        }
    }
    collapse::by_either_method(options.solver, problem.size(), |method| {
        attempt(&problem, Method::Rows(method), options)
    })
    .map_err(|error| {
        if error.kind() == ErrorKind::Unproven {
            collapse::withheld("the design", &error)
        } else {
            error
        }
    })
}

/// The frame without the profiles that have a family beside them, if nothing else is left to size.
fn reopened(frame: &Frame) -> Option<Frame> {
    frame.sections.iter().all(|section| section.sizing.is_none()).then(|| {
        let open = frame.sections.iter().map(|own| own.reopened.as_deref().unwrap_or(own).clone());
        Frame { sections: open.collect(), ..frame.clone() }
    })
}

fn attempt(problem: &Problem, method: Method, options: &Options) -> Result<Design> {
    let unknowns = problem.unknowns;
    options.progress("finding the lightest design", None)?;
    let (proved, nudged) = side_by_side(
        Work::Program(problem.size()),
        || proved(problem, method, options),
        || region::nudged(problem, method),
    );
    let (mut design, mp, inequalities) = proved?;
    design
        .warnings
        .extend(weightless(unknowns).into_iter().chain(unknowns.frame.unused_imperfection()));
    if let Some(rival) = nudged.map(|nudged| region::rival(problem, &mp, nudged)) {
        design.unique = Some(rival.is_none());
        design.alternative = rival.map(|mp| unknowns.named(&mp));
    }
    if unknowns.list.len() == 2 {
        match region::edge(problem, method) {
            Some(edge) => {
                design.constraints = Constraint::all(problem, &mp, &region::outline(inequalities, edge));
                region::number_curves(&mut design.constraints);
            }
            None => design.warnings.push("only the governing inequalities are given: the frame is too large to trace the whole permissible region".into()),
        }
    }
    Ok(design)
}

/// The design with both its bounds, its plastic moments, and the mechanisms that govern it.
fn proved(
    problem: &Problem,
    method: Method,
    options: &Options,
) -> Result<(Design, Vec<f64>, Vec<Inequality>)> {
    let unknowns = problem.unknowns;
    let lightest = problem
        .lightest(&unknowns.costs(), true, method)
        .map_err(|failure| explain(problem, &failure, method, options))?;
    options.progress("proving the design", None)?;
    let governing = foulkes::governing(problem, &lightest)?;
    let needed = problem.needed(&lightest);
    let (safe, (constraints, inequalities)) = side_by_side(
        Work::Program(problem.size()),
        || prove_safe(problem, &lightest, &needed, &governing, options),
        || {
            let inequalities = foulkes::separate(problem, &lightest, governing.clone());
            (Constraint::all(problem, &needed, &inequalities), inequalities)
        },
    );
    let (mp, collapse) = safe?;
    let (weight, lower_bound) = (unknowns.weight(&mp), foulkes::least_weight(unknowns, &governing));
    if (weight - lower_bound).abs()
        > AGREEMENT * weight.max(AGREEMENT * unknowns.weight_of_sized(problem.moment))
    {
        return Err(Error::unproven("the bounds on the weight do not meet"));
    }
    let mut design = Design::of(unknowns.frame, collapse);
    (design.unknowns, design.constraints) = (unknowns.list.clone(), constraints);
    design.lower_bound = lower_bound.min(design.weight);
    design.gap = catalogue::gap(design.weight, design.lower_bound);
    Ok((design, mp, inequalities))
}

/// The plastic moments, and the collapse analysis that shows them to be enough.
fn prove_safe(
    problem: &Problem,
    lightest: &Lightest,
    needed: &[f64],
    governing: &[Inequality],
    options: &Options,
) -> Result<(Vec<f64>, Collapse)> {
    // A combination that governs collapses at 1, so its field is already the best.
    let guess = |name: &str| {
        let state = problem.states.iter().position(|state| state.loads.actions.name == name)?;
        let share = AGREEMENT * problem.unknowns.weight(&lightest.mp);
        let governs = governing.iter().any(|found| found.state == state && found.work > share);
        let field =
            (governs && problem.size() > FRESH_SIZE).then(|| lightest.whole_field(state))?;
        Some(Field { factors: Factors::at(1.0), ..field })
    };
    let prove = |mp: Vec<f64>| {
        let collapse = collapse::analyse_from(
            &problem.unknowns.frame_with(|unknown| mp[unknown]),
            &options.quiet(),
            guess,
        )
        .map_err(|error| {
            Error::unproven(format!("in the sized frame {}", error.diagnostics()[0].message))
        })?;
        if collapse.load_factor < 1.0 - AGREEMENT / 2.0 {
            return Err(Error::unproven("the sized frame does not carry its loads"));
        }
        Ok((mp, collapse))
    };
    let tidy = problem.without_traces(needed);
    // What looked like rounding may be a real, tiny need.
    if tidy == needed { prove(tidy) } else { prove(tidy).or_else(|_| prove(needed.into())) }
}

fn explain(problem: &Problem, failure: &Failure, method: Method, options: &Options) -> Error {
    let obstacle = (method != Method::Blocks).then(|| obstacle::find(problem, options.solver));
    obstacle.flatten().unwrap_or_else(|| Error::unproven(failure.to_string()))
}

fn weightless(unknowns: &Unknowns) -> Option<String> {
    let frame = unknowns.frame;
    let asked = frame
        .cases
        .iter()
        .flat_map(|case| &case.loads)
        .any(|load| matches!(load, Load::SelfWeight));
    let lacking =
        frame.sections.iter().any(|section| section.sizing.is_some() && section.mass.is_none());
    (asked && lacking).then(|| {
        "`self_weight` leaves out the sections being sized, which have no mass; give them a `family`, or add their weight as a load".into()
    })
}
