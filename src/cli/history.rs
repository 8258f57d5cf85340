use rotula::Style;

use super::Outcome;
use super::output::Drawn;
use super::problem::{Order, Problem};

/// Follow the frame hinge by hinge, from no load to collapse and back, or in second order to its peak
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula history portal.toml --svg history.svg")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    order: Order,
    /// Stop at this load factor; 1 gives the state under the factored loads soonest
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    until: Option<f64>,
    #[command(flatten)]
    output: Drawn,
}

impl Args {
    pub fn run(self) -> Outcome {
        let history = self.problem.solve(|frame, options| {
            rotula::history(
                frame,
                &self.order.of(options).until(self.until.unwrap_or(f64::INFINITY)),
            )
        })?;
        self.output.emit(&history, Style::default())
    }
}
