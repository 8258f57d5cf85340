//! The cross-section rules of EN 1993-1-1:2005 that a plastic analysis rests on.

mod class;
mod parts;
mod shear;

pub use class::Slenderness;
