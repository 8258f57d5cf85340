//! What a check finds.

use itertools::Itertools;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::{CheckKind, Concurrent};
use crate::envelope::{Envelope, stations};
use crate::history::Factored;
use crate::model::{Combination, Frame, Pattern};
use crate::named::Named;
use crate::order::Order;
use crate::results::Hinge;
use crate::schedule::ScheduleItem;
use crate::statics::{Capacity, Field, largest};
use crate::units::Units;

/// A utilisation may exceed 1 by this much, the precision to which collapse is proved.
pub(crate) const ALLOWANCE: f64 = 1e-6;

/// The verdict on a frame, with every check behind it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The units of every number.
    pub units: Units,
    /// Whether every one of `checks` passed.
    pub passed: bool,
    /// Whether some member is not fully checked out of the frame's plane.
    pub in_plane_only: bool,
    /// The ultimate checks and then the service checks, each in the order of the combinations.
    pub checks: Vec<Finding>,
    /// The load factors of each ultimate combination.
    pub combinations: Named<LoadFactors>,
    /// Each ultimate combination's state at a load factor of 1, if the path reaches it, under the tilt
    /// that gives the lower peak. The JSON has it among `combinations`.
    pub factored: Named<Option<Factored>>,
    /// Each member's forces under the factored loads, over every ultimate combination and both tilts.
    /// This and the next two are empty unless every path reaches those loads.
    pub envelopes: Named<Envelope>,
    /// The forces at each end of each member.
    pub connections: Vec<Concurrent>,
    /// The reactions at each support.
    pub foundations: Vec<Concurrent>,
    /// The members that have a mass.
    pub schedule: Vec<ScheduleItem>,
    /// How each pattern case was tried.
    pub patterns: Vec<Pattern>,
    /// How the worst position of each moving load was found.
    pub moving: Vec<crate::Crossing>,
    /// What the verdict does not cover.
    pub not_checked: Vec<String>,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    /// The forces at which each combination collapses, with all its loads growing.
    pub(crate) at_collapse: Named<Field>,
    pub(crate) frame: Frame,
}

impl Check {
    pub(crate) fn without_working(mut self) -> Self {
        self.checks.iter_mut().for_each(|finding| finding.working = None);
        self
    }

    /// The hinges under the factored loads, in every combination. A slack bar is none.
    pub(crate) fn hinges(&self) -> impl Iterator<Item = &Hinge> {
        let all = self.factored.values().flatten().flat_map(|state| &state.hinges);
        all.map(|numbered| &numbered.hinge).filter(|hinge| !hinge.slack)
    }

    /// The worst finding of each kind in a member, over all the combinations, the highest first.
    pub(crate) fn of_member(&self, member: usize) -> Vec<&Finding> {
        let name = &self.frame.members[member].name;
        let is_own = |finding: &&Finding| match finding.evidence.member() {
            Some(own) => own == member || finding.subject.split('+').any(|part| part == name),
            None => false,
        };
        worst_by_kind(self.checks.iter().filter(is_own))
    }

    /// The greatest share of a member's plastic resistance that the factored loads use, at samples.
    /// It is for reading: the path itself keeps every section within yield.
    pub(crate) fn resistance_used(&self, member: usize) -> Option<f64> {
        const SAMPLES: usize = 40;
        let diagrams = &self.envelopes.get(&self.frame.members[member].name)?.diagrams;
        let segments = self.frame.segments(member);
        let places = segments.iter().filter(|segment| segment.yields).flat_map(|segment| {
            let loads = diagrams.iter().flat_map(|diagram| &diagram.pieces).map(|piece| piece.to);
            let even = stations(segment.to - segment.from, SAMPLES).map(|at| segment.from + at);
            let within = loads.filter(|at| (segment.from..segment.to).contains(at));
            even.chain(within.map(f64::to_bits).unique().map(f64::from_bits))
                .map(move |at| (segment, at))
        });
        let shares = places.filter_map(|(segment, at)| {
            let capacity = Capacity::of(&segment.at(at)?);
            Some(largest(diagrams.iter().map(|diagram| capacity.utilisation(diagram.at(at)))))
        });
        Some(largest(shares).min(1.0)).filter(|&share| share > 0.0)
    }

    /// The worst of each kind among the findings that are in no member.
    pub(crate) fn of_frame(&self) -> Vec<&Finding> {
        worst_by_kind(self.checks.iter().filter(|finding| finding.evidence.member().is_none()))
    }
}

fn worst_by_kind<'a>(findings: impl Iterator<Item = &'a Finding>) -> Vec<&'a Finding> {
    let mut worst: Vec<&Finding> = Vec::new();
    for finding in findings {
        match worst.iter_mut().find(|known| known.kind == finding.kind) {
            Some(known) if finding.exceeds(known) => *known = finding,
            Some(_) => {}
            None => worst.push(finding),
        }
    }
    worst.order_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
    worst
}

impl Serialize for Check {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Whole<'a> {
            #[serde(flatten)]
            factors: &'a LoadFactors,
            factored: &'a Option<Factored>,
        }
        let each = self.combinations.iter().zip(self.factored.values());
        let combinations: Named<Whole> = each
            .map(|((name, factors), factored)| (name.into(), Whole { factors, factored }))
            .collect();
        let mut object = serializer.serialize_struct("Check", 13)?;
        object.serialize_field("units", &self.units)?;
        object.serialize_field("passed", &self.passed)?;
        object.serialize_field("in_plane_only", &self.in_plane_only)?;
        object.serialize_field("checks", &self.checks)?;
        object.serialize_field("combinations", &combinations)?;
        object.serialize_field("envelopes", &self.envelopes)?;
        object.serialize_field("connections", &self.connections)?;
        object.serialize_field("foundations", &self.foundations)?;
        object.serialize_field("schedule", &self.schedule)?;
        object.serialize_field("patterns", &self.patterns)?;
        object.serialize_field("moving", &self.moving)?;
        object.serialize_field("not_checked", &self.not_checked)?;
        object.serialize_field("warnings", &self.warnings)?;
        object.end()
    }
}

