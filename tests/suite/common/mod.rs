//! What the tests share.

mod as_built;
pub mod changes;
mod sketch;

use std::io::Write;
use std::process::{Command, Stdio};

use rotula::Frame;
pub use sketch::{Features, Sketch};

/// Reads a problem from its text.
#[track_caller]
pub fn frame(text: &str) -> Frame {
    text.parse().unwrap_or_else(|error| panic!("{error}\n\n{text}"))
}

/// Reads `problems/NAME.toml`.
#[track_caller]
pub fn problem(name: &str) -> Frame {
    Frame::read(format!("problems/{name}.toml")).unwrap()
}

/// Asserts agreement within a relative tolerance, which is absolute when `expected` is zero.
#[track_caller]
pub fn assert_near(got: f64, expected: f64, tolerance: f64) {
    let scale = if expected == 0.0 { 1.0 } else { expected.abs() };
    assert!((got - expected).abs() <= tolerance * scale, "got {got}, expected {expected}");
}

/// The seeds of a property test, each printed so that a failure names its own. `ROTULA_SEEDS=50`
/// runs fifty times as many.
pub fn seeds(count: u64) -> impl Iterator<Item = u64> {
    let times = std::env::var("ROTULA_SEEDS").map_or(1, |times| times.parse().unwrap());
    (0..count * times).inspect(|seed| println!("seed {seed}"))
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}\n{}", self.stderr))
    }
}

/// Runs the binary from the project's root.
pub fn rotula(arguments: &[&str]) -> Run {
    rotula_with_input(arguments, "")
}

pub fn rotula_with_input(arguments: &[&str], input: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rotula"));
    command.args(arguments).env_remove("CLICOLOR_FORCE");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may end without reading.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}
