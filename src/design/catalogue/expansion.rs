//! A floor under one elastic reading in every design, from the analysis of one design.
//!
//! Let σ be the forces under the loads and σ′ those under the gauge. Multiply each group's
//! flexibility in stretching or in bending by 1 + y, and write X for its ∫σσ′ over EA or EI. Then
//!
//! ```text
//! reading = reading₀ + Σ X y − ⟨τ, τ′⟩,    ⟨τ, τ′⟩ ≤ ¼ ‖τ/s + s τ′‖² for any s,
//! ```
//!
//! where τ and τ′ are the self-stresses by which the forces change, and the norm is that of
//! energy. This holds whether stiffening helps or harms, and it is bounded by a sum over groups.

use std::cell::OnceCell;

use super::checker::Checker;
use super::gauge::Gauge;
use super::redistribution::{Misfits, Reach, Redistribution, changes};
use super::space::{Pick, Range, Table};
use super::strains::product;
use crate::check::Stressed;
use crate::statics::{add_scaled, dot};

pub(super) struct Expansion {
    pub base: Pick,
    reading: f64,
    /// For each group, X in stretching and in bending.
    mutual: Vec<[f64; 2]>,
    /// Likewise ∫σ′σ′.
    own: Vec<[f64; 2]>,
    /// How many times the loads hold the members' own weight.
    weight_factor: f64,
    /// For each group, the reading under its own weight at a unit mass.
    weight_readings: Vec<f64>,
    /// Absent from an expansion made for estimates.
    redistribution: Option<Redistribution>,
}

/// How far a table is to be trusted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trust {
    /// As if the forces did not change: close to the truth, on either side of it.
    Estimate,
    /// Never refuses a design that passes.
    Proof,
}

/// One design under one combination, from which expansions are made.
pub(super) struct Base<'a> {
    pub pick: &'a [usize],
    pub stressed: Stressed<'a>,
    misfits: OnceCell<Option<Misfits>>,
}

impl<'a> Base<'a> {
    pub fn new(pick: &'a [usize], stressed: Stressed<'a>) -> Self {
        Self { pick, stressed, misfits: OnceCell::new() }
    }

    /// `None` if the strains imposed on a member change with its profile, or if rounding defeats
    /// the analysis under the gauge.
    pub fn expand(
        &self,
        checker: &Checker,
        gauge: &Gauge,
        reading: f64,
        trust: Trust,
    ) -> Option<Expansion> {
        let (Stressed { structure, actions, response, combination }, space) =
            (&self.stressed, checker.space);
        let pulled = gauge.apply(structure).ok()?;
        let [mut mutual, mut own] = [(); 2].map(|()| vec![[0.0; 2]; self.pick.len()]);
        let mut weight_readings = vec![0.0; self.pick.len()];
        for (member, group) in space.sized_members() {
            if actions
                .loading
                .iter()
                .map(|loading| loading.members[member].temperature)
                .any(|heat| heat.top != heat.bottom)
            {
                return None;
            }
            let (real, gauged) = (
                actions.diagram(&response.field, member),
                gauge.actions.diagram(&pulled.field, member),
            );
            let rigidity = structure.compliances[member].rigidity.by_kind();
            for (sum, product) in [
                (&mut mutual[group], product(&real, &gauged)),
                (&mut own[group], product(&gauged, &gauged)),
            ] {
                add_scaled(sum, 1.0, &[0, 1].map(|k| product[k] / rigidity[k]));
            }
            weight_readings[group] += checker
                .weights
                .as_ref()
                .map_or(0.0, |weights| weights.work(structure, member, &gauged, &pulled));
        }
        for kink in &gauge.kinks {
            if let (Some(weights), Some(group)) = (&checker.weights, space.groups[kink.member]) {
                weight_readings[group] += weights.work_at(kink);
            }
        }
        let mut redistribution = None;
        if trust == Trust::Proof {
            let loads = self
                .misfits
                .get_or_init(|| Misfits::new(space, structure, actions, &response.field))
                .as_ref()?;
            let gauged = Misfits::new(space, structure, &gauge.actions, &pulled.field)?;
            redistribution = Some(Redistribution::new(space, structure, loads, &gauged));
        }
        let weight_factor = space.frame.weight_factor(&combination.terms);
        Some(Expansion {
            base: self.pick.to_vec(),
            reading,
            mutual,
            own,
            weight_factor,
            weight_readings,
            redistribution,
        })
    }
}

impl Expansion {
    /// The reading in each design of a range, if the forces did not change.
    pub fn estimate(&self, checker: &Checker, range: &Range) -> Table {
        let space = checker.space;
        space.table(self.reading, range, |choice| {
            let heavier = choice.mass - space.choices[self.base[choice.group]].mass;
            dot(self.mutual[choice.group], changes(space, &self.base, choice))
                + self.weight_factor * self.weight_readings[choice.group] * heavier
        })
    }

    /// The least that the reading can be in each design of a range, or else the estimate.
    pub fn floor(&self, checker: &Checker, range: &Range) -> Table {
        let (space, estimate) = (checker.space, self.estimate(checker, range));
        let Some(redistribution) = &self.redistribution else { return estimate };
        let reach = Reach::new(space, &self.base, range);
        let [loads, gauge] =
            [[1.0, 0.0], [0.0, 1.0]].map(|which| redistribution.bound(&reach, which).1.sqrt());
        let weight = checker.weights.as_ref().map_or(0.0, |weights| {
            weights.uncertainty(space, &self.base, range, &reach, &self.own, gauge)
        });
        let balance = (loads / gauge).sqrt();
        let (coefficients, _) = redistribution.bound(
            &reach,
            if balance.is_normal() { [0.5 / balance, 0.5 * balance] } else { [0.0; 2] },
        );
        let uncertainty = space.table(self.weight_factor.abs() * weight, range, |choice| {
            dot(coefficients[choice.group], changes(space, &self.base, choice).map(|y| y * y))
        });
        estimate.mix(&uncertainty, [1.0, -1.0, 0.0])
    }
}
