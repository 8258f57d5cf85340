//! Finds the table in a CSV file: its separator, its headings and the rows beneath them.

use unicode_normalization::UnicodeNormalization;

use super::heading::{Heading, unit_in};
use crate::input::values::quantity::length_unit;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// Rows of title and notes that may stand above the headings.
const MOST_TITLE_ROWS: usize = 50;

pub(super) struct Sheet {
    pub headings: Vec<Heading>,
    /// Neither blank, nor comments, nor the headings over again.
    pub rows: Vec<Row>,
    /// The one unit that the dimensions' headings name, which serves those that name none.
    shared_unit: Option<String>,
}

pub(super) struct Row {
    /// Counted from 1.
    pub line: usize,
    pub cells: Vec<String>,
}

impl Sheet {
    /// `None` if no row looks like headings, whatever the separator.
    pub fn parse(text: &str) -> Option<Self> {
        let text: String = text.replace("\r\n", "\n").chars().map(narrow).collect();
        let found = SEPARATORS.iter().rev().filter_map(|&separator| {
            let mut rows = rows(&text, separator);
            let top = rows.by_ref().take(MOST_TITLE_ROWS).find(|row| row.known_headings() > 1)?;
            Some((top, rows))
        });
        let (top, rows) = found.max_by_key(|(top, _)| top.known_headings())?;
        let is_data = |row: &Row| row.cells != top.cells && !row.cells[0].starts_with('#');
        let mut rows = rows.filter(is_data).peekable();
        let mut headings = top.headings();
        if let Some(units) = rows.next_if(|row| row.holds_units(&headings)) {
            for (heading, unit) in headings.iter_mut().zip(&units.cells) {
                heading.unit = heading.unit.take().or(unit_in(unit));
            }
        }
        let mut units = headings.iter().filter(|h| h.is_dimension()).flat_map(|h| &h.unit);
        let shared_unit = units.next().filter(|&first| units.all(|unit| unit == first)).cloned();
        Some(Self { headings, rows: rows.collect(), shared_unit })
    }

    pub fn has(&self, key: &str) -> bool {
        self.headings.iter().any(|heading| heading.key == Some(key))
    }

    /// The unit of a dimension's bare numbers; `None` when the other headings leave it in doubt.
    pub fn unit_of<'a>(&'a self, heading: &'a Heading) -> Option<&'a str> {
        let named = heading.unit.as_deref().or(self.shared_unit.as_deref());
        named.or(self.names_no_unit().then_some("mm"))
    }

    /// Whether some dimension has a unit neither in its cell nor in any heading.
    pub fn assumes_millimetres(&self) -> bool {
        let is_bare = |cell: &str| cell.ends_with(|c: char| c.is_ascii_digit()) && cell != "0";
        let has_bare = |row: &Row| row.dimensions(&self.headings).any(is_bare);
        self.names_no_unit() && self.rows.iter().any(has_bare)
    }

    fn names_no_unit(&self) -> bool {
        self.headings.iter().all(|heading| !heading.is_dimension() || heading.unit.is_none())
    }
}

impl Row {
    /// Whether it is a subheading or a footnote.
    pub fn is_note(&self, sheet: &Sheet) -> bool {
        self.dimensions(&sheet.headings).all(str::is_empty)
    }

    fn dimensions<'a>(&'a self, headings: &'a [Heading]) -> impl Iterator<Item = &'a str> {
        let cells = self.cells.iter().zip(headings);
        cells.filter(|(_, heading)| heading.is_dimension()).map(|(cell, _)| cell.as_str())
    }

    fn holds_units(&self, headings: &[Heading]) -> bool {
        let is_unit = |cell| unit_in(cell).is_some_and(|unit| length_unit(&unit).is_some());
        self.dimensions(headings).any(is_unit)
    }

    /// Without a column called `name`, a first column of no other meaning holds the names.
    fn headings(&self) -> Vec<Heading> {
        let mut headings: Vec<_> = self.cells.iter().map(|cell| Heading::parse(cell)).collect();
        if headings.iter().all(|heading| heading.key != Some("name")) {
            let first = self.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
            let first = if headings[first].key.is_some() { first.saturating_sub(1) } else { first };
            headings[first].key.get_or_insert("name");
        }
        headings
    }

    /// Zero unless it could head a table of dimensions.
    fn known_headings(&self) -> usize {
        let headings: Vec<_> = self.cells.iter().map(|cell| Heading::parse(cell)).collect();
        let known = headings.iter().filter(|heading| heading.key.is_some()).count();
        if headings.iter().any(Heading::is_dimension) { known } else { 0 }
    }
}

/// East Asian keyboards type full-width forms of digits, brackets and commas.
fn narrow(letter: char) -> char {
    let is_wide = ('！'..='～').contains(&letter);
    if is_wide { letter.nfkc().next().unwrap_or(letter) } else { letter }
}

/// The rows that are not blank.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    // Text in memory with rows of any length gives the reader nothing to fail on.
    let records = builder.from_reader(text.as_bytes()).into_records().flatten();
    let row = move |record: csv::StringRecord| {
        let (start, line) = record.position().map_or((0, 1), |at| (at.byte(), at.line()));
        // A record's position is that of the empty lines before it.
        let blank = text.bytes().skip(start as usize).take_while(|&byte| byte == b'\n').count();
        let cell = |cell: &str| cell.trim().trim_matches('"').trim().to_string();
        Row { line: line as usize + blank, cells: record.iter().map(cell).collect() }
    };
    records.map(row).filter(|row| row.cells.iter().any(|cell| !cell.is_empty()))
}
