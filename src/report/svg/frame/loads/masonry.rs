//! The loads on masonry where they were put, and not as its blocks gather them.

use itertools::Itertools;

use super::{Loads, Note, amount};
use crate::model::{CurveLoad, Divided, Vector};
use crate::report::svg::arrows::{arrow, curl};
use crate::report::svg::canvas::{Canvas, Label, Path, UP, Xy, direction, fractions, ink};
use crate::report::svg::frame::masonry::face;
use crate::report::svg::frame::view::{View, on_page};
use crate::words::number;

const ARROW: f64 = 44.0;
/// The length of the longest arrow of a line load, and the distance between its arrows.
const BLOCK: f64 = 22.0;
const SPACING: f64 = 19.0;

impl Loads {
    pub(super) fn draw_on_masonry(&self, canvas: &mut Canvas, view: &View) -> Vec<Note> {
        let [constant, growing] = self.parts(|loading| loading.on_masonry.clone());
        let constant = constant.into_iter().map(|(member, load, by)| (member, load, [by, 0.0]));
        let growing = growing.into_iter().map(|(member, load, by)| (member, load, [0.0, by]));
        let (units, mut notes) = (view.frame.units, Vec::new());
        for (member, load, factors) in constant.chain(growing) {
            let Some((whole, masonry)) = view.frame.masonry_of(member) else { continue };
            let sense = if factors[0] + factors[1] < 0.0 { -1.0 } else { 1.0 };
            let text = |size: f64, lengths: usize| {
                amount(factors.map(|by| sense * by * size), units, lengths)
            };
            // An arrow along the line of a load stops at the face that it meets.
            let tip = |at: f64, way: Xy| {
                let across = on_page(whole.curve.tangent(at).normal()).dot(&way).abs().max(0.5);
                view.place(whole.curve.point(at))
                    - way * (masonry.depth / 2.0 * view.scale / across + 2.0)
            };
            match load {
                CurveLoad::Point { at, force } => {
                    let (size, couple) = (Vector::of(force).length(), sense * force[2]);
                    let way = direction(on_page(Vector::of(force)) * sense, -UP);
                    let tail = tip(at, way) - way * ARROW;
                    if size > 0.0 {
                        canvas.draw(ink::LOAD, &arrow(tail, tip(at, way), 9.0));
                        notes.push((size, text(size, 1), tail, -way));
                    }
                    if couple != 0.0 {
                        let centre = view.place(whole.curve.point(at));
                        let [curve, head] = curl(centre, 18.0, -UP, couple > 0.0);
                        canvas.draw(ink::LOAD_CURVE, &curve);
                        canvas.draw(ink::LOAD, &head);
                        notes.push((couple.abs(), text(couple.abs(), 2), centre + UP * 20.0, UP));
                    }
                }
                CurveLoad::Line { over: [from, to], ends: [first, last], axes } => {
                    let most = first.length().max(last.length());
                    let steps = ((to - from) * view.scale / SPACING).ceil() as usize;
                    let arrows = fractions(steps).filter(|_| most > 0.0).map(|t| {
                        let (at, given) = (from + t * (to - from), first + (last - first) * t);
                        let way = direction(
                            on_page(axes.resolve(given, whole.curve.tangent(at))) * sense,
                            -UP,
                        );
                        [tip(at, way) - way * BLOCK * given.length() / most, tip(at, way)]
                    });
                    let arrows = arrows.collect_vec();
                    let long = arrows.iter().filter(|[tail, tip]| (tip - tail).norm() > 7.0);
                    canvas.draw(
                        ink::LINE_LOAD,
                        &long.map(|&[tail, tip]| arrow(tail, tip, 5.5)).collect(),
                    );
                    let peak = if first == last {
                        text(most, 0)
                    } else {
                        format!("up to {}", text(most, 0))
                    };
                    notes.extend(arrows.get(steps / 2).map(|middle| (most, peak, middle[0], UP)));
                }
                CurveLoad::Fill { level, unit_weight } => {
                    let Some(anchor) = draw_fill(canvas, view, whole, masonry.depth, level) else {
                        continue;
                    };
                    let (force, length) = (units.force.symbol(), units.length.symbol());
                    let times = if factors[1] == 0.0 { "" } else { "λ" };
                    let weight = number(unit_weight * (factors[0] + factors[1]));
                    notes.push((
                        0.0,
                        format!("fill, {weight}{times} {force}/{length}³"),
                        anchor,
                        UP,
                    ));
                }
            }
        }
        let distinct = notes
            .into_iter()
            .unique_by(|note| (note.1.clone(), (note.0 > 0.0).then_some(note.2.x as i64)));
        distinct
            .map(|(size, text, at, side)| (size, Label::new(text, ink::FORCE, at, side)))
            .collect()
    }
}

/// Gives a point of its surface, if there is any fill.
fn draw_fill(
    canvas: &mut Canvas,
    view: &View,
    arch: &Divided,
    depth: f64,
    level: f64,
) -> Option<Xy> {
    let [left, right] = view.frame.filled_between(arch);
    let top = face(arch, [0.0, arch.curve.length], arch.chord().x.signum() * depth / 2.0);
    let under =
        top.map(|point| Vector::new(point.x.clamp(left, right), point.y.min(level))).collect_vec();
    let surface =
        [under.last()?, under.first()?].map(|point| view.place(Vector::new(point.x, level)));
    canvas.draw(
        ink::FILL,
        &Path::polygon(under.iter().map(|&point| view.place(point)).chain(surface)),
    );
    under.iter().any(|point| point.y < level).then(|| surface[0].lerp(&surface[1], 0.15))
}
