//! Decides whether one design passes, as cheaply as it can, and keeps what that teaches.

mod probe;

use std::collections::HashMap;

use itertools::Itertools;

use super::mechanisms::Mechanism;
use super::screens::{Screens, Shortfall, Shortfalls, Struts};
use super::space::{DesignSpace, Pick, Table};
use crate::check::{self, CheckKind, Finding, Stressed, Survey, Ultimate};
use crate::elastic::Structure;
use crate::error::{Error, ErrorKind, Result};
use crate::options::{Extent, Options};
use crate::order::Order;
use crate::parallel::in_parallel;
use crate::statics::Actions;

/// Combinations analysed side by side before looking for a failure. It is fixed, so that the
/// search takes the same course on every machine.
const BATCH: usize = 2;
/// A mechanism is worth keeping if it shows this much more utilisation than those known.
const IMPROVEMENT: f64 = 1e-7;
/// A short path has other steps than a whole one, so a utilisation this near 1 needs the whole.
const BORDERLINE: f64 = 1e-3;

#[derive(Clone)]
pub(super) enum Verdict {
    Passes,
    Fails(Box<Finding>),
    /// Some analysis could not be proved. The design is not chosen, and not ruled out either.
    Undecided,
}

pub(super) struct Checker<'a> {
    pub space: &'a DesignSpace<'a>,
    /// Whether a hinge under the factored loads is a failure too.
    pub is_elastic: bool,
    pub mechanisms: Vec<Mechanism>,
    pub struts: Struts<'a>,
    pub screens: Option<Screens<'a>>,
    pub shortfalls: Shortfalls,
    /// Whether the screens have ruled out any single design.
    pub has_screened: bool,
    /// For each combination, the collapse load over the peak in second order, as last seen to matter.
    pub softening: Vec<f64>,
    /// Each member's greatest compression in the elastic frame, in the last design that was examined.
    pub thrusts: Vec<f64>,
    /// The cost of the cheapest design that is undecided.
    pub undecided: f64,
    pub limited: Vec<usize>,
    /// The latest to fail a design first.
    pub ultimate: Vec<usize>,
    examined: HashMap<Pick, Verdict>,
    options: Options,
}

/// How a design is ruled out without its whole check.
pub(super) enum Fault {
    Screened(Vec<Shortfall>),
    /// While it is elastic.
    Buckles,
    /// Below the loads of this combination.
    Peaks(usize),
    OnPath {
        combination: usize,
        shortfalls: Vec<Shortfall>,
    },
    Other,
}

/// What one ultimate combination shows.
struct Outcome {
    mechanism: Option<Mechanism>,
    findings: Vec<Finding>,
    /// For each member; empty if the frame lacks its stiffnesses.
    thrusts: Vec<f64>,
}

impl<'a> Checker<'a> {
    pub fn new(space: &'a DesignSpace<'a>, is_elastic: bool, options: &Options) -> Self {
        let (frame, struts) = (&space.frame, Struts::new(space));
        Self {
            space,
            is_elastic,
            mechanisms: Vec::new(),
            screens: Screens::new(space, space.middling()),
            shortfalls: Shortfalls::new(space, &struts),
            struts,
            has_screened: false,
            softening: vec![1.0; frame.combinations.len()],
            thrusts: vec![0.0; frame.members.len()],
            undecided: f64::INFINITY,
            limited: check::limited(frame),
            ultimate: frame.combinations.iter().positions(|c| c.ultimate).collect(),
            examined: HashMap::new(),
            options: options.quiet(),
        }
    }

    pub fn conditions(&self) -> Vec<&Table> {
        let mechanisms = self.mechanisms.iter().map(|mechanism| &mechanism.excess);
        mechanisms.chain(self.struts.found.iter().map(|own| &own.excess)).collect()
    }

    /// The least that the utilisation of strength can be, by the mechanisms known.
    fn utilisation(&self, pick: &[usize], combination: usize) -> f64 {
        let own = self.mechanisms.iter().filter(|mechanism| mechanism.combination == combination);
        own.map(|mechanism| mechanism.utilisation(pick)).fold(0.0, f64::max)
    }

    /// What is known of a design, or follows from the mechanisms and the limits in service.
    pub fn screen(&self, pick: &[usize]) -> Result<Option<Verdict>> {
        self.known(pick).map_or_else(|| judged(self.in_service(pick)), |known| Ok(Some(known)))
    }

    pub fn is_screened_out(&self, pick: &[usize]) -> bool {
        self.screens.as_ref().is_some_and(|screens| screens.rule_out(self, pick))
    }

    /// The same with no analysis.
    pub fn known(&self, pick: &[usize]) -> Option<Verdict> {
        if let Some(known) = self.examined.get(pick) {
            return Some(known.clone());
        }
        let broken = self.mechanisms.iter().filter(|mechanism| mechanism.excess.at(pick) > 0.0);
        let worst = broken.max_by(|a, b| a.utilisation(pick).total_cmp(&b.utilisation(pick)))?;
        let combination = &self.space.frame.combinations[worst.combination];
        let factor = 1.0 / worst.utilisation(pick);
        Some(Verdict::Fails(Finding::factor(CheckKind::Strength, combination, factor).into()))
    }

