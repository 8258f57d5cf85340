//! The elastic response to every combination, in first or second order.

mod buckled;
mod influence;
mod moving;

use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;

pub use buckled::Buckled;
pub use influence::{Influence, InfluenceLine};

use crate::check::{Finding, Stressed, limited};
use crate::displaced::Displaced;
use crate::elastic::{Chord, Deflected, Fixity, Structure, remove_free_twist};
use crate::envelope::{Envelope, stations};
use crate::error::Result;
use crate::model::{Case, Combination, Frame, Imperfection, Term, Vector, to_local};
use crate::named::Named;
use crate::options::Options;
use crate::order::Ordered;
use crate::parallel::in_parallel;
use crate::path::{self, Ending, Plan, Sway};
use crate::results::{self, InternalForces, MemberForces};
use crate::statics::{Actions, Diagram, Factors, turn};
use crate::units::Units;
use crate::words;

/// A deflection below this share of the movement of the member's ends is rounding.
const STRAIGHT: f64 = 1e-11;
/// A reaction within this share of a capacity does not exceed it.
const AT_CAPACITY: f64 = 1e-9;

/// The elastic state of a frame under each of its combinations.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Elastic {
    /// The units of every number.
    pub units: Units,
    /// Whether equilibrium is on the deformed shape.
    pub second_order: bool,
    /// Every combination, ultimate and service alike.
    pub combinations: Named<ElasticState>,
    /// With several combinations, each member's forces over the ultimate ones and its deflection over
    /// the service ones.
    #[serde(skip_serializing_if = "Named::is_empty")]
    pub envelopes: Named<Envelope>,
    /// With several load cases, the reactions under each alone, unfactored and in first order. There
    /// are none if the frame's stiffness depends on its loads, since they would not add up.
    #[serde(skip_serializing_if = "Named::is_empty")]
    pub case_reactions: Named<Named<[f64; 3]>>,
    /// In a grillage, each of the problem's limits in each combination in which it holds. A frame's
    /// are in its [`check`](crate::check()).
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub limits: Vec<Finding>,
    /// How the worst position of each moving load was found.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub moving: Vec<crate::Crossing>,
    /// The influence lines along the path of each moving load, in first order.
    #[serde(skip_serializing_if = "Named::is_empty")]
    pub influence: Named<crate::Influence>,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) frame: Frame,
}

/// The elastic state under one combination.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ElasticState {
    /// `[ux, uy, rz]` of each node in global axes. A node with only pinned ends has `rz` 0. In a
    /// grillage they are `[uz, rx, ry]`.
    pub displacements: Named<[f64; 3]>,
    /// `[fx, fy, mz]` on the structure at each support, in global axes; in a grillage, `[fz, mx, my]`.
    pub reactions: Named<[f64; 3]>,
    /// The forces and the deflection of each member.
    pub members: Named<ElasticMember>,
    /// The tilt that the frame was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub imperfection: Option<Sway>,
    /// The one-way bars that are slack.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub slack: Vec<String>,
    /// The nodes that have lifted off their supports.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lifted: Vec<String>,
}

/// The forces in one member, and how far it bends.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ElasticMember {
    /// The forces at the ends, and the largest moment.
    #[serde(flatten)]
    pub forces: MemberForces,
    /// The largest distance from the chord between the displaced ends; never negative.
    pub deflection: f64,
    /// Its distance from the member's start.
    pub deflection_at: f64,
    /// The values at equal steps, if [`Options::stations`] asks for them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stations: Vec<MemberPoint>,
    #[serde(skip)]
    pub(crate) shape: Arc<Deflected>,
}

/// The state of one point of a member.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct MemberPoint {
    /// Its distance from the member's start.
    pub at: f64,
    /// The forces there.
    #[serde(flatten)]
    pub forces: InternalForces,
    /// Its displacement along global x.
    pub ux: f64,
    /// Its displacement along global y.
    pub uy: f64,
    /// In a grillage, its displacement along z.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uz: Option<f64>,
}

impl ElasticMember {
    /// The state at a distance from the member's start. `None` off the member.
    pub fn at(&self, distance: f64) -> Option<MemberPoint> {
        let forces = self.forces.at(distance)?;
        let Vector { x: ux, y: uy } = self.shape.at(distance).map(|moved| moved + 0.0);
        let (uy, uz) = if forces.t.is_some() { (0.0, Some(uy)) } else { (uy, None) };
        Some(MemberPoint { at: distance, forces, ux, uy, uz })
    }

    pub(crate) fn divided(&self, parts: usize) -> Vec<MemberPoint> {
        stations(self.forces.diagram.length(), parts).filter_map(|at| self.at(at)).collect()
    }
}

