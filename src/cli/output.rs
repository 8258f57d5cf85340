//! Everything that is printed, and the flags that ask for files as well.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anstream::{AutoStream, ColorChoice};
use anstyle::AnsiColor;
use clap::Args;
use rotula::{Picture, Report, Style};
use serde::Serialize;

use super::files::{self, OutputFile};
use super::input::Answer;
use super::{Failure, Outcome};

#[derive(Args)]
pub struct Output {
    /// Print one JSON object, at full precision
    #[arg(long)]
    json: bool,
    /// Also write the result's tables into this folder, for a spreadsheet
    #[arg(long, value_name = "DIR")]
    csv: Option<PathBuf>,
}

// The output of a command that has a picture. clap would show a doc comment as that command's help.
#[derive(Args)]
pub struct Drawn {
    #[command(flatten)]
    output: Output,
    /// Also draw the result into this SVG file
    #[arg(long, value_name = "PATH", value_parser = svg_path)]
    svg: Option<PathBuf>,
}

fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_other = [".png", ".jpg", ".jpeg", ".pdf"]
        .iter()
        .any(|ending| text.to_lowercase().ends_with(ending));
    if is_other {
        Err("the picture is SVG, so its name should end in .svg")
    } else {
        Ok(text.into())
    }
}

impl Output {
    pub fn emit(&self, answer: &Answer<impl Report>, style: Style) -> Outcome {
        self.emit_with(Vec::new(), answer, style)
    }

    /// Saves a command's own `files` together with those that the flags ask for, then prints.
    pub fn emit_with(
        &self,
        mut files: Vec<OutputFile>,
        answer: &Answer<impl Report>,
        style: Style,
    ) -> Outcome {
        let result = &answer.result;
        if let Some(folder) = &self.csv {
            let table = |(name, text)| OutputFile::new("--csv", &folder.join(name), text);
            files.extend(result.csv().into_iter().map(table));
        }
        files::save(&files, self.csv.as_deref(), answer.input.as_ref())?;
        warn(result.warnings());
        if self.json {
            return print_json(result);
        }
        print(&result.text(style.colour(AutoStream::choice(&io::stdout()) != ColorChoice::Never)))
    }
}

impl Drawn {
    pub fn emit(&self, answer: &Answer<impl Picture>, style: Style) -> Outcome {
        self.emit_with(Vec::new(), answer, style)
    }

    pub fn emit_with(
        &self,
        mut files: Vec<OutputFile>,
        answer: &Answer<impl Picture>,
        style: Style,
    ) -> Outcome {
        files.extend(
            self.svg
                .iter()
                .map(|path| OutputFile::new("--svg", path, answer.result.svg_with(style))),
        );
        self.output.emit_with(files, answer, style)
    }
}

/// Prints to standard output. A reader that stops listening is no fault.
pub fn print(text: &str) -> Outcome {
    let mut stdout = AutoStream::always(io::stdout().lock());
    printed(stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()))
}

/// A large frame's JSON runs to megabytes, so it is printed as it is made.
fn print_json(result: &impl Serialize) -> Outcome {
    let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let written = serde_json::to_writer_pretty(&mut stdout, result).map_err(io::Error::from);
    printed(written.and_then(|()| writeln!(stdout)).and_then(|()| stdout.flush()))
}

fn printed(written: io::Result<()>) -> Outcome {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Usage(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| tell("warning", AnsiColor::Yellow, warning));
}

pub fn error(message: impl Display) {
    tell("error", AnsiColor::Red, message);
}

/// Tells of something done, without disturbing standard output.
pub fn note(message: impl Display) {
    tell("note", AnsiColor::Cyan, message);
}

fn tell(label: &str, colour: AnsiColor, message: impl Display) {
    let style = colour.on_default().bold();
    // With standard error closed there is nobody left to tell.
    _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {message}");
}
