use rotula::Style;

use super::Outcome;
use super::output::Drawn;
use super::problem::Problem;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula collapse portal.toml --svg portal.svg")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    output: Drawn,
}

impl Args {
    pub fn run(self) -> Outcome {
        let answer = self.problem.solve(rotula::collapse)?;
        self.output.emit(&answer, Style::default())
    }
}
