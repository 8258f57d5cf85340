//! Conditions from the buckling of members in the frame's plane.
//!
//! In a design that passes, no member carries more than its buckling resistance, or than its class
//! allows. So a mechanism in which members shorten under such forces binds every design, but for the
//! work of the forces on the frame's deflection.

use itertools::Itertools;

use super::super::mechanisms::Mechanism;
use super::super::space::{DesignSpace, Table};
use super::reanalysis::{Basic, Reanalysed};
use super::resistances::{Resistance, Resistances};
use crate::check::{Stressed, Survey};
use crate::elastic::{Chord, Structure};
use crate::model::{BySign, Frame, Section};
use crate::statics::{Deformation, Motion};

/// A condition is eased by this share of the loads' work, and by this many times the work on the
/// deflection in the design that gave it.
const MARGIN: f64 = 0.02;
const DEFLECTED: f64 = 4.0;
/// A member's own loads may change its force by this share of its resistance, which raises its critical
/// load by less.
const LEVEL: f64 = 0.02;
/// The least share of its length over which a member buckles, with no, one and two pinned ends.
const SHORTEST: [f64; 3] = [0.5, 0.699, 1.0];
/// A design's critical factor is sought between these, in so many halvings.
const CRITICAL: [f64; 2] = [0.5, 4.0];
const HALVINGS: usize = 7;

pub(in super::super) struct Struts<'a> {
    space: &'a DesignSpace<'a>,
    pub(super) resistances: Resistances<'a>,
    members: Vec<usize>,
    pub found: Vec<Buckled>,
}

/// A mechanism in which struts shorten.
pub(in super::super) struct Buckled {
    /// Work less dissipation, with each strut as well held as it can be.
    pub excess: Table,
    /// The same with each over its whole length, and if they could yield.
    unheld: Table,
    unbuckled: Table,
    combination: usize,
    shortenings: Vec<Shortening>,
}

struct Shortening {
    member: usize,
    amount: Deformation,
    /// How far the member's own loads change its force.
    along: f64,
}

impl<'a> Struts<'a> {
    pub fn new(space: &'a DesignSpace<'a>) -> Self {
        let survey = super::are_needed(space).then(|| Survey::new(&space.frame));
        let alone = survey.iter().flat_map(Survey::buckling_alone);
        let members = alone.filter(|&own| space.frame.members[own].is_plain()).collect();
        Self { space, resistances: Resistances::new(space), members, found: Vec::new() }
    }

    /// The frame with struts that yield where they would buckle, so that its collapse shows which do.
    /// `None` if none would.
    pub fn weakened(&self, pick: &[usize], frame: &Frame) -> Option<Frame> {
        let mut weak = frame.clone();
        for &member in &self.members {
            let own = frame.section_of(member);
            let section = self.resistances.of(member, pick);
            let buckling = resistance(frame, member, section, f64::INFINITY);
            let Some((np, buckling)) = own.np.zip(buckling) else { continue };
            let negative =
                section.dissipation(Deformation::extension(-1.0), buckling) * (1.0 + MARGIN);
            if negative < np.negative {
                weak.members[member].section = weak.sections.len();
                weak.sections.push(Section { np: Some(BySign { negative, ..np }), ..own.clone() });
            }
        }
        (weak.sections.len() > frame.sections.len()).then_some(weak)
    }

