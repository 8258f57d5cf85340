//! The utilisation of each member, and the envelopes under the factored loads.

use crate::check::{Check, Finding};
use crate::report::Picture;
use crate::report::svg::canvas::Figure;
use crate::report::svg::frame::View;
use crate::report::svg::sheet::sheet;
use crate::words::figures;

impl Picture for Check {
    fn svg(&self) -> String {
        sheet(self.frame.title(), &[(None, self.figures(&View::new(&self.frame)))])
    }
}

impl Check {
    pub(in crate::report) fn figures(&self, view: &View) -> Vec<Figure> {
        let mut worst: Vec<Option<&Finding>> = vec![None; self.frame.members.len()];
        for finding in
            self.checks.iter().filter(|finding| !finding.kind.is_geometric() || !finding.passed)
        {
            if let Some(known) = finding.evidence.member().and_then(|member| worst.get_mut(member))
            {
                *known = Finding::worst(known.iter().copied().chain([finding]));
            }
        }
        let text = |member: usize| {
            let shares = worst[member].map(|own| own.utilisation).into_iter();
            let share = shares.chain(self.resistance_used(member)).reduce(f64::max)?;
            let fails = worst[member].is_some_and(|own| !own.passed);
            Some(figures(share, 2) + if fails { " FAILS" } else { "" })
        };
        let note = "The highest of each member's own checks and of its plastic resistance in use.";
        let used = view.annotated("Utilisation", note.into(), text);
        [used].into_iter().chain(view.envelopes(&self.envelopes)).collect()
    }
}
