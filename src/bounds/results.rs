//! What a guess proves. Numbers are in the problem's units.

use serde::Serialize;

use crate::mechanisms::{Mechanism, Stretch};
use crate::model::Frame;
use crate::named::Named;
use crate::results::MemberForces;
use crate::units::Units;

/// The bounds that a guess gives under each ultimate combination.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Bounds {
    /// The units of every number.
    pub units: Units,
    /// Whether the working leaves out an interaction of axial force and moment, so that even a
    /// lower bound may be above the true collapse load.
    pub bending_only: bool,
    /// The bounds for each combination.
    pub combinations: Named<Bound>,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) frame: Frame,
}

/// The bounds under one combination. A warning explains one that the guess should give and does not.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Bound {
    /// The load factor of the trial mechanism. Fixed moments give none.
    pub upper_bound: Option<f64>,
    /// The load factor of the safe diagram.
    pub lower_bound: Option<f64>,
    /// Whether the guess reaches the collapse load factor.
    pub exact: bool,
    /// With one unknown plastic moment, the value that the trial mechanism needs: the frame needs no less.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mp: Option<f64>,
    /// With one unknown plastic moment, a value with which the guess's diagram is safe.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub safe_mp: Option<f64>,
    /// With sections not yet sized, the plastic moments that the load factors and forces are for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sized: Option<Named<f64>>,
    /// The safe diagram.
    pub members: Named<MemberForces>,
    /// The reactions `[fx, fy, mz]` of the safe diagram.
    pub reactions: Named<[f64; 3]>,
    /// The working for a trial mechanism.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trial: Option<Trial>,
    /// The sections at which the safe diagram is at yield.
    #[serde(skip)]
    pub(crate) yielding: Vec<String>,
    /// The moments that were held fixed, by section.
    #[serde(skip)]
    pub(crate) fixed: Vec<(String, f64)>,
    #[serde(skip)]
    pub(crate) has_constant_loads: bool,
}

/// A trial mechanism, and the diagram that goes with it at its own load factor.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trial {
    /// The mechanism, named `trial`.
    pub mechanism: Mechanism,
    /// How many redundancies the hinges leave. If there are any, the diagram is the one that breaks
    /// yield least.
    pub redundancy_left: usize,
    /// The forces in equilibrium with the upper bound and with every hinge at yield.
    pub members: Named<MemberForces>,
    /// The largest ratio of force to capacity in that diagram.
    pub utilisation: f64,
    /// Where it is past yield, worst first.
    pub breaches: Vec<Breach>,
    /// The hinges that were put in the stronger member at a joint.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub misplaced: Vec<Misplaced>,
    /// The lengths over which its moments are past yield.
    pub past_yield: Vec<Stretch>,
    /// The degrees of freedom that the hinges given leave. Of several mechanisms, this is the lowest.
    pub freedoms: usize,
    /// A better mechanism to try.
    pub next: Option<Move>,
}

/// A peak of a diagram that is past yield.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Breach {
    /// The place as a [`Position`](crate::Position) spells it.
    pub section: String,
    /// The member's name.
    pub member: String,
    /// The distance from the member's start.
    pub at: f64,
    /// The moment there, or the axial force if that is what yields.
    pub force: f64,
    /// The size of that force over its capacity.
    pub utilisation: f64,
    #[serde(skip)]
    pub(crate) is_axial: bool,
}

/// A hinge that cannot form, because the other members at its joint yield first.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Misplaced {
    /// The hinge's name.
    pub hinge: String,
    /// Its plastic moment.
    pub mp: f64,
    /// The other members at the joint.
    pub weaker: Vec<String>,
    /// The sum of their plastic moments.
    pub weaker_mp: f64,
}

/// A change of hinges that lowers the upper bound. Each is spelt as a [`Position`](crate::Position).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Move {
    /// The hinges to take out.
    pub from: Vec<String>,
    /// The hinges to put in.
    pub to: Vec<String>,
    /// All the hinges of the new mechanism.
    pub hinges: Vec<String>,
    /// Its load factor.
    pub upper_bound: f64,
}
