use rotula::Style;

use super::Outcome;
use super::output::Drawn;
use super::problem::Problem;

/// Find the load factor up to which the frame settles under loads that come and go, with both bounds
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  rotula shakedown problems/repeated-loads.toml --svg shakedown.svg"
)]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    output: Drawn,
}

impl Args {
    pub fn run(self) -> Outcome {
        self.output.emit(&self.problem.solve(rotula::shakedown)?, Style::default())
    }
}
