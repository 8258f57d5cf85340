//! The simplex method: microlp through good_lp.

use good_lp::{
    Expression, ProblemVariables, ResolutionError, SolverModel, WithTimeLimit, variable,
};

use super::{Duals, Failure, Program, Row};

/// A row this close to zero may carry a multiplier.
const ACTIVE: f64 = 1e-6;
/// A row with no variables holds if its constant is no more than rounding.
const EMPTY: f64 = 1e-9;
/// The least and the most time allowed, and the seconds for each row times column. They stop a
/// cycling simplex; no program that suits the method comes near them.
const SECONDS: [f64; 2] = [5.0, 300.0];
const PER_ENTRY: f64 = 1e-5;
const FREE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

pub(super) struct Basis {
    solution: microlp::Solution,
    /// For each variable that is split in two, the column of its negative part.
    negatives: Vec<Option<usize>>,
}

impl Basis {
    pub fn new(program: &Program) -> Result<Self, Failure> {
        match Self::in_order(program) {
            // Nearly parallel cuts can meet in one basis. In another order they seldom do.
            Err(Failure::Failed(cause)) if cause.contains("Singular") => {
                let mut reversed = program.clone();
                reversed.inequalities.reverse();
                Self::in_order(&reversed)
            }
            outcome => outcome,
        }
    }

    fn in_order(program: &Program) -> Result<Self, Failure> {
        let mut columns = bounds(program)?;
        let mut negatives = vec![None; columns.len()];
        // microlp loops, or reports no bound, on a free variable that nothing settles, such as the
        // axial force of a fixed beam. So each free variable is a difference of two signed ones.
        for (index, negative) in negatives.iter_mut().enumerate() {
            if columns[index] == FREE {
                (columns[index][0], *negative) = (0.0, Some(columns.len()));
                columns.push([0.0, f64::INFINITY]);
            }
        }
        let rows = program.equalities.len() + program.inequalities.len();
        let seconds = (SECONDS[0] + (rows * columns.len()) as f64 * PER_ENTRY).min(SECONDS[1]);
        let mut problem = ProblemVariables::new();
        let x: Vec<_> = columns
            .iter()
            .map(|&[low, high]| problem.add(variable().min(low.min(high)).max(high)))
            .collect();
        let sum = |terms: &[(usize, f64)]| {
            let mut sum = Expression::default();
            spread(terms, &negatives).for_each(|(column, factor)| sum.add_mul(factor, x[column]));
            sum
        };
        let objective = sum(&program.costs.iter().copied().enumerate().collect::<Vec<_>>());
        let mut model =
            problem.minimise(objective).using(good_lp::microlp).with_time_limit(seconds);
        for row in program.equalities.iter().filter(|row| !row.terms.is_empty()) {
            model.add_constraint(sum(&row.terms).eq(-row.constant));
        }
        for row in program.inequalities.iter().filter(|row| row.terms.len() > 1) {
            model.add_constraint(sum(&row.terms).leq(-row.constant));
        }
        Ok(Self { solution: model.solve().map_err(failure)?.into_inner(), negatives })
    }

    pub fn values(&self) -> Vec<f64> {
        let columns: Vec<f64> = self.solution.iter().map(|(_, value)| value).collect();
        let parts = columns.iter().zip(&self.negatives);
        parts.map(|(value, negative)| value - negative.map_or(0.0, |k| columns[k])).collect()
    }

    pub fn cut(mut self, rows: &[Row]) -> Result<Self, Failure> {
        let x: Vec<microlp::Variable> =
            self.solution.iter().map(|(variable, _)| variable).collect();
        for row in rows {
            let terms = spread(&row.terms, &self.negatives).map(|(k, factor)| (x[k], factor));
            let outcome =
                self.solution.add_constraint(terms, microlp::ComparisonOp::Le, -row.constant);
            let solution = outcome.map_err(|error| failure(error.into()))?.into_solution();
            self.solution = solution.map_err(|_| Failure::Failed("out of time".into()))?;
        }
        Ok(self)
    }
}

