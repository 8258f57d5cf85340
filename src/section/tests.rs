//! The shapes that only an analysis makes, against closed forms.

use std::sync::Arc;

use super::{CrossSection, Flanged, Geometry, InPlane, Material, Shape};
use crate::units::{ForceUnit, LengthUnit, Units};

const PLATES: Flanged = Flanged { b: 200.0, h: 400.0, tf: 20.0, tw: 10.0, r: 0.0, taper: None };
const IPE_300: Flanged = Flanged { b: 150.0, h: 300.0, tf: 10.7, tw: 7.1, r: 15.0, taper: None };

fn haunched(profile: Flanged, tee: f64) -> Shape {
    Shape::Haunched { profile, tee, on_top: false }
}

/// In newtons and millimetres, with ε = 1.
fn of_s235(shape: Shape) -> CrossSection {
    let material = Material { steel: None, fy: Some(235.0), gamma_m: 1.0 };
    let geometry = Arc::new(Geometry::new(shape).unwrap());
    let units = Units::new(ForceUnit::Newton, LengthUnit::Millimetre);
    CrossSection::new(None, geometry, material, units).unwrap()
}

#[track_caller]
fn close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-10 * expected.abs(), "{found} is not {expected}");
}

#[test]
fn a_haunch_is_the_sum_of_its_plates() {
    // Flanges of 4000 at 10, 310 and 690 from the bottom, and webs of 2800 at 160 and 3600 at 500.
    let plates = [(4000., 10., 20.), (2800., 160., 280.), (4000., 310., 20.), (3600., 500., 360.)];
    let plates: Vec<(f64, f64, f64)> = [&plates[..], &[(4000., 690., 20.)]].concat();
    let centroid = plates.iter().map(|(a, z, _)| a * z).sum::<f64>() / 18400.0;
    let i = plates.iter().map(|(a, z, h)| a * (h * h / 12.0 + (z - centroid).powi(2))).sum();
    // Half the area lies below 312, which is 12 into the middle flange.
    let wpl = 4000. * (302. + 378.) + 2800. * 152. + 3600. * 188. + 100. * (144. + 64.);
    for on_top in [false, true] {
        let shape = Shape::Haunched { profile: PLATES, tee: 300.0, on_top };
        let (quick, full) = (InPlane::of(&shape), Geometry::new(shape).unwrap());
        close(quick.area, 18400.0);
        close(quick.i, i);
        close(quick.wpl, wpl);
        close(quick.heights[usize::from(on_top)].abs(), centroid);
        assert_eq!((quick.i, quick.wpl, quick.heights), (full.i, full.wpl, full.heights));
        assert_eq!(quick.curve.moment_at(0.3), full.curve.moment_at(0.3));
        assert!(full.is_symmetric() && !full.is_doubly_symmetric());
    }
    for tee in [1e-14, 5.0, 20.0, 20.0 + 1e-13] {
        close(InPlane::of(&haunched(PLATES, tee)).area, 11600.0 + 200.0 * tee);
    }
    assert!(Geometry::new(haunched(PLATES, -1.0)).is_err());
}

#[test]
fn a_haunch_of_no_depth_is_the_plain_profile() {
    for profile in [PLATES, IPE_300] {
        let (plain, same) = (of_s235(Shape::I(profile)), of_s235(haunched(profile, 0.0)));
        assert_eq!((plain.geometry.i, plain.geometry.wpl), (same.geometry.i, same.geometry.wpl));
        assert_eq!(plain.slenderness(-4e5, 1e7), same.slenderness(-4e5, 1e7));
        assert_eq!(plain.web_slenderness(), same.web_slenderness());
        close(same.shear_area().unwrap(), plain.shear_area().unwrap());
        let v = 0.9 * plain.shear_resistance().unwrap();
        close(same.moment_factor_under_shear(v), plain.moment_factor_under_shear(v));
    }
}

