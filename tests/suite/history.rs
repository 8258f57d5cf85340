//! How `history` behaves: against `collapse` on random frames, and at the command line.

#[path = "history_validation.rs"]
mod validation;

use rotula::{History, Options, collapse, elastic, history};
use serde_json::json;

use crate::common::{Features, Sketch, assert_near, frame, rotula_with_input};

const INTERACTIONS: [Option<&str>; 4] = [None, Some("none"), Some("linear"), Some("rectangle")];

const PROPPED: &str = r#"
    nodes = { A = [0, 0], B = [4, 0] }
    supports = { A = "fixed", B = "roller" }
    sections.s = { mp = 30, e = 2e8, a = 0.01, i = 1e-4 }
    members.AB = { from = "A", to = "B", section = "s" }
    loads = [{ member = "AB", at = 2, fy = -10 }, { node = "B", fx = 5, case = "pull" }]
"#;

#[track_caller]
fn run(sketch: &Sketch) -> History {
    history(&sketch.frame(), &Options::default())
        .unwrap_or_else(|error| panic!("{error}\n{}", sketch.0))
}

fn random(seed: u64) -> Sketch {
    Sketch::random(
        seed,
        Features { interaction: INTERACTIONS[seed as usize % 4], ..Features::RICH },
    )
}

#[test]
fn the_last_factor_is_the_collapse_factor() {
    for seed in 0..120 {
        let sketch = random(seed);
        let expected = collapse(&sketch.frame(), &Options::default()).unwrap().load_factor;
        let result = run(&sketch);
        let events = &result.combinations["ULS"].events;
        assert_near(events.last().unwrap().load_factor, expected, 3e-5);
        assert!(events.is_sorted_by(|a, b| a.load_factor <= b.load_factor), "seed {seed}");
    }
}

#[test]
fn a_hinge_turns_only_while_it_yields_and_with_its_moment() {
    let mut unloadings = 0;
    for seed in 200..260 {
        let result = run(&Sketch::random(seed, Features { line_loads: false, ..Features::RICH }));
        let history = &result.combinations["ULS"];
        let mut senses = vec![0.0; history.hinges.len()];
        for pair in history.events.windows(2) {
            for formed in &pair[0].hinges {
                let same_member =
                    formed.hinge.member == history.hinges[formed.number - 1].hinge.member;
                senses[formed.number - 1] =
                    if same_member { formed.hinge.moment } else { f64::NAN };
            }
            pair[0].unloaded.iter().for_each(|closed| senses[closed.number - 1] = 0.0);
            unloadings += pair[0].unloaded.len();
            for ((before, after), sense) in
                pair[0].rotations.iter().zip(&pair[1].rotations).zip(&senses)
            {
                let turn = after - before;
                assert!(turn == 0.0 || turn * sense > 0.0 || sense.is_nan(), "seed {seed}");
            }
        }
    }
    assert!(unloadings > 0);
}

#[test]
fn the_first_event_is_the_elastic_frame_at_its_first_yield() {
    for seed in 300..330 {
        let sketch =
            Sketch::random(seed, Features { oddities: false, constant: false, ..Features::RICH });
        let linear = elastic(&sketch.frame(), &Options::default()).unwrap();
        let linear = &linear.combinations["ULS"];
        let reserve = |(name, member): (&str, &rotula::ElasticMember)| {
            let section = sketch.0["members"][name]["section"].as_str().unwrap();
            sketch.0["sections"][section]["mp"].as_f64().unwrap()
                / member.forces.largest_moment.abs()
        };
        let expected = linear.members.iter().map(reserve).fold(f64::MAX, f64::min);
        let result = run(&sketch);
        let first = &result.combinations["ULS"].events[0];
        assert_near(first.load_factor, expected, 1e-5);
        assert_near(first.displacements["n01"][0], expected * linear.displacements["n01"][0], 1e-5);
    }
}

#[test]
fn residual_reactions_balance_each_other() {
    for seed in 400..430 {
        let result = run(&random(seed));
        let residual = result.combinations["ULS"].residual.as_ref().unwrap();
        for axis in 0..2 {
            assert_near(residual.reactions.values().map(|force| force[axis]).sum(), 0.0, 1e-6);
        }
    }
}

#[test]
fn members_made_axially_rigid_do_not_spoil_it() {
    for seed in 500..530 {
        let mut sketch = Sketch::random(seed, Features::RICH);
        let expected = collapse(&sketch.frame(), &Options::default()).unwrap().load_factor;
        ["s0", "s1", "s2"].iter().for_each(|&name| sketch.0["sections"][name]["a"] = json!(1e4));
        assert_near(run(&sketch).load_factor, expected, 3e-5);
    }
}

