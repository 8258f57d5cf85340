//! A primal-dual interior-point method for programs that are made of small blocks, as a frame is of
//! members.
//!
//! ```text
//! minimise cᵀw   such that   Σ Bₑ qₑ + E w + d = 0   and   gₖ(qₑ, wₑ) ≤ 0.
//! ```
//!
//! Each block has three variables `q` of its own, and its conditions `g` are smooth convex functions
//! of those and of one of the shared variables `w`. Eliminating the blocks leaves a matrix with the
//! pattern of a stiffness matrix, where a general conic solver has several rows for each condition
//! and needs rounds of cuts for a curved one. The steps are Mehrotra's, with slacks `s = −g` and
//! multipliers `y` and `z`.
//!
//! It cannot tell why a program has no optimum: it gives up, and the general methods take over.

mod newton;

use std::ops::Range;

use newton::Newton;

use crate::statics::{add_scaled, dot};

/// Well inside the 1e-6 of the proof, so that the conditions that bind stand out from the rest.
const TOLERANCE: f64 = 1e-10;
/// A point that can be improved no further is still worth proving if it is this close.
const ROUGH: f64 = 1e-8;
/// So is a slow one whose gap has closed, though curved conditions far from the mechanism are broken by
/// this.
const BROKEN: f64 = 3e-7;
/// A usual program takes fifteen steps, and one is slow after the first of these.
const SLOW: usize = 28;
const STEPS: usize = 80;
/// Added to each block's Hessian, so that a variable that nothing limits is merely very free. Where
/// thousands of sections nearly tie, the forces would wander for ever for next to no gain. So in a slow
/// program whose gap is `NEARLY` closed, this doubles at each step, up to the second value.
const PROXIMAL: [f64; 2] = [1e-9, 1e-4];
const NEARLY: f64 = 2e-7;
/// Until then it is only this, since in a very large frame it is what holds the steps back.
const EASED: f64 = 1e-11;
/// While curved conditions are broken by more than the gap, a step aims to keep this share of it.
const HELD_BACK: f64 = 0.5;
/// No slack starts below this, however far its condition is broken.
const FIRST_SLACK: f64 = 0.3;
/// A step goes at least this share of the way to the edge.
const STRIDE: f64 = 0.99;
/// The gap is measured against the objective, or against this if that is less.
const LEAST_OBJECTIVE: f64 = 1e-6;

/// A block's own three variables, and then its shared one.
pub(crate) type Local = [f64; 4];

/// A condition to second order. Its Hessian is `Σ bend bendᵀ`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Expansion {
    pub value: f64,
    pub gradient: Local,
    pub bends: Bends,
}

type Bends = [Local; 3];

/// A smooth convex function that must be at most zero.
pub(crate) trait Condition {
    /// It may remember what it found, since the next point will be near.
    fn expand(&mut self, at: &Local) -> Expansion;

    /// If so, it is expanded only once.
    fn is_linear(&self) -> bool;
}

struct Block {
    shared: Option<usize>,
    terms: Range<usize>,
    conditions: Range<usize>,
}

/// What a block's own variables add to one equation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub equation: usize,
    pub coefficients: [f64; 3],
}

/// The linear part of a program.
#[derive(Default)]
struct Equations {
    costs: Vec<f64>,
    /// `d`.
    constants: Vec<f64>,
    /// `E`, in which only the first shared variable appears.
    border: Vec<f64>,
    blocks: Vec<Block>,
    terms: Vec<Term>,
}

pub(crate) struct Blocks<C> {
    equations: Equations,
    /// After [`Self::solve`], as they were last expanded.
    pub conditions: Vec<C>,
}

/// The variables and the equations' multipliers, or a change in them.
#[derive(Clone)]
pub(crate) struct Point {
    pub own: Vec<[f64; 3]>,
    pub shared: Vec<f64>,
    /// With those of the conditions, `c + Σ multiplier × gradient = 0`.
    pub multipliers: Vec<f64>,
}

#[derive(Clone, Copy)]
enum Shape {
    /// With its value at the origin.
    Linear(f64),
    /// With the index of its bends, which are kept apart since most conditions have none.
    Curved(usize),
}

impl Default for Shape {
    fn default() -> Self {
        Self::Linear(0.0)
    }
}

