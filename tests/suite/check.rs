//! The verdict: critical loads and utilisations against closed forms, then what it says and refuses.

mod members;
mod restraints;

use std::f64::consts::PI;

use rotula::{Check, CheckKind, ErrorKind, Finding, Options, check};
use serde_json::{Value, json};

use crate::common::{Features, Sketch, assert_near, rotula_with_input};
use crate::elastic::{EI, beam, chain};

#[track_caller]
fn checked(sketch: &Sketch) -> Check {
    check(&sketch.frame(), &Options::default()).unwrap()
}

#[track_caller]
fn finding(check: &Check, kind: CheckKind) -> &Finding {
    check.checks.iter().find(|finding| finding.kind == kind).unwrap()
}

#[track_caller]
fn critical(sketch: &Sketch) -> f64 {
    checked(sketch).combinations.values().next().unwrap().critical_load_factor.unwrap()
}

/// A column 5 high, with 100 on its head.
fn column(supports: Value) -> Sketch {
    chain(&[[0.0, 0.0], [0.0, 5.0]], supports, json!([{ "node": "n1", "fy": -100 }]))
}

/// A slightly bent strut beside a spring that is as stiff, under 2.5 times its own Euler load.
fn strut_beside_a_spring(np: f64) -> Check {
    let frame = crate::common::frame(&format!(
        "nodes = {{ A = [0, 0], B = [5, 0] }}
        supports = {{ A = 'pinned', B = {{ hold = 'roller', spring.x = 2e5, capacity.x = 75 }} }}
        sections.s = {{ mp = 1, np = {np}, interaction = 'none', ei = 100, ea = 1e6 }}
        members.AB = {{ from = 'A', to = 'B', section = 's' }}
        loads = [{{ node = 'B', fx = -{} }}, {{ member = 'AB', wy = -0.001 }}]",
        2.5 * PI * PI * 100.0 / 25.0
    ));
    check(&frame, &Options::default()).unwrap()
}

#[test]
fn elastic_buckling_fails_a_frame_whose_path_goes_on_unless_yield_comes_first() {
    let slender = strut_beside_a_spring(1e3);
    assert!(slender.factored["default"].is_some());
    assert_near(finding(&slender, CheckKind::Stability).value, 0.8, 1e-4);
    // Squashed below its Euler load, the strut leaves the rest to the spring.
    let squashed = strut_beside_a_spring(35.0);
    assert_near(squashed.combinations["default"].critical_load_factor.unwrap(), 0.8, 1e-4);
    assert!(squashed.checks.iter().all(|own| own.kind != CheckKind::Stability || own.passed));
}

fn sagging(load: f64, limit: &str) -> Sketch {
    let mut sketch =
        beam(json!("pinned"), json!("roller"), json!([{ "member": "m0", "wy": -load }]));
    sketch.0["limits"] = json!([{ "member": "m0", "deflection": limit }]);
    sketch
}

/// The zero of an increasing function.
fn zero(f: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        *(if f(middle) < 0.0 { &mut low } else { &mut high }) = middle;
    }
    low
}

mod buckling {
    use super::*;

    const CLOSE: f64 = 1e-4;
    /// The critical factor of [`column`] when kL is 1.
    const UNIT: f64 = EI / 25.0 / 100.0;

    #[test]
    fn eulers_columns() {
        let propped = zero(|x| x.tan() - x, 4.0, 4.6);
        for (supports, kl) in [
            (json!({ "n0": "fixed" }), PI / 2.0),
            (json!({ "n0": "pinned", "n1": ["x"] }), PI),
            (json!({ "n0": "fixed", "n1": ["x"] }), propped),
            (json!({ "n0": "fixed", "n1": ["x", "rz"] }), 2.0 * PI),
        ] {
            assert_near(critical(&column(supports)), kl * kl * UNIT, CLOSE);
        }
        for (release, kl) in [("start", propped), ("end", propped), ("both", PI)] {
            let mut released = column(json!({ "n0": "fixed", "n1": ["x", "rz"] }));
            released.0["members"]["m0"]["release"] = json!(release);
            assert_near(critical(&released), kl * kl * UNIT, CLOSE);
        }
    }

    #[test]
    fn a_column_on_a_rotational_spring() {
        let kl = zero(|x| x * x.tan() - 8000.0 * 5.0 / EI, 0.0, 1.5);
        let sprung = column(json!({ "n0": { "hold": ["x", "y"], "spring": { "rz": 8000 } } }));
        assert_near(critical(&sprung), kl * kl * UNIT, CLOSE);
    }

