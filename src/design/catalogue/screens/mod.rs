//! Quick tests that stand in for the checks of members, where there are too many designs to follow
//! each along its path.
//!
//! Unlike mechanisms and energy cuts they are not theorems about the verdict. Each leaves out a small
//! effect, and has a margin for it, so a result says when it rests on them.
//!
//! `struts` and `euler` give conditions on whole ranges. For a single design, `reanalysis` gives the elastic
//! forces, `hinges` lets it yield, and `members` checks it.

mod euler;
mod hinges;
mod loading;
mod members;
mod reanalysis;
mod resistances;
mod stability;
mod struts;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use self::euler::Euler;
use self::hinges::{Hinged, Terms};
use self::reanalysis::{Reanalysed, Reanalysis};
use self::resistances::Resistance;
pub(super) use self::struts::Struts;
use super::checker::Checker;
use super::energy::EnergyCut;
use super::space::{DesignSpace, Pick, Range};

/// Up to this many groups the search can do without them.
const FEW_GROUPS: usize = 2;
/// A design is ruled out under this share of its loads, since near its peak small errors grow.
const LOADED: f64 = 0.99;
/// It fails if a utilisation passes 1 by this, and by this many times the doubt in its state.
const MARGIN: f64 = 0.025;
const DOUBTED: f64 = 2.0;
/// A design is likely to pass if no utilisation is above this.
const LIKELY: f64 = 0.993;
/// The most states of a design, each refined from the last.
const REFINEMENTS: usize = 4;
/// No greater utilisation is sought once one of this is found.
const AMPLE: f64 = 1.2;
/// If a design has no state to be trusted, the highest load that has one is sought above this factor,
/// in so many halvings.
const LOWEST: f64 = 0.4;
const HALVINGS: usize = 6;
/// A frame that buckles under this share of some loads does so under them.
const SURELY: f64 = 0.98;

/// The tests of single designs.
pub(super) struct Screens<'a> {
    model: Reanalysis<'a>,
    euler: Option<Euler<'a>>,
    /// The combination that last ruled a design out. It is tried first, which changes no result.
    latest: AtomicUsize,
}

impl<'a> Screens<'a> {
    /// `None` if the frame does not need them, or does not suit them.
    pub fn new(space: &'a DesignSpace<'a>, reference: Pick) -> Option<Self> {
        let model = are_needed(space).then(|| Reanalysis::new(space, reference))??;
        Some(Self { model, euler: None, latest: AtomicUsize::new(0) })
    }

    /// Takes the struts that matter in a design. `true` if there are any.
    pub fn watch(&mut self, space: &'a DesignSpace<'a>, reference: Pick) -> bool {
        self.euler = Euler::new(space, reference);
        self.euler.is_some()
    }

    pub fn cuts(&self, checker: &Checker, range: &Range, shares: &[f64]) -> Vec<EnergyCut> {
        let cuts = |own: &Euler| own.cuts(&self.model, &checker.struts.resistances, range, shares);
        self.euler.as_ref().map_or_else(Vec::new, cuts)
    }

    pub fn rule_out(&self, checker: &Checker, pick: &[usize]) -> bool {
        let resistances = checker.struts.resistances.all(pick);
        let fails = |frame: &mut Reanalysed, way: f64| {
            let terms = Terms { way, may_yield: !checker.is_elastic, is_lenient: true };
            fails(Hinged::new(frame, &resistances, terms)?)
        };
        let mut tried = Vec::new();
        let is_found = self.in_any(checker, pick, |mut frame| {
            frame.load_to(LOADED);
            let verdict = fails(&mut frame, 1.0);
            let is_found = verdict.unwrap_or_else(|| buckles_first(&frame, &resistances));
            tried.push((frame, verdict.is_some()));
            is_found
        });
        is_found
            || tried.into_iter().any(|(mut frame, is_clear)| {
                if is_clear {
                    return fails(&mut frame, -1.0) == Some(true);
                }
                let (mut low, mut high) = (LOWEST, LOADED);
                (0..HALVINGS).any(|_| {
                    frame.load_to(f64::midpoint(low, high));
                    let verdict = fails(&mut frame, 1.0);
                    *(if verdict.is_some() { &mut low } else { &mut high }) = frame.factor;
                    verdict == Some(true)
                })
            })
    }

    /// Whether a design is likely to pass the checks that the screens know.
    pub fn favour(&self, checker: &Checker, pick: &[usize]) -> bool {
        let resistances = checker.struts.resistances.all(pick);
        !self.in_any(checker, pick, |mut frame| {
            [1.0, -1.0].into_iter().any(|way| {
                let terms = Terms { way, may_yield: !checker.is_elastic, is_lenient: false };
                Hinged::new(&mut frame, &resistances, terms)
                    .is_none_or(|own| own.utilisation([LIKELY; 2]) > LIKELY)
            })
        })
    }

    /// Whether in any combination a design's struts buckle, or it `fails`.
    fn in_any<'s>(
        &'s self,
        checker: &Checker,
        pick: &[usize],
        mut fails: impl FnMut(Reanalysed<'s>) -> bool,
    ) -> bool {
        let (latest, struts) = (self.latest.load(Relaxed), &checker.struts);
        let others = checker.ultimate.iter().copied().filter(|&index| index != latest);
        let found = [latest].into_iter().chain(others).find(|&index| {
            self.model.first_order(pick, index).is_some_and(|frame| {
                struts.rules_out(pick, index, &frame)
                    || (frame.has_buckled_bar()
                        && buckles_first(&frame, &struts.resistances.all(pick)))
                    || fails(frame)
            })
        });
        found.inspect(|&index| self.latest.store(index, Relaxed)).is_some()
    }
}

/// Whether a state surely fails, once it is refined enough to tell. `None` if it does not become so.
fn fails(mut state: Hinged) -> Option<bool> {
    for _ in 0..REFINEMENTS {
        let used = state.utilisation([1.0, AMPLE]);
        if used <= 1.0 {
            return Some(false);
        }
        let doubt = state.doubt()?;
        if used > 1.0 + MARGIN + DOUBTED * doubt {
            return Some(true);
        } else if used + doubt <= 1.0 + MARGIN {
            return Some(false);
        }
        state = state.refined()?;
    }
    None
}

/// Whether the elastic frame buckles below its loads and before any yield, which `check` fails.
fn buckles_first(frame: &Reanalysed, resistances: &[&Resistance]) -> bool {
    if frame.stands(SURELY) {
        return false;
    }
    let each = resistances.iter().enumerate();
    let used = each.map(|(member, own)| own.linear_use(frame.greatest_linear(member)));
    !frame.stands(SURELY / used.fold(1.0, f64::max))
}

fn are_needed(space: &DesignSpace) -> bool {
    space.whole.len() > FEW_GROUPS
}
