//! A mechanism's equation of virtual work, with the plastic moments that are unknown as symbols.

use itertools::Itertools;

use crate::mechanisms::{Demand, Mechanism, carries_load};
use crate::model::Frame;
use crate::order::Ordered;

/// The sections that the others follow, if any member that bends has one of them.
pub(super) fn leaders(frame: &Frame) -> Vec<usize> {
    let bent = frame
        .members
        .iter()
        .enumerate()
        .filter(|(index, member)| member.pinned != [true; 2] || carries_load(frame, *index));
    let used = bent.flat_map(|(_, member)| member.sections());
    used.filter_map(|section| Some(frame.unknown_of(section)?.section)).ordered().dedup().collect()
}

/// In `frame`, the sections being sized have the plastic moments that the mechanism was found with.
pub(super) fn demand(frame: &Frame, leaders: &[usize], mechanism: &Mechanism) -> Demand {
    let symbol = |section: usize| match leaders.len() {
        1 => "Mp".to_owned(),
        _ => format!("Mp({})", frame.sections[section].name),
    };
    let (mut rotations, mut strengths) = (vec![0.0; frame.sections.len()], Vec::new());
    let mut work = mechanism.external_work + mechanism.constant_work;
    for (place, hinge) in mechanism.motion.hinges.iter().zip(&mechanism.hinges) {
        let (mut strength, mut given) = (Vec::new(), (hinge.moment + hinge.axial).abs());
        if let Some(bar) = frame
            .members
            .get(place.station.member)
            .filter(|_| !place.is_point && hinge.rotation != 0.0)
        {
            let share = if bar.tapers_to.is_some() { place.at / bar.length } else { 0.0 };
            let ends =
                bar.sections().into_iter().zip([1.0 - share, share]).filter(|end| end.1 > 0.0);
            if ends.clone().any(|(section, _)| frame.unknown_of(section).is_some()) {
                given = 0.0;
                for (section, share) in ends {
                    match frame.unknown_of(section) {
                        Some(tie) => {
                            rotations[section] += share * hinge.rotation.abs();
                            strength.push((symbol(tie.section), share * tie.ratio));
                        }
                        None => {
                            given += frame.sections[section]
                                .mp
                                .map_or(0.0, |mp| share * mp.of(hinge.rotation))
                        }
                    }
                }
            }
        }
        if given > 0.0 || strength.is_empty() {
            strength.push((String::new(), given));
        }
        work -= given * (hinge.rotation + hinge.extension).abs();
        strengths.push(strength);
    }
    let followers = || {
        (0..frame.sections.len()).filter_map(|section| Some((section, frame.unknown_of(section)?)))
    };
    let total = |leader: usize| {
        followers()
            .filter(|(_, tie)| tie.section == leader)
            .map(|(section, tie)| tie.ratio * rotations[section])
            .sum()
    };
    let unknowns: Vec<(String, f64)> = leaders
        .iter()
        .map(|&leader| (symbol(leader), total(leader)))
        .filter(|term| term.1 > 0.0)
        .collect();
    Demand {
        coefficients: followers()
            .map(|(section, _)| (frame.sections[section].name.clone(), rotations[section]))
            .collect(),
        work,
        mp: unknowns
            .first()
            .filter(|_| leaders.len() == 1 && mechanism.load_factor.is_some())
            .map(|(_, rotation)| work / rotation),
        unknowns,
        strengths,
    }
}
