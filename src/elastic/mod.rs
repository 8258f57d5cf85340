//! First-order linear elastic analysis, exact within members, and the elastic critical load.

mod buckling;
mod compliance;
mod imposed;
mod needs;
mod settle;
mod shape;
mod structure;
mod twist;

pub(crate) use buckling::{Buckling, Mode};
pub(crate) use compliance::Rigidity;
pub(crate) use imposed::Imposed;
pub(crate) use settle::{Fixity, Regime, Settled};
pub(crate) use shape::{Chord, Deflected, Length};
pub(crate) use structure::{Response, Structure};
pub(crate) use twist::remove_free_twist;
