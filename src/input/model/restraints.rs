//! Reads `restraints`.

use std::collections::BTreeMap;

use super::structure::Structure;
use crate::input::values::distance::{length_or_fraction, position};
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::table::Table;
use crate::model::{Bracing, Held, Level, Member};
use crate::words::figures;

/// The most restraints on one face of a member. Closer ones are as good as continuous.
const MOST_RESTRAINTS: usize = 200;
/// A restraint this close to the far end, as a share of the member, is there by arithmetic.
const ROUNDING: f64 = 1e-6;

const PLACES: [&str; 3] = ["every", "at", "continuous"];
const FACES: [(&str, [bool; 2]); 3] =
    [("top", [false, true]), ("bottom", [true, false]), ("both", [true; 2])];
const LEVELS: [(&str, Level); 3] =
    [("top", Level::Top), ("bottom", Level::Bottom), ("centroid", Level::Centroid)];

/// The restraints of each member that is named. Entries for one member add up.
pub(super) fn read(restraints: Option<Field>, structure: &Structure) -> BTreeMap<usize, Bracing> {
    let mut read = BTreeMap::new();
    for field in restraints.map(|list| list.numbered("restraint")).unwrap_or_default() {
        if let Some(table) = field.table(keys::RESTRAINT) {
            add(&table, structure, &mut read);
        }
    }
    read
}

fn add(table: &Table, structure: &Structure, read: &mut BTreeMap<usize, Bracing>) -> Option<()> {
    let faces = faces(table);
    let load = table.get("load").and_then(|field| Some((field, field.keyword(&LEVELS)?)));
    for index in structure.member_names.find_all(table.require("member")?)? {
        let member = structure.members[index].as_ref()?;
        if member.part_of.is_some() {
            table.field.fault(format!(
                "names member `{}`, but only straight steel members are checked out of their plane",
                member.name
            ));
        }
        let (held, bracing) = (held(table, member)?, read.entry(index).or_default());
        for (face, _) in bracing.faces.iter_mut().zip(faces?).filter(|face| face.1) {
            face.is_continuous |= held.is_continuous;
            face.at.extend(&held.at);
            face.at.sort_by(f64::total_cmp);
            face.at.dedup();
            if face.at.len() > MOST_RESTRAINTS {
                return too_many(table.field, member);
            }
        }
        if let Some((field, level)) = load
            && bracing.load.replace(level).is_some_and(|earlier| earlier != level)
        {
            field.fault(format!("differs from an earlier `load` for member `{}`", member.name));
        }
    }
    Some(())
}

fn faces(table: &Table) -> Option<[bool; 2]> {
    match (table.get("face"), table.has_any(&PLACES)) {
        (Some(face), true) => return face.keyword(&FACES),
        (None, false) => return Some([false; 2]),
        (Some(_), false) => table.lacks("`every`, `at` or `continuous` to go with its `face`"),
        (None, true) => table.lacks("a `face`: \"top\", \"bottom\" or \"both\""),
    }
    None
}

fn held(table: &Table, member: &Member) -> Option<Held> {
    let mut held = Held::default();
    if let Some(field) = table.get("continuous") {
        held.is_continuous = field.flag()?;
        if held.is_continuous {
            table.forbid(&["every", "at"], "as well as `continuous`");
        } else if !table.has_any(&["every", "at"]) {
            table.lacks("`every` or `at`, as it is not continuous");
        }
    }
    if let Some(field) = table.get("at") {
        let each = field.one_or_more()?.into_iter().map(|at| position(at, member));
        held.at = each.collect::<Option<_>>()?;
    }
    if let Some(field) = table.get("every") {
        let spacing = length_or_fraction(field, member.length)?;
        let bays = member.length / field.must(spacing, "positive", |spacing| spacing > 0.0)?;
        if bays > MOST_RESTRAINTS as f64 {
            return too_many(field, member);
        }
        if bays < 1.0 {
            let (name, length) = (&member.name, figures(member.length, 7));
            let slip = format!("puts no restraint on member `{name}`, which is only {length} long");
            field.warn("restraints too far apart", slip);
        }
        let count = (bays * (1.0 + ROUNDING)) as usize;
        held.at.extend((1..=count).map(|k| (k as f64 * spacing).min(member.length)));
    }
    Some(held)
}

fn too_many<T>(field: Field, member: &Member) -> Option<T> {
    let name = &member.name;
    field
        .fault(format!("puts more than {MOST_RESTRAINTS} restraints on a face of member `{name}`"))
        .hint("check the units, or write `continuous = true`");
    None
}
