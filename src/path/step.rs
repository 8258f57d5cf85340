//! One step along the path: a prediction from the rates, and Newton's method back to equilibrium.
//!
//! The step ends exactly at the next event if it can. Yield that it meets on the way all the same
//! is taken in by backward Euler, as in any return mapping.

use itertools::Itertools;

use super::driver::Driver;
use super::element::Five;
use super::mode::{Mode, along};
use super::rate::is_open;
use super::state::{Change, State};
use crate::order::Ordered;
use crate::statics::{add_scaled, largest};

/// A mode this near its limit is at yield, and one further past it has to be taken in.
pub(super) const AT_YIELD: f64 = 2e-9;
/// Between the hinges of a level span, yield may be passed by this much, and between brisk ones by
/// half of what verification allows.
const SPREADING: [f64; 2] = [1e-6, 5e-5];
/// Newton's method stops at this share of the forces and the movements. Rounding may stop it at
/// a hundred times as much.
const CONVERGED: f64 = 1e-10;
const ROUGH: f64 = 1e-4;
/// It keeps its factors for as long as each round cuts the residual to this share.
const QUICK: f64 = 0.02;
/// The most rounds with one set of modes, and the most changes to that set.
const ROUNDS: usize = 12;
const CHANGES: usize = 14;
/// A step that takes in many events needs about three factorisations. After this many its hinges are
/// taking turns, and a shorter step is quicker.
const GROUPED_FACTORS: usize = 8;
/// A mode further than this below yield when a step starts has its own event.
const DISTINCT: f64 = 1e-4;
/// Yield within this share of a member's length from a travelling hinge is that hinge, arriving.
const BESIDE: f64 = 0.03;
/// The cuts that bring a prediction back to the first mode that it passes.
const CUTS: usize = 10;

/// The equation that fixes the length of a step.
#[derive(Clone, Copy, Debug)]
pub(super) enum Control {
    /// The load reaches this factor.
    Load(f64),
    /// A mode reaches yield.
    Yield(Mode),
    /// A gap closes.
    Closure(Mode),
    /// The state stays on the plane through the prediction, square to the path.
    Plane,
}

/// A state in equilibrium at the end of a step.
pub(super) struct Arrival {
    pub state: State,
    /// The modes at yield, or nearly, that are not among the state's.
    pub idle: Vec<Mode>,
    pub is_stable: bool,
}

