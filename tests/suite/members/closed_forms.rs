//! Each feature against a closed form, or against a frame that does without it.

use std::f64::consts::PI;

use itertools::Itertools;
use rotula::{Collapse, ElasticState, Frame, Options};

use crate::common::{assert_near, frame};

const STIFF: &str = "e = 2e8, a = 1, i = 1e-4";
const EI: f64 = 2e4;
const UNIFORM: &str = "{ member = 'AB', wy = -1 }";
const TIP: &str = "{ node = 'B', fy = -1 }";
const FIXED_ENDS: &str = "A = 'fixed', B = 'fixed'";

/// A level member AB, 10 long.
fn beam(supports: &str, sections: &str, member: &str, loads: &str) -> Frame {
    frame(&format!(
        "nodes = {{ A = [0, 0], B = [10, 0] }}\nsupports = {{ {supports} }}\n\
         sections = {{ {sections} }}\nmembers.AB = {{ from = 'A', to = 'B', {member} }}\n\
         loads = [{loads}]"
    ))
}

fn collapse(frame: &Frame) -> Collapse {
    rotula::collapse(frame, &Options::default()).unwrap()
}

fn elastic(frame: &Frame) -> ElasticState {
    rotula::elastic(frame, &Options::default()).unwrap().combinations["default"].clone()
}

fn critical(frame: &Frame) -> f64 {
    let check = rotula::check(frame, &Options::default()).unwrap();
    check.combinations["default"].critical_load_factor.unwrap()
}

/// The root of a function that rises through zero in the range.
fn root(mut range: [f64; 2], function: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..60 {
        let middle = range[0].midpoint(range[1]);
        range[usize::from(function(middle) > 0.0)] = middle;
    }
    range[0]
}

#[test]
fn a_fixed_beam_collapses_by_its_signs_its_joints_and_its_zones() {
    let both =
        |joint: &str| format!("section = 's', joints = {{ start = {joint}, end = {joint} }}");
    for (mp, member, expected) in [
        ("{ sagging = 100, hogging = 60 }", "section = 's'".into(), 8.0 * 160.0 / 100.0),
        ("100", both("{ mp = 40 }"), 8.0 * 140.0 / 100.0),
        ("100", both("{ zone = 1 }"), 8.0 * 200.0 / 64.0),
    ] {
        let beam = beam(FIXED_ENDS, &format!("s = {{ mp = {mp} }}"), &member, UNIFORM);
        assert_near(collapse(&beam).load_factor, expected, 1e-6);
    }
}

#[test]
fn a_taper_hinges_where_its_strength_touches_the_moment() {
    // The least of (20 + 10x) / (x (10 − x) / 2) is at x² + 4x = 20.
    let sections = "a = { mp = 20 }, b = { mp = 120 }";
    let found =
        collapse(&beam("A = 'pinned', B = 'roller'", sections, "section = ['a', 'b']", UNIFORM));
    let x = 24_f64.sqrt() - 2.0;
    assert_near(found.load_factor, (40.0 + 20.0 * x) / (x * (10.0 - x)), 1e-6);
    assert_near(found.combinations["default"].hinges[0].at, x, 1e-3);
}

