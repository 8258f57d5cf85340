//! What must hold on any frame, against analyses that share nothing with the envelopes.

use itertools::Itertools;
use rotula::{Options, ShakedownMode};
use serde_json::{Value, json};

use super::shakedown;
use crate::common::{Features, Sketch, assert_near, frame, seeds};

const MODEST: Features = Features { bays: 2, storeys: 2, ..Features::RICH };

fn varied(seed: u64) -> Sketch {
    let interaction = [None, Some("linear"), Some("rectangle")][seed as usize % 3];
    let mut sketch = Sketch::random(seed, Features { interaction, ..MODEST });
    sketch.0["cases"] = json!({ "default": { "pattern": true } });
    sketch
}

fn factor(sketch: &Sketch) -> f64 {
    rotula::shakedown(&sketch.frame(), &Options::default())
        .unwrap_or_else(|error| panic!("{error}\n{}", sketch.0))
        .load_factor
}

fn collapse(sketch: &Sketch) -> f64 {
    rotula::collapse(&sketch.frame(), &Options::default()).unwrap().load_factor
}

fn beams(sketch: &Sketch) -> Vec<String> {
    let is_level = |member: &String| sketch.ends(member).iter().all(|end| end[1] == 4.0);
    sketch.members().into_iter().filter(is_level).collect()
}

#[test]
fn shakedown_lies_between_first_yield_and_collapse() {
    for seed in seeds(15) {
        let sketch = varied(seed);
        let found = shakedown(&sketch.0.to_string());
        assert!(found.load_factor <= collapse(&sketch) * (1.0 + 1e-6));
        assert!(found.first_yield_load_factor.unwrap() <= found.load_factor);
        let sum =
            |k: usize| found.residual.reactions.values().map(|reaction| reaction[k]).sum::<f64>();
        assert!(sum(0).abs() + sum(1).abs() < 1e-6);
    }
}

#[test]
fn frames_as_built_are_answered_or_refused_in_words() {
    let mut answered = 0;
    for seed in seeds(30) {
        let mut sketch = Sketch::random(seed, Features { as_built: true, storeys: 1, ..MODEST });
        sketch.0["cases"] = json!({ "default": { "pattern": true } });
        match rotula::shakedown(&sketch.frame(), &Options::default()) {
            Ok(found) => {
                assert!(found.load_factor <= collapse(&sketch) * (1.0 + 1e-6));
                answered += 1;
            }
            Err(error) => assert!(error.to_string().contains("to add up"), "{error}\n{}", sketch.0),
        }
    }
    assert!(answered >= 3);
}

/// All but the last twentieth of the load stays on. So little a range matters only where a hinge
/// turns against its elastic moment.
#[test]
fn a_load_that_stays_on_shakes_down_until_it_collapses() {
    let mut modes = Vec::new();
    for seed in seeds(12) {
        let mut sketch = Sketch::random(seed, Features { constant: false, ..MODEST });
        let limit = collapse(&sketch);
        for mut load in sketch.0["loads"].as_array().unwrap().clone() {
            load["case"] = json!("held");
            sketch.load(load);
        }
        sketch.0["combinations"] = json!({ "U": { "factors": { "held": 0.95 * limit, "default": limit }, "constant": "held" } });
        let found = rotula::shakedown(&sketch.frame(), &Options::default()).unwrap();
        assert_near(
            0.95 + found.load_factor,
            1.0,
            if found.mode == ShakedownMode::Collapse { 1e-6 } else { 1e-2 },
        );
        modes.push(found.mode);
    }
    assert!(
        6 * modes.iter().filter(|&&mode| mode != ShakedownMode::Collapse).count() <= modes.len()
    );
}

/// What a history leaves after an elastic unloading is a residual field for Melan's theorem.
#[test]
fn one_load_shakes_down_until_it_collapses_unless_it_yields_on_the_way_off() {
    let mut compared = 0;
    for seed in seeds(12) {
        let sketch = Sketch::random(seed, Features::SMALL);
        let history = rotula::history(&sketch.frame(), &Options::default()).unwrap();
        if history.combinations["ULS"].residual.as_ref().unwrap().hinges.is_empty() {
            assert_near(factor(&sketch), collapse(&sketch), 1e-6);
            compared += 1;
        }
    }
    assert!(compared >= 6);
}

#[test]
fn a_pattern_is_the_same_as_all_its_arrangements_written_out() {
    for seed in seeds(9) {
        let interaction = [None, Some("linear"), Some("rectangle")][seed as usize % 3];
        let mut patterned =
            Sketch::random(seed, Features { interaction, storeys: 1, constant: false, ..MODEST });
        let mut written = patterned.clone();
        patterned.0["cases"] = json!({ "default": { "pattern": true } });
        let name = |load: &mut Value| {
            load["case"] = load.get("member").unwrap_or(&load["node"]).clone();
            load["case"].as_str().unwrap().to_owned()
        };
        let cases =
            written.0["loads"].as_array_mut().unwrap().iter_mut().map(name).unique().collect_vec();
        let arrangement = |on: Vec<&String>| {
            (
                on.iter().join("+"),
                json!({ "factors": Value::from_iter(on.iter().map(|&case| (case.clone(), 1))) }),
            )
        };
        written.0["combinations"] = cases.iter().powerset().skip(1).map(arrangement).collect();
        assert_near(factor(&patterned), factor(&written), 2e-6);
    }
}

