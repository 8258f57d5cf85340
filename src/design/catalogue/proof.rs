//! Best-first branch and bound over ranges of designs. It uses only conditions that every passing
//! design meets, and decides the designs of a small range one by one.

use std::collections::BinaryHeap;

use itertools::Itertools;

use super::backoff::Backoff;
use super::energy::Energy;
use super::node::{Node, Remains};
use super::relax;
use super::search::Search;
use super::sieve::Sieve;
use super::tiers;
use crate::error::Result;
use crate::parallel::each;

/// Designs collapsed for their mechanisms before the proof starts, for each group, and the share of
/// the time left that they may take.
const PROBES: usize = 12;
const PROBING_TIME: f64 = 0.35;
/// A later probe has paid if its design falls short by this share of the loads.
const DEEP: f64 = 0.02;
/// There is none in a batch that lists more designs than this for the screens.
const FEW_DESIGNS: usize = 8;
/// The bound from whole tiers is sought after this many batches, if the gap is still wide. Up to so many groups
/// splitting often ends the proof, so it also waits for this share of the time.
const SPLIT: usize = 12;
const FEW_GROUPS: usize = 9;
const SPLITTING_TIME: f64 = 0.4;
const WIDE: f64 = 0.05;
/// The most ranges tightened side by side. It is fixed, so that the search takes the same course
/// on every machine.
const BATCH: usize = 64;
/// The search for lighter designs has a turn after this many batches at the soonest, and one probe in
/// this many is not rough.
const TURN: usize = 4;
/// Annealing has a turn after this many batches, and whenever their number has doubled.
const ANNEALED: usize = 128;
/// After this share of the time a better design is trimmed at once, so that the result is settled.
const SETTLING: f64 = 0.8;
/// Past this many waiting ranges the search goes depth first, to bound its memory.
const MOST_WAITING: usize = 60_000;
/// The designs that the screens let through wait for others for at most this many batches.
const GATHERED: usize = 16;

struct Proof<'s, 'a> {
    search: &'s mut Search<'a>,
    energy: Option<Energy<'a>>,
    waiting: BinaryHeap<Node>,
    /// The ranges for which there was no room there, the newest last.
    deep: Vec<Node>,
    sieve: Sieve,
    /// Once it has been sought.
    by_tiers: Option<f64>,
    probing: Backoff,
    lightening: Backoff,
    annealing: Backoff,
}

/// Goes on until time is up, and gives the least cost of the designs not yet ruled out.
pub(super) fn prove(search: &mut Search) -> Result<f64> {
    probe(search);
    let mut proof = Proof::new(search);
    for round in 1_usize.. {
        // However short the time, the whole range gets a bound.
        if proof.least().is_infinite() || (round > 1 && proof.search.is_late()) {
            break;
        }
        proof.bound_by_tiers(round);
        proof.search.report(Some(proof.bound()));
        proof.split(round)?;
        proof.improve(round)?;
    }
    Ok(proof.bound())
}

impl<'s, 'a> Proof<'s, 'a> {
    fn new(search: &'s mut Search<'a>) -> Self {
        let space = search.checker.space;
        let energy = search.best().and_then(|best| Energy::new(space, best.clone()));
        let best = search.best().filter(|_| !search.is_late()).cloned();
        if let Some((screens, best)) = search.checker.screens.as_mut().zip(best) {
            search.checker.has_screened |= screens.watch(space, best);
        }
        Self {
            search,
            energy,
            waiting: BinaryHeap::from([Node::whole(space)]),
            deep: Vec::new(),
            sieve: Sieve::default(),
            by_tiers: None,
            probing: Backoff::default(),
            lightening: Backoff::default(),
            annealing: Backoff::default(),
        }
    }

    /// The least cost of the designs that are still to be gone through.
    fn least(&self) -> f64 {
        let ranges = self.deep.iter().chain(self.waiting.peek());
        ranges.map(|node| node.bound).fold(self.sieve.least(self.search), f64::min)
    }

    fn bound(&self) -> f64 {
        self.least().min(self.search.checker.undecided).max(self.by_tiers.unwrap_or(0.0))
    }

    fn has_many_groups(&self) -> bool {
        self.search.checker.space.whole.len() > FEW_GROUPS
    }

