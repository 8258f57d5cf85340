//! The command line: one file for each command. Only this layer prints or sets the exit status.

mod bounds;
mod check;
mod collapse;
mod completions;
mod design;
mod elastic;
mod files;
mod history;
mod input;
mod mechanisms;
mod new;
mod open;
mod output;
mod problem;
mod progress;
mod report;
mod reserve;
mod schema;
mod section;
mod shakedown;
mod thrust;

use std::ffi::OsString;

use clap::{Parser, Subcommand};
use rotula::ErrorKind;

/// Plastic analysis and minimum-weight design of plane frames, grillages and arches, proved by two bounds
#[derive(Parser)]
#[command(name = "rotula", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Example:
  rotula new portal -o portal.toml
  rotula collapse portal.toml

Exit status:
  0  answered
  1  check: a limit is exceeded
  2  the file or the arguments are wrong
  3  the problem is valid but has no answer
  4  the answer could not be proved";

#[derive(Subcommand)]
enum Command {
    Collapse(collapse::Args),
    Design(design::Args),
    Check(check::Args),
    Reserve(reserve::Args),
    Mechanisms(mechanisms::Args),
    Bounds(bounds::Args),
    Elastic(elastic::Args),
    History(history::Args),
    Shakedown(shakedown::Args),
    Thrust(thrust::Args),
    Section(section::Args),
    Report(report::Args),
    Open(open::Args),
    New(new::Args),
    Schema(schema::Args),
    Completions(completions::Args),
}

/// Why a command did not succeed.
#[derive(Debug, thiserror::Error)]
enum Failure {
    /// The report has already said which.
    #[error("a limit is exceeded")]
    LimitExceeded,
    /// A wrong argument, or a file that cannot be written.
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Refused(#[from] rotula::Error),
}

type Outcome<T = ()> = Result<T, Failure>;

/// Runs the command that `arguments` spell, after the program's name, and gives its exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = match Cli::parse_from(arguments).command {
        Command::Collapse(args) => args.run(),
        Command::Design(args) => args.run(),
        Command::Check(args) => args.run(),
        Command::Reserve(args) => args.run(),
        Command::Mechanisms(args) => args.run(),
        Command::Bounds(args) => args.run(),
        Command::Elastic(args) => args.run(),
        Command::History(args) => args.run(),
        Command::Shakedown(args) => args.run(),
        Command::Thrust(args) => args.run(),
        Command::Section(args) => args.run(),
        Command::Report(args) => args.run(),
        Command::Open(args) => args.run(),
        Command::New(args) => args.run(),
        Command::Schema(args) => args.run(),
        Command::Completions(args) => args.run(),
    };
    match outcome {
        Ok(()) => 0,
        Err(Failure::LimitExceeded) => 1,
        Err(Failure::Usage(message)) => {
            output::error(message);
            2
        }
        Err(Failure::Refused(error)) => {
            error.diagnostics().iter().for_each(output::error);
            match error.kind() {
                ErrorKind::Input => 2,
                ErrorKind::NoAnswer => 3,
                _ => 4,
            }
        }
    }
}
