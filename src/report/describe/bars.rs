//! The lightest frame of bars alone.

use super::factor;
use crate::design::Design;
use crate::report::document::{Column, Document, Tone, row};
use crate::words::{count, figures};

impl Document {
    pub(super) fn bars(&mut self, design: &Design) {
        let (force, length) = (design.units.force.symbol(), design.units.length.symbol());
        let (unit, sized) = (
            format!("{force}·{length}"),
            design.sections.iter().filter(|(_, section)| section.sized),
        );
        let [weight, bound] = [design.weight, design.lower_bound].map(|weight| figures(weight, 6));
        let rows: Vec<_> = sized
            .map(|(name, section)| row![name, section.np, section.length, section.weight])
            .collect();
        self.verdict(
            Tone::Plain,
            format!(
                "Lightest design: {} of bars, weight {weight} {unit}",
                count(rows.len(), "section")
            ),
        );
        let columns = [
            Column::new("Section"),
            Column::of("Np", force),
            Column::of("Length", length),
            Column::of("Weight", unit),
        ];
        self.table("sections", "", columns, rows);
        let collapses = design.load_factor.map_or("nothing collapses it".into(), |found| {
            format!("it collapses at λ = {}", factor(found))
        });
        self.paragraph(format!(
            "Weight is Σ cost × length × Np. The design carries its loads: {collapses}. No design that does weighs less than {bound}. Buckling is left out; give the sections a `family` to size struts for it."
        ));
    }
}
