//! Drawings of a frame: its layout and loads, its force diagrams, and the ways it moves.

mod built;
mod deflection;
mod diagram;
mod dimensions;
mod envelope;
mod grillage;
mod kinematics;
mod limits;
mod live;
mod loads;
mod marks;
mod masonry;
mod mechanism;
mod structure;
mod supports;
mod utilisation;
mod view;

pub(crate) use deflection::interpolate;
pub(crate) use grillage::Oblique;
pub(crate) use live::{Linkwork, Span};
pub(crate) use loads::Loads;
pub(crate) use marks::Mark;
pub(crate) use masonry::Line;
pub(crate) use utilisation::Used;
pub(crate) use view::{View, on_page};

use itertools::Itertools;

use super::canvas::{Canvas, Figure, Label, ink, sentences};
use crate::model::{Combination, Frame, Term, Vector};
use crate::statics::Loading;
use crate::words::number;

impl Loads {
    /// Loads at the values that their terms give them.
    pub fn fixed(frame: &Frame, terms: &[Term]) -> Self {
        let has_weight = frame.weight_factor(terms) != 0.0;
        Self { constant: Loading::weightless(frame, terms), growing: None, has_weight }
    }

    /// A combination's loads as multiples of λ, which has reached `factor`.
    pub fn growing(frame: &Frame, combination: &Combination, factor: f64) -> Self {
        let part = |constant| {
            Loading::weightless(
                frame,
                combination.terms.iter().filter(|term| term.constant == constant),
            )
        };
        let has_weight = frame.weight_factor(&combination.terms) != 0.0;
        Self { constant: part(true), growing: Some((part(false), factor)), has_weight }
    }

    fn weight_note(&self) -> (bool, &'static str) {
        (self.has_weight, "Self-weight acts too, and is not drawn.")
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
        self.annotate(&mut canvas, text);
        canvas.finish(title, note)
    }

    fn annotate(&self, canvas: &mut Canvas, text: impl Fn(usize) -> Option<String>) {
        self.draw_frame(canvas);
        self.name_nodes(canvas, |node| self.node(node));
        self.label_members(canvas, text);
    }

    /// The frame under some loads, with the sections that yield under them.
    pub(crate) fn turning(&self, title: &str, loads: &Loads, marks: &[Mark]) -> Figure {
        let mut canvas = self.canvas();
        loads.draw(&mut canvas, self);
        self.draw_frame(&mut canvas);
        for loading in [&loads.constant].into_iter().chain(loads.growing.as_ref().map(|own| &own.0))
        {
            loads::draw_imposed(&mut canvas, self, loading);
        }
        self.draw_marks(&mut canvas, marks);
        if !self.is_crowded() {
            self.name_nodes(&mut canvas, |node| self.node(node));
        }
        canvas.finish(title, sentences([(true, "The marked sections yield."), loads.weight_note()]))
    }

    /// The frame with its names, its dimensions and the given loads.
    pub(crate) fn layout(&self, title: &str, loads: &Loads) -> Figure {
        if self.frame.is_grillage() {
            return Oblique::new(self).loaded(title, loads);
        }
        self.labelled(title, loads, |canvas| self.name_members(canvas))
    }

    /// The same as an exercise sets it, with each member's plastic moment in place of its name.
    pub(crate) fn exercise(&self, title: &str, loads: &Loads) -> Figure {
        let strength = |section: usize| match (
            self.frame.unknown_of(section),
            self.frame.sections[section].finite_mp(),
        ) {
            (Some(tie), _) => {
                let times =
                    Some(number(tie.ratio) + " ").filter(|_| tie.ratio != 1.0).unwrap_or_default();
                Some(format!("{times}Mp({})", self.frame.sections[tie.section].name))
            }
            (None, Some(1.0)) if self.frame.units.is_symbolic() => Some("Mp".into()),
            (None, Some(mp)) if self.frame.units.is_symbolic() => Some(number(mp) + "Mp"),
            (None, mp) => mp.map(|mp| format!("Mp = {}", number(mp))),
        };
        let text = |member: usize| {
            self.frame.members[member]
                .sections()
                .into_iter()
                .dedup()
                .map(strength)
                .collect::<Option<Vec<_>>>()
        };
        self.labelled(title, loads, |canvas| {
            self.label_members(canvas, |member| Some(text(member)?.join(" to ")))
        })
    }

