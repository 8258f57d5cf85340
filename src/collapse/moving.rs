//! The positions of moving loads that bring on collapse soonest.

use std::borrow::Cow;

use super::{analyse, masonry};
use crate::error::Result;
use crate::model::Frame;
use crate::moving::{Aim, CLOSELY, Found, Placement, Scores, place, search};
use crate::options::Options;
use crate::statics::Statics;

/// An arch has two weak places in each span, which this many steps tell apart.
const ARCH_PARTS: usize = 10;

/// The frame with its moving loads where they bring on collapse soonest.
pub(crate) fn at_collapse<'a>(frame: &'a Frame, options: &Options) -> Result<Cow<'a, Frame>> {
    if !frame.has_moving_loads() {
        return Ok(Cow::Borrowed(frame));
    }
    frame.ultimate_as_given()?;
    let Found { worst, crossings, .. } = for_collapse(frame, options)?;
    Ok(Cow::Owned(place(frame, &worst, crossings)))
}

/// The steps of a search along arches.
pub(crate) fn on_masonry<'a>(
    worst_for: &'static str,
    score: &'a (dyn Fn(&Frame, &Placement) -> Result<Scores> + Sync),
) -> Aim<'a> {
    Aim { parts: ARCH_PARTS, ..Aim::ultimate(worst_for, CLOSELY, score) }
}

pub(crate) fn for_collapse(frame: &Frame, options: &Options) -> Result<Found> {
    if frame.has_masonry() {
        let statics = Statics::plastic(frame);
        let redundants = masonry::redundants(&statics)?;
        let severity = masonry::Severity::new(&statics, &redundants, frame, false);
        let score = |trial: &Frame, placement: &Placement| {
            options.quiet().progress("moving the loads", None)?;
            Ok([(String::new(), severity.of(trial, placement.combination)?)].into())
        };
        return search(frame, &on_masonry("collapse", &score), options);
    }
    let quiet = options.quiet();
    let score = |trial: &Frame, _: &_| {
        Ok([(String::new(), analyse(trial, &quiet)?.load_factor.recip())].into())
    };
    search(frame, &Aim::ultimate("collapse", CLOSELY, &score), options)
}
