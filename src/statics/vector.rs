//! Arithmetic on short vectors.

use crate::model::Vector;

/// Turns the force or translation in `[x, y, z]` and leaves the moment or rotation.
pub(crate) fn turn(axis: Vector, values: [f64; 3], how: fn(Vector, Vector) -> Vector) -> [f64; 3] {
    how(axis, Vector::of(values)).with(values[2])
}

pub(crate) fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `sum += factor × term`.
pub(crate) fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}

/// The largest size among `values`. A NaN wins, so that no check can pass on one.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .map(f64::abs)
        .fold(0.0, |most, size| if size > most || size.is_nan() { size } else { most })
}
