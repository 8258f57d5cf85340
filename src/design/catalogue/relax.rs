//! What a set of conditions leaves of a range of designs, and the least that one of them can cost.

use itertools::Itertools;

use super::space::{DesignSpace, Pick, Range, Table};
use crate::solver::Blend;

/// The error allowed to the linear program, as a share of its ceiling and of each condition.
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
    let costs = space.costs();
    let [least, most] = costs.extremes(range);
    // A bound that no design reaches shows that none meets the conditions.
    let ceiling = ceiling.min(2.0 * most);
    let of_group = |choices: &Vec<usize>| choices.iter().map(|&c| costs.values[c] / most).collect();
    let mut blend = Blend::new(&range.iter().map(of_group).collect_vec());
    let (mut shares, mut conditions) = (vec![0.0; space.choices.len()], Vec::new());
    range.iter().for_each(|choices| shares[choices[choices.len() / 2]] = 1.0);
    let mut more = tables.iter().map(|table| capped(table, range)).collect_vec();
    loop {
        for (table, _) in &more {
            blend.require(table.constant, range.iter().flatten().map(|&c| table.values[c]));
        }
        conditions.append(&mut more);
        if !blend.solve((ceiling * (1.0 + SLACK) - costs.constant) / most) {
            break;
        }
        range.iter().flatten().zip(blend.shares()).for_each(|(&c, share)| shares[c] = share);
        more.extend(separate(&shares).iter().map(|table| capped(table, range)));
        if more.is_empty() {
            break;
        }
    }
    let (mut floor, mut prices) = (costs, Vec::new());
    for ((table, size), multiplier) in conditions.iter().zip(blend.multipliers()) {
        if multiplier > 0.0 {
            floor.add(most * multiplier, table);
        }
        prices.push(multiplier * most / (least * size));
    }
    let bound = Some(floor.extremes(range)[0].max(least)).filter(|&bound| bound < ceiling)?;
    Some(Relaxed { bound, floor, pick: rounded(space, range, &shares), shares, prices })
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

/// A design near a blend.
pub(super) fn rounded(space: &DesignSpace, range: &Range, shares: &[f64]) -> Pick {
    range.iter().map(|choices| nearest(space, choices, shares)).collect()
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
