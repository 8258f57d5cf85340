//! The oblique views: loads, mechanism, forces and deflection.

use itertools::Itertools;

use super::oblique::Oblique;
use crate::envelope::{Envelope, Force, stations};
use crate::order::Ordered;
use crate::readable::Measure;
use crate::report::svg::canvas::{Canvas, Figure, Label, Path, UP, ink, sentences};
use crate::report::svg::frame::Loads;
use crate::report::svg::frame::diagram::signed;
use crate::statics::{Diagram, Motion, largest};
use crate::words::number;

/// Values below this share of the largest moment are rounding.
const NOISE: f64 = 1e-6;
/// Values below this share of a diagram's largest need no figure.
const SLIGHT: f64 = 0.1;
/// How many different values are written on a diagram.
const LABELLED: usize = 8;
/// The pixels between the points through which a curve is drawn.
const STEP: f64 = 7.0;

/// A value at each of some distances along a beam.
type Curve = Vec<(f64, f64)>;

impl Oblique<'_> {
    pub fn loaded(&self, title: &str, loads: &Loads) -> Figure {
        let mut canvas = self.view.canvas();
        self.draw_loads(&mut canvas, loads);
        canvas.draw(ink::MEMBER, &self.outline());
        self.draw_supports(&mut canvas);
        for (index, node) in self.view.frame.nodes.iter().enumerate() {
            if !self.view.is_crowded() {
                let label = Label::new(&node.name, ink::NOTE, self.node(index), -UP);
                canvas.label(label.gap(8.0).optional());
            }
        }
        canvas.finish(
            title,
            sentences([(true, "Equal loads are labelled once."), loads.weight_note()]),
        )
    }

    pub fn mechanism(&self, motion: &Motion, loads: &Loads) -> Figure {
        let frame = self.view.frame;
        let shape = |member: usize| -> Curve {
            motion.path(frame, member).into_iter().map(|(at, moved)| (at, moved.y)).collect()
        };
        let shapes = (0..frame.members.len()).map(shape).collect_vec();
        let scale = self.view.swing * self.scale_for(&shapes);
        let mut canvas = self.view.canvas();
        canvas.draw(ink::GHOST, &self.outline());
        if !self.view.is_crowded() {
            self.draw_loads(&mut canvas, loads);
        }
        self.draw_supports(&mut canvas);
        canvas.draw(ink::MEMBER, &self.through(&shapes, scale));
        for hinge in &motion.hinges {
            let (member, at) = frame.on_member(hinge.station.member, hinge.at);
            if let Some(&(_, moved)) = shapes[member].iter().find(|corner| corner.0 == at) {
                self.view.draw_hinge(&mut canvas, hinge, self.point(member, at, moved * scale));
            }
        }
        canvas.finish("The mechanism, seen obliquely", sentences([loads.weight_note()]))
    }

    /// The diagram of one force, unless that is zero throughout.
    pub fn diagram(&self, force: Force, diagrams: &[&Diagram]) -> Option<Figure> {
        let curve = |member: usize, force: Force| -> Curve {
            let places = diagrams[member].stations(self.parts(member)).into_iter();
            places.map(|at| (at, force.at(diagrams[member], at))).collect()
        };
        let curves = (0..diagrams.len()).map(|member| curve(member, force)).collect_vec();
        let moment = largest(diagrams.iter().map(|diagram| diagram.largest_moment().1));
        self.plot(force, "", &[curves], moment)
    }

    pub fn envelopes(&self, envelopes: &[&Envelope]) -> Vec<Figure> {
        let moment =
            largest(envelopes.iter().flat_map(|own| [own.m.least.value, own.m.greatest.value]));
        let figure = |force: Force| {
            let side = |k: usize| {
                let curve = |(member, own): (usize, &&Envelope)| -> Curve {
                    let outer = if k == 0 { f64::min } else { f64::max };
                    let places = own.stations(self.parts(member)).into_iter();
                    places.map(|at| (at, outer(own.range(force, at)[k], 0.0))).collect()
                };
                envelopes.iter().enumerate().map(curve).collect_vec()
            };
            self.plot(force, ", envelope", &[side(0), side(1)], moment)
        };
        Force::ALL.into_iter().filter_map(figure).collect()
    }

    /// The beams as `moved` raises the point at a distance along each. `None` if nothing moves.
    pub fn deflected(&self, moved: impl Fn(usize, f64) -> f64) -> Option<Figure> {
        let shape = |(member, bar): (usize, &crate::model::Member)| -> Curve {
            stations(bar.length, 2 * self.parts(member)).map(|at| (at, moved(member, at))).collect()
        };
        let shapes = self.view.frame.members.iter().enumerate().map(shape).collect_vec();
        let (member, (at, furthest)) = peaks(&shapes).next().filter(|peak| peak.1.1 != 0.0)?;
        let (mut canvas, scale) = (self.view.canvas(), self.scale_for(&shapes));
        canvas.draw(ink::GHOST, &self.outline());
        self.draw_supports(&mut canvas);
        canvas.draw(ink::CURVE, &self.through(&shapes, scale));
        let peak = self.point(member, at, furthest * scale);
        canvas.draw(ink::DOT, &Path::circle(peak, 3.5));
        let text = self.view.frame.units.readable(Measure::Small).show(furthest.abs());
        canvas.label(Label::new(text, ink::VALUE, peak, UP * furthest.signum()).gap(6.0));
        Some(canvas.finish("Deflected shape", "Magnified. The dot marks the largest movement."))
    }

    /// Each set of curves has one for each beam. `moment` is the size by which rounding is judged.
    fn plot(&self, force: Force, kind: &str, sets: &[Vec<Curve>], moment: f64) -> Option<Figure> {
        let size = largest(sets.iter().flatten().flatten().map(|point| point.1));
        let lever = if force == Force::Shear { self.view.frame.typical_length() } else { 1.0 };
        if size * lever <= NOISE * moment {
            return None;
        }
        let scale = self.reach() / size * if force == Force::Moment { -1.0 } else { 1.0 };
        let mut canvas = self.view.canvas();
        for (member, curve) in sets.iter().flat_map(|set| set.iter().enumerate()) {
            let tips = curve.iter().map(|&(at, value)| self.point(member, at, value * scale));
            let [start, end] = self.view.frame.members[member].nodes.map(|node| self.node(node));
            if curve.iter().any(|point| point.1.abs() > NOISE * size) {
                canvas.draw(
                    ink::DIAGRAM,
                    &Path::through([start].into_iter().chain(tips).chain([end])),
                );
            }
        }
        canvas.draw(ink::MEMBER, &self.outline());
        self.draw_supports(&mut canvas);
        sets.iter().for_each(|set| self.label_peaks(&mut canvas, force, set, [size, scale]));
        let (title, how) = match force {
            Force::Axial => {
                (format!("Torque ({})", self.view.frame.units.moment()), "Positive upwards.")
            }
            _ => force.caption(self.view.frame.units),
        };
        Some(canvas.finish(title + kind, format!("{how} Equal values are written once.")))
    }

    fn label_peaks(
        &self,
        canvas: &mut Canvas,
        force: Force,
        set: &[Curve],
        [size, scale]: [f64; 2],
    ) {
        let large = peaks(set).filter(|peak| peak.1.1.abs() > SLIGHT * size);
        for (member, (at, value)) in large.unique_by(|peak| signed(peak.1.1)).take(LABELLED) {
            let text = if force == Force::Moment { number(value.abs()) } else { signed(value) };
            let (tip, side) =
                (self.point(member, at, value * scale), UP * (value * scale).signum());
            let label = Label::new(text, ink::VALUE, tip, side).rank(value.abs() / size);
            canvas.label(if value.abs() < size { label.optional() } else { label });
        }
    }

    /// The steps in which a beam's curves are drawn.
    fn parts(&self, member: usize) -> usize {
        let [start, end] = self.view.frame.members[member].nodes.map(|node| self.node(node));
        ((end - start).norm() / STEP).ceil() as usize
    }

    fn scale_for(&self, shapes: &[Curve]) -> f64 {
        let furthest = largest(shapes.iter().flatten().map(|point| point.1));
        if furthest > 0.0 { self.reach() / furthest } else { 0.0 }
    }

    fn through(&self, shapes: &[Curve], scale: f64) -> Path {
        let line = |(member, shape): (usize, &Curve)| {
            Path::through(shape.iter().map(|&(at, moved)| self.point(member, at, moved * scale)))
        };
        shapes.iter().enumerate().map(line).collect()
    }
}

/// Each beam's least and greatest points, the largest first.
fn peaks(curves: &[Curve]) -> impl Iterator<Item = (usize, (f64, f64))> {
    let ends = curves.iter().enumerate().flat_map(|(member, curve)| {
        let both = curve.iter().minmax_by(|a, b| a.1.total_cmp(&b.1)).into_option();
        both.into_iter().flat_map(move |(least, greatest)| [(member, *least), (member, *greatest)])
    });
    ends.ordered_by(|a, b| b.1.1.abs().total_cmp(&a.1.1.abs()))
}
