//! A state of the mesh, in the terms of the frame that it stands for.

use itertools::Itertools;

use super::element::{Element, Link};
use super::journal::Record;
use super::mesh::Mesh;
use crate::elastic::{Deflected, Length};
use crate::model::{Frame, Vector, to_global};
use crate::named::Named;
use crate::results::{self, Hinge};
use crate::statics::{
    Diagram, Discontinuity, Factors, Forces, Nodal, Piece, Temperature, add_scaled, turn,
};

/// The whole frame at one load.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub factors: Factors,
    /// For each member. In second order the forces are along and across it as it now lies.
    pub diagrams: Vec<Diagram>,
    /// Of the nodes, from the tilted shape.
    pub displacements: Nodal,
    pub reactions: Named<[f64; 3]>,
    /// For each member; empty where the state has no need of them.
    pub shapes: Vec<Deflected>,
    /// Every hinge that has formed, in the order of first forming.
    pub hinges: Vec<Yielded>,
}

/// A hinge, a bar that has yielded or gone slack, or a support that has given way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Yielded {
    /// Where it is now, and all the plastic deformation that it has gathered.
    pub place: Discontinuity,
    pub forces: Forces,
    /// False once it has unloaded.
    pub is_yielding: bool,
    pub is_slack: bool,
    /// Changes when the hinge passes into a member that runs the other way.
    pub sign: f64,
}

impl Yielded {
    pub fn hinge(&self, frame: &Frame) -> Hinge {
        Hinge { slack: self.is_slack, ..Hinge::new(frame, self.place, self.forces) }
    }
}

impl Mesh<'_> {
    pub(super) fn snapshot(&self, record: &Record, with_shapes: bool) -> Snapshot {
        let (statics, frame) = (&self.structure.statics, self.structure.statics.frame);
        let diagram = |member: usize| Diagram {
            pieces: self.of_member[member]
                .clone()
                .flat_map(|element| self.pieces(record, element))
                .collect(),
        };
        let mut sums = vec![0.0; record.moved.len()];
        self.loads
            .factored(record.factors)
            .for_each(|(loads, factor)| add_scaled(&mut sums, -factor, loads));
        for (element, forces) in
            self.elements.iter().zip(&record.forces).filter(|(e, _)| e.over[1] > e.over[0])
        {
            let resisting =
                element.kinematics(&element.gather(&record.moved), self.turns).resisting(forces);
            element.slots.iter().zip(resisting).for_each(|(&slot, force)| sums[slot] += force);
        }
        let firsts = self.of_member.iter().map(|elements| record.forces[elements.start]);
        let basic = firsts.map(|[n, a, b, ..]| [n, a, b]).collect_vec();
        let hinges = record.tracks.iter().map(|track| Yielded {
            place: track.discontinuity(self),
            forces: self
                .span(&track.mode)
                .forces(&record.forces[track.mode.element], record.factors)
                .at(track.mode.t),
            is_yielding: track.is_yielding(),
            is_slack: track.mode.is_slack(),
            sign: track.sign,
        });
        let members = 0..frame.members.len();
        Snapshot {
            factors: record.factors,
            diagrams: members.clone().map(diagram).collect(),
            displacements: self.at_nodes(&record.moved),
            reactions: results::supported(statics, &self.at_nodes(&sums), &basic),
            shapes: members
                .filter(|_| with_shapes)
                .map(|member| self.shape(record, member))
                .collect(),
            hinges: hinges.collect(),
        }
    }

    /// The values of the frame's own nodes, in global axes.
    pub(super) fn at_nodes(&self, slots: &[f64]) -> Nodal {
        let nodes = self.structure.statics.frame.nodes.iter().zip(slots.as_chunks::<3>().0);
        nodes
            .map(|(node, &own)| turn(node.axis(), own, to_global).map(|value| value + 0.0))
            .collect()
    }

    /// The forces along an element, without its connections.
    pub(super) fn pieces<'s>(
        &'s self,
        record: &'s Record,
        element: usize,
    ) -> impl Iterator<Item = Piece> + 's {
        let spans =
            self.elements[element].spans.iter().filter(|span| !span.free.growing.is_point());
        spans.map(move |span| span.forces(&record.forces[element], record.factors))
    }

    /// The global displacements of an element's ends, and the direction of its chord.
    pub(super) fn chord(&self, element: &Element, moved: &[f64]) -> ([Vector; 2], Vector) {
        let Link::Chord { axis, at_ends, .. } = element.link else { return Default::default() };
        let own = element.gather(moved);
        let ends = [0, 1].map(|end| {
            to_global(
                axis,
                crate::model::to_local(at_ends[end], Vector::new(own[3 * end], own[3 * end + 1])),
            )
        });
        let (sin, cos) =
            if self.turns { element.kinematics(&own, true).turn.sin_cos() } else { (0.0, 1.0) };
        (ends, to_global(axis, Vector::new(cos, sin)))
    }

    /// A member's displacements, from its curvature and its kinks.
    pub(super) fn shape(&self, record: &Record, member: usize) -> Deflected {
        let mut heat = Temperature::default();
        for (loading, factor) in self.actions.loading.factored(record.factors) {
            heat.add(factor, loading.members[member].temperature);
        }
        let length = |element: usize| {
            let own = &record.kinks[record.kinks.partition_point(|kink| kink.0 < element)..];
            let kinks = own
                .iter()
                .take_while(|kink| kink.0 == element)
                .map(|&(_, at, by)| (at, by))
                .collect_vec();
            let cut = |piece: Piece| {
                let inside = kinks
                    .iter()
                    .map(|kink| (kink.0 - piece.from) / piece.width())
                    .filter(|&t| t > 0.0 && t < 1.0);
                let edges = [0.0].into_iter().chain(inside).chain([1.0]).dedup();
                edges.tuple_windows().map(|(from, to)| piece.within([from, to])).collect_vec()
            };
            let diagram = Diagram { pieces: self.pieces(record, element).flat_map(cut).collect() };
            let (ends, along) = self.chord(&self.elements[element], &record.moved);
            Length { diagram, kinks, ends, normal: along.normal() }
        };
        self.structure.deflected_in(
            member,
            heat,
            &self.of_member[member].clone().map(length).collect_vec(),
        )
    }

    /// Points along each member, with their displacements when the freedoms move a little so.
    pub(super) fn outline(&self, moved: &[f64]) -> Vec<super::Outline> {
        /// Enough to make a bow look smooth.
        const CHORDS: usize = 8;
        let points = |element: &Element| {
            let (([near, far], _), [from, to]) = (self.chord(element, moved), element.over);
            let Link::Chord { axis, length, .. } = element.link else { return Vec::new() };
            let [.., first, second] = element.gather(moved);
            let point = |xi: f64| {
                let bow = to_global(
                    axis,
                    Vector::Y * (-length * xi * (1.0 - xi) * (first + second * (1.0 - 2.0 * xi))),
                );
                (from + xi * (to - from), near + (far - near) * xi + bow)
            };
            (usize::from(from > 0.0)..=CHORDS).map(|k| point(k as f64 / CHORDS as f64)).collect()
        };
        let members = &self.of_member[..self.structure.statics.frame.members.len()];
        members
            .iter()
            .map(|elements| self.elements[elements.clone()].iter().flat_map(points).collect())
            .collect()
    }
}
