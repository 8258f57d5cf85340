//! The collapse load: verdict, proof, mechanism and forces.

use itertools::Itertools;

use super::{FACTOR_DIGITS, factor};
use crate::collapse::{Collapse, CollapseKind, CollapseState};
use crate::order::Ordered;
use crate::report::SLIGHT_HINGE;
use crate::report::document::{Column, Describe, Document, Medium, Tone, row};
use crate::results::Hinge;
use crate::statics::largest;
use crate::units::Units;
use crate::words::{count, figures};

/// Shows how closely the bounds agree.
pub(super) const BOUND_DIGITS: usize = 9;

impl Describe for Collapse {
    fn describe(&self, document: &mut Document) {
        document.kind = self.frame.kind;
        let several = self.combinations.len() > 1;
        let under = if several || self.governing != "default" {
            format!(", in combination {}", self.governing)
        } else {
            String::new()
        };
        let (tone, caution) =
            if self.load_factor < 1.0 - crate::collapse::AGREEMENT && self.formula.is_none() {
                (
                    Tone::Bad,
                    format!(
                        ": the {} cannot carry its loads",
                        if self.frame.has_masonry() { "masonry" } else { self.frame.kind.noun() }
                    ),
                )
            } else {
                (Tone::Plain, String::new())
            };
        let (tone, caution) = match self.combinations.get(&self.governing) {
            Some(state) if state.sliding && tone == Tone::Plain => {
                (Tone::Bad, ": sliding governs, so it is not proved safe".into())
            }
            _ => (tone, caution),
        };
        document.title(self.frame.title());
        document.verdict(
            tone,
            match &self.formula {
                Some(formula) => format!("Collapse is at {formula}{under}"),
                None => format!(
                    "Collapse load factor λ = {}{}{under}{caution}",
                    factor(self.load_factor),
                    fraction(self.load_factor)
                ),
            },
        );
        if let Some((load, unit)) = self.units.load_and_unit() {
            document.paragraph(format!("Below, λ is {load} as a multiple of {unit}."));
        }
        document.load_factors(self);
        document.patterns(&self.frame);
        let is_abridged = document.abridges(self.combinations.len());
        for (name, state) in
            self.combinations.iter().filter(|(name, _)| !is_abridged || *name == self.governing)
        {
            document.combination(Some(name));
            document.collapse_state(self.units, state);
        }
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

impl Document {
    /// Each combination's load factor and its two bounds.
    pub(in crate::report) fn load_factors(&mut self, collapse: &Collapse) {
        let columns = [
            Column::new("Combination"),
            Column::new("λ").digits(FACTOR_DIGITS),
            Column::new("Lower bound").digits(BOUND_DIGITS),
            Column::new("Upper bound").digits(BOUND_DIGITS),
            Column::new("Collapse"),
        ];
        let rows = collapse.combinations.iter().map(|(name, state)| {
            let kind = match state.kind {
                Some(CollapseKind::Complete) => "complete",
                Some(CollapseKind::Partial) => "partial",
                Some(CollapseKind::Overcomplete) => "overcomplete",
                None => "none",
            };
            row![name, state.load_factor, state.lower_bound, state.upper_bound, kind]
        });
        self.table("load-factors", "", columns, rows);
    }

    /// The proof, the mechanism and the forces of one combination.
    pub(in crate::report) fn collapse_state(&mut self, units: Units, state: &CollapseState) {
        let (Some(kind), Some(solution)) = (state.kind, &state.solution) else {
            return self.paragraph("No multiple of these loads collapses the frame.");
        };
        if !state.joints.is_empty() {
            self.masonry_at_collapse(units, state, [solution.lower_bound, solution.upper_bound]);
            self.member_forces("Forces at collapse", units, state.members.iter());
            return self.reactions(units, &state.reactions);
        }
        let noun = |hinge: &Hinge| match (hinge.support.is_some(), hinge.slack) {
            (true, true) => "lifting support",
            (true, false) => "yielding support",
            (false, true) => "slack bar",
            (false, false) if hinge.rotation == 0.0 && hinge.twist.is_none() => "yielding bar",
            (false, false) => "hinge",
        };
        let most = largest(state.hinges.iter().map(|hinge| hinge.rotation));
        let is_slight =
            |hinge: &Hinge| hinge.rotation != 0.0 && hinge.rotation.abs() < SLIGHT_HINGE * most;
        let (slight, chief): (Vec<_>, Vec<_>) = state.hinges.iter().cloned().partition(is_slight);
        let nouns = chief.iter().map(noun).ordered_by_key(|&noun| (noun != "hinge", noun));
        let parts = crate::words::list(nouns.dedup_with_count().map(|(n, noun)| count(n, noun)));
        let open = "so away from the hinges the forces below are one safe choice among many";
        self.paragraph(match (kind, state.unique_moments) {
            (CollapseKind::Complete, _) => format!("Collapse is complete: a mechanism of {parts} settles every moment."),
            (CollapseKind::Partial, _) => format!("Collapse is partial: a mechanism of {parts} leaves the rest indeterminate, {open}."),
            (CollapseKind::Overcomplete, true) => format!("Collapse is overcomplete: other mechanisms tie with this one of {parts}."),
            (CollapseKind::Overcomplete, false) => format!(
                "Collapse is overcomplete: other mechanisms tie with this one of {parts}. Away from their hinges the forces below may be one safe choice among many."
            ),
        });
        if !state.at_yield.is_empty() {
            let mirror = if state.symmetric.is_some() {
                " This mechanism and its mirror image add up to a symmetric one, which ties too."
            } else {
                ""
            };
            self.paragraph(format!(
                "The sections at yield are {}.{mirror}",
                crate::words::list(&state.at_yield)
            ));
        }
        let constant = solution.motion.work(&state.actions).constant;
        let [lower, upper] =
            [solution.lower_bound, solution.upper_bound].map(|bound| figures(bound, BOUND_DIGITS));
        let held = if state.actions.has_constant() {
            format!(", after the constant loads' {}", factor(constant))
        } else {
            String::new()
        };
        self.paragraph(format!(
            "The forces are in equilibrium and break yield nowhere, so λ ≥ {lower}. In the mechanism the {}loads do unit work and the hinges absorb {upper}{held}, so λ ≤ {upper}.",
            if held.is_empty() { "" } else { "growing " }
        ));
        self.hinges(
            "Mechanism",
            units,
            if self.medium == Medium::Spreadsheet { &state.hinges } else { &chief },
        );
        if !slight.is_empty() {
            self.paragraph(format!(
                "The mechanism also has {} too slight to list; --json and --csv give them.",
                count(slight.len(), "hinge")
            ));
        }
        self.member_forces("Forces at collapse", units, state.members.iter());
        self.reactions(units, &state.reactions);
    }
}

/// " (24/13)" where a load factor is a simple fraction, as a hand calculation would leave it.
pub(super) fn fraction(value: f64) -> String {
    let is_whole = |multiple: f64| {
        (1.0..1e4).contains(&multiple) && (multiple - multiple.round()).abs() < 1e-11 * multiple
    };
    match (1..=200).map(f64::from).find(|denominator| is_whole(value * denominator)) {
        Some(denominator) if 1e4 % denominator != 0.0 => {
            format!(" ({}/{denominator})", (value * denominator).round())
        }
        _ => String::new(),
    }
}
