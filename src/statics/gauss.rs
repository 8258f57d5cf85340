//! Gauss–Legendre quadrature.

use std::sync::LazyLock;

use nalgebra::DMatrix;

/// The most points of any rule.
const MOST_POINTS: usize = 9;

/// By Golub and Welsch: the points are the eigenvalues of the Jacobi matrix.
static RULES: LazyLock<Vec<Vec<(f64, f64)>>> = LazyLock::new(|| {
    let rule = |points: usize| {
        let beside = |k: usize| k as f64 / (4.0 * (k as f64).powi(2) - 1.0).sqrt();
        let entry = |i: usize, j: usize| if i.abs_diff(j) == 1 { beside(i.max(j)) } else { 0.0 };
        let eigen = DMatrix::from_fn(points, points, entry).symmetric_eigen();
        let point = |k| ((eigen.eigenvalues[k] + 1.0) / 2.0, eigen.eigenvectors[(0, k)].powi(2));
        (0..points).map(point).collect()
    };
    (1..=MOST_POINTS).map(rule).collect()
});

/// The points between `from` and `to`, with their weights, that integrate any polynomial of this
/// degree exactly.
pub(crate) fn gauss(degree: usize, from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
    RULES[degree / 2].iter().map(move |(t, weight)| (from + t * (to - from), weight * (to - from)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_is_exact_to_its_degree() {
        for degree in 0..2 * MOST_POINTS {
            let sum: f64 = gauss(degree, 0.0, 2.0).map(|(x, w)| w * x.powi(degree as i32)).sum();
            let exact = 2f64.powi(degree as i32 + 1) / (degree + 1) as f64;
            assert!((sum / exact - 1.0).abs() < 1e-13);
        }
    }
}
