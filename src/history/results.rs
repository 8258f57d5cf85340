//! What a history reports.

use std::sync::Arc;

use serde::Serialize;

use crate::displaced::Displaced;
use crate::model::{Combination, Frame};
use crate::named::Named;
use crate::options::Options;
use crate::path::{self, Change, Curve, Ending, Plan, Snapshot, Sway, Trace, Yielded};
use crate::results::{self, Hinge, MemberForces};
use crate::statics::{Deformation, Diagram};
use crate::units::Units;

/// The hinge-by-hinge history of a frame under each of its ultimate combinations.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct History {
    /// The units of every number.
    pub units: Units,
    /// Whether equilibrium is on the deformed shape. The result is then verified, and not proved.
    pub second_order: bool,
    /// The last load factor of the governing combination.
    pub load_factor: f64,
    /// The combination whose last load factor is lowest.
    pub governing: String,
    /// Every ultimate combination.
    pub combinations: Named<LoadHistory>,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) frame: Frame,
}

/// The way to collapse under one combination, and back to no load.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LoadHistory {
    /// The factor of the last event: in second order, the peak. `None`, with no events, if these loads cannot cause collapse.
    pub load_factor: Option<f64>,
    /// What ends the history.
    pub ending: Option<Ending>,
    /// The rigid-plastic factor of first order, if it exists and was worked out.
    pub collapse_load_factor: Option<f64>,
    /// The tilt that the frame was given.
    pub imperfection: Option<Sway>,
    /// The state at a load factor of 1, if that is reached.
    pub factored: Option<Factored>,
    /// In the order in which they happen. The last is collapse.
    pub events: Vec<Event>,
    /// Every hinge that formed, in the order of their numbers, as it is at collapse.
    pub hinges: Vec<NumberedHinge>,
    /// The forces at collapse.
    pub members: Named<MemberForces>,
    /// What is left when the loads are taken off at the point of collapse; in first order only.
    pub residual: Option<Residual>,
    #[serde(skip)]
    pub(crate) curve: Option<Curve>,
    /// How to find the first-order curve of the same movement, which only a picture needs.
    #[serde(skip)]
    pub(super) first_order: Option<Plan>,
}

/// The whole frame under its factored loads, for which connections and foundations are designed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Factored {
    /// The forces in each member.
    pub members: Named<MemberForces>,
    /// `[fx, fy, mz]` on the structure at each support.
    pub reactions: Named<[f64; 3]>,
    /// `[ux, uy, rz]` of each node.
    pub displacements: Named<[f64; 3]>,
    /// The hinges that have formed by then, with their plastic deformation.
    pub hinges: Vec<NumberedHinge>,
}

/// A load at which hinges form or unload, or at which the frame collapses.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Event {
    /// The multiple of the growing loads; zero while the constant loads are being applied.
    pub load_factor: f64,
    /// The share of the constant loads that is applied: 1 unless the event comes before they are
    /// all in place.
    pub constant_share: f64,
    /// The hinges that form, or form again.
    pub hinges: Vec<NumberedHinge>,
    /// The hinges that stop yielding and keep their plastic deformation.
    pub unloaded: Vec<NumberedHinge>,
    /// `[ux, uy, rz]` of each node in global axes.
    pub displacements: Named<[f64; 3]>,
    /// The plastic rotation so far of hinges 1, 2, 3 and so on, up to the latest to form.
    pub rotations: Vec<f64>,
    /// Their plastic extensions.
    pub extensions: Vec<f64>,
    #[serde(skip)]
    pub(crate) state: Snapshot,
    #[serde(skip)]
    names: Arc<[String]>,
}

/// A hinge, which keeps its number when it travels, unloads or forms again.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NumberedHinge {
    /// Counted from 1 in the order of first forming.
    pub number: usize,
    /// Its place and forces, and the plastic deformation that it has gathered.
    #[serde(flatten)]
    pub hinge: Hinge,
}

/// The frame with no load, after it has been taken to the point of collapse.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Residual {
    /// The forces locked into each member.
    pub members: Named<MemberForces>,
    /// `[fx, fy, mz]` at each support. They balance each other.
    pub reactions: Named<[f64; 3]>,
    /// The permanent `[ux, uy, rz]` of each node.
    pub displacements: Named<[f64; 3]>,
    /// The sections that yield as the loads come off, with the plastic deformation that this adds.
    pub hinges: Vec<Hinge>,
}

