//! The motions of a frame whose members are rigid except where they are released.
//!
//! Nodes joined by unreleased members form one rigid body with three unknowns, so a frame without
//! hinges is a single body however finely it is divided, and its rank is never in doubt.

use super::echelon::{Echelon, substituted};
use super::{Nodal, Sparse, add_scaled, dot, end_forces, turn};
use crate::model::{Frame, Vector, to_global, to_local};

/// A way for a member to deform, by an unknown amount.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Release {
    pub member: usize,
    /// The basic deformations for a unit amount, of order one once the extension is divided by a
    /// typical length.
    pub deformation: [f64; 3],
}

/// The space of compatible motions. Its coordinates are called *freedoms*.
pub(crate) struct Linkage<'a> {
    bodies: Bodies<'a>,
    echelon: Echelon,
    releases: usize,
}

/// A body's unknowns are the movements of its first node, in that node's axes.
struct Bodies<'a> {
    frame: &'a Frame,
    /// A typical length.
    span: f64,
    of_node: Vec<usize>,
    first_node: Vec<usize>,
}

impl<'a> Linkage<'a> {
    pub(super) fn new(
        frame: &'a Frame,
        span: f64,
        rigid: &[[bool; 3]],
        releases: &[Release],
        held: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let mut released: Vec<Vec<usize>> = vec![Vec::new(); rigid.len()];
        releases
            .iter()
            .enumerate()
            .for_each(|(index, release)| released[release.member].push(index));
        let intact = |member: usize| rigid[member] == [true; 3] && released[member].is_empty();
        let bodies = Bodies::new(frame, span, intact);
        let levers = frame.kind.levers(span);
        let first_release = bodies.unknowns();

        let mut rows = Vec::new();
        for (index, node) in frame.nodes.iter().enumerate() {
            for k in (0..3).filter(|&k| held(index, k)) {
                let mut direction = [0.0; 3];
                direction[k] = 1.0 / levers[k];
                rows.push(bodies.work(index, turn(node.axis(), direction, to_global)).to_vec());
            }
        }
        for member in (0..rigid.len()).filter(|&member| !intact(member)) {
            let own = frame.members.get(member).map_or(span, |member| member.length);
            let forces = end_forces(frame, member);
            for k in (0..3).filter(|&k| rigid[member][k]) {
                let scale = if k == 0 { 1.0 / levers[0] } else { (own / span).min(1.0) };
                let ends = bodies.work_at_ends(member, forces[k]);
                let nodes = ends.as_flattened().iter().copied();
                let amounts = released[member]
                    .iter()
                    .map(|&r| (first_release + r, -releases[r].deformation[k]));
                rows.push(
                    nodes.chain(amounts).map(|(column, value)| (column, scale * value)).collect(),
                );
            }
        }
        Self {
            echelon: Echelon::new(rows, first_release + releases.len()),
            bodies,
            releases: releases.len(),
        }
    }

    pub fn freedoms(&self) -> usize {
        self.echelon.free.len()
    }

    /// The node displacements, and the amount of each release, for these values of the freedoms.
    pub fn motion(&self, freedoms: &[f64]) -> (Nodal, Vec<f64>) {
        let mut unknowns = self.echelon.solve(freedoms);
        let amounts = unknowns.split_off(self.bodies.unknowns());
        (
            (0..self.bodies.of_node.len())
                .map(|node| self.bodies.displacement(node, &unknowns))
                .collect(),
            amounts,
        )
    }

    /// The work on each freedom of forces at the nodes and, per unit amount, at the releases.
    pub fn work(&self, loads: &[[f64; 3]], at_releases: &[f64]) -> Vec<f64> {
        if self.freedoms() == 0 {
            return Vec::new();
        }
        let mut weights = vec![0.0; self.bodies.unknowns() + self.releases];
        for (node, &load) in loads.iter().enumerate() {
            self.bodies
                .work(node, load)
                .into_iter()
                .for_each(|(column, work)| weights[column] += work);
        }
        add_scaled(&mut weights[self.bodies.unknowns()..], 1.0, at_releases);
        self.echelon.reduce(weights)
    }

    /// The amount of each release as a sum over the freedoms.
    pub fn amounts(&self) -> Vec<Sparse> {
        self.echelon.expressions().split_off(self.bodies.unknowns())
    }

