//! Sections turned a quarter turn, against tables and closed forms.

use rotula::build::{Axis, Load, Member, Section, Support};
use rotula::{Frame, Options, SectionForces, Source, collapse, design};

use super::{assert_says, of_shape, read, section, walls};
use crate::common::{assert_near, rotula_with_input};

const PLATES: &str = "b = 200, h = 400, tf = 20, tw = 10";

fn turned(shape: &str) -> String {
    format!("{}, axis = 'minor'", of_shape(shape))
}

#[test]
fn a_turned_profile_has_the_tables_minor_values() {
    let s = section("profile = 'IPE 300', steel = 'S275', axis = 'minor'");
    let p = s.shape.unwrap();
    assert_near(s.i.unwrap(), 603.8e4, 1e-3);
    assert_near(s.mp.unwrap(), 125.2e3 * 275.0, 1e-3);
    assert_near(p.wel, 80.5e3, 1e-3);
    assert_near(p.i_minor, 8356e4, 1e-3);
    let upright = section("profile = 'IPE 300'").shape.unwrap();
    assert_eq!(p.torsion_constant, upright.torsion_constant);
    assert_near(p.shear_area.unwrap(), 2.0 * 150.0 * 10.7, 1e-12);
    assert_eq!((p.axis, p.extent), ("minor", [[-150.0, -75.0], [150.0, 75.0]]));
}

#[test]
fn every_type_of_shape_swaps_its_axes() {
    let shapes = [
        "type = 'rectangle', b = 20, h = 100".into(),
        "type = 'tube', d = 100, t = 5".into(),
        "type = 'box', b = 100, h = 200, t = 8, r = 12".into(),
        "type = 'angle', b = 60, h = 100, t = 8".into(),
        format!("type = 'tee', {PLATES}, r = 12"),
        format!("type = 'channel', {PLATES}, r = 12"),
        "type = 'polygon', points = [[0, 0], [90, 0], [0, 40]], holes = [[[5, 5], [9, 5], [5, 9]]]"
            .into(),
        walls(&[[0., 0., 0., 100., 4.], [0., 0., 60., 0., 4.]]),
    ];
    for shape in shapes {
        let upright = section(&format!("{}, axis = 'major'", of_shape(&shape))).shape.unwrap();
        let s = section(&turned(&shape));
        assert_near(s.i.unwrap(), upright.i_minor, 1e-12);
        assert_near(s.mp.unwrap(), upright.wpl_minor * 235.0, 1e-12);
        assert_near(s.shape.unwrap().wpl_minor, upright.wpl, 1e-12);
    }
}

#[test]
fn a_turned_channel_has_its_shear_centre_beneath_its_web() {
    let p = section(&turned(&format!("type = 'channel', {PLATES}"))).shape.unwrap();
    let (b, h) = (195.0, 380.0);
    let beyond_web = 3.0 * b * b * 20.0 / (6.0 * b * 20.0 + h * 10.0);
    assert_near(p.shear_centre.unwrap()[1], p.extent[0][1] + 5.0 - beyond_web, 1e-9);
    assert!(
        p.symmetric
            && !section(&turned(&format!("type = 'tee', {PLATES}"))).shape.unwrap().symmetric
    );
}

#[test]
fn the_web_of_a_turned_i_is_classed_only_under_thrust() {
    let p = section(&turned("type = 'i', b = 200, h = 620, tf = 10, tw = 10")).shape.unwrap();
    let (bent, squashed) = (p.class_in_bending.unwrap(), p.class_in_compression.unwrap());
    assert_eq!((bent.class, bent.part, bent.ratio, bent.limit), (2, "flange", 9.5, 9.0));
    assert_eq!((squashed.class, squashed.part, squashed.ratio), (4, "web", 60.0));
}

#[test]
fn the_flanges_of_a_turned_i_carry_its_shear() {
    let report = read(&turned(&format!("type = 'i', {PLATES}"))).unwrap();
    let forces = SectionForces::default().with("v", "80 kN", report.units).unwrap();
    let forces = forces.with("m", "20 kNm", report.units).unwrap();
    let stresses = report.under(forces).unwrap().sections["s"].stresses.clone().unwrap();
    let i = (40.0 * 200f64.powi(3) + 360.0 * 1000.0) / 12.0;
    assert_near(stresses.sigma_max, 20e6 * 100.0 / i, 1e-12);
    assert_near(stresses.tau_shear, 80e3 * (100.0 * 100.0 - 25.0) / 2.0 / i, 1e-9);
}

#[test]
fn design_picks_a_turned_profile_and_leaves_it_turned() {
    // 30 kNm needs 109.1 cm³. IPE 270 has 96.95 and IPE 300, which is 150 mm wide, has 125.2.
    let text = "nodes = { A = [0, 0], B = [3, 0] }\nsupports.A = 'fixed'\n\
        members.AB = { from = 'A', to = 'B', section = 's' }\nloads = [{ node = 'B', fy = -10 }]\n\
        sections.s = { family = 'IPE', steel = 'S275', axis = 'minor', max_depth = 0.15 }";
    let (source, options) =
        (Source::from_bytes(text.as_bytes(), "test").unwrap(), Options::default());
    let sizes = design(&source.frame().unwrap(), &options).unwrap().sizes();
    let sized = source.with_sizes(&sizes).unwrap();
    let built = Frame::builder()
        .node("A", 0, 0)
        .node("B", 3, 0)
        .support("A", Support::fixed())
        .section("s", Section::new().profile("IPE 300").steel("S275").axis(Axis::Minor))
        .member("AB", Member::new("A", "B", "s"))
        .load(Load::node("B").fy(-10))
        .build();
    for frame in [sized.parse().unwrap(), built.unwrap()] {
        assert_near(collapse(&frame, &options).unwrap().load_factor, 125.2 * 0.275 / 30.0, 1e-3);
    }
    let report = rotula_with_input(&["section", "-"], &sized).stdout;
    assert_says(&report, "IPE 300 in S275, about its minor axis");
}

#[test]
fn only_geometry_can_be_turned() {
    for keys in ["mp = 5, axis = 'minor'", "axis = 'major'"] {
        assert_says(&read(keys).unwrap_err().to_string(), "cannot have `axis` without a `profile`");
    }
    let error = read("profile = 'IPE 300', axis = 'z'").unwrap_err();
    assert_says(&error.to_string(), "one of \"major\", \"minor\"");
}
