//! The yield condition as a few smooth functions, which is how Newton's method needs it.

use super::{Capacity, Deformation, Face, Forces};
use crate::model::{BySign, Interaction};

/// One smooth side of a yield set, named by the signs of the forces that reach it. A curved set has
/// two, which meet at the squash loads, but an ellipse is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Branch {
    n: i8,
    m: i8,
}

/// How far some forces are past a branch, as a share of the strength, and the gradient of that.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Excess {
    pub value: f64,
    pub normal: Deformation,
    /// Whether the branch passes through the origin.
    pub is_slack: bool,
}

impl Branch {
    pub fn is_axial(self) -> bool {
        self.m == 0
    }
}

impl Capacity {
    pub fn branches(&self) -> impl Iterator<Item = Branch> + '_ {
        let signs: &[[i8; 2]] = match self.interaction {
            Interaction::None => &[[0, 1], [0, -1], [1, 0], [-1, 0]],
            Interaction::Linear => &[[1, 1], [-1, -1], [-1, 1], [1, -1]],
            Interaction::Ellipse => &[[0, 1]],
            _ => &[[0, 1], [0, -1]],
        };
        let is_limited = |size: BySign, sign: i8| sign == 0 || size.of(sign.into()).is_finite();
        let limited =
            signs.iter().filter(move |[n, m]| is_limited(self.np, *n) && is_limited(self.mp, *m));
        limited.map(|&[n, m]| Branch { n, m })
    }

    /// A smooth convex function of the forces, which is zero on a branch.
    pub fn excess(&self, branch: Branch, forces: Forces) -> Excess {
        let (n, m) = (f64::from(branch.n), f64::from(branch.m));
        if !self.is_curved() {
            let face = Some(self.absolute([n, m])).filter(|face| face.normal != Deformation::NONE);
            let face = face
                .or_else(|| self.slack())
                .unwrap_or(Face { normal: Deformation::NONE, limit: 1.0 });
            return Excess {
                value: -face.margin(forces),
                normal: face.normal,
                is_slack: face.is_slack(),
            };
        }
        if let Interaction::Ellipse = self.interaction {
            let Forces { n, m } = self.relative(forces);
            let (value, normal) = ((n * n + m * m - 1.0) / 2.0, self.absolute([n, m]).normal);
            return Excess { value, normal, is_slack: false };
        }
        let (np, mp) = (self.np.of(forces.n), self.mp.of(m));
        let (moment, slope) = self.moment_at(m * forces.n / np);
        let normal = Deformation { extension: -m * slope / np, rotation: m / mp };
        Excess { value: m * forces.m / mp - moment, normal, is_slack: false }
    }

    /// The second derivative of the excess by the axial force.
    pub fn curvature(&self, branch: Branch, forces: Forces) -> f64 {
        /// Small beside any fillet, and large beside rounding.
        const STEP: f64 = 1e-5;
        let np = self.np.of(forces.n);
        if let Interaction::Ellipse = self.interaction {
            return np.powi(-2);
        }
        let [before, after] =
            [-STEP, STEP].map(|by| self.moment_at(f64::from(branch.m) * forces.n / np + by).1);
        (before - after) / (2.0 * STEP * np * np)
    }

    /// The same by the moment, which only an ellipse has.
    pub fn bending_curvature(&self) -> f64 {
        if matches!(self.interaction, Interaction::Ellipse) {
            self.mp.positive.powi(-2)
        } else {
            0.0
        }
    }

    /// A curved set's largest M/Mp at this N/Np, and its slope. Past the squash load it runs on.
    fn moment_at(&self, n: f64) -> (f64, f64) {
        let Interaction::Exact(curve) = &self.interaction else { return (1.0 - n * n, -2.0 * n) };
        let (moment, slope) = curve.moment_at(n);
        (moment + slope * (n - n.clamp(-1.0, 1.0)), slope)
    }
}
