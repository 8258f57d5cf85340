use rotula::Style;

use super::Outcome;
use super::output::Drawn;
use super::problem::Problem;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  rotula new arch -o arch.toml\n  rotula thrust arch.toml --svg arch.svg"
)]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    output: Drawn,
}

impl Args {
    pub fn run(self) -> Outcome {
        let answer = self.problem.solve(rotula::thrust)?;
        self.output.emit(&answer, Style::default())
    }
}
