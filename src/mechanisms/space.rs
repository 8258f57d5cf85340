//! The space of mechanisms: every compatible way in which a set of sites can yield.
//!
//! A mechanism is held as its *coefficients* `c` over a basis. Its *amounts* at the sites are
//! `θ = A c`. It has one degree of freedom when no other yields only at sites where it does.

use super::{Setting, Site};
use crate::statics::{
    Discontinuity, Echelon, Motion, Nodal, Part, Parts, Sparse, add_scaled, largest,
};

/// What is left of a sum, as a share of its terms, when they cancel.
const CANCELLED: f64 = 1e-9;
/// A value below this share of the largest beside it is rounding.
const ROUNDING: f64 = 1e-11;
/// Work below this share of the largest load's moment, for unit amounts, is rounding.
const IDLE: f64 = 1e-9;

/// One mechanism in full.
#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub amounts: Vec<f64>,
    pub displacements: Nodal,
    pub work: Parts<f64>,
}

pub(crate) struct Space<'s> {
    pub setting: &'s Setting<'s>,
    pub sites: &'s [Site],
    pub basis: Vec<Mode>,
    /// `A`, site by site.
    pub rows: Vec<Sparse>,
    /// The size of the growing loads, as a moment.
    pub load: f64,
}

/// `sum += factor × term`, exactly zero where the two cancel.
pub(super) fn add_cancelling(sum: &mut [f64], factor: f64, term: &[f64]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        let next = *sum + factor * term;
        *sum = if next.abs() <= CANCELLED * sum.abs() { 0.0 } else { next };
    }
}

pub(super) fn without_rounding(mut values: Vec<f64>) -> Vec<f64> {
    let noise = ROUNDING * largest(values.iter().copied());
    values.iter_mut().filter(|value| value.abs() <= noise).for_each(|value| *value = 0.0);
    values
}

pub(crate) fn nonzero(values: &[f64]) -> impl Iterator<Item = (usize, f64)> + '_ {
    values.iter().copied().enumerate().filter(|entry| entry.1 != 0.0)
}

pub(crate) fn unit_vector(length: usize, index: usize) -> Vec<f64> {
    (0..length).map(|k| f64::from(k == index)).collect()
}

impl Mode {
    pub fn size(&self) -> f64 {
        largest(self.amounts.iter().copied())
    }

    pub fn scale(&mut self, by: f64) {
        let values = self.amounts.iter_mut().chain(self.displacements.as_flattened_mut());
        values
            .chain([&mut self.work.constant, &mut self.work.growing])
            .for_each(|value| *value = *value * by + 0.0);
    }

    pub fn add(&mut self, factor: f64, other: &Self) {
        add_cancelling(&mut self.amounts, factor, &other.amounts);
        add_scaled(
            self.displacements.as_flattened_mut(),
            factor,
            other.displacements.as_flattened(),
        );
        self.work = self.work.mix(other.work, [1.0, factor]);
    }
}

impl<'s> Space<'s> {
    /// The space in whatever basis elimination gives.
    pub fn new(setting: &'s Setting<'s>, sites: &'s [Site]) -> Self {
        let actions = &setting.actions;
        let linkage = setting.linkage(sites);
        let work = Parts::from_fn(|part| {
            let within: Vec<f64> =
                sites.iter().map(|site| actions.free_work(site.station, site.unit)[part]).collect();
            linkage.work(&actions.equivalent[part], &within)
        });
        let mode = |k: usize| {
            let (displacements, amounts) = linkage.motion(&unit_vector(linkage.freedoms(), k));
            let mut mode = Mode {
                amounts: without_rounding(amounts),
                displacements,
                work: work.map(|work| work[k]),
            };
            mode.scale(1.0 / mode.size());
            mode
        };
        let load = actions.size(Part::Growing, setting.statics.length);
        let mut space = Self { setting, sites, basis: Vec::new(), rows: Vec::new(), load };
        space.rebase((0..linkage.freedoms()).map(mode).collect());
        space
    }

    pub fn rebase(&mut self, basis: Vec<Mode>) {
        self.rows = vec![Sparse::new(); self.sites.len()];
        for (k, mode) in basis.iter().enumerate() {
            nonzero(&mode.amounts).for_each(|(site, amount)| self.rows[site].push((k, amount)));
        }
        self.basis = basis;
    }

    pub fn freedoms(&self) -> usize {
        self.basis.len()
    }

    pub fn amounts(&self, coefficients: &[f64]) -> Vec<f64> {
        let amount = |row: &Sparse| {
            let terms = || row.iter().map(|&(k, amount)| coefficients[k] * amount);
            Some(terms().sum::<f64>())
                .filter(|sum| sum.abs() > CANCELLED * largest(terms()))
                .unwrap_or(0.0)
        };
        without_rounding(self.rows.iter().map(amount).collect())
    }

    /// The sites that yield.
    pub fn hinges(&self, coefficients: &[f64]) -> Vec<usize> {
        nonzero(&self.amounts(coefficients)).map(|(site, _)| site).collect()
    }

