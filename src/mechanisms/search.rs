//! Low mechanisms of a frame that has too many to list, found as by hand: take a low one, and add
//! an independent mechanism so that a hinge closes.

use std::collections::HashSet;

use itertools::Itertools;

use super::space::{Space, add_cancelling, balance, nonzero, unit_vector};
use crate::order::Order;
use crate::statics::largest;

/// How many combined mechanisms are looked for.
const WANTED: usize = 50;
/// How many sums are tried, since many turn out to be mechanisms already found.
const TRIES: usize = 600;

/// The sum of a known mechanism and a multiple of an independent one.
struct Sum {
    factor: f64,
    known: usize,
    independent: usize,
    multiple: f64,
}

/// The coefficients of the independent mechanisms, of `lowest`, and of others near them.
pub(super) fn around(space: &Space, lowest: Option<Vec<f64>>) -> Vec<Vec<f64>> {
    let freedoms = space.freedoms();
    let mut found = (0..freedoms).map(|k| unit_vector(freedoms, k)).chain(lowest).collect_vec();
    let mut seen: HashSet<Vec<usize>> = found.iter().map(|known| space.hinges(known)).collect();
    let (growing, mut queue, mut expanded) = (space.growing_work(), Vec::new(), 0);
    for _ in 0..TRIES {
        if expanded < found.len() {
            queue.extend(
                (expanded..found.len()).flat_map(|known| sums(space, &found[known], known)),
            );
            queue.order_by(|a, b| b.factor.total_cmp(&a.factor));
            queue.drain(..queue.len().saturating_sub(TRIES));
            expanded = found.len();
        }
        let Some(sum) = queue.pop().filter(|_| found.len() < freedoms + WANTED) else { break };
        let mut coefficients = found[sum.known].clone();
        add_cancelling(&mut coefficients, sum.multiple, &unit_vector(freedoms, sum.independent));
        if seen.contains(&space.hinges(&coefficients)) {
            continue;
        }
        let coefficients = space.simplest(coefficients, &growing);
        if seen.insert(space.hinges(&coefficients)) {
            found.push(coefficients);
        }
    }
    found
}

fn sums(space: &Space, coefficients: &[f64], known: usize) -> Vec<Sum> {
    let (amounts, work) = (space.amounts(coefficients), space.work(coefficients));
    let internal = [1.0, -1.0].map(|sense| space.internal_work(&amounts, sense));
    let size = largest(amounts.iter().copied());
    let closing = nonzero(&amounts)
        .flat_map(|(site, amount)| {
            space.rows[site].iter().map(move |&(k, other)| (k, -amount / other))
        })
        .unique_by(|&(k, multiple)| (k, (multiple as f32).to_bits()));
    let sum = |(independent, multiple): (usize, f64)| {
        let added = &space.basis[independent];
        let work = work.mix(added.work, [1.0, multiple]);
        let sense = work.growing.signum();
        let change = |(site, other): (usize, f64)| {
            let absorbed = |amount: f64| space.sites[site].strength.work(sense * amount);
            absorbed(amounts[site] + multiple * other) - absorbed(amounts[site])
        };
        let factor = balance(
            internal[usize::from(sense < 0.0)] + nonzero(&added.amounts).map(change).sum::<f64>(),
            work,
        );
        (space.is_driven(work, size) && factor.is_finite()).then_some(Sum {
            factor,
            known,
            independent,
            multiple,
        })
    };
    closing.filter_map(sum).collect()
}
