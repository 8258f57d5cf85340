//! The two bound theorems as linear programs over the independent mechanisms.
//!
//! With `Aᵢⱼ` the amount at site `i` in mechanism `j`, `Sᵢ` the site's strength for
//! the sign in question, and `Gⱼ` and `Wⱼ`
//! the work of the constant and of the growing loads:
//!
//! - kinematic: minimise `Σ Sᵢ |θᵢ| − Σ Gⱼ cⱼ` with `θ = A c` and `Σ Wⱼ cⱼ = 1`;
//! - static: maximise `λ` with `Σᵢ Aᵢⱼ Mᵢ = Gⱼ + λ Wⱼ` and `|Mᵢ| ≤ Sᵢ`.

use super::Site;
use super::space::{Space, nonzero, without_rounding};
use crate::collapse::by_either_method;
use crate::error::{Error, Result};
use crate::solver::{Failure, Program, Row, Solver};
use crate::statics::largest;

/// The programs' numbers, made of order one.
struct Scaled {
    /// The typical strength, by which all work is divided.
    strength: f64,
    /// The reciprocal of each mode's largest amount.
    sizes: Vec<f64>,
    constant: Vec<f64>,
    growing: Vec<f64>,
    /// The load factor for which the static program's variable is one.
    factor: f64,
}

impl Scaled {
    /// `None` if the growing loads work on no mechanism.
    fn new(space: &Space) -> Option<Self> {
        let strengths = space.sites.iter().map(|site| site.strength.typical());
        let logs: Vec<f64> =
            strengths.filter(|strength| strength.is_finite()).map(f64::ln).collect();
        let strength = if logs.is_empty() {
            space.load
        } else {
            (logs.iter().sum::<f64>() / logs.len() as f64).exp()
        };
        let sizes: Vec<f64> = space.basis.iter().map(|mode| 1.0 / mode.size()).collect();
        let growing: Vec<f64> =
            space.growing_work().iter().zip(&sizes).map(|(work, size)| work * size).collect();
        let most = Some(largest(growing.iter().copied())).filter(|&most| most > 0.0)?;
        let constant =
            space.basis.iter().zip(&sizes).map(|(mode, size)| mode.work.constant * size / strength);
        let (constant, growing) =
            (constant.collect(), growing.iter().map(|work| work / most).collect());
        Some(Self { strength, sizes, constant, growing, factor: strength / most })
    }
}

fn unsolved(failure: Failure) -> Error {
    Error::unproven(format!("the lowest combination of mechanisms was not found: {failure}"))
}

/// The coefficients of the mechanism with the lowest load factor, which has one degree of freedom.
pub(crate) fn lowest(space: &Space) -> Result<Option<Vec<f64>>> {
    let Some(scaled) = Scaled::new(space) else { return Ok(None) };
    let mut program =
        Program { costs: scaled.constant.iter().map(|work| -work).collect(), ..Program::default() };
    program.equalities.push(Row::new(nonzero(&scaled.growing), -1.0));
    for (site, row) in space.sites.iter().zip(&space.rows) {
        let possible = [1.0, -1.0].into_iter().filter(|&sign| site.strength.of(sign).is_finite());
        let senses: Vec<(usize, f64)> = possible
            .map(|sign| (program.variable(site.strength.of(sign) / scaled.strength), -sign))
            .collect();
        senses.iter().for_each(|&(variable, _)| program.bound(variable, 0.0, f64::INFINITY));
        let amount = row.iter().map(|&(k, amount)| (k, amount * scaled.sizes[k]));
        program.equalities.push(Row::new(amount.chain(senses), 0.0));
    }
    let solve = |method| {
        let x = program.clone().solve(method)?.x;
        let coefficients = x.iter().zip(&scaled.sizes).map(|(x, size)| x * size).collect();
        Ok(space.simplest_as_low(without_rounding(coefficients)))
    };
    // Only the simplex method leaves the closed hinges exactly closed, but poor conditioning can defeat it.
    let exact = solve(Solver::Simplex).ok().filter(|found| space.factor(found).is_some());
    match exact.map_or_else(|| solve(Solver::Interior), Ok) {
        // The loads drive each mechanism only the way in which some one-way part cannot yield.
        Err(Failure::Infeasible) => Ok(None),
        found => found.map(Some).map_err(unsolved),
    }
}

/// The highest load factor that keeps every site within yield, if any is, and the force at each.
pub(super) fn highest(space: &Space) -> Result<Option<(f64, Vec<f64>)>> {
    let Some(scaled) = Scaled::new(space) else { return Ok(None) };
    let mut program = Program::default();
    let unit = |site: &Site| {
        Some(site.strength.typical()).filter(|s| s.is_finite()).unwrap_or(scaled.strength)
    };
    for site in space.sites {
        let share = program.variable(0.0);
        program.bound(
            share,
            -site.strength.negative / unit(site),
            site.strength.positive / unit(site),
        );
    }
    let factor = program.variable(-1.0);
    program.bound(factor, 0.0, f64::INFINITY);
    for (k, mode) in space.basis.iter().enumerate() {
        let work = |(site, amount): (usize, f64)| {
            (site, amount * scaled.sizes[k] * unit(&space.sites[site]) / scaled.strength)
        };
        let terms = nonzero(&mode.amounts).map(work).chain([(factor, -scaled.growing[k])]);
        program.equalities.push(Row::new(terms, -scaled.constant[k]));
    }
    let solve = |method| match program.clone().solve(method) {
        Err(Failure::Unbounded) => Ok(None),
        outcome => outcome.map(|optimum| Some(optimum.x)).map_err(unsolved),
    };
    let Some(x) = by_either_method(space.setting.options.solver, space.freedoms(), solve)? else {
        return Ok(None);
    };
    let forces =
        space.sites.iter().zip(&x).map(|(site, share)| share * unit(site) / site.scale() + 0.0);
    Ok(Some((x[factor] * scaled.factor, forces.collect())))
}
