use rotula::Style;

use super::Outcome;
use super::output::Drawn;
use super::problem::Problem;

/// Find how safely masonry stands: its geometric factor, its least and greatest thrust, and the friction that it needs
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
        self.output.emit(&self.problem.solve(rotula::thrust)?, Style::default())
    }
}
