//! Quick tests that stand in for the checks of members, where there are too many designs to follow
//! each along its path.
//!
//! Unlike mechanisms and energy cuts they are not theorems about the verdict. Each leaves out a small
//! effect of the change of geometry, and has a margin for it, so a result says when it rests on them.

mod overstress;
mod reanalysis;
mod struts;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use self::overstress::Overstress;
use self::reanalysis::Reanalysis;
pub(super) use self::struts::Struts;
use super::checker::Checker;
use super::space::{DesignSpace, Pick};

/// Up to this many groups the search can do without them.
const FEW_GROUPS: usize = 2;

/// The tests of single designs.
pub(super) struct Screens<'a> {
    model: Reanalysis<'a>,
    overstress: Overstress<'a>,
    /// The combination that last ruled a design out. It is tried first, which changes no result.
    latest: AtomicUsize,
}

impl<'a> Screens<'a> {
    /// `None` if the frame does not need them, or does not suit them.
    pub fn new(space: &'a DesignSpace<'a>, reference: Pick, is_elastic: bool) -> Option<Self> {
        let model = are_needed(space).then(|| Reanalysis::new(space, reference))??;
        Some(Self {
            model,
            overstress: Overstress::new(space, is_elastic),
            latest: AtomicUsize::new(0),
        })
    }

    pub fn rule_out(&self, checker: &Checker, pick: &[usize]) -> bool {
        let latest = self.latest.load(Relaxed);
        let others = checker.ultimate.iter().copied().filter(|&index| index != latest);
        let mut unclear = Vec::new();
        for index in [latest].into_iter().chain(others) {
            let Some(mut frame) = self.model.first_order(pick, index) else { continue };
            let buckles = checker.struts.rules_out(pick, index, &frame);
            match if buckles { Some(true) } else { self.overstress.rules_out(pick, &mut frame) } {
                Some(true) => {
                    self.latest.store(index, Relaxed);
                    return true;
                }
                Some(false) => {}
                None => unclear.push(frame),
            }
        }
        unclear.into_iter().any(|frame| self.overstress.rules_out_sooner(pick, frame))
    }
}

fn are_needed(space: &DesignSpace) -> bool {
    space.whole.len() > FEW_GROUPS
}
