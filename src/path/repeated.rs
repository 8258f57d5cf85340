//! A round of loads, applied over and over in first order.
//!
//! Each *leg* goes from one set of loads to the next, on a mesh whose constant loads are the first
//! and whose growing ones are the difference. Forces and plastic deformations carry over as they are.

use itertools::Itertools;

use super::driver::Stride;
use super::mesh::Mesh;
use super::state::State;
use super::tracer::BALANCED;
use super::{follow, verify};
use crate::elastic::Structure;
use crate::error::{Error, Result};
use crate::model::{Frame, Load, Vector};
use crate::options::Options;
use crate::order::Order;
use crate::statics::{Actions, Loading, Parts, Strength};

/// How far a hinge travels in a step, as a share of its member.
const TRAVEL: f64 = 1e-3;
/// A leg that cannot be followed is tried again with each of these shares of the step.
const RETRIES: [f64; 3] = [1.0, 0.5, 0.25];

/// Loads, each with its factor.
pub(crate) type Stop = Vec<(Load, f64)>;

/// The frame after each round, up to any in which it collapses.
pub(crate) struct Rounds {
    /// The global displacement of the point watched: under the first stop, and after each round.
    pub movements: Vec<Vector>,
    /// The plastic deformation in each round, as a rotation and whatever its sense.
    pub yielding: Vec<f64>,
}

/// Applies the first of `stops`, and then goes round them all, watching a point of a member.
pub(crate) fn repeat(
    frame: &Frame,
    stops: &[Stop],
    rounds: usize,
    (member, at): (usize, f64),
    options: &Options,
) -> Result<Rounds> {
    let (structure, none) = (Structure::new(frame)?, Stop::new());
    let legs = [&none].into_iter().chain(stops).chain(&stops[..1]).tuple_windows();
    let actions = legs.map(|(from, to): (&Stop, &Stop)| {
        let change = to.iter().copied().chain(from.iter().map(|&(load, factor)| (load, -factor)));
        let parts = Parts {
            constant: Loading::of_loads(frame, from.clone()),
            growing: Loading::of_loads(frame, change),
        };
        Actions::from_loadings(frame, "the cycle", parts)
    });
    let actions = actions.collect_vec();
    let strengths =
        actions.iter().map(|own| Strength::new(frame, own)).collect::<Result<Vec<_>>>()?;
    let meshes = actions
        .iter()
        .zip(&strengths)
        .map(|(own, strength)| Mesh::new(&structure, own, strength, None, 0.0))
        .collect_vec();

    let (mut state, mut kinks) = (State::unloaded(&meshes[0]), Vec::new());
    let mut found = Rounds { movements: Vec::new(), yielding: Vec::new() };
    for round in 0..=rounds {
        options.progress("repeating the cycle", Some(round as f64 / rounds as f64))?;
        let (legs, mut yielding) = (if round == 0 { 0..1 } else { 1..meshes.len() }, 0.0);
        for leg in legs.clone() {
            let (mesh, strength) = (&meshes[leg], &strengths[leg]);
            let attempt = |share: f64| {
                let stride = Stride::new(share * TRAVEL / options.fineness as f64, 0.0, 1.0);
                follow::leg(mesh, strength, stride, &state).ok()
            };
            let outcome = RETRIES
                .into_iter()
                .find_map(attempt)
                .ok_or_else(|| withheld("cannot be followed"))?;
            let Some((end, mut record, size)) = outcome else { return Ok(found) };
            let imbalance =
                verify::imbalance(mesh, strength, &record, &mesh.snapshot(&record, false), size)
                    .largest();
            if imbalance.is_nan()
                || imbalance > BALANCED[0]
                || !verify::is_within_yield(mesh, &record)
            {
                return Err(withheld("reaches a state that is out of equilibrium or past yield"));
            }
            yielding +=
                record.tracks.iter().map(|track| track.amount.size(mesh.length())).sum::<f64>();
            kinks.append(&mut record.kinks);
            if leg + 1 == legs.end {
                kinks.order_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
                record.kinks.clone_from(&kinks);
                found.movements.push(mesh.shape(&record, member).at(at));
            }
            state = end;
        }
        found.yielding.extend((round > 0).then_some(yielding));
    }
    Ok(found)
}

fn withheld(fault: &str) -> Error {
    Error::unproven(format!("the cycle of loads {fault}, so it is withheld"))
        .hint("check `e`, `a` and `i` for stiffnesses that differ very widely")
}
