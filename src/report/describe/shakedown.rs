//! The shakedown load: verdict, proof, cycle and residual forces; and that cycle applied.

use itertools::Itertools;

use super::collapse::{BOUND_DIGITS, fraction};
use super::{FACTOR_DIGITS, factor, nature};
use crate::collapse::AGREEMENT;
use crate::readable::Measure;
use crate::report::document::{Cell, Column, Describe, Document, Medium, Tone, row};
use crate::shakedown::{CycleRun, Cycles, Shakedown, ShakedownMode};
use crate::statics::largest;
use crate::words::{count, figures, list};

/// A residual force or an extension below this share of the hinges' own is rounding.
const ROUNDING: f64 = 1e-7;
/// A cycle that yields less than this share of the first one's is elastic.
const SETTLED: f64 = 1e-6;
/// Yielding goes on unabated if a cycle has this share of the one before.
const STEADY: f64 = 0.999;
/// Text gives about this many of the cycles.
const SHOWN: usize = 10;

impl ShakedownMode {
    pub(in crate::report) fn words(self) -> &'static str {
        match self {
            Self::Incremental => "incremental collapse",
            Self::Alternating => "alternating plasticity",
            Self::Collapse => "plain collapse",
        }
    }
}

impl Shakedown {
    pub(in crate::report) fn has_residual(&self) -> bool {
        let length = largest(self.frame.members.iter().map(|member| member.length));
        let hinges = self
            .cycle
            .iter()
            .flat_map(|step| &step.hinges)
            .flat_map(|own| [own.moment, own.axial * length]);
        let residual =
            self.residual.members.values().flat_map(|own| [own.largest_moment, own.n[0] * length]);
        largest(residual) > ROUNDING * largest(hinges)
    }
}

impl Describe for Shakedown {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        document.shakedown_verdict(self);
        document.shakedown(self);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

impl Document {
    fn shakedown_verdict(&mut self, shakedown: &Shakedown) {
        let (value, mode) = (shakedown.load_factor, shakedown.mode.words());
        let (tone, caution) = match value < 1.0 - AGREEMENT {
            true => (Tone::Bad, ": the frame does not shake down under its loads"),
            false => (Tone::Plain, ""),
        };
        self.verdict(
            tone,
            format!(
                "Shakedown load factor λ = {}{}, limited by {mode}{caution}",
                factor(value),
                fraction(value)
            ),
        );
    }

    /// All but the verdict.
    pub(super) fn shakedown(&mut self, shakedown: &Shakedown) {
        let limits = [
            ("First yield", shakedown.first_yield_load_factor),
            ("Shakedown", Some(shakedown.load_factor)),
            ("Range of 2My", shakedown.alternating_load_factor),
            ("Collapse", shakedown.collapse_load_factor),
        ];
        let known = limits.into_iter().filter_map(|(name, value)| Some((name, value?)));
        let rows = known.map(|(name, value)| row![name, value, value / shakedown.load_factor]);
        let columns = [
            Column::new("Limit"),
            Column::new("λ").digits(FACTOR_DIGITS),
            Column::new("Over shakedown"),
        ];
        self.table("limits", "", columns, rows);
        self.paragraph(scope(shakedown));
        self.paragraph(match (shakedown.mode, shakedown.is_fibres) {
            (ShakedownMode::Incremental, _) => "Above λ, each round of the loads below turns its hinges a little further. No one state collapses the frame, but the rotations add up to a mechanism.",
            (ShakedownMode::Alternating, true) => "Above λ, the loads below take the outer fibres through more than twice the yield stress, which in bending is a range of 2My. The frame stays in shape, but the section will crack.",
            (ShakedownMode::Alternating, false) => "Above λ, the loads below make a section yield back and forth. The frame stays in shape, but the section will crack.",
            (ShakedownMode::Collapse, _) => "Repeating the loads does no harm: the frame shakes down right up to the load that collapses it at once.",
        });
        let [lower, upper] = [shakedown.lower_bound, shakedown.upper_bound]
            .map(|bound| figures(bound, BOUND_DIGITS));
        self.paragraph(format!(
            "The residual forces keep every elastic state within yield, so λ ≥ {lower} (Melan). In the cycle the growing loads do unit work, and yielding absorbs {upper} more than any constant loads do, so λ ≤ {upper} (Koiter)."
        ));
        self.cycle(shakedown);
        if shakedown.has_residual() || self.medium == Medium::Spreadsheet {
            let caption = "Residual forces (away from the hinges, perhaps one choice among many)";
            self.member_forces_as(
                "residual",
                caption,
                shakedown.units,
                shakedown.residual.members.iter(),
            );
            self.reactions_as(
                "residual-reactions",
                "Residual reactions",
                shakedown.units,
                &shakedown.residual.reactions,
            );
        } else {
            self.paragraph("There are no residual forces.");
        }
        self.heading("Not checked");
        self.lines(shakedown.not_checked.iter().map(|gap| format!("- {gap}")));
    }

