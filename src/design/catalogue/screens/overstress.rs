//! A test that a design overstresses a section that may not be a hinge.
//!
//! Suppose that the design passes. Then only sections of class 1 yield, and the forces are the
//! elastic ones and those of each hinge's plastic deformation p. A hinge last turns while it is at
//! yield, so whatever the order of events
//!
//! ```text
//! the relief from its own p  ≤  its elastic excess + what the other hinges can add.
//! ```
//!
//! That limits every p, and so what the hinges can take from any other section. If one is overstressed
//! even so, the design fails. So it does if such a section yields under a lower load.

use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2};

use super::super::space::DesignSpace;
use super::reanalysis::{Basic, Reanalysed};
use crate::check::elastic_stress;
use crate::model::{Properties, Section};
use crate::statics::{Capacity, Deformation, Forces, add_scaled, dot};

/// The share of a section's resistance by which the reanalysis may differ from the path.
pub(super) const MARGIN: f64 = 0.03;
/// The tilt depends on how many columns share the load, and so on the design: by these factors at most.
const TILTS: [f64; 2] = [FRAC_1_SQRT_2, SQRT_2];
/// The pull of the members' bowing is only estimated, and is allowed for between these multiples.
const BOWINGS: [f64; 2] = [0.0, 1.5];
/// Above this share of its squash load a section might yield without turning, whatever its class.
const SQUASHED: f64 = 0.9;
/// Below this N/Np + M/Mp a section is not worth classing for its stress.
const UNSTRESSED: f64 = 0.8;
/// The reanalysis holds while hinges turn this far at most, in radians, and they and the bowing change
/// a member's N L²/EI by this much.
const GREATEST_ROTATION: f64 = 0.015;
const GREATEST_CHANGE: f64 = 0.5;
/// A design that yields too much to be bounded is tried under this share of its loads, up to so many times.
const UNLOADED: f64 = 0.92;
const UNLOADINGS: usize = 10;
/// The limits on the hinges must settle to this share in so many sweeps. Near a mechanism they do not.
const SETTLED: f64 = 0.005;
const SWEEPS: usize = 30;

pub(super) struct Overstress<'a> {
    space: &'a DesignSpace<'a>,
    /// Of each choice, and of each of the frame's sections.
    chosen: Vec<Resistance<'a>>,
    given: Vec<Resistance<'a>>,
}

struct Resistance<'a> {
    section: &'a Section,
    capacity: Capacity,
    /// False in an elastic design.
    may_yield: bool,
}

/// One design under one combination.
pub(super) struct Trial<'a, 'f> {
    frame: &'a mut Reanalysed<'f>,
    /// For each member.
    resistances: Vec<&'a Resistance<'a>>,
    ends: Vec<Place>,
    untilted: Basic,
    elastic: Spread,
}

/// A section, bent one way.
#[derive(Clone, Copy, PartialEq)]
struct Place {
    member: usize,
    /// Of the member's length.
    share: f64,
    free: Forces,
    sign: f64,
}

struct Hinge {
    place: Place,
    /// The basic deformations in a unit of p. The forces do unit work on them at yield.
    normal: [f64; 3],
    /// How far that work could pass 1 if nothing yielded.
    excess: f64,
    /// The forces from a unit of p.
    effect: Basic,
    /// The most that p can be.
    limit: f64,
}

/// The least and the greatest that each basic force can be.
#[derive(Clone)]
pub(super) struct Spread(pub [Basic; 2]);

impl<'a> Overstress<'a> {
    pub fn new(space: &'a DesignSpace<'a>, is_elastic: bool) -> Self {
        let resistance = |section| {
            let capacity = Capacity::of(&Properties::of(section));
            Resistance { section, capacity, may_yield: !is_elastic }
        };
        let chosen = space.choices.iter().map(|choice| resistance(choice.section)).collect();
        Self { space, chosen, given: space.frame.sections.iter().map(resistance).collect() }
    }

    /// Whether a design is shown to fail. `None` if it is not, but might be under a lower load.
    pub fn rules_out(&self, pick: &[usize], frame: &mut Reanalysed) -> Option<bool> {
        let mut trial = self.trial(pick, frame)?;
        if !trial.fails(&trial.elastic) {
            return Some(false);
        }
        trial.spread().filter(|spread| trial.fails(spread)).map(|_| true)
    }

    /// The same under lower and lower loads.
    pub fn rules_out_sooner(&self, pick: &[usize], mut frame: Reanalysed) -> bool {
        let verdict = (0..UNLOADINGS).find_map(|_| {
            frame.unload(UNLOADED);
            self.rules_out(pick, &mut frame)
        });
        verdict == Some(true)
    }

