//! The checks of one ultimate combination: collapse, stability and the cross-sections.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::sections::SectionChecks;
use super::{ALLOWANCE, CheckKind, Evidence, Finding, LoadFactors, Stressed};
use crate::collapse::{self, Loaded, Solution};
use crate::elastic::{Buckling, Fixity, Regime, Settled, Structure};
use crate::error::Result;
use crate::model::{Combination, Frame};
use crate::options::Options;
use crate::statics::{Actions, Factors, Field, Statics, Strength, largest};

/// From this critical factor up, first-order plastic analysis is enough: EN 1993-1-1, 5.2.1(3).
pub(crate) const FIRST_ORDER_LIMIT: f64 = 15.0;
/// A bar under less than this share of the largest axial force is no strut.
const SLIGHT: f64 = 1e-9;
/// The share of each vertical load that, pushed sideways, shows which slack bars a sway would tighten.
const NOTIONAL: f64 = 1.0 / 200.0;

pub(crate) struct Ultimate {
    pub findings: Vec<Finding>,
    pub factors: LoadFactors,
    /// The sections that are class 4 somewhere.
    pub slender: BTreeSet<usize>,
    /// The sections that lack `i` and are in compression.
    pub unproved_struts: BTreeSet<usize>,
}

/// The proved collapse under some loads, or `None` if they cannot cause one.
pub(crate) fn plastic(
    frame: &Frame,
    actions: Actions,
    options: &Options,
) -> Result<Option<Solution>> {
    collapse::solve(&Loaded::new(&Statics::plastic(frame), actions)?, options.solver)
}

/// The factor at which plasticity and buckling together bring the frame down, if it is slender.
pub(crate) fn merchant_rankine(plastic: f64, critical: Option<f64>) -> Option<f64> {
    critical
        .filter(|&critical| critical < FIRST_ORDER_LIMIT)
        .map(|critical| 1.0 / (1.0 / plastic + 1.0 / critical))
}

impl Ultimate {
    /// `proportional` is the collapse with all the loads growing, and `elastic` their elastic state.
    pub fn new(
        frame: &Frame,
        combination: &Combination,
        proportional: Option<&Solution>,
        elastic: Option<&Stressed>,
        options: &Options,
    ) -> Result<Self> {
        let (staged, actions) =
            (Actions::new(frame, combination), Actions::proportional(frame, combination));
        let held =
            if staged.has_constant() { Some(plastic(frame, staged, options)?) } else { None };
        let collapse = held.as_ref().map_or(proportional, Option::as_ref);
        let factor = |plastic: Option<&Solution>| {
            plastic.map_or(f64::INFINITY, |plastic| plastic.lower_bound)
        };
        let critical = elastic.and_then(Stressed::critical);
        let factors = LoadFactors {
            load_factor: collapse.map(|plastic| plastic.lower_bound),
            critical_load_factor: critical,
            merchant_rankine: merchant_rankine(factor(proportional), critical),
        };
        let mut findings =
            vec![Finding::factor(CheckKind::Strength, combination, factor(collapse))];
        findings.extend(
            factors
                .merchant_rankine
                .map(|factor| Finding::factor(CheckKind::Stability, combination, factor)),
        );
        let mut slender = BTreeSet::new();
        if frame.sections.iter().any(|section| section.geometry.is_some())
            && let Some((field, sections)) =
                design_forces(frame, combination, &actions, proportional, elastic)?
        {
            let classes = collapse
                .into_iter()
                .flat_map(|plastic| classes(frame, combination, &actions, &field, plastic));
            findings.extend(classes.chain(sections.findings()));
            slender = sections.slender;
        }
        Ok(Self {
            findings,
            factors,
            slender,
            unproved_struts: elastic.map(unproved_struts).unwrap_or_default(),
        })
    }
}

