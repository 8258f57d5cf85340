//! The dashed lines of yield, which follow the plastic moment along each member and by sign.

use itertools::Itertools;

use super::view::View;
use crate::model::{Make, Segment};
use crate::order::Ordered;
use crate::report::svg::canvas::{Canvas, Label, Path, Xy, ink};
use crate::words;

/// Straight steps in the line beside a taper or a haunch.
const STEPS: usize = 8;
/// The pixels of line that stand for a connection.
const TICK: f64 = 10.0;

/// One line: a force, with its sign, at distances along a member.
pub(super) struct Limit {
    pub member: usize,
    pub points: Vec<(f64, f64)>,
}

impl View<'_> {
    /// The plastic moments of a member that are no greater than `most`.
    pub(super) fn plastic_moments(&self, member: usize, most: f64) -> Vec<Limit> {
        let length = self.frame.members[member].length;
        let strengths = |segment: &Segment| -> Vec<_> {
            let steps = match segment.make {
                Make::Point { mp, .. } => {
                    let tick = (TICK / self.scale).min(length);
                    let from = segment.from.min(length - tick);
                    return vec![(from, mp), (from + tick, mp)];
                }
                Make::Uniform(_) => 1,
                Make::Varying(_) => STEPS,
            };
            let shares = (0..=steps).map(|step| step as f64 / steps as f64);
            let stations = shares.map(|t| segment.from + t * (segment.to - segment.from));
            stations.filter_map(|at| Some((at, segment.at(at)?.mp?))).collect()
        };
        let segments = self.frame.segments(member);
        let runs = segments.iter().filter(|segment| segment.yields).map(strengths);
        let lines = runs.cartesian_product([1.0, -1.0]).map(|(run, sign)| {
            let shown = run.into_iter().filter(|(_, mp)| mp.of(sign) > 0.0 && mp.of(sign) <= most);
            Limit { member, points: shown.map(|(at, mp)| (at, sign * mp.of(sign))).collect() }
        });
        lines.filter(|line| line.points.len() > 1).collect()
    }

    fn limit_point(&self, member: usize, (at, force): (f64, f64), scale: f64) -> Xy {
        self.point(member, at) + self.across(member) * force * scale
    }

    pub(super) fn limit_lines(&self, limits: &[Limit], scale: f64) -> Path {
        let line = |Limit { member, points }: &Limit| {
            Path::through(points.iter().map(|&point| self.limit_point(*member, point, scale)))
        };
        limits.iter().map(line).collect()
    }

    /// Writes each plastic moment once, beside a level line, and outside the frame if it can.
    pub(super) fn name_limits(&self, canvas: &mut Canvas, limits: &[Limit], scale: f64) {
        let level = limits.iter().filter_map(|Limit { member, points }| {
            let [first, last] = points[..] else { return None };
            let side = self.across(*member) * (first.1 * scale).signum();
            (first.1 == last.1).then_some((*member, [first, last], side))
        });
        let outer_first =
            level.ordered_by_key(|(member, _, side)| side.dot(&self.outer_side(*member)) < 0.0);
        for (member, ends, side) in outer_first.unique_by(|(_, ends, _)| ends[0].1.abs().to_bits())
        {
            let text = format!("Mp = {}", words::number(ends[0].1.abs()));
            let line = ends.map(|end| self.limit_point(member, end, scale));
            canvas.label(Label::along(text, ink::PLASTIC, line, side).rank(-1.0));
        }
    }
}
