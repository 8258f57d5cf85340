//! Members that buckle out of the frame's plane, length by length between their torsional
//! restraints: 6.3.1, 6.3.2 and 6.3.3.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::braced::Braced;
use super::demand::{self, Demand, SLIGHT, greatest};
use super::in_plane::{Flexural, InPlane};
use super::state::Loaded;
use super::survey::Station;
use super::thin_walled::Under;
use super::{CheckKind, Finding};
use crate::model::Bracing;
use crate::section::eurocode::interaction::Strut;
use crate::words::number;

/// A length between torsional restraints, or from the last of them to a free tip.
pub(super) struct Length<'a> {
    pub braced: &'a Braced<'a>,
    pub over: [f64; 2],
    pub demands: Vec<Demand<'a>>,
    in_plane: Option<InPlane>,
    /// Its check as a strut, if it is one.
    flexural: Option<(Strut, Finding)>,
    /// The multiple of its moments that buckles it; infinite if it is bent about its weaker axis.
    critical: f64,
}

impl Loaded<'_> {
    /// The worst of each check in one member, were it held so.
    pub(super) fn out_of_plane(
        &self,
        member: usize,
        bracing: &Bracing,
        in_plane: Option<InPlane>,
    ) -> Vec<Finding> {
        let Some(braced) = Braced::new(self, member, bracing) else { return Vec::new() };
        let stations = self.survey.stations(member, &self.state.diagrams[member], &braced.places());
        let mut findings = braced.hinge_restraints();
        for over in braced.lengths() {
            let own = stations.iter().filter(|s| over[0] <= s.at && s.at <= over[1]);
            let own: Vec<Station> = own.cloned().collect();
            findings.extend(Length::new(&braced, over, &own, in_plane).findings());
        }
        let kinds = findings.iter().map(|finding| finding.kind).unique();
        let worst = |kind| Finding::worst(findings.iter().filter(|finding| finding.kind == kind));
        kinds.filter_map(worst).cloned().collect()
    }
}

impl<'a> Length<'a> {
    fn new(
        braced: &'a Braced<'a>,
        over: [f64; 2],
        stations: &'a [Station],
        in_plane: Option<InPlane>,
    ) -> Self {
        let demands = Demand::along(stations, braced.loaded.state.is_followed);
        let beam = braced.beam(over);
        let squashed = greatest(&demands, |demand| demand.n()).filter(|demand| demand.n() > 0.0);
        let flexural = squashed.map(|demand| {
            let critical = beam.critical(Under::Compression) * demand.compression;
            let own = Flexural::new(braced.loaded.survey.frame.units, *demand, critical, 1);
            let measured = [demand.compression, own.resistance];
            let working = format!("{}: {}", between(over), own.working());
            (
                own.strut,
                braced.finding(CheckKind::OutOfPlaneBuckling, demand.station.at, measured, working),
            )
        });
        let is_bent = braced.can_tip && demands.iter().any(|demand| demand.moment != 0.0);
        let critical = if is_bent { beam.critical(Under::Bending) } else { f64::INFINITY };
        let flexural = flexural.filter(|(strut, _)| strut.n >= SLIGHT);
        Self { braced, over, demands, in_plane, flexural, critical }
    }

    /// Beside a hinge the stable lengths hold, and the rest of the length must pass elastically.
    fn findings(&self) -> Vec<Finding> {
        let (mut stable, mut findings) = self.beside_hinges();
        let mut elastic = self.elastic(&stable);
        if elastic.iter().any(|finding| !finding.passed) {
            // What would be stable at a hinge is stable short of one.
            let (further, lengths) = self.stable_ends();
            stable.extend(further);
            let again = self.elastic(&stable);
            if again.iter().all(|finding| finding.passed) {
                elastic = [lengths, again].concat();
            }
        }
        findings.extend(self.flexural.iter().map(|(_, finding)| finding.clone()).chain(elastic));
        findings
    }

    /// 6.54, 6.61 and 6.62, under the moments outside the `stable` parts.
    fn elastic(&self, stable: &[RangeInclusive<f64>]) -> Vec<Finding> {
        let is_left = |demand: &&Demand| {
            demand.station.yields && !stable.iter().any(|part| part.contains(&demand.station.at))
        };
        let Some(bent) = greatest(self.demands.iter().filter(is_left), |demand| demand.m().abs())
        else {
            return Vec::new();
        };
        let (moment, characteristic) = (bent.moment.abs(), bent.characteristic().m);
        let Some(shape) = bent
            .station
            .cut
            .shape
            .as_ref()
            .filter(|_| bent.m() != 0.0 && characteristic.is_finite())
        else {
            return Vec::new();
        };
        let (curve, critical) = (shape.lateral_curve(), self.critical * moment);
        let slenderness = (characteristic / critical).sqrt();
        let chi = curve.reduction(slenderness);
        let resistance = chi * bent.resistance.m;
        let (m, twists) = (moment / resistance, self.braced.twists || chi < 1.0);
        if m < SLIGHT {
            return Vec::new();
        }
        let finding = |kind, measured, working: String| {
            self.braced.finding(
                kind,
                bent.station.at,
                measured,
                format!("{}: {working}", between(self.over)),
            )
        };
        let [med, rk, rd, gamma] =
            [moment, characteristic, resistance, bent.station.cut.gamma.m1].map(number);
        let mut findings = Vec::new();
        if twists {
            let [critical, lambda, chi] = [critical, slenderness, chi].map(number);
            let working = format!(
                "λLT = √(MRk / Mcr) = √({rk} / {critical}) = {lambda}, in class {}; curve {} gives χLT = {chi}; Mb,Rd = χLT MRk / γM1 = {chi} × {rk} / {gamma} = {rd}",
                bent.class,
                curve.curve.name()
            );
            let lateral =
                finding(CheckKind::LateralTorsionalBuckling, [moment, resistance], working);
            findings.push(Finding { clause: curve.clause(), ..lateral });
        }
        let mut interaction = |kind, n: f64, (name, factor): (&str, f64)| {
            let working = format!(
                "NEd / Nb,Rd + {name} MEd / Mb,Rd = {} + {} × {med} / {rd}",
                number(n),
                number(factor)
            );
            findings.push(finding(kind, [n + factor * m, 1.0], working));
        };
        if let Some(InPlane { strut, factor }) = self.in_plane.filter(|_| chi < 1.0) {
            interaction(CheckKind::BeamColumn, strut.n, ("kyy", factor));
        }
        if let Some((strut, _)) = self.flexural {
            let factor = match twists {
                true => bent.bending().twisting(self.moment_factor(), strut),
                false => {
                    let in_plane = self.in_plane.map_or(1.0, |in_plane| in_plane.factor);
                    let is_turned =
                        shape.geometry.is_open() || shape.geometry.i < shape.geometry.i_minor;
                    bent.bending().untwisted(in_plane, !self.braced.can_tip && is_turned)
                }
            };
            interaction(CheckKind::BeamColumnOutOfPlane, strut.n, ("kzy", factor));
        }
        findings
    }

    /// CmLT, which table B.3 gives only for a length with nothing between its ends.
    fn moment_factor(&self) -> f64 {
        if !self.braced.is_bare(self.over) {
            return 1.0;
        }
        let points =
            self.demands.iter().map(|demand| (demand.station.at, demand.m())).collect_vec();
        demand::moment_factor(&points, false, false)
    }
}

pub(super) fn between([from, to]: [f64; 2]) -> String {
    format!("from {} to {}", number(from), number(to))
}
