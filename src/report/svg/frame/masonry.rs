//! Masonry: its blocks, its hinges and its lines of thrust.

use itertools::Itertools;

use super::loads::Loads;
use super::view::{View, on_page};
use crate::line_of_thrust::MasonryJoint;
use crate::model::{Divided, Restraint, Vector};
use crate::order::Ordered;
use crate::report::svg::canvas::ink::{Font, Ink};
use crate::report::svg::canvas::{Canvas, Figure, Label, Path, Xy, fractions, ink, sentences};
use crate::results::Hinge;
use crate::statics::Motion;

/// An arc is drawn in straight steps of at most this many radians.
const STEP: f64 = 0.04;
/// The pixels by which an abutment stands out behind its joint, and to either side.
const ABUTMENT: [f64; 2] = [9.0, 5.0];
/// Blocks narrower than this many pixels are drawn several together.
const NARROWEST: f64 = 3.0;

/// A line of thrust, and how it is drawn.
pub(crate) struct Line<'a> {
    pub joints: &'a [MasonryJoint],
    pub ink: Ink,
    pub label: Option<(String, Font)>,
}

/// The points of one face of a member between two distances.
pub(super) fn face(
    whole: &Divided,
    [from, to]: [f64; 2],
    offset: f64,
) -> impl DoubleEndedIterator<Item = Vector> {
    let steps = (whole.curve.curvature.abs() * (to - from) / STEP).ceil() as usize;
    fractions(steps.max(1)).map(move |t| whole.curve.beside(from + t * (to - from), offset))
}

impl View<'_> {
    /// The outline of all the masonry, as it stands.
    pub(super) fn masonry_outline(&self) -> Path {
        let outline = |(whole, masonry): (&Divided, crate::model::Masonry)| {
            let side =
                |sign: f64| face(whole, [0.0, whole.curve.length], sign * masonry.depth / 2.0);
            Path::polygon(side(1.0).chain(side(-1.0).rev()).map(|point| self.place(point)))
        };
        self.frame.masonry().map(outline).collect()
    }

    /// The blocks, moved by `motion` at so many pixels for each unit of displacement.
    pub(super) fn draw_masonry(&self, canvas: &mut Canvas, motion: Option<(&Motion, f64)>) {
        // Arches are drawn over the piers that they spring from.
        for (whole, masonry) in self.frame.masonry().ordered_by_key(|(whole, _)| whole.spans()) {
            let opens = |joint: usize| {
                motion
                    .is_some_and(|(own, _)| !own.hinges_in(whole.members.start + joint).is_empty())
            };
            let shape = |blocks: (usize, usize)| {
                let over = [whole.edge(blocks.0), whole.edge(blocks.1)];
                let side = |sign: f64| face(whole, over, sign * masonry.depth / 2.0);
                let node = whole.inner_nodes.start + blocks.0;
                Path::polygon(
                    side(1.0)
                        .chain(side(-1.0).rev())
                        .map(|point| self.carried(node, point, motion)),
                )
            };
            let every = (NARROWEST / (whole.edge(1) * self.scale)).ceil() as usize;
            for (ink, every) in [(ink::STONE, every), (ink::STONE_FACE, whole.parts)] {
                let joints =
                    (0..=whole.parts).filter(|&k| k % every == 0 || k == whole.parts || opens(k));
                canvas.draw(ink, &joints.tuple_windows().map(shape).collect());
            }
            for end in (0..2).filter(|&end| self.is_abutment(whole.nodes[end])) {
                let (at, sense) = [(0.0, -1.0), (whole.curve.length, 1.0)][end];
                let back = on_page(whole.curve.tangent(at)) * sense * ABUTMENT[0];
                let half = masonry.depth / 2.0 + ABUTMENT[1] / self.scale;
                let [a, b] = [-half, half].map(|offset| self.place(whole.curve.beside(at, offset)));
                canvas.draw(ink::ABUTMENT, &Path::polygon([a, b, b + back, a + back]));
            }
        }
    }

    /// Where a point goes that moves with a node.
    fn carried(&self, node: usize, point: Vector, motion: Option<(&Motion, f64)>) -> Xy {
        let moved = motion.map_or(Vector::ZERO, |(motion, scale)| {
            let (own, lever) = (motion.displacements[node], point - self.frame.nodes[node].point());
            (Vector::of(own) + lever.normal() * own[2]) * scale
        });
        self.place(point) + on_page(moved)
    }

    /// Whether a node is a fixed end of masonry.
    pub(super) fn is_abutment(&self, node: usize) -> bool {
        self.frame.nodes[node].restraints() == [Restraint::Held; 3]
            && self.frame.bearings.iter().all(|bearing| bearing.node != node)
            && self.frame.masonry().any(|(whole, _)| whole.nodes.contains(&node))
    }

    /// Marks each joint that opens, on its face, and each that slides.
    pub(super) fn mark_joints(
        &self,
        canvas: &mut Canvas,
        hinges: &[Hinge],
        motion: &Motion,
        scale: f64,
    ) {
        for (hinge, place) in hinges.iter().zip(&motion.hinges) {
            let Some((whole, masonry)) = self.frame.masonry_of(place.station.member) else {
                continue;
            };
            let node = self.frame.members[place.station.member].nodes[0];
            let moved = |point: Vector| self.carried(node, point, Some((motion, scale)));
            if hinge.face.is_some() {
                canvas.draw(ink::HINGE, &self.dot(moved(Vector::new(hinge.x, hinge.y))));
            } else {
                let ends = [-0.5, 0.5]
                    .map(|side| moved(whole.curve.beside(hinge.at, side * masonry.depth)));
                canvas.draw(ink::YIELDED, &Path::through(ends));
                let text = match hinge.slip {
                    Some(_) => "slides",
                    None if hinge.extension < 0.0 => "crushes",
                    None => "opens",
                };
                let side = on_page(whole.curve.tangent(hinge.at).normal());
                canvas.label(
                    Label::new(text, ink::PLASTIC, ends[1], side).or_at([ends[0]]).optional(),
                );
            }
        }
    }

    /// The masonry with lines of thrust, each marked where it touches a face.
    pub(crate) fn thrust_lines(
        &self,
        title: &str,
        note: &str,
        loads: &Loads,
        lines: &[Line],
    ) -> Figure {
        let mut canvas = self.canvas();
        loads.draw(&mut canvas, self);
        self.draw_frame(&mut canvas);
        let place = |joint: &MasonryJoint| self.place(Vector::new(joint.x, joint.y));
        for Line { joints, ink, .. } in lines {
            let members = joints.chunk_by(|a, b| a.member == b.member);
            canvas.draw(*ink, &members.map(|own| Path::through(own.iter().map(place))).collect());
        }
        for (Line { joints, label, .. }, share) in lines.iter().zip([1, 3]) {
            for joint in joints.iter().filter(|joint| joint.face.is_some()) {
                canvas.draw(ink::DOT, &Path::circle(place(joint), 3.5));
            }
            let first = joints.chunk_by(|a, b| a.member == b.member).next();
            if let Some(((text, font), own)) = label.as_ref().zip(first) {
                let inwards = Xy::new(2.0 - share as f64, 1.0).normalize();
                canvas.label(
                    Label::new(text, *font, place(&own[own.len() * share / 4]), inwards).led(),
                );
            }
        }
        self.name_nodes(&mut canvas, |node| self.node(node));
        canvas.finish(
            title,
            sentences([
                (true, note),
                (true, "Dots mark where it reaches a face."),
                loads.weight_note(),
            ]),
        )
    }
}
