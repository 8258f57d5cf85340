//! One combination's chapter: the proof of collapse, its mechanisms, its history and its elastic state.

use indexmap::IndexMap;

use super::demonstration;
use super::page::Page;
use crate::history::LoadHistory;
use crate::model::Combination;
use crate::report::document::{Block, Describe, Document};
use crate::report::svg::View;
use crate::study::Study;

/// How many combined mechanisms are worked through.
const WORKED: usize = 10;
/// A history with more events than this is not drawn event by event.
const MOST_STEPS: usize = 30;

/// What a result has to say of each combination.
#[derive(Default)]
pub(super) struct Parts(IndexMap<String, Vec<Block>>);

impl Parts {
    pub fn of(result: Option<&impl Describe>, top: Option<usize>) -> Self {
        let mut parts = Self::default();
        for block in result.into_iter().flat_map(|result| Document::of(result, top).blocks) {
            match (block, parts.0.last_mut()) {
                (Block::Combination(name), _) => _ = parts.0.insert(name, Vec::new()),
                (block, Some((_, blocks))) => blocks.push(block),
                (_, None) => {}
            }
        }
        parts
    }

    pub fn about(&self, combination: &Combination) -> &[Block] {
        self.0.get(&combination.name).map_or(&[], Vec::as_slice)
    }
}

pub(super) fn write_all(page: &mut Page, view: &View, study: &Study) {
    let collapse = Parts::of(study.collapse.as_ref(), None);
    let mechanisms = Parts::of(study.mechanisms.as_ref(), Some(WORKED));
    let history = Parts::of(study.history.as_ref(), None);
    let elastic = Parts::of(study.elastic.as_ref(), None);
    for combination in &view.frame.combinations {
        let name = combination.name.as_str();
        if [&collapse, &elastic].iter().all(|parts| parts.about(combination).is_empty()) {
            continue;
        }
        page.chapter(&if name == "default" {
            "Analysis".into()
        } else {
            format!("Combination {name}")
        });
        let state = study.collapse.as_ref().and_then(|result| result.combinations.get(name));
        if let Some(state) = state {
            page.element("h3", "", "Collapse, and its proof");
            page.illustrated(collapse.about(combination), &state.figures(view, combination, true));
        }
        if let Some(set) =
            study.mechanisms.as_ref().and_then(|result| result.combinations.get(name))
        {
            demonstration::write(
                page,
                view,
                combination,
                set,
                state.and_then(|state| state.load_factor),
                false,
            );
            page.element("h3", "", "Mechanisms");
            set.figures(view, combination, None).iter().for_each(|figures| page.gallery(figures));
            page.blocks(mechanisms.about(combination));
        }
        if let Some((result, path)) =
            study.history.as_ref().and_then(|result| Some((result, result.combinations.get(name)?)))
        {
            page.element("h3", "", "Hinge by hinge");
            page.illustrated(history.about(combination), &result.figures(view, combination, path));
            stepper(page, view, path);
        }
        if let Some(state) = study.elastic.as_ref().and_then(|result| result.combinations.get(name))
        {
            page.element("h3", "", "Elastic state at λ = 1");
            page.illustrated(elastic.about(combination), &state.figures(view));
        }
    }
}

/// Every event's diagram. The script shows them one at a time.
fn stepper(page: &mut Page, view: &View, history: &LoadHistory) {
    if view.is_crowded() || !(2..=MOST_STEPS).contains(&history.events.len()) {
        return;
    }
    let steps = history.steps(view);
    page.markup(format_args!(
        r#"<div class="stepper"><h4>Event by event</h4><div class="controls" hidden>
<button type="button" class="back">Back</button><input type="range" min="1" max="{}" value="1" aria-label="Event"><button type="button" class="next">Next</button></div>"#,
        steps.len()
    ));
    page.gallery(&steps);
    page.markup("</div>");
}