    pub fn trial<'t, 'f>(
        &'t self,
        pick: &[usize],
        frame: &'t mut Reanalysed<'f>,
    ) -> Option<Trial<'t, 'f>> {
        let (space, untilted) = (self.space, frame.second_order()?);
        let resistances = space.groups.iter().zip(&space.frame.members).map(|(group, bar)| {
            group.map_or(&self.given[bar.section], |group| &self.chosen[pick[group]])
        });
        let mut elastic = Spread([untilted.clone(), untilted.clone()]);
        elastic.widen(&frame.tilting(), TILTS);
        let mut ends = Vec::with_capacity(4 * untilted.len());
        for member in 0..untilted.len() {
            let both = [frame.free(member).next(), frame.free(member).next_back()];
            let joined = both.into_iter().zip(frame.is_joined(member)).filter(|end| end.1);
            for (share, free) in joined.filter_map(|end| end.0) {
                ends.extend([1.0, -1.0].map(|sign| Place { member, share, free, sign }));
            }
        }
        Some(Trial { frame, resistances: resistances.collect(), ends, untilted, elastic })
    }
}

impl Trial<'_, '_> {
    fn fails(&self, spread: &Spread) -> bool {
        let is_factored = self.frame.factor == 1.0;
        self.ends.iter().any(|end| {
            self.resistances[end.member].least_use(spread.at(end), end.sign, is_factored)
                > 1.0 + MARGIN
        })
    }

    /// What the forces can be, if the design passes. `None` if the hinges turn
    /// too far for the reanalysis, or one may form between a member's ends.
    pub fn spread(&mut self) -> Option<Spread> {
        let (mut hinges, mut spread) = (Vec::<Hinge>::new(), self.elastic.clone());
        loop {
            let known = hinges.len();
            for &place in &self.ends {
                let (resistance, forces) = (self.resistances[place.member], spread.at(&place));
                if resistance.is_near_yield(forces, place.sign)
                    && hinges.iter().all(|hinge| hinge.place != place)
                    && let Some(normal) = resistance.hinge(forces, place.sign)
                {
                    hinges.push(Hinge::new(self.frame, place, normal, &self.elastic));
                }
            }
            if hinges.len() == known {
                break;
            }
            limit(&mut hinges)?;
            spread.0.clone_from(&self.elastic.0);
            hinges.iter().for_each(|hinge| spread.widen(&hinge.effect, [0.0, hinge.limit]));
        }
        let mut likely = self.untilted.clone();
        for hinge in &hinges {
            add_scaled(likely.as_flattened_mut(), hinge.limit, hinge.effect.as_flattened());
        }
        let holds = (0..likely.len()).all(|member| self.holds_between_ends(member, &spread));
        spread.widen(&self.frame.bowing(&likely), BOWINGS);
        let is_steady = |(member, (low, high)): (usize, (&[f64; 3], &[f64; 3]))| {
            self.frame.is_joined(member) == [false; 2]
                || self.frame.thrust_under(member, low[0] - high[0]) <= GREATEST_CHANGE
        };
        (holds && spread.0[0].iter().zip(&spread.0[1]).enumerate().all(is_steady)).then_some(spread)
    }

    /// Whether a member is not squashed, and can have no hinge between its ends.
    fn holds_between_ends(&self, member: usize, spread: &Spread) -> bool {
        let (resistance, thrust) = (self.resistances[member], self.frame.thrust(member).max(0.0));
        let squash = resistance.capacity.np.map(|np| SQUASHED * np);
        [1.0, -1.0].into_iter().all(|sign| {
            let places =
                || self.frame.free(member).map(|(share, free)| Place { member, share, free, sign });
            let middle = places().filter(|place| (0.3..=0.7).contains(&place.share));
            let moment = middle.map(|place| spread.at(&place)[1].m).fold(0.0, f64::max);
            // The thrust times the bow, at the middle.
            let added = moment * thrust / 8.0 / (1.0 - thrust / (PI * PI));
            places().all(|place| {
                let [least, mut most] = spread.at(&place);
                let bow = 4.0 * place.share * (1.0 - place.share) * added;
                most.m += bow;
                // Elsewhere the moment is greater at one of the ends.
                let bulges = sign * place.free.m + bow > 1e-9 * most.m.abs();
                let may_hinge = bulges
                    && resistance.is_near_yield([least, most], sign)
                    && resistance.hinge([least, most], sign).is_some();
                -least.n < squash.negative && most.n < squash.positive && !may_hinge
            })
        })
    }
}

