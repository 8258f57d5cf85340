use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rotula::Style;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::files::{self, OutputFile};
use super::output::{self, Drawn};
use super::problem::Problem;
use super::{Failure, Outcome};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  rotula design problems/gable-design.toml -o sized.toml")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// Also write the problem with its sections sized, keeping its comments and layout
    #[arg(short = 'o', long = "output", value_name = "PATH")]
    sized: Option<PathBuf>,
    /// Stop the search for profiles after this long, as Ctrl-C does, with the best design found
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    time_limit: Duration,
    /// Choose profiles that form no hinge under the factored loads
    #[arg(long)]
    elastic: bool,
    /// Find the lightest plastic moments that shake down, for the stiffnesses given
    #[arg(long)]
    shakedown: bool,
    #[command(flatten)]
    output: Drawn,
}

impl Args {
    pub fn run(self) -> Outcome {
        if self.sized.as_ref().is_some_and(|path| path.as_os_str() == "-") {
            return Err(Failure::Usage(
                "-o needs a file's name, since the report goes to standard output".into(),
            ));
        }
        let design = self.problem.solve(|frame, options| {
            let options = options.clone().time_limit(self.time_limit).elastic(self.elastic);
            rotula::design(frame, &options.stop_when(interrupted()).shakedown(self.shakedown))
        })?;
        let Some((path, input)) = self.sized.as_ref().zip(design.input.as_ref()) else {
            return self.output.emit(&design, Style::default());
        };
        if design.result.units.length == rotula::LengthUnit::L {
            return Err(Failure::Usage(
                "-o cannot write a design in symbols: the file would read it as a multiple of Mp"
                    .into(),
            ));
        }
        // A stream is in no folder that the catalogues' paths could start from.
        let moved =
            path.parent().filter(|_| !files::is_stream(path)).map(|to| input.source.moved_to(to));
        let text = moved.as_ref().unwrap_or(&input.source).with_sizes(&design.result.sizes())?;
        let sized = OutputFile::new("-o", path, text).revising_the_problem();
        self.output.emit_with(vec![sized], &design, Style::default())?;
        output::note(format!("wrote the sized problem to `{}`", path.display()));
        Ok(())
    }
}

/// A flag that Ctrl-C sets. A second Ctrl-C ends the program at once.
fn interrupted() -> Arc<AtomicBool> {
    const KILLED_BY_SIGINT: i32 = 130;
    let flag = Arc::default();
    // Where signals cannot be caught, Ctrl-C does what it always does.
    _ = flag::register_conditional_shutdown(SIGINT, KILLED_BY_SIGINT, Arc::clone(&flag));
    _ = flag::register(SIGINT, Arc::clone(&flag));
    flag
}

fn seconds(text: &str) -> Result<Duration, String> {
    let number = text.trim().trim_end_matches('s').trim_end().parse().ok();
    number
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "expected a number of seconds, such as 30".into())
}
