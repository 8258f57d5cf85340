//! A frame under one combination, with the strength of each piece.

use crate::error::Result;
use crate::model::Frame;
use crate::solver::Solver;
use crate::statics::{Actions, Field, Forces, Part, Statics, Stiffness, Strength, add_scaled};

/// The reference moment is at most this many times the weakest member's strength.
const SPREAD: f64 = 100.0;

#[derive(Clone)]
pub(crate) struct Loaded<'a> {
    pub statics: &'a Statics<'a>,
    pub actions: Actions,
    pub strength: Strength,
}

impl<'a> Loaded<'a> {
    /// Refuses a section without strength, and loads under which the frame moves freely.
    pub fn new(statics: &'a Statics<'a>, actions: Actions) -> Result<Self> {
        Self::with_sections(statics, statics.frame, actions)
    }

    /// The same with the sections of another frame, which has the geometry of this one.
    pub fn with_sections(
        statics: &'a Statics<'a>,
        frame: &Frame,
        actions: Actions,
    ) -> Result<Self> {
        let strength = Strength::new(frame, &actions)?;
        statics.require_stable(&actions)?;
        let loaded = Self { statics, actions, strength };
        let m = loaded.reference_moment();
        let strength = loaded.strength.measured_by(Forces { n: m / statics.length, m });
        Ok(Self { strength, ..loaded })
    }

    pub fn frame(&self) -> &'a Frame {
        self.statics.frame
    }

    /// The same frame with its constant loads growing and the others gone.
    pub fn constant_alone(&self) -> Result<Self> {
        let constant = self.actions.loading.constant.clone();
        Self::new(self.statics, Actions::growing(self.frame(), &self.actions.name, constant))
    }

    /// The number of pieces of member, which sets the size of a program.
    pub fn size(&self) -> usize {
        self.actions.all_pieces().count()
    }

    /// The size as the simplex method feels it: a curved yield set takes many rounds of cuts.
    pub fn effort(&self) -> usize {
        let pieces = self.actions.all_pieces();
        let curved =
            pieces.filter(|&(member, piece)| self.strength.of(member, piece).first().is_curved());
        self.size() + 2 * curved.count()
    }

    /// Whether to try the method of blocks first. A small frame with flat yield sets is left to the
    /// simplex method, whose corners are exact.
    pub fn suits_blocks(&self, solver: Solver) -> bool {
        let is_flat = |(member, piece)| self.strength.of(member, piece).is_flat();
        solver == Solver::Auto
            && (solver.methods(self.size()).0 == Solver::Interior
                || !self.actions.all_pieces().all(is_flat))
    }

    /// The size of the constant or the growing loads, as a moment.
    pub fn load_size(&self, part: Part) -> f64 {
        self.actions.size(part, self.statics.length)
    }

    /// A typical strength, by which programs are made dimensionless.
    pub fn reference_moment(&self) -> f64 {
        // Masonry's strength comes from its loads.
        if self.frame().has_masonry() {
            let mut sizes = Part::BOTH.into_iter().map(|part| self.load_size(part));
            return sizes.find(|&size| size > 0.0).unwrap_or(1.0);
        }
        let strength = |element: usize| {
            let Forces { n, m } = self.strength.typical(element);
            if m.is_finite() { m } else { n * self.statics.length }
        };
        let elements = 0..self.strength.element_count();
        let mut strengths: Vec<f64> = elements.map(strength).filter(|s| s.is_finite()).collect();
        strengths.sort_by(f64::total_cmp);
        match strengths.first() {
            Some(weakest) => strengths[strengths.len() / 2].min(SPREAD * weakest),
            None => self.load_size(Part::Growing).max(self.load_size(Part::Constant)),
        }
    }

    /// Adds the forces with which an elastic frame would carry what a field leaves unbalanced.
    pub(super) fn carry_imbalance(&self, stiffness: &Stiffness, field: &mut Field) {
        let loads = self.statics.gather(&self.actions.loads(field.factors));
        // The second pass removes the rounding of the first.
        for _ in 0..2 {
            let mut change = vec![[0.0; 3]; field.forces.len()];
            stiffness.solve(&mut self.statics.unbalanced(&loads, &field.forces), &mut change);
            add_scaled(field.forces.as_flattened_mut(), 1.0, change.as_flattened());
        }
    }
}