    fn are_tiers_due(&self) -> bool {
        self.has_many_groups()
            || self.search.started.elapsed() > self.search.limit.mul_f64(SPLITTING_TIME)
    }

    fn bound_by_tiers(&mut self, round: usize) {
        if round > SPLIT && self.by_tiers.is_none() && self.are_tiers_due() {
            let (search, known) = (&*self.search, self.least());
            let energy =
                self.energy.as_ref().filter(|_| super::gap(search.ceiling(), known) > WIDE);
            self.by_tiers =
                Some(energy.and_then(|own| tiers::bound(own, search, known)).unwrap_or(0.0));
        }
    }

    /// Examines one batch of ranges, and the designs that they leave.
    fn split(&mut self, round: usize) -> Result<()> {
        let next = || self.deep.pop().or_else(|| self.waiting.pop());
        let batch = std::iter::from_fn(next).take(round.min(BATCH)).collect_vec();
        let (search, energy) = (&mut *self.search, self.energy.as_ref());
        let examine = |node: &Node| {
            if round > 1 && search.is_late() {
                return Remains::Designs(Vec::new(), Some(node.clone()));
            }
            node.clone().examine(
                &search.checker,
                energy.filter(|_| !search.is_late()),
                search.ceiling(),
            )
        };
        let (mut designs, mut likely) = (Vec::new(), None);
        for remains in each(&batch, examine) {
            let nodes = match remains {
                Remains::Designs(left, dearer) => {
                    designs.extend(left);
                    Vec::from_iter(dearer)
                }
                Remains::Halves(halves, pick) => {
                    likely.get_or_insert(pick);
                    Vec::from(halves)
                }
            };
            match self.waiting.len() < MOST_WAITING {
                true => self.waiting.extend(nodes),
                false => self.deep.extend(nodes),
            }
        }
        // The screens decide many designs in the time of one probe.
        let is_listing = search.checker.screens.is_some() && designs.len() > FEW_DESIGNS;
        if let Some(pick) =
            likely.filter(|_| !is_listing && !search.is_late() && self.probing.is_due())
        {
            let has_found =
                search.checker.probe(&pick, !(self.probing.tries + 1).is_multiple_of(TURN));
            let is_deep = search.checker.conditions().iter().any(|own| own.at(&pick) > DEEP);
            self.probing.record(has_found && is_deep);
        }
        self.sieve.screen(search, &designs, energy)?;
        if self.sieve.is_full() || round.is_multiple_of(GATHERED) || batch.len() < BATCH {
            self.sieve.decide(search)?;
        }
        Ok(())
    }

    /// Gives the search for lighter designs its turns.
    fn improve(&mut self, round: usize) -> Result<()> {
        // The tiers come first, since their bound is all or nothing.
        let (is_waiting, has_many) =
            (round <= SPLIT && self.are_tiers_due(), self.has_many_groups());
        let search = &mut *self.search;
        let has_turn = round.is_multiple_of(TURN)
            && !is_waiting
            && !search.is_late()
            && self.lightening.is_due();
        if has_turn {
            self.lightening.record(search.lighten(true)?);
        }
        if round >= ANNEALED && round.is_power_of_two() && std::mem::take(&mut search.is_rugged) {
            search.anneal()?;
        } else if has_turn && has_many && self.annealing.is_due() {
            self.annealing.record(search.anneal()?);
        }
        if has_turn || search.started.elapsed() > search.limit.mul_f64(SETTLING) {
            search.trim(false)?;
            search.trim(true)?;
        }
        Ok(())
    }
}

/// Mechanisms hold at any distance, so those of the cheapest designs are the best start.
fn probe(search: &mut Search) {
    let (space, now) = (search.checker.space, search.started.elapsed());
    let until = now + search.limit.saturating_sub(now).mul_f64(PROBING_TIME);
    let mut roughly = true;
    for _ in 0..PROBES * (space.whole.len() - 1) {
        let Some(relaxed) =
            relax::relax(space, &space.whole, &search.checker.conditions(), f64::INFINITY, |_| {
                Vec::new()
            })
        else {
            break;
        };
        if search.started.elapsed() >= until || search.is_late() {
            break;
        }
        if !search.checker.probe(&relaxed.pick, roughly) && !std::mem::take(&mut roughly) {
            break;
        }
    }
}