    #[test]
    fn axial_force_that_varies_along_the_member() {
        let mut mast = column(json!({ "n0": "fixed" }));
        // Greenhill's heavy column: 9/4 of the square of the first zero of J₋₁/₃.
        mast.0["loads"] = json!([{ "member": "m0", "wy": -20 }]);
        assert_near(critical(&mast), 2.25 * 1.866_350_86_f64.powi(2) * UNIT, CLOSE);
        mast.0["loads"] = json!([{ "member": "m0", "at": 0.25, "fy": -100 }]);
        assert_near(critical(&mast), (20.0 * PI / 2.0).powi(2) * UNIT, CLOSE);
    }

    #[test]
    fn a_pinned_portal_sways_however_stiff_its_beam() {
        for ratio in [1.0, 1e14] {
            let points = [[0.0, 0.0], [0.0, 5.0], [10.0, 5.0], [10.0, 0.0]];
            let mut portal = chain(
                &points,
                json!({ "n0": "pinned", "n3": "pinned" }),
                json!([{ "node": ["n1", "n2"], "fy": -100 }]),
            );
            portal.0["sections"]["s"]["a"] = json!(1e9);
            portal.0["sections"]["beam"] =
                json!({ "mp": 100, "e": 2e8 * ratio, "a": 1, "i": 1e-4 });
            portal.0["members"]["m1"]["section"] = json!("beam");
            let kl = zero(|x| x * x.tan() - 3.0 * ratio, 0.0, PI / 2.0);
            assert_near(critical(&portal), kl * kl * UNIT, CLOSE);
        }
    }

    #[test]
    fn a_taut_thread_gives_no_fixity() {
        // The column above n1 is a thread in tension, with 1e-8 of the stiffness in bending.
        let supports = json!({ "n0": "pinned", "n1": ["x"], "n2": "fixed" });
        let mut hung = chain(
            &[[0.0, 0.0], [0.0, 5.0], [0.0, 10.0]],
            supports,
            json!([{ "node": "n1", "fy": -200 }]),
        );
        hung.0["sections"]["thread"] = json!({ "mp": 100, "e": 2e8, "a": 0.01, "i": 1e-12 });
        hung.0["members"]["m1"]["section"] = json!("thread");
        assert_near(critical(&hung), PI * PI * UNIT, 3e-4);
    }

    #[test]
    fn a_balanced_pendulum_fails_upright_and_passes_hanging() {
        let mut pendulum = column(json!({ "n0": "pinned" }));
        assert_eq!(critical(&pendulum), 0.0);
        assert!(!checked(&pendulum).passed);
        pendulum.0["loads"][0]["fy"] = json!(100);
        assert!(checked(&pendulum).passed);
        let on_rollers = beam(
            json!("roller"),
            json!("roller"),
            json!([{ "node": "n0", "fx": 100 }, { "node": "n1", "fx": -100 }]),
        );
        assert_near(critical(&on_rollers), PI * PI * EI / 36.0 / 100.0, CLOSE);
    }

    #[test]
    fn dividing_members_changes_nothing() {
        for seed in 0..12 {
            let mut sketch = Sketch::random(
                seed,
                Features { line_loads: false, constant: false, ..Features::RICH },
            );
            sketch.0["loads"] = json!([{ "node": ["n01", "n11"], "fx": 20, "fy": -300 }]);
            let whole = critical(&sketch);
            for name in sketch.members().into_iter().filter(|name| !name.starts_with("brace")) {
                let ([from, to], mut second) =
                    (sketch.ends(&name), sketch.0["members"][&name].clone());
                if second.get("release").is_none() {
                    sketch.0["nodes"][&name] = json!([0, 1].map(|k| 0.6 * from[k] + 0.4 * to[k]));
                    sketch.0["members"][&name]["to"] = json!(name);
                    second["from"] = json!(name);
                    sketch.0["members"][format!("{name}b")] = second;
                }
            }
            assert_near(critical(&sketch), whole, CLOSE);
        }
    }
}

mod validation {
    use super::*;

    #[test]
    fn a_simple_beam() {
        let check = checked(&sagging(20.0, "L/360"));
        assert_near(finding(&check, CheckKind::Strength).utilisation, 0.9, 1e-6);
        assert_near(finding(&check, CheckKind::ServiceHinge).utilisation, 0.9, 1e-9);
        assert_near(
            finding(&check, CheckKind::Deflection).utilisation,
            5.0 * 20.0 * 1296.0 / (384.0 * EI) * 60.0,
            1e-9,
        );
        assert!(!check.passed && checked(&sagging(20.0, "L/350")).passed);
    }

