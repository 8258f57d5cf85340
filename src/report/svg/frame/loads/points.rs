//! Forces and couples, at nodes and within members.

use itertools::Itertools;

use super::{ALONGSIDE, Loads, Note, Parts, TRACE, amount};
use crate::model::{Vector, to_global};
use crate::report::svg::arrows::{arrow, curl};
use crate::report::svg::canvas::{Canvas, Label, RIGHT, UP, Xy, direction, ink, left_of};
use crate::report::svg::frame::view::{View, on_page};
use crate::statics::{Loading, add_scaled};

const ARROW: f64 = 44.0;
/// An arrow 45° or more from every member is well clear of them.
const CLEAR: f64 = 0.71;

/// A point that is loaded, and what an arrow there must keep out of.
struct Target {
    at: Xy,
    /// The directions taken by members and supports.
    taken: Vec<Xy>,
    /// The axes along which its forces are drawn.
    axes: [Xy; 2],
    /// Where a couple's arrow leaves its gap.
    opening: Xy,
}

impl Loads {
    pub(in crate::report::svg::frame) fn point_stations(&self, member: usize) -> Vec<f64> {
        let of = |loading: &Loading| {
            loading.members[member].points.iter().map(|(at, _)| *at).collect_vec()
        };
        self.parts(of).concat().into_iter().sorted_by(f64::total_cmp).dedup().collect()
    }

    pub(super) fn draw_points(&self, canvas: &mut Canvas, view: &View) -> Vec<Note> {
        let mut notes = Vec::new();
        for (node, arms) in view.arms.iter().enumerate() {
            let parts = self.parts(|loading| loading.nodal[node]);
            let is_block = view.frame.masonry().any(|(whole, _)| whole.inner_nodes.contains(&node));
            if parts != [[0.0; 3]; 2] && !is_block {
                let taken = arms.iter().copied().chain(view.ground(node)).collect();
                let target = Target {
                    at: view.node(node),
                    taken,
                    axes: [RIGHT, UP],
                    opening: -view.clearest(node),
                };
                let forces = parts.map(|load| on_page(Vector::of(load)));
                self.draw_at(canvas, view, &target, forces, parts.map(|part| part[2]), &mut notes);
            }
        }
        for (index, member) in view.frame.members.iter().enumerate() {
            for at in self.point_stations(index) {
                let parts = self.parts(|loading| {
                    let here = loading.members[index].points.iter().filter(|(x, _)| *x == at);
                    here.fold([0.0; 3], |mut sum, (_, force)| {
                        add_scaled(&mut sum, 1.0, force);
                        sum
                    })
                });
                let (along, across) = (view.along(index), view.across(index));
                let forces = parts.map(|load| on_page(to_global(member.axis, Vector::of(load))));
                // A force square to a sloping member, or along it, is one arrow and not two.
                let sum = self.resultant(forces);
                let is_local =
                    [along, across].iter().any(|axis| axis.dot(&sum).abs() <= TRACE * sum.norm());
                let axes = if is_local { [along, across] } else { [RIGHT, UP] };
                let target = Target {
                    at: view.point(index, at),
                    taken: vec![along, -along],
                    axes,
                    opening: -across,
                };
                self.draw_at(canvas, view, &target, forces, parts.map(|part| part[2]), &mut notes);
            }
        }
        notes
    }

    fn draw_at(
        &self,
        canvas: &mut Canvas,
        view: &View,
        target: &Target,
        forces: Parts<Xy>,
        couples: Parts<f64>,
        notes: &mut Vec<Note>,
    ) {
        let units = view.frame.units;
        for axis in target.axes {
            let parts = forces.map(|force| force.dot(&axis));
            let size = self.total(parts);
            if size.abs() > TRACE * self.resultant(forces).norm() {
                let [near, far] = target.draw_arrow(canvas, axis * size.signum(), view.symbol);
                let text = amount(parts.map(|part| part * size.signum()), units, 1);
                let outwards = direction(far - near, UP);
                // Above a level arrow, where it adds least to the width of the drawing.
                let label = if outwards.y == 0.0 {
                    Label::new(text, ink::FORCE, far.lerp(&near, 0.1), UP).or_at([far])
                } else {
                    Label::new(text, ink::FORCE, far, outwards)
                };
                notes.push((size.abs(), label));
            }
        }
        let couple = self.total(couples);
        if couple != 0.0 {
            let radius = 18.0 * view.symbol;
            let [curve, head] = curl(target.at, radius, target.opening, couple > 0.0);
            canvas.draw(ink::LOAD_CURVE, &curve);
            canvas.draw(ink::LOAD, &head);
            let text = amount(couples.map(|part| part * couple.signum()), units, 2);
            notes.push((
                couple.abs(),
                Label::new(text, ink::FORCE, target.at, -target.opening).gap(radius + 4.0),
            ));
        }
    }
}

impl Target {
    /// Draws a force that pushes if there is room behind the point, and otherwise pulls or passes
    /// beside it. Gives the arrow's near and far ends.
    fn draw_arrow(&self, canvas: &mut Canvas, way: Xy, size: f64) -> [Xy; 2] {
        let nearest =
            |side: Xy| self.taken.iter().map(|taken| taken.dot(&side)).fold(CLEAR, f64::max);
        let pulls = nearest(way) < nearest(-way).min(ALONGSIDE);
        let side = if pulls { way } else { -way };
        let beside = if nearest(side) < ALONGSIDE {
            Xy::zeros()
        } else {
            left_of(way) * 8.0 * way.x.signum()
        };
        let [near, far] =
            [4.0, 4.0 + ARROW].map(|distance| self.at + (side * distance + beside) * size);
        let [tail, tip] = if pulls { [near, far] } else { [far, near] };
        canvas.draw(ink::LOAD, &arrow(tail, tip, 9.0 * size));
        [near, far]
    }
}
