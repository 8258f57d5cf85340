//! Groups of axles that cross a path, and the places at which they can stand.

use itertools::Itertools;
use serde::Serialize;

use super::{Combination, CurveLoad, Frame, Link, Load, Term, Vector, to_local};
use crate::order::Ordered;
use crate::words::figures;

/// Places this close, as a share of a member, are one.
pub(crate) const SAME_PLACE: f64 = 1e-9;

/// A frame's moving loads.
#[derive(Clone, Debug, Default)]
pub(crate) struct Moving {
    pub trains: Vec<Train>,
    /// Whether the combinations already hold the trains, standing at chosen positions.
    pub is_placed: bool,
    /// How those positions were chosen.
    pub crossings: Vec<Crossing>,
}

/// Axles that keep their spacing as they cross a path.
#[derive(Clone, Debug)]
pub(crate) struct Train {
    pub name: String,
    pub case: usize,
    /// Never empty.
    pub path: Vec<Link>,
    /// Never empty.
    pub axles: Vec<Axle>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Axle {
    pub at: f64,
    /// In global axes; in a grillage, `y` is upwards.
    pub force: Vector,
}

/// Where a train stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stand {
    /// The distance along the path of the point from which its axles are measured.
    pub at: f64,
    /// Whether they are measured back towards the path's start.
    pub is_reversed: bool,
}

/// How the worst position of a moving load was found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Crossing {
    /// The load's name, which is that of its case unless that is `default` or has several.
    pub load: String,
    /// The node from which positions are measured along the path.
    pub from: String,
    /// What the positions are worst for.
    pub worst_for: &'static str,
    /// The number of analyses in the search.
    pub tried: usize,
    /// The greatest distance between the positions that were tried first.
    pub step: f64,
    /// The distance within which each worst position was then closed in.
    pub within: f64,
    /// The share by which a result differs at the best position tried beside its worst one.
    pub change: f64,
}

impl Stand {
    /// The distance of an axle along the path.
    pub fn of(self, axle: &Axle) -> f64 {
        self.at + if self.is_reversed { -axle.at } else { axle.at }
    }
}

impl Train {
    /// Each link with the distance along the path at which it starts, and its length.
    pub fn links<'a>(&'a self, frame: &'a Frame) -> impl Iterator<Item = (Link, f64, f64)> + 'a {
        self.path.iter().scan(0.0, |start, &link| {
            let (.., length) = frame.crossed(link.member);
            Some((link, std::mem::replace(start, *start + length), length))
        })
    }

    pub fn length(&self, frame: &Frame) -> f64 {
        self.links(frame).map(|(.., length)| length).sum()
    }