/// Finds the most that each hinge can turn. `None` if that has no limit, or is too far.
fn limit(hinges: &mut [Hinge]) -> Option<()> {
    for _ in 0..SWEEPS {
        let mut is_settled = true;
        for k in 0..hinges.len() {
            let work = |other: &Hinge| dot(hinges[k].normal, other.effect[hinges[k].place.member]);
            let added: f64 = hinges.iter().map(|other| work(other).max(0.0) * other.limit).sum();
            let relief = Some(-work(&hinges[k])).filter(|&relief| relief > 0.0)?;
            let limit = ((hinges[k].excess + added) / relief).max(0.0);
            is_settled &= limit - hinges[k].limit <= SETTLED * limit;
            hinges[k].limit = limit;
        }
        if is_settled {
            let turn = |hinge: &Hinge| (hinge.limit * (hinge.normal[1] + hinge.normal[2])).abs();
            return hinges.iter().all(|hinge| turn(hinge) <= GREATEST_ROTATION).then_some(());
        }
    }
    None
}

/// The forces nearest to yield, of those between the least and the greatest.
fn worst([least, most]: [Forces; 2], sign: f64) -> Forces {
    Forces { n: if -least.n > most.n { least.n } else { most.n }, m: sign * most.m }
}

impl Hinge {
    fn new(frame: &mut Reanalysed, place: Place, along: Deformation, elastic: &Spread) -> Self {
        let normal =
            [along.extension, along.rotation * (1.0 - place.share), along.rotation * place.share];
        let [low, high] = elastic.0.each_ref().map(|forces| forces[place.member]);
        let most: f64 = (0..3).map(|k| (normal[k] * low[k]).max(normal[k] * high[k])).sum();
        let excess = most + place.free.work(along) - (1.0 - MARGIN);
        Self {
            place,
            normal,
            excess,
            effect: frame.imposing(&[(place.member, normal)]),
            limit: 0.0,
        }
    }
}

impl Spread {
    /// Adds any multiple of some forces between two amounts.
    fn widen(&mut self, forces: &Basic, [from, to]: [f64; 2]) {
        let [low, high] = self.0.each_mut().map(|own| own.as_flattened_mut());
        for ((low, high), force) in low.iter_mut().zip(high).zip(forces.as_flattened()) {
            let [a, b] = [from * force, to * force];
            (*low, *high) = if a < b { (*low + a, *high + b) } else { (*low + b, *high + a) };
        }
    }

    /// The least and the greatest forces at a place, with moments counted in its direction.
    fn at(&self, place: &Place) -> [Forces; 2] {
        let forces = |[n, start, end]: [f64; 3]| Forces {
            n: place.free.n + n,
            m: place.sign * (place.free.m + start + place.share * (end - start)),
        };
        let [low, high] = [forces(self.0[0][place.member]), forces(self.0[1][place.member])];
        match place.sign > 0.0 {
            true => [low, high],
            false => [Forces { m: high.m, ..low }, Forces { m: low.m, ..high }],
        }
    }
}

impl Resistance<'_> {
    /// No convex yield set is used more than this.
    fn linear_use(&self, forces: Forces) -> f64 {
        let Forces { n, m } = self.capacity.relative(forces);
        n.abs() + m.abs()
    }

    fn is_near_yield(&self, forces: [Forces; 2], sign: f64) -> bool {
        forces[1].m > 0.0 && self.linear_use(worst(forces, sign)) >= 1.0 - MARGIN
    }

    /// The best class that the section can have, since compression only makes it worse.
    fn class(&self, [_, most]: [Forces; 2], sign: f64) -> u8 {
        let shape = self.section.geometry.as_deref();
        let class = shape.and_then(|shape| {
            shape
                .slenderness(most.n + MARGIN * shape.squash_load()?, sign * shape.plastic_moment()?)
        });
        class.map_or(1, |own| own.class)
    }

    /// The way in which the section yields, if it can and may.
    fn hinge(&self, forces: [Forces; 2], sign: f64) -> Option<Deformation> {
        let (is_allowed, forces) =
            (self.may_yield && self.class(forces, sign) == 1, worst(forces, sign));
        let normal = is_allowed.then(|| self.capacity.face(forces).normal);
        normal.filter(|&normal| forces.work(normal) >= 1.0 - MARGIN)
    }

    /// The least that the utilisation of a section can be, or 0 if it may be a hinge. Short of the factored
    /// loads only yield counts, since a stress may fall again.
    fn least_use(&self, [least, most]: [Forces; 2], sign: f64, is_factored: bool) -> f64 {
        let forces = Forces { n: least.n.max(most.n.min(0.0)), m: sign * least.m };
        if least.m <= 0.0 || self.linear_use(forces) < UNSTRESSED {
            return 0.0;
        }
        // In a shape that is alike top and bottom, class 4 allows no more than class 3.
        let is_even = |[bottom, top]: [f64; 2]| (bottom + top).abs() <= 1e-9 * top;
        let even = self.section.geometry.as_deref().filter(|shape| is_even(shape.geometry.heights));
        match (self.class([least, most], sign), even) {
            (3.., Some(shape)) if is_factored => elastic_stress(shape, forces),
            (1, _) if self.may_yield => 0.0,
            _ => self.capacity.utilisation(forces),
        }
    }
}
