//! Energy cuts whose trial displacement and stress settle in each tier.
//!
//! The error of a cut grows with the energy of its loads, and gravity's is large. So in a symmetric
//! frame the symmetric and the antisymmetric forces each have a term of their own.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

use super::super::energy::{Energy, Limited, best_amounts, of_group};
use super::super::space::{Range, Table};
use super::mirror::Mirror;
use super::tier::{Condensed, Misfit, Settled, Tier, tiers};
use crate::elastic::Structure;
use crate::order::Ordered;
use crate::solver::{Cholesky, Triplets};
use crate::statics::{dot, largest};

/// A cut is eased by this share of its limits, for the leak of the local fields and for rounding.
const EASE: f64 = 1e-4;
/// The error allowed in equilibrium, as a share of the loads.
const ROUNDING: f64 = 1e-8;
/// Keeps the blend of limits finite where every tier has a single design.
const DAMPING: f64 = 0.003;
/// Keeps a term's scale finite where it has no loads, or no gauges.
const TINY: f64 = 1e-12;
/// The blend of limits and the scales of the terms are improved in turn, this many times.
const TURNS: usize = 4;

/// The source of cuts for the designs of a range that cost less than a ceiling.
pub(super) struct Cutter<'a> {
    energy: &'a Energy<'a>,
    range: &'a Range,
    pub tiers: Vec<Tier>,
    combinations: Vec<Loaded<'a>>,
    /// At least the energy of the difference between a design's weight and the reference's.
    weight_energy: Table,
}

struct Loaded<'a> {
    limited: &'a Limited,
    /// Self-weight acts in the first.
    terms: Vec<Term>,
}

/// Forces that do no work on those of another term. The columns are the gauges, and last the loads.
struct Term {
    forces: DMatrix<f64>,
    /// For each tier, stresses that balance them.
    balanced: Vec<DMatrix<f64>>,
}

/// A term's best trial displacements for a blend, and those that give its best trial stresses.
struct Trial {
    stiff: DMatrix<f64>,
    soft: DMatrix<f64>,
    /// The mean of the two's works, of each column on each other.
    work: DMatrix<f64>,
    /// Half their difference.
    error: DMatrix<f64>,
}

/// A blend of each tier's designs.
#[derive(Clone)]
pub(super) struct Blend {
    pub tiers: Vec<Condensed>,
    /// Each choice's share of its group.
    pub shares: Vec<f64>,
}

/// A condition: the table, and what each tier gains by settling, must not add up to more than 0.
pub(super) struct Cut {
    pub table: Table,
    /// For each term, and in it for each tier.
    pub misfits: Vec<Vec<Misfit>>,
}

impl Cut {
    pub fn in_tier(&self, tier: usize, choices: &[usize], settled: &Settled) -> f64 {
        choices.iter().map(|&choice| self.table.values[choice]).sum::<f64>()
            + self.misfits.iter().map(|misfits| settled.gain(&misfits[tier])).sum::<f64>()
    }
}

