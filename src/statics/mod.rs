//! Equilibrium, written once: compatibility is its transpose, and stiffness is built from it.
//!
//! Each member has three basic forces `q = [N, Ma, Mb]`: the axial force at its start and its two
//! end moments. Its own loads add the *free* diagrams of a simply supported span. The frame is in
//! equilibrium when `B q = p`, and node displacements `u` cause the basic deformations `Bᵀ u`.
//! A bearing is an element too, whose one basic force is its reaction. In a grillage `N` is the
//! torque, which only some members carry.

mod actions;
mod blocks;
mod branch;
mod capacity;
mod diagram;
mod echelon;
mod free_motion;
mod gauss;
mod joints;
mod linkage;
mod loading;
mod motion;
mod no_tension;
pub(crate) mod poly;
mod quantities;
mod redundants;
mod resistance;
mod stiffness;
mod strength;
mod vector;

pub(crate) use actions::{Actions, Field, Station};
pub(crate) use branch::{Branch, Excess};
pub(crate) use capacity::{Capacity, Face, Rule};
pub(crate) use diagram::{Diagram, Piece};
pub(crate) use echelon::{Echelon, Sparse};
pub(crate) use free_motion::gives_way;
pub(crate) use gauss::gauss;
pub(crate) use joints::{End, Joints, is_in_line};
pub(crate) use linkage::{Linkage, Release};
pub(crate) use loading::{Loading, MemberLoads, Temperature};
pub(crate) use motion::{Discontinuity, Motion};
pub(crate) use quantities::{Deformation, Factors, Forces, Part, Parts};
pub(crate) use redundants::Redundants;
pub(crate) use resistance::{Peak, Resistance};
pub(crate) use stiffness::Stiffness;
pub(crate) use strength::Strength;
pub(crate) use vector::{add_scaled, dot, largest, turn};

use crate::model::{Frame, Restraint, Torsion, to_global, to_local};

/// The movements or the loads of each node's three freedoms, in global axes.
pub(crate) type Nodal = Vec<[f64; 3]>;

/// A frame's equations of equilibrium.
pub(crate) struct Statics<'a> {
    pub frame: &'a Frame,
    /// The ends of each element that carry no moment.
    pub pinned: Vec<[bool; 2]>,
    /// What holds each node, apart from the bearings.
    pub restraints: Vec<[Restraint; 3]>,
    /// Each node's equations, in its own axes. There is none where a support holds the node, and
    /// one is dropped for each free motion, so `B` has full rank.
    pub equations: Vec<[Option<usize>; 3]>,
    pub equation_count: usize,
    /// A typical member length, which makes forces and moments comparable.
    pub span: f64,
    /// The lever that does so for the first basic force: `span`, or 1 where that is a torque.
    pub length: f64,
    /// Which of each element's basic forces exist.
    carried: Vec<[bool; 3]>,
    /// Nodes to which some member is rigidly joined.
    turns: Vec<bool>,
    free_motions: Linkage<'a>,
}

impl<'a> Statics<'a> {
    /// At collapse a spring counts as held, and a section with no plastic moment as pinned.
    pub fn plastic(frame: &'a Frame) -> Self {
        let pinned = frame.members.iter().enumerate().map(|(index, member)| {
            member.pinned.map(|pin| pin || frame.section_of(index).is_momentless())
        });
        Self::new(frame, pinned.collect(), |torsion| torsion.tp, false, &[])
    }

    /// In the elastic frame a spring leaves its node an equation. `bases` are further springs
    /// against rotation, each a node and a stiffness.
    pub fn elastic(frame: &'a Frame, bases: &[(usize, f64)]) -> Self {
        let pinned = frame.members.iter().map(|member| member.pinned).collect();
        Self::new(frame, pinned, |torsion| torsion.gj, true, bases)
    }

    fn new(
        frame: &'a Frame,
        mut pinned: Vec<[bool; 2]>,
        in_torsion: fn(Torsion) -> Option<f64>,
        springs_move: bool,
        bases: &[(usize, f64)],
    ) -> Self {
        let mut restraints: Vec<_> = frame.nodes.iter().map(|node| node.restraints()).collect();
        bases.iter().for_each(|&(node, k)| restraints[node][2] = Restraint::Spring(k));
        for bearing in &frame.bearings {
            restraints[bearing.node][bearing.freedom] = Restraint::Free;
            pinned.push([!bearing.turns(), true]);
        }
        let mut joined = vec![false; frame.nodes.len()];
        let mut turns = joined.clone();
        for (element, pins) in pinned.iter().enumerate() {
            for (node, pin) in frame.ends(element).into_iter().zip(pins) {
                joined[node] = true;
                turns[node] |= !pin;
            }
        }
        // A grillage's nodes can turn freely about any axis, which is left to the linkage to find.
        if frame.is_grillage() {
            turns.clone_from(&joined);
        }
        let exists = |node: usize, k: usize| if k == 2 { turns[node] } else { joined[node] };
        let restraint = |node: usize, k: usize| restraints[node][k];
        let span = frame.typical_length();
        let is_axial = |element: usize| match frame.bearing(element) {
            Some(bearing) => !bearing.turns(),
            None => frame.section_of(element).torsion.is_none_or(|own| in_torsion(own).is_some()),
        };
        let carried: Vec<[bool; 3]> = (pinned.iter().enumerate())
            .map(|(element, [start, end])| [is_axial(element), !start, !end])
            .collect();
        let held =
            |node: usize, k: usize| !exists(node, k) || restraint(node, k) != Restraint::Free;
        let free_motions = Linkage::new(frame, span, &carried, &[], held);

        let mut grounded = vec![[false; 3]; frame.nodes.len()];
        free_motions.free_node_freedoms().for_each(|(node, k)| grounded[node][k] = true);
        let mut equation_count = 0;
        let mut number = |node: usize, k: usize| {
            let moves = match restraint(node, k) {
                Restraint::Free => exists(node, k) && !grounded[node][k],
                Restraint::Spring(_) => springs_move,
                Restraint::Held => false,
            };
            equation_count += usize::from(moves);
            moves.then(|| equation_count - 1)
        };
        let equations =
            (0..frame.nodes.len()).map(|node| [0, 1, 2].map(|k| number(node, k))).collect();
        let length = frame.kind.axial_lever(span);
        Self {
            frame,
            pinned,
            restraints,
            equations,
            equation_count,
            span,
            length,
            carried,
            turns,
            free_motions,
        }
    }

