//! Repeats each combination for the arrangements of its pattern cases.

use std::collections::HashMap;

use itertools::Itertools;

use super::combinations::MOST_COMBINATIONS;
use crate::input::values::field::Field;
use crate::model::{Carrier, Case, Combination, Frame, Load, Pattern, Term};
use crate::order::Ordered;
use crate::words::list;

/// Every arrangement is tried if the pattern cases of a combination have at most this many shares.
const FEW_SHARES: usize = 6;
/// Shares whose heights differ by less than this part of the frame's are on one floor.
const LEVEL: f64 = 1e-3;

/// Which shares are on, and what that is called.
type Arrangement = (Vec<bool>, String);
/// Whether a share is on, by its floor and its place along that floor.
type Rule = fn(usize, usize) -> bool;

const USUAL: [(&str, Rule); 7] = [
    ("odd spans", |_, span| span % 2 == 0),
    ("even spans", |_, span| span % 2 == 1),
    ("pairs from span 1", |_, span| span % 3 != 2),
    ("pairs from span 2", |_, span| span % 3 != 0),
    ("pairs from span 3", |_, span| span % 3 != 1),
    ("chequer 1", |floor, span| (floor + span) % 2 == 0),
    ("chequer 2", |floor, span| (floor + span) % 2 == 1),
];

/// `field` is `cases`, where any fault is laid.
pub(super) fn expand(frame: &mut Frame, field: Field) {
    let shares =
        frame.cases.iter().map(|case| case.nature.is_pattern.then(|| case.shares())).collect_vec();
    let count = |term: &Term| {
        shares[term.case].as_ref().filter(|_| term.factor != 0.0).map_or(0, |own| own.len())
    };
    let mut arranged: HashMap<(usize, Vec<bool>), usize> = HashMap::new();
    let (mut all, mut ranges, mut exhaustive) = (Vec::new(), Vec::new(), vec![true; shares.len()]);
    for combination in std::mem::take(&mut frame.combinations) {
        let is_few = combination.terms.iter().map(count).sum::<usize>() <= FEW_SHARES;
        let mut variants = vec![(Vec::new(), Vec::new())];
        for term in &combination.terms {
            let mut ways = vec![(Some(*term), None)];
            if let Some(own) = shares[term.case].as_ref().filter(|_| count(term) > 0) {
                exhaustive[term.case] &= is_few;
                let carriers = own.keys().copied().collect_vec();
                for (on, place) in
                    if is_few { every(frame, &carriers) } else { usual(frame, &carriers) }
                {
                    let name = format!("{} on {place}", frame.cases[term.case].name);
                    let loads: Vec<Load> = own
                        .values()
                        .zip(&on)
                        .filter(|pair| *pair.1)
                        .flat_map(|pair| pair.0)
                        .copied()
                        .collect();
                    let case = *arranged.entry((term.case, on)).or_insert_with(|| {
                        frame.cases.push(Case {
                            name: name.clone(),
                            loads,
                            arranges: Some(term.case),
                            ..Case::default()
                        });
                        frame.cases.len() - 1
                    });
                    ways.push((Some(Term { case, ..*term }), Some(name)));
                }
                // EN 1990 has a combination of its own without the case.
                if !frame.is_combined_by_code {
                    ways.push((None, Some(format!("no {}", frame.cases[term.case].name))));
                }
            }
            if all.len() + variants.len() * ways.len() > MOST_COMBINATIONS {
                field
                    .fault(format!("makes more than {MOST_COMBINATIONS} combinations by its patterns"))
                    .hint("use fewer pattern cases, or put those that never act together in a `group`");
                return;
            }
            let joined =
                variants.iter().cartesian_product(&ways).map(|((terms, notes), (term, note))| {
                    (
                        terms.iter().chain(term).copied().collect_vec(),
                        notes.iter().chain(note).cloned().collect_vec(),
                    )
                });
            variants = joined.collect();
        }
        let first = all.len();
        all.extend(
            variants.into_iter().filter_map(|(terms, notes)| variant(&combination, terms, &notes)),
        );
        ranges.push(first..all.len());
    }
    frame.combinations = all;
    for limit in &mut frame.limits {
        limit.combinations =
            limit.combinations.iter().flat_map(|&old| ranges[old].clone()).collect();
    }
    for (index, own) in
        shares.iter().enumerate().filter_map(|(index, own)| Some((index, own.as_ref()?)))
    {
        let pattern = Pattern {
            case: frame.cases[index].name.clone(),
            shares: own.len(),
            exhaustive: exhaustive[index],
        };
        if own.is_empty() {
            let caveat = format!(
                "`pattern` does nothing in case `{}`, which has no fixed load on a member or a node",
                pattern.case
            );
            field.context.warn("patterns", None, caveat);
            continue;
        } else if !pattern.exhaustive {
            let caveat = format!(
                "pattern case `{}` has too many shares to try every arrangement; it is tried on all spans, and on alternate, adjacent and chequered ones",
                pattern.case
            );
            field.context.warn("patterns", None, caveat);
        }
        frame.patterns.push(pattern);
    }
}

/// `None` if the arrangement leaves no load.
fn variant(whole: &Combination, terms: Vec<Term>, notes: &[String]) -> Option<Combination> {
    if notes.is_empty() {
        return Some(whole.clone());
    }
    let name = whole.name_with(notes);
    let has_load = terms.iter().any(|term| term.factor != 0.0);
    has_load.then(|| Combination {
        name,
        terms,
        arranges: Some(whole.name.clone()),
        ..whole.clone()
    })
}

/// All but those with everything on or off.
fn every(frame: &Frame, carriers: &[Carrier]) -> Vec<Arrangement> {
    let name = |carrier: &Carrier| match *carrier {
        Carrier::Member(member) => frame.members[member].name.clone(),
        Carrier::Node(node) => format!("node {}", frame.nodes[node].name),
    };
    let arrangement = |bits: usize| {
        let on = (0..carriers.len()).map(|k| bits >> k & 1 == 1).collect_vec();
        let names = list(carriers.iter().zip(&on).filter(|pair| *pair.1).map(|pair| name(pair.0)));
        (on, names)
    };
    (1..(1 << carriers.len()) - 1).map(arrangement).collect()
}

fn usual(frame: &Frame, carriers: &[Carrier]) -> Vec<Arrangement> {
    let middles = carriers.iter().map(|carrier| match *carrier {
        Carrier::Member(member) => frame.point(member, frame.members[member].length / 2.0),
        Carrier::Node(node) => frame.nodes[node].point(),
    });
    let upwards = middles.enumerate().ordered_by(|a, b| a.1.y.total_cmp(&b.1.y)).collect_vec();
    let height = upwards[upwards.len() - 1].1.y - upwards[0].1.y;
    let mut places = vec![(0, 0); carriers.len()];
    for (floor, own) in upwards.chunk_by(|a, b| b.1.y - a.1.y <= LEVEL * height).enumerate() {
        for (span, (share, _)) in own.iter().ordered_by(|a, b| a.1.x.total_cmp(&b.1.x)).enumerate()
        {
            places[*share] = (floor, span);
        }
    }
    let each = USUAL.iter().map(|(name, rule)| {
        (places.iter().map(|&(floor, span)| rule(floor, span)).collect_vec(), (*name).into())
    });
    each.filter(|(on, _): &Arrangement| !on.iter().all_equal())
        .unique_by(|(on, _)| on.clone())
        .collect()
}
