//! The combinations of EN 1990: expression 6.10 and the characteristic ones, 6.14b.
//!
//! Each variable case leads in turn. Every other may accompany it or be absent, since which way it
//! acts is not known beforehand.

use itertools::Itertools;

use crate::model::{Case, CaseKind, Combination, Term};
use crate::words::number;

/// γG where the permanent loads harm and where they help, and γQ: table A1.2(B).
const PERMANENT: [f64; 2] = [1.35, 1.0];
const VARIABLE: f64 = 1.5;

/// `None` if there would be more than `most`.
pub(super) fn combinations(cases: &[Case], most: usize) -> Option<Vec<Combination>> {
    let permanent =
        cases.iter().positions(|case| case.nature.kind == Some(CaseKind::Permanent)).collect_vec();
    let mut variable = variable(cases, most)?;
    if !permanent.is_empty() {
        variable.insert(0, Vec::new());
    }
    let combine = |state: &str, [on_permanent, on_variable]: [f64; 2], variable: &[Term]| {
        // To the digits that a hand would write: 1.5 × 0.7 is 1.05.
        let scaled = |term: &Term| {
            Term::growing(term.case, (on_variable * term.factor * 1e12).round() / 1e12)
        };
        let variable = variable.iter().map(scaled).collect_vec();
        let weight = match permanent[..] {
            [] => None,
            [only] => Some((on_permanent, cases[only].name.as_str())),
            _ => Some((on_permanent, "permanent")),
        };
        let parts = weight
            .into_iter()
            .chain(variable.iter().map(|term| (term.factor, cases[term.case].name.as_str())));
        let mut parts = parts.map(|(factor, name)| {
            if factor == 1.0 { name.into() } else { format!("{} {name}", number(factor)) }
        });
        let name = format!("{state} {}", parts.join(" + "));
        let terms = permanent.iter().map(|&case| Term::growing(case, on_permanent)).chain(variable);
        (name, terms.collect_vec())
    };
    let factors = &PERMANENT[..if permanent.is_empty() { 1 } else { 2 }];
    // The permanent loads alone do less at 1.0 than at 1.35.
    let ultimate = factors
        .iter()
        .cartesian_product(&variable)
        .filter(|(factor, terms)| **factor > 1.0 || !terms.is_empty());
    let ultimate = ultimate.map(|(&factor, terms)| combine("ULS", [factor, VARIABLE], terms));
    let service = variable.iter().map(|terms| combine("SLS", [1.0, 1.0], terms));
    let all = ultimate
        .map(|(name, terms)| Combination::ultimate(name, terms))
        .chain(service.map(|(name, terms)| Combination::service(name, terms)));
    Some(all.collect_vec()).filter(|all| all.len() <= most)
}

/// Each set of variable cases that can act together: the leading one at 1, then the others at ψ₀.
fn variable(cases: &[Case], most: usize) -> Option<Vec<Vec<Term>>> {
    let variable = cases
        .iter()
        .enumerate()
        .filter_map(|(index, case)| Some((index, case.nature.accompanying()?)));
    let group = |case: usize| cases[case].nature.group.as_ref();
    let mut all = Vec::new();
    for (leading, _) in variable.clone() {
        let mut sets = vec![vec![Term::growing(leading, 1.0)]];
        for (other, psi) in variable.clone().filter(|&(other, psi)| other != leading && psi > 0.0) {
            let admits = |set: &&Vec<Term>| {
                group(other).is_none() || set.iter().all(|term| group(term.case) != group(other))
            };
            let joined = sets
                .iter()
                .filter(admits)
                .map(|set| [&set[..], &[Term::growing(other, psi)]].concat());
            sets.extend(joined.collect_vec());
            if all.len() + sets.len() > most {
                return None;
            }
        }
        all.extend(sets);
    }
    Some(all)
}
