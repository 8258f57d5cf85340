//! The positions to try on masonry.
//!
//! While no axle passes from one block to the next, each mechanism's work changes steadily, so the
//! worst position has an axle just to one side of a joint.

use itertools::Itertools;

use super::Search;
use crate::error::Result;
use crate::model::Divided;
use crate::moving::Placement;

/// An axle stands this share of its member to one side of a joint.
const BESIDE: f64 = 2e-6;
/// Up to this many positions with an axle on a joint, every one is tried.
const FEW_STOPS: usize = 130;
/// Otherwise all are tried within this many blocks of the worst.
const NEAR: f64 = 2.5;

pub(super) fn either_side(whole: &Divided) -> Vec<f64> {
    let sides = (1..whole.parts).cartesian_product([-BESIDE, BESIDE]);
    sides.map(|(joint, side)| whole.edge(joint) + side * whole.curve.length).collect()
}

impl Search<'_> {
    pub(super) fn is_on_masonry(&self, train: usize) -> bool {
        let mut path = self.frame.moving.trains[train].path.iter();
        path.all(|link| self.frame.masonry_of(link.member).is_some())
    }

    /// Takes a train along a path of masonry, once for each side of the joints.
    pub(super) fn cross_joints(
        &mut self,
        train: usize,
        is_reversed: bool,
        place: &impl Fn(f64) -> Placement,
    ) -> Result<()> {
        let (frame, own) = (self.frame, &self.frame.moving.trains[train]);
        let joints = |member: usize| {
            frame
                .whole(member)
                .map_or(Vec::new(), |whole| (1..whole.parts).map(|k| whole.edge(k)).collect())
        };
        let stops = own.stops(frame, is_reversed, joints);
        let blocks = own.path.iter().filter_map(|link| frame.whole(link.member));
        let block = blocks.map(|whole| whole.edge(1)).fold(0.0, f64::max);
        let sides = [-BESIDE, BESIDE].map(|side| side * own.shortest(frame));
        let crossing = &mut self.found.crossings[train];
        crossing.within = block;
        crossing.step = if stops.len() <= FEW_STOPS { block } else { crossing.step.max(block) };
        let nearest = |at: f64| {
            let next = stops.partition_point(|&stop| stop < at).clamp(1, stops.len() - 1);
            stops[next - usize::from(at - stops[next - 1] < stops[next] - at)]
        };
        let (first, last) = (stops[0], stops[stops.len() - 1]);
        let parts = ((last - first) / crossing.step).ceil();
        let even = (0..=parts as usize).map(|k| nearest(first + (last - first) * k as f64 / parts));
        let steps = if stops.len() <= FEW_STOPS { stops.clone() } else { even.dedup().collect() };
        for side in sides {
            self.follow(train, &steps, &|at| place(nearest(at) + side))?;
        }
        let worst =
            self.worst().into_iter().filter_map(|placement| placement.stands[train]).collect_vec();
        let near = stops
            .iter()
            .filter(|&&stop| worst.iter().any(|own| (own.at - stop).abs() < NEAR * block));
        self.try_all(
            train,
            &near.cartesian_product(sides).map(|(stop, side)| place(stop + side)).collect_vec(),
        )
    }
}
