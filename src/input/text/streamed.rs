//! Plain TOML, from the parser's events straight into the value tree.
//!
//! The `toml` crate keeps every token, every event and a map for each table, which is a third of the
//! memory that a large collapse analysis touches. This takes a few lines at a time from the same
//! parser. A dotted or repeated key, a date or any fault is left to `toml`.

use std::borrow::Cow;
use std::collections::HashSet;

use toml_parser::Source;
use toml_parser::decoder::{IntegerRadix, ScalarKind};
use toml_parser::lexer::TokenKind;
use toml_parser::parser::{Event, EventKind, RecursionGuard, ValidateWhitespace, parse_document};

use super::value::{Data, Entry, Span, Value};

/// No problem nests its values more deeply.
const DEEPEST: u32 = 16;
/// Tokens are parsed once there are this many, so that they stay in the cache.
const BATCH: usize = 256;
/// Up to this many keys, comparing each pair is quicker than hashing them.
const FEW_KEYS: usize = 12;

type Key = (String, Span);

/// A list or a table whose end is still to come, with its own key if it is in a table.
struct Open {
    key: Option<Key>,
    at: Span,
    data: Data,
}

struct Tree<'a> {
    source: Source<'a>,
    top: Vec<Entry>,
    /// Which entries of the top were made by `[[headings]]`.
    repeated: Vec<usize>,
    /// The table under the last heading, and then each bracket that is open.
    open: Vec<Open>,
    is_repeated: bool,
    heading_start: usize,
    key: Option<Key>,
}

/// The tree that `toml` would give, or `None` if the text is not of the plain kind.
pub(super) fn parse(text: &str) -> Option<Value> {
    let source = Source::new(text);
    let mut tree = Tree {
        source,
        top: Vec::new(),
        repeated: Vec::new(),
        open: Vec::new(),
        is_repeated: false,
        heading_start: 0,
        key: None,
    };
    let (mut tokens, mut depth) = (Vec::new(), 0_isize);
    for token in source.lex() {
        tokens.push(token);
        match token.kind() {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => depth += 1,
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => depth -= 1,
            TokenKind::Newline if depth != 0 || tokens.len() < BATCH => {}
            TokenKind::Newline | TokenKind::Eof => {
                let (mut is_plain, mut fault) = (true, None);
                let mut take = |event: Event| is_plain = is_plain && tree.take(event).is_some();
                let mut checked = ValidateWhitespace::new(&mut take, source);
                parse_document(
                    &tokens,
                    &mut RecursionGuard::new(&mut checked, DEEPEST),
                    &mut fault,
                );
                (is_plain && fault.is_none()).then(|| tokens.clear())?;
            }
            _ => {}
        }
    }
    tree.end_section()?;
    are_distinct(&tree.top).then_some(Value { at: None, data: Data::Table(tree.top) })
}

