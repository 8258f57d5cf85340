//! The effective section of class 4, by EN 1993-1-5, 4.3 and 4.4.

use super::parts::{Lie, Part, parts};
use crate::section::{CrossSection, Geometry, Shape};

/// A tube's d/t over ε² at which it starts to lose area and modulus, and past which the rule for
/// that no longer holds.
const TUBE: [f64; 3] = [90.0, 140.0, 240.0];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Effective {
    /// Under uniform compression.
    pub area: f64,
    /// How far the centroid of that area lies from the gross one.
    pub shift: f64,
    /// The least elastic modulus under a sagging moment, and under a hogging one.
    pub moduli: [f64; 2],
}

/// ∫dA, ∫z dA and ∫z² dA about the gross centroid.
#[derive(Clone, Copy)]
struct Moments([f64; 3]);

impl Moments {
    fn without(self, area: f64, [from, to]: [f64; 2]) -> Self {
        let (middle, Self([zeroth, first, second])) = ((from + to) / 2.0, self);
        let own = (to - from).powi(2) / 12.0;
        Self([zeroth - area, first - area * middle, second - area * (middle * middle + own)])
    }

    fn centroid(self) -> f64 {
        self.0[1] / self.0[0]
    }
}

impl CrossSection {
    /// `None` without a yield strength, and for polygons and thin-walled shapes.
    pub fn effective(&self) -> Option<Effective> {
        let (geometry, epsilon) = (&*self.geometry, self.strength?.epsilon);
        if let Shape::Tube { d, t } = geometry.shape {
            let share = |limit: f64| (limit * epsilon * epsilon * t / d).min(1.0);
            let modulus = geometry.wel * share(TUBE[1]).powf(0.25);
            let area = geometry.area * share(TUBE[0]).sqrt();
            return Some(Effective { area, shift: 0.0, moduli: [modulus; 2] });
        }
        let parts = parts(geometry)?;
        let gross = Moments([geometry.area, 0.0, geometry.i]);
        let squashed =
            parts.iter().fold(gross, |left, part| part.reduce(left, geometry, epsilon, |_| 1.0));
        let modulus = |side: f64| {
            // The flanges go first, and the webs take their stresses from what is left: 4.4(3).
            let left = [false, true].into_iter().fold(gross, |before, is_web| {
                let stress = |z: f64| side * (z - before.centroid());
                let own = parts.iter().filter(|part| (part.lie == Lie::Upright) == is_web);
                own.fold(before, |left, part| part.reduce(left, geometry, epsilon, stress))
            });
            let (centroid, [bottom, top]) = (left.centroid(), geometry.heights);
            let inertia = left.0[2] - left.0[1] * centroid;
            (inertia / (top - centroid).max(centroid - bottom)).min(geometry.wel)
        };
        let moduli = [1.0, -1.0].map(modulus);
        Some(Effective { area: squashed.0[0], shift: squashed.centroid().abs(), moduli })
    }

    /// Whether it is a tube so thin that it buckles as a shell.
    pub fn is_shell(&self) -> bool {
        let (&Shape::Tube { d, t }, Some(strength)) = (&self.geometry.shape, self.strength) else {
            return false;
        };
        d / t > TUBE[2] * strength.epsilon.powi(2)
    }
}

impl Part {
    /// Takes away what buckles, under a compressive stress that is known at each height.
    fn reduce(
        &self,
        moments: Moments,
        geometry: &Geometry,
        epsilon: f64,
        stress: impl Fn(f64) -> f64,
    ) -> Moments {
        let ([root, tip], is_upright) = (self.heights, self.lie == Lie::Upright);
        let extent = (tip - root).abs();
        let thickness = if is_upright { extent / self.ratio } else { extent };
        // An angle's leg counts from its heel, 4.4(2).
        let ratio = self.ratio + f64::from(matches!(geometry.shape, Shape::Angle { .. }));
        let area = self.copies(&geometry.shape) * ratio * thickness * thickness;
        // Both legs are as slender as the longer.
        let ratio =
            if let Shape::Angle { b, h, t, .. } = geometry.shape { b.max(h) / t } else { ratio };
        let [at_root, at_tip] =
            if is_upright { [root, tip].map(stress) } else { [stress((root + tip) / 2.0); 2] };
        if at_root.max(at_tip) <= 0.0 || !(ratio > 0.0 && area.is_finite()) {
            return moments;
        }
        let psi = at_root.min(at_tip) / at_root.max(at_tip);
        let [from, to] = match self.outstand {
            true => outstand_gap(ratio / epsilon, psi, at_tip >= at_root),
            false if at_root >= at_tip => internal_gap(ratio / epsilon, psi),
            false => internal_gap(ratio / epsilon, psi).map(|share| 1.0 - share),
        };
        let lost = [from, to].map(|share| root + share * (tip - root));
        moments.without(area * (to - from).abs(), if is_upright { lost } else { self.heights })
    }

