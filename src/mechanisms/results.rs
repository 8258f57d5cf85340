//! What the method of combining mechanisms finds. Numbers are in the problem's units.

use serde::Serialize;

use super::{Link, SpanMoments, Stretch, TravellingHinge};
use crate::model::{BySign, Frame, Vector};
use crate::named::Named;
use crate::results::{Hinge, MemberForces};
use crate::statics::{Actions, Diagram, Field, Motion, Parts, Sparse, Station};
use crate::units::Units;

/// The mechanisms of a frame under each ultimate combination.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mechanisms {
    /// The units of every number.
    pub units: Units,
    /// Whether the working leaves out an interaction of axial force and moment, so that the true
    /// collapse load may be lower.
    pub bending_only: bool,
    /// The working for each combination.
    pub combinations: Named<MechanismSet>,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) frame: Frame,
}

/// The mechanisms of a frame under one combination.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MechanismSet {
    /// The lowest factor of any mechanism; `None` if the growing loads work on none. It is the
    /// collapse load factor, unless hinges were put at mid-span.
    pub load_factor: Option<f64>,
    /// The name of the mechanism that has it.
    pub governing: Option<String>,
    /// The sections that may yield, in order of member and position.
    pub critical_sections: Vec<CriticalSection>,
    /// The degree of static indeterminacy.
    pub redundancy: usize,
    /// How many of the redundancies alter the forces at the critical sections.
    pub bending_redundancy: usize,
    /// As many as the critical sections less the bending redundancy.
    pub independent: Vec<Mechanism>,
    /// Other mechanisms of one degree of freedom, lowest factor first.
    pub combined: Vec<Mechanism>,
    /// Whether the two lists hold every mechanism of one degree of freedom.
    pub exhaustive: bool,
    /// With one unknown plastic moment, the greatest that any mechanism needs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mp: Option<f64>,
    /// With sections not yet sized, the plastic moments that the load factors and forces are for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sized: Option<Named<f64>>,
    /// In symbols, the answer, such as `P = 6 Mp/L`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    /// The free and the reactant moments at collapse, in each span that its loads bend.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub spans: Vec<SpanMoments>,
    /// How the lowest mechanism's load factor varies with the place of each hinge under a line load.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub travelling_hinges: Vec<TravellingHinge>,
    /// Where the moment at collapse is past first yield, in members of one shape or profile.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub plastic_zones: Vec<Stretch>,
    /// The forces at collapse, with the lowest mechanism. There are none if hinges at mid-span miss
    /// the collapse load.
    #[serde(skip)]
    pub members: Named<MemberForces>,
    /// Each member's free diagram, and its reactant diagram reversed.
    #[serde(skip)]
    pub(crate) superposed: Vec<[Diagram; 2]>,
    /// The highest factor at which the critical sections can all be within yield.
    #[serde(skip)]
    pub(crate) static_factor: Option<f64>,
    /// The collapse load factor, where hinges at mid-span make `load_factor` higher.
    #[serde(skip)]
    pub(crate) true_factor: Option<f64>,
    #[serde(skip)]
    pub(crate) actions: Actions,
    /// For small frames that collapse.
    #[serde(skip)]
    pub(crate) redundants: Option<Redundants>,
}

/// A section at which a hinge may form or a bar may yield.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CriticalSection {
    /// `B` at a node, `B(AB)` where the node has several, `AB@4` along a member, `AB@axial`, or
    /// `A@rz` for a movement of a support.
    pub name: String,
    /// The member's name.
    pub member: String,
    /// The distance from the member's start.
    pub at: f64,
    /// The global x of the section.
    pub x: f64,
    /// The global y of the section.
    pub y: f64,
    /// Why the section is critical.
    pub cause: Cause,
    /// Mp, or Np for [`Cause::Axial`]. If it differs by sign, the lesser that is not zero.
    pub capacity: f64,
    /// If it differs by sign, its size under a negative force and under a positive one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacities: Option<[f64; 2]>,
    /// The moment at the lowest load factor, or the axial force for [`Cause::Axial`].
    pub force: Option<f64>,
    #[serde(skip)]
    pub(crate) station: Station,
    /// Whether `force` is a force and not a moment.
    #[serde(skip)]
    pub(crate) is_axial: bool,
}

