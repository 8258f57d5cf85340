//! A study as one web page that needs no other file, and any result as part of a page.

mod built;
mod checker;
mod class;
mod combination;
mod demonstration;
#[cfg(feature = "cli")]
pub(crate) mod live;
mod page;
mod problem;
mod summary;

use itertools::Itertools;

use super::Style;
use super::describe::ENVELOPES;
use super::document::{Block, Describe, Document, Medium};
use super::svg::{Escaped, View};
use crate::error::Result;
use crate::study::Study;
use page::Page;

const STYLE: &str = include_str!("report.css");
const SCRIPTS: [&str; 3] =
    [include_str!("theorems.js"), include_str!("demonstration.js"), include_str!("page.js")];
/// Tells the browser to fetch nothing, whatever the page holds.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// A reader who needs only part of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Audience {
    /// The verdict first, then the frame, its loads, its forces and each member's checks.
    Checker,
    /// The problem and the sliders, with the answer and the working hidden until they are asked for.
    Class,
}

/// What the terminal would show, with `picture` after the opening words.
pub(super) fn fragment(result: &(impl Describe + ?Sized), style: Style, picture: &str) -> String {
    let blocks = Document::bound_for(Medium::Terminal, result, style.top).blocks;
    let opening = |block: &&Block| matches!(block, Block::Title(_) | Block::Verdict(..));
    let (lead, rest) = blocks.split_at(blocks.iter().take_while(opening).count());
    let mut page = Page::default();
    page.blocks(lead);
    page.list("warnings", result.caveats().iter().map(|warning| format!("Warning: {warning}")));
    page.markup(picture);
    page.blocks(rest);
    page.html
}

impl Study {
    /// The calculation report: one self-contained HTML page.
    pub fn html(&self) -> String {
        self.page("", self.summary(), self.chapters())
    }

    /// The report that one kind of reader needs.
    ///
    /// # Errors
    /// For a checker, those of [`check`](crate::check()). For a class, those of [`mechanisms`](crate::mechanisms()).
    pub fn html_for(&self, audience: Audience) -> Result<String> {
        self.frame.require_plane_frame("report --for")?;
        match audience {
            Audience::Class => {
                let mut front = Page::default();
                front.list(
                    "warnings",
                    self.frame.warnings().iter().map(|warning| format!("Warning: {warning}")),
                );
                Ok(self.page("class", front, class::chapters(self)?))
            }
            Audience::Checker => {
                let check = self.worked.as_ref().map_err(Clone::clone)?;
                Ok(self.page(
                    "checker",
                    checker::front(self, check),
                    checker::chapters(self, check),
                ))
            }
        }
    }

    fn page(&self, class: &str, summary: Page, chapters: Page) -> String {
        let untitled = match self.frame.is_grillage() {
            true => "Plastic analysis of a grillage",
            false if self.frame.has_masonry() => "Limit analysis of masonry",
            false => "Plastic analysis of a plane frame",
        };
        let title = Escaped(self.frame.title().unwrap_or(untitled));
        let links = chapters
            .chapters
            .iter()
            .zip(1..)
            .map(|(name, k)| format!(r##"<a href="#part-{k}">{}</a>"##, Escaped(name)))
            .join("\n");
        let (summary, body, script) = (summary.html, chapters.html, SCRIPTS.concat());
        let (force, length) = (self.units.force.symbol(), self.units.length.symbol());
        let version = env!("CARGO_PKG_VERSION");
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body class="{class}">
<header>
<h1>{title}</h1>
{summary}<nav aria-label="Contents">{links}</nav>
</header>
<main>
{body}</main>
<footer>Calculated by Rotula {version}, in {force} and {length}.</footer>
<script type="module">
{script}</script>
</body>
</html>
"#
        )
    }

    /// The verdicts, the warnings and what is left out.
    fn summary(&self) -> Page {
        let mut page = Page::default();
        page.blocks(&Document::of(self, None).blocks);
        page.list("warnings", self.warnings.iter().map(|warning| format!("Warning: {warning}")));
        page
    }

    fn chapters(&self) -> Page {
        let (mut page, view) = (Page::default(), View::new(&self.frame));
        problem::write(&mut page, &view);
        combination::write_all(&mut page, &view, self);
        if let Some(elastic) = self.elastic.as_ref().filter(|elastic| !elastic.envelopes.is_empty())
        {
            page.chapter("Elastic envelopes");
            page.gallery(&view.envelopes(&elastic.envelopes));
            page.gallery(&elastic.influence_lines());
            page.write(|document| {
                document.kind = self.frame.kind;
                document.envelopes(ENVELOPES, self.units, &elastic.envelopes);
                document.case_reactions(self.units, &elastic.case_reactions);
                document.crossings(self.units, &elastic.moving);
                document.influence(self.units, &elastic.influence);
            });
        }
        if let Some(elastic) = self.elastic.as_ref().filter(|elastic| !elastic.limits.is_empty()) {
            page.chapter("Limits in service");
            page.write(|document| document.limits(self.units, &elastic.limits));
        }
        if let Some(thrust) = &self.thrust {
            page.chapter("Lines of thrust");
            page.illustrated(&Document::of(thrust, None).blocks, &thrust.figures());
        }
        if let Some(check) = &self.check {
            page.chapter("Checks");
            page.illustrated(&Document::of(check, None).blocks, &check.figures(&view));
        }
        if let Some(design) = &self.design {
            page.chapter("Design");
            page.gallery(&design.figures(&view));
            page.blocks(&Document::of(design, None).blocks);
        }
        let sections = self.frame.section_report();
        let figures = sections.figures().flatten().collect_vec();
        if !figures.is_empty() {
            page.chapter("Sections");
            page.gallery(&figures);
            page.blocks(&Document::of(&sections, None).blocks);
        }
        page
    }
}
