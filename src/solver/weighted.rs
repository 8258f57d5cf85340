//! A positive definite matrix that is a sum of parts, to be factorised for many weights of the parts.

use std::collections::BTreeMap;

use itertools::Itertools;
use nalgebra::Vector4;

use super::ldl::Ldl;

pub(crate) struct WeightedSum {
    size: usize,
    /// With no values yet.
    blank: Ldl,
    terms: Vec<Term>,
}

struct Term {
    place: u32,
    part: u32,
    value: f64,
}

/// The sum for some weights, factorised.
pub(crate) struct Weighted {
    size: usize,
    factors: Ldl,
}

impl WeightedSum {
    /// `Σ weight[part] × row rowᵀ`. `None` if the matrix is empty.
    pub fn of_squares(size: usize, rows: &[(usize, Vec<(usize, f64)>)]) -> Option<Self> {
        // By part, so that one sum need not wait for the last.
        let mut entries: BTreeMap<(usize, [usize; 2]), f64> = BTreeMap::new();
        let mut columns = vec![Vec::new(); size];
        for (part, terms) in rows {
            for (&(row, a), &(column, b)) in
                terms.iter().cartesian_product(terms).filter(|(a, b)| a.0 <= b.0)
            {
                *entries.entry((*part, [row, column])).or_default() += a * b;
                columns[column].extend((row < column).then_some(row));
            }
        }
        let blank = (size > 0).then(|| Ldl::new(columns, 0))?;
        let terms =
            entries.into_iter().filter(|own| own.1 != 0.0).map(|((part, [row, column]), value)| {
                Some(Term {
                    place: blank.place(row, column)?.try_into().ok()?,
                    part: part.try_into().ok()?,
                    value,
                })
            });
        Some(Self { size, terms: terms.collect::<Option<_>>()?, blank })
    }

    /// `None` unless the sum is positive definite.
    pub fn factorise(&self, weights: &[f64]) -> Option<Weighted> {
        let mut factors = self.blank.clone();
        let values = &mut factors.values[..];
        for &Term { place, part, value } in &self.terms {
            values[place as usize] += weights[part as usize] * value;
        }
        (factors.factorise()? == 0).then_some(Weighted { size: self.size, factors })
    }
}

impl Weighted {
    /// The solutions for several right sides, which stand one after another.
    pub fn solve(&self, sides: &[f64]) -> Vec<f64> {
        let mut solutions = sides.to_vec();
        let (size, mut together) = (self.size, Vec::new());
        for batch in solutions.chunks_mut(4 * size) {
            if batch.len() == size {
                self.factors.solve_with(batch, &mut vec![0.0; size]);
                continue;
            }
            // Four take little longer than one.
            together.resize(2 * size, Vector4::zeros());
            let (values, room) = together.split_at_mut(size);
            for (k, side) in batch.chunks(size).enumerate() {
                values.iter_mut().zip(side).for_each(|(all, own)| all[k] = *own);
            }
            self.factors.solve_with(values, room);
            for (k, side) in batch.chunks_mut(size).enumerate() {
                values.iter().zip(side).for_each(|(all, own)| *own = all[k]);
            }
        }
        solutions
    }
}
