//! Writes sizes into TOML.

use toml_edit::{Decor, DocumentMut, InlineTable, Item, Key, RawString, TableLike, Value};

use super::{Pending, Size};
use crate::input::values::spelling::same_word;

pub(super) fn write(text: &str, pending: &mut Pending) -> Option<String> {
    let mut document: DocumentMut = text.parse().ok()?;
    let (_, sections) = document.iter_mut().find(|(key, _)| same_word(key, "sections"))?;
    for (name, section) in sections.as_table_like_mut()?.iter_mut() {
        if let Some(size) = pending.take(&name) {
            resize(section, size)?;
        }
    }
    // toml_edit ends every line with a bare line feed.
    let sized = document.to_string();
    let is_windows = 2 * text.matches("\r\n").count() > text.matches('\n').count();
    Some(if is_windows { sized.replace("\r\n", "\n").replace('\n', "\r\n") } else { sized })
}

fn resize(section: &mut Item, size: &Size) -> Option<()> {
    let mut value = match size {
        Size::Mp(size) | Size::Np(size) | Size::Haunch { length: size, .. } => Value::from(*size),
        Size::Profile(name) => Value::from(name),
    };
    let closing = section.as_inline_table_mut().and_then(take_closing);
    let table = section.as_table_like_mut()?;

    let dropped: Vec<String> =
        table.iter().map(|(key, _)| key).filter(|key| size.replaces(key)).map(Into::into).collect();
    let (mut comments, mut indent) = (Vec::new(), String::new());
    for name in dropped {
        let (key, item) = table.get_key_value(&name)?;
        gather_comments(key, item, &mut comments);
        indent = raw(key.leaf_decor().prefix()).rsplit('\n').next()?.into();
        table.remove(&name);
    }
    let opening = if closing.is_some() { " " } else { &indent };
    if let Some(closing) = closing {
        value.decor_mut().set_suffix(closing);
    }
    table.insert(size.key(), Item::Value(value));
    if !comments.is_empty() {
        let prefix = format!("{opening}{}\n{indent}", comments.join(&format!("\n{indent}")));
        table.key_mut(size.key())?.leaf_decor_mut().set_prefix(prefix);
    }
    Some(())
}

/// Takes the space before an inline table's closing brace, which belongs after the new last value.
fn take_closing(table: &mut InlineTable) -> Option<String> {
    if table.is_dotted() {
        return None;
    }
    let Some((_, last)) = table.iter_mut().last() else {
        let is_blank = table.trailing().as_str().is_some_and(|inside| inside.trim().is_empty());
        if is_blank {
            table.set_trailing("");
        }
        return Some(" ".into());
    };
    let closing = raw(last.decor().suffix()).to_string();
    last.decor_mut().set_suffix("");
    Some(closing)
}

/// Collects the comments around a key that is about to go.
fn gather_comments(key: &Key, item: &Item, comments: &mut Vec<String>) {
    let own = item.as_value().map(Value::decor).or(item.as_table().map(|table| table.decor()));
    let around = |decor: &Decor| [decor.prefix(), decor.suffix()].map(raw).join("\n");
    for text in [Some(key.leaf_decor()), own].into_iter().flatten().map(around) {
        comments
            .extend(text.lines().map(str::trim).filter(|line| !line.is_empty()).map(Into::into));
    }
    if let Some(table) = item.as_table_like() {
        let inner = TableLike::iter(table).filter_map(|(name, _)| table.get_key_value(name));
        inner.for_each(|(key, item)| gather_comments(key, item, comments));
    }
}

fn raw(text: Option<&RawString>) -> &str {
    text.and_then(RawString::as_str).unwrap_or_default()
}
