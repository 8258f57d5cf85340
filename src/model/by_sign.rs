//! Sizes that depend on the sign of a force.

/// A size under a positive force (sagging, or tension) and under a negative one. Neither is
/// negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BySign {
    pub positive: f64,
    pub negative: f64,
}

impl BySign {
    pub const UNLIMITED: Self = Self::both(f64::INFINITY);

    pub const fn both(size: f64) -> Self {
        Self { positive: size, negative: size }
    }

    /// The size that goes with the sign of `force`.
    pub fn of(self, force: f64) -> f64 {
        if force < 0.0 { self.negative } else { self.positive }
    }

    pub fn least(self) -> f64 {
        self.positive.min(self.negative)
    }

    pub fn greatest(self) -> f64 {
        self.positive.max(self.negative)
    }

    pub fn is_even(self) -> bool {
        self.positive == self.negative
    }

    /// Whether there is a limit on either side.
    pub fn is_limited(self) -> bool {
        self.least().is_finite()
    }

    /// The lesser size that is neither zero nor infinite, and otherwise infinity.
    pub fn typical(self) -> f64 {
        self.map(|size| if size > 0.0 { size } else { f64::INFINITY }).least()
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self { positive: change(self.positive), negative: change(self.negative) }
    }

    pub fn zip(self, other: Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            positive: join(self.positive, other.positive),
            negative: join(self.negative, other.negative),
        }
    }

    /// The work that a strength absorbs in a plastic deformation of either sign.
    pub fn work(self, deformation: f64) -> f64 {
        if deformation == 0.0 { 0.0 } else { self.of(deformation) * deformation.abs() }
    }
}
