//! The few properties that an analysis needs at each point of a member whose shape varies.

use std::sync::Arc;

use super::{Shape, Slices};
use crate::section::PlasticCurve;

/// The fields of `Geometry` that concern bending in the frame's plane.
#[derive(Clone, Debug)]
pub(crate) struct InPlane {
    pub area: f64,
    pub i: f64,
    pub wpl: f64,
    /// The lowest and highest z, from the centroid.
    pub heights: [f64; 2],
    pub curve: Arc<PlasticCurve>,
}

impl InPlane {
    /// Integrates a shape that is known to be valid.
    pub fn of(shape: &Shape) -> Self {
        let slices = Slices::new(&shape.outline());
        let ([area, _, i], heights) = (slices.total, slices.ends());
        let curve = Arc::new(PlasticCurve::new(slices));
        Self { area, i, wpl: curve.plastic_modulus(), heights, curve }
    }
}
