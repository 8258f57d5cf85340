//! The page for a class: the problem, the sliders to try on it, and the answer only when asked for.

use super::page::Page;
use super::{combination, demonstration};
use crate::error::{Error, Result};
use crate::mechanisms::Mechanisms;
use crate::model::Combination;
use crate::report::document::Document;
use crate::report::svg::{Loads, View};
use crate::study::Study;

/// With several unknowns any inequality may matter, so this many are worked through.
const MOST_INEQUALITIES: usize = 100;

pub(super) fn chapters(study: &Study) -> Result<Page> {
    let (Some(collapse), Some(sized)) = (&study.collapse, &study.mechanisms) else {
        let why = study
            .left_out
            .iter()
            .find(|line| line.contains("echanisms"))
            .map_or("", String::as_str);
        return Err(Error::input("a page for a class needs the method of mechanisms")
            .hint(why.trim_end_matches('.')));
    };
    let working = study.exercise.as_ref().unwrap_or(sized);
    let (mut page, asked, view) =
        (Page::default(), View::new(&working.frame), View::new(&study.frame));
    let combinations = study.frame.ultimate()?;
    problem(&mut page, &asked, working, &combinations, study.exercise.is_some());

    let sliders = |page: &mut Page| {
        for &combination in &combinations {
            let Some(set) = sized.combinations.get(&combination.name) else { continue };
            name(page, combination);
            let factor =
                collapse.combinations.get(&combination.name).and_then(|state| state.load_factor);
            if !demonstration::write(
                page,
                &view,
                combination,
                set,
                factor,
                study.exercise.is_none(),
            ) {
                page.element(
                    "p",
                    "aside",
                    "There are no sliders for this frame; `rotula bounds` tries a guess on any.",
                );
            }
        }
    };
    // The sliders need the strengths, which may be the answer.
    if study.exercise.is_none() {
        page.chapter("Try it");
        sliders(&mut page);
    }

    page.chapter("The answer");
    page.markup(r#"<details class="answer"><summary>Show the answer</summary>"#);
    page.write(|document| match &study.design {
        Some(design) if study.exercise.is_some() => document.verdict_of(Some(design)),
        _ => document.verdict_of(Some(collapse)),
    });
    for &combination in &combinations {
        name(&mut page, combination);
        collapse
            .combinations
            .get(&combination.name)
            .into_iter()
            .for_each(|state| page.gallery(&state.figures(&view, combination, false)));
    }
    if study.exercise.is_some() {
        sliders(&mut page);
    }
    page.markup("</details>");

    page.chapter("The working");
    page.markup(r#"<details class="working-out"><summary>Show the working</summary>"#);
    let parts = combination::Parts::of(
        Some(working),
        working.has_several_unknowns().then_some(MOST_INEQUALITIES),
    );
    for &combination in &combinations {
        let Some(set) = working.combinations.get(&combination.name) else { continue };
        name(&mut page, combination);
        set.figures(&asked, combination, None).iter().for_each(|figures| page.gallery(figures));
        page.blocks(parts.about(combination));
    }
    if let Some(design) = study.design.as_ref().filter(|design| design.unknowns.len() > 1) {
        page.element("h3", "", "The lightest design");
        page.illustrated(&Document::of(design, None).blocks, &design.figures(&view));
    }
    page.markup("</details>");
    Ok(page)
}

fn name(page: &mut Page, combination: &Combination) {
    if combination.name != "default" {
        page.element("h3", "", &format!("Combination {}", combination.name));
    }
}

fn problem(
    page: &mut Page,
    view: &View,
    working: &Mechanisms,
    combinations: &[&Combination],
    is_unsized: bool,
) {
    let (frame, units) = (view.frame, working.units);
    page.chapter("The problem");
    let task = match units.load_and_unit() {
        _ if is_unsized => {
            "Find the least plastic moments with which the frame carries these loads.".into()
        }
        Some((load, unit)) => {
            format!("Find the load {load} = λ {unit} at which the frame collapses.")
        }
        None => format!(
            "Find the load factor λ at which the frame collapses. Plastic moments are in {}.",
            units.moment()
        ),
    };
    page.element("p", "", &task);
    let figure = |combination: &&Combination| {
        let loads = if is_unsized {
            Loads::fixed(frame, &combination.terms)
        } else {
            Loads::growing(frame, combination, 1.0)
        };
        let title = if combination.name == "default" {
            "Frame and loads".into()
        } else {
            format!("Combination {}", combination.name)
        };
        view.exercise(&title, &loads)
    };
    page.gallery(&combinations.iter().map(figure).collect::<Vec<_>>());
    page.markup("<details><summary>The data in tables</summary>");
    page.write(|document| {
        super::problem::structure(document, frame);
        super::problem::sections(document, frame);
    });
    page.markup("</details>");
}
