//! Forces and movements at any point of a member, against closed forms.

use rotula::{Buckled, Frame, Options};

use crate::common::{assert_near, frame};

const SPAN: f64 = 6.0;
const EI: f64 = 1000.0;
const MP: f64 = 36.0;

fn beam(supports: &str, rest: &str) -> Frame {
    frame(&format!(
        r#"nodes = {{ A = [0, 0], B = [{SPAN}, 0] }}
        supports = {{ {supports} }}
        sections.beam = {{ mp = {MP}, ei = {EI}, ea = 1e9 }}
        members.AB = {{ from = "A", to = "B", section = "beam" }}
        {rest}"#
    ))
}

fn fixed_beam(w: f64) -> Frame {
    beam(r#"A = "fixed", B = "fixed""#, &format!("loads = [{{ member = \"AB\", wy = -{w} }}]"))
}

#[test]
fn a_rigid_plastic_result_gives_its_mechanism() {
    let (beam, options) = (fixed_beam(2.0), Options::default());
    let collapse = rotula::collapse(&beam, &options).unwrap();
    let member = &collapse.combinations["default"].members["AB"];
    // At L/4 the free moment is 3/4 of 2Mp, and unit work takes w × L × δ / 2 = 1.
    assert_near(member.at(1.5).unwrap().m, MP / 2.0, 1e-6);
    assert_near(member.displacement(1.5).unwrap()[1], -1.0 / 12.0, 1e-6);
    assert!(member.displacement(6.1).is_none() && member.displacement(f64::NAN).is_none());

    let working = rotula::mechanisms(&beam, &options).unwrap();
    let set = &working.combinations["default"];
    assert_near(set.members["AB"].at(1.5).unwrap().m, MP / 2.0, 1e-6);
    let moved = working.displacement(set.lowest().unwrap(), "AB", 4.0).unwrap();
    assert_near(moved[1], -2.0, 1e-6);

    let hinges = ["A", "AB@2", "B"].map(|name| name.parse().unwrap());
    let bounds = rotula::trial_mechanism(&beam, &hinges, &options).unwrap();
    let bound = &bounds.combinations["default"];
    // The long link turns least, by θ.
    let trial = &bound.trial.as_ref().unwrap().members["AB"];
    assert_near(trial.displacement(1.0).unwrap()[1], -2.0, 1e-9);
    assert!(bound.members["AB"].displacement(1.0).is_none());

    let shakedown = rotula::shakedown(&beam, &options).unwrap();
    assert_near(shakedown.displacement("AB", 1.5).unwrap()[1], -1.0 / 12.0, 1e-4);
}

#[test]
fn a_history_gives_the_shape_at_each_stage() {
    // The ends yield at w = 12 and the middle at 16. Between them the beam bends as if pinned.
    let fixed = |w: f64, x: f64| -w * (x * (SPAN - x)).powi(2) / (24.0 * EI);
    let pinned =
        |w: f64, x: f64| -w * x * (SPAN.powi(3) - 2.0 * SPAN * x * x + x.powi(3)) / (24.0 * EI);
    let history = rotula::history(&fixed_beam(14.0), &Options::default()).unwrap();
    let path = &history.combinations["default"];
    let sag =
        |members: &rotula::Named<rotula::MemberForces>| members["AB"].displacement(2.0).unwrap()[1];
    assert_near(path.events[0].members()["AB"].at(3.0).unwrap().m, MP / 2.0, 1e-6);
    assert_near(sag(&path.events[0].members()), fixed(12.0, 2.0), 1e-6);
    let factored = &path.factored.as_ref().unwrap().members;
    assert_near(sag(factored), fixed(12.0, 2.0) + pinned(2.0, 2.0), 1e-6);
    assert_near(sag(&path.members), fixed(12.0, 2.0) + pinned(4.0, 2.0), 1e-6);
    let residual = &path.residual.as_ref().unwrap().members;
    assert_near(sag(residual), pinned(4.0, 2.0) - fixed(4.0, 2.0), 1e-6);

    let elastic = rotula::elastic(&fixed_beam(5.0), &Options::default()).unwrap();
    let member = &elastic.combinations["default"].members["AB"].forces;
    assert_near(member.displacement(2.0).unwrap()[1], fixed(5.0, 2.0), 1e-9);
}

#[test]
fn an_envelope_and_a_plot_have_both_sides_of_a_jump() {
    let loads = r#"loads = [{ member = "AB", at = 2, fy = -3 }]
        combinations = { down.factors.default = 1, up.factors.default = -2 }"#;
    let elastic =
        rotula::elastic(&beam(r#"A = "pinned", B = "roller""#, loads), &Options::default());
    let elastic = elastic.unwrap();
    let [least, greatest] = elastic.envelopes["AB"].at(4.0).unwrap().m;
    assert_near(least, -4.0, 1e-9);
    assert_near(greatest, 2.0, 1e-9);
    assert!(elastic.envelopes["AB"].at(-0.1).is_none());

    let member = &elastic.combinations["down"].members["AB"].forces;
    assert_eq!(member.stations(2), [0.0, 2.0, 2.0_f64.next_up(), 3.0, 6.0]);
    assert_eq!(elastic.envelopes["AB"].stations(2), member.stations(2));
    for (at, shear) in member.stations(2).into_iter().zip([2.0, 2.0, -1.0, -1.0, -1.0]) {
        assert_near(member.at(at).unwrap().v, shear, 1e-9);
    }
}

#[test]
fn a_buckled_strut_is_a_half_sine() {
    let strut = beam(r#"A = "pinned", B = "roller""#, r#"loads = [{ node = "B", fx = -400 }]"#);
    let refusal = rotula::elastic(&strut, &Options::default().second_order(true)).unwrap_err();
    let moved = Buckled::of(&refusal).unwrap().displacement("AB", 1.0).unwrap();
    assert_near(moved[1].abs(), 0.5, 0.01);
}
