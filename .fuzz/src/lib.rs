//! What the fuzz targets share.

#[path = "../../examples/soak/problems/mod.rs"]
mod problems;
mod reasonable;

use std::time::Duration;

pub use reasonable::Reasonable;
use rotula::{ErrorKind, Frame, Options, Picture, Report, Source, Style};

/// Sizes the frame if it needs that, runs every analysis and writes each result out. Returns the
/// errors of those left unproven.
pub fn analyse(source: &Source, frame: &Frame) -> Vec<String> {
    let options = &Options::default().time_limit(Duration::from_secs(1));
    let design = rotula::design(frame, options);
    if let Ok(design) = &design {
        let sized = source.with_sizes(&design.sizes()).unwrap();
        Source::from_bytes(sized.as_bytes(), "sized").unwrap().frame().unwrap();
    }
    let frame = &design.as_ref().map_or(frame, rotula::Design::frame).clone();
    let outcomes = [
        ("design", design.map(draw)),
        ("collapse", rotula::collapse(frame, options).map(draw)),
        ("mechanisms", rotula::mechanisms(frame, options).map(write)),
        ("elastic", rotula::elastic(frame, options).map(draw)),
        ("history", rotula::history(frame, options).map(write)),
        ("check", rotula::check(frame, options).map(write)),
        ("thrust", rotula::thrust(frame, options).map(draw)),
    ];
    let unproven = |(name, outcome): (&str, rotula::Result<()>)| {
        let error = outcome.err().filter(|error| error.kind() == ErrorKind::Unproven)?;
        Some(format!("{name}: {error}")).filter(|text| !text.contains("in the time allowed"))
    };
    outcomes.into_iter().filter_map(unproven).collect()
}

fn draw(result: impl Picture) {
    result.svg();
    write(result);
}

pub fn write(result: impl Report) {
    serde_json::to_string(&result).unwrap();
    result.text(Style::default());
    result.csv();
}
