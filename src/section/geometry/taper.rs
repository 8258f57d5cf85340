//! The sloping inner faces of a channel's flanges.

use super::plane::Point;
use super::shape::Flanged;

/// Chords to each rounded corner. They leave the area of a UPN within 0.05% of the true one.
const CHORDS: u32 = 8;

/// A flange that thins from the web to its tip. `tf` is then its nominal thickness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Taper {
    /// The thickness where the slope meets the face of the web.
    pub root: f64,
    /// The thickness where it meets the tip.
    pub tip: f64,
    /// The radius that rounds the tip.
    pub toe: f64,
}

impl Flanged {
    /// Its taper, or one that leaves the flanges parallel.
    pub(in crate::section) fn slope(&self) -> Taper {
        self.taper.unwrap_or(Taper { root: self.tf, tip: self.tf, toe: 0.0 })
    }

    /// A channel from its bottom flange's tip to its top one's, with the back of the web at y = 0.
    /// An outline's arcs are whole quarters, which these are not, so they are drawn as chords.
    pub(super) fn tapered_side(&self) -> Vec<Point> {
        let (Taper { root, tip, toe }, bottom) = (self.slope(), -self.h / 2.0);
        let (outer, inner) = ([self.b, bottom + tip], [self.tw, bottom + root]);
        let rise = (root - tip).atan2(self.b - self.tw);
        let sweep = std::f64::consts::FRAC_PI_2 - rise;
        // Both corners join an upright face to the slope, and one is the other turned half round.
        let arc = |corner: Point, radius: f64| {
            let centre = [-radius, -radius * (sweep / 2.0).tan()];
            (0..=CHORDS).map(move |k| {
                let (sin, cos) = (sweep * f64::from(k) / f64::from(CHORDS)).sin_cos();
                [corner[0] + (centre[0] + radius * cos), corner[1] + (centre[1] + radius * sin)]
            })
        };
        let lower: Vec<Point> = std::iter::once([self.b, bottom])
            .chain(arc(outer, toe))
            .chain(arc(inner, -self.r).rev())
            .collect();
        lower.iter().copied().chain(lower.iter().rev().map(|&[y, z]| [y, -z])).collect()
    }
}
