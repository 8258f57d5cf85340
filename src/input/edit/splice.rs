//! Cuts and insertions, each as small as it can be and in the style of the text around it.

use std::ops::Range;

use serde_json::{Value, json};

use super::spell::Language;
use super::tree::{Form, Item, Step};
use crate::input::text::syntax;
use crate::order::Order;

const BLANKS: [char; 2] = [' ', '\t'];

/// A part of the text, and what takes its place.
type Splice = (Range<usize>, String);

/// Text that parses, and stays so: a change that would break it gives `None`.
pub(super) struct Text {
    pub text: String,
    pub root: Item,
    pub language: Language,
}

impl Text {
    pub fn new(text: String) -> Option<Self> {
        let language = if syntax::is_json(&text) { Language::Json } else { Language::Toml };
        Some(Self { root: Item::parse(&text)?, text, language })
    }

    /// Makes some splices, which must not overlap.
    pub fn splice(&mut self, mut splices: Vec<Splice>) -> Option<()> {
        let line_end = if self.text.contains("\r\n") { "\r\n" } else { "\n" };
        splices.order_by_key(|(range, _)| range.start);
        for (range, new) in splices.into_iter().rev() {
            self.text.replace_range(range, &new.replace('\n', line_end));
        }
        self.root = Item::parse(&self.text)?;
        Some(())
    }

    pub fn set(&mut self, path: &[Step], value: &Value) -> Option<()> {
        let trail = self.root.trail(path);
        let (deepest, missing) = (*trail.last()?, &path[trail.len() - 1..]);
        let splices = match missing {
            [] if deepest.is_inline() => vec![(deepest.span.clone(), self.language.value(value))],
            [] if matches!(path.last()?, Step::Index(_)) => return None,
            [] => return self.remove(path).and_then(|()| self.set(path, value)),
            [Step::Key(key), inner @ ..] if deepest.is_table() => {
                let nest = |value: Value, step: &Step| match step {
                    Step::Key(key) => Some(json!({ key: value })),
                    Step::Index(_) => None,
                };
                self.insertion(&trail, key, &inner.iter().rev().try_fold(value.clone(), nest)?)?
            }
            _ => return None,
        };
        self.splice(splices)
    }

    pub fn append(&mut self, path: &[Step], value: &Value) -> Option<()> {
        let Some(list) = self.root.find(path) else { return self.set(path, &json!([value])) };
        let splices = match list.form {
            Form::Brackets => self.between_brackets(list, &self.language.value(value)),
            Form::Headings => {
                let heading = format!("[[{}]]", self.language.key(&list.key));
                vec![self.section(list.end(), &heading, value)?]
            }
            // One value that stood for a list of one.
            _ if list.is_inline() => {
                let Range { start, end } = list.span;
                let rest = format!(", {}]", self.language.value(value));
                vec![(start..start, "[".into()), (end..end, rest)]
            }
            Form::Heading => {
                let heading = format!("[[{}]]", self.language.key(&list.key));
                vec![
                    (list.span.clone(), heading.clone()),
                    self.section(list.end(), &heading, value)?,
                ]
            }
            _ => return None,
        };
        self.splice(splices)
    }

    pub fn remove(&mut self, path: &[Step]) -> Option<()> {
        path.first()?;
        let Some(item) = self.root.find(path) else { return Some(()) };
        if !item.is_inline() {
            let step = |(index, child): (usize, &Item)| match item.is_list() {
                true => Step::Index(index),
                false => child.key.as_str().into(),
            };
            let steps: Vec<Step> = item.children.iter().enumerate().map(step).collect();
            for step in steps.into_iter().rev() {
                self.remove(&[path, &[step]].concat())?;
            }
        }
        // An implied table has gone with its last entry.
        let Some(item) = self.root.find(path) else { return Some(()) };
        let splices = match item.form {
            Form::Heading => vec![self.heading_cut(item)],
            _ => self.statement_cut(item),
        };
        self.splice(splices)
    }

    /// Adds a key to the last table of `trail`.
    fn insertion(&self, trail: &[&Item], key: &str, value: &Value) -> Option<Vec<Splice>> {
        let (language, table) = (self.language, *trail.last()?);
        let host = trail.iter().rposition(|item| item.form != Form::Implied)?;
        let keys_from = |first: usize| -> Vec<&str> {
            trail[first..].iter().map(|item| item.key.as_str()).chain([key]).collect()
        };
        let statement = language.statement(&keys_from(host + 1), value);
        if trail[host].form == Form::Braces {
            return Some(self.between_brackets(trail[host], &statement));
        }
        let (last, is_top) = (table.last_statement(), trail.len() == 1);
        let has_headings = last.is_none() && !table.children.is_empty();
        let heading = language.dotted(&keys_from(1));
        let splice = match value {
            Value::Array(list) if is_top && matches!(list[..], [Value::Object(_)]) => {
                self.section(self.text.trim_end().len(), &format!("[[{heading}]]"), &list[0])?
            }
            Value::Object(_) if is_top => {
                self.section(self.text.trim_end().len(), &format!("[{heading}]"), value)?
            }
            Value::Object(_) if has_headings => {
                self.section(table.end(), &format!("[{heading}]"), value)?
            }
            _ => match last.or(trail[host].last_statement()) {
                Some(last) => self.line_after(last, &statement),
                None if host == 0 => (0..0, statement + "\n"),
                None => self.line_after(trail[host], &statement),
            },
        };
        Some(vec![splice])
    }

    /// A heading and a table's lines, below the line that holds `after`.
    fn section(&self, after: usize, heading: &str, table: &Value) -> Option<Splice> {
        let lines = [vec![heading.into()], self.language.statements(table.as_object()?)].concat();
        let at = self.line_end(after);
        Some((at..at, format!("{}{}", if at == 0 { "" } else { "\n\n" }, lines.join("\n"))))
    }

