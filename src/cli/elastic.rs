use std::mem::ManuallyDrop;

use rotula::{Buckled, Options, Style};

use super::Outcome;
use super::input::Answer;
use super::output::Drawn;
use super::problem::{Order, Problem};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula elastic portal.toml --svg deflected.svg")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    order: Order,
    /// Give the forces and displacements at the ends of this many equal parts of each member
    #[arg(long, value_name = "PARTS")]
    stations: Option<usize>,
    #[command(flatten)]
    output: Drawn,
}

impl Args {
    pub fn run(self) -> Outcome {
        let answer = self.problem.solve(|frame, options| {
            let options = self.stations.into_iter().fold(self.order.of(options), Options::stations);
            match rotula::elastic(frame, &options) {
                Err(refusal) if Buckled::of(&refusal).is_none() => Err(refusal),
                outcome => Ok(outcome),
            }
        })?;
        let Answer { result, input } = ManuallyDrop::into_inner(answer);
        match result {
            Ok(result) => self.output.emit(&Answer { result, input }, Style::default()),
            Err(refusal) => {
                if let Some(result) = Buckled::of(&refusal).cloned() {
                    self.output.emit(&Answer { result, input }, Style::default())?;
                }
                Err(refusal.into())
            }
        }
    }
}
