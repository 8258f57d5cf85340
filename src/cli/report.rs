use std::path::PathBuf;

use rotula::{Audience, Style};

use super::Outcome;
use super::files::OutputFile;
use super::output::{self, Output};
use super::problem::Problem;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula report portal.toml -o portal.html")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// The HTML file to write
    #[arg(short = 'o', long = "output", value_name = "OUT.html")]
    page: PathBuf,
    /// Write only what this reader needs
    #[arg(long = "for", value_name = "READER", value_enum, ignore_case = true)]
    reader: Option<Reader>,
    #[command(flatten)]
    summary: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Reader {
    /// About ten pages, with the verdict first and no teaching
    Checker,
    /// The problem and its sliders, with the answer and the working hidden until asked for
    Class,
}

impl Args {
    pub fn run(self) -> Outcome {
        let study = self.problem.solve(rotula::study)?;
        let html = match self.reader {
            None => study.result.html(),
            Some(Reader::Class) => study.result.html_for(Audience::Class)?,
            Some(Reader::Checker) => study.result.html_for(Audience::Checker)?,
        };
        let page = OutputFile::new("-o", &self.page, html);
        self.summary.emit_with(vec![page], &study, Style::default())?;
        output::note(format_args!("wrote {}", self.page.display()));
        Ok(())
    }
}
