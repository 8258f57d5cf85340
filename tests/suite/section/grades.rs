//! Grades as drawings write them.

use super::{assert_says, read, section};
use crate::common::assert_near;

fn plate(grade: &str, t: f64) -> String {
    format!("shape = {{ type = 'rectangle', b = {t}, h = 300 }}, steel = '{grade}'")
}

#[track_caller]
fn fy(keys: &str) -> f64 {
    section(keys).shape.unwrap().fy.unwrap()
}

/// EN 1993-1-1, table 3.1.
#[test]
fn european_grades_have_their_strength_by_thickness() {
    let grades: [(&[&str], f64, f64); 7] = [
        (&["S235JRH", "S235JR+AR", "S235JRG2", "S235J0W"], 235., 215.),
        (&["S275J0H", "S275NL", "S275M"], 275., 255.),
        (&["S355J2H", "S355J2+N", "s 355 j2 +N +Z25", "S355N", "S355NL", "S355M"], 355., 335.),
        (&["S420", "S420ML", "S420NH"], 420., 390.),
        (&["S450", "S450J0"], 440., 410.),
        (&["S460N", "S460M", "S460NLH"], 460., 430.),
        (&["S460Q", "S460QL1"], 460., 440.),
    ];
    for (names, thin, thick) in grades {
        for name in names {
            for (t, listed) in [(40.0, thin), (40.1, thick), (80.0, thick)] {
                assert_near(fy(&plate(name, t)), listed, 1e-12);
            }
        }
    }
    assert_says(&read(&plate("S355M", 81.0)).unwrap_err().to_string(), "81 mm thick");
}

#[test]
fn a500_is_stronger_shaped_than_round() {
    let grades = [
        ("A500 Gr A", 33., 39.),
        ("A500", 42., 46.),
        ("ASTM A500 Grade B", 42., 46.),
        ("a500c", 46., 50.),
        ("A500 Gr. D", 36., 36.),
        ("A572 Gr 50", 50., 50.),
        ("A572-65", 65., 65.),
    ];
    for (grade, round, shaped) in grades {
        for (profile, ksi) in [("HSS6.625X0.280", round), ("HSS6X6X1/4", shaped)] {
            let keys = format!("profile = '{profile}', steel = '{grade}'");
            assert_near(fy(&keys), ksi * 6.894_757, 1e-6);
        }
    }
}

#[test]
fn a_grade_is_never_guessed() {
    let cases = [
        ("A572", "A572 Gr 50"),
        ("A500 Gr E", "A500 Gr C"),
        ("S355MC", "give `fy`"),
        ("S235N", "the steels are"),
        ("+N", "the steels are"),
    ];
    for (grade, hint) in cases {
        assert_says(&read(&plate(grade, 10.0)).unwrap_err().to_string(), hint);
    }
}
