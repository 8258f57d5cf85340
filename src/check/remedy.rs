//! The restraints with which a member that fails out of its plane would pass.

use itertools::Itertools;

use super::braced::Braced;
use super::state::Loaded;
use super::{CheckKind, Finding};
use crate::model::Bracing;
use crate::words::{figures, list, number};

/// The numbers of equal bays that are tried.
const BAYS: [u8; 12] = [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 28, 40];

/// Says what would pass, under all of `states`, in each finding that fails out of the plane.
pub(super) fn advise(states: &[Loaded], findings: &mut [Finding]) {
    let fails = |finding: &&mut Finding| !finding.passed && finding.kind.is_out_of_plane();
    let failures = findings.iter_mut().filter(fails).into_group_map_by(|f| f.evidence.member());
    for (member, failures) in failures {
        let advice = member.and_then(|member| advice(states, member));
        failures.into_iter().for_each(|finding| finding.remedy.clone_from(&advice));
    }
}

fn advice(states: &[Loaded], member: usize) -> Option<String> {
    let frame = states.first()?.survey.frame;
    let (length, unit) = (frame.members[member].length, frame.units.length.symbol());
    let (mut bracing, mut at_hinges) = (frame.bracing.get(&member)?.clone(), Vec::new());
    for state in states {
        let mut places = Vec::new();
        if let Some(braced) = Braced::new(state, member, &bracing) {
            let loose = braced
                .hinges()
                .filter(|hinge| braced.distance_to_stay(hinge) > braced.reach(hinge));
            places.extend(loose.map(|hinge| rounded_down(hinge.at, 3)));
        }
        bracing = with_stays(&bracing, &places);
        at_hinges.extend(places);
    }
    let in_plane = states.iter().map(|state| state.in_plane_of(member)).collect_vec();
    let passes = |bracing: &Bracing| {
        states.iter().zip(&in_plane).all(|(state, &in_plane)| {
            let findings = state.out_of_plane(member, bracing, in_plane);
            // A member that fails in its plane does so however it is held.
            findings.iter().all(|f| {
                f.passed || f.kind == CheckKind::BeamColumn && state.fails_in_plane(member)
            })
        })
    };
    let places = list(at_hinges.iter().copied().sorted_by(f64::total_cmp).map(number));
    if !at_hinges.is_empty() && passes(&bracing) {
        return Some(format!("it would pass with both flanges also held at {places} {unit}"));
    }
    let mut spacings = BAYS.into_iter().map(|bays| rounded_down(length / f64::from(bays), 3));
    let spacing = spacings.find(|&spacing| {
        let places = (1..=(length / spacing) as usize).map(|k| k as f64 * spacing);
        passes(&with_stays(&bracing, &places.collect_vec()))
    });
    let also =
        if at_hinges.is_empty() { String::new() } else { format!(", and at {places} {unit}") };
    Some(match spacing.map(|spacing| figures(spacing, 3)) {
        Some(spacing) => format!(
            "it would pass with both flanges also held at a spacing of {spacing} {unit}{also}"
        ),
        None => "no spacing of restraints would pass, so it needs a stronger section".into(),
    })
}

fn with_stays(bracing: &Bracing, places: &[f64]) -> Bracing {
    let mut bracing = bracing.clone();
    for face in &mut bracing.faces {
        face.at.extend(places);
        face.at.sort_by(f64::total_cmp);
        face.at.dedup();
    }
    bracing
}

/// A length as it will be printed, so that what is advised is what was tried.
fn rounded_down(length: f64, digits: i32) -> f64 {
    /// Keeps a round length from losing its last digit to arithmetic.
    const SLACK: f64 = 1e-9;
    let scale = 10_f64.powi(digits - 1 - length.log10().floor() as i32);
    (length * scale + SLACK).floor() / scale
}
