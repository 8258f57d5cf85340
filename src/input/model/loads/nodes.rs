//! Forces on nodes, and movements of supports.

use super::{Axes, Spelling, at_node, axes, forces, quoted};
use crate::input::model::structure::Structure;
use crate::input::values::quantity::{LENGTH, ROTATION};
use crate::input::values::table::Table;
use crate::model::{Load, Node, Restraint};

pub(super) fn read(
    table: &Table,
    nodes: Option<Vec<usize>>,
    structure: &Structure,
) -> Option<Vec<Load>> {
    let for_members = ["at", "wx", "wy", "wz", "over", "temperature", "fill"];
    let keys = Spelling::of(table);
    table.forbid(&for_members, "on a node, only on a `member`");
    if axes(table)? != Axes::Global {
        table.forbid(&["axes"], "on a node, where loads are in global axes");
    }
    if ![keys.forces, keys.movements, &for_members].iter().any(|keys| table.has_any(keys)) {
        let [forces, movements] = [keys.forces, keys.movements].map(|keys| quoted(keys, ", "));
        table.lacks(&format!("a force ({forces}) or a support movement ({movements})"));
    }
    let force = forces(table);
    let by = at_node(table, keys.movements, LENGTH, ROTATION);
    let mut loads = Vec::new();
    for node in nodes? {
        if table.has_any(keys.forces) {
            check_support(table, structure.nodes[node].as_ref()?, force);
            loads.push(Load::Node { node, force });
        }
        if by != [0.0; 3] {
            check_movement(table, structure.nodes[node].as_ref()?, by);
            loads.push(Load::Movement { node, by });
        }
    }
    Some(loads)
}

/// Warns of the components of a force that the node's support takes whole.
pub(super) fn check_support(table: &Table, node: &Node, force: [f64; 3]) {
    let can_yield =
        |k: usize| node.support.is_some_and(|support| support.capacities[k].is_limited());
    let [x, y, rz] = [0, 1, 2].map(|k| node.restraints()[k] == Restraint::Held && !can_yield(k));
    let (cos, sin) = (node.axis().x != 0.0, node.axis().y != 0.0);
    let taken = [(x || !cos) && (y || !sin), (x || !sin) && (y || !cos), rz];
    for freedom in (0..3).filter(|&freedom| force[freedom] != 0.0 && taken[freedom]) {
        let Some(field) = table.get(Spelling::of(table).forces[freedom]) else { continue };
        let slip =
            format!("goes straight into the support at `{}`, and loads no member", node.name);
        field.warn("loads on supports", slip);
    }
}

fn check_movement(table: &Table, node: &Node, by: [f64; 3]) {
    let [x, y, rz] = node.restraints().map(|restraint| restraint != Restraint::Free);
    let (cos, sin) = (node.axis().x != 0.0, node.axis().y != 0.0);
    let keys = Spelling::of(table);
    let held = [x && cos || y && sin, x && sin || y && cos, rz];
    for freedom in (0..3).filter(|&freedom| by[freedom] != 0.0 && !held[freedom]) {
        let Some(field) = table.get(keys.movements[freedom]) else { continue };
        let lack = if node.support.is_some() {
            "whose support is free that way"
        } else {
            "which has no support"
        };
        field.fault(format!("moves node `{}`, {lack}", node.name)).hint(format!(
            "only a support can be moved; a load there is `{}`",
            keys.forces[freedom]
        ));
    }
}
