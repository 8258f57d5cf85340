//! The method of combining mechanisms, as a worked example.

mod working;

use itertools::Itertools;
pub(super) use working::{flow, working};

use super::{FACTOR_DIGITS, factor};
use crate::mechanisms::{
    Cause, CriticalSection, MOST_LISTED_SITES, MOST_MECHANISMS, Mechanism, MechanismSet, Mechanisms,
};
use crate::report::document::{Column, Describe, Document, Tone, row};
use crate::units::Units;
use crate::words::{count, number};

/// How many combinations are worked through when the reader does not say.
const WORKED: usize = 10;
/// Up to this many independent mechanisms are all shown, however short the list of combinations.
const FEW: usize = 16;

impl Describe for Mechanisms {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        let factors =
            self.combinations.iter().filter_map(|(name, set)| Some((name, set, set.lowest()?)));
        if let Some((name, set, lowest)) = factors.min_by(|a, b| by_factor(a.2, b.2)) {
            let under = if self.combinations.len() > 1 {
                format!(", under combination {name}")
            } else {
                String::new()
            };
            let hand = if set.true_factor.is_some() { " with hinges at mid-span" } else { "" };
            let recipe = Some(working::recipe(lowest)).filter(|parts| parts.len() <= 5);
            let recipe = recipe.map_or(lowest.name.clone(), |parts| parts.join(" "));
            let value = lowest.load_factor.map(factor).unwrap_or_default();
            let alone = if self.bending_only { " in bending alone" } else { "" };
            document.verdict(
                Tone::Plain,
                format!("Lowest mechanism{alone}{hand}: {recipe}, at λ = {value}{under}"),
            );
        }
        for (name, set) in self.combinations.iter() {
            document.combination(Some(name));
            if self.bending_only {
                document.paragraph(super::BENDING_ONLY);
            }
            sections(document, self.units, set);
            independent(document, set);
            combined(document, set);
            ranking(document, set);
            statical_check(document, self, set);
        }
        document.crossings(self.units, &self.frame.moving.crossings);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

fn by_factor(a: &Mechanism, b: &Mechanism) -> std::cmp::Ordering {
    // Rounded, so that equal factors keep their order.
    let [a, b] = [a, b].map(|mechanism| mechanism.load_factor.unwrap_or(f64::INFINITY) as f32);
    a.total_cmp(&b)
}

fn has_bars(set: &MechanismSet) -> bool {
    set.critical_sections.iter().any(|section| section.is_axial)
}

/// A value in the column for moments or in the one for axial forces.
fn split(section: &CriticalSection, value: Option<f64>) -> [Option<f64>; 2] {
    if section.is_axial { [None, value] } else { [value, None] }
}

fn sections(document: &mut Document, units: Units, set: &MechanismSet) {
    document.heading("1. Critical sections");
    let length = units.length.symbol();
    let columns = [
        Column::new("Section"),
        Column::new("Why"),
        Column::new("Member"),
        Column::of("At", length),
        Column::of("x", length),
        Column::of("y", length),
        Column::of("Mp", units.moment()),
        Column::of("Np", units.force.symbol()),
    ];
    let shown = columns.len() - usize::from(!has_bars(set));
    let has_signs = set.critical_sections.iter().any(|s| s.capacities.is_some());
    let rows = set.critical_sections.iter().map(|s| {
        let why = match s.cause {
            Cause::Support => "support",
            Cause::Joint => "joint",
            Cause::Load => "point load",
            Cause::Couple => "couple",
            Cause::Peak => "peak moment",
            Cause::Midspan => "mid-span",
            Cause::Connection => "joint's own strength",
            Cause::Zone => "edge of a zone",
            Cause::Haunch => "tip of a haunch",
            Cause::Bearing => "support that yields",
            Cause::Axial => "axial yield",
        };
        let [mp, np] = split(s, Some(s.capacity).filter(|size| size.is_finite()));
        let signed = s.capacities.map(|sizes| {
            let [negative, positive] =
                sizes.map(|size| if size.is_finite() { number(size) } else { "no limit".into() });
            format!("{negative} if negative, {positive} if positive")
        });
        row![s.name.as_str(), why, s.member.as_str(), s.at, s.x, s.y, mp, np]
            .into_iter()
            .take(shown)
            .chain(has_signs.then(|| signed.into()))
            .collect()
    });
    let columns = columns.into_iter().take(shown).chain(has_signs.then(|| Column::new("By sign")));
    document.table("critical-sections", "", columns, rows);
    let redundancies = |n: usize| format!("{n} redundanc{}", if n == 1 { "y" } else { "ies" });
    let (all, bending) = (set.redundancy, set.bending_redundancy);
    if all > bending {
        document.paragraph(format!(
            "The frame has {}, but {} {} no force at these sections.",
            redundancies(all),
            all - bending,
            if all - bending == 1 { "alters" } else { "alter" }
        ));
    }
    document.paragraph(format!(
        "{} − {} = {}.",
        count(set.critical_sections.len(), "critical section"),
        redundancies(bending),
        count(set.independent.len(), "independent mechanism")
    ));
}

fn worked<'m>(document: &mut Document, mechanisms: impl IntoIterator<Item = &'m Mechanism>) {
    for mechanism in mechanisms {
        document.lines(working::heading(mechanism).into_iter().chain(working(mechanism, 2)));
    }
}

