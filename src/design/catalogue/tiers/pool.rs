//! The few designs of a tier that are put to the program, and the search for others that would change it.

use fastrand::Rng;
use itertools::Itertools;

use super::super::space::{Range, Table};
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
/// A sample has this many designs at random, and the neighbours of those with this share of the blend.
const SAMPLED: usize = 1000;
const USED: f64 = 1e-3;
/// The most designs that one thread prices in a row.
const RUN: usize = 16;

/// One for each group of a tier.
pub(super) type Choices = Vec<usize>;

pub(super) struct Pool<'a> {
    /// The reference design's is the first, so that some blend always passes.
    pub designs: Vec<Choices>,
    index: usize,
    /// For each of the tier's groups.
    range: Vec<&'a [usize]>,
    /// No design of the frame is wanted unless its part in this tier meets it.
    affordable: Table,
    random: Rng,
}

impl<'a> Pool<'a> {
    /// Every design that is wanted meets `affordable`.
    pub fn new(
        index: usize,
        tier: &Tier,
        range: &'a Range,
        affordable: &Table,
        reference: &[usize],
    ) -> Self {
        let others = range.iter().enumerate().filter(|own| !tier.groups.contains(&own.0));
        let mut affordable = affordable.clone();
        affordable.constant += others.map(|own| affordable.spread(own.1)[0]).sum::<f64>();
        let range = tier.groups.iter().map(|&group| &range[group][..]).collect_vec();
        let ends = range.iter().map(|own| [own[0], own[own.len() - 1]]).multi_cartesian_product();
        let mut designs =
            [tier.choices(reference)].into_iter().chain(ends.take(EXTREMES)).collect_vec();
        let mut own =
            Self { designs: Vec::new(), index, range, affordable, random: Rng::with_seed(0) };
        designs.extend(own.scattered(SCATTERED));
        own.designs = designs.into_iter().map(|design| own.afforded(design)).unique().collect();
        own
    }

    /// Lightens a design's heaviest groups until it is affordable, or they can be no lighter.
    fn afforded(&self, mut design: Choices) -> Choices {
        while self.affordable.at(&design) > 0.0 {
            let places = self
                .range
                .iter()
                .zip(&design)
                .map(|(own, choice)| own.partition_point(|other| other < choice));
            let lighter = places.enumerate().filter(|own| own.1 > 0);
            let value = |own: &(usize, usize)| {
                self.affordable.values[design[own.0]] - self.affordable.spread(self.range[own.0])[0]
            };
            let Some((group, place)) = lighter.max_by(|a, b| value(a).total_cmp(&value(b))) else {
                break;
            };
            design[group] = self.range[group][place - 1];
        }
        design
    }

    fn scattered(&mut self, count: usize) -> Vec<Choices> {
        let mut any = |own: &&[usize]| own[self.random.usize(..own.len())];
        (0..count).map(|_| self.range.iter().map(&mut any).collect()).collect()
    }

    /// Every design that is wanted.
    pub fn all(&self) -> impl Iterator<Item = Choices> {
        let all = self.range.iter().map(|own| own.iter().copied()).multi_cartesian_product();
        all.filter(|own| self.affordable.at(own) <= 0.0)
    }

    /// Some that are likely to pay least. `shares` are those of its own.
    pub fn sample(&mut self, shares: &[f64]) -> Vec<Choices> {
        let mut sample = self.scattered(SAMPLED);
        let used = self.designs.iter().zip(shares).filter(|own| *own.1 > USED);
        for ((held, _), (place, choices)) in used.cartesian_product(self.range.iter().enumerate()) {
            sample.extend(
                choices.iter().map(|&own| [&held[..place], &[own], &held[place + 1..]].concat()),
            );
        }
        sample.into_iter().filter(|own| self.affordable.at(own) <= 0.0).unique().collect()
    }

    /// Gives each choice of its groups the share that it has in its `own` designs.
    pub fn blend(&self, own: &[f64], shares: &mut [f64]) {
        self.range.iter().copied().flatten().for_each(|&choice| shares[choice] = 0.0);
        for (choices, share) in self.designs.iter().zip(own) {
            choices.iter().for_each(|&choice| shares[choice] += share);
        }
    }

    /// The least that its own designs pay.
    pub fn least(&self, answer: &Answer) -> Option<Amounts> {
        self.prices(answer, &self.designs, &|| false).map(|own| least(&own))
    }

    /// The least that some other designs pay. It takes in those that pay less than its own. `None` if
    /// time runs out.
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
