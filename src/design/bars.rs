//! The lightest frame of bars alone: the least Σ cost × length × Np.
//!
//! One program holds a set of bar forces for each state of load. Its multipliers are movements of the
//! nodes, and any movements give a lower bound: the bars must absorb the work of the loads.

use itertools::Itertools;

use super::problem::states;
use super::unknowns::lengths;
use super::{Design, catalogue};
use crate::collapse::{self, AGREEMENT};
use crate::error::{Error, Result};
use crate::model::{BySign, Frame, Make};
use crate::options::Options;
use crate::solver::{Failure, Program, Row, Solver};
use crate::statics::{Actions, Statics, largest};

/// An idle bar still holds its nodes in place, and gets this share of the largest load.
const LEAST: f64 = 1e-7;
/// Kept in hand, so that a later analysis can tell that the loads are carried.
const MARGIN: f64 = 1e-9;

/// A bar or a bearing. A sized one has its capacity as a multiple of its section's Np.
struct Bar {
    section: Option<usize>,
    capacity: BySign,
}

/// `None` unless something is to be sized, and no member can carry a moment.
pub(super) fn design(frame: &Frame, options: &Options) -> Option<Result<Design>> {
    let is_open = frame.sections.iter().any(|section| section.sizing.is_some());
    if !is_open
        || frame.is_grillage()
        || frame.members.iter().any(|member| member.pinned != [true; 2] || !member.is_prismatic())
    {
        return None;
    }
    let trial = sized(frame, |_| 1.0);
    let loads = states(&trial).ok()?.into_iter().map(|state| state.loads).collect_vec();
    let is_bent =
        loads.iter().any(|actions| (0..frame.members.len()).any(|member| actions.bends(member)));
    (!is_bent).then(|| {
        let mut sizings =
            frame.sections.iter().filter_map(|section| Some((section, section.sizing.as_ref()?)));
        if let Some((section, _)) =
            sizings.find(|(_, own)| own.tie.is_some() || own.mp_min > 0.0 || own.mp_max.is_finite())
        {
            return Err(Error::input(format!(
                "section `{}` is of bars alone, so it has no plastic moment to bound or tie",
                section.name
            )));
        }
        let statics = Statics::plastic(&trial);
        loads.iter().try_for_each(|actions| statics.require_stable(actions))?;
        collapse::by_either_method(options.solver, loads.len() * frame.members.len(), |method| {
            attempt(frame, &statics, &loads, method, options)
        })
    })
}

fn sized(frame: &Frame, np: impl Fn(usize) -> f64) -> Frame {
    let mut frame = frame.clone();
    for (index, section) in frame.sections.iter_mut().enumerate() {
        if section.sizing.take().is_some() {
            section.np = Some(BySign::both(np(index)));
        }
    }
    frame
}