/// Standing positions are some of the states, so they give a factor that is a little too high.
#[test]
fn a_train_is_the_limit_of_many_standing_positions() {
    const STEPS: usize = 40;
    for seed in seeds(6) {
        let interaction = [None, Some("linear"), Some("rectangle")][seed as usize % 3];
        let mut moving =
            Sketch::random(seed, Features { interaction, storeys: 2, bays: 1, ..Features::SMALL });
        let Some(beam) = beams(&moving).pop() else { continue };
        let (mut standing, length) = (moving.clone(), moving.length(&beam));
        if seed % 2 == 1 {
            let own = moving.0["members"][&beam]["section"].as_str().unwrap().to_owned();
            for sketch in [&mut moving, &mut standing] {
                sketch.0["sections"]["deep"] = sketch.0["sections"][&own].clone();
                (sketch.0["sections"]["deep"]["mp"], sketch.0["sections"]["deep"]["i"]) =
                    (json!(250), json!(4e-4));
                sketch.0["members"][&beam]["section"] = json!([own, "deep"]);
            }
        }
        let axles = [(0, 8, -60), (10, 0, -90)];
        let step = length / STEPS as f64;
        moving.load(json!({ "path": beam, "axles": axles.map(|(at, fx, fy)| json!({ "at": f64::from(at) * step, "fx": fx, "fy": fy })) }));
        for (first, sense) in (-10..=STEPS as i32 + 10).cartesian_product([1, -1]) {
            let case = format!("{first} {sense}");
            for (at, fx, fy) in axles.map(|(at, fx, fy)| (first + sense * at, fx, fy)) {
                if (0..=STEPS as i32).contains(&at) {
                    let at = (f64::from(at) * step).clamp(1e-5, length - 1e-5);
                    standing.load(
                        json!({ "member": beam, "at": at, "fx": fx, "fy": fy, "case": case }),
                    );
                    standing.0["combinations"][&case] =
                        json!({ "factors": { "default": 1, &case: 1 } });
                }
            }
        }
        let [exact, sampled] = [&moving, &standing].map(factor);
        assert!(
            exact <= sampled * (1.0 + 1e-6) && sampled <= exact * (1.0 + 5e-3),
            "{exact} {sampled}"
        );
    }
}

/// The hinge-by-hinge analysis knows nothing of either theorem.
#[test]
fn the_cycle_settles_below_the_factor_and_not_above_it() {
    for seed in seeds(8) {
        let interaction = [None, None, Some("linear")][seed as usize % 3];
        let mut sketch = Sketch::random(
            seed,
            Features { interaction, constant: true, line_loads: seed % 4 == 3, ..Features::SMALL },
        );
        sketch.0["cases"] = json!({ "default": { "pattern": true } });
        let limit = factor(&sketch);
        let cycles =
            rotula::cycles(&sketch.frame(), 30, &[0.97 * limit, 1.01 * limit], &Options::default())
                .unwrap_or_else(|error| panic!("{error}\n{}", sketch.0));
        let [below, above] = &cycles.runs[..] else { panic!() };
        assert!(
            !below.collapsed && below.rotations[29] <= 0.99 * below.rotations[28] + 1e-9,
            "{below:?}"
        );
        assert!(
            above.collapsed
                || above.rotations[29] > 0.95 * above.rotations[28] && above.rotations[29] > 1e-6,
            "{above:?}"
        );
    }
}

#[test]
fn a_design_just_shakes_down_and_needs_each_of_its_sections() {
    for seed in seeds(5) {
        let mut sketch = varied(3 * seed);
        for section in ["s0", "s1", "s2"] {
            sketch.0["sections"][section].as_object_mut().unwrap().remove("mp");
            sketch.0["sections"][section]["mp_min"] = json!(5 * (seed % 2));
        }
        if sketch.0["sections"].get("brace").is_some() {
            sketch.0["sections"]["brace"]["np"] = json!(400);
        }
        let design = |options: Options| {
            rotula::design(&frame(&sketch.0.to_string()), &options)
                .unwrap_or_else(|error| panic!("{error}\n{}", sketch.0))
        };
        let repeated = design(Options::default().shakedown(true));
        assert!(repeated.load_factor.unwrap() >= 1.0 - 1e-6);
        assert_near(repeated.lower_bound, repeated.weight, 1e-6);
        assert_near(
            design(Options::default().shakedown(true).solver(rotula::Solver::Interior)).weight,
            repeated.weight,
            2e-6,
        );
        let sized = |weakened: &str| {
            let mut sized = sketch.clone();
            for name in ["s0", "s1", "s2"] {
                let section = sized.0["sections"][name].as_object_mut().unwrap();
                section.remove("mp_min");
                section.insert(
                    "mp".into(),
                    json!(
                        (repeated.sections[name].mp.unwrap()
                            * if name == weakened { 0.99 } else { 1.0 })
                        .max(1e-3)
                    ),
                );
            }
            rotula::shakedown(&sized.frame(), &Options::default())
                .map_or(0.0, |found| found.load_factor)
        };
        assert_near(sized(""), 1.0, 1e-4);
        for (name, _) in
            repeated.sections.iter().filter(|(_, section)| section.sized && section.mp > Some(5.1))
        {
            assert!(sized(name) < 1.0 - 1e-5, "{name}");
        }
    }
}
