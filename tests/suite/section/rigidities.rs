//! `ea`, `ei` and `wpl`: other ways to give a section's numbers.

use rotula::Frame;
use rotula::build::{Load, Member, Section, Support};

use super::{assert_says, read, section};
use crate::common::{Run, assert_near, rotula_with_input};

/// Runs a command on a cantilever of 3 m, with 100 kN along it and 10 kN across it.
fn cantilever(command: &str, keys: &str) -> Run {
    let text = format!(
        "nodes = {{ A = [0, 0], B = [3, 0] }}\nsupports.A = 'fixed'\nsections.s = {{ {keys} }}\n\
         members.AB = {{ from = 'A', to = 'B', section = 's' }}\n\
         loads = [{{ node = 'B', fx = 100, fy = -10 }}]"
    );
    rotula_with_input(&[command, "-", "--json"], &text)
}

#[test]
fn every_way_to_give_the_rigidities_gives_the_same_movement() {
    let bar = "shape = { type = 'rectangle', b = 0.1, h = 0.1 }, fy = '200 MPa'";
    for keys in [
        "ea = 2e6, ei = 9000",
        "ea = '2000 MN', ei = '9000 kNm2', mp = 50",
        "ea = 2e6, ei = '9e12 Nmm²', e = '200 GPa'",
        "a = 0.01, ei = '9 MN*m^2', e = '200 GPa'",
        "a = 0.01, ei = 9000, i = 45e-6",
        "a = 0.01, ea = 2e6, i = 45e-6",
        "ea = 2e6, ei = 9000, profile = 'IPE 300', steel = 'S275'",
        &format!("ea = 2e6, ei = 9000, {bar}"),
        &format!("ea = 2e6, i = 45e-6, {bar}"),
    ] {
        let run = cantilever("elastic", keys);
        assert_eq!(run.stderr, "", "{keys}");
        let tip = &run.json()["combinations"]["default"]["displacements"]["B"];
        assert_near(tip[0].as_f64().unwrap(), 100.0 * 3.0 / 2e6, 1e-9);
        assert_near(tip[1].as_f64().unwrap(), -10.0 * 27.0 / (3.0 * 9000.0), 1e-9);
    }
}

#[test]
fn rigidities_alone_reveal_no_modulus_size_or_mass() {
    let s = section("mp = 5, ea = 2e9, ei = 9e12");
    assert_eq!([s.e, s.a, s.i, s.mass], [None; 4]);
    assert_eq!(section("mp = 5, ea = 2e9, steel = 'S275'").mass, None);
}

#[test]
fn a_plastic_modulus_gives_mp_and_nothing_else() {
    for (keys, fy) in [
        ("steel = 'S355', a = 5380", 355.0),
        ("fy = 300, gamma_m = 1.2", 250.0),
        ("steel = 'S355', fy = 345", 345.0),
    ] {
        let s = section(&format!("wpl = '600 cm3', {keys}"));
        assert_near(s.mp.unwrap(), 600e3 * fy, 1e-12);
        assert_eq!(s.np, None);
    }
    // The flanges are over 40 mm thick.
    let thick = section("wpl = '600 cm3', profile = 'UC 356x406x340', steel = 'S355'");
    assert_near(thick.mp.unwrap(), 600e3 * 335.0, 1e-12);
    assert_says(&cantilever("collapse", "wpl = 628, steel = 'S275'").stderr, "wrong units");
}

#[test]
fn the_builder_takes_the_same_keys() {
    let frame = Frame::builder()
        .node("A", 0, 0)
        .node("B", 3, 0)
        .support("A", Support::fixed())
        .section("s", Section::new().wpl("600 cm3").fy("250 MPa").ea(2e6).ei(9000))
        .member("AB", Member::new("A", "B", "s"))
        .load(Load::node("B").fy(-10))
        .build();
    let history = rotula::history(&frame.unwrap(), &Default::default()).unwrap();
    assert_near(history.load_factor, 150.0 / 30.0, 1e-9);
}

#[test]
fn a_number_given_twice_or_by_half_is_refused() {
    for (keys, cause) in [
        ("e = 2e5, i = 5, ei = 1e6", "`ei` of section `s` is given twice"),
        ("steel = 'S275', a = 5, ea = 1e6", "follows from `a` with `steel`"),
        ("a = 5, ea = 1e6, i = 5, ei = 1e6", "follows from `i` with `ea` over `a`"),
        ("a = 5, ei = 1e6", "`a` of section `s` gives no stiffness without `e`"),
        ("ei = '5 kNm'", "must be a flexural rigidity"),
        ("ei = '5 mkN2'", "not a known unit"),
        ("ea = 0", "must be positive"),
        ("wpl = 5, mp = 5, fy = 200", "cannot have `mp` as well as `wpl`"),
        ("wpl = 5", "needs `steel` or `fy` to go with its `wpl`"),
    ] {
        let error = read(keys).unwrap_err();
        assert_eq!(error.diagnostics().len(), 1, "{error}");
        assert_says(&error.to_string(), cause);
    }
}
