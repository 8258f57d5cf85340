//! From bytes to a checked [`Frame`](crate::Frame).
//!
//! | Module | Its job |
//! |---|---|
//! | `text` | Bytes, as TOML or JSON, to one tree of values. |
//! | `values` | A value of that tree to a number, a name or a table of known keys. |
//! | `model` | The tables to a frame, with every fault reported at once. |
//! | `source`, `build` | The two ways in: a file's text, and Rust that makes the same tree. |
//! | `template`, `written`, `sized`, `moved`, `schema` | Writing problem files, and describing them. |
//! | `edit` | The least change of a text that makes a change in its drawing. |

pub mod build;
#[cfg(feature = "cli")]
mod edit;
mod model;
mod moved;
mod schema;
mod sized;
mod source;
mod template;
mod text;
mod values;
mod written;

pub(crate) use model::arguments::{
    distance_along, find_member, find_node, is_spelt, moment, unknown_node,
};
pub use schema::schema;
pub use sized::Size;
pub use source::Source;
pub use template::{Template, TemplateKind};
#[cfg(feature = "cli")]
pub(crate) use {
    edit::{Edit, afresh, edited},
    model::draft::Draft,
};
