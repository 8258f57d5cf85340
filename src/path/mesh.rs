//! The frame as elements and freedoms, with its loads.

use std::ops::Range;

use itertools::Itertools;

use super::division::point_loads;
use super::element::{Element, Five, Link, Span, Square, add_square, shapes_at};
use crate::elastic::{Imposed, Structure};
use crate::model::{Restraint, Vector, to_global, to_local};
use crate::statics::{Actions, Part, Parts, Piece, Strength, add_scaled, gauss, largest, turn};

/// A cut this close to the end of a piece, as a share of the member, is at that end.
const SAME_POINT: f64 = 1e-9;

pub(super) struct Mesh<'a> {
    pub structure: &'a Structure<'a>,
    pub actions: &'a Actions,
    /// Whether the change of geometry counts.
    pub turns: bool,
    /// The members' in order, then the bearings, then the other springs.
    pub elements: Vec<Element>,
    /// The elements of each member and bearing.
    pub of_member: Vec<Range<usize>>,
    /// Where each node of the frame is before any load.
    pub origins: Vec<Vector>,
    /// A *slot* holds one freedom. Each node of the frame has three, in its own axes, and these come
    /// first. A slot that is held, or that does not exist, has no equation.
    pub equations: Vec<Option<usize>>,
    /// For each slot, the length that turns its movement into a rotation.
    pub levers: Vec<f64>,
    /// The slots of motions that nothing resists and no load starts.
    pub loose: Vec<usize>,
    /// Whether a hinge at the end of a level span stays there for a step, as one inside it does.
    pub holds_ends: bool,
    /// Whether modes near their squash load are treated as brisk.
    pub is_brisk: bool,
    pub loads: Parts<Vec<f64>>,
    /// The movement of the slots that are held.
    pub ground: Parts<Vec<f64>>,
    /// What a unit of the growing loads imposes.
    pub imposed: Imposed,
    /// The slot of every freedom that does not exist.
    none: usize,
}

impl<'a> Mesh<'a> {
    /// `cuts` are the distances inside each member at which it is divided, or `None` in first
    /// order. `sway` tilts the frame.
    pub fn new(
        structure: &'a Structure<'a>,
        actions: &'a Actions,
        strength: &Strength,
        cuts: Option<&[Vec<f64>]>,
        sway: f64,
    ) -> Self {
        let (statics, frame) = (&structure.statics, structure.statics.frame);
        let base = frame.nodes.iter().map(|node| node.y).fold(f64::INFINITY, f64::min);
        let local = |nodal: &[[f64; 3]]| {
            let nodes = frame.nodes.iter().zip(nodal);
            nodes.flat_map(|(node, &values)| turn(node.axis(), values, to_local)).collect_vec()
        };
        let mut mesh = Self {
            structure,
            actions,
            turns: cuts.is_some(),
            elements: Vec::new(),
            of_member: Vec::new(),
            origins: frame
                .nodes
                .iter()
                .map(|node| Vector::new(node.x + sway * (node.y - base), node.y))
                .collect(),
            equations: statics.equations.as_flattened().to_vec(),
            levers: [statics.length, statics.length, 1.0].repeat(frame.nodes.len()),
            loose: Vec::new(),
            holds_ends: false,
            is_brisk: false,
            loads: actions.equivalent.map(|loads| local(loads)),
            ground: actions.loading.map(|loading| local(&loading.movements)),
            imposed: Imposed::new(structure, actions, Part::Growing),
            none: 0,
        };
        mesh.none = mesh.add_slot(1.0, false);
        for member in 0..frame.members.len() {
            mesh.add_member(member, strength, cuts.map_or(&[], |cuts| &cuts[member]));
        }
        mesh.add_springs(strength);
        mesh.number();
        mesh
    }

    /// Whether one part of the loads puts forces into any element between its nodes.
    pub fn is_loaded_along(&self, part: Part) -> bool {
        let spans = self.elements.iter().flat_map(|element| &element.spans);
        spans.map(|span| span.free[part].hull()).any(|size| size.n > 0.0 || size.m > 0.0)
    }

    fn add_slot(&mut self, lever: f64, moves: bool) -> usize {
        self.equations.push(moves.then_some(0));
        self.levers.push(lever);
        for part in Part::BOTH {
            self.loads[part].push(0.0);
            self.ground[part].push(0.0);
        }
        self.levers.len() - 1
    }

