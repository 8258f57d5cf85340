//! The highest utilisation along a piece of member, over every state.
//!
//! In any one state the utilisation curves downwards no faster than some K, so between two sections
//! Δ apart it exceeds the greater of its values there by at most KΔ²/8. An axle between them makes a
//! corner, but can be carried to one of the two with the section under it, at the cost of as much
//! again. Stretches are halved until that hides nothing.

use itertools::Itertools;

use super::section::{Extreme, Section, highest};
use super::states::{Group, States};
use crate::order::Order;
use crate::parallel::in_batches;
use crate::statics::{
    Capacity, Deformation, Face, Factors, Field, Forces, Piece, Station, Strength, largest,
};

/// A stretch this short, as a share of its piece, is halved no further.
const SHORTEST: f64 = 1e-8;
/// Below this many pieces, threads cost more than they save.
const BATCH: usize = 8;

/// Which forces are held against the yield set.
#[derive(Clone, Copy)]
pub(super) enum Measure<'a> {
    /// Those of each state, under these multiples of the loads.
    Elastic(Factors),
    /// Those of each state at this load factor, with residual forces added.
    Settled(f64, &'a Field),
    /// Half the difference between any two states at this load factor.
    Range(f64),
}

pub(super) struct Scan<'a> {
    pub states: &'a States<'a>,
    pub strength: &'a Strength,
    pub measure: Measure<'a>,
}

/// One section, and the face that some state comes nearest to.
#[derive(Clone)]
pub(super) struct Probe {
    pub station: Station,
    pub utilisation: f64,
    pub face: Option<Face>,
    pub capacity: Capacity,
}

impl Measure<'_> {
    pub fn factors(self) -> Factors {
        match self {
            Self::Elastic(factors) => factors,
            Self::Settled(factor, _) | Self::Range(factor) => Factors::at(factor),
        }
    }
}

