//! A frame described in Rust is the frame that the same file gives.

use rotula::build::{Axes, Combination, Limit, Load, Member, Release, Section, Support};
use rotula::{ForceUnit, Frame, LengthUnit, Units};

use super::meaning;
use crate::common::frame;

const FILE: &str = r#"
title = "Two spans"
units = { force = "kip", length = "ft" }
nodes = { A = [0, 0], B = [20, "12 in"], C = [40, 0] }
supports = { A = "fixed", B = { hold = "y", angle = 10, spring = { x = 5, rz = 900 } }, C = "pinned" }
sections = { deep = { mp = 300, np = 500, e = "29000 ksi" }, light = { mp_min = 5, tie = { section = "deep", ratio = 0.5 } } }
members.AB = { from = "A", to = "B", section = "deep" }
members.BC = { from = "B", to = "C", section = "light", release = "end" }
loads = [
    { case = "dead", member = "AB", wy = [-1, -2], over = [2, 10], axes = "projected" },
    { case = "live", member = "BC", at = 5, fy = -8, mz = 3 },
    { case = "live", member = "BC", temperature = [10, 30] },
    { case = "live", node = "C", uy = "-1 in" },
]
combinations.ULS = { factors = { dead = 1.2, live = 1.6 }, constant = "dead" }
combinations.SLS = { factors = { live = 1 }, limit = "service" }
limits = [{ span = ["AB", "BC"], deflection = "L/360", combinations = "SLS" }, { node = "B", ux = 0.1 }]
"#;

#[test]
fn the_builder_and_the_file_agree() {
    let built = Frame::builder()
        .title("Two spans")
        .units(Units::new(ForceUnit::Kip, LengthUnit::Foot))
        .node("A", 0, 0)
        .node("B", 20, "12 in")
        .node("C", 40.0, 0)
        .support("A", Support::fixed())
        .support("B", Support::roller().angle(10).spring_x(5).spring_rz(900))
        .support("C", Support::pinned())
        .section("deep", Section::new().mp(300).np(500).e("29000 ksi"))
        .section("light", Section::new().mp_min(5).tie("deep", 0.5))
        .member("AB", Member::new("A", "B", "deep"))
        .member("BC", Member::new("B", "C", "light").release(Release::End))
        .load(Load::member("AB").case("dead").wy_varying(-1, -2).over(2, 10).axes(Axes::Projected))
        .load(Load::member("BC").case("live").at(5).fy(-8).mz(3))
        .load(Load::member("BC").case("live").temperature_varying(10, 30))
        .load(Load::node("C").case("live").uy("-1 in"))
        .combination("ULS", Combination::ultimate().constant("dead", 1.2).factor("live", 1.6))
        .combination("SLS", Combination::service().factor("live", 1.0))
        .limit(Limit::span(["AB", "BC"]).deflection("L/360").combinations(["SLS"]))
        .limit(Limit::node("B").ux(0.1))
        .build();
    assert_eq!(meaning(&built.unwrap()), meaning(&frame(FILE)));
}

#[test]
fn the_builder_makes_members_as_they_are_built() {
    use rotula::build::{Acts, Face, Haunch, Joint, Movement, Sense};
    let file = r#"
        nodes = { A = [0, 0], B = [0, 4], C = [8, 4], D = [8, 0] }
        supports.A = "nominally pinned"
        supports.D = { hold = ["x", "rz", "+y"], capacity = { x = 30, rz = { positive = 5, negative = 9 } } }
        [sections]
        a = { mp = { sagging = 90, hogging = 60 }, e = 2e8, i = { sagging = 2e-4, hogging = 1e-4 } }
        b = { mp = 50, e = 2e8, i = 1e-4 }
        c = { np = { tension = 70, compression = 20 }, ei = { sagging = 300, hogging = 200 } }
        d = { profile = "IPE 300", steel = "S275" }
        [members]
        AB = { from = "A", to = "B", section = ["a", "b"], joints.end = { zone = "haunch", mp = 45 } }
        BC = { from = "B", to = "C", section = "d", haunch = { start.length = 1, end = { length = 2, depth = 0.5, face = "top" } } }
        CD = { from = "C", to = "D", section = "b", joints.start = { mp = { sagging = 9, hogging = 7 }, stiffness = 800 } }
        AC = { from = "A", to = "C", section = "c", acts = "tension" }"#;
    let base = Support::fixed().one_way(Movement::Y, Sense::Positive).capacity(Movement::X, 30);
    let rafter = Member::new("B", "C", "d").haunch_start(Haunch::new(1));
    let built = Frame::builder()
        .node("A", 0, 0)
        .node("B", 0, 4)
        .node("C", 8, 4)
        .node("D", 8, 0)
        .support("A", Support::nominally_pinned())
        .support("D", base.capacity_by_sign(Movement::Rz, 5, 9))
        .section("a", Section::new().mp_by_sign(90, 60).e(2e8).i_by_sign(2e-4, 1e-4))
        .section("b", Section::new().mp(50).e(2e8).i(1e-4))
        .section("c", Section::new().np_by_sign(70, 20).ei_by_sign(300, 200))
        .section("d", Section::new().profile("IPE 300").steel("S275"))
        .member(
            "AB",
            Member::tapered("A", "B", ["a", "b"]).joint_end(Joint::new().zone("haunch").mp(45)),
        )
        .member("BC", rafter.haunch_end(Haunch::new(2).depth(0.5).face(Face::Top)))
        .member(
            "CD",
            Member::new("C", "D", "b").joint_start(Joint::new().mp_by_sign(9, 7).stiffness(800)),
        )
        .member("AC", Member::new("A", "C", "c").acts(Acts::Tension))
        .build();
    assert_eq!(meaning(&built.unwrap()), meaning(&frame(file)));
}

#[test]
fn the_builder_reports_every_fault() {
    let error = Frame::builder()
        .node("A", 0, 0)
        .node("A", f64::NAN, 0)
        .section("beam", Section::new().mp(f64::NAN))
        .member("AB", Member::new("A", "B", "beam"))
        .build()
        .unwrap_err();
    let messages: Vec<_> = error.diagnostics().iter().map(|fault| &fault.message).collect();
    let expected = [
        "`mp` of section `beam` is nan, which is not a number",
        "node `A` is defined twice",
        "`to` of member `AB` names the unknown node `B`",
    ];
    assert_eq!(messages, expected);
}
