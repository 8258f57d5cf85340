//! A mechanism's kinematics: how far each part turns and about what, and how far each load moves.

use itertools::Itertools;

use super::mechanism::Displaced;
use super::view::{View, on_page};
use crate::mechanisms::{Link, LoadPlace, Mechanism, Stretch};
use crate::model::Vector;
use crate::report::describe::{Notation, way};
use crate::report::svg::arrows::arrow;
use crate::report::svg::canvas::{
    Bounds, Figure, Label, Path, UP, Xy, direction, ink, left_of, sentences,
};
use crate::words::number;

/// A centre is drawn if it is within this many times the frame's size of it.
const FURTHEST: f64 = 1.3;
/// The length of an arrow that shows which way a load moves.
const ARROW: f64 = 26.0;

impl View<'_> {
    /// `None` unless some part of the mechanism moves as a rigid body.
    pub(crate) fn kinematics(&self, mechanism: &Mechanism) -> Option<Figure> {
        mechanism.links.first()?;
        let (mut canvas, notation) = (self.canvas(), Notation::new(mechanism, self.frame.units));
        let displaced = Displaced::new(self, &mechanism.motion);
        let moved = |member: usize| Path::through(displaced.corners(member).map(|corner| corner.1));
        canvas.draw(ink::GHOST, &(0..self.frame.members.len()).map(moved).collect());

        let frame = Bounds::of((0..self.frame.nodes.len()).map(|node| self.node(node)));
        let room = frame.grown(FURTHEST * frame.size().max());
        let is_near = |point: &Xy| point.inf(&room.high) == point.sup(&room.low);
        let apart = mechanism
            .links
            .iter()
            .filter(|link| link.pivot.is_none())
            .filter_map(|link| link.centre.map(|[x, y]| (link, Vector { x, y })));
        let (near, far): (Vec<_>, Vec<_>) =
            apart.partition(|(_, centre)| is_near(&self.place(*centre)));
        for &(link, centre) in &near {
            let [x, y] = [centre.x, centre.y].map(|value| notation.length(value));
            let centre = self.place(centre);
            canvas.draw(
                ink::CENTRE_LINE,
                &self.tips(link).map(|tip| Path::through([centre, tip])).collect(),
            );
            canvas.draw(ink::DOT, &Path::circle(centre, 4.0));
            canvas.label(
                Label::new(
                    format!("I ({x}, {y})"),
                    ink::NAME,
                    centre,
                    direction(centre - frame.centre(), UP),
                )
                .gap(7.0)
                .rank(4.0),
            );
        }
        self.draw_frame(&mut canvas);
        self.draw_marks(&mut canvas, &mechanism.motion.hinges.iter().map(Into::into).collect_vec());
        self.name_nodes(&mut canvas, |node| self.node(node));

        for link in mechanism.links.iter().filter(|link| link.centre.is_some()) {
            let parts = link.ends.iter().map(|ends| ends.map(|end| self.place(end)));
            let [from, to] =
                parts.max_by(|a, b| (a[1] - a[0]).norm().total_cmp(&(b[1] - b[0]).norm()))?;
            let (middle, across) = (from.lerp(&to, 0.5), left_of(direction(to - from, UP)));
            let text = format!(
                "{} {}",
                notation.angle(link.rotation),
                if link.rotation > 0.0 { "acw" } else { "cw" }
            );
            let inwards = across * across.dot(&(frame.centre() - middle - UP)).signum();
            canvas.label(
                Label::new(text, ink::VALUE, middle, inwards)
                    .or_at([0.35, 0.65].map(|t| from.lerp(&to, t)))
                    .gap(5.0)
                    .rank(3.0),
            );
        }
        for term in &mechanism.terms {
            let mean = if matches!(term.on, LoadPlace::Line { .. }) { " (mean)" } else { "" };
            let text = format!(
                "{}: {} {}{mean}",
                notation.load(term),
                notation.travel(term),
                way(term.axis, term.movement)
            );
            let (at, towards) = (
                self.place(term.point),
                on_page(Vector::of(
                    [0, 1, 2]
                        .map(|axis| if axis == term.axis { term.movement.signum() } else { 0.0 }),
                )),
            );
            let tail = at - towards * (ARROW + 7.0);
            if term.axis < 2 {
                canvas.draw(ink::LOAD, &arrow(tail, at - towards * 7.0, 8.0));
            }
            canvas.label(
                Label::new(text, ink::FORCE, tail, if term.axis == 1 { -towards } else { UP })
                    .rank(2.0),
            );
        }
        let note = [
            (
                true,
                "Each part has its rotation, clockwise (cw) or not, and each load how far it moves.",
            ),
            (!near.is_empty(), "I is an instantaneous centre."),
            (!far.is_empty(), "A centre is too far off to draw."),
        ];
        Some(canvas.finish(format!("Kinematics of {}", mechanism.name), sentences(note)))
    }

    /// The points at which a link meets the rest of the frame, or ends.
    fn tips(&self, link: &Link) -> impl Iterator<Item = Xy> {
        let ends = link.ends.iter().flatten().collect_vec();
        let lone = ends.iter().filter(|end| ends.iter().filter(|other| other == end).count() == 1);
        lone.map(|end| self.place(**end)).collect_vec().into_iter()
    }

    /// The lengths of member that have begun to yield.
    pub(crate) fn plastic_zones(&self, zones: &[Stretch]) -> Figure {
        let mut canvas = self.canvas();
        self.draw_frame(&mut canvas);
        for zone in zones {
            let [from, to] = [zone.from, zone.to].map(|at| self.point(zone.index, at));
            canvas.line(ink::PLASTIC_ZONE, from, to);
            canvas.label(
                Label::new(
                    number(zone.to - zone.from),
                    ink::PLASTIC,
                    from.lerp(&to, 0.5),
                    self.outer_side(zone.index),
                )
                .gap(7.0),
            );
        }
        canvas.finish(
            format!("Plastic zones ({})", self.frame.units.length.symbol()),
            "At collapse, the outer fibres have yielded over these lengths.",
        )
    }
}
