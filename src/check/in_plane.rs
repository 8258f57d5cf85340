//! Members that buckle in the frame's plane: 6.3.1, and with bending 6.61.
//!
//! The frame's sway is in the second-order forces already, so a member buckles over its system
//! length: 5.2.2(7)(b).

use std::f64::consts::PI;
use std::sync::Arc;

use itertools::Itertools;

use super::demand::{self, Demand, SLIGHT, greatest, interpolated};
use super::state::Loaded;
use super::thin_walled::{Beam, Slice, Stresses, Under};
use super::{CheckKind, Evidence, Finding};
use crate::model::{Frame, Link, Restraint};
use crate::section::eurocode::flexural::Curve;
use crate::section::eurocode::interaction::{SWAY_CM, Strut};
use crate::statics::Actions;
use crate::units::Units;
use crate::words::number;

/// A member that leans less than about 30° from the vertical is tilted by the sway imperfection.
const UPRIGHT: f64 = 0.85;
/// A compression that varies by less than this share along a run is taken at its greatest.
const LEVEL: f64 = 0.01;
/// The frame's own mode sets Ncr only where it gives less than this share of Euler's load.
const DISTINCT: f64 = 0.98;
/// The buckling length of a strut with one end fixed and one pinned, as a share of its own.
pub(super) const PROPPED: f64 = 0.7;
/// A hinge within this share of a member's length from its end is at that end.
const AT_END: f64 = 0.01;

/// What the checks out of the plane need from those in it.
#[derive(Clone, Copy)]
pub(super) struct InPlane {
    pub strut: Strut,
    /// kyy.
    pub factor: f64,
}

/// The check of a strut by its curve.
pub(super) struct Flexural<'s> {
    pub strut: Strut,
    pub resistance: f64,
    demand: Demand<'s>,
    critical: f64,
    curve: Curve,
}

impl<'s> Flexural<'s> {
    /// `plane` is 0 in the frame's plane and 1 out of it. A section by numbers takes curve c, and
    /// one with no squash load has only its critical load.
    pub fn new(units: Units, demand: Demand<'s>, critical: f64, plane: usize) -> Self {
        let (cut, squash) = (&demand.station.cut, demand.characteristic().n);
        let curve = cut.shape.as_ref().map_or(Curve::C, |s| s.buckling_curves(units)[plane]);
        let slenderness = (squash / critical).sqrt();
        let reduced =
            if squash.is_finite() { curve.reduction(slenderness) * squash } else { critical };
        let resistance = reduced / cut.gamma.m1;
        let strut = Strut { slenderness, n: demand.compression / resistance };
        Self { strut, resistance, demand, critical, curve }
    }

    pub fn working(&self) -> String {
        let Self { strut: Strut { slenderness, .. }, resistance, demand, critical, curve } = *self;
        let (squash, gamma) = (demand.characteristic().n, demand.station.cut.gamma.m1);
        let [critical, squash, lambda, chi, gamma, nb] =
            [critical, squash, slenderness, curve.reduction(slenderness), gamma, resistance]
                .map(number);
        match demand.resistance.n.is_finite() {
            true => format!(
                "λ = √(NRk / Ncr) = √({squash} / {critical}) = {lambda}{}; curve {} gives χ = {chi}; Nb,Rd = χ NRk / γM1 = {chi} × {squash} / {gamma} = {nb}",
                if demand.class == 4 { ", on the effective area" } else { "" },
                curve.name()
            ),
            false => {
                format!("with no squash load, Nb,Rd = Ncr / γM1 = {critical} / {gamma} = {nb}")
            }
        }
    }
}

/// A run's sections in order, each with its distance along the run and the sign of its moments.
pub(super) type Along<'s> = [(f64, f64, Demand<'s>)];

