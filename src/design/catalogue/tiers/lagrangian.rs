//! The cost of a design with its conditions priced in, as a sum over the tiers.
//!
//! Each floor has a toll, a quadratic in its state, which the tier below pays and the tier above receives. In
//! any real frame the tolls cancel. So whatever they are, no design that passes costs less than the sum of the
//! least that each tier could pay, over its designs and its inputs. The best tolls and prices are the answer to
//! a semidefinite program.

use itertools::Itertools;
use nalgebra::{DMatrix, SVector};

use super::super::energy::{Energy, work};
use super::super::space::{Choice, Table};
use super::floors::eigen;
use super::tier::Tier;
use super::transfer::{Chain, State};
use crate::solver::semidefinite::{self, Block, Family, Form, Slot, Weights};
use crate::statics::{add_scaled, largest};

/// A limit is eased by this share, for the noise that is left out and for rounding.
const EASE: f64 = 1e-4;
/// A tier's quadratic is lowered by this share of its greatest curvature, for rounding.
const ROUNDING: f64 = 1e-10;
/// A toll couples at most this many modes, over all the combinations, and at most this share of a floor's.
/// The last modes stretch the beams, and die out within a storey.
const COUPLED: usize = 10;
const REACHING: f64 = 2.0 / 3.0;
/// The best values are at the edge of what the program's designs allow, and other designs can lie past that.
/// So each is priced at these shares of the way to cautious values.
const CAUTION: [f64; 5] = [0.0, 0.02, 0.08, 0.25, 1.0];
/// How far the cautious values and the best may fall short, as shares of the ceiling.
const GAPS: [f64; 2] = [0.5, 0.02];

#[derive(Clone)]
pub(super) struct Lagrangian<'a> {
    energy: &'a Energy<'a>,
    tiers: &'a [Tier],
    chains: &'a [Chain<'a>],
    /// The reference design's, which is the unit of cost.
    pub ceiling: f64,
    /// By tier, and in it by chain.
    forms: Vec<Vec<Form>>,
    /// By tier.
    sums: Vec<Vec<Sum>>,
    /// What each variable adds to the bound, outside the tiers.
    gains: Vec<f64>,
    /// The variables that may not be negative.
    prices: Vec<usize>,
}

/// A variable's part in a tier: for each of its groups, a value for each choice from the group's first.
#[derive(Clone)]
struct Sum {
    variable: usize,
    values: Vec<Vec<f64>>,
}

/// The answer to the program. Each pair is of the best values, and of cautious ones.
pub(super) struct Answer<'a> {
    of: &'a Lagrangian<'a>,
    values: [Vec<f64>; 2],
    /// By tier, and in it by chain.
    weights: Vec<Vec<[Weights; 2]>>,
    /// For each design that was put to it, by tier, its share of the cheapest blend.
    pub shares: Vec<Vec<f64>>,
}

/// A value at each degree of caution.
pub(super) type Amounts = SVector<f64, { CAUTION.len() }>;

/// What a design of a tier pays.
pub(super) struct Price {
    /// Whatever its inputs. It can be −∞.
    pub least: Amounts,
    /// The least curvature of its quadratic at the best values, if that is negative.
    pub concave: Option<f64>,
}

