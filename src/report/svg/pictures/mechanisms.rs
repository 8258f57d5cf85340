//! The independent mechanisms and the lowest of their combinations.

use itertools::Itertools;

use super::by_combination;
use crate::mechanisms::{AGREEMENT, Mechanism, MechanismKind, MechanismSet, Mechanisms};
use crate::model::Combination;
use crate::order::Ordered;
use crate::report::describe::Notation;
use crate::report::svg::canvas::Figure;
use crate::report::svg::frame::{Loads, View};
use crate::report::svg::travelling;
use crate::report::{Picture, Style};

/// How many independent and how many combined mechanisms are drawn, as in the text.
const DRAWN: [usize; 2] = [16, 10];
/// The same for a crowded frame, each of whose drawings fills a page.
const DRAWN_IF_CROWDED: [usize; 2] = [2, 2];

impl Picture for Mechanisms {
    fn svg(&self) -> String {
        self.svg_with(Style::default())
    }

    fn svg_with(&self, style: Style) -> String {
        let view = View::new(&self.frame);
        by_combination(&view, &self.combinations, |combination, set| {
            set.figures(&view, combination, style.top).into_iter().flatten().collect()
        })
    }
}

impl MechanismSet {
    /// The independent mechanisms, the combined ones, and the working of the lowest. A long list is
    /// cut to its lowest, as the text is by `top`.
    pub(in crate::report) fn figures(
        &self,
        view: &View,
        combination: &Combination,
        top: Option<usize>,
    ) -> [Vec<Figure>; 3] {
        let [independent, combined] = if view.is_crowded() { DRAWN_IF_CROWDED } else { DRAWN };
        let top = top.unwrap_or(usize::MAX);
        let independent =
            if self.independent.len() > independent { independent.min(top) } else { independent };
        let (combined, working) = (combined.min(top), self.working(view));
        let view = View::new(view.frame).reduced();
        let factor = |index: usize| self.independent[index].load_factor.unwrap_or(f64::INFINITY);
        let lowest =
            (0..self.independent.len()).ordered_by(|&a, &b| factor(a).total_cmp(&factor(b)));
        let lowest = lowest.take(independent).ordered().map(|index| &self.independent[index]);
        let figure = |mechanism: &Mechanism| {
            let ties = mechanism
                .load_factor
                .zip(self.load_factor)
                .is_some_and(|(own, lowest)| own <= lowest * (1.0 + AGREEMENT));
            let remark = if self.sized.is_some() { " (governs)" } else { " (the lowest)" };
            mechanism.figure(&view, combination, if ties { remark } else { "" })
        };
        [
            lowest.map(figure).collect(),
            self.combined.iter().take(combined).map(figure).collect(),
            working,
        ]
    }

    /// The kinematics of the lowest mechanism and of each gable, and the diagrams at collapse.
    fn working(&self, view: &View) -> Vec<Figure> {
        if view.is_crowded() {
            return Vec::new();
        }
        let gables =
            self.independent.iter().filter(|mechanism| mechanism.kind == MechanismKind::Gable);
        let shown = gables.chain(self.lowest()).unique_by(|mechanism| &mechanism.name);
        let mut figures = shown.filter_map(|mechanism| view.kinematics(mechanism)).collect_vec();
        figures.extend((!self.spans.is_empty()).then(|| view.superposition(&self.superposed)));
        figures.extend(
            self.travelling_hinges
                .iter()
                .filter_map(|hinge| travelling::curve(hinge, view.frame.units)),
        );
        figures.extend(
            (!self.plastic_zones.is_empty()).then(|| view.plastic_zones(&self.plastic_zones)),
        );
        figures
    }
}

impl Mechanism {
    /// The mechanism over its equation of virtual work.
    pub(super) fn figure(&self, view: &View, combination: &Combination, remark: &str) -> Figure {
        let loads = match self.demand {
            Some(_) => Loads::fixed(view.frame, &combination.terms),
            None => Loads::growing(view.frame, combination, self.load_factor.unwrap_or(1.0)),
        };
        let idle = if self.internal_work.is_finite() {
            "The growing loads do no work."
        } else {
            "It cannot move this way alone."
        };
        let notation = Notation::new(self, view.frame.units);
        let note = notation
            .conclusion()
            .map_or(idle.into(), |conclusion| format!("{}, so {conclusion}", notation.totals()));
        let figure =
            view.mechanism(format!("{}{remark}", self.name), &self.motion, &loads, Some(1.0));
        Figure { note, ..figure }
    }
}
