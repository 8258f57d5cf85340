//! A section's M–N curve, its moment against curvature, and Mohr's circle.

use crate::model::Vector;
use crate::readable::Measure;
use crate::report::svg::canvas::{
    Canvas, DOWN, Figure, LEFT, Label, Path, RIGHT, UP, direction, ink, xy,
};
use crate::report::svg::chart::{Axis, Chart, figure};
use crate::report::svg::frame::on_page;
use crate::section::{ShapeProperties, StressState};
use crate::units::Units;

pub(super) fn interaction(shape: &ShapeProperties) -> Figure {
    let mut canvas = Canvas::new(1.0);
    let upper = shape.interaction_curve.iter().copied();
    let curve: Vec<[f64; 2]> =
        upper.clone().chain(upper.map(|point| point.map(|part| -part))).collect();
    let axes = [0, 1].map(|k| Axis::over(curve.iter().map(|point| point[k])));
    let chart =
        Chart::new(&mut canvas, xy(230.0, 210.0), axes, ["N / Np, tension positive", "M / Mp"]);
    let boundary = Path::polygon(chart.points(curve));
    canvas.draw(ink::REGION, &boundary);
    canvas.draw(
        ink::LIMIT,
        &Path::polygon(chart.points([[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]])),
    );
    canvas.draw(ink::CURVE, &boundary);
    canvas.finish(
        "Plastic M–N curve",
        "The section is safe inside the curve. The dashed lines are the linear rule.",
    )
}

pub(super) fn moment_curvature(shape: &ShapeProperties) -> Figure {
    let mut canvas = Canvas::new(1.0);
    let curve = &shape.moment_curvature;
    let axes =
        [Axis::over(curve.iter().map(|point| point[0])), Axis::over([1.12 * shape.shape_factor])];
    let chart = Chart::new(
        &mut canvas,
        xy(250.0, 210.0),
        axes,
        ["Curvature / curvature at first yield", "M / My"],
    );
    canvas.draw(ink::LIMIT, &Path::through(chart.level(shape.shape_factor)));
    canvas.draw(ink::CURVE, &Path::through(chart.points(curve.iter().copied())));
    canvas.draw(ink::DOT, &Path::circle(chart.at([1.0, 1.0]), 3.8));
    canvas.label(
        Label::new("first yield", ink::PLAIN, chart.at([1.0, 1.0]), (RIGHT + DOWN).normalize())
            .gap(6.0),
    );
    let text = format!("Mp / My = {}", figure(shape.shape_factor));
    canvas.label(Label::new(
        text,
        ink::PLASTIC,
        chart.at([axes[0].range[1] / 2.0, shape.shape_factor]),
        UP,
    ));
    canvas.finish("Moment against curvature", "For an elastic, perfectly plastic material.")
}

/// `None` if the point is unstressed.
pub(super) fn mohr(state: &StressState, units: Units) -> Option<Figure> {
    const RADIUS: f64 = 90.0;
    if state.radius == 0.0 {
        return None;
    }
    let mut canvas = Canvas::new(1.0);
    let [unit, length] = [Measure::Stress, Measure::Small].map(|measure| units.readable(measure));
    let shown = |stress: f64| figure(stress * unit.factor);
    let at = |[sigma, tau]: [f64; 2]| {
        on_page(Vector::new(sigma - state.centre, tau)) * RADIUS / state.radius
            + DOWN * (RADIUS + 15.0)
    };
    let centre = at([state.centre, 0.0]);
    for (middle, way, letter) in [(centre, RIGHT, "σ"), (at([0.0; 2]), UP, "τ")] {
        let end = middle + way * (RADIUS + 24.0);
        canvas.line(ink::THIN, middle - way * (RADIUS + 14.0), end);
        canvas.label(Label::new(letter, ink::ASIDE, end, way).rank(1.0));
    }
    canvas.draw(ink::CURVE, &Path::circle(centre, RADIUS));
    let faces = [[state.sigma, state.tau], [0.0, -state.tau]];
    canvas.draw(ink::GHOST, &Path::through(faces.map(at)));
    for (name, stress, side) in
        [("σ1", state.principal[0], RIGHT), ("σ2", state.principal[1], LEFT)]
    {
        canvas.draw(ink::PIN, &Path::circle(at([stress, 0.0]), 3.4));
        let text = format!("{name} = {}", shown(stress));
        canvas.label(
            Label::new(text, ink::VALUE, at([stress, 0.0]), (side + DOWN * 0.6).normalize())
                .gap(6.0),
        );
    }
    for face in faces.into_iter().filter(|_| state.tau != 0.0) {
        canvas.draw(ink::DOT, &Path::circle(at(face), 3.8));
        let text = format!("({}, {})", shown(face[0]), shown(face[1]));
        canvas.label(
            Label::new(text, ink::PLAIN, at(face), direction(at(face) - centre, UP)).gap(6.0),
        );
    }
    let [y, z] = state.at.map(|at| length.show(at));
    let note = format!(
        "At y = {y}, z = {z}, where the von Mises stress is highest. The radius is {}.",
        shown(state.radius)
    );
    Some(canvas.finish(format!("Mohr's circle ({})", unit.shown), note))
}