impl Loaded<'_> {
    /// The findings of one run. `None` if it is not compressed, or lacks its stiffness.
    pub(super) fn in_plane(&self, run: &[Link]) -> Option<(InPlane, Vec<Finding>)> {
        let frame = self.survey.frame;
        let in_order = |link: &Link| {
            let mut stations = self.stations[link.member].clone();
            if link.is_reversed {
                stations.reverse();
            }
            stations
        };
        if run.iter().flat_map(|link| &self.stations[link.member]).all(|s| s.forces.n >= 0.0) {
            return None;
        }
        let stations = run.iter().flat_map(in_order).collect_vec();
        let mut demands = Demand::along(&stations, self.state.is_followed).into_iter();
        let (mut along, mut length) = (Vec::new(), 0.0);
        for link in run {
            let own = frame.members[link.member].length;
            let (start, sign) = if link.is_reversed { (length + own, -1.0) } else { (length, 1.0) };
            let demands = demands.by_ref().take(self.stations[link.member].len());
            along.extend(demands.map(|demand| (start + sign * demand.station.at, sign, demand)));
            length += own;
        }
        let rigidities =
            along.iter().map(|(x, _, demand)| Some((*x, demand.station.cut.rigidity()?)));
        let rigidities: Vec<_> = rigidities.collect::<Option<_>>()?;
        let by_force = greatest(along.iter().map(|point| &point.2), |demand| demand.compression)?;
        let by_share = greatest(along.iter().map(|point| &point.2), |demand| demand.n())?;
        let squashed = if by_share.n() > 0.0 { by_share } else { by_force };
        let (factor, basis) = self.critical_factor(run, &along, &rigidities, by_force.compression);
        let flexural = Flexural::new(frame.units, *squashed, factor * squashed.compression, 0);
        let strut = flexural.strut;
        if strut.n.is_nan() || strut.n < SLIGHT {
            return None;
        }
        let subject = frame.name_of_run(&run.iter().map(|link| link.member).collect_vec());
        let finding = |kind, demand: &Demand, measured, working| {
            let (member, at) = (demand.station.member, demand.station.at);
            let within = (run.len() > 1).then(|| frame.members[member].name.clone());
            Finding { within, ..Finding::at_most(kind, self.combination, &subject, measured) }
                .found(Evidence::Member(member), Some(at))
                .worked(working)
        };
        let measured = [squashed.compression, flexural.resistance];
        let mut findings = vec![finding(
            CheckKind::FlexuralBuckling,
            squashed,
            measured,
            format!("{basis}: {}", flexural.working()),
        )];

        let moments = moments(&along, &rigidities, self.state.is_followed);
        let varies = !stations.iter().all(|station| Arc::ptr_eq(&station.cut, &stations[0].cut));
        let cm = demand::moment_factor(&moments, has_one_point_load(self.actions, run), varies);
        let cm = if self.sways_alone(run) { cm.max(SWAY_CM) } else { cm };
        let (bent, m) = most_bent(&along, &moments)?;
        let factor = bent.bending().in_plane(cm, strut);
        if m >= SLIGHT {
            let [n, k, moment, rd, cm] =
                [strut.n, factor, m * bent.resistance.m, bent.resistance.m, cm].map(number);
            let working = format!(
                "NEd / Nb,Rd + kyy MEd / (MRk / γM1) = {n} + {k} × {moment} / {rd}, in class {} with Cm = {cm}",
                bent.class
            );
            findings.push(finding(
                CheckKind::BeamColumn,
                bent,
                [strut.n + factor * m, 1.0],
                working,
            ));
        }
        Some((InPlane { strut, factor }, findings))
    }

    /// The multiple of its axial forces that buckles a run, and what that rests on.
    fn critical_factor(
        &self,
        run: &[Link],
        along: &Along,
        rigidities: &[(f64, f64)],
        most: f64,
    ) -> (f64, String) {
        let (length, rigidity) = rigidities[rigidities.len() - 1];
        let is_level = along.iter().all(|point| point.2.compression >= (1.0 - LEVEL) * most);
        let is_uniform = rigidities.iter().all(|point| point.1 == rigidity);
        let euler = |rigidity: f64, length: f64| PI * PI * rigidity / (length * length * most);
        let least = rigidities.iter().map(|point| point.1).fold(f64::INFINITY, f64::min);
        let (own, basis) = if self.sways_alone(run) {
            (
                euler(least, 2.0 * length),
                format!("Lcr = {}, as one end is free", number(2.0 * length)),
            )
        } else if is_level && is_uniform {
            (euler(rigidity, length), format!("Lcr = {}", number(length)))
        } else {
            let forces = along.iter().map(|point| (point.0, -point.2.compression)).collect_vec();
            let slice = |x: f64| Slice {
                flanges: [[interpolated(rigidities, x), 0.0, 0.0], [0.0; 3], [0.0; 3]],
                torsion: rigidity,
                stresses: [
                    Stresses { force: interpolated(&forces, x), ..Stresses::default() },
                    Stresses::default(),
                ],
            };
            // Nodes where the section or the force jumps keep the integrals true.
            let jumps = along.iter().tuple_windows().filter(|(a, b)| {
                let step = (a.2.compression - b.2.compression).abs();
                a.0 == b.0 && (a.2.station.member != b.2.station.member || step > LEVEL * most)
            });
            let mut beam = Beam::new([0.0, length], &jumps.map(|(a, _)| a.0).collect_vec(), slice);
            [0.0, length].into_iter().for_each(|end| beam.fork(end));
            (
                beam.critical(Under::Compression),
                format!("Ncr is an eigenvalue over a length of {}", number(length)),
            )
        };
        let in_mode = run
            .iter()
            .filter_map(|link| self.critical.in_mode.get(&link.member))
            .copied()
            .reduce(f64::max);
        match in_mode.map(|critical| critical / most) {
            Some(factor) if factor < DISTINCT * own => {
                (factor, "Ncr is that of the frame's lowest mode".into())
            }
            _ => match self.restrained(run, euler(least, PROPPED * length) * most) {
                Some((critical, why)) if DISTINCT * critical / most > own => {
                    (critical / most, why.into())
                }
                _ => (own, basis),
            },
        }
    }

    /// The least that a run's Ncr can be, by what restrains its ends, and what that rests on. It is
    /// `propped` with one end fixed and the other pinned.
    fn restrained(&self, run: &[Link], propped: f64) -> Option<(f64, &'static str)> {
        let frame = self.survey.frame;
        let is_own = |element: usize| run.iter().any(|link| link.member == element);
        let meets = |node: usize| run.iter().any(|link| frame.ends(link.member).contains(&node));
        let mut softening = self
            .state
            .softening
            .iter()
            .map(|place| place.element)
            .filter(|&element| !is_own(element));
        let is_elastic = self.state.looks_ahead
            && self.state.hinges.is_empty()
            && !softening.any(|element| frame.ends(element).into_iter().any(meets));
        let thrusts = run.iter().filter_map(|link| self.critical.thrusts.get(link.member));
        let in_frame = thrusts.copied().reduce(f64::max)?;
        if is_elastic || (in_frame <= propped && self.is_built_in(run)) {
            return Some((in_frame, "Ncr is its force as the elastic frame buckles"));
        }
        self.is_built_in(run).then_some((propped, "Lcr = 0.7 L, as a support fixes one end"))
    }

    /// Whether a support holds one end of a run rigidly, which no hinge elsewhere can undo. The run
    /// may itself have a hinge at its other end, and no other.
    fn is_built_in(&self, run: &[Link]) -> bool {
        let frame = self.survey.frame;
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let ends = [(first.member, first.is_reversed), (last.member, !last.is_reversed)]
            .map(|(member, is_end)| (member, usize::from(is_end)));
        let yields_only_at = |(member, end): (usize, usize)| {
            let at = frame.members[member].length * end as f64;
            let mut own = (self.state.softening.iter())
                .filter(|place| run.iter().any(|link| link.member == place.element));
            own.all(|place| {
                place.element == member
                    && (place.at - at).abs() <= AT_END * frame.members[member].length
            })
        };
        self.state.looks_ahead
            && (0..2).any(|k| is_fixed(frame, ends[k]) && yields_only_at(ends[1 - k]))
    }

    /// Whether a run has a free end that the sway imperfection does not disturb.
    fn sways_alone(&self, run: &[Link]) -> bool {
        let is_upright = self.survey.frame.members[run[0].member].axis.y.abs() >= UPRIGHT;
        run.iter().any(|link| self.survey.topology.free_ends[link.member].is_some())
            && !(self.state.sway != 0.0 && is_upright)
    }
}

