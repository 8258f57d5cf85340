//! The deflected shape and the three force diagrams.

use itertools::Itertools;

use super::groups;
use crate::envelope::Force;
use crate::report::Picture;
use crate::report::svg::canvas::Figure;
use crate::report::svg::curves::{Curve, chart};
use crate::report::svg::frame::{Loads, Oblique, View, interpolate};
use crate::report::svg::sheet::sheet;
use crate::response::{Buckled, Elastic, ElasticState};
use crate::words::number;

/// More influence lines than this would hide each other.
const MOST_LINES: usize = 4;
/// Lines that agree to one part in this many are drawn once.
const SAME_LINE: f64 = 997.0;

impl Picture for Elastic {
    fn svg(&self) -> String {
        let view = View::new(&self.frame);
        let mut each = groups(&view, &self.combinations, |combination, state| {
            let layout =
                view.layout(view.layout_title(), &Loads::fixed(&self.frame, &combination.terms));
            [layout].into_iter().chain(state.figures(&view)).collect()
        });
        if !self.influence.is_empty() {
            each.insert(0, (Some("Influence lines".into()), self.influence_lines()));
        }
        if !self.envelopes.is_empty() {
            each.insert(0, (Some("Envelopes".into()), view.envelopes(&self.envelopes)));
        }
        sheet(self.frame.title(), &each)
    }
}

impl Elastic {
    /// For each path, the lines of the moments along it and those of the reactions.
    pub(in crate::report) fn influence_lines(&self) -> Vec<Figure> {
        let (frame, length) = (&self.frame, self.units.length.symbol());
        let mut figures = Vec::new();
        for (train, (load, influence)) in frame.moving.trains.iter().zip(self.influence.iter()) {
            let is_crossed =
                |name: &str| train.path.iter().any(|link| frame.members[link.member].name == name);
            for (effect, title) in [
                ("m", format!("Moment ({length})")),
                ("v", "Shear".into()),
                (if frame.is_grillage() { "fz" } else { "fy" }, "Reaction".into()),
            ] {
                let lines = influence.lines.iter().filter(|line| {
                    line.effect == effect
                        && line.is_felt()
                        && (line.at.is_none() || is_crossed(&line.subject))
                });
                // The two sides of a joint often share one line.
                let lines = lines.unique_by(|line| {
                    line.values.iter().map(|value| (value * SAME_LINE).round() as i64).collect_vec()
                });
                let curves = lines.take(MOST_LINES).map(|line| Curve {
                    name: line.name(self.units),
                    points: influence
                        .positions
                        .iter()
                        .zip(&line.values)
                        .map(|(&at, &value)| [at, value])
                        .collect(),
                });
                let along = format!("Distance from {} ({length})", influence.from);
                let note = format!(
                    "For a unit force downwards on the path of the moving load ({load}). At most {MOST_LINES} lines are drawn."
                );
                figures.extend(chart(
                    &curves.collect_vec(),
                    [&along, &title],
                    "Influence lines",
                    &note,
                ));
            }
        }
        figures
    }
}

impl ElasticState {
    pub(in crate::report) fn figures(&self, view: &View) -> Vec<Figure> {
        let members = self.members.values().collect_vec();
        let diagrams = members.iter().map(|member| &member.forces.diagram).collect_vec();
        if view.frame.is_grillage() {
            let oblique = Oblique::new(view);
            let deflected = oblique.deflected(|member, at| members[member].shape.across(at));
            let forces = Force::ALL.map(|force| oblique.diagram(force, &diagrams));
            return [deflected].into_iter().chain(forces).flatten().collect();
        }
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
