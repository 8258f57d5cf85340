//! The designs of a range that meet some conditions, one by one.

use itertools::Itertools;

use super::space::{Pick, Range, Table};

/// A design that is ruled out on the way earns a listing this many more steps.
const REFUND: usize = 30;

/// The designs within a band of cost.
pub(super) struct Listing {
    pub designs: Vec<Pick>,
    /// No other design that meets the conditions, and is above the band, costs less.
    pub dearer: f64,
}

/// The work allowed to a listing.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub designs: usize,
    pub steps: usize,
}

struct Walk<'a> {
    range: &'a Range,
    band: [f64; 2],
    left: Allowance,
    is_ruled_out: &'a mut dyn FnMut(&[usize]) -> bool,
    /// For each group, and in it for each choice, its excess over the group's least in each table.
    excesses: Vec<Vec<f64>>,
    pick: Pick,
    found: Listing,
}

/// It leaves out each that `is_ruled_out`. `None` if there are too many, or they take too long to find.
pub(super) fn list(
    range: &Range,
    costs: &Table,
    conditions: &[&Table],
    band: [f64; 2],
    left: Allowance,
    is_ruled_out: &mut dyn FnMut(&[usize]) -> bool,
) -> Option<Listing> {
    let binding = conditions.iter().copied().filter(|table| table.extremes(range)[1] > 0.0);
    let tables = [costs].into_iter().chain(binding).collect_vec();
    let of_group = |choices: &Vec<usize>| {
        let least = tables.iter().map(|table| table.spread(choices)[0]).collect_vec();
        let pairs = choices.iter().cartesian_product(tables.iter().zip(&least));
        pairs.map(|(&choice, (table, least))| table.values[choice] - least).collect()
    };
    let mut walk = Walk {
        range,
        band,
        left,
        is_ruled_out,
        excesses: range.iter().map(of_group).collect(),
        pick: vec![0; range.len()],
        found: Listing { designs: Vec::new(), dearer: f64::INFINITY },
    };
    let least = tables.iter().map(|table| table.extremes(range)[0]).collect_vec();
    walk.descend(0, &least, &mut vec![0.0; range.len() * tables.len()])?;
    Some(walk.found)
}

impl Walk<'_> {
    /// `least` is each table's, given the choices before this group. `room` is for those after it.
    fn descend(&mut self, group: usize, least: &[f64], room: &mut [f64]) -> Option<()> {
        let Some(choices) = self.range.get(group) else {
            if least[0] < self.band[0] {
                return Some(());
            } else if (self.is_ruled_out)(&self.pick) {
                self.left.steps += REFUND;
            } else {
                self.left.designs = self.left.designs.checked_sub(1)?;
                self.found.designs.push(self.pick.clone());
            }
            return Some(());
        };
        let (sums, room) = room.split_at_mut(least.len());
        for (place, &choice) in choices.iter().enumerate() {
            self.left.steps = self.left.steps.checked_sub(1)?;
            let excesses = &self.excesses[group][place * least.len()..];
            sums.iter_mut().zip(least).zip(excesses).for_each(|((sum, a), b)| *sum = a + b);
            // The choices are in order of cost.
            if sums[0] >= self.found.dearer {
                break;
            } else if sums[1..].iter().fold(false, |any, &sum| any | (sum > 0.0)) {
                continue;
            } else if sums[0] >= self.band[1] {
                self.found.dearer = sums[0];
                break;
            }
            self.pick[group] = choice;
            self.descend(group + 1, sums, room)?;
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_listing_has_every_design_of_its_band_that_meets_the_conditions() {
        let (range, mut listed): (Range, _) =
            (vec![vec![0, 1, 2], vec![3, 5, 6, 7], vec![8, 9]], 0);
        for seed in 0..100 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut table =
                |constant| Table { constant, values: (0..10).map(|_| random.f64()).collect() };
            let (mut costs, conditions) = (table(0.0), [table(-1.8), table(-1.6)]);
            costs.values.sort_by(f64::total_cmp);
            let meets = |pick: &Pick| {
                pick[0] + pick[1] != 7 && conditions.iter().all(|own| own.at(pick) <= 0.0)
            };
            let all = range.iter().cloned().multi_cartesian_product().filter(meets).collect_vec();
            let within = |designs| {
                list(
                    &range,
                    &costs,
                    &conditions.each_ref(),
                    [1.3, 1.7],
                    Allowance { designs, steps: 99 },
                    &mut |pick| pick[0] + pick[1] == 7,
                )
            };
            let wanted =
                all.iter().filter(|pick| (1.3..1.7).contains(&costs.at(pick))).collect_vec();
            let found = within(wanted.len()).unwrap();
            assert!(found.designs.iter().eq(wanted.iter().copied()) && found.dearer >= 1.7);
            assert!(all.iter().all(|pick| !(1.7..found.dearer - 1e-12).contains(&costs.at(pick))));
            assert!(wanted.len().checked_sub(1).and_then(within).is_none());
            listed += wanted.len();
        }
        assert!(listed > 250, "{listed}");
    }
}
