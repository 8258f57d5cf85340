//! Hints for text that is not valid TOML or JSON, found by looking at the text around the fault.

use super::numeral;
use super::value::excerpt;

/// Bytes looked at on each side of the fault.
const REACH: usize = 200;
/// What the TOML parser says of a name or a heading given twice.
pub(crate) const DUPLICATE: &str = "duplicate key";
const ONE_A_LINE: &str = "each `key = value` needs a line of its own, or a comma between braces";

/// What the writer probably meant at the offset `at`, where the parser said `complaint`.
pub(crate) fn for_syntax(text: &str, at: usize, complaint: &str, is_json: bool) -> Option<String> {
    let boundary = |near: usize| (0..=near.min(text.len())).rfind(|&k| text.is_char_boundary(k));
    let (start, at, end) =
        (boundary(at.saturating_sub(REACH))?, boundary(at)?, boundary(at + REACH)?);
    let before = text[start..at].rsplit('\n').next()?;
    let after = text[at..end].lines().next().unwrap_or_default();
    if complaint == DUPLICATE {
        return Some(if before.trim_start().starts_with('[') {
            "write a [heading] once; loads and limits each start with double brackets, as in [[loads]]".into()
        } else {
            "give each name once, and start each load with its own [[loads]]".into()
        });
    }
    if before.contains('\\') && ["escape", "unicode"].iter().any(|word| complaint.contains(word)) {
        return Some("write a path with / between its folders, or double each backslash".into());
    }
    if complaint.contains("comma") && before.trim().is_empty() {
        return Some("the line before lacks a comma, or its closing bracket or brace".into());
    }
    let line = format!("{before}{after}");
    if line.matches('"').count() % 2 == 1 && !is_json {
        return Some("a quotation mark on this line has no partner".into());
    }
    let opening = before.rfind(['=', ':', ',', '[', '{']).map(|sign| before.split_at(sign + 1));
    let (lead, begun) = opening.unwrap_or(("", before));
    let token = format!("{begun}{}", after.split([',', ']', '}', '#', '=']).next()?);
    let is_key = after[token.len() - begun.len()..].starts_with('=');
    for_line(line.trim(), is_json).or_else(|| match lead.trim() {
        _ if token.contains(['"', '\'']) => None,
        _ if lead.ends_with('=') && after.starts_with(',') && !token.trim().is_empty() => {
            Some(ONE_A_LINE.into())
        }
        _ if lead.ends_with('=') && token.trim().is_empty() => {
            Some("a value is missing after the =".into())
        }
        "" | "[" | "[[" if !is_key => None,
        _ if is_key => for_key(token.trim(), lead),
        _ => for_value(token.trim()),
    })
}

fn for_line(line: &str, is_json: bool) -> Option<String> {
    let code = line.split('#').next()?;
    let hint = if is_json {
        line.contains('#').then_some("a comment in JSON starts with //")?
    } else if line.starts_with([';', '%']) || code.contains("//") {
        "a comment starts with #"
    } else if code.contains(';') {
        "part values with commas, not semicolons, and write decimals with a point"
    } else if !code.contains('=') && code.contains(':') {
        "TOML puts = between a key and its value"
    } else if code.contains("= (") {
        "a list goes in square brackets, as in [0, 5]"
    } else {
        return None;
    };
    Some(hint.into())
}

fn for_key(key: &str, lead: &str) -> Option<String> {
    if lead.ends_with('=') {
        return Some(ONE_A_LINE.into());
    }
    let is_bare = key.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c));
    (!is_bare).then(|| format!("put a name with spaces or signs in quotes: \"{}\"", excerpt(key)))
}

fn for_value(value: &str) -> Option<String> {
    let shown = excerpt(value);
    let plain = numeral::plain(value);
    match numeral::split(&plain) {
        Ok((number, "")) if number.to_string() != value => {
            Some(format!("if this is one number, write {number}"))
        }
        Ok((_, "")) => None,
        Ok((_, unit)) if unit.starts_with(|c: char| c.is_alphabetic() || c == '°') => {
            Some(format!("put a quantity with its unit in quotes: \"{shown}\""))
        }
        Ok((_, rest)) if rest.starts_with(['*', '/', '+', '-', '^']) => {
            Some("write the value itself, as arithmetic is not worked out".into())
        }
        Ok((_, rest)) if rest.starts_with(|c: char| c.is_ascii_digit()) => {
            Some("put a comma between the numbers".into())
        }
        Err(_) if ["true", "false"].iter().any(|flag| value.eq_ignore_ascii_case(flag)) => {
            Some(format!("write {} in small letters", value.to_lowercase()))
        }
        Err(_) if value.starts_with(char::is_alphabetic) => {
            Some(format!("put names and words in quotes: \"{shown}\""))
        }
        _ => None,
    }
}
