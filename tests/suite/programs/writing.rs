//! A frame that is written back reads the same.

use std::fs;

use rotula::build::{Load, Member, Section, Support};
use rotula::{Frame, Options};

use crate::common::{frame, problem};
use crate::input::meaning;

#[track_caller]
fn assert_reads_the_same(original: &Frame) {
    for text in [original.to_toml().unwrap(), original.to_json().unwrap()] {
        assert_eq!(meaning(&frame(&text)), meaning(original), "{text}");
    }
}

#[test]
fn every_example_reads_the_same_whole_and_with_one_combination() {
    let paths: Vec<_> = fs::read_dir("problems").unwrap().map(|own| own.unwrap().path()).collect();
    assert!(paths.len() >= 20);
    for path in paths {
        let whole = Frame::read(path).unwrap();
        assert_reads_the_same(&whole);
        let last = whole.combinations().keys().last().unwrap().to_owned();
        assert_reads_the_same(&whole.with_combination(&last).unwrap());
    }
}

#[test]
fn a_built_frame_is_written_as_the_manual_lays_files_out() {
    let built = Frame::builder()
        .title("A \"beam\"")
        .node("left end", 0, 0)
        .node("B", 0.1 + 0.2, "0 mm")
        .support("B", Support::fixed())
        .section("rigid", Section::new().mp(f64::INFINITY))
        .member("1", Member::new("left end", "B", "rigid"))
        .load(Load::member("1").wy(-1.5))
        .build()
        .unwrap();
    assert_reads_the_same(&built);
    let text = built.to_toml().unwrap();
    let nodes = "[nodes]\n\"left end\" = [0, 0]\nB = [0.30000000000000004, \"0 mm\"]\n";
    assert!(
        text.contains(nodes) && text.ends_with("[[loads]]\nmember = \"1\"\nwy = -1.5\n"),
        "{text}"
    );
}

#[test]
fn a_designed_frame_is_written_with_its_sizes() {
    let bars = r#"
        nodes = { A = [0, 0], B = [4, 3], C = [8, 0] }
        supports = { A = "pinned", C = "pinned" }
        sections.bar = {}
        members.AB = { from = "A", to = "B", section = "bar", release = "both" }
        members.BC = { from = "B", to = "C", section = "bar", release = "both" }
        loads = [{ node = "B", fy = -60 }]"#;
    let profile = r#"
        nodes = { A = [0, 0], B = [8, 0] }
        supports = { A = "fixed", B = "roller" }
        sections.beam = { family = "IPE", steel = "S275" }
        members.AB = { from = "A", to = "B", section = "beam", haunch.start.length = [0.1, 1] }
        loads = [{ member = "AB", wy = -20 }]"#;
    let again = profile.replace("family", "profile = \"IPE 600\", family");
    for open in [problem("tied-design"), frame(bars), frame(profile), frame(&again)] {
        let design = rotula::design(&open, &Options::default()).unwrap();
        let read = frame(&design.frame().to_toml().unwrap());
        let views = |own: &Frame| serde_json::to_value((own.sections(), own.members())).unwrap();
        assert_eq!(views(&read), views(design.frame()));
        assert_ne!(views(&read), views(&open));
    }
}

#[test]
fn a_design_in_symbols_is_refused() {
    let open = frame(
        r#"units = "symbolic"
        nodes = { A = [0, 0], B = ["L", 0] }
        supports = { A = "fixed" }
        sections.beam = {}
        members.AB = { from = "A", to = "B", section = "beam" }
        loads = [{ node = "B", fy = "-P" }]"#,
    );
    assert_reads_the_same(&open);
    let refusal = rotula::design(&open, &Options::default()).unwrap().frame().to_toml();
    assert!(refusal.unwrap_err().to_string().contains("in symbols"));
}

#[test]
fn a_saved_frame_still_finds_its_catalogue() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("copies")).unwrap();
    fs::write(path("own.csv"), "name,h (mm),b (mm),tw (mm),tf (mm)\nG1,300,150,7,11\n").unwrap();
    let text = r#"catalogues = "own.csv"
        nodes = { A = [0, 0], B = [3, 0] }
        supports = { A = "fixed" }
        sections.beam = { profile = "G1", steel = "S275" }
        members.AB = { from = "A", to = "B", section = "beam" }"#;
    fs::write(path("beam.toml"), text).unwrap();
    let original = Frame::read(path("beam.toml")).unwrap();
    assert_reads_the_same(&original);
    for (name, start) in [("copies/beam.toml", "catalogues"), ("copies/beam.json", "{")] {
        original.write(path(name)).unwrap();
        let saved = fs::read_to_string(path(name)).unwrap();
        assert!(saved.starts_with(start) && saved.contains("\"../own.csv\""), "{saved}");
        assert_eq!(meaning(&Frame::read(path(name)).unwrap()), meaning(&original));
    }
    let refusal = original.write(path("nowhere/beam.toml")).unwrap_err().to_string();
    assert!(refusal.contains("its folder does not exist"), "{refusal}");
}

#[test]
fn an_unknown_only_combination_is_refused_at_its_line() {
    let text = format!("only_combination = \"ULS\"\n{}", problem("portal").to_toml().unwrap());
    let refusal = text.parse::<Frame>().unwrap_err().to_string();
    assert!(refusal.contains("no combination `ULS`") && refusal.contains(":1:"), "{refusal}");
}
