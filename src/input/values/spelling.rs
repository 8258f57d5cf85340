//! When two words are the same, and which known word is nearest to a slip.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::input::text::value::excerpt;

/// Keys and keywords match in any letter case, with `_`, `-` or a space between their words.
pub(crate) fn same_word(one: &str, other: &str) -> bool {
    let fold =
        |byte: u8| if matches!(byte, b'-' | b' ') { b'_' } else { byte.to_ascii_lowercase() };
    one.len() == other.len() && one.bytes().map(fold).eq(other.bytes().map(fold))
}

/// An accent may be stored with its letter or after it, and both look the same.
pub(crate) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { Cow::Owned(name.nfc().collect()) }
}

/// "did you mean …?", if one of `known` is close to `typed`.
pub(crate) fn suggestion<'k>(typed: &str, known: impl Iterator<Item = &'k str>) -> Option<String> {
    nearest(typed, known).map(|name| format!("did you mean `{}`?", excerpt(name)))
}

pub(crate) fn nearest<'k>(typed: &str, known: impl Iterator<Item = &'k str>) -> Option<&'k str> {
    let typed = excerpt(typed.trim()).to_lowercase();
    let length = typed.chars().count();
    let allowed = if length < 2 { 0 } else { (length / 3).max(1) };
    known
        .filter(|name| name.chars().count().abs_diff(length) <= allowed)
        .map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= allowed)
        // A member named after its nodes is often typed the other way round.
        .min_by_key(|&(distance, name)| {
            (distance, !name.to_lowercase().chars().rev().eq(typed.chars()))
        })
        .map(|(_, name)| name)
}
