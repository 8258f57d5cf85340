//! Each mechanism's name is true, each hinge has one name, and ties are shown whole.

use itertools::Itertools;
use nalgebra::DMatrix;
use rotula::{Hinge, Mechanism, MechanismKind, MechanismSet, Options, Picture, Report, Style};

use super::{gable, positions};
use crate::common::{Features, Sketch, assert_near, frame, seeds};
use crate::mechanisms::{drawn, solve, two_bays};

fn hinges(mechanism: &Mechanism) -> Vec<&str> {
    mechanism.hinges.iter().map(|hinge| hinge.name.as_deref().unwrap()).collect()
}

fn named<'s>(set: &'s MechanismSet, name: &str) -> &'s Mechanism {
    set.all().find(|mechanism| mechanism.name == name).unwrap_or_else(|| panic!("no {name}"))
}

#[test]
fn a_rafter_has_its_own_beam_mechanism_on_any_feet() {
    for feet in ["fixed", "pinned"] {
        let found =
            rotula::mechanisms(&frame(&gable(feet)), &Options::default().midspan(true)).unwrap();
        let rafter = named(&found.combinations["default"], "beam BC");
        assert_eq!(hinges(rafter), ["B", "BC@3.25", "C"]);
        assert_near(rafter.load_factor.unwrap(), 16.0 * 100.0 / (10.0 * 6.0 * 6.0), 1e-9);
    }
}

#[test]
fn a_girder_has_a_mechanism_for_each_panel_and_an_overhang_is_a_cantilever() {
    let set = solve(&drawn(
        "A 0 0, B 3 0, C 6 0, D 9 0, E 0 2, F 3 2, G 6 2, H 9 2",
        "A pinned, D roller",
        "AB 30, BC 30, CD 30, EF 30, FG 30, GH 30, AE 40, BF 40, CG 40, DH 40",
        "loads = [{ node = 'B', fy = -20 }, { node = 'C', fy = -30 }]",
    ));
    // Four hinges resist each panel's shear over its length.
    for (panel, shear) in [("AB/EF", 70.0 / 3.0), ("BC/FG", 10.0 / 3.0), ("CD/GH", 80.0 / 3.0)] {
        assert_near(
            named(&set, &format!("panel {panel}")).load_factor.unwrap(),
            4.0 * 30.0 / (3.0 * shear),
            1e-9,
        );
    }
    let set = solve(&drawn(
        "A 0 0, D 6 0, E 8 0",
        "A fixed, D roller",
        "AD 30, DE 30",
        "loads = [{ node = 'E', fy = -5 }]",
    ));
    assert_near(named(&set, "cantilever D").load_factor.unwrap(), 30.0 / (5.0 * 2.0), 1e-9);
}

#[test]
fn on_random_frames_the_independent_set_is_a_basis_and_its_names_are_true() {
    for seed in seeds(30) {
        let sketch = Sketch::random(seed, Features { storeys: 2, ..Features::RICH });
        let set = solve(&sketch.frame());
        let amount = |row: usize, column: usize| {
            let is_here =
                |hinge: &&Hinge| hinge.name.as_ref() == Some(&set.critical_sections[row].name);
            set.independent[column]
                .hinges
                .iter()
                .filter(is_here)
                .map(|hinge| hinge.rotation + hinge.extension)
                .sum()
        };
        let rank =
            DMatrix::<f64>::from_fn(set.critical_sections.len(), set.independent.len(), amount)
                .rank(1e-7);
        assert_eq!(rank, set.critical_sections.len() - set.bending_redundancy);

        let is_on = |hinge: &Hinge, member: &String| {
            let [from, to] = sketch.ends(member).map(|[x, y]| (hinge.x - x).hypot(hinge.y - y));
            from + to < sketch.length(member) * (1.0 + 1e-9)
        };
        for mechanism in
            set.independent.iter().filter(|mechanism| !mechanism.name.starts_with("bar"))
        {
            let (all, name) = (&mechanism.hinges, &mechanism.name);
            let is_true = match mechanism.kind {
                // Every member of a sketch is a span of its own.
                MechanismKind::Beam => sketch
                    .members()
                    .iter()
                    .any(|member| all.iter().all(|hinge| is_on(hinge, member))),
                MechanismKind::Joint => all.iter().map(|hinge| (hinge.x, hinge.y)).all_equal(),
                MechanismKind::Sway | MechanismKind::Gable => all.iter().all(|hinge| {
                    hinge.at == 0.0 || (hinge.at - sketch.length(&hinge.member)).abs() < 1e-9
                }),
                _ => name.starts_with("mixed"),
            };
            assert!(is_true, "{name} has hinges at {:?}", hinges(mechanism));
            assert!(
                all.iter().any(|hinge| (hinge.rotation.abs() - 1.0).abs() < 1e-9),
                "no hinge of {name} turns θ"
            );
        }
    }
}

