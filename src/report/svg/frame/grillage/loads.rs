//! A grillage's loads, in the oblique view.

use itertools::Itertools;

use super::oblique::{Oblique, slanted};
use crate::model::Vector;
use crate::order::Ordered;
use crate::report::svg::arrows::{arrow, head};
use crate::report::svg::canvas::{Canvas, Label, Path, RIGHT, UP, Xy, direction, fractions, ink};
use crate::report::svg::frame::Loads;
use crate::report::svg::frame::loads::amount;
use crate::statics::{Loading, add_scaled, largest};
use crate::words::number;

const ARROW: f64 = 40.0;
/// The depth of the block of the heaviest line load, and the distance between its arrows.
const BLOCK: f64 = 15.0;
const SPACING: f64 = 24.0;
/// How many different loads of each kind are labelled.
const LABELLED: usize = 6;
/// A couple this much smaller than its fellow was left by turning the axes.
const TRACE: f64 = 1e-9;

/// A load's size, its text and where that goes.
type Note = (f64, String, Xy, Xy);

impl Oblique<'_> {
    /// Equal loads share one label.
    pub(super) fn draw_loads(&self, canvas: &mut Canvas, loads: &Loads) {
        for notes in [self.draw_lines(canvas, loads), self.draw_points(canvas, loads)] {
            let largest_first = notes.into_iter().ordered_by(|a, b| b.0.total_cmp(&a.0));
            for (_, text, at, side) in largest_first.unique_by(|note| note.1.clone()).take(LABELLED)
            {
                canvas.label(Label::new(text, ink::FORCE, at, side).rank(2.0));
            }
        }
        for (node, &moved) in loads.constant.movements.iter().enumerate() {
            let parts = ["rx", "ry", "uz"].into_iter().zip(moved).filter(|part| part.1 != 0.0);
            let text = parts.map(|(name, by)| format!("{name} = {}", number(by))).join(", ");
            if !text.is_empty() {
                canvas.label(Label::new(text, ink::FORCE, self.node(node), -UP).gap(12.0));
            }
        }
    }

    fn draw_lines(&self, canvas: &mut Canvas, loads: &Loads) -> Vec<Note> {
        let stretches_of = |member: usize| {
            let edges = loads.stations(member).into_iter().sorted_by(f64::total_cmp).dedup();
            edges.tuple_windows().map(move |(from, to)| {
                let sum = |loading: &Loading, at: f64| -> f64 {
                    let lines = loading.members[member].lines.iter();
                    let over = lines.filter(|line| line.over[0] <= from && to <= line.over[1]);
                    over.map(|line| -line.at(at).y).sum()
                };
                (member, [from, to].map(|at| (at, loads.parts(|loading| sum(loading, at)))))
            })
        };
        let stretches = (0..self.view.frame.members.len()).flat_map(stretches_of).collect_vec();
        let heaviest =
            largest(stretches.iter().flat_map(|own| own.1).map(|end| loads.total(end.1)));
        let (mut blocks, mut arrows, mut notes) = (Path::default(), Path::default(), Vec::new());
        for (member, ends) in stretches {
            let sizes = ends.map(|end| loads.total(end.1));
            if sizes == [0.0; 2] {
                continue;
            }
            let feet = ends.map(|end| self.point(member, end.0, 0.0));
            let backs =
                [0, 1].map(|k| feet[k] + UP * BLOCK * self.view.symbol * sizes[k] / heaviest);
            blocks.ring([feet[0], backs[0], backs[1], feet[1]]);
            arrows.polyline(backs);
            let steps = ((feet[1] - feet[0]).norm() / SPACING).round() as usize;
            for t in fractions(2 * steps).skip(1).step_by(2).filter(|_| !self.view.is_crowded()) {
                let (tail, tip) = (backs[0].lerp(&backs[1], t), feet[0].lerp(&feet[1], t));
                if (tip - tail).norm() > 6.0 {
                    arrows.append(arrow(tail, tip, 4.5));
                }
            }
            for k in (0..2).filter(|&k| sizes[k] != 0.0) {
                let at =
                    if sizes[0] == sizes[1] { backs[0].lerp(&backs[1], 0.5) } else { backs[k] };
                let text =
                    amount(ends[k].1.map(|w| w * sizes[k].signum()), self.view.frame.units, 0);
                notes.push((sizes[k].abs(), text, at, UP * sizes[k].signum()));
            }
        }
        canvas.draw(ink::LOAD_BLOCK, &blocks);
        canvas.draw(ink::LINE_LOAD, &arrows);
        notes
    }

    /// A couple is drawn as its vector, with two heads.
    fn draw_points(&self, canvas: &mut Canvas, loads: &Loads) -> Vec<Note> {
        let (frame, size) = (self.view.frame, self.view.symbol.max(0.4));
        let at_nodes = (0..frame.nodes.len())
            .map(|node| (self.node(node), loads.parts(|loading| loading.nodal[node])));
        let in_members = frame.members.iter().enumerate().flat_map(|(index, member)| {
            loads.point_stations(index).into_iter().map(move |at| {
                let sum = |loading: &Loading| {
                    let mut sum = [0.0; 3];
                    let here = loading.members[index].points.iter().filter(|point| point.0 == at);
                    here.for_each(|point| add_scaled(&mut sum, 1.0, &point.1));
                    frame.kind.to_node(member.axis, sum)
                };
                (self.point(index, at, 0.0), loads.parts(sum))
            })
        });
        let ways = [RIGHT, direction(slanted(Vector::Y), UP), UP];
        let (mut arrows, mut notes) = (Path::default(), Vec::new());
        for (place, parts) in at_nodes.chain(in_members) {
            let totals = [0, 1, 2].map(|k| loads.total(parts.map(|part| part[k])));
            let noise = TRACE * totals[0].hypot(totals[1]);
            for k in (0..3).filter(|&k| totals[k].abs() > if k == 2 { 0.0 } else { noise }) {
                let way = ways[k] * totals[k].signum();
                let (tail, tip) = (place - way * (ARROW + 3.0) * size, place - way * 3.0 * size);
                arrows.append(arrow(tail, tip, 9.0 * size));
                if frame.kind.turns(k) {
                    arrows.append(head(tip - way * 8.0 * size, way, 9.0 * size));
                }
                let sizes = parts.map(|part| part[k] * totals[k].signum());
                let text = amount(sizes, frame.units, 1 + usize::from(frame.kind.turns(k)));
                notes.push((totals[k].abs(), text, tail, -way));
            }
        }
        canvas.draw(ink::LOAD, &arrows);
        notes
    }
}
