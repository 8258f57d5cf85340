//! The method of combining mechanisms, as a worked example.

mod diagrams;
mod kinematics;
mod working;

pub(in crate::report) use kinematics::way;
pub(in crate::report) use working::Notation;
pub(super) use working::{flow, needed, working};

use super::{FACTOR_DIGITS, factor};
use crate::mechanisms::{
    Cause, CriticalSection, MOST_LISTED_SITES, MOST_MECHANISMS, Mechanism, MechanismSet, Mechanisms,
};
use crate::model::Frame;
use crate::named::Named;
use crate::order::Ordered;
use crate::report::document::{Column, Describe, Document, Tone, row};
use crate::units::Units;
use crate::words::{count, list, number};

/// How many combinations are worked through when the reader does not say.
const WORKED: usize = 10;
/// Up to this many independent mechanisms are all shown, however short the list of combinations.
const FEW: usize = 16;

impl Describe for Mechanisms {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        if let Some(verdict) = self.verdict() {
            document.verdict(Tone::Plain, verdict);
        }
        for (name, set) in self.combinations.iter() {
            document.combination(Some(name));
            if self.bending_only {
                document.paragraph(super::BENDING_ONLY);
            }
            if let Some(sized) = &set.sized {
                document.paragraph(format!(
                    "The plastic moments are unknown, so each mechanism asks for some strength. The places of hinges under line \
                     loads, and the moments in the tables, are those of the lightest frame: {}.",
                    plastic_moments(sized, self.units)
                ));
            }
            sections(document, self.units, set);
            independent(document, &self.frame, set);
            combined(document, &self.frame, set);
            if set.sized.is_some() {
                demands(document, self.units, set)
            } else {
                ranking(document, set)
            }
            statical_check(document, self, set);
            diagrams::describe(document, self.units, set);
        }
        document.crossings(self.units, &self.frame.moving.crossings);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

impl Mechanisms {
    fn verdict(&self) -> Option<String> {
        let governing = self
            .combinations
            .iter()
            .filter_map(|(name, set)| Some((name, set, set.strongest().or(set.lowest())?)));
        let (name, set, mechanism) = governing.min_by(|a, b| by_factor(a.2, b.2))?;
        if set.sized.is_some() && set.mp.is_none() {
            return Some("Several plastic moments are unknown: a safe frame obeys every mechanism's inequality".into());
        }
        let under = if self.combinations.len() > 1 {
            format!(", under combination {name}")
        } else {
            String::new()
        };
        let hand = if set.true_factor.is_some() { " with hinges at mid-span" } else { "" };
        let recipe = Some(working::recipe(mechanism)).filter(|parts| parts.len() <= 5);
        let recipe = recipe.map_or(mechanism.name.clone(), |parts| parts.join(" "));
        let alone = if self.bending_only { " in bending alone" } else { "" };
        let value = Notation::new(mechanism, self.units).conclusion()?;
        Some(match set.mp {
            Some(0.0) => "The given sections alone resist every mechanism".into(),
            Some(_) => format!("The greatest need{alone}{hand} is {value}, for {recipe}{under}"),
            None => format!("Lowest mechanism{alone}{hand}: {recipe}, at {value}{under}"),
        })
    }
}

/// Such as "columns 20 and beams 40 kNm".
pub(super) fn plastic_moments(sized: &Named<f64>, units: Units) -> String {
    format!(
        "{} {}",
        list(sized.iter().map(|(name, &mp)| format!("{name} {}", number(mp)))),
        units.moment()
    )
}

/// The most dangerous first: the one that needs the greatest Mp, or has the lowest factor.
fn by_factor(a: &Mechanism, b: &Mechanism) -> std::cmp::Ordering {
    // Rounded, so that equal factors keep their order.
    let rank = |mechanism: &Mechanism| mechanism.mp().map(|mp| -mp).or(mechanism.load_factor);
    let [a, b] = [a, b].map(|mechanism| rank(mechanism).unwrap_or(f64::INFINITY) as f32);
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

fn worked<'m>(
    document: &mut Document,
    frame: &Frame,
    mechanisms: impl IntoIterator<Item = &'m Mechanism>,
) {
    for mechanism in mechanisms {
        document.lines(working::heading(mechanism).into_iter().chain(working(mechanism, frame, 2)));
    }
}

fn independent(document: &mut Document, frame: &Frame, set: &MechanismSet) {
    document.heading("2. Independent mechanisms");
    document.paragraph(
        "Each has the movement of its parts, its hinge rotations, signed as the moments are, and its equation of virtual work: \
         load × movement = plastic moment × rotation.",
    );
    let top = document.top.unwrap_or(WORKED);
    if set.independent.len() <= top.max(FEW) {
        return worked(document, frame, &set.independent);
    }
    document.paragraph(format!("These are the lowest {top} of the {}.", set.independent.len()));
    worked(document, frame, set.independent.iter().ordered_by(|a, b| by_factor(a, b)).take(top));
}

fn combined(document: &mut Document, frame: &Frame, set: &MechanismSet) {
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
    let cut = if total > top {
        format!(
            " These are the {} {top}.",
            if set.sized.is_some() { "most demanding" } else { "lowest" }
        )
    } else {
        String::new()
    };
    document.paragraph(scope + &cut);
    worked(document, frame, set.combined.iter().take(top));
}

fn ranking(document: &mut Document, set: &MechanismSet) {
    let constant = set.all().any(|mechanism| mechanism.constant_work != 0.0);
    let columns = [Column::new("Mechanism"), Column::new("λ").digits(FACTOR_DIGITS)];
    let works = ["Internal work", "External work", "Constant work"].map(Column::new);
    let shown = if constant { 5 } else { 4 };
    let ranked =
        set.all().ordered_by(|a, b| by_factor(a, b)).take(document.top.unwrap_or(usize::MAX));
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

fn demands(document: &mut Document, units: Units, set: &MechanismSet) {
    let asking = set.all().filter(|m| {
        m.load_factor.is_some() && m.demand.as_ref().is_some_and(|demand| demand.work > 0.0)
    });
    let ranked = asking.ordered_by(|a, b| by_factor(a, b));
    let inequality =
        |m: &Mechanism| m.demand.as_ref().map(|demand| Notation::new(m, units).inequality(demand));
    let [name, rule] = ["Mechanism", "Σ θ·Mp ≥ work"].map(Column::new);
    if set.mp.is_some() {
        let rows = ranked
            .take(document.top.unwrap_or(usize::MAX))
            .map(|m| row![m.name.as_str(), inequality(m), m.mp()]);
        return document.table(
            "needs",
            "Greatest first",
            [name, rule, Column::of("Mp", units.moment()).digits(FACTOR_DIGITS)],
            rows,
        );
    }
    let rows = ranked.map(|m| row![m.name.as_str(), inequality(m), m.load_factor]);
    let caption = "The inequalities; the lightest frame meets exactly those that have λ = 1";
    document.table(
        "inequalities",
        caption,
        [name, rule, Column::new("λ").digits(FACTOR_DIGITS)],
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
        document.lines(
            set.independent.iter().flat_map(|mechanism| working::equilibrium(mechanism, units)),
        );
    }
    document.paragraph(format!(
        "{} highest factor that satisfies them all with no section past yield is λ = {}, the same as for {}.",
        if set.sized.is_some() { "In the lightest frame, the" } else { "The" },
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
