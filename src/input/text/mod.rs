//! From bytes to one tree of values, and the faults found on the way, each with its line.
//!
//! `encoding` decodes the bytes, `typography` mends the text, and `syntax` turns TOML or JSON into
//! `value`s, plain TOML by way of `streamed`. Every fault and warning is noted in the `context`.

mod advice;
pub(super) mod context;
pub(super) mod encoding;
mod lines;
pub(super) mod numeral;
mod streamed;
pub(super) mod syntax;
mod typography;
pub(super) mod value;
