//! What each profile can carry, worked out once for all the designs.

use std::sync::OnceLock;

use super::super::space::DesignSpace;
use crate::check::Prismatic;
use crate::model::{Properties, Section};
use crate::statics::{Capacity, Deformation, Forces};

/// A section's limits are found at this many steps of compression, each in so many halvings.
const STEPS: usize = 100;
const HALVINGS: usize = 10;
/// Under this share of its squash load in tension, a section's plastic moment is less than its elastic one.
const STRETCHED: f64 = 0.5;
/// A share of the plastic moment.
const SLIGHTLY_BENT: f64 = 0.01;

pub(super) struct Resistances<'a> {
    space: &'a DesignSpace<'a>,
    /// Of each choice, and of each of the frame's sections.
    pub chosen: Vec<Resistance>,
    given: Vec<Resistance>,
}

pub(super) struct Resistance {
    pub capacity: Capacity,
    pub rules: Prismatic,
    /// Whether it is a steel shape.
    pub is_shape: bool,
    /// Whether it is alike top and bottom, so that its moment is greatest under no axial force, and class 4
    /// allows no more than class 3.
    pub is_even: bool,
    /// The class in pure compression, than which none is worse.
    pub worst_class: u8,
    /// Under more compression than this it cannot be of class 1.
    pub hinging_thrust: f64,
    /// Infinite if it is not known.
    pub shear: f64,
    /// The inverses of the plastic resistances, and of those in the worst class.
    inverses: [Forces; 2],
    /// For each sign of moment, the most that the section may carry at each step of compression.
    limits: OnceLock<[Vec<Forces>; 2]>,
}

impl<'a> Resistances<'a> {
    pub fn new(space: &'a DesignSpace<'a>) -> Self {
        let resistance = |section| Resistance::new(space, section);
        let chosen = space.choices.iter().map(|choice| resistance(choice.section)).collect();
        Self { space, chosen, given: space.frame.sections.iter().map(resistance).collect() }
    }

    /// Of each member.
    pub fn all(&self, pick: &[usize]) -> Vec<&Resistance> {
        (0..self.space.groups.len()).map(|member| self.of(member, pick)).collect()
    }

    pub fn of(&self, member: usize, pick: &[usize]) -> &Resistance {
        match self.space.groups[member] {
            Some(group) => &self.chosen[pick[group]],
            None => &self.given[self.space.frame.members[member].section],
        }
    }
}

impl Resistance {
    fn new(space: &DesignSpace, section: &Section) -> Self {
        let (capacity, rules) =
            (Capacity::of(&Properties::of(section)), Prismatic::new(section, space.frame.units));
        let worst_class = rules.class(Forces { n: -capacity.np.negative, m: 0.0 });
        let plastic = Forces { n: capacity.np.least(), m: capacity.mp.least() };
        let inverses = [plastic, rules.resistances(worst_class)]
            .map(|Forces { n, m }| Forces { n: n.recip(), m: m.recip() });
        let is_shape = section.geometry.is_some() && plastic.n.is_finite();
        let is_even = |[bottom, top]: [f64; 2]| (bottom + top).abs() <= 1e-9 * top;
        let is_even = section.geometry.as_ref().is_some_and(|own| is_even(own.geometry.heights));
        let (mut low, mut high) = (0.0, plastic.n);
        for _ in 0..if is_even && worst_class > 1 { HALVINGS / 2 } else { 0 } {
            let n = -f64::midpoint(low, high);
            *(if rules.class(Forces { n, m: plastic.m }) == 1 { &mut low } else { &mut high }) = -n;
        }
        Self {
            capacity,
            hinging_thrust: high,
            shear: rules.shear_resistance().unwrap_or(f64::INFINITY),
            rules,
            is_shape,
            is_even,
            worst_class,
            inverses,
            limits: OnceLock::new(),
        }
    }

    /// The most work on a shortening, of forces that pass the rules of cross-sections and have no more
    /// than this compression. It is found from above.
    pub fn dissipation(&self, amount: Deformation, most: f64) -> f64 {
        if !self.is_even {
            let turning = self.capacity.dissipation(Deformation::rotation(amount.rotation));
            return turning - most * amount.extension;
        }
        let (limits, step) = (self.limits(), self.capacity.np.negative / STEPS as f64);
        let within =
            limits[usize::from(amount.rotation > 0.0)].iter().take_while(|own| -own.n <= most);
        let work = |own: &Forces| Forces { n: (own.n - step).max(-most), ..*own }.work(amount);
        within.map(work).fold(0.0, f64::max)
    }

    fn limits(&self) -> &[Vec<Forces>; 2] {
        let at = |n: f64, sign: f64| {
            let greatest = |holds: &dyn Fn(Forces) -> bool| {
                let (mut low, mut high) = (0.0, sign * self.capacity.mp.of(sign));
                for _ in 0..HALVINGS {
                    let m = f64::midpoint(low, high);
                    *(if holds(Forces { n, m }) { &mut low } else { &mut high }) = m;
                }
                Forces { n, m: high }
            };
            let plastic = greatest(&|own| self.capacity.utilisation(own) <= 1.0);
            // The first step answers for tension too, which makes a web's class better.
            let classed = if n < 0.0 { n } else { STRETCHED * self.capacity.np.positive };
            if self.worst_class < 3 || self.rules.class(Forces { n: classed, ..plastic }) < 3 {
                return Some(plastic);
            }
            // More moment can make the class better.
            let elastic = greatest(&|own| self.rules.stress(own, 3) <= 1.0);
            let effective = greatest(&|own| self.rules.stress(own, 4) <= 1.0);
            match self.rules.class(elastic) {
                4 => (self.rules.stress(Forces { n, m: 0.0 }, 4) <= 1.0).then_some(effective),
                _ => Some(elastic),
            }
        };
        self.limits.get_or_init(|| {
            let steps = (0..STEPS).map(|k| -self.capacity.np.negative * k as f64 / STEPS as f64);
            [-1.0, 1.0].map(|sign| steps.clone().filter_map(|n| at(n, sign)).collect())
        })
    }

    /// Of an even section that is within first yield. More moment makes a class better.
    pub fn best_class(&self, n: f64) -> u8 {
        let left = (1.0 - self.linear_use(Forces { n, m: 0.0 })).max(SLIGHTLY_BENT);
        self.rules.class(Forces { n, m: left * self.capacity.mp.least() })
    }

    /// N/Np + M/Mp. No convex yield set is used more.
    pub fn linear_use(&self, forces: Forces) -> f64 {
        forces.n.abs() * self.inverses[0].n + forces.m.abs() * self.inverses[0].m
    }

    /// The same in the worst class.
    pub fn most_use(&self, forces: Forces) -> f64 {
        let Forces { n, m } = self.shares(forces);
        n + m
    }

    /// The sizes of some forces, as shares of the resistances in the worst class.
    pub fn shares(&self, forces: Forces) -> Forces {
        Forces { n: forces.n.abs() * self.inverses[1].n, m: forces.m.abs() * self.inverses[1].m }
    }
}
