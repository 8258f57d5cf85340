//! The load factor against a deflection, with the hinges numbered.

use itertools::Itertools;

use super::canvas::{Canvas, DOWN, Figure, Label, Path, RIGHT, UP, ink, sentences, xy};
use super::chart::{Axis, Chart};
use crate::history::{Event, LoadHistory};
use crate::path::{Curve, Ending};
use crate::readable::Measure;
use crate::statics::largest;
use crate::units::Units;
use crate::words;

/// How far the level line of collapse runs on, as a share of the deflection before it.
const PLATEAU: f64 = 1.2;
/// The chart ends at [`FURTHEST`] times the movement at this share of the collapse load.
const NEARLY: f64 = 0.99;
const FURTHEST: f64 = 6.0;
/// Beside a second-order path, the chart goes at most this many times as high and as far to take in
/// the first-order one.
const HIGHEST: f64 = 4.0;
const WIDEST: f64 = 2.0;
/// With more events than this, their dots are small and only some are numbered.
const MANY: usize = 14;

pub(super) fn load_path(history: &LoadHistory, units: Units) -> Option<Figure> {
    let (curve, collapse) = (history.curve.as_ref()?, history.load_factor?);
    let last = *curve.movements.last()?;
    let sense = units.readable(Measure::Small).factor.copysign(last);
    let last = sense * last;
    let events = history.events.iter().zip(&curve.movements);
    let points = events.map(|(event, moved)| [sense * moved, event.load_factor]).collect_vec();
    // The last hinge can take a vast movement for a trace of load, which would flatten the rest.
    let nearly = points.iter().find(|point| point[1] >= NEARLY * collapse);
    let reach = nearly.map_or(f64::INFINITY, |point| FURTHEST * point[0].abs());
    let shown = points.iter().rposition(|point| point[0].abs() <= reach).map_or(0, |k| k + 1);
    let is_cut = shown < points.len();
    let points = points[..shown].to_vec();
    let last = points.last().map_or(last, |point| point[0]);
    let early =
        history.events.iter().take_while(|event| event.constant_share < 1.0).count().min(shown);
    let line =
        [&[[0.0; 2]], &points[..early], &[[sense * curve.start, 0.0]], &points[early..]].concat();

    let mut canvas = Canvas::new(1.0);
    let movements = line.iter().map(|[moved, _]| *moved).chain([PLATEAU * last.abs()]);
    let axes = [Axis::over(movements), Axis::over([1.08 * collapse])];
    let name = axis_name(curve, sense, units);
    let chart = Chart::new(&mut canvas, xy(330.0, 230.0), axes, [&name, "Load factor λ"]);
    let level = chart.level(collapse);
    canvas.draw(ink::LIMIT, &Path::through(level));
    canvas.draw(ink::CURVE, &Path::through(chart.points(line).into_iter().chain([level[1]])));
    let text = format!("collapse at λ = {}", words::number(collapse));
    canvas.label(Label::new(text, ink::PLASTIC, level[0].lerp(&level[1], 0.25), UP).rank(2.0));

    draw_events(&mut canvas, &chart, history, &points);
    Some(canvas.finish(
        "Load factor against deflection",
        sentences([
            (true, "Each dot is an event, with the numbers of the hinges that form."),
            (is_cut, "The last 1% of the load takes too large a movement to show."),
        ]),
    ))
}