impl<'a> Lagrangian<'a> {
    pub fn new(energy: &'a Energy<'a>, tiers: &'a [Tier], chains: &'a [Chain<'a>]) -> Self {
        let mut own = Self {
            energy,
            tiers,
            chains,
            ceiling: energy.space.cost(&energy.reference),
            forms: vec![Vec::new(); tiers.len()],
            sums: vec![Vec::new(); tiers.len()],
            gains: Vec::new(),
            prices: Vec::new(),
        };
        chains.iter().for_each(|chain| own.add_chain(chain));
        for group in 0..energy.reference.len() {
            own.tie(group);
        }
        own
    }

    fn variable(&mut self, gain: f64) -> usize {
        self.gains.push(gain);
        self.gains.len() - 1
    }

    fn add_chain(&mut self, chain: &Chain) {
        let gauges = chain.limited.gauges.iter().map(|gauge| {
            let mut rest = gauge.rest.clone();
            rest.constant += work(&gauge.forces, &chain.moved) - 1.0 - EASE;
            self.require(&rest)
        });
        let gauges = gauges.collect_vec();
        // Each with its two rows in a state.
        let mut tolls: Vec<([usize; 2], usize)> = Vec::new();
        for (tier, transfer) in chain.transfers.iter().enumerate() {
            let [below, above] = &transfer.states;
            let coupled = [below, above].map(|own| own.rows.start..self.coupled(own));
            let mut form = Form::new(transfer.rows, coupled.into());
            for &([a, b], toll) in &tolls {
                form.add(Slot::Product(a, b), toll, -1.0);
            }
            // The first row of a state is 1, and the second of each mode is its force.
            let (first, coupled) = (above.rows.start, self.coupled(above));
            let pairs = above.rows.clone().cartesian_product(first + 1..above.rows.end);
            let pairs = pairs.filter(|&(a, b)| {
                a <= b && (b < coupled || a == first || a >= b - (b - above.modes) % 2)
            });
            tolls = pairs.map(|(a, b)| ([a - first, b - first], self.variable(0.0))).collect();
            for &([a, b], toll) in &tolls {
                form.add(Slot::Product(first + a, first + b), toll, 1.0);
            }
            for &(row, gauge, factor) in &transfer.gauged {
                form.add(Slot::Product(row, 0), gauges[gauge], factor);
            }
            for (number, watched) in transfer.watched.iter().enumerate() {
                let price = self.variable(0.0);
                self.prices.push(price);
                form.add(Slot::Number(number), price, 1.0);
                watched.rows.clone().for_each(|row| form.add(Slot::Product(row, row), price, 1.0));
            }
            self.forms[tier].push(form);
        }
    }

    /// The end of the rows that a toll couples.
    fn coupled(&self, state: &State) -> usize {
        let reaching = (REACHING * (state.rows.end - state.modes) as f64 / 2.0).ceil() as usize;
        state.modes + 2 * reaching.min(COUPLED / self.chains.len())
    }

    /// Prices a table that must not be positive.
    pub fn require(&mut self, table: &Table) -> usize {
        let variable = self.variable(table.constant);
        self.prices.push(variable);
        for tier in 0..self.tiers.len() {
            self.add_sum(tier, variable, &|own, choice| table.values[choice] * own.share(choice));
        }
        variable
    }

    /// A group that is in several tiers has the same profile in each.
    fn tie(&mut self, group: usize) {
        let all = &self.energy.space.choices;
        let measures: [fn(&Choice) -> f64; 2] = [|own| own.mass, |own| own.stiffness[1]];
        let within = self.tiers.iter().positions(|own| own.groups.contains(&group)).tuple_windows();
        for ((low, high), (measure, power)) in
            within.cartesian_product(measures.into_iter().cartesian_product([1, -1]))
        {
            let (variable, unit) =
                (self.variable(0.0), measure(&all[self.energy.reference[group]]));
            for (tier, sign) in [(low, 1.0), (high, -1.0)] {
                self.add_sum(tier, variable, &|_, choice| {
                    sign * f64::from(all[choice].group == group)
                        * (measure(&all[choice]) / unit).powi(power)
                });
            }
        }
    }

    fn add_sum(&mut self, tier: usize, variable: usize, value: &dyn Fn(&Self, usize) -> f64) {
        let of_group = |&group: &usize| {
            self.energy.space.whole[group].iter().map(|&choice| value(self, choice)).collect_vec()
        };
        let values = self.tiers[tier].groups.iter().map(of_group).collect_vec();
        if values.iter().flatten().any(|&value| value != 0.0) {
            self.sums[tier].push(Sum { variable, values });
        }
    }

    /// Of a choice's cost and tables, for each tier that has its group.
    fn share(&self, choice: usize) -> f64 {
        let group = self.energy.space.choices[choice].group;
        1.0 / self.tiers.iter().filter(|own| own.groups.contains(&group)).count() as f64
    }

    fn cost(&self, choices: &[usize]) -> f64 {
        let each = choices.iter().map(|&own| self.energy.space.choices[own].cost * self.share(own));
        each.sum::<f64>() / self.ceiling
    }

    fn sum(&self, sum: &Sum, choices: &[usize]) -> f64 {
        let space = self.energy.space;
        let each = sum.values.iter().zip(choices);
        each.map(|(values, &own)| values[own - space.whole[space.choices[own].group][0]]).sum()
    }

    fn blocks(&self, tier: usize, choices: &[usize]) -> impl Iterator<Item = Option<Block>> {
        let each = self.chains.iter();
        each.map(move |own| own.transfers[tier].block(self.energy, &self.tiers[tier], choices))
    }

    /// The best values if each tier had only these designs.
    pub fn solve(
        &self,
        designs: &[&[Vec<usize>]],
        is_late: &dyn Fn() -> bool,
    ) -> Option<Answer<'_>> {
        let (mut program, mut families) = (self.clone(), Vec::new());
        for (tier, designs) in designs.iter().enumerate() {
            families.extend(program.families(tier, designs)?);
        }
        let mut form = Form::new(0, Vec::new());
        self.prices
            .iter()
            .enumerate()
            .for_each(|(k, &price)| form.add(Slot::Number(k), price, 1.0));
        let blocks = (0..self.prices.len()).map(|k| Block {
            rows: DMatrix::zeros(0, 1),
            numbers: unit(k, self.prices.len()).collect(),
            constant: 0.0,
        });
        families.push(Family { form, blocks: blocks.collect() });

        let [cautious, best] = semidefinite::maximise(&families, &program.gains, GAPS, is_late)?;
        let shares = best.shares.into_iter().step_by(self.chains.len()).take(designs.len());
        let mut values = [best.y, cautious.y];
        for y in &mut values {
            self.prices.iter().for_each(|&price| y[price] = y[price].max(0.0));
        }
        let both = |form: &Form| values.each_ref().map(|y| form.weights(y));
        let weights = self.forms.iter().map(|own| own.iter().map(both).collect()).collect();
        Some(Answer { of: self, shares: shares.collect(), weights, values })
    }