    fn labelled(&self, title: &str, loads: &Loads, label_members: impl Fn(&mut Canvas)) -> Figure {
        let mut canvas = self.canvas();
        loads.draw(&mut canvas, self);
        self.draw_frame(&mut canvas);
        loads::draw_imposed(&mut canvas, self, &loads.constant);
        self.name_nodes(&mut canvas, |node| self.node(node));
        self.draw_restraints(&mut canvas);
        label_members(&mut canvas);
        supports::annotate(&mut canvas, self);
        let members = (0..self.frame.members.len()).filter(|&k| self.frame.whole(k).is_none());
        let stations = members
            .flat_map(|member| loads.stations(member).into_iter().map(move |at| (member, at)));
        let points: Vec<Vector> =
            stations.map(|(member, at)| self.frame.point(member, at)).collect();
        dimensions::draw(&mut canvas, self, if self.is_crowded() { &[] } else { &points });
        let [zones, connections, bars, restraints] = self.key();

        canvas.finish(
            title,
            sentences([
                zones,
                connections,
                bars,
                restraints,
                loads.weight_note(),
                self.crowding_note(),
            ]),
        )
    }

    /// The bare frame under some loads.
    pub(crate) fn loaded(&self, title: &str, loads: &Loads) -> Figure {
        let mut canvas = self.canvas();
        loads.draw(&mut canvas, self);
        self.draw_frame(&mut canvas);
        loads::draw_imposed(&mut canvas, self, &loads.constant);
        canvas.finish(title, sentences([loads.weight_note(), self.crowding_note()]))
    }

    fn crowding_note(&self) -> (bool, &'static str) {
        (self.is_crowded(), "Only the largest loads are labelled.")
    }

    /// The frame as it is to be built: its profiles and grades, haunches, restraints and dimensions.
    pub(crate) fn elevation(&self) -> Figure {
        let (mut canvas, frame) = (self.canvas(), self.frame);
        self.draw_frame(&mut canvas);
        self.draw_restraints(&mut canvas);
        self.name_nodes(&mut canvas, |node| self.node(node));
        for (index, member) in frame.members.iter().enumerate() {
            let section = frame.section_of(index);
            if self.label_of(index).is_none() {
                continue;
            }
            let make = section.designation();
            let middle = self.point(index, member.length / 2.0);
            let label = match member.length * self.scale > ink::PLAIN.width(&make) {
                true => Label::along(make, ink::PLAIN, self.ends(index), self.outer_side(index)),
                false => Label::new(make, ink::PLAIN, middle, self.outer_side(index)).optional(),
            };
            canvas.label(label.gap(9.0 * self.symbol));
            for (end, haunch) in
                member.haunches.iter().enumerate().filter_map(|(end, own)| Some((end, (*own)?)))
            {
                let tip = [haunch.length, member.length - haunch.length][end];
                let text =
                    format!("haunch {} {}", number(haunch.length), frame.units.length.symbol());
                let side = self.across(index) * if haunch.on_top { 1.0 } else { -1.0 };
                canvas.label(
                    Label::new(text, ink::ASIDE, self.point(index, tip), side)
                        .gap(12.0)
                        .rank(-1.0)
                        .optional(),
                );
            }
        }
        supports::annotate(&mut canvas, self);
        dimensions::draw(&mut canvas, self, &[]);
        canvas.finish("Elevation", sentences(self.key()))
    }
}
