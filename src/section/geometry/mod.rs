//! A shape's geometric properties, integrated exactly.

mod boundary;
mod chord;
mod fabrication;
mod in_plane;
mod outline;
mod plane;
mod polygon;
mod shape;
mod slices;
mod taper;
mod walls;

use std::sync::Arc;

pub(crate) use fabrication::Fabrication;
pub(crate) use in_plane::InPlane;
pub(super) use outline::{ARC_STEPS, Outline};
pub(super) use plane::{Point, convex_hull, cross, distance, dot, lerp, minus, quarter_turn};
pub(crate) use shape::{Flanged, Shape};
pub(super) use slices::{Slices, Strip};
pub(super) use taper::Taper;
pub(super) use walls::Network;
pub(crate) use walls::Wall;

use super::PlasticCurve;

/// The axis about which the frame bends a section.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Axis {
    /// The section stands as it is described.
    #[default]
    Major,
    /// It is turned a quarter turn.
    Minor,
}

impl Axis {
    pub fn word(self) -> &'static str {
        match self {
            Self::Major => "major",
            Self::Minor => "minor",
        }
    }
}

/// A valid shape and all that follows from it without a material.
#[derive(Debug)]
pub(crate) struct Geometry {
    /// As it lies in the frame, so after any turn.
    pub shape: Shape,
    pub axis: Axis,
    /// As a catalogue says, or else as the shape suggests.
    pub(super) fabrication: Fabrication,
    /// The centroid in the shape's own coordinates. A shape given by dimensions has it at zero.
    pub centroid: Point,
    pub area: f64,
    /// ∫z² dA, for bending in the frame's plane.
    pub i: f64,
    /// ∫y² dA.
    pub i_minor: f64,
    /// ∫yz dA.
    pub i_product: f64,
    pub wel: f64,
    pub wel_minor: f64,
    pub wpl: f64,
    pub wpl_minor: f64,
    /// The lowest and highest z, from the centroid.
    pub heights: [f64; 2],
    /// The lowest and highest y, from the centroid.
    pub sides: [f64; 2],
    pub curve: Arc<PlasticCurve>,
    /// Measured from the centroid.
    pub(super) outline: Outline,
}

impl Geometry {
    /// Integrates the shape, or says why it cannot exist.
    pub fn new(shape: Shape) -> Result<Self, String> {
        shape.check()?;
        let outline = shape.outline();
        let (rows, columns) = (Slices::new(&outline), Slices::new(&outline.transposed()));
        let centroid = [columns.centroid, rows.centroid];
        let outline = outline.measured_from(centroid);
        let ([area, _, i], [.., i_minor]) = (rows.total, columns.total);
        if ![area, i, i_minor, i * i_minor].iter().all(|value| value.is_normal() && *value > 0.0) {
            return Err("the shape is too small, too large or too thin to compute with".into());
        }
        let (heights, sides) = (rows.ends(), columns.ends());
        let product = outline.product_moment();
        let by_points = matches!(shape, Shape::Polygon { .. } | Shape::ThinWalled(_));
        Ok(Self {
            axis: if matches!(shape, Shape::Turned(_)) { Axis::Minor } else { Axis::Major },
            fabrication: Fabrication::of(&shape),
            shape,
            centroid: if by_points { centroid } else { [0.0; 2] },
            area,
            i,
            i_minor,
            i_product: if product.abs() > 1e-12 * (i * i_minor).sqrt() { product } else { 0.0 },
            wel: i / heights[1].max(-heights[0]),
            wel_minor: i_minor / sides[1].max(-sides[0]),
            wpl: rows.plastic_modulus(),
            wpl_minor: columns.plastic_modulus(),
            heights,
            sides,
            curve: Arc::new(PlasticCurve::new(rows)),
            outline,
        })
    }

    /// This upright geometry, laid so that the frame bends it about `axis`.
    pub fn about(self, axis: Axis) -> Result<Self, String> {
        match axis {
            Axis::Major => Ok(self),
            Axis::Minor => {
                Ok(Self { axis, fabrication: self.fabrication, ..Self::new(self.shape.turned())? })
            }
        }
    }

    /// The overall size across the shape as it stands in a catalogue, before any turn.
    pub fn flange_width(&self) -> f64 {
        if self.axis == Axis::Minor { self.depth() } else { self.sides[1] - self.sides[0] }
    }

    pub fn depth(&self) -> f64 {
        self.heights[1] - self.heights[0]
    }

    /// Whether the shape is its own mirror image in the frame's plane.
    pub fn is_symmetric(&self) -> bool {
        match self.shape {
            Shape::Channel(_) | Shape::Angle { .. } => false,
            Shape::Turned(ref upright) => !matches!(**upright, Shape::Tee(_)),
            Shape::Polygon { .. } | Shape::ThinWalled(_) => {
                self.balances(&self.outline, self.sides)
            }
            _ => true,
        }
    }

    /// Whether it is also its own mirror image top to bottom.
    pub fn is_doubly_symmetric(&self) -> bool {
        match self.shape {
            Shape::Tee(_) | Shape::Channel(_) | Shape::Angle { .. } => false,
            Shape::Haunched { tee, .. } => tee == 0.0,
            Shape::Turned(ref upright) => matches!(**upright, Shape::I(_)),
            Shape::Polygon { .. } | Shape::ThinWalled(_) => {
                self.is_symmetric() && self.balances(&self.outline.transposed(), self.heights)
            }
            _ => true,
        }
    }

    fn balances(&self, outline: &Outline, [left, right]: [f64; 2]) -> bool {
        /// Lets through coordinates that were rounded as they were typed.
        const TOLERANCE: f64 = 1e-4;
        outline.lopsidedness(right.max(-left)) <= TOLERANCE * self.area
    }

    /// A point measured from the centroid, in the shape's own coordinates and cleared of rounding.
    pub(super) fn place(&self, point: Point) -> Point {
        let placed = [0, 1].map(|k| point[k] + self.centroid[k]);
        placed.map(|value| if value.abs() > 1e-11 * self.depth() { value } else { 0.0 })
    }

    pub(super) fn slices(&self) -> &Slices {
        self.curve.slices()
    }
}
