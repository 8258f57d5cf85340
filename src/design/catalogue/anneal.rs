//! Simulated annealing among the designs that the screens expect to pass.
//!
//! Where the checks of members govern, a profile's class and slenderness jump about, and estimates
//! stall well above the best design. The screens are quick enough to wander instead.

use std::collections::HashMap;

use fastrand::Rng;
use itertools::Itertools;

use super::energy::Energy;
use super::search::Search;
use super::space::{DesignSpace, Pick};
use crate::error::Result;
use crate::parallel::in_parallel;

/// Walks side by side. It is fixed, so that the search takes the same course on every machine.
const WALKS: usize = 2;
/// A walk screens this many designs for each group, and proposes at most this many for each of those.
const TRIALS: usize = 150;
const PROPOSALS: usize = 50;
/// The temperature at the start and at the end of a walk, as a share of a group's mean cost.
const TEMPERATURES: [f64; 2] = [0.08, 0.01];
/// A walk that would run out of time cools between these shares of the time left.
const HURRIED: [f64; 2] = [0.1, 0.7];
/// A step changes up to this many groups.
const MOST_CHANGED: usize = 3;
/// It changes a group's cost by up to this factor, or takes one of this many nearest profiles.
const REACH: f64 = 1.35;
const NEAREST: usize = 2;
/// The screens misjudge a profile if it fails with this utilisation where they expect it to pass.
const MISJUDGED: f64 = 1.04;
/// Past this many, the designs that earlier walks screened are forgotten.
const MOST_REMEMBERED: usize = 100_000;

/// What earlier walks have learnt.
#[derive(Default)]
pub(super) struct Memory {
    /// Whether each design that they screened is likely to pass.
    likely: HashMap<Pick, bool>,
    misjudged: Vec<usize>,
}

struct Walk {
    /// Each design that was the lightest so far.
    records: Vec<Pick>,
    /// Each design that it screened, and whether that is likely to pass.
    screened: HashMap<Pick, bool>,
}

impl Memory {
    fn shuns(&self, pick: &[usize]) -> bool {
        pick.iter().any(|choice| self.misjudged.contains(choice))
    }
}

impl Search<'_> {
    /// Walks from the best design. `true` if that gives a lighter one.
    pub fn anneal(&mut self) -> Result<bool> {
        let best = self.best().filter(|_| self.checker.screens.is_some() && !self.is_late());
        let Some(best) = best.cloned() else { return Ok(false) };
        let (space, seeds) = (self.checker.space, [(); WALKS].map(|()| self.random.u64(..)));
        let energy = Energy::new(space, best.clone());
        self.memory.misjudged.retain(|choice| !best.contains(choice));
        let walks =
            in_parallel(&seeds, |&seed| self.walk(&best, energy.as_ref(), Rng::with_seed(seed)))?;
        if self.memory.likely.len() > MOST_REMEMBERED {
            self.memory.likely.clear();
        }
        let records = walks.into_iter().map(|own| {
            self.memory.likely.extend(own.screened);
            own.records.into_iter().rev()
        });
        let records = records.kmerge_by(|a, b| space.cost(a) < space.cost(b)).dedup().collect_vec();
        let mut passed_over = 0;
        while let Some(pick) = records.iter().filter(|own| !self.memory.shuns(own)).nth(passed_over)
        {
            let (passed, failed) = self.attempt(pick)?;
            if passed || self.is_late() {
                return Ok(passed);
            }
            let failed = failed
                .iter()
                .filter(|own| own.utilisation > MISJUDGED && !best.contains(&own.choice));
            self.memory.misjudged.extend(failed.map(|own| own.choice));
            self.memory.likely.insert(pick.clone(), false);
            // Designs that are alike fail alike, so each failure passes over more of them.
            if !self.memory.shuns(pick) {
                passed_over = 2 * passed_over + 1;
            }
        }
        Ok(false)
    }

    fn walk(&self, start: &[usize], energy: Option<&Energy>, mut random: Rng) -> Result<Walk> {
        let (checker, space) = (&self.checker, self.checker.space);
        let (conditions, trials) = (checker.conditions(), TRIALS * start.len());
        let (mut held, mut records) = (start.to_vec(), Vec::<Pick>::new());
        let (began, mut screened) = (self.started.elapsed(), HashMap::new());
        for trial in 0..trials {
            let spent =
                (self.started.elapsed() - began).div_duration_f64(self.limit.saturating_sub(began));
            let done = (trial as f64 / trials as f64)
                .max((spent - HURRIED[0]) / (HURRIED[1] - HURRIED[0]));
            if done >= 1.0 || self.is_late() {
                break;
            }
            let [first, last] = TEMPERATURES;
            let cooled = first * (last / first).powf(done);
            let (cost, temperature) =
                (space.cost(&held), cooled * space.cost(start) / start.len() as f64);
            let next = (0..PROPOSALS).find_map(|_| {
                let next = step(space, &held, &mut random);
                let is_allowed = space.cost(&next) < cost - temperature * random.f64().ln();
                (is_allowed
                    && next != held
                    && !self.memory.shuns(&next)
                    && conditions.iter().all(|own| own.at(&next) <= 0.0))
                .then_some(next)
            });
            let is_likely = |pick: &Pick| {
                !energy.is_some_and(|own| own.rules_out(pick))
                    && checker.screens.as_ref().is_some_and(|own| own.favour(checker, pick))
            };
            let recalled = |pick: &Pick| match self.memory.likely.get(pick) {
                Some(&known) => known,
                None => *screened.entry(pick.clone()).or_insert_with_key(is_likely),
            };
            let Some(next) = next.filter(recalled) else { continue };
            if space.cost(&next) < records.last().map_or(self.ceiling(), |own| space.ceiling(own)) {
                if checker.screen(&next)?.is_some() {
                    continue;
                }
                records.push(next.clone());
            }
            held = next;
        }
        Ok(Walk { records, screened })
    }
}

