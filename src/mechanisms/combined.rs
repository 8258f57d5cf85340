//! Sums of independent mechanisms, with their recipes, in order of load factor.

use std::collections::HashSet;

use itertools::Itertools;

use super::space::{Space, nonzero, without_rounding};
use super::{Mechanism, MechanismKind};
use crate::error::{Error, Result};
use crate::order::{Order, Ordered};

/// Factors this close are equal, and the simpler recipe goes first.
const TIE: f64 = 1e-9;

/// The candidates that are not themselves independent mechanisms, lowest first, and whether that
/// is all of them. One that rounding has spoilt fails its proof and is left out.
pub(super) fn ranked(
    space: &Space,
    independent: &[Mechanism],
    candidates: Vec<Vec<f64>>,
) -> (Vec<Mechanism>, bool) {
    let sites = |mechanism: &Mechanism| mechanism.amounts.iter().map(|entry| entry.0).collect_vec();
    let mut seen: HashSet<Vec<usize>> = independent.iter().map(sites).collect();
    let fresh =
        candidates.into_iter().map(without_rounding).filter(|sum| seen.insert(space.hinges(sum)));
    let (mut combined, spoilt): (Vec<Mechanism>, Vec<Error>) =
        fresh.map(|sum| combine(space, independent, &sum)).partition_result();
    combined.retain(|mechanism| mechanism.internal_work.is_finite());
    let factor = |mechanism: &Mechanism| mechanism.load_factor.unwrap_or(f64::INFINITY);
    combined.order_by(|a, b| factor(a).total_cmp(&factor(b)));
    for tied in combined.chunk_by_mut(|a, b| !is_lower(factor(a), factor(b))) {
        tied.sort_by_cached_key(|mechanism| {
            (mechanism.of.as_ref().map(|of| of.len()), sites(mechanism))
        });
    }
    for (rank, mechanism) in combined.iter_mut().enumerate() {
        mechanism.name = format!("combined {}", rank + 1);
    }
    (combined, spoilt.is_empty())
}

/// The first of the mechanisms that have the lowest load factor.
pub(super) fn governing<'m>(
    mechanisms: impl Iterator<Item = &'m Mechanism>,
) -> Option<&'m Mechanism> {
    let driven = mechanisms.filter_map(|mechanism| Some((mechanism.load_factor?, mechanism)));
    driven
        .reduce(|best, next| if is_lower(next.0, best.0) { next } else { best })
        .map(|best| best.1)
}

fn is_lower(first: f64, second: f64) -> bool {
    first * (1.0 + TIE) < second
}

fn combine(space: &Space, independent: &[Mechanism], coefficients: &[f64]) -> Result<Mechanism> {
    let mut mode = space.mode(coefficients);
    let mut scale = space.tidy_scale(&mode);
    if !space.is_driven(mode.work, mode.size()) {
        scale *= nonzero(coefficients).next().map_or(1.0, |(_, first)| first.signum());
    }
    mode.scale(scale);
    // A recipe starts from the sway, as it does by hand.
    let order =
        |&(k, c): &(usize, f64)| (c * scale < 0.0, independent[k].kind != MechanismKind::Sway);
    let recipe = nonzero(coefficients).ordered_by_key(order);
    let opened =
        nonzero(coefficients).flat_map(|(k, _)| independent[k].amounts.iter().map(|entry| entry.0));
    let closed = opened.filter(|&site| mode.amounts[site] == 0.0).ordered().dedup();
    Ok(Mechanism {
        of: Some(recipe.map(|(k, c)| (independent[k].name.clone(), c * scale)).collect()),
        closed: closed.map(|site| space.sites[site].name.clone()).collect(),
        ..space.mechanism(&mode, MechanismKind::Combined, String::new())?
    })
}
