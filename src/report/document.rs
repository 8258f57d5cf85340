//! What a report says, apart from how it looks. Every string is plain text.

use crate::model::FrameKind;
use crate::readable::Unit;
use crate::words;

/// Numbers below this share of the largest in the same unit are rounding, and are shown as zero.
const NOISE: f64 = 1e-7;
/// So is any quantity below this share of the table's largest in any unit, or below this size.
const TRACE: f64 = 1e-11;
/// Text gives only the governing one of more combinations than this.
const MOST_COMBINATIONS: usize = 12;

/// Each result says once what it has to tell; text, CSV and HTML are rendered from that.
pub trait Describe {
    #[doc(hidden)]
    fn describe(&self, document: &mut Document);
    #[doc(hidden)]
    fn caveats(&self) -> &[String];
}

#[derive(Debug, Default)]
pub struct Document {
    pub(super) blocks: Vec<Block>,
    /// How many entries of a ranked list the reader wants.
    pub(super) top: Option<usize>,
    pub(super) medium: Medium,
    /// Decides what the forces and the movements in its tables are called.
    pub(super) kind: FrameKind,
    combination: Option<String>,
}

/// Where a document is going, which decides how much it holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Medium {
    #[default]
    Page,
    Terminal,
    Spreadsheet,
}

#[derive(Debug)]
pub(super) enum Block {
    Title(String),
    Verdict(Tone, String),
    /// Starts the part about one combination.
    Combination(String),
    Heading(String),
    Paragraph(String),
    /// Lines that keep their breaks and indents, such as equations.
    Lines(Vec<String>),
    Table(Table),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    Plain,
    Good,
    Bad,
}

#[derive(Debug)]
pub(super) struct Table {
    /// The CSV file's stem. Tables of one name have the same columns and share a file.
    pub name: &'static str,
    pub caption: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Cell>>,
    pub combination: Option<String>,
}

#[derive(Debug)]
pub(super) struct Column {
    pub title: String,
    /// Empty for text and pure numbers.
    pub unit: Unit,
    pub digits: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Cell {
    Text(String),
    Number(f64),
    /// As it is read, and as it goes into a spreadsheet, in a column whose unit varies.
    Converted(Box<[Cell; 2]>),
    Empty,
}

impl Document {
    pub(super) fn of(result: &(impl Describe + ?Sized), top: Option<usize>) -> Self {
        Self::bound_for(Medium::Page, result, top)
    }

    pub(super) fn bound_for(
        medium: Medium,
        result: &(impl Describe + ?Sized),
        top: Option<usize>,
    ) -> Self {
        let mut document = Self { top, medium, ..Self::default() };
        result.describe(&mut document);
        document
    }

    /// Whether to leave out the details of so many combinations, which it then says.
    pub(super) fn abridges(&mut self, combinations: usize) -> bool {
        let is_abridged = self.medium == Medium::Terminal
            && self.top.is_none()
            && combinations > MOST_COMBINATIONS;
        if is_abridged {
            self.paragraph(format!("There are {combinations} combinations; --combination shows any one in full, and --json or --csv all."));
        }
        is_abridged
    }

    pub(super) fn title(&mut self, title: Option<&str>) {
        self.blocks.extend(title.map(|title| Block::Title(title.into())));
    }

    pub(super) fn verdict(&mut self, tone: Tone, text: impl Into<String>) {
        self.blocks.push(Block::Verdict(tone, text.into()));
    }

    /// Starts the part about one combination, or with `None` returns to the whole problem.
    pub(super) fn combination(&mut self, name: Option<&str>) {
        self.combination = name.map(String::from);
        self.blocks.extend(name.map(|name| Block::Combination(name.into())));
    }

    pub(super) fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub(super) fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub(super) fn lines(&mut self, lines: impl IntoIterator<Item = String>) {
        self.blocks.push(Block::Lines(lines.into_iter().collect()));
    }

    /// Adds a table, unless it has no rows.
    pub(super) fn table(
        &mut self,
        name: &'static str,
        caption: impl Into<String>,
        columns: impl IntoIterator<Item = Column>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) {
        let (columns, rows): (Vec<Column>, Vec<Vec<Cell>>) =
            (columns.into_iter().collect(), rows.into_iter().collect());
        if !rows.is_empty() {
            let combination = self.combination.clone();
            self.blocks.push(Block::Table(Table {
                name,
                caption: caption.into(),
                columns,
                rows,
                combination,
            }));
        }
    }
}

impl Table {
    /// The first `most` rows as a reader sees them: rounded, and with rounding errors as zero.
    pub fn shown(&self, most: usize) -> Vec<Vec<String>> {
        let size = |k: usize| {
            self.rows
                .iter()
                .filter_map(|row| row[k].number())
                .map(f64::abs)
                .filter(|x| x.is_finite())
                .fold(0.0, f64::max)
        };
        let sizes: Vec<f64> = (0..self.columns.len()).map(size).collect();
        let has_unit = |k: &usize| !self.columns[*k].unit.own.is_empty();
        let shown = |k: usize| sizes[k] * self.columns[k].unit.factor;
        let trace = TRACE * (0..sizes.len()).filter(has_unit).map(shown).fold(1.0, f64::max);
        let noise = |k: usize| {
            let alike = |other: &usize| {
                *other == k || (has_unit(&k) && self.columns[*other].unit == self.columns[k].unit)
            };
            let relative = NOISE * (0..sizes.len()).filter(alike).map(shown).fold(0.0, f64::max);
            if has_unit(&k) { relative.max(trace) } else { relative }
        };
        let noise: Vec<f64> = (0..sizes.len()).map(noise).collect();
        let show = |(k, cell): (usize, &Cell)| match (cell.as_read(), &self.columns[k]) {
            (Cell::Text(text), _) => text.clone(),
            (Cell::Number(value), column) if (value * column.unit.factor).abs() < noise[k] => {
                "0".into()
            }
            (Cell::Number(value), column) => {
                words::figures(value * column.unit.factor, column.digits)
            }
            _ => String::new(),
        };
        self.rows.iter().take(most).map(|row| row.iter().enumerate().map(show).collect()).collect()
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].number().is_some())
    }
}

impl Column {
    /// A column of text or of pure numbers.
    pub fn new(title: impl Into<String>) -> Self {
        Self::of(title, "")
    }

    pub fn of(title: impl Into<String>, unit: impl Into<Unit>) -> Self {
        Self { title: title.into(), unit: unit.into(), digits: 4 }
    }

    /// Shows this many significant figures in place of four.
    pub fn digits(self, digits: usize) -> Self {
        Self { digits, ..self }
    }
}

impl Cell {
    pub fn converted(read: impl Into<Self>, exact: impl Into<Self>) -> Self {
        Self::Converted(Box::new([read.into(), exact.into()]))
    }

    fn as_read(&self) -> &Self {
        if let Self::Converted(both) = self { &both[0] } else { self }
    }

    fn number(&self) -> Option<f64> {
        if let Self::Number(value) = self.as_read() { Some(*value) } else { None }
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A table's row, from values of any type that makes a [`Cell`].
macro_rules! row {
    ($($value:expr),* $(,)?) => { vec![$($crate::report::document::Cell::from($value)),*] };
}
pub(super) use row;
