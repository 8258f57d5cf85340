//! The warping constant Iw, about the shear centre.

use std::f64::consts::PI;

use super::{Flanged, Geometry, Shape};

impl Geometry {
    /// Iw; `None` for a shape given by points.
    pub fn warping_constant(&self) -> Option<f64> {
        Some(match *self.shape.upright() {
            Shape::Circle { .. } | Shape::Tube { .. } => 0.0,
            Shape::Rectangle { b, h } => rectangle(b.max(h), b.min(h)),
            Shape::I(f) => flanges(f, 0.0),
            Shape::Haunched { profile, tee, .. } => flanges(profile, tee),
            Shape::Channel(f) => self.channel(f),
            // Walls that meet at one point warp only through their thickness.
            Shape::Tee(f) => 2.0 * leg(f.b / 2.0, f.tf) + leg(f.h - f.tf / 2.0, f.tw),
            Shape::Angle { b, h, t, .. } => leg(b - t / 2.0, t) + leg(h - t / 2.0, t),
            Shape::Box { b, h, t, .. } => {
                let (b, h) = (b - t, h - t);
                t * (b * h * (b - h)).powi(2) / (24.0 * (b + h))
            }
            Shape::Polygon { .. } | Shape::ThinWalled(_) | Shape::Turned(_) => return None,
        })
    }

    /// The thin-walled result, written in the whole section's properties as section tables have it,
    /// so that fillets and taper count.
    fn channel(&self, f: Flanged) -> f64 {
        let (major, minor, back) = match self.shape {
            Shape::Turned(_) => (self.i_minor, self.i, self.heights[0]),
            _ => (self.i, self.i_minor, self.sides[0]),
        };
        let (arm, offset) = ((f.h - f.tf) / 2.0, -back - f.tw / 2.0);
        let to_shear_centre = offset * (arm * arm * self.area / major - 1.0);
        // A tapered flange's centre line slopes, and so passes nearer to the shear centre.
        let taper = f.slope();
        let slope = (taper.root - taper.tip) / (f.b - f.tw);
        let lever = (f.h - taper.root - slope * (to_shear_centre + f.tw / 2.0)) / 2.0;
        lever * lever * (minor - self.area * offset * to_shear_centre)
    }
}

/// Σ I z² over the flanges of an I and of any tee welded to it, with z from the shear centre.
fn flanges(f: Flanged, tee: f64) -> f64 {
    let added = tee.min(f.tf);
    let plates = [(f.tf, f.h - f.tf / 2.0), (f.tf, f.tf / 2.0), (added, added / 2.0 - tee)];
    let moment = |power| plates.iter().map(|(t, z)| t * z.powi(power)).sum::<f64>();
    f.b.powi(3) / 12.0 * (moment(2) - moment(1).powi(2) / moment(0))
}

fn leg(length: f64, t: f64) -> f64 {
    (length * t).powi(3) / 36.0
}

/// Saint-Venant's warping function, squared and integrated term by term.
fn rectangle(long: f64, short: f64) -> f64 {
    let term = |n: f64| {
        let k = n * PI / short;
        let x = k * long / 2.0;
        let ends = 12.0 * x.tanh() / k - long * (4.0 + 2.0 / x.cosh().powi(2));
        8.0 / (short * k.powi(4)) * (long.powi(3) / 12.0 + ends / (k * k))
    };
    (1..1000).step_by(2).map(f64::from).map(term).sum()
}
