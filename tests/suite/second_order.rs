//! `elastic` and `history` in second order: closed forms, laws on random frames, and refusals.

use std::f64::consts::PI;

use rotula::{
    Buckled, Ending, ErrorKind, LoadHistory, Options, Picture, collapse, elastic, history,
};
use serde_json::json;

use crate::common::changes::{convert, mirror, scale};
use crate::common::{Features, Sketch, assert_near, frame, rotula_with_input, seeds};

const EI: f64 = 2e4;
const HEIGHT: f64 = 5.0;

fn options() -> Options {
    Options::default().second_order(true)
}

/// A column that is fixed at its foot and barely shortens.
fn mast(down: f64, across: f64) -> String {
    format!(
        r#"
        nodes = {{ A = [0, 0], B = [0, {HEIGHT}] }}
        supports.A = "fixed"
        sections.s = {{ mp = 10, ei = {EI}, ea = 1e10 }}
        members.AB = {{ from = "A", to = "B", section = "s" }}
        loads = [{{ node = "B", fx = {across}, fy = {} }}]
        "#,
        -down
    )
}

/// The moment at its foot under a unit force across its head: tan(kL) / k, with k² = P / EI.
fn amplified(down: f64) -> f64 {
    let k = (down / EI).sqrt();
    (k * HEIGHT).tan() / k
}

#[track_caller]
fn path(text: &str) -> LoadHistory {
    history(&frame(text), &options()).unwrap().combinations["default"].clone()
}

#[track_caller]
fn peak(sketch: &Sketch, options: &Options) -> f64 {
    history(&sketch.frame(), options)
        .unwrap_or_else(|error| panic!("{error}\n{}", sketch.0))
        .load_factor
}

fn sketch(seed: u64) -> Sketch {
    let interaction = [None, Some("linear"), Some("rectangle")][seed as usize % 3];
    Sketch::random(
        seed,
        Features { interaction, bays: 2, storeys: 2, as_built: seed % 2 == 1, ..Features::RICH },
    )
}

#[test]
fn a_cantilever_is_amplified_by_its_axial_load() {
    for down in [100.0, 1000.0, 1700.0] {
        let result = elastic(&frame(&mast(down, 0.1)), &options()).unwrap();
        let state = &result.combinations["default"];
        assert_near(state.reactions["A"][2], 0.1 * amplified(down), 1e-3);
        assert_near(state.displacements["B"][0], 0.1 * (amplified(down) - HEIGHT) / down, 1e-3);
    }
}

#[test]
fn a_cantilever_peaks_when_its_amplified_moment_is_plastic() {
    let down = 1200.0;
    let history = path(&mast(down / 2.0, 10.0 / amplified(down) / 2.0));
    assert_near(history.load_factor.unwrap(), 2.0, 3e-4);
    assert_eq!(history.ending, Some(Ending::Mechanism));
    assert!(history.collapse_load_factor.unwrap() > 4.0);
}

#[test]
fn loads_past_the_critical_load_are_refused_with_the_factor_and_the_shape() {
    let euler = PI.powi(2) * EI / (2.0 * HEIGHT).powi(2);
    for across in [0.0, 0.01] {
        let refusal = elastic(&frame(&mast(2.0 * euler, across)), &options()).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::NoAnswer);
        let buckled = Buckled::of(&refusal).unwrap();
        assert_near(buckled.load_factor, 0.5, 1e-3);
        assert_near(buckled.shape["B"][0].hypot(buckled.shape["B"][1]), 1.0, 1e-6);
    }
    let run =
        rotula_with_input(&["elastic", "-", "--second-order", "--json"], &mast(2.0 * euler, 0.0));
    assert_eq!(run.status, 3);
    assert!(run.stderr.contains("critical load") && run.json().get("combinations").is_none());
    let history = path(&mast(2.0 * euler, 0.0));
    assert_near(history.load_factor.unwrap(), 0.5, 1e-3);
    assert!(history.ending == Some(Ending::Buckling) && history.factored.is_none());
}