#[test]
fn a_taper_is_the_limit_of_ever_more_steps() {
    let shape = |h: f64| {
        format!("{{ shape = {{ type = 'rectangle', b = 0.05, h = {h} }}, fy = 250e3, e = 2e8 }}")
    };
    let sections = format!("a = {}, b = {}", shape(0.4), shape(0.15));
    let taper = beam("A = 'fixed', B = 'roller'", &sections, "section = ['a', 'b']", UNIFORM);
    let answers = |frame: &Frame| [collapse(frame).load_factor, elastic(frame).reactions["A"][2]];
    let stepped = |steps: u32| {
        let name = |k: u32| if k == 0 { "A".into() } else { format!("n{k}") };
        let step = |k: u32| {
            let (from, to, share) = (name(k), name(k + 1), |k: f64| k / f64::from(steps));
            format!(
                "nodes.{to} = [{}, 0]\nsections.s{k} = {}\nmembers.m{k} = {{ from = '{from}', to = '{to}', section = 's{k}' }}\n",
                10.0 * share(f64::from(k + 1)),
                shape(0.4 - 0.25 * share(f64::from(k) + 0.5))
            )
        };
        frame(&format!(
            "nodes.A = [0, 0]\n{}supports = {{ A = 'fixed', n{steps} = 'roller' }}\nloads = [{{ member = [{}], wy = -1 }}]",
            (0..steps).map(step).join(""),
            (0..steps).map(|k| format!("'m{k}'")).join(", ")
        ))
    };
    let (exact, found) = (answers(&taper), [8, 32, 128].map(|steps| answers(&stepped(steps))));
    for k in 0..2 {
        let [coarse, finer, finest] = found.map(|answer| (answer[k] / exact[k] - 1.0).abs());
        assert!(finer < coarse / 2.0 && finest < finer / 2.0 && finest < 0.01, "{found:?}");
    }
}

#[test]
fn a_tapered_cantilever_deflects_and_buckles_as_the_integrals_say() {
    // With I ∝ x⁴ from the apex, which is as far beyond the tip as the root is before it, the
    // buckled shape is x sin(c/x + d): tan φ = −φ, with P = 4φ² EI(tip) / L².
    let round =
        |d: f64| format!("{{ shape = {{ type = 'circle', d = {d} }}, fy = 250e3, e = 2e8 }}");
    let sections = format!("a = {}, b = {}", round(0.4), round(0.2));
    let loaded = |load: &str| beam("A = 'fixed'", &sections, "section = ['a', 'b']", load);
    let tip = 2e8 * PI * 0.2_f64.powi(4) / 64.0;
    assert_near(elastic(&loaded(TIP)).displacements["B"][1], -1000.0 / (24.0 * tip), 1e-7);
    let phi = root([1.6, 3.1], |phi| phi.tan() + phi);
    let found = critical(&loaded("{ node = 'B', fx = -1000 }"));
    assert_near(found * 1000.0, 4.0 * phi * phi * tip / 100.0, 2e-3);
}

#[test]
fn a_joint_spring_adds_its_rotation_and_lowers_the_critical_load() {
    let (section, member) =
        (format!("s = {{ mp = 100, {STIFF} }}"), "section = 's', joints.start.stiffness = 4000");
    let loaded = |load: &str| beam("A = 'fixed'", &section, member, load);
    let sag = 1000.0 / (3.0 * EI) + 100.0 / 4000.0;
    assert_near(elastic(&loaded(TIP)).displacements["B"][1], -sag, 1e-9);
    let phi = root([0.0, 1.57], |phi| phi * phi.tan() - 4000.0 * 10.0 / EI);
    let found = critical(&loaded("{ node = 'B', fx = -100, fy = -0.001 }"));
    assert_near(found * 100.0, phi * phi * EI / 100.0, 1e-3);
}

#[test]
fn a_nominal_pin_is_a_pin_for_strength_and_a_spring_otherwise() {
    let post = |loads: &str| {
        frame(&format!(
            "nodes = {{ A = [0, 0], B = [0, 10] }}\nsupports = {{ A = 'nominally pinned', B = 'x' }}\n\
             sections.s = {{ mp = 100, {STIFF} }}\nloads = [{loads}]\n\
             members.AB = {{ from = 'A', to = 'B', section = 's' }}"
        ))
    };
    let windy = post("{ member = 'AB', wx = 1 }");
    assert_near(collapse(&windy).load_factor, 8.0, 1e-6);
    // A spring of 0.8 EI/L shares the fixed-end moment with the member's 3 EI/L.
    assert_near(elastic(&windy).reactions["A"][2], 12.5 * 0.8 / 3.8, 1e-9);
    // With a spring of κ EI/L, tan φ = κφ / (κ + φ²).
    let phi = root([PI, 4.5], |phi| phi.tan() - 0.4 * phi / (0.4 + phi * phi));
    let found = critical(&post("{ member = 'AB', wx = 0.001 }, { node = 'B', fy = -1000 }"));
    assert_near(found * 1000.0, phi * phi * EI / 100.0, 1e-3);
}

