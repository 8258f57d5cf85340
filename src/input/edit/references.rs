//! The entries that use a name, which must follow it when it changes or goes.

use serde::Deserialize;

use super::splice::Text;
use super::tree::{Item, Step};

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Noun {
    Node,
    Member,
    Section,
}

/// The lists whose entries name a node or a member, and the key that does.
const USES: [(Noun, &str, &str); 8] = [
    (Noun::Node, "loads", "node"),
    (Noun::Node, "limits", "node"),
    (Noun::Node, "limits", "between"),
    (Noun::Member, "loads", "member"),
    (Noun::Member, "loads", "path"),
    (Noun::Member, "limits", "member"),
    (Noun::Member, "limits", "span"),
    (Noun::Member, "restraints", "member"),
];

impl Noun {
    /// The tables that have an entry under such a name.
    fn tables(self) -> &'static [&'static str] {
        match self {
            Self::Node => &["nodes", "supports"],
            Self::Member => &["members"],
            Self::Section => &["sections"],
        }
    }

    fn uses(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        USES.into_iter().filter(move |own| own.0 == self).map(|(_, list, key)| (list, key))
    }
}

/// The items of a list, or the one value that stands for them.
fn one_or_more(item: &Item) -> &[Item] {
    if item.is_list() { &item.children } else { std::slice::from_ref(item) }
}

impl Text {
    pub fn has(&self, noun: Noun, name: &str) -> bool {
        self.root.find(&[noun.tables()[0].into(), name.into()]).is_some()
    }

    fn entries(&self, table: &str) -> impl Iterator<Item = &Item> {
        self.root.get(table).into_iter().flat_map(|table| &table.children)
    }

    pub fn delete(&mut self, noun: Noun, name: &str) -> Option<()> {
        let ends_there = |member: &&Item| {
            ["from", "to"].iter().any(|end| member.get(end).is_some_and(|node| node.names(name)))
        };
        let members = self.entries("members").filter(|_| noun == Noun::Node).filter(ends_there);
        for member in members.map(|member| member.key.clone()).collect::<Vec<_>>() {
            self.delete(Noun::Member, &member)?;
        }
        for (list, key) in noun.uses() {
            let doomed = |(entry, item): (Vec<Step>, &Item)| {
                let names = one_or_more(item.get(key)?);
                let index = names.iter().position(|own| own.names(name))?;
                let stands_without = names.len() > 1 && key != "between";
                let inner = [key.into(), Step::Index(index)];
                Some(if stands_without { [&entry[..], &inner].concat() } else { entry })
            };
            let paths: Vec<_> = self.root.numbered(list).into_iter().filter_map(doomed).collect();
            paths.iter().rev().try_for_each(|path| self.remove(path))?;
        }
        noun.tables().iter().try_for_each(|&table| self.remove(&[table.into(), name.into()]))
    }

    pub fn rename(&mut self, noun: Noun, name: &str, to: &str) -> Option<()> {
        let in_lists = noun.uses().flat_map(|(list, key)| {
            self.root.numbered(list).into_iter().filter_map(move |(_, entry)| entry.get(key))
        });
        let keys: &[&str] = match noun {
            Noun::Node => &["from", "to"],
            Noun::Member => &[],
            Noun::Section => &["section"],
        };
        let ties = self.entries("sections").filter_map(|section| section.get("tie"));
        let owners = self.entries("members").chain(ties);
        let in_tables = owners.flat_map(|owner| keys.iter().filter_map(|key| owner.get(key)));
        let uses = in_lists.chain(in_tables).flat_map(one_or_more).filter(|own| own.names(name));
        let splices = uses.map(|own| (own.span.clone(), self.language.value(&to.into()))).collect();
        self.splice(splices)?;
        for &table in noun.tables().iter().filter(|_| name != to) {
            // Dotted keys spell a name once on each of their lines.
            while let Some(entry) = self.root.find(&[table.into(), name.into()]) {
                let (span, key) = (entry.key_span.clone(), self.language.key(to));
                (self.text[span.clone()] != key).then_some(())?;
                self.splice(vec![(span, key)])?;
            }
        }
        Some(())
    }
}
