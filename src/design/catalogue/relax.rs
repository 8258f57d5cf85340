//! What a set of conditions leaves of a range of designs, and the least that one of them can cost.

use itertools::Itertools;

use super::space::{DesignSpace, Pick, Range, Table};
use crate::solver::{Failure, Program, Row, Solver};

/// The error allowed to the linear program, as a share of its cost and of each condition.
const SLACK: f64 = 1e-8;

/// The cheapest blend of designs that meets the conditions.
pub(super) struct Relaxed {
    pub bound: f64,
    /// No design of the range that meets the conditions costs less than its value here.
    pub floor: Table,
    /// Each choice's share of its group.
    pub shares: Vec<f64>,
    /// For each condition, the share by which the cost would fall if it were eased by 1.
    pub prices: Vec<f64>,
    /// A design near the blend.
    pub pick: Pick,
}

/// Drops each choice that breaks a condition whatever the other groups choose. `false` if that
/// leaves no design.
pub(super) fn narrow(range: &mut Range, tables: &[&Table]) -> bool {
    let size = |range: &Range| range.iter().map(Vec::len).sum::<usize>();
    loop {
        let before = size(range);
        for table in tables {
            let room = -table.extremes(range)[0];
            if room < 0.0 {
                return false;
            }
            for choices in range.iter_mut().filter(|_| room.is_finite()) {
                let [least, _] = table.spread(choices);
                choices.retain(|&choice| table.values[choice] - least <= room);
            }
        }
        if size(range) == before {
            return true;
        }
    }
}

/// Gives each choice a share of its group, and minimises the cost. `separate` may answer the shares
/// with further conditions. `None` if no blend that costs less than `ceiling` will do.
pub(super) fn relax(
    space: &DesignSpace,
    range: &Range,
    tables: &[&Table],
    ceiling: f64,
    mut separate: impl FnMut(&[f64]) -> Vec<Table>,
) -> Option<Relaxed> {
    let (columns, costs) = (range.concat(), space.costs());
    let unit = costs.extremes(range)[0];
    let mut program = Program::default();
    for choices in range {
        let [least, _] = costs.spread(choices);
        let shares = choices
            .iter()
            .map(|&choice| program.variable((costs.values[choice] - least) / unit))
            .collect_vec();
        shares.iter().for_each(|&share| program.bound(share, 0.0, f64::INFINITY));
        program.equalities.push(Row::new(shares.into_iter().map(|share| (share, 1.0)), -1.0));
    }
    let mut rows = tables.iter().map(|table| row(table, range)).collect_vec();
    program.inequalities.extend(rows.iter().map(|(row, _)| row.clone()));
    let mut outcome = program.solve(Solver::Simplex);
    let mut shares = vec![0.0; space.choices.len()];
    range.iter().for_each(|choices| shares[choices[choices.len() / 2]] = 1.0);
    // If the solver fails, the conditions go unused and the bound is that of the lightest design.
    let duals = loop {
        let optimum = match outcome {
            Ok(optimum) => optimum,
            Err(Failure::Infeasible) => return None,
            Err(_) => break None,
        };
        columns.iter().zip(&optimum.x).for_each(|(&choice, share)| shares[choice] = share.max(0.0));
        if costs.blended(&shares) * (1.0 - SLACK) >= ceiling {
            return None;
        }
        let more = separate(&shares).iter().map(|table| row(table, range)).collect_vec();
        if more.is_empty() {
            break optimum.duals().ok();
        }
        outcome = optimum.cut(more.iter().map(|(row, _)| row.clone()).collect());
        rows.extend(more);
    };

    let multipliers = duals
        .map_or_else(|| vec![0.0; rows.len()], |duals| duals.inequalities[columns.len()..].into());
    let mut floor = costs;
    for ((row, _), multiplier) in rows.iter().zip(&multipliers) {
        floor.constant += unit * multiplier * row.constant;
        row.terms.iter().for_each(|&(column, value)| {
            floor.values[columns[column]] += unit * multiplier * value
        });
    }
    let prices =
        rows.iter().zip(multipliers).map(|((_, size), multiplier)| multiplier / size).collect();
    let pick = range.iter().map(|choices| nearest(space, choices, &shares)).collect();
    let bound = Some(floor.extremes(range)[0].max(unit)).filter(|&bound| bound < ceiling)?;
    Some(Relaxed { bound, floor, shares, prices, pick })
}

/// The same as [`capped`], as a row.
fn row(table: &Table, range: &Range) -> (Row, f64) {
    let (capped, needed) = capped(table, range);
    let reliefs = range.iter().flatten().map(|&choice| capped.values[choice]);
    (Row::new(reliefs.enumerate(), capped.constant), needed)
}

/// The condition as relief from its worst case, and the excess in that case. No choice is credited
/// with more relief than is needed, which changes nothing for a design and tightens the blends.
pub(super) fn capped(table: &Table, range: &Range) -> (Table, f64) {
    let (needed, mut values) = (table.extremes(range)[1], vec![0.0; table.values.len()]);
    if needed <= 0.0 || !needed.is_finite() {
        return (Table { constant: -1.0, values }, 1.0);
    }
    for choices in range {
        let [_, worst] = table.spread(choices);
        for &choice in choices {
            values[choice] = ((table.values[choice] - worst) / needed).max(-1.0);
        }
    }
    (Table { constant: 1.0 - SLACK, values }, needed)
}

/// The choice whose stiffnesses are nearest, by ratio, to those of a blend.
fn nearest(space: &DesignSpace, choices: &[usize], shares: &[f64]) -> usize {
    let logs = |choice: usize| space.choices[choice].stiffness.map(f64::ln);
    let mean =
        [0, 1].map(|k| choices.iter().map(|&choice| shares[choice] * logs(choice)[k]).sum::<f64>());
    let distance = |choice: usize| (logs(choice)[0] - mean[0]).hypot(logs(choice)[1] - mean[1]);
    choices
        .iter()
        .copied()
        .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
        .unwrap_or(choices[0])
}
