//! Points and straight segments in the plane of a section.

use crate::order::Order;

/// `[y, z]`.
pub(crate) type Point = [f64; 2];

pub(crate) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub(crate) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    let gap = minus(a, b);
    dot(gap, gap).sqrt()
}

pub(crate) fn lerp(a: Point, b: Point, share: f64) -> Point {
    [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]
}

/// A point turned anticlockwise about the origin.
pub(crate) fn quarter_turn([y, z]: Point) -> Point {
    // Subtracting from zero never gives −0.
    [0.0 - z, y]
}

/// The distance from `point` to the nearest point of a segment.
pub(super) fn distance_to(point: Point, [a, b]: [Point; 2]) -> f64 {
    let along = minus(b, a);
    let share = dot(minus(point, a), along) / dot(along, along);
    distance(point, lerp(a, b, share.clamp(0.0, 1.0)))
}

/// Where two lines meet, as a share of each segment; `None` if they are parallel.
pub(super) fn meeting([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<[f64; 2]> {
    let (first, second, gap) = (minus(b, a), minus(d, c), minus(c, a));
    let turn = cross(first, second);
    let parallel = turn * turn <= 1e-24 * dot(first, first) * dot(second, second);
    (!parallel).then(|| [cross(gap, second) / turn, cross(gap, first) / turn])
}

/// The point where two segments cross or come within `tolerance` of each other.
pub(super) fn contact(first: [Point; 2], second: [Point; 2], tolerance: f64) -> Option<Point> {
    let beyond = |a: [Point; 2], b: [Point; 2], k: usize| {
        a[0][k].min(a[1][k]) > b[0][k].max(b[1][k]) + tolerance
    };
    if (0..2).any(|k| beyond(first, second, k) || beyond(second, first, k)) {
        return None;
    }
    let ends = [(first[0], second), (first[1], second), (second[0], first), (second[1], first)];
    let touching = ends.into_iter().find(|&(end, other)| distance_to(end, other) <= tolerance);
    touching.map(|(end, _)| end).or_else(|| {
        let shares = meeting(first, second)?;
        let within = shares.iter().all(|share| (0.0..=1.0).contains(share));
        within.then(|| lerp(first[0], first[1], shares[0]))
    })
}

/// The longer side of the box around some points.
pub(super) fn span(points: impl Iterator<Item = Point> + Clone) -> f64 {
    let side = |k: usize| {
        let values = points.clone().map(|point| point[k]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    side(0).max(side(1))
}

/// The corners of the convex hull, anticlockwise, by Andrew's monotone chain.
pub(crate) fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    // Adding zero turns −0 into 0, which `total_cmp` would otherwise sort apart.
    points.order_by(|a, b| (a[0] + 0.0).total_cmp(&(b[0] + 0.0)).then(a[1].total_cmp(&b[1])));
    let chain = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if cross(minus(b, a), minus(point, a)) <= 0.0) {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}

/// A point as a message writes it.
pub(super) fn written([y, z]: Point) -> String {
    format!("[{}, {}]", crate::words::figures(y, 6), crate::words::figures(z, 6))
}
