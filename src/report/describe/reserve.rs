//! How much more of one load a frame takes.

use crate::report::document::{Describe, Document, Tone};
use crate::reserve::Reserve;
use crate::words::figures;

impl Describe for Reserve {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        // Rounded down, so that the figure printed is one that passes.
        let step = 10_f64.powf(self.factor.log10().floor() - 3.0);
        let factor = figures((self.factor / step).floor() * step, 4);
        let (case, scope) = (&self.case, if self.in_plane_only { " in its plane" } else { "" });
        let (tone, lead) = match self.factor >= 1.0 {
            true => (Tone::Plain, format!("The frame passes{scope} up to {factor} × {case}.")),
            false => (
                Tone::Bad,
                format!(
                    "The frame fails as it is, and passes{scope} only up to {factor} × {case}."
                ),
            ),
        };
        document
            .verdict(tone, format!("{lead} Beyond that, the {} fails.", self.governing.phrase()));
        document.paragraph(
            "The other cases keep their values, and the case keeps its partial factors.",
        );
        document.findings("governing", "", self.units, [&self.governing]);
        document.working(self.units, [&self.governing]);
        document.crossings(self.units, &self.moving);
        document.omissions(&self.not_checked);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}
