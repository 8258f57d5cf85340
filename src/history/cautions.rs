//! What a peak of second order rests on, where an engineer would not lean on it.

use super::{Event, History};
use crate::model::Frame;
use crate::path::{SQUASHED, Yielded};
use crate::words::number;

/// A peak rests on a squashed strut if it is this multiple of the load that squashes it.
const PAST_SQUASH: f64 = 1.01;
/// It rests on the change of shape if it is this multiple of the collapse load.
const PAST_COLLAPSE: f64 = 1.1;

pub(super) fn cautions(history: &History) -> impl Iterator<Item = String> + use<> {
    [past_squash(history), past_collapse(history)].into_iter().flatten()
}

fn past_squash(History { frame, combinations, load_factor, .. }: &History) -> Option<String> {
    let strut = |event: &Event| {
        let hinge = event.state.hinges.iter().find(|hinge| is_squashed(frame, hinge))?;
        Some((event.load_factor, hinge.place.station.member))
    };
    let each = combinations
        .iter()
        .filter_map(|(name, own)| Some((own.events.iter().find_map(strut)?, name)));
    let ((factor, member), name) = each.min_by(|a, b| a.0.0.total_cmp(&b.0.0))?;
    (*load_factor > PAST_SQUASH * factor).then(|| {
        format!(
            "in combination `{name}`, member {} reaches its squash load at a load factor of {}: a real strut then buckles and sheds load, so rely on no more",
            frame.members[member].name,
            number(factor)
        )
    })
}

/// A bar with no `i` cannot buckle, and its `np` stands for all that it does.
fn is_squashed(frame: &Frame, Yielded { place, forces, is_slack, .. }: &Yielded) -> bool {
    let segments = frame.segments(place.station.member).into_iter();
    let sections = segments.filter(|own| (own.from..=own.to).contains(&place.at));
    let mut sections = sections.filter_map(|own| own.at(place.at).filter(|own| own.i.is_some()));
    !is_slack && sections.any(|own| own.np.is_some_and(|np| -forces.n > SQUASHED * np.negative))
}

fn past_collapse(History { combinations, load_factor, .. }: &History) -> Option<String> {
    let each =
        combinations.iter().filter_map(|(name, own)| Some((own.collapse_load_factor?, name)));
    let (factor, name) = each.min_by(|a, b| a.0.total_cmp(&b.0))?;
    (*load_factor > PAST_COLLAPSE * factor).then(|| {
        format!(
            "combination `{name}` collapses in first order at a load factor of {}: the frame carries more only by changing its shape, as a cable does, so rely on no more",
            number(factor)
        )
    })
}
