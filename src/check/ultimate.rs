//! The checks of one ultimate combination: collapse in first order, then the imperfect frame
//! followed in second order to its factored loads, and the state that it reaches there.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::mode::Critical;
use super::state::{Loaded, State};
use super::survey::Survey;
use super::tilted::{Tilted, follow, sways};
use super::{ALLOWANCE, CheckKind, Evidence, Finding, LoadFactors, Stressed};
use crate::collapse::{self, Solution};
use crate::error::{Error, Result};
use crate::history::Factored;
use crate::model::{Combination, Frame};
use crate::options::{Extent, Options};
use crate::parallel::in_parallel;
use crate::statics::{Actions, Field, Statics, largest};
use crate::words::number;

/// From this critical factor up, first-order plastic analysis is enough: EN 1993-1-1, 5.2.1(3).
pub(crate) const FIRST_ORDER_LIMIT: f64 = 15.0;
/// A bar under less than this share of the largest axial force is no strut.
const SLIGHT: f64 = 1e-9;
/// A peak within this share of the collapse load is that load again.
const SAME_LOAD: f64 = 1e-3;
/// A peak above this share of the critical load needs a margin, which grows at the second rate. Both
/// are fitted to the fibre models of docs/validation.md.
const NEAR_CRITICAL: f64 = 0.5;
const SPREAD: f64 = 0.15;

pub(crate) struct Ultimate<'a> {
    pub findings: Vec<Finding>,
    pub(super) factors: LoadFactors,
    /// Under each tilt, that with the lower peak first. Empty unless all reach the factored loads.
    pub(super) factored: Vec<Factored>,
    /// Why the path could not be followed, in a frame that has its stiffnesses.
    pub unfollowed: Option<Error>,
    /// The sections in compression that lack `i`, and those that lack `np`.
    pub(super) struts: [BTreeSet<usize>; 2],
    combination: &'a Combination,
    actions: Actions,
    critical: Critical,
    states: Vec<State>,
}

/// The proved collapse under some loads, or `None` if they cannot cause one.
pub(crate) fn plastic(
    frame: &Frame,
    actions: Actions,
    options: &Options,
) -> Result<Option<Solution>> {
    collapse::solve(&collapse::Loaded::new(&Statics::plastic(frame), actions)?, options.solver)
}

/// The factor at which plasticity and buckling together bring the frame down, if it is slender.
pub(crate) fn merchant_rankine(plastic: f64, critical: Option<f64>) -> Option<f64> {
    critical
        .filter(|&critical| critical < FIRST_ORDER_LIMIT)
        .map(|critical| 1.0 / (1.0 / plastic + 1.0 / critical))
}

