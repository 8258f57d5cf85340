//! Where each key and value stands in the text, and how each table is written.

use std::ops::Range;

use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::input::text::syntax;
use crate::input::values::spelling::{composed, same_word};

/// The keys this many steps from the top are names, whose letter case counts.
const NAME_DEPTH: usize = 1;

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(untagged)]
pub(crate) enum Step {
    Index(usize),
    Key(String),
}

/// A value with its key. The key of a list's item is empty.
pub(crate) struct Item {
    pub key: String,
    pub key_span: Range<usize>,
    /// Of the value or, under a heading, of the heading alone.
    pub span: Range<usize>,
    pub form: Form,
    pub children: Vec<Item>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Form {
    Scalar(Value),
    Brackets,
    Braces,
    /// A table under a `[heading]`, or the top of a TOML file.
    Heading,
    /// A list of tables, each under a `[[heading]]`.
    Headings,
    /// A table that only dotted keys or deeper headings mention.
    Implied,
}

impl From<&str> for Step {
    fn from(key: &str) -> Self {
        Self::Key(key.into())
    }
}

impl Item {
    pub fn parse(text: &str) -> Option<Self> {
        if syntax::is_json(text) {
            return Some(Self::of_json(syntax::json_tree(text, false).ok()?.value?));
        }
        let root = DeValue::Table(DeTable::parse(text).ok()?.into_inner());
        Some(Self { form: Form::Heading, ..Self::of_toml(Spanned::new(0..0, root), text) })
    }

    fn new(span: Range<usize>, form: Form, children: Vec<Self>) -> Self {
        Self { key: String::new(), key_span: span.start..span.start, span, form, children }
    }

    fn of_toml(value: Spanned<DeValue>, text: &str) -> Self {
        let span = value.span();
        let scalar = |value: Value| (Form::Scalar(value), Vec::new());
        let number = |digits: &str| {
            let finite = digits.parse().ok().filter(|number: &f64| number.is_finite());
            scalar(finite.map_or_else(|| digits.into(), Value::from))
        };
        let (form, children) = match value.into_inner() {
            DeValue::String(word) => scalar(word.as_ref().into()),
            DeValue::Integer(whole) => number(whole.as_str()),
            DeValue::Float(float) => number(float.as_str()),
            DeValue::Boolean(flag) => scalar(flag.into()),
            DeValue::Datetime(date) => scalar(date.to_string().into()),
            DeValue::Array(list) => {
                let items: Vec<_> = list.into_iter().map(|v| Self::of_toml(v, text)).collect();
                let has_headings = items.first().is_some_and(|item| item.form == Form::Heading);
                (if has_headings { Form::Headings } else { Form::Brackets }, items)
            }
            DeValue::Table(table) => {
                let form = match text[span.start..].chars().next() {
                    Some('{') => Form::Braces,
                    Some('[') => Form::Heading,
                    _ => Form::Implied,
                };
                let entries = table.into_iter().map(|(key, value)| Self {
                    key_span: key.span(),
                    key: key.into_inner().into_owned(),
                    ..Self::of_toml(value, text)
                });
                (form, entries.collect())
            }
        };
        Self::new(span, form, children)
    }

    fn of_json(value: ast::Value) -> Self {
        let span = value.start()..value.end();
        let scalar = |value: Value| (Form::Scalar(value), Vec::new());
        let (form, children) = match value {
            ast::Value::StringLit(word) => scalar(word.value.as_ref().into()),
            ast::Value::NumberLit(digits) => scalar(digits.value.parse::<f64>().ok().into()),
            ast::Value::BooleanLit(flag) => scalar(flag.value.into()),
            ast::Value::NullKeyword(_) => scalar(Value::Null),
            ast::Value::Array(list) => {
                (Form::Brackets, list.elements.into_iter().map(Self::of_json).collect())
            }
            ast::Value::Object(object) => {
                let entries = object.properties.into_iter().map(|property| Self {
                    key_span: property.name.start()..property.name.end(),
                    key: property.name.into_string(),
                    ..Self::of_json(property.value)
                });
                (Form::Braces, entries.collect())
            }
        };
        Self::new(span, form, children)
    }

    pub fn is_list(&self) -> bool {
        matches!(self.form, Form::Brackets | Form::Headings)
    }

    pub fn is_table(&self) -> bool {
        matches!(self.form, Form::Braces | Form::Heading | Form::Implied)
    }

    /// Whether it is written in one piece, as `key = value` or as an item between brackets.
    pub fn is_inline(&self) -> bool {
        matches!(self.form, Form::Scalar(_) | Form::Brackets | Form::Braces)
    }

    /// The value of a key of the format, in any letter case.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.children.iter().find(|child| same_word(&child.key, key))
    }

    /// The items along a path from this, the top, for as far as they exist. The top is the first.
    pub fn trail(&self, path: &[Step]) -> Vec<&Self> {
        let mut trail = vec![self];
        for (depth, step) in path.iter().enumerate() {
            let parent = trail[depth];
            let child = match step {
                Step::Index(index) => parent.children.get(*index).filter(|_| parent.is_list()),
                Step::Key(_) if !parent.is_table() => None,
                Step::Key(name) if depth == NAME_DEPTH => {
                    parent.children.iter().find(|child| composed(&child.key) == composed(name))
                }
                Step::Key(key) => parent.get(key),
            };
            let Some(child) = child else { break };
            trail.push(child);
        }
        trail
    }

    pub fn find(&self, path: &[Step]) -> Option<&Self> {
        self.trail(path).get(path.len()).copied()
    }

    /// The entries of a list such as `loads`, for which one table may stand, with their paths.
    pub fn numbered(&self, key: &str) -> Vec<(Vec<Step>, &Self)> {
        match self.get(key) {
            Some(list) if list.is_list() => (list.children.iter().enumerate())
                .map(|(index, item)| (vec![key.into(), Step::Index(index)], item))
                .collect(),
            only => only.map(|item| (vec![key.into()], item)).into_iter().collect(),
        }
    }

    /// Whether it spells this name, as text or as a whole number.
    pub fn names(&self, name: &str) -> bool {
        match &self.form {
            Form::Scalar(Value::String(own)) => composed(own) == composed(name),
            Form::Scalar(own) => own.as_f64().is_some_and(|number| number.to_string() == name),
            _ => false,
        }
    }

    /// Where the last of it ends, deeper headings included.
    pub fn end(&self) -> usize {
        let inner = self.children.iter().filter(|_| !self.is_inline()).map(Self::end);
        inner.fold(self.span.end, usize::max)
    }

    /// The last `key = value` that is written in this table itself, under whatever dotted key.
    pub fn last_statement(&self) -> Option<&Self> {
        let statements = self.children.iter().filter_map(|child| match child.form {
            Form::Implied => child.last_statement(),
            _ => Some(child).filter(|child| child.is_inline()),
        });
        statements.max_by_key(|statement| statement.span.end)
    }

    /// The value as it was typed, but with its keys in lower case.
    pub fn typed(&self) -> Value {
        let entry =
            |child: &Self| (child.key.to_lowercase().replace([' ', '-'], "_"), child.typed());
        match &self.form {
            Form::Scalar(value) => value.clone(),
            _ if self.is_list() => self.children.iter().map(Self::typed).collect(),
            _ => self.children.iter().map(entry).collect(),
        }
    }
}
