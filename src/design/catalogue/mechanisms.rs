//! The mechanisms met so far. By the unsafe theorem each one binds every design: its hinges must
//! dissipate at least the work of the loads, the members' own weight included.

use itertools::Itertools;

use super::space::{DesignSpace, Table};
use crate::check::ALLOWANCE;
use crate::model::{Combination, Frame, Load, Section};
use crate::statics::{Actions, Capacity, GROWING, Motion};
use crate::units::GRAVITY;

/// Conditions are eased by this share, so that they never refuse what `check` allows.
pub(super) const EASE: f64 = 2.0 * ALLOWANCE;

/// Scaled to unit work in the design that gave it.
pub(super) struct Mechanism {
    pub combination: usize,
    pub work: Table,
    pub dissipation: Table,
    /// Work less dissipation.
    pub excess: Table,
}

impl Mechanism {
    /// `motion` is how the design `pick`, whose frame this is, collapses under all its loads.
    pub fn new(
        space: &DesignSpace,
        pick: &[usize],
        frame: &Frame,
        combination: usize,
        motion: &Motion,
    ) -> Self {
        let loads = &frame.combinations[combination];
        let hinges =
            motion.hinges.iter().into_group_map_by(|hinge| space.groups[hinge.station.member]);
        let hinges_of = |group: Option<usize>| hinges.get(&group).into_iter().flatten();
        let given = hinges_of(None).map(|hinge| {
            capacity(frame.section_of(hinge.station.member)).dissipation(hinge.amount)
        });
        let dissipation = space.table(given.sum(), &space.whole, |choice| {
            let capacity = capacity(choice.section);
            hinges_of(Some(choice.group)).map(|hinge| capacity.dissipation(hinge.amount)).sum()
        });

        let mut falls = vec![0.0; pick.len()];
        for (member, group) in space.sized_members() {
            let path = motion.path(frame, member).into_iter().tuple_windows();
            falls[group] -=
                path.map(|((from, a), (to, b))| (to - from) * (a[1] + b[1]) / 2.0).sum::<f64>();
        }
        let weight = weight_factor(frame, loads) * GRAVITY / frame.units.force.newtons();
        let work = space.table(
            motion.work(&Actions::proportional(frame, loads))[GROWING],
            &space.whole,
            |choice| {
                weight
                    * falls[choice.group]
                    * (choice.mass - space.choices[pick[choice.group]].mass)
            },
        );
        Self {
            combination,
            excess: work.mix(&dissipation, [1.0 - EASE, -1.0, 0.0]),
            work,
            dissipation,
        }
    }

    /// The least that a design's utilisation can be.
    pub fn utilisation(&self, pick: &[usize]) -> f64 {
        self.work.at(pick) / self.dissipation.at(pick)
    }
}

/// A section's own yield set.
pub(super) fn capacity(section: &Section) -> Capacity {
    let [mp, np] = [section.mp, section.np].map(|strength| strength.unwrap_or(f64::INFINITY));
    Capacity::new(mp, np, section.interaction.clone())
}

/// How many times a combination applies the members' own weight.
pub(super) fn weight_factor(frame: &Frame, combination: &Combination) -> f64 {
    let weights = |case: usize| {
        frame.cases[case].loads.iter().filter(|load| matches!(load, Load::SelfWeight)).count()
    };
    combination.terms.iter().map(|term| term.factor * weights(term.case) as f64).sum()
}