impl<'a> Cutter<'a> {
    pub fn new(energy: &'a Energy<'a>, range: &'a Range, ceiling: f64) -> Option<Self> {
        let tiers = tiers(energy, range)?;
        let frame = energy.space.sized(&energy.reference);
        let mirror = Mirror::new(energy, &Structure::new(&frame).ok()?.statics);
        let term = |forces: DMatrix<f64>| {
            let moved = energy.displacements(&forces)?;
            Some(Term { forces, balanced: tiers.iter().map(|tier| tier.strains(&moved)).collect() })
        };
        let loaded = |limited: &'a Limited| {
            let all = limited.gauges.iter().flat_map(|gauge| &gauge.forces).chain(&limited.loads);
            let all =
                DMatrix::from_iterator(limited.loads.len(), limited.gauges.len() + 1, all.copied());
            let parts =
                mirror.as_ref().map_or_else(|| vec![all.clone()], |mirror| mirror.split(&all));
            Some(Loaded { limited, terms: parts.into_iter().map(term).collect::<Option<_>>()? })
        };
        let combinations = energy.combinations.iter().map(loaded).collect::<Option<_>>()?;
        let weight_energy = weight_energy(energy, range, ceiling)?;
        Some(Self { energy, range, tiers, combinations, weight_energy })
    }

    /// For each combination, the cut that a blend breaks most, and by how much.
    pub fn cuts(&self, blend: &Blend) -> Option<Vec<(Cut, f64)>> {
        let inverse = |tier: &Condensed| Some(tier.flexibility.clone().cholesky()?.inverse());
        let softly: Vec<DMatrix<f64>> = blend.tiers.iter().map(inverse).collect::<Option<_>>()?;
        let stiff = self.assemble(blend.tiers.iter().map(|tier| &tier.stiffness))?;
        let soft = self.assemble(softly.iter())?;
        let each = self.combinations.iter().filter_map(|loaded| {
            let trials = loaded.terms.iter().map(|term| self.trial(term, blend, [&stiff, &soft]));
            self.cut(loaded, &trials.collect_vec(), blend, &softly)
        });
        Some(each.collect())
    }

    fn assemble<'m>(&self, each: impl Iterator<Item = &'m DMatrix<f64>>) -> Option<Cholesky> {
        let mut matrix = Triplets::new(self.energy.strains.equations);
        self.tiers.iter().zip(each).for_each(|(tier, own)| tier.add_stiffness(&mut matrix, own));
        matrix.cholesky()
    }

    fn trial(&self, term: &Term, blend: &Blend, factors: [&Cholesky; 2]) -> Trial {
        let (equations, count) = term.forces.shape();
        let (mut passed, mut least) =
            (DMatrix::zeros(equations, count), DMatrix::zeros(count, count));
        for ((tier, own), balanced) in self.tiers.iter().zip(&blend.tiers).zip(&term.balanced) {
            tier.add_loads(&mut passed, &(&own.passed * balanced));
            least += balanced.transpose() * (&own.local * balanced);
        }
        let (mut stiff, mut soft) = (passed.clone(), term.forces.clone());
        factors[0].solve_each(equations, stiff.as_mut_slice());
        factors[1].solve_each(equations, soft.as_mut_slice());
        least += passed.transpose() * &stiff;
        let most = term.forces.transpose() * &soft;
        Trial { stiff, soft, work: (&most + &least) / 2.0, error: (most - least) / 2.0 }
    }

    fn cut(
        &self,
        loaded: &Loaded,
        trials: &[Trial],
        blend: &Blend,
        softly: &[DMatrix<f64>],
    ) -> Option<(Cut, f64)> {
        let (space, limited, last) =
            (self.energy.space, loaded.limited, loaded.limited.gauges.len());
        let sags = limited.gauges.iter().map(|gauge| &gauge.rest).collect_vec();
        let slopes = DVector::from_fn(last, |k, _| {
            trials.iter().map(|trial| trial.work[(k, last)]).sum::<f64>()
                + sags[k].blended(&blend.shares)
                - 1.0
        });
        let heavier = limited.weight_factor.powi(2) * self.weight_energy.blended(&blend.shares);
        let (amounts, scales) = balance(trials, &slopes, heavier)?;

        let mut cut =
            Cut { table: space.table(-1.0 - EASE, self.range, |_| 0.0), misfits: Vec::new() };
        let mut excess = slopes.dot(&amounts) - EASE;
        for (sag, &amount) in sags.iter().zip(&amounts) {
            cut.table = cut.table.mix(sag, [1.0, amount, 0.0]);
        }
        for ((term, trial), scale) in loaded.terms.iter().zip(trials).zip(scales) {
            // With these multiples of the loads and the gauges, the term is P − M.
            let [plus, minus] = [scale, -scale].map(|scale| {
                let column = (&amounts * scale).push(1.0) / (4.0 * scale.abs()).sqrt();
                DMatrix::from_column_slice(last + 1, 1, column.as_slice())
            });
            excess -= plus.dot(&(&trial.error * &plus)) + minus.dot(&(&trial.error * &minus));
            self.add_term(&mut cut, term, trial, [&plus, &minus], softly)?;
        }
        if heavier > 0.0 {
            // By Cauchy and Schwarz, the extra weight does no more work than the mean of the energies.
            let (term, trial) = (&loaded.terms[0], &trials[0]);
            let gauge = DMatrix::from_column_slice(last + 1, 1, amounts.push(0.0).as_slice());
            let own = gauge.dot(&((&trial.work + &trial.error) * &gauge));
            let ratio = (heavier / (own + TINY / heavier)).sqrt();
            self.add_term(
                &mut cut,
                term,
                trial,
                [&(&gauge * 0.0), &(&gauge * (ratio / 2.0).sqrt())],
                softly,
            )?;
            let weight = limited.weight_factor.powi(2) / (2.0 * ratio);
            cut.table = cut.table.mix(&self.weight_energy, [1.0, -weight, 0.0]);
            excess -= (ratio * own + heavier / ratio) / 2.0;
        }
        excess.is_finite().then_some((cut, excess))
    }

    /// Adds P, at most the work of the forces `plus` on their displacements, less M, at least that of `minus`.
    fn add_term(
        &self,
        cut: &mut Cut,
        term: &Term,
        trial: &Trial,
        [plus, minus]: [&DMatrix<f64>; 2],
        softly: &[DMatrix<f64>],
    ) -> Option<()> {
        let (moved, eased, wanted) =
            (&trial.stiff * plus, &trial.soft * minus, &term.forces * minus);
        let (mut unbalanced, mut misfits, mut stresses) = (-&wanted, Vec::new(), Vec::new());
        for ((tier, softly), balanced) in self.tiers.iter().zip(softly).zip(&term.balanced) {
            let own = softly * tier.strains(&eased);
            tier.add_loads(&mut unbalanced, &own);
            misfits.push(tier.misfit(
                tier.strains(&moved).as_slice(),
                (balanced * plus).as_slice(),
                own.as_slice(),
            ));
            stresses.push(own);
        }
        if largest(unbalanced.iter().copied()) > ROUNDING * wanted.amax() {
            return None;
        }
        let strains = self.energy.strains.strains(moved.as_slice());
        let squares = self.energy.strains.products(&strains, &strains);
        let stored = self.energy.space.table(squares[squares.len() - 1], self.range, |choice| {
            dot(of_group(&squares, choice), choice.stiffness)
        });
        let stored = stored.mix(&self.flexible(stresses.into_iter()), [1.0, 1.0, 0.0]);
        cut.table = cut.table.mix(&stored, [1.0, -1.0, 2.0 * (&term.forces * plus).dot(&moved)]);
        cut.misfits.push(misfits);
        Some(())
    }

    /// Σ σ² / k, for stresses in each tier.
    fn flexible(&self, stresses: impl Iterator<Item = DMatrix<f64>>) -> Table {
        let mut all = vec![0.0; self.energy.strains.rows.len()];
        for (tier, own) in self.tiers.iter().zip(stresses) {
            for ((&row, scale), stress) in tier.rows.iter().zip(&tier.scales).zip(own.iter()) {
                all[row] = scale * stress;
            }
        }
        complementary(self.energy, self.range, &all)
    }
}

