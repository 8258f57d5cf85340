//! A document as plain text for a terminal.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::document::{Block, Document, Table, Tone};

const LINE_WIDTH: usize = 88;
/// A longer table is cut short, unless the reader asks for more.
const ROWS: usize = 50;

/// How text is written. The default is plain, with long lists cut short.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    colour: bool,
    pub(super) top: Option<usize>,
}

impl Style {
    /// Marks verdicts and headings with a terminal's escape codes.
    #[must_use]
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// Shows this many entries of a ranked list, and at least this many rows of each table.
    #[must_use]
    pub fn top(self, top: usize) -> Self {
        Self { top: Some(top), ..self }
    }

    fn paint(self, code: &str, text: &str) -> String {
        if self.colour { format!("\x1b[{code}m{text}\x1b[0m") } else { text.into() }
    }
}

pub(super) fn render(document: &Document, style: Style) -> String {
    let mut paragraphs = document.blocks.iter().filter_map(|block| {
        Some(match block {
            Block::Title(text) => text.clone(),
            Block::Verdict(Tone::Plain, text) | Block::Heading(text) => {
                style.paint("1", &wrap(text))
            }
            Block::Verdict(Tone::Good, text) => style.paint("1;32", &wrap(text)),
            Block::Verdict(Tone::Bad, text) => style.paint("1;31", &wrap(text)),
            Block::Combination(_) if has_only_the_default(document) => return None,
            Block::Combination(name) => {
                let heading = format!("Combination {name}");
                format!("{}\n{}", style.paint("1", &heading), "─".repeat(heading.width()))
            }
            Block::Paragraph(text) => wrap(text),
            Block::Lines(lines) => {
                lines.iter().map(|line| format!("  {line}").trim_end().to_owned()).join("\n")
            }
            Block::Table(table) => tabulate(table, style),
        })
    });
    paragraphs.join("\n\n") + "\n"
}

fn has_only_the_default(document: &Document) -> bool {
    !document
        .blocks
        .iter()
        .any(|block| matches!(block, Block::Combination(name) if name != "default"))
}

fn wrap(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= LINE_WIDTH => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.into()),
        }
    }
    lines.join("\n")
}

fn tabulate(table: &Table, style: Style) -> String {
    let rows = table.shown(style.top.unwrap_or(0).max(ROWS));
    let has_units = table.columns.iter().any(|column| !column.unit.shown.is_empty());
    let mut lines = vec![String::new(); 1 + usize::from(has_units) + rows.len()];
    for (k, column) in table.columns.iter().enumerate() {
        let numeric = table.is_numeric(k);
        let mut cells = vec![column.title.clone()];
        cells.extend(has_units.then(|| column.unit.shown.clone()));
        let values = rows.iter().map(|row| row[k].as_str());
        let decimals = |text: &str| text.find(['.', 'e']).map_or(0, |point| text[point..].width());
        let most = if numeric { values.clone().map(decimals).max().unwrap_or(0) } else { 0 };
        cells.extend(
            values.map(|text| format!("{text}{}", " ".repeat(most.saturating_sub(decimals(text))))),
        );
        let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(cells) {
            let padding = " ".repeat(width - cell.width());
            *line +=
                &if numeric { format!("  {padding}{cell}") } else { format!("  {cell}{padding}") };
        }
    }
    if rows.len() < table.rows.len() {
        lines.push(format!(
            "  … and {} more rows; --json and --csv give them all",
            table.rows.len() - rows.len()
        ));
    }
    let caption = (!table.caption.is_empty()).then(|| style.paint("1", &wrap(&table.caption)));
    caption.into_iter().chain(lines.iter().map(|line| line.trim_end().to_owned())).join("\n")
}
