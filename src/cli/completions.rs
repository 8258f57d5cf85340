use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Outcome, output};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  rotula completions bash > ~/.local/share/bash-completion/completions/rotula"
)]
pub struct Args {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "rotula", &mut script);
        output::print(&String::from_utf8_lossy(&script))
    }
}
