//! The groups of a few storeys, and how their members settle among themselves.
//!
//! Some movements strain one tier alone, and some stresses balance within it. A trial displacement
//! or stress can take the best of those for each design of the tier, whatever the others choose.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

use super::super::energy::Energy;
use super::super::space::{DesignSpace, Range};
use crate::order::Ordered;
use crate::solver::Triplets;
use crate::statics::{add_scaled, largest};

/// The most designs and strains of a tier. Each design needs a dense factorisation.
const MOST_DESIGNS: usize = 12_000;
const MOST_STRAINS: usize = 240;
/// The strains of given sections and of springs go into tiers of this many, with nothing to choose.
const GIVEN_STRAINS: usize = 48;
/// A field is local if no more than this share of its energy lies outside the tier.
const LEAK: f64 = 1e-11;

/// Strains, stresses and stiffnesses are scaled so that the reference design has k = 1.
pub(super) struct Tier {
    pub groups: Vec<usize>,
    /// Its strains' places among the frame's.
    pub rows: Vec<usize>,
    /// The root of each strain's k in the reference design.
    pub scales: Vec<f64>,
    equations: Vec<usize>,
    /// The strains from the displacements of `equations`.
    shapes: DMatrix<f64>,
    /// Each strain's part within the tier. The last part has k = 1.
    parts: Vec<usize>,
    reference: Vec<f64>,
    movements: Local,
    self_stresses: Local,
}

/// An orthonormal basis of local fields.
struct Local {
    basis: DMatrix<f64>,
    /// `basisᵀ basis` over the strains of each part.
    squares: Vec<DMatrix<f64>>,
}

/// One design of a tier, ready to settle: for its movements, and then for its self-stresses.
pub(super) struct Settled([Factored; 2]);

struct Factored {
    /// k or 1/k, by part.
    weights: DVector<f64>,
    /// The Cholesky factor of the local fields' energy.
    lower: DMatrix<f64>,
}

/// What a trial displacement and stress leave unbalanced and unfitted in a tier, by part.
pub(super) struct Misfit([DMatrix<f64>; 2]);

/// The mean over a blend of a tier's designs of what is left when each has settled.
#[derive(Clone)]
pub(super) struct Condensed {
    /// The local strains that stresses cause.
    pub local: DMatrix<f64>,
    /// The share of stresses that goes on to the rest of the frame.
    pub passed: DMatrix<f64>,
    pub stiffness: DMatrix<f64>,
    pub flexibility: DMatrix<f64>,
}

/// `None` if some group is too large.
pub(super) fn tiers(energy: &Energy, range: &Range) -> Option<Vec<Tier>> {
    let rows_of =
        |group: usize| energy.strains.rows.iter().positions(move |row| row.0 / 2 == group);
    let sizes = (0..range.len()).map(|group| rows_of(group).count()).collect_vec();
    if sizes.iter().any(|&size| size > MOST_STRAINS) {
        return None;
    }
    let chosen = stacked(energy.space, range, &sizes).into_iter().map(|groups| {
        let rows = groups.iter().flat_map(|&group| rows_of(group)).collect();
        Tier::new(energy, groups, rows)
    });
    let given = rows_of(range.len()).collect_vec();
    let given = given.chunks(GIVEN_STRAINS).map(|rows| Tier::new(energy, Vec::new(), rows.into()));
    chosen.chain(given).collect()
}

/// Gathers groups that stand at the same heights, from the roof down. Any grouping is valid.
fn stacked(space: &DesignSpace, range: &Range, strains: &[usize]) -> Vec<Vec<usize>> {
    let mut heights = vec![(f64::NEG_INFINITY, f64::INFINITY); range.len()];
    for (member, group) in space.sized_members() {
        for y in space.frame.members[member].nodes.map(|node| space.frame.nodes[node].y) {
            heights[group] = (heights[group].0.max(y), heights[group].1.min(y));
        }
    }
    let mut tiers: Vec<Vec<usize>> = Vec::new();
    for group in (0..range.len()).ordered_by(|&a, &b| {
        heights[b].0.total_cmp(&heights[a].0).then(heights[a].1.total_cmp(&heights[b].1))
    }) {
        let has_room = |tier: &&mut Vec<usize>| {
            let with = || tier.iter().chain([&group]);
            heights[group].0 > heights[tier[0]].1
                && with().map(|&group| range[group].len()).product::<usize>() <= MOST_DESIGNS
                && with().map(|&group| strains[group]).sum::<usize>() <= MOST_STRAINS
        };
        match tiers.last_mut().filter(has_room) {
            Some(tier) => tier.push(group),
            None => tiers.push(vec![group]),
        }
    }
    tiers
}

