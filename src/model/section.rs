//! What the analyses need to know of a section.

use std::sync::Arc;

use super::{BySign, Frame, Masonry};
use crate::error::Place;
use crate::section::{CrossSection, PlasticCurve, SectionProperties, SectionReport};
use crate::units::Units;

/// A section's strength and stiffness. What the problem leaves out is `None`, and the analysis that
/// needs it says so.
#[derive(Clone, Debug, Default)]
pub(crate) struct Section {
    pub name: String,
    /// Where the file defines it, for errors that only an analysis can find.
    pub place: Option<Place>,
    /// Zero or more, and possibly infinite. Zero is what `design` gives a section that needs none.
    /// Where the signs differ, both are positive and finite.
    pub mp: Option<BySign>,
    /// Limited on at least one side, and zero on at most one; `None` is unlimited.
    pub np: Option<BySign>,
    pub interaction: Interaction,
    /// Present in a grillage, where it takes the place of `np`, `interaction` and `a`.
    pub torsion: Option<Torsion>,
    /// A section of masonry has no other strength.
    pub masonry: Option<Masonry>,
    pub gamma: PartialFactors,
    pub e: Option<f64>,
    pub a: Option<f64>,
    pub i: Option<BySign>,
    /// The problem gives only `ea` or `ei`, so `e`, `a` and `i` mean nothing but in those products
    /// and must never be shown.
    pub has_nominal_modulus: bool,
    pub alpha: Option<f64>,
    pub depth: Option<f64>,
    /// Kilograms per unit of the problem's length.
    pub mass: Option<f64>,
    /// Multiplies the section's length in a design's weight. Positive.
    pub cost: f64,
    /// Present when the section is given by a profile or a shape.
    pub geometry: Option<Arc<CrossSection>>,
    /// Present when the section has no strength of its own, so that `design` chooses one.
    pub sizing: Option<Sizing>,
    /// With both a profile and a family, the section without its profile, from which `design`
    /// chooses again.
    pub reopened: Option<Box<Section>>,
}

impl Section {
    /// A section of which nothing else is known.
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), cost: 1.0, ..Self::default() }
    }

    /// This section with `shape`, and with the shape's values for the numbers that it lacks.
    pub fn completed(self, shape: Arc<CrossSection>) -> Self {
        Self {
            mp: self.mp.or(shape.plastic_moment().map(BySign::both)),
            np: self.np.or(shape.squash_load().map(BySign::both)),
            a: self.a.or(Some(shape.geometry.area)),
            i: self.i.or(Some(BySign::both(shape.geometry.i))),
            depth: self.depth.or(Some(shape.geometry.depth())),
            mass: self.mass.or(shape.mass),
            geometry: Some(shape),
            ..self
        }
    }

    /// Whether a design may choose it, for the first time or again.
    pub fn is_open(&self) -> bool {
        self.sizing.is_some() || self.reopened.is_some()
    }

    /// Whether its plastic moment is zero, so that its members are pinned at collapse.
    pub fn is_momentless(&self) -> bool {
        self.mp == Some(BySign::both(0.0))
    }

    /// Its plastic moment, the lesser if the signs differ, unless that is unknown or infinite.
    pub fn finite_mp(&self) -> Option<f64> {
        self.mp.map(BySign::least).filter(|mp| mp.is_finite())
    }

    /// The canonical name of its catalogue profile.
    pub fn profile(&self) -> Option<&str> {
        self.geometry.as_ref()?.profile.as_deref()
    }

    pub fn grade(&self) -> Option<&'static str> {
        Some(self.geometry.as_ref()?.steel?.name)
    }

    /// Such as "IPE 450 S355".
    pub fn designation(&self) -> String {
        let profile = self.profile().unwrap_or(&self.name);
        self.grade().map_or_else(|| profile.into(), |grade| format!("{profile} {grade}"))
    }

    pub fn report(sections: &[Self], units: Units, warnings: Vec<String>) -> SectionReport {
        let properties = |section: &Self| {
            let (is_nominal, geometry) = (section.has_nominal_modulus, section.geometry.clone());
            let [e, a] = [section.e, section.a].map(|value| value.filter(|_| !is_nominal));
            let sizes = [section.i.filter(|_| !is_nominal), section.mp, section.np];
            let [i, mp, np] = sizes.map(|size| size.map(BySign::least));
            let [i_by_sign, mp_by_sign, np_by_sign] =
                sizes.map(|size| size.filter(|s| !s.is_even()).map(|s| [s.negative, s.positive]));
            let [ea, ei] = [section.a, section.i.map(BySign::least)]
                .map(|size| Some(section.e.filter(|_| is_nominal)? * size?));
            let (mass, shape) = (section.mass, geometry.as_deref().map(CrossSection::properties));
            SectionProperties {
                a,
                i,
                mp,
                np,
                e,
                mass,
                mp_by_sign,
                np_by_sign,
                i_by_sign,
                ea,
                ei,
                shape,
                stresses: None,
                partly_plastic: None,
                geometry,
                is_masonry: section.masonry.is_some(),
            }
        };
        let sections = sections.iter().map(|s| (s.name.clone(), properties(s))).collect();
        SectionReport { units, sections, warnings }
    }
}

