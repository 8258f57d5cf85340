//! Reads `rise` and `blocks`.

use std::f64::consts::FRAC_PI_2;

use crate::input::values::field::Field;
use crate::input::values::quantity::{LENGTH, RATIO};
use crate::input::values::table::Table;
use crate::model::{Acts, Curve, Divided, Member, Section, Vector};
use crate::words::number;

/// More parts than this change nothing that can be built, and strain the arithmetic.
const MOST_PARTS: usize = 1000;
/// By default each part turns through at most this many degrees, and an arc has at least so many.
const USUAL_TURN: f64 = 3.0;
const FEWEST_IN_STEEL: usize = 16;
const FEWEST_IN_MASONRY: usize = 40;
/// The blocks of a straight member of masonry, by default.
const COURSES: usize = 10;
/// An arc that rises more than this many spans is nearly a whole circle, and probably in other units.
const TALLEST: f64 = 3.0;

/// How a member is to be divided, if it is an arc or of masonry. Its parts are not numbered yet.
pub(super) fn read(
    table: &Table,
    member: &Member,
    ends: [Vector; 2],
    sections: &[Section],
) -> Option<Divided> {
    let masonry = member.sections().into_iter().find_map(|section| sections[section].masonry);
    let rise = table.quantity("rise", LENGTH).unwrap_or(0.0);
    if rise == 0.0 && masonry.is_none() {
        if !table.has("rise") {
            table.forbid(&["blocks"], "without a `rise` or a section of `masonry`");
        }
        return None;
    }
    let what = if masonry.is_some() { "of masonry" } else { "an arc" };
    table.forbid(&["haunch", "acts"], &format!("when it is {what}"));
    if masonry.is_some() {
        table.forbid(&["joints"], "when it is of masonry");
    } else if member.joints.iter().any(|joint| joint.zone.is_some()) {
        table.field.fault("is an arc, so its joints cannot have a `zone`");
    } else if member.acts != Acts::BothWays && !table.has("acts") {
        table.field.fault("is an arc, so it cannot act one way only");
    }
    if member.tapers_to.is_some() {
        table.field.fault(format!("is {what}, so it cannot taper")).hint("make it several members");
    }
    let curve = Curve::new(ends, rise);
    if let Some(field) = table.get("rise") {
        check_rise(field, rise, member, masonry.map(|own| own.depth * curve.curvature));
    }
    let by_turn = 2 * (curve.angle().to_degrees() / USUAL_TURN / 2.0 - 1e-9).ceil() as usize;
    let usual = match masonry {
        Some(_) if rise == 0.0 => COURSES,
        Some(_) => by_turn.max(FEWEST_IN_MASONRY),
        None => by_turn.max(FEWEST_IN_STEEL),
    };
    let fewest = ((curve.angle() / FRAC_PI_2 - 1e-9).ceil() as usize)
        .max(1 + usize::from(masonry.is_none()));
    let parts = table.get("blocks").and_then(|field| count(field, fewest)).unwrap_or(usual);
    let (name, nodes, section) = (member.name.clone(), member.nodes, member.section);
    Some(Divided { name, nodes, section, rise, curve, parts, members: 0..0, inner_nodes: 0..0 })
}

/// `stoutness` is a ring's depth over its radius.
fn check_rise(field: Field, rise: f64, member: &Member, stoutness: Option<f64>) {
    if stoutness.is_some_and(|stoutness| stoutness.abs() >= 2.0) {
        field
            .fault("makes a ring whose radius is less than half its depth")
            .hint("a bare number is in the file's units, so write the depth like \"450 mm\"");
    } else if rise.abs() > TALLEST * member.length {
        let times = number(rise.abs() / member.length);
        field.warn(
            "unlikely rises",
            format!("is {times} times the span; a bare number is in the file's units"),
        );
    } else if stoutness.is_some() && rise * member.axis.x < 0.0 {
        let slip = "makes the masonry hang: an arc bulges towards local +y, so one that runs leftwards needs a negative rise";
        field.warn("arches that hang", slip);
    }
}

fn count(field: Field, fewest: usize) -> Option<usize> {
    let allowed = format!("a whole number from {fewest} to {MOST_PARTS}");
    let is_allowed =
        |count: f64| count.fract() == 0.0 && (fewest..=MOST_PARTS).contains(&(count as usize));
    Some(field.must(field.quantity(RATIO)?, &allowed, is_allowed)? as usize)
}