#[test]
fn stiffness_follows_the_sign_of_the_moment() {
    let section = "s = { e = 2e8, a = 1, i = { sagging = 3e-4, hogging = 1e-4 } }";
    let state =
        elastic(&beam(FIXED_ENDS, section, "section = 's'", "{ member = 'AB', at = 5, fy = -1 }"));
    // No net turn over half the span: M(end)² / I(hogging) = M(middle)² / I(sagging).
    assert_near(state.reactions["A"][2], 2.5 / (1.0 + 3_f64.sqrt()), 1e-6);
}

#[test]
fn supports_yield_and_lift_off() {
    let section = format!("s = {{ mp = 100, {STIFF} }}");
    let weak = "A = { hold = 'fixed', capacity = { rz = 15 } }";
    let found = collapse(&beam(weak, &section, "section = 's'", TIP));
    assert_near(found.load_factor, 1.5, 1e-6);
    assert_eq!(found.combinations["default"].hinges[0].support.as_deref(), Some("A"));
    let raised =
        beam("A = 'fixed', B = '+y'", &section, "section = 's'", "{ member = 'AB', wy = 1 }");
    assert_near(collapse(&raised).load_factor, 2.0, 1e-6);
    assert_eq!(elastic(&raised).lifted, ["B"]);
    assert_near(elastic(&raised).displacements["B"][1], 1e4 / (8.0 * EI), 1e-9);
}

#[test]
fn a_collapse_load_that_leans_on_a_spring_says_how_far_it_turns() {
    let supports = "A = { hold = 'pinned', spring = { rz = 500 } }, B = 'roller'";
    let warnings = collapse(&beam(supports, "s = { mp = 100 }", "section = 's'", UNIFORM)).warnings;
    assert!(
        warnings[0].contains("turn 0.2 rad") && warnings[0].contains("would be 8"),
        "{warnings:?}"
    );
}

#[test]
fn of_many_combinations_that_lean_on_a_spring_the_lowest_are_named() {
    let combinations = (1..=5).map(|k| format!("C{k}.factors.live = {k}\n")).collect::<String>();
    let warnings = collapse(&frame(&format!(
        "nodes = {{ A = [0, 0], B = [10, 0] }}
        supports = {{ A = {{ hold = 'pinned', spring = {{ rz = 500 }} }}, B = 'roller' }}
        sections.s.mp = 100
        members.AB = {{ from = 'A', to = 'B', section = 's' }}
        loads = [{{ member = 'AB', wy = -1, case = 'live' }}]
        [combinations]
        {combinations}"
    )))
    .warnings;
    // Simply supported, it collapses at 8 Mp / w L².
    let wanted = [["`C5`", "would be 1.6"], ["`C4`", "would be 2"], ["3 more", "springs"]];
    assert_eq!(warnings.len(), wanted.len(), "{warnings:?}");
    for (warning, words) in warnings.iter().zip(wanted) {
        assert!(words.iter().all(|word| warning.contains(word)), "{warning}");
    }
}

