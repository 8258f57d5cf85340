//! The laws of every analysis, on random frames as they are built.

use rotula::{Options, Picture, Report, Solver, Style};
use serde_json::json;

use crate::collapse::SOLVERS;
use crate::common::changes::{convert, mirror, reverse, scale};
use crate::common::{Features, Sketch, assert_near, seeds};

const BUILT: Features = Features { as_built: true, bays: 2, storeys: 2, ..Features::RICH };

fn sketch(seed: u64) -> Sketch {
    let interaction = [None, Some("none"), Some("linear"), Some("rectangle")][seed as usize % 4];
    Sketch::random(seed, Features { interaction, ..BUILT })
}

/// Tries every seed before it fails, so that one long run names all that break a law.
fn holds_for(count: u64, law: fn(u64)) {
    let broken: Vec<u64> =
        seeds(count).filter(|&seed| std::panic::catch_unwind(|| law(seed)).is_err()).collect();
    assert!(broken.is_empty(), "broken by the seeds {broken:?}");
}

#[track_caller]
fn answer<T>(sketch: &Sketch, outcome: rotula::Result<T>) -> T {
    outcome.unwrap_or_else(|error| panic!("{error}\n{}", sketch.0))
}

#[track_caller]
fn factor(sketch: &Sketch, solver: Solver) -> f64 {
    answer(sketch, rotula::collapse(&sketch.frame(), &Options::default().solver(solver)))
        .load_factor
}

#[test]
fn both_solvers_prove_the_same_factor() {
    holds_for(40, |seed| {
        let [simplex, interior] = SOLVERS.map(|solver| factor(&sketch(seed), solver));
        assert_near(simplex, interior, 1e-6);
    });
}

#[test]
fn units_mirroring_and_reversing_change_nothing_and_strength_never_harms() {
    holds_for(12, |seed| {
        let expected = factor(&sketch(seed), Solver::Auto);
        let changes: [fn(&mut Sketch); 3] =
            [|sketch| convert(sketch, ("N", 1e3), ("mm", 1e3)), mirror, reverse];
        for change in changes {
            let mut changed = sketch(seed);
            change(&mut changed);
            assert_near(factor(&changed, Solver::Auto), expected, 1e-6);
        }
        let mut stronger = sketch(seed);
        scale(&mut stronger.0["sections"][format!("s{}", seed % 3)], &["mp"], 1.3);
        assert!(factor(&stronger, Solver::Auto) >= expected * (1.0 - 1e-6));
    });
}

#[test]
fn the_lowest_mechanism_is_the_collapse_load() {
    holds_for(20, |seed| {
        let interaction = (seed % 4 == 3).then_some("none");
        let mut sketch = Sketch::random(seed, Features { interaction, storeys: 1, ..BUILT });
        for section in sketch.0["sections"].as_object_mut().unwrap().values_mut() {
            section["interaction"] = json!("none");
        }
        let found = answer(&sketch, rotula::mechanisms(&sketch.frame(), &Options::default()));
        let lowest = found.combinations["ULS"].load_factor.unwrap();
        assert_near(lowest, factor(&sketch, Solver::Auto), 2e-6);
    });
}

#[test]
fn both_solvers_prove_the_same_safe_design() {
    holds_for(16, |seed| {
        let mut sketch = Sketch::random(seed, BUILT);
        for name in ["s0", "s1", "s2"] {
            sketch.0["sections"][name] = json!({ "mp_min": 10 * (seed % 2) });
        }
        // Light enough for the parts whose strength is given.
        sketch.0["combinations"]["ULS"]["factors"]["default"] = json!(0.4);
        let [simplex, interior] = SOLVERS.map(|solver| {
            match rotula::design(&sketch.frame(), &Options::default().solver(solver)) {
                Err(error) if error.to_string().contains("no design exists") => None,
                outcome => Some(answer(&sketch, outcome)),
            }
        });
        assert_eq!(simplex.is_some(), interior.is_some());
        if let Some((simplex, interior)) = simplex.zip(interior) {
            assert_near(simplex.weight, interior.weight, 2e-6);
            assert_near(simplex.lower_bound, simplex.weight, 1e-6);
            let collapse = rotula::collapse(simplex.frame(), &Options::default());
            assert!(answer(&sketch, collapse).load_factor >= 1.0 - 1e-6);
        }
    });
}

#[test]
fn elastic_states_are_in_equilibrium_and_one_way_parts_act_or_gape() {
    holds_for(40, |seed| {
        let mut sketch = sketch(seed);
        // On even seeds the loads are at one node, so that their sum is known.
        let push = [-40.0, 40.0][seed as usize / 2 % 2];
        if seed % 2 == 0 {
            sketch.0["loads"] = json!([{ "node": "n11", "fx": push, "fy": -5 }]);
            sketch.0["combinations"] = json!({ "ULS": { "factors": { "default": 1 } } });
        }
        let elastic = answer(&sketch, rotula::elastic(&sketch.frame(), &Options::default()));
        let state = &elastic.combinations["ULS"];
        if seed % 2 == 0 {
            let total = |k: usize| state.reactions.iter().map(|(_, force)| force[k]).sum();
            assert_near(total(0), -push, 1e-7);
            assert_near(total(1), 5.0, 1e-7);
        }
        for name in sketch.members() {
            let member = &sketch.0["members"][&name];
            let Some(acts) = member.get("acts") else { continue };
            let (way, [from, to]) =
                (if acts == "tension" { 1.0 } else { -1.0 }, sketch.ends(&name));
            let [a, b] =
                ["from", "to"].map(|end| state.displacements[member[end].as_str().unwrap()]);
            let stretch: f64 = (0..2).map(|k| (b[k] - a[k]) * (to[k] - from[k])).sum();
            let force = way * state.members[&name].forces.n[0];
            assert!(force > -1e-7 && (force > 1e-7 || way * stretch < 1e-9), "{name}");
        }
        for (node, support) in sketch.0["supports"].as_object().unwrap() {
            if support[1] == "+y" {
                let (force, gap) = (state.reactions[node][1], state.displacements[node][1]);
                assert!(force > -1e-7 && gap > -1e-10 && force * gap < 1e-8, "{node}");
            }
        }
    });
}

#[test]
fn every_frame_is_checked_described_and_drawn() {
    holds_for(12, |seed| {
        let sketch = Sketch::random(seed, Features { storeys: 1, ..BUILT });
        let (frame, options) = (sketch.frame(), Options::default());
        answer(&sketch, rotula::check(&frame, &options));
        let collapse = answer(&sketch, rotula::collapse(&frame, &options));
        let mechanisms = answer(&sketch, rotula::mechanisms(&frame, &options));
        let texts = [collapse.text(Style::default()), mechanisms.text(Style::default())];
        for text in texts.into_iter().chain([collapse.svg(), mechanisms.svg()]) {
            assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
        }
    });
}
