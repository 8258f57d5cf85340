//! Deflected shapes with plastic kinks, and the movement that stands for the whole frame.

use super::results::{Curve, Event, History, LoadHistory, State};
use crate::elastic::{Deflected, Structure};
use crate::model::{Member, to_global};
use crate::statics::{Actions, Discontinuity};
use crate::words;

/// Chords that make a member's elastic curve look smooth.
const CHORDS: usize = 12;
/// A node is easier to name than a point in a span, which must move this much further to win.
const SPAN_HANDICAP: f64 = 1.25;

/// One member's displacements.
struct Bent<'a> {
    member: &'a Member,
    elastic: Deflected,
    kinks: &'a [Discontinuity],
}

impl<'a> Bent<'a> {
    fn new(structure: &Structure<'a>, actions: &Actions, state: &'a State, member: usize) -> Self {
        let first =
            |member: usize| state.kinks.partition_point(|kink| kink.station.member < member);
        Self {
            member: &structure.statics.frame.members[member],
            elastic: structure.deflected(actions, &state.response, member),
            kinks: &state.kinks[first(member)..first(member + 1)],
        }
    }

    /// The global `[ux, uy]` at a distance along the member, with plastic extension spread evenly.
    fn at(&self, x: f64) -> [f64; 2] {
        let length = self.member.length;
        let sag = |kink: &Discontinuity| {
            kink.amount.rotation * x.min(kink.at) * (length - x.max(kink.at))
        };
        let along: f64 = self.kinks.iter().map(|kink| kink.amount.extension * x).sum();
        let across: f64 = -self.kinks.iter().map(sag).sum::<f64>();
        let (elastic, plastic) = (self.elastic.at(x), to_global(self.member.axis, [along, across]));
        [0, 1].map(|k| elastic[k] + plastic[k] / length)
    }
}

impl History {
    /// Each member's deflected shape at an event, as distances along it with their `[ux, uy]`.
    pub(crate) fn shape(&self, history: &LoadHistory, event: &Event) -> Vec<Vec<(f64, [f64; 2])>> {
        let Ok(structure) = Structure::new(&self.frame) else { return Vec::new() };
        let line = |member: usize| {
            let bent = Bent::new(&structure, &history.actions, &event.state, member);
            let even = (0..=CHORDS).map(|k| bent.member.length * k as f64 / CHORDS as f64);
            let mut stations: Vec<f64> =
                even.chain(bent.kinks.iter().map(|kink| kink.at)).collect();
            stations.sort_by(f64::total_cmp);
            stations.into_iter().map(|x| (x, bent.at(x))).collect()
        };
        (0..self.frame.members.len()).map(line).collect()
    }
}

/// Follows the node, hinge or mid-span that has moved furthest, along x or y, at the last event.
pub(super) fn curve(
    structure: &Structure,
    actions: &Actions,
    events: &[Event],
    start: &State,
) -> Option<Curve> {
    let (frame, last) = (structure.statics.frame, events.last()?);
    let mut best = (-1.0, 0, 0.0, 0);
    for (index, member) in frame.members.iter().enumerate() {
        let bent = Bent::new(structure, actions, &last.state, index);
        let hinges = last
            .sites
            .iter()
            .filter(|(site, _)| site.station.member == index)
            .map(|(site, _)| site.at);
        for x in [0.0, member.length].into_iter().chain(hinges).chain([member.length / 2.0]) {
            let handicap = if x == 0.0 || x == member.length { 1.0 } else { SPAN_HANDICAP };
            for (axis, movement) in bent.at(x).into_iter().enumerate() {
                if movement.abs() / handicap > best.0 {
                    best = (movement.abs() / handicap, index, x, axis);
                }
            }
        }
    }
    let (_, index, x, axis) = best;
    let (member, direction) = (&frame.members[index], ["ux", "uy"][axis]);
    let label = match [0.0, member.length].iter().position(|&end| end == x) {
        Some(end) => format!("{direction} of node {}", frame.nodes[member.nodes[end]].name),
        None => format!(
            "{direction} of {} at {} {}",
            member.name,
            words::number(x),
            frame.units.length.symbol()
        ),
    };
    let movement = |state: &State| Bent::new(structure, actions, state, index).at(x)[axis];
    Some(Curve {
        label,
        start: movement(start),
        movements: events.iter().map(|event| movement(&event.state)).collect(),
    })
}
