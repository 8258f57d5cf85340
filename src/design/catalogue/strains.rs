//! The elastic frame as a set of scalar strains, for any stiffnesses of its groups.
//!
//! Twice the strain energy is Σ k ε², where k is the A or the I of the strain's *part*: the
//! stretching or the bending of one group. The last part is the rest of the frame, and has k = 1.

use itertools::Itertools;

use super::space::DesignSpace;
use crate::elastic::Structure;
use crate::model::Frame;
use crate::solver::WeightedSum;
use crate::statics::{Actions, Diagram, Loading, Piece, Sparse, add_scaled, dot, gauss};

/// Sums of a member's basic deformations that store energy independently: single and double curvature.
pub(super) const BENDING_MODES: [[f64; 3]; 2] = [[0.0, 1.0, 1.0], [0.0, 1.0, -1.0]];

pub(super) struct Strains {
    /// Each strain's part, and the strain as a sum over the displacements.
    pub rows: Vec<(usize, Sparse)>,
    pub matrix: WeightedSum,
    parts: usize,
    pub equations: usize,
    /// Of each equation's node.
    pub heights: Vec<f64>,
    /// For each strain that stretches a member of a group, the member's axial force over A for a unit of it.
    stretching: Vec<Option<f64>>,
}

impl Strains {
    /// `structure` is that of the design `pick`. `None` if nothing can move.
    pub fn new(space: &DesignSpace, pick: &[usize], structure: &Structure) -> Option<Self> {
        let (statics, rest) = (&structure.statics, 2 * pick.len());
        let springs = statics.springs().map(|(equation, k)| (rest, vec![(equation, k.sqrt())]));
        let mut rows: Vec<(usize, Sparse)> = springs.collect();
        let mut stretching = vec![None; rows.len()];
        for (member, bar) in statics.frame.members.iter().enumerate() {
            // Each with its stiffness.
            let bending: &[(f64, [f64; 3])] = match statics.pinned[member] {
                [false, false] => &[(1.0, BENDING_MODES[0]), (3.0, BENDING_MODES[1])],
                [true, true] => &[],
                _ => &[(3.0, BENDING_MODES[0])],
            };
            for (k, shapes) in [&[(1.0, [1.0, 0.0, 0.0])], bending].into_iter().enumerate() {
                let group = space.groups[member];
                let own = group.map_or(1.0, |group| space.choices[pick[group]].stiffness[k]);
                for &(factor, shape) in shapes {
                    let size = (factor * structure.compliances[member].rigidity.by_kind()[k]
                        / (own * bar.length))
                        .sqrt();
                    let row = statics
                        .entries(member)
                        .map(|(equation, row)| (equation, size * dot(row, shape)));
                    stretching.push((k == 0).then_some(size));
                    rows.push((
                        group.map_or(rest, |group| 2 * group + k),
                        row.filter(|term| term.1 != 0.0).collect(),
                    ));
                }
            }
        }
        let matrix = WeightedSum::of_squares(statics.equation_count, &rows)?;
        let (equations, mut heights) = (statics.equation_count, vec![0.0; statics.equation_count]);
        for (node, own) in statics.frame.nodes.iter().zip(&statics.equations) {
            own.iter().flatten().for_each(|&equation| heights[equation] = node.y);
        }
        Some(Self { rows, matrix, parts: rest + 1, equations, heights, stretching })
    }

    /// If a strain stretches a member of this group, the member's mean axial force over A for a unit of
    /// each displacement.
    pub fn force(&self, row: usize, group: usize) -> Option<Vec<f64>> {
        let (part, terms) = &self.rows[row];
        let (size, mut force) =
            (self.stretching[row].filter(|_| part / 2 == group)?, vec![0.0; self.equations]);
        terms.iter().for_each(|&(equation, share)| force[equation] += size * share);
        Some(force)
    }

    /// The displacements under each of some loads, which stand one after another.
    pub fn solve(&self, stiffnesses: &[f64], loads: &[f64]) -> Option<Vec<f64>> {
        Some(self.matrix.factorise(stiffnesses)?.solve(loads))
    }

    pub fn strains(&self, moved: &[f64]) -> Vec<f64> {
        self.rows
            .iter()
            .map(|(_, row)| row.iter().map(|&(e, share)| share * moved[e]).sum())
            .collect()
    }

    pub fn stresses(&self, stiffnesses: &[f64], moved: &[f64]) -> Vec<f64> {
        let strains = self.strains(moved).into_iter().zip(&self.rows);
        strains.map(|(strain, (part, _))| stiffnesses[*part] * strain).collect()
    }

    /// The loads that some stresses balance.
    pub fn loads(&self, stresses: &[f64]) -> Vec<f64> {
        let mut loads = vec![0.0; self.equations];
        for ((_, row), stress) in self.rows.iter().zip(stresses) {
            row.iter().for_each(|&(equation, share)| loads[equation] += share * stress);
        }
        loads
    }

    /// Σ a b over each part.
    pub fn products(&self, first: &[f64], second: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.parts];
        self.rows
            .iter()
            .zip(first)
            .zip(second)
            .for_each(|(((part, _), a), b)| sums[*part] += a * b);
        sums
    }
}

/// The weight of a group's members at a unit mass.
pub(super) fn unit_weight(space: &DesignSpace, frame: &Frame, group: usize) -> Actions {
    let mut loading = Loading::new(frame, []);
    for (member, _) in space.sized_members().filter(|sized| sized.1 == group) {
        loading.add_weight(frame, member, [0.0, frame.members[member].length], [1.0; 2]);
    }
    Actions::growing(frame, "self-weight", loading)
}

/// `[∫ N N′, ∫ M M′]` along a member.
pub(super) fn product(first: &Diagram, second: &Diagram) -> [f64; 2] {
    let mut sums = [0.0; 2];
    for (a, b) in first.pieces.iter().cartesian_product(&second.pieces) {
        let (from, to) = (a.from.max(b.from), a.to.min(b.to));
        for (x, length) in gauss(6, from, to).filter(|_| from < to) {
            let forces = |piece: &Piece| piece.at((x - piece.from) / piece.width());
            let (ours, theirs) = (forces(a), forces(b));
            add_scaled(&mut sums, length, &[ours.n * theirs.n, ours.m * theirs.m]);
        }
    }
    sums
}