/// Finds the displacements, reactions and member forces under every combination.
///
/// # Errors
/// A section lacks `e`, `a` or `i`; the frame moves freely under its loads; or rounding leaves
/// the answer out of equilibrium. With [`Options::second_order`], loads at or past the critical load
/// are refused too, and [`Buckled::of`] gives the factor reached and the shape.
pub fn elastic(frame: &Frame, options: &Options) -> Result<Elastic> {
    options.unless_cancelled(|| respond_to_each(frame, options))
}

fn respond_to_each(frame: &Frame, options: &Options) -> Result<Elastic> {
    options.require_valid()?;
    frame.require_ductile("elastic")?;
    if options.second_order {
        frame.require_plane_frame("elastic --second-order")?;
    }
    options.progress("elastic analysis", None)?;
    if frame.has_moving_loads() {
        return moving::elastic(frame, options);
    }
    let structure = Structure::new(frame)?;
    let states = in_parallel(&frame.combinations, |c| {
        Ok((
            c.name.clone(),
            if options.second_order {
                second_order(frame, c, options)?
            } else {
                state(&structure, c)?
            },
        ))
    })?;
    let mut combinations: Named<ElasticState> = states.into_iter().collect();
    if let Some(parts) = options.stations {
        let members = combinations.values_mut().flat_map(|state| state.members.values_mut());
        members.for_each(|member| member.stations = member.divided(parts));
    }
    let mut warnings = structure.statics.warnings();
    warnings.extend(caveats(frame, &combinations));
    warnings.extend(frame.unused_imperfection().filter(|_| !options.second_order));
    let limits = if frame.is_grillage() { limits(&structure)? } else { Vec::new() };
    warnings.extend(exceeded(&limits));
    Ok(Elastic {
        limits,
        units: frame.units,
        second_order: options.second_order,
        envelopes: if combinations.len() > 1 {
            envelopes(frame, &combinations)
        } else {
            Named::default()
        },
        case_reactions: if frame.given_cases().len() > 1 {
            case_reactions(&structure)
        } else {
            Named::default()
        },
        moving: frame.moving.crossings.clone(),
        influence: Named::default(),
        combinations,
        warnings,
        frame: frame.clone(),
    })
}

fn limits(structure: &Structure) -> Result<Vec<Finding>> {
    let (frame, mut findings) = (structure.statics.frame, Vec::new());
    for index in limited(frame) {
        findings.extend(Stressed::in_service(structure, &frame.combinations[index])?.limits(index));
    }
    Ok(findings)
}

/// The warning, if some limits are exceeded.
fn exceeded(limits: &[Finding]) -> Option<String> {
    let failed = limits.iter().filter(|finding| !finding.passed);
    let subjects = failed.map(|finding| &finding.subject).unique().collect_vec();
    (!subjects.is_empty())
        .then(|| format!("the limit on movement is exceeded at {}", words::list(subjects)))
}

pub(crate) fn envelopes(frame: &Frame, states: &Named<ElasticState>) -> Named<Envelope> {
    let those = |is: fn(&Combination) -> bool| {
        let has_none = !frame.combinations.iter().any(is);
        states
            .iter()
            .zip(&frame.combinations)
            .filter(move |(_, combination)| has_none || is(combination))
            .map(|pair| pair.0)
    };
    let forces = those(|c| c.ultimate).map(|(name, state)| {
        (name, state.members.values().map(|own| &own.forces.diagram).collect())
    });
    let shapes = those(|c| c.service)
        .map(|(name, state)| (name, state.members.values().map(|own| &*own.shape).collect()));
    Envelope::all(frame, &forces.collect_vec(), &shapes.collect_vec())
}

/// A case that the frame cannot carry alone is left out.
fn case_reactions(structure: &Structure) -> Named<Named<[f64; 3]>> {
    let frame = structure.statics.frame;
    let of_case = |(index, case): (usize, &Case)| {
        let actions = Actions::proportional(
            frame,
            &Combination::ultimate(&case.name, vec![Term::growing(index, 1.0)]),
        );
        let response = structure.respond(&actions, Factors::at(1.0)).ok()?;
        Some((case.name.clone(), results::reactions(&structure.statics, &actions, &response.field)))
    };
    let cases = if frame.is_linear() { frame.given_cases() } else { &[] };
    cases.iter().enumerate().filter_map(of_case).collect()
}

