//! What each analysis looks for as the loads move, and what it keeps of the positions tried.

use std::borrow::Cow;
use std::collections::HashSet;
use std::time::Instant;

use itertools::Itertools;

use super::influence;
use super::place::{Placement, place};
use super::search::{Aim, Found, Scores, search};
use crate::check::{self, Check, Finding};
use crate::collapse::{self, AGREEMENT};
use crate::design::Design;
use crate::envelope::Force;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Frame, Stand};
use crate::named::Named;
use crate::options::{Extent, Options};
use crate::response::{self, Elastic};
use crate::statics::largest;

/// A smooth peak that is missed by this share of a member is missed by about its square in value.
const CLOSELY: f64 = 1e-4;
/// The same for the checks, which are dearer and are read to three figures.
const FAIRLY: f64 = 1e-3;
/// In a frame of more members, only those on a path have their elastic extremes closed in.
const FEW_MEMBERS: usize = 30;
/// A force below this share of the largest is rounding, and has no worst position.
const NOISE: f64 = 1e-9;
/// The most designs, each for the positions at which those before it failed.
const ROUNDS: usize = 40;
/// The share of the time left that each search for profiles may take.
const ROUND_TIME: f64 = 1.0 / 3.0;

/// The frame with its moving loads where they bring on collapse soonest.
pub(crate) fn at_collapse<'a>(frame: &'a Frame, options: &Options) -> Result<Cow<'a, Frame>> {
    if !frame.has_moving_loads() {
        return Ok(Cow::Borrowed(frame));
    }
    frame.ultimate_as_given()?;
    let Found { worst, crossings, .. } = for_collapse(frame, options)?;
    Ok(Cow::Owned(place(frame, &worst, crossings)))
}

fn for_collapse(frame: &Frame, options: &Options) -> Result<Found> {
    let quiet = options.quiet();
    let score = |trial: &Frame| {
        Ok([(String::new(), collapse::analyse(trial, &quiet)?.load_factor.recip())].into())
    };
    search(frame, &Aim::ultimate("collapse", CLOSELY, &score), options)
}

