//! The pairs of axial force and moment that make a whole section yield.
//!
//! With tension below a level p and compression above it, N = fy (2 A↓ − A) and M = −2 fy S↓, where
//! A↓ and S↓ are the area below p and its first moment about the centroid. Hence dM/dN = −p.

use super::geometry::Slices;

/// A shape's plastic M–N curve in terms of n = N/Np and m = M/Mp, where Mp is the moment at N = 0.
///
/// The yield set is convex and symmetric about the origin. Unless the shape is symmetric top to
/// bottom, the curve is not even in n and rises above m = 1 on one side.
#[derive(Debug)]
pub(crate) struct PlasticCurve {
    slices: Slices,
    area: f64,
    wpl: f64,
}

impl PlasticCurve {
    pub(super) fn new(slices: Slices) -> Self {
        Self { area: slices.total[0], wpl: slices.plastic_modulus(), slices }
    }

    pub(super) fn slices(&self) -> &Slices {
        &self.slices
    }

    pub(super) fn plastic_modulus(&self) -> f64 {
        self.wpl
    }

    /// The largest m that goes with `n`, which is clamped to [−1, 1], and dm/dn there.
    pub fn moment_at(&self, n: f64) -> (f64, f64) {
        let (level, first_moment) = self.slices.split(self.area_in_tension(n));
        ((-2.0 * first_moment / self.wpl).max(0.0), -level * self.area / self.wpl)
    }

    /// The tangent where the ray through `(n, m)`, with `m > 0`, meets the curve, as the normal on which
    /// that point does unit work.
    pub fn tangent(&self, n: f64, m: f64) -> [f64; 2] {
        let (n, m) = (n / (n.abs() + m), m / (n.abs() + m));
        let (level, [area, first_moment, _]) =
            self.slices.level([2.0 * m / self.area, 2.0 * n / self.wpl], m);
        let lean = level * self.area / self.wpl;
        let work = lean * (2.0 * area / self.area - 1.0) - 2.0 * first_moment / self.wpl;
        [lean / work, 1.0 / work]
    }

    /// The support function: the largest `dn`·n + `dm`·m over the yield set.
    pub fn dissipation(&self, dn: f64, dm: f64) -> f64 {
        if dm == 0.0 {
            return dn.abs();
        }
        let (dn, dm) = if dm > 0.0 { (dn, dm) } else { (-dn, -dm) };
        let level = dn / dm * self.wpl / self.area;
        let [bottom, top] = self.slices.ends();
        if level <= bottom || level >= top {
            return dn.abs();
        }
        let [area, first_moment, _] = self.slices.below(level);
        dn * (2.0 * area / self.area - 1.0) - dm * 2.0 * first_moment / self.wpl
    }

    /// The height above the centroid of the plastic neutral axis under `n` and a positive moment.
    pub(super) fn neutral_axis(&self, n: f64) -> f64 {
        self.slices.split(self.area_in_tension(n)).0
    }

    fn area_in_tension(&self, n: f64) -> f64 {
        self.area * (1.0 + n.clamp(-1.0, 1.0)) / 2.0
    }
}
