//! The result of the `section` command.

use std::sync::Arc;

use serde::Serialize;

use super::{CrossSection, PartlyPlastic, SectionForces, ShapeProperties, Stresses};
use crate::error::{Error, Result};
use crate::named::Named;
use crate::units::Units;
use crate::words::list;

/// A stress above fy by less than this share is only at yield.
const AT_YIELD: f64 = 1e-9;

/// The properties of a problem's sections, or of one catalogue profile.
///
/// ```
/// let report = rotula::SectionReport::of_profile("ipe300", Some("S275"))?;
/// let mp = report.sections["IPE 300"].mp.unwrap();
/// assert!((mp / 172.8e6 - 1.0).abs() < 1e-3);
/// # Ok::<(), rotula::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SectionReport {
    /// The units of every number.
    pub units: Units,
    /// Each section by its name, in the order of the file.
    pub sections: Named<SectionProperties>,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
}

/// One section. The first numbers are those that the analyses use, so a number given in the problem
/// stands in place of the computed one. `None` is a number that the problem leaves open.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SectionProperties {
    /// The area.
    pub a: Option<f64>,
    /// The second moment of area for bending in the frame's plane.
    pub i: Option<f64>,
    /// The plastic moment.
    pub mp: Option<f64>,
    /// The axial capacity.
    pub np: Option<f64>,
    /// Young's modulus.
    pub e: Option<f64>,
    /// Kilograms per unit of length.
    pub mass: Option<f64>,
    /// `[hogging, sagging]` if the plastic moment differs by sign. `mp` is then the lesser.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mp_by_sign: Option<[f64; 2]>,
    /// `[compression, tension]`, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub np_by_sign: Option<[f64; 2]>,
    /// `[hogging, sagging]`, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub i_by_sign: Option<[f64; 2]>,
    /// The axial stiffness, where it is given without a modulus.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ea: Option<f64>,
    /// The bending stiffness, likewise; the lesser if it differs by sign.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ei: Option<f64>,
    /// What follows from a `profile` or a `shape`.
    #[serde(flatten)]
    pub shape: Option<ShapeProperties>,
    /// Present for a shape once forces are applied with [`SectionReport::under`].
    #[serde(flatten)]
    pub stresses: Option<Stresses>,
    /// Present if the axial force and the moment take it past first yield. `stresses` are then those
    /// of a material that would stay elastic.
    #[serde(flatten)]
    pub partly_plastic: Option<PartlyPlastic>,
    #[serde(skip)]
    pub(crate) geometry: Option<Arc<CrossSection>>,
    #[serde(skip)]
    pub(crate) is_masonry: bool,
}

impl SectionProperties {
    /// Whether an elastic normal stress would be above the design strength.
    pub(crate) fn is_past_yield(&self) -> bool {
        let strength = self.geometry.as_ref().and_then(|shape| shape.strength);
        strength
            .zip(self.stresses.as_ref())
            .is_some_and(|(fy, stresses)| stresses.sigma_max > fy.design() * (1.0 + AT_YIELD))
    }
}

impl SectionReport {
    /// Adds the stresses that `forces` cause in each section that has a shape.
    pub fn under(mut self, forces: SectionForces) -> Result<Self> {
        /// As for any quantity in a problem: squares of larger ones would overflow.
        const LARGEST: f64 = 1e30;
        let SectionForces { n, v, m, m_minor, t } = forces;
        if ![n, v, m, m_minor, t].iter().all(|force| force.abs() <= LARGEST) {
            return Err(Error::input(format!("a force must be a number of at most {LARGEST:e}")));
        }
        let mut warnings = Vec::new();
        let stressed = |(name, section): (&str, &SectionProperties)| {
            let stresses = section.geometry.as_ref().map(|shape| shape.stresses(forces));
            let stresses = stresses.transpose().map_err(|why| {
                Error::input(format!("the torsional stress of `{name}` cannot be found: {why}"))
                    .hint("leave out the torque to get the other stresses")
            })?;
            let mut section = SectionProperties { stresses, ..section.clone() };
            let shape = section.geometry.as_ref().filter(|_| section.is_past_yield());
            let yielded = shape
                .and_then(|shape| Some(shape.partly_plastic(forces, shape.strength?.design())));
            warnings.extend(
                yielded
                    .iter()
                    .filter_map(|state| state.as_ref().err())
                    .map(|why| format!("`{name}` is past yield, and {why}")),
            );
            section.partly_plastic = yielded.and_then(|state| state.ok());
            Ok((name.into(), section))
        };
        self.sections = self.sections.iter().map(stressed).collect::<Result<_>>()?;
        self.warnings.append(&mut warnings);
        let shapeless = self.sections.iter().filter(|(_, section)| section.shape.is_none());
        let shapeless: Vec<_> = shapeless.map(|(name, _)| format!("`{name}`")).collect();
        if shapeless.len() == self.sections.len() {
            return Err(Error::input("stresses need a section with a `profile` or a `shape`"));
        }
        if !shapeless.is_empty() {
            let names = list(shapeless);
            self.warnings.push(format!("with no `profile` or `shape`, no stresses for {names}"));
        }
        Ok(self)
    }
}
