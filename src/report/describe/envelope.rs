//! Tables over all the combinations: envelopes, the forces at connections, and the steel to order.

use crate::check::Concurrent;
use crate::envelope::{Envelope, Extremes, Force, stations};
use crate::named::Named;
use crate::readable::Measure;
use crate::report::document::{Cell, Column, Document, Medium, row};
use crate::schedule::ScheduleItem;
use crate::units::Units;
use crate::words;

/// The parts into which a spreadsheet's stations divide a member.
pub(super) const PARTS: usize = 10;

impl Document {
    /// Each member's extremes and, in a spreadsheet, the envelope at stations along it.
    pub(in crate::report) fn envelopes(
        &mut self,
        caption: &str,
        units: Units,
        envelopes: &Named<Envelope>,
    ) {
        let (force, moment, small) =
            (units.force.symbol(), units.moment(), units.readable(Measure::Small));
        let has_deflections = envelopes.values().any(|envelope| envelope.deflection.is_some());
        let titles =
            [("M", moment.into()), ("V", force.into()), self.axial(units), ("deflection", small)];
        let columns = || {
            let shown = titles.iter().take(3 + usize::from(has_deflections));
            shown.flat_map(|(name, unit)| {
                ["Min", "Max"].map(|end| Column::of(format!("{end} {name}"), unit))
            })
        };
        let rows = envelopes.iter().map(|(name, envelope)| {
            let all =
                Force::ALL.map(|force| envelope.of(force)).into_iter().chain(&envelope.deflection);
            row![name]
                .into_iter()
                .chain(
                    all.flat_map(|Extremes { least, greatest }| row![least.value, greatest.value]),
                )
                .collect()
        });
        self.table(
            "envelopes",
            caption,
            [Column::new("Member")].into_iter().chain(columns()),
            rows,
        );
        if self.medium == Medium::Spreadsheet {
            let rows = envelopes.iter().flat_map(|(name, envelope)| {
                stations(envelope.diagrams[0].length(), PARTS).map(move |at| {
                    let ranges = Force::ALL
                        .map(|force| envelope.range(force, at))
                        .into_iter()
                        .chain(envelope.deflections(at));
                    row![name, at].into_iter().chain(ranges.flatten().map(Cell::from)).collect()
                })
            });
            let place = [Column::new("Member"), Column::of("At", units.length.symbol())];
            self.table("envelope-stations", "", place.into_iter().chain(columns()), rows);
        }
    }

    pub(in crate::report) fn connections(&mut self, units: Units, connections: &[Concurrent]) {
        let place = ["Node", "Member", "For", "Combination"].map(Column::new);
        let rows = connections.iter().map(|c| {
            let [n, v, m] = c.forces;
            row![
                c.node.as_str(),
                c.member.as_deref(),
                c.extremes.as_str(),
                c.combination.as_str(),
                n,
                v,
                m
            ]
        });
        let caption = "Forces at connections, under the factored loads";
        self.table(
            "connections",
            caption,
            place.into_iter().chain(forces(["N", "V", "M"], units)),
            rows,
        );
    }

    pub(in crate::report) fn foundations(&mut self, units: Units, foundations: &[Concurrent]) {
        let place = ["Node", "For", "Combination"].map(Column::new);
        let rows = foundations.iter().map(|c| {
            let [x, y, z] = c.forces;
            row![c.node.as_str(), c.extremes.as_str(), c.combination.as_str(), x, y, z]
        });
        let caption = "Reactions under the factored loads";
        self.table(
            "foundations",
            caption,
            place.into_iter().chain(forces(["Fx", "Fy", "Mz"], units)),
            rows,
        );
    }

    pub(in crate::report) fn case_reactions(
        &mut self,
        units: Units,
        cases: &Named<Named<[f64; 3]>>,
    ) {
        let rows = cases.iter().flat_map(|(case, all)| {
            all.iter().map(move |(node, &[x, y, z])| row![case, node, x, y, z])
        });
        let columns =
            ["Case", "Node"].map(Column::new).into_iter().chain(self.reaction_columns(units));
        self.table(
            "case-reactions",
            "Reactions for each case, unfactored and elastic",
            columns,
            rows,
        );
    }

    pub(in crate::report) fn schedule(&mut self, units: Units, items: &[ScheduleItem]) {
        let (length, mass) = (units.length.symbol(), units.readable(Measure::Mass));
        let total = mass.show(items.iter().map(|item| item.mass).sum());
        let columns = ["Members", "Number", "Profile", "Steel"].map(Column::new).into_iter();
        let columns = columns.chain([
            Column::of("Length", length),
            Column::of("Haunch", length),
            Column::of("Mass", mass),
        ]);
        let rows = items.iter().map(|item| {
            let haunch = Some(item.haunch_length).filter(|&length| length > 0.0);
            let members = if self.medium == Medium::Spreadsheet {
                item.members.join(", ")
            } else {
                words::list(&item.members)
            };
            row![
                members,
                item.members.len() as f64,
                item.profile.as_str(),
                item.steel,
                item.length,
                haunch,
                item.mass
            ]
        });
        let rows: Vec<_> = rows.collect();
        self.table(
            "schedule",
            format!("Steel schedule: {total}, from node to node and without fittings"),
            columns,
            rows,
        );
    }
}

fn forces([first, second, moment]: [&str; 3], units: Units) -> [Column; 3] {
    let force = units.force.symbol();
    [Column::of(first, force), Column::of(second, force), Column::of(moment, units.moment())]
}
