//! Members in the frame's plane: hinges by class, buckling curves, 6.61 and free ends.

use std::f64::consts::PI;

use rotula::{Check, CheckKind, Options, Report, Style, check};

use super::finding;
use crate::common::{assert_near, frame, rotula_with_input};

/// HEB 200 in S235, from the section table.
const NPL: f64 = 78.08e-4 * 235e3;
const MPL: f64 = 642.5e-6 * 235e3;
const EI: f64 = 210e6 * 5696e-8;
const HEB: &str = "profile = 'HEB 200', steel = 'S235'";

#[track_caller]
pub fn checked(text: &str) -> Check {
    check(&frame(text), &Options::default()).unwrap()
}

/// One member along x.
pub fn span(length: f64, supports: &str, section: &str, loads: &str) -> String {
    format!(
        "nodes = {{ A = [0, 0], B = [{length}, 0] }}
         supports = {{ {supports} }}
         sections.s = {{ {section} }}
         members.AB = {{ from = 'A', to = 'B', section = 's' }}
         loads = [{loads}]\n"
    )
}

pub const SIMPLE: &str = "A = 'pinned', B = 'roller'";
pub const FIXED: &str = "A = 'fixed', B = ['y', 'rz']";

/// Equation 6.49.
pub fn chi(alpha: f64, squash: f64, critical: f64) -> f64 {
    let square = squash / critical;
    let phi = 0.5 * (1.0 + alpha * (square.sqrt() - 0.2) + square);
    1.0 / (phi + (phi * phi - square).sqrt())
}

fn resistance(length: f64) -> f64 {
    NPL * chi(0.34, NPL, PI * PI * EI / (length * length))
}

#[track_caller]
fn nb(check: &Check) -> f64 {
    finding(check, CheckKind::FlexuralBuckling).limit
}

#[test]
fn a_strut_follows_its_curve_over_gamma_m1() {
    let strut = |section: &str| checked(&span(8.0, SIMPLE, section, "{ node = 'B', fx = -1150 }"));
    let check = strut(HEB);
    assert_near(nb(&check), resistance(8.0), 1e-3);
    assert!(!check.passed && check.checks.iter().all(|f| f.passed || f.subject == "AB"));
    for factors in ["gamma_m1 = 1.1", "gamma_m = 1.1", "gamma_m = 1.05, gamma_m1 = 1.1"] {
        assert_near(nb(&strut(&format!("{HEB}, {factors}"))), resistance(8.0) / 1.1, 1e-3);
    }
    let by_numbers = strut(&format!("mp = {MPL}, np = {NPL}, ei = {EI}, ea = 1e6"));
    assert_near(nb(&by_numbers), NPL * chi(0.49, NPL, PI * PI * EI / 64.0), 1e-4);
}

#[test]
fn a_strut_past_its_euler_load_is_still_named() {
    let check = checked(&span(8.0, SIMPLE, HEB, "{ node = 'B', fx = -3000 }"));
    assert_near(nb(&check), resistance(8.0), 1e-3);
    assert!(check.text(Style::default()).contains("buckling of AB"));
}

#[test]
fn neither_a_node_nor_a_bracket_shortens_a_strut() {
    let check = checked(&format!(
        "nodes = {{ A = [0, 0], M = [0, 3], B = [0, 8], T = [0.5, 3] }}
         supports = {{ A = 'pinned', B = ['x'] }}
         sections.s = {{ {HEB} }}
         members.AM = {{ from = 'A', to = 'M', section = 's' }}
         members.BM = {{ from = 'B', to = 'M', section = 's' }}
         members.MT = {{ from = 'M', to = 'T', section = 's' }}
         loads = [{{ node = 'B', fy = -500 }}]"
    ));
    assert_near(nb(&check), resistance(8.0), 1e-3);
    assert_eq!(finding(&check, CheckKind::FlexuralBuckling).subject, "AM+BM");
}

#[test]
fn a_strut_that_no_tilt_disturbs_has_its_true_length() {
    let cantilever = checked(&span(4.0, "A = 'fixed'", HEB, "{ node = 'B', fx = -500 }"));
    assert_near(nb(&cantilever), resistance(8.0), 1e-3);
    let on_a_thread = checked(&format!(
        "nodes = {{ A = [0, 0], M = [0, 4], B = [0, 8] }}
         supports = {{ A = 'pinned', M = {{ spring = {{ x = 0.01 }} }}, B = ['x'] }}
         sections.s = {{ {HEB} }}
         members.AM = {{ from = 'A', to = 'M', section = 's' }}
         members.MB = {{ from = 'M', to = 'B', section = 's' }}
         loads = [{{ node = 'B', fy = -500 }}]"
    ));
    assert_near(nb(&on_a_thread), resistance(8.0), 1e-3);
}

