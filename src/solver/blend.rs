//! The cheapest blend: each group shares a unit among its columns, under a few dense conditions.
//!
//! A search solves tens of thousands of these, and wants their multipliers, which microlp does not
//! report. This is the dual simplex method on a dense dictionary, so its multipliers give a bound
//! wherever it stops, and a caller need trust nothing else.

use itertools::Itertools;

use crate::statics::add_scaled;

/// A share or a slack may be this far below zero, and no pivot is smaller.
const ROUNDING: f64 = 1e-9;
/// Added to each reduced cost in the ratio test, so that of two that tie the larger pivot wins.
const TIE: f64 = 1e-12;
/// The pivots allowed in one solve, for each group and condition. More would be a cycle.
const PIVOTS: usize = 20;

/// Costs and conditions should be of order 1.
pub(crate) struct Blend {
    columns: usize,
    /// Each is `constant + Σ value × share ≤ 0`, with the constant last.
    conditions: Vec<Vec<f64>>,
    /// Those that no blend has broken yet, which stay out of the dictionary.
    waiting: Vec<usize>,
    /// The unknowns are the shares, and then each condition's slack.
    basic: Vec<usize>,
    others: Vec<usize>,
    /// The basic unknowns and the cost as sums over the others, with the constant last.
    rows: Vec<Vec<f64>>,
    cost: Vec<f64>,
}

impl Blend {
    /// The columns are numbered through the groups, none of which is empty.
    pub fn new(costs: &[Vec<f64>]) -> Self {
        let columns = costs.iter().map(Vec::len).sum();
        let (mut basic, mut others, mut rows, mut cost) = (vec![], vec![], vec![], vec![]);
        let mut least = 0.0;
        for group in costs {
            let cheapest = group.iter().position_min_by(|a, b| a.total_cmp(b)).unwrap_or(0);
            let (first, mut row) =
                (basic.len() + others.len(), vec![0.0; columns - costs.len() + 1]);
            for other in (0..group.len()).filter(|&other| other != cheapest) {
                row[others.len()] = -1.0;
                others.push(first + other);
                cost.push(group[other] - group[cheapest]);
            }
            row[columns - costs.len()] = 1.0;
            rows.push(row);
            basic.push(first + cheapest);
            least += group[cheapest];
        }
        cost.push(least);
        Self { columns, conditions: Vec::new(), waiting: Vec::new(), basic, others, rows, cost }
    }

    /// Requires `constant + Σ value × share ≤ 0`.
    pub fn require(&mut self, constant: f64, values: impl Iterator<Item = f64>) {
        self.waiting.push(self.conditions.len());
        self.conditions.push(values.chain([constant]).collect());
    }

