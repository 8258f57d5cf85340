//! Each member cut once into segments, which every combination and every analysis share.
//!
//! A segment has one strength and stiffness, or ones that vary smoothly along it. A connection is
//! a segment of no length, and so is a bearing.

use std::sync::Arc;

use itertools::Itertools;

use super::taper::{Properties, Taper};
use super::{Acts, Bearing, BySign, Frame, Haunch, Section, Vector, Zone, to_local};
use crate::section::{CrossSection, Flanged, Shape};

/// A zone that follows a haunch takes at most this share of its member, so that two never meet.
const LONGEST_ZONE: f64 = 0.45;
/// A member meets a haunch if it leaves the node on that side, at no less than about 15°.
const LEAST_SINE: f64 = 0.25;

#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub from: f64,
    pub to: f64,
    /// False within a joint's zone.
    pub yields: bool,
    pub make: Make,
}

#[derive(Clone, Debug)]
pub(crate) enum Make {
    Uniform(Properties),
    Varying(Arc<Taper>),
    /// A connection or a bearing. `stiffness` is `None` if it is rigid.
    Point {
        mp: BySign,
        np: BySign,
        stiffness: Option<f64>,
    },
}

impl Segment {
    /// What the segment is at a distance along its member; `None` if it has no length.
    pub fn at(&self, at: f64) -> Option<Properties> {
        match &self.make {
            Make::Uniform(properties) => Some(properties.clone()),
            Make::Varying(taper) => Some(taper.at(at)),
            Make::Point { .. } => None,
        }
    }

    /// The mass per length at each end, of the straight line that has the segment's total and its
    /// centre of mass. Only a taper in both width and depth departs from that line.
    pub fn mass(&self) -> Option<[f64; 2]> {
        if let Make::Uniform(properties) = &self.make {
            return Some([properties.mass?; 2]);
        }
        let gauss = 0.5 / 3.0_f64.sqrt();
        let [near, far] = [-gauss, gauss]
            .map(|offset| self.at(self.from + (0.5 + offset) * (self.to - self.from))?.mass);
        let (mean, half_rise) = ((near? + far?) / 2.0, (far? - near?) / (4.0 * gauss));
        Some([mean - half_rise, mean + half_rise])
    }

    fn point(at: f64, mp: BySign, np: BySign, stiffness: Option<f64>) -> Self {
        Self { from: at, to: at, yields: true, make: Make::Point { mp, np, stiffness } }
    }
}

impl Haunch {
    /// The depth that the haunch adds at the node. A cutting loses the other flange and its roots.
    pub fn tee(&self, profile: &Flanged) -> f64 {
        self.depth.map_or(profile.h - profile.tf - profile.r, |depth| (depth - profile.h).max(0.0))
    }
}

impl Frame {
    /// The segments of a member, or the one of a bearing, in order.
    pub(crate) fn segments(&self, element: usize) -> Vec<Segment> {
        self.segments_with(element, &|section| &self.sections[section])
    }

