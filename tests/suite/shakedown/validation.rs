//! Shakedown loads that can be worked out by hand.

use rotula::{Options, ShakedownMode};

use super::{STIFF, beam, shakedown, two_spans};
use crate::common::{assert_near, frame};

const FIXED: [&str; 2] = ["'fixed'"; 2];
const SIMPLE: [&str; 2] = ["'pinned'", "'roller'"];

/// The elastic moments are 13PL/64 under one load alone and 3PL/16 at the support under both.
#[test]
fn two_spans_creep_at_96_19ths() {
    let found = shakedown(&two_spans());
    assert_near(found.load_factor, 96.0 / 19.0, 1e-9);
    assert_near(found.first_yield_load_factor.unwrap(), 64.0 / 13.0, 1e-8);
    assert_near(found.collapse_load_factor.unwrap(), 6.0, 1e-9);
    assert_near(found.residual.members["AB"].m[1], -80.0 / 19.0, 1e-8);
    assert_eq!(found.mode, ShakedownMode::Incremental);
    let steps: Vec<_> =
        found.cycle.iter().map(|step| (step.loads.as_str(), step.hinges[0].at)).collect();
    assert_eq!(steps, [("live on AB", 4.0), ("live on AB and BC", 8.0)]);
    assert_eq!(found.cycle[1].shares["live"], ["AB", "BC"]);
}

#[test]
fn unequal_strengths_each_take_their_own_hinge() {
    let found = shakedown(&two_spans().replace("mp = 80", "mp = { sagging = 80, hogging = 50 }"));
    assert_near(
        found.load_factor,
        (2.0 * 80.0 + 50.0) / (80.0 * (2.0 * 13.0 / 64.0 + 3.0 / 16.0)),
        1e-9,
    );
}

#[test]
fn a_weak_connection_takes_the_hinge() {
    let jointed = two_spans().replacen(
        "section = \"beam\"",
        "section = \"beam\", joints = { end = { mp = 50 } }",
        1,
    );
    let found = shakedown(&jointed);
    assert_near(found.load_factor, (2.0 * 80.0 + 50.0) / (80.0 * 19.0 / 32.0), 1e-9);
    assert!(found.cycle.iter().flat_map(|step| &step.hinges).any(|hinge| hinge.joint));
}

/// With ξ along one span, λwL² (ξ (7/16 − ξ/2) + ξ/8) = Mp (1 + ξ) is least at the root below.
#[test]
fn a_line_load_finds_its_hinge() {
    let found = shakedown(&two_spans().replace("at = \"mid\"\nfy = -10", "wy = -1"));
    let place = (17.0_f64 / 8.0).sqrt() - 1.0;
    assert_near(
        found.load_factor,
        80.0 / 64.0 * (1.0 + place) / (place * (9.0 / 16.0 - place / 2.0)),
        1e-8,
    );
}

/// The moments reach 4PL/27 at each end and PL/8 in the middle: 7.322 Mp/L.
#[test]
fn a_load_rolls_over_a_fixed_beam() {
    let found = shakedown(&beam(
        FIXED,
        &format!("mp = 100, {STIFF}"),
        "loads = [{ path = 'AB', axles = [{ at = 0, fy = -1 }] }]",
    ));
    assert_near(found.load_factor, 432.0 / 59.0 * 10.0, 1e-8);
    assert_near(found.first_yield_load_factor.unwrap(), 27.0 / 4.0 * 10.0, 1e-8);
    assert_near(found.collapse_load_factor.unwrap(), 80.0, 1e-8);
    assert_eq!((found.cycle.len(), found.moving_loads.len()), (3, 1));
}

/// The greatest moment is under the heavier axle, with mid-span halfway between it and the resultant.
#[test]
fn a_simple_span_shakes_down_until_it_collapses() {
    let axles = "loads = [{ path = 'AB', axles = [{ at = 0, fy = -30 }, { at = 3, fy = -50 }] }]";
    let found = shakedown(&beam(SIMPLE, &format!("mp = 100, {STIFF}"), axles));
    assert_near(found.load_factor, 100.0 / (80.0 * (10.0_f64 - 90.0 / 80.0).powi(2) / 40.0), 1e-8);
    assert_eq!(found.mode, ShakedownMode::Collapse);
}

/// The ends take wL²/12 each way, so the range reaches twice the limit before collapse at wL²/16.
#[test]
fn a_load_that_reverses_is_held_to_the_range_of_moment() {
    let loads = "combinations = { down.factors.default = 1, up.factors.default = -1 }\nloads = [{ member = 'AB', wy = -1 }]";
    let plain = shakedown(&beam(FIXED, &format!("mp = 100, {STIFF}"), loads));
    assert_near(plain.load_factor, 12.0, 1e-9);
    assert_eq!((plain.mode, plain.alternating_load_factor), (ShakedownMode::Alternating, None));

    let shaped = shakedown(&beam(
        FIXED,
        "shape = { type = 'rectangle', b = 0.1, h = 0.2 }, fy = 1e5, e = 2e8",
        loads,
    ));
    assert_near(shaped.load_factor, 12.0 * (1e5 * 0.1 * 0.04 / 6.0) / 100.0, 1e-8);
    assert_eq!(
        (shaped.mode, shaped.alternating_load_factor),
        (ShakedownMode::Alternating, Some(shaped.load_factor))
    );
    assert_eq!(
        shaped.cycle.iter().map(|step| &step.combination).collect::<Vec<_>>(),
        ["up", "down"]
    );
}

