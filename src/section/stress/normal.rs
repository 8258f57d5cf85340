//! Normal stress under axial force and bending about both axes, and the kern.

use itertools::Itertools;

use super::{NeutralAxis, SectionForces};
use crate::section::Geometry;
use crate::section::geometry::{ARC_STEPS, Point, convex_hull, distance, dot, minus};

/// A stress that varies linearly over a section, with points measured from the centroid.
pub(super) struct Plane {
    mean: f64,
    gradient: Point,
}

/// The gradient of the linear field f whose ∫f y dA and ∫f z dA are `moments`, in a section with
/// the given ∫y² dA, ∫z² dA and ∫yz dA.
pub(super) fn gradient([yy, zz, yz]: [f64; 3], moments: Point) -> Point {
    let determinant = yy * zz - yz * yz;
    [zz * moments[0] - yz * moments[1], yy * moments[1] - yz * moments[0]].map(|g| g / determinant)
}

impl Plane {
    pub fn new(g: &Geometry, forces: SectionForces) -> Self {
        let gradient = gradient([g.i_minor, g.i, g.i_product], [-forces.m_minor, -forces.m]);
        Self { mean: forces.n / g.area, gradient }
    }

    pub fn at(&self, point: Point) -> f64 {
        self.mean + dot(self.gradient, point)
    }

    /// The points of least and of greatest stress.
    pub fn extremes(&self, geometry: &Geometry) -> [Point; 2] {
        [self.gradient.map(|g| -g), self.gradient].map(|towards| geometry.outline.farthest(towards))
    }

    pub fn neutral_axis(&self, geometry: &Geometry) -> Option<NeutralAxis> {
        let steepness = dot(self.gradient, self.gradient);
        let [least, greatest] = self.extremes(geometry).map(|point| self.at(point));
        let [across, up] = self.gradient;
        (steepness > 0.0).then(|| NeutralAxis {
            through: geometry.place(self.gradient.map(|g| -self.mean * g / steepness)),
            angle: if up == 0.0 { 90.0 } else { 0.0 - (across / up).atan().to_degrees() },
            cuts_section: least < 0.0 && greatest > 0.0,
        })
    }
}

/// The corners of the kern, from the centroid. An axial force at one of them puts the neutral axis
/// on a line that touches the section.
pub(crate) fn kern(g: &Geometry) -> Vec<Point> {
    let hull = convex_hull(g.outline.points(ARC_STEPS).concat());
    let pole = |(&a, &b): (&Point, &Point)| {
        let [dy, dz] = minus(b, a);
        let outwards = [dz, -dy];
        let reach = dot(outwards, g.outline.farthest(outwards));
        let [y, z] = outwards.map(|part| -part / (reach * g.area));
        [g.i_minor * y + g.i_product * z, g.i_product * y + g.i * z]
    };
    let same = |a: &Point, b: &Point| distance(*a, *b) < 1e-9 * g.depth();
    hull.iter().circular_tuple_windows().map(pole).dedup_by(same).collect()
}