    fn line_after(&self, item: &Item, line: &str) -> Splice {
        let (at, start) = (self.line_end(item.span.end), self.line_start(item.key_span.start));
        let rest = self.text[start..].trim_start_matches(BLANKS);
        (at..at, format!("\n{}{line}", &self.text[start..self.text.len() - rest.len()]))
    }

    /// Adds to the end of an inline list or table, on a line of its own if the last item has one.
    fn between_brackets(&self, host: &Item, new: &str) -> Vec<Splice> {
        let Some(last) = host.last_statement() else {
            let inside = host.span.start + 1;
            let is_bare = host.form == Form::Braces && host.span.len() == 2;
            let space = if is_bare { " " } else { "" };
            return vec![(inside..inside, format!("{space}{new}{space}"))];
        };
        let (end, comma) = (last.span.end, self.comma_after(last.span.end));
        let line_end = self.line_end(end);
        let has_own_line = self.line_start(last.key_span.start) > host.span.start
            && self.next_token(comma.map_or(end, |comma| comma + 1)) > line_end
            && comma.is_none_or(|comma| comma < line_end)
            && !self.text[end..line_end].contains("/*");
        match (has_own_line, comma) {
            (false, _) => vec![(end..end, format!(", {new}"))],
            (true, Some(_)) => vec![self.line_after(last, &format!("{new},"))],
            (true, None) => vec![(end..end, ",".into()), self.line_after(last, new)],
        }
    }

    /// Cuts `key = value`, or a list's item, with one comma.
    fn statement_cut(&self, item: &Item) -> Vec<Splice> {
        let (start, end) = (self.statement_start(item), item.span.end);
        let before = self.text[..start].trim_end();
        let ranges = match self.comma_after(end) {
            Some(comma) if self.text[end..comma].trim().is_empty() => {
                vec![self.with_space(start..comma + 1)]
            }
            Some(comma) => vec![self.with_space(start..end), comma..comma + 1],
            None if before.ends_with(',') && self.line_start(start) < before.len() => {
                return vec![(before.len() - 1..end, String::new())];
            }
            None => {
                self.comma_before(item).into_iter().chain([self.with_space(start..end)]).collect()
            }
        };
        ranges.into_iter().map(|range| (range, String::new())).collect()
    }

    /// The comma after the item that comes before this one, between the same brackets.
    fn comma_before(&self, item: &Item) -> Option<Range<usize>> {
        fn previous_end(parent: &Item, at: usize) -> Option<usize> {
            let end = |child: &Item| match child.is_inline() && child.span.end <= at {
                true => Some(child.span.end),
                false => previous_end(child, at),
            };
            parent.children.iter().filter_map(end).max()
        }
        let comma = self.comma_after(previous_end(&self.root, item.key_span.start)?)?;
        (self.next_token(comma + 1) == self.statement_start(item)).then_some(comma..comma + 1)
    }

    /// Cuts a heading whose table is empty, with the blank line that parted it from the last.
    fn heading_cut(&self, item: &Item) -> Splice {
        let Range { start, end } = self.with_space(item.span.clone());
        let above = self.line_start(start.saturating_sub(1));
        let is_blank =
            |range: Range<usize>| self.text.get(range).is_some_and(|s| s.trim().is_empty());
        let is_spare = is_blank(above..start) && is_blank(end..self.line_end(end));
        (if is_spare { above } else { start }..end, String::new())
    }

    /// With the blanks after it, or with its whole line if nothing else is there.
    fn with_space(&self, Range { start, end }: Range<usize>) -> Range<usize> {
        let (first, last) = (self.line_start(start), self.line_end(end));
        if self.text[first..start].trim().is_empty() && self.text[end..last].trim().is_empty() {
            return first..self.text[last..].find('\n').map_or(last, |k| last + k + 1);
        }
        start..self.text.len() - self.text[end..].trim_start_matches(BLANKS).len()
    }

    /// Where an item's key starts, with the dotted keys before it.
    fn statement_start(&self, item: &Item) -> usize {
        let mut start = item.key_span.start;
        while let Some(before) = self.text[..start].trim_end_matches(BLANKS).strip_suffix('.') {
            let before = before.trim_end_matches(BLANKS);
            let is_bare = |letter: char| letter.is_ascii_alphanumeric() || "_-".contains(letter);
            start = match before.chars().next_back() {
                Some(quote @ ('"' | '\'')) => before[..before.len() - 1].rfind(quote).unwrap_or(0),
                _ => before.trim_end_matches(is_bare).len(),
            };
        }
        start
    }

    fn comma_after(&self, at: usize) -> Option<usize> {
        Some(self.next_token(at)).filter(|&next| self.text[next..].starts_with(','))
    }

    /// The first place from `at` that is neither space nor comment.
    fn next_token(&self, at: usize) -> usize {
        let mut rest = self.text[at..].trim_start();
        let comments = [("#", "\n"), ("//", "\n"), ("/*", "*/")];
        while let Some((open, close)) = comments.iter().find(|(open, _)| rest.starts_with(open)) {
            rest = rest[open.len()..].split_once(close).map_or("", |(_, after)| after.trim_start());
        }
        self.text.len() - rest.len()
    }

    fn line_start(&self, at: usize) -> usize {
        self.text.as_bytes()[..at].iter().rposition(|&byte| byte == b'\n').map_or(0, |k| k + 1)
    }

    fn line_end(&self, at: usize) -> usize {
        self.text[at..].find(['\r', '\n']).map_or(self.text.len(), |k| at + k)
    }
}
