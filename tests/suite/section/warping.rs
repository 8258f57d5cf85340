//! Warping constants against closed forms.

use super::{of_shape, section, shape};
use crate::common::assert_near;

#[test]
fn thin_shapes_warp_as_their_centre_lines_do() {
    let (b, h) = (100_f64, 200_f64);
    let channel = b.powi(3) * h * h / 12.0 * (3.0 * b + 2.0 * h) / (6.0 * b + h);
    let cases = [
        ("type = 'i', b = 100, h = 201, tf = 1, tw = 1", b.powi(3) * h * h / 24.0),
        ("type = 'channel', b = 100.5, h = 201, tf = 1, tw = 1", channel),
        ("type = 'tee', b = 100, h = 200.5, tf = 1, tw = 1", b.powi(3) / 144.0 + h.powi(3) / 36.0),
        ("type = 'angle', b = 100.5, h = 200.5, t = 1", (b.powi(3) + h.powi(3)) / 36.0),
        ("type = 'box', b = 101, h = 201, t = 1", (b * h * (h - b)).powi(2) / (24.0 * (b + h))),
        ("type = 'rectangle', b = 1, h = 200", h.powi(3) / 144.0),
    ];
    for (keys, expected) in cases {
        for axis in ["major", "minor"] {
            let p = section(&format!("{}, axis = '{axis}'", of_shape(keys))).shape.unwrap();
            assert_near(p.warping_constant.unwrap(), expected, 1e-3);
        }
    }
}

#[test]
fn a_round_shape_does_not_warp_and_a_polygon_has_no_formula() {
    assert_eq!(shape("type = 'tube', d = 100, t = 5").warping_constant, Some(0.0));
    assert_eq!(
        shape("type = 'polygon', points = [[0, 0], [90, 0], [0, 90]]").warping_constant,
        None
    );
}

/// UPN 200 is from the section tables; the rule for parallel flanges would give 5% more.
#[test]
fn tapered_flanges_warp_less_about_either_axis() {
    for axis in ["major", "minor"] {
        let p = section(&format!("profile = 'UPN 200', fy = 235, axis = '{axis}'")).shape.unwrap();
        assert_near(p.warping_constant.unwrap(), 9.07e9, 0.02);
    }
}
