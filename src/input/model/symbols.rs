//! What a problem in symbols may not have, and the units of its results.

use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::input::values::table::Table;
use crate::model::{Combination, Section};
use crate::symbols::LoadSymbol;
use crate::units::{ForceUnit, Units};

/// The keys of a section that need real sizes.
const REAL: [&str; 14] = [
    "profile", "shape", "family", "steel", "fy", "wpl", "mass", "e", "a", "i", "ea", "ei", "gj",
    "masonry",
];

/// The problem's units, once all its quantities have been read.
pub(super) fn settle(
    problem: &Table,
    names: &Names,
    sections: &[Section],
    combinations: &[Combination],
) -> Units {
    let units = problem.field.context.units.get();
    if !units.is_symbolic() {
        return units;
    }
    let is_unsized = sections
        .iter()
        .any(|section| section.sizing.as_ref().is_some_and(|sizing| sizing.tie.is_none()));
    for (section, (_, field)) in sections.iter().zip(names.iter()) {
        if let Some(table) = field.table(keys::SECTION) {
            table.forbid(&REAL, "in a problem in symbols");
        }
        if is_unsized && (section.finite_mp().is_some_and(|mp| mp > 0.0) || section.np.is_some()) {
            field
                .fault("has a strength in Mp, while another's is to be found in terms of the loads")
                .hint("give every section its `mp`, or none");
        }
    }
    let is_held =
        combinations.iter().flat_map(|combination| &combination.terms).any(|term| term.constant);
    if let Some(field) = problem.get("combinations").filter(|_| is_held) {
        field.fault(
            "holds a load constant, but in symbols every load is a multiple of the one that grows",
        );
    }
    let load = units.load.unwrap_or(LoadSymbol::P);
    let force = match load {
        _ if !is_unsized => ForceUnit::MpOverL,
        LoadSymbol::P => ForceUnit::P,
        LoadSymbol::W => ForceUnit::WL,
    };
    Units { force, load: Some(load), ..units }
}