    /// The findings in service, up to the first combination that fails.
    pub fn in_service(&self, pick: &[usize]) -> Result<Vec<Finding>> {
        if self.limited.is_empty() {
            return Ok(Vec::new());
        }
        self.serve(&Structure::new(&self.space.sized(pick))?)
    }

    fn serve(&self, structure: &Structure) -> Result<Vec<Finding>> {
        let mut findings = Vec::new();
        for &index in &self.limited {
            let combination = &self.space.frame.combinations[index];
            findings.extend(Stressed::in_service(structure, combination)?.service(index)?);
            if findings.iter().any(|finding| !finding.passed) {
                break;
            }
        }
        Ok(findings)
    }

    /// The ultimate checks of a design that the screen has passed, up to the first failure.
    pub fn examine(&mut self, pick: &[usize]) -> Result<(Verdict, Vec<Finding>)> {
        let frame = self.space.sized(pick);
        let (structure, survey) = (Structure::new(&frame), Survey::new(&frame));
        let (mut verdict, mut all) = (Verdict::Passes, Vec::new());
        self.thrusts.fill(0.0);
        for batch in self.ultimate.clone().chunks(BATCH) {
            let outcomes =
                match in_parallel(batch, |&index| self.follow(pick, &survey, &structure, index)) {
                    Ok(outcomes) => outcomes,
                    Err(error) => {
                        verdict = undecided(error)?;
                        break;
                    }
                };
            for (&index, Outcome { mechanism, findings, thrusts }) in batch.iter().zip(outcomes) {
                self.thrusts.iter_mut().zip(thrusts).for_each(|(most, own)| *most = most.max(own));
                self.remember(pick, mechanism);
                self.learn(pick, index, &findings);
                all.extend(findings);
            }
            if let Some(failure) = failure(&all) {
                verdict = failure;
                break;
            }
        }
        self.record(pick, verdict.clone());
        Ok((verdict, all))
    }

    pub fn record(&mut self, pick: &[usize], verdict: Verdict) {
        match verdict {
            Verdict::Undecided if self.is_screened_out(pick) => self.has_screened = true,
            Verdict::Undecided => self.undecided = self.undecided.min(self.space.cost(pick)),
            _ => {}
        }
        self.examined.insert(pick.to_vec(), verdict);
    }

    fn follow(
        &self,
        pick: &[usize],
        survey: &Survey,
        structure: &Result<Structure>,
        index: usize,
    ) -> Result<Outcome> {
        let (frame, options) = (survey.frame, &self.options);
        let combination = &frame.combinations[index];
        let stressed = structure
            .as_ref()
            .map_err(Clone::clone)
            .and_then(|s| Stressed::ultimate(s, combination));
        let stressed =
            if self.is_elastic { Some(stressed?) } else { check::optional(frame, stressed)?.0 };
        let collapse = || check::plastic(frame, Actions::proportional(frame, combination), options);
        let checked = |collapse: Option<&_>, options: &Options| match Ultimate::new(
            survey,
            combination,
            collapse,
            stressed.as_ref(),
            options,
        ) {
            // The constant loads alone collapse this design.
            Err(error) if error.kind() == ErrorKind::NoAnswer => {
                Ok(vec![Finding::factor(CheckKind::Strength, combination, 0.0)])
            }
            Ok(checked) if self.is_elastic => {
                Ok(checked.first_hinge(frame)?.into_iter().chain(checked.findings).collect())
            }
            checked => checked.map(|checked| checked.findings),
        };
        // By the safe theorem, elastic forces that are within yield need no collapse analysis.
        let is_safe = stressed
            .as_ref()
            .map(Stressed::utilisation)
            .transpose()?
            .is_some_and(|used| used <= 1.0);
        let mut solution = if is_safe { None } else { collapse()? };
        let strength = Finding::factor(
            CheckKind::Strength,
            combination,
            solution.as_ref().map_or(f64::INFINITY, |found| found.lower_bound),
        );
        let mut findings = if strength.passed {
            checked(solution.as_ref(), &options.clone().extent(Extent::Verdict))?
        } else {
            vec![strength]
        };
        let is_borderline = |finding: &Finding| {
            finding.kind != CheckKind::Strength && (finding.utilisation - 1.0).abs() < BORDERLINE
        };
        let is_close = Finding::worst(&findings).is_some_and(is_borderline);
        if is_safe
            && (is_close || findings.iter().any(|finding| finding.kind == CheckKind::Stability))
        {
            solution = collapse()?;
        }
        if is_close {
            findings = checked(solution.as_ref(), options)?;
        }
        Ok(Outcome {
            mechanism: solution
                .map(|found| Mechanism::new(self.space, pick, frame, index, &found.motion)),
            findings,
            thrusts: stressed
                .iter()
                .flat_map(|own| (0..frame.members.len()).map(|k| own.thrust(k)))
                .collect(),
        })
    }

