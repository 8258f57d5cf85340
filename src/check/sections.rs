//! The rules for cross-sections under the factored loads: shear, the moment that it leaves, and the
//! stress in a section too slender to become plastic.

use indexmap::IndexMap;

use super::state::Loaded;
use super::survey::{Cut, Station};
use super::{CheckKind, Evidence, Finding};
use crate::readable::Measure;
use crate::section::CrossSection;
use crate::statics::{Capacity, Forces};
use crate::words::number;

/// Keeps a section that shear has used up from dividing by zero; its shear check has failed.
const REMNANT: f64 = 1e-3;

/// The worst of each check in each section.
struct Worst<'a> {
    loaded: &'a Loaded<'a>,
    findings: IndexMap<(usize, CheckKind), Finding>,
}

impl Loaded<'_> {
    pub(super) fn sections(&self) -> Vec<Finding> {
        let mut worst = Worst { loaded: self, findings: IndexMap::new() };
        for (member, stations) in self.stations.iter().enumerate() {
            let bar = &self.survey.frame.members[member];
            let bends = bar.pinned != [true; 2] || self.actions.bends(member);
            for station in stations.iter().filter(|station| station.yields) {
                if let Some(shape) = &station.cut.shape {
                    let weakened = weakened(shape, station.forces, station.shear);
                    if bends {
                        worst.shear(station, shape, weakened);
                    }
                    worst.stress(station, shape, weakened);
                }
            }
        }
        worst.findings.sort_by_cached_key(|(_, kind), _| *kind as u8);
        worst.findings.into_values().collect()
    }
}

impl Worst<'_> {
    fn record(
        &mut self,
        kind: CheckKind,
        station: &Station,
        measured: [f64; 2],
        working: impl Fn() -> String,
    ) {
        let bar = &self.loaded.survey.frame.members[station.member];
        let worst = self.findings.get(&(bar.section, kind));
        if worst.is_none_or(|worst| measured[0] / measured[1] > worst.utilisation) {
            let finding = Finding::at_most(kind, self.loaded.combination, &bar.name, measured);
            if worst.is_none_or(|worst| finding.exceeds(worst)) {
                let finding = finding.found(Evidence::Member(station.member), Some(station.at));
                self.findings.insert((bar.section, kind), finding.worked(working()));
            }
        }
    }

    fn shear(&mut self, station: &Station, shape: &CrossSection, weakened: Forces) -> Option<()> {
        let (resistance, area, shear) =
            (shape.shear_resistance()?, shape.shear_area()?, station.shear);
        let (strength, units) = (shape.strength?.design(), self.loaded.survey.frame.units);
        self.record(CheckKind::Shear, station, [shear, resistance], || {
            let (area, strength) = (
                units.readable(Measure::Area).show(area),
                units.readable(Measure::Stress).show(strength),
            );
            format!(
                "Vpl,Rd = Av (fy / γM0) / √3 = {area} × {strength} / √3 = {}",
                number(resistance)
            )
        });
        if shear > resistance / 2.0 {
            let used = Capacity::of(&station.cut.properties).utilisation(weakened);
            self.record(CheckKind::BendingWithShear, station, [used, 1.0], || {
                let (left, Forces { n, m }) =
                    (shape.moment_factor_under_shear(shear), station.forces);
                let [share, left, n, m] = [shear / resistance, left, n, m].map(number);
                format!(
                    "VEd / Vpl,Rd = {share} leaves {left} of Mpl,Rd, under NEd = {n} and MEd = {m}"
                )
            });
        }
        Some(())
    }

    fn stress(&mut self, station: &Station, shape: &CrossSection, weakened: Forces) -> Option<()> {
        let (Forces { n, m }, units) = (weakened, self.loaded.survey.frame.units);
        let class = shape.slenderness(station.forces.n, station.forces.m)?.class;
        if class == 3 {
            self.record(CheckKind::ElasticStress, station, [elastic_stress(shape, weakened), 1.0], || {
                let [n, m] = [n.abs(), m.abs()].map(number);
                let strength = shape.strength.map_or(0.0, |strength| strength.design());
                let [area, modulus, strength] = [(Measure::Area, shape.geometry.area), (Measure::Modulus, shape.wel()), (Measure::Stress, strength)]
                    .map(|(measure, value)| units.readable(measure).show(value));
                format!("σ at the worse face, from NEd / A = {n} / {area} and MEd / Wel = {m} / {modulus}, over fy / γM0 = {strength}")
            });
        } else if class == 4 {
            let (used, moment) = effective_stress(&station.cut, weakened);
            let resistance = station.cut.resistances(class, m);
            self.record(CheckKind::EffectiveSection, station, [used, 1.0], || {
                let [n, squash, m, bending] = [n.abs(), resistance.n, moment, resistance.m].map(number);
                format!("NEd / (Aeff fy / γM0) + (MEd + NEd eN) / (Weff fy / γM0) = {n} / {squash} + {m} / {bending}")
            });
        }
        Some(())
    }
}

/// The forces raised in the proportion in which shear lowers the resistance to each.
fn weakened(shape: &CrossSection, Forces { n, m }: Forces, shear: f64) -> Forces {
    let bending = shape.moment_factor_under_shear(shear);
    let Some(area) = shape.shear_area().filter(|_| bending < 1.0) else { return Forces { n, m } };
    let lost = (1.0 - bending) / (1.0 - shape.moment_factor_under_shear(f64::INFINITY));
    Forces {
        n: n / (1.0 - lost * area / shape.geometry.area).max(REMNANT),
        m: m / bending.max(REMNANT),
    }
}

/// The share of the effective section in use, and the moment about its centroid.
pub(super) fn effective_stress(cut: &Cut, Forces { n, m }: Forces) -> (f64, f64) {
    let (resistance, moment) = (cut.resistances(4, m), m.abs() + (-n).max(0.0) * cut.shift(4));
    (n.abs() / resistance.n + moment / resistance.m, moment)
}

/// The greatest elastic stress over the design strength.
pub(super) fn elastic_stress(shape: &CrossSection, Forces { n, m }: Forces) -> f64 {
    let geometry = &shape.geometry;
    let faces = geometry.heights.map(|z| (n / geometry.area - m * z / geometry.i).abs());
    shape.strength.map_or(0.0, |strength| faces[0].max(faces[1]) / strength.design())
}