#[test]
fn a_shallow_truss_softens_and_snaps_through() {
    let (half, rise, ea) = (5.0_f64, 0.3_f64, 1e5);
    let truss = |load: f64| {
        format!(
            r#"
            nodes = {{ A = [0, 0], B = [{half}, {rise}], C = [{}, 0] }}
            supports = {{ A = "pinned", C = "pinned" }}
            sections.s = {{ np = 1e4, ea = {ea} }}
            members.AB = {{ from = "A", to = "B", section = "s", release = "both" }}
            members.BC = {{ from = "B", to = "C", section = "s", release = "both" }}
            loads = [{{ node = "B", fy = {} }}]
            "#,
            2.0 * half,
            -load
        )
    };
    let rest = half.hypot(rise);
    let load_at = |height: f64| 2.0 * ea * height * (1.0 / half.hypot(height) - 1.0 / rest);
    let state = elastic(&frame(&truss(load_at(0.2))), &options()).unwrap();
    assert_near(state.combinations["default"].displacements["B"][1], -0.1, 1e-6);
    // The load is greatest when the bars' length cubed is the half span squared times that at rest.
    let limit = load_at(((half * half * rest).powf(2.0 / 3.0) - half * half).sqrt());
    let refusal = elastic(&frame(&truss(1.25 * limit)), &options()).unwrap_err();
    assert_near(Buckled::of(&refusal).unwrap().load_factor, 0.8, 1e-5);
    let history = path(&truss(limit / 3.0));
    assert_near(history.load_factor.unwrap(), 3.0, 1e-5);
    assert_eq!(history.ending, Some(Ending::SnapThrough));
}

#[test]
fn a_fixed_beam_stops_at_its_mechanism_and_is_no_cable() {
    let beam = r#"
        nodes = { A = [0, 0], B = [4, 0] }
        supports = { A = "fixed", B = "fixed" }
        sections.s = { mp = 30, ei = 2e4, ea = 1e6 }
        members.AB = { from = "A", to = "B", section = "s" }
        loads = [{ member = "AB", wy = -10 }]
    "#;
    let history = path(beam);
    assert_near(history.load_factor.unwrap(), 16.0 * 30.0 / 160.0, 1e-3);
    assert_eq!(history.ending, Some(Ending::Mechanism));
    let text = rotula_with_input(&["history", "-", "--second-order"], beam).stdout;
    assert!(text.contains("cable") && text.contains("verified"), "{text}");
}

fn warnings(text: &str) -> Vec<String> {
    history(&frame(text), &options()).unwrap().warnings
}

#[test]
fn a_peak_that_rests_on_a_squashed_strut_is_warned_of() {
    // The two lengths share the load equally until the weaker yields, at twice its 100 kN.
    let column = |load: f64| {
        format!(
            r#"
            nodes = {{ A = [0, 0], B = [0, 2], C = [0, 4] }}
            supports = {{ A = "fixed", B = ["x", "rz"], C = "fixed" }}
            sections.weak = {{ mp = 30, np = 100, interaction = "none", ei = 2e4, ea = 1e6 }}
            sections.strong = {{ mp = 90, np = 300, interaction = "none", ei = 2e4, ea = 1e6 }}
            members.AB = {{ from = "A", to = "B", section = "weak" }}
            members.BC = {{ from = "B", to = "C", section = "strong" }}
            loads = [{{ node = "B", fy = {load} }}]
            "#
        )
    };
    assert_near(path(&column(-100.0)).load_factor.unwrap(), 4.0, 1e-3);
    let told = warnings(&column(-100.0));
    let is_told = |own: &String| own.contains("AB reaches its squash load at a load factor of 2:");
    assert!(told.iter().any(is_told), "{told:?}");
    // Pushed up, the tie yields first, and the strut only at the peak.
    assert_eq!(warnings(&column(100.0)), [""; 0]);
}