impl LoadHistory {
    /// A path that has no end has only its state at the factored loads to show.
    pub(super) fn new(
        frame: &Frame,
        trace: Trace,
        has_end: bool,
        collapse: Option<f64>,
        sway: Option<Sway>,
    ) -> Self {
        let (events, hinges) = Default::default();
        let bare = Self {
            load_factor: None,
            ending: None,
            collapse_load_factor: collapse,
            imperfection: sway,
            factored: trace.factored.as_ref().map(|state| Factored::new(frame, state)),
            events,
            hinges,
            members: Named::default(),
            residual: None,
            curve: None,
            first_order: None,
        };
        if !has_end {
            return bare;
        }
        let (end, signs) =
            (trace.end(), trace.end().hinges.iter().map(|hinge| hinge.sign).collect::<Vec<_>>());
        let names = names(frame);
        Self {
            load_factor: Some(end.factors.growing),
            ending: Some(trace.ending),
            hinges: numbered(frame, end, 0..end.hinges.len()),
            members: members(&names, end),
            residual: trace.residual.map(|state| Residual::new(frame, state)),
            events: trace
                .events
                .into_iter()
                .map(|change| Event::new(frame, change, &signs, &names))
                .collect(),
            curve: trace.curve,
            ..bare
        }
    }

    pub(super) fn every_hinge(&mut self) -> impl Iterator<Item = &mut Hinge> {
        let Self { events, hinges, factored, residual, .. } = self;
        let changes =
            events.iter_mut().flat_map(|event| event.hinges.iter_mut().chain(&mut event.unloaded));
        let numbered =
            changes.chain(hinges).chain(factored.iter_mut().flat_map(|state| &mut state.hinges));
        numbered
            .map(|numbered| &mut numbered.hinge)
            .chain(residual.iter_mut().flat_map(|state| &mut state.hinges))
    }

    /// The same movement against the load factor in first order, from event to event.
    pub(crate) fn first_order_curve(
        &self,
        frame: &Frame,
        combination: &Combination,
    ) -> Option<Vec<[f64; 2]>> {
        let Trace { events, curve, .. } =
            path::trace(frame, combination, self.first_order.as_ref()?, &Options::default())
                .ok()?;
        let Curve { start, movements, .. } = curve?;
        let points =
            events.iter().zip(movements).filter(|(event, _)| event.state.factors.constant == 1.0);
        Some(
            [[start, 0.0]]
                .into_iter()
                .chain(points.map(|(event, moved)| [moved, event.state.factors.growing]))
                .collect(),
        )
    }
}

impl Factored {
    pub(crate) fn new(frame: &Frame, state: &Snapshot) -> Self {
        Self {
            members: members(&names(frame), state),
            reactions: state.reactions.clone(),
            displacements: results::at_nodes(frame, &state.displacements),
            hinges: numbered(frame, state, 0..state.hinges.len()),
        }
    }
}

impl Event {
    /// The forces in each member. In a history of more than 50,000 members times events, only the last
    /// event's have their [`displacement`](MemberForces::displacement).
    pub fn members(&self) -> Named<MemberForces> {
        members(&self.names, &self.state)
    }

    /// `signs` are those that the hinges have at the end, in whose terms the rotations are given.
    fn new(
        frame: &Frame,
        Change { state, formed, unloaded }: Change,
        signs: &[f64],
        names: &Arc<[String]>,
    ) -> Self {
        let rotation =
            |(hinge, last): (&Yielded, &f64)| hinge.sign * last * hinge.place.amount.rotation + 0.0;
        Self {
            load_factor: state.factors.growing,
            constant_share: state.factors.constant,
            hinges: numbered(frame, &state, formed),
            unloaded: numbered(frame, &state, unloaded),
            displacements: results::at_nodes(frame, &state.displacements),
            rotations: state.hinges.iter().zip(signs).map(rotation).collect(),
            extensions: state.hinges.iter().map(|hinge| hinge.place.amount.extension).collect(),
            state,
            names: Arc::clone(names),
        }
    }
}

impl Residual {
    fn new(frame: &Frame, state: Snapshot) -> Self {
        let moved = state.hinges.iter().filter(|hinge| hinge.place.amount != Deformation::NONE);
        Self {
            members: members(&names(frame), &state),
            displacements: results::at_nodes(frame, &state.displacements),
            hinges: moved.map(|hinge| hinge.hinge(frame)).collect(),
            reactions: state.reactions,
        }
    }
}

fn numbered(
    frame: &Frame,
    state: &Snapshot,
    which: impl IntoIterator<Item = usize>,
) -> Vec<NumberedHinge> {
    which
        .into_iter()
        .map(|k| NumberedHinge { number: k + 1, hinge: state.hinges[k].hinge(frame) })
        .collect()
}

fn names(frame: &Frame) -> Arc<[String]> {
    frame.members.iter().map(|member| member.name.clone()).collect()
}

fn members(names: &[String], state: &Snapshot) -> Named<MemberForces> {
    let member = |(index, (name, diagram)): (usize, (&String, &Diagram))| {
        let displaced =
            state.shapes.get(index).map(|shape| Displaced::Curved(shape.clone().into()));
        (name.clone(), MemberForces { displaced, ..MemberForces::new(diagram.clone()) })
    };
    names.iter().zip(&state.diagrams).enumerate().map(member).collect()
}
