//! Kinematics, the diagrams at collapse, stress blocks and the page for a class.

use rotula::{Audience, Options, Picture, SectionForces, Style};

use super::gable;
use crate::common::{assert_near, frame, problem};
use crate::mechanisms::{beam, solve};

#[test]
fn a_rafter_turns_about_its_instantaneous_centre() {
    let set = solve(&frame(&gable("fixed")));
    let links =
        &set.independent.iter().find(|mechanism| mechanism.name == "gable C").unwrap().links;
    let [left, right, column] = &links[..] else { panic!("{links:?}") };
    // BC produced meets ED produced at twice the rise above the eaves.
    let [x, y] = right.centre.unwrap();
    assert_near(x, 12.0, 1e-9);
    assert_near(y, 4.0 + 2.0 * 2.5, 1e-9);
    assert_near(right.rotation, -left.rotation, 1e-9);
    assert_near(column.rotation, left.rotation * 2.0 * 2.5 / 4.0, 1e-9);
}

#[test]
fn a_propped_cantilever_has_its_free_and_reactant_moments_and_its_curve() {
    let set = solve(&beam(1.0, "A fixed, B roller", "loads = [{ member = 'AB', wy = -1 }]"));
    let (at, factor) = (2.0 - 2.0_f64.sqrt(), 6.0 + 32.0_f64.sqrt());
    assert_near(set.spans[0].free, factor * at * (1.0 - at) / 2.0, 1e-5);
    assert_near(set.spans[0].reactant, at - 1.0, 1e-5);
    assert_eq!(set.travelling_hinges[0].curve.len(), 40);
    for &[x, factor] in &set.travelling_hinges[0].curve {
        assert_near(factor, 2.0 * (2.0 - x) / (x * (1.0 - x)), 1e-9);
    }
}

#[test]
fn a_rectangle_yields_over_a_third_of_a_span_with_a_central_load() {
    let set = solve(&frame(
        "nodes = { A = [0, 0], M = [3, 0], B = [6, 0] }
        supports = { A = 'pinned', B = 'roller' }
        sections.s = { shape = { type = 'rectangle', b = 0.04, h = 0.1 }, fy = '275 MPa' }
        members = { AM = { from = 'A', to = 'M', section = 's' }, BM = { from = 'B', to = 'M', section = 's' } }
        loads = [{ node = 'M', fy = -1 }]",
    ));
    assert_near(set.plastic_zones.iter().map(|zone| zone.to - zone.from).sum(), 6.0 / 3.0, 1e-6);
    // Two members in line are one span, whichever way each runs.
    assert_near(set.spans[0].free, 27.5, 1e-6);
}

#[test]
fn a_rectangle_past_first_yield_has_a_core_and_residual_stresses() {
    let (b, h, fy): (f64, f64, f64) = (40.0, 100.0, 275.0);
    let text = "units = { force = 'N', length = 'mm' }\nsections.s = { shape = { type = 'rectangle', b = 40, h = 100 }, fy = 275 }";
    let under = |n: f64, m: f64| {
        let mut forces = SectionForces::default();
        (forces.n, forces.m) = (n * fy * b * h, m * fy * b * h * h / 4.0);
        rotula::Source::from_bytes(text.as_bytes(), "sections")
            .unwrap()
            .sections()
            .unwrap()
            .under(forces)
            .unwrap()
    };
    // With both faces yielding, m = 1 − n² − (core/h)²/3.
    for (n, m) in [(0.0, 0.91), (0.3, -0.88), (-0.2, 0.93)] {
        let state = under(n, m).sections["s"].partly_plastic.clone().unwrap();
        assert_near(state.elastic_core, h * (3.0 * (1.0 - n * n - f64::abs(m))).sqrt(), 1e-8);
        assert_near(
            state.residual_stress.unwrap()[0][1],
            fy * (f64::signum(m) - n - 1.5 * m),
            1e-8,
        );
    }
    let picture = under(0.0, 0.91).svg();
    assert!(
        picture.contains("Residual")
            && picture.contains("equal-area axis")
            && !picture.contains(">375")
    );
    assert!(under(0.0, 0.6).sections["s"].partly_plastic.is_none());
    assert!(under(0.5, 0.8).warnings[0].contains("more than the fully plastic section"));
}

#[test]
fn pictures_are_cut_by_top_and_say_when_moments_are_a_choice() {
    let found = rotula::mechanisms(&problem("two-bay"), &Options::default()).unwrap();
    let short = found.svg_with(Style::default().top(2));
    assert!(
        short.contains("combined 2")
            && !short.contains("combined 3")
            && found.svg().contains("combined 3")
    );
    let caveat = |name: &str| {
        rotula::collapse(&problem(name), &Options::default()).unwrap().svg().contains("partial,")
    };
    assert_eq!([caveat("partial-collapse"), caveat("portal")], [true, false]);
}

#[test]
fn a_class_sees_the_problem_and_the_sliders_before_any_answer() {
    let page = |name: &str| {
        rotula::study(&problem(name), &Options::default())
            .unwrap()
            .html_for(Audience::Class)
            .unwrap()
    };
    let portal = page("portal");
    let (open, hidden) = portal.split_once(r#"<details class="answer">"#).unwrap();
    assert!(open.find("Mp = 20").unwrap() < open.find(r#"type="range""#).unwrap());
    assert!(!open.contains("24/13") && hidden.contains("24/13"));
    let design = page("gable-design");
    let (open, hidden) = design.split_once(r#"<details class="answer">"#).unwrap();
    assert!(open.contains("Mp(rafters)") && !open.contains("76.67") && hidden.contains("76.67"));
}
