//! Values at points along a member, found by their holder's path in the JSON.

use pyo3::prelude::*;
use rotula::{MemberForces, Named};
use serde::Serialize;
use serde_json::{Value, json};

use crate::answer::Found;
use crate::refusal::{guarded, json, wrong};

/// A caller's own idea of a member's length may differ from the library's by this share.
const ROUNDING: f64 = 1e-12;
/// More points than any plot has a use for.
const MOST_PARTS: usize = 100_000;

/// Each quantity's name, and its value at each point.
pub type Columns = Vec<(String, Vec<f64>)>;

/// The forces in every member, in one state.
#[pyclass(frozen, module = "rotula._native")]
pub struct Members(Named<MemberForces>);

#[pyclass(frozen, module = "rotula._native")]
pub struct Envelope(rotula::Envelope);

impl Members {
    fn get(&self, member: &str) -> PyResult<&MemberForces> {
        self.0.get(member).ok_or_else(|| wrong(format!("there is no member `{member}`")))
    }
}

#[pymethods]
impl Members {
    fn json(&self) -> PyResult<String> {
        guarded(|| json(&self.0))
    }

    fn stations(&self, member: &str, parts: i64) -> PyResult<Vec<f64>> {
        guarded(|| Ok(self.get(member)?.stations(division(parts)?)))
    }

    fn at(&self, member: &str, distances: Vec<f64>) -> PyResult<Columns> {
        let forces = self.get(member)?;
        let state = |at: f64| {
            let mut state = json!(forces.at(at)?);
            match forces.displacement(at) {
                Some([_, uz]) if forces.t.is_some() => state["uz"] = uz.into(),
                Some([ux, uy]) => (state["ux"], state["uy"]) = (ux.into(), uy.into()),
                None => {}
            }
            Some(state)
        };
        guarded(|| sample(member, &distances, Some(forces.length()), state))
    }
}

#[pymethods]
impl Envelope {
    fn stations(&self, parts: i64) -> PyResult<Vec<f64>> {
        guarded(|| Ok(self.0.stations(division(parts)?)))
    }

    fn at(&self, member: &str, distances: Vec<f64>) -> PyResult<Columns> {
        guarded(|| {
            let length = self.0.stations(1).last().copied();
            sample(member, &distances, length, |at| self.0.at(at))
        })
    }
}

fn division(parts: i64) -> PyResult<usize> {
    let parts_given = usize::try_from(parts).ok().filter(|own| (1..=MOST_PARTS).contains(own));
    parts_given.ok_or_else(|| wrong(format!("`parts` must be from 1 to {MOST_PARTS}, not {parts}")))
}

/// The fields of `state` at each distance. A range gives `_least` and `_greatest`.
pub fn sample<T: Serialize>(
    member: &str,
    distances: &[f64],
    length: Option<f64>,
    state: impl Fn(f64) -> Option<T>,
) -> PyResult<Columns> {
    let mut columns = Columns::new();
    let mut add = |name: String, value: &Value| {
        let Some(value) = value.as_f64() else { return };
        match columns.iter_mut().find(|(own, _)| *own == name) {
            Some((_, values)) => values.push(value),
            None => columns.push((name, vec![value])),
        }
    };
    for &at in distances {
        let Some(state) = state(at).or_else(|| state(at * (1.0 - ROUNDING))) else {
            return Err(wrong(match length {
                Some(end) => format!("member `{member}` runs from 0 to {end}, so {at} is off it"),
                None => format!("there is no member `{member}` with a point at {at}"),
            }));
        };
        for (name, value) in json!(state).as_object().into_iter().flatten() {
            if let Some([least, greatest]) = value.as_array().map(Vec::as_slice) {
                add(format!("{name}_least"), least);
                add(format!("{name}_greatest"), greatest);
            } else {
                add(name.clone(), value);
            }
        }
    }
    Ok(columns)
}

/// The members of the state at `path`.
pub fn members(found: &Found, path: &[&str]) -> Option<Members> {
    let (name, rest) = match (found, path) {
        (Found::Shakedown(own), ["residual"]) => {
            return Some(Members(own.residual.members.clone()));
        }
        (_, ["combinations", name, rest @ ..]) => (*name, rest),
        _ => return None,
    };
    Some(Members(match (found, rest) {
        (Found::Bounds(own), []) => own.combinations.get(name)?.members.clone(),
        (Found::Bounds(own), ["trial"]) => own.combinations.get(name)?.trial.clone()?.members,
        (Found::Check(own), ["factored"]) => own.factored.get(name)?.clone()?.members,
        (Found::Collapse(own), []) => own.combinations.get(name)?.members.clone(),
        (Found::Mechanisms(own), []) => own.combinations.get(name)?.members.clone(),
        (Found::Elastic(own), []) => {
            let members = own.combinations.get(name)?.members.iter();
            members.map(|(name, member)| (name.into(), member.forces.clone())).collect()
        }
        (Found::History(own), _) => {
            let history = own.combinations.get(name)?;
            match rest {
                [] => history.members.clone(),
                ["factored"] => history.factored.clone()?.members,
                ["residual"] => history.residual.clone()?.members,
                ["events", index] => history.events.get(index.parse::<usize>().ok()?)?.members(),
                _ => return None,
            }
        }
        _ => return None,
    }))
}

pub fn envelope(found: &Found, path: &[&str]) -> Option<Envelope> {
    let envelope = match (found, path) {
        (Found::Check(own), ["envelopes", member]) => own.envelopes.get(member),
        (Found::Elastic(own), ["envelopes", member]) => own.envelopes.get(member),
        _ => None,
    };
    envelope.cloned().map(Envelope)
}

/// How a point moves in the mechanism or the buckled shape at `path`.
pub fn displacement(found: &Found, path: &[&str], member: &str, at: f64) -> Option<Value> {
    let [ux, uy] = match (found, path) {
        (Found::Buckled(own), []) => own.displacement(member, at),
        (Found::Shakedown(own), []) => own.displacement(member, at),
        (Found::Bounds(own), ["combinations", name, "trial", "mechanism"]) => {
            own.combinations.get(name)?.trial.as_ref()?.members.get(member)?.displacement(at)
        }
        (Found::Mechanisms(own), ["combinations", name, list, index]) => {
            let set = own.combinations.get(name)?;
            let list = if *list == "independent" { &set.independent } else { &set.combined };
            own.displacement(list.get(index.parse::<usize>().ok()?)?, member, at)
        }
        _ => None,
    }?;
    Some(json!({ "ux": ux, "uy": uy }))
}
