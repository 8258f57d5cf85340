//! How guesses are read, and what is said of those that fail.

use rotula::ErrorKind;

use super::{first, try_hinges, try_moments};
use crate::common::{assert_near, frame, rotula_with_input};
use crate::mechanisms::{beam, portal, two_bays};

#[track_caller]
fn assert_refused(outcome: rotula::Result<rotula::Bounds>, kind: ErrorKind, phrases: &[&str]) {
    let error = outcome.expect_err("the guess should be refused");
    assert_eq!(error.kind(), kind, "{error}");
    phrases.iter().for_each(|phrase| {
        assert!(error.to_string().contains(phrase), "no `{phrase}` in\n{error}")
    });
}

#[test]
fn a_bound_in_bending_alone_says_so_in_its_verdict() {
    let run = crate::common::rotula(&[
        "bounds",
        "problems/beam-column.toml",
        "--hinge",
        "AB@start",
        "--hinge",
        "AB@mid",
    ]);
    assert!(run.stdout.contains("λ = 2.5, in bending alone"), "{}", run.stdout);
}

#[test]
fn wrong_hinges_are_explained() {
    let portal = frame(&portal());
    let refusals: [(&[&str], &[&str]); 8] = [
        (&["BD@start", "BD@end"], &["still rigid", "BD@4"]),
        (&["AB@start"], &["one more is not enough", "any 4"]),
        (&["B(DE)"], &["DE does not end at node B"]),
        (&["B(XY)"], &["no member `XY`"]),
        (&["BD@4", "BD@4000 mm"], &["BD@4 is given twice"]),
        (&["bd@4"], &["did you mean `BD`"]),
        (&["BD@9"], &["8"]),
        (&["BD4"], &["AB@4"]),
    ];
    for (hinges, phrases) in refusals {
        assert_refused(try_hinges(&portal, hinges), ErrorKind::Input, phrases);
    }
    assert_refused(try_hinges(&portal, ["AB@axial"]), ErrorKind::Input, &["no axial capacity"]);
    assert_refused(try_hinges(&two_bays(), ["AB@start"]), ErrorKind::Input, &["free to turn"]);
    assert_refused(
        try_hinges(&two_bays(), ["BC@end", "DC@end", "CE@start"]),
        ErrorKind::NoAnswer,
        &["no work"],
    );
}

#[test]
fn a_hinge_that_does_not_turn_is_left_out() {
    let bounds = try_hinges(&frame(&portal()), ["AB@start", "BD@start", "BD@4", "BD@end"]).unwrap();
    assert!(bounds.warnings[0].contains("does not need A,"));
    assert_near(bounds.combinations["default"].upper_bound.unwrap(), 2.0, 1e-9);
}

#[test]
fn a_hinge_at_a_couple_needs_a_side() {
    let beam = beam(4.0, "A pinned, B roller", "loads = [{ member = 'AB', at = 1, mz = 1 }]");
    assert_refused(try_hinges(&beam, ["AB@1"]), ErrorKind::Input, &["AB@1-", "AB@1+"]);
    assert_near(first(try_hinges(&beam, ["AB@1-"])).upper_bound.unwrap(), 4.0, 1e-9);
    assert_near(first(try_hinges(&beam, ["AB@1+"])).upper_bound.unwrap(), 4.0 / 3.0, 1e-9);
}

#[test]
fn a_rounded_distance_finds_its_load() {
    let beam = beam(1.0, "A pinned, B roller", "loads = [{ member = 'AB', at = 'L/3', fy = -1 }]");
    assert!(first(try_hinges(&beam, ["AB@0.3333"])).exact);
}

#[test]
fn names_may_hold_the_separators() {
    let odd = frame(
        &portal()
            .replace("members.BD", "members.'a@b=c'")
            .replace("member = 'BD'", "member = 'a@b=c'"),
    );
    assert_near(
        first(try_hinges(&odd, ["a@b=c@start", "a@b=c@4", "a@b=c@end"])).upper_bound.unwrap(),
        2.0,
        1e-9,
    );
    assert!(first(try_moments(&odd, &["a@b=c@4=20"])).exact);
}

#[test]
fn wrong_moments_are_explained() {
    let portal = frame(&portal());
    assert_refused(try_moments(&portal, &["BD@4=21"]), ErrorKind::Input, &["past yield", "20"]);
    assert_refused(try_moments(&portal, &["BD@4=2 kN"]), ErrorKind::Input, &["force"]);
    assert_refused(try_moments(&portal, &["BD@4"]), ErrorKind::Input, &["AB@start=-20"]);
    assert_refused(
        try_moments(&portal, &["AB@end=5", "BD@start=-5"]),
        ErrorKind::NoAnswer,
        &["signs"],
    );
    assert_refused(try_moments(&two_bays(), &["AB@start=1"]), ErrorKind::Input, &["only be zero"]);
}

#[test]
fn the_command_takes_one_kind_of_guess_and_says_what_holds() {
    let run = |arguments: &str| {
        rotula_with_input(
            &format!("bounds - {arguments}").split_whitespace().collect::<Vec<_>>(),
            &portal(),
        )
    };
    assert_eq!([run("").status, run("--hinge BD@4 --moment BD@4=1").status], [2, 2]);
    let text = run("--hinge BD@start --hinge BD@4 --hinge BD@end").stdout;
    for phrase in ["1.6 ≤ λ ≤ 2", "partial", "Yield        fails", "--hinge A "] {
        assert!(text.contains(phrase), "no `{phrase}` in\n{text}");
    }
    let json = run("--moment AB@start=0 --moment DE@end=0 --json").json();
    assert_near(
        json["combinations"]["default"]["lower_bound"].as_f64().unwrap(),
        80.0 / 65.0,
        1e-7,
    );
}
