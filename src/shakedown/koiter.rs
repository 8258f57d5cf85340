//! Koiter's theorem: the cycle of plastic deformation with the least load factor, among the
//! conditions that the best residual forces meet exactly.
//!
//! As at collapse, a cycle's factor exceeds theirs by `Σ margin × dissipation`, and a corner of the
//! cycles on which the growing loads do unit work has one degree of freedom.

use itertools::Itertools;

use super::melan::Condition;
use super::proof;
use super::section::{Extreme, Section};
use super::states::States;
use crate::collapse::{AGREEMENT, Loaded, corner, merge};
use crate::error::{Error, Result};
use crate::order::Ordered;
use crate::statics::{Discontinuity, Factors, Linkage, Nodal, Parts, Release};
use crate::words::number;

/// Ever wider searches: how far from yield a condition may be.
pub(crate) const MARGINS: [f64; 4] = [1e-6, 1e-5, 1e-4, 1e-2];
/// Cycles whose load factors are this close tie.
const TIE: f64 = 1e-7;
/// Among cycles that tie, this share of [`TIE`] favours hinges early in the file.
const PREFERENCE: f64 = 1e-3;
/// Hinges that turn one way within this share of a piece are tried as one.
const NEAR: f64 = 0.02;

/// Plastic deformations, each under a state of its own, that add up to a mechanism or to nothing.
#[derive(Clone, Debug)]
pub(crate) struct Cycle {
    pub displacements: Nodal,
    pub hinges: Vec<(Discontinuity, Extreme)>,
}

impl Cycle {
    /// The work of the constant and of the growing loads, through their elastic forces.
    pub fn work(&self) -> Parts<f64> {
        Parts::from_fn(|part| {
            self.hinges.iter().map(|(hinge, extreme)| extreme.work(hinge.amount)[part]).sum()
        })
    }

    pub fn scaled(mut self, by: f64) -> Self {
        self.displacements.iter_mut().flatten().for_each(|value| *value = *value * by + 0.0);
        self.hinges.iter_mut().for_each(|(hinge, _)| hinge.amount = hinge.amount * by);
        self
    }

    /// The same with neighbouring hinges joined, each under the state that is worst where it now is.
    fn tidied(&self, states: &States, load_factor: f64) -> Self {
        let sense = |(hinge, _): &(Discontinuity, Extreme)| {
            (hinge.amount.rotation > 0.0, hinge.amount.extension > 0.0)
        };
        let alike = self.hinges.iter().ordered_by_key(|own| sense(own)).chunk_by(|own| sense(own));
        let joined = alike
            .into_iter()
            .flat_map(|(_, own)| merge(&states.actions, own.map(|own| own.0).collect(), NEAR));
        let worst = |hinge: Discontinuity| {
            (
                hinge,
                Section::new(states, hinge.station).extreme(hinge.amount, Factors::at(load_factor)),
            )
        };
        Self { displacements: self.displacements.clone(), hinges: joined.map(worst).collect() }
    }
}

/// The motions in which sections yield on the faces of some conditions.
pub(crate) struct Motions<'a> {
    loaded: &'a Loaded<'a>,
    conditions: &'a [Condition],
    pub linkage: Linkage<'a>,
    /// For each condition, the amount of its release that absorbs unit work.
    pub sizes: Vec<f64>,
}

impl<'a> Motions<'a> {
    pub fn new(loaded: &'a Loaded<'a>, conditions: &'a [Condition]) -> Self {
        let (releases, sizes): (Vec<Release>, Vec<f64>) =
            conditions.iter().map(|own| loaded.release(own.station, own.face.normal)).unzip();
        Self { loaded, conditions, linkage: loaded.statics.mechanisms(&releases), sizes }
    }

    /// A sum over the conditions, given per unit of dissipation, as one over the freedoms.
    pub fn sum(&self, each: impl Fn(&Condition) -> f64) -> Vec<f64> {
        let at_releases =
            self.conditions.iter().zip(&self.sizes).map(|(own, size)| each(own) / size);
        self.linkage.work(&[], &at_releases.collect_vec())
    }

    pub fn cycle(&self, (displacements, amounts): (Nodal, Vec<f64>)) -> Cycle {
        let each = self
            .conditions
            .iter()
            .zip(amounts)
            .zip(&self.sizes)
            .filter(|((_, amount), _)| *amount != 0.0);
        let hinges = each.map(|((own, amount), size)| {
            (
                Discontinuity::new(
                    &self.loaded.actions,
                    own.station,
                    own.face.normal * (amount / size),
                ),
                own.extreme,
            )
        });
        Cycle { displacements, hinges: hinges.collect() }
    }

    /// The cycle of least `cost` for a given `work`, both per unit of dissipation.
    fn cheapest(
        &self,
        cost: impl Fn(usize) -> f64,
        work: impl Fn(&Condition) -> f64,
    ) -> Option<Cycle> {
        let moment = self.loaded.reference_moment();
        let costs = self
            .sizes
            .iter()
            .enumerate()
            .map(|(index, size)| cost(index) / (size * moment))
            .collect_vec();
        Some(self.cycle(corner(&self.linkage, &costs, &self.sum(work))?))
    }
}

/// The weakest cycle, scaled to unit work, and its proved load factor. `reached` is the lower bound.
pub(super) fn weakest(
    states: &States,
    loaded: &Loaded,
    margins: &[(Condition, f64)],
    reached: f64,
) -> Result<(Cycle, f64)> {
    let mut best = Err(Error::unproven("the sections at yield form no cycle"));
    for widest in MARGINS {
        let (conditions, margins): (Vec<Condition>, Vec<f64>) =
            margins.iter().copied().filter(|own| own.1 <= widest).unzip();
        let cost = |index: usize| {
            margins[index] / TIE + PREFERENCE * (1.0 + index as f64 / margins.len() as f64)
        };
        let Some(cycle) = Motions::new(loaded, &conditions)
            .cheapest(cost, |own| own.extreme.work(own.face.normal).growing)
        else {
            continue;
        };
        for cycle in [cycle.tidied(states, reached), cycle] {
            let work = cycle.work().growing;
            let cycle = cycle.scaled(1.0 / work);
            match (proof::upper_bound(loaded, &cycle), &best) {
                (Ok(bound), _) if bound <= reached * (1.0 + AGREEMENT / 2.0) => {
                    return Ok((cycle, bound));
                }
                (Ok(bound), Ok((_, least))) if bound >= *least => {}
                (Ok(bound), _) => best = Ok((cycle, bound)),
                (Err(error), Err(_)) => best = Err(error),
                (Err(_), Ok(_)) => {}
            }
        }
    }
    best
}

/// The refusal of constant loads that the frame cannot settle under, if a cycle proves that.
pub(super) fn overloaded(states: &States, loaded: &Loaded, conditions: &[Condition]) -> Error {
    let cycle = Motions::new(loaded, conditions)
        .cheapest(|_| 1.0, |own| own.extreme.work(own.face.normal).constant);
    let share =
        cycle.and_then(|cycle| Some(proof::absorbed(loaded, &cycle).ok()? / cycle.work().constant));
    match share.filter(|share| states.has_constant() && (0.0..1.0).contains(share)) {
        Some(share) => Error::no_answer(format!(
            "the frame does not shake down under its constant loads alone, which differ from one state to the next: it goes on yielding at {} of their value, or less",
            number(share)
        ))
        .hint("strengthen the frame, or remove `constant` to see the cycle"),
        None => Error::unproven("the solver found no residual forces"),
    }
}
