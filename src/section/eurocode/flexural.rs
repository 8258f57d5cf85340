//! Flexural buckling by the buckling curves, 6.3.1.

use crate::section::{Axis, CrossSection, Fabrication, Shape};
use crate::units::Units;

/// Up to this relative slenderness a strut reaches its squash load.
pub(crate) const PLATEAU: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Curve {
    A0,
    A,
    B,
    C,
    D,
}

impl Curve {
    /// The imperfection factor of table 6.1.
    pub fn alpha(self) -> f64 {
        [0.13, 0.21, 0.34, 0.49, 0.76][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["a0", "a", "b", "c", "d"][self as usize]
    }

    /// χ of equation 6.49.
    pub fn reduction(self, slenderness: f64) -> f64 {
        self.perry(slenderness, PLATEAU, 1.0)
    }

    /// The form that 6.49 and 6.57 share.
    pub(super) fn perry(self, slenderness: f64, plateau: f64, beta: f64) -> f64 {
        if slenderness <= plateau {
            return 1.0;
        }
        let square = slenderness * slenderness;
        let phi = 0.5 * (1.0 + self.alpha() * (slenderness - plateau) + beta * square);
        // Where the slenderness is infinite the first term is not a number, and `min` drops it.
        (1.0 / (phi + (phi * phi - beta * square).sqrt())).min(1.0 / square).min(1.0)
    }
}

impl CrossSection {
    /// The curves of table 6.2, for buckling in the frame's plane and out of it.
    pub fn buckling_curves(&self, units: Units) -> [Curve; 2] {
        use Curve::{A, A0, B, C, D};
        let is_s460 = self.steel.is_some_and(|steel| steel.name.starts_with("S460"));
        let by_grade = |usual, s460| if is_s460 { s460 } else { usual };
        // The allowance keeps 40 mm in the first band whatever units it came by.
        let exceeds =
            |t: f64, millimetres: f64| t * units.length.metres() * 1e3 > millimetres * (1.0 + 1e-9);
        let [major, minor] = match (self.geometry.shape.upright(), self.fabrication()) {
            (Shape::I(f), Fabrication::Rolled) if exceeds(f.tf, 100.0) => by_grade([D, D], [C, C]),
            (Shape::I(f), Fabrication::Rolled) => {
                match f.h > 1.2 * f.b * (1.0 + 1e-9) && !exceeds(f.tf, 40.0) {
                    true => by_grade([A, B], [A0, A0]),
                    false => by_grade([B, C], [A, A]),
                }
            }
            (Shape::I(f) | Shape::Haunched { profile: f, .. }, _) => {
                if exceeds(f.tf, 40.0) {
                    [C, D]
                } else {
                    [B, C]
                }
            }
            (_, Fabrication::HotFinished) => by_grade([A, A], [A0, A0]),
            // The welds of a stocky box are taken to be thick.
            (&Shape::Box { b, h, t, .. }, Fabrication::Welded) if b.min(h) >= 30.0 * t => [B, B],
            (Shape::Angle { .. }, _) => [B, B],
            _ => [C, C],
        };
        if self.geometry.axis == Axis::Minor { [minor, major] } else { [major, minor] }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::super::{assert_near, profile};
    use super::*;
    use crate::units::{ForceUnit, LengthUnit};

    /// The worked examples of Steel Buildings in Europe.
    #[test]
    fn published_columns() {
        let units = Units::new(ForceUnit::ALL[0], LengthUnit::ALL[0]);
        let chi = |name, steel, length: f64, plane: usize| {
            let section = profile(name, steel);
            let inertia = [section.geometry.i, section.geometry.i_minor][plane];
            let critical = PI * PI * 210e3 * inertia / (length * length);
            let squash = section.squash_load().unwrap();
            (section.buckling_curves(units)[plane].reduction((squash / critical).sqrt()), squash)
        };
        assert_near(chi("HEB 300", "S235", 8000.0, 0).0, 0.808, 2e-3);
        let (chi, squash) = chi("IPE 450", "S355", 1700.0, 1);
        assert_near(chi * squash, 3034e3, 3e-3);
    }

    #[test]
    fn a_curve_runs_from_one_to_zero() {
        assert_eq!([0.0, 0.2, f64::INFINITY].map(|x| Curve::D.reduction(x)), [1.0, 1.0, 0.0]);
    }
}
