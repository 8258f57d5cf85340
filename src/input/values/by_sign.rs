//! Reads a size that may differ with the sign of the force.

use super::field::Field;
use super::keys::Key;
use super::quantity::Dimension;
use crate::model::BySign;

impl Field<'_> {
    /// One size for both signs, or a table of two `keys`, the positive one's first. `one` reads a
    /// single size, and `each` an entry of the table.
    pub fn by_sign(
        self,
        keys: &'static [Key],
        one: impl Fn(Self) -> Option<f64>,
        each: impl Fn(Self) -> Option<f64>,
    ) -> Option<BySign> {
        if !self.is_table() {
            return one(self).map(BySign::both);
        }
        let table = self.table(keys)?;
        let [positive, negative] = [0, 1].map(|k| each(table.require(keys[k].name)?));
        Some(BySign { positive: positive?, negative: negative? })
    }

    /// The same, where every size is positive and finite.
    pub fn positive_by_sign(self, keys: &'static [Key], dimension: Dimension) -> Option<BySign> {
        self.by_sign(keys, |one| one.positive(dimension), |each| each.positive(dimension))
    }

    /// A strength above zero, which may be unlimited. By sign, it may be zero on one side.
    pub fn capacity(self, keys: &'static [Key], dimension: Dimension) -> Option<BySign> {
        let one = |one: Self| one.must(one.unbounded(dimension)?, "positive", |size| size > 0.0);
        let capacity = self.by_sign(keys, one, |each| each.at_least_zero(dimension))?;
        self.must(capacity.greatest(), "positive on one side at least", |size| size > 0.0)?;
        Some(capacity)
    }

    /// A quantity that is zero or more, and possibly infinite.
    pub fn at_least_zero(self, dimension: Dimension) -> Option<f64> {
        self.must(self.unbounded(dimension)?, "zero or positive", |size| size >= 0.0)
    }
}
