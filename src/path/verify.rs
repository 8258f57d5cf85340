//! Rechecks a state before it is reported: equilibrium on the deformed shape, and yield everywhere.
//!
//! It walks each member from the force on its start, adding the loads as given at the places to
//! which they have moved. That shape comes from the curvatures and the kinks, not from the solver's
//! bows, so the walk also measures how well the member was divided.

use itertools::Itertools;

use super::element::Link;
use super::journal::Record;
use super::mesh::Mesh;
use super::snapshot::Snapshot;
use crate::model::{Vector, to_global};
use crate::statics::{Part, Strength, add_scaled, gauss, largest};

/// No section of a reported state passes yield by more than this.
const PAST_YIELD: f64 = 1e-4;
/// A member's moments are measured against no less than this share of the frame's largest force,
/// as a moment, so that a member with next to none is not judged by its rounding.
const SLIGHT: f64 = 0.02;
/// A piece shorter than this share of its member is not looked at.
const SLIVER: f64 = 1e-12;

/// What a state leaves out of balance, as shares of the forces in question.
pub(super) struct Imbalance {
    /// Along each member.
    pub members: Vec<f64>,
    /// The most at any node.
    pub nodes: f64,
}

impl Imbalance {
    pub fn largest(&self) -> f64 {
        largest(self.members.iter().copied().chain([self.nodes]))
    }
}

/// Whether every section is within yield, and every one-way part acts its own way.
pub(super) fn is_within_yield(mesh: &Mesh, record: &Record) -> bool {
    let spans = mesh
        .elements
        .iter()
        .zip(&record.forces)
        .flat_map(|(e, forces)| e.spans.iter().map(move |span| (span, forces)));
    spans.into_iter().all(|(span, forces)| {
        let forces = span.forces(forces, record.factors);
        let slack = span.resistance.first().slack().map_or(0.0, |face| face.margin(forces.at(0.0)));
        slack >= -PAST_YIELD
            && span.resistance.most(&forces, 1.0 + PAST_YIELD / 2.0) <= 1.0 + PAST_YIELD
    })
}

/// `size` is that of the largest forces on the way to the state, as a moment.
pub(super) fn imbalance(
    mesh: &Mesh,
    strength: &Strength,
    record: &Record,
    state: &Snapshot,
    size: f64,
) -> Imbalance {
    let (frame, length) = (mesh.structure.statics.frame, mesh.length());
    let size = size.max(f64::MIN_POSITIVE);
    let moment =
        largest(state.diagrams.iter().map(|diagram| diagram.largest_moment().1)).max(SLIGHT * size);
    let mut sums = vec![[0.0; 3]; frame.nodes.len()];
    for (loading, factor) in mesh.actions.loading.factored(state.factors) {
        add_scaled(sums.as_flattened_mut(), factor, loading.nodal.as_flattened());
    }
    let supports = frame.nodes.iter().positions(|node| node.support.is_some());
    supports
        .zip(state.reactions.values())
        .for_each(|(node, reaction)| add_scaled(&mut sums[node], 1.0, reaction));
    let of_member = |(member, bar): (usize, &crate::model::Member)| {
        let (ends, [axial, bending]) = walk(mesh, record, state, member);
        bar.nodes
            .iter()
            .zip(&ends)
            .for_each(|(&node, force)| add_scaled(&mut sums[node], -1.0, force));
        let own = Some(strength.typical(member).m).filter(|mp| mp.is_finite() && mesh.turns);
        let against = own.map_or(moment, |mp| mp.min(size).max(SLIGHT * moment));
        largest([
            axial * length
                / size.max(strength.typical(member).n.min(size / SLIGHT / length) * length),
            bending / against,
        ])
    };
    let members = frame.members.iter().enumerate().map(of_member).collect();
    Imbalance {
        members,
        nodes: largest(sums.iter().flat_map(|&[x, y, z]| [x * length, y * length, z])) / size,
    }
}

