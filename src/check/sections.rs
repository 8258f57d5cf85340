//! The rules for cross-sections under the design loads: shear, the moment that it leaves, and the
//! stress in a section too slender to become plastic.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::{CheckKind, Evidence, Finding};
use crate::model::{Combination, Frame};
use crate::section::{self, CrossSection};
use crate::statics::poly::{self, Cubic};
use crate::statics::{Actions, Field, Forces, Piece, Strength};

/// Points along a piece at which the rules are applied, beside its ends and its peaks.
const SAMPLES: usize = 24;
/// Keeps a section that shear has used up from dividing by zero; its shear check has failed.
const REMNANT: f64 = 1e-3;

/// The worst of each check in each section, under one field of force.
#[derive(Default)]
pub(crate) struct SectionChecks {
    worst: IndexMap<(usize, CheckKind), Finding>,
    /// The sections that are class 4 at the stress they carry.
    pub slender: BTreeSet<usize>,
}

impl SectionChecks {
    pub fn new(
        frame: &Frame,
        combination: &Combination,
        actions: &Actions,
        strength: &Strength,
        field: &Field,
    ) -> Self {
        let mut checks = Self::default();
        for (member, piece) in actions.all_pieces() {
            let (yield_set, piece) =
                (strength.of(member, piece), actions.piece(field, member, piece));
            let Some(bar) = frame.members.get(member).filter(|_| !piece.is_point()) else {
                continue;
            };
            let middle = piece.position(0.5);
            let Some(mut shape) = frame.cross_section(member, middle) else { continue };
            if middle < frame.zone(member, 0) || middle > bar.length - frame.zone(member, 1) {
                continue;
            }
            let mut record = |kind: CheckKind, t: f64, measured: [f64; 2]| {
                let worst = checks.worst.get(&(bar.section, kind));
                if worst.is_none_or(|worst| measured[0] / measured[1] > worst.utilisation) {
                    let finding = Finding::at_most(kind, combination, &bar.name, measured);
                    if worst.is_none_or(|worst| finding.exceeds(worst)) {
                        checks.worst.insert(
                            (bar.section, kind),
                            finding.found(Evidence::Member(member), Some(piece.position(t))),
                        );
                    }
                }
            };
            let limits = |shape: &CrossSection| {
                let squashed = shape.squash_load().and_then(|np| shape.slenderness(-np, 0.0));
                let resistance = shape.shear_resistance().filter(|_| yield_set.first().bends());
                (resistance, squashed.is_some_and(|class| class.class > 2))
            };
            let (mut resistance, mut can_buckle) = limits(&shape);
            for t in stations(&piece) {
                if !yield_set.is_uniform() {
                    shape = frame.cross_section(member, piece.position(t)).unwrap_or(shape);
                    (resistance, can_buckle) = limits(&shape);
                }
                let (shape, forces, shear) = (&*shape, piece.at(t), piece.shear(t).abs());
                let weakened = weakened(shape, forces, shear);
                if let Some(resistance) = resistance {
                    record(CheckKind::Shear, t, [shear, resistance]);
                    if shear > resistance / 2.0 {
                        record(
                            CheckKind::BendingWithShear,
                            t,
                            [yield_set.at(t).utilisation(weakened), 1.0],
                        );
                    }
                }
                if can_buckle
                    && let Some(class @ 3..) =
                        shape.slenderness(forces.n, forces.m).map(|s| s.class)
                {
                    record(CheckKind::ElasticStress, t, [stress(shape, weakened), 1.0]);
                    if class == 4 && stays_slender(frame, shape, forces) {
                        checks.slender.insert(bar.section);
                    }
                }
            }
        }
        checks
    }

    pub fn utilisation(&self) -> f64 {
        Finding::worst(self.worst.values()).map_or(0.0, |worst| worst.utilisation)
    }

    pub fn findings(&self) -> impl Iterator<Item = Finding> + '_ {
        let kinds = [CheckKind::Shear, CheckKind::BendingWithShear, CheckKind::ElasticStress];
        kinds
            .into_iter()
            .flat_map(|kind| self.worst.values().filter(move |finding| finding.kind == kind))
            .cloned()
    }
}

/// The points of a piece at which its shear, moment or axial force peaks, and others between.
fn stations(piece: &Piece) -> impl Iterator<Item = f64> {
    let Cubic([_, b, c, d]) = piece.m;
    let peaks = poly::extremes(&[b, 2.0 * c, 3.0 * d])
        .into_iter()
        .chain(piece.m.turning_points())
        .chain(piece.n.turning_points());
    peaks.chain((1..SAMPLES).map(|k| k as f64 / SAMPLES as f64))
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

/// The greatest elastic stress over the design strength.
fn stress(shape: &CrossSection, Forces { n, m }: Forces) -> f64 {
    let geometry = &shape.geometry;
    let faces = geometry.heights.map(|z| (n / geometry.area - m * z / geometry.i).abs());
    shape.strength.map_or(0.0, |strength| faces[0].max(faces[1]) / strength.design())
}

/// Whether a section is still class 4 when its stress stands in for fy: EN 1993-1-1, 5.5.2(9).
fn stays_slender(frame: &Frame, shape: &CrossSection, forces: Forces) -> bool {
    let share = stress(shape, forces).min(1.0);
    let strength = shape
        .strength
        .map(|full| section::Strength::new(share * full.fy, full.gamma_m, frame.units));
    let stressed =
        CrossSection { profile: None, geometry: shape.geometry.clone(), strength, ..*shape };
    stressed.slenderness(forces.n, forces.m).is_some_and(|slenderness| slenderness.class == 4)
}
