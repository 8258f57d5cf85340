//! A positive definite matrix that is a sum of parts, to be factorised for many weights of the parts.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::ldl::Ldl;

pub(crate) struct WeightedSum {
    size: usize,
    /// With no values yet.
    blank: Ldl,
    terms: Vec<Term>,
}

struct Term {
    place: usize,
    part: usize,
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
        let mut entries: BTreeMap<([usize; 2], usize), f64> = BTreeMap::new();
        let mut columns = vec![Vec::new(); size];
        for (part, terms) in rows {
            for (&(row, a), &(column, b)) in
                terms.iter().cartesian_product(terms).filter(|(a, b)| a.0 <= b.0)
            {
                *entries.entry(([row, column], *part)).or_default() += a * b;
                columns[column].extend((row < column).then_some(row));
            }
        }
        let blank = (size > 0).then(|| Ldl::new(columns, 0))?;
        let terms = entries.into_iter().map(|(([row, column], part), value)| {
            Some(Term { place: blank.place(row, column)?, part, value })
        });
        Some(Self { size, terms: terms.collect::<Option<_>>()?, blank })
    }

    /// `None` unless the sum is positive definite.
    pub fn factorise(&self, weights: &[f64]) -> Option<Weighted> {
        let mut factors = self.blank.clone();
        for &Term { place, part, value } in &self.terms {
            factors.values[place] += weights[part] * value;
        }
        (factors.factorise()? == 0).then_some(Weighted { size: self.size, factors })
    }
}

impl Weighted {
    /// The solutions for several right sides, which stand one after another.
    pub fn solve(&mut self, sides: &[f64]) -> Vec<f64> {
        let mut solutions = sides.to_vec();
        solutions.chunks_mut(self.size).for_each(|side| self.factors.solve(side));
        solutions
    }
}