    #[test]
    fn a_run_of_members_is_measured_from_one_chord() {
        let loads = json!([{ "member": ["m0", "m1"], "wy": -10 }, { "node": "n2", "uy": -0.05 }]);
        let mut sketch = chain(
            &[[0.0, 0.0], [2.0, 0.0], [6.0, 0.0]],
            json!({ "n0": "pinned", "n2": "roller" }),
            loads,
        );
        sketch.0["members"]["m1"] = json!({ "from": "n2", "to": "n1", "section": "s" });
        sketch.0["limits"] = json!([{ "span": ["m0", "m1"], "deflection": "L/250" }]);
        assert_near(
            finding(&checked(&sketch), CheckKind::Deflection).value,
            5.0 * 10.0 * 1296.0 / (384.0 * EI),
            1e-9,
        );
    }

    #[test]
    fn a_slender_mast_fails_in_second_order() {
        let mut mast = column(json!({ "n0": "fixed" }));
        mast.0["loads"] = json!([{ "node": "n1", "fx": 16, "fy": -500 }]);
        mast.0["limits"] =
            json!([{ "member": "m0", "drift": "H/100" }, { "node": "n1", "ux": 0.04, "uy": 0.01 }]);
        let check = checked(&mast);
        assert!(finding(&check, CheckKind::Strength).passed && !check.passed);
        // The base yields when (H + φP) tan(kL) / k reaches Mp, with φ = (2 / √5) / 200.
        let base = |factor: f64| {
            let k = (500.0 * factor / EI).sqrt();
            factor * (16.0 + 500.0 / 100.0 / 5_f64.sqrt()) * (5.0 * k).tan() / k - 100.0
        };
        assert_near(finding(&check, CheckKind::Stability).value, zero(base, 0.1, 2.0), 3e-3);
        let rankine = |check: &Check| check.combinations.values().next().unwrap().merchant_rankine;
        assert_near(1.0 / rankine(&check).unwrap(), 0.8 + 500.0 * 100.0 / (PI * PI * EI), 1e-5);
        assert_near(
            finding(&check, CheckKind::Drift).utilisation,
            16.0 * 125.0 / (3.0 * EI) / 0.05,
            1e-9,
        );
        assert_near(
            finding(&check, CheckKind::Ux).utilisation,
            16.0 * 125.0 / (3.0 * EI) / 0.04,
            1e-9,
        );
        assert_near(finding(&check, CheckKind::Uy).value, 500.0 * 5.0 / 2e6, 1e-9);

        // Merchant–Rankine is for loads that grow together, whichever are held constant at collapse.
        mast.0["loads"] = json!([{ "node": "n1", "fx": 6 }, { "node": "n1", "fx": 10, "fy": -500, "case": "dead" }]);
        mast.0["combinations"] =
            json!({ "ULS": { "factors": { "default": 1, "dead": 1 }, "constant": ["dead"] } });
        mast.0["limits"] = json!([]);
        let staged = checked(&mast);
        assert_near(finding(&staged, CheckKind::Strength).utilisation, 0.6, 1e-6);
        assert_near(rankine(&staged).unwrap(), rankine(&check).unwrap(), 1e-6);
    }

    #[test]
    fn a_hinge_in_service_fails_only_a_problem_with_limits() {
        let mut sketch =
            beam(json!("fixed"), json!("fixed"), json!([{ "member": "m0", "wy": -40 }]));
        assert!(checked(&sketch).passed);
        sketch.0["limits"] = json!([{ "member": "m0", "deflection": "L/100" }]);
        assert_near(
            finding(&checked(&sketch), CheckKind::ServiceHinge).utilisation,
            40.0 * 36.0 / 12.0 / 100.0,
            1e-9,
        );
    }

    /// A welded I, 400 deep with a web of 360 × 10 and flanges 20 thick, in steel of 235 MPa.
    fn girder(flange_width: f64) -> Value {
        json!({ "shape": { "type": "i", "b": flange_width, "h": 0.4, "tf": 0.02, "tw": 0.01 }, "steel": "S235" })
    }

