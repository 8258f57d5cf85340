//! A problem's text with the sizes that a design chose written into it.

mod json;
mod toml;

use std::borrow::Cow;

use indexmap::IndexMap;

use super::Source;
use super::model::sections::SIZING_KEYS;
use super::text::syntax;
use super::text::value::{Data, Value};
use super::values::spelling::composed;
use super::values::spelling::same_word;
use crate::error::{Error, Result};
use crate::order::Order;
use crate::words::figures;

/// The strength given to a section.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Size {
    /// A plastic moment, in the problem's units.
    Mp(f64),
    /// The name of a catalogue profile.
    Profile(String),
    /// An axial strength, in the problem's units.
    Np(f64),
    /// The length of a haunch, in place of its list. It goes with the name of a member.
    Haunch {
        /// `start` or `end`.
        end: &'static str,
        /// In the problem's units.
        length: f64,
    },
}

/// The sizes not yet written, by section.
struct Pending<'a>(IndexMap<Cow<'a, str>, &'a Size>);

impl Source {
    /// The text with each named section given its size, in place of the keys that guided design.
    /// Comments, layout and line endings are kept.
    pub fn with_sizes(&self, sizes: &[(String, Size)]) -> Result<String> {
        if let Some((name, _)) = sizes.iter().find(|(_, size)| !size.is_valid()) {
            return Err(Error::input(format!("`mp` of section `{name}` must be zero or positive")));
        }
        let (haunches, sizes): (Vec<_>, Vec<_>) =
            sizes.iter().partition(|(_, size)| matches!(size, Size::Haunch { .. }));
        let text = self.with_haunches(&haunches)?;
        let mut pending =
            Pending(sizes.iter().map(|(name, size)| (composed(name), size)).collect());
        let write = if syntax::is_json(&self.text) { json::write } else { toml::write };
        let Some(text) = write(&text, &mut pending) else {
            let unreadable = || Error::input(format!("cannot write sizes into `{}`", self.name));
            return Err(self.frame().err().unwrap_or_else(unreadable));
        };
        match pending.0.keys().next() {
            Some(name) => Err(Error::input(format!("`{}` has no section `{name}`", self.name))),
            None => Ok(text),
        }
    }
}

impl Source {
    fn with_haunches(&self, haunches: &[&(String, Size)]) -> Result<String> {
        let parsed = syntax::parse(&self.text);
        let (mut text, context) =
            (parsed.text.to_string(), parsed.context(&self.name, &self.folder));
        let root = parsed.root(&context);
        let mut edits = Vec::new();
        for (member, size) in haunches {
            let Size::Haunch { end, length } = size else { continue };
            let members = root.and_then(|root| inner(root, |key| same_word(key, "members")));
            let mut value =
                members.and_then(|members| inner(members, |key| composed(key) == composed(member)));
            for wanted in ["haunch", end, "length"] {
                value = value.and_then(|table| inner(table, |key| same_word(key, wanted)));
            }
            let list = value.filter(|list| matches!(list.data, Data::List(_)));
            let list = list.and_then(|list| list.at).map(|at| at.start..at.end);
            let missing = || {
                Error::input(format!(
                    "`{}` has no list of lengths for the {end} haunch of member `{member}`",
                    self.name
                ))
            };
            edits.push((list.ok_or_else(missing)?, figures(*length, 12)));
        }
        edits.order_by_key(|(range, _)| std::cmp::Reverse(range.start));
        edits.into_iter().for_each(|(range, length)| text.replace_range(range, &length));
        Ok(text)
    }
}

fn inner(table: &Value, is_key: impl Fn(&str) -> bool) -> Option<&Value> {
    let Data::Table(entries) = &table.data else { return None };
    entries.iter().find(|entry| is_key(&entry.key)).map(|entry| &entry.value)
}

impl<'a> Pending<'a> {
    fn take(&mut self, section: &str) -> Option<&'a Size> {
        self.0.swap_remove(composed(section).as_ref())
    }
}

impl Size {
    fn is_valid(&self) -> bool {
        !matches!(self, Self::Mp(mp) | Self::Np(mp) if mp.is_nan() || *mp < 0.0)
    }

    fn key(&self) -> &'static str {
        match self {
            Self::Mp(_) => "mp",
            Self::Profile(_) => "profile",
            Self::Np(_) => "np",
            Self::Haunch { .. } => "length",
        }
    }

    /// Whether `key`, as typed, gives way to this size.
    fn replaces(&self, key: &str) -> bool {
        let strengths: &[_] = match self {
            Self::Mp(_) => &["mp", "wpl"],
            Self::Np(_) | Self::Haunch { .. } => &[self.key()],
            Self::Profile(_) => &["mp", "np", "wpl", "profile", "shape"],
        };
        SIZING_KEYS.iter().chain(strengths).any(|replaced| same_word(replaced, key))
    }
}
