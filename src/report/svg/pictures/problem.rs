//! The frame itself, before any analysis.

use itertools::Itertools;

use crate::model::{Frame, Stand, Term};
use crate::report::svg::sheet::sheet;
use crate::report::svg::{Figure, Loads, View};

impl Frame {
    /// A self-contained SVG image of the frame under each load case.
    pub fn svg(&self) -> String {
        sheet(self.title(), &[(None, View::new(self).load_cases())])
    }
}

impl View<'_> {
    /// The frame under each load case, unfactored.
    pub(in crate::report) fn load_cases(&self) -> Vec<Figure> {
        let frame = self.frame;
        let case = |(case, name): (usize, &str)| {
            let title = if name == "default" {
                self.layout_title().into()
            } else {
                format!("Load case {name}")
            };
            let mut loads = Loads::fixed(frame, &[Term { case, factor: 1.0, constant: false }]);
            let trains =
                frame.moving.trains.iter().filter(|train| train.case == case).collect_vec();
            for train in &trains {
                let middle =
                    train.axles.iter().map(|axle| axle.at).sum::<f64>() / train.axles.len() as f64;
                let stand = Stand { at: train.length(frame) / 2.0 - middle, is_reversed: false };
                train
                    .loads(frame, stand)
                    .into_iter()
                    .for_each(|load| loads.constant.add(frame, load, 1.0));
            }
            let figure = self.layout(&title, &loads);
            let moves = if trains.is_empty() {
                ""
            } else {
                " The axles move, and are drawn halfway along their path."
            };
            Figure { note: (figure.note.clone() + moves).trim().into(), ..figure }
        };
        if frame.cases.is_empty() {
            return vec![self.layout("Frame", &Loads::fixed(frame, &[]))];
        }
        let cases = frame.given_cases().iter().map(|case| case.name.as_str()).enumerate().map(case);
        frame.is_grillage().then(|| self.plan()).into_iter().chain(cases).collect()
    }

    pub(super) fn layout_title(&self) -> &'static str {
        match self.frame.is_grillage() {
            true => "Grillage and loads",
            false if self.frame.has_masonry() => "Masonry and loads",
            false => "Frame and loads",
        }
    }
}
