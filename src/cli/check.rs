use rotula::Style;

use super::output::Output;
use super::problem::Problem;
use super::{Failure, Outcome};

/// Check strength, stability, cross-sections and deflections; exit 1 if any fails
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula check portal.toml && echo adequate")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self) -> Outcome {
        let check = self.problem.solve(rotula::check)?;
        self.output.emit(&check, Style::default())?;
        if check.result.passed { Ok(()) } else { Err(Failure::LimitExceeded) }
    }
}
