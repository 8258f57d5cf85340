//! How the matrices of a family depend on the variables.
//!
//! Each is `rowsᵀ W rows`, with a sum of numbers added to its last entry. The rows and the numbers are
//! its own. The weights, W and those of the numbers, are linear in the variables and common to all.

use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

#[derive(Clone)]
pub(crate) struct Form {
    rows: usize,
    /// Sets of rows most of whose products are used. They only save time.
    crowds: Vec<Range<usize>>,
    slots: IndexSet<Slot>,
    variables: IndexSet<usize>,
    terms: Vec<Term>,
}

/// What a weight multiplies.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    /// Of two rows.
    Product(usize, usize),
    Number(usize),
}

/// With places among a form's own slots and variables.
#[derive(Clone, Copy)]
struct Term {
    slot: usize,
    variable: usize,
    factor: f64,
}

pub(crate) struct Block {
    pub rows: DMatrix<f64>,
    pub numbers: Vec<f64>,
    /// Added to the last entry, with no weight.
    pub constant: f64,
}

pub(crate) struct Weights {
    products: DMatrix<f64>,
    numbers: Vec<(usize, f64)>,
}

/// `rows M rowsᵀ` for each of a block's two matrices M, with a row for each block. After the block's own
/// rows comes the unit row of its last entry.
struct Spread {
    size: usize,
    sides: [DMatrix<f64>; 2],
}

impl Form {
    pub fn new(rows: usize, crowds: Vec<Range<usize>>) -> Self {
        Self { rows, crowds, slots: IndexSet::new(), variables: IndexSet::new(), terms: Vec::new() }
    }

    /// Adds `factor × variable` to the weight of a slot.
    pub fn add(&mut self, slot: Slot, variable: usize, factor: f64) {
        let (slot, variable) = (self.slots.insert_full(slot), self.variables.insert_full(variable));
        self.terms.push(Term { slot: slot.0, variable: variable.0, factor });
    }

    pub fn variables(&self) -> Vec<usize> {
        self.variables.iter().copied().collect()
    }

    pub fn weights(&self, y: &[f64]) -> Weights {
        let (mut products, mut numbers) = (DMatrix::zeros(self.rows, self.rows), Vec::new());
        for term in &self.terms {
            let weight = term.factor * y[self.variables[term.variable]];
            match self.slots[term.slot] {
                Slot::Product(a, b) => products[(a, b)] += weight,
                Slot::Number(number) => numbers.push((number, weight)),
            }
        }
        Weights { products: products.symmetric_part(), numbers }
    }

    /// The slope of Σ matrix · multiplier, in parts that each belong to a variable.
    pub(super) fn slopes(
        &self,
        blocks: &[Block],
        multipliers: &[DMatrix<f64>],
    ) -> Vec<(usize, f64)> {
        let mut products = DMatrix::zeros(self.rows, self.rows);
        for (block, own) in blocks.iter().zip(multipliers) {
            products.gemm(1.0, &(&block.rows * own), &block.rows.transpose(), 1.0);
        }
        let slope = |slot: Slot| match slot {
            Slot::Product(a, b) => products[(a, b)].midpoint(products[(b, a)]),
            Slot::Number(number) => {
                let each = blocks.iter().zip(multipliers);
                each.map(|(block, own)| block.numbers[number] * super::corner(own)).sum()
            }
        };
        let each = self.terms.iter();
        each.map(|own| (self.variables[own.variable], own.factor * slope(self.slots[own.slot])))
            .collect()
    }

    /// Σ trace(A X B Y) over the blocks, for the slopes A and B of each two variables. `sides` are X and Y.
    pub(super) fn curvature(&self, blocks: &[Block], sides: &[[&DMatrix<f64>; 2]]) -> DMatrix<f64> {
        let by_slot = self.between_slots(blocks, &Spread::new(self.rows, blocks, sides));
        let gathered = |matrix: &DMatrix<f64>| {
            let mut sums = DMatrix::zeros(matrix.nrows(), self.variables.len());
            for own in &self.terms {
                sums.column_mut(own.variable).axpy(own.factor, &matrix.column(own.slot), 1.0);
            }
            sums
        };
        gathered(&gathered(&by_slot).transpose())
    }

