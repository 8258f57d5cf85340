//! The arguments that say which problem to solve and how.

use std::mem::{self, ManuallyDrop};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use rotula::{Frame, Options, Solver};

use super::input::{Answer, Input};
use super::progress::ProgressLine;
use super::{Outcome, output};

#[derive(Args)]
pub struct Problem {
    /// The problem file, in TOML or JSON; `-` reads standard input
    file: PathBuf,
    /// Analyse only this combination
    #[arg(long, value_name = "NAME")]
    pub combination: Option<String>,
    /// The optimisation method; every answer gets the same proof
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    solver: Method,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Method {
    #[default]
    Auto,
    Simplex,
    Interior,
}

// Whether the change of geometry counts. clap would show a doc comment as the command's help.
#[derive(Args)]
pub struct Order {
    /// Find equilibrium on the deformed shape, with the problem's imperfection
    #[arg(long)]
    second_order: bool,
    /// Divide every internal step and element into this many, to see how little changes
    #[arg(long, value_name = "TIMES", default_value_t = 1)]
    refine: usize,
}

impl Order {
    pub fn of(&self, options: &Options) -> Options {
        options.clone().second_order(self.second_order).refine(self.refine)
    }
}

impl Problem {
    /// Reads the problem and runs an analysis, showing its progress on a terminal.
    ///
    /// The program is about to end, so neither the frame nor the answer is taken apart.
    pub fn solve<T>(
        &self,
        analysis: impl FnOnce(&Frame, &Options) -> rotula::Result<T>,
    ) -> Outcome<ManuallyDrop<Answer<T>>> {
        let input = Input::read(&self.file)?;
        let mut frame = input.source.frame()?;
        if let Some(name) = &self.combination {
            frame = frame.with_combination(name)?;
        }
        let solver = match self.solver {
            Method::Auto => Solver::Auto,
            Method::Simplex => Solver::Simplex,
            Method::Interior => Solver::Interior,
        };
        let line = ProgressLine::new();
        let result = analysis(&frame, &line.follow(Options::default().solver(solver)));
        drop(line);
        // A slip that was warned of is often why there is no answer.
        let result = result.inspect_err(|_| output::warn(frame.warnings()))?;
        mem::forget(frame);
        Ok(ManuallyDrop::new(Answer { result, input: Some(input) }))
    }
}
