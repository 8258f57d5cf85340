//! A shape and what it is made of.

use std::sync::Arc;

use super::steel::steel_mass;
use super::{Fabrication, Geometry, Material, Shape, Steel, Strength};
use crate::error::Diagnostic;
use crate::units::Units;

/// A section by geometry, in the problem's units. Numbers that a file gives beside the geometry
/// change the model's section and not this.
#[derive(Debug)]
pub(crate) struct CrossSection {
    /// The canonical name of a catalogue profile.
    pub profile: Option<String>,
    pub geometry: Arc<Geometry>,
    pub steel: Option<&'static Steel>,
    /// `None` when neither `steel` nor `fy` is given.
    pub strength: Option<Strength>,
    /// Kilograms per unit of length. A profile is of steel even when no grade is named.
    pub mass: Option<f64>,
}

impl CrossSection {
    /// Fails when the grade has no yield strength for so thick a shape.
    pub fn new(
        profile: Option<String>,
        geometry: Arc<Geometry>,
        Material { steel, fy, gamma_m }: Material,
        units: Units,
    ) -> Result<Self, Diagnostic> {
        let fy = match (fy, steel) {
            (None, Some(steel)) => Some(steel.yield_strength_of(&geometry.shape, units)?),
            _ => fy,
        };
        let strength = fy.map(|fy| Strength::new(fy, gamma_m, units));
        let is_steel = steel.is_some() || profile.is_some();
        let mass = is_steel.then(|| steel_mass(geometry.area, units));
        Ok(Self { profile, geometry, steel, strength, mass })
    }

    /// Another shape in the same material; `None` if it cannot exist.
    pub fn reshaped(&self, shape: Shape) -> Option<Self> {
        let geometry = Arc::new(Geometry::new(shape).ok()?);
        let mass = self.mass.map(|mass| mass * geometry.area / self.geometry.area);
        Some(Self { profile: None, geometry, mass, ..*self })
    }

    pub fn fabrication(&self) -> Fabrication {
        self.geometry.fabrication
    }

    /// The smaller elastic modulus for bending in the frame's plane.
    pub fn wel(&self) -> f64 {
        self.geometry.wel
    }

    pub fn yield_moment(&self) -> Option<f64> {
        self.times_strength(self.wel())
    }

    pub fn plastic_moment(&self) -> Option<f64> {
        self.times_strength(self.geometry.wpl)
    }

    pub fn squash_load(&self) -> Option<f64> {
        self.times_strength(self.geometry.area)
    }

    pub(super) fn times_strength(&self, property: f64) -> Option<f64> {
        Some(property * self.strength?.design())
    }
}
