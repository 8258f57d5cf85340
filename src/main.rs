//! The `rotula` command.

fn main() -> std::process::ExitCode {
    rotula::cli::run(std::env::args_os()).into()
}
