//! The forces under the factored loads for which connections and foundations are designed.

use itertools::Itertools;
use serde::Serialize;

use crate::history::Factored;
use crate::model::Frame;
use crate::order::Ordered;
use crate::statics::largest;

/// Forces this close, as a share of the largest of their kind, are the same.
const TIE: f64 = 1e-6;

/// Forces that act together at one place, when one of them is at its least or its greatest.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Concurrent {
    /// The node.
    pub node: String,
    /// The member whose end this is; `None` at a support.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub member: Option<String>,
    /// Which forces are at an extreme, such as `min M, max V`.
    pub extremes: String,
    /// The combination's name.
    pub combination: String,
    /// `[n, v, m]` at a member's end, or the reaction `[fx, fy, mz]`.
    pub forces: [f64; 3],
}

/// A combination's name, and its state under one tilt.
pub(super) type Tilted<'a> = (&'a str, &'a Factored);

pub(super) fn at_member_ends(frame: &Frame, states: &[Tilted]) -> Vec<Concurrent> {
    let ends = frame
        .members
        .iter()
        .cartesian_product(0..2)
        .ordered_by_key(|(member, end)| member.nodes[*end]);
    let each = ends.flat_map(|(member, end)| {
        let forces = |state: &Factored| {
            let own = &state.members[&member.name];
            [own.n[end], own.v[end], own.m[end]]
        };
        let node = &frame.nodes[member.nodes[end]].name;
        extremes(node, states, ["N", "V", "M"], forces)
            .map(|found| Concurrent { member: Some(member.name.clone()), ..found })
            .collect_vec()
    });
    each.collect()
}

pub(super) fn at_supports(frame: &Frame, states: &[Tilted]) -> Vec<Concurrent> {
    let supports = frame.nodes.iter().filter(|node| node.support.is_some());
    supports
        .flat_map(|node| {
            extremes(&node.name, states, ["Fx", "Fy", "Mz"], |state| state.reactions[&node.name])
        })
        .collect()
}

fn extremes<F: Fn(&Factored) -> [f64; 3]>(
    node: &str,
    states: &[Tilted],
    names: [&str; 3],
    forces: F,
) -> std::vec::IntoIter<Concurrent> {
    let all = states.iter().map(|(_, state)| forces(state)).collect_vec();
    let noise = TIE * largest(all.iter().flatten().copied());
    let mut found: Vec<(usize, Vec<String>)> = Vec::new();
    for (k, (word, sign)) in (0..3).cartesian_product([("min", -1.0), ("max", 1.0)]) {
        let beats = |best: usize, next: usize| {
            if sign * (all[next][k] - all[best][k]) > noise { next } else { best }
        };
        let acts = all.iter().any(|forces| forces[k].abs() > noise);
        let Some(state) = (0..all.len()).reduce(beats).filter(|_| acts) else { continue };
        let label = format!("{word} {}", names[k]);
        match found.iter_mut().find(|known| known.0 == state) {
            Some((_, labels)) => labels.push(label),
            None => found.push((state, vec![label])),
        }
    }
    let concurrent = |(state, labels): (usize, Vec<String>)| Concurrent {
        node: node.into(),
        member: None,
        extremes: labels.join(", "),
        combination: states[state].0.into(),
        forces: all[state],
    };
    found.into_iter().map(concurrent).collect_vec().into_iter()
}
