//! The rate problem: which facets yield as the load changes, and how fast.
//!
//! The forces change at the rate nearest, in energy, to the elastic one that takes no facet past
//! yield. Goldfarb and Idnani's dual active-set method solves this one facet at a time; its
//! multipliers are the rates of plastic work.

use nalgebra::{DMatrix, DVector};

use super::basis::{Orthogonal, Split};
use super::facets::Facet;
use super::stresses::SelfStresses;
use crate::error::Result;
use crate::statics::{Actions, Field, add_scaled, largest};

/// Hinges make a mechanism when its misfit does less than this share of their work against forces
/// of the present size. The load could rise by about the same share.
const MISFIT: f64 = 1e-8;
/// A facet with less than this share in a motion takes no part in it.
const NEGLIGIBLE: f64 = 1e-9;

pub(super) struct Flow<'a> {
    actions: &'a Actions,
    /// The rate of the forces if nothing yielded.
    elastic: Field,
    basis: Orthogonal,
    pub active: Vec<Facet>,
    /// For each active facet, the elastic rate of its value.
    demands: Vec<f64>,
    /// For each active facet, its rate of plastic work. None is negative.
    work: Vec<f64>,
    /// The rate of the forces.
    pub rate: Field,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Standing {
    Stable,
    Mechanism,
}

impl<'a> Flow<'a> {
    pub fn new(actions: &'a Actions, elastic: Field) -> Self {
        let (active, demands, work) = Default::default();
        Self {
            actions,
            rate: elastic.clone(),
            elastic,
            basis: Orthogonal::default(),
            active,
            demands,
            work,
        }
    }

    /// Lets a facet yield that the present rate would overstep, and unloads those that it relieves.
    pub fn admit(
        &mut self,
        stresses: &mut SelfStresses,
        field: &Field,
        facet: Facet,
    ) -> Result<Standing> {
        let size = stresses.size(field);
        let mut excess = facet.value(self.actions, &self.rate);
        let mut split = self.split(stresses, facet)?;
        loop {
            // Each unit of work at the new facet takes this much from each of the others.
            let taken = self.basis.amounts(&split.coordinates);
            let enough = if fits(&split, &taken, size) {
                f64::INFINITY
            } else {
                excess / split.pivot.powi(2)
            };
            let least = NEGLIGIBLE * largest(taken.iter().copied()).max(1.0);
            let exhausted = (0..taken.len())
                .filter(|&k| taken[k] > least)
                .map(|k| (k, self.work[k] / taken[k]));
            match exhausted.min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((index, amount)) if amount < enough => {
                    add_scaled(&mut self.work, -amount, &taken);
                    excess -= amount * split.pivot.powi(2);
                    self.basis.remove(index, &mut split);
                    self.active.remove(index);
                    self.demands.remove(index);
                    self.work.remove(index);
                }
                _ if enough.is_finite() => break,
                _ => return Ok(Standing::Mechanism),
            }
        }
        self.basis.push(split);
        self.active.push(facet);
        self.demands.push(facet.value(self.actions, &self.elastic));
        self.update_rates(stresses);
        Ok(Standing::Stable)
    }

    fn update_rates(&mut self, stresses: &SelfStresses) {
        let coordinates = self.basis.coordinates(&self.demands);
        self.work =
            self.basis.amounts(&coordinates).into_iter().map(|work| work.max(0.0)).collect();
        let mut residual = stresses.zero();
        self.basis.subtract(&mut residual, &coordinates);
        self.rate = self.elastic.clone();
        add_scaled(self.rate.forces.as_flattened_mut(), 1.0, residual.as_slice());
    }

    /// The rate of plastic work at each active facet and then at each `idle` one, which stays at
    /// yield without being active.
    ///
    /// Where idle facets could yield in place of active ones the forces are unique and the
    /// deformation is not. Sharing the work evenly, as the slightest hardening would, keeps a
    /// symmetric frame symmetric.
    pub fn shared(
        &self,
        stresses: &mut SelfStresses,
        field: &Field,
        idle: &[Facet],
    ) -> Result<Vec<f64>> {
        let mut rates = self.work.clone();
        rates.resize(self.active.len() + idle.len(), 0.0);
        let mut swaps = Vec::new();
        for (index, &facet) in idle.iter().enumerate() {
            let split = self.split(stresses, facet)?;
            let taken = self.basis.amounts(&split.coordinates);
            if fits(&split, &taken, stresses.size(field)) {
                let mut swap = -DVector::from(taken).resize_vertically(rates.len(), 0.0);
                swap[self.active.len() + index] = 1.0;
                swaps.push(swap);
            }
        }
        Ok(evened(rates.into(), swaps).data.into())
    }

    fn split(&self, stresses: &mut SelfStresses, facet: Facet) -> Result<Split> {
        self.basis.split(
            stresses,
            facet.station.member,
            self.actions.basic(facet.station, facet.normal),
        )
    }
}

/// Whether a facet can yield in place of the amounts `taken` from others, and strain nothing.
fn fits(split: &Split, taken: &[f64], size: f64) -> bool {
    split.pivot * size <= MISFIT * (1.0 + taken.iter().map(|amount| amount.abs()).sum::<f64>())
}

/// Adds the mix of `swaps` that leaves the least sum of squares, as far as no rate turns negative.
fn evened(rates: DVector<f64>, mut swaps: Vec<DVector<f64>>) -> DVector<f64> {
    while !swaps.is_empty() {
        let matrix = DMatrix::from_columns(&swaps);
        let Some(factors) = matrix.tr_mul(&matrix).cholesky() else { break };
        let amounts = -factors.solve(&matrix.tr_mul(&rates));
        let (lowest, amount) = amounts.argmin();
        if amount < 0.0 {
            swaps.remove(lowest);
            continue;
        }
        let change = matrix * amounts;
        let least = NEGLIGIBLE * change.amax();
        let falling = rates.iter().zip(&change).filter(|(_, change)| **change < -least);
        let share = falling.map(|(rate, change)| -rate / change).fold(1.0, f64::min);
        return rates + change * share;
    }
    rates
}