    /// Which of an element's basic forces exist.
    pub fn carried(&self, element: usize) -> [bool; 3] {
        self.carried[element]
    }

    /// The degree of static indeterminacy: unknown forces less the rank of `B`.
    pub fn redundancy(&self) -> usize {
        let forces =
            (0..self.pinned.len()).flat_map(|member| self.carried(member)).filter(|&exists| exists);
        forces.count().saturating_sub(self.equation_count)
    }

    /// The motions left when only the basic deformations marked `rigid` are prevented, and those
    /// only as far as `releases` do not allow them.
    pub fn linkage(&self, rigid: &[[bool; 3]], releases: &[Release]) -> Linkage<'a> {
        Linkage::new(self.frame, self.span, rigid, releases, |node, k| {
            self.equations[node][k].is_none()
        })
    }

    /// The motions that `releases` allow in the otherwise rigid frame.
    pub fn mechanisms(&self, releases: &[Release]) -> Linkage<'a> {
        self.linkage(&self.carried, releases)
    }

    /// The entries of `B` for one element: each equation it enters, with the coefficients of
    /// `[N, Ma, Mb]`.
    pub fn entries(&self, member: usize) -> impl Iterator<Item = (usize, [f64; 3])> + '_ {
        let carried = self.carried(member);
        let columns = end_forces(self.frame, member);
        self.frame.ends(member).into_iter().enumerate().flat_map(move |(end, node)| {
            let turned =
                columns.map(|forces| turn(self.frame.nodes[node].axis(), forces[end], to_local));
            (0..3).filter_map(move |k| {
                let coefficients = [0, 1, 2].map(|j| if carried[j] { turned[j][k] } else { 0.0 });
                Some((self.equations[node][k]?, coefficients))
            })
        })
    }

    /// For each equation, the length that turns its force into a moment.
    pub fn levers(&self) -> Vec<f64> {
        let at_node = self.frame.kind.levers(self.span);
        let each = self.equations.iter().flat_map(|node| node.iter().zip(at_node));
        each.filter_map(|(equation, lever)| equation.and(Some(lever))).collect()
    }

    /// One value for each equation, from global values at the nodes.
    pub fn gather(&self, nodal: &[[f64; 3]]) -> Vec<f64> {
        let mut values = vec![0.0; self.equation_count];
        for ((node, equations), &global) in self.frame.nodes.iter().zip(&self.equations).zip(nodal)
        {
            for (equation, value) in equations.iter().zip(turn(node.axis(), global, to_local)) {
                if let Some(equation) = *equation {
                    values[equation] = value;
                }
            }
        }
        values
    }

    /// The inverse of [`Self::gather`], with zero where there is no equation.
    pub fn scatter(&self, values: &[f64]) -> Nodal {
        let local =
            self.equations.iter().map(|equations| equations.map(|e| e.map_or(0.0, |e| values[e])));
        self.frame
            .nodes
            .iter()
            .zip(local)
            .map(|(node, local)| turn(node.axis(), local, to_global))
            .collect()
    }

    /// `p − B q`: what the basic forces leave unbalanced in each equation.
    pub fn unbalanced(&self, loads: &[f64], forces: &[[f64; 3]]) -> Vec<f64> {
        let mut left = loads.to_vec();
        for (member, q) in forces.iter().enumerate() {
            self.entries(member).for_each(|(equation, row)| left[equation] -= dot(row, *q));
        }
        left
    }
}

/// For a unit value of each basic force, the global forces on the element's two ends.
pub(crate) fn end_forces(frame: &Frame, element: usize) -> [[[f64; 3]; 2]; 3] {
    if let Some(bearing) = frame.bearing(element) {
        let mut forces = [[[0.0; 3]; 2]; 3];
        let against = [0, 1, 2].map(|k| -f64::from(k == bearing.freedom));
        forces[usize::from(bearing.turns())][0] =
            turn(frame.nodes[bearing.node].axis(), against, to_global);
        return forces;
    }
    let member = &frame.members[element];
    let shear = 1.0 / member.length;
    let global = |force: [f64; 3]| frame.kind.to_node(member.axis, force);
    [
        [global([-1.0, 0.0, 0.0]), global([1.0, 0.0, 0.0])],
        [global([0.0, -shear, -1.0]), global([0.0, shear, 0.0])],
        [global([0.0, shear, 0.0]), global([0.0, -shear, 1.0])],
    ]
}

/// `Bᵀ u` for one member: its extension, and each end's rotation from the chord with the sign of
/// the moment that would cause it.
pub(crate) fn deformation(frame: &Frame, member: usize, displacements: &[[f64; 3]]) -> [f64; 3] {
    let [from, to] = frame.ends(member).map(|node| displacements[node]);
    end_forces(frame, member).map(|[start, end]| dot(start, from) + dot(end, to))
}