fn attempt(
    frame: &Frame,
    statics: &Statics,
    states: &[Actions],
    method: Solver,
    options: &Options,
) -> Result<Design> {
    let bar = |element: usize| Bar {
        section: frame
            .members
            .get(element)
            .map(|member| member.section)
            .filter(|&own| frame.sections[own].sizing.is_some()),
        capacity: match &statics.frame.segments(element)[0].make {
            Make::Uniform(properties) => properties.np.unwrap_or(BySign::UNLIMITED),
            Make::Point { np, .. } => *np,
            Make::Varying(_) => BySign::UNLIMITED,
        },
    };
    let bars = (0..frame.element_count()).map(bar).collect_vec();
    let loads =
        states.iter().map(|actions| statics.gather(&actions.equivalent.growing)).collect_vec();
    // What a bar's own loads add to its force, at the least and at the most.
    let along = |state: usize, element: usize| match element < frame.members.len() {
        true => states[state].free[element].growing.axial_range().map(|extreme| extreme.value),
        false => [0.0; 2],
    };
    let force =
        Some(largest(loads.iter().flatten().copied())).filter(|&size| size > 0.0).unwrap_or(1.0);
    let prices = lengths(frame)
        .iter()
        .zip(&frame.sections)
        .map(|(length, section)| length * section.cost)
        .collect_vec();
    let (mut program, price) = (Program::default(), largest(prices.iter().copied()));
    for own in &prices {
        let variable = program.variable(own / price);
        program.bound(variable, 0.0, f64::INFINITY);
    }
    for (state, loads) in loads.iter().enumerate() {
        let mut balance = loads.iter().map(|load| Row::new([], -load / force)).collect_vec();
        for (element, Bar { section, capacity }) in bars.iter().enumerate() {
            let (variable, [least, most]) = (program.variable(0.0), along(state, element));
            for (equation, row) in statics.entries(element).filter(|(_, row)| row[0] != 0.0) {
                balance[equation].terms.push((variable, row[0]));
            }
            for (sign, own) in [(1.0, most), (-1.0, least)]
                .into_iter()
                .filter(|(sign, _)| capacity.of(*sign).is_finite())
            {
                let limit = section.map_or(Row::new([], capacity.of(sign) / force), |np| {
                    Row::new([(np, capacity.of(sign))], 0.0)
                });
                program
                    .inequalities
                    .push(Row::new([(variable, sign)], sign * own / force).plus(-1.0, &limit));
            }
        }
        program.equalities.extend(balance);
    }
    let refuse = |failure: Failure| match failure {
        Failure::Infeasible => Error::no_answer(
            "no design exists: the bars and supports that are given, or that act one way, cannot carry the loads",
        ),
        other => Error::unproven(other.to_string()),
    };
    let optimum = program.solve(method).map_err(refuse)?;
    let movements = optimum.duals().map_err(refuse)?.equalities;
    let (mut work, mut absorbed) = (0.0, vec![0.0; prices.len()]);
    for (state, (loads, moved)) in
        loads.iter().zip(movements.chunks(statics.equation_count.max(1))).enumerate()
    {
        work -= loads.iter().zip(moved).map(|(load, moved)| load * moved).sum::<f64>();
        let noise = MARGIN * largest(moved.iter().copied());
        for (element, Bar { section, capacity }) in bars.iter().enumerate() {
            let extension = -statics
                .entries(element)
                .map(|(equation, row)| row[0] * moved[equation])
                .sum::<f64>();
            let dissipation = if extension.abs() > noise { capacity.work(extension) } else { 0.0 };
            work += extension * along(state, element)[usize::from(extension > 0.0)];
            match section {
                Some(section) => absorbed[*section] += dissipation,
                None => work -= dissipation,
            }
        }
    }
    let lower_bound = work
        / largest(
            absorbed
                .iter()
                .zip(&prices)
                .filter(|pair| *pair.1 > 0.0)
                .map(|(absorbed, price)| absorbed / price),
        );
    let rounded = |np: f64| format!("{np:.10e}").parse().unwrap_or(np);
    let has_constant = states.len() > frame.ultimate()?.len();
    let margin = if has_constant { 1.0 + 100.0 * MARGIN } else { 1.0 };
    let built = sized(frame, |section| rounded(margin * force * optimum.x[section].max(LEAST)));
    let mut design = Design::of(frame, collapse::analyse(&built, &options.quiet())?);
    let idle = LEAST * force * prices.iter().sum::<f64>();
    design.weight = design
        .sections
        .values()
        .filter(|section| section.sized)
        .map(|section| section.weight)
        .sum();
    if design.collapse.load_factor < 1.0 - AGREEMENT / 2.0
        || design.weight - lower_bound.max(0.0) > AGREEMENT * design.weight + idle
    {
        return Err(Error::unproven(
            "the design could not be proved, so it is withheld: the bounds on its weight do not meet",
        ));
    }
    design.lower_bound = lower_bound.max(0.0).min(design.weight);
    design.gap = catalogue::gap(design.weight, design.lower_bound);
    Ok(design)
}
