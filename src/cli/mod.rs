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

// Only the command that is run builds its arguments.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Find the load factor at collapse, with its mechanism and both bounds
    Collapse(collapse::Args),
    /// Find the lightest sections that carry the loads: plastic moments, or profiles from a family
    Design(design::Args),
    /// Check the frame, its members, sections and deflections to EN 1993-1-1; exit 1 if any fails
    Check(check::Args),
    /// Find how much more of one load case the frame takes before any check fails
    Reserve(reserve::Args),
    /// Find the independent mechanisms and combine them, with every equation of virtual work
    Mechanisms(mechanisms::Args),
    /// Bound the collapse load factor from a guess of your own: a mechanism, or some moments
    Bounds(bounds::Args),
    /// Find displacements, reactions and member forces by elastic analysis
    Elastic(elastic::Args),
    /// Follow the frame hinge by hinge, from no load to collapse and back, or in second order to its peak
    History(history::Args),
    /// Find the load factor up to which the frame settles under loads that come and go, with both bounds
    Shakedown(shakedown::Args),
    /// Find how safely masonry stands: its geometric factor, its least and greatest thrust, and the friction that it needs
    Thrust(thrust::Args),
    /// Properties of sections, and their stresses under given forces
    Section(section::Args),
    /// Write a calculation report, with every analysis that the file has the data for, as one web page
    Report(report::Args),
    /// Draw a frame in the browser, beside its text, and watch it collapse
    Open(open::Args),
    /// Write a commented problem file to start from, in kN and m
    New(new::Args),
    /// Print the problem file's JSON Schema, which gives editors completion
    Schema(schema::Args),
    /// Print a completion script for a shell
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