impl CriticalSection {
    /// Its capacity under a force of each sign.
    pub(crate) fn strength(&self) -> BySign {
        let [negative, positive] = self.capacities.unwrap_or([self.capacity; 2]);
        BySign { positive, negative }
    }
}

/// Why a section is critical.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Cause {
    /// A support holds the member's end against turning.
    Support,
    /// The member is rigidly joined to others.
    Joint,
    /// A point load acts there.
    Load,
    /// A couple acts beside it.
    Couple,
    /// The moment under a line load peaks there, or comes nearest to a strength that varies.
    Peak,
    /// The middle of a line load, standing in for a peak.
    Midspan,
    /// The member can yield in tension or compression.
    Axial,
    /// A connection has a plastic moment of its own.
    Connection,
    /// A zone that cannot yield ends there.
    Zone,
    /// A haunch ends there.
    Haunch,
    /// A support has a capacity, or can lift off.
    Bearing,
}

/// A mechanism, and its equation of virtual work with θ = 1:
/// `load_factor × external_work + constant_work = internal_work`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mechanism {
    /// Such as `beam BD`, `sway 2` or `combined 1`; no two in a combination are alike.
    pub name: String,
    /// What kind of motion it is.
    #[serde(rename = "type")]
    pub kind: MechanismKind,
    /// The sections that yield. Only the force that does work is given; the other is zero.
    pub hinges: Vec<Hinge>,
    /// The work absorbed by the hinges; infinite if it drives a support into the ground, or the like.
    pub internal_work: f64,
    /// The work of the growing loads at a load factor of one.
    pub external_work: f64,
    /// The work of the constant loads.
    pub constant_work: f64,
    /// An upper bound on the collapse load factor; `None` where the growing loads do no work, or
    /// the internal work is infinite.
    pub load_factor: Option<f64>,
    /// For a combined mechanism, the multiple of each independent one that it holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub of: Option<Named<f64>>,
    /// What it asks of the sections that are not yet sized, if there are any.
    #[serde(flatten)]
    pub demand: Option<Demand>,
    /// The rigid parts that move, in a frame of up to 20 members.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<Link>,
    /// The signed rotation or extension at each critical section that yields, as in `hinges`.
    #[serde(skip)]
    pub(crate) amounts: Sparse,
    /// The name of each hinge's section.
    #[serde(skip)]
    pub(crate) labels: Vec<String>,
    /// The names of the sections that yield in an ingredient and not in the sum.
    #[serde(skip)]
    pub(crate) closed: Vec<String>,
    #[serde(skip)]
    pub(crate) motion: Motion,
    /// The external work, load by load.
    #[serde(skip)]
    pub(crate) terms: Vec<LoadWork>,
}

/// What a mechanism asks of the sections not yet sized: Σ coefficient × Mp ≥ work.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Demand {
    /// The total hinge rotation in each section whose strength is unknown.
    pub coefficients: Named<f64>,
    /// The work of the loads, less what the other sections absorb.
    pub work: f64,
    /// With one unknown, the value of it that the mechanism needs, if the loads drive it.
    pub mp: Option<f64>,
    /// The symbol and the coefficient of each unknown that takes part, with ties followed.
    #[serde(skip)]
    pub(crate) unknowns: Vec<(String, f64)>,
    /// The strength of each hinge: multiples of symbols, the symbol of a number being empty.
    #[serde(skip)]
    pub(crate) strengths: Vec<Vec<(String, f64)>>,
}

