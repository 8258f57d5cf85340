//! Drawings of a grillage: its plan with its hinges, and oblique views of what acts along z.

mod figures;
mod loads;
mod oblique;
mod plan;

pub(crate) use oblique::Oblique;
