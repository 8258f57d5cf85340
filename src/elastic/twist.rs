//! The twist of a grillage's beams where nothing settles it.

use crate::model::{Frame, Restraint, Vector};
use crate::statics::{Statics, add_scaled, is_in_line};

/// Takes out the twist of each straight run of beam that is free to twist, so that its first node
/// has none. The solver holds that node about x or y instead, which depends on how the plan is turned.
pub(crate) fn remove_free_twist(statics: &Statics, displacements: &mut [[f64; 3]]) {
    let frame: &Frame = statics.frame;
    // The members that turn with each node, in bending or in torsion.
    let mut arms = vec![Vec::new(); frame.nodes.len()];
    for (index, member) in frame.members.iter().enumerate() {
        let [twists, start, end] = statics.carried(index);
        let joined = member.nodes.into_iter().zip([start, end]).filter(|end| twists || end.1);
        joined.for_each(|(node, _)| arms[node].push(index));
    }
    let mut is_seen = vec![false; frame.nodes.len()];
    for first in 0..frame.nodes.len() {
        let Some(&member) = arms[first].first().filter(|_| !is_seen[first]) else { continue };
        let (axis, mut run, mut reached) = (frame.members[member].axis, Vec::new(), vec![first]);
        while let Some(node) = reached.pop() {
            if !std::mem::replace(&mut is_seen[node], true) {
                let twisting = arms[node].iter().filter(|&&arm| statics.carried(arm)[0]);
                reached.extend(twisting.flat_map(|&arm| frame.members[arm].nodes));
                run.push(node);
            }
        }
        let is_free = |&node: &usize| {
            let (own, restraints) = (frame.nodes[node].axis(), frame.nodes[node].restraints());
            let mut held = [own, own.normal()].into_iter().zip(restraints);
            arms[node].iter().all(|&arm| is_in_line(frame.members[arm].axis, axis))
                && held
                    .all(|(about, how)| how == Restraint::Free || is_in_line(about.normal(), axis))
        };
        if run.iter().all(is_free) {
            let twist = axis.dot(Vector::of(displacements[first]));
            run.iter()
                .for_each(|&node| add_scaled(&mut displacements[node], -twist, &axis.with(0.0)));
        }
    }
}