    /// Gives each slot that moves an equation, and leaves the ground under the others alone.
    fn number(&mut self) {
        let restraints = self.structure.statics.restraints.as_flattened();
        for element in self.elements.iter().filter(|_| self.turns) {
            for (k, &slot) in element.slots.iter().enumerate().take(6) {
                let is_joined = k % 3 < 2 || element.carried[1 + k / 3];
                if is_joined
                    && self.equations[slot].is_none()
                    && restraints.get(slot) == Some(&Restraint::Free)
                {
                    self.equations[slot] = Some(0);
                    self.loose.push(slot);
                }
            }
        }
        self.equations.iter_mut().flatten().enumerate().for_each(|(k, equation)| *equation = k);
        for (slot, _) in restraints.iter().enumerate().filter(|(_, held)| **held != Restraint::Held)
        {
            Part::BOTH.into_iter().for_each(|part| self.ground[part][slot] = 0.0);
        }
    }

    fn add_member(&mut self, member: usize, strength: &Strength, cuts: &[f64]) {
        let (statics, frame) = (&self.structure.statics, self.structure.statics.frame);
        let (bar, first) = (&frame.members[member], self.elements.len());
        let [from, to] = bar.nodes.map(|node| self.origins[node]);
        let span = to - from;
        let (whole, axis) = match self.turns {
            true => (span.length(), span / span.length()),
            false => (bar.length, bar.axis),
        };
        let own = bar.nodes.map(|node| ([0, 1, 2].map(|k| 3 * node + k), frame.nodes[node].axis()));
        let inner = cuts.iter().map(|_| {
            (
                [statics.length, statics.length, 1.0].map(|lever| self.add_slot(lever, true)),
                Vector::X,
            )
        });
        let nodes = [own[0]].into_iter().chain(inner).chain([own[1]]).collect_vec();
        let edges = [0.0].iter().chain(cuts).chain([&bar.length]).copied();
        let bows = self.turns && self.structure.compliances[member].rigidity.ei.is_finite();
        for (((mut start, start_axis), from), ((mut end, end_axis), to)) in
            nodes.into_iter().zip(edges).tuple_windows()
        {
            let mut pinned = [
                from == 0.0 && statics.pinned[member][0],
                to == bar.length && statics.pinned[member][1],
            ];
            // A couple beside a pin turns the member's end, which needs a freedom of its own. Handed to the
            // nodes as shears, it would lean on the element as that turns.
            for (side, (slots, at)) in [(&mut start, from), (&mut end, to)].into_iter().enumerate()
            {
                if self.turns && pinned[side] && self.has_couple(member, at) {
                    (slots[2], pinned[side]) = (self.add_slot(1.0, true), false);
                }
            }
            let [first_bow, second_bow] =
                [(); 2].map(|()| if bows { self.add_slot(1.0, true) } else { self.none });
            let length = whole * (to - from) / bar.length;
            let mut element = Element {
                member: Some(member),
                over: [from, to],
                slots: [
                    start[0], start[1], start[2], end[0], end[1], end[2], first_bow, second_bow,
                ],
                link: Link::Chord {
                    length,
                    axis,
                    at_ends: [start_axis, end_axis].map(|own| to_local(own, axis)),
                },
                carried: [true, !pinned[0], !pinned[1], bows, bows],
                flexibility: Square::default(),
                free: Parts::default(),
                spans: self.spans(member, strength, [from, to]),
            };
            self.hand_over(&mut element, [start_axis, end_axis]);
            self.integrate(&mut element, member);
            self.elements.push(element);
        }
        self.of_member.push(first..self.elements.len());
    }

    fn has_couple(&self, member: usize, at: f64) -> bool {
        point_loads(self.actions, member).any(|(place, load)| place == at && load[2] != 0.0)
    }

    /// The pieces of a member that lie `over` part of it, with the member's own free forces.
    fn spans(&self, member: usize, strength: &Strength, over: [f64; 2]) -> Vec<Span> {
        let whole =
            self.actions.free_piece(member, self.actions.piece_count(member) - 1).growing.to;
        let spans = (0..self.actions.piece_count(member)).filter_map(|piece| {
            let free = self.actions.free_piece(member, piece);
            let Piece { from, to, .. } = *free.growing;
            let within = match from == to {
                true => over.contains(&from).then_some([0.0, 1.0])?,
                false => [over[0].max(from), over[1].min(to)].map(|at| (at - from) / (to - from)),
            };
            let is_whole = within == [0.0, 1.0];
            (is_whole || (within[1] - within[0]) * (to - from) > SAME_POINT * whole).then(|| {
                let resistance = strength.of(member, piece).within(within);
                Span::new(piece, within, free.map(|free| free.within(within)), over, resistance)
            })
        });
        spans.collect()
    }

