//! A grillage seen from above.

use itertools::Itertools;

use crate::model::Restraint;
use crate::report::svg::canvas::{Canvas, Figure, Label, Path, RIGHT, Xy, arc, ink, sentences};
use crate::report::svg::frame::marks::HINGE_RADIUS;
use crate::report::svg::frame::mechanism::multiple;
use crate::report::svg::frame::{View, dimensions};
use crate::statics::{Discontinuity, largest};

/// Half the width of a support's symbol.
const SUPPORT: f64 = 5.5;
/// How far along its beam a hinge or a pin at a node is drawn, to show whose it is.
const SET_BACK: f64 = 10.0;
/// A hinge that turns less than this share of the most does not set the size of θ.
const SLIGHT: f64 = 0.02;

const SUPPORTS: &str =
    "Triangles are supports that let the beams turn, and squares those that do not.";

impl View<'_> {
    /// Supports and pins in plan.
    pub(in crate::report::svg::frame) fn draw_plan_joints(&self, canvas: &mut Canvas) {
        let size = SUPPORT * self.symbol.max(0.6);
        let supported =
            self.frame.nodes.iter().enumerate().filter(|(_, own)| own.support.is_some());
        let symbols = supported.map(|(index, node)| {
            let corners: &[[f64; 2]] = match node.restraints() {
                [Restraint::Free, Restraint::Free, _] => &[[0.0, -1.2], [1.1, 0.8], [-1.1, 0.8]],
                _ => &[[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]],
            };
            Path::polygon(corners.iter().map(|&corner| self.node(index) + Xy::from(corner) * size))
        });
        canvas.draw(ink::CONNECTION, &symbols.collect());
        for (index, member) in self.frame.members.iter().enumerate() {
            for end in (0..2).filter(|&end| member.pinned[end]) {
                let centre = self.in_plan(index, end as f64 * member.length);
                canvas.draw(ink::PIN, &Path::circle(centre, 3.0 * self.symbol));
            }
        }
    }

    /// A point of a beam, drawn clear of the nodes at its ends.
    fn in_plan(&self, member: usize, at: f64) -> Xy {
        let length = self.frame.members[member].length;
        let clear = (SET_BACK * self.symbol / self.scale).min(length / 4.0);
        self.point(member, at.clamp(clear, length - clear))
    }

    /// The plan with its names and dimensions.
    pub(crate) fn plan(&self) -> Figure {
        let mut canvas = self.canvas();
        self.draw_frame(&mut canvas);
        self.name_nodes(&mut canvas, |node| self.node(node));
        self.name_members(&mut canvas);
        dimensions::draw(&mut canvas, self, &[]);
        canvas.finish("Plan", SUPPORTS)
    }

    /// The plan with the hinges of a mechanism, and their rotations.
    pub(crate) fn hinged_plan(&self, title: String, hinges: &[Discontinuity]) -> Figure {
        let mut canvas = self.canvas();
        self.draw_frame(&mut canvas);
        let in_beams =
            hinges.iter().filter(|hinge| self.frame.bearing(hinge.station.member).is_none());
        let sizes = in_beams.clone().map(|hinge| hinge.amount.size(1.0)).collect_vec();
        let least = SLIGHT * largest(sizes.iter().copied());
        let theta = sizes.into_iter().filter(|&size| size > least).fold(f64::INFINITY, f64::min);
        let mut labels = Vec::new();
        for hinge in hinges {
            let (element, amount) = (hinge.station.member, hinge.amount * (1.0 / theta));
            let (centre, text, side) = match self.frame.bearing(element) {
                Some(bearing) => {
                    let text = if hinge.is_slack(self.frame) { "lifts" } else { "gives" };
                    (self.node(bearing.node), text.into(), self.clearest(bearing.node))
                }
                None => {
                    let parts = [(amount.rotation, ""), (amount.extension, "twist ")];
                    let shown =
                        parts.into_iter().filter(|part| part.0.abs() > SLIGHT * amount.size(1.0));
                    let text =
                        shown.map(|(by, name)| format!("{name}{}", multiple(by, "θ"))).join(", ");
                    (self.in_plan(element, hinge.at), text, self.across(element))
                }
            };
            self.draw_hinge(&mut canvas, hinge, centre);
            let label = Label::new(text, ink::PLASTIC, centre, side).rank(3.0);
            labels.push((amount.size(1.0), label.gap(HINGE_RADIUS * self.symbol + 3.0)));
        }
        self.label_largest(&mut canvas, labels);
        if !self.is_crowded() {
            self.name_nodes(&mut canvas, |node| self.node(node));
        }
        let any = |is: fn(f64) -> bool| in_beams.clone().any(|hinge| is(hinge.amount.rotation));
        let note = [
            (any(|rotation| rotation > 0.0), "Dots are sagging hinges."),
            (any(|rotation| rotation < 0.0), "Rings are hogging hinges."),
            (any(|rotation| rotation == 0.0), "Diamonds only twist."),
            (true, SUPPORTS),
        ];
        canvas.finish(title, sentences(note))
    }

    pub(super) fn draw_hinge(&self, canvas: &mut Canvas, hinge: &Discontinuity, centre: Xy) {
        let radius = HINGE_RADIUS * self.symbol.max(0.5);
        match hinge.amount.rotation {
            0.0 => {
                let corners = arc(centre, RIGHT * 1.3 * radius, std::f64::consts::TAU);
                canvas.draw(ink::HINGE, &Path::polygon(corners.into_iter().step_by(6)));
            }
            ..0.0 => canvas.draw(ink::YIELDED, &Path::circle(centre, 0.85 * radius)),
            _ => canvas.draw(ink::HINGE, &Path::circle(centre, radius)),
        }
    }
}
