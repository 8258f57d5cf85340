//! The live demonstration of the two bound theorems: its controls, and the numbers behind them.
//!
//! `theorems.js` only adds up multiples of what is given here, and `demonstration.js` shows the sums.

use itertools::Itertools;
use serde::Serialize;

use super::page::Page;
use crate::collapse::AGREEMENT;
use crate::mechanisms::{Cause, Mechanism, MechanismSet, Redundants};
use crate::model::Combination;
use crate::report::svg::{Escaped, Figure, Linkwork, Loads, Span, View};
use crate::words::{figures, number};

/// More sliders than this are a chore and no longer a lesson.
const MOST_SLIDERS: usize = 12;
/// Steps of a slider from zero to one mechanism, or to the capacity of a redundant.
const STEPS: f64 = 20.0;

#[derive(Serialize)]
struct Numbers<'a> {
    collapse: f64,
    sections: Vec<Section>,
    mechanisms: Vec<Motion<'a>>,
    linkwork: Linkwork,
    spans: Vec<Span>,
}

#[derive(Serialize)]
struct Section {
    /// Under a negative force and under a positive one.
    capacities: [f64; 2],
    axial: bool,
    /// Its force under the constant loads, the growing loads, then each redundant.
    forces: Vec<f64>,
}

#[derive(Serialize)]
struct Motion<'a> {
    /// Each critical section that yields, with its rotation or extension.
    amounts: &'a [(usize, f64)],
    growing: f64,
    constant: f64,
}

struct Slider {
    name: String,
    /// It runs from minus this to this.
    limit: f64,
    step: f64,
    start: f64,
    best: f64,
}

