//! The `section` command.

use super::assert_says;
use crate::common::{assert_near, rotula, rotula_with_input};

#[test]
fn a_bare_profile_takes_forces_with_units() {
    let run = rotula(&["section", "ipe300", "--steel", "S275", "--m", "-90 kNm", "--json"]);
    let json = run.json();
    let number = |key: &str| json["sections"]["IPE 300"][key].as_f64().unwrap();
    assert_eq!(json["units"]["length"], "mm");
    assert_near(number("mp"), 628.4e3 * 275.0, 1e-3);
    assert_near(number("sigma_max"), 90e6 / 557.1e3, 1e-3);
    assert_says(&rotula(&["section", "ipe300", "--steel", "S275"]).stdout, "Mp = 172.8 kNm");
}

#[test]
fn a_fraction_in_a_name_is_no_path() {
    let text = rotula(&["section", "HSS6X6X1/4", "--steel", "A500 Gr C"]).stdout;
    for expected in ["HSS6X6X1/4 in A500 Gr C", "cold-formed", " It ", " Iw"] {
        assert_says(&text, expected);
    }
    assert_says(&rotula(&["section", "jobs/4"]).stderr, "no such file");
}

#[test]
fn a_file_may_mix_shapes_and_numbers() {
    let file = "[sections]\nbar = { shape = { type = 'circle', d = 0.1 } }\ngiven = { mp = 20 }";
    let run = rotula_with_input(&["section", "-", "--n", "10", "--json"], file);
    assert_says(&run.stderr, "no stresses for `given`");
    let sections = &run.json()["sections"];
    assert_eq!(sections["given"]["mp"], 20.0);
    let area = std::f64::consts::PI * 0.0025;
    assert_near(sections["bar"]["sigma_max"].as_f64().unwrap(), 10.0 / area, 1e-12);
}

#[test]
fn wrong_arguments_are_named() {
    let cases: [(&[&str], &str); 5] = [
        (&["missing.toml"], "no such file"),
        (&["IPE 301"], "did you mean `IPE 300`"),
        (&["IPE 300", "--m", "5 kN"], "must be a moment"),
        (&["IPE 300", "--v", "inf"], "a force must be a number"),
        (&["Cargo.toml", "--steel", "S275"], "--steel goes with a profile"),
    ];
    for (arguments, cause) in cases {
        let run = rotula(&[&["section"], arguments].concat());
        assert_eq!((run.status, run.stdout.as_str()), (2, ""));
        assert_says(&run.stderr, cause);
    }
}
