//! The screening of one design: the states that are tried, and how sure a failure must be.

use super::super::checker::Checker;
use super::breaches::Breach;
use super::hinges::{Doubts, Hinged, Terms};
use super::reanalysis::Reanalysed;
use super::resistances::Resistance;
use super::shortfalls::Shortfall;
use super::{DOUBTED, LOADED, MARGIN, influence};
use crate::check::Finding;

/// The margin on a utilisation that a path has found.
const CONFIRMED: f64 = 0.01;
/// No more shortfalls are sought once one has this reach.
const REACH: f64 = 0.3;
/// The most states of a design, each refined from the last.
pub(super) const REFINEMENTS: usize = 4;
/// No greater utilisation is sought once one of this is found.
const AMPLE: f64 = 1.2;
/// If a design has no state to be trusted, the highest load that has one is sought above this factor,
/// in so many halvings.
const LOWEST: f64 = 0.4;
const HALVINGS: usize = 6;
/// The margin on the utilisation of a mechanism.
pub(super) const PEAK_MARGIN: f64 = 0.001;
/// A frame that buckles under this share of some loads does so under them.
const SURELY: f64 = 0.98;

pub(super) struct Trial<'c, 'f> {
    checker: &'c Checker<'c>,
    pick: &'c [usize],
    pub resistances: Vec<&'c Resistance>,
    /// Each combination so far that had a state.
    tried: Vec<Reanalysed<'f>>,
    /// Whether any had none.
    has_lowered: bool,
    /// If they are wanted.
    pub shortfalls: Option<Vec<Shortfall>>,
}

impl<'c, 'f> Trial<'c, 'f> {
    pub fn new(checker: &'c Checker<'c>, pick: &'c [usize]) -> Self {
        Self {
            checker,
            pick,
            resistances: checker.struts.resistances.all(pick),
            tried: Vec::new(),
            has_lowered: false,
            shortfalls: None,
        }
    }

    /// One that also finds shortfalls.
    pub fn learning(checker: &'c Checker<'c>, pick: &'c [usize]) -> Self {
        Self { shortfalls: Some(Vec::new()), ..Self::new(checker, pick) }
    }

    pub fn terms(&self, way: f64) -> Terms {
        Terms { way, may_yield: !self.checker.is_elastic, is_lenient: true }
    }

    /// Whether it has a shortfall that rules out many designs, or one that was dear to find.
    pub fn has_enough(&self) -> bool {
        self.shortfalls.iter().flatten().any(|own| self.has_lowered || own.reach() > REACH)
    }

    /// Whether the forces of first order show that its struts buckle.
    pub fn buckles(&self, frame: &Reanalysed) -> bool {
        self.checker.struts.rules_out(self.pick, frame)
            || (frame.has_buckled_bar() && buckles_first(frame, &self.resistances))
    }

    /// Whether it fails under one tilt and nearly its whole loads or, if it has no state there, under a lower load.
    pub fn fails(&mut self, mut frame: Reanalysed<'f>) -> bool {
        frame.load_to(LOADED);
        if let Some(fails) = self.verdict(&mut frame, 1.0) {
            self.tried.push(frame);
            return fails;
        }
        self.has_lowered = true;
        let buckles = buckles_first(&frame, &self.resistances);
        // Buckling gives no shortfall, but a lower load may.
        let looks_lower = !buckles || self.shortfalls.is_some();
        (looks_lower && self.fails_sooner(frame)) || buckles
    }

    /// Seeks the highest load that has a state, which is seldom far below the whole.
    fn fails_sooner(&mut self, mut frame: Reanalysed) -> bool {
        let (mut low, mut high) = (LOWEST, LOADED);
        (0..HALVINGS).any(|_| {
            frame.load_to(1.0 - f64::sqrt((1.0 - low) * (1.0 - high)));
            let verdict = self.verdict(&mut frame, 1.0);
            *(if verdict.is_some() { &mut low } else { &mut high }) = frame.factor;
            verdict == Some(true)
        })
    }

    /// Whether it fails under the other tilt, in a combination that had a state.
    pub fn fails_tilted_back(&mut self) -> bool {
        let mut tried = std::mem::take(&mut self.tried).into_iter();
        tried.any(|mut frame| self.verdict(&mut frame, -1.0) == Some(true))
    }

    /// The shortfalls of the members that have `failed` along a path.
    pub fn confirmed(&self, mut frame: Reanalysed, failed: &[&Finding]) -> Option<Vec<Shortfall>> {
        frame.load_to(LOADED);
        let mut state = Hinged::new(&mut frame, &self.resistances, self.terms(1.0))?.refined()?;
        let (doubts, mut breaches) = (state.doubts()?, Vec::new());
        for finding in failed {
            let member = finding.evidence.member()?;
            let least = LOADED + DOUBTED * doubts.of(member);
            let agrees = |own: &Breach| {
                own.rule.is_measured_by(finding.kind)
                    && finding.utilisation < own.used / LOADED + MARGIN
            };
            let limit = |own: &Breach| least.max(1.0 + CONFIRMED + own.used - finding.utilisation);
            breaches.extend(
                state
                    .breaches(member, least)
                    .into_iter()
                    .filter(agrees)
                    .map(|own| (own, limit(&own))),
            );
        }
        Some(influence::shortfalls(self.checker.space, self.pick, &mut state, breaches))
    }

    fn peaks(&self, state: Hinged) -> bool {
        let limit = 1.0 + PEAK_MARGIN;
        state.sure_mechanism_use(&self.checker.mechanisms, self.pick, limit).is_some()
    }

    /// Whether a state surely fails, once it is refined enough to tell. `None` if it does not become so.
    fn verdict(&mut self, frame: &mut Reanalysed, way: f64) -> Option<bool> {
        let mut state = Hinged::new(frame, &self.resistances, self.terms(way))?;
        for _ in 0..REFINEMENTS {
            let used = state.utilisation([1.0, AMPLE]);
            if used <= 1.0 {
                return Some(self.peaks(state));
            }
            let doubts = state.doubts()?;
            let is_sure = state.is_factored() && used > 1.0 + MARGIN + DOUBTED * doubts.most;
            let is_wanted = !is_sure || self.shortfalls.is_some();
            let breaches = if is_wanted { breaches(&state, &doubts) } else { Vec::new() };
            if is_sure || !breaches.is_empty() {
                if let Some(found) = &mut self.shortfalls {
                    found.extend(influence::shortfalls(
                        self.checker.space,
                        self.pick,
                        &mut state,
                        breaches,
                    ));
                }
                return Some(true);
            } else if used + doubts.most <= 1.0 + MARGIN {
                return Some(self.peaks(state));
            }
            state = state.refined()?;
        }
        None
    }
}

/// Each with the utilisation past which it is sure.
fn breaches(state: &Hinged, doubts: &Doubts) -> Vec<(Breach, f64)> {
    let of_member = |member: usize| {
        let limit = 1.0 + MARGIN + DOUBTED * doubts.of(member);
        state.breaches(member, limit).into_iter().map(move |own| (own, limit))
    };
    (0..state.resistances.len()).flat_map(of_member).collect()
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