#[test]
fn bounds_reads_every_name_that_is_printed_and_prints_the_same() {
    let frame = two_bays();
    let set = solve(&frame);
    for mechanism in set.all().filter(|mechanism| mechanism.load_factor.is_some()).take(8) {
        let bounds =
            rotula::trial_mechanism(&frame, &positions(&hinges(mechanism)), &Options::default())
                .unwrap();
        let trial = &bounds.combinations["default"].trial.as_ref().unwrap().mechanism;
        assert_eq!(hinges(trial), hinges(mechanism));
        assert_near(trial.load_factor.unwrap(), mechanism.load_factor.unwrap(), 1e-3);
    }
    let refusal =
        rotula::trial_mechanism(&frame, &positions(&["C"]), &Options::default()).unwrap_err();
    assert!(refusal.to_string().contains("C(BC), C(DC) and C(CE)"), "{refusal}");

    let portal = crate::common::problem("portal");
    let collapse = rotula::collapse(&portal, &Options::default()).unwrap();
    let history = rotula::history(&portal, &Options::default()).unwrap();
    let in_history = history.combinations["default"].hinges.iter().map(|numbered| &numbered.hinge);
    for hinges in
        [collapse.combinations["default"].hinges.iter().collect_vec(), in_history.collect()]
    {
        assert_eq!(
            hinges.iter().map(|hinge| hinge.name.as_deref().unwrap()).sorted().collect_vec(),
            ["A", "BD@4", "D", "E"]
        );
    }
}

#[test]
fn a_symmetric_problem_is_given_its_symmetric_mechanism() {
    let gable = frame(&gable("pinned"));
    let bounds =
        rotula::trial_mechanism(&gable, &positions(&["B", "C", "D"]), &Options::default()).unwrap();
    let trial = bounds.combinations["default"].trial.as_ref().unwrap();
    // The free moment at the ridge, wL²/8, is resisted by Mp (2 + rise/height).
    assert_near(trial.mechanism.load_factor.unwrap(), 100.0 * (2.0 + 2.5 / 4.0) / 180.0, 1e-9);
    assert_eq!(
        (trial.freedoms, hinges(&trial.mechanism), bounds.warnings.len()),
        (2, vec!["B", "C", "D"], 0)
    );
    assert_near(trial.mechanism.hinges[0].rotation, trial.mechanism.hinges[2].rotation, 1e-9);

    let collapse = rotula::collapse(&gable, &Options::default()).unwrap();
    assert_eq!(collapse.combinations["default"].at_yield.len(), 4);
    assert_eq!(collapse.svg().matches(r#"class="hinge""#).count(), 2 * 4);
}

#[test]
fn a_hinge_in_the_stronger_member_is_blamed_at_its_own_joint() {
    let frame = drawn(
        "A 0 0, B 0 4, C 0 8, D 0 12, E 6 0, F 6 4, G 6 8, H 6 12",
        "A fixed, E fixed",
        "AB 40, BC 40, CD 40, EF 40, FG 40, GH 40, BF 70, CG 70, DH 70",
        "loads = [{ node = ['B', 'C', 'D'], fx = 3 }, { member = 'DH', at = 3, fy = -60 }]",
    );
    let bounds = rotula::trial_mechanism(
        &frame,
        &positions(&["DH@start", "DH@3", "H"]),
        &Options::default(),
    )
    .unwrap();
    let trial = bounds.combinations["default"].trial.as_ref().unwrap();
    assert_eq!(trial.breaches.iter().map(|breach| breach.section.as_str()).collect_vec(), ["D"]);
    assert_near(trial.utilisation, 70.0 / 40.0, 1e-6);
    assert_eq!(
        (trial.misplaced[0].hinge.as_str(), &trial.misplaced[0].weaker[..]),
        ("D(DH)", &["CD".to_owned()][..])
    );
    assert!(bounds.text(Style::default()).contains("hinges form in the weaker member"));
    assert!(trial.past_yield.iter().any(|stretch| stretch.member == "CD" && stretch.to == 4.0));
    assert!(bounds.svg().contains(r#"class="past-yield""#));
}