    /// From a motion of a design's frame, and the mechanism that it gives. `None` if no strut shortens.
    pub fn buckled(
        &self,
        frame: &Frame,
        motion: &Motion,
        mechanism: &Mechanism,
    ) -> Option<Buckled> {
        let (space, combination) = (self.space, mechanism.combination);
        let hinges = self.members.iter().flat_map(|&member| motion.hinges_in(member));
        let hinges = hinges.filter(|hinge| hinge.amount.extension < 0.0).collect_vec();
        let structure = hinges.first().and_then(|_| Structure::new(frame).ok())?;
        let elastic = Stressed::ultimate(&structure, &frame.combinations[combination]).ok()?;
        let shortenings = hinges.into_iter().map(|hinge| Shortening {
            member: hinge.station.member,
            amount: hinge.amount,
            along: elastic.actions.free[hinge.station.member].growing.sizes().n,
        });
        let shortenings = shortenings.collect_vec();
        let lost = |thrust: f64| {
            let mut lost = space.table(0.0, &space.whole, |_| 0.0);
            for own in &shortenings {
                let loss = |section| own.loss(frame, section, thrust);
                match space.groups[own.member] {
                    Some(group) => space.whole[group].iter().for_each(|&choice| {
                        lost.values[choice] += loss(&self.resistances.chosen[choice]);
                    }),
                    None => lost.constant += loss(self.resistances.of(own.member, &[])),
                }
            }
            lost
        };
        let eased = -DEFLECTED * work_on_deflection(&elastic, motion).abs();
        let unbuckled = mechanism.work.mix(&mechanism.dissipation, [1.0 - MARGIN, -1.0, eased]);
        Some(Buckled {
            excess: unbuckled.mix(&lost(f64::INFINITY), [1.0, 1.0, 0.0]),
            unheld: unbuckled.mix(&lost(0.0), [1.0, 1.0, 0.0]),
            unbuckled,
            combination,
            shortenings,
        })
    }

    /// Whether a design breaks a condition of one combination, given that its struts are held only as
    /// well as its own critical factor shows.
    pub(super) fn rules_out(&self, pick: &[usize], frame: &Reanalysed) -> bool {
        let own = self
            .found
            .iter()
            .filter(|own| own.combination == frame.combination && own.unheld.at(pick) > 0.0);
        let needed = own.map(|own| self.needed(own, pick, &frame.linear)).fold(0.0, f64::max);
        needed > CRITICAL[0] && !frame.stands(needed)
    }

    /// A design with these forces breaks the condition if its critical factor is less than this.
    fn needed(&self, buckled: &Buckled, pick: &[usize], forces: &Basic) -> f64 {
        let (space, unbuckled) = (self.space, buckled.unbuckled.at(pick));
        let [mut low, mut high] = CRITICAL;
        for _ in 0..HALVINGS {
            let middle = (low * high).sqrt();
            let loss = |own: &Shortening| {
                let thrust = -middle * forces[own.member][0];
                own.loss(&space.frame, self.resistances.of(own.member, pick), thrust)
            };
            let lost: f64 = buckled.shortenings.iter().map(loss).sum();
            *(if unbuckled + lost > 0.0 { &mut low } else { &mut high }) = middle;
        }
        low
    }
}

impl Shortening {
    /// How much less work it absorbs because it buckles, by its thrust as the elastic frame buckles.
    fn loss(&self, frame: &Frame, section: &Resistance, thrust: f64) -> f64 {
        let Some(most) = resistance(frame, self.member, section, thrust) else { return 0.0 };
        let most = if self.along <= LEVEL * most { most } else { f64::INFINITY };
        (section.capacity.dissipation(self.amount) - section.dissipation(self.amount, most))
            .max(0.0)
    }
}

/// The most that 6.3.1 can allow a member of this section, whose thrust as the elastic frame buckles is
/// no more than this. `None` unless it is a steel shape.
fn resistance(frame: &Frame, member: usize, section: &Resistance, thrust: f64) -> Option<f64> {
    let bar = &frame.members[member];
    let euler = section.is_shape.then(|| section.rules.euler(bar.length))??;
    let shortest = SHORTEST[bar.pinned.iter().filter(|&&pinned| pinned).count()];
    let critical = thrust.min(euler / (shortest * shortest)).max(euler) * (1.0 + LEVEL);
    Some(section.rules.buckling_resistance(critical))
}

/// The work in a motion of the axial forces, as they lean with the elastic frame's chords.
fn work_on_deflection(elastic: &Stressed, motion: &Motion) -> f64 {
    let frame = elastic.structure.statics.frame;
    let each = frame.members.iter().zip(&elastic.response.field.forces).map(|(bar, [n, ..])| {
        let chord = Chord::new(frame, bar.nodes);
        n * chord.drift(&elastic.response.displacements) * chord.drift(&motion.displacements)
            / bar.length
    });
    each.sum()
}