impl<'a> Ultimate<'a> {
    /// `proportional` is the collapse with all the loads growing, and `elastic` their elastic state.
    pub fn new(
        survey: &Survey,
        combination: &'a Combination,
        proportional: Option<&Solution>,
        elastic: Option<&Stressed>,
        options: &Options,
    ) -> Result<Self> {
        let frame = survey.frame;
        let (staged, actions) =
            (Actions::new(frame, combination), Actions::proportional(frame, combination));
        let held =
            if staged.has_constant() { Some(plastic(frame, staged, options)?) } else { None };
        let collapse = held.as_ref().map_or(proportional, Option::as_ref);
        let mut sways = if elastic.is_some() { sways(frame, combination)? } else { vec![0.0] };
        if options.extent == Extent::Glance {
            sways.truncate(1);
        }
        let critical = elastic.map(|e| e.critical(survey, sways[0] != 0.0)).unwrap_or_default();
        let factors = LoadFactors {
            load_factor: collapse.map(|plastic| plastic.lower_bound),
            critical_load_factor: critical.factor,
            merchant_rankine: merchant_rankine(
                proportional.map_or(f64::INFINITY, |plastic| plastic.lower_bound),
                critical.factor,
            ),
            second_order_load_factor: None,
        };
        let strength = factors.load_factor.unwrap_or(f64::INFINITY);
        let working = format!("the collapse load factor of first order is {}", number(strength));
        let mut ultimate = Self {
            findings: vec![
                Finding::factor(CheckKind::Strength, combination, strength).worked(working),
            ],
            factors,
            factored: Vec::new(),
            unfollowed: None,
            struts: Default::default(),
            combination,
            actions,
            critical,
            states: Vec::new(),
        };
        // A verdict needs no path to a buckled frame, which is the dearest of all to follow.
        let mut knows_stability = ultimate.critical.is_reached && options.extent != Extent::Whole;
        if elastic.is_some() && !knows_stability {
            match in_parallel(&sways, |&sway| follow(frame, combination, &factors, sway, options)) {
                Ok(paths) => {
                    ultimate.take_paths(frame, &paths);
                    knows_stability = true;
                }
                Err(error) => {
                    // A verdict may have been spared the collapse analysis, which it cannot do without now.
                    if proportional.is_none()
                        && options.extent == Extent::Verdict
                        && let Some(found) = plastic(frame, ultimate.actions.clone(), options)?
                    {
                        return Self::new(survey, combination, Some(&found), elastic, options);
                    }
                    ultimate.without_path(error)
                }
            }
        }
        ultimate.require_unbuckled();
        // A glance says only what a path has shown.
        if ultimate.states.is_empty() && options.extent != Extent::Glance {
            // A frame that falls short has failed, and statics can still say which members are weak.
            let (hinges, sway) = if knows_stability { (None, sways[0]) } else { (collapse, 0.0) };
            let state = |field: &Field| {
                State::by_statics(frame.members.len(), &ultimate.actions, field, hinges, sway)
            };
            let fields = safe_fields(proportional, elastic)?;
            let states = fields.iter().map(state).map(|state| {
                let findings = ultimate.loaded(survey, &state).findings();
                (Finding::governing(&findings).map_or(0.0, |worst| worst.utilisation), state)
            });
            let excess = |used: f64| used.max(1.0 + ALLOWANCE);
            let best = states.min_by(|a, b| excess(a.0).total_cmp(&excess(b.0)));
            ultimate.states.extend(best.map(|best| best.1));
        }
        let each = ultimate.each_loaded(survey).flat_map(|loaded| loaded.findings());
        let findings = worst_of_each(frame, each);
        ultimate.findings.extend(findings);
        ultimate.struts = struts(frame, &ultimate.states);
        Ok(ultimate)
    }

    fn loaded<'s>(&'s self, survey: &'s Survey<'s>, state: &'s State) -> Loaded<'s> {
        Loaded::new(survey, self.combination, &self.actions, &self.critical, state)
    }

