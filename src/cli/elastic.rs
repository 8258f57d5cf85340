use rotula::{Buckled, Style};

use super::Outcome;
use super::input::Answer;
use super::output::Drawn;
use super::problem::{Order, Problem};

/// Find displacements, reactions and member forces by elastic analysis
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula elastic portal.toml --svg deflected.svg")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    order: Order,
    #[command(flatten)]
    output: Drawn,
}

impl Args {
    pub fn run(self) -> Outcome {
        let Answer { result, input } =
            self.problem.solve(|frame, options| {
                match rotula::elastic(frame, &self.order.of(options)) {
                    Err(refusal) if Buckled::of(&refusal).is_none() => Err(refusal),
                    outcome => Ok(outcome),
                }
            })?;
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