#[test]
fn a_peak_that_rests_on_hanging_as_a_cable_is_warned_of() {
    // 8 Mp / wL² = 0.8, by when the slender beam would sag by a tenth of its span if it could.
    let beam = |ei: f64| {
        format!(
            r#"
            nodes = {{ A = [0, 0], B = [10, 0] }}
            supports = {{ A = "pinned", B = "pinned" }}
            sections.s = {{ mp = 10, ei = {ei}, ea = 1e5 }}
            members.AB = {{ from = "A", to = "B", section = "s" }}
            loads = [{{ member = "AB", wy = -1 }}]
            "#
        )
    };
    let told = warnings(&beam(100.0));
    assert!(
        told.iter().any(|own| own.contains("first order at a load factor of 0.8:")),
        "{told:?}"
    );
    assert_eq!(warnings(&beam(1e5)), [""; 0]);
}

#[test]
fn a_sway_acts_as_its_equivalent_force_and_either_way() {
    for (sway, angle) in [("\"1/500\"", 0.002), ("-0.001", -0.001), ("\"0.1 deg\"", PI / 1800.0)] {
        let text = format!("{}\nimperfection.sway = {sway}", mast(1000.0, 0.0));
        let result = elastic(&frame(&text), &options()).unwrap();
        assert_near(
            result.combinations["default"].reactions["A"][2],
            angle * 1000.0 * amplified(1000.0),
            1e-3,
        );
        let linear = elastic(&frame(&text), &Options::default()).unwrap();
        assert!(linear.warnings.iter().any(|warning| warning.contains("imperfection")));
    }
    for bad in ["{ sway = 200 }", "{ sway = \"1/0\" }", "\"EN 1992\"", "0.005", "{ bow = 0.01 }"] {
        let run = rotula_with_input(
            &["elastic", "-"],
            &format!("{}\nimperfection = {bad}", mast(1.0, 0.0)),
        );
        assert!(run.status == 2 && run.stderr.contains("imperfection"), "{}", run.stderr);
    }
}

#[test]
fn the_codes_sway_counts_the_height_and_the_loaded_columns() {
    // The third column carries less than half the mean load, and does not count.
    let text = r#"
        imperfection = "EN 1993"
        nodes = { A = [0, 0], B = [0, 6.25], C = [5, 0], D = [5, 6.25], E = [10, 0], F = [10, 6.25] }
        supports = { A = "fixed", C = "fixed", E = "fixed" }
        sections.s = { mp = 100, ei = 2e4, ea = 1e7 }
        members.AB = { from = "A", to = "B", section = "s" }
        members.CD = { from = "C", to = "D", section = "s" }
        members.EF = { from = "E", to = "F", section = "s" }
        members.BD = { from = "B", to = "D", section = "s" }
        members.DF = { from = "D", to = "F", section = "s" }
        loads = [{ node = "B", fx = -1, fy = -100 }, { node = "D", fy = -100 }, { node = "F", fy = -10 }]
    "#;
    let sway = path(text).imperfection.unwrap();
    assert_eq!((sway.height, sway.columns), (Some(6.25), Some(2)));
    assert_near(sway.angle, -0.8 * 0.75_f64.sqrt() / 200.0, 1e-12);
    let printed = rotula_with_input(&["history", "-", "--second-order"], text).stdout;
    assert!(printed.contains("6.25"), "{printed}");
}