/// The method handles bounds on a variable for nothing, so rows of one term become bounds.
fn bounds(program: &Program) -> Result<Vec<[f64; 2]>, Failure> {
    let mut bounds = vec![FREE; program.costs.len()];
    for row in &program.inequalities {
        match row.terms[..] {
            [] if row.constant > EMPTY => return Err(Failure::Infeasible),
            [(index, factor)] if factor > 0.0 => {
                bounds[index][1] = bounds[index][1].min(-row.constant / factor)
            }
            [(index, factor)] => bounds[index][0] = bounds[index][0].max(-row.constant / factor),
            _ => {}
        }
    }
    let broken = |row: &Row| row.terms.is_empty() && row.constant.abs() > EMPTY;
    if bounds.iter().any(|[low, high]| *low > high + EMPTY) || program.equalities.iter().any(broken)
    {
        return Err(Failure::Infeasible);
    }
    Ok(bounds)
}

/// Terms over the variables, as terms over the columns.
fn spread<'a>(
    terms: &'a [(usize, f64)],
    negatives: &'a [Option<usize>],
) -> impl Iterator<Item = (usize, f64)> + 'a {
    let opposite = |&(index, factor): &(usize, f64)| Some((negatives[index]?, -factor));
    terms.iter().copied().chain(terms.iter().filter_map(opposite))
}

fn failure(error: ResolutionError) -> Failure {
    match error {
        ResolutionError::Infeasible => Failure::Infeasible,
        ResolutionError::Unbounded => Failure::Unbounded,
        other => Failure::Failed(other.to_string()),
    }
}

/// microlp reports no multipliers, so this solves the dual program over the rows active at `x`.
pub(super) fn duals(program: &Program, x: &[f64]) -> Result<Duals, Failure> {
    let mut gradients: Vec<Row> = program.costs.iter().map(|&cost| Row::new([], cost)).collect();
    let mut dual = Program::default();
    let mut multiplier = |row: &Row, signed: bool| {
        let variable = dual.variable(if signed { (-row.value(x)).max(0.0) / ACTIVE } else { 0.0 });
        row.terms
            .iter()
            .for_each(|&(index, factor)| gradients[index].terms.push((variable, factor)));
        if signed {
            dual.bound(variable, 0.0, f64::INFINITY);
        }
        variable
    };
    let free: Vec<usize> = program.equalities.iter().map(|row| multiplier(row, false)).collect();
    // The multiplier of a bound that is met is the slack of an inequality, which saves a pivot.
    let mut bounds: Vec<Option<(usize, f64)>> = vec![None; x.len()];
    let mut signed = vec![None; program.inequalities.len()];
    for (place, row) in program.inequalities.iter().enumerate() {
        match row.terms[..] {
            [(index, factor)] if row.value(x) >= 0.0 && bounds[index].is_none() => {
                bounds[index] = Some((place, factor))
            }
            _ if row.value(x) > -ACTIVE => signed[place] = Some(multiplier(row, true)),
            _ => {}
        }
    }
    for (gradient, bound) in gradients.iter().zip(&bounds) {
        match bound {
            Some((_, factor)) => dual.inequalities.push(gradient.clone().scaled(factor.signum())),
            None => dual.equalities.push(gradient.clone()),
        }
    }
    let y = Basis::new(&dual)?.values();
    let mut inequalities: Vec<f64> =
        signed.into_iter().map(|variable| variable.map_or(0.0, |v| y[v].max(0.0))).collect();
    for (gradient, bound) in gradients.iter().zip(bounds) {
        if let Some((place, factor)) = bound {
            inequalities[place] = (-gradient.value(&y) / factor).max(0.0);
        }
    }
    let equalities = free.into_iter().map(|variable| y[variable]).collect();
    Ok(Duals { equalities, inequalities, cones: Vec::new() })
}
