//! The elastic forces under a train, at every position along its path.
//!
//! Over a *stretch* of positions each axle stays in one segment of one member, and the basic forces
//! are cubics in the position: exactly so on uniform members, and fitted elsewhere. An axle on a
//! section's own member adds its free forces, which turn a corner as it passes.

use itertools::Itertools;

use super::states::too_large;
use crate::elastic::Structure;
use crate::error::{Error, Result};
use crate::model::{Axle, Frame, Load, SAME_PLACE, Stand, Train, Vector, to_local};
use crate::parallel::in_parallel;
use crate::statics::poly::Cubic;
use crate::statics::{Actions, Deformation, Factors, Forces, Loading, Piece, largest};

/// Where a stretch is solved. Its ends are avoided, since there an axle belongs to a node.
const SOLVED: [f64; 4] = [0.125, 0.375, 0.625, 0.875];
/// Where a fit is tried, which is near where its error is greatest.
const TRIED: f64 = 0.005;
/// The error allowed in a fit, as a share of the moment of the axles on a typical member.
const FITTED: f64 = 1e-9;
/// Over less than this share of a member, a stretch's curvature is only rounding.
const SHORT: f64 = 1e-5;

pub(super) struct Rolling<'a> {
    pub train: &'a Train,
    stretches: Vec<Stretch>,
    /// For each element, bounds on its axial force and end moments, and on their first and second
    /// derivatives by the position.
    sizes: Vec<[Forces; 3]>,
}

struct Stretch {
    over: [f64; 2],
    is_reversed: bool,
    wheels: Vec<Wheel>,
    /// For each element, in the fraction of the stretch.
    basic: Vec<[Cubic; 3]>,
}

/// An axle that is on the path.
#[derive(Clone, Copy)]
struct Wheel {
    axle: Axle,
    member: usize,
    /// Its distance along the member at the stretch's start, and what that gains by the end.
    start: f64,
    travel: f64,
}

/// A stretch, and a fraction of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Position(usize, f64);

impl<'a> Rolling<'a> {
    pub fn new(structure: &Structure, train: &'a Train, most_forces: usize) -> Result<Self> {
        let frame = structure.statics.frame;
        let edges =
            |member: usize| frame.segments(member).iter().map(|segment| segment.to).collect();
        let of_way = |&is_reversed: &bool| {
            train
                .stops(frame, is_reversed, edges)
                .into_iter()
                .tuple_windows()
                .map(move |(from, to)| ([from, to], is_reversed))
        };
        let (mut open, mut stretches) =
            (train.ways().iter().flat_map(of_way).collect_vec(), Vec::new());
        while !open.is_empty() {
            if (open.len() + stretches.len()) * SOLVED.len() * frame.element_count() > most_forces {
                return Err(too_large(most_forces));
            }
            let fitted = in_parallel(&open, |&(over, is_reversed)| {
                Stretch::new(structure, train, over, is_reversed)
            })?;
            open.clear();
            for (stretch, fits) in fitted {
                let [from, to] = stretch.over;
                match fits {
                    true => stretches.push(stretch),
                    false => open.extend(
                        [[from, from.midpoint(to)], [from.midpoint(to), to]]
                            .map(|half| (half, stretch.is_reversed)),
                    ),
                }
            }
        }
        let sizes = (0..frame.element_count()).map(|element| {
            let mut sizes = [Forces::default(); 3];
            for stretch in &stretches {
                let mut basic = stretch.basic[element];
                for (order, size) in (0..).zip(&mut sizes) {
                    let per_length = (stretch.over[1] - stretch.over[0]).powi(-order);
                    let [n, a, b] =
                        basic.map(|force| largest(force.controls(0.0, 1.0)) * per_length);
                    *size = Forces { n: largest([size.n, n]), m: largest([size.m, a, b]) };
                    basic = basic.map(|force| force.derivative());
                }
            }
            sizes
        });
        Ok(Self { train, sizes: sizes.collect(), stretches })
    }

