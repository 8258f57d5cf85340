//! Decides many designs, by the quickest tests first.

use itertools::Itertools;

use super::backoff::Backoff;
use super::checker::{Checker, Fault};
use super::energy::Energy;
use super::search::Search;
use super::space::Pick;
use crate::error::Result;
use crate::order::Order;
use crate::parallel::in_parallel;

/// So many designs are screened side by side, or followed along their paths, before the next learn from them.
const SCREENED: usize = 32;
const FOLLOWED: usize = 12;
/// Shortfalls are worth seeking while one failure in so many gives any.
const TAUGHT: usize = 8;

#[derive(Default)]
pub(super) struct Sieve {
    /// The designs that the screens have let through.
    waiting: Vec<Pick>,
    /// For the screens' shortfalls, which cost more than a bare verdict.
    learning: Backoff,
    /// For the mechanisms of designs that peak.
    peaking: Backoff,
    /// Whether the last design that was followed buckled while elastic.
    has_buckled: bool,
}

impl Sieve {
    /// The least cost of the designs that are not yet decided.
    pub fn least(&self, search: &Search) -> f64 {
        let costs = self.waiting.iter().map(|pick| search.checker.space.cost(pick));
        costs.fold(f64::INFINITY, f64::min)
    }

    /// Whether there are enough to keep the threads busy.
    pub fn is_full(&self) -> bool {
        self.waiting.len() >= FOLLOWED
    }

    /// Takes in the designs that neither the limits in service nor the screens rule out.
    pub fn screen(
        &mut self,
        search: &mut Search,
        designs: &[Pick],
        energy: Option<&Energy>,
    ) -> Result<()> {
        for wave in waves(designs, SCREENED) {
            let (wave, checker) = (open(search, wave), &search.checker);
            let learns = !wave.is_empty() && self.learning.is_due();
            let faults = in_parallel(&wave, |pick| {
                Ok(match pick {
                    _ if search.is_late() => None,
                    _ if energy.is_some_and(|own| own.rules_out(pick)) => Some(Fault::Other),
                    _ if learns => {
                        checker.screens.as_ref().and_then(|own| own.fault(checker, pick))
                    }
                    _ => checker.is_screened_out(pick).then_some(Fault::Screened(Vec::new())),
                })
            })?;
            let taught = faults.iter().filter_map(|own| match own {
                Some(Fault::Screened(shortfalls)) => Some(!shortfalls.is_empty()),
                _ => None,
            });
            let taught = taught.collect_vec();
            if learns && !taught.is_empty() {
                self.learning
                    .record(TAUGHT * taught.iter().filter(|own| **own).count() >= taught.len());
            }
            for (pick, fault) in wave.into_iter().zip(faults) {
                match fault {
                    Some(fault) => learn(&mut search.checker, fault),
                    None => self.waiting.push(pick.clone()),
                }
            }
        }
        Ok(())
    }

    /// Decides as many as there is time for, and keeps the cheapest that passes.
    pub fn decide(&mut self, search: &mut Search) -> Result<()> {
        let (space, mut designs) = (search.checker.space, std::mem::take(&mut self.waiting));
        designs.order_by(|a, b| space.cost(a).total_cmp(&space.cost(b)));
        // A design that passes spares the dearer ones.
        let mut rest = &designs[..];
        for size in
            (0..).map(|doublings: u32| FOLLOWED.saturating_mul(2_usize.saturating_pow(doublings)))
        {
            rest = &rest[..rest.partition_point(|pick| space.cost(pick) < search.ceiling())];
            let Some(batch) = rest.split_off(..size.min(rest.len())).filter(|own| !own.is_empty())
            else {
                break;
            };
            for pick in self.follow(search, batch)? {
                if search.is_late() {
                    self.waiting.push(pick);
                } else if space.cost(&pick) < search.ceiling() {
                    search.attempt(&pick)?;
                }
            }
        }
        Ok(())
    }

    /// The designs that no short analysis of the frame rules out, the cheapest first.
    fn follow(&mut self, search: &mut Search, designs: &[Pick]) -> Result<Vec<Pick>> {
        let (space, mut left) = (search.checker.space, Vec::new());
        for wave in waves(designs, FOLLOWED) {
            let wave = open(search, wave);
            let faults = in_parallel(&wave, |pick| match search.is_late() {
                true => Ok(None),
                false => search.checker.fault(pick, self.has_buckled),
            })?;
            let peaked = wave.iter().zip(&faults).find_map(|(pick, fault)| match fault {
                Some(Fault::Peaks(combination)) => Some((pick, *combination)),
                _ => None,
            });
            if let Some((pick, combination)) = peaked.filter(|_| {
                search.checker.screens.is_some() && !search.is_late() && self.peaking.is_due()
            }) {
                self.peaking.record(search.checker.learn_peak(pick, combination));
            }
            for (pick, fault) in wave.into_iter().zip(faults) {
                self.has_buckled = matches!(fault, Some(Fault::Buckles));
                match fault {
                    Some(fault) => learn(&mut search.checker, fault),
                    None => left.push(pick.clone()),
                }
            }
        }
        left.order_by(|a, b| space.cost(a).total_cmp(&space.cost(b)));
        Ok(left)
    }
}

fn learn(checker: &mut Checker, fault: Fault) {
    match fault {
        Fault::Screened(shortfalls) => {
            checker.has_screened = true;
            checker.shortfalls.extend(shortfalls);
        }
        Fault::OnPath { combination, shortfalls } => {
            checker.try_first(combination);
            checker.has_screened |= !shortfalls.is_empty();
            checker.shortfalls.extend(shortfalls);
        }
        Fault::Peaks(combination) => checker.try_first(combination),
        Fault::Buckles | Fault::Other => {}
    }
}

/// Neighbours fail alike, so each wave is spread through the list.
fn waves(designs: &[Pick], size: usize) -> impl Iterator<Item = Vec<&Pick>> {
    let count = designs.len().div_ceil(size);
    (0..count).map(move |first| designs[first..].iter().step_by(count).collect_vec())
}

/// Those that no shortfall rules out.
fn open<'p>(search: &Search, mut wave: Vec<&'p Pick>) -> Vec<&'p Pick> {
    let mut is_short = search.checker.shortfalls.test();
    wave.retain(|pick| !is_short(pick));
    wave
}
