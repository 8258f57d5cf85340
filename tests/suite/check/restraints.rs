//! Members out of the frame's plane, and the restraints that hold them.

use std::f64::consts::PI;

use rotula::build::{Face, Load, Member, Restraint, Section, Support};
use rotula::{Check, CheckKind, Frame, Options, Report, Style};

use super::finding;
use super::members::{FIXED, SIMPLE, checked, chi, span};
use crate::common::{assert_near, frame};

/// IPE 450 in S355, from the section table.
const IPE: &str = "profile = 'IPE 450', steel = 'S355'";
const MPL: f64 = 1702e-6 * 355e3;
const EIZ: f64 = 210e6 * 1676e-8;
const EIW: f64 = 210e6 * 791e-9;
const GIT: f64 = 81e6 * 66.9e-8;

fn held(problem: &str, restraints: &[&str]) -> Check {
    let entries: Vec<String> =
        restraints.iter().map(|keys| format!("{{ member = 'AB'{keys} }}")).collect();
    checked(&format!("{problem}restraints = [{}]", entries.join(", ")))
}

/// Mb,Rd by 6.3.2.3 with curve c.
fn resistance(critical: f64) -> f64 {
    let square = MPL / critical;
    let phi = 0.5 * (1.0 + 0.49 * (square.sqrt() - 0.4) + 0.75 * square);
    (MPL / (phi + (phi * phi - 0.75 * square).sqrt())).min(critical)
}

/// Mcr by the three-factor formula, with `lever` for C2 zg.
fn critical(length: f64, c1: f64, lever: f64) -> f64 {
    let euler = PI * PI * EIZ / (length * length);
    c1 * euler * ((EIW / EIZ + GIT / euler + lever * lever).sqrt() - lever)
}

#[track_caller]
fn mb(check: &Check) -> f64 {
    finding(check, CheckKind::LateralTorsionalBuckling).limit
}

fn uniform_moment(moment: f64) -> String {
    format!("{{ node = 'A', mz = {} }}, {{ node = 'B', mz = {moment} }}", -moment)
}

/// From Steel Buildings in Europe.
#[test]
fn a_published_rafter() {
    let loads = format!("{{ node = 'B', fx = -127 }}, {}", uniform_moment(356.0));
    let check = held(&span(1.7, SIMPLE, IPE, &loads), &[""]);
    assert_near(finding(&check, CheckKind::OutOfPlaneBuckling).limit, 3034.0, 3e-3);
    assert_near(mb(&check), 581.0, 3e-3);
    assert_near(finding(&check, CheckKind::BeamColumn).value, 0.647, 3e-3);
    assert_near(finding(&check, CheckKind::BeamColumnOutOfPlane).value, 0.653, 3e-3);
}

#[test]
fn a_load_bears_on_the_worse_face_unless_told() {
    let beam = span(8.0, SIMPLE, IPE, "{ member = 'AB', wy = -10 }");
    for (load, height) in [("", 0.225), (", load = 'centroid'", 0.0), (", load = 'bottom'", -0.225)]
    {
        assert_near(
            mb(&held(&beam, &[load])),
            resistance(critical(8.0, 1.13, 0.45 * height)),
            0.01,
        );
    }
}

#[test]
fn only_the_compressed_flange_shortens_the_length() {
    let beam = |moment| span(9.0, SIMPLE, IPE, &uniform_moment(moment));
    for (moment, near, far) in [(100.0, "top", "bottom"), (-100.0, "bottom", "top")] {
        let short = held(&beam(moment), &[&format!(", face = '{near}', every = 3")]);
        assert_near(mb(&short), resistance(critical(3.0, 1.0, 0.0)), 5e-3);
        // Timoshenko and Gere's beam with a prescribed axis of rotation.
        let about_face = (GIT + PI * PI * (EIW + EIZ * 0.225 * 0.225) / 81.0) / 0.45;
        let long = held(&beam(moment), &[&format!(", face = '{far}', continuous = true")]);
        assert_near(mb(&long), resistance(about_face), 5e-3);
    }
}

#[test]
fn a_column_held_on_one_face_twists_about_it() {
    let column = span(
        9.0,
        SIMPLE,
        "profile = 'IPE 450', fy = '100 MPa', e = '210 GPa'",
        "{ node = 'B', fx = -100 }",
    );
    let polar = (33740.0 + 1676.0) / 98.8 * 1e-4 + 0.225 * 0.225;
    let twisting = (GIT + PI * PI * (EIW + EIZ * 0.225 * 0.225) / 81.0) / polar;
    for (keys, critical) in
        [("", PI * PI * EIZ / 81.0), (", face = 'top', continuous = true", twisting)]
    {
        let found = finding(&held(&column, &[keys]), CheckKind::OutOfPlaneBuckling).limit;
        assert_near(found, 988.0 * chi(0.34, 988.0, critical), 5e-3);
    }
}

