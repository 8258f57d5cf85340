//! The load cases and their combinations, set out so that they can be checked.

use itertools::Itertools;

use crate::model::{CaseKind, Combination, Frame};
use crate::report::document::{Column, Document, row};
use crate::words::{self, count, number};

impl Document {
    pub(in crate::report) fn patterns(&mut self, frame: &Frame) {
        for pattern in &frame.patterns {
            let (case, shares) = (&pattern.case, count(pattern.shares, "share"));
            let how = if pattern.exhaustive {
                "in every arrangement"
            } else {
                "on all spans, and on alternate, adjacent and chequered ones"
            };
            self.paragraph(format!(
                "Pattern case {case} has {shares}, and is tried {how}. A combination that names no arrangement has all of it on."
            ));
        }
        self.crossings(frame.units, &frame.moving.crossings);
    }

    pub(in crate::report) fn cases(&mut self, frame: &Frame) {
        let described = frame
            .given_cases()
            .iter()
            .filter(|case| case.nature.kind.is_some() || case.nature.group.is_some());
        let rows = described.map(|case| {
            let nature = &case.nature;
            row![
                case.name.as_str(),
                nature.kind.map(CaseKind::word),
                nature.accompanying(),
                nature.group.as_deref()
            ]
        });
        self.table("cases", "Load cases", ["Case", "Kind", "ψ0", "Group"].map(Column::new), rows);
    }

    /// Without the arrangements of pattern cases.
    pub(in crate::report) fn combinations(&mut self, frame: &Frame) {
        let whole = frame.combinations.iter().filter(|combination| combination.arranges.is_none());
        let cells = |combination: &Combination| {
            let terms = combination.terms.iter().map(|term| {
                format!(
                    "{} × {}{}",
                    number(term.factor),
                    frame.cases[term.case].name,
                    if term.constant { " (constant)" } else { "" }
                )
            });
            let limits = [(combination.ultimate, "ultimate"), (combination.service, "service")];
            row![
                combination.name.as_str(),
                words::list(limits.iter().filter(|limit| limit.0).map(|limit| limit.1)),
                terms.format(" + ").to_string()
            ]
        };
        let caption = if frame.is_combined_by_code {
            "Combinations, by expressions 6.10 and 6.14b of EN 1990"
        } else {
            "Combinations"
        };
        self.table(
            "combinations",
            caption,
            ["Combination", "Limit state", "Factors"].map(Column::new),
            whole.map(cells),
        );
    }
}
