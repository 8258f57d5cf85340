//! The positions of moving loads that need the most depth, and the most friction.
//!
//! What one position needs takes many programs to find, so not every position is asked. The masonry is
//! given just what the worst position so far needs, and searched for one at which it would collapse.

use super::Standing;
use crate::collapse::masonry::{self, Need};
use crate::collapse::on_masonry;
use crate::error::{Error, Result};
use crate::model::{Crossing, Frame};
use crate::moving::{Aim, Placement, only, place, search};
use crate::options::Options;
use crate::statics::{Redundants, Statics};

/// A position must need this share more to count as worse. It is well above the bracket on a need.
const WORSE: f64 = 1e-5;
/// Two or three are usual.
const ROUNDS: usize = 30;

/// The frame with its moving loads where they need most.
pub(super) fn at_worst(frame: &Frame, options: &Options) -> Result<Frame> {
    if !frame.has_moving_loads() {
        return Ok(frame.clone());
    }
    let statics = Statics::plastic(frame);
    let redundants = masonry::redundants(&statics)?;
    let mut search = Search { statics: &statics, redundants, options, crossings: Vec::new() };
    let mut chosen = Vec::new();
    for (index, combination) in frame.combinations.iter().enumerate() {
        if frame.trains_in(combination).next().is_some() {
            let (first, _) = search.weakest(frame, index)?;
            for need in [Need::Depth, Need::Friction] {
                chosen.push(search.neediest(need, &first)?);
            }
        }
    }
    Ok(place(frame, &chosen, search.crossings))
}

struct Search<'a> {
    statics: &'a Statics<'a>,
    redundants: Redundants,
    options: &'a Options,
    crossings: Vec<Crossing>,
}

impl Search<'_> {
    fn neediest(&mut self, need: Need, first: &Placement) -> Result<Placement> {
        let frame = self.statics.frame;
        // A load can steady an arch, so it may need most with none on it.
        let off = Placement::off(frame, first.combination);
        let (loaded, empty) = (self.needed(need, first)?, self.needed(need, &off)?);
        let (mut worst, mut most) =
            if empty > loaded * (1.0 + WORSE) { (off, empty) } else { (first.clone(), loaded) };
        for _ in 0..ROUNDS {
            if most.is_infinite() {
                return Ok(worst);
            }
            let just_enough = need.give(frame, most * (1.0 + WORSE));
            let (next, severity) = self.weakest(&just_enough, first.combination)?;
            let more = if severity > 1.0 { self.needed(need, &next)? } else { 0.0 };
            if more <= most {
                return Ok(worst);
            }
            (worst, most) = (next, more);
        }
        Err(Error::unproven("the search for the worst position of the moving loads did not settle"))
    }

    /// Infinite if no amount will do.
    fn needed(&self, need: Need, placement: &Placement) -> Result<f64> {
        let placed = only(self.statics.frame, std::slice::from_ref(placement));
        let standing =
            Standing::new(self.statics, &self.redundants, &placed, &placed.combinations[0], 1.0);
        Ok(standing.least(need)?.map_or(f64::INFINITY, |least| least.value))
    }

    /// Where the moving loads alone have the lowest factor on some masonry, and one over that factor.
    fn weakest(&mut self, frame: &Frame, combination: usize) -> Result<(Placement, f64)> {
        let severity = masonry::Severity::new(self.statics, &self.redundants, frame, true);
        let score = |trial: &Frame| {
            self.options.quiet().progress("moving the loads", None)?;
            Ok([(String::new(), severity.of(trial)?)].into())
        };
        let aim = Aim {
            concerns: &|index, _| index == combination,
            ..on_masonry("depth and for friction", &score)
        };
        let mut found = search(frame, &aim, self.options)?;
        let worst = found.worst.swap_remove(0);
        let severity = severity.of(&only(frame, std::slice::from_ref(&worst)))?;
        for crossing in found.crossings {
            match self.crossings.iter_mut().find(|own| own.load == crossing.load) {
                Some(own) => {
                    own.tried += crossing.tried;
                    own.change = own.change.max(crossing.change);
                }
                None => self.crossings.push(crossing),
            }
        }
        Ok((worst, severity))
    }
}
