//! Reads `loads` into cases, with loads on members in local axes per true length.

#[cfg(feature = "cli")]
pub(super) mod arrows;
mod curves;
mod members;
mod moving;
mod nodes;

use std::borrow::Cow;

use indexmap::IndexMap;
use itertools::Itertools;

use super::sections;
use super::structure::Structure;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::names::check_name;
use crate::input::values::quantity::{Dimension, FORCE, MOMENT};
use crate::input::values::spelling::{composed, suggestion};
use crate::input::values::table::Table;
use crate::model::{Axes, Case, FrameKind, Load, Section, Train};
use crate::words::list;

/// The most loads once lists of names are spelt out.
const MOST_LOADS: usize = 2_000_000;

/// The keys of the loads in one kind of structure. Those in threes go with a node's freedoms.
#[derive(Clone, Copy)]
struct Spelling {
    forces: &'static [&'static str],
    movements: &'static [&'static str],
    lines: &'static [&'static str],
}

impl Spelling {
    fn of(table: &Table) -> Self {
        match table.field.context.kind.get() {
            FrameKind::Plane => Self {
                forces: &["fx", "fy", "mz"],
                movements: &["ux", "uy", "rz"],
                lines: &["wx", "wy"],
            },
            FrameKind::Grillage => {
                Self { forces: &["mx", "my", "fz"], movements: &["rx", "ry", "uz"], lines: &["wz"] }
            }
        }
    }
}

/// Such as "`fx`, `fy`, `mz`".
fn quoted(keys: &[&str], between: &str) -> String {
    keys.iter().map(|key| format!("`{key}`")).join(between)
}

pub(super) struct Cases<'a> {
    pub list: Vec<Case>,
    pub trains: Vec<Train>,
    /// Each case's name, and the first load that uses it.
    pub first_uses: IndexMap<String, Field<'a>>,
}

impl Cases<'_> {
    /// The index of a case. If there is none, `field` is at fault, as `predicate` starts to say.
    pub fn find(&self, name: &str, field: Field, predicate: &str) -> Option<usize> {
        let index = self.first_uses.get_index_of(composed(name).as_ref());
        if index.is_none() {
            let known = || self.first_uses.keys().map(String::as_str);
            let all = || {
                (!self.list.is_empty()).then(|| format!("the loads' cases are {}", list(known())))
            };
            field
                .fault(format!("{predicate} which no load belongs to"))
                .hint_with(|| suggestion(name, known()).or_else(all));
        }
        index
    }
}

pub(super) fn read<'a>(
    loads: Option<Field<'a>>,
    structure: &Structure,
    sections: &[Section],
) -> Cases<'a> {
    let mut cases = Cases { list: Vec::new(), trains: Vec::new(), first_uses: IndexMap::new() };
    let mut total = 0;
    let mut weighed = false;
    for field in loads.map(|loads| loads.numbered("load")).unwrap_or_default() {
        let Some(table) = field.table(keys::LOAD) else { continue };
        let name = table.get("case").map_or(Some(Cow::from("default")), Field::name);
        let (loads, train) = match table.has_any(&["path", "axles"]) {
            true => (Vec::new(), moving::read(&table, structure)),
            false => (entry(&table, structure, sections).unwrap_or_default(), None),
        };
        if matches!(loads[..], [Load::SelfWeight]) && !std::mem::replace(&mut weighed, true) {
            check_masses(field, structure, sections);
        }
        total += loads.len();
        if total > MOST_LOADS {
            field.fault(format!("takes the problem past the limit of {MOST_LOADS} loads"));
            break;
        }
        let Some(name) = name else { continue };
        let case = cases.first_uses.entry(composed(&name).into_owned());
        let index = case.index();
        case.or_insert_with(|| {
            check_name(&name, table.get("case").unwrap_or(field));
            cases.list.push(Case { name: name.into_owned(), ..Case::default() });
            table.get("case").unwrap_or(field)
        });
        cases.list[index].loads.extend(loads);
        cases.list[index].typed.0.push(typed(&table));
        cases.trains.extend(train.map(|train| Train { case: index, ..train }));
    }
    moving::name(&mut cases.trains, &cases.list);
    cases
}