    fn cycle(&mut self, shakedown: &Shakedown) {
        let (units, steps) = (shakedown.units, || shakedown.cycle.iter().zip(1..));
        let rows = steps().map(|(step, number)| row![f64::from(number), step.loads.as_str()]);
        self.table("cycle-loads", "The cycle", ["Step", "Loads"].map(Column::new), rows);
        let hinges = || {
            steps().flat_map(|(step, number)| step.hinges.iter().map(move |hinge| (number, hinge)))
        };
        let is_shown = [
            hinges().any(|(_, own)| {
                own.extension.abs()
                    > ROUNDING * own.rotation.abs() * shakedown.frame.members[0].length
            }),
            hinges().any(|(_, own)| nature(own).is_some()),
        ];
        let shown = |k: usize| k < 5 || is_shown[usize::from(k == 7)];
        let columns = [
            Column::new("Step"),
            Column::new("Member"),
            Column::of("At", units.length.symbol()),
            Column::of("Moment", units.moment()),
            Column::new("Rotation"),
            Column::of("Axial", units.force.symbol()),
            Column::new("Extension"),
            Column::new("Note"),
        ];
        let rows = hinges().map(|(step, own)| {
            let cells = row![
                f64::from(step),
                own.member.as_str(),
                own.at,
                own.moment,
                own.rotation,
                own.axial,
                own.extension,
                nature(own)
            ];
            cells.into_iter().enumerate().filter(|(k, _)| shown(*k)).map(|(_, cell)| cell).collect()
        });
        let columns =
            columns.into_iter().enumerate().filter(|(k, _)| shown(*k)).map(|(_, column)| column);
        self.table("cycle", "The hinges that each step turns", columns, rows);
    }
}

/// Which states have been taken.
fn scope(shakedown: &Shakedown) -> String {
    let mut text = "Any ultimate combination may follow any other, any number of times, with its constant loads alone in between.".to_owned();
    for pattern in &shakedown.patterns {
        text += &format!(
            " Pattern case {} takes every arrangement of its {}.",
            pattern.case,
            count(pattern.shares, "share")
        );
    }
    if !shakedown.moving_loads.is_empty() {
        text += &format!(
            " Moving loads ({}) take every position, in both directions.",
            list(&shakedown.moving_loads)
        );
    }
    if shakedown.frame.patterns.iter().any(|pattern| !pattern.exhaustive)
        && shakedown.mode != ShakedownMode::Collapse
    {
        text += " The factor at collapse is for the usual arrangements only.";
    }
    text
}

impl CycleRun {
    /// What the last cycles show.
    pub(in crate::report) fn trend(&self) -> &'static str {
        match self.rotations[..] {
            _ if self.collapsed => "collapses",
            _ if self.rotations.iter().all(|&turn| turn == 0.0) => "forms no hinge",
            [first, .., last] if last <= SETTLED * first => "has settled",
            [.., before, last] if last < STEADY * before => "yields less each time",

            [_] => "yields",
            _ => "goes on yielding",
        }
    }
}

impl Describe for Cycles {
    fn describe(&self, document: &mut Document) {
        let (shakedown, small) = (&self.shakedown, self.units.readable(Measure::Small));
        document.title(shakedown.frame.title());
        document.shakedown_verdict(shakedown);
        document.lines(self.runs.iter().map(|run| {
            let when = if run.collapsed {
                format!(", in cycle {}", run.rotations.len() + 1)
            } else {
                String::new()
            };
            format!("At λ = {} the frame {}{when}.", factor(run.load_factor), run.trend())
        }));
        let longest = self.runs.iter().map(|run| run.deflections.len()).max().unwrap_or(0);
        let every = if document.medium == Medium::Spreadsheet {
            1
        } else {
            longest.saturating_sub(1).div_ceil(SHOWN).max(1)
        };
        let columns = self.runs.iter().flat_map(|run| {
            let at = factor(run.load_factor);
            [
                Column::of(format!("Moved, λ = {at}"), &small),
                Column::of(format!("Turned, λ = {at}"), "rad"),
            ]
        });
        let rows = (0..longest)
            .filter(|cycle| cycle % every == 0 || *cycle == 1 || cycle + 1 == longest)
            .map(|cycle| {
                let values = self.runs.iter().flat_map(|run| {
                    [
                        run.deflections.get(cycle),
                        cycle.checked_sub(1).and_then(|k| run.rotations.get(k)),
                    ]
                });
                row![cycle as f64]
                    .into_iter()
                    .chain(values.map(|value| Cell::from(value.copied())))
                    .collect_vec()
            });
        let caption =
            format!("The {} after each cycle, and the plastic rotation in it", self.movement);
        document.table("cycles", caption, [Column::new("Cycle")].into_iter().chain(columns), rows);
        document.cycle(shakedown);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}
