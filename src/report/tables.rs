//! A document's tables as values, for programs and spreadsheets.

use indexmap::IndexMap;
use serde::Serialize;

use super::document::{self, Block, Document};
use crate::named::Named;

/// One table of a report, at full precision, with the rows of every combination.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// The headings, each with its unit in brackets.
    pub columns: Vec<String>,
    /// Each has a cell for every column.
    pub rows: Vec<Vec<Cell>>,
}

/// One entry of a [`Table`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Cell {
    /// A name, or words.
    Text(String),
    /// A number, in the unit of its column.
    Number(f64),
    /// No value.
    Empty,
}

pub(super) fn gather(document: &Document) -> Named<Table> {
    let mut tables: IndexMap<&str, Table> = IndexMap::new();
    for block in &document.blocks {
        let Block::Table(table) = block else { continue };
        let whole = tables.entry(table.name).or_insert_with(|| {
            let titles = table.columns.iter().map(|column| match column.unit.own.as_str() {
                "" => column.title.clone(),
                unit => format!("{} ({unit})", column.title),
            });
            let columns = table.combination.iter().map(|_| "Combination".into()).chain(titles);
            Table { columns: columns.collect(), rows: Vec::new() }
        });
        for row in &table.rows {
            let combination = table.combination.clone().map(Cell::Text);
            whole.rows.push(combination.into_iter().chain(row.iter().map(Cell::of)).collect());
        }
    }
    tables.into_iter().map(|(name, table)| (name.into(), table)).collect()
}

impl Cell {
    fn of(cell: &document::Cell) -> Self {
        match cell {
            document::Cell::Text(text) => Self::Text(text.clone()),
            document::Cell::Number(value) => Self::Number(value + 0.0),
            document::Cell::Converted(both) => Self::of(&both[1]),
            document::Cell::Empty => Self::Empty,
        }
    }
}
