//! A bound for frames with too many sections to split: each tier of storeys is a blend of whole
//! designs, where `relax` makes each section a blend of profiles.
//!
//! A linear program holds the few designs and conditions that matter. Its multipliers price every
//! design of every tier, which gives the bound and the designs to add.

mod cuts;
mod mirror;
#[cfg(test)]
mod tests;
mod tier;

use itertools::Itertools;

use self::cuts::{Blend, Cut, Cutter};
use self::tier::{Condensed, Settled};
use super::energy::Energy;
use super::relax;
use super::space::{DesignSpace, Range, Table};
use crate::order::Order;
use crate::parallel;
use crate::solver::{Program, Row, Solver};
use crate::statics::add_scaled;

/// The bound is final within this share of the cheapest blend that meets every condition.
const ENOUGH: f64 = 0.005;
/// Every design is priced when the program has closed all but this share of that gap.
const NEARLY: f64 = 0.25;
/// How many designs of each tier a pricing keeps at hand.
const AT_HAND: usize = 150;
/// A design or a condition leaves the program when it has gone unused in this many rounds.
const PATIENCE: usize = 8;
/// A cut is sought where it is broken by between these shares, in this many tries.
const BROKEN: [f64; 2] = [1e-3, 0.03];
const TRIES: usize = 6;
/// The search has stalled when its step is less than this.
const LEAST_STEP: f64 = 1e-6;
const MOST_ROUNDS: usize = 600;
/// The error allowed to the linear program, as a share of the ceiling.
const SLACK: f64 = 1e-6;

/// A design of one tier.
struct Candidate {
    tier: usize,
    choices: Vec<usize>,
    settled: Settled,
    condensed: Option<Condensed>,
    /// As a share of the ceiling.
    cost: f64,
    /// What it adds to each condition.
    values: Vec<f64>,
    idle: usize,
}

struct Relaxation<'a> {
    space: &'a DesignSpace<'a>,
    range: &'a Range,
    cutter: Cutter<'a>,
    ceiling: f64,
    /// Each with the rounds for which it has gone unused.
    conditions: Vec<(Cut, usize)>,
    /// The tiers of the reference design come first.
    candidates: Vec<Candidate>,
}

/// The optimum of the linear program.
struct Prices {
    /// Of each condition.
    multipliers: Vec<f64>,
    /// Of each candidate.
    shares: Vec<f64>,
}

/// The least that a design can cost if it meets `tables` and the limits in service. The reference
/// design of `energy` must pass. `None` if the frame does not suit the method.
pub(super) fn bound(
    energy: &Energy,
    tables: &[&Table],
    is_late: &(dyn Fn() -> bool + Sync),
) -> Option<f64> {
    let (space, ceiling) = (energy.space, energy.space.cost(&energy.reference));
    let (mut range, mut affordable) = (space.whole.clone(), space.costs());
    affordable.constant -= ceiling * (1.0 + SLACK);
    if is_late() || !relax::narrow(&mut range, &[tables, &[&affordable]].concat()) {
        return None;
    }
    let given = |table| Cut { table: relax::capped(table, &range).0, misfits: Vec::new() };
    let mut own = Relaxation {
        space,
        range: &range,
        cutter: Cutter::new(energy, &range, ceiling)?,
        ceiling,
        conditions: tables.iter().map(|table| (given(table), PATIENCE)).collect(),
        candidates: Vec::new(),
    };
    let count = own.cutter.tiers.len();
    for tier in 0..count {
        let choices = own.cutter.tiers[tier].groups.iter().map(|&group| energy.reference[group]);
        own.candidates.push(own.candidate(tier, choices.collect())?);
    }
    let mut inside = own.blend(&vec![1.0; count])?;
    let (mut bound, mut step, costs) = (0.0_f64, 0.5, space.costs());
    let mut round = || {
        let prices = own.solve()?;
        let outside = own.blend(&prices.shares)?;
        let [low, high] = [&outside, &inside].map(|blend| costs.blended(&blend.shares));
        let is_stalled = step < LEAST_STEP;
        if high - low > NEARLY * (high - bound) && !is_stalled {
            return own.separate(&mut inside, &outside, &mut step);
        }
        bound = bound.max(own.price(&prices.multipliers, is_late)?);
        (high - bound > ENOUGH * high && !is_stalled).then_some(())
    };
    for _ in 0..MOST_ROUNDS {
        if is_late() || round().is_none() {
            break;
        }
    }
    Some(bound.min(ceiling))
}