/// The blend of the gauges whose cut is broken most, which adds up to 1, and the size of the gauges
/// beside the loads in each term. `None` if no gauge is past its limit.
fn balance(
    trials: &[Trial],
    slopes: &DVector<f64>,
    heavier: f64,
) -> Option<(DVector<f64>, Vec<f64>)> {
    let last = slopes.len();
    let errors = trials.iter().map(|trial| &trial.error + DAMPING * &trial.work).collect_vec();
    let of_gauges = |matrix: &DMatrix<f64>| matrix.view((0, 0), (last, last)).into_owned();
    let (mut amounts, mut scales) = (slopes.map(|slope| slope.max(0.0)), Vec::new());
    for turn in 0..=TURNS {
        amounts /= Some(amounts.sum()).filter(|&sum| sum > 0.0)?;
        let size = |matrix: &DMatrix<f64>| amounts.dot(&(of_gauges(matrix) * &amounts));
        let sizes = errors.iter().map(|error| (error[(last, last)], size(error))).collect_vec();
        let sums = sizes.iter().fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
        scales = sizes
            .iter()
            .map(|own| ((own.0 + TINY * sums.0) / (own.1 + TINY * sums.1)).sqrt())
            .collect();
        if turn < TURNS {
            let mut curvature = of_gauges(&trials[0].work);
            curvature *= (heavier / (size(&trials[0].work) + TINY * sums.1)).sqrt();
            errors
                .iter()
                .zip(&scales)
                .for_each(|(error, scale)| curvature += of_gauges(error) * *scale);
            amounts = best_amounts(&curvature, slopes.as_slice());
        }
    }
    Some((amounts, scales))
}

/// Σ σ² / k.
fn complementary(energy: &Energy, range: &Range, stresses: &[f64]) -> Table {
    energy.over_stiffness(range, &energy.strains.products(stresses, stresses))
}

/// Each stress from the difference in weight is taken at the greatest that `ceiling` can pay for.
fn weight_energy(energy: &Energy, range: &Range, ceiling: f64) -> Option<Table> {
    let (space, strains) = (energy.space, &energy.strains);
    // Any stresses that balance a weight will do, and these spare the parts that can be weakest.
    let weakest = range.iter().flat_map(|choices| {
        [0, 1].map(|k| {
            choices.iter().map(|&c| space.choices[c].stiffness[k]).fold(f64::INFINITY, f64::min)
        })
    });
    let weakest = weakest.chain([1.0]).collect_vec();
    let loads = energy.weights.iter().flat_map(|weight| &weight.loads).copied().collect_vec();
    let moved = strains.solve(&weakest, &loads)?;
    let unit = moved
        .chunks(strains.equations)
        .map(|moved| strains.stresses(&weakest, moved))
        .collect_vec();

    let budget = ceiling - space.costs().extremes(range)[0];
    let masses = space.table(0.0, range, |choice| choice.mass);
    let spreads = range.iter().map(|choices| masses.spread(choices)).collect_vec();
    let held = energy.reference.iter().map(|&choice| &space.choices[choice]).collect_vec();
    let greatest = |row: usize, sign: f64| {
        let effect = |group: usize| sign * unit[group][row];
        let price = |group: usize| held[group].cost / held[group].mass;
        let (mut spare, mut sum) = (budget, 0.0);
        for group in (0..energy.weights.len())
            .ordered_by(|&a, &b| (effect(b) / price(b)).total_cmp(&(effect(a) / price(a))))
        {
            let [least, most] = spreads[group];
            let more =
                if effect(group) > 0.0 { (most - least).min(spare / price(group)) } else { 0.0 };
            spare = (spare - more * price(group)).max(0.0);
            sum += effect(group) * (least + more - held[group].mass);
        }
        sum
    };
    let stresses =
        (0..energy.strains.rows.len()).map(|row| greatest(row, 1.0).max(greatest(row, -1.0)));
    Some(complementary(energy, range, &stresses.collect_vec()))
}
