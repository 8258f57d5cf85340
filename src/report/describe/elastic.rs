//! The report of an elastic analysis.

use super::{VERIFIED, tilt};
use crate::path::Ending;
use crate::report::document::{Column, Describe, Document, Tone, row};
use crate::response::{Buckled, Elastic, ElasticState};
use crate::units::Units;
use crate::words::{list, number};

impl Describe for Elastic {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        if self.second_order {
            document.paragraph(VERIFIED);
        }
        for (name, state) in self.combinations.iter() {
            document.combination(Some(name));
            if let Some(sway) = state.imperfection {
                document.paragraph(tilt(sway, self.units));
            }
            document.paragraph(extremes(state, self.units));
            for (what, names) in [("Slack", &state.slack), ("Lifted off", &state.lifted)] {
                if !names.is_empty() {
                    document.paragraph(format!("{what}: {}.", list(names)));
                }
            }
            tables(document, state, self.units);
        }
        document.combination(None);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

impl Describe for Buckled {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        let verb = if self.ending == Ending::SnapThrough { "Snaps through" } else { "Buckles" };
        document.verdict(
            Tone::Bad,
            format!(
                "{verb} at load factor {}, under {}",
                number(self.load_factor),
                self.combination
            ),
        );
        let rows = self.shape.iter().map(|(name, u)| row![name, u[0], u[1]]);
        let caption = "Buckled shape (its furthest point, which may lie between nodes, moves 1)";
        document.table("shape", caption, ["Node", "ux", "uy"].map(Column::new), rows);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

fn extremes(state: &ElasticState, units: Units) -> String {
    let length = units.length.symbol();
    let moments = state.members.iter().map(|(name, member)| (name, member.forces.largest_moment));
    let deflections = state.members.iter().map(|(name, member)| (name, member.deflection));
    let movements = state.displacements.iter().map(|(name, u)| (name, u[0].hypot(u[1])));
    let phrases = [
        greatest(moments)
            .map(|(name, size)| format!("Largest moment {size} {} in {name}.", units.moment())),
        greatest(deflections)
            .map(|(name, size)| format!("Largest deflection {size} {length} in {name}.")),
        greatest(movements)
            .map(|(name, size)| format!("Largest movement {size} {length} at {name}.")),
    ];
    let phrases: Vec<String> = phrases.into_iter().flatten().collect();
    if phrases.is_empty() { "Nothing bends or moves.".into() } else { phrases.join(" ") }
}

/// The first value of largest size, unless all are zero.
fn greatest<'a>(values: impl Iterator<Item = (&'a str, f64)>) -> Option<(&'a str, String)> {
    let greatest = values
        .reduce(|best, next| if next.1.abs() > best.1.abs() * (1.0 + 1e-9) { next } else { best });
    greatest.filter(|(_, value)| *value != 0.0).map(|(name, value)| (name, number(value)))
}

fn tables(document: &mut Document, state: &ElasticState, units: Units) {
    let length = units.length.symbol();
    document.displacements("displacements", "Displacements", units, &state.displacements);
    document.reactions(units, &state.reactions);
    document.member_forces(
        "Member forces",
        units,
        state.members.iter().map(|(name, member)| (name, &member.forces)),
    );
    let columns =
        [Column::new("Member"), Column::of("Deflection", length), Column::of("At", length)];
    let bent = state.members.iter().filter(|(_, member)| member.deflection > 0.0);
    let rows = bent.map(|(name, member)| row![name, member.deflection, member.deflection_at]);
    document.table("deflections", "Deflections from the chord", columns, rows);
}
