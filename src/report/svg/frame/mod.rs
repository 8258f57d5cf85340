//! Drawings of a frame: its layout and loads, its force diagrams, and the ways it moves.

mod built;
mod deflection;
mod diagram;
mod dimensions;
mod limits;
mod live;
mod loads;
mod marks;
mod mechanism;
mod structure;
mod supports;
mod view;

pub(crate) use deflection::interpolate;
pub(crate) use diagram::Force;
pub(crate) use live::{Linkwork, Span};
pub(crate) use loads::Loads;
pub(crate) use marks::Mark;
pub(crate) use view::{View, on_page};

use super::canvas::{Figure, sentences};
use crate::model::{Combination, Frame, Term};
use crate::statics::Loading;

impl Loads {
    /// Loads at the values that their terms give them.
    pub fn fixed(frame: &Frame, terms: &[Term]) -> Self {
        Self { constant: Loading::new(frame, terms), growing: None }
    }

    /// A combination's loads as multiples of λ, which has reached `factor`.
    pub fn growing(frame: &Frame, combination: &Combination, factor: f64) -> Self {
        let part = |constant| {
            Loading::new(frame, combination.terms.iter().filter(|term| term.constant == constant))
        };
        Self { constant: part(true), growing: Some((part(false), factor)) }
    }
}

impl View<'_> {
    /// The bare frame, with some text along its members.
    pub(crate) fn annotated(
        &self,
        title: &str,
        note: String,
        text: impl Fn(usize) -> Option<String>,
    ) -> Figure {
        let mut canvas = self.canvas();
        self.draw_frame(&mut canvas);
        self.name_nodes(&mut canvas, |node| self.node(node));
        self.label_members(&mut canvas, text);
        canvas.finish(title, note)
    }

    /// The frame with its names, its dimensions and the given loads.
    pub(crate) fn layout(&self, title: &str, loads: &Loads) -> Figure {
        let mut canvas = self.canvas();
        loads.draw(&mut canvas, self);
        self.draw_frame(&mut canvas);
        loads::draw_imposed(&mut canvas, self, &loads.constant);
        self.name_nodes(&mut canvas, |node| self.node(node));
        self.draw_restraints(&mut canvas);
        self.name_members(&mut canvas);
        supports::annotate(&mut canvas, self);
        let members = 0..self.frame.members.len();
        // Self-weight changes at the edge of each segment, which is no place to dimension.
        let stations = members.flat_map(|member| {
            let segments = self.frame.segments(member);
            let is_apart = move |at: &f64| segments[1..].iter().all(|segment| segment.from != *at);
            loads.stations(member).into_iter().filter(is_apart).map(move |at| (member, at))
        });
        let points: Vec<[f64; 2]> =
            stations.map(|(member, at)| self.frame.point(member, at)).collect();
        dimensions::draw(&mut canvas, self, if self.is_crowded() { &[] } else { &points });
        let [zones, connections, bars, restraints] = self.key();
        let crowded = (self.is_crowded(), "Only the largest loads are labelled.");
        canvas.finish(title, sentences([zones, connections, bars, restraints, crowded]))
    }
}
