//! Conditions from the limits in service, which hold however far a design is from
//! the one that gave them.
//!
//! Let the loads f cause displacements u, and let g be a blend of the unit forces that measure
//! the limited movements. For any displacements v, with strains ε, and any stresses σ that balance
//! f − g, the energy of the difference between the true stresses and (kε + σ)/2 is not negative:
//!
//! ```text
//! g·u ≥ f·v − ¼ Σ (kε + σ)² / k.
//! ```
//!
//! The right side is a sum over the groups, and it is exact where v and σ are the frame's own. A
//! beam's deflection is such a movement of its ends, and the sag of the same beam with its ends fixed.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

use super::gauge;
use super::mechanisms::EASE;
use super::space::{Choice, DesignSpace, Pick, Range, Table};
use super::strains::{Strains, unit_weight};
use crate::check::{self, Finding, Stressed};
use crate::elastic::{Response, Structure};
use crate::order::Ordered;
use crate::solver::Weighted;
use crate::statics::{Factors, add_scaled, dot, largest};

/// The most limits of a combination that are blended.
const MOST_LIMITS: usize = 32;
/// A limit that is used less than this is unlikely to bind a lighter design.
const NEAR: f64 = 0.4;
/// Limits whose unit forces have this cosine, in energy, measure the same movement.
const PARALLEL: f64 = 0.97;
/// Keeps the blend of limits finite where the range holds a single design.
const DAMPING: f64 = 0.01;
const SWEEPS: usize = 40;
/// The error allowed in equilibrium, and in the energy, as a share of the loads and of their work.
const ROUNDING: f64 = 1e-9;

pub(super) struct Energy<'a> {
    pub space: &'a DesignSpace<'a>,
    pub reference: Pick,
    pub strains: Strains,
    pub combinations: Vec<Limited>,
    /// For each group, its weight at a unit mass; empty if no combination has self-weight.
    pub weights: Vec<Weight>,
}

/// One combination, with the limits that matter in it.
pub(super) struct Limited {
    pub combination: usize,
    /// At the nodes, in the reference design.
    pub loads: Vec<f64>,
    pub weight_factor: f64,
    pub gauges: Vec<Gauge>,
}

/// A movement, as a share of its limit.
pub(super) struct Gauge {
    /// Forces at the nodes, whose work is the part that the nodes' movements give.
    pub forces: Vec<f64>,
    /// The rest, such as the sag of a member with fixed ends.
    pub rest: Table,
}

pub(super) struct Weight {
    pub loads: Vec<f64>,
    /// They balance the loads.
    stresses: Vec<f64>,
    /// Σ σ² over each part.
    squares: Vec<f64>,
}

/// A condition on the designs of a range, and of any range within it.
pub(super) struct EnergyCut {
    pub table: Table,
    /// The condition's factor on 1/k, by part.
    softness: Vec<f64>,
}

/// A blend of designs, by part.
struct Blend<'s> {
    shares: &'s [f64],
    stiffnesses: Vec<f64>,
    /// The inverse of the mean flexibility, which is less.
    harmonic: Vec<f64>,
    /// By group.
    masses: Vec<f64>,
}

impl<'a> Energy<'a> {
    /// Takes the limits in service that matter in the `reference` design. `None` if there are none.
    pub fn new(space: &'a DesignSpace<'a>, reference: Pick) -> Option<Self> {
        Self::of(space, reference, check::limited(&space.frame), |energy, stressed, index| {
            Some(vec![energy.gauges(stressed, index)?])
        })
    }