fn for_checks(frame: &Frame, options: &Options) -> Result<Found> {
    let (quiet, limited) = (options.quiet().extent(Extent::Verdict), check::limited(frame));
    let score = |trial: &Frame| {
        let mut scores = Scores::new();
        for finding in check::verdict(trial, &quiet, false)?.checks {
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
fn for_hinges(frame: &Frame, options: &Options) -> Result<Found> {
    const REACHED: f64 = 1.0 - 1e-7;
    const HINGED: f64 = 1.01;
    let quiet = options.quiet().extent(Extent::Verdict);
    let score = |trial: &Frame| {
        let check = check::verdict(trial, &quiet, true)?;
        let used = largest((0..trial.members.len()).filter_map(|k| check.resistance_used(k)));
        let turned = check.hinges().map(|hinge| hinge.rotation.abs());
        let turned = turned.reduce(f64::max).or((used > REACHED).then_some(0.0));
        Ok([(String::new(), turned.map_or(used, |turned| HINGED + turned))].into())
    };
    search(frame, &Aim::ultimate("the first hinge", FAIRLY, &score), options)
}

/// The checks over every position tried, with the findings of those that are worst for something.
pub(crate) fn check(frame: &Frame, options: &Options, in_full: bool) -> Result<Check> {
    Ok(checked(frame, for_checks(frame, options)?, options, in_full)?.0)
}

/// Also gives the positions that are kept.
fn checked(
    frame: &Frame,
    found: Found,
    options: &Options,
    in_full: bool,
) -> Result<(Check, Vec<Placement>)> {
    let Found { worst, passes, crossings, .. } = found;
    if !in_full {
        return Ok((check::verdict(&place(frame, &worst, crossings), options, false)?, worst));
    }
    let mut all = [&worst[..], &passes].concat();
    // Only the positions that are kept are followed to their peaks.
    let briefly = options.clone().extent(Extent::Verdict);
    let check = check::verdict(&place(frame, &all, crossings.clone()), &briefly, true)?;
    let by_subject =
        check.checks.iter().into_group_map_by(|finding| (finding.kind.words(), &finding.subject));
    let governing: HashSet<&str> = by_subject
        .into_values()
        .filter_map(|own| Some(Finding::worst(own)?.combination.as_str()))
        .collect();
    all.retain(|placement| {
        worst.contains(placement) || governing.contains(placement.name(frame).as_str())
    });
    let kept = check::verdict(&place(frame, &all, crossings), options, true)?;
    let Check { envelopes, connections, foundations, .. } = check;
    Ok((Check { envelopes, connections, foundations, ..kept }, all))
}

fn keep<T: Clone>(all: &Named<T>, kept: &HashSet<&str>) -> Named<T> {
    all.iter()
        .filter(|(name, _)| kept.contains(name))
        .map(|(name, own)| (name.to_owned(), own.clone()))
        .collect()
}

/// Envelopes over every position, influence lines, and the state where the moment is largest.
pub(crate) fn elastic(frame: &Frame, options: &Options) -> Result<Elastic> {
    let quiet = Options::default().second_order(options.second_order).refine(options.fineness);
    let is_crossed = |member: usize| {
        frame.moving.trains.iter().flat_map(|train| &train.path).any(|link| link.member == member)
    };
    let sought = (0..frame.members.len())
        .filter(|&member| frame.members.len() <= FEW_MEMBERS || is_crossed(member))
        .collect_vec();
    let score = |trial: &Frame| {
        let elastic = response::elastic(trial, &quiet)?;
        let envelopes = response::envelopes(trial, &elastic.combinations);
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
    let mut elastic = response::elastic(
        &place(frame, &[&worst[..], &passes].concat(), crossings.clone()),
        options,
    )?;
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

/// The frame with the positions that are worst for collapse and for the checks, or without strengths
/// those of the largest elastic moments; and the checks, with their working.
pub(crate) fn for_report(frame: &Frame, options: &Options) -> Result<(Frame, Result<Check>)> {
    let checked = for_checks(frame, options).and_then(|found| checked(frame, found, options, true));
    let (check, kept) = match checked {
        Ok((check, kept)) => (Ok(check), kept),
        Err(refusal) => (Err(refusal), Vec::new()),
    };
    let Found { mut worst, mut crossings, .. } = match for_collapse(frame, options) {
        Err(lack) if lack.kind() == ErrorKind::Input => {
            return Ok((elastic(frame, options).map_err(|_| lack)?.frame, check));
        }
        outcome => outcome?,
    };
    worst.extend(kept);
    crossings.extend(check.iter().flat_map(|check| check.moving.clone()));
    let unplaced =
        (0..frame.combinations.len()).filter(|&k| worst.iter().all(|own| own.combination != k));
    let middles =
        unplaced.filter_map(|combination| at_middles(frame, combination).next()).collect_vec();
    Ok((place(frame, &[worst, middles].concat(), crossings), check))
}

/// Each train in turn, with its heaviest axle in the middle of each member of its path.
fn at_middles(frame: &Frame, combination: usize) -> impl Iterator<Item = Placement> + '_ {
    frame.trains_in(&frame.combinations[combination]).flat_map(move |(index, _)| {
        let train = &frame.moving.trains[index];
        let size = |[x, y]: [f64; 2]| x.hypot(y);
        let heaviest = train
            .axles
            .iter()
            .max_by(|a, b| size(a.force).total_cmp(&size(b.force)))
            .map_or(0.0, |axle| axle.at);
        train.links(frame).map(move |(_, start, length)| {
            Placement::off(frame, combination).with(
                index,
                Some(Stand { at: start + length / 2.0 - heaviest, is_reversed: false }),
            )
        })
    })
}

/// Designs for a few positions, and adds those at which the design fails until there are none. A
/// bound on the weight for some positions holds for all.
pub(crate) fn design(frame: &Frame, options: &Options) -> Result<Design> {
    let started = Instant::now();
    let mut chosen = (0..frame.combinations.len()).flat_map(|k| at_middles(frame, k)).collect_vec();
    for _ in 0..ROUNDS {
        let left = options.time_limit.saturating_sub(started.elapsed());
        let each = options.clone().time_limit(left.mul_f64(ROUND_TIME));
        let mut design = crate::design::design(&place(frame, &chosen, Vec::new()), &each)?;
        let sized = Frame { sections: design.frame().sections.clone(), ..frame.clone() };
        let (found, allowed) = match design.check {
            Some(_) => (for_checks(&sized, options)?, check::ALLOWANCE),
            None => (for_collapse(&sized, options)?, AGREEMENT / 2.0),
        };
        let beyond = |found: &Found| {
            let peaks = found.peaks.iter().filter(|peak| peak.1 > 1.0 + allowed);
            peaks.map(|peak| peak.0.clone()).collect_vec()
        };
        let (mut failing, mut is_hinged) = (beyond(&found), false);
        if failing.is_empty() && design.check.is_some() {
            let hinged = beyond(&for_hinges(&sized, options)?);
            is_hinged = !hinged.is_empty();
            failing.extend(hinged.into_iter().filter(|_| options.elastic));
        }
        if failing.iter().any(|placement| !chosen.contains(placement)) {
            chosen.extend(failing);
            continue;
        } else if !failing.is_empty() {
            break;
        }
        design.moving.clone_from(&found.crossings);
        let placed = if design.check.is_some() {
            let (check, _) = checked(&sized, found, options, true)?;
            if !check.passed {
                break;
            }
            // The elastic design that it was compared with holds only at the positions chosen.
            design.elastic_mass = design.mass.filter(|_| !is_hinged);
            design.saving = design.elastic_mass.map(|_| 0.0);
            for section in design.sections.values_mut() {
                section.elastic_profile = section.profile.clone().filter(|_| !is_hinged);
            }
            design.check = Some(if options.working { check } else { check.without_working() });
            at_collapse(&sized, options)?.into_owned()
        } else {
            place(&sized, &found.worst, found.crossings)
        };
        design.collapse = collapse::analyse(&placed, &options.quiet())?;
        design.load_factor = Some(design.collapse.load_factor).filter(|factor| factor.is_finite());
        // Another design of this weight, or a corner of the region, may fail at a position not tried.
        design.constraints.retain(|constraint| constraint.active);
        design.unique = design.unique.filter(|&is_unique| is_unique);
        (design.alternative, design.unknowns) = (None, Vec::new());
        design.unplaced = Some(sized);
        return Ok(design);
    }
    Err(Error::unproven("no design was found that holds at every position of the moving loads"))
}
