//! The floors where tiers meet, and the modes in which they move.
//!
//! The reference design gives the modes, but any that spanned the floor's movements would be valid.

use itertools::Itertools;
use nalgebra::{Cholesky, DMatrix, Dyn};

use super::super::energy::Energy;
use super::tier::Tier;
use crate::order::Ordered;

/// A mode is free if the frame above resists it with less than this share of the stiffness below.
const FREE: f64 = 1e-10;
/// A frame stands if each pivot of its stiffness keeps this share of its diagonal.
const FIRM: f64 = 1e-7;
/// The most equations of a floor, with whose fourth power the work grows, and of a tier, which is dense.
const MOST_EQUATIONS: [usize; 2] = [36, 200];

pub(super) struct Floor {
    /// Its movements that strain nothing above, and the others, in falling order of the stiffness above over
    /// that below. The first of those are the columns' shortenings, as a rule, and reach furthest.
    pub free: DMatrix<f64>,
    pub modes: DMatrix<f64>,
    /// The amounts of each in any movement.
    pub free_amounts: DMatrix<f64>,
    pub amounts: DMatrix<f64>,
    /// How each free movement carries the nodes above, by the frame's equations.
    pub carried: DMatrix<f64>,
}

/// One under each tier, and one over the last. The first and the last are empty. `None` if they are too
/// large, or if the frame below one cannot stand alone.
pub(super) fn floors(energy: &Energy, tiers: &[Tier]) -> Option<Vec<Floor>> {
    if tiers
        .iter()
        .any(|tier| tier.below > MOST_EQUATIONS[0] || tier.equations.len() > MOST_EQUATIONS[1])
    {
        return None;
    }
    // A tier's stiffness, with that of the frame beyond some of its equations.
    let with = |tier: &Tier, places: &[usize], beyond: &DMatrix<f64>| {
        let mut matrix = tier.stiffness(energy, &tier.choices(&energy.reference));
        for (a, b) in (0..places.len()).cartesian_product(0..places.len()) {
            matrix[(places[a], places[b])] += beyond[(a, b)];
        }
        matrix
    };
    let (mut upper, mut following) = (vec![DMatrix::zeros(0, 0)], Vec::new());
    for tier in tiers.iter().rev() {
        let (matrix, below) = (with(tier, &tier.above, &upper[0]), tier.below);
        let own = firm(matrix.view_range(below.., below..).into_owned())?;
        let follows = -own.solve(&matrix.view_range(below.., ..below).into_owned());
        let eased = matrix.view_range(..below, below..) * &follows;
        upper.insert(0, matrix.view_range(..below, ..below) + eased);
        following.insert(0, follows);
    }
    let (mut lower, mut floors) = (DMatrix::zeros(0, 0), Vec::new());
    for (index, upper) in upper.iter().enumerate() {
        let mut floor = Floor::new(upper, lower.clone(), energy.strains.equations)?;
        let mut moved = floor.free.clone();
        for (tier, follows) in tiers.iter().zip(&following).skip(index) {
            let mut all = moved.clone().resize_vertically(tier.equations.len(), 0.0);
            all.rows_range_mut(tier.below..).copy_from(&(follows * moved));
            for (place, &equation) in tier.equations.iter().enumerate().skip(tier.below) {
                floor.carried.set_row(equation, &all.row(place));
            }
            moved = all.select_rows(&tier.above);
        }
        floors.push(floor);
        if let Some(tier) = tiers.get(index) {
            let flexibility = firm(with(tier, &(0..tier.below).collect_vec(), &lower))?.inverse();
            let flexibility = flexibility.select_rows(&tier.above).select_columns(&tier.above);
            lower = flexibility.cholesky()?.inverse();
        }
    }
    Some(floors)
}

/// `None` for a mechanism, which rounding can let through with a tiny pivot.
fn firm(stiffness: DMatrix<f64>) -> Option<Cholesky<f64, Dyn>> {
    let (diagonal, factors) = (stiffness.diagonal(), stiffness.cholesky()?);
    let pivots = factors.l_dirty().map_diagonal(|root| root * root);
    pivots.iter().zip(&diagonal).all(|(pivot, own)| *pivot > FIRM * own).then_some(factors)
}

impl Floor {
    /// From the stiffnesses of the frame above it and below it.
    fn new(upper: &DMatrix<f64>, lower: DMatrix<f64>, equations: usize) -> Option<Self> {
        let root = lower.cholesky()?.unpack().transpose();
        let inverse = root.clone().try_inverse()?;
        let (ratios, shapes) = eigen(inverse.tr_mul(upper) * &inverse)?;
        let (mut shapes, mut amounts) = (inverse * &shapes, shapes.tr_mul(&root));
        let count = ratios.iter().filter(|&&ratio| ratio > FREE).count();
        for (mode, ratio) in ratios.iter().enumerate().take(count) {
            // So that a mode's movement and its force are of one size, when their energies are.
            shapes.column_mut(mode).unscale_mut(ratio.powf(0.25));
            amounts.row_mut(mode).scale_mut(ratio.powf(0.25));
        }
        Some(Self {
            free: shapes.columns_range(count..).into_owned(),
            modes: shapes.columns_range(..count).into_owned(),
            free_amounts: amounts.rows_range(count..).into_owned(),
            amounts: amounts.rows_range(..count).into_owned(),
            carried: DMatrix::zeros(equations, ratios.len() - count),
        })
    }
}

/// The values of a symmetric matrix, the greatest first, and their vectors. `None` unless it is finite.
pub(super) fn eigen(matrix: DMatrix<f64>) -> Option<(Vec<f64>, DMatrix<f64>)> {
    if matrix.is_empty() || !matrix.sum().is_finite() {
        return matrix.is_empty().then_some((Vec::new(), matrix));
    }
    let found = matrix.symmetric_eigen();
    let values = &found.eigenvalues;
    let order =
        (0..values.len()).ordered_by(|&a, &b| values[b].total_cmp(&values[a])).collect_vec();
    Some((order.iter().map(|&k| values[k]).collect(), found.eigenvectors.select_columns(&order)))
}
