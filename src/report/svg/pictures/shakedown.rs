//! The two halves of the proof of shakedown, the cycle and the residual diagram; and the cycle applied.

use itertools::Itertools;

use super::{diagrams, yielding_force};
use crate::model::Load;
use crate::readable::Measure;
use crate::report::Picture;
use crate::report::svg::canvas::Figure;
use crate::report::svg::curves::{Curve, chart};
use crate::report::svg::frame::{Loads, Mark, View};
use crate::report::svg::sheet::{Group, sheet};
use crate::shakedown::{CycleRun, CycleStep, Cycles, Shakedown, ShakedownMode};
use crate::statics::Loading;
use crate::words::number;

/// A longer cycle has only its first steps drawn.
const MOST_STEPS: usize = 6;

impl Picture for Shakedown {
    fn svg(&self) -> String {
        sheet(self.frame.title(), &self.groups(&View::new(&self.frame)))
    }
}

impl Shakedown {
    pub(super) fn groups(&self, view: &View) -> Vec<Group> {
        let none = Loads::fixed(view.frame, &[]);
        let mechanism = (self.mode != ShakedownMode::Alternating)
            .then(|| view.mechanism("What one cycle adds up to", &self.motion, &none, None));
        let marks = self.cycle.iter().flat_map(|step| &step.places).map(Mark::from).collect_vec();
        let residual = self
            .has_residual()
            .then(|| yielding_force(view, &diagrams(&self.residual.members), &marks))
            .flatten();
        let residual = residual
            .map(|figure| Figure { title: format!("{}, residual", figure.title), ..figure });
        let heading = format!(
            "Shakedown at λ = {}, limited by {}",
            number(self.load_factor),
            self.mode.words()
        );
        vec![(Some(heading), mechanism.into_iter().chain(residual).collect()), self.steps(view)]
    }

    fn steps(&self, view: &View) -> Group {
        let figure = |(step, number): (&CycleStep, usize)| {
            let drawn = step.parts.map(|loads| {
                Loading::of_loads(
                    view.frame,
                    loads.iter().copied().filter(|(load, _)| *load != Load::SelfWeight),
                )
            });
            let has_weight = step.parts.iter().flatten().any(|(load, _)| *load == Load::SelfWeight);
            let loads = Loads {
                constant: drawn.constant,
                growing: Some((drawn.growing, self.load_factor)),
                has_weight,
            };
            view.turning(
                &format!("{number}. {}", step.loads),
                &loads,
                &step.places.iter().map(Mark::from).collect_vec(),
            )
        };
        let heading = match self.cycle.len() {
            ..=MOST_STEPS => "Which load turns which hinge".into(),
            steps => {
                format!("Which load turns which hinge: the first {MOST_STEPS} of {steps} steps")
            }
        };
        (Some(heading), self.cycle.iter().zip(1..).take(MOST_STEPS).map(figure).collect())
    }
}

impl Picture for Cycles {
    fn svg(&self) -> String {
        let (shakedown, small) = (&self.shakedown, self.units.readable(Measure::Small));
        let curves = |values: &dyn Fn(&CycleRun) -> Vec<f64>| {
            let curve = |run: &CycleRun| Curve {
                name: format!("λ = {}: {}", number(run.load_factor), run.trend()),
                points: values(run)
                    .into_iter()
                    .enumerate()
                    .map(|(cycle, value)| [cycle as f64, value])
                    .collect(),
            };
            self.runs.iter().map(curve).collect_vec()
        };
        let last = self
            .runs
            .iter()
            .filter_map(|run| run.deflections.last())
            .fold(0.0, |sum, last| sum + last);
        let (sense, sign) = if last < 0.0 { (-small.factor, "−") } else { (small.factor, "") };
        let moved = curves(&|run| run.deflections.iter().map(|moved| sense * moved).collect());
        let turned = curves(&|run| {
            [0.0]
                .iter()
                .chain(&run.rotations)
                .scan(0.0, |sum, turn| {
                    *sum += turn;
                    Some(*sum)
                })
                .collect()
        });
        let note = format!(
            "Shakedown is at λ = {}. Measured with the growing loads off.",
            number(shakedown.load_factor)
        );
        let charts = [
            chart(
                &moved,
                ["Cycles", &format!("{sign}{} ({})", self.movement, small.shown)],
                "Deflection against cycles",
                &note,
            ),
            chart(
                &turned,
                ["Cycles", "Plastic rotation so far (rad)"],
                "Yielding against cycles",
                "Over all the hinges, whichever way they turn.",
            ),
        ];
        let groups = [
            (None, charts.into_iter().flatten().collect()),
            shakedown.steps(&View::new(&shakedown.frame)),
        ];
        sheet(shakedown.frame.title(), &groups)
    }
}
