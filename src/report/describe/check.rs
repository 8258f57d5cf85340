//! The report of a check.

use itertools::Itertools;

use crate::check::{Check, CheckKind, Finding};
use crate::report::document::{Column, Describe, Document, Tone, row};
use crate::units::Units;
use crate::words::{count, figures};

/// The table's caption names the code, and each row only its clause.
const CODE: &str = "EN 1993-1-1, ";

impl Describe for Check {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        document.verdict(if self.passed { Tone::Good } else { Tone::Bad }, verdict(self));
        let advised = self.checks.iter().filter_map(|f| Some((&f.subject, f.remedy.as_ref()?)));
        for (member, remedy) in advised.unique() {
            document.paragraph(format!("{member} fails out of its plane: {remedy}."));
        }
        document.findings(self);
        document.working(self);
        let columns =
            ["Combination", "Collapse", "Second order", "Elastic critical", "Merchant–Rankine"]
                .map(Column::new);
        let rows = self.combinations.iter().map(|(name, f)| {
            row![
                name,
                f.load_factor,
                f.second_order_load_factor,
                f.critical_load_factor,
                f.merchant_rankine
            ]
        });
        document.table("load-factors", "Load factors", columns, rows);
        document.omissions(self);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

impl Document {
    fn findings(&mut self, check: &Check) {
        let columns = [
            Column::new("Check"),
            Column::new("Combination"),
            Column::new("Subject"),
            Column::of("At", check.units.length.symbol()),
            Column::new("Value"),
            Column::new("Limit"),
            Column::new("Measure"),
            Column::new("Utilisation"),
            Column::new("Result"),
            Column::new("Clause"),
        ];
        let rows =
            check.checks.iter().sorted_by(|a, b| b.utilisation.total_cmp(&a.utilisation)).map(
                |f| {
                    let (measure, result) =
                        (measure(f.kind, check.units), if f.passed { "ok" } else { "FAILS" });
                    let value = Some(f.value).filter(|value| value.is_finite());
                    row![
                        f.kind.words(),
                        f.combination.as_str(),
                        f.within
                            .as_ref()
                            .map_or(f.subject.clone(), |own| format!("{}, in {own}", f.subject)),
                        f.at,
                        value,
                        f.limit,
                        measure,
                        f.utilisation,
                        result,
                        f.clause.trim_start_matches(CODE)
                    ]
                },
            );
        self.table("checks", "Checks to EN 1993-1-1, highest utilisation first", columns, rows);
    }

    fn working(&mut self, check: &Check) {
        let ranked = check.checks.iter().sorted_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
        let worked =
            ranked.filter_map(|finding| Some((finding, finding.working.as_ref()?))).collect_vec();
        if !worked.is_empty() {
            self.heading(format!(
                "Working, in {} and {}",
                check.units.force.symbol(),
                check.units.length.symbol()
            ));
        }
        for (finding, working) in worked {
            let head = format!("{} ({}): {}", finding.phrase(), finding.clause, size(finding));
            let steps = working.split("; ").map(|step| format!("  {step}"));
            self.lines([head].into_iter().chain(steps));
        }
    }

    pub(super) fn omissions(&mut self, check: &Check) {
        self.heading("Not checked");
        self.lines(check.not_checked.iter().map(|gap| format!("- {gap}")));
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

fn measure(kind: CheckKind, units: Units) -> String {
    use CheckKind as Kind;
    match kind {
        Kind::Strength | Kind::Stability | Kind::Redistribution => "factor".into(),
        Kind::Class => "c/t".into(),
        Kind::Rotation => "rad".into(),
        Kind::Shear | Kind::FlexuralBuckling | Kind::OutOfPlaneBuckling => {
            units.force.symbol().into()
        }
        Kind::LateralTorsionalBuckling => units.moment(),
        Kind::BendingWithShear
        | Kind::ElasticStress
        | Kind::EffectiveSection
        | Kind::BeamColumn
        | Kind::BeamColumnOutOfPlane
        | Kind::ServiceHinge => "share".into(),
        Kind::Deflection
        | Kind::Drift
        | Kind::Ux
        | Kind::Uy
        | Kind::HingeRestraint
        | Kind::StableLength => units.length.symbol().into(),
    }
}