/// A condition at the present point, with its slack and its multiplier and the step in each.
#[derive(Clone, Copy, Default)]
struct Margin {
    gradient: Local,
    shape: Shape,
    s: f64,
    z: f64,
    /// `z / s`.
    weight: f64,
    ds: f64,
    dz: f64,
    /// The step is to remove this much of `g + s`, and to give the multiplier this value where the
    /// block does not move.
    residual: f64,
    aim: f64,
}

impl Point {
    fn local(&self, index: usize, block: &Block) -> Local {
        let [a, b, c] = self.own[index];
        [a, b, c, block.shared.map_or(0.0, |shared| self.shared[shared])]
    }
}

impl<C: Condition> Blocks<C> {
    /// A program with one shared variable for each cost.
    pub fn new(costs: Vec<f64>) -> Self {
        Self { equations: Equations { costs, ..Equations::default() }, conditions: Vec::new() }
    }

    /// Adds an equation with this constant and this coefficient of the first shared variable.
    pub fn equation(&mut self, constant: f64, first_shared: f64) {
        self.equations.constants.push(constant);
        self.equations.border.push(first_shared);
    }

    pub fn equation_count(&self) -> usize {
        self.equations.constants.len()
    }

    pub fn block_count(&self) -> usize {
        self.equations.blocks.len()
    }

    /// Makes a block of the conditions pushed since the last. Its terms are in order of equation.
    pub fn block(&mut self, shared: Option<usize>, own: &[Term]) {
        let Equations { blocks, terms, .. } = &mut self.equations;
        let conditions = blocks.last().map_or(0, |last| last.conditions.end)..self.conditions.len();
        blocks.push(Block { shared, terms: terms.len()..terms.len() + own.len(), conditions });
        terms.extend(own);
    }

