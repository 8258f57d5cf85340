//! Point loads, line loads and changes of temperature on members.

use super::nodes::check_support;
use super::{Axes, Spelling, axes, forces, quoted};
use crate::input::model::structure::Structure;
use crate::input::values::distance::{extent, position};
use crate::input::values::field::Field;
use crate::input::values::quantity::{self, PER_LENGTH, STRESS, TEMPERATURE};
use crate::input::values::table::Table;
use crate::model::{Acts, CurveLoad, FrameKind, Load, Member, Vector, to_local};

/// A couple square to a skew beam leaves less than this share of itself about the beam, by rounding.
const TRACE: f64 = 1e-9;

pub(super) fn read(
    table: &Table,
    members: &[(usize, &Member)],
    structure: &Structure,
) -> Option<Vec<Load>> {
    let keys = Spelling::of(table);
    table.forbid(keys.movements, "on a member, only on a supported `node`");
    let axes = axes(table)?;
    if let Some((_, bar)) =
        members.iter().find(|(_, bar)| bar.acts != Acts::BothWays && !table.has("temperature"))
    {
        table
            .field
            .fault(format!(
                "is on member `{}`, which acts one way only and so cannot carry it when slack",
                bar.name
            ))
            .hint("put the load on the bar's nodes; its own weight goes there of itself");
        return None;
    }
    if let Some(temperature) = table.get("temperature") {
        table.forbid(
            &[keys.forces, keys.lines, &["over", "at"]].concat(),
            "beside `temperature`; make them two loads",
        );
        let [top, bottom] = temperature.one_or_pair("[top, bottom]", TEMPERATURE)?;
        Some(members.iter().map(|&(member, _)| Load::Temperature { member, top, bottom }).collect())
    } else if table.has_any(keys.lines) {
        table.forbid(keys.forces, "beside a line load; make them two loads");
        table.forbid(&["at"], "beside a line load, whose extent is `over = [a, b]`");
        line_loads(table, members, axes, structure)
    } else if table.has_any(keys.forces) {
        let lines = quoted(keys.lines, " or ");
        table.forbid(&["over"], &format!("beside a point load; a line load is {lines}"));
        point_loads(table, members, axes, structure)
    } else {
        if !table.has_any(keys.movements) {
            let [forces, lines] = [keys.forces, keys.lines].map(|keys| quoted(keys, ", "));
            table.lacks(&match structure.kind {
                FrameKind::Plane => {
                    format!("a point load ({forces}), a line load ({lines}) or a `temperature`")
                }
                FrameKind::Grillage => format!("a point load ({forces}) or a line load ({lines})"),
            });
        }
        None
    }
}

fn point_loads(
    table: &Table,
    members: &[(usize, &Member)],
    axes: Axes,
    structure: &Structure,
) -> Option<Vec<Load>> {
    if axes == Axes::Projected {
        table.forbid(&["axes"], "set to \"projected\" for a point load, only for a line load");
    }
    let (given, kind) = (forces(table), structure.kind);
    let Some(at) = table.get("at") else {
        let lines = quoted(Spelling::of(table).lines, " or ");
        table.lacks(&format!("`at`, its distance along the member (a line load is {lines})"));
        return None;
    };
    let load = |&(index, member): &(usize, &Member)| {
        if let Some(whole) = member.part_of.map(|whole| &structure.divided[whole]) {
            let at = position(at, member)?;
            let force = axes.resolve(Vector::of(given), whole.curve.tangent(at)).with(given[2]);
            return Some(Load::OnCurve { member: index, load: CurveLoad::Point { at, force } });
        }
        let mut force =
            kind.to_member(if axes == Axes::Local { Vector::X } else { member.axis }, given);
        if kind == FrameKind::Grillage && force[0].abs() < TRACE * force[2].abs() {
            force[0] = 0.0;
        }
        let at = position(at, member)?;
        if let Some(end) = [0.0, member.length].iter().position(|&end| end == at)
            && axes == Axes::Global
        {
            // A couple beside a pin acts on the member.
            let on_node =
                [0, 1, 2].map(|k| if member.pinned[end] && kind.turns(k) { 0.0 } else { given[k] });
            check_support(table, structure.nodes[member.nodes[end]].as_ref()?, on_node);
        }
        Some(Load::Point { member: index, at, force })
    };
    members.iter().map(load).collect()
}

fn line_loads(
    table: &Table,
    members: &[(usize, &Member)],
    axes: Axes,
    structure: &Structure,
) -> Option<Vec<Load>> {
    let [wx, wy] = intensities(table, structure)?;
    let load = |&(index, member): &(usize, &Member)| {
        let over =
            table.get("over").map_or(Some([0.0, member.length]), |over| extent(over, member))?;
        if member.part_of.is_some() {
            let ends = [0, 1].map(|k| Vector::new(wx[k], wy[k]));
            return Some(Load::OnCurve {
                member: index,
                load: CurveLoad::Line { over, ends, axes },
            });
        }
        let axis = structure.kind.in_elevation(member.axis);
        let Vector { x: cos, y: sin } = axis.map(f64::abs);
        let [start, end] = [0, 1].map(|k| match axes {
            Axes::Local => Vector::new(wx[k], wy[k]),
            Axes::Global => to_local(axis, Vector::new(wx[k], wy[k])),
            Axes::Projected => to_local(axis, Vector::new(wx[k] * sin, wy[k] * cos)),
        });
        if [start, end] == [Vector::ZERO; 2] && [wx, wy] != [[0.0; 2]; 2] {
            let why =
                format!("does nothing: member `{}` has no projected length across it", member.name);
            table.field.warn("loads that do nothing", why);
        }
        Some(Load::Line { member: index, over, along: [start.x, end.x], across: [start.y, end.y] })
    };
    members.iter().map(load).collect()
}

/// `wx` and `wy`, each at the start and at the end.
pub(super) fn intensities(table: &Table, structure: &Structure) -> Option<[[f64; 2]; 2]> {
    let spacing = structure.spacing;
    let upwards = if structure.kind == FrameKind::Grillage { "wz" } else { "wy" };
    let [wx, wy] = ["wx", upwards].map(|key| match table.get(key) {
        None => Some([0.0; 2]),
        Some(ends) if ends.is_list() => ends.pair("[start, end]", |end| intensity(end, spacing)),
        Some(both) => intensity(both, spacing).map(|both| [both; 2]),
    });
    Some([wx?, wy?])
}

/// A force per length, or a pressure over the spacing of the frames.
fn intensity(field: Field, spacing: Option<f64>) -> Option<f64> {
    let reads_as = |dimension| {
        field
            .as_text()
            .is_some_and(|text| quantity::parse(text, dimension, field.context.units.get()).is_ok())
    };
    if reads_as(PER_LENGTH) || !reads_as(STRESS) {
        return field.quantity(PER_LENGTH);
    }
    if spacing.is_none() {
        field
            .fault("is a pressure, and the problem has no `spacing` to make it a line load")
            .hint("give the distance between frames at the top of the file, as in `spacing = 6`");
    }
    Some(field.quantity(STRESS)? * spacing?)
}
