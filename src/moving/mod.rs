//! Moving loads in the analyses that take loads standing still.
//!
//! `search` tries positions, and `place` makes those that matter into combinations of their own, so
//! that each analysis runs as it always does. Shakedown needs no search: it takes all positions.

mod analyses;
mod influence;
mod place;
mod search;

pub(crate) use analyses::{at_collapse, check, design, elastic, for_report};
pub use influence::{Influence, InfluenceLine};
