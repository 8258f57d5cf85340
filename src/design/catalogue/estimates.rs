//! What other profiles would do under the forces of one design. These steer the search, and no
//! bound rests on them.

use itertools::Itertools;

use super::checker::Checker;
use super::gauge;
use super::space::{Choice, DesignSpace, Table};
use super::strains::product;
use crate::check::{CheckKind, Finding, Stressed};
use crate::elastic::Structure;
use crate::error::Result;
use crate::order::Ordered;
use crate::parallel::each;
use crate::statics::{Factors, Strength, add_scaled};

/// A limit that is used less than this is unlikely to bind the next design.
const NEAR: f64 = 0.5;
/// The most limits that are estimated for one combination.
const MOST_LIMITS: usize = 40;
/// A hinge that cannot be allowed is taken to go if its section gains this much strength.
const UNHINGED: f64 = 1.08;

/// About the share of its plastic resistance that each class allows a section.
const BY_CLASS: [f64; 4] = [1.0, 1.0, 0.85, 0.78];

/// One check of one group's worst member, in the design that had `choice` there.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub choice: usize,
    kind: CheckKind,
    pub utilisation: f64,
    /// The part of the utilisation that is due to axial force.
    axial: f64,
    /// The share of the resistance to axial force, and to moment, that buckling takes.
    slenderness: [f64; 2],
    /// The member's compression, on which the class of a profile depends.
    thrust: f64,
}

impl Demand {
    /// The worst of each kind in each group.
    pub fn all<'f>(
        checker: &Checker,
        pick: &[usize],
        findings: impl IntoIterator<Item = &'f Finding>,
    ) -> Vec<Self> {
        let space = checker.space;
        let placed = findings.into_iter().filter(|finding| !finding.kind.is_limit());
        let placed = placed.filter_map(|finding| {
            Some((pick[(*space.groups.get(finding.evidence.member()?)?)?], finding))
        });
        let ranked = placed.ordered_by(|a, b| b.1.utilisation.total_cmp(&a.1.utilisation));
        let worst = ranked.unique_by(|(choice, finding)| (*choice, finding.kind)).collect_vec();
        let demand = |&(choice, finding): &(usize, &Finding)| {
            use CheckKind::*;
            let of = |kind: CheckKind| {
                worst
                    .iter()
                    .find(|other| other.0 == choice && other.1.kind == kind)
                    .map(|other| other.1)
            };
            let strut = of(if finding.kind.is_out_of_plane() {
                OutOfPlaneBuckling
            } else {
                FlexuralBuckling
            });
            let is_bar = finding
                .evidence
                .member()
                .is_some_and(|member| space.frame.members[member].pinned == [true; 2]);
            let axial = match finding.kind {
                FlexuralBuckling | OutOfPlaneBuckling | Shear => finding.utilisation,
                BeamColumn | BeamColumnOutOfPlane => {
                    strut.map_or(0.0, |strut| strut.utilisation.min(finding.utilisation))
                }
                LateralTorsionalBuckling => 0.0,
                _ => finding.utilisation * if is_bar { 0.9 } else { 0.25 },
            };
            let lost = |finding: Option<&Finding>, whole: f64| {
                finding.map_or(0.0, |own| (1.0 - own.limit / whole).clamp(0.0, 1.0))
            };
            let buckles = matches!(finding.kind, FlexuralBuckling | BeamColumn)
                || finding.kind.is_out_of_plane();
            let Choice { np, mp, .. } = space.choices[choice];
            let slenderness = if buckles {
                [lost(strut, np), lost(of(LateralTorsionalBuckling), mp)]
            } else {
                [0.0; 2]
            };
            Self {
                choice,
                kind: finding.kind,
                utilisation: finding.utilisation,
                axial,
                slenderness,
                thrust: finding.evidence.member().map_or(0.0, |member| checker.thrusts[member]),
            }
        };
        worst.iter().map(demand).collect()
    }

    /// The utilisation with another profile. A lighter member sheds `shed` of its gain in moment.
    pub fn with(&self, space: &DesignSpace, other: &Choice, shed: f64) -> f64 {
        use CheckKind::*;
        let own = &space.choices[self.choice];
        let (by_np, by_mp, sideways) =
            (own.np / other.np, own.mp / other.mp, own.i_minor / other.i_minor);
        let share = |profile: &Choice| BY_CLASS[usize::from(profile.class(self.thrust)) - 1];
        match self.kind {
            // Class 1 may be a hinge, and then only the mechanisms limit it.
            Class | Redistribution | ElasticStress | EffectiveSection
                if other.class(self.thrust) == 1
                    && (own.class(self.thrust) > 1 || self.utilisation <= 1.0) =>
            {
                0.0
            }
            Class | Redistribution => UNHINGED * by_mp / share(other),
            Rotation | HingeRestraint | StableLength if self.utilisation <= 1.0 => 0.0,
            Rotation | HingeRestraint | StableLength => UNHINGED * by_mp,
            kind => {
                let by_i = if kind.is_out_of_plane() && kind != BeamColumn {
                    sideways
                } else {
                    own.stiffness[1] / other.stiffness[1]
                };
                let mix =
                    |lost: f64, stocky: f64, slender: f64| (1.0 - lost) * stocky + lost * slender;
                let bending = mix(self.slenderness[1], by_mp, sideways);
                let bending = if bending > 1.0 { bending.powf(1.0 - shed) } else { bending };
                let used = self.axial * mix(self.slenderness[0], by_np, by_i)
                    + (self.utilisation - self.axial) * bending;
                let is_classed = matches!(kind, ElasticStress | EffectiveSection | BeamColumn);
                if is_classed { used * share(own) / share(other) } else { used }
            }
        }
    }
}

