//! The stable lengths of an I section beside a plastic hinge, by Annex BB.3.

use std::f64::consts::PI;

use crate::section::{CrossSection, Flanged, Shape};

/// The stable lengths of a taper, which has two flanges, are this share of a haunch's: BB.3.2.
pub(crate) const TWO_FLANGES: f64 = 0.85;
/// The distance from the centroid to that of the purlins, in depths, which Lk assumes.
pub(crate) const PURLIN_OFFSET: f64 = 0.75;

/// What the rules need of an I section.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hinged {
    pub plates: Flanged,
    /// With any haunch.
    pub depth: f64,
    /// iz.
    pub radius: f64,
    /// Wpl² / (A It).
    pub torsion_index: f64,
    squash_load: f64,
    epsilon: f64,
    /// fy / E.
    strain: f64,
}

impl Hinged {
    /// `None` for any shape but an upright I.
    pub fn of(section: &CrossSection, modulus: f64, torsion_constant: f64) -> Option<Self> {
        let (geometry, strength) = (&*section.geometry, section.strength?);
        let (Shape::I(plates) | Shape::Haunched { profile: plates, .. }) = geometry.shape else {
            return None;
        };
        Some(Self {
            plates,
            depth: geometry.depth(),
            radius: (geometry.i_minor / geometry.area).sqrt(),
            torsion_index: geometry.wpl.powi(2) / (geometry.area * torsion_constant),
            squash_load: geometry.area * strength.fy,
            epsilon: strength.epsilon,
            strain: strength.fy / modulus,
        })
    }

    /// The worse of two sections in each respect, as BB.3.2.1 takes them along a haunch.
    pub fn worse(self, other: Self) -> Self {
        Self {
            radius: self.radius.min(other.radius),
            torsion_index: self.torsion_index.max(other.torsion_index),
            squash_load: self.squash_load.min(other.squash_load),
            ..self
        }
    }

    /// Lm of BB.5, between restraints to the compression flange.
    pub fn lm(&self, compression: f64, c1: f64) -> f64 {
        let grade = self.epsilon.powi(-2);
        let megapascals = 235.0 * grade * compression / self.squash_load;
        let bending = self.torsion_index * grade * grade / (756.0 * c1 * c1);
        38.0 * self.radius / (megapascals / 57.4 + bending).sqrt()
    }

    /// Lk of BB.6, under uniform moment with the tension flange held. Infinite if it is stocky.
    pub fn lk(&self) -> f64 {
        let ratio = self.plates.h / self.plates.tf;
        let slenderness = (5.4 * self.strain * ratio * ratio - 1.0).max(0.0);
        (5.4 + 600.0 * self.strain) * ratio * self.radius / slenderness.sqrt()
    }

    /// c of BB.3.3.3, for a depth that grows to `deepest` over a share of the length. `None` for
    /// proportions that the rule does not cover.
    pub fn taper_factor(&self, deepest: f64, share: f64) -> Option<f64> {
        let (Flanged { b, h, tf, .. }, added) = (self.plates, deepest / self.plates.h - 1.0);
        if share == 0.0 || added <= 0.0 {
            return Some(1.0);
        }
        (h >= 1.2 * b && h >= 20.0 * tf)
            .then(|| 1.0 + 3.0 * added.powf(2.0 / 3.0) * share.sqrt() / (h / tf - 9.0))
    }
}

/// C1 from the greatest moment and those at the quarter points.
pub(crate) fn c1(greatest: f64, [first, middle, last]: [f64; 3]) -> f64 {
    let spread = 9.0 * (first * first + last * last) + 16.0 * middle * middle;
    let square = greatest * greatest;
    if square == 0.0 { 1.0 } else { (35.0 * square / (square + spread)).sqrt() }
}

/// Cm of BB.3.3.1, from the ratio of the end moments and η = NcrE / NcrT.
pub(crate) fn linear_gradient(ratio: f64, eta: f64) -> f64 {
    let (beta, root) = (ratio.max(-1.0), eta.sqrt());
    let b0 = (1.0 + 10.0 * eta) / (1.0 + 20.0 * eta);
    let b1 = 5.0 * root / (PI + 10.0 * root);
    let b2 = 0.5 / (1.0 + PI * root) - 0.5 / (1.0 + 20.0 * eta);
    1.0 / (b0 + beta * (b1 + beta * b2))
}

/// Cn of BB.3.3.2, from R at the ends and the quarter points and the greatest R anywhere.
pub(crate) fn any_gradient(ratios: [f64; 5], greatest: f64) -> f64 {
    let [r1, r2, r3, r4, r5] = ratios.map(|ratio| ratio.max(0.0));
    let peak = (greatest - r1.max(r5)).max(0.0);
    12.0 / (r1 + 3.0 * r2 + 4.0 * r3 + 3.0 * r4 + r5 + 2.0 * peak)
}

#[cfg(test)]
mod tests {
    use super::super::{assert_near, profile};
    use super::*;

    /// The column of Steel Buildings in Europe, with the section table's It.
    #[test]
    fn a_published_column() {
        let column = Hinged::of(&profile("IPE 500", "S355"), 210e3, 89.3e4).unwrap();
        let c1 = c1(1.0, [0.875, 0.75, 0.625]);
        assert_near(c1, 1.31, 2e-3);
        assert_near(column.lm(168e3, c1), 1584.0, 5e-3);
        // h/tf = 31.25 and iz = 43.1 mm.
        assert_near(column.lk(), 6.4143 * 31.25 * 43.1 / 7.9146_f64.sqrt(), 3e-3);
    }

    #[test]
    fn uniform_moment_is_the_datum_of_both_gradients() {
        assert_eq!(any_gradient([1.0; 5], 1.0), 1.0);
        assert_eq!(any_gradient([1.0, 0.75, 0.5, 0.25, 0.0], 1.0), 2.0);
        // Cm is a fit, which is only near 1 there.
        assert_near(linear_gradient(1.0, 0.5), 1.0, 0.08);
    }
}