/// Prandtl's strip: Pcr L² = 4.013 √(EIz GIt), with the load at the centroid.
#[test]
fn a_cantilever_is_free_at_its_tip() {
    let strip = "shape = { type = 'rectangle', b = 0.01, h = 0.1 }, steel = 'S355'";
    let check = held(
        &span(8.0, "A = 'fixed'", strip, "{ node = 'B', fy = -0.01 }"),
        &[", load = 'centroid'"],
    );
    let critical = 4.013 * (210e6 * 1e-7 / 12.0 * 81e6 * 0.312e-7_f64).sqrt() / 8.0;
    let plastic = 355e3 * 0.01 * 0.01 / 4.0;
    assert_near(mb(&check), plastic * chi(0.76, plastic, critical), 0.01);
}

/// Under uniform moment, Mcr = Pz (√(βx² / 4 + GIt / Pz) ± βx / 2).
#[test]
fn a_tee_is_stronger_with_its_flange_in_compression() {
    let tee = "shape = { type = 'tee', b = 0.1, h = 0.2, tf = 0.01, tw = 0.01 }, fy = '20 MPa', e = '210 GPa'";
    // Integrated over the two plates, with the shear centre in the flange.
    let (beta, euler, torsion, plastic) =
        (0.1581, PI * PI * 210e6 * 84.92e-8 / 900.0, 81e6 * 9.83e-8, 165.25e-6 * 20e3);
    for side in [1.0, -1.0] {
        let critical = euler * ((beta * beta / 4.0 + torsion / euler).sqrt() + side * beta / 2.0);
        let found = mb(&held(&span(30.0, SIMPLE, tee, &uniform_moment(0.1 * side)), &[""]));
        assert_near(found, plastic * chi(0.76, plastic, critical), 5e-3);
    }
}

#[test]
fn the_spacing_advised_for_a_failure_passes() {
    let beam = span(12.0, SIMPLE, IPE, "{ member = 'AB', wy = 25 }");
    let purlins = ", face = 'top', every = 1";
    let check = held(&beam, &[purlins]);
    let remedy = finding(&check, CheckKind::LateralTorsionalBuckling).remedy.clone().unwrap();
    let spacing = remedy.split(' ').find_map(|word| word.parse::<f64>().ok()).unwrap();
    assert!(
        !check.passed
            && held(&beam, &[purlins, &format!(", face = 'both', every = {spacing}")]).passed
    );
}

#[test]
fn a_hinge_needs_its_stable_length() {
    let beam =
        span(12.0, FIXED, IPE, &format!("{{ member = 'AB', wy = {} }}", -13.0 * MPL / 144.0));
    let slab = ", face = 'top', continuous = true";
    let stayed = held(&beam, &[slab, ", face = 'bottom', at = [1.5, 10.5]"]);
    assert!(stayed.passed && finding(&stayed, CheckKind::HingeRestraint).value == 0.0);
    // With the slab alone, Ls = √Cn Lk; the moments at the quarter points all sag.
    let (ratio, strain) = (450.0 / 14.6, 355.0 / 210e3);
    let lk =
        (5.4 + 600.0 * strain) * ratio * 0.0412 / (5.4 * strain * ratio * ratio - 1.0_f64).sqrt();
    let bare = held(&beam, &[slab]);
    assert_near(finding(&bare, CheckKind::StableLength).limit, 6_f64.sqrt() * lk, 0.01);
    assert!(!bare.passed);
}

#[test]
fn a_hinge_in_a_span_needs_both_flanges_held() {
    // The hinge under the load forms first, at 4 Mp / L and a little more.
    let supports = "A = { hold = ['x', 'y'], spring = { rz = 5000 } }, B = { hold = ['y'], spring = { rz = 5000 } }";
    let beam = span(
        12.0,
        supports,
        IPE,
        &format!("{{ member = 'AB', at = 6, fy = {} }}", -5.0 * MPL / 12.0),
    );
    let purlins = ", face = 'top', every = 1";
    let check = held(&beam, &[purlins]);
    assert_near(finding(&check, CheckKind::HingeRestraint).utilisation, 6.0 / 0.225, 1e-9);
    assert!(held(&beam, &[purlins, ", face = 'bottom', at = 6"]).passed);
}

