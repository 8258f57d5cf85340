//! The way to collapse, and what it leaves behind.

use itertools::Itertools;

use super::{by_combination, diagrams, yielding_force};
use crate::envelope::Force;
use crate::history::{Event, History, LoadHistory};
use crate::model::Combination;
use crate::report::Picture;
use crate::report::svg::canvas::{Bounds, Figure};
use crate::report::svg::frame::{Mark, View};
use crate::report::svg::history::{load_path, second_order_path};
use crate::statics::largest;
use crate::words::{self, number};

/// Residual moments below this share of those at collapse are rounding.
const NO_RESIDUAL: f64 = 1e-6;

impl Picture for History {
    fn svg(&self) -> String {
        let view = View::new(&self.frame);
        by_combination(&view, &self.combinations, |combination, history| {
            self.figures(&view, combination, history)
        })
    }
}

impl History {
    pub(in crate::report) fn figures(
        &self,
        view: &View,
        combination: &Combination,
        history: &LoadHistory,
    ) -> Vec<Figure> {
        let Some(last) = history.events.last() else { return Vec::new() };
        let deflected = view.deflected(|member, at| last.state.shapes[member].at(at));
        let title = if self.second_order {
            "Deflected shape at the peak"
        } else {
            "Deflected shape at the point of collapse"
        };
        let path = match self.second_order {
            true => second_order_path(
                history,
                history.first_order_curve(&self.frame, combination),
                self.units,
            ),
            false => load_path(history, self.units),
        };
        let figures = [
            path,
            Some(view.hinge_order(&marks(last))),
            deflected.map(|figure| Figure { title: title.into(), ..figure }),
            residual(view, history),
        ];
        figures.into_iter().flatten().collect()
    }
}

impl LoadHistory {
    /// The forces at each event, all in one frame of view so that they can be flicked through.
    pub(in crate::report) fn steps(&self, view: &View) -> Vec<Figure> {
        let step = |event: &Event| {
            let figure =
                yielding_force(view, &event.state.diagrams.iter().collect_vec(), &marks(event))?;
            Some(Figure {
                title: headline(event),
                note: format!("{}. {}", figure.title, figure.note),
                ..figure
            })
        };
        let steps = self.events.iter().filter_map(step).collect_vec();
        let bounds = Bounds::of(steps.iter().flat_map(|step| step.bounds.corners()));
        steps.into_iter().map(|step| Figure { bounds, ..step }).collect()
    }
}

fn marks(event: &Event) -> Vec<Mark> {
    let hinges = event.state.hinges.iter().zip(1..);
    hinges
        .map(|(own, number)| Mark {
            hinge: own.place,
            number: Some(number),
            yielding: own.is_yielding,
        })
        .collect()
}

fn headline(event: &Event) -> String {
    let when = match event.constant_share {
        1.0 => format!("λ = {}", number(event.load_factor)),
        share => format!("{}% of the constant loads", number(100.0 * share)),
    };
    let changes = [(&event.hinges, "yield"), (&event.unloaded, "unload")]
        .into_iter()
        .filter(|(hinges, _)| !hinges.is_empty());
    let changes = changes.map(|(hinges, verb)| {
        format!(
            ": no. {} {verb}{}",
            words::list(hinges.iter().map(|hinge| hinge.number)),
            if hinges.len() == 1 { "s" } else { "" }
        )
    });
    when + &changes.collect::<String>()
}

fn residual(view: &View, history: &LoadHistory) -> Option<Figure> {
    let (left, loaded) =
        (diagrams(&history.residual.as_ref()?.members), diagrams(&history.members));
    let [left_size, loaded_size] = [&left, &loaded].map(|all| {
        [largest(all.iter().map(|d| d.sizes().n)), largest(all.iter().map(|d| d.sizes().m))]
    });
    let remains = |k: usize| left_size[k] > NO_RESIDUAL * loaded_size[k] && loaded_size[k] > 0.0;
    let force = if remains(1) { Force::Moment } else { remains(0).then_some(Force::Axial)? };
    let figure = view.diagram(force, &left, &[])?;
    Some(Figure { title: format!("{} left after unloading", figure.title), ..figure })
}
