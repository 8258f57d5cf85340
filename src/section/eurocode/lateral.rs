//! Lateral-torsional buckling, 6.3.2.

use super::flexural::Curve;
use crate::section::{CrossSection, Fabrication, Shape};

/// Up to this relative slenderness a beam reaches the resistance of its section, 6.3.2.2(4).
const PLATEAU: f64 = 0.4;
/// β of 6.3.2.3(1).
const BETA: f64 = 0.75;

#[derive(Clone, Copy, Debug)]
pub(crate) struct LateralCurve {
    pub curve: Curve,
    /// Whether 6.3.2.3 applies, for rolled sections, and not the general case.
    is_rolled: bool,
}

impl LateralCurve {
    /// χLT, without the factor f.
    pub fn reduction(self, slenderness: f64) -> f64 {
        match self.is_rolled {
            true => self.curve.perry(slenderness, PLATEAU, BETA),
            false if slenderness <= PLATEAU => 1.0,
            false => self.curve.reduction(slenderness),
        }
    }

    pub fn clause(self) -> &'static str {
        if self.is_rolled { "EN 1993-1-1, 6.3.2.3" } else { "EN 1993-1-1, 6.3.2.2" }
    }
}

impl CrossSection {
    /// By tables 6.4 and 6.5. A haunch on a rolled profile is an equivalent welded section.
    pub fn lateral_curve(&self) -> LateralCurve {
        let is_rolled = self.fabrication() == Fabrication::Rolled;
        let by_depth = |b: f64, squat, deep| {
            if self.geometry.depth() > 2.0 * b * (1.0 + 1e-9) { deep } else { squat }
        };
        match self.geometry.shape {
            Shape::I(f) if is_rolled => {
                LateralCurve { curve: by_depth(f.b, Curve::B, Curve::C), is_rolled }
            }
            Shape::I(f) | Shape::Haunched { profile: f, .. } => {
                LateralCurve { curve: by_depth(f.b, Curve::C, Curve::D), is_rolled }
            }
            _ => LateralCurve { curve: Curve::D, is_rolled: false },
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::super::{assert_near, profile};

    /// The rafter of Steel Buildings in Europe, with the section table's Iz, It and Iw.
    #[test]
    fn a_published_rafter_under_uniform_moment() {
        let section = profile("IPE 450", "S355");
        let euler = PI * PI * 210e3 * 1676e4 / 1700_f64.powi(2);
        let critical = euler * (791e9 / 1676e4 + 81e3 * 66.9e4 / euler).sqrt();
        let plastic = section.plastic_moment().unwrap();
        let chi = section.lateral_curve().reduction((plastic / critical).sqrt());
        assert_near(chi * plastic, 581e6, 3e-3);
    }
}
