//! Decides many designs, by the quickest tests first.

use itertools::Itertools;

use super::energy::Energy;
use super::search::Search;
use super::space::Pick;
use crate::error::Result;
use crate::order::Order;
use crate::parallel::{in_batches, in_parallel};

/// The most designs that one thread goes through in a row.
const RUN: usize = 8;

impl Search<'_> {
    /// Keeps the cheapest that passes. Gives the least cost of those for which there was no time.
    pub fn decide(&mut self, mut designs: Vec<Pick>, energy: Option<&Energy>) -> Result<f64> {
        let (space, mut unfinished) = (self.checker.space, f64::INFINITY);
        self.drop(&mut designs, &|pick| energy.is_some_and(|energy| energy.rules_out(pick)));
        self.checker.has_screened |=
            self.drop(&mut designs, &|pick| self.checker.is_screened_out(pick));
        designs.order_by(|a, b| space.cost(a).total_cmp(&space.cost(b)));
        // A design that passes spares the dearer ones.
        let mut rest = &designs[..];
        for size in (1..).map(|doublings: u32| 2_usize.saturating_pow(doublings)) {
            rest = &rest[..rest.partition_point(|pick| space.cost(pick) < self.ceiling())];
            let Some(batch) = rest.split_off(..size.min(rest.len())).filter(|own| !own.is_empty())
            else {
                break;
            };
            for pick in self.sift(batch)? {
                if self.is_late() {
                    unfinished = unfinished.min(space.cost(&pick));
                } else if space.cost(&pick) < self.ceiling() {
                    self.attempt(&pick)?;
                }
            }
        }
        Ok(unfinished)
    }

    /// `true` if any design fails.
    fn drop(&self, designs: &mut Vec<Pick>, fails: &(dyn Fn(&[usize]) -> bool + Sync)) -> bool {
        let failures = in_batches(designs.len(), RUN, |k| !self.is_late() && fails(&designs[k]));
        let mut each = failures.iter();
        designs.retain(|_| each.next() == Some(&false));
        failures.contains(&true)
    }

    /// The designs that no short analysis of the frame rules out.
    fn sift(&self, designs: &[Pick]) -> Result<Vec<Pick>> {
        let runs = designs.chunks((designs.len() / RUN).clamp(1, RUN)).collect_vec();
        let left = in_parallel(&runs, |run| {
            let (mut left, mut has_buckled) = (Vec::new(), false);
            for pick in *run {
                if self.is_late() || !self.checker.rules_out(pick, &mut has_buckled)? {
                    left.push(pick.clone());
                }
            }
            Ok(left)
        })?;
        Ok(left.concat())
    }
}
