//! The elastic response to every combination, in first or second order.

mod buckled;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

pub use buckled::Buckled;

use crate::elastic::{Chord, Deflected, Fixity, Structure};
use crate::error::Result;
use crate::model::{Combination, Frame, Imperfection, to_local};
use crate::named::Named;
use crate::options::Options;
use crate::path::{self, Ending, Plan, Sway};
use crate::results::{self, MemberForces};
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
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) frame: Frame,
}

/// The elastic state under one combination.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ElasticState {
    /// `[ux, uy, rz]` of each node in global axes. A node with only pinned ends has `rz` 0.
    pub displacements: Named<[f64; 3]>,
    /// `[fx, fy, mz]` on the structure at each support, in global axes.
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
    #[serde(skip)]
    pub(crate) shape: Deflected,
}

/// Finds the displacements, reactions and member forces under every combination.
///
/// # Errors
/// A section lacks `e`, `a` or `i`; the frame moves freely under its loads; or rounding leaves
/// the answer out of equilibrium. With [`Options::second_order`], loads at or past the critical load
/// are refused too, and [`Buckled::of`] gives the factor reached and the shape.
pub fn elastic(frame: &Frame, options: &Options) -> Result<Elastic> {
    options.require_valid()?;
    options.progress("elastic analysis", None);
    let structure = Structure::new(frame)?;
    let states: Vec<Result<_>> = frame
        .combinations
        .par_iter()
        .map(|c| {
            Ok((
                c.name.clone(),
                if options.second_order {
                    second_order(frame, c, options)?
                } else {
                    state(&structure, c)?
                },
            ))
        })
        .collect();
    let combinations = states.into_iter().collect::<Result<_>>()?;
    let mut warnings = structure.statics.warnings();
    warnings.extend(caveats(frame, &combinations));
    warnings.extend(frame.unused_imperfection().filter(|_| !options.second_order));
    Ok(Elastic {
        units: frame.units,
        second_order: options.second_order,
        combinations,
        warnings,
        frame: frame.clone(),
    })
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
        let reaction = turn(node.axis(), state.reactions[&node.name], to_local)[bearing.freedom];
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
    let (structure, response) = structure.settle(&actions, Factors::at(1.0), fixity)?;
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
    let slack = slack.map(|gap| gap.place.station.member).sorted().collect_vec();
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
            let travel: f64 =
                [0.0, bar.length].iter().flat_map(|&end| shape.at(end)).map(f64::abs).sum();
            let (deflection_at, deflection) =
                if gap.abs() > STRAIGHT * travel { (at, gap.abs()) } else { (0.0, 0.0) };
            (
                bar.name.clone(),
                ElasticMember {
                    forces: MemberForces::new(diagram),
                    deflection,
                    deflection_at,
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
