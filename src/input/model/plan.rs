//! Finds the nodes near a point or a line without looking at them all: a k-d tree in a slice.

use std::ops::ControlFlow;

use crate::model::{Vector, to_local};

/// So few points are quicker to look through than to split.
const FEW: usize = 8;

/// Points with their indices. The middle one of each longer run splits it, by x and by y in turn.
pub(super) struct Plan {
    points: Vec<(Vector, usize)>,
    bounds: [Vector; 2],
}

/// The points within `reach` of a segment, whose ends may coincide.
struct Strip {
    start: Vector,
    axis: Vector,
    length: f64,
    bounds: [Vector; 2],
    reach: f64,
}

impl Plan {
    pub fn new(points: impl Iterator<Item = Vector>) -> Self {
        let mut points: Vec<_> = points.zip(0..).collect();
        arrange(&mut points, 0);
        let extreme = |pick: fn(f64, f64) -> f64| {
            let all = points.iter().map(|&(point, _)| point);
            all.reduce(|a, b| corner(a, b, pick)).unwrap_or_default()
        };
        Self { bounds: [extreme(f64::min), extreme(f64::max)], points }
    }

    /// The first point within `reach` of the segment between `ends` that is `wanted`.
    pub fn find(
        &self,
        ends: [Vector; 2],
        reach: f64,
        wanted: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        search(&self.points, 0, self.bounds, &Strip::new(ends, reach), &wanted).break_value()
    }
}

/// A corner of the box around two points.
fn corner(a: Vector, b: Vector, pick: fn(f64, f64) -> f64) -> Vector {
    Vector::new(pick(a.x, b.x), pick(a.y, b.y))
}

fn arrange(points: &mut [(Vector, usize)], axis: usize) {
    if points.len() > FEW {
        let order = |a: &(Vector, usize), b: &(Vector, usize)| {
            a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1))
        };
        let (low, _, high) = points.select_nth_unstable_by(points.len() / 2, order);
        arrange(low, 1 - axis);
        arrange(high, 1 - axis);
    }
}

fn search(
    points: &[(Vector, usize)],
    axis: usize,
    bounds: [Vector; 2],
    strip: &Strip,
    wanted: &impl Fn(usize) -> bool,
) -> ControlFlow<usize> {
    let look = |&(point, index): &(Vector, usize)| match strip.holds(point) && wanted(index) {
        true => ControlFlow::Break(index),
        false => ControlFlow::Continue(()),
    };
    if !strip.may_meet(bounds) {
        return ControlFlow::Continue(());
    } else if points.len() <= FEW {
        return points.iter().try_for_each(look);
    }
    let middle = points.len() / 2;
    let (point, _) = points[middle];
    look(&points[middle])?;
    let (mut low, mut high) = (bounds, bounds);
    match axis {
        0 => (low[1].x, high[0].x) = (point.x, point.x),
        _ => (low[1].y, high[0].y) = (point.y, point.y),
    }
    search(&points[..middle], 1 - axis, low, strip, wanted)?;
    search(&points[middle + 1..], 1 - axis, high, strip, wanted)
}

impl Strip {
    fn new([start, end]: [Vector; 2], reach: f64) -> Self {
        let length = (end - start).length();
        let axis = if length > 0.0 { (end - start) / length } else { Vector::X };
        let low = corner(start, end, f64::min).map(|low| low - reach);
        let high = corner(start, end, f64::max).map(|high| high + reach);
        Self { start, axis, length, bounds: [low, high], reach }
    }

    fn local(&self, point: Vector) -> Vector {
        to_local(self.axis, point - self.start)
    }

    fn overlaps(&self, [low, high]: [Vector; 2]) -> bool {
        let [least, most] = self.bounds;
        (low.x <= most.x) & (low.y <= most.y) & (high.x >= least.x) & (high.y >= least.y)
    }

    fn holds(&self, point: Vector) -> bool {
        if !self.overlaps([point; 2]) {
            return false;
        }
        let Vector { x: along, y: across } = self.local(point);
        let beyond = along - along.clamp(0.0, self.length);
        beyond * beyond + across * across <= self.reach * self.reach
    }

    fn may_meet(&self, [low, high]: [Vector; 2]) -> bool {
        if !self.overlaps([low, high]) {
            return false;
        }
        let half = (high - low) / 2.0;
        let across = (half.x * self.axis.y).abs() + (half.y * self.axis.x).abs();
        self.local(low + half).y.abs() <= self.reach + across
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_a_look_at_every_point_finds() {
        let mut random = fastrand::Rng::with_seed(9);
        let mut point = || Vector::new(random.i32(0..12).into(), random.i32(0..12).into());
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
