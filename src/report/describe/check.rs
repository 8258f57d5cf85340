//! The report of a check.

use itertools::Itertools;

use crate::check::{Check, CheckKind, Finding};
use crate::order::Ordered;
use crate::readable::{Measure, Unit};
use crate::report::document::{Cell, Column, Describe, Document, Medium, Tone, row};
use crate::units::Units;
use crate::words::{count, figures, number};

/// The table's caption names the code, and each row only its clause.
const CODE: &str = "EN 1993-1-1, ";

impl Describe for Check {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        document.check_verdict(self);
        let ranked = self.checks.iter().ordered_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
        document.findings(
            "checks",
            "Checks to EN 1993-1-1, highest utilisation first",
            self.units,
            ranked.clone(),
        );
        document.working(self.units, ranked);
        document.check_factors(self);
        document.patterns(&self.frame);
        if self.frame.is_combined_by_code && document.medium != Medium::Page {
            document.cases(&self.frame);
            document.combinations(&self.frame);
        }
        if document.medium != Medium::Terminal {
            document.envelopes(
                "Envelope of the forces under the factored loads",
                self.units,
                &self.envelopes,
            );
            document.connections(self.units, &self.connections);
            document.foundations(self.units, &self.foundations);
            document.schedule(self.units, &self.schedule);
        }
        document.omissions(&self.not_checked);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

impl Document {
    pub(in crate::report) fn check_factors(&mut self, check: &Check) {
        let columns =
            ["Combination", "Collapse", "Second order", "Elastic critical", "Merchant–Rankine"]
                .map(Column::new);
        let rows = check.combinations.iter().map(|(name, f)| {
            row![
                name,
                f.load_factor,
                f.second_order_load_factor,
                f.critical_load_factor,
                f.merchant_rankine
            ]
        });
        self.table("load-factors", "Load factors", columns, rows);
    }

    pub(super) fn findings<'a>(
        &mut self,
        table: &'static str,
        caption: &str,
        units: Units,
        findings: impl IntoIterator<Item = &'a Finding>,
    ) {
        let columns = [
            Column::new("Check"),
            Column::new("Combination"),
            Column::new("Subject"),
            Column::of("At", units.length.symbol()),
            Column::new("Value"),
            Column::new("Limit"),
            Column::new("Measure"),
            Column::new("Utilisation"),
            Column::new("Result"),
            Column::new("Clause"),
        ];
        let rows = findings.into_iter().map(|f| {
            let unit = measure(f.kind, units);
            let size = |value: f64| {
                if value.is_finite() {
                    Cell::converted(value * unit.factor, value)
                } else {
                    Cell::Empty
                }
            };
            row![
                f.kind.words(),
                f.combination.as_str(),
                f.within
                    .as_ref()
                    .map_or(f.subject.clone(), |own| format!("{}, in {own}", f.subject)),
                f.at,
                size(f.value),
                size(f.limit),
                Cell::converted(unit.shown.as_str(), unit.own.as_str()),
                f.utilisation,
                if f.passed { "ok" } else { "FAILS" },
                f.clause.trim_start_matches(CODE)
            ]
        });
        self.table(table, caption, columns, rows);
    }

    /// Findings with their working beside them, for a page.
    pub(in crate::report) fn worked(
        &mut self,
        caption: String,
        units: Units,
        findings: &[&Finding],
    ) {
        let rows = findings.iter().map(|f| {
            let unit = measure(f.kind, units);
            let [value, limit] = [f.value, f.limit].map(|size| unit.figure(size));
            let symbol = if ["share", "factor", "c/t"].contains(&unit.shown.as_str()) {
                String::new()
            } else {
                format!(" {}", unit.shown)
            };
            let place = f.at.map_or(String::new(), |at| {
                format!(", at {} {}", number(at), units.length.symbol())
            });
            let place = f.within.as_ref().map_or(place.clone(), |own| format!("{place} in {own}"));
            let working = f.working.as_deref().unwrap_or_default();
            row![
                f.kind.words(),
                f.clause.trim_start_matches(CODE),
                format!("{}{place}: {value} against {limit}{symbol}; {working}", f.combination),
                f.utilisation,
                if f.passed { "ok" } else { "FAILS" }
            ]
        });
        let columns = ["Check", "Clause", "Working"]
            .map(Column::new)
            .into_iter()
            .chain([Column::new("Utilisation").digits(3), Column::new("")]);
        self.table("worked", caption, columns, rows);
    }

