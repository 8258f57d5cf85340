//! A frame whose moving loads stand at chosen positions, each in a combination of its own.

use itertools::Itertools;

use crate::model::{Case, Combination, Crossing, Frame, Moving, Stand, Term};
use crate::order::Ordered;

/// One of the frame's combinations, and where each of the frame's trains stands in it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placement {
    pub combination: usize,
    /// `None` is off the path.
    pub stands: Vec<Option<Stand>>,
}

/// Tells apart the placements of one combination.
pub(crate) type Key = Vec<Option<(u64, bool)>>;

impl Placement {
    pub fn key(&self) -> Key {
        self.stands
            .iter()
            .map(|stand| stand.map(|own| (own.at.to_bits(), own.is_reversed)))
            .collect()
    }

    pub fn off(frame: &Frame, combination: usize) -> Self {
        Self { combination, stands: vec![None; frame.moving.trains.len()] }
    }

    pub fn with(&self, train: usize, stand: Option<Stand>) -> Self {
        let mut moved = self.clone();
        moved.stands[train] = stand;
        moved
    }

    pub fn name(&self, frame: &Frame) -> String {
        let whole = &frame.combinations[self.combination];
        let label =
            |(train, _): (usize, Term)| frame.moving.trains[train].label(frame, self.stands[train]);
        whole.name_with(&frame.trains_in(whole).map(label).collect_vec())
    }
}

/// The frame with these placements, and with the combinations in which nothing moves.
pub(crate) fn place(frame: &Frame, chosen: &[Placement], crossings: Vec<Crossing>) -> Frame {
    let still = frame.combinations.iter().positions(|c| frame.trains_in(c).next().is_none());
    let all = still.map(|index| Placement::off(frame, index)).chain(chosen.iter().cloned());
    let mut placed =
        only(frame, &all.ordered_by_key(|placement| placement.combination).collect_vec());
    placed.moving.crossings = crossings;
    placed
}

/// The frame with just these placements, and the limits that hold in them.
pub(crate) fn only(frame: &Frame, chosen: &[Placement]) -> Frame {
    let chosen = chosen
        .iter()
        .map(|own| (own.name(frame), own))
        .unique_by(|(name, _)| name.clone())
        .collect_vec();
    let mut cases = frame.cases.clone();
    let mut combination = |(name, placement): &(String, &Placement)| {
        let whole = &frame.combinations[placement.combination];
        let mut terms = whole.terms.clone();
        for (index, term) in frame.trains_in(whole) {
            let (train, Some(stand)) = (&frame.moving.trains[index], placement.stands[index])
            else {
                continue;
            };
            terms.push(Term { case: cases.len(), ..term });
            cases.push(Case {
                name: train.label(frame, Some(stand)),
                loads: train.loads(frame, stand),
                arranges: Some(train.case),
                ..Case::default()
            });
        }
        Combination { name: name.clone(), terms, ..whole.clone() }
    };
    let combinations = chosen.iter().map(&mut combination).collect();
    let mut limits = frame.limits.clone();
    limits.retain_mut(|limit| {
        limit.combinations = chosen
            .iter()
            .positions(|(_, own)| limit.combinations.contains(&own.combination))
            .collect();
        !limit.combinations.is_empty()
    });
    let moving = Moving { is_placed: true, ..frame.moving.clone() };
    Frame { cases, combinations, limits, moving, ..frame.clone() }
}

/// Each train in turn, with its heaviest axle in the middle of each member of its path.
pub(crate) fn at_middles(
    frame: &Frame,
    combination: usize,
) -> impl Iterator<Item = Placement> + '_ {
    frame.trains_in(&frame.combinations[combination]).flat_map(move |(index, _)| {
        let train = &frame.moving.trains[index];
        let heaviest = train
            .axles
            .iter()
            .max_by(|a, b| a.force.length().total_cmp(&b.force.length()))
            .map_or(0.0, |axle| axle.at);
        train.links(frame).map(move |(_, start, length)| {
            Placement::off(frame, combination).with(
                index,
                Some(Stand { at: start + length / 2.0 - heaviest, is_reversed: false }),
            )
        })
    })
}
