//! The greatest `gains·y` at which each of many small matrices, all linear in y, is positive semidefinite.
//!
//! This is the primal-dual method of Helmberg, Kojima and Monteiro, with Mehrotra's corrector. Clarabel
//! needs LAPACK for such cones, and could not use the form that the matrices of a family share. A caller
//! checks the answer for itself, and need trust nothing here.

mod form;
mod frontal;

use itertools::{Itertools, izip};
use nalgebra::DMatrix;

pub(crate) use self::form::{Block, Form, Slot, Weights};
use self::frontal::Frontal;
use crate::parallel::each;

const MOST_ITERATIONS: usize = 80;
/// The sizes of a family's multipliers and of a slack at the start. From too small a start the steps stall.
const START: [f64; 2] = [500.0, 0.1];
/// A step goes this share of the way to the edge of the cones, which is found within the second.
const DAMPED: f64 = 0.95;
const BACKTRACK: f64 = 0.9;
/// The search has stalled when a step is less than this.
const LEAST_STEP: f64 = 1e-4;
/// A step aims at no less than this share of the gap.
const LEAST_CENTRING: f64 = 0.05;

/// Matrices of one form. The work is least if neighbouring families share most of their variables.
pub(crate) struct Family {
    pub form: Form,
    pub blocks: Vec<Block>,
}

pub(crate) struct Solution {
    pub y: Vec<f64>,
    /// For each block of each family, the gain for each unit added to its constant.
    pub shares: Vec<Vec<f64>>,
}

/// One block's matrix and its multiplier, or changes to them.
struct Pair {
    multiplier: DMatrix<f64>,
    slack: DMatrix<f64>,
}

/// What both steps of an iteration need of a block.
struct Linearised {
    /// Of the slack.
    inverse: DMatrix<f64>,
    /// The matrix at y, less the slack. `None` once they agree.
    residual: Option<DMatrix<f64>>,
}

struct Step {
    y: Vec<f64>,
    changes: Vec<Vec<Pair>>,
    /// How far the multipliers and the slacks can go.
    lengths: [f64; 2],
}

struct State<'a> {
    families: &'a [Family],
    gains: &'a [f64],
    y: Vec<f64>,
    pairs: Vec<Vec<Pair>>,
    is_feasible: bool,
}

/// An answer within each of some `gaps` of the best, which narrow; the wider the gap, the further it is
/// from the edges. The matrices should be of order 1. `None` if it finds none, or `is_late`.
pub(crate) fn maximise<const N: usize>(
    families: &[Family],
    gains: &[f64],
    gaps: [f64; N],
    is_late: &dyn Fn() -> bool,
) -> Option<[Solution; N]> {
    let start = |family: &Family| {
        let each = family.blocks.iter().map(|block| {
            // A block with large rows starts with a large slack.
            let size = block.rows.ncols();
            let slack = block.rows.tr_mul(&block.rows) + DMatrix::identity(size, size);
            let multiplier =
                slack.clone().cholesky()?.inverse() * START[0] / family.blocks.len() as f64;
            Some(Pair { multiplier, slack: slack * START[1] })
        });
        each.collect()
    };
    let pairs = families.iter().map(start).collect::<Option<_>>()?;
    let mut state = State { families, gains, y: vec![0.0; gains.len()], pairs, is_feasible: false };
    let mut iterations = 0..MOST_ITERATIONS;
    let found = gaps.map(|gap| {
        while (!state.is_feasible || state.gap() > gap)
            && !is_late()
            && iterations.next().and_then(|_| state.advance()).is_some()
        {}
        let shares = |pairs: &Vec<Pair>| pairs.iter().map(|own| corner(&own.multiplier)).collect();
        Solution { y: state.y.clone(), shares: state.pairs.iter().map(shares).collect() }
    });
    (state.is_feasible && !is_late()).then_some(found)
}

