//! Puts a design to the ultimate checks, and keeps what they teach. `screen` has the cheaper ones.

use std::collections::HashMap;

use itertools::Itertools;

use super::mechanisms::Mechanism;
use super::space::{DesignSpace, Pick};
use super::weights::Weights;
use crate::check::{self, CheckKind, Finding, Stressed, Survey, Ultimate};
use crate::elastic::Structure;
use crate::error::{ErrorKind, Result};
use crate::model::Frame;
use crate::options::Options;
use crate::statics::{Actions, Capacity, Rule};

/// Combinations analysed side by side before looking for a failure. It is fixed, so that the
/// search takes the same course on every machine.
const BATCH: usize = 2;
/// A mechanism is worth keeping if it shows this much more utilisation than those known.
const IMPROVEMENT: f64 = 1e-7;

/// What ends a frame's usefulness under the ultimate loads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Criterion {
    Collapse,
    /// As in elastic design, for comparison.
    FirstYield,
}

pub(super) struct Checker<'a> {
    pub space: &'a DesignSpace<'a>,
    pub criterion: Criterion,
    pub mechanisms: Vec<Mechanism>,
    pub weights: Option<Weights>,
    /// The cost of the cheapest design that was neither passed nor failed, for want of a proof.
    pub undecided: f64,
    /// Whether a node that moves too far should give a cut, for want of energy cuts.
    pub cuts_movements: bool,
    /// Whether the screen may turn a design away on an estimate of its stability, as no proof may.
    pub guesses: bool,
    /// Whether elastic failures can be turned into cuts.
    pub learns: bool,
    options: Options,
    pub limited: Vec<usize>,
    pub ultimate: Vec<usize>,
    pub examined: HashMap<Pick, Option<Finding>>,
}

impl Criterion {
    pub fn rule(self) -> Rule {
        if self == Self::FirstYield { Capacity::elastic } else { Capacity::of }
    }
}

impl<'a> Checker<'a> {
    pub fn new(space: &'a DesignSpace<'a>, criterion: Criterion, options: &Options) -> Self {
        let frame = &space.frame;
        let weighs = frame.combinations.iter().any(|c| frame.weight_factor(&c.terms) != 0.0);
        let weights = weighs.then(|| Weights::new(space).ok()).flatten();
        Self {
            space,
            criterion,
            mechanisms: Vec::new(),
            undecided: f64::INFINITY,
            cuts_movements: true,
            guesses: true,
            learns: weighs == weights.is_some(),
            weights,
            options: options.quiet(),
            limited: check::limited(frame),
            ultimate: frame.combinations.iter().positions(|c| c.ultimate).collect(),
            examined: HashMap::new(),
        }
    }

    pub fn mechanisms_of(&self, combination: usize) -> impl Iterator<Item = &Mechanism> {
        self.mechanisms.iter().filter(move |mechanism| mechanism.combination == combination)
    }

    /// The least that the utilisation of strength can be, by the mechanisms known.
    pub fn utilisation(&self, pick: &[usize], combination: usize) -> f64 {
        self.mechanisms_of(combination)
            .map(|mechanism| mechanism.utilisation(pick))
            .fold(0.0, f64::max)
    }

    pub fn is_too_weak(&self, pick: &[usize]) -> bool {
        self.mechanisms.iter().any(|mechanism| mechanism.excess.at(pick) > 0.0)
    }

    /// A design that cannot be proved is not chosen, but neither is it ruled out of the bound.
    pub fn or_undecided<T>(
        &mut self,
        pick: &[usize],
        outcome: Result<Option<T>>,
        failure: impl Fn(Finding) -> T,
    ) -> Result<Option<T>> {
        match outcome {
            Err(error) if error.kind() == ErrorKind::Unproven => {
                self.undecided = self.undecided.min(self.space.cost(pick));
                Ok(Some(failure(Finding::factor(
                    CheckKind::Strength,
                    &self.space.frame.combinations[0],
                    0.0,
                ))))
            }
            outcome => outcome,
        }
    }

    /// The ultimate checks of a design that the screen has passed. Gives the failure, if any.
    pub fn examine(&mut self, pick: &[usize]) -> Result<Option<Finding>> {
        if let Some(known) = self.examined.get(pick) {
            return Ok(known.clone());
        }
        let frame = self.space.sized(pick);
        let likeliest = |a: &usize, b: &usize| {
            self.utilisation(pick, *b).total_cmp(&self.utilisation(pick, *a))
        };
        let order = self.ultimate.iter().copied().sorted_by(likeliest).collect_vec();
        let mut failure = None;
        for batch in order.chunks(BATCH) {
            let outcome = self.examine_batch(pick, &frame, batch);
            failure = self.or_undecided(pick, outcome, |finding| finding)?;
            if failure.is_some() {
                break;
            }
        }
        self.examined.insert(pick.to_vec(), failure.clone());
        Ok(failure)
    }

    /// Learns how a design collapses, whatever else it fails. `true` if it is too weak.
    pub fn probe(&mut self, pick: &[usize]) -> bool {
        let frame = self.space.sized(pick);
        let found = check::in_parallel(&self.ultimate, |&index| {
            // The mechanisms only sharpen a bound, so one that cannot be proved is no loss.
            let collapse = check::plastic(
                &frame,
                Actions::proportional(&frame, &frame.combinations[index]),
                &self.options,
            );
            Ok(collapse
                .ok()
                .flatten()
                .map(|collapse| Mechanism::new(self.space, pick, &frame, index, &collapse.motion)))
        });
        self.remember(pick, found.unwrap_or_default());
        self.is_too_weak(pick)
    }

    fn remember(&mut self, pick: &[usize], mechanisms: Vec<Option<Mechanism>>) {
        for mechanism in mechanisms.into_iter().flatten() {
            if mechanism.utilisation(pick)
                > self.utilisation(pick, mechanism.combination) * (1.0 + IMPROVEMENT)
            {
                self.mechanisms.push(mechanism);
            }
        }
    }

    fn examine_batch(
        &mut self,
        pick: &[usize],
        frame: &Frame,
        batch: &[usize],
    ) -> Result<Option<Finding>> {
        let (structure, survey) = (Structure::new(frame), Survey::new(frame));
        let outcomes = check::in_parallel(batch, |&index| {
            let combination = &frame.combinations[index];
            let collapse =
                check::plastic(frame, Actions::proportional(frame, combination), &self.options)?;
            let (elastic, _) = check::optional(
                frame,
                structure
                    .as_ref()
                    .map_err(Clone::clone)
                    .and_then(|s| Stressed::ultimate(s, combination)),
            )?;
            let findings = match Ultimate::new(
                &survey,
                combination,
                collapse.as_ref(),
                elastic.as_ref(),
                &self.options,
            ) {
                // The constant loads alone collapse this design.
                Err(error) if error.kind() == ErrorKind::NoAnswer => {
                    vec![Finding::factor(CheckKind::Strength, combination, 0.0)]
                }
                checked => checked?.findings,
            };
            Ok((
                collapse.map(|collapse| {
                    Mechanism::new(self.space, pick, frame, index, &collapse.motion)
                }),
                findings,
            ))
        })?;
        let (mechanisms, findings): (Vec<_>, Vec<_>) = outcomes.into_iter().unzip();
        self.remember(pick, mechanisms);
        Ok(Finding::governing(&findings.concat()).filter(|worst| !worst.passed).cloned())
    }
}
