//! How a member has moved between its ends, as the results report it.

use std::sync::Arc;

use crate::elastic::Deflected;
use crate::model::{Frame, Vector};
use crate::statics::Motion;

#[derive(Clone, Debug)]
pub(crate) enum Displaced {
    /// Bent, and kinked at any hinges.
    Curved(Arc<Deflected>),
    /// Straight between these corners, each a distance along the member and a displacement.
    Straight(Vec<(f64, Vector)>),
}

impl Displaced {
    /// `[ux, uy]` at a distance along the member; where it stretches, that just before.
    pub fn at(&self, distance: f64) -> [f64; 2] {
        let moved = match self {
            Self::Curved(shape) => shape.at(distance),
            Self::Straight(corners) => between(corners, distance),
        };
        moved.map(|part| part + 0.0).into()
    }
}

pub(crate) fn between(corners: &[(f64, Vector)], distance: f64) -> Vector {
    let next = corners.partition_point(|&(at, _)| at < distance).min(corners.len() - 1);
    let ((from, near), (to, far)) = (corners[next.saturating_sub(1)], corners[next]);
    if to > from { near + (far - near) * ((distance - from) / (to - from)) } else { far }
}

impl Motion {
    /// `[ux, uy]` at a distance along the named member. `None` if there is no such member or point.
    pub fn displacement(&self, frame: &Frame, member: &str, distance: f64) -> Option<[f64; 2]> {
        let member = frame.locate(member, distance)?;
        let is_own = self.displacements.len() == frame.nodes.len();
        is_own.then(|| Displaced::Straight(self.path(frame, member)).at(distance))
    }
}
