//! The rate problem: which of the modes at yield go on yielding as the load changes, and how fast.
//!
//! The rates make the second-order work least among those with no negative plastic work. All the
//! wrong modes are swapped at once while that helps. Otherwise they are admitted one at a time, and
//! where one makes the frame unstable, the unstable motion is followed until some hinge unloads. If
//! none does, the load has peaked.

use itertools::Itertools;

use super::driver::Driver;
use super::mode::{Mode, along};
use super::state::Change;
use crate::statics::largest;

/// A rate below this share of the largest of its kind is rounding.
const NEGLIGIBLE: f64 = 1e-9;
/// The rounds in which all the wrong modes are swapped together.
const SWAPS: usize = 6;
/// The rounds allowed for each mode when they are admitted one at a time.
const PATIENCE: usize = 12;

pub(super) enum Rate {
    /// For a unit of load in the direction asked for.
    Stable(Change),
    /// The load can rise no further. The tangent and the state's modes are those of the motion that
    /// takes over.
    Unstable,
}

impl Driver<'_> {
    /// Leaves the state with the modes that go on yielding. `idle` are the others at yield. `None` if
    /// that cannot be decided.
    pub(super) fn rate(&mut self, idle: Vec<Mode>) -> Option<Rate> {
        self.state.admit(idle);
        let all = self.state.modes.clone();
        let mut working = vec![true; all.len()];
        for _ in 0..SWAPS {
            let Some(rate) = self.rate_of(&all, &working).filter(|_| self.tangent.is_stable) else {
                break;
            };
            let wrong = self.wrong(&all, &working, &rate);
            if wrong.is_empty() {
                return Some(Rate::Stable(rate));
            }
            wrong.into_iter().for_each(|(k, _)| working[k] = !working[k]);
        }
        self.one_at_a_time(&all)
    }

    fn one_at_a_time(&mut self, all: &[Mode]) -> Option<Rate> {
        // The hinges that were turning are the best start, if they are stable and all go on.
        let mut working =
            all.iter().map(|mode| is_open(mode) || self.was_working(mode)).collect_vec();
        let mut rate = loop {
            let rate = self.rate_of(all, &working)?;
            let wrong = self.wrong(all, &working, &rate).into_iter().map(|(k, _)| k);
            let mut dropped = wrong.filter(|&k| working[k]).collect_vec();
            if !self.tangent.is_stable {
                dropped = (0..all.len()).filter(|&k| working[k] && !is_open(&all[k])).collect();
            }
            match dropped[..] {
                [] if self.tangent.is_stable => break rate,
                [] => return Some(Rate::Unstable),
                _ => dropped.into_iter().for_each(|k| working[k] = false),
            }
        };
        let spread = |working: &[bool], rate: &Change| {
            let mut amounts = rate.amounts.iter();
            working
                .iter()
                .map(|&is| if is { amounts.next().copied().unwrap_or(0.0) } else { 0.0 })
                .collect_vec()
        };
        let (mut amounts, mut is_least) = (spread(&working, &rate), true);
        for _ in 0..PATIENCE * (all.len() + 1) {
            let mut admitted = None;
            if is_least {
                let passed =
                    self.wrong(all, &working, &rate).into_iter().filter(|&(k, _)| !working[k]);
                let Some((worst, _)) = passed.max_by(|a, b| a.1.total_cmp(&b.1)) else {
                    return Some(Rate::Stable(rate));
                };
                (working[worst], admitted) = (true, Some(worst));
            }
            rate = self.rate_of(all, &working)?;
            // An unstable solution is the top of a hill, and the way down leads away from it. In a
            // mechanism rounding can hide that from the pivots, but not from the mode just admitted.
            let aim = spread(&working, &rate);
            let is_stable = self.tangent.is_stable && admitted.is_none_or(|k| aim[k] >= 0.0);
            let sense = if is_stable { 1.0 } else { -1.0 };
            let way = aim.iter().zip(&amounts).map(|(aim, now)| sense * (aim - now)).collect_vec();
            let size = |k: usize| way[k] * self.size_of(&all[k]);
            let noise = NEGLIGIBLE * largest((0..all.len()).map(size));
            let falling =
                (0..all.len()).filter(|&k| working[k] && !is_open(&all[k]) && size(k) < -noise);
            let blocked = falling
                .map(|k| (k, amounts[k].max(0.0) / -way[k]))
                .min_by(|a, b| a.1.total_cmp(&b.1));
            match blocked.filter(|&(_, share)| share < 1.0 || sense < 0.0) {
                Some((k, share)) => {
                    crate::statics::add_scaled(&mut amounts, share, &way);
                    (amounts[k], working[k], is_least) = (0.0, false, false);
                }
                None if sense < 0.0 => return Some(Rate::Unstable),
                None => (amounts, is_least) = (aim, true),
            }
        }
        None
    }

    /// The rate with just the `working` modes yielding.
    pub(super) fn rate_of(&mut self, all: &[Mode], working: &[bool]) -> Option<Change> {
        self.state.modes =
            all.iter().zip(working).filter(|pair| *pair.1).map(|pair| *pair.0).collect();
        if !(std::mem::take(&mut self.is_factorised)
            && self.tangent.fits(&self.state)
            && self.state.modes.len() == self.working.len())
        {
            self.tangent.update(&self.state, self.stage.part)?;
        }
        Some(self.tangent.refined(self.tangent.per_load.clone(), true).scaled(self.stage.direction))
    }

    /// The working modes that would turn against their forces, and the others that would pass yield,
    /// each with how fast.
    pub(super) fn wrong(&self, all: &[Mode], working: &[bool], rate: &Change) -> Vec<(usize, f64)> {
        let part = self.stage.part;
        let pace =
            self.mesh.pace(&rate.forces, rate.factors(part)).max(self.stage.pace * rate.load.abs());
        let size = self.norm(rate, &self.state.modes);
        let mut amounts = rate.amounts.iter();
        let wrongness = all.iter().zip(working).map(|(mode, &is_working)| {
            match is_working.then(|| amounts.next()).flatten() {
                Some(_) if is_open(mode) => 0.0,
                Some(amount) => -amount * self.size_of(mode) / size,
                None => {
                    along(
                        mode.gradient(self.mesh.span(mode), part),
                        (rate.forces[mode.element], rate.load),
                    ) / pace
                }
            }
        });
        wrongness.enumerate().filter(|&(_, by)| by > NEGLIGIBLE).collect()
    }

    fn was_working(&self, mode: &Mode) -> bool {
        let first = self.working.partition_point(|other| other.element < mode.element);
        self.working[first..]
            .iter()
            .take_while(|other| other.element == mode.element)
            .any(|other| other.key() == mode.key())
    }
}

/// Whether a gap is open, so that it may close as well as widen.
pub(super) fn is_open(mode: &Mode) -> bool {
    mode.is_slack() && mode.amount > 0.0
}