impl Family {
    /// Adds a variable to the last entry of each block, times a number for each.
    pub fn add(&mut self, variable: usize, numbers: impl Iterator<Item = f64>) {
        let place = self.blocks.first().map_or(0, |own| own.numbers.len());
        self.form.add(Slot::Number(place), variable, 1.0);
        self.blocks.iter_mut().zip(numbers).for_each(|(own, number)| own.numbers.push(number));
    }
}

impl State<'_> {
    fn gap(&self) -> f64 {
        self.pairs.iter().flatten().map(|own| own.multiplier.dot(&own.slack)).sum()
    }

    fn by_family<R: Send>(&self, work: impl Fn(usize, &Family) -> R + Sync) -> Vec<R> {
        each(&self.families.iter().enumerate().collect_vec(), |own| work(own.0, own.1))
    }

    /// `None` if it can go no further.
    fn advance(&mut self) -> Option<()> {
        let each = self.by_family(|index, family| {
            let (pairs, weights) = (&self.pairs[index], family.form.weights(&self.y));
            let linearised = family.blocks.iter().zip(pairs).map(|(block, pair)| {
                let inverse = pair.slack.clone().cholesky()?.inverse();
                let residual =
                    (!self.is_feasible).then(|| weights.matrix(block, 1.0) - &pair.slack);
                Some(Linearised { inverse, residual })
            });
            let linearised: Vec<Linearised> = linearised.collect::<Option<_>>()?;
            let sides =
                pairs.iter().zip(&linearised).map(|own| [&own.0.multiplier, &own.1.inverse]);
            let curvature = family.form.curvature(&family.blocks, &sides.collect_vec());
            Some((linearised, (family.form.variables(), curvature)))
        });
        let (linearised, curvatures): (Vec<_>, Vec<_>) = each.into_iter().collect::<Option<_>>()?;
        let factors = Frontal::new(self.gains.len(), curvatures);

        let trial = self.step(&linearised, &factors, None);
        let [primal, dual] = trial.lengths;
        let left = self.pairs.iter().flatten().zip(trial.changes.iter().flatten());
        let left = left.map(|(own, change)| {
            (&own.multiplier + &change.multiplier * primal)
                .dot(&(&own.slack + &change.slack * dual))
        });
        let (gap, size) = (self.gap(), self.pairs.iter().flatten().map(|own| own.slack.nrows()));
        let centring = (left.sum::<f64>() / gap).powi(2).clamp(LEAST_CENTRING, 1.0);
        let aim = centring * gap / size.sum::<usize>() as f64;

        let step = self.step(&linearised, &factors, Some((aim, &trial)));
        let [primal, dual] = step.lengths;
        if primal.max(dual) < LEAST_STEP {
            return None;
        }
        for (own, change) in self.pairs.iter_mut().flatten().zip(step.changes.iter().flatten()) {
            own.multiplier += &change.multiplier * primal;
            own.slack += &change.slack * dual;
        }
        crate::statics::add_scaled(&mut self.y, dual, &step.y);
        self.is_feasible |= dual == 1.0;
        Some(())
    }

    /// Newton's step towards no gap, or towards some `aim` for each eigenvalue after such a trial.
    fn step(
        &self,
        linearised: &[Vec<Linearised>],
        factors: &Frontal,
        aim: Option<(f64, &Step)>,
    ) -> Step {
        // Where each multiplier would go if y stayed.
        let targets = self.by_family(|index, family| {
            let each = izip!(0.., &self.pairs[index], &linearised[index]).map(|(k, pair, own)| {
                let size = pair.slack.nrows();
                let mut product = aim.map_or(DMatrix::zeros(size, size), |(aim, trial)| {
                    let change = &trial.changes[index][k];
                    DMatrix::from_diagonal_element(size, size, aim)
                        - &change.multiplier * &change.slack
                });
                own.residual.iter().for_each(|own| product.gemm(-1.0, &pair.multiplier, own, 1.0));
                product * &own.inverse
            });
            let targets = each.collect_vec();
            (family.form.slopes(&family.blocks, &targets), targets)
        });
        let mut y = self.gains.to_vec();
        targets.iter().flat_map(|own| &own.0).for_each(|&(variable, slope)| y[variable] += slope);
        factors.solve(&mut y);

        let each = self.by_family(|index, family| {
            let (weights, mut lengths) = (family.form.weights(&y), [1.0; 2]);
            let each =
                izip!(&family.blocks, &self.pairs[index], &linearised[index], &targets[index].1);
            let changes = each.map(|(block, pair, own, target)| {
                let mut slack = weights.matrix(block, 0.0);
                let multiplier = target - &pair.multiplier * &slack * &own.inverse;
                let multiplier = multiplier.symmetric_part() - &pair.multiplier;
                own.residual.iter().for_each(|own| slack += own);
                shorten(&mut lengths[0], &pair.multiplier, &multiplier);
                shorten(&mut lengths[1], &pair.slack, &slack);
                Pair { multiplier, slack }
            });
            (changes.collect_vec(), lengths)
        });
        let lengths = [0, 1].map(|k| each.iter().map(|own| own.1[k]).fold(1.0, f64::min));
        Step { y, changes: each.into_iter().map(|own| own.0).collect(), lengths }
    }
}