    /// For each chain, the conditions that no design of a tier pays less than a new variable. The first
    /// holds the sums, and a variable for each design passes it what the design pays in each other chain.
    fn families(&mut self, tier: usize, designs: &[Vec<usize>]) -> Option<Vec<Family>> {
        let family = |form: &Form| Family { form: form.clone(), blocks: Vec::new() };
        let mut families = self.forms[tier].iter().map(family).collect_vec();
        for choices in designs {
            for (family, block) in families.iter_mut().zip(self.blocks(tier, choices)) {
                family.blocks.push(block?);
            }
        }
        let (first, others) = families.split_first_mut()?;
        first
            .blocks
            .iter_mut()
            .zip(designs)
            .for_each(|(own, choices)| own.constant = self.cost(choices));
        for sum in &self.sums[tier] {
            first.add(sum.variable, designs.iter().map(|choices| self.sum(sum, choices)));
        }
        first.add(self.variable(1.0), designs.iter().map(|_| -1.0));
        for other in others {
            for design in 0..designs.len() {
                let variable = self.variable(0.0);
                first.add(variable, unit(design, designs.len()));
                other.add(variable, unit(design, designs.len()).map(|own| -own));
            }
        }
        Some(families)
    }
}

impl Answer<'_> {
    /// The part of the bound that is outside the tiers.
    pub fn rest(&self) -> Amounts {
        let given = self.of.energy.space.costs().constant / self.of.ceiling;
        between(self.values.each_ref().map(|y| given + work(&self.of.gains, y)))
    }

    /// `None` if the tier cannot be analysed.
    pub fn price(&self, tier: usize, choices: &[usize]) -> Option<Price> {
        let mut sums = [self.of.cost(choices); 2];
        for own in &self.of.sums[tier] {
            let values = self.values.each_ref().map(|y| y[own.variable]);
            add_scaled(&mut sums, self.of.sum(own, choices), &values);
        }
        let mut price = Price { least: between(sums), concave: None };
        for (block, weights) in self.of.blocks(tier, choices).zip(&self.weights[tier]) {
            let block = block?;
            let [best, cautious] = weights.each_ref().map(|own| own.matrix(&block, 0.0));
            let least =
                CAUTION.map(|share| least(best.zip_map(&cautious, |a, b| a + share * (b - a))));
            if least[0] == f64::NEG_INFINITY {
                let last = best.nrows() - 1;
                price.concave = eigen(best.resize(last, last, 0.0))?.0.pop();
            }
            price.least += Amounts::from(least);
        }
        Some(price)
    }
}

fn between([best, cautious]: [f64; 2]) -> Amounts {
    CAUTION.map(|share| best + share * (cautious - best)).into()
}

/// Of a quadratic form, where its last variable is 1.
fn least(form: DMatrix<f64>) -> f64 {
    let last = form.nrows() - 1;
    let mut curvature = form.view_range(..last, ..last).into_owned();
    let rounding = ROUNDING * largest((0..last).map(|k| form[(k, k)]));
    (0..last).for_each(|k| curvature[(k, k)] -= rounding);
    let slope = form.column(last).rows(0, last).into_owned();
    let left = curvature.cholesky().and_then(|own| own.l_dirty().solve_lower_triangular(&slope));
    let least = left.map(|own| form[(last, last)] - own.norm_squared());
    least.filter(|own| own.is_finite()).unwrap_or(f64::NEG_INFINITY)
}

fn unit(place: usize, count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |k| f64::from(k == place))
}
