//! Analyses that once ran on for ever, crawled or were withheld.

use std::f64::consts::PI;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rotula::{CheckKind, Ending, ErrorKind, Frame, Options};

use crate::common::{assert_near, frame};

fn second_order() -> Options {
    Options::default().second_order(true)
}

fn stored(name: &str) -> Frame {
    Frame::read(format!("tests/suite/stubborn/{name}.json")).unwrap()
}

/// What an analysis gives, and the steps that it took.
fn with_steps<T>(options: Options, analysis: impl Fn(&Options) -> T) -> (T, usize) {
    let steps = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&steps);
    let options = options.on_progress(move |_| {
        counter.fetch_add(1, Ordering::Relaxed);
    });
    (analysis(&options), steps.load(Ordering::Relaxed))
}

/// The load factor of a history, and its steps.
fn counted(frame: &Frame, options: Options) -> (f64, usize) {
    with_steps(options, |options| rotula::history(frame, options).unwrap().load_factor)
}

fn collapse_factor(frame: &Frame) -> f64 {
    rotula::collapse(frame, &Options::default()).unwrap().load_factor
}

#[track_caller]
fn assert_refused(frame: &Frame, words: &str) {
    let error = rotula::history(frame, &second_order()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoAnswer, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn a_mechanism_whose_hinges_fade_down_a_braced_tower_is_proved() {
    // The roof beam fails at 16 Mp / wL², less a little for its thrust. Wpl is 724 cm³.
    let unreduced = 16.0 * 0.724 * 355.0 / ((1.35 * 22.383 + 1.5 * 15.0) * 8.8 * 8.8);
    let share = collapse_factor(&stored("hinges-that-fade")) / unreduced;
    assert!((0.99..1.0).contains(&share), "{share}");
}

#[test]
fn heat_alone_has_no_peak() {
    for name in [
        "heated-propped-beam",
        "heated-beam-on-a-one-way-support",
        "heated-fixed-tee",
        "heated-rafter-beside-a-squashed-tee",
    ] {
        assert_refused(&stored(name), "nothing can bring the frame down");
    }
}

#[test]
fn heat_alone_still_buckles_a_strut() {
    let frame = frame(
        r#"
        nodes = { A = [0, 0], B = [6, 0] }
        supports = { A = "pinned", B = "pinned" }
        sections.s = { mp = 100, ei = 2e3, ea = 1e6, alpha = 1e-5, depth = 0.2 }
        members.AB = { from = "A", to = "B", section = "s" }
        loads = [{ member = "AB", temperature = [20, 20] }]
        "#,
    );
    // Euler's load over EA α ΔT.
    let history = rotula::history(&frame, &second_order()).unwrap();
    assert_near(history.load_factor, PI * PI * 2e3 / 36.0 / 200.0, 3e-3);
}

#[test]
fn a_heated_beam_that_is_held_straight_has_moved_too_far_whatever_its_mesh() {
    let frame = frame(
        r#"
        nodes = { A = [0, 0], B = [6, 0], C = [7, 0] }
        supports = { A = "fixed", B = ["y", "rz"] }
        sections.s = { mp = 20, ei = 2e4, ea = 1e6, alpha = 1e-5, depth = 0.2 }
        members.AB = { from = "A", to = "B", section = "s" }
        members.BC = { from = "B", to = "C", section = "s" }
        loads = [
            { member = "AB", temperature = [-20, 20], case = "heat" },
            { node = "C", fy = -5, case = "dead" },
        ]
        combinations.U = { factors = { dead = 1, heat = 1 }, constant = "dead" }
        "#,
    );
    for times in [1, 2] {
        // Each half has kinked by 1 rad when α ΔT L / 2 depth is 1. The last step goes a little past.
        let history = rotula::history(&frame, &second_order().refine(times)).unwrap();
        assert_near(history.load_factor, 1.0 / 6e-3, 0.1);
    }
}

#[test]
fn a_load_that_presses_on_a_one_way_support_has_no_peak() {
    let beam = |fy: f64| {
        frame(&format!(
            r#"
            nodes = {{ A = [0, 0], B = [20, 0] }}
            supports = {{ A = "fixed", B = ["x", "+y"] }}
            sections.s = {{ mp = 100, ei = 4e5, ea = 1e6 }}
            members.AB = {{ from = "A", to = "B", section = "s" }}
            loads = [{{ node = "B", fy = {fy} }}]
            "#
        ))
    };
    assert_refused(&beam(-2.0), "nothing can bring the frame down");
    // Pulled off its support it is a cantilever: Mp / P L.
    assert_near(rotula::history(&beam(2.0), &second_order()).unwrap().load_factor, 2.5, 1e-2);
}

#[test]
fn a_beam_that_cannot_yield_bends_until_it_has_turned_too_far() {
    let frame = frame(
        r#"
        nodes = { A = [0, 0], B = [6, 0] }
        supports = { A = "pinned", B = "roller" }
        sections.s = { mp = "inf", ei = 3e3, ea = 1e6 }
        members.AB = { from = "A", to = "B", section = "s" }
        loads = [{ node = "A", mz = 10 }]
        "#,
    );
    let history = rotula::history(&frame, &second_order()).unwrap();
    assert_eq!(history.combinations["default"].ending, Some(Ending::Deformation));
    // Its end turns by about M L / 3 EI, which is a little more than the 0.5 rad of the chord there.
    let turn = history.load_factor * 10.0 * 6.0 / 9e3;
    assert!((0.5..0.6).contains(&turn), "{turn}");
}

#[test]
fn a_column_that_swings_as_soon_as_its_strut_is_slack_is_named() {
    assert_refused(&stored("column-beside-a-slack-strut"), "node n00 swings");
}

#[test]
fn a_load_just_inside_a_member_that_turns_far_acts_as_one_on_its_node() {
    let slide = |place: &str| {
        let frame = frame(&format!(
            r#"
            nodes = {{ A = [0, 0], B = [20, 0] }}
            supports = {{ A = "roller", B = "pinned" }}
            sections.s = {{ mp = 100, ei = 3e3, ea = 9e5 }}
            members.AB = {{ from = "A", to = "B", section = "s" }}
            loads = [{{ member = "AB", wy = -10 }}, {{ {place}, fy = -100 }}]
            "#
        ));
        rotula::elastic(&frame, &second_order()).unwrap().combinations["default"].displacements["A"]
            [0]
    };
    assert_near(slide(r#"member = "AB", at = 0.002"#), slide(r#"node = "A""#), 2e-3);
}

#[test]
fn a_design_is_found_although_light_ones_cannot_be_followed() {
    let options = &Options::default();
    let design = rotula::design(&stored("design-that-swings"), options).unwrap();
    assert!(rotula::check(design.frame(), options).unwrap().passed);
}

#[test]
fn yield_spreads_along_the_chord_of_a_truss_in_few_steps() {
    for name in ["truss-with-continuous-chords", "truss-whose-tie-governs"] {
        let frame = stored(name);
        let (peak, steps) = counted(&frame, second_order());
        // It barely changes shape, so it carries nearly its rigid-plastic load.
        assert_near(peak, collapse_factor(&frame), 0.02);
        assert!(steps < 150, "{name}: {steps}");
    }
}

#[test]
fn an_event_that_is_tied_to_a_hinge_does_not_stall_a_history() {
    let frame = stored("event-ahead-for-ever");
    let (factor, steps) = counted(&frame, Options::default());
    assert_near(factor, collapse_factor(&frame), 1e-4);
    assert!(steps < 1000, "{steps}");
}

#[test]
fn a_stalled_path_leaps_to_the_peak_that_finer_steps_reach() {
    let frame = stored("event-found-at-the-start").with_combination("U").unwrap();
    let (peak, steps) = counted(&frame, second_order());
    assert_near(peak, counted(&frame, second_order().refine(2)).0, 3e-3);
    assert!(steps < 3000, "{steps}");
}

#[test]
fn hinges_that_take_turns_do_not_hold_up_a_check() {
    let frame = stored("hinges-that-take-turns").with_combination("U").unwrap();
    let (check, steps) = with_steps(Options::default(), |own| rotula::check(&frame, own).unwrap());
    assert!(check.combinations["U"].second_order_load_factor.unwrap() < collapse_factor(&frame));
    assert!(steps < 5000, "{steps}");
}

#[test]
fn a_heated_beam_that_goes_on_to_hang_reaches_its_factored_loads() {
    let frame = stored("heated-beam-that-hangs").with_combination("V").unwrap();
    let check = rotula::check(&frame, &Options::default()).unwrap();
    assert!(check.factored["V"].is_some());
    assert!(check.checks.iter().all(|own| own.kind != CheckKind::Stability || own.passed));
}

#[test]
fn both_of_two_close_peaks_in_a_taper_are_found() {
    let frame = stored("taper-with-two-close-peaks");
    assert_near(collapse_factor(&frame), counted(&frame, Options::default()).0, 1e-4);
}

#[test]
fn a_heated_beam_that_only_touches_a_one_way_support_settles() {
    for heat in (1..=60).map(|k| 7.3 * f64::from(k)) {
        let beam = frame(&format!(
            r#"
            nodes = {{ A = [0, 0], B = [4, 0] }}
            supports = {{ A = "roller", B = ["x", "+y"] }}
            sections.s = {{ mp = 100, e = 2.1e8, a = 7.36e-3, i = 6e-5, alpha = 1.2e-5, depth = 0.3 }}
            members.AB = {{ from = "A", to = "B", section = "s" }}
            loads = [{{ member = "AB", temperature = [-{heat}, {}] }}]
            "#,
            1.1 * heat
        ));
        let moved = &rotula::elastic(&beam, &Options::default()).unwrap().combinations["default"];
        // It curls freely, by α ΔT L / depth from end to end.
        let [start, end] = ["A", "B"].map(|node| moved.displacements[node][2]);
        assert_near(end - start, 1.2e-5 * 2.1 * heat * 4.0 / 0.3, 1e-9);
    }
}

#[test]
fn a_frame_that_only_slack_elements_hold_moves_freely_however_ill_conditioned() {
    for (name, cause) in [
        ("support-that-lifts-beside-a-soft-beam", "n20 lifts off"),
        ("tie-that-goes-slack-beside-stiff-columns", "n00_n11 goes slack"),
    ] {
        for options in [Options::default(), second_order()] {
            let error = rotula::elastic(&stored(name), &options).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::NoAnswer, "{error}");
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}

#[test]
fn a_singular_basis_does_not_stop_a_bridge() {
    // Each ring is deeper than its rise, so a level line of thrust of any size fits from end to end.
    let error = rotula::collapse(&stored("three-flat-arches"), &Options::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoAnswer, "{error}");
    assert!(error.to_string().contains("however large"), "{error}");
}

#[test]
fn a_reserve_is_decided_though_a_trace_of_the_case_cannot_be_proved() {
    let (path, options) =
        ("tests/suite/stubborn/dead-load-on-rigid-members.json", Options::default());
    let text = std::fs::read_to_string(path).unwrap();
    let without =
        text.replace(r#""live":1.5"#, r#""live":0"#).replace(r#""live":-1"#, r#""live":0"#);
    assert!(!rotula::check(&frame(&without), &options).unwrap().passed);
    let error = rotula::reserve(&frame(&text), "live", &options).unwrap_err();
    assert!(error.to_string().contains("fails even without `live`"), "{error}");
}