    fn between_slots(&self, blocks: &[Block], spread: &Spread) -> DMatrix<f64> {
        let (mut products, mut numbers) = (Vec::new(), Vec::new());
        for (place, &slot) in self.slots.iter().enumerate() {
            match slot {
                Slot::Product(a, b) => products.push((place, [a, b])),
                Slot::Number(number) => numbers.push((place, number)),
            }
        }
        let mut all = DMatrix::zeros(self.slots.len(), self.slots.len());
        let mut set = |i: usize, j: usize, value: f64| (all[(i, j)], all[(j, i)]) = (value, value);

        let crowd = |pair: [usize; 2]| {
            self.crowds.iter().position(|own| pair.iter().all(|row| own.contains(row)))
        };
        let sets = (0..self.crowds.len()).map(Some).chain([None]).map(|index| {
            let own = products.iter().filter(|own| crowd(own.1) == index).collect_vec();
            (index.map(|index| &self.crowds[index]), own)
        });
        let sets = sets.collect_vec();
        for (first, second) in (0..sets.len()).flat_map(|k| (k..sets.len()).map(move |j| (k, j))) {
            let ((left, ours), (right, theirs)) = (&sets[first], &sets[second]);
            let table =
                left.zip(*right).map(|(left, right)| (spread.sums(left, right), left, right));
            for (index, &&(i, [a, b])) in ours.iter().enumerate() {
                for &&(j, [c, d]) in &theirs[if first == second { index } else { 0 }..] {
                    let pairs = [[a, c, b, d], [a, d, b, c], [b, c, a, d], [b, d, a, c]];
                    let each = pairs.map(|[p, q, r, s]| match &table {
                        Some((sums, left, right)) => {
                            let at = |p: usize, q: usize| {
                                (p - left.start) * right.len() + q - right.start
                            };
                            sums[(at(r, s), at(p, q))]
                        }
                        None => spread.of(0, p, q).dot(&spread.of(1, r, s)),
                    });
                    set(i, j, each.iter().sum::<f64>() / 4.0);
                }
            }
        }

        // A number is a multiple of the last entry, whose curvature with each slot is found block by block.
        let last = self.rows;
        let own =
            DMatrix::from_fn(numbers.len(), blocks.len(), |k, n| blocks[n].numbers[numbers[k].1]);
        let with_last = |a: usize, b: usize| -> DVector<f64> {
            (spread.of(0, a, last).component_mul(&spread.of(1, b, last))
                + spread.of(0, b, last).component_mul(&spread.of(1, a, last)))
                / 2.0
        };
        let each = self.slots.iter().map(|&slot| match slot {
            Slot::Product(a, b) => with_last(a, b),
            Slot::Number(number) => {
                with_last(last, last).map_with_location(|n, _, own| own * blocks[n].numbers[number])
            }
        });
        let crossed = own * DMatrix::from_columns(&each.collect_vec());
        for (&(place, _), row) in numbers.iter().zip(crossed.row_iter()) {
            row.iter().enumerate().for_each(|(other, &value)| set(place, other, value));
        }
        all
    }
}

impl Weights {
    /// With this share of the block's constant.
    pub fn matrix(&self, block: &Block, share: f64) -> DMatrix<f64> {
        let mut matrix = block.rows.transpose() * (&self.products * &block.rows);
        let numbers = self.numbers.iter().map(|&(number, weight)| weight * block.numbers[number]);
        let last = matrix.len() - 1;
        matrix[last] += share * block.constant + numbers.sum::<f64>();
        matrix
    }
}

impl Spread {
    fn new(rows: usize, blocks: &[Block], sides: &[[&DMatrix<f64>; 2]]) -> Self {
        let size = rows + 1;
        let mut columns = [(); 2].map(|()| Vec::with_capacity(size * size * blocks.len()));
        for (block, sides) in blocks.iter().zip(sides) {
            let mut rows = block.rows.clone().insert_row(rows, 0.0);
            let last = rows.len() - 1;
            rows[last] = 1.0;
            let transposed = rows.transpose();
            for (all, &side) in columns.iter_mut().zip(sides) {
                all.extend_from_slice((&rows * side * &transposed).as_slice());
            }
        }
        let sides =
            columns.map(|own| DMatrix::from_vec(size * size, blocks.len(), own).transpose());
        Self { size, sides }
    }

    /// One entry, for each block.
    fn of(&self, side: usize, a: usize, b: usize) -> nalgebra::DVectorView<'_, f64> {
        self.sides[side].column(a * self.size + b)
    }

    /// Over the blocks, of each entry of the second side between two sets of rows times each of the first.
    fn sums(&self, left: &Range<usize>, right: &Range<usize>) -> DMatrix<f64> {
        let entries = left.clone().cartesian_product(right.clone());
        let entries = entries.map(|(a, b)| a * self.size + b).collect_vec();
        self.sides[1].select_columns(&entries).transpose() * self.sides[0].select_columns(&entries)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slopes_and_curvature_are_those_of_the_matrices_themselves() {
        let mut random = fastrand::Rng::with_seed(1);
        let (rows, count, size) = (9, 14, 4);
        let mut form = Form::new(rows, vec![0..3, 4..8]);
        for k in 0..60 {
            let slot = match k % 5 {
                0 => Slot::Number(random.usize(..3)),
                _ => Slot::Product(random.usize(..rows), random.usize(..rows)),
            };
            form.add(slot, (5 * k) % count, random.f64() - 0.5);
        }
        let mut any = |rows| DMatrix::from_fn(rows, size, |_, _| random.f64() - 0.5);
        let blocks = [(); 5].map(|()| Block {
            rows: any(rows),
            numbers: any(1).as_slice().into(),
            constant: 7.0,
        });
        let sides = [(); 5].map(|()| [any(size).symmetric_part(), any(size).symmetric_part()]);
        let slope = |variable: usize, block: &Block| {
            form.weights(&(0..count).map(|k| f64::from(k == variable)).collect_vec())
                .matrix(block, 0.0)
        };
        let curvature =
            form.curvature(&blocks, &sides.iter().map(|own| own.each_ref()).collect_vec());
        let slopes = form.slopes(&blocks, &sides.clone().map(|[first, _]| first));
        assert_eq!(form.variables().len(), count);
        for (i, first) in form.variables().into_iter().enumerate() {
            let each = || blocks.iter().zip(&sides);
            let wanted: f64 = each().map(|(block, [x, _])| slope(first, block).dot(x)).sum();
            let found: f64 = slopes.iter().filter(|own| own.0 == first).map(|own| own.1).sum();
            assert!((found - wanted).abs() < 1e-12);
            for (j, second) in form.variables().into_iter().enumerate() {
                let each = each()
                    .map(|(own, [x, y])| (slope(first, own) * x * slope(second, own) * y).trace());
                assert!((curvature[(i, j)] - each.sum::<f64>()).abs() < 1e-12, "{i} {j}");
            }
        }
    }
}
