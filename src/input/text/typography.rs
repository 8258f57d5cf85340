//! Mends what word processors and other locales do to TOML and JSON: curly quotes, typographic
//! minus signs, odd spaces, decimal commas and bare keys in other scripts.
//!
//! It sees only text that failed to parse, and leaves strings, comments and line numbers alone.

use super::numeral::{is_dash, narrow};
use super::value::Span;

/// Opens and closes a block of code in Markdown, and is often copied with it.
pub(crate) const FENCE: &str = "```";
const DOUBLE_QUOTES: [char; 8] = ['"', '“', '”', '„', '«', '»', '″', '＂'];
const SINGLE_QUOTES: [char; 6] = ['\'', '‘', '’', '‚', '‹', '›'];
const OPENING_QUOTES: [char; 5] = ['“', '„', '«', '‘', '‚'];

#[derive(Default)]
pub(crate) struct Mended {
    pub text: String,
    /// Each bare number with a comma in it, and its place in `text`, where it now stands in quotes.
    pub commas: Vec<(Span, String)>,
    pub shifts: Vec<Shift>,
}

/// A word that was changed: where it stood in the text as given, and where it stands now.
#[derive(Clone, Copy)]
pub(crate) struct Shift {
    pub from: Span,
    pub to: Span,
}

#[derive(Default)]
struct Mender {
    mended: Mended,
    is_json: bool,
    /// The brackets and braces still open. A TOML heading's are not among them.
    open: Vec<char>,
    in_value: bool,
}

pub(crate) fn mend(text: &str, is_json: bool) -> Mended {
    let mut mender = Mender { is_json, ..Mender::default() };
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let (before, length) = (mender.mended.text.len(), mender.token(first, rest));
        let (start, Mended { text: mended, shifts, .. }) =
            (text.len() - rest.len(), &mut mender.mended);
        if mended[before..] != rest[..length] {
            shifts.push(Shift {
                from: (start..start + length).into(),
                to: (before..mended.len()).into(),
            });
        }
        rest = &rest[length..];
    }
    mender.mended
}

impl Mender {
    /// Copies the token that `rest` starts with, and returns its length.
    fn token(&mut self, first: char, rest: &str) -> usize {
        if let Some(length) = self.verbatim(rest) {
            self.mended.text += &rest[..length];
            length
        } else if rest.starts_with(FENCE) {
            rest.find('\n').unwrap_or(rest.len())
        } else if DOUBLE_QUOTES.contains(&first) {
            self.string(first, rest, &DOUBLE_QUOTES)
        } else if SINGLE_QUOTES.contains(&first) {
            self.string(first, rest, &SINGLE_QUOTES)
        } else if self.is_in_word(first) {
            self.word(rest)
        } else {
            self.sign(narrow(first));
            first.len_utf8()
        }
    }

    /// The length of a comment or a multi-line string.
    fn verbatim(&self, rest: &str) -> Option<usize> {
        let kinds: &[_] = match self.is_json {
            true => &[("//", "\n"), ("/*", "*/")],
            false => &[("#", "\n"), ("\"\"\"", "\"\"\""), ("'''", "'''")],
        };
        let &(start, end) = kinds.iter().find(|(start, _)| rest.starts_with(start))?;
        let closing = if end == "\n" { 0 } else { end.len() };
        Some(rest[start.len()..].find(end).map_or(rest.len(), |at| start.len() + at + closing))
    }

    /// `quotes` starts with the straight one.
    fn string(&mut self, first: char, rest: &str, quotes: &[char]) -> usize {
        let straight = quotes[0];
        let (mut nested, mut escaped) = (false, false);
        self.mended.text.push(straight);
        for (at, letter) in rest.char_indices().skip(1) {
            let end = at + letter.len_utf8();
            if letter == '\n' {
                return at;
            }
            if quotes.contains(&letter) && !escaped {
                let is_plain_end = letter == straight && first == straight;
                if is_plain_end || !nested && ends_value(&rest[end..]) {
                    self.mended.text.push(straight);
                    return end;
                }
                nested = !nested && OPENING_QUOTES.contains(&letter);
            }
            escaped = !escaped && letter == '\\' && straight == '"';
            self.mended.text.push(letter);
        }
        rest.len()
    }

    fn is_in_word(&self, letter: char) -> bool {
        let letter = narrow(letter);
        match letter {
            '.' | '+' => self.in_value,
            '_' | '-' => true,
            _ if letter.is_ascii() => letter.is_ascii_alphanumeric(),
            _ => {
                let is_quote = DOUBLE_QUOTES.contains(&letter) || SINGLE_QUOTES.contains(&letter);
                !(is_quote || letter.is_whitespace() || is_invisible(letter))
            }
        }
    }

    fn word(&mut self, rest: &str) -> usize {
        let word_length = |text: &str| text.find(|c| !self.is_in_word(c)).unwrap_or(text.len());
        let is_digit = |letter: char| letter.is_ascii_digit();
        let mut length = word_length(rest);
        // In a list a comma may part two values. Elsewhere only a key could follow it.
        while self.in_value
            && self.open.last() != Some(&'[')
            && rest[..length].ends_with(is_digit)
            && let Some(fraction) = rest[length..].strip_prefix(',')
            && fraction.starts_with(is_digit)
            && !fraction[word_length(fraction)..].trim_start().starts_with(['=', ':'])
        {
            length += 1 + word_length(fraction);
        }
        let word = &rest[..length];
        let text = &mut self.mended.text;
        if word.contains(',') {
            let quoted = text.len()..text.len() + word.len() + 2;
            self.mended.commas.push((quoted.into(), word.into()));
        }
        if word.contains(',') || !self.in_value && !word.is_ascii() {
            text.extend(["\"", word, "\""]);
        } else {
            text.extend(
                word.chars().map(|letter| if is_dash(letter) { '-' } else { narrow(letter) }),
            );
        }
        length
    }

    fn sign(&mut self, sign: char) {
        match sign {
            '=' | ':' => self.in_value = true,
            '[' if self.in_value => self.open.push(sign),
            '{' => {
                self.open.push(sign);
                self.in_value = false;
            }
            ']' | '}' => self.in_value = self.open.pop().is_some(),
            ',' => self.in_value = self.open.last() == Some(&'['),
            '\n' if self.open.is_empty() => self.in_value = false,
            _ => {}
        }
        if !is_invisible(sign) {
            self.mended.text.push(if sign.is_ascii() { sign } else { ' ' });
        }
    }
}

fn ends_value(after: &str) -> bool {
    let after = after.trim_start_matches(|letter: char| letter != '\n' && letter.is_whitespace());
    after.is_empty() || after.starts_with(['\n', ',', ']', '}', '=', ':', '#'])
}

/// Marks of no width, which come along when text is copied from a page or files are joined.
pub(crate) fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}
