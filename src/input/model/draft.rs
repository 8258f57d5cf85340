//! As much of a problem as can be drawn, whatever its faults, with the place of each part in the text.

use serde::Serialize;
use serde_json::Value;

use super::frame::read_units;
use super::loads::arrows::{self, Arrow};
use super::sections;
use super::structure::Structure;
use crate::input::Source;
use crate::input::edit::tree::{Item, Step};
use crate::input::text::context::Context;
use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::input::values::spelling::same_word;
use crate::input::values::table::Table;
use crate::model::{Node, Restraint};

/// A problem that may be unfinished. Numbers are in its own units.
#[derive(Debug, Serialize)]
pub struct Draft {
    force: &'static str,
    length: &'static str,
    /// Whether it is a plane frame of straight members, which is all that a draft can show.
    pub drawable: bool,
    nodes: Vec<Point>,
    members: Vec<Bar>,
    arrows: Vec<Arrow>,
    entries: Vec<Entry>,
}

#[derive(Debug, Serialize)]
struct Point {
    name: String,
    x: f64,
    y: f64,
    support: Option<Ground>,
}

#[derive(Debug, Serialize)]
struct Ground {
    /// Which of its own x, y and rz it resists.
    holds: [bool; 3],
    axis: [f64; 2],
}

#[derive(Debug, Serialize)]
struct Bar {
    name: String,
    from: String,
    to: String,
    pinned: [bool; 2],
    /// The length of the haunch at each end: negative on the local −y face, and zero for none.
    haunches: [f64; 2],
}

/// One entry of a table or a list, as it was typed.
#[derive(Debug, Serialize)]
struct Entry {
    /// The table, and the entry's name or place in it.
    path: Vec<Step>,
    /// The line and column at which it starts, and those at which it ends.
    span: [[usize; 2]; 2],
    typed: Value,
}

impl Draft {
    /// What can be drawn of a problem, or `None` if it is not TOML or JSON.
    pub fn of(source: &Source) -> Option<Self> {
        source.glance(|problem, text| Some(Self::read(problem, &Item::parse(text)?)))
    }

    fn read(problem: &Table, tree: &Item) -> Self {
        let units = read_units(problem);
        let mut draft = Self {
            force: units.force.symbol(),
            length: units.length.symbol(),
            drawable: is_drawable(tree),
            nodes: Vec::new(),
            members: Vec::new(),
            arrows: Vec::new(),
            entries: entries(tree, problem.field.context),
        };
        if draft.drawable {
            let names = Names::of("section", problem.get("sections"));
            let structure = Structure::read(problem, &names, &sections::read(problem, &names));
            let members = 0..structure.members.len();
            draft.nodes = structure.nodes.iter().flatten().map(Point::of).collect();
            draft.members = members.filter_map(|index| Bar::of(&structure, index)).collect();
            draft.arrows = arrows::read(problem.get("loads"), &structure);
        }
        draft
    }
}

fn is_drawable(tree: &Item) -> bool {
    let any_has = |table: &str, key: &str| {
        tree.get(table).is_some_and(|table| table.children.iter().any(|own| own.get(key).is_some()))
    };
    let kind = tree.get("kind").map(Item::typed).unwrap_or_default();
    let is_grillage = kind.as_str().is_some_and(|kind| same_word(kind, "grillage"));
    !(is_grillage || any_has("members", "rise") || any_has("sections", "masonry"))
}

impl Point {
    fn of(node: &Node) -> Self {
        let holds = node.restraints().map(|restraint| restraint != Restraint::Free);
        let support = node.support.map(|support| Ground { holds, axis: support.axis.into() });
        Self { name: node.name.clone(), x: node.x, y: node.y, support }
    }
}

impl Bar {
    /// A faulty member is still a line, if its two nodes are known.
    fn of(structure: &Structure, index: usize) -> Option<Self> {
        let table = structure.member_names.field(index).table(keys::MEMBER)?;
        let node = |end: &str| {
            let node = structure.node_names.index(&table.get(end)?.name()?)?;
            Some(structure.nodes[node].as_ref()?.name.clone())
        };
        let sound = structure.members[index].as_ref();
        let haunches = sound.map_or([None; 2], |member| member.haunches);
        Some(Self {
            name: structure.member_names.name(index).into(),
            from: node("from")?,
            to: node("to")?,
            pinned: sound.map_or([false; 2], |member| member.pinned),
            haunches: haunches.map(|haunch| {
                haunch.map_or(0.0, |own| if own.on_top { own.length } else { -own.length })
            }),
        })
    }
}

fn entries(tree: &Item, context: &Context) -> Vec<Entry> {
    let named = ["nodes", "supports", "sections", "members"].into_iter().flat_map(|table| {
        let items = tree.get(table).filter(|own| own.is_table()).into_iter();
        let items = items.flat_map(|own| &own.children);
        items.map(move |item| (vec![table.into(), item.key.as_str().into()], item))
    });
    let numbered =
        ["loads", "limits", "restraints"].into_iter().flat_map(|list| tree.numbered(list));
    let place = |at: usize| {
        context.place(Some((at..at).into())).map_or([0; 2], |place| [place.line, place.column])
    };
    let entry = |(path, item): (Vec<Step>, &Item)| Entry {
        path,
        span: [item.key_span.start.min(item.span.start), item.end()].map(place),
        typed: item.typed(),
    };
    named.chain(numbered).map(entry).collect()
}