/// What the supports do in these states that their reader might not expect.
fn caveats(frame: &Frame, states: &Named<ElasticState>) -> Vec<String> {
    let mut caveats = Vec::new();
    let both = frame
        .combinations
        .iter()
        .filter(|c| c.ultimate && c.service)
        .map(|c| format!("`{}`", c.name));
    let both = both.collect_vec();
    if frame.has_nominal_bases() && !both.is_empty() {
        caveats.push(format!(
            "the nominally pinned bases have their stiffness for service under {}; for the forces on true pins, use a combination that is only ultimate",
            words::list(both)
        ));
    }
    for ((name, state), bearing) in states.iter().cartesian_product(&frame.bearings) {
        let node = &frame.nodes[bearing.node];
        let global = frame.kind.unreported(state.reactions[&node.name]);
        let reaction = turn(node.axis(), global, to_local)[bearing.freedom];
        let capacity = bearing.capacity.of(reaction);
        if capacity > 0.0 && reaction.abs() > capacity * (1.0 + AT_CAPACITY) {
            caveats.push(format!(
                "under combination `{name}` the support at {} takes {} in {}, above its capacity of {}; an elastic analysis lets nothing yield",
                node.name, words::number(reaction.abs()), bearing.movement(), words::number(capacity)
            ));
        }
    }
    caveats
}

fn state(structure: &Structure, combination: &Combination) -> Result<ElasticState> {
    let frame = structure.statics.frame;
    let actions = Actions::proportional(frame, combination);
    let fixity = if combination.service { Fixity::Service } else { Fixity::Strength };
    let (structure, mut response) = structure.settle(&actions, Factors::at(1.0), fixity)?;
    if frame.is_grillage() {
        remove_free_twist(&structure.statics, &mut response.displacements);
    }
    let members = (0..frame.members.len()).map(|member| {
        (actions.diagram(&response.field, member), structure.deflected(&actions, &response, member))
    });
    let reactions = results::reactions(&structure.statics, &actions, &response.field);
    Ok(ElasticState::new(
        frame,
        &response.displacements,
        reactions,
        members,
        &structure.regime.slack,
    ))
}

fn second_order(
    frame: &Frame,
    combination: &Combination,
    options: &Options,
) -> Result<ElasticState> {
    let imperfection = path::sway(frame, combination, Imperfection::None)?;
    let plan = Plan {
        yields: false,
        fixity: if combination.service { Fixity::Service } else { Fixity::Stability },
        until: 1.0,
        ..Plan::second_order(imperfection.map_or(0.0, |sway| sway.angle))
    };
    let trace = path::trace(frame, combination, &plan, options)?;
    if trace.ending != Ending::Stopped {
        return Err(Buckled::refusal(frame, combination, trace));
    }
    let state = trace.end();
    let slack = state.hinges.iter().filter(|gap| gap.place.amount != Default::default());
    let slack = slack.map(|gap| gap.place.station.member).ordered().collect_vec();
    let members = state.diagrams.iter().cloned().zip(state.shapes.iter().cloned());
    Ok(ElasticState {
        imperfection,
        ..ElasticState::new(frame, &state.displacements, state.reactions.clone(), members, &slack)
    })
}

impl ElasticState {
    fn new(
        frame: &Frame,
        displacements: &[[f64; 3]],
        reactions: Named<[f64; 3]>,
        members: impl Iterator<Item = (Diagram, Deflected)>,
        slack: &[usize],
    ) -> Self {
        let member = |(bar, (diagram, shape)): (&crate::model::Member, (Diagram, Deflected))| {
            let (at, gap) = shape.furthest(frame, &Chord::new(frame, bar.nodes), displacements);
            let travel: f64 = [0.0, bar.length]
                .iter()
                .map(|&end| shape.at(end))
                .map(|moved| moved.x.abs() + moved.y.abs())
                .sum();
            let (deflection_at, deflection) =
                if gap.abs() > STRAIGHT * travel { (at, gap.abs()) } else { (0.0, 0.0) };
            let shape = Arc::new(shape);
            let displaced = Some(Displaced::Curved(Arc::clone(&shape)));
            (
                bar.name.clone(),
                ElasticMember {
                    forces: MemberForces { displaced, ..MemberForces::of(frame, diagram) },
                    deflection,
                    deflection_at,
                    stations: Vec::new(),
                    shape,
                },
            )
        };
        let lifted = slack.iter().filter_map(|&element| frame.bearing(element));
        Self {
            displacements: results::at_nodes(frame, displacements),
            reactions,
            members: frame.members.iter().zip(members).map(member).collect(),
            imperfection: None,
            slack: slack
                .iter()
                .filter_map(|&bar| Some(frame.members.get(bar)?.name.clone()))
                .collect(),
            lifted: lifted.map(|bearing| frame.nodes[bearing.node].name.clone()).dedup().collect(),
        }
    }
}