    /// The name of the node at which the path starts.
    pub fn origin<'a>(&self, frame: &'a Frame) -> &'a str {
        let Link { member, is_reversed } = self.path[0];
        &frame.nodes[frame.crossed(member).1[usize::from(is_reversed)]].name
    }

    /// The values of `is_reversed` that load the frame differently.
    pub fn ways(&self) -> &'static [bool] {
        let axles = self.axles.iter().ordered_by(|a, b| a.at.total_cmp(&b.at)).collect_vec();
        let (first, last) = (axles[0].at, axles[axles.len() - 1].at);
        let is_mirrored = |(a, b): (&&Axle, &&Axle)| {
            a.force == b.force && (a.at + b.at - first - last).abs() <= SAME_PLACE * (last - first)
        };
        if axles.iter().zip(axles.iter().rev()).all(is_mirrored) {
            &[false]
        } else {
            &[false, true]
        }
    }

    /// The link under a point of the path, and the distance along its member.
    pub fn locate(&self, frame: &Frame, along: f64) -> Option<(Link, f64)> {
        self.links(frame).find_map(|(link, start, length)| {
            let share = (along - start) / length;
            let at = if link.is_reversed { start + length - along } else { along - start };
            (-SAME_PLACE..=1.0 + SAME_PLACE).contains(&share).then_some((link, at))
        })
    }

    /// The axles that are on the path.
    pub fn loads(&self, frame: &Frame, stand: Stand) -> Vec<Load> {
        let load = |axle: &Axle| {
            let (link, at) = self.locate(frame, stand.of(axle))?;
            Some(axle.load(frame, link.member, at))
        };
        self.axles.iter().filter_map(load).collect()
    }

    /// In order, the positions that put an axle on a node or on one of each member's `marks`.
    pub fn stops(
        &self,
        frame: &Frame,
        is_reversed: bool,
        marks: impl Fn(usize) -> Vec<f64>,
    ) -> Vec<f64> {
        let points = self.links(frame).flat_map(|(link, start, length)| {
            let own = marks(link.member).into_iter().chain([0.0, length]);
            own.map(move |at| start + if link.is_reversed { length - at } else { at })
        });
        let datum = Stand { at: 0.0, is_reversed };
        let stops =
            points.flat_map(|point| self.axles.iter().map(move |axle| point - datum.of(axle)));
        let near = SAME_PLACE * self.shortest(frame);
        stops.sorted_by(f64::total_cmp).dedup_by(|a, b| (b - a).abs() <= near).collect()
    }

    /// The length of the path's shortest member.
    pub fn shortest(&self, frame: &Frame) -> f64 {
        self.links(frame).map(|(.., length)| length).fold(f64::INFINITY, f64::min)
    }

    /// Such as "crane at 4.5 m, reversed".
    pub fn label(&self, frame: &Frame, stand: Option<Stand>) -> String {
        let Some(Stand { at, is_reversed }) = stand else { return format!("{} off", self.name) };
        let at = if at.abs() <= SAME_PLACE * self.shortest(frame) { 0.0 } else { at };
        let way = if is_reversed { ", reversed" } else { "" };
        format!("{} at {} {}{way}", self.name, figures(at, 6), frame.units.length.symbol())
    }
}

impl Axle {
    /// The axle as a load at a distance along a member.
    pub fn load(&self, frame: &Frame, member: usize, at: f64) -> Load {
        if let Some((whole, _)) = frame.masonry_of(member) {
            let (at, force) = (at.clamp(0.0, whole.curve.length), self.force.with(0.0));
            return Load::OnCurve { member, load: CurveLoad::Point { at, force } };
        }
        let bar = &frame.members[member];
        let end = [0.0, bar.length]
            .into_iter()
            .find(|end| (at - end).abs() <= 2.0 * SAME_PLACE * bar.length);
        let Vector { x: along, y: across } =
            to_local(frame.kind.in_elevation(bar.axis), self.force);
        Load::Point {
            member,
            at: end.unwrap_or(at).clamp(0.0, bar.length),
            force: [along, across, 0.0],
        }
    }
}

impl Frame {
    /// Whether some load has yet to be given its positions.
    pub(crate) fn has_moving_loads(&self) -> bool {
        !self.moving.is_placed
            && self.combinations.iter().any(|c| self.trains_in(c).next().is_some())
    }

    /// Each train that acts in a combination, with the term that brings it in.
    pub(crate) fn trains_in<'a>(
        &'a self,
        combination: &'a Combination,
    ) -> impl Iterator<Item = (usize, Term)> + 'a {
        self.moving.trains.iter().enumerate().filter_map(|(index, train)| {
            let is_own = |term: &&Term| {
                term.factor != 0.0
                    && self.cases[term.case].arranges.unwrap_or(term.case) == train.case
            };
            Some((index, *combination.terms.iter().find(is_own)?))
        })
    }
}

impl Combination {
    /// Its name, with notes on how its loads are arranged.
    pub fn name_with(&self, notes: &[String]) -> String {
        match (self.name.as_str(), notes.join("; ")) {
            (name, _) if notes.is_empty() => name.into(),
            ("default", notes) => notes,
            (name, notes) => format!("{name} [{notes}]"),
        }
    }
}
