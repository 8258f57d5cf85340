//! Best-first branch and bound over ranges of designs. It uses only conditions that every passing
//! design meets, and decides the designs of a small range one by one.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use itertools::{Itertools, MinMaxResult};

use super::checker::Checker;
use super::energy::{Energy, EnergyCut};
use super::listing::{self, Allowance, Listing};
use super::relax::{self, Relaxed};
use super::search::Search;
use super::space::{DesignSpace, Pick, Range, Table};
use super::tiers;
use crate::error::Result;
use crate::order::Ordered;
use crate::parallel::each;
use crate::statics::add_scaled;

/// Designs collapsed for their mechanisms before the proof starts, for each group, and the share of
/// the time left that they may take.
const PROBES: usize = 12;
const PROBING_TIME: f64 = 0.35;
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
/// A range of at most this many designs is gone through and not split, if that takes no more than this.
const MOST_DESIGNS: usize = 1_000_000;
const LISTED: Allowance = Allowance { designs: 40, steps: 3000 };
/// Its designs are taken in bands of cost, each this share wide, so that the bound rises soonest.
const BAND: f64 = 0.008;
/// The error in a sum of costs.
const ROUNDING: f64 = 1e-12;
/// The most rounds of energy cuts in one range.
const ROUNDS: usize = 8;
/// A blend that breaks an energy cut by less than this share gains more from being split.
const SLIGHT: f64 = 0.02;
/// How many of a range's newest energy cuts pass to its parts, beside those that bind.
const KEPT: usize = 16;
/// How much a group's spread of cost counts in choosing the one to split, beside what a blend of it
/// gains on the energy cuts.
const COST_WEIGHT: f64 = 0.003;

/// No design of the range both passes and costs less than `bound`.
#[derive(Clone)]
struct Node {
    bound: f64,
    range: Range,
    cuts: Vec<Arc<EnergyCut>>,
}

/// Spaces out a piece of work for as long as it finds nothing.
#[derive(Default)]
struct Backoff {
    tries: usize,
    pause: usize,
    waited: usize,
}

/// What is left of a range.
enum Remains {
    /// The cheapest designs that meet its conditions, and the range again if it has dearer ones.
    Designs(Vec<Pick>, Option<Node>),
    /// With a design near the cheapest blend.
    Halves([Node; 2], Pick),
}

