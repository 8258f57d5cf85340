use std::path::PathBuf;

use rotula::Style;

use super::Outcome;
use super::files::OutputFile;
use super::output::{self, Output};
use super::problem::Problem;

/// Write a calculation report, with every analysis that the file has the data for, as one web page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula report portal.toml -o portal.html")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// The HTML file to write
    #[arg(short = 'o', long = "output", value_name = "OUT.html")]
    page: PathBuf,
    #[command(flatten)]
    summary: Output,
}

impl Args {
    pub fn run(self) -> Outcome {
        let study = self.problem.solve(rotula::study)?;
        let page = OutputFile::new("-o", &self.page, study.result.html());
        self.summary.emit_with(vec![page], &study, Style::default())?;
        output::note(format_args!("wrote {}", self.page.display()));
        Ok(())
    }
}
