//! The Foulkes diagram: the designs of two unknown sections, as a plane.

use itertools::Itertools;

use super::canvas::{
    Bounds, Canvas, DOWN, Figure, LEFT, Label, Path, RIGHT, UP, Xy, ink, left_of, xy,
};
use super::chart::{Axis, Chart};
use super::frame::View;
use crate::design::{Constraint, Design};
use crate::statics::{dot, largest};
use crate::words::{list, number};

/// The axes reach this many times as far as the optimum.
const ROOM: f64 = 1.7;
const SIZE: Xy = xy(560.0, 440.0);
/// The size of a mechanism's sketch, and the steps at which places for it are tried.
const CARD: Xy = xy(78.0, 62.0);
const STEP: f64 = 10.0;
/// A frame with more members cannot be read at that size.
const MOST_MEMBERS: usize = 20;

type Point = [f64; 2];

/// The designs with `normal · Mp ≥ least`.
#[derive(Clone, Copy)]
struct Side {
    normal: Point,
    least: f64,
}

/// `None` unless the design has exactly two unknowns and some inequality binds them.
pub(super) fn permissible_region(design: &Design, view: &View) -> Option<Figure> {
    let [first, second] = &design.unknowns[..] else { return None };
    let (unknowns, sections) = ([first, second], &design.frame().sections);
    let optimum = unknowns.map(|unknown| sections[unknown.section].finite_mp().unwrap_or(0.0));
    let size =
        Some(largest(optimum)).filter(|&size| size > 0.0 && !design.constraints.is_empty())?;
    let mechanisms = design.constraints.iter().map(Side::of).collect_vec();
    let bounds = [0, 1].into_iter().cartesian_product([0, 1]).filter_map(|(k, end)| {
        let (sign, value) = ([1.0, -1.0][end], unknowns[k].bounds[end]);
        let normal = [0, 1].map(|axis| if axis == k { sign } else { 0.0 });
        (value > 0.0 && value.is_finite())
            .then_some((["mp_min", "mp_max"][end], Side { normal, least: sign * value }))
    });
    let bounds = bounds.collect_vec();
    let sides = mechanisms.iter().chain(bounds.iter().map(|(_, side)| side));

    let axes = optimum.map(|mp| Axis::over([ROOM * mp, ROOM * (mp * size).sqrt(), size / 2.0]));
    let names = [0, 1].map(|k| {
        let name = super::canvas::shortened(&sections[unknowns[k].section].name, 24);
        format!("Mp{}: {name} ({})", k + 1, design.units.moment())
    });
    let mut canvas = Canvas::new(1.0);
    let chart = Chart::new(&mut canvas, SIZE, axes, [&names[0], &names[1]]);
    let region = sides.fold(chart.corners().into(), |region: Vec<Point>, side| side.clip(&region));
    canvas.draw(ink::REGION, &Path::polygon(chart.points(region.iter().copied())));

    let mut line = |side: Side, ink: ink::Ink, (text, font): (String, ink::Font)| {
        let Some(ends) = side.across(&chart.corners()) else { return };
        let [from, to] = ends.map(|end| chart.at(end));
        canvas.line(ink, from, to);
        let places = [0.2, 0.8, 0.15, 0.85, 0.28, 0.72].map(|t| from.lerp(&to, t));
        let across = left_of((to - from).normalize());
        let outside = across * across.dot(&(DOWN + LEFT)).signum();
        canvas.label(Label::along(text, font, [from, to], outside).or_at(places));
    };
    let mut sketches = Vec::new();
    for constraint in design.sides() {
        let side = Side::of(constraint);
        let is_along = |other: &&Constraint| {
            std::ptr::eq(*other, constraint)
                || (other.curve.is_some() && other.curve == constraint.curve && !constraint.active)
        };
        let tangents = design.constraints.iter().filter(is_along).map(Side::of).collect_vec();
        let touching = region.iter().filter(|&&corner| {
            tangents.iter().any(|side| side.margin(corner).abs() < 1e-6 * side.least)
        });
        let edge = Bounds::of(touching.map(|&corner| chart.at(corner)));
        let is_in_sight = edge.size().min() >= 0.0;
        if constraint.active {
            line(side, ink::DIAGRAM, (side.written(), ink::VALUE));
        } else if is_in_sight && constraint.curve.is_none() {
            line(side, ink::LEADER, (side.written(), ink::NOTE));
        }
        if let Some(mechanism) = constraint
            .mechanism
            .as_ref()
            .filter(|_| is_in_sight && view.frame.members.len() <= MOST_MEMBERS)
        {
            sketches.push((edge.centre(), &mechanism.motion));
        }
    }
    bounds.iter().for_each(|&(name, side)| line(side, ink::CENTRE_LINE, (name.into(), ink::NOTE)));
    let normal = unknowns.map(|unknown| unknown.cost);
    line(
        Side { normal, least: dot(normal, optimum) },
        ink::LIMIT,
        (format!("weight {}", number(design.weight)), ink::PLASTIC),
    );

    let is_inner =
        |[a, b]: &[Point; 2]| (0..2).all(|k| a[k] != b[k] || !axes[k].range.contains(&a[k]));
    let edges =
        region.iter().copied().circular_tuple_windows().map(|(a, b)| [a, b]).filter(is_inner);
    canvas.draw(ink::CURVE, &edges.map(|ends| Path::through(chart.points(ends))).collect());
    let corners = chart.points(region.iter().copied());
    let mut taken = vec![chart.at(optimum) + xy(45.0, 10.0)];
    for (anchor, motion) in sketches {
        let Some(centre) = place_for_card(&corners, &taken, anchor) else { continue };
        let card = Bounds { low: centre - CARD / 2.0, high: centre + CARD / 2.0 };
        canvas.line(ink::THIN, anchor, anchor.sup(&card.low).inf(&card.high));
        canvas.draw(ink::CARD, &Path::polygon(card.corners()));
        view.sketch(&mut canvas, motion, card.grown(-7.0));
        taken.push(centre);
    }
    canvas.draw(ink::DOT, &Path::circle(chart.at(optimum), 5.0));
    let text = format!("lightest: {}, {}", number(optimum[0]), number(optimum[1]));
    canvas.label(
        Label::new(text, ink::NAME, chart.at(optimum), (UP + RIGHT).normalize()).gap(8.0).rank(2.0),
    );
    let middle = [0, 1]
        .map(|k| region.iter().map(|corner| corner[k]).sum::<f64>() / region.len().max(1) as f64);
    let far_corner = region.iter().copied().max_by(|a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1])));
    let inside = chart.at(middle).lerp(&chart.at(far_corner.unwrap_or(middle)), 0.5);
    canvas.label(Label::new("permissible", ink::ASIDE, inside, LEFT).rank(1.0));
    let active = design.constraints.iter().filter(|constraint| constraint.active);
    let limits = list(active.map(|constraint| Side::of(constraint).written()));
    let limits = if limits.is_empty() { "their bounds".into() } else { limits };
    let note = format!(
        "Each side is a mechanism, and the shaded designs resist them all. The dashed line of equal weight touches them at the limit of {limits}."
    );
    Some(canvas.finish("Foulkes diagram", note))
}

