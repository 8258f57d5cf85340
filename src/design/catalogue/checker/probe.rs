//! Collapses a design only for the sake of its mechanism.

use super::super::mechanisms::Mechanism;
use super::{Checker, IMPROVEMENT};
use crate::check;
use crate::collapse::Solution;
use crate::model::{Frame, Interaction};
use crate::parallel::each;
use crate::statics::{Actions, Motion};

/// A mechanism that does not rule its design out is kept if it shows this much more utilisation than those known.
const SHARPER: f64 = 5e-4;

impl Checker<'_> {
    /// Learns how a design collapses, whatever else it fails. `true` if that rules it out.
    ///
    /// Any mechanism gives a true condition, so `roughly` finds them without the interaction of moment
    /// and axial force, which is many times quicker.
    pub fn probe(&mut self, pick: &[usize], roughly: bool) -> bool {
        let mut probed = self.space.sized(pick);
        if roughly {
            probed.sections.iter_mut().for_each(|section| section.interaction = Interaction::None);
        }
        let weak = self.struts.weakened(pick, &probed);
        for probed in weak.iter().chain([&probed]) {
            // A frame that stands with weak struts stands with its own.
            let Some((index, collapse)) =
                self.weakest(probed, &self.ultimate).filter(|own| own.1.lower_bound < 1.0)
            else {
                break;
            };
            if self.learn_from(pick, index, &collapse.motion) {
                return true;
            }
        }
        false
    }

    /// The first of some combinations to collapse a frame. The others have the same mechanism, as a rule.
    fn weakest(&self, frame: &Frame, combinations: &[usize]) -> Option<(usize, Solution)> {
        let collapses = each(combinations, |&index| {
            let actions = Actions::proportional(frame, &frame.combinations[index]);
            // The mechanisms only sharpen a bound, so one that cannot be proved is no loss.
            Some((index, check::plastic(frame, actions, &self.options).ok()??))
        });
        collapses.into_iter().flatten().min_by(|a, b| a.1.lower_bound.total_cmp(&b.1.lower_bound))
    }

    /// Learns the mechanism of a design that peaks below its loads, for the screens. `true` if it is a better one.
    pub fn learn_peak(&mut self, pick: &[usize], combination: usize) -> bool {
        let (frame, known) = (self.space.sized(pick), self.utilisation(pick, combination));
        let mechanism = self
            .weakest(&frame, &[combination])
            .map(|own| Mechanism::new(self.space, pick, &frame, combination, &own.1.motion));
        self.remember(pick, mechanism.filter(|own| own.utilisation(pick) > known + SHARPER));
        self.utilisation(pick, combination) > known
    }

    /// From a motion of a design's frame. `true` if that gives a condition.
    fn learn_from(&mut self, pick: &[usize], index: usize, motion: &Motion) -> bool {
        let (frame, known) = (self.space.sized(pick), self.conditions().len());
        let mechanism = Mechanism::new(self.space, pick, &frame, index, motion);
        let buckled = self.struts.buckled(&frame, motion, &mechanism);
        self.remember(pick, Some(mechanism).filter(|own| own.excess.at(pick) > 0.0));
        let most = self.conditions().iter().map(|own| own.at(pick)).fold(0.0, f64::max);
        self.struts.found.extend(buckled.filter(|own| own.excess.at(pick) > most + IMPROVEMENT));
        self.conditions().len() > known
    }
}