    /// How many plates of the section this part stands for.
    fn copies(&self, shape: &Shape) -> f64 {
        let is_paired = match (shape, self.lie) {
            (Shape::I(_) | Shape::Haunched { .. } | Shape::Tee(_), lie) => lie == Lie::Level,
            (Shape::Turned(upright), Lie::Upright) => !matches!(**upright, Shape::Tee(_)),
            (Shape::Box { .. }, lie) => lie == Lie::Upright,
            _ => false,
        };
        if is_paired { 2.0 } else { 1.0 }
    }
}

/// λp of 4.4(2), from c / tε.
fn plate_slenderness(ratio: f64, k_sigma: f64) -> f64 {
    ratio / (28.4 * k_sigma.sqrt())
}

/// The share of a plate's width that is in compression.
fn compressed(psi: f64) -> f64 {
    1.0 / (1.0 - psi.min(0.0))
}

/// The part of an internal plate that is lost, as shares of its width from the more compressed
/// edge: table 4.1.
fn internal_gap(ratio: f64, psi: f64) -> [f64; 2] {
    let tabled = psi.max(-3.0);
    let k_sigma = match tabled {
        0.0.. => 8.2 / (1.05 + tabled),
        -1.0.. => 7.81 - 6.29 * tabled + 9.78 * tabled * tabled,
        _ => 5.98 * (1.0 - tabled).powi(2),
    };
    let lambda = plate_slenderness(ratio, k_sigma);
    if lambda <= 0.5 + (0.085 - 0.055 * tabled).sqrt() {
        return [0.0; 2];
    }
    let rho = ((lambda - 0.055 * (3.0 + tabled)) / (lambda * lambda)).min(1.0);
    let first = rho * 2.0 / (5.0 - psi.max(0.0));
    [first, first + 1.0 - rho].map(|share| share * compressed(psi))
}

/// The same for an outstand, from its root: table 4.2.
fn outstand_gap(ratio: f64, psi: f64, is_worst_at_tip: bool) -> [f64; 2] {
    let k_sigma = match is_worst_at_tip {
        true => 0.57 + psi.max(-3.0) * (0.07 * psi.max(-3.0) - 0.21),
        false if psi >= 0.0 => 0.578 / (psi + 0.34),
        false => 1.7 + psi.max(-1.0) * (17.1 * psi.max(-1.0) - 5.0),
    };
    let lambda = plate_slenderness(ratio, k_sigma);
    let rho = if lambda <= 0.748 { 1.0 } else { ((lambda - 0.188) / (lambda * lambda)).min(1.0) };
    let end = if is_worst_at_tip { 1.0 } else { compressed(psi) };
    [end - (1.0 - rho) * compressed(psi), end]
}

#[cfg(test)]
mod tests {
    use super::super::{assert_near, profile};
    use crate::section::{Flanged, Shape};

    #[test]
    fn a_slender_web_in_compression() {
        // c/t = 514 / 12, so λp = 0.927 and ρ = 0.823.
        let effective = profile("IPE 600", "S355").effective().unwrap();
        assert_near(effective.area, 15598.0 - 0.177 * 514.0 * 12.0, 1e-3);
        assert!(effective.shift < 1e-9);
    }

    #[test]
    fn a_plate_girder_in_bending_by_hand() {
        let girder = Flanged { b: 200.0, h: 1240.0, tf: 20.0, tw: 6.0, r: 0.0, taper: None };
        let section = profile("IPE 600", "S235").reshaped(Shape::I(girder)).unwrap();
        // ψ = −1 and kσ = 23.9, so λp = 1.4405 and ρ = 0.6412. Of the 600 in compression, 153.9 next
        // to the flange and 230.8 next to the axis remain.
        let (lost, height) = (215.3 * 6.0, 230.8 + 215.3 / 2.0);
        let area = 15200.0 - lost;
        let drop = lost * height / area;
        let gross = (200.0 * 1240_f64.powi(3) - 194.0 * 1200_f64.powi(3)) / 12.0;
        let inertia = gross - lost * (height * height + 215.3 * 215.3 / 12.0) - area * drop * drop;
        for modulus in section.effective().unwrap().moduli {
            assert_near(modulus, inertia / (620.0 + drop), 1e-3);
        }
    }
}