    /// Goes on to the optimum. `false` if it stops short, as it does where the cost reaches `ceiling`.
    /// Then only the multipliers are left to ask for.
    pub fn solve(&mut self, ceiling: f64) -> bool {
        let last = self.others.len();
        for _ in 0..PIVOTS * (self.rows.len() + self.waiting.len()) {
            let Some(leaving) = self.most_negative().or_else(|| self.admit()) else { return true };
            let row = &self.rows[leaving];
            let rising = (0..last).filter(|&other| row[other] > ROUNDING);
            let ratios =
                rising.map(|other| ((self.cost[other].max(0.0) + TIE) / row[other], other));
            let to_ceiling = ((ceiling - self.cost[last]) / -row[last]).max(0.0);
            match ratios.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|least| least.0 < to_ceiling) {
                Some((_, entering)) => self.pivot(leaving, entering),
                None => {
                    // Part of a pivot: the leaving unknown gets its price in a column of its own.
                    add_scaled(&mut self.cost, -to_ceiling, row);
                    self.others.push(self.basic[leaving]);
                    self.cost[last] = to_ceiling;
                    return false;
                }
            }
        }
        false
    }

    /// Of each column.
    pub fn shares(&self) -> Vec<f64> {
        let mut shares = vec![0.0; self.columns];
        self.used().for_each(|(column, share)| shares[column] = share.max(0.0));
        shares
    }

    /// Of each condition. None is negative.
    pub fn multipliers(self) -> Vec<f64> {
        let mut multipliers = vec![0.0; self.conditions.len()];
        for (unknown, cost) in self.others.into_iter().zip(self.cost) {
            if let Some(condition) = unknown.checked_sub(self.columns) {
                multipliers[condition] = cost.max(0.0);
            }
        }
        multipliers
    }

    /// The basic columns, with their shares.
    fn used(&self) -> impl Iterator<Item = (usize, f64)> {
        let values = self.rows.iter().map(|row| row[row.len() - 1]);
        self.basic.iter().copied().zip(values).filter(|own| own.0 < self.columns)
    }

    /// By the steepest edge.
    fn most_negative(&self) -> Option<usize> {
        let last = self.others.len();
        let negative = self.rows.iter().enumerate().filter(|(_, row)| row[last] < -ROUNDING);
        let steepness = |row: &[f64]| {
            row[last].powi(2) / row[..last].iter().fold(1.0, |sum, value| sum + value * value)
        };
        let each = negative.map(|(index, row)| (steepness(row), index));
        each.max_by(|a, b| a.0.total_cmp(&b.0)).map(|steepest| steepest.1)
    }

    /// Gives the waiting condition that is broken most a row.
    fn admit(&mut self) -> Option<usize> {
        let used = self.used().collect_vec();
        let excess = |condition: &[f64]| {
            used.iter().fold(condition[self.columns], |sum, own| sum + condition[own.0] * own.1)
        };
        let each = self.waiting.iter().map(|&own| excess(&self.conditions[own])).enumerate();
        let (place, _) = each.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|own| own.1 > ROUNDING)?;
        let index = self.waiting.swap_remove(place);
        let (values, constant) = self.conditions[index].split_at(self.columns);
        let own = self.others.iter().map(|&other| values.get(other).unwrap_or(&0.0));
        let mut slack = own.chain(constant).map(|value| -value).collect_vec();
        for (row, value) in self.rows.iter().zip(self.basic.iter().map(|&own| values.get(own))) {
            value.inspect(|&value| add_scaled(&mut slack, -value, row));
        }
        self.basic.push(self.columns + index);
        self.rows.push(slack);
        Some(self.rows.len() - 1)
    }

    fn pivot(&mut self, leaving: usize, entering: usize) {
        let mut solved = std::mem::take(&mut self.rows[leaving]);
        let pivot = std::mem::replace(&mut solved[entering], -1.0);
        solved.iter_mut().for_each(|value| *value /= -pivot);
        for row in self.rows.iter_mut().chain([&mut self.cost]) {
            let factor = row.get_mut(entering).map_or(0.0, std::mem::take);
            if factor != 0.0 {
                add_scaled(row, factor, &solved);
            }
        }
        self.rows[leaving] = solved;
        std::mem::swap(&mut self.basic[leaving], &mut self.others[entering]);
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Program, Row, Solver};
    use super::*;

    #[test]
    fn its_multipliers_prove_the_optimum_of_microlp_or_else_the_ceiling() {
        let (mut random, mut outcomes) = (fastrand::Rng::with_seed(1), [0; 3]);
        for _ in 0..400 {
            // Whole tenths make ties and degenerate corners common.
            let sizes = (0..random.usize(1..6)).map(|_| random.usize(1..9)).collect_vec();
            let (count, ceiling) = (random.usize(0..9), 0.4 * sizes.len() as f64 + 0.013);
            let mut tenths = |count: usize, from: i32| {
                (0..count).map(|_| f64::from(random.i32(from..from + 11)) / 10.0).collect_vec()
            };
            let costs = sizes.iter().map(|&size| tenths(size, 0)).collect_vec();
            let (mut blend, mut program) = (Blend::new(&costs), Program::default());
            for group in &costs {
                let shares = group.iter().map(|&cost| program.variable(cost)).collect_vec();
                shares.iter().for_each(|&share| program.bound(share, 0.0, f64::INFINITY));
                program.equalities.push(Row::new(shares.into_iter().map(|k| (k, 1.0)), -1.0));
            }
            let (mut rows, mut is_solved) = (Vec::new(), blend.solve(ceiling));
            for _ in 0..count {
                let (values, constant) = (tenths(blend.columns, -5), tenths(1, -6)[0]);
                blend.require(constant, values.iter().copied());
                rows.push(Row::new(values.into_iter().enumerate(), constant));
                is_solved = is_solved && (rows.len() % 3 > 0 || blend.solve(ceiling));
            }
            let (is_solved, shares) = (is_solved && blend.solve(ceiling), blend.shares());
            let mut priced = Row::new(program.costs.iter().copied().enumerate(), 0.0);
            let objective = priced.clone();
            for (row, multiplier) in rows.iter().zip(blend.multipliers()) {
                priced = priced.plus(multiplier, row);
            }
            let mut each = (0..shares.len())
                .map(|k| priced.terms.iter().find(|term| term.0 == k).map_or(0.0, |term| term.1));
            let least = |&size: &usize| each.by_ref().take(size).fold(f64::INFINITY, f64::min);
            let bound = priced.constant + sizes.iter().map(least).sum::<f64>();
            program.inequalities.extend(rows.iter().cloned());
            let optimum = program.solve(Solver::Simplex).map(|own| objective.value(&own.x));
            match optimum {
                Ok(optimum) if is_solved => {
                    assert!((bound - optimum).abs() < 1e-8, "{bound} for {optimum}");
                    assert!((objective.value(&shares) - optimum).abs() < 1e-8);
                    assert!(rows.iter().all(|row| row.value(&shares) < 1e-8));
                    outcomes[0] += 1;
                }
                _ => {
                    assert!(!is_solved && bound > ceiling - 1e-8, "{bound} for {ceiling}");
                    assert!(optimum.iter().all(|optimum| bound < optimum + 1e-8));
                    outcomes[1 + usize::from(optimum.is_err())] += 1;
                }
            }
        }
        assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
    }
}
