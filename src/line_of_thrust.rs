//! The joints of masonry, as results report them.

use serde::Serialize;

use crate::model::{Frame, Vector};
use crate::results::Hinge;
use crate::statics::{Actions, Capacity, Deformation, Discontinuity, Field, Forces, largest};

/// A joint this close to a limit, as a share of its force, is at it.
const TOUCHING: f64 = 1e-6;
/// A joint with less than this share of the largest force has none.
const NO_FORCE: f64 = 1e-7;

/// The forces across one joint of masonry, and where the line of thrust crosses it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MasonryJoint {
    /// The member's name.
    pub member: String,
    /// The distance along the member's centre line.
    pub at: f64,
    /// The force square to the joint, which is negative in compression.
    pub n: f64,
    /// The force along the joint.
    pub v: f64,
    /// The moment about its middle.
    pub m: f64,
    /// The distance of the thrust from its middle, towards local +y; zero where there is no force.
    pub eccentricity: f64,
    /// The global x of the thrust.
    pub x: f64,
    /// The global y of the thrust.
    pub y: f64,
    /// The face, as a [`Hinge`] names it, if the thrust is as near to one as it can come.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub face: Option<&'static str>,
    /// Whether the joint is on the point of sliding.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub sliding: bool,
}

impl MasonryJoint {
    /// In order along each member.
    pub(crate) fn all(frame: &Frame, actions: &Actions, field: &Field) -> Vec<Self> {
        let least = NO_FORCE * largest(field.forces.iter().map(|forces| forces[0]));
        let of_joint = |element: usize| {
            let ((whole, masonry), within) =
                frame.masonry_of(element).zip(frame.joint_in(element))?;
            let (at, diagram) =
                (whole.edge(element - whole.members.start), actions.diagram(field, element));
            let (Forces { n, m }, v) = (diagram.at(within), diagram.shear_at(within));
            let is_loaded = -n > least;
            let eccentricity = if is_loaded { m / -n } else { 0.0 };
            let Vector { x, y } = whole.curve.beside(at, eccentricity);
            let capacity = Capacity { scale: Forces { n: -n, m }, ..Capacity::of_joint(masonry) };
            let touches = is_loaded && capacity.utilisation(Forces { n, m }) > 1.0 - TOUCHING;
            let slides = |friction: f64| is_loaded && v.abs() > (1.0 - TOUCHING) * friction * -n;
            Some(Self {
                member: whole.name.clone(),
                at,
                n,
                v,
                m,
                eccentricity,
                x,
                y,
                face: touches.then(|| whole.face(m)),
                sliding: masonry.friction.is_some_and(slides),
            })
        };
        (0..frame.members.len()).filter_map(of_joint).collect()
    }
}

/// A hinge of a mechanism, which in masonry is placed on its face of the whole member.
pub(crate) fn hinge(
    frame: &Frame,
    actions: &Actions,
    field: &Field,
    hinge: &Discontinuity,
) -> Hinge {
    let (element, Deformation { extension, rotation }) = (hinge.station.member, hinge.amount);
    let Some((whole, masonry)) = frame.masonry_of(element) else {
        return Hinge::new(frame, *hinge, actions.forces_at(field, hinge.station));
    };
    let slides = actions.slides(element, hinge.station.piece);
    let turns = !slides && rotation != 0.0;
    let half = masonry.depth / 2.0;
    let at = whole.edge(element - whole.members.start);
    let pivot =
        whole.curve.beside(at, if turns { (extension / rotation).clamp(-half, half) } else { 0.0 });
    Hinge {
        member: whole.name.clone(),
        at,
        x: pivot.x,
        y: pivot.y,
        rotation: if turns { rotation } else { 0.0 },
        face: turns.then(|| whole.face(rotation)),
        slip: (slides && rotation != 0.0).then(|| -rotation * frame.members[element].length),
        joint: false,
        ..Hinge::new(frame, *hinge, actions.diagram(field, element).at(hinge.at))
    }
}
