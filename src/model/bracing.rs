//! What holds a member out of the frame's plane.

/// The restraints of a member that is checked out of its plane.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bracing {
    /// The bottom (local −y) face and the top one.
    pub faces: [Held; 2],
    /// Where the loads across the member act, if the problem says.
    pub load: Option<Level>,
}

/// Where one face is held sideways.
#[derive(Clone, Debug, Default)]
pub(crate) struct Held {
    /// Distances along the member, in order.
    pub at: Vec<f64>,
    pub is_continuous: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Bottom,
    Centroid,
    Top,
}

impl Bracing {
    /// The face that is held more often, as by purlins or rails.
    pub fn sheeted_face(&self) -> Option<usize> {
        let [bottom, top] = self.faces.each_ref().map(|face| (face.is_continuous, face.at.len()));
        (bottom != top).then_some(usize::from(top > bottom))
    }
}
