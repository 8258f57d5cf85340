//! A problem's text with the sizes that a design chose written into it.

mod json;
mod toml;

use std::borrow::Cow;

use indexmap::IndexMap;

use super::Source;
use super::model::sections::SIZING_KEYS;
use super::text::syntax;
use super::values::spelling::composed;
use super::values::spelling::same_word;
use crate::error::{Error, Result};

/// The strength given to a section.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Size {
    /// A plastic moment, in the problem's units.
    Mp(f64),
    /// The name of a catalogue profile.
    Profile(String),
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
        let mut pending =
            Pending(sizes.iter().map(|(name, size)| (composed(name), size)).collect());
        let write = if syntax::is_json(&self.text) { json::write } else { toml::write };
        let Some(text) = write(&syntax::parse(&self.text).text, &mut pending) else {
            let unreadable = || Error::input(format!("cannot write sizes into `{}`", self.name));
            return Err(self.frame().err().unwrap_or_else(unreadable));
        };
        match pending.0.keys().next() {
            Some(name) => Err(Error::input(format!("`{}` has no section `{name}`", self.name))),
            None => Ok(text),
        }
    }
}

impl<'a> Pending<'a> {
    fn take(&mut self, section: &str) -> Option<&'a Size> {
        self.0.swap_remove(composed(section).as_ref())
    }
}

impl Size {
    fn is_valid(&self) -> bool {
        !matches!(self, Self::Mp(mp) if mp.is_nan() || *mp < 0.0)
    }

    fn key(&self) -> &'static str {
        match self {
            Self::Mp(_) => "mp",
            Self::Profile(_) => "profile",
        }
    }

    /// Whether `key`, as typed, gives way to this size.
    fn replaces(&self, key: &str) -> bool {
        let strengths: &[_] = match self {
            Self::Mp(_) => &["mp", "wpl"],
            Self::Profile(_) => &["mp", "np", "wpl", "profile", "shape"],
        };
        SIZING_KEYS.iter().chain(strengths).any(|replaced| same_word(replaced, key))
    }
}
