//! The centre line of a member that is an arc of a circle, or straight.

use super::{Vector, to_global};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve {
    start: Vector,
    /// The direction in which it sets out.
    heading: Vector,
    /// One over the radius: positive if it bulges towards local +y, and zero if it is straight.
    pub curvature: f64,
    pub length: f64,
}

fn turned(direction: Vector, angle: f64) -> Vector {
    let (sin, cos) = angle.sin_cos();
    to_global(direction, Vector::new(cos, sin))
}

/// sin(x)/x.
fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.sin() / x }
}

impl Curve {
    /// The arc whose middle is `rise` from the chord, towards its local +y.
    pub fn new([start, end]: [Vector; 2], rise: f64) -> Self {
        let span = (end - start).length();
        let half_angle = 2.0 * (2.0 * rise / span).atan();
        Self {
            start,
            heading: turned((end - start) / span, half_angle),
            curvature: 2.0 * half_angle.sin() / span,
            length: span / sinc(half_angle),
        }
    }

    /// The angle that it turns through.
    pub fn angle(&self) -> f64 {
        self.curvature.abs() * self.length
    }

    pub fn tangent(&self, at: f64) -> Vector {
        turned(self.heading, -self.curvature * at)
    }

    pub fn point(&self, at: f64) -> Vector {
        self.start + self.tangent(at / 2.0) * (at * sinc(self.curvature * at / 2.0))
    }

    /// The point `offset` from the centre line, towards local +y.
    pub fn beside(&self, at: f64, offset: f64) -> Vector {
        self.point(at) + self.tangent(at).normal() * offset
    }

    /// Where the tangents at two points meet.
    pub fn corner(&self, [from, to]: [f64; 2]) -> Vector {
        let half_angle = self.curvature * (to - from) / 2.0;
        let reach = (to - from) / 2.0 * sinc(half_angle) / half_angle.cos();
        self.point(from) + self.tangent(from) * reach
    }

    /// The centroid of a band of this depth between two points. It is wider outside than inside,
    /// which moves the centroid out, while the curve of the band moves it in.
    pub fn centroid(&self, [from, to]: [f64; 2], depth: f64) -> Vector {
        let half_angle = self.curvature * (to - from) / 2.0;
        let outwards = depth * depth * self.curvature / 12.0 * sinc(half_angle);
        let inwards =
            if half_angle == 0.0 { 0.0 } else { (1.0 - sinc(half_angle)) / self.curvature };
        self.beside(from.midpoint(to), outwards - inwards)
    }
}
