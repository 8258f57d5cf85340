//! Grillages: closed forms, laws on random floors, and what their files may not say.

use itertools::Itertools;
use rotula::build::{Load, Member, Section, Support};
use rotula::{CollapseKind, ErrorKind, Frame, Options, Picture, Report, Solver};
use serde_json::{Value, json};

use crate::common::{assert_near, frame, rotula, rotula_with_input, seeds};

fn collapse(frame: &Frame) -> rotula::Collapse {
    rotula::collapse(frame, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

fn elastic(frame: &Frame) -> rotula::Elastic {
    rotula::elastic(frame, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

/// Beams of 6 and 8 that cross at their middles.
const CROSSING: &str = r#"
    kind = "grillage"
    nodes = { W = [0, 4], E = [6, 4], S = [3, 0], N = [3, 8], C = [3, 4] }
    supports = { W = "pinned", E = "pinned", S = "pinned", N = "pinned" }
    sections = { short = { mp = 60, ei = 2e4 }, long = { mp = 100, ei = 4e4 } }
    loads = [{ node = "C", fz = -50 }]
    [members]
    WC = { from = "W", to = "C", section = "short" }
    EC = { from = "E", to = "C", section = "short" }
    SC = { from = "S", to = "C", section = "long" }
    CN = { from = "C", to = "N", section = "long" }
"#;

/// Two arms at a right angle, of 3 along x and then 2 along y, loaded at the end of the second.
fn bent(supports: &str, section: &str, load: &str) -> String {
    format!(
        r#"kind = "grillage"
        nodes = {{ A = [0, 0], B = [3, 0], C = [3, 2] }}
        supports = {{ {supports} }}
        sections.s = {{ {section} }}
        members.AB = {{ from = "A", to = "B", section = "s" }}
        members.BC = {{ from = "B", to = "C", section = "s" }}
        loads = [{load}]"#
    )
}

#[test]
fn crossing_beams_share_a_load_by_strength_and_by_stiffness() {
    let floor = frame(CROSSING);
    let result = collapse(&floor);
    let state = &result.combinations["default"];
    assert_near(result.load_factor, 4.0 * (60.0 / 6.0 + 100.0 / 8.0) / 50.0, 1e-9);
    assert_eq!((state.hinges.len(), state.kind), (2, Some(CollapseKind::Complete)));
    assert_near(state.reactions["W"][0], 2.0 * 60.0 / 6.0, 1e-9);
    assert_eq!(result.warnings, [""; 0], "a free twist is no fault");
    let stiffness = 48.0 * (2e4 / 6_f64.powi(3) + 4e4 / 8_f64.powi(3));
    let moved = &elastic(&floor).combinations["default"].displacements;
    assert_near(moved["C"][0], -50.0 / stiffness, 1e-9);
    // The end of a simple beam turns 3δ/L, and going down along +x is a positive turn about y.
    assert_near(moved["W"][2], 3.0 * 50.0 / stiffness / 6.0, 1e-9);
}

#[test]
fn four_beams_with_loads_on_opposite_crossings_need_ql_over_9() {
    let mut floor = Frame::builder();
    floor.grillage().section("beam", Section::new());
    let node = |i: i32, j: i32| format!("n{i}{j}");
    for (line, k) in [1, 2].into_iter().cartesian_product(0..4) {
        floor.node(node(k, line), 2 * k, 2 * line);
        if k % 3 == 0 {
            floor.node(node(line, k), 2 * line, 2 * k);
            floor
                .support(node(k, line), Support::pinned())
                .support(node(line, k), Support::pinned());
        }
        if k < 3 {
            floor.member(
                format!("x{line}{k}"),
                Member::new(node(k, line), node(k + 1, line), "beam"),
            );
            floor.member(
                format!("y{line}{k}"),
                Member::new(node(line, k), node(line, k + 1), "beam"),
            );
        }
    }
    floor.load(Load::node("n11").fz(-90)).load(Load::node("n22").fz(-90));
    let design = rotula::design(&floor.build().unwrap(), &Options::default()).unwrap();
    assert_near(design.sections["beam"].mp.unwrap(), 90.0 * 6.0 / 9.0, 1e-9);
    assert_near(design.lower_bound, design.weight, 1e-6);
    let rotation: f64 =
        design.constraints.iter().map(|c| c.multiplier * c.coefficients["beam"]).sum();
    assert_near(rotation, 4.0 * 6.0, 1e-6);
}

#[test]
fn a_skew_propped_cantilever_has_its_exact_hinge() {
    let result = collapse(&frame(
        r#"kind = "grillage"
        nodes = { A = [0, 0], B = [6, 8] }
        supports = { A = "fixed", B = "pinned" }
        sections.s.mp = 100
        members.AB = { from = "A", to = "B", section = "s" }
        loads = [{ member = "AB", wz = -1 }]"#,
    ));
    assert_near(result.load_factor, 6.0 + 32_f64.sqrt(), 1e-8);
    assert_near(result.combinations["default"].hinges[1].at, 10.0 * (2.0 - 2_f64.sqrt()), 1e-4);
}

#[test]
fn with_a_plastic_torque_the_yield_set_is_the_ellipse() {
    let tip = r#"{ node = "C", fz = -1 }"#;
    let cantilever = frame(&bent(r#"A = "fixed""#, "mp = 80, tp = 60, ei = 900, gj = 500", tip));
    for solver in [Solver::Simplex, Solver::Interior] {
        let result = rotula::collapse(&cantilever, &Options::default().solver(solver)).unwrap();
        let factor = 1.0 / f64::hypot(3.0 / 80.0, 2.0 / 60.0);
        assert_near(result.load_factor, factor, 1e-6);
        let hinge = &result.combinations["default"].hinges[0];
        assert_near(hinge.torque.unwrap(), -2.0 * factor, 1e-6);
        // The flow is normal to the ellipse.
        assert_near(hinge.twist.unwrap() / hinge.rotation, (2.0 / 3600.0) / (3.0 / 6400.0), 1e-3);
    }
    let state = &elastic(&cantilever).combinations["default"];
    assert_near(state.displacements["C"][0], -((27.0 + 8.0) / 2700.0 + 12.0 / 500.0), 1e-9);
    [1.0, 2.0, -3.0]
        .into_iter()
        .zip(state.reactions["A"])
        .for_each(|(by_hand, got)| assert_near(got, by_hand, 1e-9));
}

#[test]
fn without_one_a_beam_carries_no_torque() {
    let both = bent(r#"A = "fixed", C = "fixed""#, "mp = 60", r#"{ node = "B", fz = -1 }"#);
    assert_near(collapse(&frame(&both)).load_factor, 60.0 / 3.0 + 60.0 / 2.0, 1e-9);
    for load in [r#"{ node = "C", fz = -1 }"#, r#"{ member = "AB", at = 1, mx = 1 }"#] {
        let cantilever = frame(&bent(r#"A = "fixed""#, "mp = 60", load));
        let refusal = rotula::collapse(&cantilever, &Options::default()).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::NoAnswer);
        assert!(refusal.to_string().contains("`tp`"), "{refusal}");
    }
}

#[test]
fn a_rounded_node_does_not_put_a_pin_in_a_skew_beam() {
    let beam = frame(
        r#"kind = "grillage"
        nodes = { A = [0, 0], B = [1.732, 1], C = [5.196, 3.001] }
        supports = { A = "pinned", C = "pinned" }
        sections.s.mp = 40
        members = { AB = { from = "A", to = "B", section = "s" }, BC = { from = "B", to = "C", section = "s" } }
        loads = [{ node = "B", fz = -1 }]"#,
    );
    assert!(beam.warnings()[0].contains("is moved onto it"));
    assert_near(collapse(&beam).load_factor, 40.0 * 6.0 / (2.0 * 4.0), 1e-3);
}

#[test]
fn a_support_can_lift_off_or_yield_and_an_axle_finds_the_crossing() {
    let weak = CROSSING.replace(r#"W = "pinned""#, r#"W = { hold = "+z", capacity = { z = 5 } }"#);
    assert_near(collapse(&frame(&weak)).load_factor, (2.0 * 5.0 + 4.0 * 100.0 / 8.0) / 50.0, 1e-8);
    let axle = r#"{ path = ["SC", "CN"], axles = [{ at = 0, fz = -50 }] }"#;
    let crossed = CROSSING.replace(r#"{ node = "C", fz = -50 }"#, axle);
    // With the crossing still, the long beam's half is a propped cantilever, which is stronger.
    let at_best = (1..400).map(|k| {
        let a = f64::from(k) / 100.0;
        (100.0 * (1.0 / a + 1.0 / (8.0 - a)) + 40.0 * 4.0 / (8.0 - a)) / 50.0
    });
    assert_near(collapse(&frame(&crossed)).load_factor, at_best.fold(1.8, f64::min), 1e-4);
}

#[test]
fn an_elastic_analysis_checks_the_limits() {
    let limited = format!(
        "{CROSSING}[[limits]]\nspan = [\"WC\", \"EC\"]\ndeflection = \"L/250\"\n[[limits]]\nnode = \"C\"\nuz = \"5 mm\""
    );
    let result = elastic(&frame(&limited));
    let sag = 50.0 / (48.0 * (2e4 / 216.0 + 4e4 / 512.0));
    result.limits.iter().for_each(|finding| assert_near(finding.value, sag, 1e-9));
    assert_eq!(result.limits.iter().map(|own| own.passed).collect_vec(), [true, false]);
    assert!(result.text(Default::default()).contains("Exceeds its limits; the worst is C"));
}

/// An irregular floor, turned in plan by `angle`. Every third has torsion, and every other is skew.
fn floor(seed: u64, angle: f64) -> Value {
    let mut random = fastrand::Rng::with_seed(seed);
    let [across, along] = [random.usize(2..5), random.usize(2..5)];
    let mut lines = |count: usize| (0..=count).map(|k| 2.5 * k as f64 + random.f64()).collect_vec();
    let (xs, ys, skew) = (lines(across), lines(along), 0.4 * (seed % 2) as f64);
    let turned =
        |x: f64, y: f64| [x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos()];
    let mut problem = json!({ "kind": "grillage" });
    let mut loads = Vec::new();
    for (i, j) in (0..=across).cartesian_product(0..=along) {
        let (name, edges) = (format!("n{i}_{j}"), [i % across == 0, j % along == 0]);
        if edges == [true; 2] {
            continue;
        }
        problem["nodes"][&name] = json!(turned(xs[i] + skew * ys[j], ys[j]));
        if edges.contains(&true) {
            problem["supports"][&name] = json!(if random.bool() { "fixed" } else { "pinned" });
        } else {
            let [mx, my] = turned(random.f64(), 3.0 * random.f64());
            loads.push(json!({ "node": name, "fz": -20.0 * random.f64(), "mx": mx, "my": my }));
        }
        for (way, exists, [k, l]) in
            [("x", i < across && !edges[1], [i + 1, j]), ("y", j < along && !edges[0], [i, j + 1])]
        {
            if exists {
                let member = format!("{way}{i}_{j}");
                problem["members"][&member] =
                    json!({ "from": name, "to": format!("n{k}_{l}"), "section": way });
                loads.push(match random.u8(0..3) {
                    0 => json!({ "member": member, "at": 0.2 + random.f64(), "fz": -15 }),
                    1 => json!({ "member": member, "wz": [0, -9.0 * random.f64()] }),
                    _ => json!({ "member": member, "wz": -9.0 * random.f64() }),
                });
            }
        }
    }
    for way in ["x", "y"] {
        let mp = 60.0 + 90.0 * random.f64();
        problem["sections"][way] = match seed % 3 {
            0 => json!({ "mp": mp, "ei": 200.0 * mp, "tp": 0.4 * mp, "gj": 50.0 * mp }),
            _ => json!({ "mp": mp, "ei": 200.0 * mp }),
        };
    }
    problem["loads"] = loads.into();
    problem
}

#[test]
fn the_bounds_meet_and_turning_a_floor_in_plan_changes_nothing() {
    for seed in seeds(18) {
        let angle = 0.3 + seed as f64;
        let floors = [0.0, angle].map(|angle| frame(&floor(seed, angle).to_string()));
        let [first, second] = floors.each_ref().map(collapse);
        let state = &second.combinations["default"];
        assert_near(state.lower_bound.unwrap(), state.upper_bound.unwrap(), 1e-6);
        assert_near(second.load_factor, first.load_factor, 2e-6);
        let [first, second] = floors.each_ref().map(elastic);
        for (node, &[uz, rx, ry]) in first.combinations["default"].displacements.iter() {
            let turned =
                [uz, rx * angle.cos() - ry * angle.sin(), rx * angle.sin() + ry * angle.cos()];
            let moved = second.combinations["default"].displacements[node];
            (0..3).for_each(|k| assert_near(moved[k] - turned[k], 0.0, 1e-9));
        }
    }
}

#[test]
fn a_deck_with_a_great_many_twisting_hinges_is_proved() {
    let plain = crate::common::rotula(&["new", "grillage", "--bays", "10"]).stdout;
    let factor = |tp: &str| {
        let result = collapse(&frame(&plain.replace("{ mp =", &format!("{{ {tp}mp ="))));
        let state = &result.combinations["ULS"];
        assert_near(state.lower_bound.unwrap(), state.upper_bound.unwrap(), 1e-6);
        (result.load_factor, state.hinges.len())
    };
    let [(without, _), (with, hinges)] = ["", "tp = 900, "].map(factor);
    assert!(with > 1.01 * without && hinges > 80, "{without}, {with}, {hinges}");
}

#[test]
fn a_designed_floor_collapses_at_its_loads_and_none_is_lighter() {
    for seed in seeds(8) {
        let mut problem = floor(seed, seed as f64);
        problem["sections"]["x"] = json!({});
        if seed % 3 != 0 {
            problem["sections"]["y"] = json!({});
        }
        problem["sections"]["x"]["mp_min"] = json!(1);
        let design = rotula::design(&frame(&problem.to_string()), &Options::default()).unwrap();
        assert_near(design.lower_bound, design.weight, 1e-6);
        assert!(collapse(design.frame()).load_factor > 1.0 - 1e-6);
    }
}

#[test]
fn the_plan_shows_the_hinges_and_the_oblique_views_follow() {
    let svg = collapse(&frame(CROSSING)).svg();
    roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(svg.matches(r#"class="figure""#).count(), 3);
    assert_eq!(svg.matches(r#"class="hinge""#).count(), 4);
    // The short beam turns 4/3 as much as the long one.
    assert!([">1.33θ<", ">θ<", ">60<", ">100<"].iter().all(|label| svg.contains(label)), "{svg}");
    let page = rotula::study(&frame(CROSSING), &Options::default()).unwrap().html();
    assert!(page.contains("z is up") && page.contains("fz = -50 kN") && !page.contains("NaN"));
}

#[test]
fn other_commands_name_those_that_apply() {
    let commands: [&[&str]; 8] = [
        &["history"],
        &["check"],
        &["mechanisms"],
        &["shakedown"],
        &["bounds", "--hinge", "C"],
        &["reserve", "--case", "default"],
        &["elastic", "--second-order"],
        &["design", "--shakedown"],
    ];
    for command in commands {
        let run = rotula_with_input(&[command, &["-"]].concat(), CROSSING);
        assert_eq!(run.status, 2, "{command:?}");
        assert!(
            run.stderr.contains("does not apply to a grillage")
                && run.stderr.contains("`collapse`")
        );
    }
}

#[test]
fn a_key_of_the_other_kind_is_an_error_with_a_hint() {
    for (old, new, says) in [
        ("fz = -50", "fy = -50", "by `fz`, `wz`"),
        ("mp = 60", "mp = 60, np = 9", "`tp` and `gj`"),
        (r#"W = "pinned""#, r#"W = "roller""#, "which holds z"),
        (r#"kind = "grillage""#, "", r#"`kind = "grillage"`"#),
        ("grillage", "grilage", r#"`grillage`"#),
        ("mp = 60", "tp = 60", "needs a plastic moment"),
    ] {
        let refusal = CROSSING.replace(old, new).parse::<Frame>().unwrap_err();
        assert!(refusal.to_string().contains(says), "{new}: {refusal}");
        assert_eq!(refusal.diagnostics().len(), 1, "{refusal}");
    }
}

#[test]
fn the_starter_runs_without_a_warning() {
    for (command, flags) in
        [("collapse", &[][..]), ("elastic", &["--bays", "5"]), ("design", &["--unsized"])]
    {
        let text = rotula(&[&["new", "grillage"], flags].concat()).stdout;
        let run = rotula_with_input(&[command, "-"], &text);
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{command}");
    }
}