/// The path to the peak and past it, against that of first order and the rigid-plastic factor.
pub(super) fn second_order_path(
    history: &LoadHistory,
    first_order: Option<Vec<[f64; 2]>>,
    units: Units,
) -> Option<Figure> {
    let (curve, peak) = (history.curve.as_ref()?, history.load_factor?);
    let sense = units.readable(Measure::Small).factor.copysign(*curve.movements.last()?);
    let turned = |[moved, factor]: [f64; 2]| [sense * moved, factor];
    let line = [[0.0; 2]].into_iter().chain(curve.path.iter().copied().map(turned)).collect_vec();
    let events = history.events.iter().zip(&curve.movements);
    let points = events.map(|(event, &moved)| turned([moved, event.load_factor])).collect_vec();
    let first_order = first_order.into_iter().flatten().map(turned).collect_vec();
    let reach = largest(line.iter().map(|point| point[0]));
    let collapse = history.collapse_load_factor.filter(|&factor| factor < HIGHEST * peak);
    let movements =
        line.iter().chain(first_order.iter().filter(|point| point[0].abs() < WIDEST * reach));
    let axes = [
        Axis::over(
            movements.map(|point| point[0]).chain([PLATEAU * sense * curve.movements.last()?]),
        ),
        Axis::over([1.08 * peak.max(collapse.unwrap_or(0.0))]),
    ];
    let mut canvas = Canvas::new(1.0);
    let chart = Chart::new(
        &mut canvas,
        xy(380.0, 260.0),
        axes,
        [&axis_name(curve, sense, units), "Load factor λ"],
    );
    if let Some(collapse) = collapse {
        let level = chart.level(collapse);
        canvas.draw(ink::LIMIT, &Path::through(level));
        let text = format!("rigid-plastic, λ = {}", words::number(collapse));
        canvas.label(Label::new(text, ink::PLASTIC, level[0].lerp(&level[1], 0.25), UP).rank(2.0));
    }
    canvas.draw(ink::THIN, &Path::through(chart.points(within(&chart, &first_order))));
    canvas.draw(ink::CURVE, &Path::through(chart.points(line)));
    draw_events(&mut canvas, &chart, history, &points);
    let word = if history.ending == Some(Ending::Stopped) { "stopped" } else { "peak" };
    let text = format!("{word}, λ = {}", words::number(peak));
    canvas.label(Label::new(text, ink::VALUE, chart.at(*points.last()?), UP).gap(8.0).rank(3.0));
    let is_off = collapse.is_none() && history.collapse_load_factor.is_some();
    let note = sentences([
        (true, "The thick line is second order, with a dot at each event."),
        (!first_order.is_empty(), "The thin line is first order."),
        (is_off, "The rigid-plastic factor is far above the chart."),
    ]);
    Some(canvas.finish("Load factor against deflection", note))
}

/// A line as far as it stays on the chart.
fn within(chart: &Chart, line: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let range = |k: usize| {
        chart
            .corners()
            .map(|corner| corner[k])
            .into_iter()
            .minmax()
            .into_option()
            .unwrap_or_default()
    };
    let mut kept: Vec<[f64; 2]> = line.first().copied().into_iter().collect();
    for (from, to) in line.iter().tuple_windows() {
        let inside = |k: usize| {
            let edge = to[k].clamp(range(k).0, range(k).1);
            if edge == to[k] { 1.0 } else { ((edge - from[k]) / (to[k] - from[k])).max(0.0) }
        };
        let share = inside(0).min(inside(1));
        kept.push([0, 1].map(|k| from[k] + share * (to[k] - from[k])));
        if share < 1.0 {
            break;
        }
    }
    kept
}

fn axis_name(curve: &Curve, sense: f64, units: Units) -> String {
    format!(
        "{}{} ({})",
        if sense < 0.0 { "−" } else { "" },
        curve.label,
        units.readable(Measure::Small).shown
    )
}

/// A dot at the point of each event, with the numbers of its hinges.
fn draw_events(canvas: &mut Canvas, chart: &Chart, history: &LoadHistory, points: &[[f64; 2]]) {
    let every = points.len().div_ceil(MANY);
    for (index, (event, point)) in
        history.events.iter().zip(chart.points(points.iter().copied())).enumerate()
    {
        canvas.draw(ink::HINGE, &Path::circle(point, if every > 1 { 2.2 } else { 4.5 }));
        let is_end = index == 0 || index + 1 == points.len();
        if (is_end || index % every == 0) && !event.hinges.is_empty() {
            let label =
                Label::new(numbers(event), ink::PLAIN, point, (DOWN + RIGHT).normalize()).gap(6.0);
            canvas.label(if is_end {
                label.rank(1.0)
            } else if every > 1 {
                label.optional()
            } else {
                label
            });
        }
    }
}

fn numbers(event: &Event) -> String {
    match &event.hinges[..] {
        [first, _, _, _, ..] => format!("{} and {} more", first.number, event.hinges.len() - 1),
        few => few.iter().map(|hinge| hinge.number).join(", "),
    }
}
