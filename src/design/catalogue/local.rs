//! Local search: up from a design that fails, and down from one that passes.

use itertools::Itertools;

use super::expansion::Trust;
use super::screen::Failure;
use super::search::Search;
use super::space::{DesignSpace, Pick, Table};
use crate::error::Result;

/// How many lighter profiles of a group are tried in each step down.
const LOOK_BELOW: usize = 3;
/// How many trimmed designs may fail their full check before the untrimmed one is examined.
const DISAPPOINTMENTS: usize = 8;

impl Search<'_> {
    /// Strengthens a design until it passes, if it can, and then trims it.
    pub fn climb(&mut self, mut pick: Pick) -> Result<()> {
        while !self.is_late() {
            match self.checker.screen(&pick, Some(Trust::Estimate))? {
                Some(failure) => {
                    let Some(stronger) = self.strengthened(&pick, &failure) else { break };
                    pick = stronger;
                }
                None if self.settle(&pick)? => break,
                None => {}
            }
        }
        Ok(())
    }

    /// Trims a design that the screen has passed, and keeps the result if it is the best yet.
    /// `false` if the design itself turns out to fail, and nothing is kept.
    pub fn settle(&mut self, pick: &[usize]) -> Result<bool> {
        for attempt in 0..=DISAPPOINTMENTS {
            let trimmed =
                if attempt < DISAPPOINTMENTS { self.trimmed(pick)? } else { pick.to_vec() };
            if self.checker.space.cost(&trimmed) >= self.ceiling()
                || (self.is_late() && self.best.is_some())
            {
                break;
            }
            if self.checker.examine(&trimmed)?.is_none() {
                self.best = Some(trimmed);
                break;
            }
            if self.checker.screen(pick, None)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Steps the groups down in turn, for as long as the screen finds no failure.
    fn trimmed(&mut self, start: &[usize]) -> Result<Pick> {
        let (space, mut pick) = (self.checker.space, start.to_vec());
        let mut unmoved = 0;
        for group in (0..pick.len()).cycle() {
            if unmoved == pick.len() || self.is_late() {
                break;
            }
            unmoved += 1;
            for lighter in space.lighter(pick[group]).take(LOOK_BELOW) {
                let before = std::mem::replace(&mut pick[group], lighter);
                if !self.checker.is_too_weak(&pick) && self.checker.screen(&pick, None)?.is_none() {
                    unmoved = 0;
                    break;
                }
                pick[group] = before;
            }
        }
        Ok(pick)
    }

    /// A dearer design that should mend a failure.
    fn strengthened(&self, failed: &[usize], failure: &Failure) -> Option<Pick> {
        let space = self.checker.space;
        let estimates = failure
            .cuts
            .iter()
            .flat_map(|cut| cut.tables(&self.checker, &space.whole))
            .collect_vec();
        let tables = self
            .checker
            .mechanisms
            .iter()
            .map(|mechanism| &mechanism.excess)
            .chain(&estimates)
            .collect_vec();
        let mut pick = failed.to_vec();
        while let Some(choice) = best_step(space, &pick, &tables) {
            pick[space.choices[choice].group] = choice;
        }
        if pick == failed {
            let blamed = failure.finding.evidence.member().and_then(|member| space.groups[member]);
            for group in
                (0..pick.len()).filter(|&group| blamed.is_none_or(|blamed| blamed == group))
            {
                pick[group] = (pick[group] + 1).min(*space.whole[group].last()?);
            }
        }
        (pick != failed).then_some(pick)
    }
}

/// The dearer choice that removes most of the conditions' excess for its cost.
fn best_step(space: &DesignSpace, pick: &[usize], tables: &[&Table]) -> Option<usize> {
    let excesses = tables.iter().map(|table| table.at(pick)).collect_vec();
    let gains = space.choices.iter().enumerate().filter_map(|(index, choice)| {
        let held = pick[choice.group];
        let extra = Some(choice.cost - space.choices[held].cost).filter(|&extra| extra > 0.0)?;
        let relief = |(table, excess): (&&Table, &f64)| {
            excess.max(0.0) - (excess + table.values[index] - table.values[held]).max(0.0)
        };
        Some((index, tables.iter().zip(&excesses).map(relief).sum::<f64>() / extra))
    });
    gains.filter(|gain| gain.1 > 0.0).max_by(|a, b| a.1.total_cmp(&b.1)).map(|gain| gain.0)
}
