//! An elastic, perfectly plastic section between first yield and full plasticity.
//!
//! The stress is linear within a core about the neutral axis, and fy beyond it. Stresses are in
//! units of fy here, and heights are from the centroid.

use serde::Serialize;

use super::{CrossSection, Geometry, SectionForces};

/// A core this many times the depth, or that share of it, stands for the elastic or the fully plastic state.
const EXTREME: f64 = 1e6;
/// A product of area below this share of the second moment is rounding.
const SKEW: f64 = 1e-9;

/// The normal stresses in a section that its forces have taken past first yield.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PartlyPlastic {
    /// The depth that has not yielded.
    pub elastic_core: f64,
    /// Points `[z, σ]` from the bottom up, between which the stress is linear.
    pub plastic_stress: Vec<[f64; 2]>,
    /// The same once the forces are taken off; `None` if that would cause yield in reverse.
    pub residual_stress: Option<Vec<[f64; 2]>>,
}

/// The middle of a range, once it has closed on where `is_low` stops being true.
fn bisect([mut low, mut high]: [f64; 2], is_low: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = low.midpoint(high);
        *(if is_low(middle) { &mut low } else { &mut high }) = middle;
    }
    low.midpoint(high)
}

impl Geometry {
    /// M/My at a curvature of `ratio` times that of first yield, with no axial force.
    pub(super) fn moment_at_curvature(&self, ratio: f64) -> f64 {
        if ratio <= 1.0 { ratio } else { self.bent(0.0, self.i / self.wel / ratio).1 / self.wel }
    }

    /// The neutral axis and the positive moment that go with an axial force and a core of this half depth.
    fn bent(&self, n: f64, core: f64) -> (f64, f64) {
        let resultants = |axis: f64| {
            let (low, high) = (self.slices().below(axis - core), self.slices().below(axis + core));
            let within = |k: usize| high[k] - low[k];
            [0, 1].map(|k| {
                let yielded = low[k] - (self.slices().total[k] - high[k]);
                yielded + (axis * within(k) - within(k + 1)) / core
            })
        };
        let axis = bisect([self.heights[0] - core, self.heights[1] + core], |axis| {
            resultants(axis)[0] < n
        });
        (axis, -resultants(axis)[1])
    }

    /// The state under N/fy and M/fy, if that is past first yield and no more than fully plastic.
    pub(crate) fn partly_plastic(&self, n: f64, m: f64) -> Option<PartlyPlastic> {
        let elastic = |z: f64| n / self.area - m * z / self.i;
        let (sense, [bottom, top]) = (m.signum(), self.heights);
        let most = self.wpl * self.curve.moment_at(sense * n / self.area).0;
        if self.heights.iter().all(|&z| elastic(z).abs() <= 1.0)
            || n.abs() >= self.area
            || m.abs() > most * (1.0 + SKEW)
        {
            return None;
        }
        // The moment falls as the core grows. Reversing every stress makes it positive.
        let cores = [1.0 / EXTREME, EXTREME].map(|times| (times * self.depth()).ln());
        let core = bisect(cores, |core| self.bent(sense * n, core.exp()).1 > m.abs()).exp();
        let axis = self.bent(sense * n, core).0;
        let edges = [axis - core, axis + core].map(|z| z.clamp(bottom, top));
        let mut levels = vec![bottom, edges[0], edges[1], top];
        levels.dedup();
        let stress = |z: f64| sense * ((axis - z) / core).clamp(-1.0, 1.0);
        let points = |of: &dyn Fn(f64) -> f64| {
            levels.iter().map(|&z| [self.place([0.0, z])[1], of(z)]).collect::<Vec<_>>()
        };
        let residual = points(&|z| stress(z) - elastic(z));
        Some(PartlyPlastic {
            elastic_core: edges[1] - edges[0],
            plastic_stress: points(&stress),
            residual_stress: residual
                .iter()
                .all(|point| point[1].abs() <= 1.0 + 1.0 / EXTREME)
                .then_some(residual),
        })
    }
}

impl CrossSection {
    /// The stresses past first yield, or why `forces` have none that can be given.
    pub(super) fn partly_plastic(
        &self,
        forces: SectionForces,
        fy: f64,
    ) -> Result<PartlyPlastic, &'static str> {
        let geometry = &self.geometry;
        if forces.m_minor != 0.0 || geometry.i_product.abs() > SKEW * geometry.i {
            return Err(
                "it bends about both axes, so the stresses given are elastic ones that it cannot reach",
            );
        }
        let state = geometry.partly_plastic(forces.n / fy, forces.m / fy);
        let mut state =
            state.ok_or("the forces are more than the fully plastic section can carry")?;
        state
            .plastic_stress
            .iter_mut()
            .chain(state.residual_stress.iter_mut().flatten())
            .for_each(|point| point[1] *= fy);
        Ok(state)
    }
}