    /// The optimum, and the multiplier of each condition.
    pub fn solve(&mut self) -> Option<(Point, Vec<f64>)> {
        let equations = &self.equations;
        let mut point = Point {
            own: vec![[0.0; 3]; equations.blocks.len()],
            shared: vec![1.0; equations.costs.len()],
            multipliers: vec![0.0; equations.constants.len()],
        };
        let count = self.conditions.len() as f64;
        let z = 2.0 * equations.costs.iter().map(|cost| cost.abs()).sum::<f64>() / count;
        let mut bends: Vec<Bends> = Vec::new();
        let first_margin = |condition: &mut C| {
            if condition.is_linear() {
                let Expansion { value, gradient, .. } = condition.expand(&[0.0; 4]);
                return Margin { gradient, shape: Shape::Linear(value), z, ..Margin::default() };
            }
            bends.push(Bends::default());
            Margin { shape: Shape::Curved(bends.len() - 1), z, ..Margin::default() }
        };
        let mut margins: Vec<Margin> = self.conditions.iter_mut().map(first_margin).collect();
        let (mut newton, mut change) = (Newton::new(equations), point.clone());
        let (mut last, mut proximal) = (f64::INFINITY, PROXIMAL[0]);
        for step in 0..STEPS {
            let (mut gap, mut broken) = (0.0, 0.0_f64);
            for (index, block) in equations.blocks.iter().enumerate() {
                let (local, range) = (point.local(index, block), block.conditions.clone());
                for (margin, condition) in
                    margins[range.clone()].iter_mut().zip(&mut self.conditions[range])
                {
                    let value = match margin.shape {
                        Shape::Linear(constant) => dot(margin.gradient, local) + constant,
                        Shape::Curved(own) => {
                            let expansion = condition.expand(&local);
                            (margin.gradient, bends[own]) = (expansion.gradient, expansion.bends);
                            expansion.value
                        }
                    };
                    if step == 0 {
                        margin.s = FIRST_SLACK.max(-value);
                    }
                    margin.residual = value + margin.s;
                    margin.weight = margin.z / margin.s;
                    margin.aim = margin.z * margin.residual / margin.s;
                    gap += margin.s * margin.z;
                    broken = broken.max(value);
                }
            }
            let objective: f64 =
                equations.costs.iter().zip(&point.shared).map(|(c, w)| c * w).sum();
            let share = gap / objective.abs().max(LEAST_OBJECTIVE);
            let error = share.max(broken).max(newton.residuals(equations, &point));
            if !share.is_finite() {
                return None;
            } else if error <= TOLERANCE
                || (error <= ROUGH && error > last / 2.0)
                || (share <= TOLERANCE && error <= BROKEN && step >= SLOW)
            {
                return Some((point, margins.iter().map(|margin| margin.z).collect()));
            }
            last = error;

            if step == SLOW && share > NEARLY {
                proximal = EASED;
            } else if step > SLOW && share <= NEARLY {
                proximal = (2.0 * proximal).min(PROXIMAL[1]);
            }
            newton.factorise(equations, &margins, &bends, proximal)?;
            let [primal, dual] =
                newton.step(equations, &mut margins, &mut change).map(|to| to.min(1.0));
            let reached: f64 =
                margins.iter().map(|m| (m.s + primal * m.ds) * (m.z + dual * m.dz)).sum();
            let least = (HELD_BACK * broken / share.max(broken)).max(TOLERANCE / 10.0 / share);
            let centre = (reached / gap).powi(3).max(least).min(1.0) * gap / count;
            // The second-order terms are trusted as far as the first step could go.
            for (index, block) in equations.blocks.iter().enumerate() {
                let local = change.local(index, block);
                for margin in &mut margins[block.conditions.clone()] {
                    if let Shape::Curved(own) = margin.shape {
                        let squares = bends[own].iter().map(|bend| dot(*bend, local).powi(2));
                        // Beyond the slack, this would shrink the slack far from any edge.
                        margin.residual += (primal * squares.sum::<f64>() / 2.0).min(margin.s);
                    }
                    let product = centre - primal.min(dual) * margin.ds * margin.dz;
                    margin.aim = (product + margin.z * margin.residual) / margin.s;
                }
            }
            let stride = STRIDE.max(1.0 - share.max(ROUGH.sqrt()));
            let [primal, dual] =
                newton.step(equations, &mut margins, &mut change).map(|to| (stride * to).min(1.0));
            add_scaled(point.own.as_flattened_mut(), primal, change.own.as_flattened());
            add_scaled(&mut point.shared, primal, &change.shared);
            add_scaled(&mut point.multipliers, dual, &change.multipliers);
            for margin in &mut margins {
                margin.s += primal * margin.ds;
                margin.z += dual * margin.dz;
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One of a block's variables lies within `radius` of zero.
    struct Within {
        variable: usize,
        radius: f64,
    }

    impl Condition for Within {
        fn expand(&mut self, at: &Local) -> Expansion {
            let (x, mut expansion) = (at[self.variable] / self.radius, Expansion::default());
            expansion.value = x * x - 1.0;
            expansion.gradient[self.variable] = 2.0 * x / self.radius;
            expansion.bends[0][self.variable] = 2_f64.sqrt() / self.radius;
            expansion
        }

        fn is_linear(&self) -> bool {
            false
        }
    }

    /// Maximise w = a + 2b + `constant`, with |a| ≤ 3, |b| ≤ 1 and |w| ≤ 10.
    fn solved(constant: f64) -> Option<(Point, Vec<f64>)> {
        let mut program = Blocks::new(vec![-1.0]);
        program.equation(constant, -1.0);
        for (radius, coefficient) in [(3.0, 1.0), (1.0, 2.0)] {
            program.conditions.push(Within { variable: 0, radius });
            program.block(None, &[Term { equation: 0, coefficients: [coefficient, 0.0, 0.0] }]);
        }
        program.conditions.push(Within { variable: 3, radius: 10.0 });
        program.block(Some(0), &[]);
        program.solve()
    }

    #[test]
    fn the_optimum_and_its_multipliers_are_found() {
        let (point, z) = solved(1.0).unwrap();
        let got = [point.shared[0], point.own[0][0], point.own[1][0], point.multipliers[0]];
        let wanted = [6.0, 3.0, 1.0, -1.0, 1.5, 1.0, 0.0];
        for (got, wanted) in got.into_iter().chain(z).zip(wanted) {
            assert!((got - wanted).abs() < 1e-6, "{got} for {wanted}");
        }
    }

    #[test]
    fn a_program_with_no_feasible_point_is_given_up() {
        assert!(solved(16.0).is_none());
    }
}
