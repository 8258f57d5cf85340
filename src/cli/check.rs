use rotula::Style;

use super::output::Drawn;
use super::problem::Problem;
use super::{Failure, Outcome};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula check portal.toml && echo adequate")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// Give each check's formula, with the numbers in
    #[arg(long)]
    working: bool,
    #[command(flatten)]
    output: Drawn,
}

impl Args {
    pub fn run(self) -> Outcome {
        let check = self
            .problem
            .solve(|frame, options| rotula::check(frame, &options.clone().working(self.working)))?;
        self.output.emit(&check, Style::default())?;
        if check.result.passed { Ok(()) } else { Err(Failure::LimitExceeded) }
    }
}
