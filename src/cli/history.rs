use rotula::Style;

use super::Outcome;
use super::output::Drawn;
use super::problem::{Order, Problem};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rotula history portal.toml --svg history.svg\n  rotula history problems/repeated-loads.toml --cycles 20 --svg cycles.svg"
)]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    order: Order,
    /// Stop at this load factor; 1 gives the state under the factored loads soonest
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    until: Option<f64>,
    /// Apply the cycle of loads that limits shakedown this many times, just below and above that limit
    #[arg(long, value_name = "N", conflicts_with_all = ["until", "second_order"])]
    cycles: Option<usize>,
    /// Apply the cycles at this load factor instead; repeat it for each
    #[arg(long, value_name = "FACTOR", requires = "cycles", allow_negative_numbers = true)]
    factor: Vec<f64>,
    #[command(flatten)]
    output: Drawn,
}

impl Args {
    pub fn run(self) -> Outcome {
        if let Some(count) = self.cycles {
            let cycles = self.problem.solve(|frame, options| {
                rotula::cycles(frame, count, &self.factor, &self.order.of(options))
            })?;
            return self.output.emit(&cycles, Style::default());
        }
        let history = self.problem.solve(|frame, options| {
            rotula::history(
                frame,
                &self.order.of(options).until(self.until.unwrap_or(f64::INFINITY)),
            )
        })?;
        self.output.emit(&history, Style::default())
    }
}
