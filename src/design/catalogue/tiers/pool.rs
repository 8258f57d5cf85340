//! The few designs of a tier that are put to the program, and the search for others that would change it.

use fastrand::Rng;
use itertools::Itertools;

use super::super::energy::Energy;
use super::super::listing::{self, Allowance};
use super::super::space::{DesignSpace, Range, Table, count};
use super::lagrangian::{Amounts, Answer, Price};
use super::tier::Tier;
use crate::order::Order;
use crate::parallel::in_batches;

/// A pool starts with so many designs at the tier's extremes, and so many at random.
const EXTREMES: usize = 16;
const SCATTERED: usize = 20;
/// It takes in this many cheap designs and as many concave ones at a time, no two within so many profiles.
const ADDED: usize = 12;
const APART: usize = 2;
/// A sample has this many designs at random, or one in so many, and the neighbours of those with this share
/// of the blend.
const SAMPLED: usize = 1000;
const SPARSEST: usize = 30;
const USED: f64 = 1e-3;
/// The work allowed to list a tier's designs.
const MOST_STEPS: usize = 10_000_000;
/// The most designs that one thread prices in a row.
const RUN: usize = 16;

/// One for each group of a tier.
pub(super) type Choices = Vec<usize>;

pub(super) struct Pool {
    /// The reference design's is the first, so that some blend always passes.
    pub designs: Vec<Choices>,
    /// In order, every design of the tier that could be part of one that passes and is below the aim.
    pub all: Vec<Choices>,
    index: usize,
    /// For each of the tier's groups.
    range: Range,
    /// A design that passes costs at least this, by its part in the tier.
    floor: Table,
    random: Rng,
}

/// What every design that passes keeps to.
pub(super) struct Wanted<'a> {
    pub range: &'a Range,
    /// None is positive.
    pub tables: &'a [Table],
    /// It costs at least this.
    pub floor: &'a Table,
}

impl Pool {
    /// `None` if the tier has more than `most` designs, or they take too long to list.
    pub fn new(
        index: usize,
        tier: &Tier,
        energy: &Energy,
        wanted: &Wanted,
        aim: f64,
        most: usize,
    ) -> Option<Self> {
        // A table's least, whatever the other tiers choose.
        let within = |table: &Table| {
            let others =
                wanted.range.iter().enumerate().filter(|own| !tier.groups.contains(&own.0));
            let constant = table.constant + others.map(|own| table.spread(own.1)[0]).sum::<f64>();
            Table { constant, ..table.clone() }
        };
        let range = tier.groups.iter().map(|&group| wanted.range[group].clone()).collect_vec();
        let floor = within(wanted.floor);
        let affordable = Table { constant: floor.constant - aim, ..floor.clone() };
        let tables = wanted.tables.iter().map(within).chain([affordable]).collect_vec();
        let (band, left) = ([f64::MIN, f64::MAX], Allowance { designs: most, steps: MOST_STEPS });
        let all = listing::list(
            &range,
            &energy.space.costs(),
            &tables.iter().collect_vec(),
            band,
            left,
            &mut |_| false,
        )?
        .designs;
        let designs = vec![tier.choices(&energy.reference)];
        Some(Self { designs, all, index, range, floor, random: Rng::with_seed(0) })
    }

    /// Takes in some designs at random, and those that are stiffest and most flexible in each group. Tolls that
    /// suit such extremes seldom leave a design between them concave.
    pub fn fill(&mut self, space: &DesignSpace) {
        let corners = (count(&self.range) / 2 < self.all.len()).then(|| {
            self.range.iter().map(|own| [own[0], own[own.len() - 1]]).multi_cartesian_product()
        });
        let corners = corners.into_iter().flatten().take(EXTREMES).collect();
        let signs = self.range.iter().map(|_| [1.0, -1.0]).multi_cartesian_product().take(EXTREMES);
        let logs = space.choices.iter().map(|own| own.stiffness[1].ln()).collect_vec();
        let extremes = signs.filter_map(|signs| {
            let towards = |own: &Choices| {
                own.iter().zip(&signs).map(|(&k, sign)| sign * logs[k]).sum::<f64>()
            };
            self.all.iter().max_by(|a, b| towards(a).total_cmp(&towards(b))).cloned()
        });
        let more = [corners, extremes.collect(), self.scattered(SCATTERED)].concat();
        self.designs = self.designs.drain(..).chain(more).unique().collect();
    }

