//! The bounds from a guess, as the theorems give them step by step.

use itertools::Itertools;

use super::factor;
use super::mechanisms::{Notation, flow, needed, plastic_moments, working};
use crate::bounds::{Bound, Bounds, Misplaced, Move, Trial};
use crate::model::Frame;
use crate::report::document::{Column, Describe, Document, Tone, row};
use crate::units::Units;
use crate::words::{self, number};

impl Describe for Bounds {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        for (name, bound) in self.combinations.iter() {
            let under =
                if self.combinations.len() > 1 { format!("{name}: ") } else { String::new() };
            document.verdict(
                if bound.exact && !self.bending_only { Tone::Good } else { Tone::Plain },
                under
                    + &verdict(bound, self.units)
                    + if self.bending_only { ", in bending alone" } else { "" },
            );
        }
        if self.bending_only {
            document.paragraph(super::BENDING_ONLY);
        }
        for (name, bound) in self.combinations.iter() {
            if let Some((trial, upper)) = bound.trial.as_ref().zip(bound.upper_bound) {
                document.combination(Some(name));
                mechanism(document, &self.frame, bound, trial, upper);
                scaling(document, self.units, bound, trial, upper);
                conditions(document, bound, trial);
            } else if let Some(lower) = bound.lower_bound {
                document.combination(Some(name));
                moments(document, self.units, bound, lower);
            }
        }
        document.crossings(self.units, &self.frame.moving.crossings);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

/// The verdict on a frame whose plastic moments are unknown.
fn need(bound: &Bound, units: Units) -> Option<String> {
    let trial = bound.trial.as_ref().map(|trial| &trial.mechanism);
    let size = |mp: f64| format!("{} {}", factor(mp), units.moment());
    Some(match (bound.mp.filter(|&mp| mp > 0.0), bound.safe_mp) {
        (Some(mp), _) | (None, Some(mp)) if bound.exact => {
            format!("The guess is exact: the frame needs {}", needed(units, mp))
        }
        (Some(least), Some(safe)) => {
            format!("The frame needs {} ≤ Mp ≤ {}", factor(least), size(safe))
        }
        (Some(least), None) => format!("The frame needs Mp ≥ {}", size(least)),
        (None, Some(safe)) => format!("The frame is safe with Mp = {}", size(safe)),
        (None, None) => format!(
            "A safe frame has {}",
            Notation::new(trial?, units).inequality(trial?.demand.as_ref()?)
        ),
    })
}

fn verdict(bound: &Bound, units: Units) -> String {
    if let Some(need) = need(bound, units) {
        return need;
    }
    if let Some(formula) = bound
        .upper_bound
        .or(bound.lower_bound)
        .filter(|_| bound.exact)
        .and_then(|value| units.load_at(value))
    {
        return format!("The guess is exact: collapse is at {formula}");
    }
    let (load, unit) = units
        .load_and_unit()
        .map_or(("λ", String::new()), |(load, unit)| (load, format!(" {unit}")));
    let factor = |value: f64| factor(value) + &unit;
    match (bound.lower_bound.map(factor), bound.upper_bound.map(factor)) {
        (_, Some(value)) | (Some(value), None) if bound.exact => {
            format!("The guess is exact: collapse is at {load} = {value}")
        }
        (Some(lower), Some(upper)) => format!("Collapse lies in {lower} ≤ {load} ≤ {upper}"),
        (Some(lower), None) => format!("Collapse is at {load} ≥ {lower}"),
        (None, Some(upper)) => format!("Collapse is at {load} ≤ {upper}"),
        (None, None) => "The guess gives no bound".into(),
    }
}

fn mechanism(document: &mut Document, frame: &Frame, bound: &Bound, trial: &Trial, upper: f64) {
    let units = frame.units;
    document.heading("1. Upper bound, by virtual work");
    if trial.freedoms > 1 {
        document.paragraph(format!(
            "These hinges leave {} degrees of freedom, and so hold many mechanisms. None gives a better bound than this one.",
            trial.freedoms
        ));
    }
    document.lines(working(&trial.mechanism, frame, 0));
    for Misplaced { hinge, mp, weaker, weaker_mp } in &trial.misplaced {
        let (yields, together) =
            if weaker.len() == 1 { ("yields", "") } else { ("yield", " together") };
        document.paragraph(format!(
            "At a joint, hinges form in the weaker member. {hinge} has Mp = {}, and cannot reach it: {} {yields} first, at {}{together}.",
            number(*mp), words::list(weaker), number(*weaker_mp)
        ));
    }
    if let Some(sized) = &bound.sized {
        document.paragraph(format!(
            "The rest is for plastic moments of {}.",
            plastic_moments(sized, units)
        ));
    }
    document.heading(format!("2. The moments at λ = {}", factor(upper)));
    document.paragraph(match trial.redundancy_left {
        0 => "With every hinge at yield, equilibrium settles all the other moments.".into(),
        left => format!(
            "The mechanism is partial: with every hinge at yield, {left} {}, so many diagrams are in equilibrium. \
             Linear programming chose one whose worst section is as low as it can be.",
            if left == 1 { "redundancy remains" } else { "redundancies remain" }
        ),
    });
    document.member_forces("", units, trial.members.iter());
    let columns = [
        Column::new("Section"),
        Column::new("Share of capacity").digits(super::FACTOR_DIGITS),
        Column::of("M", units.moment()),
        Column::of("N", units.force.symbol()),
    ];
    let shown = columns.len() - usize::from(!trial.breaches.iter().any(|breach| breach.is_axial));
    let rows = trial.breaches.iter().map(|breach| {
        let [moment, axial] =
            [false, true].map(|axial| (axial == breach.is_axial).then_some(breach.force));
        row![breach.section.as_str(), breach.utilisation, moment, axial]
            .into_iter()
            .take(shown)
            .collect()
    });
    document.table("breaches", "Past yield", columns.into_iter().take(shown), rows);
}

fn scaling(document: &mut Document, units: Units, bound: &Bound, trial: &Trial, upper: f64) {
    document.heading("3. Lower bound, by scaling down");
    let (upper, worst) = (factor(upper), factor(trial.utilisation));
    document.paragraph(match bound.lower_bound.map(factor) {
        _ if bound.exact => "No section is past yield, so the diagram is safe as it stands.".into(),
        None => "The constant loads cannot be scaled down, and with them at their full value no diagram of this shape is safe.".into(),
        Some(lower) if bound.has_constant_loads => format!(
            "The constant loads cannot be scaled down. Lowering the hinges' moments in proportion, and the growing loads to \
             match, brings every section within yield at λ = {lower}."
        ),
        Some(lower) => format!(
            "Dividing the loads and the moments by {worst} keeps equilibrium and brings every section within yield, so \
             λ = {upper} / {worst} = {lower} is safe."
        ),
    });
    if let Some((mp, safe)) = bound.mp.zip(bound.safe_mp).filter(|_| !bound.exact) {
        document.paragraph(format!(
            "Equally, the full loads are safe with Mp = {} × {worst} = {} {}.",
            factor(mp),
            factor(safe),
            units.moment()
        ));
    }
}

fn conditions(document: &mut Document, bound: &Bound, trial: &Trial) {
    document.heading("4. The three conditions");
    let yields = match trial.breaches.first() {
        Some(worst) => format!(
            "fails: {} is {}% over",
            worst.section,
            words::figures(100.0 * (worst.utilisation - 1.0), 3)
        ),
        None => "holds".into(),
    };
    document.lines([
        "Equilibrium  holds".into(),
        "Mechanism    holds".into(),
        format!("Yield        {yields}"),
    ]);
    if bound.exact {
        document.paragraph(
            "All three hold, so by the uniqueness theorem this is the collapse load factor.",
        );
    }
    if let Some((next, advice)) = trial.next.as_ref().zip(bound.advice()) {
        document.paragraph(advice + ":");
        document
            .lines(flow(0, next.hinges.iter().map(|hinge| format!("--hinge {}", quoted(hinge)))));
    }
}

impl Bound {
    /// The change of hinges to try next, and what it gains.
    pub(in crate::report) fn advice(&self) -> Option<String> {
        let next = self.trial.as_ref()?.next.as_ref()?;
        let gain = match self.sized {
            Some(_) => "That mechanism needs more".into(),
            None => format!("The upper bound falls to {}", number(next.upper_bound)),
        };
        Some(format!("Next, {}. {gain}", change(next)))
    }
}

fn change(next: &Move) -> String {
    match (&next.from[..], &next.to[..]) {
        ([from], [to]) => format!("move the hinge at {from} to {to}"),
        (from, to) => {
            let steps =
                [("close", from), ("open", to)].into_iter().filter(|step| !step.1.is_empty());
            steps.map(|(verb, hinges)| format!("{verb} {}", words::list(hinges))).join("; ")
        }
    }
}

/// As a POSIX shell needs it.
fn quoted(argument: &str) -> String {
    let is_plain = argument.chars().all(|c| c.is_alphanumeric() || "@._+-".contains(c));
    if is_plain { argument.into() } else { format!("'{}'", argument.replace('\'', r"'\''")) }
}

fn moments(document: &mut Document, units: Units, bound: &Bound, lower: f64) {
    let fixed = words::list(
        bound.fixed.iter().map(|(section, value)| format!("{} at {section}", number(*value))),
    );
    let fixed = if fixed.is_empty() { "nothing fixed".into() } else { fixed };
    if let Some(sized) = &bound.sized {
        document.paragraph(format!(
            "These moments prove the loads safe with plastic moments of {}, and with no less.",
            plastic_moments(sized, units)
        ));
    }
    let limit = match &bound.yielding[..] {
        [] => "Equilibrium allows these values at no other factor.".into(),
        sections => format!("It reaches yield at {}.", words::list(sections)),
    };
    document.paragraph(format!(
        "With {fixed}, the highest factor at which a diagram is in equilibrium and within yield is λ = {}. {limit}",
        factor(lower)
    ));
    document.member_forces("The safe diagram", units, bound.members.iter());
    document.reactions(units, &bound.reactions);
    let mechanism = if bound.exact {
        "holds"
    } else {
        "fails: the sections at yield do not let the frame collapse"
    };
    document.heading("The three conditions");
    document.lines([
        "Equilibrium  holds".into(),
        format!("Mechanism    {mechanism}"),
        "Yield        holds".into(),
    ]);
}
