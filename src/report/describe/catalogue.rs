//! The lightest rolled profiles: what to order, what governs, and how near the bound it is.

use crate::check::{Check, Finding};
use crate::design::{Design, SizedSection};
use crate::readable::Measure;
use crate::report::document::{Column, Document, Tone, row};
use crate::words::{self, count, figures, number};

impl Document {
    pub(super) fn profiles(&mut self, design: &Design, check: &Check) {
        let unit = design.units.readable(Measure::Mass);
        let mass = unit.show(design.mass.unwrap_or_default());
        let chosen = design.sections.values().filter(|section| section.sized);
        let chosen: Vec<&str> = chosen.filter_map(|section| section.profile.as_deref()).collect();
        let chosen = match chosen.len() {
            ..=4 => words::list(chosen),
            many => count(many, "profile"),
        };
        let lead = if design.optimal { "Lightest design" } else { "Lightest design found" };
        self.verdict(Tone::Plain, format!("{lead}: {chosen}, {mass}"));
        let columns = [
            Column::new("Section"),
            Column::new("Profile"),
            Column::of("Mp", design.units.moment()),
            Column::of("Length", design.units.length.symbol()),
            Column::of("Mass", unit),
            Column::new("Governed by"),
        ];
        let rows = design
            .sections
            .iter()
            .map(|(name, s)| row![name, s.profile.as_deref(), s.mp, s.length, s.mass, reason(s)]);
        self.table("sections", "", columns, rows);
        let haunches =
            design.haunches.iter().map(|own| row![own.member.as_str(), own.end, own.length]);
        let columns = [
            Column::new("Member"),
            Column::new("End"),
            Column::of("Length", design.units.length.symbol()),
        ];
        self.table("haunches", "Haunches chosen", columns, haunches);
        let unsettled = if design.settled {
            ""
        } else {
            " Time ran out before every lighter profile had been tried in each section."
        };
        let screened = if design.screened {
            " Some lighter choices were ruled out by quick tests of class, shear, buckling and stability, which have margins, and not by the whole check."
        } else {
            ""
        };
        self.paragraph(format!("{}{screened}{unsettled} {}", bound(design), saving(design)));
        if let Some(worst) = Finding::governing(&check.checks) {
            self.paragraph(format!(
                "The design passes {}{}. The {} governs, with a utilisation of {}.",
                count(check.checks.len(), "check"),
                if check.in_plane_only { " in its plane" } else { "" },
                worst.phrase(),
                number(worst.utilisation)
            ));
        }
        self.patterns(design.frame());
        self.schedule(design.units, &check.schedule);
        self.omissions(&check.not_checked);
    }
}

fn reason(section: &SizedSection) -> String {
    match (&section.governing, &section.next_lighter) {
        (Some(failure), Some(lighter)) => format!("{}, which {lighter} fails", failure.phrase()),
        (None, Some(lighter)) => {
            format!("undecided: the analysis with {lighter} could not be proved")
        }
        _ if !section.sized => "given".into(),
        _ if section.length == 0.0 => "no member uses it".into(),
        _ => "no lighter profile was tried".into(),
    }
}

fn bound(design: &Design) -> String {
    let is_priced = design.frame().sections.iter().any(|section| section.cost != 1.0);
    let priced = match design.cost.filter(|_| is_priced) {
        Some(cost) => format!("Σ cost × mass is {}. ", number(cost)),
        None => String::new(),
    };
    let less = if is_priced { "costs less" } else { "weighs less" };
    if design.optimal {
        return format!("{priced}It is proved that no choice that passes {less}.");
    }
    format!(
        "{priced}The search ended before it proved this the best. No choice that passes {less} than {}, and this is {}% more; a longer --time-limit may close the gap.",
        if is_priced {
            number(design.lower_bound)
        } else {
            design.units.readable(Measure::Mass).show(design.lower_bound)
        },
        figures(100.0 * design.gap, 2)
    )
}

fn saving(design: &Design) -> String {
    match design.elastic_mass.zip(design.saving) {
        None => "No passing design without hinges was found to compare it with.".into(),
        Some((_, 0.0)) => "It forms no hinge under the factored loads.".into(),
        Some((elastic, saving)) => format!(
            "The lightest passing design found that forms no hinge weighs {}, so plastic design saves {}%.",
            design.units.readable(Measure::Mass).show(elastic),
            figures(100.0 * saving, 3)
        ),
    }
}
