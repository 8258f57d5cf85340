//! How much more of one load case a frame takes before any check fails.

use serde::Serialize;

use crate::check::{self, Check, CheckKind, Finding};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Frame, Term};
use crate::options::{Extent, Options};
use crate::units::Units;
use crate::words::{list, number};

/// The factor is found to this share.
const PRECISION: f64 = 2e-4;
/// The load grows by at most this multiple in a step, so that no failure is stepped over.
const LONGEST_STEP: f64 = 2.0;
/// The factor is looked for between these.
const RANGE: [f64; 2] = [1e-6, 1e6];

/// The most that one load case can be multiplied by.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Reserve {
    /// The units of every number.
    pub units: Units,
    /// The case's name.
    pub case: String,
    /// Every check passes at this multiple of the case, and one fails within 0.02% above it. It is
    /// below 1 if the frame fails as it is.
    pub factor: f64,
    /// The check that fails just above `factor`.
    pub governing: Finding,
    /// Whether some member is not fully checked out of the frame's plane.
    pub in_plane_only: bool,
    /// What the checks do not cover.
    pub not_checked: Vec<String>,
    /// How the worst position of each moving load was found.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub moving: Vec<crate::Crossing>,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) frame: Frame,
}

/// The checks under one multiple of the case.
struct Trial {
    factor: f64,
    governing: Finding,
    /// `None` if the frame cannot even be analysed.
    check: Option<Check>,
}

/// Multiplies one case in every combination, with the others as they are, until
/// [`check`](crate::check()) fails.
///
/// # Errors
/// Those of `check`. [`ErrorKind::Input`] if there is no such case. [`ErrorKind::NoAnswer`] if the frame
/// fails without it, or never fails.
pub fn reserve(frame: &Frame, case: &str, options: &Options) -> Result<Reserve> {
    frame.require_plane_frame("reserve")?;
    options.unless_cancelled(|| greatest_multiple(frame, case, options))
}

fn greatest_multiple(frame: &Frame, case: &str, options: &Options) -> Result<Reserve> {
    let Some(index) = frame.given_cases().iter().position(|own| own.name == case) else {
        let known = list(frame.given_cases().iter().map(|own| &own.name));
        return Err(Error::input(format!("there is no case `{case}`"))
            .hint(format!("the problem has {known}")));
    };
    let is_own = |term: &Term| {
        term.factor != 0.0 && frame.cases[term.case].arranges.unwrap_or(term.case) == index
    };
    let concerned = frame.keeping(|combination| combination.terms.iter().any(is_own));
    if !concerned.combinations.iter().any(|combination| combination.ultimate)
        && concerned.limits.is_empty()
    {
        return Err(Error::no_answer(format!(
            "case `{case}` is in no combination that is checked"
        )));
    }
    let trial = |problem: &Frame, factor: f64| {
        options.progress(&format!("checking {} × {case}", number(factor)), None)?;
        let mut scaled = problem.clone();
        let terms = scaled.combinations.iter_mut().flat_map(|combination| &mut combination.terms);
        terms.filter(|term| is_own(term)).for_each(|term| term.factor *= factor);
        Trial::new(&scaled, factor, &options.quiet().extent(Extent::Verdict))
    };
    let mut low = trial(frame, 1.0)?;
    let mut high = if low.governing.passed {
        None
    } else {
        Some(std::mem::replace(&mut low, trial(frame, RANGE[0])?))
    };
    if !low.governing.passed {
        let Finding { utilisation, .. } = low.governing;
        return Err(Error::no_answer(format!(
            "the frame fails even without `{case}`: the {} has a utilisation of {}",
            low.governing.phrase(),
            number(utilisation)
        )));
    }
    let mut halves = false;
    let governing = loop {
        let next = match high.take_if(|high| high.factor <= low.factor * (1.0 + PRECISION)) {
            Some(high) => break high.governing,
            None if low.factor > RANGE[1] => {
                return Err(Error::no_answer(format!(
                    "no multiple of `{case}` up to a million makes a check fail"
                )));
            }
            None => {
                high.as_ref().map_or(LONGEST_STEP * low.factor, |high| between(&low, high, halves))
            }
        };
        let width = high.as_ref().map(|high| high.factor - low.factor);
        match trial(&concerned, next)? {
            passing if passing.governing.passed => low = passing,
            failing => high = Some(failing),
        }
        // Where a check jumps, interpolation crawls.
        halves = width
            .zip(high.as_ref())
            .is_some_and(|(width, high)| !halves && high.factor - low.factor > width / 2.0);
    };
    let check = low.check.ok_or_else(|| Error::unproven("the frame passes no check"))?;
    Ok(Reserve {
        units: frame.units,
        case: case.into(),
        factor: low.factor,
        governing: Finding { working: governing.working.filter(|_| options.working), ..governing },
        in_plane_only: check.in_plane_only,
        not_checked: check.not_checked,
        moving: check.moving,
        warnings: check.warnings,
        frame: frame.clone(),
    })
}

/// The next factor to try: where the utilisation should reach 1, but not at either end.
fn between(low: &Trial, high: &Trial, halves: bool) -> f64 {
    let [below, above] = [low, high].map(|trial| trial.governing.utilisation);
    let share = Some((1.0 - below) / (above - below))
        .filter(|share| !halves && *share >= 0.0 && above.is_finite());
    let margin = (0.9 * PRECISION * low.factor).min((high.factor - low.factor) / 2.0);
    (low.factor + share.unwrap_or(0.5) * (high.factor - low.factor))
        .max(low.factor + margin)
        .min(high.factor - margin)
}

impl Trial {
    fn new(frame: &Frame, factor: f64, options: &Options) -> Result<Self> {
        let fallen = || Finding::factor(CheckKind::Strength, &frame.combinations[0], 0.0);
        let check = match options.unless_cancelled(|| check::verdict(frame, options, false)) {
            // More of a constant load can bring the frame down before anything grows.
            Err(error) if error.kind() == ErrorKind::NoAnswer && factor > 1.0 => None,
            outcome => Some(outcome?),
        };
        let governing = check.as_ref().and_then(|check| Finding::governing(&check.checks)).cloned();
        Ok(Self { factor, governing: governing.unwrap_or_else(fallen), check })
    }
}