impl Relaxation<'_> {
    fn candidate(&self, tier: usize, choices: Vec<usize>) -> Option<Candidate> {
        let settled = self.cutter.tiers[tier].settle(self.space, &choices)?;
        let values =
            self.conditions.iter().map(|(cut, _)| cut.in_tier(tier, &choices, &settled)).collect();
        let cost = self.cost(&choices);
        Some(Candidate { tier, choices, settled, condensed: None, cost, values, idle: PATIENCE })
    }

    fn cost(&self, choices: &[usize]) -> f64 {
        choices.iter().map(|&choice| self.space.choices[choice].cost).sum::<f64>() / self.ceiling
    }

    /// Solves the dual program, to which a design is a cut, until no design or condition at hand
    /// would change it.
    fn solve(&mut self) -> Option<Prices> {
        self.candidates[..self.cutter.tiers.len()].iter_mut().for_each(|own| own.idle = 0);
        loop {
            let prices = self.solve_with_used()?;
            let mut is_met = true;
            for (index, (cut, idle)) in self.conditions.iter_mut().enumerate() {
                let each = self.candidates.iter().zip(&prices.shares);
                let value = cut.table.constant
                    + each.map(|(own, share)| share * own.values[index]).sum::<f64>();
                if *idle >= PATIENCE && value > BROKEN[0] {
                    (*idle, is_met) = (0, false);
                }
            }
            if is_met {
                let age =
                    |idle: &mut usize, used: f64| *idle = if used > 0.0 { 0 } else { *idle + 1 };
                self.conditions
                    .iter_mut()
                    .zip(&prices.multipliers)
                    .for_each(|(own, &used)| age(&mut own.1, used));
                self.candidates
                    .iter_mut()
                    .zip(&prices.shares)
                    .for_each(|(own, &used)| age(&mut own.idle, used));
                return Some(prices);
            }
        }
    }

    fn solve_with_used(&mut self) -> Option<Prices> {
        let used = self.conditions.iter().positions(|own| own.1 < PATIENCE).collect_vec();
        let mut program = Program::default();
        for &index in &used {
            let multiplier = program.variable(-self.conditions[index].0.table.constant);
            program.bound(multiplier, 0.0, f64::INFINITY);
        }
        let floors = self.cutter.tiers.iter().map(|_| program.variable(-1.0)).collect_vec();
        let row = |own: &Candidate| {
            let terms = used.iter().map(|&index| -own.values[index]).enumerate();
            Row::new(terms.chain([(floors[own.tier], 1.0)]), -own.cost)
        };
        let mut held = self.candidates.iter().positions(|own| own.idle < PATIENCE).collect_vec();
        program.inequalities.extend(held.iter().map(|&index| row(&self.candidates[index])));
        let mut optimum = program.solve(Solver::Simplex).ok()?;
        loop {
            let mut best = vec![(SLACK, None); floors.len()];
            for (index, own) in
                self.candidates.iter().enumerate().filter(|own| own.1.idle >= PATIENCE)
            {
                let saving = row(own).value(&optimum.x);
                if saving > best[own.tier].0 {
                    best[own.tier] = (saving, Some(index));
                }
            }
            let more = best.into_iter().filter_map(|best| best.1).collect_vec();
            if more.is_empty() {
                break;
            }
            more.iter().for_each(|&index| self.candidates[index].idle = 0);
            optimum = optimum
                .cut(more.iter().map(|&index| row(&self.candidates[index])).collect())
                .ok()?;
            held.extend(more);
        }
        let mut prices = Prices {
            multipliers: vec![0.0; self.conditions.len()],
            shares: vec![0.0; self.candidates.len()],
        };
        used.iter().zip(&optimum.x).for_each(|(&index, x)| prices.multipliers[index] = x.max(0.0));
        let shares = optimum.duals().ok()?.inequalities;
        held.iter()
            .zip(&shares[used.len()..])
            .for_each(|(&index, &share)| prices.shares[index] = share);
        Some(prices)
    }

    fn blend(&mut self, shares: &[f64]) -> Option<Blend> {
        let mut tiers: Vec<Option<(Condensed, f64)>> = vec![None; self.cutter.tiers.len()];
        let mut by_choice = vec![0.0; self.space.choices.len()];
        for (own, &share) in self.candidates.iter_mut().zip(shares).filter(|own| *own.1 > 0.0) {
            own.choices.iter().for_each(|&choice| by_choice[choice] += share);
            let condensed = own
                .condensed
                .get_or_insert_with(|| self.cutter.tiers[own.tier].condense(&own.settled));
            let (mean, sum) = tiers[own.tier].get_or_insert_with(|| (condensed.clone(), 0.0));
            *sum += share;
            mean.approach(condensed, share / *sum);
        }
        let tiers = tiers.into_iter().map(|tier| Some(tier?.0)).collect::<Option<_>>()?;
        Some(Blend { tiers, shares: by_choice })
    }

    /// Cuts near the edge of the blends that pass are the deep ones. So this looks a `step` of the
    /// way from a blend `inside` to the optimum `outside`, and moves the first up while it passes.
    fn separate(&mut self, inside: &mut Blend, outside: &Blend, step: &mut f64) -> Option<()> {
        let mut found = Vec::new();
        for _ in 0..TRIES {
            let mut between = inside.clone();
            between
                .tiers
                .iter_mut()
                .zip(&outside.tiers)
                .for_each(|(own, other)| own.approach(other, *step));
            between.shares.iter_mut().for_each(|share| *share *= 1.0 - *step);
            add_scaled(&mut between.shares, *step, &outside.shares);
            let cuts = self.cutter.cuts(&between)?;
            let worst = cuts.iter().map(|cut| cut.1).fold(0.0, f64::max);
            if worst <= BROKEN[0] {
                (*inside, *step) = (between, (1.5 * *step).min(0.9));
                if found.is_empty() { continue } else { break }
            }
            found = cuts;
            *step *= if worst > BROKEN[1] { 0.5 } else { 0.8 };
            if worst <= BROKEN[1] {
                break;
            }
        }
        for (cut, _) in found.into_iter().filter(|cut| cut.1 > BROKEN[0]) {
            for own in &mut self.candidates {
                own.values.push(cut.in_tier(own.tier, &own.choices, &own.settled));
            }
            self.conditions.push((cut, 0));
        }
        Some(())
    }

    /// The least that cost + Σ multiplier × condition can be, which is a bound. The designs nearest
    /// to it replace the idle ones at hand. `None` if time runs out.
    fn price(&mut self, multipliers: &[f64], is_late: &(dyn Fn() -> bool + Sync)) -> Option<f64> {
        let used = self
            .conditions
            .iter()
            .map(|own| &own.0)
            .zip(multipliers)
            .filter(|own| *own.1 > 0.0)
            .collect_vec();
        let mut bound = self.space.costs().constant / self.ceiling
            + used.iter().map(|(cut, multiplier)| *multiplier * cut.table.constant).sum::<f64>();

        let mut place = 0..;
        self.candidates
            .retain(|own| place.next() < Some(self.cutter.tiers.len()) || own.idle < PATIENCE);
        for (index, tier) in self.cutter.tiers.iter().enumerate() {
            let designs = tier.groups.iter().map(|&group| self.range[group].iter().copied());
            let priced = |choices: &Vec<usize>| {
                let settled = tier.settle(self.space, choices).filter(|_| !is_late())?;
                let each = used
                    .iter()
                    .map(|(cut, multiplier)| *multiplier * cut.in_tier(index, choices, &settled));
                Some((self.cost(choices) + each.sum::<f64>(), choices.clone()))
                    .filter(|own| own.0.is_finite())
            };
            let designs = designs.multi_cartesian_product().collect_vec();
            let mut designs: Vec<(f64, Vec<usize>)> =
                parallel::each(&designs, priced).into_iter().collect::<Option<_>>()?;
            designs.order_by(|a, b| a.0.total_cmp(&b.0));
            bound += designs.first()?.0;
            let is_new =
                |choices: &Vec<usize>| self.candidates.iter().all(|own| own.choices != *choices);
            let new =
                designs.into_iter().map(|own| own.1).filter(is_new).take(AT_HAND).collect_vec();
            let new = parallel::each(&new, |choices| self.candidate(index, choices.clone()));
            self.candidates.extend(new.into_iter().collect::<Option<Vec<Candidate>>>()?);
        }
        Some((bound - SLACK) * self.ceiling)
    }
}
