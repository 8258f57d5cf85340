//! The state of the mesh, and changes to it.

use super::element::{Five, times};
use super::mesh::Mesh;
use super::mode::Mode;
use super::step::AT_YIELD;
use crate::statics::{Factors, Part, add_scaled, largest};

/// Twins are at most this many modes apart, the one within this share of its span from the other.
const NEAR: usize = 2;
const JUST_LEFT: f64 = 0.25;
/// Places and excesses this close, as shares, are the same.
const SAME: f64 = 1e-6;
/// A dip is looked for this share of the way from one twin to the other, and is deeper than this.
const ON_THE_WAY: f64 = 0.2;
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Debug)]
pub(super) struct State {
    pub factors: Factors,
    /// By slot.
    pub moved: Vec<f64>,
    /// By element.
    pub forces: Vec<Five>,
    /// The deformations that yield has left in each element, before the present step.
    pub plastic: Vec<Five>,
    /// Those that are yielding or slack, in order of element.
    pub modes: Vec<Mode>,
}

/// A change of state, or a rate of change.
#[derive(Clone, Debug)]
pub(super) struct Change {
    /// Of the factor on the part of the loads that is changing.
    pub load: f64,
    pub moved: Vec<f64>,
    pub forces: Vec<Five>,
    /// One for each of the state's modes.
    pub amounts: Vec<f64>,
}

/// What is left over in each equation: of equilibrium, of compatibility and of yield.
pub(super) struct Residual {
    pub loads: Vec<f64>,
    pub misfits: Vec<Five>,
    pub excesses: Vec<f64>,
}

impl Change {
    /// `self += factor × other`.
    pub fn add(&mut self, factor: f64, other: &Self) {
        self.load += factor * other.load;
        add_scaled(&mut self.moved, factor, &other.moved);
        add_scaled(self.forces.as_flattened_mut(), factor, other.forces.as_flattened());
        add_scaled(&mut self.amounts, factor, &other.amounts);
    }

    pub fn scaled(mut self, by: f64) -> Self {
        let values =
            self.moved.iter_mut().chain(self.forces.as_flattened_mut()).chain(&mut self.amounts);
        values.for_each(|value| *value *= by);
        self.load *= by;
        self
    }

    pub fn factors(&self, part: Part) -> Factors {
        Factors::default().mix(Factors::only(part), [0.0, self.load])
    }
}

impl State {
    pub fn unloaded(mesh: &Mesh) -> Self {
        let none = vec![Five::default(); mesh.elements.len()];
        let moved = vec![0.0; mesh.levers.len()];
        Self {
            factors: Factors::default(),
            moved,
            forces: none.clone(),
            plastic: none,
            modes: Vec::new(),
        }
    }

    pub fn apply(&mut self, part: Part, factor: f64, change: &Change) {
        self.factors[part] += factor * change.load;
        add_scaled(&mut self.moved, factor, &change.moved);
        add_scaled(self.forces.as_flattened_mut(), factor, change.forces.as_flattened());
        self.modes
            .iter_mut()
            .zip(&change.amounts)
            .for_each(|(mode, by)| mode.amount += factor * by);
    }

    /// Moves each mode to its peak, and makes one of any two that meet there.
    pub fn follow_modes(&mut self, mesh: &Mesh) {
        let mut followed: Vec<Mode> = Vec::with_capacity(self.modes.len());
        for mode in &self.modes {
            let mode = mesh.follow(*mode, &self.forces[mode.element], self.factors);
            let mut fellows =
                followed.iter_mut().rev().take_while(|other| other.element == mode.element);
            match fellows.find(|other| other.is_like(&mode)) {
                Some(same) => same.amount += mode.amount,
                None => followed.push(mode),
            }
        }
        self.modes = followed;
        // A hinge that leaves the end of one span for the next takes its twin along. Both at yield
        // would be a double root, to which Newton's method only crawls.
        for k in (1..self.modes.len()).rev() {
            let near = (k.saturating_sub(NEAR)..k).rev().filter(|_| k < self.modes.len());
            let pair = near
                .flat_map(|j| [[j, k], [k, j]])
                .find(|&[left, gone]| self.outruns(mesh, &self.modes[gone], &self.modes[left]));
            if let Some([left, gone]) = pair {
                self.modes[gone].amount += self.modes[left].amount;
                self.modes.remove(left);
            }
        }
    }

