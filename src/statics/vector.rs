//! Arithmetic on short vectors.

use crate::model::Vector;

/// Turns the force or translation in `[x, y, z]` and leaves the moment or rotation.
#[inline]
pub(crate) fn turn(axis: Vector, values: [f64; 3], how: fn(Vector, Vector) -> Vector) -> [f64; 3] {
    how(axis, Vector::of(values)).with(values[2])
}

#[inline]
pub(crate) fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    let mut sum = 0.0;
    for k in 0..N {
        sum += a[k] * b[k];
    }
    sum
}

/// `sum += factor × term`.
#[inline]
pub(crate) fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}

/// The largest size among `values`. A NaN wins, so that no check can pass on one.
#[inline]
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .map(f64::abs)
        .fold(0.0, |most, size| if size > most || size.is_nan() { size } else { most })
}