    /// The failure of an elastic design, if anything yields under the factored loads.
    pub fn first_hinge(&self, frame: &Frame) -> Result<Option<Finding>> {
        if let Some(error) = &self.unfollowed {
            return Err(Error::unproven(error.to_string()));
        }
        let hinges = self
            .states
            .iter()
            .flat_map(|state| &state.hinges)
            .filter_map(|hinge| Some((hinge.formed?, hinge)));
        Ok(hinges.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(formed, hinge)| {
            let (member, at) = frame.on_member(hinge.element, hinge.at);
            let finding = Finding::factor(CheckKind::FirstHinge, self.combination, formed);
            Finding { subject: frame.members[member].name.clone(), ..finding }
                .found(Evidence::Member(member), Some(at))
        }))
    }

    /// Whether every path does.
    pub fn reaches_loads(&self) -> bool {
        !self.factored.is_empty()
    }

    /// The combination's name, if its path can be verified to the factored loads and no further.
    pub(super) fn cut_short(&self) -> Option<&str> {
        let is_cut = self.states.iter().any(|state| state.is_followed && !state.looks_ahead);
        is_cut.then_some(&self.combination.name)
    }

    /// The members with a hinge that has turned.
    pub(super) fn hinged(&self) -> impl Iterator<Item = usize> {
        let hinges = self.states.iter().flat_map(|state| &state.hinges);
        hinges.filter(|hinge| hinge.turns() && !hinge.is_point).map(|hinge| hinge.element)
    }

    /// The members whose bow 5.3.2(6) would have in the frame's analysis.
    pub(super) fn bowed(&self, survey: &Survey) -> Vec<usize> {
        /// The critical factor below which a frame is sensitive to second order, and the share of
        /// Euler's load above which a member is.
        const SENSITIVE: (f64, f64) = (10.0, 0.25);
        let is_bowed = |&member: &usize| {
            let bar = &survey.frame.members[member];
            let euler = survey.cut(member, bar.length / 2.0).rigidity().unwrap_or(f64::INFINITY)
                * (std::f64::consts::PI / bar.length).powi(2);
            let mut thrusts =
                self.states.iter().map(|s| -s.diagrams[member].axial_range()[0].value);
            bar.pinned != [true; 2] && thrusts.any(|thrust| thrust > SENSITIVE.1 * euler)
        };
        let is_sensitive = self.critical.factor.is_some_and(|factor| factor < SENSITIVE.0);
        (0..survey.frame.members.len()).filter(|_| is_sensitive).filter(is_bowed).collect()
    }

    /// The states that were checked.
    pub(super) fn each_loaded<'s>(
        &'s self,
        survey: &'s Survey<'s>,
    ) -> impl Iterator<Item = Loaded<'s>> {
        self.states.iter().map(|state| self.loaded(survey, state))
    }

    fn take_paths(&mut self, frame: &Frame, paths: &[Tilted]) {
        let lower = |a: &&Tilted, b: &&Tilted| match b.peak() < a.peak() * (1.0 - ALLOWANCE) {
            true => std::cmp::Ordering::Greater,
            false => std::cmp::Ordering::Less,
        };
        let Some(lowest) = paths.iter().min_by(lower) else { return };
        let cut = paths.iter().find(|path| path.is_cut && lowest.peak() > 1.0);
        let (peak, collapse) = (lowest.peak(), self.factors.load_factor.unwrap_or(f64::INFINITY));
        self.factors.second_order_load_factor = peak.is_finite().then_some(peak);
        let states = paths.iter().map(State::followed);
        self.states = states.collect::<Option<_>>().unwrap_or_default();
        let others = paths.iter().filter(|path| path.sway != lowest.sway);
        let reached = [lowest]
            .into_iter()
            .chain(others)
            .map(|path| Some(Factored::new(frame, path.trace.factored.as_ref()?)));
        self.factored = reached.collect::<Option<_>>().unwrap_or_default();
        let is_lower = peak < collapse * (1.0 - SAME_LOAD)
            || (self.factored.is_empty() && self.findings[0].passed);
        // A margin that cannot be verified is not there.
        let unverified = cut.filter(|_| self.needed(frame, 1.0) > 1.0);
        let (lowest, peak) = unverified.map_or((lowest, peak), |cut| (cut, 1.0));
        if is_lower || (self.critical.factor.is_some() && peak.is_finite()) {
            let needed = self.needed(frame, peak);
            let finding = Finding::reaching(CheckKind::Stability, self.combination, [peak, needed]);
            let spread = format!(
                "; so near the critical load the spread of yield asks for {}",
                number(needed)
            );
            self.findings
                .push(finding.worked(lowest.working() + if needed > 1.0 { &spread } else { "" }));
        }
    }

    /// The load factor that the peak must reach. Hinges leave out the stiffness that real steel loses
    /// before they form, which tells in a frame that is close to buckling.
    fn needed(&self, frame: &Frame, peak: f64) -> f64 {
        let is_steel = frame.sections.iter().any(|section| section.geometry.is_some());
        let nearness =
            self.critical.factor.filter(|_| is_steel).map_or(0.0, |factor| peak / factor);
        1.0 + SPREAD * (nearness.min(1.0) - NEAR_CRITICAL).max(0.0)
    }

    /// Fails a frame that buckles while it is elastic, even if its path finds a way on.
    fn require_unbuckled(&mut self) {
        let Some(factor) = self.critical.factor.filter(|_| self.critical.is_reached) else {
            return;
        };
        self.findings.retain(|own| own.kind != CheckKind::Stability || !own.passed);
        if self.findings.iter().all(|own| own.kind != CheckKind::Stability) {
            let working =
                format!("the elastic frame buckles at a load factor of {}", number(factor));
            let finding = Finding::factor(CheckKind::Stability, self.combination, factor);
            self.findings.push(finding.worked(working));
        }
    }

    /// The Merchant–Rankine factor stands in, and the verdict says so.
    fn without_path(&mut self, error: Error) {
        self.unfollowed = Some(error);
        self.findings.extend(self.factors.merchant_rankine.map(|factor| {
            let working = format!("1 / (1 / λp + 1 / λcr) = {}", number(factor));
            let finding = Finding::factor(CheckKind::Stability, self.combination, factor);
            Finding { clause: "Merchant–Rankine", ..finding.worked(working) }
        }));
    }
}

