//! From a value of the tree to a number, a name or a table of known `keys`.
//!
//! `field` and `table` note each fault and carry on, so that all are reported at once.

mod by_sign;
pub(super) mod distance;
pub(super) mod field;
pub(super) mod keys;
pub(super) mod names;
pub(super) mod quantity;
pub(super) mod spelling;
pub(super) mod table;
