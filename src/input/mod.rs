//! From bytes to a checked [`Frame`](crate::Frame).
//!
//! `encoding` decodes a `source`, and `syntax` turns TOML or JSON into one tree of `value`s, which
//! `build` also produces. `frame` hands each table of the tree to its reader. Readers take values
//! through `field` and `table`, which note every fault in the `context` and carry on, so that all
//! are reported at once. A sound frame is then searched for `slips` and odd `magnitudes`.

mod advice;
mod arguments;
pub mod build;
mod combinations;
mod context;
mod distance;
mod encoding;
mod field;
mod frame;
mod keys;
mod limits;
mod lines;
mod loads;
mod magnitudes;
mod moved;
mod names;
mod numeral;
mod plan;
mod quantity;
mod schema;
mod sections;
mod sized;
mod slips;
mod source;
mod spelling;
mod structure;
mod supports;
mod syntax;
mod table;
mod template;
mod typography;
mod value;

pub(crate) use arguments::{distance_along, find_member, moment};
pub use schema::schema;
pub use sized::Size;
pub use source::Source;
pub use template::{Template, TemplateKind};
