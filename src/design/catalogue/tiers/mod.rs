//! A bound for frames with too many sections to split. Where `relax` blends each section's profiles, this
//! goes through the whole designs of each `tier` of storeys.
//!
//! The tiers meet at `floors`, a `transfer` gives the exact response of any design of one, and the
//! `lagrangian` prices what each leaves to the others. Its program holds a `pool` of designs for each tier.
//! Its answer prices them all, which gives the bound and the designs to add.

mod floors;
mod lagrangian;
mod pool;
#[cfg(test)]
mod tests;
mod tier;
mod transfer;

use std::time::Instant;

use itertools::Itertools;

use self::lagrangian::{Amounts, Answer, Lagrangian};
use self::pool::{Pool, Wanted};
use self::transfer::Chain;
use super::energy::{Energy, Limited, work};
use super::relax::{self, Relaxed};
use super::search::Search;
use super::space::Table;
use crate::order::{Order, Ordered};

/// Storeys with different groups share a tier up to this many designs.
const FEW_DESIGNS: usize = 5000;
/// The most designs of all the tiers together.
const MOST_DESIGNS: usize = 500_000;
/// The first aim that leaves no more is taken. Each is a share of the way from the known bound to the ceiling.
const AIMS: [f64; 5] = [1.0, 0.8, 0.6, 0.45, 0.3];
/// The rounds of energy cuts in the floor that tells which designs cost too much.
const CUTS: usize = 30;
/// A combination counts if the reference design uses this much of a limit in it. So many count at most.
const BINDING: f64 = 0.85;
const MOST_CHAINS: usize = 3;
/// The most tables that are priced.
const MOST_TABLES: usize = 60;
/// The bound is final within this share of what the pools allow.
const ENOUGH: f64 = 0.007;
/// The aim is kept this far above that, since the program is solved only nearly.
const HEADROOM: f64 = 0.02;
/// A gain of this share is worth having before the bound is final.
const EARLY: f64 = 0.03;
const MOST_ROUNDS: usize = 30;
/// The memory of the program grows with the designs of a pool.
const MOST_POOLED: usize = 200;
/// Time is kept back for pricing every design this many times.
const KEPT_BACK: f64 = 1.5;
/// The error allowed in the bound, as a share of the ceiling.
const SLACK: f64 = 1e-6;

struct Generation<'a> {
    lagrangian: Lagrangian<'a>,
    /// Conditions that every passing design meets.
    tables: Vec<Table>,
    pools: Vec<Pool>,
    /// Each choice's share of the last blend.
    shares: Vec<f64>,
    /// Designs that cost more than the aim are left out, so the bound can be no more. Both are shares of
    /// the reference design's cost.
    aim: f64,
    bound: f64,
    /// There is no use in a bound below this share. It need not be one itself.
    known: f64,
}

/// The least that a design can cost if it meets the search's conditions and the checks in service. The
/// reference design of `energy` must pass. `None` if the frame does not suit the method. It stops once it
/// cannot better a `known` bound.
pub(super) fn bound(energy: &Energy, search: &Search, known: f64) -> Option<f64> {
    in_tiers_of(FEW_DESIGNS, energy, search, known)
}

fn in_tiers_of(few: usize, energy: &Energy, search: &Search, known: f64) -> Option<f64> {
    let (space, ceiling) = (energy.space, energy.space.cost(&energy.reference));
    let (mut range, conditions) = (space.whole.clone(), search.checker.conditions());
    let limited = binding(energy).filter(|own| !own.is_empty() && !search.is_late())?;
    relax::narrow(&mut range, &conditions).then_some(())?;
    let tiers = tier::stack(energy, &range, few);
    let floors = floors::floors(energy, &tiers)?;

    let (mut cuts, mut rounds) = (Vec::new(), 0..CUTS);
    let separate = |shares: &[f64]| {
        let found = rounds.next().into_iter().flat_map(|_| energy.cuts(&range, shares));
        let broken =
            found.map(|own| own.1.table).filter(|own| own.blended(shares) > ENOUGH).collect_vec();
        cuts.extend(broken.iter().cloned());
        broken
    };
    let Relaxed { floor, bound: least, prices, .. } =
        relax::relax(space, &range, &conditions, f64::INFINITY, separate)?;
    let priced = cuts.iter().zip(&prices[conditions.len()..]).filter(|own| *own.1 > 0.0);
    let tables = conditions.into_iter().chain(priced.map(|own| own.0));
    let tables = tables.map(|own| relax::capped(own, &range).0).collect_vec();
    let wanted = Wanted { range: &range, tables: &tables, floor: &floor };

    let pools = |aim: f64| {
        let mut left = MOST_DESIGNS;
        let each = tiers.iter().enumerate().map(|(index, tier)| {
            let pool = (!search.is_late())
                .then(|| Pool::new(index, tier, energy, &wanted, aim * ceiling, left))?;
            pool.inspect(|own| left -= own.all.len())
        });
        each.collect::<Option<Vec<Pool>>>()
    };
    let known = known.max(least) / ceiling;
    let aims = AIMS.map(|share| known + share * (1.0 - known));
    let (aim, mut pools) = aims.into_iter().find_map(|aim| Some((aim, pools(aim)?)))?;
    pools.iter_mut().for_each(|pool| pool.fill(space));
    let chain = |limited| Chain::new(energy, &range, limited, &tiers, &floors);
    let chains: Vec<Chain> = limited.into_iter().map(chain).collect::<Option<_>>()?;

    let (lagrangian, mut shares) =
        (Lagrangian::new(energy, &tiers, &chains), vec![0.0; space.choices.len()]);
    energy.reference.iter().for_each(|&choice| shares[choice] = 1.0);
    let mut own = Generation { lagrangian, tables, pools, shares, aim, bound: 0.0, known };
    (1..=MOST_ROUNDS).try_for_each(|round| own.round(search, round == MOST_ROUNDS));
    Some((own.bound - SLACK) * ceiling)
}

