//! Groups of axles that cross a path.

use itertools::Itertools;

use crate::input::model::limits::chain;
use crate::input::model::structure::Structure;
use crate::input::text::value::Data;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::quantity::{FORCE, LENGTH};
use crate::input::values::table::Table;
use crate::model::{Acts, Axle, Case, FrameKind, Link, Train, Vector};

/// The positions to try grow with the axles times the members that they cross.
const MOST_AXLE_SPANS: usize = 2000;

/// The train has no name or case yet.
pub(super) fn read(table: &Table, structure: &Structure) -> Option<Train> {
    let others = keys::LOAD
        .iter()
        .map(|key| key.name)
        .filter(|key| !["case", "path", "axles"].contains(key));
    table.forbid(
        &others.collect_vec(),
        "in a moving load, which has just `path`, `axles` and `case`",
    );
    let path = table.require("path").and_then(|field| path(field, structure));
    let axles = table.require("axles")?.one_or_more()?.into_iter().map(axle).collect_vec();
    let (path, axles) = (path?, axles.into_iter().collect::<Option<Vec<_>>>()?);
    if path.len() * axles.len() > MOST_AXLE_SPANS {
        table.field.fault(format!(
            "has {} axles on {} members, and their product may be at most {MOST_AXLE_SPANS}",
            axles.len(),
            path.len()
        ));
    }
    Some(Train { name: String::new(), case: 0, path, axles })
}

fn path(field: Field, structure: &Structure) -> Option<Vec<Link>> {
    let (members, [mut node, _]) = chain(field, structure)?;
    let link = |member: usize| {
        let bar = structure.members[member].as_ref()?;
        if bar.acts != Acts::BothWays {
            field.fault(format!(
                "takes in member `{}`, which acts one way only and so cannot carry an axle when slack",
                bar.name
            ));
        }
        let is_reversed = bar.nodes[0] != node;
        node = bar.nodes[usize::from(!is_reversed)];
        Some(Link { member, is_reversed })
    };
    members.into_iter().map(link).collect()
}

fn axle(field: Field) -> Option<Axle> {
    let table = field.table(keys::AXLE)?;
    let (upwards, forces) = match field.context.kind.get() {
        FrameKind::Plane => ("fy", "`fx` or `fy`"),
        FrameKind::Grillage => ("fz", "`fz`"),
    };
    if !table.has_any(&["fx", upwards]) {
        table.lacks(&format!("a force, {forces}, for each axle"));
    }
    let [x, y] = ["fx", upwards].map(|key| table.quantity(key, FORCE).unwrap_or(0.0));
    Some(Axle { at: table.require("at")?.quantity(LENGTH)?, force: Vector { x, y } })
}

/// Calls each train after its case, with a number if the case has several.
pub(super) fn name(trains: &mut [Train], cases: &[Case]) {
    let counts = trains.iter().map(|train| train.case).counts();
    let mut seen = vec![0; cases.len()];
    for train in trains {
        seen[train.case] += 1;
        let name = Some(cases[train.case].name.as_str())
            .filter(|&name| name != "default")
            .unwrap_or("axles");
        train.name = match counts[&train.case] {
            1 => name.into(),
            _ => format!("{name} {}", seen[train.case]),
        };
    }
}

/// The axles of a load, in the words of the problem.
pub(super) fn typed(table: &Table) -> Option<String> {
    let axles = &table.get("axles")?.value.data;
    let spelt = |axle: &Data| match axle {
        Data::Table(entries) => entries
            .iter()
            .map(|entry| format!("{} = {}", entry.key, entry.value.data.spelling()))
            .join(", "),
        other => other.spelling(),
    };
    Some(match axles {
        Data::List(items) => {
            format!("moving axles: {}", items.iter().map(|item| spelt(&item.data)).join("; "))
        }
        one => format!("moving axle: {}", spelt(one)),
    })
}
