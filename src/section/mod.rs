//! From a shape and a steel to strength and stiffness.
//!
//! Points are `[y, z]`: y across, z up in the frame's plane. A positive moment stretches the
//! bottom, a positive axial force is tension, and moments are taken about the centroid.

mod catalogue;
mod cross_section;
mod curvature;
pub(crate) mod eurocode;
mod geometry;
mod grades;
mod plastic;
mod properties;
mod sideways;
mod steel;
mod stress;
mod summary;
#[cfg(test)]
mod tests;
mod variation;
mod warping;

pub(crate) use catalogue::{Catalogue, Profile, letters_of};
pub(crate) use cross_section::CrossSection;
pub use curvature::PartlyPlastic;
pub use eurocode::Slenderness;
pub(crate) use geometry::{Axis, Fabrication, Flanged, Geometry, InPlane, Shape, Wall};
pub(crate) use plastic::PlasticCurve;
pub use properties::ShapeProperties;
pub(crate) use sideways::{Flange, Sideways};
pub(crate) use steel::{Material, Steel, Strength, megapascal, steel_mass};
pub use stress::{
    DepthStress, NeutralAxis, PointStress, SectionForces, StressState, Stresses, WallFlow,
};
pub use summary::{SectionProperties, SectionReport};
pub(crate) use variation::Variation;
