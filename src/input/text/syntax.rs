//! From TOML or JSON text to the value tree.

use std::borrow::Cow;
use std::path::Path;

use itertools::Itertools;
use jsonc_parser::common::Ranged;
use jsonc_parser::errors::ParseError;
use jsonc_parser::{CollectOptions, ParseOptions, ParseResult, ast};
use toml::de::{DeTable, DeValue};

use super::context::{Context, MOST_FAULTS};
use super::typography::{self, FENCE, Mended, Shift};
use super::value::{Data, Entry, Span, Value, excerpt, printable};
use super::{advice, numeral, streamed};
use crate::order::Ordered;

/// Where the text stops making sense, and the parser's words for it.
type Complaint = (Span, String);

pub(crate) struct Parsed<'a> {
    /// What the offsets refer to: the text given, mended if it did not parse as it was.
    pub text: Cow<'a, str>,
    tree: Result<Value, Vec<Complaint>>,
    commas: Vec<(Span, String)>,
    shifts: Vec<Shift>,
}

pub(crate) fn parse(text: &str) -> Parsed<'_> {
    let parse = if is_json(text) { parse_json } else { parse_toml };
    let tree = parse(text);
    if tree.is_ok() {
        return Parsed { text: text.into(), tree, commas: Vec::new(), shifts: Vec::new() };
    }
    let Mended { text: mended, commas, shifts } = typography::mend(text, is_json(text));
    let tree = if mended == text { tree } else { parse(&mended) };
    Parsed { text: mended.into(), tree, commas, shifts }
}

/// No TOML document starts with a brace, or with a comment and then a brace.
pub(crate) fn is_json(text: &str) -> bool {
    let is_blank = |letter: char| letter.is_whitespace() || typography::is_invisible(letter);
    let mut lines = text.lines().map(|line| line.trim_start_matches(is_blank));
    let first =
        lines.find(|line| !line.is_empty() && !line.starts_with("//") && !line.starts_with(FENCE));
    first.is_some_and(|line| line.starts_with('{') || line.starts_with("/*"))
}

impl Parsed<'_> {
    /// Where faults in this text are noted. Messages call it `name`.
    pub fn context<'a>(&'a self, name: &'a str, folder: &'a Path) -> Context<'a> {
        Context::new(name, &self.text, folder).shifted(&self.shifts)
    }

    /// The tree, or `None` with the faults noted.
    pub fn root(&self, context: &Context) -> Option<&Value> {
        for (at, typed) in &self.commas {
            if let Ok((number, _)) = numeral::split(&numeral::plain(typed)) {
                let reading = format!(
                    "`{}` was read as the one number {number}; decimals are safer with a point",
                    excerpt(typed)
                );
                context.warn("numbers with commas", Some(*at), reading);
            }
        }
        self.tree.as_ref().map_err(|complaints| self.note(complaints, context)).ok()
    }

    /// After the first fault a parser is guessing, so only those with an evident cause are kept.
    fn note(&self, complaints: &[Complaint], context: &Context) {
        let is_json = is_json(&self.text);
        let language = if is_json { "JSON" } else { "TOML" };
        let by_line = complaints.iter().unique_by(|(at, _)| context.line(at.start));
        for (index, (at, complaint)) in by_line.take(MOST_FAULTS).enumerate() {
            // After an unclosed bracket every line seems to lack a comma.
            if index > 0 && complaint.contains("comma") {
                break;
            }
            let hint = advice::for_syntax(&self.text, at.start, complaint, is_json);
            if index == 0 || hint.is_some() {
                // The parser's own words mislead when it took `fixed` for a misspelt `false`.
                let mut message = format!("this is not valid {language}");
                if hint.is_none() || complaint == advice::DUPLICATE {
                    message.extend(": ".chars().chain(complaint.chars().map(printable)));
                }
                context.fault(Some(*at), message).hint_with(|| hint);
            }
        }
    }
}

fn parse_toml(text: &str) -> Result<Value, Vec<Complaint>> {
    streamed::parse(text).map_or_else(|| parse_any_toml(text), Ok)
}

pub(super) fn parse_any_toml(text: &str) -> Result<Value, Vec<Complaint>> {
    let (root, errors) = DeTable::parse_recoverable(text);
    if errors.is_empty() {
        return Ok(Value { at: None, data: from_toml(DeValue::Table(root.into_inner())) });
    }
    let complaint = |error: &toml::de::Error| {
        (Span::from(error.span().unwrap_or_default()), error.message().into())
    };
    Err(errors.iter().map(complaint).ordered_by_key(|complaint| complaint.0.start).collect())
}

fn from_toml(value: DeValue) -> Data {
    let placed = |value: toml::Spanned<DeValue>| Value {
        at: Some(value.span().into()),
        data: from_toml(value.into_inner()),
    };
    match value {
        DeValue::String(text) => Data::Text(text.into_owned()),
        DeValue::Integer(whole) if whole.radix() == 10 => number(whole.as_str()),
        DeValue::Integer(_) => Data::Other("a number that is not decimal"),
        DeValue::Float(float) => number(float.as_str()),
        DeValue::Boolean(flag) => Data::Flag(flag),
        DeValue::Datetime(date) => Data::Date(date.to_string()),
        DeValue::Array(items) => Data::List(items.into_iter().map(placed).collect()),
        DeValue::Table(table) => Data::Table(
            table
                .into_iter()
                .map(|(key, value)| Entry {
                    at: Some(key.span().into()),
                    key: key.into_inner().into_owned(),
                    value: placed(value),
                })
                .collect(),
        ),
    }
}

pub(crate) fn json_tree(text: &str, tokens: bool) -> Result<ParseResult<'_>, ParseError> {
    // With commas optional, `[1 500]` would be read as two numbers.
    let options = ParseOptions { allow_missing_commas: false, ..ParseOptions::default() };
    jsonc_parser::parse_to_ast(text, &CollectOptions { tokens, ..Default::default() }, &options)
}

fn parse_json(text: &str) -> Result<Value, Vec<Complaint>> {
    match json_tree(text, false) {
        Ok(parsed) => {
            let data = parsed.value.map_or(Data::Table(Vec::new()), |root| from_json(root).data);
            Ok(Value { at: None, data })
        }
        Err(error) => Err(vec![(span(error.range()), error.kind().to_string())]),
    }
}

fn from_json(value: ast::Value) -> Value {
    let at = Some(span(value.range()));
    let data = match value {
        ast::Value::StringLit(text) => Data::Text(text.value.into_owned()),
        ast::Value::NumberLit(literal) => number(literal.value),
        ast::Value::BooleanLit(flag) => Data::Flag(flag.value),
        ast::Value::NullKeyword(_) => Data::Null,
        ast::Value::Array(list) => Data::List(list.elements.into_iter().map(from_json).collect()),
        ast::Value::Object(object) => Data::Table(
            object
                .properties
                .into_iter()
                .map(|property| Entry {
                    at: Some(span(property.name.range())),
                    key: property.name.into_string(),
                    value: from_json(property.value),
                })
                .collect(),
        ),
    };
    Value { at, data }
}

fn span(range: jsonc_parser::common::Range) -> Span {
    Span { start: range.start, end: range.end }
}

fn number(literal: &str) -> Data {
    literal.parse().map_or(Data::Other("a number that is not decimal"), Data::Number)
}