/// The multiples of a combination's loads that the frame can carry.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct LoadFactors {
    /// At rigid-plastic collapse; `None` if the loads cannot collapse the frame.
    pub load_factor: Option<f64>,
    /// At elastic buckling in the frame's plane, on all the loads; `None` if they cannot buckle
    /// the frame, or if a section lacks its stiffness.
    pub critical_load_factor: Option<f64>,
    /// The Merchant–Rankine factor, where the critical factor is below 15. It is for comparison.
    pub merchant_rankine: Option<f64>,
    /// At the peak of the imperfect frame's path in second order; `None` if none was found.
    pub second_order_load_factor: Option<f64>,
}

/// One check of one thing in one combination.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What is checked.
    pub kind: CheckKind,
    /// The combination's name.
    pub combination: String,
    /// The member or node, several members joined by `+`, or `frame`.
    pub subject: String,
    /// What the frame does; [`CheckKind`] says what each kind measures.
    pub value: f64,
    /// The least value allowed of a load factor, and the greatest of anything else.
    pub limit: f64,
    /// 1 at the limit, and more beyond it.
    pub utilisation: f64,
    /// Whether the utilisation is at most 1, to six figures.
    pub passed: bool,
    /// The member of a run in which `at` lies.
    pub within: Option<String>,
    /// The distance along the member, where one section of it is at issue.
    pub at: Option<f64>,
    /// The rule that it comes from, such as `EN 1993-1-1, 6.3.1`.
    pub clause: &'static str,
    /// The formula with its numbers, if [`Options::working`](crate::Options::working) asks for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub working: Option<String>,
    /// For a failure out of the plane, the restraints with which the member would pass.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remedy: Option<String>,
    #[serde(skip)]
    pub(crate) evidence: Evidence,
}

/// Where a finding was made, so that a design can learn from it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Evidence {
    Frame,
    Member(usize),
    Support,
    /// A limit, with the member at which it is measured and the sign of the measurement.
    Limit {
        limit: usize,
        member: Option<usize>,
        sign: f64,
    },
}

impl Evidence {
    pub fn member(self) -> Option<usize> {
        match self {
            Self::Frame | Self::Support => None,
            Self::Limit { member, .. } => member,
            Self::Member(member) => Some(member),
        }
    }
}

impl Finding {
    /// A value that must not exceed its limit.
    pub(crate) fn at_most(
        kind: CheckKind,
        combination: &Combination,
        subject: &str,
        [value, limit]: [f64; 2],
    ) -> Self {
        let (combination, subject, utilisation) =
            (combination.name.clone(), subject.into(), value / limit);
        let passed = utilisation <= 1.0 + ALLOWANCE;
        Self {
            kind,
            combination,
            subject,
            value,
            limit,
            utilisation,
            passed,
            within: None,
            at: None,
            clause: kind.clause(),
            working: None,
            remedy: None,
            evidence: Evidence::Frame,
        }
    }

    /// A load factor that must reach 1.
    pub(crate) fn factor(kind: CheckKind, combination: &Combination, factor: f64) -> Self {
        Self::reaching(kind, combination, [factor, 1.0])
    }

    /// A load factor that must reach its limit.
    pub(super) fn reaching(
        kind: CheckKind,
        combination: &Combination,
        [value, limit]: [f64; 2],
    ) -> Self {
        Self { value, limit, ..Self::at_most(kind, combination, "frame", [limit, value]) }
    }

    pub(crate) fn found(self, evidence: Evidence, at: Option<f64>) -> Self {
        Self { evidence, at, ..self }
    }

    pub(super) fn worked(self, working: String) -> Self {
        Self { working: Some(working), ..self }
    }

    /// The finding that limits the load. A ratio of dimensions does so only if nothing else fails.
    pub(crate) fn governing(findings: &[Self]) -> Option<&Self> {
        let by_load = Self::worst(findings.iter().filter(|finding| !finding.kind.is_geometric()));
        let failed = Self::worst(findings.iter().filter(|finding| !finding.passed));
        by_load.filter(|worst| !worst.passed).or(failed).or(by_load)
    }

    /// The first finding of highest utilisation.
    pub(crate) fn worst<'a>(findings: impl IntoIterator<Item = &'a Self>) -> Option<&'a Self> {
        findings.into_iter().reduce(|worst, next| if next.exceeds(worst) { next } else { worst })
    }

    /// Ties go to `other`, so that rounding does not choose between symmetric places.
    pub(crate) fn exceeds(&self, other: &Self) -> bool {
        self.utilisation > other.utilisation * (1.0 + 1e-9) || (other.passed && !self.passed)
    }

    /// Such as "deflection of AB under SLS".
    pub(crate) fn phrase(&self) -> String {
        let subject =
            if matches!(self.evidence, Evidence::Frame) { "the frame" } else { &self.subject };
        format!("{} of {subject} under {}", self.kind.words(), self.combination)
    }
}