    pub fn stand(&self, Position(stretch, share): Position) -> Stand {
        let Stretch { over: [from, to], is_reversed, .. } = self.stretches[stretch];
        Stand { at: from + share * (to - from), is_reversed }
    }

    pub fn loads(&self, frame: &Frame, Position(stretch, share): Position) -> Vec<Load> {
        self.stretches[stretch].loads(frame, share)
    }

    pub fn crosses(&self, element: usize) -> bool {
        self.train.path.iter().any(|link| link.member == element)
    }

    /// Where an axle is on a member as one stretch gives way to the next.
    pub fn corners(&self, member: usize) -> impl Iterator<Item = f64> + '_ {
        let wheels = self
            .stretches
            .iter()
            .flat_map(|stretch| &stretch.wheels)
            .filter(move |wheel| wheel.member == member);
        wheels.flat_map(|wheel| [wheel.start, wheel.start + wheel.travel])
    }

    /// Bounds on the forces in an element and on their first two derivatives along it, whether the
    /// train stands still or keeps one axle over the section.
    pub fn sizes(&self, frame: &Frame, element: usize) -> [Forces; 3] {
        let [value, slope, second] = self.sizes[element];
        let Some(bar) = frame.members.get(element) else {
            return [value, Forces::default(), Forces::default()];
        };
        let shear = 2.0 * value.m / bar.length;
        if !self.crosses(element) {
            return [value, Forces { n: 0.0, m: shear }, Forces::default()];
        }
        let [along, across] = [0, 1].map(|k| {
            self.train.axles.iter().map(|axle| to_local(bar.axis, axle.force)[k].abs()).sum::<f64>()
        });
        [
            Forces { n: value.n + along, m: value.m + across * bar.length / 4.0 },
            Forces { n: slope.n, m: slope.m + shear + across },
            Forces { n: second.n, m: second.m + (4.0 * slope.m + 2.0 * across) / bar.length },
        ]
    }

    /// The positions at which a section's forces do most and least work on `normal`, with those
    /// forces. `None` is off the path.
    pub fn extremes(
        &self,
        frame: &Frame,
        element: usize,
        at: f64,
        normal: Deformation,
    ) -> [(Option<Position>, Forces); 2] {
        let mut best = [(0.0, None, Forces::default()); 2];
        for (index, stretch) in self.stretches.iter().enumerate() {
            stretch.each_part(frame, element, at, |[from, to], forces| {
                let work = forces.along(normal);
                for share in work
                    .turning_points()
                    .filter(|&share| from < share && share < to)
                    .chain([from, to])
                {
                    for (best, sign) in best.iter_mut().zip([1.0, -1.0]) {
                        if sign * work.at(share) > best.0 {
                            *best = (
                                sign * work.at(share),
                                Some(Position(index, share)),
                                forces.at(share),
                            );
                        }
                    }
                }
            });
        }
        best.map(|(_, position, forces)| (position, forces))
    }
}