    /// `gauges` gives the sets of limits that are blended, in each of some combinations.
    pub fn of(
        space: &'a DesignSpace<'a>,
        reference: Pick,
        combinations: Vec<usize>,
        gauges: impl Fn(&Self, &Stressed, usize) -> Option<Vec<Vec<Gauge>>>,
    ) -> Option<Self> {
        let frame = space.is_regular().then(|| space.sized(&reference))?;
        let structure = Structure::new(&frame).ok()?;
        let strains = Strains::new(space, &reference, &structure)?;
        let mut own =
            Self { space, reference, strains, combinations: Vec::new(), weights: Vec::new() };
        for combination in combinations {
            let loads = &frame.combinations[combination];
            if frame.imposes_strain(loads) {
                continue;
            }
            // Service and strength differ only in a frame that is not regular.
            let stressed = Stressed::in_service(&structure, loads).ok()?;
            let weight_factor = frame.weight_factor(&loads.terms);
            let loads = own.strains.loads(&own.stresses(&structure, &stressed.response));
            let sets =
                gauges(&own, &stressed, combination)?.into_iter().filter(|set| !set.is_empty());
            own.combinations.extend(sets.map(|gauges| Limited {
                combination,
                loads: loads.clone(),
                weight_factor,
                gauges,
            }));
        }
        let weight = |group: usize| {
            let response =
                structure.respond(&unit_weight(space, &frame, group), Factors::at(1.0)).ok()?;
            let stresses = own.stresses(&structure, &response);
            Some(Weight {
                loads: own.strains.loads(&stresses),
                squares: own.strains.products(&stresses, &stresses),
                stresses,
            })
        };
        let weighs = own.combinations.iter().any(|limited| limited.weight_factor != 0.0);
        own.weights =
            (0..space.whole.len()).filter(|_| weighs).map(weight).collect::<Option<_>>()?;
        (!own.combinations.is_empty()).then_some(own)
    }

    /// In the reference design.
    fn stresses(&self, structure: &Structure, response: &Response) -> Vec<f64> {
        self.strains
            .stresses(&self.stiffnesses(), &structure.statics.gather(&response.displacements))
    }

    /// The distinct movements that come nearest to their limits.
    fn gauges(&self, stressed: &Stressed, index: usize) -> Option<Vec<Gauge>> {
        let (space, structure) = (self.space, &stressed.structure);
        let (frame, real) =
            (structure.statics.frame, structure.statics.gather(&stressed.response.displacements));
        // The sag with fixed ends goes as 1/I only across a member, and under loads that do not change.
        let is_weightless = frame.weight_factor(&stressed.combination.terms) == 0.0;
        let suits = |finding: &Finding| {
            finding.kind.is_nodal() || (is_weightless && finding.within.is_none())
        };
        let findings =
            stressed.limits(index).filter(|finding| suits(finding) && finding.utilisation > NEAR);
        // Each with its displacements, scaled to unit energy.
        let mut kept: Vec<(Gauge, DVector<f64>)> = Vec::new();
        for finding in findings.ordered_by(|a, b| b.utilisation.total_cmp(&a.utilisation)) {
            let virtually =
                structure.respond(&gauge::of(frame, &finding)?, Factors::at(1.0)).ok()?;
            let forces = DVector::from(self.strains.loads(&self.stresses(structure, &virtually)))
                / finding.limit;
            let moved = DVector::from(self.strains.solve(&self.stiffnesses(), forces.as_slice())?);
            let size = forces.dot(&moved).sqrt();
            let member = finding.evidence.member().filter(|_| !finding.kind.is_nodal());
            let sag =
                member.map_or(0.0, |_| finding.utilisation - work(forces.as_slice(), &real) - EASE);
            let group = member.and_then(|member| space.groups[member]);
            let rest = space.table(if group.is_none() { sag } else { 0.0 }, &space.whole, |own| {
                let inertia = space.choices[self.reference[own.group]].stiffness[1];
                if group == Some(own.group) { sag * inertia / own.stiffness[1] } else { 0.0 }
            });
            if size > 0.0 && kept.iter().all(|(_, other)| forces.dot(other) < PARALLEL * size) {
                kept.push((Gauge { forces: forces.as_slice().into(), rest }, moved / size));
            }
            if kept.len() == MOST_LIMITS {
                break;
            }
        }
        Some(kept.into_iter().map(|(gauge, _)| gauge).collect())
    }

    /// Those of the reference design, by part.
    pub fn stiffnesses(&self) -> Vec<f64> {
        by_part(self.space, &self.reference)
    }

