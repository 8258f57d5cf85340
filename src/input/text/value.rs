//! The tree that TOML, JSON and the builder all produce.

use std::ops::Range;

/// Where a value stands in the problem's text; `None` for one that came from no text.
pub(crate) type Offset = Option<Span>;

/// Byte offsets into a text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl From<Range<usize>> for Span {
    fn from(Range { start, end }: Range<usize>) -> Self {
        Self { start, end }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub at: Offset,
    pub data: Data,
}

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Number(f64),
    Text(String),
    Flag(bool),
    List(Vec<Value>),
    /// In the order written. Keys may repeat; the readers refuse that.
    Table(Vec<Entry>),
    Null,
    /// As TOML writes it.
    Date(String),
    /// Something no key accepts, under its description.
    Other(&'static str),
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub key: String,
    pub at: Offset,
    pub value: Value,
}

impl Data {
    /// What a message calls this value.
    pub fn describe(&self) -> String {
        match self {
            Self::Number(number) => format!("the number {}", crate::words::figures(*number, 10)),
            Self::Text(text) => format!("the text \"{}\"", excerpt(text)),
            Self::Flag(flag) => format!("`{flag}`"),
            Self::List(items) => format!("a list of {}", crate::words::count(items.len(), "value")),
            Self::Table(_) => "a table".into(),
            Self::Null => "null".into(),
            Self::Date(_) => "a date or a time".into(),
            Self::Other(what) => (*what).into(),
        }
    }

    /// The value much as it was typed.
    pub fn spelling(&self) -> String {
        match self {
            Self::Number(number) => crate::words::figures(*number, 10),
            Self::Text(text) | Self::Date(text) => text.chars().map(printable).collect(),
            Self::Flag(flag) => flag.to_string(),
            Self::List(items) => {
                items.iter().map(|item| item.data.spelling()).collect::<Vec<_>>().join(", ")
            }
            other => other.describe(),
        }
    }
}

/// The user's text made fit for a message: short, and with nothing that a terminal would obey.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        shown.push('…');
    }
    shown
}

pub(crate) fn printable(letter: char) -> char {
    match letter {
        '\t' => ' ',
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    }
}
