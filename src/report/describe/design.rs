//! The lightest design: its sections, and Foulkes's proof that nothing lighter is safe.

use itertools::Itertools;

use super::factor;
use super::mechanisms::working;
use crate::design::{Constraint, ConstraintHinge, Design, SizedSection};
use crate::report::document::{Column, Describe, Document, Tone, row};
use crate::words::{self, count, figures, number};

/// Longer sums and lists of hinges are left to the JSON.
const MOST_TERMS: usize = 8;
/// The working of more rows than this is given only for the first.
const MOST_WORKED: usize = 12;
/// As many figures of the weight as its two bounds share.
const WEIGHT_DIGITS: usize = 6;

impl Describe for Design {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame().title());
        if let Some(check) = &self.check {
            document.profiles(self, check);
            return document.crossings(self.units, &self.moving);
        }
        if self.sections.values().any(|section| section.np.is_some()) {
            document.bars(self);
            return document.crossings(self.units, &self.moving);
        }
        document.plastic_moments(self);
        if let Some(shakedown) = &self.shakedown {
            document.heading("The sized frame under repeated loads");
            return document.shakedown(shakedown);
        }
        document.crossings(self.units, &self.moving);
        if !self.constraints.is_empty() {
            document.inequalities(self);
        }
        document.heading("The sized frame at collapse");
        document.load_factors(&self.collapse);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

impl Document {
    fn plastic_moments(&mut self, design: &Design) {
        let (moment, length) = (design.units.moment(), design.units.length.symbol());
        let unit = format!("{moment}·{length}");
        let sized: Vec<f64> = design
            .sections
            .values()
            .filter(|section| section.sized)
            .filter_map(|section| section.mp)
            .collect();
        let chosen = match sized.len() {
            1 if design.units.is_symbolic() => super::mechanisms::needed(design.units, sized[0]),
            ..=4 => format!("Mp = {} {moment}", words::list(sized.into_iter().map(number))),
            many => format!("{} sized", count(many, "section")),
        };
        self.verdict(
            Tone::Plain,
            format!(
                "Lightest design: {chosen}, weight {} {unit}",
                figures(design.weight, WEIGHT_DIGITS)
            ),
        );
        let columns = [
            Column::new("Section"),
            Column::of("Mp", &moment),
            Column::of("Length", length),
            Column::of("Weight", unit),
            Column::new("Set by"),
        ];
        let rows = design.sections.iter().map(|(name, section)| {
            row![name, section.mp, section.length, section.weight, reason(section)]
        });
        self.table("sections", "", columns, rows);
        if let Some(shakedown) = &design.shakedown {
            return self.paragraph(format!(
                "Weight is Σ cost × length × Mp. The design shakes down up to λ = {}, and none that shakes down weighs less than {}. Both hold only for the stiffnesses given, which set the elastic forces: once the sections are chosen, put their own stiffnesses in and run `rotula shakedown`.",
                factor(shakedown.load_factor),
                figures(design.lower_bound, WEIGHT_DIGITS)
            ));
        }
        let safe = match design.load_factor {
            Some(load_factor) => {
                format!("The design is safe: it collapses at λ = {}.", factor(load_factor))
            }
            None => "The design is safe: its loads bend no section that can yield.".into(),
        };
        let uniqueness = match (&design.alternative, design.unique) {
            (Some(other), _) => {
                let values = other.iter().map(|(name, &mp)| format!("{name} {}", number(mp)));
                format!(
                    "The optimum is not unique: {} {moment} weighs the same, as does every design between.",
                    words::list(values)
                )
            }
            (None, Some(_)) => "No other design is as light.".into(),
            (None, None) if !design.moving.is_empty() => "Other designs may be as light.".into(),
            (None, None) => {
                "Other designs may be as light; that is not examined in a frame this large.".into()
            }
        };
        self.paragraph(format!("Weight is Σ cost × length × Mp. {safe} No safe design weighs less than {}. {uniqueness}", figures(design.lower_bound, WEIGHT_DIGITS)));
    }

