//! Newton's equations for one step, with the blocks eliminated.
//!
//! A block's Hessian `H = Σ (z/s) ∇g ∇gᵀ + z ∇²g` is kept as `L D Lᵀ`, with its shared variable last.
//! With `T = L⁻¹ [Bᵀ; 0]`, what is left for the multipliers and the shared variables is
//!
//! ```text
//! ⎡  K   −G ⎤ ⎡dy⎤      K = Σ Tⱼᵀ Tⱼ / Dⱼ over each block's own three rows,
//! ⎣ −Gᵀ  −W ⎦ ⎣dw⎦,     G = E + Σ T₄ᵀ,   W = Σ D₄.
//! ```

use super::{Bends, Equations, Local, Margin, Point, Shape};
use crate::solver::ldl::Ldl;
use crate::statics::{dot, largest};

/// Added to K's diagonal, and then this share of it. K is singular to rounding along the optimum's
/// multipliers, and these keep its pivots positive.
const STEADYING: f64 = 1e-11;
const ROUNDING: f64 = 1e-15;

pub(super) struct Newton {
    matrix: Ldl,
    /// Where each block's terms go in the matrix, in the order in which they are added.
    places: Vec<u32>,
    /// Where each equation's term of `E` goes.
    border: Vec<(usize, usize)>,
    hessians: Vec<Hessian>,
    /// The column of `T` for each term.
    reduced: Vec<Local>,
    /// What the point leaves of each equation and then, from the costs and those equations'
    /// multipliers, of the gradient by each shared variable; and that by each block's own.
    left: Vec<f64>,
    pulls: Vec<[f64; 3]>,
    /// The right side, and each block's own part of it times `D⁻¹ L⁻¹`.
    side: Vec<f64>,
    sides: Vec<[f64; 3]>,
}

/// The factors `L D Lᵀ` of a block's Hessian. `lower[j]` is a column of `L`.
#[derive(Clone, Copy)]
struct Hessian {
    lower: [Local; 3],
    pivots: Local,
}

impl Hessian {
    fn least(proximal: f64) -> Self {
        Self { lower: [[0.0; 4]; 3], pivots: [proximal, proximal, proximal, 0.0] }
    }

    /// Adds `weight × v vᵀ` by Gentleman's rotations. Weights differ by 1e20, so summing the matrix
    /// first would lose the small ones.
    #[inline]
    fn add(&mut self, mut weight: f64, mut v: Local) {
        self.rotate::<0>(&mut weight, &mut v);
        self.rotate::<1>(&mut weight, &mut v);
        self.rotate::<2>(&mut weight, &mut v);
        self.pivots[3] += weight * v[3] * v[3];
    }

    /// Takes the `J`th entry of `v` into the factors.
    #[inline]
    fn rotate<const J: usize>(&mut self, weight: &mut f64, v: &mut Local) {
        let entry = v[J];
        if entry == 0.0 {
            return;
        }
        let pivot = self.pivots[J] + *weight * entry * entry;
        let (kept, taken) = (self.pivots[J] / pivot, *weight * entry / pivot);
        for (lower, later) in self.lower[J][J + 1..].iter_mut().zip(&mut v[J + 1..]) {
            (*lower, *later) = (kept * *lower + taken * *later, *later - entry * *lower);
        }
        (self.pivots[J], *weight) = (pivot, *weight * kept);
    }

    /// `L⁻¹ v`.
    #[inline]
    fn forward(&self, [a, b, c, d]: Local) -> Local {
        let [first, second, third] = &self.lower;
        let b = b - first[1] * a;
        let c = c - first[2] * a - second[2] * b;
        [a, b, c, d - first[3] * a - second[3] * b - third[3] * c]
    }

    /// `L⁻ᵀ v`.
    #[inline]
    fn backward(&self, [a, b, c, d]: Local) -> Local {
        let [first, second, third] = &self.lower;
        let c = c - third[3] * d;
        let b = b - second[2] * c - second[3] * d;
        [a - first[1] * b - first[2] * c - first[3] * d, b, c, d]
    }

    /// `D⁻¹ v` over the block's own rows.
    #[inline]
    fn divided(&self, v: &Local) -> [f64; 3] {
        [v[0] / self.pivots[0], v[1] / self.pivots[1], v[2] / self.pivots[2]]
    }
}

impl Newton {
    pub fn new(equations: &Equations) -> Self {
        let (inner, shared) = (equations.constants.len(), equations.costs.len());
        let mut entries = Vec::new();
        for block in &equations.blocks {
            let terms = &equations.terms[block.terms.clone()];
            for (k, term) in terms.iter().enumerate() {
                entries.extend(terms[..=k].iter().map(|other| (other.equation, term.equation)));
                entries.extend(block.shared.map(|shared| (term.equation, inner + shared)));
            }
        }
        let border = (0..inner).filter(|&row| equations.border[row] != 0.0);
        let mut columns = vec![Vec::new(); inner + shared];
        for (row, column) in entries.iter().copied().chain(border.clone().map(|row| (row, inner))) {
            if row < column {
                columns[column].push(row);
            }
        }
        let matrix = Ldl::new(columns, shared);
        let places = entries.into_iter().filter_map(|(row, column)| matrix.place(row, column));
        Self {
            places: places.map(|place| place as u32).collect(),
            border: border.filter_map(|row| Some((row, matrix.place(row, inner)?))).collect(),
            matrix,
            hessians: vec![Hessian::least(0.0); equations.blocks.len()],
            reduced: vec![[0.0; 4]; equations.terms.len()],
            left: vec![0.0; inner + shared],
            pulls: vec![[0.0; 3]; equations.blocks.len()],
            side: vec![0.0; inner + shared],
            sides: vec![[0.0; 3]; equations.blocks.len()],
        }
    }

