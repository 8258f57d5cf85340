//! Bounds on how fast a shape's yield set changes as its dimensions vary linearly.
//!
//! The work that a section absorbs is h = fy ∫ |δ + θz| dA, with z from the centroid, and it is at
//! least fy |δ| A and at least fy |θ| Wpl. The shape is a few plates, whose points move at steady
//! speeds. Let S and S₂ bound the sums of the sizes of the first and second rates of the plates'
//! areas, V the speed of a point from the centroid, and B and H the width and the depth. Then, over fy,
//!
//! ```text
//! |h′| ≤ (|δ| + |θ| H) S + |θ| A V,    h″ ≤ (|δ| + 2 |θ| H) S₂ + |θ| (4 S V + 2 B V²).
//! ```

use std::f64::consts::PI;

use super::{Flanged, InPlane, Shape};

/// Between two shapes, |h′| ≤ `rate` × h and h″ ≤ `curvature` × h, for the whole way as one unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variation {
    pub rate: f64,
    pub curvature: f64,
}

/// An area `factor × sides[0] × sides[1]`, added or taken away.
struct Plate {
    factor: f64,
    sides: [f64; 2],
}

impl Variation {
    /// The shapes are of one type, and given by dimensions.
    pub fn between(first: &Shape, last: &Shape) -> Self {
        let (mut s, mut s2, mut b, mut moving) = (0.0, 0.0, 0.0_f64, 0);
        for (from, to) in plates(first).iter().zip(&plates(last)) {
            let [p, q] = [0, 1].map(|k| (to.sides[k] - from.sides[k]).abs());
            let [long_p, long_q] = [0, 1].map(|k| to.sides[k].abs().max(from.sides[k].abs()));
            s += from.factor * (p * long_q + long_p * q);
            s2 += 2.0 * from.factor * p * q;
        }
        let mut speed = 0.0;
        for ((_, from), (_, to)) in sizes(first).into_iter().zip(sizes(last)) {
            speed += (to - from).abs();
            moving += usize::from(from != to);
        }
        let ends = [first, last].map(InPlane::of);
        // Area and modulus are of degree 2 and 3 in the dimensions, and monotonic in any one.
        let [area_dip, modulus_dip] = if moving > 1 { [0.5, 0.25] } else { [1.0; 2] };
        let least_area = area_dip * ends[0].area.min(ends[1].area);
        let wpl = modulus_dip * ends[0].wpl.min(ends[1].wpl);
        let area = ends[0].area.max(ends[1].area) + s2 / 8.0;
        let depth = ends.iter().map(|end| end.heights[1] - end.heights[0]).fold(0.0, f64::max);
        for shape in [first, last] {
            b = b.max(width(shape));
        }
        let v = speed + s * depth / least_area;
        Self {
            rate: s / least_area + (depth * s + area * v) / wpl,
            curvature: s2 / least_area + (2.0 * depth * s2 + 4.0 * s * v + 2.0 * b * v * v) / wpl,
        }
    }
}

fn sizes(shape: &Shape) -> Vec<(&'static str, f64)> {
    match shape {
        Shape::Turned(upright) => sizes(upright),
        Shape::Haunched { profile, tee, .. } => {
            [Shape::I(*profile).dimensions(), vec![("tee", *tee)]].concat()
        }
        _ => [shape.dimensions(), shape.details()].concat(),
    }
}

/// No less than the shape's width at any level.
fn width(shape: &Shape) -> f64 {
    let across: &[&str] = if matches!(shape, Shape::Turned(_)) { &["h"] } else { &["b", "d"] };
    sizes(shape).iter().filter(|(key, _)| across.contains(key)).map(|size| size.1).sum()
}

