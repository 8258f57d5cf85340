//! A range of designs with what is known about it: its bound, and how best to split it.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;

use super::checker::Checker;
use super::cuts::Cut;
use super::energy::{Energy, EnergyCut};
use super::expansion::Trust;
use super::relax::{self, Relaxed};
use super::space::{DesignSpace, Range, Table};
use crate::statics::add_scaled;

/// The most rounds of energy cuts in one range.
const ROUNDS: usize = 20;
/// A blend that breaks an energy cut by less than this share gains more from being split.
const SLIGHT: f64 = 0.035;
/// How many of a range's newest energy cuts pass to its parts, beside those that bind.
const KEPT: usize = 4;
/// How much a group's spread of cost counts in choosing the one to split: beside the uncertainties of
/// other cuts, and beside those of energy cuts, which are shares of the cost.
const COST_WEIGHT: [f64; 2] = [0.3, 0.01];

/// No design of the range both passes and costs less than `bound`.
pub(super) struct Node {
    pub bound: f64,
    pub range: Range,
    pub cuts: Vec<Arc<Cut>>,
    pub energy_cuts: Vec<Arc<EnergyCut>>,
}

/// What a node is tightened against.
#[derive(Clone, Copy)]
pub(super) struct Knowledge<'a> {
    pub checker: &'a Checker<'a>,
    pub energy: Option<&'a Energy<'a>>,
    pub trust: Trust,
    /// Only cheaper designs are of interest.
    pub ceiling: f64,
}

/// A node's relaxation, and each group's part in what that gains from the energy cuts.
pub(super) struct Tightened {
    pub relaxed: Relaxed,
    uncertainties: Vec<f64>,
}

impl Node {
    pub fn new(space: &DesignSpace, range: Range, cuts: Vec<Arc<Cut>>) -> Self {
        Self { bound: space.costs().extremes(&range)[0], range, cuts, energy_cuts: Vec::new() }
    }

    pub fn is_single(&self) -> bool {
        self.range.iter().all(|choices| choices.len() == 1)
    }

    /// Narrows the range and raises the bound. `None` if nothing of interest is left.
    pub fn tighten(&mut self, known: Knowledge) -> Option<Tightened> {
        let Knowledge { checker, energy, trust, ceiling } = known;
        let (space, mut dearer) = (checker.space, checker.space.costs());
        dearer.constant -= ceiling;
        let mut energy_cuts = std::mem::take(&mut self.energy_cuts);
        let inherited = energy_cuts.clone();
        let mut conditions =
            checker.mechanisms.iter().map(|mechanism| &mechanism.excess).collect_vec();
        let narrow = |range: &mut Range, conditions: &[&Table]| {
            relax::narrow(range, &[conditions, &[&dearer]].concat())
        };
        if self.bound >= ceiling || !narrow(&mut self.range, &conditions) {
            return None;
        }
        let tables =
            self.cuts.iter().flat_map(|cut| cut.tables(checker, &self.range)).collect_vec();
        conditions.extend(&tables);
        let first_energy = conditions.len();
        conditions.extend(inherited.iter().map(|cut| &cut.table));
        // Estimates come and go, so what they would drop has to stay for their successors.
        let mut range = self.range.clone();
        if !narrow(&mut range, &conditions) {
            return None;
        }

        let mut rounds = ROUNDS;
        let separate = |shares: &[f64]| {
            let found = energy
                .filter(|_| rounds > 0)
                .map_or_else(Vec::new, |energy| energy.cuts(&range, shares));
            let broken =
                found.into_iter().filter(|cut| cut.table.blended(shares) > SLIGHT).collect_vec();
            rounds = rounds.saturating_sub(1);
            let tables = broken.iter().map(|cut| cut.table.clone()).collect();
            energy_cuts.extend(broken.into_iter().map(Arc::new));
            tables
        };
        let relaxed = relax::relax(space, &range, &conditions, ceiling, separate)?;
        let mut uncertainties = vec![0.0; range.len()];
        let fresh = inherited.len().max(energy_cuts.len().saturating_sub(KEPT));
        for (index, (cut, &price)) in
            energy_cuts.into_iter().zip(&relaxed.prices[first_energy..]).enumerate()
        {
            add_scaled(
                &mut uncertainties,
                price,
                &cut.uncertainties(space, &range, &relaxed.shares),
            );
            if price > 0.0 || index >= fresh {
                self.energy_cuts.push(cut);
            }
        }
        self.bound = self.bound.max(relaxed.bound);
        if trust == Trust::Proof {
            let mut floor = relaxed.floor.clone();
            floor.constant -= ceiling;
            self.range = range;
            if !narrow(&mut self.range, &[&floor]) {
                return None;
            }
        }
        Some(Tightened { relaxed, uncertainties })
    }

    /// Parts the group that is most uncertain into more flexible and stiffer profiles.
    pub fn split(self, known: Knowledge, tightened: Tightened) -> [Self; 2] {
        let (space, costs) = (known.checker.space, known.checker.space.costs());
        let Tightened { relaxed, mut uncertainties } = tightened;
        let by_energy = uncertainties.iter().any(|&uncertainty| uncertainty > 0.0);
        for cut in self.cuts.iter().filter(|_| !by_energy) {
            add_scaled(&mut uncertainties, 1.0, &cut.uncertainties(known.checker, &self.range));
        }
        let weight = COST_WEIGHT[usize::from(by_energy)];
        let uncertainty = |(choices, uncertainty): (&Vec<usize>, f64)| {
            let [least, most] = costs.spread(choices);
            if choices.len() == 1 {
                -1.0
            } else {
                uncertainty + weight * (most - least) / self.bound
            }
        };
        let group = self
            .range
            .iter()
            .zip(uncertainties)
            .map(uncertainty)
            .position_max_by(f64::total_cmp)
            .unwrap_or(0);
        let stiffness = |choice: &usize| space.choices[*choice].stiffness[1];
        let mut flexible = self.range[group]
            .iter()
            .copied()
            .sorted_by(|a, b| stiffness(a).total_cmp(&stiffness(b)))
            .collect_vec();
        let moment = |power: i32| -> f64 {
            space.whole[group].iter().map(|c| relaxed.shares[*c] * stiffness(c).powi(power)).sum()
        };
        let count = match (by_energy, known.trust) {
            (true, _) => {
                flexible.partition_point(|c| stiffness(c).powi(2) <= moment(1) / moment(-1))
            }
            (false, Trust::Proof) => flexible.len().div_ceil(2),
            // The blend's own choice goes with the smaller part.
            (false, Trust::Estimate) => {
                let place = flexible.iter().position(|&c| c == relaxed.pick[group]).unwrap_or(0);
                place + usize::from(2 * place < flexible.len() - 1)
            }
        };
        let stiff = flexible.split_off(count.clamp(1, flexible.len() - 1));
        [flexible, stiff].map(|choices| {
            let mut range = self.range.clone();
            range[group] = choices.into_iter().sorted().collect();
            Self {
                bound: self.bound,
                range,
                cuts: self.cuts.clone(),
                energy_cuts: self.energy_cuts.clone(),
            }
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
