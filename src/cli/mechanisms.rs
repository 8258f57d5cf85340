use rotula::Style;

use super::Outcome;
use super::output::Drawn;
use super::problem::Problem;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula mechanisms portal.toml --midspan --top 3")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// Put the hinge under a line load at mid-span, as the hand method does
    #[arg(long)]
    midspan: bool,
    /// Show the lowest N mechanisms in the text and the picture: 10, or 100 if several plastic
    /// moments are unknown. The JSON has them all
    #[arg(long, value_name = "N")]
    top: Option<usize>,
    #[command(flatten)]
    output: Drawn,
}

impl Args {
    pub fn run(self) -> Outcome {
        let result = self.problem.solve(|frame, options| {
            rotula::mechanisms(frame, &options.clone().midspan(self.midspan))
        })?;
        let top = self.top.unwrap_or(result.result.usually_shown());
        self.output.emit(&result, Style::default().top(top))
    }
}
