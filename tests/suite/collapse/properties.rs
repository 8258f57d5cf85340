//! Laws that `collapse` obeys on seeded random frames.

use rotula::Solver;
use serde_json::{Value, json};

use super::{SOLVERS, solve};
use crate::common::changes::{convert, mirror, reverse, scale};
use crate::common::{Features, Sketch, assert_near, seeds};

const INTERACTIONS: [Option<&str>; 4] = [None, Some("none"), Some("linear"), Some("rectangle")];

fn sketch(seed: u64) -> Sketch {
    Sketch::random(
        seed,
        Features { interaction: INTERACTIONS[seed as usize % 4], ..Features::RICH },
    )
}

#[track_caller]
fn factor(sketch: &Sketch) -> f64 {
    solve(&sketch.frame(), Solver::Auto).load_factor
}

#[test]
fn both_solvers_prove_the_same_factor() {
    for seed in seeds(60) {
        let [simplex, interior] = SOLVERS.map(|solver| solve(&sketch(seed).frame(), solver));
        assert_near(simplex.load_factor, interior.load_factor, 1e-6);
        for collapse in [simplex, interior] {
            let state = &collapse.combinations["ULS"];
            assert_near(state.upper_bound.unwrap(), collapse.load_factor, 1e-6);
            assert!(
                state.hinges.iter().all(|hinge| hinge.moment * hinge.rotation
                    + hinge.axial * hinge.extension
                    > 0.0)
            );
        }
    }
}

#[test]
fn a_stronger_section_never_lowers_the_factor() {
    for seed in seeds(24) {
        let mut stronger = sketch(seed);
        scale(&mut stronger.0["sections"][format!("s{}", seed % 3)], &["mp"], 1.3);
        assert!(factor(&stronger) >= factor(&sketch(seed)) * (1.0 - 1e-6));
    }
}

#[test]
fn units_mirroring_reversing_and_splitting_change_nothing() {
    for seed in seeds(24) {
        let expected = factor(&sketch(seed));
        let changes: [fn(&mut Sketch); 5] = [
            |sketch| convert(sketch, ("N", 1e3), ("mm", 1e3)),
            |sketch| convert(sketch, ("kip", 0.224_809), ("in", 39.370_079)),
            mirror,
            reverse,
            split,
        ];
        for change in changes {
            let mut changed = sketch(seed);
            change(&mut changed);
            assert_near(factor(&changed), expected, 1e-6);
        }
    }
}

/// Halves every rigid member whose only loads are uniform along it.
fn split(sketch: &mut Sketch) {
    for name in sketch.members() {
        let is_uneven = |load: &Value| {
            load.get("at").is_some() || load.get("over").is_some() || load["wy"].is_array()
        };
        let loads: Vec<Value> = sketch.0["loads"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|load| load["member"] == name)
            .cloned()
            .collect();
        if loads.iter().any(is_uneven) || sketch.0["members"][&name].get("release").is_some() {
            continue;
        }
        let ([from, to], middle, half) =
            (sketch.ends(&name), format!("{name}-middle"), format!("{name}-half"));
        sketch.0["nodes"][&middle] = json!([0, 1].map(|k| (from[k] + to[k]) / 2.0));
        sketch.0["members"][&half] = sketch.0["members"][&name].clone();
        (sketch.0["members"][&name]["to"], sketch.0["members"][&half]["from"]) =
            (json!(middle), json!(middle));
        for mut load in loads {
            load["member"] = json!(half);
            sketch.load(load);
        }
    }
}
