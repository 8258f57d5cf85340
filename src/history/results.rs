//! What a history reports.

use serde::Serialize;

use crate::elastic::Response;
use crate::model::Frame;
use crate::named::Named;
use crate::results::{Hinge, MemberForces};
use crate::statics::{Actions, Discontinuity};
use crate::units::Units;

/// The hinge-by-hinge history of a frame under each of its ultimate combinations.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct History {
    /// The units of every number.
    pub units: Units,
    /// The last load factor of the governing combination.
    pub load_factor: f64,
    /// The combination with the lowest collapse load factor.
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
    /// The factor of the last event. `None`, with no events, if these loads cannot cause collapse.
    pub load_factor: Option<f64>,
    /// In the order in which they happen. The last is collapse.
    pub events: Vec<Event>,
    /// Every hinge that formed, in the order of their numbers, as it is at collapse.
    pub hinges: Vec<NumberedHinge>,
    /// The forces at collapse.
    pub members: Named<MemberForces>,
    /// What is left when the loads are taken off at the point of collapse.
    pub residual: Option<Residual>,
    #[serde(skip)]
    pub(crate) actions: Actions,
    #[serde(skip)]
    pub(crate) curve: Option<Curve>,
}

impl LoadHistory {
    pub(super) fn without_collapse(actions: Actions) -> Self {
        let (events, hinges, members) = Default::default();
        Self { load_factor: None, events, hinges, members, residual: None, actions, curve: None }
    }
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
    pub(crate) state: State,
    /// Where hinges 1, 2, 3 and so on are now, and whether each is yielding.
    #[serde(skip)]
    pub(crate) sites: Vec<(Discontinuity, bool)>,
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

/// The whole frame at one load.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub response: Response,
    /// In order of member and position. A travelling hinge's trail is lumped at its centroid.
    pub kinks: Vec<Discontinuity>,
}

/// The load factor against the movement of the point that has moved furthest at collapse.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// Such as "uy at node B" or "uy of member AB at 5.25 m".
    pub label: String,
    /// The movement under the constant loads alone.
    pub start: f64,
    /// The movement at each event.
    pub movements: Vec<f64>,
}