    /// Σ value / k, for values by part.
    fn over_stiffness(&self, range: &Range, by_part: &[f64]) -> Table {
        self.space.table(by_part[by_part.len() - 1], range, |choice| flexible(by_part, choice))
    }

    /// The loads at the nodes, if the groups have these masses.
    fn loads(&self, limited: &Limited, masses: &[f64]) -> Vec<f64> {
        let mut loads = limited.loads.clone();
        for ((weight, mass), &choice) in self.weights.iter().zip(masses).zip(&self.reference) {
            let heavier = mass - self.space.choices[choice].mass;
            add_scaled(&mut loads, limited.weight_factor * heavier, &weight.loads);
        }
        loads
    }

    /// Whether a design exceeds one of the limits that are gauged.
    pub fn rules_out(&self, pick: &[usize]) -> bool {
        let stiffnesses = by_part(self.space, pick);
        let Some(factors) = self.strains.matrix.factorise(&stiffnesses) else { return false };
        let masses = pick.iter().map(|&choice| self.space.choices[choice].mass).collect_vec();
        self.combinations.iter().rev().any(|limited| {
            let moved = factors.solve(&self.loads(limited, &masses));
            limited
                .gauges
                .iter()
                .any(|gauge| work(&gauge.forces, &moved) + gauge.rest.at(pick) > 1.0 + 100.0 * EASE)
        })
    }

    /// For each set of limits, the condition that a blend of the designs of a range breaks most.
    pub fn cuts(&self, range: &Range, shares: &[f64]) -> Vec<(&Limited, EnergyCut)> {
        let blend = Blend::new(self.space, range, shares);
        let factors =
            [&blend.stiffnesses, &blend.harmonic].map(|k| self.strains.matrix.factorise(k));
        let [Some(stiff), Some(soft)] = factors else { return Vec::new() };
        let each = self.combinations.iter();
        each.filter_map(|own| Some((own, self.cut(own, range, &blend, [&stiff, &soft])?))).collect()
    }

    /// `factors` are of the blend's stiffnesses, and of its harmonic ones.
    fn cut(
        &self,
        limited: &Limited,
        range: &Range,
        blend: &Blend,
        factors: [&Weighted; 2],
    ) -> Option<EnergyCut> {
        let loads = self.loads(limited, &blend.masses);
        let [stiff, soft] = factors;
        let under_loads = [stiff.solve(&loads), soft.solve(&loads)];
        let mean = under_loads[0].iter().zip(&under_loads[1]).map(|(a, b)| a.midpoint(*b));
        let mean = mean.collect_vec();
        let slope =
            |gauge: &Gauge| work(&gauge.forces, &mean) + gauge.rest.blended(blend.shares) - 1.0;
        // A limit that the blend keeps would add little to the cut.
        let each = limited.gauges.iter().map(|gauge| (gauge, slope(gauge)));
        let (gauges, slopes): (Vec<&Gauge>, Vec<f64>) = each.filter(|own| own.1 > 0.0).unzip();
        let forces = gauges.iter().flat_map(|gauge| &gauge.forces).copied().collect_vec();
        let beside = |first: &[f64], last: &[f64]| {
            DMatrix::from_vec(loads.len(), gauges.len() + 1, [first, last].concat())
        };
        let all = beside(&forces, &loads);
        let stiff = beside(&stiff.solve(&forces), &under_loads[0]);
        let soft = beside(&soft.solve(&forces), &under_loads[1]);
        let (least, most) = (all.tr_mul(&stiff), all.tr_mul(&soft));
        let amounts = best_amounts(&((&most - &least) / 2.0 + DAMPING * &least), &slopes);
        let allowed = Some(amounts.sum()).filter(|&sum| sum > 0.0)?;
        let (plus, minus) = (amounts.push(1.0), (-&amounts).push(1.0));
        let (moved, wanted) = (stiff * plus, all * &minus);
        let strains = self.strains.strains(moved.as_slice());
        let stresses = self.strains.stresses(&blend.harmonic, (soft * minus).as_slice());
        let unbalanced = DVector::from(self.strains.loads(&stresses)) - &wanted;
        if largest(unbalanced.iter().copied()) > ROUNDING * wanted.amax() {
            return None;
        }

        let [hard, soft] =
            [&strains, &stresses].map(|values| self.strains.products(values, values));
        let (done, rest) = (DVector::from(loads).dot(&moved), hard.len() - 1);
        let constant = done - wanted.dot(&moved) / 2.0 - (hard[rest] + soft[rest]) / 4.0;
        let weighing = self.weighing(range, &moved, &stresses);
        let mut table = self.space.table(
            (constant - ROUNDING * done.abs()) / allowed - 1.0 - EASE,
            range,
            |choice| {
                let stored =
                    dot(of_group(&hard, choice), choice.stiffness) + flexible(&soft, choice);
                let heavier = limited.weight_factor * (choice.mass - blend.masses[choice.group]);
                let weight = weighing.get(choice.group).map_or(0.0, |[low, high, square]| {
                    (heavier * low).min(heavier * high) - heavier * heavier * square
                });
                (weight - stored / 4.0) / allowed
            },
        );
        for (gauge, amount) in gauges.iter().zip(&amounts).filter(|own| *own.1 > 0.0) {
            table.add(amount / allowed, &gauge.rest);
        }
        Some(EnergyCut {
            table,
            softness: soft.into_iter().map(|square| square / (4.0 * allowed)).collect(),
        })
    }