impl Stressed<'_> {
    /// The frame as it resists buckling. With one-way bars or supports there is one for each
    /// direction of sway: gravity alone slackens both diagonals of a bay, but either holds it.
    pub fn against_buckling(&self) -> Vec<Settled<'_>> {
        let (frame, own) = (self.structure.statics.frame, &self.structure.regime);
        let with_slack = |slack: Vec<usize>| {
            let regime = Regime { fixity: Fixity::Stability, slack, ..own.clone() };
            Settled::Own(Box::new(Structure::with(frame, regime)))
        };
        if frame.one_way().next().is_none() {
            let is_same = !frame.has_nominal_bases();
            return vec![if is_same {
                Settled::Shared(&self.structure)
            } else {
                with_slack(Vec::new())
            }];
        }
        let pushed = |way: f64| {
            let mut actions = self.actions.clone();
            actions
                .equivalent
                .growing
                .iter_mut()
                .for_each(|load| load[0] += way * NOTIONAL * load[1]);
            let settled = self.structure.settle(&actions, Factors::at(1.0), Fixity::Stability);
            settled
                .map_or_else(|_| own.slack.clone(), |(structure, _)| structure.regime.slack.clone())
        };
        [1.0, -1.0].map(pushed).into_iter().dedup().map(with_slack).collect()
    }

    pub fn buckling<'s>(&self, structure: &'s Structure<'s>) -> Option<Buckling<'s>> {
        Buckling::new(structure, &self.actions, &self.response.field)
    }

    pub fn critical(&self) -> Option<f64> {
        let each = self.against_buckling();
        each.iter().filter_map(|structure| self.buckling(structure)?.critical()).reduce(f64::min)
    }
}

/// Forces in equilibrium with the design loads, and the sections' checks under them. By the safe
/// theorem any such forces within yield will do. The elastic ones are what the frame feels if
/// they are within yield; otherwise they are moved towards those of collapse.
fn design_forces(
    frame: &Frame,
    combination: &Combination,
    actions: &Actions,
    plastic: Option<&Solution>,
    elastic: Option<&Stressed>,
) -> Result<Option<(Field, SectionChecks)>> {
    let strength = Strength::new(frame, actions)?;
    let checked = |field: Field| {
        let checks = SectionChecks::new(frame, combination, actions, &strength, &field);
        (field, checks)
    };
    let elastic = elastic.map(|stressed| &stressed.response.field);
    let Some(plastic) = plastic else { return Ok(elastic.cloned().map(checked)) };
    let (scaled, least) =
        (plastic.field.scaled(1.0 / plastic.lower_bound), 1.0 / plastic.lower_bound);
    let Some(elastic) = elastic.filter(|_| least < 1.0) else { return Ok(Some(checked(scaled))) };
    let most = strength.utilisation(actions, elastic);
    // Utilisation is convex, so this share of the elastic forces stays within yield.
    let share = if most <= 1.0 { 1.0 } else { (1.0 - least) / (most - least) };
    let nearest = checked(elastic.mix(&scaled, [share, 1.0 - share]));
    if share == 1.0 && nearest.1.utilisation() <= 1.0 + ALLOWANCE {
        return Ok(Some(nearest));
    }
    let scaled = checked(scaled);
    Ok(Some(if scaled.1.utilisation() < nearest.1.utilisation() { scaled } else { nearest }))
}

/// The class of each hinge, under the axial force of the design loads.
fn classes<'a>(
    frame: &'a Frame,
    combination: &'a Combination,
    actions: &'a Actions,
    design: &'a Field,
    collapse: &'a Solution,
) -> impl Iterator<Item = Finding> + 'a {
    let hinges = collapse
        .motion
        .hinges
        .iter()
        .filter(|hinge| hinge.amount.rotation != 0.0 && !hinge.is_point);
    hinges.filter_map(move |hinge| {
        let member = hinge.station.member;
        let shape = frame.cross_section(member, hinge.at)?;
        let moment = shape.plastic_moment()?.copysign(hinge.amount.rotation);
        let class = shape.slenderness(actions.forces_at(design, hinge.station).n, moment)?;
        let finding = Finding::at_most(
            CheckKind::Class,
            combination,
            &frame.members[member].name,
            [class.ratio, class.limit],
        );
        Some(finding.found(Evidence::Member(member), Some(hinge.at)))
    })
}

fn unproved_struts(stressed: &Stressed) -> BTreeSet<usize> {
    let frame = stressed.structure.statics.frame;
    let largest_force = largest(
        stressed.response.field.forces[..frame.members.len()].iter().map(|forces| forces[0]),
    );
    let compressed = |member: usize| {
        stressed.actions.diagram(&stressed.response.field, member).axial_range()[0].value
            < -SLIGHT * largest_force
    };
    let struts = (0..frame.members.len())
        .filter(|&member| frame.section_of(member).i.is_none() && compressed(member));
    struts.map(|member| frame.members[member].section).collect()
}
