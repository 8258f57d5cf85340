//! What a hinge that has turned asks of the restraints beside it: 6.3.5 and Annex BB.3.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::braced::{Braced, SHEAR_MODULUS};
use super::demand::{Demand, greatest, interpolated};
use super::out_of_plane::{Length, between};
use super::state::Turned;
use super::{CheckKind, Finding};
use crate::readable::Measure;
use crate::section::eurocode::stable::{self, Hinged, PURLIN_OFFSET, TWO_FLANGES};
use crate::words::number;

/// A diagram is linear if its middle is this close to its chord, as a share of the greatest moment.
const LINEAR: f64 = 0.02;
/// A member with at most this share of its squash load is a beam.
const BEAM: f64 = 0.05;

/// The parts of a length that a stable length answers for, and their checks.
type Stable = (Vec<RangeInclusive<f64>>, Vec<Finding>);

/// The face that a moment compresses.
fn compressed(moment: f64) -> usize {
    usize::from(moment > 0.0)
}

impl Braced<'_> {
    /// The hinges that have turned, unless the member is of a kind that cannot twist away.
    pub fn hinges(&self) -> impl Iterator<Item = &Turned> {
        let hinges = self.loaded.state.hinges.iter();
        hinges.filter(|h| self.twists && h.element == self.member && !h.is_point && h.turns())
    }

    /// How far from a hinge its restraint may be: half the depth, 6.3.5.2(4).
    pub fn reach(&self, hinge: &Turned) -> f64 {
        self.loaded.survey.cut(self.member, hinge.at).properties.depth.unwrap_or(0.0) / 2.0
    }

    /// How far a hinge is from where both flanges are held. In a beam, a slab on the compression
    /// flange will do: 6.3.5.2(2).
    pub fn distance_to_stay(&self, hinge: &Turned) -> f64 {
        let squash = self.loaded.survey.cut(self.member, hinge.at).resistances(1, 1.0).n;
        let is_beam = -hinge.axial <= BEAM * squash;
        if is_beam && self.bracing.faces[compressed(hinge.amount.rotation)].is_continuous {
            return 0.0;
        }
        self.stays.iter().map(|stay| (stay - hinge.at).abs()).fold(f64::INFINITY, f64::min)
    }

    pub fn hinge_restraints(&self) -> Vec<Finding> {
        let finding = |hinge: &Turned| {
            let measured = [self.distance_to_stay(hinge), self.reach(hinge)];
            let [distance, reach] = measured.map(number);
            let working =
                format!("both flanges are held {distance} from the hinge, and h / 2 = {reach}");
            self.finding(CheckKind::HingeRestraint, hinge.at, measured, working)
        };
        self.hinges().map(finding).collect()
    }
}