/// The kinds of mechanism.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MechanismKind {
    /// A straight span folds.
    Beam,
    /// A storey or a panel leans over.
    Sway,
    /// A ridge drops and spreads the eaves.
    Gable,
    /// A joint turns, or moves as its bars yield.
    Joint,
    /// A sum of independent mechanisms.
    Combined,
    /// An independent mechanism that is none of the simple kinds.
    Mixed,
}

/// One load's part in the external work.
#[derive(Clone, Debug)]
pub(crate) struct LoadWork {
    /// The size of a force, a couple or the whole of a line load.
    pub load: f64,
    /// How far it moves in its own direction; for a line load, on average.
    pub travel: f64,
    pub grows: bool,
    /// 0 for a force along x, 1 along y, and 2 for a couple.
    pub axis: usize,
    /// The same movement, counted along that axis.
    pub movement: f64,
    /// Where it acts; for a line load, the middle of it.
    pub point: Vector,
    pub on: LoadPlace,
}

/// What a load acts on.
#[derive(Clone, Debug)]
pub(crate) enum LoadPlace {
    Node(usize),
    Point {
        member: usize,
        at: f64,
    },
    /// `corners` are the distances between which the movement is linear, each with the movement there.
    Line {
        member: usize,
        corners: Vec<(f64, f64)>,
    },
}

/// Every field in equilibrium, as `particular.constant + λ particular.growing + Σ value × unit`.
#[derive(Clone, Debug)]
pub(crate) struct Redundants {
    /// The critical sections whose forces are chosen freely.
    pub sections: Vec<usize>,
    /// For each, the self-equilibrated field with one there and zero at the others.
    pub units: Vec<Field>,
    /// The fields that carry each part of the loads with every redundant zero.
    pub particular: Parts<Field>,
    /// The values at collapse.
    pub optimum: Vec<f64>,
}

impl Mechanisms {
    /// `[ux, uy]` in one of these mechanisms at a distance along a member, with θ = 1. `None` if there
    /// is no such member or point.
    pub fn displacement(
        &self,
        mechanism: &Mechanism,
        member: &str,
        distance: f64,
    ) -> Option<[f64; 2]> {
        mechanism.motion.displacement(&self.frame, member, distance)
    }

    /// How many mechanisms are worth showing, unless the reader says: see [`Style::top`](crate::Style::top).
    pub fn usually_shown(&self) -> usize {
        // With several unknowns any inequality may matter, so none is the least worth showing.
        if self.has_several_unknowns() { 100 } else { 10 }
    }

    /// Whether the result is a list of inequalities, and not one answer.
    pub fn has_several_unknowns(&self) -> bool {
        self.combinations.values().any(|set| set.sized.is_some() && set.mp.is_none())
    }
}

impl MechanismSet {
    /// The independent mechanisms, then the combined ones.
    pub fn all(&self) -> impl Iterator<Item = &Mechanism> {
        self.independent.iter().chain(&self.combined)
    }

    /// The mechanism with the lowest load factor.
    pub fn lowest(&self) -> Option<&Mechanism> {
        self.all().find(|mechanism| Some(&mechanism.name) == self.governing.as_ref())
    }

    /// With one unknown plastic moment, the first mechanism that needs the greatest.
    pub(crate) fn strongest(&self) -> Option<&Mechanism> {
        let least = self.mp? * (1.0 - super::AGREEMENT);
        self.lowest()
            .into_iter()
            .chain(self.all())
            .find(|mechanism| mechanism.mp().is_some_and(|mp| mp >= least))
    }
}

impl Mechanism {
    /// With one unknown plastic moment, the value that it needs.
    pub fn mp(&self) -> Option<f64> {
        self.demand.as_ref()?.mp
    }

    /// The multiple of the named independent mechanism that this one holds.
    pub(crate) fn share_of(&self, independent: &str) -> f64 {
        match &self.of {
            Some(of) => of.get(independent).copied().unwrap_or(0.0),
            None => f64::from(self.name == independent),
        }
    }
}
