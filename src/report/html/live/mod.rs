//! One result at a time, as pieces of HTML for the page of `rotula open`.

mod animation;
mod aspects;
mod practice;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::page::Page;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::model::Frame;
use crate::options::Options;
use crate::report::document::{Block, Describe, Document};
use crate::report::svg::{Figure, Loads, View};

/// Members times combinations.
const MOST_AT_ONCE: usize = 24;

/// What the reader wants to see.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "name", rename_all = "lowercase")]
pub enum Aspect {
    /// The collapse mechanism, in motion.
    Mechanism,
    /// The forces at collapse.
    Diagrams,
    /// The elastic state.
    Deflection,
    /// The forces at each event.
    History {
        /// Whether equilibrium is on the deformed shape.
        second_order: bool,
    },
    /// The utilisation of each member, and its working; or, in masonry, the range of its thrust.
    Checks,
    /// The bounds that some hinges give, and no more of the answer than that.
    Practice {
        /// As `bounds` takes them.
        hinges: Vec<String>,
    },
}

impl Aspect {
    /// Refuses a view that a structure does not have, by the names on the page.
    fn require_of(&self, frame: &Frame) -> Result<()> {
        let (structure, views) = match self {
            Self::History { .. } | Self::Checks | Self::Practice { .. } if frame.is_grillage() => {
                ("a grillage", "Mechanism, Diagrams and Deflection, which checks its limits")
            }
            Self::Deflection | Self::History { .. } | Self::Practice { .. }
                if frame.has_masonry() =>
            {
                ("masonry", "Mechanism, Diagrams and Checks, which gives the range of its thrust")
            }
            _ => return Ok(()),
        };
        Err(Error::input(format!("this view does not apply to {structure}"))
            .hint(format!("its views are {views}")))
    }
}

/// A result. The problem's own text is escaped in all of its HTML.
#[derive(Debug, Default, Serialize)]
pub struct Pane {
    verdict: String,
    /// Figures to be shown one at a time.
    steps: Vec<String>,
    figures: String,
    details: String,
    /// The point of each plastic hinge.
    hinges: Vec<[f64; 2]>,
    members: Vec<Checked>,
    /// The hinges to try next.
    advised: Vec<String>,
    /// Plain text.
    warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
struct Checked {
    name: String,
    /// The class of its colour in the figure.
    band: &'static str,
    working: String,
}

fn html(write: impl FnOnce(&mut Page)) -> String {
    let mut page = Page::default();
    write(&mut page);
    page.html
}

impl Pane {
    /// Runs the analysis that an aspect needs, under one combination or under all.
    pub fn of(
        frame: &Frame,
        aspect: &Aspect,
        combination: Option<&str>,
        options: &Options,
    ) -> Result<Self> {
        aspect.require_of(frame)?;
        // A combination that has gone from the text is no longer a choice.
        let chosen =
            combination.filter(|name| frame.combinations.iter().any(|own| own.name == *name));
        let chosen = chosen.map(|name| frame.with_combination(name)).transpose()?;
        let frame = chosen.as_ref().unwrap_or(frame);
        match aspect {
            Aspect::Mechanism => aspects::mechanism(frame, options),
            Aspect::Diagrams => aspects::diagrams(frame, options),
            Aspect::Deflection => aspects::deflection(frame, options),
            Aspect::History { second_order } => {
                aspects::history(frame, &options.clone().second_order(*second_order))
            }
            Aspect::Checks if frame.has_masonry() => aspects::thrust(frame, options),
            Aspect::Checks => aspects::checks(frame, options),
            Aspect::Practice { hinges } => practice::pane(frame, hinges, options),
        }
    }

    /// The same, only if it takes so little time that it need never be cancelled.
    pub fn at_once(frame: &Frame, aspect: &Aspect, combination: Option<&str>) -> Option<Self> {
        let is_quick = matches!(aspect, Aspect::Mechanism | Aspect::Diagrams | Aspect::Deflection)
            && frame.members.len() * frame.combinations.len() <= MOST_AT_ONCE
            && frame.moving.trains.is_empty();
        is_quick.then(|| Self::of(frame, aspect, combination, &Options::default()).ok())?
    }

    /// A design, with the sized frame.
    pub fn of_design(design: &Design) -> Self {
        Self::describing(design, None, &design.figures(&View::new(&design.collapse.frame)))
    }

    /// The verdicts of a result, some figures, and what else it says: of one combination, if one is named.
    fn describing(result: &impl Describe, combination: Option<&str>, figures: &[Figure]) -> Self {
        let mut is_wanted = true;
        let blocks = Document::of(result, None).blocks.into_iter().filter(|block| {
            if let Block::Combination(name) = block {
                is_wanted = combination.is_none_or(|wanted| wanted == name);
            }
            // The page has no use for flags to type.
            let is_flags = matches!(block, Block::Lines(lines) if lines.concat().trim_start().starts_with("--"));
            is_wanted && !is_flags
        });
        let (verdicts, rest): (Vec<_>, Vec<_>) =
            blocks.partition(|block| matches!(block, Block::Verdict(..)));
        Self {
            verdict: html(|page| page.blocks(&verdicts)),
            figures: html(|page| page.gallery(figures)),
            details: html(|page| page.blocks(&rest)),
            warnings: result.caveats().to_vec(),
            ..Self::default()
        }
    }
}

/// The names that a reader may choose a combination by.
pub fn combinations(frame: &Frame) -> Vec<String> {
    let whole = frame.combinations.iter().filter(|combination| combination.arranges.is_none());
    whole.map(|combination| combination.name.clone()).collect_vec()
}

/// The structure under one combination's loads, as a figure in HTML.
pub fn layout(frame: &Frame, combination: Option<&str>) -> String {
    let all = &frame.combinations;
    let shown = all.iter().find(|own| Some(own.name.as_str()) == combination).unwrap_or(&all[0]);
    let title = aspects::under("Structure and loads", shown);
    html(|page| page.figure(&View::new(frame).layout(&title, &Loads::fixed(frame, &shown.terms))))
}

/// The same under its first combination, to be shown small.
pub fn thumbnail(frame: &Frame) -> String {
    let loads = Loads::fixed(frame, &frame.combinations[0].terms);
    let draw = if frame.is_grillage() { View::layout } else { View::loaded };
    html(|page| page.figure(&draw(&View::new(frame), "", &loads)))
}
