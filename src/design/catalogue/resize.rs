//! A cheap design that meets some conditions, or comes as near as it can.

use itertools::Itertools;

use super::space::{Pick, Range, Table};

/// How many lighter choices of a group are tried in exchange for a dearer one elsewhere.
const EXCHANGED: usize = 2;

struct Trial<'a> {
    range: &'a Range,
    costs: &'a [f64],
    /// By choice, its value in each condition.
    values: &'a [Vec<f64>],
    pick: Pick,
    /// The value of each condition.
    excesses: Vec<f64>,
}

/// Climbs from the lightest design by whatever helps most for its cost, and then takes off what it can.
pub(super) fn cheapest(range: &Range, costs: &[f64], conditions: &[&Table]) -> Pick {
    let binding = conditions.iter().filter(|table| table.extremes(range)[1] > 0.0).collect_vec();
    let mut values = vec![Vec::new(); costs.len()];
    range.iter().flatten().for_each(|&choice| {
        values[choice] = binding.iter().map(|table| table.values[choice]).collect()
    });
    let range: Range = range.iter().map(|choices| undominated(choices, &values)).collect();
    let pick: Pick = range.iter().map(|choices| choices[0]).collect();
    let excesses = binding.iter().map(|table| table.at(&pick)).collect();
    let mut trial = Trial { range: &range, costs, values: &values, pick, excesses };
    while trial.climb() {}
    while trial.lighten() {}
    trial.pick
}

/// Drops each choice that does no better in any condition than a cheaper one.
fn undominated(choices: &[usize], values: &[Vec<f64>]) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::new();
    for &choice in choices {
        if !kept
            .iter()
            .any(|&cheaper| values[cheaper].iter().zip(&values[choice]).all(|(a, b)| a <= b))
        {
            kept.push(choice);
        }
    }
    kept
}

impl Trial<'_> {
    /// The total excess, were one group to take another choice.
    fn excess(&self, group: usize, choice: usize) -> f64 {
        let changes = self.values[choice].iter().zip(&self.values[self.pick[group]]);
        self.excesses
            .iter()
            .zip(changes)
            .map(|(excess, (new, old))| (excess + (new - old)).max(0.0))
            .sum()
    }

    fn extra(&self, group: usize, choice: usize) -> f64 {
        self.costs[choice] - self.costs[self.pick[group]]
    }

    fn take(&mut self, group: usize, choice: usize) {
        let changes = self.values[choice].iter().zip(&self.values[self.pick[group]]);
        self.excesses.iter_mut().zip(changes).for_each(|(excess, (new, old))| *excess += new - old);
        self.pick[group] = choice;
    }

    fn moves(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.range
            .iter()
            .enumerate()
            .flat_map(|(group, choices)| choices.iter().map(move |&choice| (group, choice)))
    }

    fn climb(&mut self) -> bool {
        let now = self.excess(0, self.pick[0]);
        let dearer =
            self.moves().filter(|&(group, choice)| now > 0.0 && self.extra(group, choice) > 0.0);
        let gains = dearer.map(|(group, choice)| {
            ((now - self.excess(group, choice)) / self.extra(group, choice), group, choice)
        });
        let best = gains.filter(|gain| gain.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0));
        best.inspect(|&(_, group, choice)| self.take(group, choice)).is_some()
    }

    /// Makes the best saving by one lighter choice, with at most one dearer one to pay for it.
    fn lighten(&mut self) -> bool {
        let (now, mut best) = (self.excess(0, self.pick[0]), None);
        for (group, choices) in self.range.iter().enumerate() {
            let held = self.pick[group];
            for &lighter in choices
                .iter()
                .rev()
                .filter(|&&choice| self.costs[choice] < self.costs[held])
                .take(EXCHANGED)
            {
                let (saving, excesses) = (-self.extra(group, lighter), self.excesses.clone());
                self.take(group, lighter);
                for (other, choice) in
                    self.moves().filter(|&(other, choice)| other != group || choice == lighter)
                {
                    let net = saving - self.extra(other, choice);
                    if net > best.map_or(1e-9 * saving, |(most, _)| most)
                        && self.excess(other, choice) <= now
                    {
                        best = Some((net, [(group, lighter), (other, choice)]));
                    }
                }
                (self.pick[group], self.excesses) = (held, excesses);
            }
        }
        best.inspect(|(_, moves)| {
            moves.iter().for_each(|&(group, choice)| self.take(group, choice))
        })
        .is_some()
    }
}