fn independent(document: &mut Document, set: &MechanismSet) {
    document.heading("2. Independent mechanisms");
    document.paragraph(
        "Each has its hinge rotations, signed as the moments are, and its equation of virtual work: \
         load × movement = plastic moment × rotation.",
    );
    let top = document.top.unwrap_or(WORKED);
    if set.independent.len() <= top.max(FEW) {
        return worked(document, &set.independent);
    }
    document.paragraph(format!("These are the lowest {top} of the {}.", set.independent.len()));
    worked(document, set.independent.iter().sorted_by(|a, b| by_factor(a, b)).take(top));
}

fn combined(document: &mut Document, set: &MechanismSet) {
    document.heading("3. Combined mechanisms");
    let (total, top) = (set.combined.len(), document.top.unwrap_or(WORKED));
    let scope = match (set.exhaustive, total) {
        (true, 0) => {
            "The list is exhaustive: no combination has just one degree of freedom.".into()
        }
        (true, _) => format!(
            "The list is exhaustive: {} of one degree of freedom can be made by adding these so that hinges close.",
            count(total, "more mechanism")
        ),
        (false, _) => format!(
            "The list is not exhaustive: listing stops at {MOST_MECHANISMS} mechanisms or {MOST_LISTED_SITES} critical \
             sections, and omits any that rounding keeps from being proved. It has {}, and linear programming \
             confirms the lowest of all.",
            count(total, "combination")
        ),
    };
    let cut = if total > top { format!(" These are the lowest {top}.") } else { String::new() };
    document.paragraph(scope + &cut);
    worked(document, set.combined.iter().take(top));
}

fn ranking(document: &mut Document, set: &MechanismSet) {
    let constant = set.all().any(|mechanism| mechanism.constant_work != 0.0);
    let columns = [Column::new("Mechanism"), Column::new("λ").digits(FACTOR_DIGITS)];
    let works = ["Internal work", "External work", "Constant work"].map(Column::new);
    let shown = if constant { 5 } else { 4 };
    let ranked =
        set.all().sorted_by(|a, b| by_factor(a, b)).take(document.top.unwrap_or(usize::MAX));
    let rows = ranked.map(|m| {
        let internal = Some(m.internal_work).filter(|work| work.is_finite());
        let cells =
            row![m.name.as_str(), m.load_factor, internal, m.external_work, m.constant_work];
        cells.into_iter().take(shown).collect()
    });
    document.table(
        "mechanisms",
        "Lowest first",
        columns.into_iter().chain(works).take(shown),
        rows,
    );
}

fn statical_check(document: &mut Document, whole: &Mechanisms, set: &MechanismSet) {
    let units = whole.units;
    let (Some(lowest), Some(static_factor)) = (set.lowest(), set.static_factor) else {
        return document.paragraph("The growing loads do no work on any mechanism.");
    };
    document.heading("4. Check by statics");
    document.paragraph(
        "With the actual moments in place of the plastic ones, each independent mechanism is an equation of equilibrium.",
    );
    if set.independent.len() <= FEW {
        document.lines(set.independent.iter().flat_map(working::equilibrium));
    }
    document.paragraph(format!(
        "The highest factor that satisfies them all with no section past yield is λ = {}, the same as for {}.",
        factor(static_factor),
        lowest.name
    ));
    let columns = [
        Column::new("Section"),
        Column::new("Share of capacity"),
        Column::of("M", units.moment()),
        Column::of("N", units.force.symbol()),
    ];
    let shown = columns.len() - usize::from(!has_bars(set));
    let rows = set.critical_sections.iter().map(|s| {
        let [moment, axial] = split(s, s.force);
        let share = s.force.map(|force| force.abs() / s.strength().of(force));
        row![s.name.as_str(), share.filter(|share| share.is_finite()), moment, axial]
            .into_iter()
            .take(shown)
            .collect()
    });
    document.table("section-forces", "", columns.into_iter().take(shown), rows);
    document.paragraph(match set.true_factor {
        None if whole.bending_only => "No point between the sections is past Mp either, so in bending alone the frame would collapse at this factor.".into(),
        None => "No point between the sections is past yield either, so this is the collapse load factor.".into(),
        Some(true_factor) => format!(
            "The moment under a line load peaks away from mid-span and is past yield there, so this factor is only an \
             upper bound. With the hinges at the peaks it falls to {}.",
            factor(true_factor)
        ),
    });
}
