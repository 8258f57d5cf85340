//! Bounds on the collapse load factor from a guess: a mechanism, or the values of some moments.

mod advice;
mod hinges;
mod moments;
mod position;
mod results;
mod safest;

use itertools::Itertools;
pub use position::{FixedMoment, Position};
pub use results::{Bound, Bounds, Breach, Misplaced, Move, Trial};

use crate::error::{Error, Result};
use crate::mechanisms::{Setting, bending_only};
use crate::model::Frame;
use crate::named::Named;
use crate::options::Options;
use crate::statics::Statics;

/// Both bounds from a mechanism, in a frame whose sections all have their strengths.
pub(crate) fn from_hinges(frame: &Frame, hinges: &[Position], options: &Options) -> Result<Bounds> {
    each_combination(frame, options, |setting, warnings| hinges::bound(setting, hinges, warnings))
}

/// The lower bound from some moments, likewise.
pub(crate) fn from_moments(
    frame: &Frame,
    moments: &[FixedMoment],
    options: &Options,
) -> Result<Bounds> {
    each_combination(frame, options, |setting, _| moments::bound(setting, moments))
}

/// A bound, or why the guess gives none for one combination though it may for another.
type Attempt = std::result::Result<Bound, Error>;

fn each_combination(
    frame: &Frame,
    options: &Options,
    attempt: impl Fn(&Setting, &mut Vec<String>) -> Result<Attempt>,
) -> Result<Bounds> {
    let frame = &*crate::collapse::at_collapse(frame, options)?;
    let (simplified, caveat) = bending_only(frame);
    let statics = Statics::plastic(&simplified);
    let mut warnings = statics.warnings();
    let bending_only = caveat.is_some();
    warnings.extend(caveat.into_iter().chain(frame.unused_imperfection()));
    let mut attempts = Vec::new();
    for combination in simplified.ultimate()? {
        options.progress(&format!("bounding {}", combination.name), None)?;
        let setting = Setting::new(&statics, combination, options)?;
        attempts.push((combination.name.clone(), attempt(&setting, &mut warnings)?));
    }
    if let Some((_, Err(first))) =
        attempts.first().filter(|_| attempts.iter().all(|(_, bound)| bound.is_err()))
    {
        return Err(first.clone());
    }
    let settle = |(name, attempt): (String, Attempt)| {
        let bound = attempt.unwrap_or_else(|refusal| {
            warnings.extend(refusal.diagnostics().iter().map(|fault| fault.message.clone()));
            Bound::default()
        });
        (name, bound)
    };
    let combinations: Named<Bound> = attempts.into_iter().map(settle).collect();
    let warnings = warnings.into_iter().unique().collect();
    Ok(Bounds { units: frame.units, bending_only, combinations, warnings, frame: frame.clone() })
}
