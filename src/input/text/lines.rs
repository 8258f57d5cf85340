//! From a byte offset to a line and a column.

use std::cell::Cell;

use super::typography::Shift;
use super::value::{Span, printable};
use crate::error::Place;

/// Characters shown on each side of the fault when a line is long.
const SHOWN: usize = 100;

pub(crate) struct Lines<'a> {
    file: &'a str,
    text: &'a str,
    starts: Vec<usize>,
    pub shifts: &'a [Shift],
    /// The last offset placed and its column. Counting on from there keeps one-line JSON linear.
    last: Cell<(usize, usize)>,
}

impl<'a> Lines<'a> {
    pub fn new(file: &'a str, text: &'a str) -> Self {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let starts = std::iter::once(0).chain(after_breaks).collect();
        Self { file, text, starts, shifts: &[], last: Cell::new((0, 1)) }
    }

    /// The number of the line that holds `offset`, counted from 1.
    pub fn number(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    pub fn place(&self, span: Span) -> Place {
        let offset = self.boundary(span.start);
        let line = self.number(offset);
        let start = self.starts[line - 1];
        let end = self.starts.get(line).map_or(self.text.len(), |next| next - 1);
        let (from, column) = Some(self.last.get())
            .filter(|(at, _)| (start..=offset).contains(at))
            .unwrap_or((start, 1));
        let column = column + self.text[from..offset].chars().count();
        self.last.set((offset, column));

        let first =
            self.text[start..offset].char_indices().nth_back(SHOWN).map(|(at, _)| start + at);
        let last = self.text[offset..end].char_indices().nth(SHOWN).map(|(at, _)| offset + at);
        let shown = self.text[first.unwrap_or(start)..last.unwrap_or(end)].trim_end();
        let cut = |end: Option<usize>| end.map(|_| '…');
        let text = cut(first).into_iter().chain(shown.chars().map(printable)).chain(cut(last));
        // A parser may point between two characters, where nothing could be underlined.
        let next = self.text[offset..end].chars().next().filter(|&letter| letter != '\r');
        let stop = self.boundary(span.end).max(offset + next.map_or(0, char::len_utf8));
        let span = self.as_given(offset, true)..self.as_given(stop, false);
        Place { file: self.file.into(), line, column, text: text.collect(), span }
    }

    /// The start of the character that holds `offset`.
    fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }

    /// An offset before the text was mended. One within a mended word goes to that word's edge.
    fn as_given(&self, offset: usize, is_start: bool) -> usize {
        let after = self.shifts.partition_point(|shift| shift.to.start <= offset);
        match self.shifts[..after].last() {
            None => offset,
            Some(shift) if offset >= shift.to.end => shift.from.end + offset - shift.to.end,
            Some(shift) if is_start || offset == shift.to.start => shift.from.start,
            Some(shift) => shift.from.end,
        }
    }
}
