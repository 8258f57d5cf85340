//! The forces along one member, from those at its ends.

use itertools::Itertools;

use super::super::loading::Place;
use super::super::stability::{self, bow};
use super::{Reanalysed, Response};
use crate::statics::Forces;

impl Reanalysed<'_> {
    /// How many places there are along a member.
    pub fn places(&self, member: usize) -> usize {
        self.loading.free[member].len()
    }

    /// The forces at each place of a member that has these basic forces, with its share of the length.
    pub fn diagram(&self, member: usize, basic: [f64; 3]) -> impl Fn(usize) -> (f64, Forces) + '_ {
        self.bowed(member, basic, self.bows(member, [basic[1], basic[2]]))
    }

    fn bowed(
        &self,
        member: usize,
        [n, start, end]: [f64; 3],
        bows: [f64; 2],
    ) -> impl Fn(usize) -> (f64, Forces) + '_ {
        let (free, heavier) = (&self.loading.free[member], self.heavier[member]);
        move |place| {
            let Place { share: x, forces: [own, gain], .. } = free[place];
            let basic = Forces { n, m: start + x * (end - start) + bow(bows, x) };
            (x, basic.plus(self.factor, own.plus(heavier, gain)))
        }
    }

    /// What they have beyond the forces of first order, at a distance along it.
    pub fn beyond_linear(&self, member: usize, basic: [f64; 3], at: f64) -> Forces {
        let [n, start, end] = [0, 1, 2].map(|k| basic[k] - self.linear[member][k]);
        let x = at / self.model.bars[member].length;
        Forces { n, m: start + x * (end - start) + bow(self.bows(member, [basic[1], basic[2]]), x) }
    }

    /// Its size, but for the small part of the bow.
    pub fn shear(&self, member: usize, [_, start, end]: [f64; 3], place: usize) -> f64 {
        let [own, gain] = self.loading.free[member][place].shear;
        let free = self.factor * (own + self.heavier[member] * gain);
        (free + (end - start) / self.model.bars[member].length).abs()
    }

    /// The sizes that a member's forces do not pass.
    pub fn greatest(&self, member: usize, [n, start, end]: [f64; 3]) -> Forces {
        let [own, gain] = self.loading.greatest[member];
        let [even, odd] = self.bows(member, [start, end]);
        let m = start.abs().max(end.abs()) + even.abs() / 4.0 + odd.abs() / 10.0;
        Forces { n: n.abs(), m }.plus(self.factor, own.plus(self.heavier[member].abs(), gain))
    }

    /// The greatest sizes of a member's forces in first order.
    pub fn greatest_linear(&self, member: usize) -> Forces {
        let places =
            (0..self.places(member)).map(self.bowed(member, self.linear[member], [0.0; 2]));
        places.fold(Forces::default(), |most, (_, own)| Forces {
            n: most.n.max(own.n.abs()),
            m: most.m.max(own.m.abs()),
        })
    }

    fn bows(&self, member: usize, moments: [f64; 2]) -> [f64; 2] {
        let free = self.free_turns(member).map(|own| own / self.model.bars[member].length);
        stability::bows(self.thrust(member, self.axial[member]), moments, free)
    }

    /// How far a member draws its ends together by turning and, unless it is a bar, by bending. Each of its `kinks` is a
    /// share of its length and a rotation.
    pub fn bowing(&self, member: usize, response: &Response, kinks: &[(f64, f64)]) -> f64 {
        let (bar, diagram) =
            (&self.model.bars[member], self.diagram(member, response.forces[member]));
        let last = if self.is_bar(member) { 0 } else { self.places(member) - 1 };
        let curvature = bar.length / self.rigidities[member][1];
        let (mut slope, mut mean, mut square) = (0.0, 0.0, 0.0);
        for ((from, first), (to, last)) in
            (0..last).step_by(3).chain([last]).map(diagram).tuple_windows()
        {
            let kinked: f64 =
                kinks.iter().filter(|kink| kink.0 < from.midpoint(to)).map(|kink| kink.1).sum();
            let middle = slope + kinked + curvature * (to - from) * (3.0 * first.m + last.m) / 8.0;
            mean += (to - from) * middle;
            square += (to - from) * middle * middle;
            slope += curvature * (to - from) * (first.m + last.m) / 2.0;
        }
        bar.length * (square - mean * mean + bar.turn(&response.moved).powi(2)) / 2.0
    }
}