    /// A group's extra mass m adds to the loads and to the stresses. Over a range, that adds at
    /// least `min(m × low, m × high) − m² × square` to the right side.
    fn weighing(&self, range: &Range, moved: &DVector<f64>, stresses: &[f64]) -> Vec<[f64; 3]> {
        let over_range = |products: &[f64]| self.over_stiffness(range, products).extremes(range);
        let each = self.weights.iter().map(|weight| {
            let work = work(&weight.loads, moved.as_slice());
            let [least, most] = over_range(&self.strains.products(stresses, &weight.stresses));
            [
                (work - most) / 2.0,
                (work - least) / 2.0,
                self.weights.len() as f64 * over_range(&weight.squares)[1] / 4.0,
            ]
        });
        each.collect()
    }
}

impl EnergyCut {
    /// For each group, how much a blend gains on the condition by not being one design.
    pub fn uncertainties(&self, space: &DesignSpace, range: &Range, shares: &[f64]) -> Vec<f64> {
        let blend = Blend::new(space, range, shares);
        let gain = |part: usize| {
            self.softness[part] * (1.0 / blend.harmonic[part] - 1.0 / blend.stiffnesses[part])
        };
        (0..range.len()).map(|group| gain(2 * group) + gain(2 * group + 1)).collect()
    }
}

impl<'s> Blend<'s> {
    fn new(space: &DesignSpace, range: &Range, shares: &'s [f64]) -> Self {
        let mean = |choices: &[usize], of: &dyn Fn(&Choice) -> f64| -> f64 {
            choices.iter().map(|&choice| shares[choice] * of(&space.choices[choice])).sum()
        };
        let by_part = |power: i32| {
            let parts = range.iter().flat_map(|choices| {
                [0, 1].map(|k| mean(choices, &|c| c.stiffness[k].powi(power)).powi(power))
            });
            parts.chain([1.0]).collect()
        };
        let masses = range.iter().map(|choices| mean(choices, &|choice| choice.mass)).collect();
        Self { shares, stiffnesses: by_part(1), harmonic: by_part(-1), masses }
    }
}

fn by_part(space: &DesignSpace, pick: &[usize]) -> Vec<f64> {
    pick.iter().flat_map(|&choice| space.choices[choice].stiffness).chain([1.0]).collect()
}

fn of_group(by_part: &[f64], choice: &Choice) -> [f64; 2] {
    [0, 1].map(|k| by_part[2 * choice.group + k])
}

