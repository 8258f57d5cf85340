//! Writes sizes into JSON by changing only the properties concerned.

use std::ops::Range;

use jsonc_parser::ast::Object;
use jsonc_parser::tokens::{Token, TokenAndRange};

use super::{Pending, Size};
use crate::input::text::syntax;
use crate::input::values::spelling::same_word;

/// A part of the text and what takes its place.
type Edit = (Range<usize>, String);

pub(super) fn write(text: &str, pending: &mut Pending) -> Option<String> {
    let parsed = syntax::json_tree(text, true).ok()?;
    let (root, tokens) = (parsed.value?, parsed.tokens?);
    let mut tables = root.as_object()?.properties.iter();
    let sections = tables.find(|table| same_word(table.name.as_str(), "sections"))?;

    let (mut sized, mut copied) = (String::with_capacity(text.len()), 0);
    for section in &sections.value.as_object()?.properties {
        let Some(size) = pending.take(section.name.as_str()) else { continue };
        for (range, replacement) in edits(section.value.as_object()?, size, text, &tokens) {
            sized.extend([&text[copied..range.start], &replacement]);
            copied = range.end;
        }
    }
    Some(sized + &text[copied..])
}

/// In the order of the text. The size goes last, so every property that stays keeps its comma.
fn edits(section: &Object, size: &Size, text: &str, tokens: &[TokenAndRange]) -> Vec<Edit> {
    let value = match size {
        Size::Mp(mp) if mp.is_infinite() => "inf".into(),
        Size::Mp(size) | Size::Np(size) | Size::Haunch { length: size, .. } => {
            serde_json::Value::from(*size)
        }
        Size::Profile(name) => name.as_str().into(),
    };
    let property = format!("\"{}\": {value}", size.key());
    let Some((last, others)) = section.properties.split_last() else {
        let inside = section.range.start + 1;
        return vec![(inside..inside, property)];
    };
    let mut edits = Vec::new();
    for dropped in others.iter().filter(|other| size.replaces(other.name.as_str())) {
        edits.push((dropped.range.start..dropped.range.end, String::new()));
        let after = &tokens[tokens.partition_point(|t| t.range.start < dropped.range.end)..];
        if let Some(comma) = after.iter().find(|after| after.token == Token::Comma) {
            let next = text.len() - text[comma.range.end..].trim_start().len();
            edits.push((comma.range.start..next, String::new()));
        }
    }
    edits.push(if size.replaces(last.name.as_str()) {
        (last.range.start..last.range.end, property)
    } else {
        let indent = &text[text[..last.range.start].trim_end().len()..last.range.start];
        (last.range.end..last.range.end, format!(",{indent}{property}"))
    });
    edits
}
