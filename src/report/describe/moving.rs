//! How moving loads were tried, and their influence lines.

use crate::model::Crossing;
use crate::named::Named;
use crate::report::document::{Column, Document, Medium, row};
use crate::response::{Influence, InfluenceLine};
use crate::statics::largest;
use crate::units::Units;
use crate::words::{count, figures, number};

/// A line below this size, for a unit force, is rounding.
const NO_INFLUENCE: f64 = 1e-7;

impl InfluenceLine {
    /// Such as "M in AB at 4 m" or "Fy at A".
    pub(in crate::report) fn name(&self, units: Units) -> String {
        let effect = self.effect[..1].to_uppercase() + &self.effect[1..];
        match self.at {
            Some(at) => {
                format!("{effect} in {} at {} {}", self.subject, number(at), units.length.symbol())
            }
            None => format!("{effect} at {}", self.subject),
        }
    }

    pub(in crate::report) fn is_felt(&self) -> bool {
        largest(self.values.iter().copied()) > NO_INFLUENCE
    }
}

impl Document {
    pub(in crate::report) fn crossings(&mut self, units: Units, crossings: &[Crossing]) {
        for Crossing { load, from, worst_for, tried, step, within, change } in crossings {
            let [step, within] = [step, within]
                .map(|length| format!("{} {}", figures(*length, 3), units.length.symbol()));
            let change = match *change < 1e-9 {
                true => "less than 1e-9".into(),
                false => format!("{change:.0e}"),
            };
            self.paragraph(format!(
                "The moving load ({load}) stands where it is worst for {worst_for}, by a search of {}: at most {step} apart in both directions, with each axle on each node and point load, then closed in to {within}, where the result changes by {change} of itself. Positions are measured along the path from {from}. Those between the ones tried are not proved.",
                count(*tried, "position")
            ));
        }
        if crossings.iter().any(|own| own.load != crossings[0].load) {
            self.paragraph("Loads that move independently were moved one at a time, each from where the others were worst, and then in pairs.");
        }
    }

    /// Each line's extremes and, in a spreadsheet, all its values.
    pub(in crate::report) fn influence(&mut self, units: Units, all: &Named<Influence>) {
        let length = units.length.symbol();
        let lines = || {
            all.iter().flat_map(|(load, own)| own.lines.iter().map(move |line| (load, own, line)))
        };
        let rows = lines().filter(|(.., line)| line.is_felt()).map(|(load, own, line)| {
            let end = |sign: f64| {
                let points = line.values.iter().copied().zip(own.positions.iter().copied());
                let end = points.reduce(|best, next| {
                    if sign * (next.0 - best.0) > NO_INFLUENCE { next } else { best }
                });
                end.filter(|end| sign * end.0 > NO_INFLUENCE).unzip()
            };
            let [least, greatest] = [end(-1.0), end(1.0)];
            row![load, line.name(units), least.0, least.1, greatest.0, greatest.1]
        });
        let columns = [
            Column::new("Path of"),
            Column::new("Effect"),
            Column::new("Least"),
            Column::of("Force at", length),
            Column::new("Greatest"),
            Column::of("Force at", length),
        ];
        let caption = format!("Influence lines, for 1 {} downwards", units.force.symbol());
        self.table("influence", caption, columns, rows);
        if self.medium == Medium::Spreadsheet {
            let rows = lines().flat_map(|(load, own, line)| {
                let points = own.positions.iter().zip(&line.values);
                points.map(move |(&position, &value)| {
                    row![load, line.effect, line.subject.as_str(), line.at, position, value]
                })
            });
            let names = ["Path of", "Effect", "Member or node"].map(Column::new);
            let columns =
                [Column::of("At", length), Column::of("Force at", length), Column::new("Value")];
            self.table("influence-lines", "", names.into_iter().chain(columns), rows);
        }
    }
}
