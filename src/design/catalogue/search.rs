//! Best-first branch and bound over ranges of designs.

use std::collections::BinaryHeap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use itertools::Itertools;
use rayon::prelude::*;

use super::checker::{Checker, Criterion};
use super::cuts::Cut;
use super::energy::Energy;
use super::expansion::Trust;
use super::node::{Knowledge, Node, Tightened};
use super::relax;
use super::space::Pick;
use crate::error::Result;
use crate::options::Options;
use crate::words::{figures, number};

/// Designs whose costs are this close tie, and the first found stays.
const TIE: f64 = 1e-9;
/// Ranges looked into on estimates, for each group, before the proof starts.
const ESTIMATED: usize = 30;
/// Designs collapsed for their mechanisms, for each group, before the proof starts.
const PROBES: usize = 4;
/// The most ranges tightened side by side. It is fixed, so that the search takes the same course
/// on every machine.
const BATCH: usize = 32;
/// Past this many waiting ranges the search goes depth first, to bound its memory.
const MOST_WAITING: usize = 60_000;

pub(super) struct Search<'a> {
    pub checker: Checker<'a>,
    /// The cheapest design that has passed every check.
    pub best: Option<Pick>,
    energy: Option<Energy<'a>>,
    options: &'a Options,
    started: Instant,
    limit: Duration,
}

impl<'a> Search<'a> {
    pub fn new(
        checker: Checker<'a>,
        options: &'a Options,
        started: Instant,
        limit: Duration,
    ) -> Self {
        Self { checker, best: None, energy: None, options, started, limit }
    }

    pub fn is_late(&self) -> bool {
        self.started.elapsed() >= self.limit
    }

