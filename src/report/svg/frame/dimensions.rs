//! Chains of dimensions below a frame and beside it.

use itertools::Itertools;

use super::view::View;
use crate::model::Vector;
use crate::report::svg::canvas::{Canvas, DOWN, RIGHT, ink, xy};
use crate::words;

/// Dimensions the frame's nodes and the further `points`, outside all that is drawn so far.
pub(super) fn draw(canvas: &mut Canvas, view: &View, points: &[Vector]) {
    let given = (0..view.frame.nodes.len()).filter(|&node| !view.frame.is_inner_node(node));
    let arcs = view.frame.divided.iter().filter(|whole| whole.rise != 0.0);
    let crowns = arcs.map(|whole| whole.curve.point(whole.curve.length / 2.0));
    let nodes = given.map(|node| view.frame.nodes[node].point()).chain(crowns);
    let points: Vec<Vector> = nodes.chain(points.iter().copied()).collect();
    let drawn = canvas.settle();
    for (axis, outwards) in [(0, DOWN), (1, RIGHT)] {
        let text = |length: f64| match (words::number(length), view.frame.units) {
            (size, units) if units.is_symbolic() => {
                format!("{}L", if size == "1" { "" } else { &size })
            }
            (size, units) => format!("{size} {}", units.length.symbol()),
        };
        let needs =
            |length: f64| if axis == 0 { ink::NOTE.width(&text(length)) + 6.0 } else { 18.0 };
        let stations =
            stations(points.iter().map(|point| point[axis]), |gap| gap * view.scale >= needs(gap));
        let offset = drawn.high[1 - axis] + 14.0;
        let place = |station: f64| {
            let on_frame = view.place(Vector::new(station, station));
            if axis == 0 { xy(on_frame.x, offset) } else { xy(offset, on_frame.y) }
        };
        for (&from, &to) in stations.iter().tuple_windows() {
            canvas.dimension([from, to].map(place), outwards, &text(to - from));
        }
    }
}

/// The coordinates in order, from first to last, less those too near a neighbour for a figure to fit.
fn stations(coordinates: impl Iterator<Item = f64>, fits: impl Fn(f64) -> bool) -> Vec<f64> {
    let all: Vec<f64> = coordinates.sorted_by(f64::total_cmp).collect();
    let last = all[all.len() - 1];
    let mut kept = vec![all[0]];
    for &station in &all {
        if fits(station - kept[kept.len() - 1]) && (station == last || fits(last - station)) {
            kept.push(station);
        }
    }
    kept
}
