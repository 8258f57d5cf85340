//! Reads a section's `shape`.

use std::ops::RangeInclusive;

use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::quantity::LENGTH;
use crate::input::values::table::Table;
use crate::section::{Axis, Geometry, Shape, Wall};
use crate::words::{list, number};

/// Depths in metres, from a wire to a bridge girder. Outside it, the units are probably wrong.
const USUAL_DEPTHS: RangeInclusive<f64> = 0.002..=8.0;
const PARTS: [&str; 10] = ["b", "h", "d", "t", "tf", "tw", "r", "points", "holes", "walls"];

pub(super) fn read(field: Field, axis: Axis) -> Option<Geometry> {
    let table = field.table(keys::SHAPE)?;
    let kind = table.require("type")?.keyword(&Shape::KINDS.map(|kind| (kind, kind)))?;
    let own = match kind {
        "polygon" => vec!["points", "holes"],
        "thin-walled" => vec!["walls"],
        _ => Shape::keys(kind),
    };
    let foreign: Vec<&str> = PARTS.into_iter().filter(|key| !own.contains(key)).collect();
    let quoted = list(own.iter().map(|key| format!("`{key}`")));
    table.forbid(&foreign, &format!("when its type is \"{kind}\", which takes {quoted}"));
    if table.has_any(&foreign) {
        return None;
    }
    let shape = match kind {
        "polygon" => polygon(&table),
        "thin-walled" => walls(&table),
        _ => by_dimensions(kind, &table),
    }?;
    let geometry = Geometry::new(shape).and_then(|upright| {
        warn_of_size(&upright, field);
        upright.about(axis)
    });
    geometry.map_err(|why| field.fault(format!("is impossible: {why}"))).ok()
}

fn by_dimensions(kind: &str, table: &Table) -> Option<Shape> {
    let mut complete = true;
    let shape = Shape::from_dimensions(kind, |key| {
        let size = match (key, table.get(key)) {
            ("r", None) => Some(0.0),
            ("r", Some(field)) => {
                field.quantity(LENGTH).and_then(|r| field.must(r, "zero or positive", |r| r >= 0.0))
            }
            _ => table.require(key).and_then(|field| field.positive(LENGTH)),
        };
        complete &= size.is_some();
        size.unwrap_or_default()
    });
    shape.filter(|_| complete)
}

fn polygon(table: &Table) -> Option<Shape> {
    let ring = |field: Field| each(field, point);
    let points = table.require("points").and_then(ring);
    let holes = table.get("holes").map_or(Some(Vec::new()), |holes| each(holes, ring));
    Some(Shape::Polygon { points: points?, holes: holes? })
}

fn walls(table: &Table) -> Option<Shape> {
    let wall = |field: Field| {
        let wall = field.table(keys::WALL)?;
        let [from, to] = ["from", "to"].map(|end| point(wall.require(end)?));
        let t = wall.require("t").and_then(|t| t.positive(LENGTH));
        Some(Wall { from: from?, to: to?, t: t? })
    };
    each(table.require("walls")?, wall).map(Shape::ThinWalled)
}

fn point(field: Field) -> Option<[f64; 2]> {
    field.pair("[y, z]", |coordinate| coordinate.quantity(LENGTH))
}

/// Every item of a list, read to the end so that all its faults are noted.
fn each<'a, T>(field: Field<'a>, read: impl Fn(Field<'a>) -> Option<T>) -> Option<Vec<T>> {
    let items: Vec<Option<T>> = field.list()?.into_iter().map(read).collect();
    items.into_iter().collect()
}

fn warn_of_size(geometry: &Geometry, field: Field) {
    let unit = field.context.units.get().length;
    if !USUAL_DEPTHS.contains(&(geometry.depth() * unit.metres())) {
        let (depth, unit) = (number(geometry.depth()), unit.symbol());
        let advice = "a bare number is in the file's units, so write sizes like \"300 mm\"";
        field.warn("shapes of an unlikely size", format!("is {depth} {unit} deep; {advice}"));
    }
}
