//! What goes into the HTML report. How it behaves in a browser is tested in tests/browser.

use std::fs;

use rotula::{ErrorKind, Options, Study};

use crate::common::{Features, Sketch, assert_near, frame, problem, rotula, rotula_with_input};

fn cantilever(section: &str, support: &str, load: &str) -> String {
    format!(
        r#"nodes = {{ A = [0, 0], B = [4, 0] }}
        supports = {{ A = "{support}" }}
        sections = {{ s = {{ {section} }} }}
        members = {{ AB = {{ from = "A", to = "B", section = "s" }} }}
        loads = [{{ node = "B", {load} }}]
        "#
    )
}

const STIFF: &str = "e = 2e8, a = 0.01, i = 1e-4";

fn study(text: &str) -> rotula::Result<Study> {
    rotula::study(&frame(text), &Options::default())
}

#[test]
fn the_verdict_comes_first_and_each_part_in_its_turn() {
    let html = rotula::study(&problem("portal"), &Options::default()).unwrap().html();
    let mut rest = &html[html.find("<body").unwrap()..];
    let parts = [
        "λ = 1.84615",
        "The problem",
        "Assumptions",
        "its proof",
        "λ ≥ 1.84615385",
        "bound theorems",
        "65λ = 120",
        "Hinge by hinge",
        "Elastic state",
        "Not checked",
    ];
    for part in parts {
        rest =
            &rest[rest.find(part).unwrap_or_else(|| panic!("`{part}` is missing or too early"))..];
    }
    assert!(!html.contains("http:") && !html.contains("https:") && !html.contains(" src="));
}

#[test]
fn without_stiffness_one_line_says_what_to_add() {
    let study = study(&cantilever("mp = 60", "fixed", "fy = -10")).unwrap();
    assert_near(study.collapse.as_ref().unwrap().load_factor, 60.0 / 40.0, 1e-9);
    assert!(study.elastic.is_none() && study.history.is_none());
    let line = &study.left_out[0];
    assert!(
        line.starts_with("Elastic analysis and history")
            && line.contains("`e`")
            && !line.contains('\n'),
        "{line}"
    );
    assert!(study.html().contains("<code>e</code>") && !study.html().contains("Hinge by hinge"));
}

#[test]
fn loads_that_cause_no_collapse_leave_an_elastic_report() {
    let study = study(&cantilever(&format!("mp = 60, {STIFF}"), "fixed", "fx = 10")).unwrap();
    assert!(study.collapse.is_none() && study.left_out[0].contains("`np`"), "{:?}", study.left_out);
    assert!(
        study.html().contains("Elastic analysis only") && study.html().contains("Axial force (kN)")
    );
}

#[test]
fn a_frame_that_cannot_stand_gets_no_report() {
    let section = format!("mp = 60, {STIFF}");
    let overloaded =
        cantilever(&section, "fixed", r#"fy = -20, case = "dead" }, { node = "B", fy = -1"#)
            + r#"combinations.ULS = { factors = { dead = 1, default = 1 }, constant = ["dead"] }"#;
    for text in [overloaded, cantilever(&section, "pinned", "fy = -10")] {
        assert_eq!(study(&text).unwrap_err().kind(), ErrorKind::NoAnswer);
    }
}

#[test]
fn a_failed_check_heads_the_page() {
    let limit = r#"limits = [{ node = "B", uy = "1 mm" }]"#;
    let html = study(&(cantilever(&format!("mp = 60, {STIFF}"), "fixed", "fy = -10") + limit))
        .unwrap()
        .html();
    assert_eq!(html.find(r#"<p class="verdict"#), html.find(r#"<p class="verdict bad">Fails"#));
}

#[test]
fn random_frames_give_whole_pages_that_are_the_same_every_time() {
    for seed in 0..4 {
        let frame =
            Sketch::random(seed, Features { bays: 2, storeys: 2, ..Features::RICH }).frame();
        let [first, second] =
            [(); 2].map(|()| rotula::study(&frame, &Options::default()).unwrap().html());
        assert!(first == second, "seed {seed}");
        let markup = &first[..first.find(r#"<script type="module">"#).unwrap()];
        assert!(
            markup.contains("Hinge by hinge")
                && !markup.contains("NaN")
                && !markup.contains("null"),
            "seed {seed}"
        );
    }
}

#[test]
fn the_command_writes_the_page_and_prints_the_verdict() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.html");
    let arguments = ["report", "-", "-o", path.to_str().unwrap()];
    assert_eq!(
        rotula_with_input(&arguments, &cantilever("mp = 60", "pinned", "fy = -10")).status,
        3
    );
    assert!(!path.exists());
    let run = rotula_with_input(&arguments, &cantilever("mp = 60", "fixed", "fy = -10"));
    assert!(run.status == 0 && run.stdout.contains("λ = 1.5"), "{}", run.stderr);
    assert!(fs::read_to_string(&path).unwrap().starts_with("<!DOCTYPE html>"));
}

#[test]
fn the_problem_file_is_never_overwritten() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (path, text) = (file.path().to_str().unwrap(), cantilever("mp = 60", "fixed", "fy = -10"));
    fs::write(path, &text).unwrap();
    assert_eq!(rotula(&["report", path, "-o", path]).status, 2);
    assert_eq!(fs::read_to_string(path).unwrap(), text);
}
