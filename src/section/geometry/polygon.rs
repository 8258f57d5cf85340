//! Checks that a polygon and its holes bound one piece of material.

use itertools::Itertools;

use super::plane::{
    Point, contact, cross, distance, distance_to, lerp, meeting, minus, span, written,
};

/// Every pair of edges is compared, which is still quick at this size.
const MOST_POINTS: usize = 10_000;
/// Points closer than this share of the polygon's size are taken as one.
const TOLERANCE: f64 = 1e-10;

pub(super) fn check(points: &[Point], holes: &[Vec<Point>]) -> Result<(), String> {
    let all = points.iter().chain(holes.iter().flatten());
    if all.clone().count() > MOST_POINTS {
        return Err(format!("a polygon may have at most {MOST_POINTS} points"));
    }
    if all.flatten().any(|value| !value.is_finite()) {
        return Err("every coordinate of a polygon must be finite".into());
    }
    let rings = tidied(points, holes);
    let tolerance = TOLERANCE * span(points.iter().copied());
    let name = |k: usize| if k == 0 { "the polygon".to_string() } else { format!("hole {k}") };
    for (k, ring) in rings.iter().enumerate() {
        if ring.len() < 3 {
            return Err(format!("{} needs at least three different points", name(k)));
        }
        if let Some(point) = self_contact(ring, tolerance) {
            return Err(format!("{} crosses or touches itself at {}", name(k), written(point)));
        }
    }
    for (j, hole) in rings.iter().enumerate().skip(1) {
        for (k, other) in rings[..j].iter().enumerate() {
            let mut pairs = sides(hole).flat_map(|a| sides(other).map(move |b| (a, b)));
            if let Some(point) = pairs.find_map(|(a, b)| contact(a, b, tolerance)) {
                return Err(format!(
                    "hole {j} meets the edge of {} at {}",
                    name(k),
                    written(point)
                ));
            }
            if k == 0 && !encloses(other, hole[0]) {
                return Err(format!("hole {j} lies outside the polygon"));
            }
            if k > 0 && (encloses(other, hole[0]) || encloses(hole, other[0])) {
                return Err(format!("holes {k} and {j} lie one inside the other"));
            }
        }
    }
    Ok(())
}

/// The thickest part of a valid polygon: the largest circle that fits at the middle of a chord
/// drawn square to an edge from its midpoint. For an assembly of plates that is the thickest plate.
pub(super) fn thickness(points: &[Point], holes: &[Vec<Point>]) -> f64 {
    /// Enough chords to find the thick parts of a finely divided outline.
    const MOST_CHORDS: usize = 500;
    let rings = tidied(points, holes);
    let edges: Vec<[Point; 2]> = rings.iter().flat_map(|ring| sides(ring)).collect();
    let across = |(k, &[a, b]): (usize, &[Point; 2])| {
        let start = lerp(a, b, 0.5);
        let inwards = [start[0] - (b[1] - a[1]), start[1] + (b[0] - a[0])];
        let others = edges.iter().enumerate().filter(|&(j, _)| j != k);
        let reach = others
            .filter_map(|(_, &edge)| meeting([start, inwards], edge))
            .filter(|&[out, along]| out > 0.0 && (-1e-9..=1.0 + 1e-9).contains(&along))
            .map(|[out, _]| out)
            .reduce(f64::min)?;
        let middle = lerp(start, inwards, reach / 2.0);
        edges.iter().map(|&edge| 2.0 * distance_to(middle, edge)).reduce(f64::min)
    };
    let stride = edges.len().div_ceil(MOST_CHORDS);
    edges.iter().enumerate().step_by(stride).filter_map(across).fold(0.0, f64::max)
}

/// The outline anticlockwise, then the holes clockwise, without repeated points.
pub(super) fn tidied(points: &[Point], holes: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let tolerance = TOLERANCE * span(points.iter().copied());
    let tidy = |ring: &[Point], anticlockwise: bool| {
        let mut ring = ring.to_vec();
        ring.dedup_by(|a, b| distance(*a, *b) <= tolerance);
        if matches!(ring[..], [first, .., last] if distance(first, last) <= tolerance) {
            ring.pop();
        }
        let twice_area: f64 =
            sides(&ring).map(|[a, b]| cross(minus(a, ring[0]), minus(b, ring[0]))).sum();
        if (twice_area > 0.0) != anticlockwise {
            ring.reverse();
        }
        ring
    };
    std::iter::once(tidy(points, true)).chain(holes.iter().map(|hole| tidy(hole, false))).collect()
}

fn sides(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    (0..ring.len()).map(|k| [ring[k], ring[(k + 1) % ring.len()]])
}

fn self_contact(ring: &[Point], tolerance: f64) -> Option<Point> {
    let doubles_back = |&(&a, &b, &c): &(&Point, &Point, &Point)| {
        distance_to(c, [a, b]) <= tolerance || distance_to(a, [b, c]) <= tolerance
    };
    if let Some((_, &turn, _)) = ring.iter().circular_tuple_windows().find(doubles_back) {
        return Some(turn);
    }
    let edges: Vec<[Point; 2]> = sides(ring).collect();
    (2..edges.len()).find_map(|j| {
        let first = usize::from(j + 1 == edges.len());
        edges[first..j - 1].iter().find_map(|&other| contact(edges[j], other, tolerance))
    })
}

fn encloses(ring: &[Point], [y, z]: Point) -> bool {
    let passes_right = |&[a, b]: &[Point; 2]| {
        (a[1] > z) != (b[1] > z) && lerp(a, b, (z - a[1]) / (b[1] - a[1]))[0] > y
    };
    sides(ring).filter(passes_right).count() % 2 == 1
}