impl Frame {
    /// The section still to be sized that a section's plastic moment follows, and the ratio to it.
    pub(crate) fn unknown_of(&self, section: usize) -> Option<Tie> {
        let mut leader = Tie { section, ratio: 1.0 };
        while let Some(tie) = self.sections[leader.section].sizing.as_ref()?.tie {
            leader = Tie { section: tie.section, ratio: leader.ratio * tie.ratio };
        }
        Some(leader)
    }

    /// The properties of the frame's sections.
    pub fn section_report(&self) -> SectionReport {
        Section::report(&self.sections, self.units, self.warnings.clone())
    }
}

/// What a grillage's section has in torsion. Without the number that it needs, an analysis lets the
/// section carry no torque.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Torsion {
    /// The plastic torque: positive, and possibly infinite.
    pub tp: Option<f64>,
    pub gj: Option<f64>,
}

/// The factor that `mp` and `np` have been divided by, and the one for buckling.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PartialFactors {
    pub m0: f64,
    pub m1: f64,
}

impl Default for PartialFactors {
    fn default() -> Self {
        Self { m0: 1.0, m1: 1.0 }
    }
}

/// How axial force lowers the plastic moment, with m = M/Mp and n = N/Np.
#[derive(Clone, Debug, Default)]
pub(crate) enum Interaction {
    /// |m| ≤ 1 and |n| ≤ 1, separately.
    #[default]
    None,
    /// |m| + |n| ≤ 1.
    Linear,
    /// |m| + n² ≤ 1.
    Rectangle,
    /// The shape's own plastic curve.
    Exact(Arc<PlasticCurve>),
    /// m² + n² ≤ 1, where n is T/Tp.
    Ellipse,
    /// A joint in masonry, under a compression P: |M| ≤ lever × P × (1 − P/Np).
    NoTension { lever: f64 },
}

#[derive(Clone, Debug)]
pub(crate) struct Sizing {
    /// Zero when the problem gives none.
    pub mp_min: f64,
    /// Infinite when the problem gives none; at least `mp_min`.
    pub mp_max: f64,
    pub tie: Option<Tie>,
    /// The families that a profile is chosen from; empty when Mp may take any value.
    pub families: Vec<String>,
    /// The families' profiles within the bounds, lightest first. Each is the section that naming
    /// it as `profile` would give, and has an `mp`, a `mass` and a `geometry` with its name.
    pub candidates: Vec<Section>,
    /// Why there are families but no candidates: a clause that names the bound in the way.
    pub obstacle: Option<String>,
}

/// Mp is `ratio` times that of `section`. Ties form no cycle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tie {
    pub section: usize,
    pub ratio: f64,
}