/// Until a matrix stays well inside its cone.
fn shorten(length: &mut f64, matrix: &DMatrix<f64>, change: &DMatrix<f64>) {
    while *length > 0.0 && (matrix + change * (*length / DAMPED)).cholesky().is_none() {
        *length *= if *length > LEAST_STEP { BACKTRACK } else { 0.0 };
    }
}

fn corner(matrix: &DMatrix<f64>) -> f64 {
    matrix[matrix.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A − y·1 is semidefinite up to A's least eigenvalue, and A is 1 + cᵀc for a fixed weight on some rows c.
    #[test]
    fn it_finds_the_least_eigenvalue_of_several_matrices() {
        let mut random = fastrand::Rng::with_seed(1);
        let (size, [least, unit]) = (4, [0, 1]);
        let factors =
            [(); 12].map(|()| DMatrix::from_fn(size + 1, size, |_, _| random.f64() - 0.5));
        let family = |factors: &[DMatrix<f64>]| {
            let mut form = Form::new(2 * size + 1, vec![0..size, size..2 * size]);
            (0..size).for_each(|k| form.add(Slot::Product(k, k), least, -1.0));
            (size..=2 * size).for_each(|k| form.add(Slot::Product(k, k), unit, 1.0));
            let block = |own: &DMatrix<f64>| {
                let mut rows = DMatrix::identity(2 * size + 1, size);
                rows.rows_mut(size, size + 1).copy_from(own);
                Block { rows, numbers: Vec::new(), constant: 0.0 }
            };
            Family { form, blocks: factors.iter().map(block).collect() }
        };
        let mut form = Form::new(0, Vec::new());
        form.add(Slot::Number(0), unit, -1.0);
        let block = Block { rows: DMatrix::zeros(0, 1), numbers: vec![1.0], constant: 1.0 };
        let mut families = factors.chunks(4).map(family).collect_vec();
        families.push(Family { form, blocks: vec![block] });

        let [found] = maximise(&families, &[1.0, 0.0], [1e-8], &|| false).unwrap();
        let eigenvalues = factors.iter().map(|own| own.tr_mul(own).symmetric_eigenvalues().min());
        let wanted = eigenvalues.fold(f64::INFINITY, f64::min);
        assert!(wanted > 1e-3 && (found.y[least] - wanted).abs() < 1e-7, "{:?} {wanted}", found.y);
        assert!((found.shares[3][0] - wanted).abs() < 1e-6);
        assert!(maximise(&families, &[1.0, 0.0], [1e-8], &|| true).is_none());
    }
}
