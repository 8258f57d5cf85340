//! Envelopes of force and deflection over the combinations.

use itertools::Itertools;

use super::Oblique;
use super::diagram::signed;
use super::view::View;
use crate::envelope::{Envelope, Extremes, Force, stations};
use crate::named::Named;
use crate::order::Ordered;
use crate::report::svg::canvas::{Figure, Label, Path, ink};
use crate::statics::largest;
use crate::words::number;

/// The straight steps in which a member's envelope is drawn.
const STEPS: usize = 40;
/// An envelope below this share of the frame's largest force is rounding.
const NOISE: f64 = 1e-6;
/// An extreme below this share of the largest needs no figure.
const SLIGHT: f64 = 0.04;

impl View<'_> {
    pub(crate) fn envelopes(&self, envelopes: &Named<Envelope>) -> Vec<Figure> {
        let all = envelopes.values().collect_vec();
        if self.frame.is_grillage() {
            return Oblique::new(self).envelopes(&all);
        }
        let size = |force: Force| {
            largest(
                all.iter()
                    .flat_map(|own| [own.of(force).least.value, own.of(force).greatest.value]),
            )
        };
        let noise = NOISE * size(Force::Axial).max(size(Force::Moment) * self.scale / self.room);
        let forces = Force::ALL.into_iter().filter(|&force| size(force) > noise);
        let forces = forces.map(|force| match force == Force::Axial && self.is_triangulated() {
            true => self.bar_ranges(&all, size(force)),
            false => self.envelope(force, &all, size(force)),
        });
        forces.chain(self.deflections(envelopes)).collect()
    }

    pub(crate) fn deflections(&self, envelopes: &Named<Envelope>) -> Option<Figure> {
        let all = envelopes.values().collect_vec();
        self.deflected_in(all.first()?.shapes.len(), |state, member, at| {
            all[member].shapes[state].at(at)
        })
    }

    fn envelope(&self, force: Force, all: &[&Envelope], size: f64) -> Figure {
        let (mut canvas, mut labels) = (self.canvas(), Vec::new());
        let scale = self.reach() / size * if force == Force::Moment { -1.0 } else { 1.0 };
        for (member, envelope) in all.iter().enumerate() {
            let tip =
                |at: f64, value: f64| self.point(member, at) + self.across(member) * value * scale;
            let length = self.frame.members[member].length;
            // Both sides of each load, where the envelope may jump.
            let edges = envelope
                .diagrams
                .iter()
                .flat_map(|diagram| &diagram.pieces)
                .map(|piece| piece.to)
                .filter(|&at| at < length);
            let places =
                stations(length, STEPS).chain(edges.flat_map(|at| [at, at + 1e-6 * length]));
            let ranges = places
                .sorted_by(f64::total_cmp)
                .dedup()
                .map(|at| (at, envelope.range(force, at)))
                .collect_vec();
            let least = ranges.iter().map(|&(at, [least, _])| tip(at, least.min(0.0)));
            let greatest =
                ranges.iter().rev().map(|&(at, [_, greatest])| tip(at, greatest.max(0.0)));
            canvas.draw(ink::DIAGRAM, &Path::polygon(least.chain(greatest)));
            let Extremes { least, greatest } = envelope.of(force);
            for (reading, sign) in [(least, -1.0), (greatest, 1.0)] {
                let (value, side) = (reading.value, self.across(member) * (sign * scale).signum());
                let text = if force == Force::Moment { number(value.abs()) } else { signed(value) };
                let inwards = self.along(member) * 14.0 * (length - 2.0 * reading.at).signum();
                let anchor = tip(reading.at, value);
                let label =
                    Label::new(&text, ink::VALUE, anchor + inwards, side).or_at([anchor]).gap(3.0);
                let place = self.point(member, reading.at).map(|v| (v / 40.0).round() as i64);
                labels.extend((sign * value > SLIGHT * size).then_some((
                    (place, text),
                    value.abs(),
                    label,
                )));
            }
        }
        self.draw_frame(&mut canvas);
        let distinct = labels.into_iter().unique_by(|(same, ..)| same.clone());
        self.label_largest(&mut canvas, distinct.map(|(_, size, label)| (size, label)).collect());
        let (title, how) = force.caption(self.frame.units);
        canvas.finish(format!("{title}, envelope"), how)
    }

    /// Diagrams across the bars of a truss would lie along its other bars.
    fn bar_ranges(&self, all: &[&Envelope], size: f64) -> Figure {
        let (mut canvas, mut labels) = (self.canvas(), Vec::new());
        self.draw_frame(&mut canvas);
        for (member, Envelope { n, .. }) in all.iter().enumerate() {
            let forces = [n.least.value.min(0.0), n.greatest.value.max(0.0)];
            let larger_first = forces.into_iter().ordered_by(|a, b| b.abs().total_cmp(&a.abs()));
            for (force, side) in larger_first.zip([1.0, -1.0]) {
                let side = self.outer_side(member) * side;
                let label = Label::along(signed(force), ink::VALUE, self.ends(member), side);
                labels.extend((force.abs() > NOISE * size).then_some((force.abs(), label)));
            }
        }
        self.label_largest(&mut canvas, labels);
        let (title, _) = Force::Axial.caption(self.frame.units);
        canvas.finish(
            format!("{title}, envelope"),
            "The most tension (+) and compression (−) in each bar.",
        )
    }
}
