//! Problems in L, P, w and Mp.

use rotula::build::{Load, Member, Section, Support};
use rotula::{Frame, Options, Units};

use crate::common::frame;

fn propped(span: &str, section: &str, loads: &str) -> String {
    format!(
        "units = 'symbolic'
        nodes = {{ A = [0, 0], B = ['{span}', 0] }}
        supports = {{ A = 'fixed', B = 'roller' }}
        sections.s = {{ {section} }}
        members.AB = {{ from = 'A', to = 'B', section = 's' }}
        loads = [{loads}]"
    )
}

const POINT: &str = "{ member = 'AB', at = 'L/2', fy = '-P' }";
const LINE: &str = "{ member = 'AB', wy = '-w' }";

#[test]
fn the_answer_is_a_formula() {
    for (span, mp, loads, formula) in [
        ("L", "Mp", POINT, "P = 6 Mp/L"),
        ("L", "Mp", LINE, "w = (6 + 4√2) Mp/L²"),
        // L/2 is a quarter of this span: P a b / (a + b) = Mp (1 + b / (a + b)).
        ("2L", "3/2 Mp", POINT, "P = 7 Mp/L"),
        ("3L", "Mp", "{ member = 'AB', at = 'L', fy = '-2wL' }", "w = (5/4) Mp/L²"),
        // A triangular load puts the hinge at the root of a cubic.
        ("L", "Mp", "{ member = 'AB', wy = [0, '-w'] }", "w ≈ 2"),
    ] {
        let collapse = rotula::collapse(
            &frame(&propped(span, &format!("mp = '{mp}'"), loads)),
            &Options::default(),
        )
        .unwrap();
        let found = collapse.formula.unwrap();
        assert!(found.starts_with(formula), "{found} is not {formula}");
    }
    let found = rotula::mechanisms(&frame(&propped("L", "", POINT)), &Options::default()).unwrap();
    assert_eq!(found.combinations["default"].formula.as_deref(), Some("Mp = (1/6) PL"));
}

#[test]
fn the_builder_takes_symbols() {
    let cantilever = Frame::builder()
        .units(Units::symbolic())
        .node("A", 0, 0)
        .node("B", "3L", 0)
        .support("A", Support::fixed())
        .section("s", Section::new().mp("2Mp"))
        .member("AB", Member::new("A", "B", "s"))
        .load(Load::node("B").fy("-P"))
        .build();
    let collapse = rotula::collapse(&cantilever.unwrap(), &Options::default()).unwrap();
    assert_eq!(collapse.formula.as_deref(), Some("P = (2/3) Mp/L"));
}

#[test]
fn what_has_no_one_formula_is_refused() {
    for (text, phrase) in [
        (propped("6 m", "mp = 'Mp'", POINT), "a number times L"),
        (propped("L/0", "mp = 'Mp'", POINT), "divides by zero"),
        (propped("P", "mp = 'Mp'", POINT), "measure something else"),
        (propped("L", "mp = 'PL'", POINT), "give a strength in Mp"),
        (propped("L", "mp = 'Mp'", "{ node = 'B', mz = 'Mp' }"), "give it in P or in w"),
        (propped("L", "mp = 'Mp'", "{ node = 'B', fx = 'P/2L' }"), "its own `/`"),
        (propped("L", "mp = 'Mp'", &format!("{POINT}, {LINE}")), "mixes P with w"),
        (propped("L", "profile = 'IPE 300', steel = 'S275'", POINT), "in symbols"),
        (
            propped("L", "mp = 'Mp'", POINT) + "\nsections.other = {}",
            "every section its `mp`, or none",
        ),
    ] {
        let refusal = text.parse::<Frame>().unwrap_err().to_string();
        assert!(refusal.contains(phrase), "no `{phrase}` in\n{refusal}");
    }
}

#[test]
fn a_problem_in_symbols_gets_no_verdict() {
    let problem = crate::common::problem("symbols");
    let refusal = rotula::check(&problem, &rotula::Options::default()).unwrap_err();
    assert!(refusal.to_string().contains("in symbols has no sizes"));
}