    /// What a design must cost less than to be of interest.
    pub fn ceiling(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| self.checker.space.cost(best) * (1.0 - TIE))
    }

    /// Finds a light design quickly, and proves nothing. `false` if time ran out before even a
    /// first one was trimmed.
    pub fn first_design(&mut self) -> Result<bool> {
        let space = self.checker.space;
        self.climb(space.lightest())?;
        if self.best.is_none() && self.checker.screen(&space.largest(), None)?.is_none() {
            self.settle(&space.largest())?;
        }
        let has_begun = !self.is_late();
        // A failure of class teaches nothing, so the profiles that seldom cause one get a turn alone.
        let compact = (self.checker.criterion == Criterion::Collapse).then(|| space.compact());
        for range in compact.iter().chain([&space.whole]).dedup() {
            // Estimates are good near the design that gave them, so each better design gives new ones.
            let mut surveyed = None;
            while let Some(best) =
                self.best.clone().filter(|_| self.best != surveyed && !self.is_late())
            {
                let root = Node::new(space, range.clone(), self.checker.survey(&best)?);
                self.branch_and_bound(Trust::Estimate, root, ESTIMATED * best.len())?;
                surveyed = Some(best);
            }
        }
        Ok(has_begun)
    }

    /// Searches until time is up, and gives the least cost of the designs not yet ruled out.
    pub fn prove(&mut self) -> Result<f64> {
        let space = self.checker.space;
        self.checker.guesses = false;
        // Mechanisms hold at any distance, so they are the best start on the lightest designs.
        for _ in 0..PROBES * (space.sections.len() - 1) {
            let excesses =
                self.checker.mechanisms.iter().map(|mechanism| &mechanism.excess).collect_vec();
            let Some(relaxed) =
                relax::relax(space, &space.whole, &excesses, f64::INFINITY, |_| Vec::new())
            else {
                break;
            };
            let known = self.checker.mechanisms.len();
            if self.is_late()
                || !self.checker.probe(&relaxed.pick)
                || self.checker.mechanisms.len() == known
            {
                break;
            }
        }
        self.energy = self.best.clone().and_then(|best| Energy::new(space, best));
        self.checker.cuts_movements = self.energy.is_none();
        let root = Node::new(space, space.whole.clone(), Vec::new());
        Ok(self.branch_and_bound(Trust::Proof, root, usize::MAX)?.min(self.checker.undecided))
    }

    fn branch_and_bound(&mut self, trust: Trust, root: Node, most: usize) -> Result<f64> {
        let (mut waiting, mut deep) = (BinaryHeap::from([root]), Vec::new());
        let least = |waiting: &BinaryHeap<Node>, deep: &[Node]| {
            deep.iter().chain(waiting.peek()).map(|node| node.bound).fold(f64::INFINITY, f64::min)
        };
        let mut count: usize = 0;
        // However short the time, the whole range gets a bound.
        while count < most && (!self.is_late() || (count == 0 && trust == Trust::Proof)) {
            self.report((trust == Trust::Proof).then(|| least(&waiting, &deep)));
            // Early on, each range teaches something that the next should know.
            let size = if trust == Trust::Proof { (1 + count / BATCH).min(BATCH) } else { 1 };
            let batch = std::iter::from_fn(|| deep.pop().or_else(|| waiting.pop()))
                .take(size)
                .collect_vec();
            if batch.is_empty() {
                break;
            }
            count += batch.len();
            let known = self.knowledge(trust);
            let tighten = |mut node: Node| node.tighten(known).map(|tightened| (node, tightened));
            for (node, tightened) in batch.into_par_iter().filter_map(tighten).collect::<Vec<_>>() {
                let climb = trust == Trust::Estimate && count.is_power_of_two();
                let children = self.explore(node, tightened, trust, climb)?;
                if waiting.len() < MOST_WAITING {
                    waiting.extend(children)
                } else {
                    deep.extend(children)
                }
            }
        }
        Ok(least(&waiting, &deep))
    }

    fn knowledge(&self, trust: Trust) -> Knowledge<'_> {
        Knowledge {
            checker: &self.checker,
            energy: self.energy.as_ref(),
            trust,
            ceiling: self.ceiling(),
        }
    }

    /// Tries the most promising design of a range, and splits what is left of the range.
    fn explore(
        &mut self,
        mut node: Node,
        mut tightened: Tightened,
        trust: Trust,
        climb: bool,
    ) -> Result<Vec<Node>> {
        let pick = tightened.relaxed.pick.clone();
        let is_ruled_out = node.energy_cuts.iter().any(|cut| cut.table.at(&pick) > 0.0);
        if !is_ruled_out && !self.is_late() {
            let known = self.checker.mechanisms.len();
            let fresh = self.attempt(&pick, trust)?;
            let has_learnt = !fresh.is_empty() || self.checker.mechanisms.len() > known;
            node.cuts.retain(|old| fresh.iter().all(|new| new.topic != old.topic));
            node.cuts.extend(fresh);
            if has_learnt {
                let Some(again) = node.tighten(self.knowledge(trust)) else {
                    return Ok(Vec::new());
                };
                tightened = again;
            }
        }
        if climb {
            self.climb(tightened.relaxed.pick.clone())?;
        }
        if node.is_single() {
            // Unless time ran out, the design that was tried has been decided.
            let is_decided = node.range.concat() == pick && !self.is_late();
            return Ok(if is_decided { Vec::new() } else { vec![node] });
        }
        Ok(node.split(self.knowledge(trust), tightened).into())
    }

    /// Checks a design, keeps it if it is the best yet, and gives the cuts that its failure yields.
    fn attempt(&mut self, pick: &[usize], trust: Trust) -> Result<Vec<Arc<Cut>>> {
        if let Some(failure) = self.checker.screen(pick, Some(trust))? {
            return Ok(failure.cuts);
        }
        if self.checker.space.cost(pick) >= self.ceiling() {
            return Ok(Vec::new());
        }
        // A proof must decide this very design, whatever becomes of lighter ones.
        if trust == Trust::Proof {
            if self.checker.examine(pick)?.is_none() {
                self.best = Some(pick.to_vec());
                self.settle(pick)?;
            }
            return Ok(Vec::new());
        }
        if self.settle(pick)? {
            return Ok(Vec::new());
        }
        Ok(self.checker.screen(pick, Some(trust))?.map_or_else(Vec::new, |failure| failure.cuts))
    }

    fn report(&self, bound: Option<f64>) {
        let best = self.best.as_ref().map(|best| self.checker.space.cost(best));
        let task = match (best, bound) {
            (Some(best), Some(bound)) => {
                format!(
                    "choosing profiles: {} kg, within {}% of the bound",
                    number(best),
                    figures(100.0 * super::gap(best, bound), 2)
                )
            }
            _ => "choosing profiles".into(),
        };
        self.options.progress(
            &task,
            Some(self.started.elapsed().div_duration_f64(self.options.time_limit).min(1.0)),
        );
    }
}
