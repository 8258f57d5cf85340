use rotula::{FixedMoment, Position, Style};

use super::Outcome;
use super::output::Drawn;
use super::problem::Problem;

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, group = clap::ArgGroup::new("guess").required(true))]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// A hinge of the trial mechanism; repeat it for each
    #[arg(long, value_name = "M@D", group = "guess")]
    hinge: Vec<Position>,
    /// A moment to hold fixed; repeat it for each
    #[arg(long, value_name = "M@D=VALUE", group = "guess")]
    moment: Vec<FixedMoment>,
    #[command(flatten)]
    output: Drawn,
}

const AFTER_HELP: &str = "\
A section has the name that `rotula mechanisms` prints: B at a node, or B(BC) for member BC there.
M@D is a member and a distance from its start: AB@4, AB@start, AB@end or \"AB@1500 mm\".
AB@4- and AB@4+ are just before and after a couple. AB@axial lets a bar yield.

Examples:
  rotula bounds portal.toml --hinge B --hinge BC@4 --hinge C
  rotula bounds portal.toml --moment AB@start=0 --moment DC@start=150";

impl Args {
    pub fn run(self) -> Outcome {
        let result = self.problem.solve(|frame, options| {
            if self.moment.is_empty() {
                rotula::trial_mechanism(frame, &self.hinge, options)
            } else {
                rotula::trial_moments(frame, &self.moment, options)
            }
        })?;
        self.output.emit(&result, Style::default())
    }
}
