//! Masonry and arcs: closed forms, an independent search, laws on random bridges, and refusals.

mod arcs;
mod properties;

use std::f64::consts::PI;

use itertools::Itertools;
use rotula::build::{Load, Masonry, Member, Section, Support};
use rotula::{ErrorKind, Frame, Options, Picture, Report, ThrustState};

use crate::common::{assert_near, frame, rotula, rotula_with_input};

#[track_caller]
fn collapse(text: &str) -> rotula::Collapse {
    rotula::collapse(&frame(text), &Options::default()).unwrap_or_else(|e| panic!("{e}\n{text}"))
}

#[track_caller]
fn thrust(text: &str) -> ThrustState {
    let found = rotula::thrust(&frame(text), &Options::default());
    found.unwrap_or_else(|e| panic!("{e}\n{text}")).combinations.values().next().unwrap().clone()
}

const LIVE: &str =
    r#"combinations.default = { factors = { dead = 1, live = 1 }, constant = ["dead"] }"#;

/// A semicircle of radius 5 under its own weight, and perhaps a load of the case `live`.
fn semicircle(masonry: &str, blocks: usize, live: &str) -> String {
    let (load, combinations) = if live.is_empty() {
        (String::new(), "")
    } else {
        (format!(r#"{{ case = "live", {live} }}"#), LIVE)
    };
    format!(
        r#"nodes = {{ A = [0, 0], B = [10, 0] }}
        supports = {{ A = "fixed", B = "fixed" }}
        sections.stone.masonry = {{ unit_weight = 20, {masonry} }}
        members.AB = {{ from = "A", to = "B", section = "stone", rise = 5, blocks = {blocks} }}
        loads = [{{ self_weight = true, case = "dead" }}, {load}]
        {combinations}"#
    )
}

/// A pier 4 high and 1 deep, which weighs 80, with a load on its top.
fn pier(masonry: &str, live: &str) -> String {
    format!(
        r#"nodes = {{ A = [0, 0], B = [0, 4] }}
        supports.A = "fixed"
        sections.stone.masonry = {{ depth = 1, unit_weight = 20, {masonry} }}
        members.AB = {{ from = "A", to = "B", section = "stone", blocks = 1 }}
        loads = [{{ self_weight = true, case = "dead" }}, {{ member = "AB", at = 3.5, case = "live", {live} }}]
        {LIVE}"#
    )
}

#[test]
fn a_semicircle_needs_the_depth_that_milankovitch_found() {
    let state = thrust(&semicircle("depth = 0.75", 360, ""));
    assert_near(0.75 / state.geometric_factor.unwrap() / 5.0, 0.10748, 1e-4);
    // The line touches the intrados 54.5° from the crown.
    let touching = state.limiting_line.iter().find(|joint| joint.face == Some("intrados")).unwrap();
    assert_near(90.0 - (touching.at / 5.0).to_degrees(), 54.5, 0.01);
    // The springing slides first, under the least thrust and half the weight.
    let half_weight = 20.0 * 0.75 * 5.0 * PI / 2.0;
    assert_near(state.least_friction.unwrap(), state.least_thrust.unwrap() / half_weight, 1e-6);
}

#[test]
fn the_least_thrust_is_the_most_that_any_haunch_needs() {
    // With the thrust at the top of the crown, each part of the ring turns about its intrados.
    let (inner, outer, blocks) = (4.625_f64, 5.375_f64, 40);
    let needed = (1..=blocks / 2).map(|k| {
        let angle = PI * k as f64 / blocks as f64;
        let weight = 20.0 * angle * (outer.powi(2) - inner.powi(2)) / 2.0;
        let moment = 20.0 * (outer.powi(3) - inner.powi(3)) / 3.0 * (1.0 - angle.cos());
        (weight * inner * angle.sin() - moment) / (outer - inner * angle.cos())
    });
    let state = thrust(&semicircle("depth = 0.75", blocks, ""));
    assert_near(state.least_thrust.unwrap(), needed.fold(0.0, f64::max), 1e-8);
}

#[test]
fn too_thin_an_arch_is_refused_with_the_depth_that_would_stand() {
    let thin = semicircle("depth = 0.5", 180, r#"member = "AB", at = 4, fy = -1"#);
    for (command, text) in [("collapse", &thin), ("thrust", &semicircle("depth = 0.5", 180, ""))] {
        let run = rotula_with_input(&[command, "-"], text);
        assert!(run.status == 3 && run.stderr.contains("a depth of 0.537"), "{}", run.stderr);
    }
    let smooth =
        rotula_with_input(&["thrust", "-"], &semicircle("depth = 0.75, friction = 0.2", 40, ""));
    assert!(
        smooth.status == 3 && smooth.stderr.contains("a friction of 0.35"),
        "{}",
        smooth.stderr
    );
}

/// The load at collapse of `semicircle`, by trying the line of thrust through every four corners.
fn by_trial(blocks: usize, at: f64) -> f64 {
    let (inner, outer, step) = (4.5_f64, 5.5_f64, PI / blocks as f64);
    // About a corner, the moments of the left reaction's H, V and M, of the load and of the weight.
    let corner = |(joint, radius): (usize, f64)| {
        let angle = step * joint as f64;
        let (x, y) = (-radius * angle.cos(), radius * angle.sin());
        let weight = 20.0
            * (angle * (outer.powi(2) - inner.powi(2)) / 2.0 * x
                + (outer.powi(3) - inner.powi(3)) / 3.0 * angle.sin());
        let load = if at / 5.0 < angle { x + 5.0 * (at / 5.0).cos() } else { 0.0 };
        let sense = if radius == outer { 1.0 } else { -1.0 };
        (nalgebra::RowVector4::new(y, -x, 1.0, load) * sense, weight * sense)
    };
    let corners = (0..=blocks).cartesian_product([inner, outer]).map(corner).collect_vec();
    let safe = corners.iter().array_combinations().filter_map(|four: [_; 4]| {
        let matrix = nalgebra::Matrix4::from_rows(&four.map(|own| own.0));
        let forces = matrix.lu().solve(&nalgebra::Vector4::from(four.map(|own| -own.1)))?;
        corners.iter().all(|(row, weight)| (row * forces)[0] + weight > -1e-7).then_some(forces[3])
    });
    safe.fold(0.0, f64::max)
}

#[test]
fn a_point_load_makes_four_hinges_on_alternate_faces() {
    let result = collapse(&semicircle("depth = 1", 8, r#"member = "AB", at = 5, fy = -1"#));
    assert_near(result.load_factor, by_trial(8, 5.0), 1e-7);
    let hinges = &result.combinations["default"].hinges;
    let faces = hinges.iter().map(|hinge| hinge.face.unwrap()).collect_vec();
    assert_eq!(faces, ["intrados", "extrados", "intrados", "extrados"]);
    for (hinge, radius) in hinges.iter().zip([4.5, 5.5, 4.5, 5.5]) {
        assert_near((hinge.x - 5.0).hypot(hinge.y), radius, 1e-9);
        let joints = &result.combinations["default"].joints;
        let line = joints.iter().find(|joint| joint.at == hinge.at).unwrap();
        assert_near((line.x - hinge.x).hypot(line.y - hinge.y), 0.0, 1e-7);
    }
}

#[test]
fn an_axle_stands_where_it_is_worst() {
    let axle = r#"path = "AB", axles = [{ at = 0, fy = -1 }]"#;
    let beside_joints = (1..=3)
        .cartesian_product([-1e-9, 1e-9])
        .map(|(k, by)| by_trial(6, 5.0 * PI * f64::from(k) / 6.0 + by));
    let least = beside_joints.fold(f64::MAX, f64::min);
    assert_near(collapse(&semicircle("depth = 1", 6, axle)).load_factor, least, 1e-4);
    // With more joints than are all tried, the search still finds the worst of them.
    let each = (35..=70).cartesian_product([-3e-5, 3e-5]).map(|(k, by)| {
        let load =
            format!(r#"member = "AB", at = {}, fy = -1"#, 5.0 * PI * f64::from(k) / 140.0 + by);
        collapse(&semicircle("depth = 1", 140, &load)).load_factor
    });
    assert_near(
        collapse(&semicircle("depth = 1", 140, axle)).load_factor,
        each.fold(f64::MAX, f64::min),
        1e-5,
    );
}

#[test]
fn thrust_stands_an_axle_where_it_needs_most_depth_and_friction() {
    let arch = |live: &str| semicircle("depth = 1.2", 8, live).replace("rise = 5", "rise = 3");
    let length = frame(&arch("")).members()["AB"].length;
    let each = (1..=4).cartesian_product([-2e-6, 2e-6]).map(|(joint, by)| {
        let at = length * (f64::from(joint) / 8.0 + by);
        thrust(&arch(&format!(r#"member = "AB", at = {at}, fy = -60"#)))
    });
    let (factors, frictions): (Vec<f64>, Vec<f64>) =
        each.map(|own| (own.geometric_factor.unwrap(), own.least_friction.unwrap())).unzip();
    let crossed = arch(r#"path = "AB", axles = [{ at = 0, fy = -60 }]"#);
    // Which loads are constant matters only to collapse.
    for text in [crossed.replace(LIVE, ""), crossed] {
        let found = rotula::thrust(&frame(&text), &Options::default()).unwrap();
        let friction = found.combinations.values().filter_map(|own| own.least_friction);
        assert_near(
            found.geometric_factor.unwrap(),
            factors.iter().copied().fold(f64::MAX, f64::min),
            1e-4,
        );
        assert_near(
            friction.fold(0.0, f64::max),
            frictions.iter().copied().fold(0.0, f64::max),
            1e-4,
        );
    }
}

#[test]
fn the_views_show_masonry_whole_and_a_steel_arc_as_its_chords() {
    let stone = semicircle("depth = 1", 8, "");
    let arch = frame(&stone);
    let (members, ring) = (arch.members(), arch.sections()["stone"].masonry.unwrap());
    assert_eq!((arch.nodes().len(), members.len(), ring.depth), (2, 1, 1.0));
    assert_eq!((members["AB"].to.as_str(), members["AB"].blocks), ("B", Some(8)));
    assert_near(members["AB"].length, 5.0 * PI, 1e-12);
    let rib = frame(&stone.replace("masonry = { unit_weight = 20, depth = 1 }", "mass = 50"));
    assert_eq!(rib.members()["AB.8"].chord_of.as_deref(), Some("AB"));
    for own in [arch, rib] {
        assert_near(own.position("AB", 2.5 * PI).unwrap().y, 5.0, 1e-12);
        assert!(own.position("AB", 16.0).is_none());
    }
}

#[test]
fn a_pier_overturns_slides_or_crushes() {
    let overturns = collapse(&pier("friction = 0.6", "fx = 1"));
    assert_near(overturns.load_factor, 80.0 * 0.5 / 3.5, 1e-9);
    assert_eq!(overturns.combinations["default"].hinges[0].face, Some("right"));
    assert_eq!(overturns.warnings, [""; 0]);
    let slides = collapse(&pier("friction = 0.1", "fx = 1"));
    assert_near(slides.load_factor, 8.0, 1e-9);
    assert!(
        slides.combinations["default"].hinges[0].slip.unwrap() < 0.0,
        "local +y is to the left"
    );
    assert!(slides.warnings[0].contains("not proved safe"));
    assert!(slides.text(Default::default()).contains("sliding governs"));
    // The weight needs a block of stress 0.2 deep, whose middle is 0.4 from that of the joint.
    assert_near(collapse(&pier("strength = 400", "fx = 1")).load_factor, 80.0 * 0.4 / 3.5, 1e-7);
    assert_near(collapse(&pier("strength = 400", "fy = -1")).load_factor, 400.0 - 80.0, 1e-7);
}

#[test]
fn a_tie_yields_at_the_least_thrust() {
    let least = thrust(
        &semicircle("depth = 0.9", 40, "")
            .replace("fixed", "pinned")
            .replace("rise = 5", "rise = 2.5"),
    );
    let tied = semicircle("depth = 0.9", 40, "")
        .replace(r#"A = "fixed", B = "fixed""#, r#"A = "pinned", B = "roller""#)
        .replace("rise = 5", "rise = 2.5")
        + r#"sections.bar.np = 300
        members.tie = { from = "A", to = "B", section = "bar", acts = "tension" }"#;
    let result = collapse(&tied);
    assert_near(result.load_factor, 300.0 / least.least_thrust.unwrap(), 1e-7);
    assert_near(result.combinations["default"].members["tie"].n[0], 300.0, 1e-7);
}

#[test]
fn fill_weighs_what_lies_between_the_ring_and_its_level() {
    let outer = 5.5_f64;
    let low = 2.0 * outer * 3.0
        - (3.0 * (outer.powi(2) - 9.0).sqrt() + outer.powi(2) * (3.0 / outer).asin());
    for (level, area) in [(6.0, 2.0 * outer * 6.0 - PI * outer.powi(2) / 2.0), (3.0, low)] {
        let mut arch = Frame::builder();
        arch.node("A", 10, 0)
            .node("B", 0, 0)
            .support("A", Support::fixed())
            .support("B", Support::fixed());
        arch.section("stone", Section::masonry(Masonry::new(1).width(2).unit_weight(20)));
        arch.member("AB", Member::new("A", "B", "stone").rise(-5).blocks(7));
        arch.load(Load::self_weight()).load(Load::member("AB").fill(level, 18));
        let found = rotula::thrust(&arch.build().unwrap(), &Options::default()).unwrap();
        let line = &found.combinations["default"].least_line;
        assert_near(-line[0].n - line[7].n, 2.0 * (18.0 * area + 20.0 * 5.0 * PI), 1e-9);
    }
}

#[test]
fn a_flat_arch_has_no_greatest_thrust_unless_it_crushes() {
    let flat = |masonry: &str| semicircle(masonry, 10, "").replace("rise = 5, ", "");
    let state = thrust(&flat("depth = 1"));
    assert_near(state.least_thrust.unwrap(), 20.0 * 100.0 / 8.0, 1e-9);
    assert_eq!((state.greatest_thrust, state.geometric_factor), (None, None));
    // H (1 − H/Np) d = wL²/8.
    let state = thrust(&flat("depth = 1, strength = 2000"));
    let [least, greatest] = [-1.0, 1.0].map(|sign| 1000.0 * (1.0 + sign * 0.5_f64.sqrt()));
    assert_near(state.least_thrust.unwrap(), least, 1e-7);
    assert_near(state.greatest_thrust.unwrap(), greatest, 1e-7);
}

#[test]
fn an_arch_that_no_load_can_collapse_is_answered() {
    // Two blocks have three joints, and some line passes through the middle of each.
    let leaning = thrust(&semicircle("depth = 0.75", 2, ""));
    assert!(leaning.geometric_factor.is_none_or(|factor| factor > 1e3));
    let axle = r#"path = "AB", axles = [{ at = 0, fy = -1 }]"#;
    let shallow = frame(&semicircle("depth = 1", 6, axle).replace("rise = 5", "rise = 0.3"));
    let refusal = rotula::collapse(&shallow, &Options::default()).unwrap_err();
    assert!(refusal.to_string().contains("give it a `strength`"), "{refusal}");
}

#[test]
fn commands_name_those_that_apply() {
    let arch = semicircle("depth = 1", 8, "");
    for command in ["elastic", "design", "check", "history", "mechanisms", "shakedown"] {
        let run = rotula_with_input(&[command, "-"], &arch);
        assert!(run.status == 2 && run.stderr.contains("`collapse`, `thrust`"), "{}", run.stderr);
    }
    assert!(rotula_with_input(&["section", "-"], &arch).stdout.contains("stone: masonry"));
    let run = rotula(&["thrust", "problems/portal.toml"]);
    assert!(run.status == 2 && run.stderr.contains("no masonry"), "{}", run.stderr);
    let endless = rotula::collapse(&frame(&arch), &Options::default()).unwrap_err();
    assert!(endless.kind() == ErrorKind::NoAnswer && endless.to_string().contains("rotula thrust"));
}

#[test]
fn slips_are_named() {
    let arch = semicircle("depth = 1", 8, r#"member = "AB", at = 5, fy = -1"#);
    for (old, new, says) in [
        ("blocks = 8", "blocks = 1", "a whole number from 2 to 1000"),
        ("blocks = 8", "blocks = 8.5", "a whole number"),
        ("depth = 1", "depth = 450", "less than half its depth"),
        ("depth = 1", "thickness = 1", "did you mean `depth`"),
        ("at = 5", "at = 16", "which is 15.70796 long"),
        ("at = 5, fy = -1", "temperature = 20", "on masonry"),
        ("at = 5, fy = -1", "fill = { level = 6 }", "needs `unit_weight`"),
        ("rise = 5", r#"rise = 5, acts = "compression""#, "when it is of masonry"),
        ("B = [10, 0]", r#"B = [10, 0], "AB.3" = [1, 1]"#, "needs the name `AB.3`"),
    ] {
        let refusal = arch.replace(old, new).parse::<Frame>().unwrap_err();
        assert!(refusal.to_string().contains(says), "{new}: {refusal}");
    }
    for (old, new, says) in [
        ("rise = 5", "rise = -5", "makes the masonry hang"),
        ("self_weight = true", "self_weight = false", "has no weight"),
        ("depth = 1", "depth = 1, strength = 5", "5 MPa"),
    ] {
        assert!(frame(&arch.replace(old, new)).warnings()[0].contains(says), "{new}");
    }
}

#[test]
fn the_starter_is_answered_and_drawn() {
    for flags in [&["--blocks", "12"][..], &["--bays", "2", "--blocks", "8"]] {
        let bridge = frame(&rotula(&[&["new", "arch"], flags].concat()).stdout);
        let study = rotula::study(&bridge, &Options::default()).unwrap();
        assert_eq!((&study.warnings, &study.left_out), (&vec![], &vec![]));
        let result = study.collapse.as_ref().unwrap();
        let svg = result.svg();
        assert!(result.load_factor > 1.0);
        assert_eq!(
            svg.matches(r#"class="hinge""#).count(),
            result.combinations[&result.governing].hinges.len()
        );
        for drawing in [svg, study.thrust.as_ref().unwrap().svg(), bridge.svg()] {
            assert!(roxmltree::Document::parse(&drawing).is_ok() && !drawing.contains("NaN"));
        }
        assert!(study.html().contains("Geometric factor of safety"));
    }
}