impl Length<'_> {
    pub fn beside_hinges(&self) -> Stable {
        let (braced, [from, to]) = (self.braced, self.over);
        let mut stable = Stable::default();
        for hinge in braced.hinges() {
            let (reach, sense) = (braced.reach(hinge), hinge.amount.rotation);
            let ends = self.over.into_iter().filter(|end| (end - hinge.at).abs() <= reach);
            let end = greatest(ends, |end| -(end - hinge.at).abs());
            let Some(start) = end.or((from < hinge.at && hinge.at < to).then_some(hinge.at)) else {
                continue;
            };
            for limit in self.over.into_iter().filter(|&limit| limit != start) {
                let Some((part, finding)) = self.stable_length(start, limit, sense, true) else {
                    continue;
                };
                stable.0.push(part);
                stable.1.extend(finding);
            }
        }
        stable
    }

    /// The parts beside its held ends that are of class 1, within Mp and no longer than Lm.
    pub fn stable_ends(&self) -> Stable {
        let mut stable = Stable::default();
        let [from, to] = self.over;
        for (start, limit) in [(from, to), (to, from)] {
            let sense = self.braced.loaded.state.diagrams[self.braced.member].at(start).m;
            let Some((part, Some(finding))) = self.stable_length(start, limit, sense, false) else {
                continue;
            };
            let mut own =
                self.demands.iter().filter(|d| d.station.yields && part.contains(&d.station.at));
            let is_held = self.over.iter().all(|end| self.braced.stays.contains(end));
            if is_held
                && finding.passed
                && own.all(|d| d.class == 1 && d.moment.abs() <= d.characteristic().m)
            {
                stable.0.push(part);
                stable.1.push(finding);
            }
        }
        stable
    }

    /// From a hinge at `start` towards `limit`, as far as the next restraint to the flange that the
    /// hinge compresses. `None` for a shape that has no rule.
    fn stable_length(
        &self,
        start: f64,
        limit: f64,
        sense: f64,
        counts_tension_flange: bool,
    ) -> Option<(RangeInclusive<f64>, Option<Finding>)> {
        let (braced, face) = (self.braced, compressed(sense));
        let ordered = |end: f64| [start.min(end), start.max(end)];
        let nearest = |places: Vec<f64>| greatest(places, |x| -(x - start).abs()).unwrap_or(limit);
        // The section at the far restraint belongs to what lies beyond it.
        let part = |end: f64| match ordered(end) {
            [from, to] if end == limit => from..=to,
            [from, to] if end > start => from..=to.next_down(),
            [from, to] => from.next_up()..=to,
        };
        if braced.bracing.faces[face].is_continuous {
            let reversed = self.within(ordered(limit)).filter(|demand| demand.moment * sense < 0.0);
            return Some((part(nearest(reversed.map(|demand| demand.station.at).collect())), None));
        }
        // A restraint this close is the hinge's own.
        let own = braced.loaded.survey.cut(braced.member, start).properties.depth? / 2.0;
        let end = nearest(
            braced.inside(face, ordered(limit)).filter(|x| (x - start).abs() > own).collect(),
        );
        // A restraint to one flange ends the length only if that flange is compressed all the way.
        let reverses = self.within(ordered(end)).any(|demand| demand.moment * sense < 0.0);
        let end = if reverses { limit } else { end };
        let over = ordered(end);
        let (mut allowed, mut working) = self.lm(over)?;
        if counts_tension_flange
            && end == limit
            && let Some(longer) = self.ls(over, sense).filter(|ls| ls.0 > allowed)
        {
            (allowed, working) = longer;
        }
        let (measured, working) =
            ([over[1] - over[0], allowed], format!("{}: {working}", between(over)));
        Some((part(end), Some(braced.finding(CheckKind::StableLength, start, measured, working))))
    }

    fn within(&self, [from, to]: [f64; 2]) -> impl Iterator<Item = &Demand<'_>> {
        self.demands
            .iter()
            .filter(move |demand| from <= demand.station.at && demand.station.at <= to)
    }

    fn section(&self, demand: &Demand) -> Option<Hinged> {
        let cut = &demand.station.cut;
        Hinged::of(cut.shape.as_ref()?, self.braced.modulus, cut.sideways()?.torsion_constant)
    }

    fn flanges_factor(&self) -> f64 {
        let bar = &self.braced.loaded.survey.frame.members[self.braced.member];
        if bar.tapers_to.is_some() { TWO_FLANGES } else { 1.0 }
    }

    /// The values of something at the ends and the quarter points, and its greatest.
    fn quarters(&self, over: [f64; 2], of: impl Fn(&Demand) -> f64) -> ([f64; 5], f64) {
        let points =
            self.demands.iter().map(|demand| (demand.station.at, of(demand))).collect_vec();
        let at = |k: usize| interpolated(&points, over[0] + (over[1] - over[0]) * k as f64 / 4.0);
        (std::array::from_fn(at), self.within(over).map(of).fold(0.0, f64::max))
    }

    fn lm(&self, over: [f64; 2]) -> Option<(f64, String)> {
        let sections: Vec<Hinged> =
            self.within(over).map(|d| self.section(d)).collect::<Option<_>>()?;
        let section = sections.into_iter().reduce(Hinged::worse)?;
        let compression = self.within(over).map(|demand| demand.compression).fold(0.0, f64::max);
        // In a haunch it is the stress that varies as a moment does in a plain beam.
        let ([_, a, b, c, _], most) = self.quarters(over, |demand| demand.m().abs());
        let c1 = stable::c1(most, [a, b, c]);
        let length = self.flanges_factor() * section.lm(compression, c1);
        let [lm, n, index, c1] = [length, compression, section.torsion_index, c1].map(number);
        let iz =
            self.braced.loaded.survey.frame.units.readable(Measure::Small).show(section.radius);
        Some((
            length,
            format!("Lm = {lm}, from iz = {iz}, NEd = {n}, Wpl² / (A It) = {index} and C1 = {c1}"),
        ))
    }

    /// `None` unless the tension flange is held at intervals within Lm.
    fn ls(&self, over: [f64; 2], sense: f64) -> Option<(f64, String)> {
        let (braced, face) = (self.braced, 1 - compressed(sense));
        let held = [over[0]].into_iter().chain(braced.inside(face, over)).chain([over[1]]);
        let is_close = |(from, to)| self.lm([from, to]).is_some_and(|(lm, _)| to - from <= lm);
        if !braced.bracing.faces[face].is_continuous && !held.tuple_windows().all(is_close) {
            return None;
        }
        let sections: Vec<_> =
            self.within(over).map(|d| Some((d, self.section(d)?))).collect::<Option<_>>()?;
        let &(shallowest, section) = greatest(&sections, |(_, section)| -section.depth)?;
        let deepest = sections.iter().map(|(_, section)| section.depth).fold(0.0, f64::max);
        let steps = sections.iter().tuple_windows().filter(|(a, b)| a.1.depth != b.1.depth);
        let sloping: f64 = steps.map(|(a, b)| b.0.station.at - a.0.station.at).sum();
        let c = section.taper_factor(deepest, sloping / (over[1] - over[0]))?;
        let offset = PURLIN_OFFSET * section.plates.h + (deepest - section.plates.h) / 2.0;
        let plastic = |demand: &Demand| {
            demand.station.cut.resistances(1, sense).m * demand.station.cut.gamma.m0
        };
        let (ratios, most) = self.quarters(over, |demand| {
            (demand.moment * sense.signum() + offset * demand.compression) / plastic(demand)
        });
        let mut gradient = ("Cn", stable::any_gradient(ratios, most));
        let ([first, _, middle, _, last], peak) =
            self.quarters(over, |demand| demand.moment * sense.signum());
        if sloping == 0.0 && peak > 0.0 && (middle - (first + last) / 2.0).abs() <= LINEAR * peak {
            let eta = self.euler_over_torsional(shallowest, over[1] - over[0], offset)?;
            let cm = stable::linear_gradient(first.min(last) / peak, eta) / most.max(1.0).powi(2);
            gradient = if cm < gradient.1 { ("Cm (Mpl / (M + a N))²", cm) } else { gradient };
        }
        let length = self.flanges_factor() * gradient.1.sqrt() * section.lk() / c;
        let [ls, lk, factor, c] = [length, section.lk(), gradient.1, c].map(number);
        Some((length, format!("Ls = {ls}, from Lk = {lk}, {} = {factor} and c = {c}", gradient.0)))
    }

    /// η of BB.3.3.1.
    fn euler_over_torsional(&self, demand: &Demand, length: f64, offset: f64) -> Option<f64> {
        let (section, wave) = (demand.station.cut.sideways()?, (PI / length).powi(2));
        let euler = wave * section.inertia();
        let torsion = wave * section.warping_constant() + SHEAR_MODULUS * section.torsion_constant;
        Some(euler * (section.polar + offset * offset) / (euler * offset * offset + torsion))
    }
}
