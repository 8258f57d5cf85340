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
use crate::elastic::Structure;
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
    /// At the nodes, in the reference design.
    pub loads: Vec<f64>,
    pub weight_factor: f64,
    pub gauges: Vec<Gauge>,
}

/// A movement, as a share of its limit.
pub(super) struct Gauge {
    /// Forces at the nodes, whose work is the part that the nodes' movements give.
    pub forces: Vec<f64>,
    /// For a deflection within a member, the rest: its group, and the sag with fixed ends. That is
    /// times I if it has a group.
    fixed: (Option<usize>, f64),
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
struct Blend {
    stiffnesses: Vec<f64>,
    /// The inverse of the mean flexibility, which is less.
    harmonic: Vec<f64>,
    /// By group.
    masses: Vec<f64>,
}

impl<'a> Energy<'a> {
    /// Takes the limits that matter in the `reference` design. `None` if there are none.
    pub fn new(space: &'a DesignSpace<'a>, reference: Pick) -> Option<Self> {
        let frame = space.is_regular().then(|| space.sized(&reference))?;
        let structure = Structure::new(&frame).ok()?;
        let strains = Strains::new(space, &reference, &structure)?;
        let stiffnesses = by_part(space, &reference);
        let stresses =
            |moved: &[[f64; 3]]| strains.stresses(&stiffnesses, &structure.statics.gather(moved));

        let mut combinations = Vec::new();
        for index in check::limited(&frame)
            .into_iter()
            .filter(|&k| !frame.imposes_strain(&frame.combinations[k]))
        {
            let stressed = Stressed::in_service(&structure, &frame.combinations[index]).ok()?;
            let at_nodes = |moved: &[[f64; 3]]| strains.loads(&stresses(moved));
            let gauges = gauges(space, &reference, &stressed, index, at_nodes, |loads| {
                strains.solve(&stiffnesses, loads)
            })?;
            combinations.extend((!gauges.is_empty()).then(|| Limited {
                loads: strains.loads(&stresses(&stressed.response.displacements)),
                weight_factor: frame.weight_factor(&stressed.combination.terms),
                gauges,
            }));
        }
        let weight = |group: usize| {
            let response =
                structure.respond(&unit_weight(space, &frame, group), Factors::at(1.0)).ok()?;
            let stresses = stresses(&response.displacements);
            Some(Weight {
                loads: strains.loads(&stresses),
                squares: strains.products(&stresses, &stresses),
                stresses,
            })
        };
        let weighs = combinations.iter().any(|limited| limited.weight_factor != 0.0);
        let weights = (0..reference.len()).filter(|_| weighs).map(weight).collect::<Option<_>>()?;
        (!combinations.is_empty()).then_some(Self {
            space,
            reference,
            strains,
            combinations,
            weights,
        })
    }

    /// Those of the reference design, by part.
    pub fn stiffnesses(&self) -> Vec<f64> {
        by_part(self.space, &self.reference)
    }

    /// Those of the reference design, under each column of loads.
    pub fn displacements(&self, loads: &DMatrix<f64>) -> Option<DMatrix<f64>> {
        let moved = self.strains.solve(&self.stiffnesses(), loads.as_slice())?;
        Some(DMatrix::from_vec(loads.nrows(), loads.ncols(), moved))
    }

    /// Σ value / k, for values by part.
    pub fn over_stiffness(&self, range: &Range, by_part: &[f64]) -> Table {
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
        let Some(mut factors) = self.strains.matrix.factorise(&stiffnesses) else { return false };
        let masses = pick.iter().map(|&choice| self.space.choices[choice].mass).collect_vec();
        self.combinations.iter().rev().any(|limited| {
            let moved = factors.solve(&self.loads(limited, &masses));
            limited.gauges.iter().any(|gauge| gauge.used(&moved, &stiffnesses) > 1.0 + 100.0 * EASE)
        })
    }

    /// For each combination, the condition that a blend of the designs of a range breaks most.
    pub fn cuts(&self, range: &Range, shares: &[f64]) -> Vec<EnergyCut> {
        let blend = Blend::new(self.space, range, shares);
        let factors =
            [&blend.stiffnesses, &blend.harmonic].map(|k| self.strains.matrix.factorise(k));
        let [Some(mut stiff), Some(mut soft)] = factors else { return Vec::new() };
        let each = self.combinations.iter();
        each.filter_map(|limited| self.cut(limited, range, &blend, [&mut stiff, &mut soft]))
            .collect()
    }