impl Driver<'_> {
    /// How far to go at this rate, up to `length`, and what ends the step there.
    pub(super) fn predict(&self, rate: &Change, mut length: f64) -> (f64, Control) {
        let (mesh, state, part) = (self.mesh, &self.state, self.stage.part);
        let mut control = Control::Plane;
        for (mode, &rate) in state.modes.iter().zip(&rate.amounts).filter(|(mode, _)| is_open(mode))
        {
            if rate < 0.0 && mode.amount < -rate * length {
                (length, control) = (mode.amount / -rate, Control::Closure(*mode));
            }
        }
        let mut passed = Vec::new();
        for (element, (now, change)) in state.forces.iter().zip(&rate.forces).enumerate() {
            // Newton's method from beyond the root: cut the step back until nothing is passed.
            for _ in 0..CUTS {
                let (mut forces, tried): (Five, f64) = (*now, length);
                add_scaled(&mut forces, tried, change);
                let factors = state.factors.mix(rate.factors(part), [1.0, tried]);
                passed.clear();
                mesh.add_modes_above(element, &forces, factors, AT_YIELD, &mut passed);
                for mode in &passed {
                    let rise =
                        tried * along(mode.gradient(mesh.span(mode), part), (*change, rate.load));
                    let margin = rise - mode.excess.value;
                    let mut turning =
                        state.modes_in(element).iter().filter(|own| own.key() == mode.key());
                    if margin > AT_YIELD
                        && tried * margin / rise < length
                        && !turning.any(|own| mesh.follow(*own, &forces, factors).is_like(mode))
                        && !self.is_beside_a_hinge(mode)
                        && !state.spreads_to(mode)
                    {
                        (length, control) = (tried * margin / rise, Control::Yield(*mode));
                    }
                }
                if length > tried * (1.0 - DISTINCT) {
                    break;
                }
            }
        }
        (length, control)
    }

    /// Whether a mode is just a travelling hinge about to pass from one span into the next.
    fn is_beside_a_hinge(&self, mode: &Mode) -> bool {
        let (mesh, element) = (self.mesh, &self.mesh.elements[mode.element]);
        let Some(member) =
            element.member.filter(|&member| mesh.structure.statics.frame.bearing(member).is_none())
        else {
            return false;
        };
        let (place, reach) = (
            |mode: &Mode| mesh.span(mode).free.growing.position(mode.t),
            BESIDE * mesh.structure.statics.frame.members[member].length,
        );
        let mut turning =
            mesh.of_member[member].clone().flat_map(|element| self.state.modes_in(element));
        turning.any(|own| {
            own.travels() && own.branch == mode.branch && (place(own) - place(mode)).abs() < reach
        })
    }

    /// Goes `length` at this rate, and comes back to equilibrium. `groups` takes in whatever yields
    /// on the way, where otherwise the step would end at it. `None` if Newton's method fails.
    pub(super) fn correct(
        &mut self,
        rate: &Change,
        length: f64,
        mut control: Control,
        groups: bool,
    ) -> Option<Arrival> {
        let (mesh, part, mut state) = (self.mesh, self.stage.part, self.state.clone());
        state.apply(part, length, rate);
        // The factors of the rate problem serve for as long as the equations stay linear.
        let mut is_fresh = !mesh.turns
            && !state
                .modes
                .iter()
                .any(|mode| mode.travels() || mesh.span(mode).resistance.first().is_curved());
        // While more modes are likely to come in, a rough equilibrium is enough to find them.
        let mut tolerance = if groups { ROUGH } else { CONVERGED };
        let mut factors = if groups { GROUPED_FACTORS } else { usize::MAX };
        if groups {
            let passed = mesh.modes_above(&state.forces, state.factors, AT_YIELD);
            state.follow_modes(mesh);
            let passed = passed.into_iter().filter(|mode| !state.has(mode)).collect_vec();
            is_fresh &= passed.is_empty() && self.tangent.fits(&state);
            state.admit(highest(passed));
        }
        for change in 0..CHANGES {
            self.converge(&mut state, rate, control, is_fresh, tolerance, &mut factors)?;
            let (target, reached) = (self.stage.target, state.factors[part]);
            if !matches!(control, Control::Load(_))
                && (reached - target) * self.stage.direction > 0.0
            {
                (control, is_fresh) = (Control::Load(target), true);
                continue;
            }
            let mut idle =
                mesh.modes_above(&state.forces, state.factors, -super::journal::TOGETHER);
            // In a taper the search can miss a slight peak that the prediction has met.
            if let Control::Yield(mode) = control {
                let mode = mesh.follow(mode, &state.forces[mode.element], state.factors);
                if !idle.iter().any(|found| found.is_like(&mode)) {
                    idle.push(mode);
                }
            }
            idle.retain(|mode| !state.has(mode));
            // Two modes that nearly coincide can take turns to pass yield by a trace.
            let is_cycling = change > CHANGES / 2;
            let allowed = |mode: &Mode| {
                if is_cycling || state.spreads_to(mode) {
                    SPREADING[usize::from(mode.is_brisk)]
                } else {
                    AT_YIELD
                }
            };
            let passed =
                idle.iter().filter(|mode| mode.excess.value > allowed(mode)).copied().collect_vec();
            if passed.is_empty() && tolerance > CONVERGED {
                (tolerance, is_fresh) = (CONVERGED, true);
                continue;
            } else if passed.is_empty() {
                return Some(Arrival { state, idle, is_stable: self.tangent.is_stable });
            }
            let crossing = |mode: &Mode| {
                let before =
                    mesh.follow(*mode, &self.state.forces[mode.element], self.state.factors);
                let is_event = before.excess.value < -DISTINCT && !self.is_beside_a_hinge(mode);
                is_event.then(|| {
                    (*mode, before.excess.value / (before.excess.value - mode.excess.value))
                })
            };
            match passed
                .iter()
                .filter(|_| !groups)
                .filter_map(crossing)
                .min_by(|a, b| a.1.total_cmp(&b.1))
            {
                Some((first, _)) => (control, is_fresh) = (Control::Yield(first), true),
                None => {
                    state.admit(highest(passed));
                    is_fresh = false;
                }
            }
        }
        None
    }

    /// Newton's method, dropping each mode whose plastic work turns negative. It may factorise
    /// `factors` more times.
    fn converge(
        &mut self,
        state: &mut State,
        rate: &Change,
        mut control: Control,
        mut is_fresh: bool,
        tolerance: f64,
        factors: &mut usize,
    ) -> Option<()> {
        let (mesh, part) = (self.mesh, self.stage.part);
        let (mut last, mut rounds, mut changes) = (f64::INFINITY, 0, 0);
        while rounds < ROUNDS && changes < CHANGES {
            let count = state.modes.len();
            state.follow_modes(mesh);
            let (residual, short) = (state.residual(mesh), self.shortfall(state, &mut control)?);
            let (moment, rotation) = self.scales(state);
            let size = largest([residual.size(mesh, moment, rotation), short]);
            let is_stalled = size < 100.0 * CONVERGED && size > last / 2.0;
            if (size <= tolerance || is_stalled)
                && (rounds > 0 || (is_fresh && state.modes.len() == count))
            {
                if let Control::Load(target) = control {
                    state.factors[part] = target;
                }
                let closed = |mode: &&mut Mode| {
                    mode.amount * self.size_of(mode) < 100.0 * CONVERGED * rotation
                };
                state
                    .modes
                    .iter_mut()
                    .filter(|mode| mode.is_slack() || mode.amount < 0.0)
                    .filter(closed)
                    .for_each(|mode| mode.amount = 0.0);
                return Some(());
            }
            if !size.is_finite() {
                return None;
            }
            let is_stale = !is_fresh || state.modes.len() != count || !self.tangent.fits(state);
            if is_stale || (rounds > 0 && size > QUICK * last) {
                *factors = factors.checked_sub(1)?;
                self.tangent.update(state, part)?;
            }
            let mut change = self.tangent.solve(residual);
            let measure = |change: &Change| self.measure(state, rate, control, change);
            let load = -(self.offset(state, control)? + measure(&change))
                / measure(&self.tangent.per_load);
            change.add(load, &self.tangent.per_load);
            let is_kept = |(mode, by): (&Mode, &f64)| {
                let is_closing =
                    matches!(control, Control::Closure(own) if own.key() == mode.key());
                is_closing || (mode.amount + by) * self.size_of(mode) > -CONVERGED * rotation
            };
            let kept = self.handed_over(state, &change).unwrap_or_else(|| {
                state.modes.iter().zip(&change.amounts).map(is_kept).collect_vec()
            });
            is_fresh = !kept.contains(&false);
            if is_fresh {
                state.apply(part, 1.0, &change);
                (last, rounds) = (size, rounds + 1);
            } else {
                let mut kept = kept.into_iter();
                state.modes.retain(|_| kept.next() == Some(true));
                (last, rounds, changes) = (f64::INFINITY, 0, changes + 1);
            }
        }
        None
    }

    /// Which modes stay, if yield is moving along a level member. A new hinge so close to an old one
    /// seems to turn backwards, where in truth it takes over from the old.
    fn handed_over(&self, state: &State, change: &Change) -> Option<Vec<bool>> {
        let turns = || state.modes.iter().zip(&change.amounts);
        let is_new = |mode: &Mode| mode.amount == 0.0 && mode.excess.value > AT_YIELD;
        let (new, _) = turns()
            .filter(|(mode, _)| is_new(mode))
            .exactly_one()
            .ok()
            .filter(|&(new, &by)| new.is_held() && by < 0.0)?;
        let place = |mode: &Mode| (self.mesh.elements[mode.element].member, mode.branch);
        let kept = turns().map(|(mode, &by)| by <= 0.0 || place(mode) != place(new)).collect_vec();
        kept.contains(&false).then_some(kept)
    }

    /// How far the state is from meeting the control, as a share of something of its kind.
    fn shortfall(&self, state: &State, control: &mut Control) -> Option<f64> {
        if let Control::Yield(mode) = control {
            *mode = self.mesh.follow(*mode, &state.forces[mode.element], state.factors);
        }
        let offset = self.offset(state, *control)?;
        Some(match control {
            Control::Load(target) => {
                offset / target.abs().max(self.state.factors[self.stage.part].abs())
            }
            Control::Closure(mode) => offset * self.size_of(mode) / self.scales(state).1,
            _ => offset,
        })
    }

    /// The value that the control brings to zero.
    fn offset(&self, state: &State, control: Control) -> Option<f64> {
        match control {
            Control::Load(target) => Some(state.factors[self.stage.part] - target),
            Control::Yield(mode) => (!state.has(&mode)).then_some(mode.excess.value),
            Control::Closure(mode) => {
                Some(state.modes.iter().find(|own| own.key() == mode.key())?.amount)
            }
            Control::Plane => Some(0.0),
        }
    }

    /// What a change adds to that value.
    fn measure(&self, state: &State, rate: &Change, control: Control, change: &Change) -> f64 {
        match control {
            Control::Load(_) => change.load,
            Control::Yield(mode) => along(
                mode.gradient(self.mesh.span(&mode), self.stage.part),
                (change.forces[mode.element], change.load),
            ),
            Control::Closure(mode) => state
                .modes
                .iter()
                .position(|own| own.key() == mode.key())
                .map_or(0.0, |k| change.amounts[k]),
            Control::Plane => self.product((rate, &self.state.modes), (change, &state.modes)),
        }
    }
}

/// Of the peaks that one hinge could pass to, the highest is enough.
fn highest(passed: Vec<Mode>) -> impl Iterator<Item = Mode> {
    let sorted = passed.into_iter().ordered_by(|a, b| b.excess.value.total_cmp(&a.excess.value));
    sorted.unique_by(|mode| (mode.element, mode.branch))
}