#[test]
fn a_cross_braced_bay_has_one_rod_against_wind_and_stands_under_gravity() {
    let bay = |loads: &str| {
        frame(&format!(
            "nodes = {{ A = [0, 0], B = [0, 3], C = [4, 3], D = [4, 0] }}
            supports = {{ A = 'pinned', D = 'pinned' }}
            loads = [{loads}]
            sections.s = {{ np = 2000, {STIFF} }}
            sections.rod = {{ np = 50, e = 2e8, a = 3e-4 }}
            [members]
            AB = {{ from = 'A', to = 'B', section = 's', release = 'both' }}
            BC = {{ from = 'B', to = 'C', section = 's', release = 'both' }}
            CD = {{ from = 'C', to = 'D', section = 's', release = 'both' }}
            AC = {{ from = 'A', to = 'C', section = 'rod', acts = 'tension' }}
            BD = {{ from = 'B', to = 'D', section = 'rod', acts = 'tension' }}"
        ))
    };
    let windy = bay("{ node = 'B', fx = 10 }");
    assert_near(collapse(&windy).load_factor, 4.0, 1e-6);
    assert_eq!(elastic(&windy).slack, ["BD"]);
    let heavy = bay("{ node = ['B', 'C'], fy = -300 }");
    assert!(rotula::check(&heavy, &Options::default()).unwrap().passed);
    // One rod's sway stiffness, EA cos² / L, times the height.
    assert_near(critical(&heavy) * 600.0, 6e4 * 0.64 / 5.0 * 3.0, 1e-2);
}

#[test]
fn a_haunch_adds_the_weight_of_its_tee() {
    let section =
        "s = { shape = { type = 'i', h = 0.4, b = 0.2, tf = 0.02, tw = 0.01 }, steel = 'S275' }";
    let weight = |member: &str| {
        elastic(&beam("A = 'fixed'", section, member, "{ self_weight = true }")).reactions["A"][1]
    };
    // The tee is 0.38 deep at the node; over the last 0.02 of that, its flange runs out.
    let tee = 3.0 / 0.38 * (0.36 * (0.004 + 0.01 * 0.18) + 0.02 * 0.002);
    let ratio = weight("section = 's', haunch.start.length = 3") / weight("section = 's'");
    assert_near(ratio, 1.0 + tee / (10.0 * 0.0116), 1e-9);
}

#[test]
fn the_search_for_profiles_agrees_with_trying_them_all() {
    let portal = |[columns, rafters]: [String; 2]| {
        frame(&format!(
            "nodes = {{ A = [0, 0], B = [0, 5], C = [7, 6], D = [14, 5], E = [14, 0] }}
            supports = {{ A = 'nominally pinned', E = 'nominally pinned' }}
            sections.columns = {{ steel = 'S275', {columns} }}
            sections.rafters = {{ steel = 'S275', {rafters} }}
            loads = [{{ member = ['BC', 'CD'], wy = -7 }}, {{ node = 'B', fx = 6 }}, {{ self_weight = true }}]
            [members]
            AB = {{ from = 'A', to = 'B', section = 'columns', joints.end.zone = 'haunch' }}
            BC = {{ from = 'B', to = 'C', section = 'rafters', haunch.start.length = 1.4 }}
            CD = {{ from = 'C', to = 'D', section = 'rafters', haunch.end.length = 1.4 }}
            DE = {{ from = 'D', to = 'E', section = 'columns', joints.start.zone = 'haunch' }}"
        ))
    };
    let options = Options::default();
    let family = "family = 'IPE', mp_min = 55, mp_max = 290";
    let design = rotula::design(&portal([family; 2].map(String::from)), &options).unwrap();
    let depths = [200, 220, 240, 270, 300, 330, 360];
    let passing = depths.into_iter().cartesian_product(depths).filter_map(|(columns, rafters)| {
        let frame = portal([columns, rafters].map(|depth| format!("profile = 'IPE {depth}'")));
        let passed = rotula::check(&frame, &options).unwrap().passed;
        let weight: f64 = elastic(&frame).reactions.iter().map(|(_, force)| force[1]).sum();
        passed.then_some((weight, [columns, rafters]))
    });
    let (_, lightest) = passing.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let chosen = ["columns", "rafters"].map(|name| design.sections[name].profile.clone().unwrap());
    assert_eq!(chosen, lightest.map(|depth| format!("IPE {depth}")));
    assert!(design.optimal);
}
