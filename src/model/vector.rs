//! Points, directions, forces and movements in the frame's plane.

use std::ops::{Add, Div, Index, Mul, Neg, Sub};

/// In a member's own axes, `x` is along it and `y` across it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vector {
    pub x: f64,
    pub y: f64,
}

impl Vector {
    pub const ZERO: Self = Self::new(0.0, 0.0);
    pub const X: Self = Self::new(1.0, 0.0);
    pub const Y: Self = Self::new(0.0, 1.0);

    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The force or the translation among a node's three values.
    pub const fn of([x, y, _]: [f64; 3]) -> Self {
        Self { x, y }
    }

    /// A node's three values, with this moment or rotation.
    pub const fn with(self, turning: f64) -> [f64; 3] {
        [self.x, self.y, turning]
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self::new(change(self.x), change(self.y))
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The anticlockwise moment of a force at this lever.
    pub fn cross(self, force: Self) -> f64 {
        self.x * force.y - self.y * force.x
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    /// Turned 90° anticlockwise.
    pub fn normal(self) -> Self {
        Self::new(-self.y, self.x)
    }
}

/// Components along `axis` and across it of a vector given in global axes.
pub(crate) fn to_local(axis: Vector, global: Vector) -> Vector {
    Vector::new(axis.dot(global), axis.cross(global))
}

/// The inverse of [`to_local`].
pub(crate) fn to_global(axis: Vector, Vector { x, y }: Vector) -> Vector {
    Vector::new(axis.x * x - axis.y * y, axis.y * x + axis.x * y)
}

impl From<Vector> for [f64; 2] {
    fn from(Vector { x, y }: Vector) -> Self {
        [x, y]
    }
}

/// By the number of a node's freedom: 0 for x and 1 for y.
impl Index<usize> for Vector {
    type Output = f64;

    fn index(&self, freedom: usize) -> &f64 {
        [&self.x, &self.y][freedom]
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Vector {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, by: f64) -> Self {
        self.map(|part| part * by)
    }
}

impl Div<f64> for Vector {
    type Output = Self;

    fn div(self, by: f64) -> Self {
        self.map(|part| part / by)
    }
}