    pub(in crate::report) fn working<'a>(
        &mut self,
        units: Units,
        findings: impl IntoIterator<Item = &'a Finding>,
    ) {
        let worked = findings
            .into_iter()
            .filter_map(|finding| Some((finding, finding.working.as_ref()?)))
            .collect_vec();
        if !worked.is_empty() {
            self.heading(format!(
                "Working, in {} and {}",
                units.force.symbol(),
                units.length.symbol()
            ));
        }
        for (finding, working) in worked {
            let head = format!("{} ({}): {}", finding.phrase(), finding.clause, size(finding));
            let steps = working.split("; ").map(|step| format!("  {step}"));
            self.lines([head].into_iter().chain(steps));
        }
    }

    pub(in crate::report) fn omissions(&mut self, gaps: &[String]) {
        self.heading("Not checked");
        self.lines(gaps.iter().map(|gap| format!("- {gap}")));
    }

    /// The verdict, and what would mend each failure out of the plane.
    pub(in crate::report) fn check_verdict(&mut self, check: &Check) {
        self.verdict(if check.passed { Tone::Good } else { Tone::Bad }, verdict(check));
        let advised = check.checks.iter().filter_map(|f| Some((&f.subject, f.remedy.as_ref()?)));
        for (member, remedy) in advised.unique() {
            self.paragraph(format!("{member} fails out of its plane: {remedy}."));
        }
    }
}

fn verdict(check: &Check) -> String {
    let failed = check.checks.iter().filter(|finding| !finding.passed).count();
    let scope = if check.in_plane_only { " in its plane" } else { "" };
    let governing = Finding::governing(&check.checks).map_or_else(String::new, |worst| {
        format!(" The {} governs, with a utilisation of {}.", worst.phrase(), size(worst))
    });
    match (failed, count(check.checks.len(), "check")) {
        (0, all) => format!("Passes {all}{scope}.{governing}"),
        (failed, all) => format!("Fails {failed} of {all}{scope}.{governing}"),
    }
}

/// A utilisation, with enough figures to tell a narrow failure from 1.
fn size(finding: &Finding) -> String {
    let digits = if (finding.utilisation - 1.0).abs() < 1e-3 { 7 } else { 4 };
    if finding.utilisation.is_finite() {
        figures(finding.utilisation, digits)
    } else {
        "infinity".into()
    }
}

fn measure(kind: CheckKind, units: Units) -> Unit {
    use CheckKind as Kind;
    match kind {
        Kind::Strength | Kind::Stability | Kind::Redistribution | Kind::FirstHinge => {
            "factor".into()
        }
        Kind::Class => "c/t".into(),
        Kind::Rotation => "rad".into(),
        Kind::Shear | Kind::FlexuralBuckling | Kind::OutOfPlaneBuckling => {
            units.force.symbol().into()
        }
        Kind::LateralTorsionalBuckling => units.moment().into(),
        Kind::BendingWithShear
        | Kind::ElasticStress
        | Kind::EffectiveSection
        | Kind::BeamColumn
        | Kind::BeamColumnOutOfPlane
        | Kind::ServiceHinge => "share".into(),
        Kind::Deflection | Kind::Drift | Kind::Ux | Kind::Uy | Kind::Uz | Kind::Spread => {
            units.readable(Measure::Small)
        }
        Kind::HingeRestraint | Kind::StableLength => units.length.symbol().into(),
    }
}