/// Forces in equilibrium with the factored loads. By the safe theorem any that are within yield will
/// do. The elastic ones come first, moved towards those of collapse if they pass yield.
fn safe_fields(plastic: Option<&Solution>, elastic: Option<&Stressed>) -> Result<Vec<Field>> {
    let Some(plastic) = plastic else {
        return Ok(elastic.map(|own| own.response.field.clone()).into_iter().collect());
    };
    let least = 1.0 / plastic.lower_bound;
    let scaled = plastic.field.scaled(least);
    let Some(elastic) = elastic.filter(|_| least < 1.0) else { return Ok(vec![scaled]) };
    let most = elastic.utilisation()?;
    // Utilisation is convex, so this share of the elastic forces stays within yield.
    let share = if most <= 1.0 { 1.0 } else { (1.0 - least) / (most - least) };
    Ok(vec![elastic.response.field.mix(&scaled, [share, 1.0 - share]), scaled])
}

/// Of each kind, the worst finding in each member or, for the rules of cross-sections, each section.
fn worst_of_each(frame: &Frame, findings: impl Iterator<Item = Finding>) -> Vec<Finding> {
    let mut worst: IndexMap<_, Finding> = IndexMap::new();
    for finding in findings {
        let place = match finding.evidence {
            Evidence::Member(member) if finding.kind.is_by_section() => {
                frame.section_of(member).name.clone()
            }
            _ => finding.subject.clone(),
        };
        let key = (finding.kind, matches!(finding.evidence, Evidence::Support), place);
        if worst.get(&key).is_none_or(|known| finding.exceeds(known)) {
            worst.insert(key, finding);
        }
    }
    worst.into_values().collect()
}

fn struts(frame: &Frame, states: &[State]) -> [BTreeSet<usize>; 2] {
    let diagrams = || states.iter().flat_map(|state| state.diagrams.iter().enumerate());
    let sizes = diagrams().map(|(member, d)| (d.sizes(), frame.members[member].length));
    let noise = SLIGHT * largest(sizes.map(|(size, length)| size.n.max(size.m / length)));
    let struts = diagrams().filter(|(_, diagram)| diagram.axial_range()[0].value < -noise);
    let sections: BTreeSet<usize> =
        struts.map(|(member, _)| frame.members[member].section).collect();
    let lacks_i = |section: &usize| frame.sections[*section].i.is_none();
    let (without_i, others): (BTreeSet<usize>, BTreeSet<usize>) =
        sections.into_iter().partition(lacks_i);
    let lacks_np =
        |section: &usize| frame.sections[*section].np.is_none_or(|np| np.negative.is_infinite());
    [without_i, others.into_iter().filter(lacks_np).collect()]
}

#[cfg(test)]
mod tests {
    use super::super::tilted::furthest;
    use super::*;
    use crate::elastic::Structure;
    use crate::path::{self, Plan};

    /// Whether a cantilever, under this share of its critical load, is stable and is cut short, if
    /// its path can be verified only so far.
    fn judged(share: f64, verified: f64) -> [bool; 2] {
        // π² EI / 4 L², with I = 5696 cm⁴.
        let load = share * 295.1;
        let frame: Frame = format!(
            "nodes = {{ A = [0, 0], B = [0, 10] }}
            supports.A = 'fixed'
            sections.s = {{ profile = 'HEB 200', steel = 'S355' }}
            members.AB = {{ from = 'A', to = 'B', section = 's' }}
            loads = [{{ node = 'B', fy = -{load} }}]"
        )
        .parse()
        .unwrap();
        let (combination, options) = (&frame.combinations[0], Options::default());
        let (survey, structure) = (Survey::new(&frame), Structure::new(&frame).unwrap());
        let elastic = Stressed::ultimate(&structure, combination).unwrap();
        let mut own = Ultimate::new(&survey, combination, None, Some(&elastic), &options).unwrap();
        let trace = |until: f64| match until <= verified {
            true => path::trace(
                &frame,
                combination,
                &Plan { until, ..Plan::second_order(0.004) },
                &options,
            ),
            false => Err(Error::unproven("")),
        };
        own.findings.truncate(1);
        own.take_paths(&frame, &[furthest(0.004, f64::INFINITY, trace).unwrap()]);
        [own.findings.iter().all(|finding| finding.passed), own.cut_short().is_some()]
    }

    #[test]
    fn a_path_verified_only_to_its_loads_is_told_of_and_has_no_margin_near_buckling() {
        assert_eq!(judged(0.6, 1.2), [true, false]);
        assert_eq!(judged(0.6, 1.0), [false, true]);
        assert_eq!(judged(0.4, 1.0), [true, true]);
    }
}
