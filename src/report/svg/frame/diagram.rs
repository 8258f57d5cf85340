//! Diagrams of bending moment, shear and axial force, drawn as their true curves.

use itertools::Itertools;

use super::marks::Mark;
use super::view::View;
use crate::envelope::Force;
use crate::mechanisms::Stretch;
use crate::order::Order;
use crate::report::svg::canvas::{Canvas, Figure, Label, Path, Xy, fractions, ink, sentences};
use crate::statics::{Diagram, largest};
use crate::units::Units;
use crate::words;

/// Values below this share of the frame's largest force are rounding.
const NOISE: f64 = 1e-6;
/// Values below this share of a diagram's largest are too small to need a figure.
const SLIGHT: f64 = 0.02;
/// A plastic moment more than this many times the largest moment would dwarf the diagram.
const DWARFS: f64 = 2.5;
/// On more spans than this, the lines of ±Mp would hide the diagram.
const FEW_SPANS: usize = 10;
/// How many values are written on a crowded frame.
const LABELLED: usize = 6;

impl Force {
    /// Its name with its unit, and how it is drawn.
    pub(super) fn caption(self, units: Units) -> (String, &'static str) {
        let (name, unit, how) = match self {
            Self::Moment => ("Bending moment", units.moment(), "Drawn on the tension side."),
            Self::Shear => {
                ("Shear force", units.force.symbol().into(), "The slope of the bending moment.")
            }
            Self::Axial => ("Axial force", units.force.symbol().into(), "Tension is positive."),
        };
        (format!("{name} ({unit})"), how)
    }

    fn largest(self, diagrams: &[&Diagram]) -> f64 {
        let curves =
            diagrams.iter().flat_map(|diagram| &diagram.pieces).map(|piece| self.along(piece));
        largest(curves.flat_map(|curve| curve.extremes().map(move |t| curve.at(t))))
    }
}

/// A value worth writing on the diagram.
struct Peak {
    member: usize,
    over: [f64; 2],
    value: f64,
}

/// One force throughout the frame, at the scale to which it is drawn.
struct Plot<'a> {
    view: &'a View<'a>,
    force: Force,
    diagrams: &'a [&'a Diagram],
    /// Pixels along each member's local y for one unit of the force.
    scale: f64,
}