    /// Whether a travelling mode has just come from the section at which another still is.
    fn outruns(&self, mesh: &Mesh, gone: &Mode, left: &Mode) -> bool {
        if !gone.travels()
            || left.travels()
            || gone.branch != left.branch
            || gone.excess.value < left.excess.value - 10.0 * AT_YIELD
            || mesh.elements[gone.element].member != mesh.elements[left.element].member
        {
            return false;
        }
        let (span, from) = (mesh.span(gone), mesh.span(left).free.growing.position(left.t));
        let edge = [0.0, 1.0].into_iter().find(|&t| {
            (span.free.growing.position(t) - from).abs() <= SAME * span.free.growing.width()
        });
        edge.is_some_and(|t| {
            let forces = span.forces(&self.forces[gone.element], self.factors);
            let excess = |t: f64| span.resistance.at(t).excess(gone.branch, forces.at(t)).value;
            // With a dip between them, they are two peaks.
            let rises = excess(t + ON_THE_WAY * (gone.t - t)) >= excess(t) - ROUNDING;
            (gone.t - t).abs() < JUST_LEFT && (excess(t) - left.excess.value).abs() < SAME && rises
        })
    }

    /// The modes of one element.
    pub fn modes_in(&self, element: usize) -> &[Mode] {
        let first = |element: usize| self.modes.partition_point(|mode| mode.element < element);
        &self.modes[first(element)..first(element + 1)]
    }

    pub fn has(&self, mode: &Mode) -> bool {
        self.modes_in(mode.element).iter().any(|other| other.is_like(mode))
    }

    pub fn admit(&mut self, modes: impl IntoIterator<Item = Mode>) {
        self.modes.extend(modes);
        self.modes.sort_by_key(Mode::key);
    }

    /// Ends a step: what has yielded in it stays for good.
    pub fn commit(&mut self, mesh: &Mesh) {
        for mode in self.modes.iter_mut().filter(|mode| !mode.is_slack()) {
            let basic = mesh.span(mode).basic(mode.t, mode.deformation());
            add_scaled(&mut self.plastic[mode.element], 1.0, &basic);
            mode.amount = 0.0;
            let span = mesh.span(mode);
            *mode = mode.settle(span, &span.forces(&self.forces[mode.element], self.factors), mesh);
        }
    }

    /// Whether a mode lies in a level span that is yielding already.
    pub fn spreads_to(&self, mode: &Mode) -> bool {
        let mut fellows = self.modes_in(mode.element).iter().filter(|own| own.key() == mode.key());
        fellows.any(|own| own.is_held() || mode.is_held())
    }

    pub fn residual(&self, mesh: &Mesh) -> Residual {
        let mut loads = vec![0.0; self.moved.len()];
        mesh.loads
            .factored(self.factors)
            .for_each(|(part, factor)| add_scaled(&mut loads, factor, part));
        let mut misfits = Vec::with_capacity(self.forces.len());
        for ((element, forces), plastic) in
            mesh.elements.iter().zip(&self.forces).zip(&self.plastic)
        {
            let kinematics = element.kinematics(&element.gather(&self.moved), mesh.turns);
            element
                .slots
                .iter()
                .zip(kinematics.resisting(forces))
                .for_each(|(&slot, force)| loads[slot] -= force);
            let (mut misfit, elastic) =
                (kinematics.deformations, times(&element.flexibility, forces));
            for (deformation, factor) in
                element.free.factored(self.factors).chain([(plastic, 1.0), (&elastic, 1.0)])
            {
                add_scaled(&mut misfit, -factor, deformation);
            }
            misfits.push(misfit);
        }
        for mode in &self.modes {
            add_scaled(
                &mut misfits[mode.element],
                -1.0,
                &mesh.span(mode).basic(mode.t, mode.deformation()),
            );
        }
        Residual {
            loads,
            misfits,
            excesses: self.modes.iter().map(|mode| mode.excess.value).collect(),
        }
    }
}

impl Residual {
    /// The largest share of `moment` that is unbalanced, of `rotation` that does not fit, or of a
    /// section's strength that is passed or not reached.
    pub fn size(&self, mesh: &Mesh, moment: f64, rotation: f64) -> f64 {
        let moving = (0..self.loads.len()).filter(|&slot| mesh.equations[slot].is_some());
        let unbalanced = largest(moving.map(|slot| self.loads[slot] * mesh.levers[slot]));
        let misfits = mesh.elements.iter().zip(&self.misfits).flat_map(|(element, misfit)| {
            (0..5)
                .filter(|&k| element.carried[k])
                .map(|k| if k == 0 { misfit[0] / mesh.length() } else { misfit[k] })
        });
        largest([
            unbalanced / moment,
            largest(misfits) / rotation,
            largest(self.excesses.iter().copied()),
        ])
    }
}
