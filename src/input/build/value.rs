//! A problem as a tree of values, for programs that hold one in the shape of the file.

use std::path::Path;

use super::{Data, entry, list, text, value};
use crate::error::Result;
use crate::input::model::{frame, sections::alone};
use crate::input::text::context::Context;
use crate::model::Frame;
use crate::section::SectionReport;

/// Any value of a problem file: a number, text, a flag, a list or a table.
///
/// ```
/// use rotula::build::Value;
///
/// let section = Value::table([("profile", "IPE 300".into()), ("gamma_m", 1.1.into())]);
/// let problem = Value::table([("sections", Value::table([("beam", section)]))]);
/// assert!(problem.sections()?.sections["beam"].a.is_some());
/// # Ok::<(), rotula::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Value(pub(super) Data);

impl Value {
    /// JSON's `null`, which stands for a name or a keyword that is not given.
    pub const NULL: Self = Self(Data::Null);

    /// A list of values.
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self(list(items.into_iter().map(|item| item.0)))
    }

    /// A table of keys and values.
    pub fn table(entries: impl IntoIterator<Item = (impl Into<String>, Self)>) -> Self {
        Self(Data::Table(entries.into_iter().map(|(key, own)| entry(key, own.0)).collect()))
    }

    /// Checks this as a whole problem, as [`Source::frame`](crate::Source::frame) does.
    pub fn frame(self) -> Result<Frame> {
        let context = Context::new("", "", Path::new(""));
        frame::read(&value(self.0), &context, frame::assemble).map(frame::with_warnings)
    }

    /// Reads its sections alone, as [`Source::sections`](crate::Source::sections) does.
    pub fn sections(self) -> Result<SectionReport> {
        let context = Context::new("", "", Path::new(""));
        frame::read(&value(self.0), &context, alone::read).map(alone::with_warnings)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self(Data::Number(number))
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self(Data::Flag(flag))
    }
}

impl From<&str> for Value {
    fn from(words: &str) -> Self {
        Self(text(words))
    }
}
