//! What else is drawn on the blackboard at collapse: free and reactant moments, a hinge's best
//! place, and the plastic zones.

use crate::mechanisms::MechanismSet;
use crate::report::describe::FACTOR_DIGITS;
use crate::report::document::{Column, Document, Medium, row};
use crate::units::Units;

/// A reader gets every so many points of a curve, and a spreadsheet all of them.
const EVERY: usize = 8;

pub(super) fn describe(document: &mut Document, units: Units, set: &MechanismSet) {
    if set.spans.is_empty() && set.travelling_hinges.is_empty() && set.plastic_zones.is_empty() {
        return;
    }
    document.heading("5. The diagram at collapse");
    let (moment, length) = (units.moment(), units.length.symbol());

    let moments =
        ["Start", "End", "Free", "Reactant", "Sum"].map(|title| Column::of(title, &moment));
    let [start, end, rest @ ..] = moments;
    let columns = [Column::new("Span"), start, end, Column::new("At")].into_iter().chain(rest);
    let rows = set.spans.iter().map(|s| {
        row![
            s.span.as_str(),
            s.ends[0],
            s.ends[1],
            s.section.as_str(),
            s.free,
            s.reactant,
            s.free + s.reactant
        ]
    });
    let caption = "The free moment of each span, plus the reactant line between its end moments";
    document.table("free-and-reactant", caption, columns, rows);

    let every = if document.medium == Medium::Spreadsheet { 1 } else { EVERY };
    let rows = set.travelling_hinges.iter().flat_map(|hinge| {
        let shown = hinge
            .curve
            .iter()
            .enumerate()
            .filter(move |(k, point)| k % every == every / 2 || point[0] == hinge.at);
        shown.map(|(_, &[at, factor])| {
            row![hinge.member.as_str(), at, factor, (at == hinge.at).then_some("as found")]
        })
    });
    let columns = [
        Column::new("Member"),
        Column::of("Hinge at", length),
        Column::new("λ").digits(FACTOR_DIGITS),
        Column::new("Note"),
    ];
    document.table(
        "travelling-hinges",
        "The lowest mechanism with a hinge moved along its line load",
        columns,
        rows,
    );

    let columns = [Column::new("Member")]
        .into_iter()
        .chain(["From", "To", "Length"].map(|title| Column::of(title, length)));
    let rows = set
        .plastic_zones
        .iter()
        .map(|zone| row![zone.member.as_str(), zone.from, zone.to, zone.to - zone.from]);
    document.table(
        "plastic-zones",
        "Plastic zones, where the moment is past first yield",
        columns,
        rows,
    );
}
