//! The hand methods with the plastic moments unknown, and the working behind a design.

use itertools::Itertools;
use rotula::{Options, Picture, Report, Style};
use serde_json::json;

use super::positions;
use crate::common::{Features, Sketch, assert_near, frame, problem, seeds};

/// A fixed-base portal, 8 by 4, under 40 sideways and 60 down at mid-span.
fn portal(columns: &str, beam: &str) -> rotula::Frame {
    frame(&format!(
        "nodes = {{ A = [0, 0], B = [0, 4], D = [8, 4], E = [8, 0] }}
        supports = {{ A = 'fixed', E = 'fixed' }}
        sections = {{ columns = {{ {columns} }}, beam = {{ {beam} }} }}
        members.AB = {{ from = 'A', to = 'B', section = 'columns' }}
        members.BD = {{ from = 'B', to = 'D', section = 'beam' }}
        members.DE = {{ from = 'D', to = 'E', section = 'columns' }}
        loads = [{{ node = 'B', fx = 40 }}, {{ member = 'BD', at = 4, fy = -60 }}]"
    ))
}

const TWICE: &str = "tie = { section = 'columns', ratio = 2 }";

#[test]
fn each_mechanism_needs_an_mp_and_the_greatest_governs() {
    let found = rotula::mechanisms(&portal("", TWICE), &Options::default()).unwrap();
    let set = &found.combinations["default"];
    let needs = set.independent.iter().map(|mechanism| mechanism.mp().unwrap());
    needs
        .zip_eq([240.0 / 6.0, 160.0 / 4.0])
        .for_each(|(need, expected)| assert_near(need, expected, 1e-9));
    assert_near(set.mp.unwrap(), 400.0 / 8.0, 1e-9);
    assert!(found.text(Style::default()).contains("400θ = 8Mpθ, so Mp = 50"));

    // A given beam absorbs 2θ × 100 of the combined mechanism's work, and the columns turn 4θ.
    let found = rotula::mechanisms(&portal("", "mp = 100"), &Options::default()).unwrap();
    assert_near(found.combinations["default"].mp.unwrap(), (400.0 - 200.0) / 4.0, 1e-9);
}

#[test]
fn a_guess_brackets_the_unknown_mp() {
    let (portal, options) = (portal("", TWICE), Options::default());
    let sway = &rotula::trial_mechanism(&portal, &positions(&["A", "B", "D", "E"]), &options)
        .unwrap()
        .combinations["default"]
        .clone();
    // The beam's end moments cancel at mid-span, which is left with PL/4 against 2 Mp.
    assert_near(sway.mp.unwrap(), 40.0, 1e-9);
    assert_near(sway.safe_mp.unwrap(), 60.0 * 8.0 / 4.0 / 2.0, 1e-7);

    // With no moment at the feet, the eaves share 40 × 4 between them.
    let moments = ["A=0", "E=0"].map(|moment| moment.parse().unwrap());
    let pinned = rotula::trial_moments(&portal, &moments, &options).unwrap();
    assert_near(pinned.combinations["default"].safe_mp.unwrap(), 80.0, 1e-6);
    assert!(
        rotula::trial_moments(&self::portal("", ""), &moments, &options)
            .unwrap_err()
            .to_string()
            .contains("several")
    );
}

#[test]
fn several_unknowns_get_every_inequality() {
    let found = rotula::mechanisms(&portal("", ""), &Options::default()).unwrap();
    let demands =
        found.combinations["default"].all().filter_map(|mechanism| mechanism.demand.as_ref());
    let rows = demands
        .map(|d| {
            [d.coefficients["columns"], d.coefficients["beam"], d.work]
                .map(|value| value.round() as i32)
        })
        .collect_vec();
    // The last two lie inside the edge of the permissible region.
    for row in [[4, 0, 160], [0, 4, 240], [4, 2, 400], [2, 4, 400], [2, 2, 240], [2, 2, 160]] {
        assert!(rows.contains(&row), "{row:?} is not among {rows:?}");
    }
}

#[test]
fn the_greatest_need_is_the_mp_at_which_a_random_frame_just_collapses() {
    for seed in seeds(10) {
        let mut sketch = Sketch::random(seed, Features { line_loads: true, ..Features::SMALL });
        let ratios = [("s0", 1.0), ("s1", 1.5), ("s2", 0.7)];
        ratios
            .iter()
            .for_each(|&(name, ratio)| sketch.0["sections"][name] = json!({ "mp": ratio }));
        let factor = rotula::collapse(&sketch.frame(), &Options::default()).unwrap().load_factor;
        ratios.iter().for_each(|&(name, ratio)| {
            sketch.0["sections"][name] = json!({ "tie": { "section": "s0", "ratio": ratio } })
        });
        sketch.0["sections"]["s0"] = json!({});
        assert_near(crate::mechanisms::solve(&sketch.frame()).mp.unwrap(), 1.0 / factor, 3e-6);
    }
}

#[test]
fn every_row_of_a_design_is_a_mechanism_of_one_freedom() {
    let design = rotula::design(&portal("", ""), &Options::default()).unwrap();
    let active = design.constraints.iter().filter(|constraint| constraint.active).collect_vec();
    assert_eq!((design.constraints.len(), active.len()), (4, 2));
    active.iter().for_each(|constraint| assert_near(constraint.multiplier, 8.0 / 3.0, 1e-6));
    assert!(design.text(Style::default()).contains("40·4θ + 60·4θ = Mp(columns)"));
    assert_eq!(design.svg().matches(r#"class="card""#).count(), 4);

    for seed in seeds(10) {
        let mut sketch = Sketch::random(seed, Features::SMALL);
        sketch.0["sections"] = json!({ "s0": { "mp_min": 1 }, "s1": { "mp_min": 1 }, "s2": { "tie": { "section": "s1" } } });
        let design = rotula::design(&sketch.frame(), &Options::default()).unwrap();
        for constraint in &design.constraints {
            let hinges = constraint
                .hinges
                .iter()
                .map(|hinge| format!("{}@{}", hinge.member, hinge.at).parse().unwrap())
                .collect_vec();
            let bounds =
                rotula::trial_mechanism(design.frame(), &hinges, &Options::default()).unwrap();
            assert_eq!(
                (
                    bounds.combinations["ULS"].trial.as_ref().unwrap().freedoms,
                    bounds.warnings.len()
                ),
                (1, 0)
            );
        }
    }
}

#[test]
fn the_tangents_to_a_curved_side_are_one_row() {
    let design = rotula::design(&problem("gable-design"), &Options::default()).unwrap();
    assert!(design.constraints.iter().filter(|constraint| constraint.curve == Some(1)).count() > 5);
    assert_eq!(design.text(Style::default()).matches("curve: ").count(), 1);
}