/// What a load acts on, and its other keys.
fn typed(table: &Table) -> (String, String) {
    let on =
        table.among(&["node", "member", "path"]).map(|names| names.value.data.spelling()).next();
    let keys = keys::LOAD
        .iter()
        .map(|key| key.name)
        .filter(|key| !["case", "node", "member", "path", "axles"].contains(key));
    let values =
        keys.filter_map(|key| table.get(key)).map(|field| match field.value.data.spelling() {
            list if field.is_list() => format!("{} = [{list}]", field.key),
            one => format!("{} = {one}", field.key),
        });
    (on.unwrap_or("every member".into()), values.chain(moving::typed(table)).join(", "))
}

fn entry(table: &Table, structure: &Structure, sections: &[Section]) -> Option<Vec<Load>> {
    if let Some(flag) = table.get("self_weight") {
        let others = keys::LOAD
            .iter()
            .map(|key| key.name)
            .filter(|key| !["case", "self_weight"].contains(key));
        table.forbid(&others.collect_vec(), "beside `self_weight`, which loads every member");
        return flag.flag()?.then(|| vec![Load::SelfWeight]);
    }
    match (table.get("node"), table.get("member")) {
        (Some(nodes), None) => nodes::read(table, structure.node_names.find_all(nodes), structure),
        (None, Some(members)) => {
            let members = structure.member_names.find_all(members).unwrap_or_default();
            let sound = members
                .into_iter()
                .filter_map(|index| Some((index, structure.members[index].as_ref()?)));
            let sound = sound.collect_vec();
            curves::check(table, &sound, sections);
            match table.get("fill") {
                Some(fill) => curves::fill(table, fill, &sound, structure, sections),
                None => members::read(table, &sound, structure),
            }
        }
        (Some(_), Some(_)) => {
            table
                .field
                .fault("has both `node` and `member`")
                .hint("start each load with its own [[loads]]");
            None
        }
        (None, None) => {
            table.lacks("a `node`, a `member` or `self_weight = true`");
            None
        }
    }
}

fn forces(table: &Table) -> [f64; 3] {
    at_node(table, Spelling::of(table).forces, FORCE, MOMENT)
}

/// A value for each of a node's freedoms, along it or about it.
fn at_node(table: &Table, keys: &[&str], along: Dimension, about: Dimension) -> [f64; 3] {
    let kind = table.field.context.kind.get();
    [0, 1, 2]
        .map(|k| table.quantity(keys[k], if kind.turns(k) { about } else { along }).unwrap_or(0.0))
}

fn axes(table: &Table) -> Option<Axes> {
    let choices =
        [("global", Axes::Global), ("local", Axes::Local), ("projected", Axes::Projected)];
    table.get("axes").map_or(Some(Axes::Global), |axes| axes.keyword(&choices))
}

fn check_masses(field: Field, structure: &Structure, sections: &[Section]) {
    let used = structure.members.iter().flatten().flat_map(|member| member.sections()).unique();
    let (heavy, weightless): (Vec<_>, Vec<_>) =
        used.map(|index| &sections[index]).partition(|section| sections::will_have_mass(section));
    if weightless.is_empty() {
        return;
    }
    if heavy.is_empty() {
        field
            .fault("asks for self-weight, but no member's section has a mass")
            .hint("give the sections a `mass` such as \"42.2 kg/m\", a `profile` or a `shape`; masonry needs a `unit_weight`");
    } else {
        let names = list(weightless.iter().map(|section| format!("`{}`", section.name)));
        field.warn(
            "weightless sections",
            format!("puts no self-weight on sections without a mass: {names}"),
        );
    }
}
