//! How much more of one load case a frame takes before any check fails.

use serde::Serialize;

use crate::check::{self, Check, CheckKind, Detail, Finding};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Frame, Term};
use crate::moving::{Placement, place};
use crate::options::{Extent, Options};
use crate::units::Units;
use crate::words::{list, number};

/// The factor is found to this share.
const PRECISION: f64 = 2e-4;
/// The load grows by at most this multiple in a step, so that no failure is stepped over.
const LONGEST_STEP: f64 = 2.0;
/// After this many wrong guesses at the worst positions of moving loads, every trial is in full.
const GUESSES: usize = 5;
/// The factor is looked for between these.
const RANGE: [f64; 2] = [1e-6, 1e6];
/// A multiple that is slight, but well above the rounding of the other loads.
const SMALL: f64 = 1e-4;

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
#[derive(Clone)]
struct Trial {
    factor: f64,
    governing: Finding,
    /// `None` if the frame cannot even be analysed.
    check: Option<Check>,
    /// The positions of the moving loads that are worst for some check, each with its combination's name.
    worst: Vec<(String, Placement)>,
}

#[derive(Clone)]
struct Bracket {
    /// It passes.
    low: Trial,
    /// It fails, if anything has.
    high: Option<Trial>,
}

struct Search<'a> {
    case: &'a str,
    index: usize,
    options: &'a Options,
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
    let search = Search { case, index, options };
    let concerned = frame
        .keeping(|combination| combination.terms.iter().any(|term| search.multiplies(frame, term)));
    if !concerned.combinations.iter().any(|combination| combination.ultimate)
        && concerned.limits.is_empty()
    {
        return Err(Error::no_answer(format!(
            "case `{case}` is in no combination that is checked"
        )));
    }

    let mut low = search.trial(frame, 1.0)?;
    let high = if low.governing.passed {
        None
    } else {
        Some(std::mem::replace(&mut low, search.least(frame)?))
    };
    if !low.governing.passed {
        let Finding { utilisation, .. } = low.governing;
        return Err(Error::no_answer(format!(
            "the frame fails even without `{case}`: the {} has a utilisation of {}",
            low.governing.phrase(),
            number(utilisation)
        )));
    }
    let bracket = search.at_known_positions(&concerned, Bracket { low, high })?;
    let Bracket { low, high } = search.close(&concerned, bracket)?;
    let Some(Trial { governing, .. }) = high else {
        return Err(Error::no_answer(format!(
            "no multiple of `{case}` up to a million makes a check fail"
        )));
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

impl Search<'_> {
    fn multiplies(&self, frame: &Frame, term: &Term) -> bool {
        term.factor != 0.0 && frame.cases[term.case].arranges.unwrap_or(term.case) == self.index
    }

    fn trial(&self, problem: &Frame, factor: f64) -> Result<Trial> {
        self.options.progress(&format!("checking {} × {}", number(factor), self.case), None)?;
        let mut frame = problem.clone();
        let terms = frame.combinations.iter_mut().flat_map(|combination| &mut combination.terms);
        terms.filter(|term| self.multiplies(problem, term)).for_each(|term| term.factor *= factor);
        let options = self.options.quiet().extent(Extent::Verdict);
        let verdict = || match frame.has_moving_loads() {
            true => check::checked(
                &frame,
                check::for_checks(&frame, &options)?,
                &options,
                Detail::Warnings,
            ),
            false => Ok((check::verdict(&frame, &options, Detail::Warnings)?, Vec::new())),
        };
        let (check, worst) = match options.unless_cancelled(verdict) {
            // More of a constant load can bring the frame down before anything grows.
            Err(error) if error.kind() == ErrorKind::NoAnswer && factor > 1.0 => None,
            outcome => Some(outcome?),
        }
        .unzip();
        let fallen = || Finding::factor(CheckKind::Strength, &frame.combinations[0], 0.0);
        let governing = check.as_ref().and_then(|check| Finding::governing(&check.checks)).cloned();
        let named = |placement: Placement| {
            (frame.combinations[placement.combination].name.clone(), placement)
        };
        let worst = worst.into_iter().flatten().map(named).collect();
        Ok(Trial { factor, governing: governing.unwrap_or_else(fallen), check, worst })
    }

    /// The trial at the start of the range. Beside so little of the case, the other loads may swamp the
    /// proof of a collapse that they cannot cause.
    fn least(&self, problem: &Frame) -> Result<Trial> {
        match self.trial(problem, RANGE[0]) {
            Err(error) if error.kind() == ErrorKind::Unproven => self.trial(problem, SMALL),
            outcome => outcome,
        }
    }

    /// Narrows a bracket to [`PRECISION`], or raises it to the end of the range.
    fn close(&self, problem: &Frame, Bracket { mut low, mut high }: Bracket) -> Result<Bracket> {
        let mut halves = false;
        loop {
            let next = match &high {
                Some(high) if high.factor > low.factor * (1.0 + PRECISION) => {
                    between(&low, high, halves)
                }
                None if low.factor <= RANGE[1] => LONGEST_STEP * low.factor,
                _ => return Ok(Bracket { low, high }),
            };
            let width = high.as_ref().map(|high| high.factor - low.factor);
            match self.trial(problem, next)? {
                passing if passing.governing.passed => low = passing,
                failing => high = Some(failing),
            }
            // Where a check jumps, interpolation crawls.
            halves = width
                .zip(high.as_ref())
                .is_some_and(|(width, high)| !halves && high.factor - low.factor > width / 2.0);
        }
    }

    /// A trial moves the loads through hundreds of positions. So the bracket is closed with them at the
    /// few that have been worst, and only its lower end is tried in full.
    fn at_known_positions(&self, problem: &Frame, mut bracket: Bracket) -> Result<Bracket> {
        let mut known: Vec<Placement> = Vec::new();
        for _ in (0..GUESSES).filter(|_| problem.has_moving_loads()) {
            let before = known.len();
            for (name, placement) in
                bracket.high.iter().chain([&bracket.low]).flat_map(|trial| &trial.worst)
            {
                let own = problem.combinations.iter().position(|own| own.name == *name);
                let own = own.map(|combination| Placement { combination, ..placement.clone() });
                known.extend(own.filter(|own| !known.contains(own)));
            }
            if known.len() == before {
                break;
            }
            let Bracket { low, high } =
                self.close(&place(problem, &known, Vec::new()), bracket.clone())?;
            if low.factor == bracket.low.factor {
                return Ok(Bracket { high, ..bracket });
            }
            match self.trial(problem, low.factor)? {
                low if low.governing.passed => return Ok(Bracket { low, high }),
                failing => bracket.high = Some(failing),
            }
        }
        Ok(bracket)
    }
}
