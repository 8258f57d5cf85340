//! The positions of moving loads that are worst for each check.

use std::collections::HashSet;

use itertools::Itertools;

use super::{Check, Detail, Finding, limited, verdict};
use crate::error::Result;
use crate::model::Frame;
use crate::moving::{Aim, FAIRLY, Found, Placement, Scores, place, search};
use crate::options::{Extent, Options};
use crate::statics::largest;

pub(crate) fn for_checks(frame: &Frame, options: &Options) -> Result<Found> {
    let (quiet, limited) = (options.quiet().extent(Extent::Verdict), limited(frame));
    let score = |trial: &Frame, _: &_| {
        let mut scores = Scores::new();
        for finding in verdict(trial, &quiet, Detail::Findings)?.checks {
            let most = scores.entry(finding.kind.words().to_string()).or_default();
            *most = most.max(finding.utilisation);
        }
        Ok(scores)
    };
    let aim = Aim {
        concerns: &|index, combination| combination.ultimate || limited.contains(&index),
        is_shear_sought: true,
        ..Aim::ultimate("each kind of check", FAIRLY, &score)
    };
    search(frame, &aim, options)
}

/// Scores the share of any section's resistance in use, and more than 1 where a hinge forms.
pub(crate) fn for_hinges(frame: &Frame, options: &Options) -> Result<Found> {
    const REACHED: f64 = 1.0 - 1e-7;
    const HINGED: f64 = 1.01;
    let quiet = options.quiet().extent(Extent::Verdict);
    let score = |trial: &Frame, _: &_| {
        let check = verdict(trial, &quiet, Detail::Forces)?;
        let used = largest((0..trial.members.len()).filter_map(|k| check.resistance_used(k)));
        let turned = check.hinges().map(|hinge| hinge.rotation.abs());
        let turned = turned.reduce(f64::max).or((used > REACHED).then_some(0.0));
        Ok([(String::new(), turned.map_or(used, |turned| HINGED + turned))].into())
    };
    search(frame, &Aim::ultimate("the first hinge", FAIRLY, &score), options)
}

/// The checks over every position tried, with the findings of those that are worst for something.
pub(super) fn check(frame: &Frame, options: &Options, detail: Detail) -> Result<Check> {
    Ok(checked(frame, for_checks(frame, options)?, options, detail)?.0)
}

/// Also gives the positions that are kept.
pub(crate) fn checked(
    frame: &Frame,
    found: Found,
    options: &Options,
    detail: Detail,
) -> Result<(Check, Vec<Placement>)> {
    let Found { worst, passes, crossings, .. } = found;
    if detail != Detail::Full {
        return Ok((verdict(&place(frame, &worst, crossings), options, detail)?, worst));
    }
    let mut all = [&worst[..], &passes].concat();
    // Only the positions that are kept are followed to their peaks.
    let briefly = options.clone().extent(Extent::Verdict);
    let check = verdict(&place(frame, &all, crossings.clone()), &briefly, Detail::Forces)?;
    let by_subject =
        check.checks.iter().into_group_map_by(|finding| (finding.kind.words(), &finding.subject));
    let governing: HashSet<&str> = by_subject
        .into_values()
        .filter_map(|own| Some(Finding::worst(own)?.combination.as_str()))
        .collect();
    all.retain(|placement| {
        worst.contains(placement) || governing.contains(placement.name(frame).as_str())
    });
    let kept = verdict(&place(frame, &all, crossings), options, detail)?;
    let Check { envelopes, connections, foundations, .. } = check;
    Ok((Check { envelopes, connections, foundations, ..kept }, all))
}