impl Generation<'_> {
    /// Solves the program and renews the pools. `None` once there is no more to gain, or no time.
    fn round(&mut self, search: &Search, is_last: bool) -> Option<()> {
        let (started, is_late) = (Instant::now(), || search.is_late());
        let mut lagrangian = self.lagrangian.clone();
        let known = self.bound.max(self.known);
        search.report(Some(known * lagrangian.ceiling));
        self.tables.order_by(|a, b| b.blended(&self.shares).total_cmp(&a.blended(&self.shares)));
        for table in self.tables.iter().take(MOST_TABLES) {
            lagrangian.require(table);
        }
        let answer = lagrangian
            .solve(&self.pools.iter().map(|own| &own.designs[..]).collect_vec(), &is_late)?;
        let (solved, hoped, mut sampled) = (Instant::now(), self.pooled(&answer)?, 0);
        self.aim = self.aim.min(hoped + HEADROOM);
        for (pool, shares) in self.pools.iter_mut().zip(&answer.shares) {
            pool.blend(shares, &mut self.shares);
            let sample = pool.sample(shares);
            pool.renew(&answer, &sample, &is_late)?;
            pool.aim_at(self.aim * lagrangian.ceiling);
            sampled += sample.len();
        }
        let count: usize = self.pools.iter().map(|own| own.all.len()).sum();
        let pricing = solved.elapsed().mul_f64(count as f64 / sampled.max(1) as f64);
        let left = search.limit.saturating_sub(search.started.elapsed());
        let is_crowded = self.pools.iter().any(|own| own.designs.len() > MOST_POOLED);
        let is_last =
            is_last || is_crowded || left < started.elapsed() + pricing.mul_f64(KEPT_BACK);
        let expected = self.pooled(&answer)?;
        // A bound that is quick to price is taken early, in case the next round is cut short.
        let is_early = pricing < solved - started && expected > known + EARLY;
        if is_early || (expected > known + ENOUGH / 2.0 && (is_last || expected > hoped - ENOUGH)) {
            let each =
                self.pools.iter_mut().map(|pool| pool.renew(&answer, &pool.all.clone(), &is_late));
            let least = answer.rest() + each.sum::<Option<Amounts>>()?;
            self.bound = self.bound.max(self.greatest(least));
        }
        (self.bound.max(known) < hoped - ENOUGH && !is_crowded).then_some(())
    }

    /// The best bound at any degree of caution. What is not a number bounds nothing.
    fn greatest(&self, least: Amounts) -> f64 {
        least.fold(f64::NEG_INFINITY, f64::max).min(self.aim)
    }

    /// What the bound would be if the pools held every design.
    fn pooled(&self, answer: &Answer) -> Option<f64> {
        let each = self.pools.iter().map(|pool| pool.least(answer));
        Some(self.greatest(answer.rest() + each.sum::<Option<Amounts>>()?))
    }
}

/// The combinations whose limits the reference design comes nearest to.
fn binding<'a>(energy: &'a Energy) -> Option<Vec<&'a Limited>> {
    let used = energy.combinations.iter().map(|limited| {
        let moved = energy.strains.solve(&energy.stiffnesses(), &limited.loads)?;
        let each = limited
            .gauges
            .iter()
            .map(|own| work(&own.forces, &moved) + own.rest.at(&energy.reference));
        Some((each.fold(0.0, f64::max), limited))
    });
    let used: Vec<_> = used.collect::<Option<_>>()?;
    let used =
        used.into_iter().filter(|own| own.0 > BINDING).ordered_by(|a, b| b.0.total_cmp(&a.0));
    Some(used.take(MOST_CHAINS).map(|own| own.1).collect())
}
