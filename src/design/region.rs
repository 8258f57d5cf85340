//! The permissible region around the optimum: whether other designs are as light and, with two
//! unknowns, the inequalities along its whole edge. Both come from solving with other costs.

use itertools::Itertools;

use super::foulkes::{self, Inequality};
use super::problem::{Lightest, Method, Problem};
use super::{Constraint, ConstraintHinge};
use crate::order::{Order, Ordered};
use crate::parallel::{Work, side_by_side};
use crate::solver::Solver;
use crate::statics::{dot, largest};

/// The most pieces of member for which two more solutions are worth their time.
const RIVAL_SIZE: usize = 1500;
/// The same for the dozens of solutions that trace the edge.
const EDGE_SIZE: usize = 700;
/// Costs change by this share: enough to move the solver along a level edge, too little to move it
/// far along a curved one.
const NUDGE: f64 = 1e-5;
/// Designs differ if a plastic moment does by this share of the largest.
const DIFFERENT: f64 = 1e-3;
/// Weights, or inequalities, that differ by this share are the same.
const SAME: f64 = 1e-8;
/// A curved edge is followed by tangents until it is this close to their chords.
const CURVE: f64 = 1e-3;
const MOST_SOLUTIONS: usize = 200;

/// The lightest designs under costs that differ by a trace, one way and the other. `None` if they
/// were not found.
pub(super) fn nudged(problem: &Problem, method: Method) -> Option<Vec<Vec<f64>>> {
    if problem.unknowns.list.len() < 2 {
        return Some(Vec::new());
    }
    if problem.size() > RIVAL_SIZE {
        return None;
    }
    let nudged = |sign: f64| {
        // No edge is level with steps of the golden ratio.
        let nudge = |(index, cost): (usize, f64)| {
            cost * (1.0 + sign * NUDGE * ((index as f64 * foulkes::GOLDEN).fract() - 0.5))
        };
        let costs: Vec<f64> = problem.unknowns.costs().into_iter().enumerate().map(nudge).collect();
        Some(lightest(problem, &costs, true, method)?.mp)
    };
    let (first, second) =
        side_by_side(Work::Program(problem.size()), || nudged(1.0), || nudged(-1.0));
    Some(vec![first?, second?])
}

/// Another design of the same weight, if the `nudged` ones show that there is one.
pub(super) fn rival(problem: &Problem, mp: &[f64], nudged: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let unknowns = problem.unknowns;
    nudged.into_iter().find(|other| {
        let apart = largest(other.iter().zip(mp).map(|(a, b)| a - b));
        unknowns.weight(other) <= unknowns.weight(mp) * (1.0 + SAME)
            && apart > DIFFERENT * largest(mp.iter().copied()).max(DIFFERENT * problem.moment)
    })
}

/// The solution under other costs, by the general interior-point method if that of blocks gives up.
fn lightest<'a>(
    problem: &'a Problem,
    costs: &[f64],
    bounded: bool,
    method: Method,
) -> Option<Lightest<'a>> {
    let general = (method == Method::Blocks).then_some(Method::Rows(Solver::Interior));
    [method]
        .into_iter()
        .chain(general)
        .find_map(|method| problem.lightest(costs, bounded, method).ok())
}

/// Inequalities that between them include all those on the edge, by the method of Eisner and
/// Severance: costs level with the chord between two corners find a corner beyond it, or the chord.
pub(super) fn edge(problem: &Problem, method: Method) -> Option<Vec<Inequality>> {
    if problem.size() > EDGE_SIZE {
        return None;
    }
    let mut found = Vec::new();
    let mut corner = |costs: [f64; 2]| {
        let lightest = lightest(problem, &costs, false, method)?;
        found.extend(foulkes::separate(
            problem,
            &lightest,
            foulkes::governing(problem, &lightest).ok()?,
        ));
        Some([lightest.mp[0], lightest.mp[1]])
    };
    let close = if problem.is_curved() { CURVE } else { 10.0 * SAME };
    let mut chords = vec![[corner([1.0, 10.0 * NUDGE])?, corner([10.0 * NUDGE, 1.0])?]];
    for _ in 0..MOST_SOLUTIONS {
        let Some([from, to]) = chords.pop() else { break };
        let costs = [from[1] - to[1], to[0] - from[0]];
        if costs.iter().all(|&cost| cost > 10.0 * SAME * problem.moment) {
            let middle = corner(costs)?;
            if dot(costs, middle) < dot(costs, from) * (1.0 - close) {
                chords.extend([[from, middle], [middle, to]]);
            }
        }
    }
    chords.is_empty().then_some(found)
}

/// The governing inequalities, and those others that add a side to the region, steepest first.
pub(super) fn outline(governing: Vec<Inequality>, others: Vec<Inequality>) -> Vec<Inequality> {
    let kept = governing.len();
    let mut all = governing;
    all.extend(others.into_iter().map(|other| Inequality { multiplier: 0.0, ..other }));
    for index in (kept..all.len()).rev() {
        let candidate = all.remove(index);
        if cuts_into(&candidate, &all) {
            all.insert(index, candidate);
        }
    }
    all.order_by(|a, b| (a.folded[1] * b.folded[0]).total_cmp(&(b.folded[1] * a.folded[0])));
    all
}

/// Numbers each set of inequalities whose mechanisms differ only in where a hinge has travelled to.
pub(super) fn number_curves(constraints: &mut [Constraint]) {
    fn place(hinge: &ConstraintHinge) -> (&str, bool) {
        (if hinge.travels { &hinge.member } else { &hinge.name }, hinge.travels)
    }
    let keys = constraints.iter().map(|own| {
        let places = || own.hinges.iter().map(place).ordered().collect_vec();
        let travels = own.hinges.iter().any(|hinge| hinge.travels);
        travels.then(|| (&own.combination, own.constant_only, places()))
    });
    let keys = keys.collect_vec();
    let curves = keys.iter().flatten().duplicates().collect_vec();
    let numbers = keys.iter().map(|key| curves.iter().position(|own| Some(*own) == key.as_ref()));
    for (index, number) in numbers.enumerate().collect_vec() {
        constraints[index].curve = number.map(|number| number + 1);
    }
}

/// Whether some design obeys the `others` and clearly breaks the `candidate`.
fn cuts_into(candidate: &Inequality, others: &[Inequality]) -> bool {
    let [a, b] = [candidate.folded[0], candidate.folded[1]];
    // The candidate's line, moved a little outside it, is `foot + s × (b, −a)`.
    let foot = [a, b].map(|part| part * candidate.work * (1.0 - 100.0 * SAME) / (a * a + b * b));
    let sides = others.iter().map(|other| ([other.folded[0], other.folded[1]], other.work));
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    for (normal, work) in sides.chain([([1.0, 0.0], 0.0), ([0.0, 1.0], 0.0)]) {
        let (rate, short) = (dot(normal, [b, -a]), work - dot(normal, foot));
        if rate.abs() <= SAME * largest(normal) * largest([a, b]) {
            if short > 0.0 {
                return false;
            }
        } else if rate > 0.0 {
            low = low.max(short / rate);
        } else {
            high = high.min(short / rate);
        }
    }
    low < high
}
