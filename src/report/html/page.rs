//! The elements that a report is made of. All text passes through [`Escaped`].

use std::fmt::Write;

use itertools::Itertools;

use crate::report::document::{Block, Document, Table, Tone};
use crate::report::svg::{Escaped, Figure, INHERITED, Px};
use crate::words::count;

/// A longer table is folded away until it is asked for, or printed.
const OPEN_ROWS: usize = 24;
/// A longer table is cut short, to keep the page light.
const MOST_ROWS: usize = 1000;

#[derive(Default)]
pub(super) struct Page {
    pub html: String,
    /// The titles of the chapters, whose ids are `part-1`, `part-2` and so on.
    pub chapters: Vec<String>,
    /// Whether long tables stay open, as on a page that is made to be printed.
    pub is_unfolded: bool,
}

/// Escaped text, in which what stands between backticks is set as code.
fn prose(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 {
        return Escaped(text).to_string();
    }
    let part = |(k, part): (usize, &str)| match k % 2 {
        0 => Escaped(part).to_string(),
        _ => format!("<code>{}</code>", Escaped(part)),
    };
    text.split('`').enumerate().map(part).collect()
}

impl Page {
    /// Adds markup, which must hold no unescaped text from the problem.
    pub fn markup(&mut self, markup: impl std::fmt::Display) {
        _ = writeln!(self.html, "{markup}");
    }

    pub fn element(&mut self, tag: &str, class: &str, text: &str) {
        let class = if class.is_empty() { String::new() } else { format!(r#" class="{class}""#) };
        self.markup(format_args!("<{tag}{class}>{}</{tag}>", prose(text)));
    }

    pub fn chapter(&mut self, title: &str) {
        self.chapters.push(title.into());
        let number = self.chapters.len();
        self.markup(format_args!(r#"<h2 id="part-{number}">{}</h2>"#, Escaped(title)));
    }

    pub fn list<T: AsRef<str>>(&mut self, class: &str, items: impl IntoIterator<Item = T>) {
        let items =
            items.into_iter().map(|item| format!("<li>{}</li>", prose(item.as_ref()))).join("\n");
        if !items.is_empty() {
            self.markup(format_args!(r#"<ul class="{class}">{items}</ul>"#));
        }
    }

    pub fn figure(&mut self, figure: &Figure) {
        let (corner, size) = (figure.bounds.low, figure.bounds.size());
        let [x, y, width, height] = [corner.x, corner.y, size.x, size.y].map(Px);
        let (title, note, body) = (Escaped(&figure.title), Escaped(&figure.note), &figure.body);
        self.markup(format_args!(
            r#"<figure><svg role="img" aria-label="{title}" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" {INHERITED}>{body}</svg>
<figcaption><b>{title}</b> {note}</figcaption></figure>"#
        ));
    }

    pub fn gallery(&mut self, figures: &[Figure]) {
        if !figures.is_empty() {
            self.markup(r#"<div class="gallery">"#);
            figures.iter().for_each(|figure| self.figure(figure));
            self.markup("</div>");
        }
    }

    /// Words first, then the figures, then the tables and the working.
    pub fn illustrated(&mut self, blocks: &[Block], figures: &[Figure]) {
        let is_lead = |block: &&Block| {
            matches!(block, Block::Title(_) | Block::Verdict(..) | Block::Paragraph(_))
        };
        let (lead, rest) = blocks.split_at(blocks.iter().take_while(is_lead).count());
        self.blocks(lead);
        self.gallery(figures);
        self.blocks(rest);
    }

    pub fn write(&mut self, describe: impl FnOnce(&mut Document)) {
        let mut document = Document::default();
        describe(&mut document);
        self.blocks(&document.blocks);
    }

    pub fn blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            match block {
                Block::Title(_) => {}
                Block::Verdict(Tone::Plain, text) => self.element("p", "verdict", text),
                Block::Verdict(Tone::Good, text) => self.element("p", "verdict good", text),
                Block::Verdict(Tone::Bad, text) => self.element("p", "verdict bad", text),
                Block::Combination(name) if name == "default" => {}
                Block::Combination(name) => self.element("h3", "", &format!("Combination {name}")),
                Block::Heading(text) => self.element("h4", "", text),
                Block::Paragraph(text) => self.element("p", "", text),
                Block::Lines(lines) => self.lines(lines),
                Block::Table(table) => self.table(table),
            }
        }
    }

    fn lines(&mut self, lines: &[String]) {
        match lines.iter().map(|line| line.strip_prefix("- ")).collect::<Option<Vec<_>>>() {
            Some(items) => self.list("", items),
            None => self.markup(format_args!(
                "<pre>{}</pre>",
                lines.iter().map(|line| Escaped(line)).join("\n")
            )),
        }
    }

    fn table(&mut self, table: &Table) {
        let (caption, total) = (Escaped(&table.caption), table.rows.len());
        let is_folded = total > OPEN_ROWS && !self.is_unfolded;
        if is_folded {
            let name = if table.caption.is_empty() { "Table" } else { &table.caption };
            self.markup(format_args!(
                "<details><summary>{} ({})</summary>",
                Escaped(name),
                count(total, "row")
            ));
        }
        // Focusable, so that a table wider than the screen can be scrolled by keyboard.
        self.markup(r#"<div class="table" tabindex="0"><table>"#);
        if !is_folded && !table.caption.is_empty() {
            self.markup(format_args!("<caption>{caption}</caption>"));
        }
        let classes = (0..table.columns.len())
            .map(|k| if table.is_numeric(k) { "" } else { r#" class="t""# })
            .collect_vec();
        let heads = table.columns.iter().zip(&classes).map(|(column, class)| {
            format!(
                r#"<th scope="col"{class}>{}<small>{}</small></th>"#,
                Escaped(&column.title),
                Escaped(&column.unit.shown)
            )
        });
        self.markup(format_args!("<thead><tr>{}</tr></thead><tbody>", heads.format("")));
        for row in table.shown(MOST_ROWS) {
            let cells = row.iter().zip(&classes).map(|(text, class)| {
                let (sign, rest) = text
                    .strip_prefix('-')
                    .filter(|_| class.is_empty())
                    .map_or(("", &text[..]), |size| ("−", size));
                format!("<td{class}>{sign}{}</td>", Escaped(rest))
            });
            self.markup(format_args!("<tr>{}</tr>", cells.format("")));
        }
        self.markup("</tbody></table></div>");
        if total > MOST_ROWS {
            self.element("p", "aside", &format!("These are the first {MOST_ROWS} rows; the analysis's own command gives them all with --csv."));
        }
        if is_folded {
            self.markup("</details>");
        }
    }
}
