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
use self::pool::Pool;
use self::transfer::Chain;
use super::energy::{Energy, Limited, work};
use super::relax;
use super::search::Search;
use super::space::Range;
use crate::order::Ordered;

/// Storeys with different groups share a tier up to this many designs.
const FEW_DESIGNS: usize = 5000;
/// The most designs of all the tiers together, before and after those that cost too much are dropped.
const MOST_DESIGNS: [usize; 2] = [10_000_000, 1_000_000];
/// A combination counts if the reference design uses this much of a limit in it. So many count at most.
const BINDING: f64 = 0.85;
const MOST_CHAINS: usize = 3;
/// The most conditions on strength that are priced.
const MOST_TABLES: usize = 60;
/// The bound is final within this share of what the pools allow.
const ENOUGH: f64 = 0.007;
const MOST_ROUNDS: usize = 20;
/// Time is kept back for pricing every design this many times.
const KEPT_BACK: f64 = 1.5;
/// The error allowed in the bound, as a share of the ceiling.
const SLACK: f64 = 1e-6;

struct Generation<'a> {
    lagrangian: Lagrangian<'a>,
    range: &'a Range,
    pools: Vec<Pool<'a>>,
    /// How many designs the tiers have.
    count: usize,
    /// Each choice's share of the last blend.
    shares: Vec<f64>,
    /// As a share of the reference design's cost.
    bound: f64,
}

/// The least that a design can cost if it meets the search's conditions and the checks in service. The
/// reference design of `energy` must pass. `None` if the frame does not suit the method.
pub(super) fn bound(energy: &Energy, search: &Search) -> Option<f64> {
    in_tiers_of(FEW_DESIGNS, energy, search)
}

fn in_tiers_of(few: usize, energy: &Energy, search: &Search) -> Option<f64> {
    let (space, ceiling) = (energy.space, energy.space.cost(&energy.reference));
    let (mut range, conditions) = (space.whole.clone(), search.checker.conditions());
    let limited = binding(energy).filter(|own| !own.is_empty() && !search.is_late())?;
    relax::narrow(&mut range, &conditions).then_some(())?;
    let mut affordable =
        relax::relax(space, &range, &conditions, f64::INFINITY, |_| Vec::new())?.floor;
    affordable.constant -= ceiling * (1.0 + SLACK);
    relax::narrow(&mut range, &[&affordable]).then_some(())?;

    let tiers = tier::stack(energy, &range, few);
    let sizes = tiers.iter().map(|own| tier::designs(&own.groups, &range));
    (sizes.fold(0, usize::saturating_add) <= MOST_DESIGNS[0]).then_some(())?;
    let pool = |(index, tier)| Pool::new(index, tier, &range, &affordable, &energy.reference);
    let pools = tiers.iter().enumerate().map(pool).collect_vec();
    let count =
        Some(pools.iter().flat_map(Pool::all).count()).filter(|&own| own <= MOST_DESIGNS[1])?;
    let floors = floors::floors(energy, &tiers)?;
    let chain = |limited| Chain::new(energy, &range, limited, &tiers, &floors);
    let chains: Vec<Chain> = limited.into_iter().map(chain).collect::<Option<_>>()?;

    let (lagrangian, mut shares) =
        (Lagrangian::new(energy, &tiers, &chains), vec![0.0; space.choices.len()]);
    energy.reference.iter().for_each(|&choice| shares[choice] = 1.0);
    let mut own = Generation { lagrangian, range: &range, pools, count, shares, bound: 0.0 };
    (0..MOST_ROUNDS).try_for_each(|_| own.round(search));
    Some((own.bound - SLACK).min(1.0) * ceiling)
}

impl Generation<'_> {
    /// Solves the program and renews the pools. `None` once there is no more to gain, or no time.
    fn round(&mut self, search: &Search) -> Option<()> {
        let (started, is_late) = (Instant::now(), || search.is_late());
        search.report((self.bound > 0.0).then_some(self.bound * self.lagrangian.ceiling));
        let tables =
            search.checker.conditions().into_iter().map(|own| relax::capped(own, self.range).0);
        let tables =
            tables.ordered_by(|a, b| b.blended(&self.shares).total_cmp(&a.blended(&self.shares)));
        let mut lagrangian = self.lagrangian.clone();
        for table in tables.take(MOST_TABLES) {
            lagrangian.require(&table);
        }
        let answer = lagrangian
            .solve(&self.pools.iter().map(|own| &own.designs[..]).collect_vec(), &is_late)?;
        let (solved, hoped, mut sampled) = (Instant::now(), self.pooled(&answer)?, 0);
        for (pool, shares) in self.pools.iter_mut().zip(&answer.shares) {
            pool.blend(shares, &mut self.shares);
            let sample = pool.sample(shares);
            pool.renew(&answer, &sample, &is_late)?;
            sampled += sample.len();
        }
        let pricing = solved.elapsed().mul_f64(self.count as f64 / sampled.max(1) as f64);
        let left = search.limit.saturating_sub(search.started.elapsed());
        let is_last = left < started.elapsed() + pricing.mul_f64(KEPT_BACK);
        let expected = self.pooled(&answer)?;
        if expected > self.bound && (is_last || expected > hoped - ENOUGH) {
            let each = self
                .pools
                .iter_mut()
                .map(|pool| pool.renew(&answer, &pool.all().collect_vec(), &is_late));
            self.bound = self.bound.max((answer.rest() + each.sum::<Option<Amounts>>()?).max());
        }
        (self.bound < hoped - ENOUGH).then_some(())
    }

    /// What the bound would be if the pools held every design.
    fn pooled(&self, answer: &Answer) -> Option<f64> {
        let each = self.pools.iter().map(|pool| pool.least(answer));
        Some((answer.rest() + each.sum::<Option<Amounts>>()?).max())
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
