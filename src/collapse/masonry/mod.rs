//! The collapse of masonry, after Heyman.
//!
//! Its joints are yield sets like any other, so the mechanism and both proofs are those of a frame.
//! Only the static problem differs: `program` poses it in the few redundants of a chain of many
//! blocks. `standing` finds the depth and the friction that the loads need.

mod bracket;
mod program;
mod severity;
mod standing;

pub(crate) use program::Fields;
pub(crate) use severity::Severity;
pub(crate) use standing::{Need, Standing};

use super::{AGREEMENT, Loaded, Solution, balance, prove};
use crate::error::{Error, Result};

use crate::solver::Failure;
use crate::statics::{Part, Redundants, Statics};

/// With more redundants, the simplex method would only run out of time.
const MOST_REDUNDANTS: usize = 600;

pub(crate) fn redundants(statics: &Statics) -> Result<Redundants> {
    if statics.redundancy() > MOST_REDUNDANTS {
        return Err(Error::input(format!(
            "a structure with masonry may have at most {MOST_REDUNDANTS} redundancies, and this has {}",
            statics.redundancy()
        )));
    }
    let reach = statics.frame.masonry().map(|(whole, _)| whole.curve.length).fold(0.0, f64::max);
    Redundants::new(statics, reach)
        .ok_or_else(|| Error::unproven("rounding swamps the equations of equilibrium"))
}

pub(crate) fn unproven(failure: Failure) -> Error {
    Error::unproven(failure.to_string())
}

/// The proved collapse of one combination, or `None` if its growing loads can cause none.
pub(super) fn solve(loaded: &Loaded) -> Result<Option<Solution>> {
    let (redundants, has_constant) = (redundants(loaded.statics)?, loaded.actions.has_constant());
    let (fields, frame) = (Fields::new(loaded, &redundants), loaded.frame());
    let falls = |load_factor: f64| {
        let own = frame.combinations.iter().find(|own| own.name == loaded.actions.name)?;
        Some(Standing::new(loaded.statics, &redundants, frame, own, load_factor).refusal())
    };
    let refusal =
        |load_factor: f64| falls(load_factor).unwrap_or_else(|| unproven(Failure::Infeasible));
    if has_constant && fields.standing(0.0).map_err(unproven)?.is_none() {
        return Err(refusal(0.0));
    }
    let Some(field) = fields.at_collapse().map_err(unproven)? else { return Ok(None) };
    if field.factors.growing * loaded.load_size(Part::Growing)
        < AGREEMENT * loaded.reference_moment()
    {
        return Err(refusal(1.0));
    }
    prove(loaded, &balance(loaded, field), None, &[]).map(Some)
}
