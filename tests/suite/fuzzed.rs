//! Random frames that once gave no answer. The history shares no solver with the other analyses,
//! so it is their reference.

use rotula::{ErrorKind, Frame, Options};

use crate::common::{assert_near, frame};

#[test]
fn each_is_answered_by_every_analysis() {
    let options = &Options::default();
    for entry in std::fs::read_dir("tests/suite/fuzzed").unwrap() {
        let path = entry.unwrap().path();
        println!("{}", path.display());
        let frame = Frame::read(path).unwrap();
        let design = rotula::design(&frame, options);
        let frame = design.as_ref().map_or(&frame, rotula::Design::frame);
        let factor = rotula::collapse(frame, options).unwrap().load_factor;
        assert_near(factor, rotula::history(frame, options).unwrap().load_factor, 1e-4);
        let mechanisms = rotula::mechanisms(frame, options).unwrap();
        let lowest =
            mechanisms.combinations.values().filter_map(|set| set.load_factor).reduce(f64::min);
        if !mechanisms.bending_only {
            assert_near(lowest.unwrap(), factor, 2e-6);
        }
        rotula::check(frame, options).unwrap();
    }
}

const PORTAL: &str = r#"
    nodes = { A = [0, 0], B = [0, 4], C = [6, 4], D = [6, 0] }
    supports = { A = "fixed", D = "fixed" }
    sections.s = { mp = 100, ei = 2e4, ea = 1e6 }
    members.AB = { from = "A", to = "B", section = "s" }
    members.BC = { from = "B", to = "C", section = "s" }
    members.CD = { from = "C", to = "D", section = "s" }
"#;