impl Tree<'_> {
    fn take(&mut self, event: Event) -> Option<()> {
        let at = Span { start: event.span().start(), end: event.span().end() };
        let (mut text, mut fault) = (Cow::Borrowed(""), None);
        match event.kind() {
            EventKind::SimpleKey => {
                self.source.get(event)?.decode_key(&mut text, &mut fault);
                self.key = Some((text.into_owned(), at));
            }
            EventKind::Scalar => {
                let data = match self.source.get(event)?.decode_scalar(&mut text, &mut fault) {
                    ScalarKind::String => Data::Text(text.into_owned()),
                    ScalarKind::Boolean(flag) => Data::Flag(flag),
                    ScalarKind::Float | ScalarKind::Integer(IntegerRadix::Dec) => {
                        Data::Number(text.parse().ok()?)
                    }
                    _ => return None,
                };
                let key = self.key.take();
                self.add(key, Value { at: Some(at), data })?;
            }
            EventKind::ArrayOpen => self.begin(at, Data::List(Vec::new())),
            EventKind::InlineTableOpen => self.begin(at, Data::Table(Vec::new())),
            EventKind::ArrayClose | EventKind::InlineTableClose => {
                self.open.last_mut()?.at.end = at.end;
                let (key, value) = self.end()?;
                self.add(key, value)?;
            }
            EventKind::StdTableOpen | EventKind::ArrayTableOpen => {
                self.end_section()?;
                self.is_repeated = event.kind() == EventKind::ArrayTableOpen;
                self.heading_start = at.start;
            }
            EventKind::StdTableClose | EventKind::ArrayTableClose => {
                self.begin(Span { start: self.heading_start, ..at }, Data::Table(Vec::new()));
            }
            EventKind::KeySep | EventKind::Error => return None,
            _ => {}
        }
        fault.is_none().then_some(())
    }

    fn begin(&mut self, at: Span, data: Data) {
        self.open.push(Open { key: self.key.take(), at, data });
    }

    fn end(&mut self) -> Option<(Option<Key>, Value)> {
        let Open { key, at, data } = self.open.pop()?;
        let is_sound = !matches!(&data, Data::Table(entries) if !are_distinct(entries));
        is_sound.then_some((key, Value { at: Some(at), data }))
    }

    fn add(&mut self, key: Option<Key>, value: Value) -> Option<()> {
        let entries = match self.open.last_mut().map(|open| &mut open.data) {
            Some(Data::List(items)) => {
                items.push(value);
                return Some(());
            }
            Some(Data::Table(entries)) => entries,
            _ => &mut self.top,
        };
        key.map(|(key, at)| entries.push(Entry { key, at: Some(at), value }))
    }

    /// Puts the table under the last heading, if any, into the top.
    fn end_section(&mut self) -> Option<()> {
        if self.open.is_empty() {
            return Some(());
        }
        let (key, table) = self.end()?;
        if !self.is_repeated {
            return self.add(key, table);
        }
        let name = &key.as_ref()?.0;
        let known = self.repeated.iter().copied().find(|&index| self.top[index].key == *name);
        if let Some(Data::List(tables)) = known.map(|index| &mut self.top[index].value.data) {
            tables.push(table);
            return Some(());
        }
        self.repeated.push(self.top.len());
        (self.repeated.len() <= FEW_KEYS).then_some(())?;
        self.add(key, Value { at: table.at, data: Data::List(vec![table]) })
    }
}

fn are_distinct(entries: &[Entry]) -> bool {
    let is_new = |k: usize| entries[..k].iter().all(|other| other.key != entries[k].key);
    match entries.len() {
        count @ ..=FEW_KEYS => (1..count).all(is_new),
        count => entries.iter().map(|entry| &*entry.key).collect::<HashSet<_>>().len() == count,
    }
}

#[cfg(test)]
mod tests {
    use super::super::syntax::parse_any_toml;
    use super::*;

    const PLAIN: &str = "title = 'a' # b\r\n\"x y\" = [1, -2.5e3, [inf, +1_000], { a = true }]\n\n\
        [nodes]\nA = [0,\n 0,]\nB = {}\n[[loads]]\nwy = \"\"\"\n\\u00e9\"\"\"\n[ sections ]\n[[loads]]\nwy = 0\n";

    #[test]
    fn whatever_is_read_is_read_as_the_toml_crate_reads_it() {
        const SLIPS: [&str; 20] = [
            "",
            "",
            ".",
            "=",
            ",",
            "[",
            "]",
            "{",
            "}",
            "\n",
            "\r",
            "\"",
            "'",
            "#",
            " ",
            "0x1",
            "A",
            "[nodes]\n",
            "[[title]]\n",
            "[loads]\n",
        ];
        let mut random = fastrand::Rng::with_seed(5);
        let long: String = (0..90).map(|k| format!("n{k} = [{k}, {{ a = 1, b = 2 }}]\n")).collect();
        let (mut read, mut left) = (0, 0);
        for turn in 0..6000 {
            let mut text = PLAIN.to_owned() + if turn % 10 == 0 { &long } else { "" };
            for _ in 0..turn % 3 {
                let at = random.usize(..text.len() - 2);
                text.replace_range(at..at + random.usize(..3), SLIPS[random.usize(..SLIPS.len())]);
            }
            let Some(tree) = parse(&text) else {
                assert!(turn % 3 > 0, "{text}");
                left += 1;
                continue;
            };
            let wanted = parse_any_toml(&text).unwrap_or_else(|_| panic!("{text}"));
            assert_eq!(format!("{tree:?}"), format!("{wanted:?}"), "{text}");
            read += usize::from(turn % 3 > 0);
        }
        assert!(read > 300 && left > 300, "{read}, {left}");
    }

    #[test]
    fn repeated_keys_are_left_to_the_toml_crate() {
        let long: String = (0..=20).map(|k| format!("n{} = 1\n", k % 20)).collect();
        for text in ["a = 1\n'a' = 2", "a = { b = 1, b = 1 }", "[a]\n[a]", "a = []\n[[a]]", &long] {
            assert!(parse(text).is_none(), "{text}");
        }
    }
}