fn plates(shape: &Shape) -> Vec<Plate> {
    let plate = |factor: f64, p: f64, q: f64| Plate { factor, sides: [p, q] };
    let fillets = |count: f64, r: f64| plate(count * (1.0 - PI / 4.0), r, r);
    let flanged = |f: Flanged, flanges: f64, roots: f64| {
        vec![plate(flanges, f.b, f.tf), plate(1.0, f.tw, f.h - flanges * f.tf), fillets(roots, f.r)]
    };
    match *shape {
        Shape::Rectangle { b, h } => vec![plate(1.0, b, h)],
        Shape::Circle { d } => vec![plate(PI / 4.0, d, d)],
        Shape::Tube { d, t } => vec![plate(PI, d - t, t), plate(PI, t, t)],
        Shape::Box { b, h, t, r, inner } => {
            vec![
                plate(2.0, b, t),
                plate(2.0, t, h - 2.0 * t),
                fillets(4.0, r),
                fillets(4.0, inner.unwrap_or(r - t)),
            ]
        }
        Shape::I(f) => flanged(f, 2.0, 4.0),
        Shape::Tee(f) => flanged(f, 1.0, 2.0),
        Shape::Channel(f) => {
            let (taper, outstand) = (f.slope(), f.b - f.tw);
            let wedges = [taper.root, taper.tip].map(|t| plate(1.0, outstand, t - f.tf));
            flanged(f, 2.0, 2.0)
                .into_iter()
                .chain(wedges)
                .chain([fillets(2.0, taper.toe)])
                .collect()
        }
        Shape::Angle { b, h, t, r, toe } => {
            vec![plate(1.0, b, t), plate(1.0, t, h - t), fillets(1.0, r), fillets(2.0, toe)]
        }
        Shape::Haunched { profile: f, tee, .. } => {
            let flange = tee.min(f.tf);
            let added = [plate(1.0, f.b, flange), plate(1.0, f.tw, tee - flange)];
            flanged(f, 2.0, 4.0).into_iter().chain(added).collect()
        }
        Shape::Turned(ref upright) => plates(upright),
        Shape::Polygon { .. } | Shape::ThinWalled(_) => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bounds_hold_against_differences_of_the_work_absorbed() {
        let ipe = Flanged { b: 0.18, h: 0.4, tf: 0.0135, tw: 0.0086, r: 0.021, taper: None };
        let wide = Flanged { b: 0.3, h: 0.25, tf: 0.03, tw: 0.006, r: 0.0, taper: None };
        let haunch = |tee: f64| Shape::Haunched { profile: ipe, tee, on_top: false };
        let turned = |f: Flanged| Shape::Turned(Box::new(Shape::I(f)));
        let listed = |name| {
            let catalogue = crate::section::Catalogue::default();
            catalogue
                .profile(name)
                .unwrap()
                .geometry(crate::units::LengthUnit::Metre)
                .unwrap()
                .shape
        };
        let pairs = [
            ["UPN 100", "UPN 400"].map(listed),
            ["UPE 200", "UPN 200"].map(listed),
            ["SHS 100x5", "CFRHS 200x100x8"].map(listed),
            ["L 50x5", "L 200x100x12"].map(listed),
            [haunch(0.38), haunch(ipe.tf)],
            [haunch(ipe.tf), haunch(0.0)],
            [Shape::I(ipe), Shape::I(wide)],
            [Shape::Tee(ipe), Shape::Tee(wide)],
            [turned(ipe), turned(wide)],
            [Shape::Rectangle { b: 0.05, h: 0.3 }, Shape::Rectangle { b: 0.3, h: 0.02 }],
            [Shape::Tube { d: 0.5, t: 0.004 }, Shape::Tube { d: 0.1, t: 0.02 }],
        ];
        for [first, last] in pairs {
            let Variation { rate, curvature } = Variation::between(&first, &last);
            for (step, turn) in (1..50).flat_map(|step| (0..24).map(move |turn| (step, turn))) {
                let (extension, rotation) = (f64::from(turn) * PI / 24.0).sin_cos();
                let work = |share: f64| {
                    let at = InPlane::of(&first.between(&last, share).unwrap());
                    at.curve.dissipation(0.3 * extension * at.area, rotation * at.wpl)
                };
                let [before, here, after] =
                    [-1e-3, 0.0, 1e-3].map(|by| work(f64::from(step) / 50.0 + by));
                assert!((after - before).abs() / 2e-3 <= rate * here);
                assert!((after - 2.0 * here + before) / 1e-6 <= curvature * here + 1e-8);
            }
        }
    }
}