    /// Leaves out the designs that cannot be part of one below a lower aim.
    pub fn aim_at(&mut self, aim: f64) {
        self.all.retain(|own| self.floor.at(own) <= aim);
    }

    fn scattered(&mut self, count: usize) -> Vec<Choices> {
        (0..count).filter_map(|_| self.random.choice(&self.all)).cloned().collect()
    }

    /// Some that are likely to pay least. `shares` are those of its own.
    pub fn sample(&mut self, shares: &[f64]) -> Vec<Choices> {
        let mut sample = self.scattered(SAMPLED.max(self.all.len() / SPARSEST));
        let used = self.designs.iter().zip(shares).filter(|own| *own.1 > USED);
        for ((held, _), (place, choices)) in used.cartesian_product(self.range.iter().enumerate()) {
            sample.extend(
                choices.iter().map(|&own| [&held[..place], &[own], &held[place + 1..]].concat()),
            );
        }
        sample.into_iter().filter(|own| self.all.binary_search(own).is_ok()).unique().collect()
    }

    /// Gives each choice of its groups the share that it has in its `own` designs.
    pub fn blend(&self, own: &[f64], shares: &mut [f64]) {
        self.range.iter().flatten().for_each(|&choice| shares[choice] = 0.0);
        for (choices, share) in self.designs.iter().zip(own) {
            choices.iter().for_each(|&choice| shares[choice] += share);
        }
    }

    /// The least that its own designs pay.
    pub fn least(&self, answer: &Answer) -> Option<Amounts> {
        self.prices(answer, &self.designs, &|| false).map(|own| least(&own))
    }

    /// The least that some other designs pay. It takes in those that pay less than its own. `None` if
    /// time runs out, or one cannot be analysed.
    pub fn renew(
        &mut self,
        answer: &Answer,
        others: &[Choices],
        is_late: &(dyn Fn() -> bool + Sync),
    ) -> Option<Amounts> {
        let (pooled, prices) = (self.least(answer)?[0], self.prices(answer, others, is_late)?);
        let each = || prices.iter().zip(others);
        let cheaper = each().filter(|own| own.0.concave.is_none() && own.0.least[0] < pooled);
        self.take_in(cheaper.map(|(price, own)| (price.least[0], own)).collect());
        self.take_in(each().filter_map(|(price, own)| Some((price.concave?, own))).collect());
        Some(least(&prices))
    }

    /// Those of least value, as long as they differ.
    fn take_in(&mut self, mut designs: Vec<(f64, &Choices)>) {
        designs.order_by(|a, b| a.0.total_cmp(&b.0));
        let first = self.designs.len();
        for (_, own) in designs {
            let distance =
                |other: &Choices| own.iter().zip(other).map(|(a, b)| a.abs_diff(*b)).sum::<usize>();
            let added = &self.designs[first..];
            if added.len() == ADDED {
                break;
            } else if added.iter().all(|other| distance(other) > APART)
                && !self.designs.contains(own)
            {
                self.designs.push(own.clone());
            }
        }
    }

    fn prices(
        &self,
        answer: &Answer,
        designs: &[Choices],
        is_late: &(dyn Fn() -> bool + Sync),
    ) -> Option<Vec<Price>> {
        let price = |k: usize| if is_late() { None } else { answer.price(self.index, &designs[k]) };
        in_batches(designs.len(), RUN, price).into_iter().collect()
    }
}

fn least(prices: &[Price]) -> Amounts {
    prices.iter().fold(Amounts::repeat(f64::INFINITY), |least, own| least.inf(&own.least))
}
