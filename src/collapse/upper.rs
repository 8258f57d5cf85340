//! The kinematic problem: the mechanism of least load factor, among the sections at yield.
//!
//! By virtual work with the static solution, a mechanism's load factor exceeds that solution's by
//! `Σ margin × dissipation` over its hinges. That sum is minimised over the mechanisms on which the
//! growing loads do unit work. A corner of that set is a mechanism with one degree of freedom.

use super::sites::{self, YieldMode};
use super::{AGREEMENT, Loaded, proof};
use crate::error::{Error, Result};
use crate::solver::{Program, Row, Solver};
use crate::statics::{Discontinuity, Field, Linkage, Motion, Nodal, Release, largest};

/// Ever wider searches: how far from yield a site may be, and how far off its neighbours are.
const SEARCHES: [(f64, &[f64]); 4] =
    [(1e-6, &[]), (1e-5, &[1e-4]), (1e-4, &[1e-4, 2e-3]), (1e-2, &[1e-4, 2e-3, 2e-2])];
/// A hinge that turns this much less than the largest is rounding.
const STILL: f64 = 1e-10;
/// The simplex method would take minutes over a program with more terms than this.
const MOST_TERMS: usize = 300_000;
/// Mechanisms whose load factors are this close tie.
const TIE: f64 = 1e-7;
/// Among mechanisms that tie, this share of [`TIE`] favours hinges early in the file.
const PREFERENCE: f64 = 1e-3;

/// The weakest mechanism, scaled to unit work, and its proved load factor.
pub(super) fn weakest(
    loaded: &Loaded,
    field: &Field,
    likely: &[Discontinuity],
) -> Result<(Motion, f64)> {
    weakest_or(loaded, field, likely, || None)
}

/// The same, but if the sections' peaks make no mechanism, `other` may give one before the search widens.
pub(super) fn weakest_or(
    loaded: &Loaded,
    field: &Field,
    likely: &[Discontinuity],
    other: impl Fn() -> Option<(Motion, f64)>,
) -> Result<(Motion, f64)> {
    let mut best = Err(Error::unproven("the sections at yield form no mechanism"));
    for (turn, (margin, spreads)) in SEARCHES.into_iter().enumerate() {
        if let Some(found) = (turn == 1).then(&other).flatten() {
            return Ok(found);
        }
        let mut sites = sites::at_yield(loaded, field, margin, spreads);
        let likely = likely.iter().map(|hinge| YieldMode::of(loaded, field, hinge));
        sites.extend(likely.filter(|site| site.margin <= margin));
        let cost = |index: usize| {
            sites[index].margin / TIE + PREFERENCE * index as f64 / sites.len() as f64
        };
        let Some((displacements, hinges)) = cheapest(loaded, &sites, cost) else { continue };
        let hinges = sites::merge(
            &loaded.actions,
            hinges.into_iter().map(|(_, hinge)| hinge).collect(),
            3.0 * largest(spreads.iter().copied()),
        );
        let motion = Motion::new(displacements, hinges);
        let work = motion.work(&loaded.actions).growing;
        let motion = motion.scaled(1.0 / work);
        match (proof::upper_bound(loaded, &motion), &best) {
            (Ok(bound), Ok((_, least))) if bound >= *least => {}
            (Ok(bound), _) if bound <= field.factors.growing * (1.0 + AGREEMENT / 10.0) => {
                return Ok((motion, bound));
            }
            (Ok(bound), _) => best = Ok((motion, bound)),
            (Err(error), Err(_)) => best = Err(error),
            (Err(_), Ok(_)) => {}
        }
    }
    best
}

/// The hinges of another mechanism that ties with this one, if there is any.
pub(super) fn rival(loaded: &Loaded, field: &Field, motion: &Motion) -> Option<Vec<Discontinuity>> {
    let sites = sites::at_yield(loaded, field, TIE, &[]);
    let is_new: Vec<bool> =
        sites.iter().map(sites::belongs(loaded, motion)).map(|belongs| !belongs).collect();
    if !is_new.contains(&true) {
        return None;
    }
    let (_, hinges) = cheapest(loaded, &sites, |index| {
        sites[index].margin / TIE - f64::from(u8::from(is_new[index]))
    })?;
    hinges
        .iter()
        .any(|(index, _)| is_new[*index])
        .then(|| hinges.into_iter().map(|(_, hinge)| hinge).collect())
}

/// The mechanism of least `cost` per unit of dissipation at each site, with the sites it uses.
fn cheapest(
    loaded: &Loaded,
    sites: &[YieldMode],
    cost: impl Fn(usize) -> f64,
) -> Option<(Nodal, Vec<(usize, Discontinuity)>)> {
    let (releases, sizes): (Vec<Release>, Vec<f64>) =
        sites.iter().map(|site| loaded.release(site.station, site.normal)).unzip();
    let linkage = loaded.statics.mechanisms(&releases);
    let within = sites
        .iter()
        .zip(&sizes)
        .map(|(site, size)| loaded.actions.free_work(site.station, site.normal).growing / size);
    let work = linkage.work(&loaded.actions.equivalent.growing, &within.collect::<Vec<_>>());
    let moment = loaded.reference_moment();
    let costs: Vec<f64> =
        sizes.iter().enumerate().map(|(index, size)| cost(index) / (size * moment)).collect();
    let (displacements, amounts) = corner(&linkage, &costs, &work)?;
    let used = amounts.into_iter().enumerate().filter(|(_, amount)| *amount > 0.0);
    let hinge = |(index, amount): (usize, f64)| {
        (
            index,
            Discontinuity::new(
                &loaded.actions,
                sites[index].station,
                sites[index].normal * (amount / sizes[index]),
            ),
        )
    };
    Some((displacements, used.map(hinge).collect()))
}

/// A motion with one degree of freedom and no negative release: that of least `costs · amounts`
/// for a given, positive `work · freedoms`. Returns its displacements and amounts, at any scale.
pub(crate) fn corner(linkage: &Linkage, costs: &[f64], work: &[f64]) -> Option<(Nodal, Vec<f64>)> {
    let most_work = largest(work.iter().copied());
    if most_work == 0.0 {
        return None;
    }
    let mut program = Program { costs: vec![0.0; work.len()], ..Program::default() };
    let shares = work.iter().map(|work| work / most_work).enumerate();
    program.equalities.push(Row::new(shares.filter(|term| term.1.abs() > STILL), -1.0));
    for (amount, cost) in
        linkage.amounts().into_iter().zip(costs).filter(|(amount, _)| !amount.is_empty())
    {
        amount.iter().for_each(|&(freedom, share)| program.costs[freedom] += cost * share);
        let size = largest(amount.iter().map(|term| term.1));
        program.inequalities.push(Row::new(amount, 0.0).scaled(-1.0 / size));
    }
    if program.inequalities.iter().map(|row| row.terms.len()).sum::<usize>() > MOST_TERMS {
        return None;
    }
    let (displacements, mut amounts) = linkage.motion(&program.solve(Solver::Simplex).ok()?.x);
    let still = STILL * largest(amounts.iter().copied());
    amounts.iter_mut().filter(|amount| **amount < still).for_each(|amount| *amount = 0.0);
    Some((displacements, amounts))
}

/// Every section at which a field is at yield, deforming as it would.
pub(super) fn at_yield(loaded: &Loaded, field: &Field) -> Vec<Discontinuity> {
    let sites = sites::at_yield(loaded, field, AGREEMENT, &[]).into_iter();
    sites.map(|site| Discontinuity::new(&loaded.actions, site.station, site.normal)).collect()
}
