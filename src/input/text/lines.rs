//! From a byte offset to a line and a column.

use std::cell::Cell;

use super::value::printable;
use crate::error::Place;

/// Characters shown on each side of the fault when a line is long.
const SHOWN: usize = 100;

pub(crate) struct Lines<'a> {
    file: &'a str,
    text: &'a str,
    starts: Vec<usize>,
    /// The last offset placed and its column. Counting on from there keeps one-line JSON linear.
    last: Cell<(usize, usize)>,
}

impl<'a> Lines<'a> {
    pub fn new(file: &'a str, text: &'a str) -> Self {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let starts = std::iter::once(0).chain(after_breaks).collect();
        Self { file, text, starts, last: Cell::new((0, 1)) }
    }

    /// The number of the line that holds `offset`, counted from 1.
    pub fn number(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    pub fn place(&self, offset: usize) -> Place {
        let offset = (0..=offset.min(self.text.len()))
            .rfind(|&at| self.text.is_char_boundary(at))
            .unwrap_or(0);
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
        Place { file: self.file.into(), line, column, text: text.collect() }
    }
}
