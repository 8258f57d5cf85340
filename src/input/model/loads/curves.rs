//! Fill, and what masonry cannot take.

use itertools::Itertools;

use crate::input::model::sections::masonry::unit_weight;
use crate::input::model::structure::Structure;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::quantity::LENGTH;
use crate::input::values::table::Table;
use crate::model::{CurveLoad, Load, Member, Section};

pub(super) fn check(table: &Table, members: &[(usize, &Member)], sections: &[Section]) {
    if members.iter().any(|(_, member)| sections[member.section].masonry.is_some()) {
        table.forbid(&["temperature"], "on masonry, whose joints open to suit");
    }
}

pub(super) fn fill(
    table: &Table,
    field: Field,
    members: &[(usize, &Member)],
    structure: &Structure,
    sections: &[Section],
) -> Option<Vec<Load>> {
    let others = keys::LOAD
        .iter()
        .map(|key| key.name)
        .filter(|key| !["case", "member", "fill"].contains(key));
    table.forbid(&others.collect_vec(), "beside `fill`; make them two loads");
    let fill = field.table(keys::FILL)?;
    let level = fill.require("level").and_then(|level| level.quantity(LENGTH));
    let (unit_weight, level) = (unit_weight(fill.require("unit_weight")?)?, level?);
    let load = |&(index, member): &(usize, &Member)| {
        let whole = member.part_of.map(|whole| &structure.divided[whole]);
        let Some(arch) = whole.filter(|own| own.spans() && sections[own.section].masonry.is_some())
        else {
            field
                .fault(format!("lies on arches of masonry, which member `{}` is not", member.name))
                .hint("name the arches alone, which take the fill over their piers too");
            return None;
        };
        if [0.0, arch.curve.length].iter().all(|&end| arch.curve.point(end).y >= level) {
            let slip = format!(
                "has a `level` below the springings of `{}`; it is a y, and not a depth",
                member.name
            );
            field.warn("loads that do nothing", slip);
        }
        Some(Load::OnCurve { member: index, load: CurveLoad::Fill { level, unit_weight } })
    };
    members.iter().map(load).collect()
}
