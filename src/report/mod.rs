//! Results as text, spreadsheet tables, pictures and a web page. This layer computes no mechanics.

mod csv;
mod describe;
mod document;
mod html;
mod svg;
mod tables;
mod text;

pub use html::Audience;
#[cfg(feature = "cli")]
pub(crate) use html::live;
pub use tables::{Cell, Table};
pub use text::Style;

use crate::named::Named;
use document::{Describe, Document, Medium};

/// A hinge that turns less than this share of the most only lets others shorten, and is not shown.
const SLIGHT_HINGE: f64 = 2e-3;

/// A result that can be written out. Its JSON form comes from [`serde::Serialize`].
///
/// Only this crate's results implement the trait.
pub trait Report: Describe + serde::Serialize {
    /// The report that the command line prints.
    fn text(&self, style: Style) -> String {
        text::render(&Document::bound_for(Medium::Terminal, self, style.top), style)
    }

    /// The same report as HTML without a style sheet, to go inside a page or a notebook.
    fn html_fragment(&self, style: Style) -> String {
        html::fragment(self, style, "")
    }

    /// Each table at full precision, by name.
    fn tables(&self) -> Named<Table> {
        tables::gather(&Document::bound_for(Medium::Spreadsheet, self, None))
    }

    /// Each table at full precision, as a file name and its CSV text.
    fn csv(&self) -> Vec<(String, String)> {
        let file = |(name, table)| (format!("{name}.csv"), csv::render(&table));
        self.tables().into_iter().map(file).collect()
    }

    /// Likely slips in the problem, and caveats on the result.
    fn warnings(&self) -> &[String] {
        self.caveats()
    }
}

impl<T: Describe + serde::Serialize> Report for T {}

/// A result that can be drawn.
pub trait Picture: Report {
    /// A self-contained SVG image.
    fn svg(&self) -> String;

    /// The same, with ranked figures cut as short as `style` cuts the text.
    fn svg_with(&self, _style: Style) -> String {
        self.svg()
    }

    /// As [`Report::html_fragment`], with the picture after the verdict.
    fn illustrated_fragment(&self, style: Style) -> String {
        html::fragment(self, style, &self.svg_with(style))
    }
}
