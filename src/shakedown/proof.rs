//! The two shakedown theorems, applied without a solver. Equilibrium and compatibility are checked
//! as they are for collapse, from the loads as given.

use super::koiter::Cycle;
use super::scan::{Measure, Scan};
use super::states::States;
use crate::collapse::Loaded;
use crate::collapse::proof::{self, ROUNDING};
use crate::error::{Error, Result};
use crate::statics::{Field, Motion, Part, largest};

/// An elastic analysis is refused unless it is in equilibrium to this share.
const ELASTIC_ROUNDING: f64 = 1e-7;

/// Melan's theorem: a load factor is safe if residual forces keep every elastic state within yield.
/// This is a bound on the utilisation at every point, in every state.
pub(super) fn utilisation(
    states: &States,
    loaded: &Loaded,
    residual: &Field,
    load_factor: f64,
) -> Result<f64> {
    let (length, moment) = (loaded.statics.length, loaded.reference_moment());
    let size =
        |field: &Field| largest(field.forces.iter().flat_map(|&[n, a, b]| [n * length, a, b]));
    let (actions, elastic) = states.blend();
    let all = Loaded { actions, ..loaded.clone() };
    let scale = largest([size(&elastic), all.load_size(Part::Growing), ELASTIC_ROUNDING * moment]);
    let is_balanced = proof::unbalanced(loaded, residual) <= ROUNDING * moment
        && proof::unbalanced(&all, &elastic) <= ELASTIC_ROUNDING * scale;
    let scan = Scan {
        states,
        strength: &loaded.strength,
        measure: Measure::Settled(load_factor, residual),
    };
    let (bound, _) = scan.everywhere(1.0 + ROUNDING / 2.0, ROUNDING / 4.0);
    if is_balanced && bound.is_finite() {
        Ok(bound)
    } else {
        Err(Error::unproven("the forces are not in equilibrium"))
    }
}

/// Koiter's theorem: no load factor is safe at which the elastic forces do more work on a cycle than
/// its hinges absorb.
pub(super) fn upper_bound(loaded: &Loaded, cycle: &Cycle) -> Result<f64> {
    let work = cycle.work();
    let bound = (absorbed(loaded, cycle)? - work.constant) / work.growing;
    if work.growing > 0.0 && bound.is_finite() {
        Ok(bound)
    } else {
        Err(Error::unproven("the loads do no work on the cycle"))
    }
}

/// The work that the hinges absorb in a cycle, whose deformations must add up to a compatible motion.
pub(crate) fn absorbed(loaded: &Loaded, cycle: &Cycle) -> Result<f64> {
    let hinges = || cycle.hinges.iter().map(|(hinge, _)| *hinge);
    proof::work(loaded, &Motion::new(cycle.displacements.clone(), hinges().collect()))?;
    Ok(hinges().map(|hinge| loaded.strength.at(hinge.station).dissipation(hinge.amount)).sum())
}