/// Gives a few groups any choice of about the same cost.
fn step(space: &DesignSpace, from: &[usize], random: &mut Rng) -> Pick {
    let mut next = from.to_vec();
    for _ in 0..random.usize(1..=MOST_CHANGED) {
        let group = random.usize(..next.len());
        let (all, held) = (&space.whole[group], next[group]);
        let below = |factor: f64| {
            let cost = factor * space.choices[held].cost;
            all[0] + all.partition_point(|&other| space.choices[other].cost < cost)
        };
        let first = below(1.0 / REACH).min(held.saturating_sub(NEAREST)).max(all[0]);
        let end = below(REACH).max(held + NEAREST + 1).min(all[0] + all.len());
        next[group] = random.usize(first..end);
    }
    next
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, Instant};

    use super::super::checker::Checker;
    use super::*;
    use crate::{Frame, Options};

    #[test]
    fn walks_from_the_largest_profiles_come_near_the_least_of_every_choice() {
        let frame: Frame = "nodes = { A = [0, 0], B = [0, 4], C = [7, 4], D = [7, 0], E = [13, 4], F = [13, 0] }
            supports = { A = 'fixed', D = 'fixed', F = 'fixed' }
            sections.outer = { family = 'W', steel = 'S355', mp_min = 60, mp_max = 160 }
            sections.inner = { family = 'W', steel = 'S355', mp_min = 60, mp_max = 160 }
            sections.beam = { family = 'W', steel = 'S355', mp_min = 140, mp_max = 320 }
            members.AB = { from = 'A', to = 'B', section = 'outer' }
            members.DC = { from = 'D', to = 'C', section = 'inner' }
            members.FE = { from = 'F', to = 'E', section = 'outer' }
            members.BC = { from = 'B', to = 'C', section = 'beam' }
            members.CE = { from = 'C', to = 'E', section = 'beam' }
            loads = [{ member = ['BC', 'CE'], wy = -42 }, { node = ['B', 'C', 'E'], fx = 6, fy = -330 }]"
            .parse()
            .unwrap();
        let (space, options) = (DesignSpace::new(&frame).unwrap(), Options::default());
        let checker = Checker::new(&space, false, &options);
        let mut search = Search::new(checker, &options, Instant::now(), Duration::MAX);
        assert!(search.attempt(&space.largest()).unwrap().0);
        while search.anneal().unwrap() {}
        let passes = |pick: &Pick| crate::check(&space.sized(pick), &options).unwrap().passed;
        assert!(
            passes(search.best().unwrap()) && search.ceiling() < 0.8 * space.cost(&space.largest())
        );
        let all = space.whole.iter().cloned().multi_cartesian_product();
        let lighter = all.filter(|pick| space.cost(pick) < 0.98 * search.ceiling()).collect_vec();
        assert!(lighter.len() > 100 && !lighter.iter().any(passes), "{}", lighter.len());
    }
}
