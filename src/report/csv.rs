//! A document's tables for a spreadsheet.

use indexmap::IndexMap;
use itertools::Itertools;

use super::document::{Block, Cell, Document};

pub(super) fn render(document: &Document) -> Vec<(String, String)> {
    let mut files: IndexMap<&str, Vec<Vec<String>>> = IndexMap::new();
    for block in &document.blocks {
        let Block::Table(table) = block else { continue };
        let records = files.entry(table.name).or_insert_with(|| {
            let titles = table.columns.iter().map(|column| match column.unit.own.as_str() {
                "" => text(&column.title),
                unit => text(&format!("{} ({unit})", column.title)),
            });
            vec![table.combination.iter().map(|_| "Combination".into()).chain(titles).collect()]
        });
        for row in &table.rows {
            records.push(
                table
                    .combination
                    .as_deref()
                    .map(text)
                    .into_iter()
                    .chain(row.iter().map(field))
                    .collect(),
            );
        }
    }
    files.into_iter().map(|(name, records)| (format!("{name}.csv"), write(&records))).collect()
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Text(content) => text(content),
        Cell::Number(value) => format!("{:?}", value + 0.0),
        Cell::Converted(both) => field(&both[1]),
        Cell::Empty => String::new(),
    }
}

/// An apostrophe keeps a spreadsheet from taking text for a formula.
fn text(content: &str) -> String {
    let formula = content.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("\"{}{}\"", if formula { "'" } else { "" }, content.replace('"', "\"\""))
}

/// The byte-order mark makes Excel read the file as UTF-8. Text is always quoted, so that a
/// spreadsheet that splits on semicolons cannot find a formula inside a name.
fn write(records: &[Vec<String>]) -> String {
    format!("\u{feff}{}\r\n", records.iter().map(|record| record.join(",")).join("\r\n"))
}