    /// The same, were the frame's sections those that `sections` gives.
    pub(crate) fn segments_with<'s>(
        &self,
        element: usize,
        sections: &impl Fn(usize) -> &'s Section,
    ) -> Vec<Segment> {
        let Some(member) = self.members.get(element) else {
            let bearing @ Bearing { capacity, stiffness, .. } =
                self.bearings[element - self.members.len()];
            let [mp, np] = match bearing.turns() {
                true => [capacity, BySign::UNLIMITED],
                false => [BySign::UNLIMITED, capacity],
            };
            return vec![Segment::point(0.0, mp, np, stiffness)];
        };
        let [first, last] = member.sections().map(sections);
        let mut body = Properties::of(first);
        let np = body.np.unwrap_or(BySign::UNLIMITED);
        match member.acts {
            Acts::BothWays => {}
            Acts::Tension => body.np = Some(BySign { negative: 0.0, ..np }),
            Acts::Compression => body.np = Some(BySign { positive: 0.0, ..np }),
        }
        let whole = [0.0, member.length];
        let body = match member.tapers_to {
            Some(_) => Make::Varying(Arc::new(Taper::between(whole, [first, last]))),
            None => Make::Uniform(body),
        };
        if member.is_plain() {
            return vec![Segment { from: 0.0, to: member.length, yields: true, make: body }];
        }
        let haunches =
            (0..2).filter_map(|end| haunched(first, member.haunches[end]?, whole, end)).flatten();
        let haunches = haunches.collect_vec();
        let zones = [0, 1].map(|end| self.zone_with(element, end, sections));
        let free = [zones[0], member.length - zones[1]];
        // Only a zone that follows a haunch can run into the other one, and it gives way.
        let free = match member.joints[0].zone {
            _ if free[0] < free[1] => free,
            Some(Zone::Haunch) => [0.0, free[1]],
            _ => [free[0], member.length],
        };
        let edges = whole.into_iter().chain(free).chain(haunches.iter().flat_map(|h| h.over));
        let lengths = edges.sorted_by(f64::total_cmp).dedup().tuple_windows().map(|(from, to)| {
            let middle = (from + to) / 2.0;
            let within = |[start, end]: [f64; 2]| start <= middle && middle <= end;
            let haunch = haunches.iter().find(|haunch| within(haunch.over));
            let make = haunch.map_or_else(|| body.clone(), |haunch| Make::Varying(haunch.clone()));
            Segment { from, to, yields: within(free), make }
        });
        let [start, end] = [0, 1].map(|end| {
            let joint = member.joints[end];
            let mp = joint.mp.unwrap_or(BySign::UNLIMITED);
            joint
                .is_connection()
                .then(|| Segment::point(whole[end], mp, BySign::UNLIMITED, joint.stiffness))
        });
        start.into_iter().chain(lengths).chain(end).collect()
    }

    /// The length beside one end of a member in which it does not yield.
    pub(crate) fn zone(&self, member: usize, end: usize) -> f64 {
        self.zone_with(member, end, &|section| &self.sections[section])
    }

    pub(crate) fn zone_with<'s>(
        &self,
        member: usize,
        end: usize,
        sections: &impl Fn(usize) -> &'s Section,
    ) -> f64 {
        match self.members[member].joints[end].zone {
            None => 0.0,
            Some(Zone::Length(length)) => length,
            Some(Zone::Haunch) => {
                let reach = |met: Meeting| met.reach(sections(self.members[met.member].section));
                // Between two haunches, only the length that both hold is safe from yield.
                let least = self.haunches_meeting(member, end).filter_map(reach).reduce(f64::min);
                least.unwrap_or(0.0).min(LONGEST_ZONE * self.members[member].length)
            }
        }
    }

    /// The haunches of other members that run into one end of this one.
    pub(crate) fn haunches_meeting(
        &self,
        member: usize,
        end: usize,
    ) -> impl Iterator<Item = Meeting> + '_ {
        let bar = &self.members[member];
        let away = if end == 0 { bar.axis } else { -bar.axis };
        let ends = (0..self.members.len()).cartesian_product(0..2);
        ends.filter_map(move |(index, other_end)| {
            let other = &self.members[index];
            let haunch =
                other.haunches[other_end].filter(|_| other.nodes[other_end] == bar.nodes[end])?;
            let Vector { x, y } = to_local(other.axis, away);
            let along = if other_end == 0 { x } else { -x };
            let across = if haunch.on_top { y } else { -y };
            (across > LEAST_SINE).then_some(Meeting { member: index, haunch, along, across })
        })
    }

    /// The cross-section at a distance along a member, if its section has a geometry.
    pub(crate) fn cross_section(&self, member: usize, at: f64) -> Option<Arc<CrossSection>> {
        let own = self.section_of(member).geometry.clone()?;
        if self.members[member].is_prismatic() {
            return Some(own);
        }
        let segments = self.segments(member);
        let varying = segments.iter().find_map(|segment| match &segment.make {
            Make::Varying(taper) if (segment.from..=segment.to).contains(&at) => taper.shape(at),
            _ => None,
        });
        Some(varying.and_then(|shape| own.reshaped(shape)).map_or(own, Arc::new))
    }

    /// The kilograms in a member, with its haunches, if its sections have a mass.
    pub(crate) fn mass_with<'s>(
        &self,
        member: usize,
        sections: &impl Fn(usize) -> &'s Section,
    ) -> Option<f64> {
        let segments = self.segments_with(member, sections);
        let lengths = segments.iter().filter(|segment| segment.to > segment.from);
        lengths.map(|s| Some(s.mass()?.iter().sum::<f64>() * (s.to - s.from) / 2.0)).sum()
    }
}

/// A haunch, and the direction in which another member leaves its node.
pub(crate) struct Meeting {
    /// The haunched member.
    pub member: usize,
    haunch: Haunch,
    /// The direction's part along the haunch, towards its tip.
    along: f64,
    /// Its part towards the haunch's face.
    across: f64,
}

impl Meeting {
    /// The distance from the node to the haunch's underside, if it is cut from this section.
    pub fn reach(&self, section: &Section) -> Option<f64> {
        let profile = flanged(section)?;
        let tee = self.haunch.tee(profile);
        let closing = self.across + tee * self.along / self.haunch.length;
        (closing > 0.0).then(|| (profile.h / 2.0 + tee) / closing)
    }
}

fn flanged(section: &Section) -> Option<&Flanged> {
    match &section.geometry.as_ref()?.geometry.shape {
        Shape::I(profile) => Some(profile),
        _ => None,
    }
}

/// The two parts of a haunch: the tee with its stem, and its flange running out to nothing.
fn haunched(
    section: &Section,
    haunch: Haunch,
    whole: [f64; 2],
    end: usize,
) -> Option<Vec<Arc<Taper>>> {
    let profile = *flanged(section)?;
    let deepest = Some(haunch.tee(&profile)).filter(|&tee| tee > 0.0)?;
    let at = |tee: f64| {
        let from_node = haunch.length * (1.0 - tee / deepest);
        if end == 0 { from_node } else { whole[1] - from_node }
    };
    let mut depths = vec![deepest, profile.tf.min(deepest), 0.0];
    depths.dedup();
    if end == 1 {
        depths.reverse();
    }
    let taper = |(first, last): (f64, f64)| {
        let shape = |tee: f64| Shape::Haunched { profile, tee, on_top: haunch.on_top };
        Arc::new(Taper::of_shapes([first, last].map(at), [section; 2], [first, last].map(shape)))
    };
    Some(depths.into_iter().tuple_windows().map(taper).collect())
}
