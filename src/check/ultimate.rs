//! The checks of one ultimate combination: collapse, stability and the cross-sections.

use std::collections::BTreeSet;

use super::sections::SectionChecks;
use super::{ALLOWANCE, CheckKind, Evidence, Finding, LoadFactors, Stressed};
use crate::collapse::{self, Loaded, Solution};
use crate::elastic::{Buckling, axial_range};
use crate::error::Result;
use crate::model::{Combination, Frame};
use crate::options::Options;
use crate::statics::{Actions, Capacity, Field, Statics, largest};

/// From this critical factor up, first-order plastic analysis is enough: EN 1993-1-1, 5.2.1(3).
pub(crate) const FIRST_ORDER_LIMIT: f64 = 15.0;
/// A bar under less than this share of the largest axial force is no strut.
const SLIGHT: f64 = 1e-9;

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
    pub fn buckling(&self) -> Option<Buckling<'_>> {
        Buckling::new(self.structure, &self.actions, &self.response.field)
    }

    pub fn critical(&self) -> Option<f64> {
        self.buckling()?.critical()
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
    let capacities = Capacity::all(frame, actions)?;
    let used = |field: &Field| {
        largest(
            actions
                .all_pieces()
                .map(|(m, piece)| capacities[m].most(&actions.piece(field, m, piece))),
        )
    };
    let checked = |field: Field| {
        let checks = SectionChecks::new(frame, combination, actions, &capacities, &field);
        (field, checks)
    };
    let elastic = elastic.map(|stressed| &stressed.response.field);
    let Some(plastic) = plastic else { return Ok(elastic.cloned().map(checked)) };
    let (scaled, least) =
        (plastic.field.scaled(1.0 / plastic.lower_bound), 1.0 / plastic.lower_bound);
    let Some(elastic) = elastic.filter(|_| least < 1.0) else { return Ok(Some(checked(scaled))) };
    let most = used(elastic);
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
    let hinges = collapse.motion.hinges.iter().filter(|hinge| hinge.amount[1] != 0.0);
    hinges.filter_map(move |hinge| {
        let (member, section) = (hinge.station.member, frame.section_of(hinge.station.member));
        let (mp, shape) = (section.mp?, section.geometry.as_deref()?);
        let class = shape.slenderness(
            actions.forces_at(design, hinge.station)[0],
            mp.copysign(hinge.amount[1]),
        )?;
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
    let largest_force = largest(stressed.response.field.forces.iter().map(|forces| forces[0]));
    let compressed = |member: usize| {
        axial_range(&stressed.actions.diagram(&stressed.response.field, member))[0]
            < -SLIGHT * largest_force
    };
    let struts = (0..frame.members.len())
        .filter(|&member| frame.section_of(member).i.is_none() && compressed(member));
    struts.map(|member| frame.members[member].section).collect()
}
