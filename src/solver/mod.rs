//! Linear and conic programs. This is the only layer that names an optimisation crate.
//!
//! A program is: minimise `cᵀx` such that some affine rows are zero, others are at most zero, and
//! triples `(a, b, s)` of affine rows have `s² ≤ a b` with `a, b ≥ 0`. Callers make it
//! dimensionless first, because every tolerance here is absolute.

mod blend;
pub(crate) mod blocks;
mod complementary;
mod interior;
mod ldl;
pub(crate) mod semidefinite;
mod simplex;
mod symmetric;
mod triplets;
mod weighted;

pub(crate) use blend::Blend;
pub(crate) use complementary::complementary;
pub(crate) use symmetric::Symmetric;
pub(crate) use triplets::{Cholesky, Triplets};
pub(crate) use weighted::{Weighted, WeightedSum};

/// Which method solves the optimisation problems. Every answer gets the same proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// Choose by the size of the frame, and try the other method if the first proves nothing.
    #[default]
    Auto,
    /// The simplex method: exact corner solutions, for frames of up to a few hundred members.
    Simplex,
    /// An interior-point method on a conic form: for frames of any size.
    Interior,
}

impl Solver {
    /// The method to try first on a frame of this many pieces of member, and the one to fall back on.
    pub(crate) fn methods(self, size: usize) -> (Self, Option<Self>) {
        /// Up to here the simplex method's exact corners cost a few milliseconds.
        const SMALL: usize = 60;
        /// Past here it takes minutes.
        const LARGE: usize = 2500;
        match self {
            Self::Auto if size <= SMALL => (Self::Simplex, Some(Self::Interior)),
            Self::Auto => (Self::Interior, (size <= LARGE).then_some(Self::Simplex)),
            forced => (forced, None),
        }
    }
}

/// `Σ coefficient × variable + constant`. No variable appears twice.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub terms: Vec<(usize, f64)>,
    pub constant: f64,
}

impl Row {
    pub fn new(terms: impl IntoIterator<Item = (usize, f64)>, constant: f64) -> Self {
        Self { terms: terms.into_iter().filter(|term| term.1 != 0.0).collect(), constant }
    }

    pub fn value(&self, x: &[f64]) -> f64 {
        self.constant
            + self
                .terms
                .iter()
                .map(|&(variable, coefficient)| coefficient * x[variable])
                .sum::<f64>()
    }

    /// `self + factor × other`, for short rows.
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        for &(variable, coefficient) in &other.terms {
            match self.terms.iter_mut().find(|term| term.0 == variable) {
                Some(term) => term.1 += factor * coefficient,
                None => self.terms.push((variable, factor * coefficient)),
            }
        }
        Self::new(self.terms, self.constant + factor * other.constant)
    }

    /// Whether two rows differ only by rounding.
    pub fn repeats(&self, other: &Self) -> bool {
        let same = |a: f64, b: f64| (a - b).abs() <= 1e-13 * a.abs();
        self.terms.len() == other.terms.len()
            && same(self.constant, other.constant)
            && self.terms.iter().zip(&other.terms).all(|(a, b)| a.0 == b.0 && same(a.1, b.1))
    }

    pub fn scaled(mut self, by: f64) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 *= by);
        self.constant *= by;
        self
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    /// One for each variable. Variables are free unless a row bounds them.
    pub costs: Vec<f64>,
    pub equalities: Vec<Row>,
    pub inequalities: Vec<Row>,
    /// For the interior-point method only.
    pub cones: Vec<[Row; 3]>,
}

/// Why a program has no optimum.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Failure {
    #[error("the solver found no feasible point")]
    Infeasible,
    #[error("the solver found no bound")]
    Unbounded,
    #[error("the solver stopped ({0})")]
    Failed(String),
}

/// Multipliers `y` with `c + Σ y ∇row = 0`. Those of inequalities are not negative.
#[derive(Clone, Debug, Default)]
pub(crate) struct Duals {
    pub equalities: Vec<f64>,
    pub inequalities: Vec<f64>,
    /// The multipliers of `−a` and `−b`.
    pub cones: Vec<[f64; 2]>,
}

/// A solved program, to which cuts can be added.
pub(crate) struct Optimum {
    pub x: Vec<f64>,
    program: Program,
    state: State,
}