/// Writes the demonstration, and says so, if the frame is small enough. `collapse` is the load factor with any
/// axial interaction, which the mechanisms leave out.
pub(super) fn write(
    page: &mut Page,
    view: &View,
    combination: &Combination,
    set: &MechanismSet,
    collapse: Option<f64>,
    hides_answer: bool,
) -> bool {
    let (Some(redundants), Some(lowest), Some(factor)) =
        (&set.redundants, set.lowest(), set.load_factor)
    else {
        return false;
    };
    if set.independent.len() > MOST_SLIDERS || set.true_factor.is_some() || view.is_crowded() {
        return false;
    }
    let is_bounded = set.critical_sections.iter().all(|s| s.strength().greatest().is_finite());
    if !view.frame.is_plain() || !is_bounded {
        page.element("p", "aside", "The live demonstration of the bound theorems is left out: it cannot follow tapers, haunches, joints, or bars and supports that act one way or give way.");
        return false;
    }
    let (mechanism, linkwork) =
        view.live_mechanism(set, &Loads::growing(view.frame, combination, factor));
    let (diagram, spans) = view.live_diagram(set, redundants);
    page.markup(r#"<section class="demonstration" hidden>"#);
    page.element("h3", "", "Try the bound theorems");
    page.element("p", "", "Any mechanism gives a load factor at or above the true one. Any diagram that is in equilibrium and within yield gives one at or below it. Move the sliders until the two meet.");
    if let Some(collapse) =
        collapse.filter(|collapse| (collapse - factor).abs() > 10.0 * AGREEMENT * factor)
    {
        let [alone, true_factor] = [factor, collapse].map(|value| figures(value, 5));
        page.element("p", "aside spoiler", &format!("This is for bending alone, so the bounds meet at {alone}. With axial force, collapse is at {true_factor}."));
    }
    page.markup(format_args!(
        r#"<div class="scale"><div class="track" aria-hidden="true"><i class="safe"></i><i class="unsafe"></i><b></b></div>
<p role="status"><span>lower bound <output class="lower"></output></span> <span class="spoiler">λ = {}</span> <span>upper bound <output class="upper"></output></span></p></div>
<div class="panels">"#,
        figures(factor, 5)
    ));
    panel(
        page,
        "upper",
        ["Mix the mechanisms", "Snap to the lowest mechanism"],
        &mechanism,
        mixers(set, lowest, hides_answer),
        (set, "Rotations, as multiples of θ"),
    );
    panel(
        page,
        "lower",
        ["Set the redundants", "Snap to the best diagram"],
        &diagram,
        setters(view, set, redundants),
        (set, &format!("Moments, in {}", view.frame.units.moment())),
    );
    let sections = set.critical_sections.iter().map(|s| Section {
        capacities: s.capacities.unwrap_or([s.capacity; 2]),
        axial: s.is_axial,
        forces: redundants
            .particular
            .iter()
            .chain(&redundants.units)
            .map(|field| {
                let forces = set.actions.forces_at(field, s.station);
                if s.is_axial { forces.n } else { forces.m }
            })
            .collect(),
    });
    let mechanisms = set.independent.iter().map(|m| Motion {
        amounts: &m.amounts,
        growing: m.external_work,
        constant: m.constant_work,
    });
    let numbers = Numbers {
        collapse: factor,
        sections: sections.collect(),
        mechanisms: mechanisms.collect(),
        linkwork,
        spans,
    };
    // Names stay in the markup, so the JSON holds nothing that could end its element.
    let json = serde_json::to_string(&numbers).unwrap_or_default();
    page.markup(format_args!(r#"</div><script type="application/json">{json}</script></section>"#));
    true
}

fn mixers(set: &MechanismSet, lowest: &Mechanism, hides_answer: bool) -> Vec<Slider> {
    let shares =
        set.independent.iter().map(|mechanism| lowest.share_of(&mechanism.name)).collect_vec();
    let limit = shares.iter().map(|share| share.abs().ceil()).fold(2.0, f64::max);
    // Starting from a wrong guess leaves something to find.
    let working = || set.independent.iter().filter(|mechanism| mechanism.load_factor.is_some());
    let is_wrong = |mechanism: &&Mechanism| {
        mechanism.load_factor > lowest.load_factor.map(|factor| factor * (1.0 + AGREEMENT))
    };
    let first = working().find(is_wrong).or((!hides_answer).then_some(lowest));
    let slider = |(mechanism, best): (&Mechanism, f64)| Slider {
        name: mechanism.name.clone(),
        limit,
        step: 1.0 / STEPS,
        start: first.map_or(0.0, |first| first.share_of(&mechanism.name)),
        best,
    };
    set.independent.iter().zip(shares).map(slider).collect()
}

fn setters(view: &View, set: &MechanismSet, redundants: &Redundants) -> Vec<Slider> {
    let units = view.frame.units;
    let slider = |(&index, &best): (&usize, &f64)| {
        let section = &set.critical_sections[index];
        let name = match section.cause {
            Cause::Axial => format!("N in {} ({})", section.member, units.force.symbol()),
            _ => format!("M at {} ({})", section.name, units.moment()),
        };
        let limit = section.strength().greatest();
        Slider { name, limit, step: limit / STEPS, start: 0.0, best }
    };
    redundants.sections.iter().zip(&redundants.optimum).map(slider).collect()
}

fn panel(
    page: &mut Page,
    bound: &str,
    [title, snap]: [&str; 2],
    figure: &Figure,
    sliders: Vec<Slider>,
    (set, quantity): (&MechanismSet, &str),
) {
    page.markup(format_args!(r#"<div class="panel {bound}"><h4>{title}: the {bound} bound</h4>"#));
    page.figure(figure);
    for Slider { name, limit, step, start, best } in &sliders {
        // Sliders count whole steps, so that zero and the limits are always exactly within reach.
        let (steps, shown) = ((limit / step).round(), number(*start));
        page.markup(format_args!(
            r#"<label><span>{}</span><input type="range" min="-{steps}" max="{steps}" data-step="{step:?}" data-start="{start:?}" data-best="{best:?}"><span class="value">{shown}</span></label>"#,
            Escaped(name)
        ));
    }
    if sliders.is_empty() {
        page.element("p", "aside", "There are no redundants: statics alone settles the diagram.");
    }
    let readings = set
        .critical_sections
        .iter()
        .map(|section| format!("<div><dt>{}</dt><dd></dd></div>", Escaped(&section.name)));
    let bars = if set.critical_sections.iter().any(|section| section.is_axial) {
        "; for a bar, along it"
    } else {
        ""
    };
    page.markup(format_args!(
        r#"<p class="aside">{}{bars}</p><dl class="readings">{}</dl>"#,
        Escaped(quantity),
        readings.format("")
    ));
    page.markup(format_args!(r#"<p class="working"></p><button type="button" class="snap">{snap}</button> <button type="button" class="reset">Start again</button></div>"#));
}
