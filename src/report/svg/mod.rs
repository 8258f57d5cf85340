//! Results as drawings.
//!
//! `canvas` knows lines and labels, and nothing of structures. `frame`, `section` and `chart` draw
//! on it. `pictures` chooses the figures for each result, and `sheet` lays them out as one file.

mod arrows;
mod canvas;
mod chart;
mod curves;
mod foulkes;
mod frame;
mod history;
mod pictures;
mod section;
mod sheet;
mod travelling;

pub(super) use canvas::{Escaped, Figure, INHERITED, Px};
pub(super) use frame::{Linkwork, Loads, Span, View};
