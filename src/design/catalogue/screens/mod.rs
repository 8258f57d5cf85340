//! Quick tests that stand in for the checks of members, where there are too many designs to follow
//! each along its path.
//!
//! Unlike mechanisms and energy cuts they are not theorems about the verdict. Each leaves out a small
//! effect, and has a margin for it, so a result says when it rests on them.
//!
//! `struts` and `euler` give conditions on whole ranges. In the `trial` of a single design, `reanalysis` gives
//! the elastic forces, `hinges` lets it yield, and `members` and `peak` check it. Its `breaches`, by their
//! `influence` lines, give `shortfalls` that rule out the designs around it.

mod breaches;
mod euler;
mod hinges;
mod influence;
mod loading;
mod members;
mod peak;
mod reanalysis;
mod resistances;
mod shortfalls;
mod stability;
mod struts;
#[cfg(test)]
mod tests;
mod trial;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use itertools::Itertools;

use self::euler::Euler;
use self::hinges::{Hinged, Terms};
use self::reanalysis::Reanalysis;
pub(super) use self::shortfalls::{Shortfall, Shortfalls};
pub(super) use self::struts::Struts;
use self::trial::Trial;
use super::checker::{Checker, Fault};
use super::energy::EnergyCut;
use super::space::{DesignSpace, Pick, Range};
use crate::check::Finding;

/// Up to this many groups the search can do without them.
const FEW_GROUPS: usize = 2;
/// A design is ruled out under this share of its loads, since near its peak small errors grow.
const LOADED: f64 = 0.99;
/// It fails if a utilisation passes 1 by this, and by this many times the doubt in its state.
const MARGIN: f64 = 0.025;
const DOUBTED: f64 = 2.0;
/// A design is likely to pass if no utilisation is above this.
const LIKELY: f64 = 0.993;

/// The tests of single designs.
pub(super) struct Screens<'a> {
    model: Reanalysis<'a>,
    euler: Option<Euler<'a>>,
    /// The combination that last ruled a design out. It is tried first, which changes no result.
    latest: AtomicUsize,
}

impl<'a> Screens<'a> {
    /// `None` if the frame does not need them, or does not suit them.
    pub fn new(space: &'a DesignSpace<'a>, reference: Pick) -> Option<Self> {
        let model = are_needed(space).then(|| Reanalysis::new(space, reference))??;
        Some(Self { model, euler: None, latest: AtomicUsize::new(0) })
    }

    /// Takes the struts that matter in a design. `true` if there are any.
    pub fn watch(&mut self, space: &'a DesignSpace<'a>, reference: Pick) -> bool {
        self.euler = Euler::new(space, reference);
        self.euler.is_some()
    }

    pub fn cuts(&self, checker: &Checker, range: &Range, shares: &[f64]) -> Vec<EnergyCut> {
        let cuts = |own: &Euler| own.cuts(&self.model, &checker.struts.resistances, range, shares);
        self.euler.as_ref().map_or_else(Vec::new, cuts)
    }

    pub fn rule_out(&self, checker: &Checker, pick: &[usize]) -> bool {
        let mut trial = Trial::new(checker, pick);
        let found = self.latest_first(checker).into_iter().find(|&index| {
            self.model
                .first_order(pick, index)
                .is_some_and(|frame| trial.buckles(&frame) || trial.fails(frame))
        });
        found.inspect(|&index| self.latest.store(index, Relaxed)).is_some()
            || trial.fails_tilted_back()
    }

    /// The same, with what its members' failures show of other designs.
    pub fn fault(&self, checker: &Checker, pick: &[usize]) -> Option<Fault> {
        let mut trial = Trial::learning(checker, pick);
        let order = checker.shortfalls.likeliest_first(&checker.ultimate);
        let frames = || order.iter().filter_map(|&index| self.model.first_order(pick, index));
        let mut is_out = false;
        for frame in frames() {
            is_out |= trial.fails(frame);
            if trial.has_enough() {
                break;
            }
        }
        is_out |= trial.shortfalls.iter().all(Vec::is_empty) && trial.fails_tilted_back();
        (is_out || frames().any(|frame| trial.buckles(&frame)))
            .then(|| Fault::Screened(trial.shortfalls.unwrap_or_default()))
    }

    /// The same from the findings of a path. Where they bear out the screen, it needs less margin.
    pub fn confirmed(
        &self,
        checker: &Checker,
        pick: &[usize],
        combination: usize,
        findings: &[Finding],
    ) -> Option<Vec<Shortfall>> {
        let frame = || self.model.first_order(pick, combination);
        let failed = findings.iter().filter(|own| !own.passed && own.evidence.member().is_some());
        let failed = failed.collect_vec();
        Trial::new(checker, pick).confirmed(failed.first().and_then(|_| frame())?, &failed)
    }

    /// Whether a design is likely to pass the checks that the screens know.
    pub fn favour(&self, checker: &Checker, pick: &[usize]) -> bool {
        let trial = Trial::new(checker, pick);
        let fails = |state: &Hinged| {
            state.utilisation([LIKELY; 2]) > LIKELY
                || state.mechanism_use(&checker.mechanisms, pick, 1.0) > 1.0
        };
        let found = self.latest_first(checker).into_iter().find(|&index| {
            self.model.first_order(pick, index).is_some_and(|mut frame| {
                trial.buckles(&frame)
                    || [1.0, -1.0].into_iter().any(|way| {
                        let terms = Terms { is_lenient: false, ..trial.terms(way) };
                        Hinged::new(&mut frame, &trial.resistances, terms)
                            .is_none_or(|own| fails(&own))
                    })
            })
        });
        found.inspect(|&index| self.latest.store(index, Relaxed)).is_none()
    }

    fn latest_first(&self, checker: &Checker) -> Vec<usize> {
        let latest = self.latest.load(Relaxed);
        let others = checker.ultimate.iter().copied().filter(|&index| index != latest);
        [latest].into_iter().chain(others).collect()
    }
}

fn are_needed(space: &DesignSpace) -> bool {
    space.whole.len() > FEW_GROUPS
}