#[test]
fn the_middle_flange_of_a_haunch_holds_its_web() {
    for (on_top, squeezing_the_tee) in [(false, -1e8), (true, 1e8)] {
        // The neutral axis is at the middle flange, so one panel is wholly in compression.
        let section = of_s235(Shape::Haunched { profile: PLATES, tee: 340.0, on_top });
        let tee = section.slenderness(0.0, squeezing_the_tee).unwrap();
        let profile = section.slenderness(0.0, -squeezing_the_tee).unwrap();
        assert_eq!((tee.class, tee.part, profile.class, profile.part), (1, "web", 2, "web"));
        close(tee.ratio, 32.0);
        close(profile.ratio, 36.0);
        close(profile.limit, 33.0);
    }
    assert_eq!(of_s235(haunched(PLATES, 520.0)).web_slenderness(), Some((50.0, 72.0)));
}

#[test]
fn a_haunch_in_full_shear_bends_by_its_flanges() {
    let section = of_s235(haunched(PLATES, 300.0));
    close(section.shear_area().unwrap(), 660.0 * 10.0);
    let left = section.moment_factor_under_shear(1e9) * section.geometry.wpl;
    close(left, 4000.0 * 680.0 + 190.0 * 20.0 * 20.0 / 4.0);
}

#[test]
fn like_shapes_are_interpolated_in_each_dimension() {
    let deep = Flanged { h: 800.0, tw: 14.0, ..PLATES };
    let quarter = Flanged { h: 500.0, tw: 11.0, ..PLATES };
    let kinds: [fn(Flanged) -> Shape; 4] = [
        Shape::I,
        Shape::Channel,
        |f| haunched(f, f.h / 2.0),
        |f| Shape::Turned(Box::new(Shape::Tee(f))),
    ];
    for (j, kind) in kinds.iter().enumerate() {
        for (k, other) in kinds.iter().enumerate() {
            assert_eq!(kind(PLATES).between(&other(deep), 0.25), (j == k).then(|| kind(quarter)));
        }
    }
    let triangle = Shape::Polygon { points: vec![[0., 0.], [1., 0.], [0., 1.]], holes: vec![] };
    assert_eq!(triangle.between(&triangle, 0.5), None);
}

#[test]
fn a_haunch_warps_by_its_three_flanges() {
    // Equal flanges at 10, 310 and 690 from the bottom, so the shear centre is at their mean.
    let arms = [10.0, 310.0, 690.0].map(|z: f64| (z - 1010.0 / 3.0).powi(2));
    let plain = Geometry::new(Shape::I(PLATES)).unwrap().torsion_constant().unwrap();
    for on_top in [false, true] {
        let g = Geometry::new(Shape::Haunched { profile: PLATES, tee: 300.0, on_top }).unwrap();
        close(g.warping_constant().unwrap(), 20.0 * 8e6 / 12.0 * arms.iter().sum::<f64>());
        close(g.torsion_constant().unwrap() - plain, ((200.0 - 12.6) * 8e3 + 280.0 * 1e3) / 3.0);
    }
    for profile in [PLATES, IPE_300] {
        let [plain, same] =
            [Shape::I(profile), haunched(profile, 0.0)].map(|shape| Geometry::new(shape).unwrap());
        close(same.torsion_constant().unwrap(), plain.torsion_constant().unwrap());
        close(same.warping_constant().unwrap(), plain.warping_constant().unwrap());
    }
}

#[test]
fn a_tangent_supports_the_curve_and_touches_it_on_its_ray() {
    let hollow = Shape::Box { b: 100.0, h: 150.0, t: 5.0, r: 10.0, inner: None };
    let round = [Shape::Circle { d: 80.0 }, Shape::Tube { d: 200.0, t: 6.0 }];
    for shape in [Shape::I(IPE_300), Shape::Tee(IPE_300), hollow].into_iter().chain(round) {
        let curve = InPlane::of(&shape).curve;
        for n in (-50..=50).map(|k| f64::from(k) / 50.001) {
            let (m, slope) = curve.moment_at(n);
            let [by_n, by_m] = curve.tangent(3.0 * n, 3.0 * m);
            close(by_n * n + by_m * m, 1.0);
            close(curve.dissipation(by_n, by_m), 1.0);
            assert!((by_n / by_m + slope).abs() < 1e-8, "{shape:?} at {n}");
        }
    }
}
