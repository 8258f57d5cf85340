//! The upper bound theorem: no load is safe if it does more work on a mechanism than the hinges
//! can absorb.

use super::ROUNDING;
use crate::collapse::Loaded;
use crate::error::{Error, Result};
use crate::model::{Node, Restraint, Vector, to_local};
use crate::statics::{Deformation, Motion, Part, Parts, dot, largest, turn};

/// The load factor that a mechanism proves unsafe to exceed.
pub(crate) fn upper_bound(loaded: &Loaded, motion: &Motion) -> Result<f64> {
    let work = work(loaded, motion)?;
    let absorbed: f64 = motion
        .hinges
        .iter()
        .map(|hinge| loaded.strength.at(hinge.station).dissipation(hinge.amount))
        .sum();
    let bound = (absorbed - work.constant) / work.growing;
    if work.growing > 0.0 && bound.is_finite() {
        Ok(bound)
    } else {
        Err(Error::unproven("the loads do no work on the mechanism"))
    }
}

/// The work of the constant and of the growing loads on a motion that must be compatible.
pub(crate) fn work(loaded: &Loaded, motion: &Motion) -> Result<Parts<f64>> {
    let (frame, length) = (loaded.frame(), loaded.statics.length);
    let turning = largest(motion.hinges.iter().map(|hinge| hinge.amount.size(length)));
    let is_nothing = |moved: [f64; 3], levers: [f64; 3]| {
        largest([0, 1, 2].map(|k| moved[k] / levers[k])) <= ROUNDING * turning
    };
    let mut work = Parts::default();
    // What is left of each node's movement once its bearings have given way.
    let local = |(node, &moved): (&Node, _)| turn(node.axis(), moved, to_local);
    let mut unyielded: Vec<[f64; 3]> =
        frame.nodes.iter().zip(&motion.displacements).map(local).collect();
    for (element, bearing) in (frame.members.len()..).zip(&frame.bearings) {
        for hinge in motion.hinges_in(element) {
            let Deformation { extension, rotation } = hinge.amount;
            unyielded[bearing.node][bearing.freedom] +=
                if bearing.turns() { rotation } else { extension };
        }
    }
    for (index, (node, local)) in frame.nodes.iter().zip(unyielded).enumerate() {
        if !is_nothing(
            [0, 1, 2].map(|k| if node.restraints()[k] == Restraint::Free { 0.0 } else { local[k] }),
            frame.kind.levers(loaded.statics.span),
        ) {
            return Err(Error::unproven(format!(
                "the mechanism moves the support at {}",
                node.name
            )));
        }
        for part in Part::BOTH {
            work[part] +=
                dot(loaded.actions.loading[part].nodal[index], motion.displacements[index]);
        }
    }
    for (index, member) in frame.members.iter().enumerate() {
        let [start, end] =
            member.nodes.map(|node| frame.kind.to_member(member.axis, motion.displacements[node]));
        let turned: f64 = motion
            .hinges_in(index)
            .iter()
            .map(|hinge| match loaded.actions.slides(index, hinge.station.piece) {
                true => -hinge.amount.rotation * member.length,
                false => hinge.amount.rotation * (member.length - hinge.at),
            })
            .sum();
        let slope = (end[1] - start[1] - turned) / member.length;
        let reached = walk(loaded, motion, index, [start[0], start[1], slope], &mut work);
        let kinks = [slope - start[2], reached[2] - end[2]];
        let kink = largest((0..2).filter(|&k| !loaded.statics.pinned[index][k]).map(|k| kinks[k]));
        // A beam that carries no torque twists freely.
        let along = if loaded.statics.carried(index)[0] { reached[0] - end[0] } else { 0.0 };
        if !is_nothing([along, reached[1] - end[1], kink], [length, loaded.statics.span, 1.0]) {
            return Err(Error::unproven(format!(
                "the mechanism does not fit together at member {}",
                member.name
            )));
        }
    }
    Ok(work)
}

/// Follows a member from its start, where it has moved by the local `[along, across, slope]`,
/// adding up the work of its loads. Returns the movement of its end.
fn walk(
    loaded: &Loaded,
    motion: &Motion,
    member: usize,
    mut moved: [f64; 3],
    work: &mut Parts<f64>,
) -> [f64; 3] {
    let parts = loaded.actions.loading.map(|loading| &loading.members[member]);
    let pass_loads = |x: f64, moved: [f64; 3], work: &mut Parts<f64>| {
        for part in Part::BOTH {
            work[part] += parts[part]
                .points
                .iter()
                .filter(|(at, _)| *at == x)
                .map(|(_, load)| dot(*load, moved))
                .sum::<f64>();
        }
    };
    pass_loads(0.0, moved, work);
    for index in 0..loaded.actions.piece_count(member) {
        let piece = loaded.actions.free_piece(member, index).growing;
        let hinges = motion.hinges_in(member).iter().filter(|hinge| hinge.station.piece == index);
        let mut from = piece.from;
        for (to, Deformation { extension, rotation }) in
            hinges.map(|hinge| (hinge.at, hinge.amount)).chain([(piece.to, Deformation::NONE)])
        {
            // Simpson's rule is exact for a linear load on a straight length.
            for (weight, x) in [(1.0, from), (4.0, (from + to) / 2.0), (1.0, to)] {
                let here = Vector::new(moved[0], moved[1] + moved[2] * (x - from));
                for part in Part::BOTH {
                    let lines = parts[part]
                        .lines
                        .iter()
                        .filter(|line| line.over[0] < piece.to && piece.from < line.over[1]);
                    work[part] += weight * (to - from) / 6.0
                        * lines.map(|line| line.at(x).dot(here)).sum::<f64>();
                }
            }
            let (slip, kink) = match loaded.actions.slides(member, index) {
                true => (-rotation * loaded.frame().members[member].length, 0.0),
                false => (0.0, rotation),
            };
            moved =
                [moved[0] + extension, moved[1] + moved[2] * (to - from) + slip, moved[2] + kink];
            from = to;
        }
        if !piece.is_point() {
            pass_loads(piece.to, moved, work);
        }
    }
    moved
}
