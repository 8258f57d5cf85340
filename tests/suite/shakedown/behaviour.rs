//! What shakedown prints, draws and refuses.

use rotula::{ErrorKind, Options, Picture, Report, Style};

use super::{STIFF, beam, shakedown, two_spans};
use crate::common::{frame, rotula, rotula_with_input};

#[track_caller]
fn refusal(text: &str, options: &Options, is_design: bool) -> (ErrorKind, String) {
    let error = match is_design {
        true => rotula::design(&frame(text), options).unwrap_err(),
        false => rotula::shakedown(&frame(text), options).unwrap_err(),
    };
    (error.kind(), error.to_string())
}

#[test]
fn what_spoils_superposition_is_refused_in_words() {
    let tie = "[members.tie]\nfrom = 'A'\nto = 'C'\nsection = 'beam'\nacts = 'tension'\n[cases]";
    for (old, new, words) in [
        ("C = \"roller\"", "C = { hold = '+y' }", "the support at C acts one way only"),
        ("[cases]", tie, "member tie acts one way only"),
        ("i = \"10000 cm4\"", "i = { sagging = 1e-4, hogging = 5e-5 }", "stiffer bent one way"),
        (", i = \"10000 cm4\"", "", "lacks `i`"),
    ] {
        let (kind, message) = refusal(&two_spans().replace(old, new), &Options::default(), false);
        assert!(kind == ErrorKind::Input && message.contains(words), "{message}");
    }
}

#[test]
fn a_problem_without_a_shakedown_load_says_why() {
    let section = format!("mp = 100, {STIFF}");
    let along = beam(["'pinned'", "'roller'"], &section, "loads = [{ node = 'B', fx = 10 }]");
    // Each way alone is below collapse at 16, and their range is above 24.
    let swapping = "combinations.a = { factors = { dead = 14, live = 1 }, constant = 'dead' }\n\
                    combinations.b = { factors = { dead = -14, live = 1 }, constant = 'dead' }\n\
                    loads = [{ member = 'AB', wy = -1, case = 'dead' }, { member = 'AB', wy = -1, case = 'live' }]";
    for (text, words) in [
        (along, "every load factor"),
        (beam(["'fixed'"; 2], &section, swapping), "0.8571 of their value"),
    ] {
        let (kind, message) = refusal(&text, &Options::default(), false);
        assert!(kind == ErrorKind::NoAnswer && message.contains(words), "{message}");
    }
}

#[test]
fn design_says_that_it_holds_for_the_stiffnesses_given_and_refuses_without_them() {
    let printed =
        rotula_with_input(&["design", "-", "--shakedown"], &two_spans().replace("mp = 80, ", ""))
            .stdout
            .replace('\n', " ");
    assert!(
        printed.contains("Mp = 15.83 kNm") && printed.contains("only for the stiffnesses given"),
        "{printed}"
    );
    let given = "mp = 80, e = \"200 GPa\", a = \"100 cm2\", i = \"10000 cm4\"";
    for (section, kind, words) in [
        (String::new(), ErrorKind::Input, "needs the stiffnesses"),
        ("family = 'IPE', steel = 'S275'".into(), ErrorKind::Input, "`family`"),
        (format!("mp_max = 15, {STIFF}"), ErrorKind::NoAnswer, "no design shakes down"),
    ] {
        let refused = refusal(
            &two_spans().replace(given, &section),
            &Options::default().shakedown(true),
            true,
        );
        assert!(refused.0 == kind && refused.1.contains(words), "{refused:?}");
    }
}

#[test]
fn a_haunch_raises_the_shakedown_load_of_a_fixed_beam() {
    let text = beam(
        ["'fixed'"; 2],
        "profile = 'IPE 400', steel = 'S275'",
        "loads = [{ path = 'AB', axles = [{ at = 0, fy = -100 }] }]",
    );
    let haunched = text.replace(
        "section = 's'",
        "section = 's', haunch = { start = { length = 2 }, end = { length = 2 } }",
    );
    let [plain, haunched] =
        [text, haunched].map(|text| rotula::shakedown(&frame(&text), &Options::default()).unwrap());
    assert!(haunched.load_factor > 1.2 * plain.load_factor);
    assert!(haunched.load_factor <= haunched.collapse_load_factor.unwrap());
}

/// The overhang governs, and the fixed span behind it stays elastic.
#[test]
fn no_residual_forces_are_shown_where_none_are_needed() {
    let overhang = "members.BC = { from = 'B', to = 'C', section = 'weak' }\nloads = [{ node = 'C', fy = -1 }]";
    let text = beam(
        ["'fixed'", "'roller'"],
        &format!("mp = 100, {STIFF}"),
        &format!("sections.weak = {{ mp = 20, {STIFF} }}\n{overhang}"),
    );
    let found = shakedown(&text.replace("B = [10, 0]", "B = [10, 0], C = [12, 0]"));
    assert!(
        (found.load_factor - 10.0).abs() < 1e-8
            && found.text(Style::default()).contains("no residual forces")
    );
}

#[test]
fn the_report_and_the_picture_show_the_cycle_and_keep_names_as_text() {
    let found =
        shakedown(&two_spans().replace("\nlive =", "\n'<b>' =").replace("\"live\"", "'<b>'"));
    let text = found.text(Style::default());
    assert!(
        ["(96/19)", "incremental collapse", "First yield", "Residual forces", "Not checked"]
            .iter()
            .all(|words| text.contains(words))
    );
    let svg = found.svg();
    let picture = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<_> = picture.descendants().filter_map(|node| node.text()).collect();
    assert!(
        texts.contains(&"2. <b> on AB and BC") && texts.contains(&"Bending moment (kNm), residual")
    );
    assert!(found.csv().iter().any(|(name, _)| name == "residual.csv"));
}

#[test]
fn history_applies_the_cycle_on_both_sides_of_the_limit() {
    let file = "problems/repeated-loads.toml";
    let json = rotula(&["history", file, "--cycles", "5", "--json"]).json();
    let gain = |run: usize| {
        json["runs"][run]["deflections"][5].as_f64().unwrap()
            - json["runs"][run]["deflections"][4].as_f64().unwrap()
    };
    assert!(gain(0).abs() < 1e-12 && gain(1) < -1e-3);
    for wrong in [
        &["--cycles", "0"][..],
        &["--cycles", "3", "--factor", "-1"],
        &["--cycles", "3", "--second-order"],
        &["--factor", "2"],
    ] {
        assert_eq!(rotula(&[&["history", file], wrong].concat()).status, 2, "{wrong:?}");
    }
}