impl Scan<'_> {
    pub fn extreme(&self, station: Station, normal: Deformation) -> Extreme {
        Section::new(self.states, station).extreme(normal, self.measure.factors())
    }

    /// The residual forces at a section, if they count.
    pub fn residual(&self, station: Station) -> Forces {
        match self.measure {
            Measure::Settled(_, field) => self.states.actions.forces_at(field, station),
            _ => Forces::default(),
        }
    }

    pub fn probe(&self, station: Station) -> Probe {
        let (section, factors) = (Section::new(self.states, station), self.measure.factors());
        let (capacity, residual) = (self.strength.at(station).into_owned(), self.residual(station));
        let elastic = |normal: Deformation| section.extreme(normal, factors).at(factors);
        let (utilisation, face) = highest(&capacity, |normal| match self.measure {
            Measure::Range(_) => {
                Forces::default().plus(0.5, elastic(normal)).plus(-0.5, elastic(normal * -1.0))
            }
            _ => residual.plus(1.0, elastic(normal)),
        });
        Probe { station, utilisation, face, capacity }
    }

    /// Whether the highest utilisation can lie between a piece's ends.
    pub fn curves(&self, member: usize, piece: usize) -> bool {
        let (resistance, states) = (self.strength.of(member, piece), self.states);
        let is_crossed =
            |group: &Group| matches!(group, Group::Train(rolling) if rolling.crosses(member));
        !states.actions.is_point(Station { member, piece, t: 0.0 })
            && (!resistance.is_uniform()
                || states.free[member][piece].iter().any(|(_, free)| !free.is_straight())
                || states.groups.iter().any(is_crossed))
    }

    /// The highest utilisation at a few sections of each piece.
    pub fn roughly(&self) -> f64 {
        let each = self.each_piece(|member, piece| {
            let inside: &[f64] = if self.curves(member, piece) { &[0.3, 0.5] } else { &[] };
            largest(
                [0.0, 1.0]
                    .iter()
                    .chain(inside)
                    .map(|&t| self.probe(Station { member, piece, t }).utilisation),
            )
        });
        largest(each)
    }

    /// A bound on the utilisation everywhere, within `bracket` of the truth unless that is below
    /// `floor`, and the highest section found.
    pub fn everywhere(&self, floor: f64, bracket: f64) -> (f64, Option<Probe>) {
        let each = self.each_piece(|member, piece| {
            let (bound, probes) = self.along(member, piece, floor, |_| bracket);
            (bound, probes.into_iter().reduce(higher))
        });
        (
            largest(each.iter().map(|own| own.0)),
            each.into_iter().filter_map(|own| own.1).reduce(higher),
        )
    }

    /// The work's results for each piece that can yield, in order.
    pub fn each_piece<T: Send>(&self, work: impl Fn(usize, usize) -> T + Sync) -> Vec<T> {
        let yields = |&(member, piece): &(usize, usize)| {
            let capacity = self.strength.of(member, piece).first();
            capacity.bends() || capacity.stretches()
        };
        let pieces = self.states.actions.all_pieces().filter(yields).collect_vec();
        in_batches(pieces.len(), BATCH, |index| work(pieces[index].0, pieces[index].1))
    }

    /// A bound on the utilisation along a piece, and the sections looked at, in order. `bracket` says
    /// how close the bound must come to a utilisation that has been reached.
    pub fn along(
        &self,
        member: usize,
        piece: usize,
        floor: f64,
        bracket: impl Fn(f64) -> f64,
    ) -> (f64, Vec<Probe>) {
        let probe = |t: f64| self.probe(Station { member, piece, t });
        if !self.curves(member, piece) {
            let probes = vec![probe(0.0), probe(1.0)];
            return (largest(probes.iter().map(|probe| probe.utilisation)), probes);
        }
        let (resistance, (sizes, stages)) =
            (self.strength.of(member, piece), self.sizes(member, piece));
        let mut probes = self.corners(member, piece).map(probe).collect_vec();
        let (mut open, mut bound) =
            ((0..probes.len()).tuple_windows::<(_, _)>().collect_vec(), 0.0);
        // Level by level, so that no stretch is searched closely before a higher one is known.
        while !open.is_empty() {
            let reached = largest(probes.iter().map(|probe| probe.utilisation));
            let enough = (reached + bracket(reached)).max(floor);
            for (first, last) in std::mem::take(&mut open) {
                let ends = [&probes[first], &probes[last]];
                let [from, to] = ends.map(|end| end.station.t);
                let bend =
                    stages * resistance.bend(to - from, ends.map(|end| &end.capacity), sizes);
                let most =
                    largest(ends.map(|end| end.utilisation)) + bend * (to - from).powi(2) / 8.0;
                if most > enough && to - from > SHORTEST && most.is_finite() {
                    open.extend([(first, probes.len()), (probes.len(), last)]);
                    probes.push(probe(from.midpoint(to)));
                } else {
                    bound = largest([bound, most]);
                }
            }
        }
        probes.order_by(|a, b| a.station.t.total_cmp(&b.station.t));
        (bound, probes)
    }

    /// A piece's ends, and the sections between them past which a train cannot be carried smoothly.
    fn corners(&self, member: usize, piece: usize) -> impl Iterator<Item = f64> {
        let own = self.states.actions.free_piece(member, piece).growing;
        let trains = self.states.groups.iter().filter_map(|group| match group {
            Group::Train(rolling) => Some(rolling.corners(member)),
            Group::Case { .. } => None,
        });
        let inside = trains
            .flatten()
            .map(|at| (at - own.from) / own.width())
            .filter(|&t| t > SHORTEST && t < 1.0 - SHORTEST);
        inside.chain([0.0, 1.0]).sorted_by(f64::total_cmp).dedup_by(|a, b| b - a <= SHORTEST / 10.0)
    }

    /// Bounds on the forces of any state and on their first two derivatives by the fraction of the
    /// piece, and the number of times that K counts.
    fn sizes(&self, member: usize, piece: usize) -> ([Forces; 3], f64) {
        let (states, factors) = (self.states, self.measure.factors());
        let own = states.actions.free_piece(member, piece).growing;
        let (length, is_uniform) =
            (states.frame.members[member].length, self.strength.of(member, piece).is_uniform());
        let of_basic = |[n, a, b]: [f64; 3]| {
            [
                Forces { n: n.abs(), m: largest([a, b]) },
                Forces { n: 0.0, m: (b - a).abs() * own.width() / length },
                Forces::default(),
            ]
        };
        let of_free = |&(mut free): &Piece| {
            [(); 3].map(|()| {
                let hull = free.hull();
                (free.n, free.m) = (free.n.derivative(), free.m.derivative());
                hull
            })
        };
        let add = |sum: [Forces; 3], factor: f64, term: [Forces; 3]| {
            [0, 1, 2].map(|k| sum[k].plus(factor, term[k]))
        };
        let groups = states.groups.iter().map(|group| match group {
            Group::Train(rolling) => {
                let sizes = rolling.sizes(states.frame, member);
                [0, 1, 2].map(|order| {
                    Forces::default().plus(own.width().powi(order as i32), sizes[order])
                })
            }
            Group::Case { sources, .. } => {
                let free = states.free[member][piece]
                    .iter()
                    .filter(|(source, _)| sources.contains(source));
                // Only a yield set that varies needs more than the second derivative.
                let basic =
                    states.basic[member][sources.clone()].iter().take_while(|_| !is_uniform);
                let terms = free.map(|(_, free)| of_free(free)).chain(basic.copied().map(of_basic));
                terms.fold(Default::default(), |sum, term| add(sum, 1.0, term))
            }
        });
        let groups = groups.collect_vec();
        let (mut sizes, mut trains) = ([Forces::default(); 3], 0);
        for (_, acting) in &states.combinations {
            let sum = acting.iter().fold(Default::default(), |sum, own| {
                add(sum, (own.factor * factors[own.part]).abs(), groups[own.group])
            });
            sizes = [0, 1, 2].map(|k| Forces {
                n: largest([sizes[k].n, sum[k].n]),
                m: largest([sizes[k].m, sum[k].m]),
            });
            let crossing = acting.iter().filter(|own| matches!(&states.groups[own.group], Group::Train(rolling) if rolling.crosses(member)));
            trains = trains.max(crossing.count());
        }
        match self.measure {
            Measure::Settled(_, field) => {
                (add(sizes, 1.0, of_basic(field.forces[member])), (1 + trains) as f64)
            }
            Measure::Elastic(_) => (sizes, (1 + trains) as f64),
            Measure::Range(_) => (sizes, (1 + 2 * trains) as f64),
        }
    }
}

/// Ties go to the first, so that rounding does not choose between symmetric places.
fn higher(best: Probe, next: Probe) -> Probe {
    if next.utilisation > best.utilisation * (1.0 + 8.0 * f64::EPSILON) { next } else { best }
}
