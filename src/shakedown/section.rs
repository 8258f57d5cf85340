//! The elastic forces that one section takes over all the states: a set in the plane of N and M.
//!
//! The state that goes furthest in any direction is found group by group, at a cost that does not
//! depend on the number of arrangements. Everything else follows from that one question.

use itertools::Itertools;

use super::states::{Choice, Group, State, States};
use crate::statics::{Capacity, Deformation, Face, Factors, Forces, Part, Parts, Station};

/// A share whose effect is below this part of the greatest one's has none, and is left off.
const NO_EFFECT: f64 = 1e-12;
/// How closely the largest utilisation of a curved yield set is bracketed.
const BRACKET: f64 = 1e-12;

pub(super) struct Section<'a> {
    states: &'a States<'a>,
    station: Station,
    /// By source.
    forces: Vec<Forces>,
}

/// The state that goes furthest in some direction, by its forces at the section.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extreme {
    pub combination: usize,
    /// False if only the combination's constant loads act.
    pub is_grown: bool,
    pub forces: Parts<Forces>,
}

impl Extreme {
    pub fn at(&self, factors: Factors) -> Forces {
        self.forces
            .factored(factors)
            .fold(Forces::default(), |sum, (&forces, factor)| sum.plus(factor, forces))
    }

    pub fn work(&self, on: Deformation) -> Parts<f64> {
        self.forces.map(|forces| forces.work(on))
    }
}

impl<'a> Section<'a> {
    pub fn new(states: &'a States<'a>, station: Station) -> Self {
        let [_, start, end] = states.actions.basic(station, Deformation::rotation(1.0));
        let basic = states.basic[station.member].iter();
        let mut forces = basic.map(|&[n, a, b]| Forces { n, m: start * a + end * b }).collect_vec();
        for (source, free) in &states.free[station.member][station.piece] {
            forces[*source] = forces[*source].plus(1.0, free.at(station.t));
        }
        Self { states, station, forces }
    }

    /// A group's forces when they do most work on `normal`, and when they do least.
    fn ends(&self, group: &Group, normal: Deformation) -> [Forces; 2] {
        match group {
            Group::Train(rolling) => {
                let at = self.states.actions.position(self.station);
                rolling
                    .extremes(self.states.frame, self.station.member, at, normal)
                    .map(|end| end.1)
            }
            Group::Case { sources, .. }
                if sources.len() == 1 && self.states.sources[sources.start].carrier.is_none() =>
            {
                [self.forces[sources.start]; 2]
            }
            Group::Case { sources, .. } => {
                let mut ends = [Forces::default(); 2];
                for &forces in &self.forces[sources.clone()] {
                    let end = &mut ends[usize::from(forces.work(normal) < 0.0)];
                    *end = end.plus(1.0, forces);
                }
                ends
            }
        }
    }

    /// The state whose forces do most work on `normal`, under these multiples of the loads.
    pub fn extreme(&self, normal: Deformation, factors: Factors) -> Extreme {
        let ends = self.states.groups.iter().map(|group| self.ends(group, normal)).collect_vec();
        let mut best: Option<(f64, Extreme)> = None;
        for (combination, (_, acting)) in self.states.combinations.iter().enumerate() {
            let mut forces = Parts::<Forces>::default();
            for own in acting {
                forces[own.part] = forces[own.part]
                    .plus(own.factor, ends[own.group][usize::from(own.factor < 0.0)]);
            }
            let is_grown = forces.growing.work(normal) > 0.0;
            if !is_grown {
                forces.growing = Forces::default();
            }
            let extreme = Extreme { combination, is_grown, forces };
            let work = extreme.at(factors).work(normal);
            if best.is_none_or(|(most, _)| work > most || work.is_nan()) {
                best = Some((work, extreme));
            }
        }
        best.map_or(Extreme { combination: 0, is_grown: false, forces: Parts::default() }, |best| {
            best.1
        })
    }

    /// The same state, with the shares that are on and the places of the trains.
    pub fn state(
        &self,
        normal: Deformation,
        &Extreme { combination, is_grown, .. }: &Extreme,
    ) -> State {
        let states = self.states;
        let choices = states.combinations[combination].1.iter().map(|acting| {
            let way = normal * acting.factor;
            match &states.groups[acting.group] {
                _ if !is_grown && acting.part == Part::Growing => Choice::Sources(Vec::new()),
                Group::Train(rolling) => {
                    let at = states.actions.position(self.station);
                    Choice::Train(rolling.extremes(states.frame, self.station.member, at, way)[0].0)
                }
                Group::Case { sources, .. } => {
                    let work = |source: usize| self.forces[source].work(way);
                    let noise = NO_EFFECT * crate::statics::largest(sources.clone().map(work));
                    let is_on = |&source: &usize| {
                        states.sources[source].carrier.is_none() || work(source) > noise
                    };
                    Choice::Sources(sources.clone().filter(is_on).collect())
                }
            }
        });
        State { combination, is_grown, choices: choices.collect() }
    }
}

/// The highest utilisation over a set of forces, and the face that has it. `furthest` gives the
/// point of the set that does most work on a deformation.
pub(super) fn highest(
    capacity: &Capacity,
    furthest: impl Fn(Deformation) -> Forces,
) -> (f64, Option<Face>) {
    if !capacity.is_curved() {
        let each = capacity
            .faces()
            .into_iter()
            .map(|face| (furthest(face.normal).work(face.normal), Some(face)));
        return each.fold((0.0, None), |best, next| {
            if next.0 > best.0 || next.0.is_nan() { next } else { best }
        });
    }
    // Between two of its points, the set lies within the triangle of their chord and their tangents,
    // and utilisation is convex. Directions and points are in shares of Np and Mp.
    let (np, mp) = (capacity.np.least(), capacity.mp.least());
    let forces = |[n, m]: [f64; 2]| Forces { n: n * np, m: m * mp };
    let mut best = (0.0, None);
    let mut touch = |way: [f64; 2]| {
        let point = furthest(Deformation { extension: way[0] / np, rotation: way[1] / mp });
        let face = capacity.face(point);
        if point.work(face.normal) > best.0 {
            best = (point.work(face.normal), Some(face));
        }
        ((way, [point.n / np, point.m / mp]), best.0)
    };
    let corners = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]].map(&mut touch);
    let (mut open, mut reached) = (
        corners.map(|corner| corner.0).into_iter().circular_tuple_windows().collect_vec(),
        corners[3].1,
    );
    let dot = crate::statics::dot::<2>;
    while let Some((first @ (a, p), last @ (b, q))) = open.pop() {
        let (chord, turn) = ([q[0] - p[0], q[1] - p[1]], a[0] * b[1] - a[1] * b[0]);
        let (length, along) = (chord[0].hypot(chord[1]), dot(b, chord) / turn);
        if length <= BRACKET || turn <= BRACKET {
            continue;
        }
        if capacity.utilisation(forces([p[0] - along * a[1], p[1] + along * a[0]]))
            > reached + BRACKET
        {
            let outwards = [chord[1] / length, -chord[0] / length];
            let middle;
            (middle, reached) = touch(outwards);
            if dot(outwards, middle.1) - dot(outwards, p) > BRACKET * reached.max(1.0) {
                open.extend([(first, middle), (middle, last)]);
            }
        }
    }
    best
}
