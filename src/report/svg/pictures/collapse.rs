//! The two halves of the proof of collapse: the mechanism and the safe diagram.

use itertools::Itertools;

use super::{by_combination, diagrams};
use crate::collapse::{Collapse, CollapseState};
use crate::envelope::Force;
use crate::model::Combination;
use crate::report::Picture;
use crate::report::svg::canvas::Figure;
use crate::report::svg::frame::{Loads, Mark, View};
use crate::words::number;

impl Picture for Collapse {
    fn svg(&self) -> String {
        let view = View::new(&self.frame);
        by_combination(&view, &self.combinations, |combination, state| {
            state.figures(&view, combination, false)
        })
    }
}

impl CollapseState {
    /// `in_full` adds the forces that play no part in the mechanism.
    pub(in crate::report) fn figures(
        &self,
        view: &View,
        combination: &Combination,
        in_full: bool,
    ) -> Vec<Figure> {
        let Some(solution) = &self.solution else { return Vec::new() };
        let loads = Loads::growing(view.frame, combination, solution.lower_bound);
        let title = format!("Collapse mechanism, λ = {}", number(solution.lower_bound));
        let mechanism = view.mechanism(title, &solution.motion, &loads, None);
        let marks = view.simplified(&solution.motion).0.hinges.iter().map(Mark::from).collect_vec();
        let stretches = self.hinges.iter().any(|hinge| hinge.extension != 0.0);
        let diagrams = diagrams(&self.members);
        let forces = [
            view.diagram(Force::Moment, &diagrams, &marks),
            in_full.then(|| view.diagram(Force::Shear, &diagrams, &[])).flatten(),
            (in_full || stretches)
                .then(|| {
                    view.diagram(Force::Axial, &diagrams, if stretches { &marks } else { &[] })
                })
                .flatten(),
        ];
        [mechanism].into_iter().chain(forces.into_iter().flatten()).collect()
    }
}
