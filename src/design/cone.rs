//! A mechanism as a sum of mechanisms with one degree of freedom, by Carathéodory's construction.
//!
//! The motions in which no hinge turns backwards form a cone, whose edges are those mechanisms.
//! Moving within the cone until one hinge after another closes leads to an edge.

use crate::statics::{Linkage, add_scaled, largest};

/// What is left of a rotation after a cancellation, as a share of the largest, is rounding.
const ZERO: f64 = 1e-9;

/// A motion, as the amount of each release and the freedoms that give it.
#[derive(Clone)]
pub(super) struct Way {
    pub amounts: Vec<f64>,
    pub freedoms: Vec<f64>,
}

/// A basis of the motions that leave some hinges closed.
#[derive(Clone)]
pub(super) struct Cone(Vec<Way>);

impl Way {
    fn add(&mut self, factor: f64, other: &Self) {
        let noise = ZERO * largest(self.amounts.iter().copied());
        add_scaled(&mut self.amounts, factor, &other.amounts);
        add_scaled(&mut self.freedoms, factor, &other.freedoms);
        self.amounts
            .iter_mut()
            .filter(|amount| amount.abs() < noise)
            .for_each(|amount| *amount = 0.0);
    }

    fn total(&self) -> f64 {
        self.amounts.iter().sum()
    }

    fn scaled(mut self, by: f64) -> Self {
        self.amounts.iter_mut().chain(&mut self.freedoms).for_each(|value| *value *= by);
        self
    }
}

impl Cone {
    pub fn new(linkage: &Linkage) -> Self {
        let (amounts, count) = (linkage.amounts(), linkage.freedoms());
        let way = |k: usize| Way {
            amounts: vec![0.0; amounts.len()],
            freedoms: (0..count).map(|j| f64::from(j == k)).collect(),
        };
        let mut ways: Vec<Way> = (0..count).map(way).collect();
        for (hinge, terms) in amounts.iter().enumerate() {
            terms.iter().for_each(|&(freedom, share)| ways[freedom].amounts[hinge] = share);
        }
        Self(ways)
    }

    /// Keeps only the motions in which this hinge does not turn.
    pub fn close(&mut self, hinge: usize) {
        let turning = (0..self.0.len()).filter(|&k| self.0[k].amounts[hinge] != 0.0);
        let size = |k: &usize| self.0[*k].amounts[hinge].abs();
        let Some(most) = turning.max_by(|a, b| size(a).total_cmp(&size(b))) else { return };
        let pivot = self.0.remove(most);
        for way in self.0.iter_mut().filter(|way| way.amounts[hinge] != 0.0) {
            way.add(-way.amounts[hinge] / pivot.amounts[hinge], &pivot);
            way.amounts[hinge] = 0.0;
        }
    }

    /// An edge, reached from the `amounts` of a motion inside the cone without changing their total.
    pub fn edge(mut self, mut amounts: Vec<f64>) -> Option<Way> {
        while let [.., second, first] = &self.0[..] {
            let (long, short) = if first.total().abs() > second.total().abs() {
                (first, second)
            } else {
                (second, first)
            };
            let mut way = short.clone();
            if long.total() != 0.0 {
                way.add(-short.total() / long.total(), long);
            }
            let closing = (0..amounts.len()).filter(|&hinge| way.amounts[hinge] > 0.0);
            let reach = |hinge: &usize| amounts[*hinge].max(0.0) / way.amounts[*hinge];
            let hinge = closing.min_by(|a, b| reach(a).total_cmp(&reach(b)))?;
            let reach = reach(&hinge);
            add_scaled(&mut amounts, -reach, &way.amounts);
            self.close(hinge);
        }
        let way = self.0.pop()?;
        let total = way.total();
        (total != 0.0).then(|| way.scaled(1.0 / total))
    }
}
