use rotula::Style;

use super::Outcome;
use super::output::Drawn;
use super::problem::Problem;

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
        let answer = self.problem.solve(rotula::shakedown)?;
        self.output.emit(&answer, Style::default())
    }
}