impl View<'_> {
    /// The diagram of one force, unless that is zero throughout.
    pub(crate) fn diagram(
        &self,
        force: Force,
        diagrams: &[&Diagram],
        marks: &[Mark],
    ) -> Option<Figure> {
        self.highlighted(force, diagrams, marks, &[])
    }

    /// The same, with the moments that are past yield picked out.
    pub(crate) fn highlighted(
        &self,
        force: Force,
        diagrams: &[&Diagram],
        marks: &[Mark],
        past_yield: &[Stretch],
    ) -> Option<Figure> {
        let lever = self.room / self.scale;
        let as_force = |force: Force| {
            force.largest(diagrams) / if force == Force::Moment { lever } else { 1.0 }
        };
        let noise = NOISE * as_force(Force::Moment).max(as_force(Force::Axial));
        if as_force(force) <= noise {
            return None;
        }
        if force == Force::Axial && (as_force(Force::Moment) <= noise || self.is_triangulated()) {
            return Some(self.bar_forces(diagrams, marks));
        }
        let size = force.largest(diagrams);
        let is_limited = force == Force::Moment && self.spans <= FEW_SPANS;
        let members = (0..diagrams.len()).filter(|_| is_limited);
        let limits = members.flat_map(|k| self.plastic_moments(k, DWARFS * size)).collect_vec();
        let strengths = limits.iter().flat_map(|limit| &limit.points).map(|point| point.1);
        let tallest = largest(strengths.chain([size]));
        let side = if force == Force::Moment { -1.0 } else { 1.0 };
        let plot = Plot { view: self, force, diagrams, scale: side * self.reach() / tallest };
        let mut canvas = self.canvas();
        canvas.draw(ink::LIMIT, &self.limit_lines(&limits, plot.scale));
        (0..diagrams.len()).for_each(|member| canvas.draw(ink::DIAGRAM, &plot.outline(member)));
        past_yield.iter().for_each(|stretch| canvas.draw(ink::PAST_YIELD, &plot.over(stretch)));
        self.draw_frame(&mut canvas);
        self.draw_marks(&mut canvas, marks);
        plot.label_peaks(&mut canvas, SLIGHT * size, ink::VALUE);
        self.name_limits(&mut canvas, &limits, plot.scale);
        let (title, how) = force.caption(self.frame.units);
        let note = [
            (true, how),
            (!limits.is_empty(), "Dashed lines are ±Mp."),
            (!past_yield.is_empty(), "It is past yield where it is dark."),
            (self.is_crowded(), "Only the largest values are written."),
        ];
        Some(canvas.finish(title, sentences(note)))
    }

    /// Each member's free diagram, with its reversed reactant diagram laid over it.
    pub(crate) fn superposition(&self, parts: &[[Diagram; 2]]) -> Figure {
        let [free, reactant] = [0, 1].map(|k| parts.iter().map(|both| &both[k]).collect_vec());
        let size = Force::Moment.largest(&free).max(Force::Moment.largest(&reactant));
        let plot = |diagrams| Plot {
            view: self,
            force: Force::Moment,
            diagrams,
            scale: -1.5 * self.reach() / size,
        };
        let (mut canvas, plots) = (self.canvas(), [plot(&free), plot(&reactant)]);
        for (plot, ink) in plots.iter().zip([ink::DIAGRAM, ink::REACTANT]) {
            let bent = (0..parts.len()).filter(|&member| {
                Force::Moment.largest(&plot.diagrams[member..=member]) > NOISE * size
            });
            bent.for_each(|member| canvas.draw(ink, &plot.outline(member)));
        }
        self.draw_frame(&mut canvas);
        plots[0].label_peaks(&mut canvas, SLIGHT * size, ink::VALUE);
        plots[1].label_peaks(&mut canvas, SLIGHT * size, ink::PLASTIC);
        canvas.finish(
            format!("Free and reactant moments ({})", self.frame.units.moment()),
            "The free diagram is shaded. The reactant one is dashed and reversed, so the gap between them is the moment at collapse.",
        )
    }

    /// A truss's forces, as the widths of its bars.
    fn bar_forces(&self, diagrams: &[&Diagram], marks: &[Mark]) -> Figure {
        let mut canvas = self.canvas();
        let size = Force::Axial.largest(diagrams);
        let mut labels = Vec::new();
        for (member, diagram) in diagrams.iter().enumerate() {
            let [first, last] =
                diagram.ends().map(|[n, ..]| if n.abs() > NOISE * size { n } else { 0.0 });
            let ([start, end], across) = (self.ends(member), self.across(member));
            let [a, b] = [first, last].map(|n| across * (0.4 + 4.0 * n.abs() / size) * self.symbol);
            let ink = if first + last > 0.0 { ink::TIE } else { ink::STRUT };
            canvas.draw(ink, &Path::polygon([start + a, end + b, end - b, start - a]));
            // A bar's own weight makes its ends differ by too little to need two figures.
            let text = match (first - last).abs() < SLIGHT * size {
                true => signed(if first.abs() > last.abs() { first } else { last }),
                false => [first, last].map(signed).join(" to "),
            };
            labels.push((
                first.abs(),
                Label::along(text, ink::VALUE, [start, end], self.outer_side(member)).gap(7.0),
            ));
        }
        self.draw_joints(&mut canvas, |node| self.node(node));
        self.draw_marks(&mut canvas, marks);
        self.label_largest(&mut canvas, labels);
        let title = format!("Axial force ({})", self.frame.units.force.symbol());
        canvas.finish(
            title,
            "Width shows size. Ties are light and positive; struts are dark and negative.",
        )
    }

    /// Asks for labels in order of size; on a crowded frame, for the largest few alone.
    pub(super) fn label_largest(&self, canvas: &mut Canvas, mut labels: Vec<(f64, Label)>) {
        labels.order_by(|a, b| b.0.total_cmp(&a.0));
        let few = self.is_crowded() && labels.len() > 4 * LABELLED;
        for (place, (_, label)) in
            labels.into_iter().enumerate().take(if few { LABELLED } else { usize::MAX })
        {
            canvas.label(if few {
                label.led()
            } else if place < LABELLED {
                label
            } else {
                label.optional()
            });
        }
    }
}