impl Tier {
    fn new(energy: &Energy, groups: Vec<usize>, rows: Vec<usize>) -> Option<Self> {
        let (all, stiffnesses) = (&energy.strains.rows, energy.stiffnesses());
        let scales = rows.iter().map(|&row| stiffnesses[all[row].0].sqrt()).collect_vec();
        let own = groups.iter().flat_map(|group| [2 * group, 2 * group + 1]).collect_vec();
        let place = |row: &usize| own.iter().position(|&part| part == all[*row].0);
        let parts = rows.iter().map(|row| place(row).unwrap_or(own.len())).collect_vec();
        let terms =
            || rows.iter().enumerate().flat_map(|(k, &row)| all[row].1.iter().map(move |t| (k, t)));
        let equations = terms().map(|(_, term)| term.0).ordered().dedup().collect_vec();
        let mut shapes = DMatrix::zeros(rows.len(), equations.len());
        for (k, &(equation, share)) in terms() {
            shapes[(k, equations.binary_search(&equation).ok()?)] += scales[k] * share;
        }
        let none = || Local::new(DMatrix::zeros(rows.len(), 0), &parts, own.len());
        let mut tier = Self {
            reference: own.iter().map(|&part| stiffnesses[part]).collect(),
            movements: none(),
            self_stresses: none(),
            groups,
            rows,
            scales,
            equations,
            shapes,
            parts,
        };
        let count = tier.rows.len();
        if !tier.groups.is_empty() && count > 0 {
            // Of a strain imposed on the tier, the frame follows all if it is a local movement, and
            // none if it is a self-stress.
            let mut loads = DMatrix::zeros(energy.strains.equations, count);
            tier.add_loads(&mut loads, &DMatrix::identity(count, count));
            let eigen = tier.strains(&energy.displacements(&loads)?).symmetric_eigen();
            [tier.movements, tier.self_stresses] = [1.0, 0.0].map(|followed| {
                let kept = eigen.eigenvalues.iter().positions(|v| (v - followed).abs() < LEAK);
                let basis = eigen.eigenvectors.select_columns(&kept.collect_vec());
                Local::new(basis, &tier.parts, own.len())
            });
        }
        Some(tier)
    }

    /// For each column of displacements.
    pub fn strains(&self, moved: &DMatrix<f64>) -> DMatrix<f64> {
        &self.shapes * moved.select_rows(&self.equations)
    }

    /// Adds the loads that each column of stresses balances.
    pub fn add_loads(&self, loads: &mut DMatrix<f64>, stresses: &DMatrix<f64>) {
        let own = self.shapes.transpose() * stresses;
        for (&equation, row) in self.equations.iter().zip(own.row_iter()) {
            loads.row_mut(equation).zip_apply(&row, |sum, more| *sum += more);
        }
    }

    pub fn add_stiffness(&self, matrix: &mut Triplets, stiffness: &DMatrix<f64>) {
        let own = self.shapes.transpose() * (stiffness * &self.shapes);
        let noise = f64::EPSILON * f64::EPSILON * largest(own.iter().copied());
        for (column, row) in (0..own.nrows()).flat_map(|k| (k..own.nrows()).map(move |j| (k, j))) {
            if own[(row, column)].abs() > noise {
                matrix.add(self.equations[row], self.equations[column], own[(row, column)]);
            }
        }
    }