    pub fn work(&self, coefficients: &[f64]) -> Parts<f64> {
        Parts::from_fn(|part| {
            nonzero(coefficients).map(|(k, c)| c * self.basis[k].work[part]).sum()
        })
    }

    pub fn mode(&self, coefficients: &[f64]) -> Mode {
        let mut displacements = vec![[0.0; 3]; self.setting.frame().nodes.len()];
        for (k, c) in nonzero(coefficients) {
            add_scaled(
                displacements.as_flattened_mut(),
                c,
                self.basis[k].displacements.as_flattened(),
            );
        }
        Mode { amounts: self.amounts(coefficients), displacements, work: self.work(coefficients) }
    }

    pub fn motion(&self, mode: &Mode) -> Motion {
        let hinge = |(site, amount): (usize, f64)| {
            let site = &self.sites[site];
            Discontinuity::new(&self.setting.actions, site.station, site.unit * amount)
        };
        Motion::new(mode.displacements.clone(), nonzero(&mode.amounts).map(hinge).collect())
    }

    /// For the mechanism with these amounts or, if `sense` is −1, its reverse.
    pub fn internal_work(&self, amounts: &[f64], sense: f64) -> f64 {
        nonzero(amounts).map(|(site, amount)| self.sites[site].strength.work(sense * amount)).sum()
    }

    /// Whether the growing loads work on a mechanism whose largest amount is `size`.
    pub fn is_driven(&self, work: Parts<f64>, size: f64) -> bool {
        work.growing.abs() > IDLE * self.load * size
    }

    /// The growing loads' work on each mode of the basis, with rounding as zero.
    pub fn growing_work(&self) -> Vec<f64> {
        let work = |mode: &Mode| {
            if self.is_driven(mode.work, mode.size()) { mode.work.growing } else { 0.0 }
        };
        self.basis.iter().map(work).collect()
    }

    /// The load factor of a mechanism, moving whichever way the growing loads drive it.
    pub fn factor(&self, coefficients: &[f64]) -> Option<f64> {
        let (amounts, work) = (self.amounts(coefficients), self.work(coefficients));
        let driven = self.is_driven(work, largest(amounts.iter().copied()));
        driven
            .then(|| balance(self.internal_work(&amounts, work.growing.signum()), work))
            .filter(|factor| factor.is_finite())
    }

    /// Closes hinges until one degree of freedom is left, never raising the internal work and never
    /// altering `held · c`.
    pub fn simplest(&self, coefficients: Vec<f64>, held: &[f64]) -> Vec<f64> {
        self.closed(coefficients, held, |_| 0.0)
    }

    /// The same, never raising the load factor.
    pub fn simplest_as_low(&self, coefficients: Vec<f64>) -> Vec<f64> {
        self.closed(coefficients, &self.growing_work(), |other| self.work(other).constant)
    }

    /// `relief` is the work of a mechanism that is set against its internal work.
    fn closed(
        &self,
        mut coefficients: Vec<f64>,
        held: &[f64],
        relief: impl Fn(&[f64]) -> f64,
    ) -> Vec<f64> {
        let size = largest(held.iter().copied());
        let held: Sparse = nonzero(held).map(|(k, weight)| (k, weight / size)).collect();
        // Each round closes at least one hinge.
        for _ in 0..self.freedoms() {
            let amounts = self.amounts(&coefficients);
            let closed = self.rows.iter().zip(amounts).filter(|(_, amount)| *amount == 0.0);
            let rows = closed.map(|(row, _)| row.clone()).chain([held.clone()]);
            let others = Echelon::new(rows.collect(), self.freedoms());
            let mut progress = false;
            for k in 0..others.free.len() {
                let other = without_rounding(others.solve(&unit_vector(others.free.len(), k)));
                if let Some(step) = self.step_to_close(&coefficients, &other, relief(&other)) {
                    add_cancelling(&mut coefficients, step, &other);
                    progress = true;
                }
            }
            if !progress {
                break;
            }
        }
        coefficients
    }

    /// The multiple of `other` that first closes a hinge on the way to less internal work, unless
    /// it would open one.
    fn step_to_close(&self, coefficients: &[f64], other: &[f64], relief: f64) -> Option<f64> {
        let (amounts, change) = (self.amounts(coefficients), self.amounts(other));
        if nonzero(&change).any(|(site, _)| amounts[site] == 0.0) {
            return None;
        }
        let rise = |(site, change): (usize, f64)| {
            let strength =
                Some(self.sites[site].strength.of(amounts[site])).filter(|s| s.is_finite());
            strength.unwrap_or(0.0) * amounts[site].signum() * change
        };
        let slope = nonzero(&change).map(rise).sum::<f64>() - relief;
        let steps = nonzero(&change).map(|(site, change)| -amounts[site] / change);
        steps.filter(|step| step * slope <= 0.0).min_by(|a, b| a.abs().total_cmp(&b.abs()))
    }
}

/// The load factor at which the external work equals the internal.
pub(super) fn balance(internal: f64, work: Parts<f64>) -> f64 {
    internal / work.growing.abs() - work.constant / work.growing
}
