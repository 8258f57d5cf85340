//! Finds the nodes near a point or a line without looking at them all: a k-d tree in a slice.

use std::ops::ControlFlow;

type Point = [f64; 2];

/// Points with their indices. The middle one of each run splits it, by x and by y in turn.
pub(super) struct Plan {
    points: Vec<(Point, usize)>,
    bounds: [Point; 2],
}

/// The points within `reach` of a segment, whose ends may coincide.
struct Strip {
    start: Point,
    axis: Point,
    length: f64,
    bounds: [Point; 2],
    reach: f64,
}

impl Plan {
    pub fn new(points: impl Iterator<Item = Point>) -> Self {
        let mut points: Vec<_> = points.zip(0..).collect();
        arrange(&mut points, 0);
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|k| points.iter().map(|(point, _)| point[k]).reduce(pick).unwrap_or(0.0))
        };
        Self { bounds: [extreme(f64::min), extreme(f64::max)], points }
    }

    /// The first point within `reach` of the segment between `ends` that is `wanted`.
    pub fn find(
        &self,
        ends: [Point; 2],
        reach: f64,
        wanted: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        search(&self.points, 0, self.bounds, &Strip::new(ends, reach), &wanted).break_value()
    }
}

fn arrange(points: &mut [(Point, usize)], axis: usize) {
    if points.len() > 1 {
        let order = |a: &(Point, usize), b: &(Point, usize)| {
            a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1))
        };
        let (low, _, high) = points.select_nth_unstable_by(points.len() / 2, order);
        arrange(low, 1 - axis);
        arrange(high, 1 - axis);
    }
}

fn search(
    points: &[(Point, usize)],
    axis: usize,
    bounds: [Point; 2],
    strip: &Strip,
    wanted: &impl Fn(usize) -> bool,
) -> ControlFlow<usize> {
    if points.is_empty() || !strip.may_meet(bounds) {
        return ControlFlow::Continue(());
    }
    let middle = points.len() / 2;
    let (point, index) = points[middle];
    if strip.holds(point) && wanted(index) {
        return ControlFlow::Break(index);
    }
    let (mut low, mut high) = (bounds, bounds);
    (low[1][axis], high[0][axis]) = (point[axis], point[axis]);
    search(&points[..middle], 1 - axis, low, strip, wanted)?;
    search(&points[middle + 1..], 1 - axis, high, strip, wanted)
}

impl Strip {
    fn new([start, end]: [Point; 2], reach: f64) -> Self {
        let chord = [end[0] - start[0], end[1] - start[1]];
        let length = chord[0].hypot(chord[1]);
        let axis = if length > 0.0 { chord.map(|part| part / length) } else { [1.0, 0.0] };
        let low = [0, 1].map(|k| start[k].min(end[k]) - reach);
        let high = [0, 1].map(|k| start[k].max(end[k]) + reach);
        Self { start, axis, length, bounds: [low, high], reach }
    }

    fn local(&self, [x, y]: Point) -> Point {
        crate::model::to_local(self.axis, [x - self.start[0], y - self.start[1]])
    }

    fn holds(&self, point: Point) -> bool {
        let [along, across] = self.local(point);
        let beyond = along - along.clamp(0.0, self.length);
        beyond * beyond + across * across <= self.reach * self.reach
    }

    fn may_meet(&self, [low, high]: [Point; 2]) -> bool {
        if (0..2).any(|k| low[k] > self.bounds[1][k] || high[k] < self.bounds[0][k]) {
            return false;
        }
        let sides = [low, high, [low[0], high[1]], [high[0], low[1]]].map(|at| self.local(at)[1]);
        sides.iter().any(|&side| side <= self.reach)
            && sides.iter().any(|&side| side >= -self.reach)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_a_look_at_every_point_finds() {
        let mut random = fastrand::Rng::with_seed(9);
        let mut point = || [random.i32(0..12), random.i32(0..12)].map(f64::from);
        let points: Vec<_> = (0..80).map(|_| point()).collect();
        let plan = Plan::new(points.iter().copied());
        for ends in (0..200).map(|_| [point(), point()]) {
            for (index, &point) in points.iter().enumerate() {
                let found = plan.find(ends, 0.3, |other| other == index);
                assert_eq!(found.is_some(), Strip::new(ends, 0.3).holds(point));
            }
        }
    }
}
