//! The mirror symmetry of a frame, under which sway and gravity do no work on each other.

use nalgebra::DMatrix;

use super::super::energy::Energy;
use crate::statics::{Statics, largest};

/// Nodes mirror each other within this share of a typical member, and energies within this share.
const ROUNDING: f64 = 1e-10;
/// What a reflection in a vertical line does to ux, uy and rz.
const SIGNS: [f64; 3] = [-1.0, 1.0, -1.0];

/// Each equation's image, and its sign there.
pub(super) struct Mirror(Vec<(usize, f64)>);

impl Mirror {
    /// `None` unless every design of the frame has a symmetric stiffness and weight.
    pub fn new(energy: &Energy, statics: &Statics) -> Option<Self> {
        let twins = statics.frame.mirror_images(ROUNDING * statics.span)?;
        let mut images = vec![None; statics.equation_count];
        for (twin, own) in twins.into_iter().zip(&statics.equations) {
            for ((own, twin), sign) in own.iter().zip(statics.equations[twin]).zip(SIGNS) {
                if let Some(own) = own {
                    images[*own] = Some((twin?, sign));
                }
            }
        }
        let mirror = Self(images.into_iter().collect::<Option<_>>()?);
        let is_paired = mirror.0.iter().enumerate().all(|(own, image)| mirror.0[image.0].0 == own);

        // Two different quadratic forms differ at almost every point.
        let mut random = fastrand::Rng::with_seed(0);
        let any = DMatrix::from_fn(mirror.0.len(), 1, |_, _| random.f64() - 0.5);
        let [own, image] = [&any, &mirror.reflect(&any)].map(|moved| {
            let strains = energy.strains.strains(moved.as_slice());
            energy.strains.products(&strains, &strains)
        });
        let is_even = |loads: &[f64]| {
            let loads = DMatrix::from_column_slice(loads.len(), 1, loads);
            largest((mirror.reflect(&loads) - &loads).iter().copied())
                <= 1e2 * ROUNDING * loads.amax()
        };
        let holds = is_paired
            && own.iter().zip(image).all(|(own, image)| (own - image).abs() <= ROUNDING * own)
            && energy.weights.iter().all(|weight| is_even(&weight.loads));
        holds.then_some(mirror)
    }

    fn reflect(&self, forces: &DMatrix<f64>) -> DMatrix<f64> {
        DMatrix::from_fn(forces.nrows(), forces.ncols(), |equation, column| {
            let (image, sign) = self.0[equation];
            sign * forces[(image, column)]
        })
    }

    /// The symmetric and the antisymmetric part of each column.
    pub fn split(&self, forces: &DMatrix<f64>) -> Vec<DMatrix<f64>> {
        let image = self.reflect(forces);
        vec![(forces + &image) / 2.0, (forces - image) / 2.0]
    }
}