/// Goes on until time is up, and gives the least cost of the designs not yet ruled out.
pub(super) fn prove(search: &mut Search) -> Result<f64> {
    let space = search.checker.space;

    probe(search);
    let energy = search.best().and_then(|best| Energy::new(space, best.clone()));
    let best = search.best().filter(|_| !search.is_late()).cloned();
    if let Some((screens, best)) = search.checker.screens.as_mut().zip(best) {
        search.checker.has_screened |= screens.watch(space, best);
    }
    let [mut probing, mut lightening, mut annealing] = [(); 3].map(|()| Backoff::default());
    let root = Node {
        bound: space.costs().extremes(&space.whole)[0],
        range: space.whole.clone(),
        cuts: Vec::new(),
    };
    let (mut waiting, mut deep, mut unfinished) =
        (BinaryHeap::from([root]), Vec::new(), f64::INFINITY);
    let least = |waiting: &BinaryHeap<Node>, deep: &[Node]| {
        deep.iter().chain(waiting.peek()).map(|node| node.bound).fold(f64::INFINITY, f64::min)
    };
    let mut by_tiers = None;
    for round in 1_usize.. {
        // However short the time, the whole range gets a bound.
        if (waiting.is_empty() && deep.is_empty()) || (round > 1 && search.is_late()) {
            break;
        }
        let bound = least(&waiting, &deep);
        let is_due = space.whole.len() > FEW_GROUPS
            || search.started.elapsed() > search.limit.mul_f64(SPLITTING_TIME);
        if round > SPLIT && is_due && by_tiers.is_none() {
            let energy = energy.as_ref().filter(|_| super::gap(search.ceiling(), bound) > WIDE);
            by_tiers =
                Some(energy.and_then(|energy| tiers::bound(energy, search, bound)).unwrap_or(0.0));
        }
        search.report(Some(bound.max(by_tiers.unwrap_or(0.0))));

        let batch = std::iter::from_fn(|| deep.pop().or_else(|| waiting.pop()))
            .take(round.min(BATCH))
            .collect_vec();
        let (ceiling, known) = (search.ceiling(), &*search);
        let work = |node: &Node| {
            node.clone().examine(
                &known.checker,
                energy.as_ref().filter(|_| !known.is_late()),
                ceiling,
            )
        };
        let (mut designs, mut likely) = (Vec::new(), None);
        for remains in each(&batch, work) {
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
            if waiting.len() < MOST_WAITING { waiting.extend(nodes) } else { deep.extend(nodes) }
        }
        if let Some(pick) = likely.filter(|_| !search.is_late() && probing.is_due()) {
            probing.record(search.checker.probe(&pick, (probing.tries + 1) % TURN != 0));
        }
        unfinished = unfinished.min(search.decide(designs, energy.as_ref())?);
        // The tiers come first, since their bound is all or nothing.
        let is_waiting = is_due && round <= SPLIT;
        let has_turn = round % TURN == 0 && !is_waiting && !search.is_late() && lightening.is_due();
        if has_turn {
            lightening.record(search.lighten(true)?);
        }
        if round >= ANNEALED && round.is_power_of_two() && std::mem::take(&mut search.is_rugged) {
            search.anneal()?;
        } else if has_turn && space.whole.len() > FEW_GROUPS && annealing.is_due() {
            annealing.record(search.anneal()?);
        }
        if has_turn || search.started.elapsed() > search.limit.mul_f64(SETTLING) {
            search.trim(false)?;
            search.trim(true)?;
        }
    }
    let bound = least(&waiting, &deep).min(unfinished).min(search.checker.undecided);
    Ok(bound.max(by_tiers.unwrap_or(0.0)))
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

impl Backoff {
    fn is_due(&mut self) -> bool {
        self.waited += 1;
        self.waited > self.pause
    }

    fn record(&mut self, has_found: bool) {
        (self.tries, self.waited) = (self.tries + 1, 0);
        self.pause = if has_found { self.pause / 2 } else { self.pause + 1 };
    }
}

impl Node {
    fn examine(mut self, checker: &Checker, energy: Option<&Energy>, ceiling: f64) -> Remains {
        let (space, nothing) = (checker.space, Remains::Designs(Vec::new(), None));
        let cheaper = |mut costs: Table| {
            costs.constant -= ceiling;
            costs
        };
        let (inherited, affordable) = (self.cuts.clone(), cheaper(space.costs()));
        // The program has a ceiling of its own, and a listing takes the range's own cuts.
        let mut all = [vec![&affordable], checker.conditions()].concat();
        let mechanisms = all.len() - 1;
        all.extend(inherited.iter().map(|cut| &cut.table));
        let (uncut, conditions) = (&all[..=mechanisms], &all[1..]);
        if self.bound >= ceiling || !relax::narrow(&mut self.range, &all) {
            return nothing;
        }
        if let Some(listed) = self.list(space, uncut) {
            return listed;
        }
        let mut rounds = 0;
        let separate = |shares: &[f64]| {
            rounds += 1;
            if rounds > ROUNDS {
                return Vec::new();
            }
            let limits = energy.iter().flat_map(|own| own.cuts(&self.range, shares));
            let struts =
                checker.screens.iter().flat_map(|own| own.cuts(checker, &self.range, shares));
            let broken = limits
                .map(|own| own.1)
                .chain(struts)
                .filter(|cut| cut.table.blended(shares) > SLIGHT)
                .collect_vec();
            let tables = broken.iter().map(|cut| cut.table.clone()).collect();
            self.cuts.extend(broken.into_iter().map(Arc::new));
            tables
        };
        let Some(relaxed) = relax::relax(space, &self.range, conditions, ceiling, separate) else {
            return nothing;
        };
        let (mut gains, fresh) = (
            vec![0.0; self.range.len()],
            inherited.len().max(self.cuts.len().saturating_sub(KEPT)),
        );
        for (index, (cut, &price)) in std::mem::take(&mut self.cuts)
            .into_iter()
            .zip(&relaxed.prices[mechanisms..])
            .enumerate()
        {
            add_scaled(&mut gains, price, &cut.uncertainties(space, &self.range, &relaxed.shares));
            self.cuts.extend((price > 0.0 || index >= fresh).then_some(cut));
        }
        self.bound = self.bound.max(relaxed.bound);
        if !relax::narrow(&mut self.range, &[&cheaper(relaxed.floor.clone())]) {
            return nothing;
        }
        self.list(space, uncut)
            .unwrap_or_else(|| Remains::Halves(self.split(space, &relaxed, &gains), relaxed.pick))
    }

    /// Its cheapest designs that meet its cuts and some `conditions`. `None` if it is better split.
    fn list(&self, space: &DesignSpace, conditions: &[&Table]) -> Option<Remains> {
        let size = self.range.iter().map(Vec::len).fold(1, usize::saturating_mul);
        if size > MOST_DESIGNS {
            return None;
        }
        let own = self.cuts.iter().map(|cut| &cut.table);
        let conditions = conditions.iter().copied().chain(own).collect_vec();
        let band = [1.0 - ROUNDING, 1.0 + BAND].map(|share| share * self.bound);
        let Listing { designs, dearer } =
            listing::list(&self.range, &space.costs(), &conditions, band, LISTED)?;
        let rest = dearer.is_finite().then(|| Self { bound: dearer, ..self.clone() });
        Some(Remains::Designs(designs, rest))
    }

    /// Parts the group that gains most from being a blend into more flexible and stiffer profiles.
    fn split(self, space: &DesignSpace, relaxed: &Relaxed, gains: &[f64]) -> [Self; 2] {
        let costs = space.costs();
        let merit = |(choices, gain): (&Vec<usize>, &f64)| {
            let [least, most] = costs.spread(choices);
            if choices.len() == 1 { -1.0 } else { gain + COST_WEIGHT * (most - least) / self.bound }
        };
        let group =
            self.range.iter().zip(gains).map(merit).position_max_by(f64::total_cmp).unwrap_or(0);
        let stiffness = |choice: &usize| space.choices[*choice].stiffness[1];
        let mut flexible = self.range[group]
            .iter()
            .copied()
            .ordered_by(|a, b| stiffness(a).total_cmp(&stiffness(b)))
            .collect_vec();
        let blended = flexible.iter().positions(|&choice| relaxed.shares[choice] > 0.0);
        let count = match blended.minmax() {
            MinMaxResult::MinMax(first, last) => first.midpoint(last) + 1,
            _ => flexible.len().div_ceil(2),
        };
        let stiff = flexible.split_off(count);
        [flexible, stiff].map(|choices| {
            let mut range = self.range.clone();
            range[group] = choices.into_iter().ordered().collect();
            Self { bound: self.bound, range, cuts: self.cuts.clone() }
        })
    }
}

/// The lowest bound comes first out of a heap.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