    fn inequalities(&mut self, design: &Design) {
        let several = design.collapse.combinations.len() > 1
            || design.constraints.iter().any(|c| c.constant_only);
        let columns =
            ["Σ θ·Mp ≥ work", "Active", "Multiplier", "Hinges", "Combination"].map(Column::new);
        let shown = columns.len() - usize::from(!several);
        let sides = design.sides();
        let rows = sides.iter().map(|&constraint| {
            let loads = format!(
                "{}{}",
                constraint.combination,
                if constraint.constant_only { " (constant loads)" } else { "" }
            );
            let (active, multiplier) =
                if constraint.active { ("yes", Some(constraint.multiplier)) } else { ("no", None) };
            row![side(constraint), active, multiplier, hinges(design, constraint), loads]
                .into_iter()
                .take(shown)
                .collect()
        });
        let caption = if design.constraints.iter().all(|c| c.active) {
            "The mechanisms that govern"
        } else {
            "The mechanisms that bound the permissible region"
        };
        self.table("constraints", caption, columns.into_iter().take(shown), rows);
        if sides.iter().any(|side| side.curve.is_some()) {
            self.paragraph("Where a hinge travels as the design changes, the edge is a curve. Its row gives one tangent, and the JSON has the rest.");
        }
        let worked =
            sides.iter().filter_map(|side| Some((side, side.mechanism.as_ref()?))).collect_vec();
        let most = self.top.unwrap_or(MOST_WORKED);
        if !worked.is_empty() {
            self.heading(if worked.len() > most {
                format!("The virtual work behind the first {most} rows")
            } else {
                "The virtual work behind each row".into()
            });
        }
        for (side, mechanism) in worked.into_iter().take(most) {
            self.lines([inequality(side)].into_iter().chain(working(mechanism, design.frame(), 2)));
        }
        let sections = design
            .frame()
            .sections
            .iter()
            .filter(|section| design.constraints[0].coefficients.get(&section.name).is_some());
        let rows = sections.map(|section| {
            let rotation: f64 = design
                .constraints
                .iter()
                .map(|c| c.multiplier * c.coefficients[&section.name])
                .sum();
            let sized = &design.sections[&section.name];
            row![section.name.as_str(), rotation, section.cost * sized.length, reason(sized)]
        });
        let columns = ["Section", "Total rotation", "Cost × length", "Set by"].map(Column::new);
        self.table(
            "foulkes",
            "Foulkes's mechanism: the active mechanisms, each times its multiplier",
            columns,
            rows,
        );
        self.paragraph(
            "Each freely sized section turns as much as it is long (tied sections, as a group), so the work that this mechanism absorbs is the weight itself, and a lighter frame could not absorb the work of the loads.",
        );
    }
}

fn reason(section: &SizedSection) -> &str {
    match &section.held_by {
        _ if !section.sized => "given",
        _ if section.length == 0.0 => "no member uses it",
        _ if section.mp == Some(0.0) => "needs no strength in bending",
        Some(cause) => cause,
        None => "the loads",
    }
}

fn inequality(constraint: &Constraint) -> String {
    let used: Vec<(&str, &f64)> =
        constraint.coefficients.iter().filter(|(_, coefficient)| **coefficient > 0.0).collect();
    if used.len() > MOST_TERMS {
        return format!("a sum over {} sections ≥ {}", used.len(), number(constraint.work));
    }
    let term = |(name, &coefficient): (&str, &f64)| match number(coefficient).as_str() {
        "1" => format!("Mp({name})"),
        times => format!("{times} Mp({name})"),
    };
    format!("{} ≥ {}", used.into_iter().map(term).join(" + "), number(constraint.work))
}

fn side(constraint: &Constraint) -> String {
    format!("{}{}", if constraint.curve.is_some() { "curve: " } else { "" }, inequality(constraint))
}

/// A hinge that travels along a curved side is given with its range.
fn hinges(design: &Design, constraint: &Constraint) -> String {
    if constraint.hinges.len() > MOST_TERMS {
        return count(constraint.hinges.len(), "hinge");
    }
    let tangents = || {
        design
            .constraints
            .iter()
            .filter(|other| other.curve.is_some() && other.curve == constraint.curve)
    };
    let place = |hinge: &ConstraintHinge| {
        let places = tangents()
            .flat_map(|other| &other.hinges)
            .filter(|other| hinge.travels && other.travels && other.member == hinge.member);
        match places.map(|other| other.at).minmax().into_option() {
            Some((from, to)) => format!("{}@{}…{}", hinge.member, number(from), number(to)),
            None => hinge.name.clone(),
        }
    };
    constraint.hinges.iter().map(place).join(" ")
}
