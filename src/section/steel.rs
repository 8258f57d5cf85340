//! Structural steels, and the yield strength that a section is given.

use super::Shape;
use crate::error::Diagnostic;
use crate::units::Units;
use crate::words::number;

/// A grade of steel, in MPa, mm and °C.
#[derive(Debug)]
pub(crate) struct Steel {
    /// Without the quality, so `S355` for S355J2H.
    pub name: &'static str,
    /// The yield strength up to each thickness, thinnest first.
    pub(super) strengths: &'static [(f64, f64)],
    /// That of square and rectangular tubing, where forming leaves it stronger than round.
    pub(super) shaped: Option<f64>,
    pub(super) modulus: f64,
    /// Thermal strain per °C.
    pub alpha: f64,
}

/// One megapascal in the problem's units.
pub(crate) fn megapascal(units: Units) -> f64 {
    1e6 / units.si(1, -2)
}

impl Steel {
    /// The yield strength of a section of this shape.
    pub fn yield_strength_of(&self, shape: &Shape, units: Units) -> Result<f64, Diagnostic> {
        match (self.shaped, shape) {
            (Some(fy), Shape::Box { .. }) => Ok(fy * megapascal(units)),
            _ => self.yield_strength(shape.thickness(), units),
        }
    }

    /// The yield strength of a section whose thickest part is `thickness`.
    pub fn yield_strength(&self, thickness: f64, units: Units) -> Result<f64, Diagnostic> {
        let millimetres = thickness * units.length.metres() * 1e3;
        // The allowance keeps 40 mm in the first band whatever units it came by.
        let band = self.strengths.iter().find(|(up_to, _)| millimetres <= up_to * (1.0 + 1e-9));
        band.map(|(_, fy)| fy * megapascal(units)).ok_or_else(|| {
            let (name, thickness) = (self.name, number(millimetres));
            Diagnostic::new(format!("{name} has no yield strength for a part {thickness} mm thick"))
                .hint("check the units of the dimensions, or give `fy`")
        })
    }

    pub fn modulus(&self, units: Units) -> f64 {
        self.modulus * megapascal(units)
    }
}

/// Kilograms per unit of length of a bar of any grade.
pub(crate) fn steel_mass(area: f64, units: Units) -> f64 {
    /// In kg/m³, as section tables take it.
    const DENSITY: f64 = 7850.0;
    DENSITY * units.si(0, 3) * area
}

/// What a problem says that a section is made of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Material {
    pub steel: Option<&'static Steel>,
    /// Takes the place of the grade's own yield strength.
    pub fy: Option<f64>,
    pub gamma_m: f64,
}

/// A yield strength and the partial factor that divides it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strength {
    pub fy: f64,
    pub gamma_m: f64,
    /// √(235 MPa / fy), which scales every limit on slenderness.
    pub(super) epsilon: f64,
}

impl Strength {
    pub fn new(fy: f64, gamma_m: f64, units: Units) -> Self {
        Self { fy, gamma_m, epsilon: (235.0 * megapascal(units) / fy).sqrt() }
    }

    pub fn design(self) -> f64 {
        self.fy / self.gamma_m
    }
}