/// M / MRd along a run. kyy allows for the run's own bowing, so that is taken out of moments of
/// second order. What its hinges add stays in.
pub(super) fn moments(
    along: &Along,
    rigidities: &[(f64, f64)],
    is_followed: bool,
) -> Vec<(f64, f64)> {
    let thrust = along.iter().map(|point| point.2.compression).fold(f64::INFINITY, f64::min);
    let thrust = if is_followed { thrust } else { 0.0 };
    let curvatures = along
        .iter()
        .zip(rigidities)
        .map(|((x, sign, demand), (_, rigidity))| (*x, sign * demand.station.forces.m / rigidity));
    let (mut rises, mut slope) = (vec![0.0], 0.0);
    for ((from, first), (to, last)) in curvatures.tuple_windows() {
        let step = to - from;
        rises.push(rises[rises.len() - 1] + step * (slope + step * (2.0 * first + last) / 6.0));
        slope += step * (first + last) / 2.0;
    }
    let chord = rises[rises.len() - 1] / along[along.len() - 1].0;
    let share = |(&(x, sign, demand), rise): (&(f64, f64, Demand), f64)| {
        let moment = sign * demand.moment + thrust * (rise - chord * x);
        (x, Demand { moment, ..demand }.m())
    };
    along.iter().zip(rises).map(share).collect()
}

/// The section with the greatest of a run's `moments`, and the size of that.
pub(super) fn most_bent<'a, 's>(
    along: &'a Along<'s>,
    moments: &[(f64, f64)],
) -> Option<(&'a Demand<'s>, f64)> {
    greatest(along.iter().zip(moments).map(|(own, m)| (&own.2, m.1.abs())), |own| own.1)
}

pub(super) fn has_one_point_load(actions: &Actions, run: &[Link]) -> bool {
    let loads = || run.iter().map(|link| &actions.loading.growing.members[link.member]);
    let points = loads().map(|loads| loads.points.len()).sum::<usize>() + run.len() - 1;
    points == 1 && loads().all(|loads| loads.lines.is_empty())
}

/// Whether a support holds this end of this member rigidly.
pub(super) fn is_fixed(frame: &Frame, (member, end): (usize, usize)) -> bool {
    let (bar, node) = (&frame.members[member], frame.members[member].nodes[end]);
    frame.nodes[node].restraints() == [Restraint::Held; 3]
        && frame.bearings.iter().all(|bearing| bearing.node != node)
        && !bar.pinned[end]
        && !bar.joints[end].is_connection()
}
