//! The checks that need no collapse analysis, and the cuts that their failures give.

use std::sync::Arc;

use itertools::Itertools;

use super::checker::{Checker, Criterion};
use super::cuts::{Cut, needed_critical};
use super::expansion::{Base, Trust};
use super::mechanisms::EASE;
use crate::check::{self, CheckKind, Evidence, Finding, Stressed};
use crate::elastic::Structure;
use crate::error::Result;
use crate::statics::Strength;

/// The most cuts drawn from one design.
const MOST_CUTS: usize = 6;
/// A check with at least this utilisation may well bind a lighter design.
const NEAR: f64 = 0.6;
/// Utilisations this close, in checks of one kind, belong to members that move together.
const ALIKE: f64 = 0.01;

/// Why a design fails.
pub(super) struct Failure {
    pub finding: Finding,
    pub cuts: Vec<Arc<Cut>>,
}

impl Checker<'_> {
    /// Looks for a failure without a collapse analysis, and draws cuts of the kind asked for.
    pub fn screen(&mut self, pick: &[usize], learn: Option<Trust>) -> Result<Option<Failure>> {
        let frame = self.space.sized(pick);
        let screened = match check::optional(&frame, Structure::new(&frame))? {
            (Some(structure), _) => self.screen_elastic(
                pick,
                &structure,
                learn.filter(|&trust| {
                    self.learns && (trust == Trust::Estimate || self.space.is_regular())
                }),
            ),
            (None, Some(lack)) if self.criterion == Criterion::FirstYield => Err(lack),
            (None, _) => Ok(None),
        };
        let elastic =
            self.or_undecided(pick, screened, |finding| Failure { finding, cuts: Vec::new() })?;
        let strength = |&index: &usize| {
            Finding::factor(
                CheckKind::Strength,
                &frame.combinations[index],
                1.0 / self.utilisation(pick, index),
            )
        };
        let mut failed = if self.is_too_weak(pick) {
            self.ultimate.iter().map(strength).collect()
        } else {
            Vec::new()
        };
        failed.extend(self.examined.get(pick).cloned().flatten());
        let cuts = elastic.map_or_else(Vec::new, |failure| {
            failed.push(failure.finding);
            failure.cuts
        });
        Ok(Finding::worst(&failed).map(|finding| Failure { finding: finding.clone(), cuts }))
    }

    /// Estimates of every elastic check that a design comes near to failing.
    pub fn survey(&self, pick: &[usize]) -> Result<Vec<Arc<Cut>>> {
        let frame = self.space.sized(pick);
        let (Some(structure), _) = check::optional(&frame, Structure::new(&frame))? else {
            return Ok(Vec::new());
        };
        Ok(self.cuts(
            &self.states(pick, &structure)?,
            |finding| finding.utilisation > NEAR,
            Trust::Estimate,
        ))
    }

    /// The elastic states that have checks of their own: the service ones, then any ultimate ones.
    fn states<'s>(
        &self,
        pick: &'s [usize],
        structure: &'s Structure,
    ) -> Result<Vec<(Vec<Finding>, Base<'s>)>> {
        let ultimate = self.ultimate.iter().filter(|_| self.criterion == Criterion::FirstYield);
        let states = self.limited.iter().chain(ultimate).enumerate().map(|(k, &index)| {
            let combination = &structure.statics.frame.combinations[index];
            let is_service = k < self.limited.len();
            let state = if is_service { Stressed::in_service } else { Stressed::ultimate };
            let stressed = state(structure, combination)?;
            let findings =
                if is_service { stressed.service(index)? } else { self.first_yield(&stressed)? };
            Ok((findings, Base::new(pick, stressed)))
        });
        states.collect()
    }

    fn cuts(
        &self,
        states: &[(Vec<Finding>, Base)],
        wanted: impl Fn(&Finding) -> bool,
        trust: Trust,
    ) -> Vec<Arc<Cut>> {
        let all = states
            .iter()
            .flat_map(|(findings, base)| findings.iter().map(move |finding| (finding, base)));
        let ranked = all
            .filter(|(finding, _)| wanted(finding))
            .sorted_by(|a, b| b.0.utilisation.total_cmp(&a.0.utilisation));
        let alike = |a: &Finding, b: &Finding| {
            trust == Trust::Proof
                && a.kind == b.kind
                && a.utilisation < b.utilisation * (1.0 + ALIKE)
        };
        let distinct =
            ranked.unique_by(|(finding, _)| self.topic(finding)).dedup_by(|a, b| alike(a.0, b.0));
        let most = if trust == Trust::Proof { MOST_CUTS } else { usize::MAX };
        distinct
            .take(most)
            .filter_map(|(finding, base)| self.cut(base, finding, trust))
            .map(Arc::new)
            .collect()
    }

    fn screen_elastic(
        &self,
        pick: &[usize],
        structure: &Structure,
        learn: Option<Trust>,
    ) -> Result<Option<Failure>> {
        let (frame, states) = (structure.statics.frame, self.states(pick, structure)?);
        if let Some(worst) =
            Finding::worst(states.iter().flat_map(|state| &state.0)).filter(|worst| !worst.passed)
        {
            let cuts = learn.map_or_else(Vec::new, |trust| {
                self.cuts(
                    &states,
                    |finding| !finding.passed && (self.cuts_movements || !finding.kind.is_nodal()),
                    trust,
                )
            });
            return Ok(Some(Failure { finding: worst.clone(), cuts }));
        }
        if self.is_too_weak(pick) || !self.guesses {
            return Ok(None);
        }
        for (k, &index) in self.ultimate.iter().enumerate() {
            let failure = if let Some((findings, base)) = states.get(self.limited.len() + k) {
                let yielding = Finding::worst(
                    findings.iter().filter(|finding| finding.kind == CheckKind::ServiceHinge),
                );
                self.buckles(
                    base,
                    index,
                    yielding.map_or(0.0, |finding| finding.utilisation),
                    learn,
                )
            } else {
                let (stressed, _) = check::optional(
                    frame,
                    Stressed::ultimate(structure, &frame.combinations[index]),
                )?;
                stressed.and_then(|stressed| {
                    self.buckles(
                        &Base::new(pick, stressed),
                        index,
                        self.utilisation(pick, index),
                        learn,
                    )
                })
            };
            if failure.is_some() {
                return Ok(failure);
            }
        }
        Ok(None)
    }

    /// The checks of an ultimate combination in elastic design.
    fn first_yield(&self, stressed: &Stressed) -> Result<Vec<Finding>> {
        let frame = stressed.structure.statics.frame;
        let strength = Strength::by_rule(frame, &stressed.actions, self.criterion.rule())?;
        Ok(stressed.nearness_to_yield(&strength))
    }

    /// Merchant–Rankine, for a design whose strength has at least this utilisation. The path may
    /// peak on either side of that, so it only steers the search.
    fn buckles(
        &self,
        base: &Base,
        index: usize,
        utilisation: f64,
        learn: Option<Trust>,
    ) -> Option<Failure> {
        let stressed = &base.stressed;
        let needed = needed_critical(utilisation - EASE) * (1.0 - EASE);
        let structures = stressed.against_buckling();
        let mut each = structures.iter().filter_map(|structure| stressed.buckling(structure));
        let mut buckling = each.find(|buckling| !buckling.stands(needed))?;
        let critical = if learn.is_some() { buckling.critical()? } else { needed };
        let mode = learn.and_then(|_| buckling.mode(critical));
        let cut = mode.as_ref().and_then(|mode| self.buckling_cut(base, index, mode, utilisation));
        let factor = check::merchant_rankine(1.0 / utilisation, Some(critical))?;
        let bent = mode.and_then(|mode| {
            mode.energies.iter().map(|energies| energies[1]).position_max_by(f64::total_cmp)
        });
        let finding = Finding::factor(CheckKind::Stability, stressed.combination, factor);
        Some(Failure {
            finding: finding.found(bent.map_or(Evidence::Frame, Evidence::Member), None),
            cuts: cut.map(Arc::new).into_iter().collect(),
        })
    }
}
