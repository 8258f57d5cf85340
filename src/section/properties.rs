//! Everything that is reported of a section's geometry before any force is applied.

use serde::Serialize;

use super::geometry::{ARC_STEPS, Point};
use super::stress::{self, Torsion};
use super::{CrossSection, Slenderness};
use crate::named::Named;

/// The properties of a section given by `profile` or `shape`, in the problem's units.
///
/// Points are `[y, z]`, y across and z up. A polygon or a thin-walled shape keeps its own
/// coordinates; any other shape has its centroid at `[0, 0]`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ShapeProperties {
    /// The canonical name of a catalogue profile.
    pub profile: Option<String>,
    /// The shape's `type`.
    pub shape: &'static str,
    /// The dimensions by their keys; empty for a shape given by points.
    pub dimensions: Named<f64>,
    /// `minor` if the shape is turned a quarter turn, and otherwise `major`. Every property is that
    /// of the shape as it then lies, so those called minor are still about the vertical axis.
    pub axis: &'static str,
    /// `rolled`, `welded`, `hot-finished` or `cold-formed`, which sets the buckling curves.
    pub fabrication: &'static str,
    /// The grade of steel.
    pub steel: Option<&'static str>,
    /// The thickest part, which sets the yield strength of a grade.
    pub thickness: f64,
    /// The yield strength, before it is divided by `gamma_m`.
    pub fy: Option<f64>,
    /// The partial factor in every resistance.
    pub gamma_m: Option<f64>,
    /// The centre of area.
    pub centroid: Point,
    /// The bottom left and top right corners of the box around the shape.
    pub extent: [Point; 2],
    /// Whether the shape is its own mirror image in the frame's plane.
    pub symmetric: bool,
    /// The second moment of area about the vertical axis.
    pub i_minor: f64,
    /// ∫yz dA about the centroid.
    pub i_product: f64,
    /// The greatest and the least second moment of area.
    pub i_principal: [f64; 2],
    /// Degrees anticlockwise from y to the axis of the greatest second moment.
    pub principal_angle: f64,
    /// The radius of gyration about the horizontal axis.
    pub radius_of_gyration: f64,
    /// The radius of gyration about the vertical axis.
    pub radius_of_gyration_minor: f64,
    /// The radius of gyration about the weaker principal axis.
    pub radius_of_gyration_least: f64,
    /// The smaller elastic modulus about the horizontal axis.
    pub wel: f64,
    /// The smaller elastic modulus about the vertical axis.
    pub wel_minor: f64,
    /// The plastic modulus about the horizontal axis.
    pub wpl: f64,
    /// The plastic modulus about the vertical axis.
    pub wpl_minor: f64,
    /// The z that halves the area: the plastic neutral axis with no axial force.
    pub equal_area_axis: f64,
    /// `wpl` over `wel`.
    pub shape_factor: f64,
    /// The moment at first yield.
    pub my: Option<f64>,
    /// Av of EN 1993-1-1, 6.2.6, where the shape has one.
    pub shear_area: Option<f64>,
    /// The plastic shear resistance Vpl,Rd.
    pub vpl: Option<f64>,
    /// Whether the web is slender enough to need a check for shear buckling.
    pub shear_buckling: bool,
    /// The class under a positive moment alone.
    pub class_in_bending: Option<Slenderness>,
    /// The class under compression alone.
    pub class_in_compression: Option<Slenderness>,
    /// Where a shear force causes no twist; `None` if neither symmetry nor thin walls place it.
    pub shear_centre: Option<Point>,
    /// The Saint-Venant torsion constant; `None` where no formula applies.
    pub torsion_constant: Option<f64>,
    /// The formula behind the torsion constant and the torsional stress.
    pub torsion_formula: Option<&'static str>,
    /// The warping constant about the shear centre; `None` for a shape given by points.
    pub warping_constant: Option<f64>,
    /// The region in which an axial force stresses the whole section in one sense, anticlockwise.
    pub kern: Vec<Point>,
    /// The boundary, anticlockwise: one ring, or one for each wall of a thin-walled shape.
    pub outline: Vec<Vec<Point>>,
    /// The holes, clockwise.
    pub holes: Vec<Vec<Point>>,
    /// `[curvature, moment]`, each over its value at first yield. It tends to the shape factor.
    pub moment_curvature: Vec<[f64; 2]>,
    /// `[N/Np, M/Mp]` for positive moments. The curve for negative ones is its point reflection.
    pub interaction_curve: Vec<[f64; 2]>,
}