    fn learn(&mut self, pick: &[usize], index: usize, findings: &[Finding]) {
        if findings.iter().any(|finding| !finding.passed) {
            self.try_first(index);
        }
        let (used, softening) = (self.utilisation(pick, index), self.softening[index]);
        let has_failed = |kind| findings.iter().any(|own| own.kind == kind && !own.passed);
        let peak = findings.iter().find(|finding| finding.kind == CheckKind::Stability);
        // A strut that buckles says nothing of the sway of a frame whose struts hold.
        if used > 0.0
            && !has_failed(CheckKind::FlexuralBuckling)
            && !has_failed(CheckKind::Strength)
        {
            let ratio = peak.map_or(softening.min(1.0 / used), |peak| peak.utilisation / used);
            self.softening[index] = if ratio.is_finite() { ratio.max(1.0) } else { softening };
        }
    }

    /// How a design fails, by tests that spare it a collapse analysis. Neighbouring designs fail alike, so
    /// buckling is tried first if the last one `has_buckled`.
    pub fn fault(&self, pick: &[usize], has_buckled: bool) -> Result<Option<Fault>> {
        let failure =
            |verdict: Verdict| matches!(verdict, Verdict::Fails(_)).then_some(Fault::Other);
        if let Some(known) = self.known(pick) {
            return Ok(failure(known));
        }
        let frame = self.space.sized(pick);
        let Ok(structure) = Structure::new(&frame) else { return Ok(None) };
        if has_buckled && self.buckles(&structure) {
            return Ok(Some(Fault::Buckles));
        }
        if let Some(verdict) = judged(self.serve(&structure))? {
            return Ok(failure(verdict));
        }
        // The screens leave few designs that buckle.
        if !has_buckled && self.screens.is_none() && self.buckles(&structure) {
            return Ok(Some(Fault::Buckles));
        }
        Ok(self.failed_path(&structure).map(|(combination, findings)| {
            let Some(findings) = findings else { return Fault::Peaks(combination) };
            let taught = self
                .screens
                .as_ref()
                .and_then(|own| own.confirmed(self, pick, combination, &findings));
            Fault::OnPath { combination, shortfalls: taught.unwrap_or_default() }
        }))
    }

    pub fn try_first(&mut self, combination: usize) {
        self.ultimate.order_by_key(|&other| other != combination);
    }

    /// A quick test that a design buckles while it is elastic.
    fn buckles(&self, structure: &Structure) -> bool {
        self.ultimate.iter().any(|&index| {
            let stressed = Stressed::ultimate(structure, &self.space.frame.combinations[index]);
            stressed.is_ok_and(|stressed| stressed.surely_buckles())
        })
    }

    /// The combination of a path on which a design fails, and its findings if it reaches the loads.
    fn failed_path(&self, structure: &Structure) -> Option<(usize, Option<Vec<Finding>>)> {
        let (frame, survey) = (structure.statics.frame, Survey::new(structure.statics.frame));
        let failed = |index: usize, extent: Extent| -> Result<Option<_>> {
            let combination = &frame.combinations[index];
            let stressed = Stressed::ultimate(structure, combination)?;
            let options = self.options.clone().extent(extent);
            let checked = Ultimate::new(&survey, combination, None, Some(&stressed), &options)?;
            let mut used = checked.findings.iter().map(|finding| finding.utilisation);
            let fails = checked.unfollowed.is_none() && used.any(|used| used > 1.0 + BORDERLINE);
            // Short of the loads, the members' findings are by statics.
            Ok(fails.then(|| (index, checked.reaches_loads().then_some(checked.findings))))
        };
        let mut trials =
            [Extent::Glance, Extent::Verdict].into_iter().cartesian_product(&self.ultimate);
        trials.find_map(|(extent, &index)| failed(index, extent).ok()?)
    }

    fn remember(&mut self, pick: &[usize], mechanism: Option<Mechanism>) {
        let is_news = |found: &Mechanism| {
            found.utilisation(pick)
                > self.utilisation(pick, found.combination) * (1.0 + IMPROVEMENT)
        };
        let news = mechanism.filter(is_news);
        self.mechanisms.extend(news);
    }
}

fn failure(findings: &[Finding]) -> Option<Verdict> {
    Finding::governing(findings)
        .filter(|worst| !worst.passed)
        .map(|worst| Verdict::Fails(worst.clone().into()))
}

/// `None` if nothing has failed.
fn judged(findings: Result<Vec<Finding>>) -> Result<Option<Verdict>> {
    findings.map(|findings| failure(&findings)).or_else(|error| undecided(error).map(Some))
}

fn undecided(error: Error) -> Result<Verdict> {
    if error.kind() == ErrorKind::Unproven { Ok(Verdict::Undecided) } else { Err(error) }
}
