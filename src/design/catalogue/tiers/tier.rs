//! The frame as a stack of tiers, each of a few storeys with few enough designs to go through.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

use super::super::energy::Energy;
use super::super::space::{Range, count};
use crate::order::Ordered;
use crate::statics::largest;

/// A tier takes in other storeys up to this many equations.
const MOST_EQUATIONS: usize = 120;
/// Levels are one within this share of the frame's height.
const LEVEL: f64 = 1e-6;
/// A force is rounding if it is less than this share of the greatest.
pub(super) const NOISE: f64 = 1e-9;

pub(super) struct Tier {
    /// A group may be in several tiers.
    pub groups: Vec<usize>,
    /// Its strains' places among the frame's.
    pub rows: Vec<usize>,
    /// Those that it shares with lower tiers come first, and there are `below` of them.
    pub equations: Vec<usize>,
    pub below: usize,
    /// The places of those that it shares with higher tiers.
    pub above: Vec<usize>,
    /// For each of its groups, its part of their weight at a unit mass.
    pub weights: Vec<DVector<f64>>,
    terms: Vec<Term>,
}

/// An entry of a tier's stiffness, for a unit of the A or the I of one of its groups, or else given.
struct Term {
    place: usize,
    part: usize,
    value: f64,
}

/// The groups and the strains of some levels, and the height of the highest.
struct Storeys {
    groups: Vec<usize>,
    rows: Vec<usize>,
    top: f64,
}

/// From the ground up. A tier takes in other groups while it has `few` designs. Any division of the strains
/// would be valid.
pub(super) fn stack(energy: &Energy, range: &Range, few: usize) -> Vec<Tier> {
    let (strains, stacked) = (&energy.strains, storeys(energy, range, few));
    // A group's weight at a node goes to the lowest of its tiers that reaches the node.
    let mut weights = vec![vec![Vec::new(); range.len()]; stacked.len()];
    for (group, weight) in energy.weights.iter().enumerate() {
        let (own, noise) = (
            stacked.iter().positions(|own| own.groups.contains(&group)).collect_vec(),
            NOISE * largest(weight.loads.iter().copied()),
        );
        for (equation, &load) in weight.loads.iter().enumerate().filter(|own| own.1.abs() > noise) {
            let reaching = own.iter().find(|&&tier| stacked[tier].top >= strains.heights[equation]);
            weights[*reaching.unwrap_or(&own[own.len() - 1])][group].push((equation, load));
        }
    }
    // For each equation, the first and the last tier that has it.
    let mut spans = vec![[usize::MAX, 0]; strains.equations];
    for (tier, (own, weights)) in stacked.iter().zip(&weights).enumerate() {
        let terms = own.rows.iter().map(|&row| &strains.rows[row].1).chain(weights).flatten();
        terms.for_each(|&(equation, _)| spans[equation] = [spans[equation][0].min(tier), tier]);
    }
    let each = stacked.into_iter().zip(weights).enumerate().map(|(tier, (own, weights))| {
        let held = spans.iter().positions(|span| (span[0]..=span[1]).contains(&tier));
        let (mut equations, new): (Vec<_>, Vec<_>) = held.partition(|&k| spans[k][0] < tier);
        let (below, mut places) = (equations.len(), vec![0; spans.len()]);
        equations.extend(new);
        equations.iter().enumerate().for_each(|(place, &equation)| places[equation] = place);
        let weight = |&group: &usize| {
            let mut loads = DVector::zeros(equations.len());
            weights[group].iter().for_each(|&(equation, load)| loads[places[equation]] = load);
            loads
        };
        let terms = own.rows.iter().flat_map(|&row| {
            let (part, shares) = &strains.rows[row];
            let group = own.groups.iter().position(|&group| group == part / 2);
            let part = group.map_or(2 * own.groups.len(), |group| 2 * group + part % 2);
            let (places, size) = (&places, equations.len());
            let pairs = shares.iter().cartesian_product(shares);
            pairs.map(move |(a, b)| ((places[a.0] * size + places[b.0], part), a.1 * b.1))
        });
        let terms = terms
            .ordered_by_key(|own| own.0)
            .coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) });
        let above = equations.iter().positions(|&equation| spans[equation][1] > tier);
        Tier {
            above: above.ordered_by_key(|&place| equations[place]).collect(),
            weights: own.groups.iter().map(weight).collect(),
            terms: terms.map(|((place, part), value)| Term { place, part, value }).collect(),
            groups: own.groups,
            rows: own.rows,
            equations,
            below,
        }
    });
    each.collect()
}

/// A strain is at the level of its highest node.
fn storeys(energy: &Energy, range: &Range, few: usize) -> Vec<Storeys> {
    let (rows, heights) = (&energy.strains.rows, &energy.strains.heights);
    let level = |row: usize| rows[row].1.iter().map(|own| heights[own.0]).fold(f64::MIN, f64::max);
    let near = LEVEL * largest(heights.iter().map(|own| own - heights[0]));
    let ordered = rows.iter().positions(|own| !own.1.is_empty());
    let ordered = ordered.ordered_by(|&a, &b| level(a).total_cmp(&level(b))).collect_vec();
    let levels = ordered.chunk_by(|&a, &b| level(b) - level(a) <= near).map(|own| {
        let groups = own.iter().map(|&row| rows[row].0 / 2).filter(|&group| group < range.len());
        Storeys {
            groups: groups.unique().collect(),
            rows: own.into(),
            top: level(own[own.len() - 1]),
        }
    });
    let mut stacked = levels
        .coalesce(|low, high| {
            let groups = low.groups.iter().chain(&high.groups).copied().unique().collect_vec();
            let both = [&low.rows[..], &high.rows].concat();
            let equations = both.iter().flat_map(|&row| &rows[row].1).map(|own| own.0).unique();
            let is_few = designs(&groups, range) <= few.max(designs(&low.groups, range));
            if is_few && equations.count() <= MOST_EQUATIONS {
                Ok(Storeys { groups, rows: both, top: high.top })
            } else {
                Err((low, high))
            }
        })
        .collect_vec();
    // A group that nothing strains still has its cost.
    for group in 0..range.len() {
        if stacked.iter().all(|own| !own.groups.contains(&group)) {
            stacked[0].groups.push(group);
        }
    }
    stacked
}

fn designs(groups: &[usize], range: &Range) -> usize {
    count(groups.iter().map(|&group| &range[group]))
}

impl Tier {
    /// `choices` has one for each of its groups.
    pub fn stiffness(&self, energy: &Energy, choices: &[usize]) -> DMatrix<f64> {
        let parts = choices.iter().flat_map(|&choice| energy.space.choices[choice].stiffness);
        let (parts, size) = (parts.chain([1.0]).collect_vec(), self.equations.len());
        let mut matrix = vec![0.0; size * size];
        self.terms.iter().for_each(|own| matrix[own.place] += parts[own.part] * own.value);
        DMatrix::from_vec(size, size, matrix)
    }

    /// Its part of a design.
    pub fn choices(&self, pick: &[usize]) -> Vec<usize> {
        self.groups.iter().map(|&group| pick[group]).collect()
    }
}
