//! The lightest plastic moments with which a frame shakes down, for the stiffnesses that it is given.
//!
//! The elastic forces are then fixed, so Melan's conditions are linear in the plastic moments. A
//! cycle gives an inequality Σ θ Mp ≥ work, which bounds the weight as Foulkes's mechanism does.

use itertools::Itertools;

use super::Design;
use super::unknowns::Unknowns;
use crate::collapse::{self, AGREEMENT, Loaded};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::model::Frame;
use crate::options::Options;
use crate::order::Ordered;
use crate::path::with_momentless_members_pinned;
use crate::shakedown::koiter::{Cycle, MARGINS, Motions};
use crate::shakedown::melan::{Condition, Melan};
use crate::shakedown::{self, States, limits, proof};
use crate::solver::{Failure, Program, Row, Solver};
use crate::statics::{Deformation, Statics, Station, Strength, largest};
use crate::words::number;

/// A plastic moment below this share of the elastic ones is the solver's rounding.
const TRACE: f64 = 1e-7;
/// A rotation this small, in a cycle of order one, is rounding.
const STILL: f64 = 1e-11;
/// Plastic moments are rounded to this many figures, so that 150 is not written 150.00000000000003.
const FIGURES: usize = 12;

pub(super) fn design(frame: &Frame, options: &Options) -> Result<Design> {
    require_stiffnesses(frame)?;
    options.progress("finding the elastic envelopes", None)?;
    // The elastic forces do not depend on the strengths, which are scaled once those are known.
    let any = Unknowns::new(frame, 1.0)?.frame_with(|_| 1.0);
    let any = with_momentless_members_pinned(&any);
    let states = States::new(&any)?;
    if let Some((factor, cycle)) = limits::alternating(&states, 1.0)? {
        return Err(Error::no_answer(format!(
            "no design shakes down: the outer fibres of {}, whose section is given, yield back and forth at {} of the loads",
            frame.describe(cycle.hinges[0].0.station.member),
            number(factor)
        )));
    }
    let moment = Some(states.largest_moment()).filter(|&moment| moment > 0.0).unwrap_or(1.0);
    let unknowns = Unknowns::new(frame, moment)?;
    let trial = unknowns.frame_with(|_| moment);
    let statics = Statics::plastic(&trial);
    let problem =
        Problem { loaded: states.loaded(&statics)?, states: &states, unknowns: &unknowns, moment };
    collapse::by_either_method(options.solver, problem.loaded.size(), |method| {
        problem.attempt(method, options)
    })
    .map_err(|error| {
        if error.kind() == ErrorKind::Unproven {
            collapse::withheld("the design", &error)
        } else {
            error
        }
    })
}

fn require_stiffnesses(frame: &Frame) -> Result<()> {
    let is_sized = frame.sections.iter().any(|section| section.sizing.is_some());
    for section in
        frame.members.iter().flat_map(|member| member.sections()).map(|own| &frame.sections[own])
    {
        let has_family = section
            .sizing
            .as_ref()
            .map_or(!is_sized && section.reopened.is_some(), |sizing| !sizing.families.is_empty());
        let (fault, hint) = if has_family {
            (
                "has a `family`, whose profiles differ in stiffness",
                "give it `e`, `a` and `i` instead, or try one profile with `rotula shakedown`",
            )
        } else if section.sizing.is_some() && (section.e.is_none() || section.a.is_none()) {
            ("has none", "give it `e`, `a` and `i`, and leave out only `mp`")
        } else {
            continue;
        };
        let message = format!(
            "design for shakedown needs the stiffnesses, and section `{}` {fault}",
            section.name
        );
        return Err(Error::new(
            ErrorKind::Input,
            vec![Diagnostic::new(message).at(section.place.clone()).hint(hint)],
        ));
    }
    Ok(())
}

struct Problem<'a> {
    unknowns: &'a Unknowns<'a>,
    states: &'a States<'a>,
    /// Each unknown is `moment` in it.
    loaded: Loaded<'a>,
    moment: f64,
}

