//! The names that a problem gives to its parts, and the nearest one to a slip.

use std::borrow::Cow;

use indexmap::IndexMap;

use super::field::{Field, Owner};
use super::spelling::{composed, suggestion};
use crate::input::text::value::{Data, Entry, excerpt};

const LONGEST_NAME: usize = 200;

/// One table of named things. An entry keeps its index even when it is faulty, so that one fault
/// does not bring on others.
pub(crate) struct Names<'a> {
    noun: &'static str,
    entries: IndexMap<Cow<'a, str>, (&'a str, Field<'a>)>,
    /// False when the table itself is missing or faulty, which has been reported.
    complete: bool,
}

impl<'a> Names<'a> {
    /// The entries of a table such as `[nodes]`.
    pub fn of(noun: &'static str, table: Option<Field<'a>>) -> Self {
        let mut names = Self { noun, entries: IndexMap::new(), complete: true };
        let Some((table, entries)) = table.and_then(|table| Some((table, entries(noun, table)?)))
        else {
            return Self { complete: false, ..names };
        };
        names.entries.reserve(entries.len());
        for Entry { key, at, value } in entries {
            let field = Field { value, at: *at, key: "", owner: Owner::Named(noun, key), ..table };
            let known = names.len();
            names.entries.entry(composed(key)).or_insert((key, field));
            if names.len() == known {
                field.fault("is defined twice").hint("give each one a name of its own");
            }
            check_name(key, field);
        }
        names
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'a str, Field<'a>)> {
        self.entries.values().copied()
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn name(&self, index: usize) -> &'a str {
        self.entries[index].0
    }

    pub fn field(&self, index: usize) -> Field<'a> {
        self.entries[index].1
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.entries.get_index_of(composed(name).as_ref())
    }

    /// The index of the thing that `field` names.
    pub fn find(&self, field: Field) -> Option<usize> {
        self.find_name(&field.name()?, field)
    }

    /// The index of `name`, with any fault laid at `field`.
    pub fn find_name(&self, name: &str, field: Field) -> Option<usize> {
        let index = self.index(name);
        if index.is_none() && self.complete {
            let known = || self.iter().map(|(name, _)| name);
            field.fault(format!("names the unknown {} `{}`", self.noun, excerpt(name))).hint_with(
                || {
                    let all = || {
                        format!(
                            "the {}s are {}",
                            self.noun,
                            crate::words::list(known().map(excerpt))
                        )
                    };
                    (self.len() > 0).then(|| suggestion(name, known()).unwrap_or_else(all))
                },
            );
        }
        index
    }

    /// The indices of one name or of a list of different names.
    pub fn find_all(&self, field: Field) -> Option<Vec<usize>> {
        let found: Vec<_> = field.one_or_more()?.into_iter().map(|item| self.find(item)).collect();
        let found: Vec<usize> = found.into_iter().collect::<Option<_>>()?;
        if let Some(&twice) = itertools::Itertools::duplicates(found.iter()).next() {
            field.fault(format!("names {} `{}` twice", self.noun, self.name(twice)));
            return None;
        }
        Some(found)
    }
}

pub(crate) fn check_name(name: &str, field: Field) {
    if name.trim().is_empty() || name.contains(char::is_control) {
        field.fault("needs a name of visible characters");
    } else if name.chars().count() > LONGEST_NAME {
        field.fault(format!("has a name longer than the limit of {LONGEST_NAME} characters"));
    }
}

fn entries<'a>(noun: &str, table: Field<'a>) -> Option<&'a [Entry]> {
    let Data::Table(entries) = &table.value.data else {
        table
            .expected(&format!("a table with an entry for each {noun}"))
            .hint(format!("under `[{}]`, or between braces, write each as `name = …`", table.key));
        return None;
    };
    table.within_limit(entries.len()).then_some(entries)
}
