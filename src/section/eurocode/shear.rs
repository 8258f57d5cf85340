//! Resistance to shear in the frame's plane (6.2.6) and its effect on bending (6.2.8), with η = 1.

use std::f64::consts::PI;

use crate::section::{CrossSection, Flanged, Geometry, Shape};

impl CrossSection {
    /// Av of 6.2.6(3), or the whole of a solid bar. `None` for a shape that has no rule.
    pub fn shear_area(&self) -> Option<f64> {
        let area = self.geometry.area;
        Some(match self.geometry.shape {
            Shape::Rectangle { .. } | Shape::Circle { .. } => area,
            Shape::Tube { .. } => 2.0 * area / PI,
            Shape::Box { b, h, r, .. } if r > 0.0 => area * h / (b + h),
            Shape::Box { h, t, .. } => 2.0 * (h - 2.0 * t) * t,
            Shape::I(f) if f.r > 0.0 => area - (2.0 * f.b - f.tw - 2.0 * f.r) * f.tf,
            Shape::Channel(f) if f.r > 0.0 => area - (2.0 * f.b - f.tw - f.r) * f.tf,
            Shape::I(f) | Shape::Channel(f) => f.web_depth() * f.tw,
            // With no root radius this is the welded tee's tw (h − tf/2).
            Shape::Tee(f) => area - (f.b - f.tw / 2.0 - f.r) * f.tf,
            // As for an I of the whole depth: the middle flange adds only its width of web.
            Shape::Haunched { profile: f, tee, .. } => {
                let fillets = (4.0 - PI) * f.r * f.r;
                let roots = if f.r > 0.0 { fillets + (f.tw + 2.0 * f.r) * f.tf } else { 0.0 };
                (f.web_depth() + tee) * f.tw + roots
            }
            // The flanges: 6.2.6(3)(e), which a rolled profile's fillets can only improve on.
            Shape::Turned(ref upright) => match **upright {
                Shape::I(f) | Shape::Channel(f) => 2.0 * f.b * f.tf,
                Shape::Tee(f) => f.b * f.tf,
                _ => return None,
            },
            Shape::Angle { .. } | Shape::Polygon { .. } | Shape::ThinWalled(_) => return None,
        })
    }

    /// Vpl,Rd. `None` without a yield strength or a shear area.
    pub fn shear_resistance(&self) -> Option<f64> {
        self.times_strength(self.shear_area()? / 3f64.sqrt())
    }

    /// M_V,Rd / Mp under a shear force of either sign: 1 up to half of Vpl,Rd, and at its least
    /// from Vpl,Rd on.
    pub fn moment_factor_under_shear(&self, v: f64) -> f64 {
        let (Some(resistance), Some(area)) = (self.shear_resistance(), self.shear_area()) else {
            return 1.0;
        };
        let rho = (2.0 * v.abs() / resistance - 1.0).clamp(0.0, 1.0).powi(2);
        if rho == 0.0 {
            return 1.0;
        }
        let wpl = self.geometry.wpl;
        let weakened = match self.geometry.shape {
            // Equation 6.30.
            Shape::I(f) | Shape::Channel(f) => f.web_depth().powi(2) * f.tw / 4.0,
            Shape::Haunched { profile, .. } => wpl - modulus_without_web(&self.geometry, profile),
            Shape::Box { t, .. } => (area * area / (8.0 * t)).min(wpl),
            // Exact for a solid bar, and on the safe side for a tube, a tee or a turned profile.
            _ => wpl,
        };
        1.0 - rho * weakened / wpl
    }

    /// The web's hw/tw and the 72ε above which it needs a check for shear buckling, 6.2.6(6).
    pub fn web_slenderness(&self) -> Option<(f64, f64)> {
        let ratio = match self.geometry.shape {
            Shape::I(f) | Shape::Channel(f) => f.web_depth() / f.tw,
            Shape::Haunched { profile: f, tee, .. } => f.web_depth().max(tee - f.tf) / f.tw,
            Shape::Box { h, t, .. } => (h - 2.0 * t) / t,
            Shape::Tee(f) => (f.h - f.tf) / f.tw,
            _ => return None,
        };
        Some((ratio, 72.0 * self.strength?.epsilon))
    }

    pub fn needs_shear_buckling_check(&self) -> bool {
        self.web_slenderness().is_some_and(|(ratio, limit)| ratio > limit)
    }
}

/// The plastic modulus left when the web between the outer flanges carries no bending. The neutral
/// axis of a haunch moves as its web weakens, which makes the modulus concave in ρ, so a straight
/// line to this value is safe. For a plain I that line is equation 6.30.
fn modulus_without_web(g: &Geometry, f: Flanged) -> f64 {
    let [mut low, mut high] = g.heights;
    let (foot, head) = (low + f.tf, high - f.tf);
    let below = |z: f64| {
        let ([area, first, _], level) = (g.slices().below(z), z.clamp(foot, head));
        let web = f.tw * (level - foot);
        (area - web, first - web * (level + foot) / 2.0)
    };
    let (area, first) = below(high);
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = (low + high) / 2.0;
        *(if below(middle).0 < area / 2.0 { &mut low } else { &mut high }) = middle;
    }
    first - 2.0 * below(low).1
}

#[cfg(test)]
mod tests {
    use crate::section::SectionReport;

    #[test]
    fn shear_above_half_the_resistance_weakens_the_web() {
        let report = SectionReport::of_profile("IPE 300", Some("S275")).unwrap();
        let section = report.sections["IPE 300"].geometry.clone().unwrap();
        let factor =
            |share| section.moment_factor_under_shear(share * 2568.0 * 275.0 / 3f64.sqrt());
        let web = 278.6 * 278.6 * 7.1 / 4.0 / 628.4e3;
        assert_eq!(factor(0.49), 1.0);
        assert!((factor(-0.75) - (1.0 - 0.25 * web)).abs() < 1e-4);
        assert!((factor(2.0) - (1.0 - web)).abs() < 1e-4);
    }
}
