//! The independent mechanisms and the lowest of their combinations.

use itertools::Itertools;

use super::by_combination;
use crate::mechanisms::{Mechanism, MechanismSet, Mechanisms};
use crate::model::Combination;
use crate::report::Picture;
use crate::report::svg::canvas::Figure;
use crate::report::svg::frame::{Loads, View};
use crate::words::number;

/// How many independent and how many combined mechanisms are drawn, as in the text.
const DRAWN: [usize; 2] = [16, 10];
/// The same for a crowded frame, each of whose drawings fills a page.
const DRAWN_IF_CROWDED: [usize; 2] = [2, 2];

impl Picture for Mechanisms {
    fn svg(&self) -> String {
        let view = View::new(&self.frame);
        by_combination(&view, &self.combinations, |combination, set| {
            set.figures(&view, combination).into_iter().flatten().collect()
        })
    }
}

impl MechanismSet {
    /// The independent mechanisms, and the combined ones. A long list is cut to its lowest.
    pub(in crate::report) fn figures(
        &self,
        view: &View,
        combination: &Combination,
    ) -> [Vec<Figure>; 2] {
        let [independent, combined] = if view.is_crowded() { DRAWN_IF_CROWDED } else { DRAWN };
        let view = View::new(view.frame).reduced();
        let factor = |index: usize| self.independent[index].load_factor.unwrap_or(f64::INFINITY);
        let lowest =
            (0..self.independent.len()).sorted_by(|&a, &b| factor(a).total_cmp(&factor(b)));
        let lowest = lowest.take(independent).sorted().map(|index| &self.independent[index]);
        let figure = |mechanism: &Mechanism| {
            let is_lowest = self.governing.as_ref() == Some(&mechanism.name);
            mechanism.figure(&view, combination, if is_lowest { " (the lowest)" } else { "" })
        };
        [lowest.map(figure).collect(), self.combined.iter().take(combined).map(figure).collect()]
    }
}

impl Mechanism {
    /// The mechanism over its equation of virtual work.
    pub(super) fn figure(&self, view: &View, combination: &Combination, remark: &str) -> Figure {
        let loads = Loads::growing(view.frame, combination, self.load_factor.unwrap_or(1.0));
        let idle = if self.internal_work.is_finite() {
            "The growing loads do no work."
        } else {
            "It cannot move this way alone."
        };
        let note = self.load_factor.map_or(idle.into(), |factor| {
            let held = match self.constant_work {
                0.0 => String::new(),
                work => format!(" {} {}", if work < 0.0 { '−' } else { '+' }, number(work.abs())),
            };
            format!(
                "{}λ{held} = {}, so λ = {}",
                number(self.external_work),
                number(self.internal_work),
                number(factor)
            )
        });
        let figure =
            view.mechanism(format!("{}{remark}", self.name), &self.motion, &loads, Some(1.0));
        Figure { note, ..figure }
    }
}
