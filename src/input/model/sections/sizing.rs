//! Reads the bounds and ties of a section that `design` sizes.

use itertools::Itertools;

use super::given::strength;
use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::input::values::quantity::RATIO;
use crate::input::values::table::Table;
use crate::model::{Section, Sizing, Tie};
use crate::words::{list, number};

pub(super) fn read(table: &Table, names: &Names) -> Sizing {
    let least = table
        .get("mp_min")
        .and_then(|field| field.must(strength(field)?, "finite", f64::is_finite));
    let mp_min = least.unwrap_or(0.0);
    let mp_max = table.get("mp_max").and_then(strength).unwrap_or(f64::INFINITY);
    if mp_min > mp_max {
        table.field.fault(format!(
            "has `mp_min` {} above `mp_max` {}",
            number(mp_min),
            number(mp_max)
        ));
    }
    let tie = table.get("tie").and_then(|tie| {
        let tie = tie.table(keys::TIE)?;
        let ratio = tie.positive("ratio", RATIO).unwrap_or(1.0);
        Some(Tie { section: names.find(tie.require("section")?)?, ratio })
    });
    Sizing { mp_min, mp_max, tie, families: Vec::new(), candidates: Vec::new(), obstacle: None }
}

pub(super) fn check_ties(sections: &[Section], names: &Names) {
    let leader = |index: usize| Some(sections[index].sizing.as_ref()?.tie?.section);
    let mut reached_from = vec![None; sections.len()];
    for start in 0..sections.len() {
        if let Some(other) = leader(start).map(|other| &sections[other])
            && other.sizing.is_none()
            && other.finite_mp().is_none()
        {
            names
                .field(start)
                .fault(format!("is tied to `{}`, which has no finite `mp`", other.name));
        }
        if let Some(other) = leader(start)
            .map(|other| &sections[other])
            .filter(|s| s.mp.is_some_and(|mp| !mp.is_even()))
        {
            names
                .field(start)
                .fault(format!("is tied to `{}`, whose `mp` differs by sign", other.name));
        }
        let mut next = Some(start);
        while let Some(index) = next.filter(|&index| reached_from[index].is_none()) {
            reached_from[index] = Some(start);
            next = leader(index);
        }
        if let Some(first) = next.filter(|&index| reached_from[index] == Some(start)) {
            let others = std::iter::successors(leader(first), |&index| leader(index));
            let cycle = others.take_while_inclusive(|&index| index != first);
            let cycle = list(cycle.map(|index| format!("`{}`", names.name(index))));
            names
                .field(first)
                .fault(format!("is in a cycle of ties, through {cycle}"))
                .hint("remove one `tie`");
        }
    }
}
