//! Steel members that are arcs.

use std::f64::consts::PI;

use rotula::Options;

use super::collapse;
use crate::common::{assert_near, frame, rotula_with_input};

/// A semicircle of radius 5 on two pins.
fn rib(more: &str, load: &str) -> String {
    format!(
        r#"nodes = {{ A = [0, 0], B = [10, 0] }}
        supports = {{ A = "pinned", B = "pinned" }}
        sections.s = {{ mp = 100, ea = 1e12, ei = 1e4 }}
        members.AB = {{ from = "A", to = "B", section = "s", rise = 5{more} }}
        loads = [{{ member = "AB", {load} }}]"#
    )
}

#[test]
fn a_semicircular_rib_has_its_closed_forms_and_says_how_it_is_divided() {
    let text = rib("", r#"at = "mid", fy = -1"#);
    let result = collapse(&text);
    // With hinges at the crown and where the line of thrust is parallel to the rib, P R = 8 Mp.
    assert_near(result.load_factor, 8.0 * 100.0 / 5.0, 1e-3);
    assert!(result.warnings[0].contains("arc AB is taken as 60 straight parts"));
    let elastic = rotula::elastic(&frame(&text), &Options::default()).unwrap();
    assert_near(elastic.combinations["default"].reactions["A"][0], 1.0 / PI, 1e-3);
}

#[test]
fn a_trial_hinge_on_an_arc_is_told_the_names_of_its_chords() {
    let run =
        rotula_with_input(&["bounds", "-", "--hinge", "AB@3"], &rib(", blocks = 4", "wy = -1"));
    assert!(run.status == 2 && run.stderr.contains("one of AB.1 to AB.4"), "{}", run.stderr);
}

#[test]
fn loads_keep_their_totals_however_few_the_parts() {
    for (load, total) in [
        ("wy = -2", 2.0 * 5.0 * PI),
        (r#"wy = -2, axes = "projected""#, 20.0),
        (r#"wy = -2, axes = "local""#, 20.0),
        ("wy = [0, -4], over = [1, 7]", 12.0),
    ] {
        let elastic = rotula::elastic(&frame(&rib(", blocks = 5", load)), &Options::default());
        let reactions = &elastic.unwrap().combinations["default"].reactions;
        assert_near(reactions["A"][1] + reactions["B"][1], total, 1e-7);
    }
}

#[test]
fn the_members_after_an_arc_keep_their_loads_and_limits() {
    let text = r#"
        nodes = { A = [0, 0], B = [6, 0], C = [10, 0], D = [16, 0] }
        supports = { A = "pinned", B = "pinned", C = "pinned", D = "roller" }
        sections.s = { mp = 90, ea = 1e7, ei = 1e4 }
        members.AB = { from = "A", to = "B", section = "s", rise = 1, blocks = 4 }
        members.CD = { from = "C", to = "D", section = "s" }
        loads = [{ member = "CD", wy = -10 }]
        limits = [{ member = ["AB", "CD"], deflection = "L/300" }]"#;
    assert_near(collapse(text).load_factor, 2.0, 1e-9);
    let check = rotula::check(&frame(text), &Options::default()).unwrap();
    let sag = check
        .checks
        .iter()
        .find(|own| own.kind == rotula::CheckKind::Deflection && own.subject == "CD");
    assert!(check.checks.iter().any(|own| own.subject == "AB"), "an arc has its own name");
    assert_near(sag.unwrap().value, 5.0 * 10.0 * 6_f64.powi(4) / 384e4, 1e-9);
}