    /// Makes an element simply supported: what the member's free forces put through its ends goes
    /// to its nodes instead, as loads that keep their direction.
    fn hand_over(&mut self, element: &mut Element, axes: [Vector; 2]) {
        let Some(bar) = element.member.map(|member| &self.structure.statics.frame.members[member])
        else {
            return;
        };
        let width = element.over[1] - element.over[0];
        for part in Part::BOTH {
            let pieces = || element.spans.iter().map(|span| &span.free[part]);
            let axial = pieces().flat_map(|piece| {
                gauss(2, 0.0, 1.0).map(|(t, w)| piece.n.at(t) * w * piece.width())
            });
            let ends = [
                pieces().next().map(|first| first.m.at(0.0)),
                pieces().next_back().map(|last| last.m.at(1.0)),
            ];
            let [start, end] =
                [0, 1].map(|k| ends[k].filter(|_| element.carried[1 + k]).unwrap_or(0.0));
            let (axial, shear) = (axial.sum::<f64>() / width, (end - start) / width);
            for piece in element.spans.iter_mut().map(|span| &mut span.free[part]) {
                piece.n.0[0] -= axial;
                piece.m.0[0] -= start + shear * (piece.from - element.over[0]);
                piece.m.0[1] -= shear * piece.width();
            }
            for (side, force) in
                [[-axial, shear, -start], [axial, -shear, end]].into_iter().enumerate()
            {
                let force = turn(axes[side], turn(bar.axis, force, to_global), to_local);
                (0..3).for_each(|k| self.loads[part][element.slots[3 * side + k]] += force[k]);
            }
        }
    }

    /// Finds an element's flexibility, and its deformations under its own loads.
    fn integrate(&self, element: &mut Element, member: usize) {
        let (compliance, [from, to]) = (&self.structure.compliances[member], element.over);
        let heats = self.actions.loading.map(|loading| loading.members[member].temperature);
        for span in &element.spans {
            let piece = &span.free.growing;
            if piece.is_point() {
                let end = usize::from(piece.from > 0.0);
                element.flexibility[1 + end][1 + end] += compliance.joints[end];
            }
            for (x, weight, unit) in compliance.integrating(6, [piece.from, piece.to]) {
                let [a, b, c, d] = shapes_at((x - from) / (to - from));
                let shapes: Five = [0.0, a, b, c, d];
                element.flexibility[0][0] += weight * unit.stretch;
                add_square(&mut element.flexibility, weight * unit.bend, &shapes);
                for part in Part::BOTH {
                    let forces = span.free[part].at((x - piece.from) / piece.width());
                    let [strain, curvature] = unit.thermal(heats[part]);
                    element.free[part][0] += weight * (strain + forces.n * unit.stretch);
                    add_scaled(
                        &mut element.free[part],
                        weight * (curvature + forces.m * unit.bend),
                        &shapes,
                    );
                }
            }
        }
    }

    fn add_springs(&mut self, strength: &Strength) {
        let (statics, frame) = (&self.structure.statics, self.structure.statics.frame);
        let bearings = (frame.members.len()..).zip(&frame.bearings);
        let bearings =
            bearings.map(|(member, b)| (Some(member), 3 * b.node + b.freedom, b.stiffness));
        let springs =
            statics.restraints.as_flattened().iter().enumerate().filter_map(|(slot, held)| {
                match held {
                    Restraint::Spring(stiffness) => Some((None, slot, Some(*stiffness))),
                    _ => None,
                }
            });
        for (member, slot, stiffness) in bearings.chain(springs) {
            let force = usize::from(slot % 3 == 2);
            let (mut slots, mut flexibility) = ([self.none; 8], Square::default());
            (slots[0], flexibility[force][force]) = (slot, stiffness.map_or(0.0, f64::recip));
            let only = |value: f64| std::array::from_fn(|k| if k == force { value } else { 0.0 });
            self.of_member.extend(member.map(|_| self.elements.len()..self.elements.len() + 1));
            self.elements.push(Element {
                member,
                over: [0.0; 2],
                slots,
                link: Link::Ground { force },
                carried: std::array::from_fn(|k| k == force),
                flexibility,
                free: self.ground.map(|ground| only(-ground[slot])),
                spans: member.map_or(Vec::new(), |member| self.spans(member, strength, [0.0; 2])),
            });
        }
    }

    /// A typical member length, which makes forces and moments comparable.
    pub fn length(&self) -> f64 {
        self.structure.statics.length
    }

    /// The largest of some elements' forces, as a moment.
    pub fn force_size(&self, forces: &[Five]) -> f64 {
        largest(forces.iter().flat_map(|&[n, a, b, ..]| [n * self.length(), a, b]))
    }
}
