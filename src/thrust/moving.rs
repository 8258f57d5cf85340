//! The positions of moving loads that need the most depth, and the most friction.
//!
//! What one position needs takes many programs to find, so not every position is asked. The masonry is
//! given just what the worst position so far needs, and searched for one at which it would collapse.

use std::collections::HashMap;

use super::Standing;
use crate::collapse::masonry::{self, Need};
use crate::collapse::on_masonry;
use crate::error::{Error, Result};
use crate::model::{Crossing, Frame};
use crate::moving::{Aim, Found, Key, Placement, only, place, search};
use crate::options::Options;
use crate::parallel::in_parallel;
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
    let search = Search { statics: &statics, redundants, options };
    let (mut chosen, mut crossings) = (Vec::new(), Vec::new());
    for (index, combination) in frame.combinations.iter().enumerate() {
        if frame.trains_in(combination).next().is_some() {
            let mut at_first = Tried::default();
            let (first, _) = search.weakest(frame, index, &mut at_first)?;
            tally(&mut crossings, at_first.crossings);
            let neediest = |&need: &Need| search.neediest(need, &first);
            for (worst, tried) in in_parallel(&[Need::Depth, Need::Friction], neediest)? {
                chosen.push(worst);
                tally(&mut crossings, tried);
            }
        }
    }
    Ok(place(frame, &chosen, crossings))
}

/// Adds the positions that one more search has tried.
fn tally(crossings: &mut Vec<Crossing>, more: Vec<Crossing>) {
    for crossing in more {
        match crossings.iter_mut().find(|own| own.load == crossing.load) {
            Some(own) => {
                own.tried += crossing.tried;
                own.change = own.change.max(crossing.change);
            }
            None => crossings.push(crossing),
        }
    }
}

/// What the searches for one need have met.
#[derive(Default)]
struct Tried {
    /// The severity of each position that has stood. It needs no more than it then had, so it is not
    /// analysed again.
    standing: HashMap<Key, f64>,
    crossings: Vec<Crossing>,
}

struct Search<'a> {
    statics: &'a Statics<'a>,
    redundants: Redundants,
    options: &'a Options,
}

impl Search<'_> {
    fn neediest(&self, need: Need, first: &Placement) -> Result<(Placement, Vec<Crossing>)> {
        let (frame, mut tried) = (self.statics.frame, Tried::default());
        // A load can steady an arch, so it may need most with none on it.
        let off = Placement::off(frame, first.combination);
        let (loaded, empty) = (self.needed(need, first)?, self.needed(need, &off)?);
        let (mut worst, mut most) =
            if empty > loaded * (1.0 + WORSE) { (off, empty) } else { (first.clone(), loaded) };
        for _ in 0..ROUNDS {
            if most.is_infinite() {
                return Ok((worst, tried.crossings));
            }
            let just_enough = need.give(frame, most * (1.0 + WORSE));
            let (next, severity) = self.weakest(&just_enough, first.combination, &mut tried)?;
            let more = if severity > 1.0 { self.needed(need, &next)? } else { 0.0 };
            if more <= most {
                return Ok((worst, tried.crossings));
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
    fn weakest(
        &self,
        frame: &Frame,
        combination: usize,
        tried: &mut Tried,
    ) -> Result<(Placement, f64)> {
        let severity = masonry::Severity::new(self.statics, &self.redundants, frame, true);
        let score = |trial: &Frame, placement: &Placement| {
            self.options.quiet().progress("moving the loads", None)?;
            let known = tried.standing.get(&placement.key()).copied();
            Ok([(String::new(), known.map_or_else(|| severity.of(trial, combination), Ok)?)].into())
        };
        let aim = Aim {
            concerns: &|index, _| index == combination,
            ..on_masonry("depth and for friction", &score)
        };
        let Found { mut worst, crossings, scores, .. } = search(frame, &aim, self.options)?;
        let worst = worst.swap_remove(0);
        let severity = scores[&worst.key()][""];
        let severities = scores.into_iter().map(|(key, scores)| (key, scores[""]));
        tried.standing.extend(severities.filter(|&(_, severity)| severity <= 1.0));
        tally(&mut tried.crossings, crossings);
        Ok((worst, severity))
    }
}
