//! The utilisation of each member, and the envelopes under the factored loads.

use std::collections::HashMap;

use crate::check::{Check, Finding};
use crate::report::Picture;
use crate::report::svg::canvas::Figure;
use crate::report::svg::frame::{Used, View};
use crate::report::svg::sheet::sheet;

impl Picture for Check {
    fn svg(&self) -> String {
        sheet(self.frame.title(), &[(None, self.figures(&View::new(&self.frame)))])
    }
}

impl Check {
    pub(in crate::report) fn figures(&self, view: &View) -> Vec<Figure> {
        let used = view.utilisation(&self.utilisations());
        [used].into_iter().chain(view.envelopes(&self.envelopes)).collect()
    }

    /// For each member, the highest of its own checks and of its plastic resistance in use.
    pub(in crate::report) fn utilisations(&self) -> Vec<Option<Used>> {
        let mut worst: Vec<Option<&Finding>> = vec![None; self.frame.members.len()];
        let names = self.frame.members.iter().map(|member| member.name.as_str());
        let by_name: HashMap<&str, usize> = names.zip(0..).collect();
        for finding in
            self.checks.iter().filter(|finding| !finding.kind.is_geometric() || !finding.passed)
        {
            let Some(own) = finding.evidence.member() else { continue };
            // A check of a run, such as `BC+CD`, counts in each of its members.
            let run = finding.subject.split('+').filter_map(|name| by_name.get(name).copied());
            for member in run.chain([own]) {
                if let Some(known) = worst.get_mut(member) {
                    *known = Finding::worst(known.iter().copied().chain([finding]));
                }
            }
        }
        let used = |member: usize| {
            let shares = worst[member].map(|own| own.utilisation).into_iter();
            let share = shares.chain(self.resistance_used(member)).reduce(f64::max)?;
            Some(Used { share, fails: worst[member].is_some_and(|own| !own.passed) })
        };
        (0..worst.len()).map(used).collect()
    }
}