impl Plot<'_> {
    fn tip(&self, member: usize, at: f64, value: f64) -> Xy {
        self.view.point(member, at) + self.view.across(member) * value * self.scale
    }

    fn outline(&self, member: usize) -> Path {
        let pieces = &self.diagrams[member].pieces;
        if pieces.iter().all(|piece| self.force.along(piece).is_zero()) {
            return Path::default();
        }
        let [start, end] = self.view.ends(member);
        let mut path = Path::through([start]);
        for piece in pieces {
            let curve = self.force.along(piece);
            let controls = curve.controls(0.0, 1.0);
            let [first, rest @ ..] =
                [0, 1, 2, 3].map(|k| self.tip(member, piece.position(k as f64 / 3.0), controls[k]));
            path.line_to(first);
            if curve.is_straight() { path.line_to(rest[2]) } else { path.curve_to(rest) }
        }
        path.line_to(end);
        path
    }

    /// The part of the diagram over a stretch of a member.
    fn over(&self, &Stretch { index, from, to, .. }: &Stretch) -> Path {
        // Just inside each end, as the moment may jump there.
        let tips = fractions(16)
            .map(|t| from + t.max(NOISE) * (to - from))
            .map(|at| self.tip(index, at, self.diagrams[index].at(at).m));
        Path::polygon(
            [self.view.point(index, from)]
                .into_iter()
                .chain(tips)
                .chain([self.view.point(index, to)]),
        )
    }

    /// Ends, kinks, jumps and turning points. A level stretch has one value.
    fn peaks(&self, member: usize) -> Vec<Peak> {
        let curves =
            self.diagrams[member].pieces.iter().map(|piece| (piece, self.force.along(piece)));
        let points = curves.flat_map(|(piece, curve)| {
            curve
                .extremes()
                .map(move |t| (piece.position(t), curve.at(t), curve.slope(t) / piece.width()))
        });
        let runs = points.chunk_by(|&(_, value, ..)| words::number(value));
        let runs = runs.into_iter().map(|(_, run)| run.collect_vec());
        let peak = |run: Vec<(f64, f64, f64)>| {
            let ((from, value, before), (to, _, after)) = (run[0], run[run.len() - 1]);
            let is_smooth_join =
                run.len() == 2 && from == to && (before - after).abs() < NOISE * before.abs();
            (!is_smooth_join).then_some(Peak { member, over: [from, to], value })
        };
        runs.filter_map(peak).collect()
    }

    /// Whether a value needs a figure: on an arc, only at its ends and where it is highest nearby.
    fn stands_out(&self, peak: &Peak) -> bool {
        let Some(arc) = self.view.frame.whole(peak.member) else { return true };
        let is_end = (peak.member == arc.members.start && peak.over[0] == 0.0)
            || (peak.member + 1 == arc.members.end
                && peak.over[1] == self.diagrams[peak.member].length());
        let reach = arc.parts.div_ceil(LABELLED);
        let near = peak.member.saturating_sub(reach).max(arc.members.start)
            ..(peak.member + reach + 1).min(arc.members.end);
        is_end || peak.value.abs() >= (1.0 - NOISE) * self.force.largest(&self.diagrams[near])
    }

    fn label_peaks(&self, canvas: &mut Canvas, least: f64, font: ink::Font) {
        let view = self.view;
        let text = |value: f64| {
            if self.force == Force::Moment { words::number(value.abs()) } else { signed(value) }
        };
        let peaks = (0..self.diagrams.len())
            .flat_map(|member| self.peaks(member))
            .filter(|peak| peak.value.abs() > least);
        let peaks = peaks.filter(|peak| self.stands_out(peak));
        // Two members that meet with the same value share one figure.
        let peaks = peaks.unique_by(|peak| {
            (
                view.point(peak.member, peak.over[0].midpoint(peak.over[1]))
                    .map(|v| v.round() as i64),
                text(peak.value),
            )
        });
        let labels = peaks.map(|Peak { member, over, value }| {
            let side = view.across(member) * (value * self.scale).signum();
            if (over[1] - over[0]) * view.scale > ink::VALUE.width(&text(value)) + 20.0 {
                let level = over.map(|at| self.tip(member, at, value));
                return (value.abs(), Label::along(text(value), font, level, side));
            }
            let at = over[0].midpoint(over[1]);
            let tip = self.tip(member, at, value);
            // At a joint, a figure that is moved along its member shows whose it is.
            let (along, set_back) = (view.along(member), view.set_back(member, at));
            let inwards = along * 10.0 * (view.frame.members[member].length - 2.0 * at).signum();
            let label = Label::new(text(value), font, tip + along * 1.6 * set_back, side);
            (value.abs(), label.or_at([tip + inwards]).gap(3.0))
        });
        view.label_largest(canvas, labels.collect());
    }
}

pub(super) fn signed(value: f64) -> String {
    let sign = if value > 0.0 {
        "+"
    } else if value < 0.0 {
        "−"
    } else {
        ""
    };
    format!("{sign}{}", words::number(value.abs()))
}