impl Problem<'_> {
    fn attempt(&self, method: Solver, options: &Options) -> Result<Design> {
        let (unknowns, moment, mut program) = (self.unknowns, self.moment, Program::default());
        options.progress("finding the lightest design", None)?;
        let cost_unit = largest(unknowns.costs());
        for unknown in &unknowns.list {
            let variable = program.variable(unknown.cost / cost_unit);
            program.bound(variable, unknown.bounds[0] / moment, unknown.bounds[1] / moment);
        }
        let limits = (0..unknowns.frame.element_count())
            .map(|element| Some(unknowns.of_element(element)?.map(|end| Some((end?.0, 1.0)))));
        let mut melan = Melan::new(
            &mut program,
            self.states,
            &self.loaded,
            None,
            Some((limits.collect(), moment)),
            method,
        );
        let strength = |x: &[f64]| {
            Strength::new(&unknowns.frame_with(|k| x[k].max(TRACE) * moment), &self.states.actions)
                .ok()
        };
        let x = match melan.solve(program, strength) {
            Err(Failure::Infeasible) => return Err(self.obstacle(&melan.conditions)),
            outcome => outcome.map_err(|failure| Error::unproven(failure.to_string()))?,
        };
        let rounded = |mp: f64| format!("{mp:.*e}", FIGURES - 1).parse().unwrap_or(mp);
        let mp = unknowns.list.iter().zip(&x).map(|(unknown, &share)| {
            rounded(if share < TRACE { 0.0 } else { share * moment })
                .clamp(unknown.bounds[0], unknown.bounds[1])
        });
        let mp = mp.collect_vec();

        options.progress("proving the design", None)?;
        let sized = unknowns.frame_with(|k| mp[k]);
        let in_sized = |error: Error| {
            Error::unproven(format!("in the sized frame {}", error.diagnostics()[0].message))
        };
        let shakedown = shakedown::analyse(&sized, &options.quiet()).map_err(in_sized)?;
        let Some(shakedown) = shakedown else {
            return Err(Error::no_answer(
                "there is nothing to shake down: the growing loads make no section yield",
            )
            .hint("leave out `--shakedown`"));
        };
        if shakedown.load_factor < 1.0 - AGREEMENT / 2.0 {
            return Err(Error::unproven("the sized frame does not shake down"));
        }
        let (weight, margins) = (unknowns.weight(&mp), melan.margins(&x));
        let bounds = MARGINS.into_iter().filter_map(|widest| {
            self.least_weight(
                &margins.iter().filter(|own| own.1 <= widest).map(|own| own.0).collect_vec(),
            )
        });
        let is_close = |bound: &f64| {
            (weight - bound).abs()
                <= AGREEMENT * weight.max(AGREEMENT * unknowns.weight_of_sized(moment))
        };
        let lower_bound = bounds
            .into_iter()
            .find(is_close)
            .ok_or_else(|| Error::unproven("the bounds on the weight do not meet"))?;

        let collapse = collapse::analyse(
            &*collapse::at_collapse(&sized, &options.quiet())?,
            &options.quiet(),
        )?;
        let mut design = Design::of(unknowns.frame, collapse);
        design.lower_bound = lower_bound.min(design.weight);
        design.gap = super::catalogue::gap(design.weight, design.lower_bound);
        design.warnings =
            shakedown.warnings.iter().cloned().chain(super::weightless(unknowns)).collect();
        (design.shakedown, design.unplaced) = (Some(shakedown), Some(sized));
        Ok(design)
    }

    /// What a deformation asks of a design, as Σ θ Mp over the unknowns and the work that it absorbs
    /// whatever they are.
    fn absorbed(&self, station: Station, amount: Deformation) -> (Vec<(usize, f64)>, f64) {
        let (frame, actions) = (self.loaded.frame(), &self.loaded.actions);
        let whole = self.loaded.strength.at(station).dissipation(amount);
        let Some(ends) =
            self.unknowns.of_element(station.member).filter(|_| !actions.is_point(station))
        else {
            return (Vec::new(), whole);
        };
        let share = actions.position(station) / frame.members[station.member].length;
        let each = ends.into_iter().zip([1.0 - share, share]);
        let turns = each
            .filter_map(|(end, share)| {
                end.map(|(unknown, ratio)| (unknown, ratio * share * amount.rotation.abs()))
            })
            .collect_vec();
        let given = whole - turns.iter().map(|turn| turn.1 * self.moment).sum::<f64>();
        (turns, given)
    }

    /// The total rotation in each unknown, and the work that those must absorb, in a proved cycle.
    fn inequality(&self, cycle: &Cycle) -> Option<(Vec<f64>, f64)> {
        proof::absorbed(&self.loaded, cycle).ok()?;
        let (mut turns, mut work) =
            (vec![0.0; self.unknowns.list.len()], cycle.work().iter().sum::<f64>());
        for (hinge, _) in &cycle.hinges {
            let (own, given) = self.absorbed(hinge.station, hinge.amount);
            own.into_iter().for_each(|(unknown, turn)| turns[unknown] += turn);
            work -= given;
        }
        Some((turns, work))
    }

    /// The cycle over some conditions that is worth most. Its worth is its work, and for each unknown
    /// the least of (cost − θ) Mp within the bounds. `most` caps the work that it absorbs.
    fn best_cycle(&self, conditions: &[Condition], costs: &[f64], most: f64) -> Option<Cycle> {
        let (motions, moment) = (Motions::new(&self.loaded, conditions), self.moment);
        let work = motions.sum(|own| {
            own.extreme.work(own.face.normal).iter().sum::<f64>()
                - self.absorbed(own.station, own.face.normal).1
        });
        let mut program = Program {
            costs: work.iter().map(|work| -work / moment).collect(),
            ..Program::default()
        };
        for amount in motions.linkage.amounts().into_iter().filter(|amount| !amount.is_empty()) {
            let size = largest(amount.iter().map(|term| term.1));
            program.inequalities.push(Row::new(amount, 0.0).scaled(-1.0 / size));
        }
        let row = |sum: Vec<f64>, constant: f64| {
            Row::new(sum.into_iter().enumerate().filter(|term| term.1.abs() > STILL), constant)
        };
        if most.is_finite() {
            program.inequalities.push(row(motions.sum(|_| 1.0 / moment), -most));
        }
        for (index, (unknown, cost)) in self.unknowns.list.iter().zip(costs).enumerate() {
            let turn = |own: &Condition| {
                self.absorbed(own.station, own.face.normal)
                    .0
                    .iter()
                    .filter(|turn| turn.0 == index)
                    .map(|turn| turn.1)
                    .sum()
            };
            let (beyond, worth) = (row(motions.sum(turn), -cost), program.variable(-1.0));
            for bound in unknown.bounds {
                program.inequalities.push(match bound.is_finite() {
                    true => Row::new([(worth, 1.0)], 0.0).plus(bound / moment, &beyond),
                    false => beyond.clone(),
                });
            }
        }
        let (displacements, mut amounts) =
            motions.linkage.motion(&program.solve(Solver::Simplex).ok()?.x[..work.len()]);
        let still = STILL * largest(amounts.iter().copied());
        amounts.iter_mut().filter(|amount| **amount < still).for_each(|amount| *amount = 0.0);
        Some(motions.cycle((displacements, amounts)))
    }

    /// A weight that no design can go below and shake down.
    fn least_weight(&self, conditions: &[Condition]) -> Option<f64> {
        let (list, unit) = (&self.unknowns.list, largest(self.unknowns.costs()));
        let costs = list.iter().map(|unknown| unknown.cost / unit).collect_vec();
        let (turns, work) =
            self.inequality(&self.best_cycle(conditions, &costs, f64::INFINITY)?)?;
        // A section with no upper limit must turn no more than it costs, even by rounding.
        let unlimited =
            list.iter().zip(&turns).filter(|(unknown, _)| unknown.bounds[1].is_infinite());
        let scale = unlimited.map(|(unknown, turn)| unknown.cost / turn).fold(unit, f64::min);
        let spare = list.iter().zip(&turns).map(|(unknown, turn)| {
            let spare = unknown.cost - scale * turn;
            spare * unknown.bounds[usize::from(spare < 0.0 && unknown.bounds[1].is_finite())]
        });
        Some(scale * work + spare.sum::<f64>() + self.unknowns.weight(&vec![0.0; list.len()]))
    }

    /// The refusal, if some cycle is too much for the given sections and the strongest allowed.
    fn obstacle(&self, conditions: &[Condition]) -> Error {
        let list = &self.unknowns.list;
        let proved = self.best_cycle(conditions, &vec![0.0; list.len()], 1.0).filter(|cycle| {
            self.inequality(cycle).is_some_and(|(turns, work)| {
                let most = turns
                    .iter()
                    .zip(list)
                    .filter(|(turn, _)| **turn > 0.0)
                    .map(|(turn, unknown)| turn * unknown.bounds[1]);
                most.sum::<f64>() < work
            })
        });
        let Some(cycle) = proved else { return Error::unproven("the solver found no design") };
        let yielding = cycle.hinges.iter().map(|(hinge, _)| hinge.station.member).ordered().dedup();
        Error::no_answer(format!(
            "no design shakes down: {} would go on yielding, even with the greatest plastic moments allowed",
            crate::words::list(yielding.map(|element| self.unknowns.frame.describe(element)))
        ))
        .hint("raise `mp_max`, or let design size the sections that are given")
    }
}
