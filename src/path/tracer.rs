//! Prepares a frame for a run, repeats the run on finer meshes until it is good enough, and gives
//! out only what has been verified.

use std::borrow::Cow;
use std::cell::OnceCell;

use itertools::Itertools;

use super::division::{self, COARSE, Division};
use super::driver::{Stride, VANISHING};
use super::follow::{self, Clues, Run};
use super::journal::Record;
use super::means::{self, Means};
use super::mesh::Mesh;
use super::{Change, Ending, GREATEST_TURNS, Monitor, Order, PEAK, Plan, Snapshot, Trace, verify};
use crate::collapse::{self, Loaded};
use crate::elastic::{Buckling, Imposed, Regime, Structure};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Combination, Frame};
use crate::options::Options;
use crate::parallel::in_batches;
use crate::statics::{Actions, Factors, Field, Forces, Part, Statics, Strength, largest};

/// The share by which a reported state may be out of balance, in first and in second order.
pub(super) const BALANCED: [f64; 2] = [1e-6, 3e-3];
/// The most times that a path is traced, each on a finer mesh.
const MESHES: usize = 6;
/// How far a hinge travels in a step: in first order for a frame of a few members, and at most.
const TRAVEL: [f64; 2] = [1.2e-4, 8e-3];
const FEW_MEMBERS: f64 = 4.0;
/// Hinges that form within this share of the load are one event in a large frame: in first order one
/// whose members times redundancy exceed the first number, and in second order its members the other.
const GROUP: f64 = 0.01;
const LARGE: [usize; 2] = [1_500_000, 100];
/// The share grows in proportion to the members beyond this many, up to this multiple.
const GROUPED: f64 = 200.0;
const MOST_GROUP: f64 = 4.0;
/// Members are divided for about this multiple of the load at first yield.
const RESERVE: f64 = 1.5;
/// A perfect frame whose bracing is all slack would topple before either side could tighten. It gets
/// this much sway.
const NUDGE: f64 = 1e-5;
/// A frame that has turned this far may be held up past its critical load by the turn alone.
const POST_BUCKLED: f64 = 0.1;
/// The share of the hardening that is left to a path that has failed with all of it.
const LESS_HARDENING: f64 = 0.01;
/// Beyond this many members times events, only the last event keeps its shapes, to save memory.
const MOST_SHAPES: usize = 50_000;

/// Follows a frame under one combination.
///
/// # Errors
/// A section lacks what is needed; the frame moves freely; or the path cannot be followed, or a
/// state verified.
pub(crate) fn trace(
    frame: &Frame,
    combination: &Combination,
    plan: &Plan,
    options: &Options,
) -> Result<Trace> {
    let frame =
        if plan.yields { with_momentless_members_pinned(frame) } else { Cow::Borrowed(frame) };
    let actions = if plan.yields {
        Actions::new(&frame, combination)
    } else {
        Actions::proportional(&frame, combination)
    };
    let linear = Structure::new(&frame)?;
    let known = plan.collapse.map_or_else(OnceCell::new, |factor| OnceCell::from(Ok(factor)));
    let collapse = || {
        let solve = || {
            collapse::solve(
                &Loaded::new(&Statics::plastic(&frame), actions.clone())?,
                options.solver,
            )
        };
        known
            .get_or_init(|| solve().map(|found| found.map(|solution| solution.lower_bound)))
            .clone()
    };
    let strength = if plan.yields {
        Strength::new(&frame, &actions)?
    } else {
        Strength::unyielding(&frame, &actions)
    };
    let (regime, elastic) = first_order(&linear, &actions, plan, collapse)?;
    let own = (regime.hogging.iter().any(|zones| !zones.is_empty()) || frame.has_nominal_bases())
        .then(|| Structure::with(&frame, regime));
    let structure = own.as_ref().unwrap_or(&linear);
    let expected = expected(&actions, &strength, &elastic, plan.until);
    let loads = Part::BOTH
        .map(|part| expected.factors[part] * actions.size(part, structure.statics.length));
    let forces = expected.forces.iter().flat_map(|&[n, a, b]| [n * structure.statics.length, a, b]);
    // A frame that is free to take up what is imposed has no forces but rounding.
    let imposed = Part::BOTH
        .map(|part| VANISHING * Imposed::new(structure, &actions, part).moment(structure));
    let m = largest(forces.chain(loads).chain(imposed)).max(f64::MIN_POSITIVE.sqrt());
    let strength = strength.measured_by(Forces { n: m / structure.statics.length, m });
    let tracer = Tracer { structure, actions: &actions, strength: &strength, options };
    let mut clues = Clues::default();
    let is_crowded = || division::has_crowded_loads(&frame, &actions);
    let trace = means::try_each(plan, is_crowded, &mut clues, |plan, means, clues| {
        tracer.trace(plan, means, &expected, &collapse, clues)
    });
    trace.map_err(|error| match (error.kind(), structure.statics.loose_nodes()) {
        (ErrorKind::Unproven, Some(motion)) if plan.order != Order::First => Error::no_answer(format!(
            "the frame is not fully held, and combination `{}` cannot be followed in second order: {motion}", combination.name))
            .hint("add a support or a member, or remove a release"),
        (ErrorKind::Unproven, _) => clues.swing.unwrap_or(error),
        _ => error,
    })
}

