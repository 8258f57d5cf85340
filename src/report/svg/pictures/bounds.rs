//! A trial mechanism, the diagram that goes with it, and the safe diagram.

use itertools::Itertools;

use super::{by_combination, yielding_force};
use crate::bounds::{Bound, Bounds};
use crate::envelope::Force;
use crate::model::Combination;
use crate::report::Picture;
use crate::report::svg::canvas::Figure;
use crate::report::svg::frame::{Mark, View};
use crate::words::number;

impl Picture for Bounds {
    fn svg(&self) -> String {
        let view = View::new(&self.frame);
        by_combination(&view, &self.combinations, |combination, bound| {
            self.figures(&view, combination, bound)
        })
    }
}

impl Bounds {
    pub(in crate::report) fn figures(
        &self,
        view: &View,
        combination: &Combination,
        bound: &Bound,
    ) -> Vec<Figure> {
        figures(
            view,
            combination,
            bound,
            if self.bending_only { "safe in bending alone" } else { "safe" },
        )
    }
}

fn figures(view: &View, combination: &Combination, bound: &Bound, safe: &str) -> Vec<Figure> {
    let mut figures = Vec::new();
    let mut marks = Vec::new();
    let at = |factor: f64, verdict: &str, figure: Figure| Figure {
        title: format!("{} at λ = {}: {verdict}", figure.title, number(factor)),
        ..figure
    };
    if let Some((trial, upper)) = bound.trial.as_ref().zip(bound.upper_bound) {
        figures.push(trial.mechanism.figure(view, combination, " mechanism"));
        figures.extend(view.kinematics(&trial.mechanism));
        marks = trial.mechanism.motion.hinges.iter().map(Mark::from).collect_vec();
        if !bound.exact {
            let (diagrams, marks) = (super::diagrams(&trial.members), std::mem::take(&mut marks));
            let unsafe_diagram = view
                .highlighted(Force::Moment, &diagrams, &marks, &trial.past_yield)
                .or_else(|| yielding_force(view, &diagrams, &marks));
            figures.extend(unsafe_diagram.map(|figure| at(upper, "past yield", figure)));
        }
    }
    if let Some(lower) = bound.lower_bound {
        let safe_diagram = yielding_force(view, &super::diagrams(&bound.members), &marks);
        figures.extend(safe_diagram.map(|figure| at(lower, safe, figure)));
    }
    figures
}
