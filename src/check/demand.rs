//! The forces along a length of member, as shares of the resistances that 6.3 starts from.

use std::sync::Arc;

use itertools::Itertools;

use super::survey::{Cut, Station};
use crate::section::eurocode::interaction::{self, Bending, LEAST_CM};
use crate::section::{Axis, Shape};
use crate::statics::{Capacity, Forces};

/// A force below this share of its resistance asks for no check of buckling.
pub(super) const SLIGHT: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(super) struct Demand<'s> {
    pub station: &'s Station,
    pub class: u8,
    /// Zero under tension.
    pub compression: f64,
    /// With that of any shift of the effective centroid.
    pub moment: f64,
    /// NRk / γM1 and MRk / γM1.
    pub resistance: Forces,
}

impl<'s> Demand<'s> {
    /// A length has the class of its most stressed section, with both its forces raised until it
    /// yields. A strut is then classed as a strut however little it is bent, and a beam is not
    /// classed as one where its moment passes through zero.
    ///
    /// `is_within_yield` says that any excess over Mp is rounding.
    pub fn along(stations: &'s [Station], is_within_yield: bool) -> Vec<Self> {
        let shares = |station: &Station| {
            let Forces { n, m } = station.cut.resistances(1, station.forces.m);
            Forces { n: per(station.forces.n.min(0.0), n), m: per(station.forces.m, m) }
        };
        let size = |station: &&Station| shares(station).m.abs() - shares(station).n;
        let worst = stations.iter().filter(|s| s.yields).max_by(|a, b| size(a).total_cmp(&size(b)));
        let at_yield = worst.map_or(Forces::default(), |worst| {
            let forces = Forces { n: worst.forces.n.min(0.0), ..worst.forces };
            let used = Capacity::of(&worst.cut.properties).utilisation(forces);
            Forces { n: per(shares(worst).n, used), m: per(shares(worst).m.abs(), used) }
        });
        let mut last: Option<(&Arc<Cut>, f64, u8)> = None;
        let of_station = |station: &'s Station| {
            let (cut, sign) = (&station.cut, station.forces.m.signum());
            let class = match last {
                Some((known, side, class)) if Arc::ptr_eq(known, cut) && side == sign => class,
                _ => class(cut, Forces { m: sign * at_yield.m, ..at_yield }).unwrap_or(1),
            };
            last = Some((cut, sign, class));
            Self::new(station, class, is_within_yield)
        };
        stations.iter().map(of_station).collect()
    }

    pub fn new(station: &'s Station, class: u8, is_within_yield: bool) -> Self {
        let (cut, sign) = (&station.cut, station.forces.m.signum());
        let (Forces { n, m }, scale) = (cut.resistances(class, sign), cut.gamma.m0 / cut.gamma.m1);
        let compression = (-station.forces.n).max(0.0);
        let most = if is_within_yield && station.yields && class <= 2 { m } else { f64::INFINITY };
        let moment = sign * (station.forces.m.abs().min(most) + compression * cut.shift(class));
        Self {
            station,
            class,
            compression,
            moment,
            resistance: Forces { n: n * scale, m: m * scale },
        }
    }

    pub fn n(&self) -> f64 {
        per(self.compression, self.resistance.n)
    }

    /// With the sign of the moment.
    pub fn m(&self) -> f64 {
        per(self.moment, self.resistance.m)
    }

    /// NRk and MRk.
    pub fn characteristic(&self) -> Forces {
        let gamma = self.station.cut.gamma.m1;
        Forces { n: self.resistance.n * gamma, m: self.resistance.m * gamma }
    }

    /// The row of table B.1.
    pub fn bending(&self) -> Bending {
        let Some(shape) = &self.station.cut.shape else { return Bending::Minor };
        match shape.geometry.shape {
            _ if self.class > 2 => Bending::Elastic,
            Shape::Box { .. } | Shape::Tube { .. } => Bending::Major,
            Shape::I(_) | Shape::Haunched { .. } if shape.geometry.axis == Axis::Major => {
                Bending::Major
            }
            _ => Bending::Minor,
        }
    }
}

/// The first of the greatest.
pub(super) fn greatest<T>(
    items: impl IntoIterator<Item = T>,
    size: impl Fn(&T) -> f64,
) -> Option<T> {
    items.into_iter().min_by(|a, b| size(b).total_cmp(&size(a)))
}

/// Zero where there is no strength, as in a bar that goes slack.
fn per(force: f64, strength: f64) -> f64 {
    if strength > 0.0 { force / strength } else { 0.0 }
}

/// The class under these shares of the squash load and of the plastic moment.
fn class(cut: &Cut, Forces { n, m }: Forces) -> Option<u8> {
    let shape = cut.shape.as_ref()?;
    Some(shape.slenderness(n * shape.squash_load()?, m * shape.plastic_moment()?)?.class)
}

/// The value at `x` on the line through `points`, which are in order.
pub(super) fn interpolated(points: &[(f64, f64)], x: f64) -> f64 {
    let next = points.partition_point(|point| point.0 < x).min(points.len() - 1);
    let ((from, first), (to, last)) = (points[next.saturating_sub(1)], points[next]);
    if to > from { first + (last - first) * ((x - from) / (to - from)).min(1.0) } else { last }
}

/// Cm of table B.3 on the greatest of `points`, each a distance and M / MRd. The span moment is that
/// at the middle, or a peak in the middle half if that gives more. Where the section `varies`, an
/// end moment is the greatest in its quarter, such as at the tip of a haunch.
pub(super) fn moment_factor(points: &[(f64, f64)], is_point_load: bool, varies: bool) -> f64 {
    let (first, last) = (points[0], points[points.len() - 1]);
    let place = |share: f64| first.0 + share * (last.0 - first.0);
    let within = |from: f64, to: f64| {
        let range = place(from)..=place(to);
        points.iter().filter(move |point| range.contains(&point.0)).map(|point| point.1)
    };
    let middle = interpolated(points, place(0.5));
    let ends =
        [(first.1, 0.0), (last.1, 0.75)].map(|(end, from)| match varies && end * middle < 0.0 {
            true => greatest(within(from, from + 0.25), |m| m * end).unwrap_or(end),
            false => end,
        });
    let (low, high) = within(0.25, 0.75).minmax().into_option().unwrap_or((middle, middle));
    let peaks = [
        (low < ends[0].min(ends[1])).then_some(low),
        (high > ends[0].max(ends[1])).then_some(high),
    ];
    let equivalent = peaks.into_iter().flatten().chain([middle]).map(|span| {
        let most = span.abs().max(ends[0].abs()).max(ends[1].abs());
        interaction::moment_factor(ends, span, is_point_load) * most
    });
    let most = points.iter().map(|point| point.1.abs()).fold(0.0, f64::max);
    if most > 0.0 { (equivalent.fold(0.0, f64::max) / most).max(LEAST_CM) } else { 1.0 }
}
