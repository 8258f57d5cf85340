//! What a student's hinges give, and no more of the answer than that.

use itertools::Itertools;

use super::animation::animated;
use super::aspects::{named, under};
use super::{Pane, html};
use crate::bounds::{Bounds, Position};
use crate::error::{Error, ErrorKind, Result};
use crate::model::Frame;
use crate::options::Options;
use crate::report::document::Tone;
use crate::report::svg::{Figure, Loads, View};

pub(super) fn pane(frame: &Frame, hinges: &[String], options: &Options) -> Result<Pane> {
    // An exercise has one set of loads.
    let first = frame.ultimate_as_given()?[0];
    let frame = &frame.keeping(|own| own.name == first.name);
    let hinges: Vec<Position> = hinges.iter().map(|name| name.parse()).try_collect()?;
    let refusal =
        match (!hinges.is_empty()).then(|| crate::trial_mechanism(frame, &hinges, options)) {
            Some(Ok(bounds)) => return Ok(bounded(&bounds)),
            Some(Err(refusal)) if refusal.kind() != ErrorKind::Input => return Err(refusal),
            outcome => outcome.and_then(Result::err),
        };
    let loads = Loads::growing(frame, first, 1.0);
    let figure = View::new(frame).exercise(&under("Frame and loads", first), &loads);
    Ok(Pane {
        verdict: prompt(refusal.as_ref()),
        figures: html(|page| page.gallery(&[figure])),
        ..Pane::default()
    })
}

fn bounded(bounds: &Bounds) -> Pane {
    let Some((name, bound)) = bounds.combinations.iter().next() else {
        return Pane::describing(bounds, None, &[]);
    };
    let combination = named(&bounds.frame, name);
    let figures = animated(&bounds.frame, |view| bounds.figures(view, combination, bound));
    let titled = |figure: Figure| Figure { title: capitalised(&figure.title), ..figure };
    let mut pane = Pane::describing(bounds, None, &figures.into_iter().map(titled).collect_vec());
    if let Some(advice) = bound.advice() {
        pane.verdict += &html(|page| page.element("p", "advice", &sentence(&advice)));
    }
    let next = bound.trial.as_ref().and_then(|trial| trial.next.as_ref());
    Pane { advised: next.map(|next| next.hinges.clone()).unwrap_or_default(), ..pane }
}

/// What to do first, or why the hinges so far bound nothing.
fn prompt(refusal: Option<&Error>) -> String {
    let fault = refusal.and_then(|refusal| refusal.diagnostics().first());
    let task = "how does it collapse? Place hinges until they make a mechanism";
    html(|page| {
        let verdict = sentence(fault.map_or(task, |fault| &fault.message));
        page.write(|document| document.verdict(Tone::Plain, verdict));
        if let Some(hint) = fault.and_then(|fault| fault.hint.as_ref()) {
            page.element("p", "advice", &sentence(hint));
        }
    })
}

/// With a capital, unless it starts with a symbol such as λ.
fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

fn sentence(clause: &str) -> String {
    capitalised(clause) + if clause.ends_with('?') { "" } else { "." }
}
