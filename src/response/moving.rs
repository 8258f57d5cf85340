//! The elastic extremes over every position of the moving loads.

use std::collections::HashSet;

use itertools::Itertools;

use super::{Elastic, influence};
use crate::envelope::Force;
use crate::error::Result;
use crate::model::Frame;
use crate::moving::{Aim, CLOSELY, Found, Placement, Scores, place, search};
use crate::named::Named;
use crate::options::Options;
use crate::order::Ordered;
use crate::statics::largest;

/// In a frame of more members, only those on a path have their elastic extremes closed in.
const FEW_MEMBERS: usize = 30;
/// A force below this share of the largest is rounding, and has no worst position.
const NOISE: f64 = 1e-9;

fn keep<T: Clone>(all: &Named<T>, kept: &HashSet<&str>) -> Named<T> {
    all.iter()
        .filter(|(name, _)| kept.contains(name))
        .map(|(name, own)| (name.to_owned(), own.clone()))
        .collect()
}

/// Envelopes over every position, influence lines, and the state where the moment is largest.
pub(super) fn elastic(frame: &Frame, options: &Options) -> Result<Elastic> {
    let quiet = options.quiet().without_stations();
    let is_crossed = |member: usize| {
        frame.moving.trains.iter().flat_map(|train| &train.path).any(|link| link.member == member)
    };
    let sought = (0..frame.members.len())
        .filter(|&member| frame.members.len() <= FEW_MEMBERS || is_crossed(member))
        .collect_vec();
    let score = |trial: &Frame, _: &_| {
        let elastic = super::elastic(trial, &quiet)?;
        let envelopes = super::envelopes(trial, &elastic.combinations);
        let envelopes = envelopes.values().collect_vec();
        let ranges = |force: Force| {
            envelopes
                .iter()
                .flat_map(move |own| [own.of(force).least.value, own.of(force).greatest.value])
        };
        let noise = NOISE * largest(Force::ALL.into_iter().flat_map(ranges));
        let mut scores = Scores::new();
        for &member in &sought {
            let forces = Force::ALL.map(|force| (envelopes[member].of(force), noise));
            let deflection = envelopes[member]
                .deflection
                .iter()
                .map(|own| (own, NOISE * own.least.value.abs().max(own.greatest.value)));
            for (k, (own, noise)) in forces.into_iter().chain(deflection).enumerate() {
                let ends = [("least", -own.least.value), ("greatest", own.greatest.value)];
                scores.extend(
                    ends.into_iter()
                        .filter(|end| end.1 > noise)
                        .map(|(end, value)| (format!("{end} {k} {member}"), value)),
                );
            }
        }
        let limits = elastic.limits.iter().enumerate();
        scores.extend(limits.map(|(k, finding)| (format!("limit {k}"), finding.utilisation)));
        Ok(scores)
    };
    let aim = Aim {
        worst_for: if frame.members.len() <= FEW_MEMBERS {
            "each member's forces and deflection"
        } else {
            "the forces and deflections along its path"
        },
        concerns: &|_, _| true,
        parts: 20,
        stations: 10,
        within: CLOSELY,
        is_shear_sought: true,
        score: &score,
    };
    let Found { worst, passes, crossings, .. } = search(frame, &aim, options)?;
    let mut elastic =
        super::elastic(&place(frame, &[&worst[..], &passes].concat(), crossings.clone()), options)?;
    // Each limit is given where it is nearest to being exceeded.
    elastic.limits = std::mem::take(&mut elastic.limits)
        .into_iter()
        .ordered_by(|a, b| b.utilisation.total_cmp(&a.utilisation))
        .unique_by(|finding| (finding.kind, finding.subject.clone(), finding.limit.to_bits()))
        .collect();
    let moment = |placement: &Placement| {
        largest(
            elastic.combinations[&placement.name(frame)]
                .members
                .values()
                .map(|own| own.forces.largest_moment),
        )
    };
    let shown = worst.chunk_by(|a, b| a.combination == b.combination).filter_map(|own| {
        own.iter().reduce(
            |best, next| if moment(next) > moment(best) * (1.0 + NOISE) { next } else { best },
        )
    });
    elastic.frame = place(frame, &shown.cloned().collect_vec(), crossings);
    let kept = elastic.frame.combinations.iter().map(|c| c.name.as_str()).collect();
    elastic.combinations = keep(&elastic.combinations, &kept);
    // A moving load has no one set of reactions.
    let is_still = |case: &usize| frame.moving.trains.iter().all(|train| train.case != *case);
    let still = (0..frame.cases.len()).filter(is_still).map(|case| frame.cases[case].name.as_str());
    elastic.case_reactions = keep(&elastic.case_reactions, &still.collect());
    match frame.is_linear() {
        true => elastic.influence = influence::all(frame, options)?,
        false => elastic.warnings.push(
            "there are no influence lines: the frame's stiffness depends on its loads, so their effects do not add up".into(),
        ),
    }
    Ok(elastic)
}
