//! Small linear complementarity problems, by Dantzig and Cottle's principal pivoting.

/// A pivot is zero below this share of its row's first diagonal entry.
const SINGULAR: f64 = 1e-7;
/// A row is met within this.
const MET: f64 = 1e-9;

/// The x ≥ 0 for which no entry of `matrix x − wanted` is negative, and each is zero where x is not.
/// `matrix` is symmetric, and its rows stand one after another.
///
/// That is a least value of ½ x·matrix x − wanted·x. `None` if the way down from 0 has no end.
pub(crate) fn complementary(mut matrix: Vec<f64>, wanted: &[f64]) -> Option<Vec<f64>> {
    let size = wanted.len();
    let scales: Vec<f64> = (0..size).map(|k| matrix[k * size + k].abs()).collect();
    // Each row holds its x if it is active, and otherwise its slack.
    let (mut values, mut is_active): (Vec<f64>, _) =
        (wanted.iter().map(|own| -own).collect(), vec![false; size]);
    let mut driven = None;
    for _ in 0..=6 * size {
        let unmet = (0..size).filter(|&k| !is_active[k] && values[k] < -MET);
        let Some(row) = driven.or_else(|| unmet.min_by(|&a, &b| values[a].total_cmp(&values[b])))
        else {
            return Some((0..size).map(|k| if is_active[k] { values[k] } else { 0.0 }).collect());
        };
        let rate = |k: usize| matrix[k * size + row];
        let emptied = (0..size).filter(|&k| is_active[k] && rate(k) < -SINGULAR);
        let ends = emptied.chain((rate(row) > SINGULAR * scales[row]).then_some(row));
        let first =
            ends.min_by(|&a, &b| (-values[a] / rate(a)).total_cmp(&(-values[b] / rate(b))))?;
        exchange(&mut matrix, &mut values, first);
        is_active[first] ^= true;
        driven = (first != row).then_some(row);
    }
    None
}

/// Makes a row give its variable in terms of its value.
fn exchange(matrix: &mut [f64], values: &mut [f64], pivot: usize) {
    let size = values.len();
    let inverse = matrix[pivot * size + pivot].recip();
    let mut solved: Vec<f64> =
        matrix[pivot * size..][..size].iter().map(|own| -own * inverse).collect();
    solved[pivot] = inverse;
    let value = -values[pivot] * inverse;
    for (row, own) in matrix.chunks_mut(size).zip(values.iter_mut()) {
        let factor = std::mem::take(&mut row[pivot]);
        row.iter_mut().zip(&solved).for_each(|(entry, more)| *entry += factor * more);
        *own += factor * value;
    }
    matrix[pivot * size..][..size].copy_from_slice(&solved);
    values[pivot] = value;
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    #[test]
    fn a_planted_solution_is_found_even_if_the_matrix_is_singular() {
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let size = random.usize(1..12);
            let root =
                DMatrix::from_fn(random.usize(1..=size + 2), size, |_, _| random.f64() - 0.5);
            let (matrix, either) =
                (root.tr_mul(&root), DVector::from_fn(size, |_, _| random.f64() - 0.5));
            let [planted, slacks] = [1.0, -1.0].map(|sign| either.map(|own| (sign * own).max(0.0)));
            let wanted = &matrix * planted - &slacks;
            let found = complementary(matrix.as_slice().into(), wanted.as_slice()).unwrap();
            let found = DVector::from(found);
            // The slacks are unique, although x need not be.
            assert!((&matrix * &found - wanted - &slacks).amax() < 1e-7, "{seed}");
            assert!(found.min() > -1e-9 && found.dot(&slacks).abs() < 1e-7, "{seed}");
        }
    }

    #[test]
    fn a_way_down_with_no_end_has_no_solution() {
        assert_eq!(complementary(vec![1.0, -1.0, -1.0, 1.0], &[1.0, -0.5]), None);
        assert_eq!(complementary(vec![1.0, -1.0, -1.0, 1.0], &[1.0, -1.5]), Some(vec![1.0, 0.0]));
    }
}
