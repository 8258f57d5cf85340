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
            worst[member]
                .map(|own| figures(own.utilisation, 2) + if own.passed { "" } else { " FAILS" })
        };
        let used =
            view.annotated("Utilisation", "The highest of each member's own checks.".into(), text);
        [used].into_iter().chain(view.envelopes(&self.envelopes)).collect()
    }
}