#[test]
fn a_haunch_lies_between_its_profile_and_no_buckling_at_all() {
    let text = |haunch: &str| {
        span(6.0, SIMPLE, IPE, "{ node = 'A', mz = 300 }")
            .replace("section = 's'", &format!("section = 's'{haunch}"))
    };
    let used = |haunch| {
        finding(&held(&text(haunch), &[""]), CheckKind::LateralTorsionalBuckling).utilisation
    };
    let (below, above) =
        (", haunch.start.length = 3", ", haunch.start = { length = 3, face = 'top' }");
    // The moment hogs, so a haunch below adds to the compressed side.
    assert!(used(below) < used(above) && used(below) < used(""));
}

#[test]
fn the_verdict_is_in_the_plane_until_every_member_is_covered() {
    let beam = |section| span(2.0, SIMPLE, section, "{ member = 'AB', wy = -1 }");
    let says_so = |check: &Check| {
        check.text(Style::default()).lines().next().unwrap().contains("in its plane")
    };
    assert!(says_so(&checked(&beam(IPE))) && !says_so(&held(&beam(IPE), &[""])));
    let page = rotula::study(&frame(&beam(IPE)), &Options::default()).unwrap().html();
    assert!(page.split("</header>").next().unwrap().contains("in its plane"));
    for section in ["mp = 10, ei = 1e4, ea = 1e6", "profile = 'UPN 200', steel = 'S355'"] {
        let check = held(&beam(section), &[""]);
        assert!(
            says_so(&check) && check.warnings.iter().any(|warning| warning.contains("member AB"))
        );
    }
}

#[test]
fn restraints_are_built_in_code_and_drawn() {
    let built = Frame::builder()
        .node("A", 0, 0)
        .node("B", 9, 0)
        .support("A", Support::pinned())
        .support("B", Support::roller())
        .section("s", Section::new().profile("IPE 450").steel("S355").gamma_m1(1.1))
        .member("AB", Member::new("A", "B", "s"))
        .load(Load::node("A").mz(-100))
        .load(Load::node("B").mz(100))
        .restraint(Restraint::member("AB").face(Face::Top).every(3))
        .restraint(Restraint::member("AB").both_faces().at([3]).load(None))
        .rotation_limit(0.05)
        .build()
        .unwrap();
    let study = rotula::study(&built, &Options::default()).unwrap();
    assert_near(mb(study.check.as_ref().unwrap()), resistance(critical(3.0, 1.0, 0.0)) / 1.1, 5e-3);
    assert!(study.html().contains("Crosses and side lines") && study.html().contains("3, 6 and 9"));
}

#[test]
fn faulty_restraints_are_refused_at_their_line() {
    for (keys, fault) in [
        ("member = 'BA'", "`BA`"),
        ("member = 'AB', every = 1", "needs a `face`"),
        ("member = 'AB', face = 'top'", "needs `every`, `at` or `continuous`"),
        ("member = 'AB', face = 'side', every = 1", "must be one of"),
        ("member = 'AB', face = 'top', every = 0", "must be positive"),
        ("member = 'AB', face = 'top', every = 1e-6", "more than 200"),
        ("member = 'AB', face = 'top', at = [7]", "off member"),
        ("member = 'AB', face = 'top', at = 1, continuous = true", "as well as `continuous`"),
        ("member = 'AB', load = 'top' }, { member = 'AB', load = 'bottom'", "differs from"),
    ] {
        let text = format!("{}restraints = [{{ {keys} }}]", span(6.0, SIMPLE, IPE, ""));
        let error = text.parse::<Frame>().unwrap_err().to_string();
        assert!(error.contains(fault) && error.contains('6'), "{error}");
    }
}

#[test]
fn a_slab_holds_a_hinge_in_a_beam_and_not_in_a_column() {
    // Soft end connections leave the first hinge that turns at mid-span.
    let distance = |thrust: f64| {
        let loads =
            format!("{{ member = 'AB', at = 2, fy = -660 }}, {{ node = 'B', fx = {} }}", -thrust);
        let problem = "nodes = { A = [0, 0], B = [4, 0] }
            supports = { A = 'fixed', B = ['y', 'rz'] }
            members.AB = { from = 'A', to = 'B', section = 's', joints.start.stiffness = 2e3, joints.end.stiffness = 2e3 }";
        let problem = format!("{problem}\nsections.s = {{ {IPE} }}\nloads = [{loads}]\n");
        finding(&held(&problem, &[", face = 'top', continuous = true"]), CheckKind::HingeRestraint)
            .value
    };
    assert_eq!([distance(0.0), distance(350.0)], [0.0, 2.0]);
}