impl Checker<'_> {
    /// How near each section comes to yield under the elastic forces of the ultimate loads.
    pub fn elastic_demands(&self, pick: &[usize]) -> Result<Vec<Demand>> {
        let frame = self.space.sized(pick);
        let Ok(structure) = Structure::new(&frame) else { return Ok(Vec::new()) };
        let mut findings = Vec::new();
        for stressed in self
            .ultimate
            .iter()
            .filter_map(|&index| Stressed::ultimate(&structure, &frame.combinations[index]).ok())
        {
            findings.extend(stressed.nearness_to_yield(&Strength::new(&frame, &stressed.actions)?));
        }
        Ok(Demand::all(self, pick, &findings))
    }

    /// The limits near a design by virtual work, as conditions, and the sections' nearness to yield in
    /// service.
    pub fn service_estimates(&self, pick: &[usize]) -> Result<(Vec<Table>, Vec<Demand>)> {
        let (space, frame) = (self.space, self.space.sized(pick));
        let (mut tables, mut yielding) = (Vec::new(), Vec::new());
        let structure = Structure::new(&frame);
        for &index in &self.limited {
            let stressed = Stressed::in_service(
                structure.as_ref().map_err(Clone::clone)?,
                &frame.combinations[index],
            )?;
            yielding.extend(stressed.nearness_to_yield(&Strength::new(&frame, &stressed.actions)?));
            let near = stressed.limits(index).filter(|finding| finding.utilisation > NEAR);
            let ranked =
                near.ordered_by(|a, b| b.utilisation.total_cmp(&a.utilisation)).enumerate();
            // Beams of one section sag alike, but each storey drifts in its own way.
            let topic = |(rank, finding): &(usize, Finding)| match finding
                .evidence
                .member()
                .and_then(|member| space.groups[member])
            {
                Some(group) if finding.kind == CheckKind::Deflection => Ok(group),
                _ => Err(*rank),
            };
            let distinct = ranked.unique_by(topic).take(MOST_LIMITS).collect_vec();
            let found =
                each(&distinct, |(_, finding)| by_virtual_work(space, pick, &stressed, finding));
            tables.extend(found.into_iter().flatten());
        }
        Ok((tables, Demand::all(self, pick, &yielding)))
    }
}

/// Each group's part in a movement goes as 1/A and 1/I. A part that lessens it is not trusted to grow so.
fn by_virtual_work(
    space: &DesignSpace,
    pick: &[usize],
    stressed: &Stressed,
    finding: &Finding,
) -> Option<Table> {
    let structure = &stressed.structure;
    let gauge = gauge::of(structure.statics.frame, finding)?;
    let virtually = structure.respond(&gauge, Factors::at(1.0)).ok()?;
    let mut parts = vec![[0.0; 2]; pick.len()];
    for (member, group) in space.sized_members().filter(|(member, _)| !structure.is_slack(*member))
    {
        let work = product(
            &stressed.actions.diagram(&stressed.response.field, member),
            &gauge.diagram(&virtually.field, member),
        );
        let rigidity = structure.compliances[member].rigidity.by_kind();
        add_scaled(&mut parts[group], 1.0 / finding.limit, &[0, 1].map(|k| work[k] / rigidity[k]));
    }
    Some(space.table(finding.utilisation - 1.0, &space.whole, |choice| {
        let change = |k: usize| {
            let (part, stiffer) = (
                parts[choice.group][k],
                choice.stiffness[k] / space.choices[pick[choice.group]].stiffness[k],
            );
            part * if part > 0.0 { 1.0 / stiffer - 1.0 } else { 1.0 - stiffer }
        };
        change(0) + change(1)
    }))
}