#[test]
fn expression_6_61_counts_the_bowing_once() {
    let (n, slenderness) = (600.0 / resistance(8.0), (NPL * 64.0 / (PI * PI * EI)).sqrt());
    for (load, cm) in [
        ("{ member = 'AB', wy = -5 }", 0.95),
        ("{ member = 'AB', at = 4, fy = -20 }", 0.9),
        ("{ node = 'A', mz = 40 }", 0.6),
        ("{ node = 'A', mz = 40 }, { node = 'B', mz = -40 }", 1.0),
    ] {
        let check =
            checked(&span(8.0, SIMPLE, HEB, &format!("{{ node = 'B', fx = -600 }}, {load}")));
        let expected = n + cm * (1.0 + (slenderness - 0.2) * n) * 40.0 / MPL;
        assert_near(finding(&check, CheckKind::BeamColumn).value, expected, 3e-3);
    }
}

#[test]
fn a_class_4_strut_has_its_effective_area() {
    // c/t = 48, so λp = 1.039 and ρ = 0.759 in each wall.
    let section = "shape = { type = 'box', b = 0.3, h = 0.3, t = 0.006 }, steel = 'S355'";
    let check = checked(&span(1.0, SIMPLE, section, "{ node = 'B', fx = -2300 }"));
    let effective = 4.0 * 0.006 * (0.294 - 0.241 * 0.288) * 355e3;
    assert_near(nb(&check), effective, 1e-3);
    assert_near(finding(&check, CheckKind::EffectiveSection).value, 2300.0 / effective, 1e-3);
}

#[test]
fn a_section_does_what_its_class_allows() {
    let beam = |profile: &str, end_moment: f64| {
        let load = format!("{{ member = 'AB', wy = {} }}", -12.0 * end_moment / 64.0);
        checked(&span(8.0, FIXED, &format!("profile = '{profile}', steel = 'S355'"), &load))
    };
    // HEA 240 is class 2, with Wpl = 744.6 cm³, and HEA 300 class 3, with Wel = 1260 cm³.
    let (mp, my) = (744.6 * 0.355, 1260.0 * 0.355);
    assert!(beam("HEA 240", 0.99 * mp).passed && beam("HEA 300", 0.99 * my).passed);
    assert!(!beam("HEA 300", 1.01 * my).passed);
    let turned = beam("HEA 240", 1.1 * mp);
    assert_near(finding(&turned, CheckKind::Redistribution).utilisation, 1.1, 2e-3);
    assert!(!finding(&turned, CheckKind::Class).passed);
    assert!(turned.text(Style::default()).contains("yield without class 1 of AB"));
}

#[test]
fn a_hinge_turns_no_further_than_its_limit() {
    // Past 12 Mp / L² the ends turn as those of a simple beam under the rest of the load.
    let load = 15.0 * MPL / 64.0;
    let text = span(8.0, FIXED, HEB, &format!("{{ member = 'AB', wy = -{load} }}"));
    let check = checked(&text);
    let rotation = finding(&check, CheckKind::Rotation);
    assert_near(rotation.value, 0.2 * load * 512.0 / (24.0 * EI), 5e-3);
    assert!(rotation.limit == 0.1 && check.passed);
    assert_eq!(check.factored["default"].as_ref().unwrap().hinges.len(), 2);
    assert!(!checked(&format!("{text}rotation_limit = 0.01")).passed);
}

#[test]
fn the_tilt_is_tried_both_ways() {
    // Np sin θ of a brace in a square bay holds 1/100 of the loads, less what they amplify.
    let bay = |acts: &str, np: f64| {
        checked(&format!(
            "imperfection = {{ sway = '1/100' }}
             nodes = {{ A = [0, 0], B = [0, 4], C = [4, 4], D = [4, 0] }}
             supports = {{ A = 'pinned', D = 'pinned' }}
             sections.s = {{ ea = 1e9, np = 1e5 }}
             sections.r = {{ ea = 1e9, np = {{ {acts} = {np}, {} = 1e3 }} }}
             members.AB = {{ from = 'A', to = 'B', section = 's', release = 'both' }}
             members.BC = {{ from = 'B', to = 'C', section = 's', release = 'both' }}
             members.DC = {{ from = 'D', to = 'C', section = 's', release = 'both' }}
             members.AC = {{ from = 'A', to = 'C', section = 'r', release = 'both' }}
             loads = [{{ node = ['B', 'C'], fy = -500 }}]",
            if acts == "tension" { "compression" } else { "tension" }
        ))
    };
    for acts in ["tension", "compression"] {
        let check = bay(acts, 10.0);
        assert_near(
            check.combinations["default"].second_order_load_factor.unwrap(),
            0.5_f64.sqrt(),
            0.01,
        );
        assert!(!check.passed && check.factored["default"].is_none() && bay(acts, 15.0).passed);
    }
}