/// Σ value / k over a choice's two parts.
fn flexible(by_part: &[f64], choice: &Choice) -> f64 {
    dot(of_group(by_part, choice), choice.stiffness.map(f64::recip))
}

pub(super) fn work(forces: &[f64], moved: &[f64]) -> f64 {
    forces.iter().zip(moved).map(|(force, moved)| force * moved).sum()
}

/// The amounts a of the gauges, none negative, with the greatest `slopes·a − ½ a·curvature a`.
fn best_amounts(curvature: &DMatrix<f64>, slopes: &[f64]) -> DVector<f64> {
    let mut amounts = DVector::<f64>::zeros(slopes.len());
    for (_, k) in (0..SWEEPS).cartesian_product(0..slopes.len()) {
        let slope = slopes[k] - curvature.column(k).rows(0, slopes.len()).dot(&amounts);
        amounts[k] = (amounts[k] + slope / curvature[(k, k)]).max(0.0);
    }
    amounts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Frame;

    const FRAME: &str = r#"
        nodes = { A = [0, 0], B = [0, 4], C = [0, 7], D = [7, 0], E = [6, 4], F = [6, 8] }
        supports = { A = "fixed", D = { hold = "pinned", spring = { rz = 9000 } } }
        sections.low = { family = "HEB", steel = "S355" }
        sections.high = { family = "HEA", steel = "S355" }
        sections.beam = { family = "IPE", steel = "S355" }
        sections.roof = { profile = "IPE 240", steel = "S355" }
        members.AB = { from = "A", to = "B", section = "low" }
        members.DE = { from = "D", to = "E", section = "low" }
        members.BC = { from = "B", to = "C", section = "high" }
        members.EF = { from = "E", to = "F", section = "high" }
        members.BE = { from = "B", to = "E", section = "beam" }
        members.CF = { from = "C", to = "F", section = "roof", release = "end" }
        loads = [{ member = ["BE", "CF"], wy = -9 }, { node = ["B", "C"], fx = 12 }, { self_weight = true }]
        limits = [{ member = ["AB", "BC"], drift = "0.2 mm" }, { node = "F", ux = "0.5 mm" }]"#;

    #[test]
    fn a_cut_rules_out_its_own_design_and_overstates_no_other() {
        holds(FRAME);
        let weightless = FRAME.replace(", { self_weight = true }", "");
        for member in ["BE", "CF"] {
            holds(&weightless.replace(
                r#"["AB", "BC"], drift = "0.2 mm" }, { node = "F", ux = "0.5 mm""#,
                &format!(r#""{member}", deflection = "0.1 mm""#),
            ));
        }
    }

    fn holds(text: &str) {
        let frame: Frame = text.parse().unwrap();
        let space = DesignSpace::new(&frame).unwrap();
        let energy = Energy::new(&space, space.lightest()).unwrap();
        let utilisation = |pick: &[usize]| {
            let frame = space.sized(pick);
            let structure = Structure::new(&frame).unwrap();
            let findings = Stressed::in_service(&structure, &frame.combinations[0])
                .unwrap()
                .service(0)
                .unwrap();
            largest(findings.iter().filter(|f| f.kind.is_limit()).map(|f| f.utilisation))
        };
        let mut random = fastrand::Rng::with_seed(1);
        let mut any = || space.whole.iter().map(|c| c[random.usize(..c.len() - 6)]).collect_vec();
        for _ in 0..20 {
            let (own, mut shares) = (any(), vec![0.0; space.choices.len()]);
            own.iter().for_each(|&choice| shares[choice] = 1.0);
            let cut = energy.cuts(&space.whole, &shares).pop().unwrap().1;
            assert!(cut.table.at(&own) + 1.0 > 0.5 * utilisation(&own));
            for group in (0..3).cycle().take(12) {
                let (far, mut near) = (any(), own.clone());
                near[group] += 1;
                for pick in [far, near, own.clone()] {
                    assert!(cut.table.at(&pick) + 1.0 <= utilisation(&pick));
                }
            }
        }
    }
}