/// The sagging and hogging zones under the factored loads, or as much of them as the frame carries,
/// and the first-order forces there.
fn first_order<'a>(
    linear: &'a Structure<'a>,
    actions: &Actions,
    plan: &Plan,
    collapse: impl Fn() -> Result<Option<f64>>,
) -> Result<(Regime, Field)> {
    let mut settled = linear.settle(actions, Factors::at(1.0), plan.fixity);
    if plan.yields && settled.as_ref().is_err_and(|error| error.kind() == ErrorKind::NoAnswer) {
        let short = collapse()?.map_or(1.0, |factor| factor.min(1.0) * (1.0 - GROUP));
        settled = linear.settle(actions, Factors::at(short), plan.fixity);
    }
    let (structure, response) = settled?;
    Ok((Regime { slack: Vec::new(), ..structure.regime.clone() }, response.field))
}

/// About the forces at the end of the path.
fn expected(actions: &Actions, strength: &Strength, elastic: &Field, until: f64) -> Field {
    let used = actions.all_pieces().flat_map(|(member, piece)| {
        let (resistance, forces) =
            (strength.of(member, piece), actions.piece(elastic, member, piece));
        [0.0, 0.5, 1.0].map(|t| resistance.at(t).utilisation(forces.at(t)))
    });
    let factor =
        (RESERVE / largest(used)).min(if actions.has_constant() { until.max(1.0) } else { until });
    elastic.scaled(if factor.is_finite() { factor } else { 1.0 })
}

/// A section with no plastic moment yields under the first touch of load, and is a pin from then on.
pub(crate) fn with_momentless_members_pinned(frame: &Frame) -> Cow<'_, Frame> {
    let mut jointed = Cow::Borrowed(frame);
    for member in
        (0..frame.members.len()).filter(|&member| frame.section_of(member).is_momentless())
    {
        jointed.to_mut().members[member].pinned = [true; 2];
    }
    jointed
}

struct Tracer<'a> {
    structure: &'a Structure<'a>,
    actions: &'a Actions,
    strength: &'a Strength,
    options: &'a Options,
}

