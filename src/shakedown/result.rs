//! What a shakedown analysis reports.

use itertools::Itertools;
use serde::Serialize;

use super::koiter::Cycle;
use super::section::Section;
use super::states::{State, States};
use super::{Solution, limits};
use crate::collapse::{AGREEMENT, Collapse, Loaded, merge};
use crate::error::{Error, Result};
use crate::model::{Frame, Pattern, to_local};
use crate::named::Named;
use crate::order::Ordered;
use crate::path::Stop;
use crate::results::{self, Hinge, MemberForces};
use crate::statics::{Discontinuity, Factors, Joints, Motion, Parts, largest};
use crate::units::Units;

/// A cycle leaves the frame where it was if it moves it by less than this share of a hinge's turn.
const STILL: f64 = 1e-3;
/// The limit of 2My is looked for up to this multiple of the load factor.
const FURTHEST: f64 = 100.0;

/// The greatest load factor at which a frame stops yielding under loads that come and go.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Shakedown {
    /// The multiple of the growing loads, on the safe side: the lower bound.
    pub load_factor: f64,
    /// The load factor at which `residual` keeps every state within yield.
    pub lower_bound: f64,
    /// The load factor of `cycle`, by virtual work.
    pub upper_bound: f64,
    /// What happens above the load factor.
    pub mode: ShakedownMode,
    /// At first yield of a fibre or, where a section's shape is not known, at its first hinge. `None`
    /// if the constant loads alone cause yield.
    pub first_yield_load_factor: Option<f64>,
    /// Where the range of moment reaches 2My, less for a range of axial force. `None` if no section
    /// whose shape is known comes near that.
    pub alternating_load_factor: Option<f64>,
    /// At collapse under one application of the loads; `None` if they cannot cause that.
    pub collapse_load_factor: Option<f64>,
    /// The states that make the frame fail, each with the hinges that it turns. The growing loads do
    /// unit work in all.
    pub cycle: Vec<CycleStep>,
    /// Forces in equilibrium with no load. Away from the hinges they may be one choice among many.
    pub residual: ResidualForces,
    /// The pattern cases, each taken in every arrangement.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub patterns: Vec<Pattern>,
    /// The moving loads, each taken at every position.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub moving_loads: Vec<String>,
    /// What the result does not cover.
    pub not_checked: Vec<String>,
    /// The units of every number.
    pub units: Units,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    /// What one cycle adds up to.
    #[serde(skip)]
    pub(crate) motion: Motion,
    /// Whether it is the fibres' limit that governs, and not that of the hinges.
    #[serde(skip)]
    pub(crate) is_fibres: bool,
    #[serde(skip)]
    pub(crate) frame: Frame,
}

/// How a frame fails just above its shakedown load.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ShakedownMode {
    /// Incremental collapse: each cycle moves it a little further.
    Incremental,
    /// Alternating plasticity: a section yields back and forth.
    Alternating,
    /// Plain collapse: one state is enough.
    Collapse,
}

/// One state of a cycle, and what yields under it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CycleStep {
    /// The state in words, with the shares that are on and the positions of moving loads.
    pub loads: String,
    /// The combination's name.
    pub combination: String,
    /// Whether only its constant loads act.
    pub constant_only: bool,
    /// For each pattern case, the members and nodes whose shares are on.
    pub shares: Named<Vec<String>>,
    /// With their forces in this state, and their plastic deformation in one cycle.
    pub hinges: Vec<Hinge>,
    #[serde(skip)]
    pub(crate) parts: Parts<Stop>,
    #[serde(skip)]
    pub(crate) places: Vec<Discontinuity>,
}

/// The forces that are locked into a frame.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ResidualForces {
    /// In each member.
    pub members: Named<MemberForces>,
    /// `[fx, fy, mz]` at each support. They balance each other.
    pub reactions: Named<[f64; 3]>,
}

impl Shakedown {
    /// The `[ux, uy]` that one cycle adds at a distance along a member, at the scale of its hinges.
    /// `None` if there is no such member or point.
    pub fn displacement(&self, member: &str, distance: f64) -> Option<[f64; 2]> {
        self.motion.displacement(&self.frame, member, distance)
    }

