//! A few named curves on one chart, with a key.

use super::canvas::{Canvas, Figure, Path, RIGHT, ink, xy};
use super::chart::{Axis, Chart};

const SIZE: [f64; 2] = [330.0, 200.0];
/// The height of a line of the key, and the length of its sample.
const KEY: [f64; 2] = [18.0, 34.0];

pub(super) struct Curve {
    pub name: String,
    pub points: Vec<[f64; 2]>,
}

/// `None` if there are no curves.
pub(super) fn chart(curves: &[Curve], axes: [&str; 2], title: &str, note: &str) -> Option<Figure> {
    curves.first()?;
    let mut canvas = Canvas::new(1.0);
    let ranges = [0, 1]
        .map(|k| Axis::over(curves.iter().flat_map(|curve| &curve.points).map(|point| point[k])));
    let chart = Chart::new(&mut canvas, xy(SIZE[0], SIZE[1]), ranges, axes);
    for (k, (curve, &ink)) in curves.iter().zip(ink::SERIES.iter().cycle()).enumerate() {
        canvas.draw(ink, &Path::through(chart.points(curve.points.iter().copied())));
        let start = xy(0.0, SIZE[1] + 60.0 + KEY[0] * k as f64);
        canvas.line(ink, start, start + RIGHT * KEY[1]);
        canvas.write(
            &super::canvas::shortened(&curve.name, 60),
            ink::PLAIN,
            start + RIGHT * (KEY[1] + 8.0),
            RIGHT,
        );
    }
    Some(canvas.finish(title, note))
}
