//! The least depth and the least friction with which masonry stands under some loads.

use itertools::Itertools;

use super::bracket::{Bracket, Tried};
use super::{Fields, unproven};
use crate::collapse::{Loaded, balance, proof};
use crate::error::{Error, Result};
use crate::model::{Combination, Frame, Masonry};
use crate::statics::{Actions, Field, Redundants, Statics};
use crate::words::{figures, list};

/// Masonry that stands with this share of its depth, or with this friction, needs none.
const NEXT_TO_NONE: f64 = 1e-5;
/// Below this, the levers are so short that the solver may fail. To say that it falls is then safe.
const SLIGHT: f64 = 1e-3;
/// The most that the depth is multiplied by, and the most friction that is tried.
const MOST: f64 = 100.0;
/// The steps in which more is tried. Too deep a ring can be too heavy, so they are short.
const GROWTH: f64 = 1.2;

/// What masonry may have too little of.
#[derive(Clone, Copy)]
pub(crate) enum Need {
    /// As a multiple of every section's depth, with the weight that it then has.
    Depth,
    /// The same coefficient in every joint.
    Friction,
}

impl Need {
    /// The frame whose masonry has this much.
    pub fn give(self, frame: &Frame, value: f64) -> Frame {
        frame.with_masonry(|own| match self {
            Self::Depth => Masonry { depth: value * own.depth, ..own },
            Self::Friction => Masonry { friction: Some(value), ..own },
        })
    }

    fn most(self, frame: &Frame) -> f64 {
        match self {
            // The intrados cannot pass the centre of its arc.
            Self::Depth => frame
                .masonry()
                .map(|(whole, own)| 2.0 / (whole.curve.curvature.abs() * own.depth))
                .fold(MOST, f64::min),
            Self::Friction => MOST,
        }
    }
}

/// One combination at one load factor, on masonry that may be changed.
pub(crate) struct Standing<'a> {
    statics: &'a Statics<'a>,
    redundants: &'a Redundants,
    /// It has the geometry of `statics`, and the cases of `combination`.
    frame: &'a Frame,
    combination: &'a Combination,
    load_factor: f64,
}

/// The least value of something with which the masonry stands, and the proof that it does.
pub(crate) struct Least {
    pub value: f64,
    /// Whether it stands with the least that is tried.
    pub is_next_to_none: bool,
    pub frame: Frame,
    pub actions: Actions,
    pub field: Field,
}

impl<'a> Standing<'a> {
    pub fn new(
        statics: &'a Statics<'a>,
        redundants: &'a Redundants,
        frame: &'a Frame,
        combination: &'a Combination,
        load_factor: f64,
    ) -> Self {
        Self { statics, redundants, frame, combination, load_factor }
    }

    /// `None` if it does not stand with any amount.
    pub fn least(&self, need: Need) -> Result<Option<Least>> {
        let most = need.most(self.frame);
        let with = |value: f64| {
            let frame = need.give(self.frame, value);
            let loaded = Loaded::with_sections(
                self.statics,
                &frame,
                Actions::new(&frame, self.combination),
            )?;
            let (excess, field) =
                match Fields::new(&loaded, self.redundants).excess(self.load_factor) {
                    Err(_) if value < SLIGHT => (f64::INFINITY, None),
                    outcome => outcome.map_err(unproven)?,
                };
            Ok::<_, Error>((
                Tried { value, excess },
                field.map(|field| (value, frame, loaded, field)),
            ))
        };
        let (mut low, mut next) = (Tried { value: NEXT_TO_NONE, excess: f64::INFINITY }, 1.0);
        let (high, mut stands) = loop {
            match with(next)? {
                (tried, Some(stands)) => break (tried, stands),
                _ if next * GROWTH > most => return Ok(None),
                (tried, None) => (low, next) = (tried, next * GROWTH),
            }
        };
        let mut bracket = Bracket::new(low, high);
        while let Some(value) = bracket.next() {
            let (tried, less) = with(value)?;
            bracket.narrow(tried, less.is_some());
            stands = less.unwrap_or(stands);
        }
        let (value, frame, loaded, field) = stands;
        let field = balance(&loaded, field);
        proof::lower_bound(&loaded, &field)?;
        let is_next_to_none = bracket.low.value == NEXT_TO_NONE;
        Ok(Some(Least { value, is_next_to_none, frame, actions: loaded.actions, field }))
    }

    /// Why the masonry does not stand, with what would make it.
    pub fn refusal(&self) -> Error {
        let (frame, name) = (self.frame, &self.combination.name);
        let loads = if self.load_factor == 0.0 { "the constant loads of " } else { "" };
        let falls = |why: String| {
            Error::no_answer(format!(
                "the masonry cannot stand under {loads}combination `{name}`: {why}"
            ))
        };
        let has_friction = frame.masonry().any(|(_, own)| own.friction.is_some());
        let friction = has_friction.then(|| self.least(Need::Friction).ok()).flatten().flatten();
        if let Some(Least { value, .. }) = friction {
            return falls(format!(
                "its joints slide, and would need a friction of {}",
                rounded_up(value)
            ));
        }
        let times = match self.least(Need::Depth) {
            Ok(Some(Least { value, .. })) => value,
            Ok(None) => {
                return falls("no line of thrust is safe, whatever its depth".into()).hint(
                    "look at the supports, at the strength of any tie, and at the sign of each `rise`, which is towards the left of a member as it runs from its start",
                );
            }
            Err(_) => return falls("no line of thrust fits within it".into()),
        };
        if times <= 1.0 {
            return falls("it only just stands, and any more load collapses it".into());
        }
        let sections = frame.masonry().unique_by(|(whole, _)| whole.section).map(|(whole, own)| {
            let (unit, name) = (frame.units.length.symbol(), &frame.sections[whole.section].name);
            format!("{} {unit} in section `{name}`", rounded_up(times * own.depth))
        });
        falls(format!(
            "no line of thrust fits within it. It would stand with a depth of {}, {} times its own",
            list(sections),
            rounded_up(times)
        ))
    }
}

/// To four figures, on the side that stands.
fn rounded_up(value: f64) -> String {
    let step = 10_f64.powf(value.log10().floor() - 3.0);
    figures(if value > 0.0 { (value / step).ceil() * step } else { 0.0 }, 4)
}