enum State {
    Simplex(Box<simplex::Basis>),
    Interior(Duals),
}

impl Program {
    pub fn variable(&mut self, cost: f64) -> usize {
        self.costs.push(cost);
        self.costs.len() - 1
    }

    /// Holds a variable between two values, either of which may be infinite.
    pub fn bound(&mut self, variable: usize, low: f64, high: f64) {
        let sides = [(-1.0, low), (1.0, -high)].into_iter().filter(|side| side.1.is_finite());
        self.inequalities
            .extend(sides.map(|(sign, constant)| Row::new([(variable, sign)], constant)));
    }

    /// Solves by the simplex method, unless `solver` is [`Solver::Interior`].
    pub fn solve(self, solver: Solver) -> Result<Optimum, Failure> {
        let (x, state) = if solver == Solver::Interior {
            let (x, duals) = interior::solve(&self)?;
            (x, State::Interior(duals))
        } else {
            let basis = simplex::Basis::new(&self)?;
            (basis.values(), State::Simplex(Box::new(basis)))
        };
        Ok(Optimum { x, program: self, state })
    }
}

impl Optimum {
    /// Solves again with more inequalities. The simplex method goes on from where it stopped.
    pub fn cut(mut self, cuts: Vec<Row>) -> Result<Self, Failure> {
        let known = self.program.inequalities.len();
        self.program.inequalities.extend(cuts);
        let State::Simplex(basis) = self.state else { return self.program.solve(Solver::Interior) };
        match basis.cut(&self.program.inequalities[known..]) {
            Ok(basis) => Ok(Self {
                x: basis.values(),
                program: self.program,
                state: State::Simplex(Box::new(basis)),
            }),
            // Rounding builds up over many warm pivots, so a cold start has the last word.
            Err(_) => self.program.solve(Solver::Simplex),
        }
    }

    pub fn duals(&self) -> Result<Duals, Failure> {
        match &self.state {
            State::Interior(duals) => Ok(duals.clone()),
            State::Simplex(_) => simplex::duals(&self.program, &self.x),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Maximise x + y with x + 2y ≤ 4, x ≤ 2 and y ≥ 0.
    fn small() -> Program {
        let mut program = Program::default();
        let (x, y) = (program.variable(-1.0), program.variable(-1.0));
        program.inequalities.push(Row::new([(x, 1.0), (y, 2.0)], -4.0));
        program.bound(x, f64::NEG_INFINITY, 2.0);
        program.bound(y, 0.0, f64::INFINITY);
        program
    }

    #[test]
    fn both_methods_give_the_optimum_its_duals_and_cuts() {
        for solver in [Solver::Simplex, Solver::Interior] {
            let optimum = small().solve(solver).unwrap();
            let near =
                |got: &[f64], want: &[f64]| got.iter().zip(want).all(|(a, b)| (a - b).abs() < 1e-7);
            assert!(near(&optimum.x, &[2.0, 1.0]));
            assert!(near(&optimum.duals().unwrap().inequalities, &[0.5, 0.5, 0.0]));
            let cut = optimum.cut(vec![Row::new([(0, 2.0), (1, 1.0)], -3.5)]).unwrap();
            assert!(near(&cut.x, &[1.0, 1.5]));
        }
    }

    #[test]
    fn a_free_variable_that_nothing_settles_is_harmless() {
        let mut program = small();
        let (a, b) = (program.variable(0.0), program.variable(0.0));
        program.equalities.push(Row::new([(a, 1.0), (b, -1.0)], 3.0));
        let x = program.solve(Solver::Simplex).unwrap().x;
        assert_eq!([x[0], x[1], x[b] - x[a]], [2.0, 1.0, 3.0]);
    }

    #[test]
    fn infeasible_and_unbounded_are_told_apart() {
        for solver in [Solver::Simplex, Solver::Interior] {
            let mut program = small();
            program.inequalities.push(Row::new([(0, -1.0), (1, -1.0)], 5.0));
            assert_eq!(program.solve(solver).err(), Some(Failure::Infeasible));
            let mut program = small();
            program.inequalities.remove(0);
            assert_eq!(program.solve(solver).err(), Some(Failure::Unbounded));
        }
    }
}