impl Stretch {
    /// Also says whether its cubics fit.
    fn new(
        structure: &Structure,
        train: &Train,
        over @ [from, to]: [f64; 2],
        is_reversed: bool,
    ) -> Result<(Self, bool)> {
        let (frame, middle) =
            (structure.statics.frame, Stand { at: from.midpoint(to), is_reversed });
        let wheel = |&axle: &Axle| {
            let (link, at) = train.locate(frame, middle.of(&axle))?;
            let travel = if link.is_reversed { from - to } else { to - from };
            Some(Wheel { axle, member: link.member, start: at - travel / 2.0, travel })
        };
        let mut stretch = Self {
            over,
            is_reversed,
            wheels: train.axles.iter().filter_map(wheel).collect(),
            basic: Vec::new(),
        };
        let solve = |share: f64| {
            let loading = Loading::of_loads(
                frame,
                stretch.loads(frame, share).into_iter().map(|load| (load, 1.0)),
            );
            Ok::<_, Error>(
                structure
                    .respond(&Actions::growing(frame, &train.name, loading), Factors::at(1.0))?
                    .field
                    .forces,
            )
        };
        let is_short = to - from < SHORT * train.shortest(frame);
        let solved = SOLVED.into_iter().map(solve).collect::<Result<Vec<_>>>()?;
        let basic = (0..frame.element_count())
            .map(|element| {
                [0, 1, 2].map(|k| {
                    through([0, 1, 2, 3].map(|sample| solved[sample][element][k]), is_short)
                })
            })
            .collect_vec();
        let mut fits = true;
        if !is_short
            && stretch.wheels.iter().any(|wheel| !frame.members[wheel.member].is_prismatic())
        {
            let length = structure.statics.length;
            let load: f64 = train.axles.iter().map(|axle| axle.force[0].hypot(axle.force[1])).sum();
            for share in [TRIED, 1.0 - TRIED] {
                let errors = solve(share)?.into_iter().zip(&basic).flat_map(|([n, a, b], fit)| {
                    [(n - fit[0].at(share)) * length, a - fit[1].at(share), b - fit[2].at(share)]
                });
                fits &= largest(errors) <= FITTED * load * length;
            }
        }
        stretch.basic = basic;
        Ok((stretch, fits))
    }

    fn loads(&self, frame: &Frame, share: f64) -> Vec<Load> {
        self.wheels
            .iter()
            .map(|wheel| wheel.axle.load(frame, wheel.member, wheel.start + share * wheel.travel))
            .collect()
    }

    /// Visits each part of the stretch in which no axle passes a section, with the section's forces
    /// as cubics in the fraction of the whole stretch. An axle that only touches the section is taken
    /// on both its sides.
    fn each_part(
        &self,
        frame: &Frame,
        element: usize,
        at: f64,
        mut visit: impl FnMut([f64; 2], &Piece),
    ) {
        let [n, start, end] = self.basic[element];
        let (length, axis) =
            frame.members.get(element).map_or((1.0, Vector::X), |bar| (bar.length, bar.axis));
        let share = at / length;
        let m = Cubic([0, 1, 2, 3].map(|k| (1.0 - share) * start.0[k] + share * end.0[k]));
        let own = || self.wheels.iter().filter(|wheel| wheel.member == element);
        let passings =
            own().map(|wheel| (at - wheel.start) / wheel.travel).sorted_by(f64::total_cmp);
        let touching = SAME_PLACE * length / (self.over[1] - self.over[0]);
        for (from, to) in
            [f64::NEG_INFINITY].into_iter().chain(passings).chain([f64::INFINITY]).tuple_windows()
        {
            if to < -touching || from > 1.0 + touching {
                continue;
            }
            let (inside, mut forces) = (
                from.max(-1.0 - touching).midpoint(to.min(2.0 + touching)),
                Piece { from: 0.0, to: 1.0, n, m },
            );
            for wheel in own() {
                let Vector { x: along, y: across } = to_local(axis, wheel.axle.force);
                let is_before = wheel.start + inside * wheel.travel < at;
                let (arm, rate) = match is_before {
                    true => (wheel.start * (1.0 - share), wheel.travel * (1.0 - share)),
                    false => ((length - wheel.start) * share, -wheel.travel * share),
                };
                forces.n.0[0] -= f64::from(is_before) * along;
                forces.m.0[0] -= across * arm;
                forces.m.0[1] -= across * rate;
            }
            visit([from, to].map(|edge| edge.clamp(0.0, 1.0)), &forces);
        }
    }
}

/// The cubic with these values at [`SOLVED`], by Newton's differences.
fn through([a, b, c, d]: [f64; 4], is_straight: bool) -> Cubic {
    let (second, third) =
        if is_straight { (0.0, 0.0) } else { (c - 2.0 * b + a, d - 3.0 * (c - b) - a) };
    let in_steps =
        Cubic([a, b - a - second / 2.0 + third / 3.0, (second - third) / 2.0, third / 6.0]);
    let step = SOLVED[1] - SOLVED[0];
    in_steps.over(-SOLVED[0] / step, (1.0 - SOLVED[0]) / step)
}