/// Neither can collapse the beam. A settlement causes 6EIΔ/L², and a difference of temperature EIαΔT/h.
#[test]
fn settlement_and_temperature_count() {
    let section = format!("mp = 100, {STIFF}, alpha = 1e-5, depth = 0.4");
    for (load, moment) in [
        ("node = 'B', uy = -0.01", 6.0 * 2e4 * 0.01 / 100.0),
        ("member = 'AB', temperature = [20, -20]", 2e4 * 1e-5 * 40.0 / 0.4),
    ] {
        let found = shakedown(&beam(FIXED, &section, &format!("loads = [{{ {load} }}]")));
        assert_near(found.load_factor, 2.0 * 100.0 / moment, 1e-9);
        assert_eq!((found.mode, found.collapse_load_factor), (ShakedownMode::Alternating, None));
    }
}

/// Bree's problem in a beam: the constant wL²/8 and half the range of 6EIΔ/L² share 2Mp.
#[test]
fn a_settlement_that_comes_and_goes_ratchets_a_loaded_beam() {
    let rest = "combinations.U = { factors = { dead = 1, sink = 1 }, constant = 'dead' }\n\
                loads = [{ member = 'AB', at = 5, fy = -70, case = 'dead' }, { node = 'B', uy = -0.01, case = 'sink' }]";
    let found = shakedown(&beam(FIXED, &format!("mp = 100, {STIFF}"), rest));
    assert_near(found.load_factor, (400.0 - 70.0 * 5.0) / 12.0, 1e-8);
    assert_eq!(found.mode, ShakedownMode::Incremental);
}

/// A constant thrust of half the squash load leaves a half or three quarters of Mp.
#[test]
fn axial_force_lowers_the_plastic_moment() {
    for (interaction, left) in [("linear", 0.5), ("rectangle", 0.75)] {
        let text = two_spans()
            .replace("mp = 80", &format!("mp = 80, np = 1000, interaction = '{interaction}'"))
            + "[[loads]]\nnode = 'C'\nfx = -500\ncase = 'thrust'\n[combinations]\nU = { factors = { live = 1, thrust = 1 }, constant = 'thrust' }";
        assert_near(shakedown(&text).load_factor, left * 96.0 / 19.0, 1e-7);
    }
}

/// The moment under the load is Px(L − x)/L, and Mp = 50 + 10x.
#[test]
fn a_rolling_load_finds_the_weak_place_in_a_taper() {
    let text = beam(
        SIMPLE,
        &format!("mp = 50, {STIFF}"),
        "sections.deep = { mp = 150, e = 2e8, a = 0.02, i = 3e-4 }\nloads = [{ path = 'AB', axles = [{ at = 0, fy = -1 }] }]",
    );
    let at = 75_f64.sqrt() - 5.0;
    let found = shakedown(&text.replace("section = 's'", "section = ['s', 'deep']"));
    assert_near(found.load_factor, (50.0 + 10.0 * at) * 10.0 / (at * (10.0 - at)), 1e-7);
}

#[test]
fn design_finds_the_plastic_moment_that_just_shakes_down() {
    let options = Options::default().shakedown(true);
    let design = rotula::design(&frame(&two_spans().replace("mp = 80, ", "")), &options).unwrap();
    assert_near(design.sections["beam"].mp.unwrap(), 80.0 * 19.0 / 96.0, 1e-9);
    assert_near(design.lower_bound, 16.0 * 80.0 * 19.0 / 96.0, 1e-9);
    assert_near(design.shakedown.unwrap().load_factor, 1.0, 1e-9);

    let rolling = beam(FIXED, STIFF, "loads = [{ path = 'AB', axles = [{ at = 0, fy = -1 }] }]");
    assert_near(
        rotula::design(&frame(&rolling), &options).unwrap().weight,
        10.0 * 590.0 / 432.0,
        1e-7,
    );
}

/// Each cycle shifts the residual moment at B by r = λPL (19/32) − 3Mp and back, which takes a
/// rotation there of 2rL/3EI. The hinge in the span turns twice as far, and sinks L/2 times that.
#[test]
fn the_cycles_grow_at_the_rate_that_the_excess_load_gives() {
    let cycles =
        rotula::cycles(&frame(&two_spans()), 4, &[5.0, 5.2, 6.1], &Options::default()).unwrap();
    let [below, above, beyond] = &cycles.runs[..] else { panic!() };
    assert!(below.rotations[0] > 0.0 && below.rotations[3] < 1e-12);
    let turn = 2.0 * (5.2 * 80.0 * 19.0 / 32.0 - 240.0) * 8.0 / (3.0 * 2e4);
    assert_near(above.rotations[3], 3.0 * turn, 1e-6);
    assert_near(above.deflections[4] - above.deflections[3], -4.0 * turn, 1e-6);
    assert!(beyond.collapsed && !above.collapsed);
}
