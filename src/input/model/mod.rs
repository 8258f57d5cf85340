//! From the problem's tables to a checked frame.
//!
//! `frame` hands each table to its reader. A sound frame is then searched for what is not
//! `buildable`, for `slips` and for odd `magnitudes`.

mod arcs;
pub(super) mod arguments;
mod beams;
mod buildable;
mod cases;
mod combinations;
mod divide;
#[cfg(feature = "cli")]
pub(super) mod draft;
mod en1990;
pub(super) mod frame;
mod imperfection;
mod limits;
mod loads;
mod magnitudes;
mod members;
mod patterns;
mod plan;
mod restraints;
pub(super) mod sections;
mod slips;
mod structure;
mod supports;
mod symbols;
