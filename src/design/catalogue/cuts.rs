//! What an elastic failure of one design says about the others.

use itertools::Itertools;

use super::checker::{Checker, Criterion};
use super::expansion::{Base, Expansion, Trust};
use super::gauge::Gauge;
use super::mechanisms::EASE;
use super::space::{Range, Table, only};
use crate::check::{CheckKind, Evidence, FIRST_ORDER_LIMIT, Finding};
use crate::elastic::Mode;
use crate::model::Properties;
use crate::statics::{Deformation, add_scaled, dot};

/// How many of a combination's mechanisms are coupled with each buckling mode.
const COUPLED: usize = 3;

/// Cuts of one topic say much the same, so a newer one replaces an older.
pub(super) type Topic = (CheckKind, usize);

pub(super) struct Cut {
    pub topic: Topic,
    expansion: Expansion,
    rule: Rule,
}

enum Rule {
    /// The reading is a movement, with this limit.
    Limit(f64),
    /// The reading is `normal · forces` in a member of this group, or of a given section.
    Yield { group: Option<usize>, normal: Deformation },
    /// The reading is the work of the axial forces in a buckled shape. The critical factor is at
    /// most the shape's energy over that work.
    Buckling { combination: usize, energy: Table, utilisation: f64 },
}

impl Checker<'_> {
    pub fn topic(&self, finding: &Finding) -> Topic {
        let place = match (finding.evidence.member(), finding.evidence) {
            (Some(member), _) => self.space.frame.members[member].section,
            (None, Evidence::Limit { limit, .. }) => limit,
            (None, _) => 0,
        };
        (finding.kind, place)
    }

    pub fn cut(&self, base: &Base, finding: &Finding, trust: Trust) -> Option<Cut> {
        let gauge = Gauge::of(&self.space.frame, finding)?;
        let expansion = base.expand(self, &gauge, finding.value, trust)?;
        let rule = match finding.evidence {
            Evidence::Yield { member, normal } => {
                Rule::Yield { group: self.space.groups[member], normal }
            }
            _ => Rule::Limit(finding.limit),
        };
        Some(Cut { topic: self.topic(finding), expansion, rule })
    }

    /// An estimate. `utilisation` is that of the design's strength, without regard to buckling.
    pub fn buckling_cut(
        &self,
        base: &Base,
        combination: usize,
        mode: &Mode,
        utilisation: f64,
    ) -> Option<Cut> {
        let (space, pick) = (self.space, base.pick);
        let expansion =
            base.expand(self, &Gauge::of_mode(&space.frame, mode), mode.work, Trust::Estimate)?;
        let (mut stored, mut elsewhere) = (vec![[0.0; 2]; pick.len()], mode.springs);
        for (energies, group) in mode.energies.iter().zip(&space.groups) {
            match *group {
                Some(group) => add_scaled(&mut stored[group], 1.0, energies),
                None => elsewhere += energies[0] + energies[1],
            }
        }
        let energy = space.table(elsewhere, &space.whole, |choice| {
            let base = &space.choices[pick[choice.group]];
            dot(stored[choice.group], [0, 1].map(|k| choice.stiffness[k] / base.stiffness[k]))
        });
        let weakest = stored
            .iter()
            .map(|energies| energies[0] + energies[1])
            .position_max_by(f64::total_cmp)?;
        Some(Cut {
            topic: (CheckKind::Stability, weakest),
            expansion,
            rule: Rule::Buckling { combination, energy, utilisation },
        })
    }
}

impl Cut {
    /// For each group, how far it keeps the floor below the estimate, as a share of the reading.
    pub fn uncertainties(&self, checker: &Checker, range: &Range) -> Vec<f64> {
        let (estimate, floor) =
            (self.expansion.estimate(checker, range), self.expansion.floor(checker, range));
        let size = estimate.constant.abs();
        let uncertainty = estimate.mix(&floor, [1.0 / size, -1.0 / size, 0.0]);
        range.iter().map(|choices| uncertainty.spread(choices)[1]).collect()
    }

