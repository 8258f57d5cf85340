//! Problem files as people type and save them.

mod builder;
mod edits;
mod encodings;
mod limits;
mod manual;
mod schema;
mod sized;
mod templates;

use itertools::Itertools;
use rotula::Frame;

/// The file that most of these tests alter. It collapses at a load factor of 24/13.
const PORTAL: &str = r#"title = "Portal"

[nodes]
A = [0, 0]
B = [0, 5]
D = [8, 5]
E = [8, 0]

[supports]
A = "fixed"
E = "fixed"

[sections]
frame = { mp = 20, e = 210e6, i = 869e-8, a = 20.1e-4 }

[members]
AB = { from = "A", to = "B", section = "frame" }
BD = { from = "B", to = "D", section = "frame" }
DE = { from = "D", to = "E", section = "frame" }

[[loads]]
node = "B"
fx = 5

[[loads]]
member = "BD"
at = 4
fy = -10
"#;

fn as_json(toml: &str) -> serde_json::Value {
    toml::from_str(toml).unwrap()
}

/// All that a frame says, to ten figures, without its warnings or where in a file it was said.
pub fn meaning(frame: &Frame) -> String {
    let text = format!("{frame:#?}");
    let mut lines = text.lines().take_while(|line| !line.starts_with("    warnings:"));
    let mut kept = Vec::new();
    while let Some(line) = lines.next() {
        if line.trim_start().starts_with("place:") {
            lines.find(|line| line.trim_start().starts_with("mp:"));
        } else {
            kept.push(line);
        }
    }
    let rounded = |word: &str| match word.trim_end_matches(',').parse::<f64>() {
        Ok(number) => format!("{:.9e}", number + 0.0),
        Err(_) => word.into(),
    };
    kept.iter().flat_map(|line| line.split_whitespace()).map(rounded).join(" ")
}