#[test]
fn a_vast_load_on_a_support_does_not_hide_the_others() {
    let options = &Options::default();
    for vast in [1e9, 1e12] {
        let loads =
            format!(r#"loads = [{{ node = "A", fy = -{vast} }}, {{ node = "B", fx = 1 }}]"#);
        let frame = frame(&format!("{PORTAL}{loads}"));
        // The sway mechanism: 4 Mp / h.
        assert_near(rotula::collapse(&frame, options).unwrap().load_factor, 100.0, 1e-6);
        let mechanisms = rotula::mechanisms(&frame, options).unwrap();
        assert_near(mechanisms.combinations["default"].load_factor.unwrap(), 100.0, 1e-6);
    }
}

#[test]
fn a_load_on_a_support_alone_has_no_peak() {
    let frame = frame(&format!(r#"{PORTAL}loads = [{{ node = "A", fx = 1 }}]"#));
    let error = rotula::history(&frame, &Options::default().second_order(true)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoAnswer, "{error}");
}

#[test]
fn loads_within_rounding_of_each_other_count_once_each() {
    let at = [2.5, 2.5_f64.next_up()];
    let loads = at.map(|at| format!(r#"{{ member = "BC", at = {at}, fy = -10 }}"#)).join(", ");
    let frame = frame(&format!("{PORTAL}loads = [{loads}]"));
    let elastic = rotula::elastic(&frame, &Options::default().second_order(true)).unwrap();
    let lifted: f64 =
        elastic.combinations["default"].reactions.values().map(|force| force[1]).sum();
    assert_near(lifted, 20.0, 1e-6);
}

#[test]
fn yield_spreads_along_a_level_moment() {
    // The heat bends a fixed beam evenly, and its ends slide, so all of it yields at once.
    let frame = frame(
        r#"
        nodes = { A = [0, 0], B = [6, 0] }
        supports = { A = "fixed", B = ["y", "rz"] }
        sections.s = { mp = 20, ei = 2e4, ea = 1e6, alpha = 1e-5, depth = 0.2 }
        members.AB = { from = "A", to = "B", section = "s" }
        loads = [{ member = "AB", temperature = [-20, 20] }, { node = "B", fx = 5 }]
        "#,
    );
    let history =
        rotula::history(&frame, &Options::default().second_order(true).until(1.0)).unwrap();
    let state = history.combinations["default"].factored.as_ref().unwrap();
    // Elastically it would be EI α ΔT / depth = 40.
    assert_near(state.reactions["A"][2].abs(), 20.0, 1e-4);
}

#[test]
fn shakedown_finds_a_peak_that_is_exactly_at_midspan() {
    let frame = frame(
        r#"
        nodes = { A = [0, 0], B = [20, 0], C = [40.5, -1] }
        supports = { A = "fixed", B = ["y", "rz"], C = "pinned" }
        sections.s = { shape = { type = "tee", b = 0.2, h = 0.3, tf = 0.02, tw = 0.012 }, steel = "S355" }
        members.AB = { from = "A", to = "B", section = "s" }
        members.BC = { from = "B", to = "C", section = "s", release = "both" }
        loads = [
            { member = "AB", wx = -2.5, case = "dead" },
            { member = "BC", wy = -10, axes = "local", case = "live" },
        ]
        combinations.U = { factors = { dead = 1, live = 1.5 }, constant = "dead" }
        "#,
    );
    // The tip of the stem goes through twice the yield stress. I is 6317 cm4, and the tip 221.5 mm away.
    let (first_yield, free) = (355e3 * 6.317e-5 / 0.2215, 15.0 * (20.5_f64.powi(2) + 1.0) / 8.0);
    let shakedown = rotula::shakedown(&frame, &Options::default()).unwrap();
    assert_near(shakedown.load_factor, 2.0 * first_yield / free, 1e-3);
}

#[test]
fn yield_moves_along_a_nearly_level_member_however_short_the_steps() {
    let mut count = 0;
    for entry in std::fs::read_dir("tests/suite/spreading").unwrap() {
        let frame = Frame::read(entry.unwrap().path()).unwrap();
        let [usual, finer] = [1, 2].map(|times| {
            let options = Options::default().second_order(true).refine(times);
            rotula::history(&frame, &options).unwrap().load_factor
        });
        assert_near(usual, finer, 5e-3);
        count += 1;
    }
    assert_eq!(count, 4);
}

#[test]
fn a_member_with_nothing_free_to_move_is_followed_to_its_squash_load() {
    let frame = frame(
        r#"
        nodes = { A = [0, 0], B = [6, 0] }
        supports = { A = "fixed", B = "fixed" }
        sections.s = { profile = "SHS 150x150x8", steel = "S355" }
        members.AB = { from = "A", to = "B", section = "s" }
        loads = [
            { member = "AB", at = 3, fx = -0.2, fy = -0.2, case = "dead" },
            { member = "AB", wx = -0.05, case = "live" },
        ]
        combinations.U = { factors = { dead = 1, live = 1.5 }, constant = "dead" }
        "#,
    );
    let options = &Options::default();
    let collapse = rotula::collapse(&frame, options).unwrap().load_factor;
    assert_near(rotula::history(&frame, options).unwrap().load_factor, collapse, 1e-4);
}

#[test]
fn an_axial_force_that_peaks_inside_a_member_yields_there() {
    let frame = frame(
        r#"
        nodes = { A = [0, 0], B = [0, 6] }
        supports.A = "fixed"
        sections.s = { shape = { type = "rectangle", b = 0.1, h = 0.2 }, fy = "250 MPa", e = "200 GPa" }
        members.AB = { from = "A", to = "B", section = "s" }
        loads = [{ member = "AB", wy = [5, -5] }, { node = "B", fx = 1e-5 }]
        "#,
    );
    // The squash load over w L / 4.
    let history = rotula::history(&frame, &Options::default()).unwrap();
    assert_near(history.load_factor, 5000.0 / 7.5, 1e-4);
}

#[test]
fn a_column_that_swings_upright_on_its_roller_is_named() {
    let frame = frame(
        r#"
        nodes = { A = [0, 0], B = [0.05, 3], C = [4, 3] }
        supports = { A = "roller", C = "fixed" }
        sections.s = { mp = 100, ei = 2e4, ea = 1e6 }
        members.AB = { from = "A", to = "B", section = "s", release = "both" }
        members.BC = { from = "B", to = "C", section = "s" }
        loads = [{ node = "B", fy = 5 }]
        "#,
    );
    let error = rotula::elastic(&frame, &Options::default().second_order(true)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoAnswer, "{error}");
    // The column is upright once B has risen by 0.05² / 6, and 5 kN lifts it by 5 × 3.95³ / 3EI.
    let message = error.to_string();
    assert!(
        message.contains("load factor of 0.0811") && message.contains("node A swings"),
        "{message}"
    );
}

/// The simplex method meets a singular matrix here, after the arches have been shown to stand.
#[test]
fn flat_arches_that_no_axle_can_collapse_are_said_to_be_so() {
    let frame = Frame::read("tests/suite/arches/flat-spans-that-slide.json").unwrap();
    let error = rotula::collapse(&frame, &Options::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoAnswer, "{error}");
}

#[test]
fn constant_loads_that_just_use_up_a_curved_yield_set_collapse_the_frame() {
    // The constant moment is Mp, and the live load adds an axial force.
    let frame = frame(
        r#"
        nodes = { A = [0, 0], B = [4, 0] }
        supports.A = "fixed"
        sections.s = { mp = 15, np = 120, interaction = "rectangle" }
        members.AB = { from = "A", to = "B", section = "s" }
        loads = [{ node = "B", mz = 15, case = "dead" }, { node = "B", fx = 20, case = "live" }]
        combinations.U = { factors = { dead = 1, live = 1 }, constant = "dead" }
        "#,
    );
    let error = rotula::collapse(&frame, &Options::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoAnswer, "{error}");
    assert!(error.to_string().contains("alone collapse the frame, at 1 of"), "{error}");
}

#[test]
fn a_couple_beside_a_pin_bends_a_member_as_one_on_its_node_does() {
    let shortening = |support: &str, release: &str, couple: &str| {
        let frame = frame(&format!(
            r#"
            nodes = {{ A = [0, 0], B = [10, 0] }}
            supports = {{ A = "{support}", B = "roller" }}
            sections.s = {{ mp = 900, ei = 2e3, ea = 1e6 }}
            members.AB = {{ from = "A", to = "B", section = "s"{release} }}
            loads = [{{ {couple}, mz = 100 }}, {{ node = "B", fx = -100 }}]
            "#
        ));
        let elastic = rotula::elastic(&frame, &Options::default().second_order(true)).unwrap();
        elastic.combinations["default"].displacements["B"][0]
    };
    let beside = shortening("fixed", r#", release = "start""#, r#"member = "AB", at = "start""#);
    assert_near(beside, shortening("pinned", "", r#"node = "A""#), 1e-4);
}
