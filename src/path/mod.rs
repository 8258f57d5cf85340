//! The path of an elastic–perfectly-plastic frame as its loads change, in first or second order.
//!
//! The frame becomes a `mesh` of `element`s, divided as finely as `division` finds that it must be.
//! At each `state`, `rate` decides which yield `mode`s go on, and `step` goes to the next event with
//! the `tangent` equations. `driver` sets the length of the steps, `follow` runs them until some
//! `ending`, and `journal` turns them into events. No optimiser is used. No bound theorem holds in
//! second order, so `verify` rechecks each `snapshot` before it is given out. docs/history.md has the
//! method.

mod curve;
mod division;
mod driver;
mod element;
mod ending;
mod follow;
mod imperfection;
mod journal;
mod means;
mod mesh;
mod mode;
mod rate;
mod repeated;
mod snapshot;
mod stall;
mod state;
mod step;
mod tangent;
mod tracer;
mod verify;

pub(crate) use curve::{Curve, Monitor};
pub use ending::Ending;
pub(crate) use ending::SQUASHED;
pub use imperfection::Sway;
pub(crate) use imperfection::sway;
pub(crate) use repeated::{Stop, repeat};
pub(crate) use snapshot::{Snapshot, Yielded};
pub(crate) use tracer::{trace, with_momentless_members_pinned};

use crate::elastic::Fixity;
use crate::model::Vector;

/// Loads this close are the same peak.
const PEAK: f64 = 1e-6;
/// A steel frame has failed long before a member turns the first of these, in radians. Where yield
/// spreads along a member that hangs as a cable, hinges cannot follow it so far, and the path stops
/// at the next that can be verified.
const GREATEST_TURNS: [f64; 4] = [0.5, 0.2, 0.1, 0.04];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    First,
    /// With the frame tilted by this angle.
    Second {
        sway: f64,
    },
}

/// What to follow, and how far.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub order: Order,
    /// False keeps the frame elastic, with every load growing and nominal pins as in `fixity`.
    pub yields: bool,
    pub fixity: Fixity,
    /// The load factor at which to stop, if the path has not ended.
    pub until: f64,
    /// The same, if the path cannot be verified at the first attempt.
    pub enough: f64,
    /// In second order, the turn of a yielding frame's members, in radians, at which to stop.
    pub greatest_turn: f64,
    /// The rigid-plastic collapse factor, or that there is none, if this is known already.
    pub collapse: Option<Option<f64>>,
    /// Also draws the curve, and goes past a peak or, in first order, back to no load.
    pub in_full: bool,
    /// The movement to draw, if not the largest.
    pub monitor: Option<Monitor>,
}

impl Plan {
    /// To the end of the path, in second order.
    pub fn second_order(sway: f64) -> Self {
        Self {
            order: Order::Second { sway },
            yields: true,
            fixity: Fixity::Stability,
            until: f64::INFINITY,
            enough: f64::INFINITY,
            greatest_turn: GREATEST_TURNS[0],
            collapse: None,
            in_full: false,
            monitor: None,
        }
    }

    pub fn first_order() -> Self {
        Self { order: Order::First, fixity: Fixity::Strength, ..Self::second_order(0.0) }
    }
}

/// A path, with every state verified.
#[derive(Clone, Debug)]
pub(crate) struct Trace {
    /// In order, and never empty. The last is the end of the path, and always has its shapes. If that
    /// is short of the constant loads, its `factors.constant` is below 1.
    pub events: Vec<Change>,
    pub ending: Ending,
    /// Whether it ends at less than the usual movement, because it could be verified no further.
    pub is_curtailed: bool,
    /// At a load factor of 1, if that is reached.
    pub factored: Option<Snapshot>,
    /// After unloading, with the hinges that yield on the way.
    pub residual: Option<Snapshot>,
    pub curve: Option<Curve>,
    /// For an elastic frame that is unstable, the shape of each member.
    pub buckled: Option<Vec<Outline>>,
}

/// Points along a member, each with its displacement.
pub(crate) type Outline = Vec<(f64, Vector)>;

/// A state at which hinges form or unload, each an index into its `hinges`.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub state: Snapshot,
    pub formed: Vec<usize>,
    pub unloaded: Vec<usize>,
}

impl Trace {
    /// The state at the end of the path.
    pub fn end(&self) -> &Snapshot {
        &self.events[self.events.len() - 1].state
    }
}
