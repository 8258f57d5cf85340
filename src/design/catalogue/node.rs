//! One range of designs in the proof: its bound, and how it is listed or split.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::{Itertools, MinMaxResult};

use super::checker::Checker;
use super::energy::{Energy, EnergyCut};
use super::listing::{self, Allowance, Listing};
use super::relax::{self, Relaxed};
use super::space::{DesignSpace, Pick, Range, Table, count};
use crate::order::Ordered;
use crate::statics::add_scaled;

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
pub(super) struct Node {
    pub bound: f64,
    range: Range,
    cuts: Vec<Arc<EnergyCut>>,
}

/// What is left of a range.
pub(super) enum Remains {
    /// The cheapest designs that meet its conditions, and the range again if it has dearer ones.
    Designs(Vec<Pick>, Option<Node>),
    /// With a design near the cheapest blend.
    Halves([Node; 2], Pick),
}

impl Node {
    pub fn whole(space: &DesignSpace) -> Self {
        let bound = space.costs().extremes(&space.whole)[0];
        Self { bound, range: space.whole.clone(), cuts: Vec::new() }
    }

    pub fn examine(mut self, checker: &Checker, energy: Option<&Energy>, ceiling: f64) -> Remains {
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
        if let Some(listed) = self.list(checker, uncut) {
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
        self.list(checker, uncut)
            .unwrap_or_else(|| Remains::Halves(self.split(space, &relaxed, &gains), relaxed.pick))
    }

    /// Its cheapest designs that meet its cuts and some `conditions`. `None` if it is better split.
    fn list(&self, checker: &Checker, conditions: &[&Table]) -> Option<Remains> {
        if count(&self.range) > MOST_DESIGNS {
            return None;
        }
        let own = self.cuts.iter().map(|cut| &cut.table);
        let conditions = conditions.iter().copied().chain(own).collect_vec();
        let band = [1.0 - ROUNDING, 1.0 + BAND].map(|share| share * self.bound);
        let Listing { designs, dearer } = listing::list(
            &self.range,
            &checker.space.costs(),
            &conditions,
            band,
            LISTED,
            &mut checker.shortfalls.test(),
        )?;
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