    pub(super) fn new(
        frame: &Frame,
        states: &States,
        loaded: &Loaded,
        mut solution: Solution,
        collapse: &Collapse,
    ) -> Result<Self> {
        let fibres = limits::alternating(states, FURTHEST * solution.upper_bound)?;
        let alternating_load_factor = fibres.as_ref().map(|(factor, _)| *factor);
        let fibres = fibres.filter(|(factor, _)| *factor < solution.lower_bound);
        let is_fibres = fibres.is_some();
        if let Some((factor, cycle)) = fibres {
            if factor == 0.0 {
                return Err(Error::no_answer(
                    "the frame does not shake down under its constant loads alone, which differ from one state to the next by more than twice the yield stress",
                ));
            }
            // Less of the growing loads lies between states that the residual forces already cover.
            solution = Solution { cycle, lower_bound: factor, upper_bound: factor, ..solution };
        }
        let Solution { residual, cycle, lower_bound, upper_bound } = solution;
        let (steps, motion) = (steps(states, &cycle, &residual, lower_bound), net(states, &cycle));
        let mut collapse_load_factor =
            Some(collapse.load_factor).filter(|factor| factor.is_finite());
        let moves = moves(loaded, &cycle, &motion);
        let is_collapse = collapse_load_factor
            .is_some_and(|factor| factor <= upper_bound * (1.0 + AGREEMENT))
            || (moves && steps.len() == 1);
        let mode = match (is_collapse, moves) {
            (true, _) => ShakedownMode::Collapse,
            (false, true) => ShakedownMode::Incremental,
            (false, false) => ShakedownMode::Alternating,
        };
        // The cycle may be one arrangement or position that the search for collapse did not try.
        if is_collapse && collapse_load_factor.is_none_or(|factor| factor > upper_bound) {
            collapse_load_factor = Some(lower_bound);
        }
        let trains = states
            .combinations
            .iter()
            .flat_map(|own| frame.trains_in(own.0))
            .map(|(train, _)| train)
            .ordered()
            .dedup();
        let is_sampled =
            |warning: &&String| warning.contains("has too many shares to try every arrangement");
        let warnings =
            loaded.statics.warnings().into_iter().chain(frame.unused_imperfection()).collect_vec();
        Ok(Self {
            load_factor: lower_bound,
            lower_bound,
            upper_bound,
            mode,
            first_yield_load_factor: limits::first_yield(states, lower_bound)?,
            alternating_load_factor,
            collapse_load_factor,
            cycle: steps,
            residual: ResidualForces {
                members: MemberForces::all(frame, &states.actions, &residual),
                reactions: results::reactions(loaded.statics, &states.actions, &residual),
            },
            patterns: frame
                .patterns
                .iter()
                .filter(|pattern| states.varies(&pattern.case))
                .map(|pattern| Pattern { exhaustive: true, ..pattern.clone() })
                .collect(),
            moving_loads: trains.map(|train| frame.moving.trains[train].name.clone()).collect(),
            not_checked: left_out(frame),
            units: frame.units,
            warnings: warnings.iter().filter(|warning| !is_sampled(warning)).cloned().collect(),
            motion,
            is_fibres,
            frame: frame.clone(),
        })
    }
}

/// The cycle's hinges, gathered by the state that turns them.
fn steps(
    states: &States,
    cycle: &Cycle,
    residual: &crate::statics::Field,
    load_factor: f64,
) -> Vec<CycleStep> {
    let mut steps: Vec<(State, CycleStep)> = Vec::new();
    for (hinge, extreme) in cycle.hinges.iter().ordered_by(|a, b| a.0.station.order(&b.0.station)) {
        let state = Section::new(states, hinge.station).state(hinge.amount, extreme);
        let index = steps.iter().position(|step| step.0 == state).unwrap_or_else(|| {
            let step = CycleStep {
                loads: states.name(&state),
                combination: states.combinations[state.combination].0.name.clone(),
                constant_only: !state.is_grown,
                shares: states.shares(&state),
                hinges: Vec::new(),
                parts: Parts::from_fn(|part| states.loads(&state, part)),
                places: Vec::new(),
            };
            steps.push((state, step));
            steps.len() - 1
        });
        let forces = states
            .actions
            .forces_at(residual, hinge.station)
            .plus(1.0, extreme.at(Factors::at(load_factor)));
        steps[index].1.hinges.push(Hinge::new(states.frame, *hinge, forces));
        steps[index].1.places.push(*hinge);
    }
    steps.into_iter().map(|(_, step)| step).collect()
}

fn net(states: &States, cycle: &Cycle) -> Motion {
    let hinges =
        merge(&states.actions, cycle.hinges.iter().map(|(hinge, _)| *hinge).collect(), 0.0);
    Motion::new(cycle.displacements.clone(), hinges)
}

/// Whether a cycle leaves the frame in a new shape. A joint of two members may turn between hinges
/// that undo each other, and so may the middle of a bar slide.
fn moves(loaded: &Loaded, cycle: &Cycle, motion: &Motion) -> bool {
    let (frame, length, joints) =
        (loaded.frame(), loaded.statics.length, Joints::new(loaded.statics, &loaded.actions));
    let at_nodes = motion.displacements.iter().enumerate().flat_map(|(node, &[x, y, turn])| {
        [x / length, y / length, if joints.pair(node).is_some() { 0.0 } else { turn }]
    });
    let in_members = frame.members.iter().enumerate().flat_map(|(index, bar)| {
        motion.path(frame, index).into_iter().map(|(_, moved)| to_local(bar.axis, moved).y / length)
    });
    largest(at_nodes.chain(in_members))
        > STILL * largest(cycle.hinges.iter().map(|(hinge, _)| hinge.amount.size(length)))
}

fn left_out(frame: &Frame) -> Vec<String> {
    let used = frame
        .members
        .iter()
        .flat_map(|member| member.sections())
        .ordered()
        .dedup()
        .map(|own| &frame.sections[own]);
    let shapeless = used.filter(|section| {
        section.finite_mp().is_some_and(|mp| mp > 0.0)
            && section.geometry.as_ref().is_none_or(|shape| shape.yield_moment().is_none())
    });
    let names = crate::words::list(shapeless.map(|section| format!("`{}`", section.name)));
    let fibres = (!names.is_empty()).then(|| format!("yield of the outer fibres of {names}, for lack of a shape and a steel: My is taken as Mp"));
    let always = [
        "buckling and the change of geometry",
        "fatigue, impact, and how far the frame moves before it settles",
    ];
    always.map(String::from).into_iter().chain(fibres).collect()
}
