//! What a check finds.

use serde::Serialize;

use crate::model::{Combination, Frame};
use crate::named::Named;
use crate::statics::Deformation;
use crate::units::Units;

/// A utilisation may exceed 1 by this much, the precision to which collapse is proved.
pub(crate) const ALLOWANCE: f64 = 1e-6;

/// The verdict on a frame, with every check behind it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The units of every number.
    pub units: Units,
    /// Whether every one of `checks` passed.
    pub passed: bool,
    /// The ultimate checks and then the service checks, each in the order of the combinations.
    pub checks: Vec<Finding>,
    /// The load factors of each ultimate combination.
    pub combinations: Named<LoadFactors>,
    /// What the verdict does not cover.
    pub not_checked: Vec<String>,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) frame: Frame,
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
    /// The Merchant–Rankine factor, where the critical factor is below 15.
    pub merchant_rankine: Option<f64>,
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
    #[serde(skip)]
    pub(crate) evidence: Evidence,
}

/// The kinds of check, each with what its value measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CheckKind {
    /// The collapse load factor; infinite if the loads cannot collapse the frame.
    Strength,
    /// The Merchant–Rankine load factor, where the critical factor is below 15.
    Stability,
    /// At a hinge, the width over thickness of the part that comes nearest to leaving class 1.
    Class,
    /// The shear force.
    Shear,
    /// The share of a section's resistance in use, where shear lowers that resistance.
    BendingWithShear,
    /// The greatest stress over the design strength, where a section is class 3 or 4.
    ElasticStress,
    /// The distance of a member, or of a run of members, from its chord.
    Deflection,
    /// The movement of one end of a member relative to the other, across the member.
    Drift,
    /// The movement of a node along x.
    Ux,
    /// The movement of a node along y.
    Uy,
    /// The greatest share of any section's plastic resistance in use under service loads.
    ServiceHinge,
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
    /// A section that nears the face `normal · forces = 1` of its yield set.
    Yield {
        member: usize,
        normal: Deformation,
    },
}

impl Evidence {
    pub fn member(self) -> Option<usize> {
        match self {
            Self::Frame | Self::Support => None,
            Self::Limit { member, .. } => member,
            Self::Member(member) | Self::Yield { member, .. } => Some(member),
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
            evidence: Evidence::Frame,
        }
    }

    /// A load factor that must reach 1.
    pub(crate) fn factor(kind: CheckKind, combination: &Combination, factor: f64) -> Self {
        Self {
            value: factor,
            limit: 1.0,
            ..Self::at_most(kind, combination, "frame", [1.0, factor])
        }
    }

    pub(crate) fn found(self, evidence: Evidence, at: Option<f64>) -> Self {
        Self { evidence, at, ..self }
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

impl CheckKind {
    /// Whether it limits the movement of nodes alone.
    pub(crate) fn is_nodal(self) -> bool {
        matches!(self, Self::Drift | Self::Ux | Self::Uy)
    }

    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Strength => "strength",
            Self::Stability => "stability",
            Self::Class => "hinge class",
            Self::Shear => "shear",
            Self::BendingWithShear => "bending with shear",
            Self::ElasticStress => "class 3 stress",
            Self::Deflection => "deflection",
            Self::Drift => "drift",
            Self::Ux => "movement ux",
            Self::Uy => "movement uy",
            Self::ServiceHinge => "service hinge",
        }
    }
}
