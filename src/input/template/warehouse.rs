//! A haunched portal as it is built, with its loads by kind, its restraints and its limits.

use itertools::Itertools;

use super::parts::{exact, letter, quoted, rough};
use super::{Template, check_size};
use crate::error::{Error, Result};

/// The greatest distances between purlins and between side rails, in metres.
const PURLINS: f64 = 1.85;
const RAILS: f64 = 1.8;
/// A rafter is stayed at this many equal steps, the first of which is its haunch.
const STAYS: f64 = 5.0;
/// The span over the depth from the eaves to the underside of a usual haunch.
const SPAN_PER_HAUNCH: f64 = 44.0;
pub(super) const STEEPEST: f64 = 30.0;

/// The names of the members, from the left.
struct Members {
    columns: Vec<String>,
    rafters: Vec<String>,
}

pub(super) fn warehouse(template: &Template) -> Result<String> {
    let (span, height) = (template.span.unwrap_or(24.0), template.height.unwrap_or(6.0));
    let (pitch, bays) = (template.pitch.unwrap_or(6.0), template.bays.unwrap_or(1));
    check_size(3 * bays + 2)?;
    let stay = height - span / SPAN_PER_HAUNCH;
    if stay < height / 2.0 {
        return Err(Error::input(format!(
            "a `height` of {height} leaves no room for the haunches of a `span` of {span}"
        )));
    }
    let rise = (500.0 * span * pitch.to_radians().tan()).round() / 1000.0;
    let (frame, members) = frame(bays, span, height, rise);
    let spans = if bays == 1 { String::new() } else { format!("{bays} × ") };
    let purlins = STAYS * (rise.hypot(span / 2.0) / STAYS / PURLINS).ceil();
    let rails = (height / RAILS).ceil();
    let [left, right] = [0, bays].map(|line| &members.columns[line]);
    let (columns, rafters) = (quoted(&members.columns), quoted(&members.rafters));
    let middle = rough(height * (rails / 2.0).floor() / rails);
    let sags = members.rafters.chunks(2).map(|pair| {
        let pair = quoted(pair);
        format!("  {{ span = {pair}, deflection = \"L/150\" }},\n  {{ span = {pair}, deflection = \"L/250\", cases = \"snow\" }},\n")
    });
    Ok(format!(
        r#"# Run this with `rotula design FILE -o sized.toml`, then `rotula report sized.toml --for checker -o sized.html`.
title = "Warehouse, {spans}{span} m span"
project = {{ job = "", author = "", checker = "", date = "", revision = "" }}
spacing = {spacing} # metres between frames, over which the pressures act
combinations = "EN 1990"

{loads}
# Purlins and rails hold the outer flange, and stays the inner one. Confirm them against the drawings.
restraints = [
  {{ member = {rafters}, face = "top", every = "L/{purlins}" }},
  {{ member = {rafters}, face = "bottom", every = "L/{STAYS}" }},
  {{ member = "{left}", face = "top", every = "L/{rails}" }},
  {{ member = "{right}", face = "bottom", every = "L/{rails}" }},
  {{ member = {outer}, face = "both", at = {middle} }},
  {{ member = {columns}, face = "both", at = {stay} }}, # under the haunch, where a hinge forms
]

# Usual limits for metal cladding, to be agreed with the client.
limits = [
{sags}  {{ member = {outer}, drift = "H/150", cases = ["wind-left", "wind-right"] }},
]

[cases]
dead = {{ kind = "permanent" }}
snow = {{ kind = "snow" }}
wind-left = {{ kind = "wind", group = "wind" }}
wind-right = {{ kind = "wind", group = "wind" }}
wind-along = {{ kind = "wind", group = "wind" }}

{frame}"#,
        span = exact(span),
        spacing = exact(template.spacing.unwrap_or(6.0)),
        loads = loads(template, &members),
        outer = quoted(&[left.clone(), right.clone()]),
        stay = rough(stay),
        sags = sags.format(""),
    ))
}