    /// The `wanted` basic deformations of each member as sums over the freedoms, or `None` if
    /// those have more than `most` terms in all.
    pub fn deformations(
        &self,
        wanted: impl Fn(usize, usize) -> bool,
        most: usize,
    ) -> Option<Vec<[Sparse; 3]>> {
        let (frame, unknowns) = (self.bodies.frame, self.echelon.expressions_within(most)?);
        let mut terms = 0;
        let of_member = |index: usize| {
            let forces = end_forces(frame, index);
            let sums = [0, 1, 2].map(|k| {
                if !wanted(index, k) {
                    return Sparse::new();
                }
                let scale = if k == 0 { frame.kind.axial_lever(self.bodies.span) } else { 1.0 };
                let works = self.bodies.work_at_ends(index, forces[k]);
                let works =
                    works.as_flattened().iter().map(|&(column, work)| (column, work / scale));
                let mut sum = substituted(works, &unknowns);
                sum.iter_mut().for_each(|(_, share)| *share *= scale);
                sum
            });
            terms += sums.iter().map(Vec::len).sum::<usize>();
            (terms <= most).then_some(sums)
        };
        (0..frame.element_count()).map(of_member).collect()
    }

    /// The freedoms that are movements of a node: its index, and which movement in its own axes.
    pub fn free_node_freedoms(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.echelon
            .free
            .iter()
            .filter_map(|column| Some((*self.bodies.first_node.get(column / 3)?, column % 3)))
    }

    /// Makes nearly compatible displacements exactly so, in a linkage that has no releases.
    pub fn conform(&self, displacements: &[[f64; 3]]) -> Nodal {
        self.conform_released(displacements, &[]).0
    }

    /// The same with the amounts of its releases.
    pub fn conform_released(
        &self,
        displacements: &[[f64; 3]],
        amounts: &[f64],
    ) -> (Nodal, Vec<f64>) {
        let freedom = |(node, k): (usize, usize)| {
            let local = turn(self.bodies.frame.nodes[node].axis(), displacements[node], to_local);
            local[k] / self.bodies.frame.kind.levers(self.bodies.span)[k]
        };
        let value = |&column: &usize| match self.bodies.first_node.get(column / 3) {
            Some(&node) => freedom((node, column % 3)),
            None => amounts[column - self.bodies.unknowns()],
        };
        self.motion(&self.echelon.free.iter().map(value).collect::<Vec<_>>())
    }
}

impl<'a> Bodies<'a> {
    fn new(frame: &'a Frame, span: f64, intact: impl Fn(usize) -> bool) -> Self {
        let mut neighbours = vec![Vec::new(); frame.nodes.len()];
        for (_, member) in frame.members.iter().enumerate().filter(|(index, _)| intact(*index)) {
            let [from, to] = member.nodes;
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        let mut of_node = vec![usize::MAX; frame.nodes.len()];
        let mut first_node = Vec::new();
        for first in 0..frame.nodes.len() {
            if of_node[first] == usize::MAX {
                let mut reached = vec![first];
                while let Some(node) = reached.pop() {
                    of_node[node] = first_node.len();
                    reached.append(&mut neighbours[node]);
                }
                first_node.push(first);
            }
        }
        Self { frame, span, of_node, first_node }
    }

    fn unknowns(&self) -> usize {
        3 * self.first_node.len()
    }

    /// A node's global displacement for a unit value of each of its body's unknowns.
    fn influence(&self, node: usize) -> [[f64; 3]; 3] {
        let (here, first) =
            (&self.frame.nodes[node], &self.frame.nodes[self.first_node[self.of_node[node]]]);
        if self.frame.is_grillage() {
            let turning = |about: Vector| about.with(about.cross(here.point() - first.point()));
            return [turning(first.axis()), turning(first.axis().normal()), [0.0, 0.0, self.span]];
        }
        let Vector { x: cos, y: sin } = first.axis() * self.span;
        [[cos, sin, 0.0], [-sin, cos, 0.0], [first.y - here.y, here.x - first.x, 1.0]]
    }

    fn work(&self, node: usize, force: [f64; 3]) -> [(usize, f64); 3] {
        let ([a, b, c], first) = (self.influence(node), 3 * self.of_node[node]);
        [(first, dot(a, force)), (first + 1, dot(b, force)), (first + 2, dot(c, force))]
    }

    fn work_at_ends(&self, element: usize, [start, end]: [[f64; 3]; 2]) -> [[(usize, f64); 3]; 2] {
        let [from, to] = self.frame.ends(element);
        [self.work(from, start), self.work(to, end)]
    }

    fn displacement(&self, node: usize, unknowns: &[f64]) -> [f64; 3] {
        let mut sum = [0.0; 3];
        for (influence, &amount) in
            self.influence(node).iter().zip(&unknowns[3 * self.of_node[node]..])
        {
            add_scaled(&mut sum, amount, influence);
        }
        sum
    }
}
