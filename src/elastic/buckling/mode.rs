//! The shape in which a frame buckles. By Rayleigh's principle its energies bound the critical
//! factor of the same frame with any other sections.

use nalgebra::{DMatrix, DVector};

use super::{Buckling, PRECISION};
use crate::elastic::compliance::Compliance;
use crate::statics::largest;

/// Rounds of inverse iteration. So near the critical factor, each gains several digits.
const ROUNDS: usize = 3;

/// The energies in a buckled shape whose slope is `s`.
pub(crate) struct Mode {
    /// For each member, twice its energy in stretching and in bending.
    pub energies: Vec<[f64; 2]>,
    /// For each member, `∫ s² dx` and the distance to its centroid.
    pub shortenings: Vec<[f64; 2]>,
    /// For each member, the rotation of its chord.
    pub turns: Vec<f64>,
    /// `−∫ N s² dx` over the frame.
    pub work: f64,
}

impl Buckling<'_> {
    /// The mode that goes with the critical factor. `None` for a frame with free motions.
    pub fn mode(&self, critical: f64) -> Option<Mode> {
        let statics = &self.structure.statics;
        let factors = self.factorise(critical).filter(|_| self.is_held())?;
        let beyond = critical * (1.0 + 2.0 * PRECISION);
        let alone = (0..self.struts.len())
            .find(|&m| self.struts[m].condensed(self.rigidity(m, beyond)[1], beyond).is_none());
        let mut moved = vec![0.0; statics.equation_count];
        if alone.is_none() {
            weakest(&mut moved, |x| factors.solve(x));
        }
        let mut mode =
            Mode { energies: Vec::new(), shortenings: Vec::new(), turns: Vec::new(), work: 0.0 };
        for (member, (strut, links)) in self.struts.iter().zip(&self.links).enumerate() {
            let amount =
                |k: usize| links.iter().map(|(freedom, row)| row[k] * moved[*freedom]).sum::<f64>();
            let [_, capped] = self.rigidity(member, critical);
            let shapes = if alone == Some(member) {
                strut.own_mode(capped, critical)?
            } else {
                let shared = DVector::from_fn(strut.shared, |k, _| amount(k + 1));
                let following = strut.following(capped, critical)?;
                DVector::from_vec(shared.iter().chain(&(following * &shared)).copied().collect())
            };
            let energy = |matrix: &DMatrix<f64>| shapes.dot(&(matrix * &shapes));
            let Compliance { rigidity, flexibility, .. } = &self.structure.compliances[member];
            let stretching = amount(0).powi(2) / flexibility[(0, 0)];
            let bending =
                if rigidity.ei.is_finite() { rigidity.ei * energy(&strut.bending) } else { 0.0 };
            mode.energies.push([stretching, bending]);
            mode.shortenings.push(strut.shortening(&shapes));
            mode.turns.push(amount(1));
            mode.work -= energy(&strut.geometric);
        }
        (mode.work > 0.0).then_some(mode)
    }
}

/// Finds the direction in which a nearly singular matrix is weakest.
pub(super) fn weakest(x: &mut [f64], solve: impl Fn(&mut [f64])) {
    // Unrelated values, so that no symmetry hides the mode.
    x.iter_mut().enumerate().for_each(|(k, value)| *value = ((k + 2) as f64).sqrt().fract());
    for _ in 0..ROUNDS {
        solve(x);
        let size = largest(x.iter().copied());
        x.iter_mut().for_each(|value| *value /= size);
    }
}
