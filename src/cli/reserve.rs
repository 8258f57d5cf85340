use rotula::Style;

use super::Outcome;
use super::output::Output;
use super::problem::Problem;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula reserve problems/haunched-portal.toml --case snow")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// The load case to multiply, in every combination that has it
    #[arg(long, value_name = "NAME")]
    case: String,
    /// Give the governing check's formula, with the numbers in
    #[arg(long)]
    working: bool,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self) -> Outcome {
        let reserve = self.problem.solve(|frame, options| {
            rotula::reserve(frame, &self.case, &options.clone().working(self.working))
        })?;
        self.output.emit(&reserve, Style::default())
    }
}
