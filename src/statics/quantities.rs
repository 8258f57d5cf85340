//! The pairs of numbers that the mechanics pass around, by name.

use std::ops::{Add, AddAssign, Index, IndexMut, Mul};

/// The axial force and the bending moment at a section.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Forces {
    pub n: f64,
    pub m: f64,
}

/// The movements on which [`Forces`] work, concentrated at a section.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Deformation {
    pub extension: f64,
    pub rotation: f64,
}

impl Forces {
    /// `self + factor × other`.
    pub fn plus(self, factor: f64, other: Self) -> Self {
        Self { n: self.n + factor * other.n, m: self.m + factor * other.m }
    }

    pub fn work(self, on: Deformation) -> f64 {
        self.n * on.extension + self.m * on.rotation
    }
}

impl Deformation {
    pub const NONE: Self = Self { extension: 0.0, rotation: 0.0 };

    pub const fn extension(extension: f64) -> Self {
        Self { extension, rotation: 0.0 }
    }

    pub const fn rotation(rotation: f64) -> Self {
        Self { extension: 0.0, rotation }
    }

    /// Its size as a rotation, with `length` as the lever of the extension.
    pub fn size(self, length: f64) -> f64 {
        super::largest([self.extension / length, self.rotation])
    }
}

impl Add for Deformation {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            extension: self.extension + other.extension,
            rotation: self.rotation + other.rotation,
        }
    }
}

impl AddAssign for Deformation {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul<f64> for Deformation {
    type Output = Self;

    fn mul(self, by: f64) -> Self {
        // Adding zero turns −0 into 0.
        Self { extension: self.extension * by + 0.0, rotation: self.rotation * by + 0.0 }
    }
}

/// The loads that are held at their value, or those that the load factor multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Constant,
    Growing,
}

/// One value for each part of the loads.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Parts<T> {
    pub constant: T,
    pub growing: T,
}

/// The multiples of the two parts that are applied.
pub(crate) type Factors = Parts<f64>;

impl Part {
    pub const BOTH: [Self; 2] = [Self::Constant, Self::Growing];
}

impl<T> Parts<T> {
    pub fn from_fn(mut value: impl FnMut(Part) -> T) -> Self {
        Self { constant: value(Part::Constant), growing: value(Part::Growing) }
    }

    pub fn map<'a, U>(&'a self, mut change: impl FnMut(&'a T) -> U) -> Parts<U> {
        Parts { constant: change(&self.constant), growing: change(&self.growing) }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + Clone {
        [&self.constant, &self.growing].into_iter()
    }

    /// Each value with its factor.
    pub fn factored(&self, factors: Factors) -> impl Iterator<Item = (&T, f64)> + Clone {
        self.iter().zip([factors.constant, factors.growing])
    }
}

impl Factors {
    /// The constant loads in full, and the others times `load_factor`.
    pub const fn at(load_factor: f64) -> Self {
        Self { constant: 1.0, growing: load_factor }
    }

    /// One part at its value, without the other.
    pub fn only(part: Part) -> Self {
        Self::from_fn(|each| f64::from(each == part))
    }

    /// `a × self + b × other`.
    pub fn mix(self, other: Self, [a, b]: [f64; 2]) -> Self {
        Self::from_fn(|part| a * self[part] + b * other[part])
    }
}

impl<T> Index<Part> for Parts<T> {
    type Output = T;

    fn index(&self, part: Part) -> &T {
        match part {
            Part::Constant => &self.constant,
            Part::Growing => &self.growing,
        }
    }
}

impl<T> IndexMut<Part> for Parts<T> {
    fn index_mut(&mut self, part: Part) -> &mut T {
        match part {
            Part::Constant => &mut self.constant,
            Part::Growing => &mut self.growing,
        }
    }
}