/// The nearest place to a side at which a sketch is within the region, or failing that beside the
/// chart, and clear of the others.
fn place_for_card(region: &[Xy], taken: &[Xy], anchor: Xy) -> Option<Xy> {
    let sense = turning(region);
    let is_inside = |point: Xy| {
        region
            .iter()
            .circular_tuple_windows()
            .all(|(from, to)| (to - from).perp(&(point - from)) * sense >= 0.0)
    };
    let steps = |length: f64| (0..=(length / STEP) as usize).map(|step| step as f64 * STEP);
    let within = steps(SIZE.x).cartesian_product(steps(SIZE.y)).map(|(x, y)| xy(x, y));
    let within = within.filter(|&centre| {
        Bounds { low: centre - CARD / 2.0, high: centre + CARD / 2.0 }
            .grown(8.0)
            .corners()
            .into_iter()
            .all(is_inside)
    });
    let beside = steps(SIZE.y - CARD.y).map(|y| xy(SIZE.x + STEP, y) + CARD / 2.0);
    let is_clear =
        |centre: &Xy| taken.iter().all(|other| ((centre - other).abs() - CARD).max() >= 6.0);
    within
        .chain(beside)
        .filter(is_clear)
        .min_by(|a, b| (a - anchor).norm().total_cmp(&(b - anchor).norm()))
}

/// Twice a polygon's area, whose sign says which way round it runs.
fn turning(corners: &[Xy]) -> f64 {
    corners.iter().circular_tuple_windows().map(|(from, to)| from.perp(to)).sum()
}

impl Side {
    fn of(constraint: &Constraint) -> Self {
        Self { normal: [constraint.folded[0], constraint.folded[1]], least: constraint.work }
    }

    fn margin(&self, point: Point) -> f64 {
        dot(self.normal, point) - self.least
    }

    fn crossing(&self, a: Point, b: Point) -> Option<Point> {
        let (before, after) = (self.margin(a), self.margin(b));
        let share = before / (before - after);
        ((before < 0.0) != (after < 0.0)).then(|| [0, 1].map(|k| a[k] + share * (b[k] - a[k])))
    }

    /// The part of a convex polygon that is on this side.
    fn clip(&self, corners: &[Point]) -> Vec<Point> {
        let edges = corners.iter().copied().circular_tuple_windows();
        edges
            .flat_map(|(a, b)| [(self.margin(a) >= 0.0).then_some(a), self.crossing(a, b)])
            .flatten()
            .collect()
    }

    /// The ends of the line within a convex polygon.
    fn across(&self, corners: &[Point]) -> Option<[Point; 2]> {
        let edges = corners.iter().copied().circular_tuple_windows();
        edges.filter_map(|(a, b)| self.crossing(a, b)).collect_array().filter(|[a, b]| a != b)
    }

    fn written(&self) -> String {
        let terms = self.normal.into_iter().zip(1..).filter(|term| term.0 > 0.0);
        let mut terms =
            terms.map(|(coefficient, k): (f64, u8)| match number(coefficient).as_str() {
                "1" => format!("Mp{k}"),
                times => format!("{times} Mp{k}"),
            });
        format!("{} ≥ {}", terms.join(" + "), number(self.least))
    }
}