/// Lettered up the first column, along the roof, and back through the bases.
fn frame(bays: usize, span: f64, height: f64, rise: f64) -> (String, Members) {
    let base = |line: usize| letter(if line == 0 { 0 } else { 3 * bays + 2 - line });
    let roof = |half: usize| letter(half + 1);
    let node = |name: String, x: f64, y: f64| format!("{name} = [{}, {}]\n", exact(x), exact(y));
    let mut text = format!("[nodes]\n{}", node(base(0), 0.0, 0.0));
    text.extend(
        (0..=2 * bays).map(|half| {
            node(roof(half), half as f64 * span / 2.0, height + rise * (half % 2) as f64)
        }),
    );
    text.extend((1..=bays).rev().map(|line| node(base(line), line as f64 * span, 0.0)));
    text += "\n[supports]\n";
    text.extend((0..=bays).map(|line| format!("{} = \"nominally pinned\"\n", base(line))));
    text += "\n[sections]\n";
    let sections = [("columns", "IPE"), ("rafters", "IPE"), ("props", "HEA")]
        .into_iter()
        .take(if bays > 1 { 3 } else { 2 });
    text.extend(
        sections.map(|(name, family)| {
            format!("{name} = {{ family = \"{family}\", steel = \"S355\" }}\n")
        }),
    );
    text += "\n# Each haunch is cut from the rafter's profile, and a column can hinge only below it.\n[members]\n";
    let mut member = |from: String, to: String, section: &str, more: String| {
        text += &format!(
            "{from}{to} = {{ from = \"{from}\", to = \"{to}\", section = \"{section}\", {more} }}\n"
        );
        from + &to
    };
    let column = |line: usize| {
        let section = if line.is_multiple_of(bays) { "columns" } else { "props" };
        member(base(line), roof(2 * line), section, "joints.end.zone = \"haunch\"".into())
    };
    let columns = (0..=bays).map(column).collect();
    let rafter = |half: usize| {
        member(
            roof(half),
            roof(half + 1),
            "rafters",
            format!("haunch.{}.length = \"L/{STAYS}\"", ["start", "end"][half % 2]),
        )
    };
    let rafters = (0..2 * bays).map(rafter).collect();
    (text, Members { columns, rafters })
}

fn loads(template: &Template, Members { columns, rafters }: &Members) -> String {
    let (snow, wind) = (template.snow.unwrap_or(0.6), template.wind.unwrap_or(0.7));
    let load = |case: &str, members: &[String], key: &str, pressure: f64, axes: &str| {
        let axes = if axes.is_empty() { String::new() } else { format!(", axes = \"{axes}\"") };
        format!(
            "  {{ case = \"{case}\", member = {}, {key} = \"{} kN/m2\"{axes} }},\n",
            quoted(members),
            rough(pressure)
        )
    };
    let blow = |case: &str, [left, roof, right]: [f64; 3]| {
        load(case, &columns[..1], "wx", left * wind, "")
            + &load(case, rafters, "wy", roof * wind, "local")
            + &load(case, &columns[columns.len() - 1..], "wx", right * wind, "")
    };
    format!(
        r#"# Drifted snow, roof access and cranes are left out.
loads = [
  {{ case = "dead", self_weight = true }},
  # Cladding, purlins and services.
{}  # Snow on the roof, on plan.
{}  # A peak wind pressure of {} kN/m2. The coefficients are typical, and yours to confirm.
  # Across the building: +0.7 on the windward wall, -0.5 on the roof and -0.3 behind.
{}{}  # Along it: -0.7 on the walls and -0.9 on the roof, with the pressure inside.
{}]
"#,
        load("dead", rafters, "wy", -0.3, ""),
        load("snow", rafters, "wy", -snow, "projected"),
        exact(wind),
        blow("wind-left", [0.7, 0.5, 0.3]),
        blow("wind-right", [-0.3, 0.5, -0.7]),
        blow("wind-along", [-0.7, 0.9, 0.7]),
    )
}
