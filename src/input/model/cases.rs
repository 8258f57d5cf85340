//! Reads `cases`: what each load case is.

use super::loads::Cases;
use crate::input::text::value::excerpt;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::input::values::quantity::RATIO;
use crate::model::{CaseKind, Load, Nature};

pub(super) fn read(table: Option<Field>, cases: &mut Cases) {
    for (name, field) in Names::of("case", table).iter() {
        let (nature, index) = (nature(field), cases.find(name, field, "is a case"));
        let Some((nature, case)) = nature.zip(index.map(|index| &mut cases.list[index])) else {
            continue;
        };
        if nature.is_pattern && case.loads.iter().any(|load| matches!(load, Load::SelfWeight)) {
            field.fault("is a pattern, and the self-weight in it cannot be off").hint(format!(
                "move `self_weight` out of `{}`, to a permanent case",
                excerpt(name)
            ));
        }
        case.nature = nature;
    }
}

fn nature(field: Field) -> Option<Nature> {
    let table = field.table(keys::CASE)?;
    let kind = table.get("kind").and_then(|kind| kind.keyword(&CaseKind::WORDS));
    if kind == Some(CaseKind::Permanent) {
        table.forbid(&["psi", "group"], "when it is permanent, since it always acts");
    } else if table.has("psi") && !table.has("kind") {
        table.lacks("a `kind` to go with its `psi`");
    }
    let is_pattern = table.get("pattern").and_then(Field::flag).unwrap_or(false);
    if is_pattern && kind == Some(CaseKind::Permanent) {
        field.fault("is permanent, so no share of it can be off").hint("remove `pattern`");
    }
    let group = table.get("group").and_then(Field::name).map(|name| excerpt(&name));
    Some(Nature { kind, psi: table.get("psi").and_then(psi), group, is_pattern })
}

/// ψ₀. The other two are checked, though no combination made here needs them.
fn psi(field: Field) -> Option<f64> {
    let each = field.one_or_more()?;
    if each.len() > 3 {
        field.expected("ψ0, or [ψ0, ψ1, ψ2]");
        return None;
    }
    let share = |item: &Field| {
        item.must(item.quantity(RATIO)?, "from 0 to 1", |psi| (0.0..=1.0).contains(&psi))
    };
    each.iter().map(share).collect::<Vec<_>>()[0]
}