impl Tracer<'_> {
    fn trace(
        &self,
        mut plan: Plan,
        means: Means,
        expected: &Field,
        collapse: follow::Collapse,
        clues: &mut Clues,
    ) -> Result<Trace> {
        let (frame, fineness) = (self.structure.statics.frame, self.options.fineness);
        let (mut division, sway) = match plan.order {
            Order::First => (None, 0.0),
            Order::Second { sway } => (
                Some(Division::new(
                    self.structure,
                    self.actions,
                    self.strength,
                    expected,
                    fineness,
                )),
                if sway == 0.0 && frame.one_way().next().is_some() { NUDGE } else { sway },
            ),
        };
        let task = format!("following {}", self.actions.name);
        let end = plan.collapse.flatten().unwrap_or(f64::INFINITY).min(plan.until);
        let progress = |factor: f64| {
            self.options.progress(&task, end.is_finite().then(|| (factor / end).min(1.0)))
        };
        let (mut stride, mut critical, mut fault, mut failures) = (self.stride(&plan), None, "", 0);
        match (means, &mut division) {
            (Means::LessHardening, _) => stride.hardening = LESS_HARDENING,
            (Means::NodeAtEveryLoad, Some(division)) => division.cut_at_loads(self.actions),
            _ => {}
        }
        for round in 1..=MESHES {
            let cuts = division.as_ref().map(|division| division.cuts(frame));
            let mut mesh =
                Mesh::new(self.structure, self.actions, self.strength, cuts.as_deref(), sway);
            mesh.is_brisk = means == Means::Brisk;
            // Some paths along which yield spreads can be followed only with these, and some only without.
            (mesh.holds_ends, stride.is_lenient) = (failures % 2 == 1, failures % 2 == 1);
            let mut run =
                match follow::run(&mesh, self.strength, &plan, stride, collapse, &progress, clues)?
                {
                    Ok(run) => run,
                    Err(cause) => {
                        // Shorter steps meet other ties, and a path that fails on one seldom fails on all.
                        (stride.travel, stride.fineness, fault) =
                            (stride.travel / 2.0, stride.fineness * 2.0, cause);
                        failures += 1;
                        let was_brisk = mesh.is_brisk && clues.was_brisk;
                        if failures > 2 || was_brisk { break } else { continue }
                    }
                };
            if let Some(factor) = self.passed_critical(&run, &plan).filter(|_| critical.is_none()) {
                (plan.until, critical) = (factor, Some(factor));
                continue;
            }
            if critical.is_some() && run.ending == Ending::Stopped {
                run.ending = Ending::Buckling;
                run.factored.take_if(|_| plan.until < 1.0);
            }
            let states = self.verified(&mesh, &run, &plan);
            let mut is_refined = false;
            if let Some(division) = division.as_mut().filter(|_| round < MESHES) {
                let coarse = |allowed: f64| {
                    let mesh = &mesh;
                    states.iter().rev().flat_map(move |(record, _, imbalance)| {
                        Division::too_coarse(mesh, record, &imbalance.members, allowed)
                            .map(move |member| (member, *record))
                    })
                };
                // A second run of a large frame is too dear for a state that is good enough to report.
                let allowed = if stride.group > 0.0 { BALANCED[1] } else { COARSE[0] };
                let is_coarse = coarse(allowed).next().is_some();
                for (member, record) in coarse(if is_coarse { COARSE[1] } else { allowed })
                    .unique_by(|(member, _)| *member)
                {
                    is_refined |= division.refine(&mesh, record, member);
                }
            }
            if !is_refined {
                return self.finish(&mesh, &run, &plan, states);
            }
        }
        Err(self.unproven(if fault.is_empty() {
            "needs a finer mesh than is allowed"
        } else {
            fault
        }))
    }

    fn stride(&self, plan: &Plan) -> Stride {
        let (members, fineness) =
            (self.structure.statics.frame.members.len(), self.options.fineness as f64);
        let (travel, is_large) = match plan.order {
            Order::First => (
                (TRAVEL[0] * (members as f64 / FEW_MEMBERS).max(1.0)).min(TRAVEL[1]),
                members * self.structure.statics.redundancy() > LARGE[0],
            ),
            Order::Second { .. } => (TRAVEL[1], members > LARGE[1]),
        };
        let group = GROUP * (members as f64 / GROUPED).clamp(1.0, MOST_GROUP);
        let (travel, group) =
            if is_large { (travel.max(2.0 * GROUP), group) } else { (travel, 0.0) };
        Stride::new(travel / fineness, group / fineness, fineness)
    }

    /// The elastic critical factor, if the run has gone past it. Such a state can be stable, but only
    /// by a deflection that nobody intends.
    fn passed_critical(&self, run: &Run, plan: &Plan) -> Option<f64> {
        if plan.order == Order::First || (plan.yields && run.greatest_turn < POST_BUCKLED) {
            return None;
        }
        let stands = |factor: f64| {
            let Ok((_, response)) =
                self.structure.settle(self.actions, Factors::at(factor), plan.fixity)
            else {
                return true;
            };
            Buckling::new(self.structure, self.actions, &response.field)
                .is_none_or(|buckling| buckling.stands(1.0))
        };
        let (mut low, mut high) =
            (0.0, run.entries.last()?.record.factors.growing / (1.0 + 100.0 * PEAK));
        if stands(high) || !stands(PEAK * high) {
            return None;
        }
        while high > low * (1.0 + 10.0 * PEAK) {
            let middle = (low + high) / 2.0;
            *(if stands(middle) { &mut low } else { &mut high }) = middle;
        }
        Some(low)
    }

    /// Each state to be reported: the events, then any at the factored loads and after unloading.
    fn verified<'r>(
        &self,
        mesh: &Mesh,
        run: &'r Run,
        plan: &Plan,
    ) -> Vec<(&'r Record, Snapshot, verify::Imbalance)> {
        let events = run.entries.iter().map(|entry| &entry.record);
        let records = events.chain(&run.factored).chain(&run.residual).collect_vec();
        let members = self.structure.statics.frame.members.len();
        let keeps_all = plan.in_full && members * run.entries.len() <= MOST_SHAPES;
        let verify = |index: usize| {
            let record: &'r Record = records[index];
            let is_kept = keeps_all || index + 1 >= run.entries.len();
            let mut state = mesh.snapshot(record, is_kept || mesh.turns);
            let imbalance = verify::imbalance(mesh, self.strength, record, &state, run.size);
            if !is_kept {
                state.shapes = Vec::new();
            }
            (record, state, imbalance)
        };
        let batch = LARGE[1] / mesh.elements.len() + 1;
        in_batches(records.len(), batch, verify)
    }

    fn finish(
        &self,
        mesh: &Mesh,
        run: &Run,
        plan: &Plan,
        states: Vec<(&Record, Snapshot, verify::Imbalance)>,
    ) -> Result<Trace> {
        let imbalance = largest(states.iter().map(|state| state.2.largest()));
        if imbalance.is_nan() || imbalance > BALANCED[usize::from(mesh.turns)] {
            return Err(self.unproven("has a state that is not in equilibrium"));
        }
        let is_within = |index: usize| verify::is_within_yield(mesh, states[index].0);
        if in_batches(states.len(), LARGE[1] / mesh.elements.len() + 1, is_within).contains(&false)
        {
            return Err(self.unproven("has a state that passes yield"));
        }
        let mut states = states.into_iter().map(|state| state.1);
        let events = run.entries.iter().zip(states.by_ref());
        let events = events.map(|(entry, state)| Change {
            state,
            formed: entry.formed.clone(),
            unloaded: entry.unloaded.clone(),
        });
        let events = events.collect_vec();
        let monitor = || {
            plan.monitor.unwrap_or_else(|| {
                Monitor::furthest(self.structure.statics.frame, &events[events.len() - 1].state)
            })
        };
        Ok(Trace {
            curve: plan.in_full.then(|| monitor().curve(mesh, run)),
            ending: run.ending,
            is_curtailed: run.ending == Ending::Deformation
                && plan.greatest_turn < GREATEST_TURNS[0],
            factored: run.factored.as_ref().and_then(|_| states.next()),
            residual: states.next(),
            buckled: run
                .buckled
                .as_ref()
                .filter(|_| run.ending != Ending::Stopped)
                .map(|shape| mesh.outline(shape)),
            events,
        })
    }

    fn unproven(&self, fault: &str) -> Error {
        Error::unproven(format!("the path of combination `{}` {fault}, so it is withheld", self.actions.name))
            .hint("check `e`, `a` and `i` for stiffnesses that differ very widely; `rotula collapse` needs none of them")
    }
}
