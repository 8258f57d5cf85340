//! Tables as values, and reports and frames to show inside another page.

use rotula::{Cell, Options, Picture, Report, Style};

use crate::common::{assert_near, frame};

const BEAM: &str = r#"
    nodes = { A = [0, 0], B = [4, 0] }
    supports = { A = "fixed" }
    sections.beam = { mp = 100 }
    members."=<b>" = { from = "A", to = "B", section = "beam" }
    loads = [{ case = "snow", node = "B", fy = -5 }]"#;

#[test]
fn a_table_holds_names_as_given_and_numbers_as_numbers() {
    let hinges = &rotula::collapse(&frame(BEAM), &Options::default()).unwrap().tables()["hinges"];
    let moment = hinges.columns.iter().position(|title| title.ends_with("(kNm)")).unwrap();
    let Cell::Number(moment) = hinges.rows[0][moment] else { panic!("{hinges:?}") };
    assert_near(moment, -100.0, 1e-6);
    assert!(hinges.rows[0].contains(&Cell::Text("=<b>".into())), "{hinges:?}");
}

#[test]
fn a_fragment_has_the_verdict_then_the_picture_then_the_tables() {
    let collapse = rotula::collapse(&frame(BEAM), &Options::default()).unwrap();
    let html = collapse.illustrated_fragment(Style::default());
    let places = ["λ = 5", "<svg", "<table"].map(|part| html.find(part).unwrap());
    assert!(places.is_sorted() && !html.contains("<b>"), "{html}");
    assert!(!collapse.html_fragment(Style::default()).contains("<svg"));
}

#[test]
fn a_frame_draws_each_load_case() {
    let svg = frame(BEAM).svg();
    assert!(roxmltree::Document::parse(&svg).is_ok() && svg.contains("Load case snow"), "{svg}");
}
