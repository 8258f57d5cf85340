//! The report of a check.

use itertools::Itertools;

use crate::check::{Check, CheckKind, FIRST_ORDER_LIMIT, Finding};
use crate::report::document::{Column, Describe, Document, Tone, row};
use crate::units::Units;
use crate::words::{count, figures, list};

impl Describe for Check {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        document.verdict(if self.passed { Tone::Good } else { Tone::Bad }, verdict(self));
        let slender: Vec<&str> = self
            .combinations
            .iter()
            .filter(|(_, f)| f.merchant_rankine.is_some())
            .map(|(name, _)| name)
            .collect();
        if !slender.is_empty() {
            document.paragraph(format!(
                "Under {} the elastic critical factor is below {FIRST_ORDER_LIMIT}, so rigid-plastic theory overestimates the frame. \
                 The stability check judges its strength by the Merchant–Rankine factor, 1 / (1/collapse + 1/critical).",
                list(slender)
            ));
        }
        document.findings(self);
        let columns =
            ["Combination", "Collapse", "Elastic critical", "Merchant–Rankine"].map(Column::new);
        let rows = self
            .combinations
            .iter()
            .map(|(name, f)| row![name, f.load_factor, f.critical_load_factor, f.merchant_rankine]);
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
                        result
                    ]
                },
            );
        self.table("checks", "Checks, highest utilisation first", columns, rows);
    }

    pub(super) fn omissions(&mut self, check: &Check) {
        self.heading("Not checked");
        self.lines(check.not_checked.iter().map(|gap| format!("- {gap}")));
    }
}

fn verdict(check: &Check) -> String {
    let failed = check.checks.iter().filter(|finding| !finding.passed).count();
    let worst = Finding::worst(&check.checks).map_or_else(String::new, |worst| {
        // Enough figures to tell a narrow failure from 1.
        let digits = if (worst.utilisation - 1.0).abs() < 1e-3 { 7 } else { 4 };
        let size = if worst.utilisation.is_finite() {
            figures(worst.utilisation, digits)
        } else {
            "unbounded".into()
        };
        format!(" The highest utilisation is {size}: {}.", worst.phrase())
    });
    match (failed, count(check.checks.len(), "check")) {
        (0, all) => format!("Passes {all}.{worst}"),
        (failed, all) => format!("Fails {failed} of {all}.{worst}"),
    }
}

fn measure(kind: CheckKind, units: Units) -> &'static str {
    match kind {
        CheckKind::Strength | CheckKind::Stability => "factor",
        CheckKind::Class => "c/t",
        CheckKind::Shear => units.force.symbol(),
        CheckKind::BendingWithShear | CheckKind::ElasticStress | CheckKind::ServiceHinge => "share",
        CheckKind::Deflection | CheckKind::Drift | CheckKind::Ux | CheckKind::Uy => {
            units.length.symbol()
        }
    }
}
