//! The few properties that an analysis needs at each point of a member whose shape varies.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::{Flanged, Shape, Slices};
use crate::section::PlasticCurve;

/// How many shapes a thread remembers, at about 2 kB each.
const REMEMBERED: usize = 4096;

thread_local! {
    /// Like haunches and tapers, and each analysis and design of one, ask for the same depths again. The
    /// key is the bits of two dimensions.
    static KNOWN: RefCell<HashMap<[u64; 2], (Shape, InPlane)>> = RefCell::default();
}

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
        let key = match *shape {
            Shape::Haunched { profile, tee, .. } => [tee, profile.h],
            Shape::I(Flanged { b, h, .. }) | Shape::Box { b, h, .. } => [b, h],
            _ => return Self::integrated(shape),
        };
        let key = key.map(f64::to_bits);
        KNOWN.with_borrow_mut(|known| {
            if let Some((_, properties)) = known.get(&key).filter(|(other, _)| other == shape) {
                return properties.clone();
            }
            if known.len() == REMEMBERED {
                known.clear();
            }
            let properties = Self::integrated(shape);
            known.insert(key, (shape.clone(), properties.clone()));
            properties
        })
    }

    fn integrated(shape: &Shape) -> Self {
        let slices = Slices::new(&shape.outline());
        let ([area, _, i], heights) = (slices.total, slices.ends());
        let curve = Arc::new(PlasticCurve::new(slices));
        Self { area, i, wpl: curve.plastic_modulus(), heights, curve }
    }
}