/// The global forces that a member's nodes put on it, and the most by which its axial force and its
/// moment differ from those that statics gives.
fn walk(
    mesh: &Mesh,
    record: &Record,
    state: &Snapshot,
    member: usize,
) -> ([[f64; 3]; 2], [f64; 2]) {
    let bar = &mesh.structure.statics.frame.members[member];
    let [from, to] = bar.nodes.map(|node| mesh.origins[node]);
    let place = |x: f64| {
        let moved = state
            .shapes
            .get(member)
            .filter(|_| mesh.turns)
            .map_or(Vector::ZERO, |shape| shape.at(x));
        (to - from) * x / bar.length + moved
    };

    let parts = || {
        mesh.actions
            .loading
            .factored(state.factors)
            .map(|(loading, factor)| (&loading.members[member], factor))
    };
    let couples = |x: f64| {
        let each = parts()
            .flat_map(|(loads, factor)| loads.points.iter().map(move |point| (point, factor)));
        each.filter(|(point, _)| point.0 == x)
            .map(|(point, factor)| factor * point.1[2])
            .sum::<f64>()
    };
    let (pushed, first) =
        (start_force(mesh, record, member), state.diagrams[member].pieces[0].m.at(0.0));
    // The forces so far, and their moment about the member's start before it moved.
    let (mut force, mut about) = (pushed, place(0.0).cross(pushed) - first);
    let (mut errors, mut passed) = ([0.0_f64; 2], 0.0);
    for element in mesh.of_member[member].clone() {
        let (_, along) = mesh.chord(&mesh.elements[element], &record.moved);
        let pieces = mesh.pieces(record, element);
        // Between two loads that differ in place by rounding, nobody can say which has been passed.
        for piece in pieces.filter(|piece| piece.is_point() || piece.width() > SLIVER * bar.length)
        {
            for (before, t) in [(0.0, 0.0), (0.0, 0.5), (0.5, 1.0)] {
                let [start, x] = [before, t].map(|t| piece.position(t));
                // Each point load counts once, though pieces may start within rounding of each other.
                let reach = if t == 0.0 { x * (1.0 + f64::EPSILON) } else { passed };
                let from = std::mem::replace(&mut passed, reach);
                for (loads, factor) in parts() {
                    let points =
                        loads.points.iter().filter(|point| from < point.0 && point.0 <= reach);
                    let lines = loads
                        .lines
                        .iter()
                        .filter(|line| line.over[0] < x && start < line.over[1] && t > 0.0);
                    let spread = lines.flat_map(|line| {
                        let points = gauss(5, start.max(line.over[0]), x.min(line.over[1]));
                        points.map(|(at, width)| (at, (line.at(at) * width).with(0.0)))
                    });
                    for (at, [along, across, couple]) in points.copied().chain(spread) {
                        let load = to_global(bar.axis, Vector::new(along, across) * factor);
                        force = force + load;
                        about += place(at).cross(load) + factor * couple;
                    }
                }
                let (own, moment) = (piece.at(t), place(x).cross(force) - about);
                errors = [
                    largest([errors[0], own.n + force.dot(along)]),
                    largest([errors[1], own.m - moment]),
                ];
            }
        }
    }
    let last = state.diagrams[member].pieces.last().map_or(0.0, |piece| piece.m.at(1.0));
    let ends = [pushed.with(-first - couples(0.0)), (-force).with(last - couples(bar.length))];
    (ends, errors)
}

/// The global force on a member's start, which is what the solver claims and the walk tests.
fn start_force(mesh: &Mesh, record: &Record, member: usize) -> Vector {
    let index = mesh.of_member[member].start;
    let (element, [axial, start, end, ..]) = (&mesh.elements[index], record.forces[index]);
    let (Link::Chord { .. }, Some(span)) =
        (element.link, element.spans.iter().find(|span| !span.free.growing.is_point()))
    else {
        return Vector::ZERO;
    };
    let length = element.kinematics(&element.gather(&record.moved), mesh.turns).length;
    let mut force = to_global(
        mesh.chord(element, &record.moved).1,
        Vector::new(-axial, (end - start) / length),
    );
    for part in Part::BOTH {
        let handed = Vector::new(-span.free[part].n.at(0.0), span.free[part].shear(0.0));
        force = force
            + to_global(mesh.structure.statics.frame.members[member].axis, handed)
                * record.factors[part];
    }
    force
}

#[cfg(test)]
mod tests {
    use super::super::driver::Stride;
    use super::super::{Plan, follow};
    use super::*;
    use crate::elastic::Structure;
    use crate::model::Frame;
    use crate::statics::{Actions, Forces};

    #[test]
    fn a_corrupted_state_is_rejected() {
        let frame: Frame = r#"
            nodes = { A = [0, 0], B = [0, 5] }
            supports.A = "fixed"
            sections.s = { mp = 50, ei = 2e4, ea = 1e7 }
            members.AB = { from = "A", to = "B", section = "s" }
            loads = [{ node = "B", fx = 2, fy = -400 }]
        "#
        .parse()
        .unwrap();
        let (structure, actions) =
            (Structure::new(&frame).unwrap(), Actions::new(&frame, &frame.combinations[0]));
        let strength =
            Strength::new(&frame, &actions).unwrap().measured_by(Forces { n: 400.0, m: 2000.0 });
        let mesh = Mesh::new(&structure, &actions, &strength, Some(&[vec![2.5]]), 0.0);
        let stride = Stride::new(0.01, 0.0, 1.0);
        let (plan, clues) = (Plan::second_order(0.0), &mut follow::Clues::default());
        let run = follow::run(&mesh, &strength, &plan, stride, &|| Ok(None), &|_| Ok(()), clues);
        let run = run.unwrap().unwrap();
        let judge = |corrupt: fn(&mut Record)| {
            let mut record = run.entries.last().unwrap().record.clone();
            corrupt(&mut record);
            let left =
                imbalance(&mesh, &strength, &record, &mesh.snapshot(&record, true), run.size);
            (left.largest() < 1e-3, is_within_yield(&mesh, &record))
        };
        assert_eq!(judge(|_| ()), (true, true));
        assert_eq!(judge(|record| record.factors.growing *= 1.02), (false, true));
        // The forces balance on the deformed shape alone.
        assert_eq!(
            judge(|record| record.moved.iter_mut().for_each(|moved| *moved *= 0.9)),
            (false, true)
        );
        assert_eq!(judge(|record| record.forces[0][1] *= 1.01), (false, false));
    }
}
