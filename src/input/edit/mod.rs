//! Changes to a problem's text that leave the rest of it, and all its comments, as they were.
//!
//! `tree` finds where each value stands, in TOML or JSON. `splice` cuts and inserts there, in the
//! words of `spell`. `references` follows a name to the entries that use it. `afresh` makes the
//! edits that a new design needs.

mod afresh;
mod references;
mod spell;
mod splice;
pub(super) mod tree;

use serde::Deserialize;
use serde_json::Value;

use super::text::syntax;
use crate::error::{Error, Result};
pub use afresh::afresh;
use references::Noun;
use splice::Text;
use tree::Step;

/// One change. A path leads from the top of the file, by keys and by places in lists.
#[derive(Clone, Debug, Deserialize)]
#[serde(transparent)]
pub struct Edit(Change);

#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "op", rename_all = "lowercase", deny_unknown_fields)]
enum Change {
    /// Replaces a value, or adds it with any tables that lead to it.
    Set { path: Vec<Step>, value: Value },
    /// Adds to the end of a list, which need not exist.
    Append { path: Vec<Step>, value: Value },
    /// Takes a value out, if it is there.
    Remove { path: Vec<Step> },
    /// Takes out a node or a member, and whatever cannot stand without it.
    Delete { noun: Noun, name: String },
    /// Changes a name wherever it is used.
    Rename { noun: Noun, name: String, to: String },
}

/// The text with each change made in turn.
///
/// # Errors
/// The text is not TOML or JSON, or a change does not fit it. The problem itself may have faults.
pub fn edited(text: &str, edits: &[Edit]) -> Result<String> {
    let mut text = Text::new(syntax::parse(text).text.into_owned()).ok_or_else(|| {
        Error::input("the drawing cannot change text that has a slip of syntax")
            .hint("mend the marked line first")
    })?;
    for Edit(change) in edits {
        let done = match change {
            Change::Set { path, value } => text.set(path, value),
            Change::Append { path, value } => text.append(path, value),
            Change::Remove { path } => text.remove(path),
            Change::Delete { noun, name } => text.delete(*noun, name),
            Change::Rename { noun, name, to } if name != to && text.has(*noun, to) => {
                return Err(Error::input(format!("the name `{to}` is taken")));
            }
            Change::Rename { noun, name, to } => text.rename(*noun, name, to),
        };
        done.ok_or_else(|| {
            Error::input("that change does not fit the text as it is written")
                .hint("make it in the text")
        })?;
    }
    Ok(text.text)
}

#[cfg(test)]
mod tests;