    /// `factors` are of the blend's stiffnesses, and of its harmonic ones.
    fn cut(
        &self,
        limited: &Limited,
        range: &Range,
        blend: &Blend,
        factors: [&mut Weighted; 2],
    ) -> Option<EnergyCut> {
        let loads = self.loads(limited, &blend.masses);
        let [stiff, soft] = factors;
        let under_loads = [stiff.solve(&loads), soft.solve(&loads)];
        let mean = under_loads[0].iter().zip(&under_loads[1]).map(|(a, b)| a.midpoint(*b));
        let mean = mean.collect_vec();
        let slope = |gauge: &Gauge| gauge.used(&mean, &blend.harmonic) - 1.0;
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
        let sag = |group: Option<usize>| -> f64 {
            let own = gauges.iter().zip(&amounts).filter(|(gauge, _)| gauge.fixed.0 == group);
            own.map(|(gauge, amount)| amount * gauge.fixed.1).sum()
        };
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
        let (work, rest) = (DVector::from(loads).dot(&moved), hard.len() - 1);
        let constant =
            sag(None) + work - wanted.dot(&moved) / 2.0 - (hard[rest] + soft[rest]) / 4.0;
        let weighing = self.weighing(range, &moved, &stresses);
        let table = self.space.table(
            (constant - ROUNDING * work.abs()) / allowed - 1.0 - EASE,
            range,
            |choice| {
                let stored =
                    dot(of_group(&hard, choice), choice.stiffness) + flexible(&soft, choice);
                let heavier = limited.weight_factor * (choice.mass - blend.masses[choice.group]);
                let weight = weighing.get(choice.group).map_or(0.0, |[low, high, square]| {
                    (heavier * low).min(heavier * high) - heavier * heavier * square
                });
                (weight - stored / 4.0 + sag(Some(choice.group)) / choice.stiffness[1]) / allowed
            },
        );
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
            let work: f64 = weight.loads.iter().zip(moved).map(|(load, moved)| load * moved).sum();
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

impl Gauge {
    /// The share of the limit in use, under these displacements and with these stiffnesses by part.
    fn used(&self, moved: &[f64], stiffnesses: &[f64]) -> f64 {
        let inertia = self.fixed.0.map_or(1.0, |group| stiffnesses[2 * group + 1]);
        let by_nodes = self.forces.iter().zip(moved).map(|(force, moved)| force * moved);
        by_nodes.sum::<f64>() + self.fixed.1 / inertia
    }

    /// The part of the movement that the nodes do not give.
    pub fn sag(&self, space: &DesignSpace, range: &Range) -> Table {
        let (group, sag) = self.fixed;
        space.table(if group.is_none() { sag } else { 0.0 }, range, |choice| {
            if group == Some(choice.group) { sag / choice.stiffness[1] } else { 0.0 }
        })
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

impl Blend {
    fn new(space: &DesignSpace, range: &Range, shares: &[f64]) -> Self {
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
        Self { stiffnesses: by_part(1), harmonic: by_part(-1), masses }
    }
}

fn by_part(space: &DesignSpace, pick: &[usize]) -> Vec<f64> {
    pick.iter().flat_map(|&choice| space.choices[choice].stiffness).chain([1.0]).collect()
}

pub(super) fn of_group(by_part: &[f64], choice: &Choice) -> [f64; 2] {
    [0, 1].map(|k| by_part[2 * choice.group + k])
}

/// Σ value / k over a choice's two parts.
fn flexible(by_part: &[f64], choice: &Choice) -> f64 {
    dot(of_group(by_part, choice), choice.stiffness.map(f64::recip))
}

/// The distinct movements that come nearest to their limits. `at_nodes` gives the nodal forces that
/// cause some displacements, and `solve` does the reverse.
fn gauges(
    space: &DesignSpace,
    reference: &[usize],
    stressed: &Stressed,
    index: usize,
    at_nodes: impl Fn(&[[f64; 3]]) -> Vec<f64>,
    solve: impl Fn(&[f64]) -> Option<Vec<f64>>,
) -> Option<Vec<Gauge>> {
    let (structure, frame) = (&stressed.structure, stressed.structure.statics.frame);
    let real = structure.statics.gather(&stressed.response.displacements);
    // The sag with fixed ends goes as 1/I only across a member, and under loads that do not change.
    let is_weightless = frame.weight_factor(&stressed.combination.terms) == 0.0;
    let suits =
        |finding: &Finding| finding.kind.is_nodal() || (is_weightless && finding.within.is_none());
    let findings =
        stressed.limits(index).filter(|finding| suits(finding) && finding.utilisation > NEAR);
    // Each with its displacements, scaled to unit energy.
    let mut kept: Vec<(Gauge, DVector<f64>)> = Vec::new();
    for finding in findings.ordered_by(|a, b| b.utilisation.total_cmp(&a.utilisation)) {
        let virtually = structure.respond(&gauge::of(frame, &finding)?, Factors::at(1.0)).ok()?;
        let forces = DVector::from(at_nodes(&virtually.displacements)) / finding.limit;
        let moved = DVector::from(solve(forces.as_slice())?);
        let size = forces.dot(&moved).sqrt();
        let mut fixed = (None, 0.0);
        if let Some(member) = finding.evidence.member().filter(|_| !finding.kind.is_nodal()) {
            let by_nodes: f64 = forces.iter().zip(&real).map(|(force, moved)| force * moved).sum();
            let inertia = space.groups[member]
                .map_or(1.0, |group| space.choices[reference[group]].stiffness[1]);
            fixed = (space.groups[member], (finding.utilisation - by_nodes - EASE) * inertia);
        }
        if size > 0.0 && kept.iter().all(|(_, other)| forces.dot(other) < PARALLEL * size) {
            kept.push((Gauge { forces: forces.as_slice().into(), fixed }, moved / size));
        }
        if kept.len() == MOST_LIMITS {
            break;
        }
    }
    Some(kept.into_iter().map(|(gauge, _)| gauge).collect())
}

/// The amounts a of the gauges, none negative, with the greatest `slopes·a − ½ a·curvature a`.
pub(super) fn best_amounts(curvature: &DMatrix<f64>, slopes: &[f64]) -> DVector<f64> {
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
            let cut = energy.cuts(&space.whole, &shares).pop().unwrap();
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
