//! A table for a spreadsheet.

use itertools::Itertools;

use super::tables::{Cell, Table};

/// The byte-order mark makes Excel read the file as UTF-8. Text is always quoted, so that a
/// spreadsheet that splits on semicolons cannot find a formula inside a name.
pub(super) fn render(table: &Table) -> String {
    let headings = table.columns.iter().map(|heading| text(heading)).join(",");
    let rows = table.rows.iter().map(|row| row.iter().map(field).join(","));
    format!("\u{feff}{}\r\n", std::iter::once(headings).chain(rows).join("\r\n"))
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Text(content) => text(content),
        Cell::Number(value) => format!("{value:?}"),
        Cell::Empty => String::new(),
    }
}

/// An apostrophe keeps a spreadsheet from taking text for a formula.
fn text(content: &str) -> String {
    let formula = content.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("\"{}{}\"", if formula { "'" } else { "" }, content.replace('"', "\"\""))
}