#[test]
fn a_combination_that_cannot_collapse_has_no_events() {
    let text =
        format!("{PROPPED}\ncombinations = {{ down.factors.default = 1, along.factors.pull = 1 }}");
    let result = history(&frame(&text), &Options::default()).unwrap();
    let along = &result.combinations["along"];
    assert!(along.load_factor.is_none() && along.events.is_empty());
    assert_eq!(result.governing, "down");
    assert!(result.warnings.iter().any(|warning| warning.contains("`along` cannot collapse")));
}

#[test]
fn a_large_frame_is_followed() {
    let mut beam =
        Sketch(json!({ "sections": { "s": { "mp": 1, "e": 1, "a": 1, "i": 1 } }, "loads": [] }));
    for k in 0..=800 {
        beam.0["nodes"][format!("n{k}")] = json!([k, 0]);
        beam.0["supports"][format!("n{k}")] = json!("fixed");
        if k > 0 {
            beam.0["members"][format!("m{k}")] =
                json!({ "from": format!("n{}", k - 1), "to": format!("n{k}"), "section": "s" });
        }
    }
    beam.load(json!({ "member": "m1", "wy": -1 }));
    assert_near(run(&beam).load_factor, 16.0, 3e-5);
}

#[test]
fn the_state_at_the_factored_loads_follows_the_first_hinge() {
    // The root yields at 16 Mp / 3L = 40, and then turns by (P L²/16 − Mp L/3) / EI.
    let under =
        |load: &str| history(&frame(&PROPPED.replace("-10", load)), &Options::default()).unwrap();
    let result = under("-42");
    let state = result.combinations["default"].factored.as_ref().unwrap();
    assert_near(state.members["AB"].m[0], -30.0, 1e-7);
    assert_near(state.reactions["B"][1], 13.5, 1e-7);
    assert_near(state.hinges[0].hinge.rotation, -1e-4, 1e-6);
    assert_near(state.displacements["B"][2], (42.0 - 20.0) / 2e4, 1e-6);
    assert!(under("-46").combinations["default"].factored.is_none());
}

#[test]
fn a_support_lifts_off_and_the_span_beside_it_is_then_simple() {
    let text = r#"
        nodes = { A = [0, 0], B = [4, 0], C = [8, 0] }
        supports = { A = "pinned", B = "roller", C = ["+y"] }
        sections.s = { mp = 30, ei = 2e4, ea = 1e6 }
        members.AB = { from = "A", to = "B", section = "s" }
        members.BC = { from = "B", to = "C", section = "s" }
        loads = [{ member = "AB", at = 2, fy = -10 }, { node = "C", fy = -1, case = "dead" }]
        combinations.ULS = { factors = { default = 1, dead = 1 }, constant = ["dead"] }
    "#;
    let result = history(&frame(text), &Options::default()).unwrap();
    let events = &result.combinations["ULS"].events;
    // The far support is pulled up by 3P/32, and then the weight on it hogs B by 4.
    assert!(events[0].hinges[0].hinge.slack);
    assert_near(events[0].load_factor, 32.0 / 30.0, 1e-6);
    assert_near(result.load_factor, 3.2, 1e-5);
}

#[test]
fn frames_as_they_are_built_end_at_their_collapse_load() {
    for seed in crate::common::seeds(40) {
        let interaction = INTERACTIONS[seed as usize % 4];
        let sketch = Sketch::random(
            seed,
            Features { interaction, as_built: true, bays: 2, storeys: 2, ..Features::RICH },
        );
        let expected = collapse(&sketch.frame(), &Options::default()).unwrap().load_factor;
        assert_near(run(&sketch).load_factor, expected, 3e-5);
    }
}

#[test]
fn the_command_prints_a_report_or_json() {
    let text = rotula_with_input(&["history", "-"], PROPPED).stdout;
    for expected in
        ["Collapse at load factor 4.5", "first hinge forms at load factor 4.", "Residual forces"]
    {
        assert!(text.contains(expected), "{text}");
    }
    let json = rotula_with_input(&["history", "-", "--json"], PROPPED).json();
    let hinge = &json["combinations"]["default"]["events"][1]["hinges"][0];
    assert_eq!(
        [&hinge["number"], &hinge["member"], &hinge["at"]],
        [&json!(2), &json!("AB"), &json!(2.0)]
    );
}

#[test]
fn missing_stiffness_is_an_error_that_names_the_section() {
    let run = rotula_with_input(&["history", "-"], &PROPPED.replace(", i = 1e-4", ""));
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("section `s` lacks `i`"), "{}", run.stderr);
}
