//! The way to collapse, and what it leaves behind.

use itertools::Itertools;

use super::{by_combination, diagrams, yielding_force};
use crate::history::{Event, History, LoadHistory};
use crate::report::Picture;
use crate::report::svg::canvas::{Bounds, Figure};
use crate::report::svg::frame::{Force, Mark, View, interpolate};
use crate::report::svg::history::load_path;
use crate::statics::largest;
use crate::words::{self, number};

/// Residual moments below this share of those at collapse are rounding.
const NO_RESIDUAL: f64 = 1e-6;

impl Picture for History {
    fn svg(&self) -> String {
        let view = View::new(&self.frame);
        by_combination(&view, &self.combinations, |_, history| self.figures(&view, history))
    }
}

impl History {
    pub(in crate::report) fn figures(&self, view: &View, history: &LoadHistory) -> Vec<Figure> {
        let Some(last) = history.events.last() else { return Vec::new() };
        let shape = self.shape(history, last);
        let deflected = (!shape.is_empty())
            .then(|| view.deflected(|member, at| interpolate(&shape[member], at)))
            .flatten();
        let figures = [
            load_path(history, self.units),
            Some(view.hinge_order(&marks(last))),
            deflected.map(|figure| Figure {
                title: "Deflected shape at the point of collapse".into(),
                ..figure
            }),
            residual(view, history),
        ];
        figures.into_iter().flatten().collect()
    }
}

impl LoadHistory {
    /// The forces at each event, all in one frame of view so that they can be flicked through.
    pub(in crate::report) fn steps(&self, view: &View) -> Vec<Figure> {
        let step = |event: &Event| {
            let members = 0..view.frame.members.len();
            let diagrams = members
                .map(|member| self.actions.diagram(&event.state.response.field, member))
                .collect_vec();
            let figure = yielding_force(view, &diagrams.iter().collect_vec(), &marks(event))?;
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
    let sites = event.sites.iter().zip(1..);
    sites
        .map(|(&(hinge, yielding), number)| Mark { hinge, number: Some(number), yielding })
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
