//! Each force of each load on its own, so that a drawing can change the one number behind it.

use serde::Serialize;

use super::members::intensities;
use super::{Axes, axes, forces};
use crate::input::model::structure::Structure;
use crate::input::values::distance::{extent, position};
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::table::Table;
use crate::model::{Vector, to_global};

#[derive(Debug, Serialize)]
pub(crate) struct Arrow {
    /// The load's place in the list.
    load: usize,
    key: &'static str,
    /// The name of the node or the member that it is on.
    on: String,
    /// Its first and last distances along the member; `None` on a node.
    over: Option<[f64; 2]>,
    /// Its size at each of those.
    sizes: [f64; 2],
    /// The global direction of a positive size.
    way: [f64; 2],
}

pub(crate) fn read(loads: Option<Field>, structure: &Structure) -> Vec<Arrow> {
    let loads = loads.map(|loads| loads.numbered("load")).unwrap_or_default();
    let each = |(load, field): (usize, Field)| of_load(load, &field.table(keys::LOAD)?, structure);
    loads.into_iter().enumerate().filter_map(each).flatten().collect()
}

fn of_load(load: usize, table: &Table, structure: &Structure) -> Option<Vec<Arrow>> {
    let points =
        ["fx", "fy", "mz"].into_iter().zip(forces(table)).map(|(key, size)| (key, [size; 2]));
    let lines = ["wx", "wy"].into_iter().zip(intensities(table, structure)?);
    let given: Vec<_> = points.chain(lines).filter(|(key, _)| table.has(key)).collect();
    let arrows = |on: &str, over: Option<[f64; 2]>, axis: Vector| -> Vec<Arrow> {
        let arrow = |&(key, sizes): &(&'static str, [f64; 2])| {
            let way = to_global(axis, if key.ends_with('x') { Vector::X } else { Vector::Y });
            Arrow { load, key, on: on.into(), over, sizes, way: way.into() }
        };
        given.iter().map(arrow).collect()
    };
    if let Some(nodes) = table.get("node") {
        let names = &structure.node_names;
        let on_node = |node| arrows(names.name(node), None, Vector::X);
        return Some(names.find_all(nodes)?.into_iter().flat_map(on_node).collect());
    }
    let on_member = |index: usize| {
        let member = structure.members[index].as_ref()?;
        let over = match (table.get("at"), table.get("over")) {
            (Some(at), _) => [position(at, member)?; 2],
            (None, Some(over)) => extent(over, member)?,
            (None, None) => [0.0, member.length],
        };
        let axis = if axes(table)? == Axes::Local { member.axis } else { Vector::X };
        Some(arrows(&member.name, Some(over), axis))
    };
    let members = structure.member_names.find_all(table.get("member")?)?;
    Some(members.into_iter().filter_map(on_member).flatten().collect())
}
