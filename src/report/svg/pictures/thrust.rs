//! The lines of least and greatest thrust, and the line within the least depth.

use super::by_combination;
use crate::model::{Combination, Masonry};
use crate::report::Picture;
use crate::report::svg::canvas::{Figure, ink};
use crate::report::svg::frame::{Line, Loads, View};
use crate::thrust::{Thrust, ThrustState};
use crate::words::number;

impl Picture for Thrust {
    fn svg(&self) -> String {
        let view = View::new(&self.frame);
        by_combination(&view, &self.combinations, |combination, state| {
            state.figures(&view, combination)
        })
    }
}

impl Thrust {
    /// Those of every combination, each under its name.
    pub(in crate::report) fn figures(&self) -> Vec<Figure> {
        let view = View::new(&self.frame);
        let of_combination = |combination: &Combination| {
            let under = if combination.name == "default" {
                String::new()
            } else {
                format!(", under {}", combination.name)
            };
            let figures =
                self.combinations[&combination.name].figures(&view, combination).into_iter();
            figures
                .map(move |figure| Figure { title: format!("{}{under}", figure.title), ..figure })
        };
        self.frame.combinations.iter().flat_map(of_combination).collect()
    }
}

impl ThrustState {
    fn figures(&self, view: &View, combination: &Combination) -> Vec<Figure> {
        let (loads, force) =
            (Loads::fixed(view.frame, &combination.terms), view.frame.units.force.symbol());
        let label = |name: &str, thrust: Option<f64>, font| {
            Some((format!("{name}, {} {force}", number(thrust?)), font))
        };
        let lines = [
            Line {
                joints: &self.least_line,
                ink: ink::CURVE,
                label: label("least", self.least_thrust, ink::VALUE),
            },
            Line {
                joints: &self.greatest_line,
                ink: ink::SERIES[1],
                label: label("greatest", self.greatest_thrust, ink::PLASTIC),
            },
        ];
        let (title, note) = match (self.least_thrust, self.greatest_thrust) {
            (None, _) => ("A safe line of thrust", "It lies within every joint."),
            (_, None) => ("Least thrust", "The greatest has no limit."),
            _ => ("Least and greatest thrust", "The line of the greatest is dashed."),
        };
        let thinnest = self.geometric_factor.map(|factor| {
            let frame = view.frame.with_masonry(|own| Masonry { depth: own.depth / factor, ..own });
            let line = Line { joints: &self.limiting_line, ink: ink::CURVE, label: None };
            let title = format!("The least depth, 1/{} of its own", number(factor));
            View::new(&frame).thrust_lines(&title, "A line of thrust just fits.", &loads, &[line])
        });
        [view.thrust_lines(title, note, &loads, &lines)].into_iter().chain(thinnest).collect()
    }
}