    /// Conditions on the designs of a range, each of order one.
    pub fn tables(&self, checker: &Checker, range: &Range) -> Vec<Table> {
        let space = checker.space;
        let floor = self.expansion.floor(checker, range);
        match &self.rule {
            Rule::Limit(limit) => vec![floor.mix(&floor, [(1.0 - EASE) / limit, 0.0, -1.0])],
            &Rule::Yield { group, normal } => {
                let support = space.table(f64::from(group.is_none()), range, |choice| {
                    if Some(choice.group) == group {
                        checker.criterion.rule()(&Properties::of(choice.section))
                            .dissipation(normal)
                    } else {
                        0.0
                    }
                });
                vec![floor.mix(&support, [1.0 - EASE, -1.0, 0.0])]
            }
            Rule::Buckling { combination, energy, utilisation } => {
                let judged = only(&self.expansion.base);
                let floor_there = self.expansion.floor(checker, &judged);
                let slender = Slender {
                    checker,
                    base: &self.expansion.base,
                    combination: *combination,
                    energy,
                    range: &judged,
                };
                let least = if checker.criterion == Criterion::FirstYield {
                    *utilisation
                } else {
                    slender.least_utilisation()
                };
                let needed = needed_critical(least) * (1.0 - EASE);
                let mut tables = slender.coupled(floor_there.extremes(&judged)[0]);
                // An estimate that asked stiffness alone to make up the shortfall would ask too much.
                if tables.is_empty() {
                    let scale = 1.0 / energy.at(&self.expansion.base);
                    tables.push(floor.mix(energy, [needed * scale, -scale, 0.0]));
                }
                tables
            }
        }
    }
}

/// The least critical factor that Merchant–Rankine allows at this utilisation of strength.
pub(super) fn needed_critical(utilisation: f64) -> f64 {
    1.0 / (1.0 - utilisation).max(1.0 / FIRST_ORDER_LIMIT)
}

/// A buckled shape beside the mechanisms of its combination, over a range of designs.
struct Slender<'a> {
    checker: &'a Checker<'a>,
    base: &'a [usize],
    combination: usize,
    energy: &'a Table,
    range: &'a Range,
}

impl Slender<'_> {
    fn least_utilisation(&self) -> f64 {
        let each = self.checker.mechanisms_of(self.combination);
        each.map(|m| m.work.extremes(self.range)[0] / m.dissipation.extremes(self.range)[1])
            .fold(0.0, f64::max)
    }

    /// Merchant–Rankine asks that W/D + Q/U ≤ 1, with a mechanism's work and dissipation and the
    /// shape's work and energy. That is convex in D and U, so each tangent is an estimate of it.
    fn coupled(&self, least_work: f64) -> Vec<Table> {
        if least_work <= 0.0 {
            return Vec::new();
        }
        // A design stiff enough to escape the rule has W/D ≤ 1 and Q/U ≤ 1/15.
        let escapes = self.energy.extremes(self.range)[1] >= FIRST_ORDER_LIMIT * least_work;
        let most = 1.0 + EASE + if escapes { 1.0 / FIRST_ORDER_LIMIT } else { 0.0 };
        let by_utilisation =
            self.checker.mechanisms_of(self.combination).map(|m| (m.utilisation(self.base), m));
        let weakest = by_utilisation.k_largest_by(COUPLED, |a, b| a.0.total_cmp(&b.0));
        let tangents = weakest.filter_map(|(_, mechanism)| {
            let work = Some(mechanism.work.extremes(self.range)[0]).filter(|&work| work > 0.0)?;
            let shares = [
                work / mechanism.dissipation.at(self.base),
                least_work / self.energy.at(self.base),
            ];
            let [w, q] = shares.map(|share| most * share / (shares[0] + shares[1]));
            Some(mechanism.dissipation.mix(self.energy, [-w * w / work, -q * q / least_work, most]))
        });
        tangents.collect()
    }
}
