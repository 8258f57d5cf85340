//! The example problems as they stood in the first format. These copies are never edited: they
//! stand for the files that users have stored.

use std::fs;

use rotula::{Frame, Options, collapse, design};

use crate::common::assert_near;

const FOLDER: &str = "tests/suite/format-1";

#[track_caller]
fn stored(name: &str) -> Frame {
    Frame::read(format!("{FOLDER}/{name}.toml")).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn each_opens_with_its_title_and_no_warning() {
    let paths: Vec<_> = fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(paths.len(), 14);
    for path in paths {
        let frame = stored(path.file_stem().unwrap().to_str().unwrap());
        let written: toml::Table = fs::read_to_string(&path).unwrap().parse().unwrap();
        assert_eq!(frame.title(), written["title"].as_str());
        assert_eq!(
            frame.section_report().sections.len(),
            written["sections"].as_table().unwrap().len()
        );
        assert_eq!(frame.warnings(), [""; 0], "{path:?}");
    }
}

/// Each value is worked out at the top of its file.
#[test]
fn the_collapse_factors_are_the_known_ones() {
    for (name, factor) in [
        ("beam-column", (187_200f64.sqrt() - 240.0) / 108.0),
        ("fixed-beam", 1.5),
        ("gable", 66.0 / 53.0),
        ("partial-collapse", 7.0 / 6.0),
        ("portal", 24.0 / 13.0),
        ("propped-cantilever", 6.0 + 4.0 * 2f64.sqrt()),
        ("truss", 2.4),
    ] {
        assert_near(
            collapse(&stored(name), &Options::default()).unwrap().load_factor,
            factor,
            1e-5,
        );
    }
    let bracketed = collapse(&stored("two-bay"), &Options::default()).unwrap().load_factor;
    assert!((1.763..1.973).contains(&bracketed));
}

#[test]
fn the_designs_are_the_known_ones() {
    for (name, mp) in
        [("gable-design", 150.0), ("gable-design", 230.0 / 3.0), ("tied-design", 180.0 / 7.0)]
    {
        let design = design(&stored(name), &Options::default()).unwrap();
        let mut sizes = design.sections.values().filter_map(|section| section.mp);
        assert!(sizes.any(|size| (size / mp - 1.0).abs() < 1e-5), "{name}");
    }
}