impl CrossSection {
    pub fn properties(&self) -> ShapeProperties {
        let g = &*self.geometry;
        let placed = |points: Vec<Point>| points.into_iter().map(|p| g.place(p)).collect();
        let (mean, half_gap) = ((g.i + g.i_minor) / 2.0, (g.i - g.i_minor) / 2.0);
        // Rounding must not give a circle or a square a principal direction.
        let half_gap = if half_gap.abs() > 1e-12 * mean { half_gap } else { 0.0 };
        let greatest = mean + half_gap.hypot(g.i_product);
        let least = (g.i * g.i_minor - g.i_product.powi(2)) / greatest;
        let gyration = |i: f64| (i / g.area).sqrt();
        let mut outline: Vec<Vec<Point>> =
            g.outline.points(ARC_STEPS).into_iter().map(placed).collect();
        let is_walls = matches!(g.shape, super::Shape::ThinWalled(_));
        let holes = if is_walls { Vec::new() } else { outline.split_off(1) };
        let torsion = Torsion::of(g).ok();
        let curvatures = (0..=40).map(|k| 20f64.powf(f64::from(k) / 40.0));
        let shares = (-40..=40).map(|k| f64::from(k) / 40.0);
        let details = g.shape.details().into_iter().filter(|&(_, size)| size > 0.0);
        let sizes = g.shape.dimensions().into_iter().chain(details);
        ShapeProperties {
            profile: self.profile.clone(),
            shape: g.shape.kind(),
            dimensions: sizes.map(|(key, size)| (key.into(), size)).collect(),
            axis: g.axis.word(),
            fabrication: self.fabrication().word(),
            steel: self.steel.map(|steel| steel.name),
            thickness: g.shape.thickness(),
            fy: self.strength.map(|strength| strength.fy),
            gamma_m: self.strength.map(|strength| strength.gamma_m),
            centroid: g.place([0.0; 2]),
            extent: [0, 1].map(|k| g.place([g.sides[k], g.heights[k]])),
            symmetric: g.is_symmetric(),
            i_minor: g.i_minor,
            i_product: g.i_product,
            i_principal: [greatest, least],
            principal_angle: (0.0 - g.i_product).atan2(half_gap).to_degrees() / 2.0,
            radius_of_gyration: gyration(g.i),
            radius_of_gyration_minor: gyration(g.i_minor),
            radius_of_gyration_least: gyration(least),
            wel: g.wel,
            wel_minor: g.wel_minor,
            wpl: g.wpl,
            wpl_minor: g.wpl_minor,
            equal_area_axis: g.place([0.0, g.curve.neutral_axis(0.0)])[1],
            shape_factor: g.wpl / g.wel,
            my: self.yield_moment(),
            shear_area: self.shear_area(),
            vpl: self.shear_resistance(),
            shear_buckling: self.needs_shear_buckling_check(),
            class_in_bending: self.plastic_moment().and_then(|mp| self.slenderness(0.0, mp)),
            class_in_compression: self.squash_load().and_then(|np| self.slenderness(-np, 0.0)),
            shear_centre: stress::shear_centre(g).map(|point| g.place(point)),
            torsion_constant: g.torsion_constant(),
            torsion_formula: torsion.map(|torsion| torsion.formula),
            warping_constant: g.warping_constant(),
            kern: placed(stress::kern(g)),
            outline,
            holes,
            moment_curvature: std::iter::once(0.0)
                .chain(curvatures)
                .map(|ratio| [ratio, g.moment_at_curvature(ratio)])
                .collect(),
            interaction_curve: shares.map(|n| [n, g.curve.moment_at(n).0]).collect(),
        }
    }
}
