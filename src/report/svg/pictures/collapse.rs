//! The two halves of the proof of collapse: the mechanism and the safe diagram.

use itertools::Itertools;

use super::{by_combination, diagrams};
use crate::collapse::{Collapse, CollapseKind, CollapseState};
use crate::envelope::Force;
use crate::model::Combination;
use crate::report::Picture;
use crate::report::svg::canvas::{Figure, ink};
use crate::report::svg::frame::{Line, Loads, Mark, Oblique, View};
use crate::statics::Motion;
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
        let formula = view.frame.units.load_at(solution.upper_bound);
        let title = format!(
            "Collapse mechanism, {}",
            formula.unwrap_or_else(|| format!("λ = {}", number(solution.lower_bound)))
        );
        let motion = self.symmetric.as_ref().unwrap_or(&solution.motion);
        let ties = self.kind == Some(CollapseKind::Overcomplete);
        if view.frame.is_grillage() {
            return self.grillage_figures(view, title, motion, &loads, in_full);
        }
        if view.frame.has_masonry() {
            let line = Line { joints: &self.joints, ink: ink::CURVE, label: None };
            let open =
                [(!self.unique_moments, "Away from the mechanism it is one safe choice of many.")];
            return vec![
                view.moved(title, motion, &loads, None, &self.hinges)
                    .noting([(self.sliding, "Sliding governs, so λ is not proved safe.")]),
                view.thrust_lines(
                    "Line of thrust at collapse",
                    "It lies within every joint.",
                    &loads,
                    &[line],
                )
                .noting(open),
            ];
        }
        let mechanism = view.mechanism(title, motion, &loads, None).noting([
            (self.symmetric.is_some(), "Mechanisms tie, and this is the symmetric one."),
            (ties && self.symmetric.is_none(), "Other mechanisms tie with this one."),
        ]);
        let yielded = Motion {
            hinges: if ties { self.yielding.clone() } else { motion.hinges.clone() },
            ..Motion::default()
        };
        let marks = if ties { yielded } else { view.simplified(&yielded).0 }
            .hinges
            .iter()
            .map(Mark::from)
            .collect_vec();
        let caveats = [
            (ties, "Every section at yield is marked."),
            (
                !self.unique_moments && !ties,
                "Collapse is partial, so away from the hinges this is one safe choice of many.",
            ),
            (
                !self.unique_moments && ties,
                "Away from the hinges this may be one safe choice of many.",
            ),
        ];
        let stretches = self.hinges.iter().any(|hinge| hinge.extension != 0.0);
        let diagrams = diagrams(&self.members);
        let forces = [
            view.diagram(Force::Moment, &diagrams, &marks).map(|figure| figure.noting(caveats)),
            in_full.then(|| view.diagram(Force::Shear, &diagrams, &[])).flatten(),
            (in_full || stretches)
                .then(|| {
                    view.diagram(Force::Axial, &diagrams, if stretches { &marks } else { &[] })
                        .map(|figure| if stretches { figure.noting(caveats) } else { figure })
                })
                .flatten(),
        ];
        [mechanism].into_iter().chain(forces.into_iter().flatten()).collect()
    }

    fn grillage_figures(
        &self,
        view: &View,
        title: String,
        motion: &Motion,
        loads: &Loads,
        in_full: bool,
    ) -> Vec<Figure> {
        let ties = self.kind == Some(CollapseKind::Overcomplete);
        let plan = view.hinged_plan(title, &motion.hinges);
        let plan = plan.noting([(ties, "Other mechanisms tie with this one.")]);
        let (oblique, diagrams) = (Oblique::new(view), diagrams(&self.members));
        let forces = Force::ALL.into_iter().filter(|&force| in_full || force != Force::Shear);
        let open =
            [(!self.unique_moments, "Away from the hinges this may be one safe choice of many.")];
        let forces =
            forces.filter_map(|force| Some(oblique.diagram(force, &diagrams)?.noting(open)));
        [plan, oblique.mechanism(motion, loads)].into_iter().chain(forces).collect()
    }
}