    #[test]
    fn high_shear_lowers_the_moment() {
        let vpl = 0.36 * 0.01 * 235e3 / 3f64.sqrt();
        let mut bracket = chain(
            &[[0.0, 0.0], [1.0, 0.0]],
            json!({ "n0": "fixed" }),
            json!([{ "node": "n1", "fy": -0.85 * vpl }]),
        );
        bracket.0["sections"]["s"] = girder(0.2);
        let (check, web) = (checked(&bracket), 0.01 * 0.36 * 0.36 / 4.0);
        let reduced = 235e3 * (0.2 * 0.02 * 0.38 + web - 0.7 * 0.7 * web);
        assert_near(finding(&check, CheckKind::Shear).utilisation, 0.85, 1e-4);
        assert_near(
            finding(&check, CheckKind::BendingWithShear).utilisation,
            0.85 * vpl / reduced,
            1e-4,
        );
        assert!(finding(&check, CheckKind::Strength).passed && !check.passed);
    }

    #[test]
    fn a_hinge_must_be_class_1() {
        for (width, passes) in [(0.36, true), (0.39, false)] {
            // Long enough for the shear to be slight. The ends yield at 12 Mp / L².
            let mp = 235e3 * (width * 0.02 * 0.38 + 0.01 * 0.36 * 0.36 / 4.0);
            let mut sketch = chain(
                &[[0.0, 0.0], [30.0, 0.0]],
                json!({ "n0": "fixed", "n1": ["y", "rz"] }),
                json!([{ "member": "m0", "wy": -13.0 * mp / 900.0 }]),
            );
            sketch.0["sections"]["s"] = girder(width);
            let check = checked(&sketch);
            assert_near(
                finding(&check, CheckKind::Class).utilisation,
                (width - 0.01) / 2.0 / 0.02 / 9.0,
                1e-9,
            );
            assert_eq!(check.passed, passes);
        }
    }

    #[test]
    fn a_class_3_member_must_stay_elastic() {
        let cantilever = |width: f64, load: f64| {
            let mut sketch = chain(
                &[[0.0, 0.0], [8.0, 0.0], [10.0, 0.0]],
                json!({ "n0": "fixed" }),
                json!([{ "node": "n2", "fy": -load }]),
            );
            sketch.0["sections"]["s"]["mp"] = json!(2.02 * load);
            sketch.0["sections"]["root"] = girder(width);
            sketch.0["members"]["m0"]["section"] = json!("root");
            checked(&sketch)
        };
        let first_yield = 235e3 * (0.5 * 0.4f64.powi(3) - 0.49 * 0.36f64.powi(3)) / 12.0 / 0.2;
        let check = cantilever(0.5, 0.103 * first_yield);
        assert_near(finding(&check, CheckKind::ElasticStress).utilisation, 1.03, 2e-3);
        assert!(finding(&check, CheckKind::Strength).passed && !check.passed);
    }
}

mod behaviour {
    use super::*;

    #[test]
    fn the_exit_status_is_the_verdict() {
        let run = |limit: &str, flags: &[&str]| {
            rotula_with_input(
                &[&["check", "-"], flags].concat(),
                &sagging(20.0, limit).0.to_string(),
            )
        };
        let (failed, passed) = (run("L/360", &[]), run("L/200", &["--json"]));
        assert_eq!((failed.status, passed.status), (1, 0));
        assert!(
            failed.stdout.contains("Fails 1 of 3 checks")
                && failed.stdout.contains("lateral-torsional")
        );
        assert_eq!(passed.json()["checks"][1]["kind"], "deflection");
        assert_eq!(passed.json()["combinations"]["default"]["critical_load_factor"], Value::Null);
    }

    #[test]
    fn missing_stiffness_is_an_error_only_beside_limits() {
        let mut sketch = sagging(20.0, "L/200");
        sketch.0["sections"]["s"] = json!({ "mp": 100 });
        assert_eq!(
            check(&sketch.frame(), &Options::default()).unwrap_err().kind(),
            ErrorKind::Input
        );
        sketch.0["limits"] = json!([]);
        let check = checked(&sketch);
        assert!(
            check.passed && check.not_checked[0].starts_with("stability, since section `s` lacks")
        );
    }

    #[test]
    fn service_combinations_alone_need_limits() {
        let mut sketch = sagging(20.0, "L/200");
        sketch.0["combinations"] =
            json!({ "SLS": { "factors": { "default": 1 }, "limit": "service" } });
        assert!(checked(&sketch).not_checked.iter().any(|gap| gap.starts_with("strength")));
        sketch.0["limits"] = json!([]);
        assert!(
            check(&sketch.frame(), &Options::default())
                .unwrap_err()
                .to_string()
                .contains("nothing to check")
        );
    }
}