    /// Notes what a point leaves of the linear equations, and gives the most that any is broken by.
    pub fn residuals(&mut self, equations: &Equations, point: &Point) -> f64 {
        let (left, gradient) = self.left.split_at_mut(equations.constants.len());
        gradient.copy_from_slice(&equations.costs);
        left.copy_from_slice(&equations.constants);
        for &(row, _) in &self.border {
            left[row] += equations.border[row] * point.shared[0];
            gradient[0] += equations.border[row] * point.multipliers[row];
        }
        for ((block, own), pull) in equations.blocks.iter().zip(&point.own).zip(&mut self.pulls) {
            *pull = [0.0; 3];
            for term in &equations.terms[block.terms.clone()] {
                left[term.equation] += dot(term.coefficients, *own);
                for (pull, coefficient) in pull.iter_mut().zip(term.coefficients) {
                    *pull += coefficient * point.multipliers[term.equation];
                }
            }
        }
        largest(left.iter().copied())
    }

    /// Adds `proximal` to each Hessian's own diagonal. `None` if the matrix is singular.
    pub fn factorise(
        &mut self,
        equations: &Equations,
        margins: &[Margin],
        bends: &[Bends],
        proximal: f64,
    ) -> Option<()> {
        let (inner, mut next) = (equations.constants.len(), 0);
        self.matrix.values.fill(0.0);
        for (block, stored) in equations.blocks.iter().zip(&mut self.hessians) {
            let mut hessian = Hessian::least(proximal);
            for margin in &margins[block.conditions.clone()] {
                hessian.add(margin.weight, margin.gradient);
                if let Shape::Curved(own) = margin.shape {
                    bends[own].iter().for_each(|&bend| hessian.add(margin.z, bend));
                }
            }
            let (reduced, values) =
                (&mut self.reduced[block.terms.clone()], &mut self.matrix.values);
            for (k, term) in equations.terms[block.terms.clone()].iter().enumerate() {
                let [a, b, c] = term.coefficients;
                reduced[k] = hessian.forward([a, b, c, 0.0]);
                let [a, b, c] = hessian.divided(&reduced[k]);
                for (other, &place) in reduced[..=k].iter().zip(&self.places[next..]) {
                    values[place as usize] += a * other[0] + b * other[1] + c * other[2];
                }
                next += k + 1;
                if block.shared.is_some() {
                    values[self.places[next] as usize] -= reduced[k][3];
                    next += 1;
                }
            }
            if let Some(shared) = block.shared {
                *self.matrix.diagonal(inner + shared) -= hessian.pivots[3];
            }
            *stored = hessian;
        }
        for &(row, place) in &self.border {
            self.matrix.values[place] -= equations.border[row];
        }
        for row in 0..inner {
            let diagonal = self.matrix.diagonal(row);
            *diagonal += STEADYING + ROUNDING * *diagonal;
        }
        self.matrix.factorise().map(|_| ())
    }

    /// Finds the step that each margin aims at. Gives the multiples of it at which the first slack,
    /// and the first multiplier, would reach zero.
    pub fn step(
        &mut self,
        equations: &Equations,
        margins: &mut [Margin],
        change: &mut Point,
    ) -> [f64; 2] {
        let inner = equations.constants.len();
        self.side.copy_from_slice(&self.left);
        for (index, block) in equations.blocks.iter().enumerate() {
            let [a, b, c] = self.pulls[index];
            let mut side = [-a, -b, -c, 0.0];
            for margin in &margins[block.conditions.clone()] {
                for (side, part) in side.iter_mut().zip(margin.gradient) {
                    *side -= margin.aim * part;
                }
            }
            let side = self.hessians[index].forward(side);
            let [a, b, c] = self.hessians[index].divided(&side);
            let terms = equations.terms[block.terms.clone()].iter();
            for (term, reduced) in terms.zip(&self.reduced[block.terms.clone()]) {
                self.side[term.equation] += a * reduced[0] + b * reduced[1] + c * reduced[2];
            }
            if let Some(shared) = block.shared {
                self.side[inner + shared] -= side[3];
            }
            self.sides[index] = [a, b, c];
        }
        self.matrix.solve(&mut self.side);
        change.multipliers.copy_from_slice(&self.side[..inner]);
        change.shared.copy_from_slice(&self.side[inner..]);

        let mut reach = [f64::INFINITY; 2];
        for (index, block) in equations.blocks.iter().enumerate() {
            let (hessian, mut pull) = (&self.hessians[index], [0.0; 4]);
            let terms = equations.terms[block.terms.clone()].iter();
            for (term, reduced) in terms.zip(&self.reduced[block.terms.clone()]) {
                for (pull, part) in pull.iter_mut().zip(reduced) {
                    *pull += part * change.multipliers[term.equation];
                }
            }
            let ([a, b, c], pull) = (self.sides[index], hessian.divided(&pull));
            let shared = block.shared.map_or(0.0, |shared| change.shared[shared]);
            let local = hessian.backward([a - pull[0], b - pull[1], c - pull[2], shared]);
            change.own[index] = [local[0], local[1], local[2]];
            for margin in &mut margins[block.conditions.clone()] {
                let rise = dot(margin.gradient, local);
                margin.ds = -margin.residual - rise;
                margin.dz = margin.aim + margin.weight * rise - margin.z;
                if margin.s + reach[0] * margin.ds < 0.0 {
                    reach[0] = -margin.s / margin.ds;
                }
                if margin.z + reach[1] * margin.dz < 0.0 {
                    reach[1] = -margin.z / margin.dz;
                }
            }
        }
        reach
    }
}