#[test]
fn constant_loads_that_buckle_the_frame_are_refused() {
    let text = mast(3000.0, 0.0).replace("}]", r#"}, { node = "B", fx = 1, case = "wind" }]"#)
        + r#"combinations.ULS = { factors = { default = 1, wind = 1 }, constant = ["default"] }"#;
    let refusal = history(&frame(&text), &options()).unwrap_err();
    assert!(
        refusal.kind() == ErrorKind::NoAnswer && refusal.to_string().contains("constant loads")
    );
}

#[test]
fn the_peak_tends_to_the_collapse_load_as_the_frame_stiffens() {
    for seed in seeds(16) {
        let mut sketch = Sketch::random(
            seed,
            Features { oddities: false, bays: 2, storeys: 2, ..Features::RICH },
        );
        let expected = collapse(&sketch.frame(), &Options::default()).unwrap().load_factor;
        ["s0", "s1", "s2"]
            .iter()
            .for_each(|&name| scale(&mut sketch.0["sections"][name], &["e"], 1e4));
        assert_near(peak(&sketch, &options()), expected, 3e-4);
    }
}

#[test]
fn halving_every_step_moves_the_peak_by_under_a_thousandth() {
    for seed in seeds(12) {
        assert_near(
            peak(&sketch(seed), &options().refine(2)),
            peak(&sketch(seed), &options()),
            1e-3,
        );
    }
}

#[test]
fn units_and_mirroring_do_not_move_the_peak() {
    for seed in seeds(6) {
        let mut changed = sketch(2 * seed);
        convert(&mut changed, ("N", 1e3), ("mm", 1e3));
        mirror(&mut changed);
        assert_near(peak(&changed, &options()), peak(&sketch(2 * seed), &options()), 3e-4);
    }
}

#[test]
fn the_reactions_at_the_factored_loads_balance_them() {
    let mut reached = 0;
    for seed in seeds(10) {
        let mut sketch = sketch(seed);
        sketch.0["imperfection"] = json!("EN 1993");
        let linear = elastic(&sketch.frame(), &Options::default()).unwrap();
        let result = history(&sketch.frame(), &options().until(1.0)).unwrap();
        let Some(factored) = &result.combinations["ULS"].factored else { continue };
        reached += 1;
        for axis in 0..2 {
            let [first, second] = [&linear.combinations["ULS"].reactions, &factored.reactions]
                .map(|reactions| reactions.values().map(|force| force[axis]).sum::<f64>());
            assert_near(second - first, 0.0, 1e-6);
        }
    }
    assert!(reached >= 8, "{reached}");
}

#[test]
fn the_path_is_drawn_against_first_order_and_collapse() {
    let svg = history(&frame(&mast(600.0, 0.5)), &options()).unwrap().svg().to_lowercase();
    for label in ["first order", "second order", "rigid-plastic"] {
        assert!(svg.contains(label), "{label}");
    }
}

/// Case 1 of the commentary to chapter C of AISC 360, by its closed form.
#[test]
fn a_strut_under_a_side_load() {
    let strut = r#"
        units = { force = "kip", length = "in" }
        nodes = { A = [0, 0], B = [0, 336] }
        supports = { A = "pinned", B = ["x"] }
        sections.s = { mp = 1e5, e = 29000, a = 14.1, i = 484 }
        members.AB = { from = "A", to = "B", section = "s" }
        loads = [{ member = "AB", wx = "0.2 kip/ft" }, { node = "B", fy = -300 }]
    "#;
    let k = (300.0_f64 / (29000.0 * 484.0)).sqrt();
    let result = elastic(&frame(strut), &options()).unwrap();
    let moment = result.combinations["default"].members["AB"].forces.largest_moment;
    assert_near(moment.abs(), 0.2 / 12.0 / (k * k) * (1.0 / (168.0 * k).cos() - 1.0), 3e-3);
}

/// Frame 1 of Ziemian and Ziemian, "Steel benchmark frames for structural analysis and validation
/// studies", Data in Brief 39 (2021), CC BY 4.0.
#[test]
fn a_published_portal_out_of_plumb() {
    let portal = r#"
        units = { force = "kip", length = "in" }
        imperfection = { sway = "1/500" }
        nodes = { A = [0, 0], B = [0, 180], D = [360, 180], E = [360, 0] }
        supports = { A = "fixed", E = "fixed" }
        sections.c = { e = 23200, a = 20, i = 722, mp = 1e6 }
        sections.b = { e = 23200, a = 10.3, i = 510, mp = 1e6 }
        members.AB = { from = "A", to = "B", section = "c" }
        members.BD = { from = "B", to = "D", section = "b" }
        members.DE = { from = "D", to = "E", section = "c" }
        loads = [{ node = "B", fx = 34.849, fy = -348.49 }, { node = "D", fy = -348.49 }]
    "#;
    let result = elastic(&frame(portal), &options()).unwrap();
    assert_near(result.combinations["default"].displacements["B"][0], 1.190821, 3e-3);
}