#[test]
fn a_free_end_deflects_from_its_root() {
    let overhang = |member: &str| {
        let check = checked(&format!(
            "nodes = {{ A = [0, 0], B = [6, 0], C = [7, 0], D = [8, 0] }}
             supports = {{ {SIMPLE} }}
             sections.s = {{ mp = 100, ei = 1e4, ea = 1e6 }}
             members.AB = {{ from = 'A', to = 'B', section = 's' }}
             members.CB = {{ from = 'C', to = 'B', section = 's' }}
             members.CD = {{ from = 'C', to = 'D', section = 's' }}
             loads = [{{ node = 'D', fy = -10 }}]
             limits = [{{ {member}, deflection = 'L/180' }}]"
        ));
        finding(&check, CheckKind::Deflection).value * 1e4 / 10.0
    };
    // P a² (L + a) / 3EI at the tip, and P a L² / 9√3 EI in the span.
    assert_near(overhang("span = ['CD', 'CB']"), 4.0 * 8.0 / 3.0, 1e-9);
    assert_near(overhang("member = 'CB'"), 4.0 + 5.0 / 6.0, 1e-9);
    assert_near(overhang("member = 'AB'"), 72.0 / (9.0 * 3_f64.sqrt()), 1e-9);
}

#[test]
fn every_check_has_its_clause_and_on_request_its_working() {
    let text = span(8.0, SIMPLE, HEB, "{ node = 'B', fx = -600 }, { member = 'AB', wy = -2 }")
        + "limits = [{ member = 'AB', deflection = 'L/200' }]\nrestraints = [{ member = 'AB' }]";
    let run = |flags: &[&str]| rotula_with_input(&[&["check", "-"], flags].concat(), &text);
    for (flags, is_worked) in [(&["--json"][..], false), (&["--json", "--working"], true)] {
        let json = run(flags).json();
        for check in json["checks"].as_array().unwrap() {
            assert!(check["clause"].as_str().unwrap().starts_with("EN 1993-1-1, "));
            assert_eq!(check["working"].is_string(), is_worked);
        }
        let factors = &json["combinations"]["default"];
        assert!(
            factors["merchant_rankine"].is_f64() && factors["factored"]["reactions"].is_object()
        );
    }
    assert!(run(&["--working"]).stdout.contains("Nb,Rd = χ NRk / γM1"));
}

#[test]
fn fixed_ends_shorten_a_strut_while_they_stay_elastic() {
    let strut = checked(&span(16.0, FIXED, HEB, "{ node = 'B', fx = -1000 }"));
    assert_near(nb(&strut), resistance(8.0), 2e-3);
}

#[test]
fn a_fixed_support_shortens_a_strut_whose_other_end_has_yielded() {
    let resistance_with = |foot: &str| {
        let supports = format!("A = {foot}, B = {{ hold = ['y', 'rz'], capacity.rz = 1 }}");
        nb(&checked(&span(
            12.0,
            &supports,
            HEB,
            "{ node = 'B', fx = -300 }, { member = 'AB', wy = -1 }",
        )))
    };
    assert_near(resistance_with("'fixed'"), resistance(0.7 * 12.0), 2e-3);
    assert_near(resistance_with("{ hold = 'fixed', capacity.rz = 1 }"), resistance(12.0), 2e-3);
}

#[test]
fn a_beam_column_fails_by_6_61_though_it_is_within_yield() {
    let (thrust, moment) = (700.0, 50.0);
    let loads = format!(
        "{{ node = 'B', fx = {}, mz = {moment} }}, {{ node = 'A', mz = {} }}",
        -thrust, -moment
    );
    let check = checked(&span(8.0, SIMPLE, HEB, &loads));
    let (n, slenderness) = (thrust / resistance(8.0), (NPL * 64.0 / (PI * PI * EI)).sqrt());
    let expected = n + (1.0 + (slenderness - 0.2).min(0.8) * n) * moment / MPL;
    assert_near(finding(&check, CheckKind::BeamColumn).value, expected, 1e-2);
    assert!(expected > 1.0 && !check.passed && finding(&check, CheckKind::Strength).passed);
}