    /// `choices` has one for each of the tier's groups.
    pub fn settle(&self, space: &DesignSpace, choices: &[usize]) -> Option<Settled> {
        let own = choices.iter().flat_map(|&choice| space.choices[choice].stiffness);
        let ratios = own.zip(&self.reference).map(|(own, reference)| own / reference);
        let ratios = DVector::from(ratios.chain([1.0]).collect_vec());
        let soft = self.self_stresses.factor(ratios.map(f64::recip))?;
        Some(Settled([self.movements.factor(ratios)?, soft]))
    }

    /// `pushed` are stresses that balance the loads whose trial strains are `strains`.
    pub fn misfit(&self, strains: &[f64], pushed: &[f64], stresses: &[f64]) -> Misfit {
        let count = self.reference.len();
        let by_part = |local: &Local, values: &[f64]| {
            let mut spread = DMatrix::zeros(values.len(), count + 1);
            self.parts.iter().enumerate().for_each(|(k, &part)| spread[(k, part)] = values[k]);
            local.basis.transpose() * spread
        };
        let mut unbalanced = by_part(&self.movements, strains);
        let work = by_part(&self.movements, pushed).column_sum();
        unbalanced.column_mut(count).zip_apply(&work, |own, work| *own -= work);
        Misfit([unbalanced, by_part(&self.self_stresses, stresses)])
    }

    pub fn condense(&self, Settled([hard, soft]): &Settled) -> Condensed {
        let diagonal = |own: &Factored| {
            DVector::from(self.parts.iter().map(|&part| own.weights[part]).collect_vec())
        };
        // With W the weights and X the inverse of the local energy: X, 1 − W X and W − W X W.
        let reduce = |local: &Local, own: &Factored| {
            let mut root = local.basis.transpose();
            own.lower.solve_lower_triangular_mut(&mut root);
            let (inverse, weights) = (root.transpose() * root, diagonal(own));
            let count = weights.len();
            let passed = DMatrix::from_fn(count, count, |i, j| {
                f64::from(u8::from(i == j)) - weights[i] * inverse[(i, j)]
            });
            // The local fields are left with no energy. Giving them some only fixes their amounts.
            let left = DMatrix::from_fn(count, count, |i, j| passed[(i, j)] * weights[j])
                + &local.basis * local.basis.transpose();
            (inverse, passed, left)
        };
        let (local, passed, stiffness) = reduce(&self.movements, hard);
        Condensed { local, passed, stiffness, flexibility: reduce(&self.self_stresses, soft).2 }
    }
}

impl Local {
    fn new(basis: DMatrix<f64>, parts: &[usize], last: usize) -> Self {
        let square = |part: usize| {
            let own = basis.select_rows(&parts.iter().positions(|&p| p == part).collect_vec());
            own.transpose() * own
        };
        Self { squares: (0..last).map(square).collect(), basis }
    }

    fn factor(&self, weights: DVector<f64>) -> Option<Factored> {
        let mut energy = DMatrix::zeros(self.basis.ncols(), self.basis.ncols());
        for (square, &weight) in self.squares.iter().zip(&weights) {
            add_scaled(energy.as_mut_slice(), weight, square.as_slice());
        }
        Some(Factored { weights, lower: energy.cholesky()?.unpack_dirty() })
    }
}

impl Settled {
    /// The energy that settling takes out of the error of a trial displacement and stress.
    pub fn gain(&self, misfit: &Misfit) -> f64 {
        let each = self.0.iter().zip(&misfit.0).map(|(own, by_part)| {
            let mut left = by_part * &own.weights;
            own.lower.solve_lower_triangular_mut(&mut left);
            left.norm_squared()
        });
        each.sum()
    }
}

impl Condensed {
    /// Moves a share of the way to `other`.
    pub fn approach(&mut self, other: &Self, share: f64) {
        let own = [&mut self.local, &mut self.passed, &mut self.stiffness, &mut self.flexibility];
        let others = [&other.local, &other.passed, &other.stiffness, &other.flexibility];
        for (own, other) in own.into_iter().zip(others) {
            own.zip_apply(other, |own, other| *own += share * (other - *own));
        }
    }
}
