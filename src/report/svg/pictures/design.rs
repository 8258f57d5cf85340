//! A design: the permissible region, the sized frame and how that collapses.

use crate::design::Design;
use crate::readable::Measure;
use crate::report::Picture;
use crate::report::svg::canvas::Figure;
use crate::report::svg::foulkes::permissible_region;
use crate::report::svg::frame::View;
use crate::report::svg::sheet::sheet;
use crate::words::number;

impl Picture for Design {
    fn svg(&self) -> String {
        let (frame, collapse) = (&self.collapse.frame, &self.collapse);
        let view = View::new(frame);
        let governing = frame.combinations.iter().find(|c| c.name == collapse.governing);
        let proof = governing.map(|combination| {
            let heading = (frame.combinations.len() > 1)
                .then(|| format!("Combination {}, the nearest to collapse", combination.name));
            (heading, collapse.combinations[&combination.name].figures(&view, combination, false))
        });
        let proof =
            self.shakedown.as_ref().map_or(proof.into_iter().collect(), |own| own.groups(&view));
        let groups: Vec<_> = [(None, self.figures(&view))].into_iter().chain(proof).collect();
        sheet(frame.title(), &groups)
    }
}

impl Design {
    pub(in crate::report) fn figures(&self, view: &View) -> Vec<Figure> {
        let size = |member: usize| {
            let sections = view.frame.members[member].sections().map(|k| &view.frame.sections[k]);
            let [first, last] = sections.map(|section| section.finite_mp().map(number));
            let mp = first.zip(last).map(|(first, last)| {
                if first == last {
                    format!("Mp = {first}")
                } else {
                    format!("Mp = {first} to {last}")
                }
            });
            let np = self.sections[&sections[0].name].np.map(|np| format!("Np = {}", number(np)));
            sections[0].profile().map(String::from).or(mp).or(np)
        };
        let note = match self.mass {
            Some(mass) => self.units.readable(Measure::Mass).show(mass) + ".",
            None if self.sections.values().any(|section| section.np.is_some()) => {
                format!("Axial strengths in {}.", self.units.force.symbol())
            }
            None => format!("Plastic moments in {}.", self.units.moment()),
        };
        let sized = view.annotated("The sized frame", note, size);
        permissible_region(self, view).into_iter().chain([sized]).collect()
    }
}
