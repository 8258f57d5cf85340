//! The deflected shape and the three force diagrams.

use itertools::Itertools;

use super::groups;
use crate::envelope::Force;
use crate::report::Picture;
use crate::report::svg::canvas::Figure;
use crate::report::svg::frame::{Loads, View, interpolate};
use crate::report::svg::sheet::sheet;
use crate::response::{Buckled, Elastic, ElasticState};
use crate::words::number;

impl Picture for Elastic {
    fn svg(&self) -> String {
        let view = View::new(&self.frame);
        let mut each = groups(&view, &self.combinations, |combination, state| {
            let layout =
                view.layout("Frame and loads", &Loads::fixed(&self.frame, &combination.terms));
            [layout].into_iter().chain(state.figures(&view)).collect()
        });
        if !self.envelopes.is_empty() {
            each.insert(0, (Some("Envelopes".into()), view.envelopes(&self.envelopes)));
        }
        sheet(self.frame.title(), &each)
    }
}

impl ElasticState {
    pub(in crate::report) fn figures(&self, view: &View) -> Vec<Figure> {
        let members = self.members.values().collect_vec();
        let diagrams = members.iter().map(|member| &member.forces.diagram).collect_vec();
        let deflected = view.deflected(|member, at| members[member].shape.at(at));
        let forces = [Force::Moment, Force::Shear, Force::Axial]
            .map(|force| view.diagram(force, &diagrams, &[]));
        [deflected].into_iter().chain(forces).flatten().collect()
    }
}

impl Picture for Buckled {
    fn svg(&self) -> String {
        let view = View::new(&self.frame);
        let title = format!("Buckled shape, λ = {}", number(self.load_factor));
        let figure = view.buckled(&title, |member, at| interpolate(&self.outline[member], at));
        sheet(self.frame.title(), &[(None, figure.into_iter().collect())])
    }
}
