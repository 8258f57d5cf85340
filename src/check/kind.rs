//! The kinds of check, with their names and clauses.

use serde::Serialize;

/// The kinds of check, each with what its value measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CheckKind {
    /// The collapse load factor; infinite if the loads cannot collapse the frame.
    Strength,
    /// The highest load factor of the imperfect frame in second order.
    Stability,
    /// At a hinge, the width over thickness of the part that comes nearest to leaving class 1.
    Class,
    /// The shear force.
    Shear,
    /// The share of a section's resistance in use, where shear lowers that resistance.
    BendingWithShear,
    /// The greatest stress over the design strength, where a section is class 3.
    ElasticStress,
    /// The distance of a member, or of a run of members, from its chord or, with a free end, its root.
    Deflection,
    /// The movement of one end of a member relative to the other, across the member.
    Drift,
    /// The movement of a node along x.
    Ux,
    /// The movement of a node along y.
    Uy,
    /// The greatest share of any section's plastic resistance in use under service loads.
    ServiceHinge,
    /// The load factor at which a section that is not class 1 would have to start turning.
    Redistribution,
    /// The plastic rotation of a hinge under the factored loads.
    Rotation,
    /// The share of a class 4 section's effective resistance in use.
    EffectiveSection,
    /// The compression, against the resistance to buckling in the frame's plane.
    FlexuralBuckling,
    /// The left side of expression 6.61, for buckling in the plane under compression and bending.
    BeamColumn,
    /// The compression, against the resistance to flexural or torsional buckling out of the plane.
    OutOfPlaneBuckling,
    /// The moment, against the resistance to lateral-torsional buckling.
    LateralTorsionalBuckling,
    /// The left side of expression 6.62, for buckling out of the plane under compression and bending.
    BeamColumnOutOfPlane,
    /// The distance from a hinge to where both its flanges are held.
    HingeRestraint,
    /// The distance from a hinge to the next restraint of its compression flange.
    StableLength,
    /// The movement of one node relative to another, along x or y.
    Spread,
    /// In an elastic design, the load factor at which a hinge forms.
    FirstHinge,
    /// The movement of a grillage's node along z.
    Uz,
}

impl CheckKind {
    /// Whether it limits the movement of nodes alone.
    pub(crate) fn is_nodal(self) -> bool {
        matches!(self, Self::Drift | Self::Ux | Self::Uy | Self::Uz | Self::Spread)
    }

    /// Whether it is one of the problem's own limits.
    pub(crate) fn is_limit(self) -> bool {
        self.is_nodal() || self == Self::Deflection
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
            Self::Spread => "spread",
            Self::FirstHinge => "first hinge",
            Self::Ux => "movement ux",
            Self::Uy => "movement uy",
            Self::Uz => "movement uz",
            Self::ServiceHinge => "service hinge",
            Self::Redistribution => "yield without class 1",
            Self::Rotation => "hinge rotation",
            Self::EffectiveSection => "class 4 section",
            Self::FlexuralBuckling => "buckling",
            Self::BeamColumn => "buckling with bending",
            Self::OutOfPlaneBuckling => "lateral buckling",
            Self::LateralTorsionalBuckling => "lateral-torsional buckling",
            Self::BeamColumnOutOfPlane => "lateral buckling with bending",
            Self::HingeRestraint => "hinge restraint",
            Self::StableLength => "stable length",
        }
    }

    pub(crate) fn clause(self) -> &'static str {
        match self {
            Self::Strength => "EN 1993-1-1, 5.4.3",
            Self::FirstHinge => "EN 1993-1-1, 5.4.2",
            Self::Stability => "EN 1993-1-1, 5.2.2",
            Self::Class | Self::Redistribution | Self::Rotation => "EN 1993-1-1, 5.6",
            Self::Shear => "EN 1993-1-1, 6.2.6",
            Self::BendingWithShear => "EN 1993-1-1, 6.2.10",
            Self::ElasticStress => "EN 1993-1-1, 6.2.9.2",
            Self::EffectiveSection => "EN 1993-1-1, 6.2.9.3",
            Self::FlexuralBuckling | Self::OutOfPlaneBuckling => "EN 1993-1-1, 6.3.1",
            Self::LateralTorsionalBuckling => "EN 1993-1-1, 6.3.2",
            Self::BeamColumn => "EN 1993-1-1, 6.3.3 (6.61)",
            Self::BeamColumnOutOfPlane => "EN 1993-1-1, 6.3.3 (6.62)",
            Self::HingeRestraint => "EN 1993-1-1, 6.3.5.2",
            Self::StableLength => "EN 1993-1-1, BB.3",
            Self::Deflection | Self::Uy | Self::Uz => "EN 1993-1-1, 7.2.1",
            Self::Drift | Self::Ux | Self::Spread => "EN 1993-1-1, 7.2.2",
            Self::ServiceHinge => "EN 1993-1-1, 7.1",
        }
    }

    /// Whether it compares dimensions, so that its utilisation says nothing of the load.
    pub(crate) fn is_geometric(self) -> bool {
        matches!(self, Self::Class | Self::HingeRestraint | Self::StableLength)
    }

    /// Whether only the worst member of each section is reported.
    pub(super) fn is_by_section(self) -> bool {
        matches!(
            self,
            Self::Shear | Self::BendingWithShear | Self::ElasticStress | Self::EffectiveSection
        )
    }

    /// Whether closer restraints can mend it.
    pub(crate) fn is_out_of_plane(self) -> bool {
        matches!(
            self,
            Self::OutOfPlaneBuckling
                | Self::LateralTorsionalBuckling
                | Self::BeamColumnOutOfPlane
                | Self::HingeRestraint
                | Self::StableLength
        )
    }
}
