//! Moving loads, for the analyses that take loads standing still.
//!
//! `search` tries positions, and `place` makes those that matter into combinations of their own, so
//! that each analysis runs as it always does. Each says what it looks for in its own `moving` file.
//! Shakedown needs no search: it takes all positions.

mod place;
mod search;

pub(crate) use place::{Key, Placement, at_middles, only, place};
pub(crate) use search::{Aim, Found, Scores, search};

/// A smooth peak that is missed by this share of a member is missed by about its square in value.
pub(crate) const CLOSELY: f64 = 1e-4;
/// The same for the checks, which are dearer and are read to three figures.
pub(crate) const FAIRLY: f64 = 1e-3;
