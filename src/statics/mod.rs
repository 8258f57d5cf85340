//! Equilibrium, written once: compatibility is its transpose, and stiffness is built from it.
//!
//! Each member has three basic forces `q = [N, Ma, Mb]`: the axial force at its start and its two
//! end moments. Its own loads add the *free* diagrams of a simply supported span. The frame is in
//! equilibrium when `B q = p`, and node displacements `u` cause the basic deformations `Bᵀ u`.

mod actions;
mod capacity;
mod diagram;
mod echelon;
mod linkage;
mod loading;
mod motion;
pub(crate) mod poly;
mod stiffness;

pub(crate) use actions::{Actions, CONSTANT, Field, GROWING, Station};
pub(crate) use capacity::Capacity;
pub(crate) use diagram::{Diagram, Piece};
pub(crate) use echelon::{Echelon, Sparse};
pub(crate) use linkage::{Linkage, Release};
pub(crate) use loading::{Loading, MemberLoads};
pub(crate) use motion::{Discontinuity, Motion};
pub(crate) use stiffness::{Cholesky, Stiffness, Triplets, WeightedSum};

use crate::error::{Error, Result};
use crate::model::{Frame, Restraint, to_global, to_local};
use crate::words;

/// Work below this share of the largest load is rounding, not a load on a free motion.
const IDLE_WORK: f64 = 1e-10;

/// `[ux, uy, rz]` or `[fx, fy, mz]` at each node, in global axes.
pub(crate) type Nodal = Vec<[f64; 3]>;

/// A frame's equations of equilibrium.
pub(crate) struct Statics<'a> {
    pub frame: &'a Frame,
    /// The ends that carry no moment.
    pub pinned: Vec<[bool; 2]>,
    /// Each node's equations, in its own axes. There is none where a support holds the node, and
    /// one is dropped for each free motion, so `B` has full rank.
    pub equations: Vec<[Option<usize>; 3]>,
    pub equation_count: usize,
    /// A typical member length, which makes forces and moments comparable.
    pub length: f64,
    /// Nodes to which some member is rigidly joined.
    turns: Vec<bool>,
    free_motions: Linkage<'a>,
}

impl<'a> Statics<'a> {
    /// At collapse a spring counts as held, and a section with no plastic moment as pinned.
    pub fn plastic(frame: &'a Frame) -> Self {
        let momentless = |member: usize| frame.section_of(member).mp == Some(0.0);
        let pinned = frame
            .members
            .iter()
            .enumerate()
            .map(|(m, member)| member.pinned.map(|pin| pin || momentless(m)));
        Self::new(frame, pinned.collect(), false)
    }

    /// In the elastic frame a spring leaves its node an equation.
    pub fn elastic(frame: &'a Frame) -> Self {
        Self::new(frame, frame.members.iter().map(|member| member.pinned).collect(), true)
    }

    fn new(frame: &'a Frame, pinned: Vec<[bool; 2]>, springs_move: bool) -> Self {
        let mut joined = vec![false; frame.nodes.len()];
        let mut turns = joined.clone();
        for (member, pins) in frame.members.iter().zip(&pinned) {
            for (&node, pin) in member.nodes.iter().zip(pins) {
                joined[node] = true;
                turns[node] |= !pin;
            }
        }
        let exists = |node: usize, k: usize| if k == 2 { turns[node] } else { joined[node] };
        let restraint = |node: usize, k: usize| frame.nodes[node].restraints()[k];
        let log_lengths: f64 = frame.members.iter().map(|member| member.length.ln()).sum();
        let length = (log_lengths / frame.members.len().max(1) as f64).exp();
        let rigid: Vec<[bool; 3]> = pinned.iter().map(|pins| [true, !pins[0], !pins[1]]).collect();
        let held =
            |node: usize, k: usize| !exists(node, k) || restraint(node, k) != Restraint::Free;
        let free_motions = Linkage::new(frame, length, &rigid, &[], held);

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
        Self { frame, pinned, equations, equation_count, length, turns, free_motions }
    }

    /// Which of a member's basic forces exist.
    pub fn carried(&self, member: usize) -> [bool; 3] {
        [true, !self.pinned[member][0], !self.pinned[member][1]]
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
        Linkage::new(self.frame, self.length, rigid, releases, |node, k| {
            self.equations[node][k].is_none()
        })
    }

    /// The motions that `releases` allow in the otherwise rigid frame.
    pub fn mechanisms(&self, releases: &[Release]) -> Linkage<'a> {
        let rigid: Vec<[bool; 3]> =
            (0..self.pinned.len()).map(|member| self.carried(member)).collect();
        self.linkage(&rigid, releases)
    }

    /// The entries of `B` for one member: each equation it enters, with the coefficients of
    /// `[N, Ma, Mb]`.
    pub fn entries(&self, member: usize) -> impl Iterator<Item = (usize, [f64; 3])> + '_ {
        let carried = self.carried(member);
        let columns = end_forces(self.frame, member);
        self.frame.members[member].nodes.into_iter().enumerate().flat_map(move |(end, node)| {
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
        let mut levers = vec![self.length; self.equation_count];
        self.equations.iter().filter_map(|node| node[2]).for_each(|turn| levers[turn] = 1.0);
        levers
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

    /// Refuses loads that nothing resists, naming the nodes that would move.
    pub fn require_stable(&self, actions: &Actions) -> Result<()> {
        let freely = |what: String| {
            Error::no_answer(format!(
                "the frame moves freely under combination `{}`: {what}",
                actions.name
            ))
        };
        for (part, loads) in actions.equivalent.iter().enumerate() {
            let noise = IDLE_WORK * actions.size(part, self.length);
            for (index, (node, load)) in self.frame.nodes.iter().zip(loads).enumerate() {
                let local = turn(node.axis(), *load, to_local);
                let loose = |k: usize| node.restraints()[k] == Restraint::Free && local[k] != 0.0;
                if loose(2) && !self.turns[index] {
                    return Err(freely(format!("node {} spins, since it carries a couple and no member is rigidly joined to it", node.name))
                        .hint("remove a release there, or put the couple on a member"));
                }
                if (loose(0) || loose(1)) && !self.turns[index] && self.is_unused(index) {
                    return Err(freely(format!(
                        "node {} is loaded, and no member reaches it",
                        node.name
                    )));
                }
            }
            let work = self.free_motions.work(loads, &[]);
            if work.iter().any(|work| work.abs() > noise) {
                return Err(freely(self.describe(&work))
                    .hint("add a support or a member, or remove a release"));
            }
        }
        Ok(())
    }

    fn is_unused(&self, node: usize) -> bool {
        self.equations[node] == [None; 3]
            && !self.frame.members.iter().any(|member| member.nodes.contains(&node))
    }

    /// The frame's own warnings, and one more if it has free motions that no load excites.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.frame.warnings.clone();
        // Unrelated amounts, so that the motions cannot cancel at a node.
        let mix: Vec<f64> =
            (0..self.free_motions.freedoms()).map(|k| ((k + 2) as f64).sqrt()).collect();
        if !mix.is_empty() {
            warnings.push(format!(
                "the frame is not fully held: {}. No load acts that way, so the answer stands, but the slightest push would move it",
                self.describe(&mix)
            ));
        }
        warnings
    }

    fn describe(&self, amounts: &[f64]) -> String {
        let (displacements, _) = self.free_motions.motion(amounts);
        let travel = |u: &[f64; 3]| u[0].hypot(u[1]);
        let largest = displacements.iter().map(travel).fold(0.0, f64::max);
        let moving =
            self.frame.nodes.iter().zip(&displacements).filter(|(_, u)| travel(u) > 1e-7 * largest);
        let names: Vec<&str> = moving.map(|(node, _)| node.name.as_str()).collect();
        let noun = if names.len() == 1 { "node" } else { "nodes" };
        format!("{noun} {} can move with nothing to resist", words::list(names))
    }
}

/// For a unit value of each basic force, the global forces on the member's two ends.
fn end_forces(frame: &Frame, member: usize) -> [[[f64; 3]; 2]; 3] {
    let member = &frame.members[member];
    let shear = 1.0 / member.length;
    let local = [
        [[-1.0, 0.0, 0.0], [1.0, 0.0, 0.0]],
        [[0.0, -shear, -1.0], [0.0, shear, 0.0]],
        [[0.0, shear, 0.0], [0.0, -shear, 1.0]],
    ];
    local.map(|ends| ends.map(|force| turn(member.axis, force, to_global)))
}

/// `Bᵀ u` for one member: its extension, and each end's rotation from the chord with the sign of
/// the moment that would cause it.
pub(crate) fn deformation(frame: &Frame, member: usize, displacements: &[[f64; 3]]) -> [f64; 3] {
    let [from, to] = frame.members[member].nodes.map(|node| displacements[node]);
    end_forces(frame, member).map(|[start, end]| dot(start, from) + dot(end, to))
}

/// Turns the force or translation in `[x, y, z]` and leaves the moment or rotation.
pub(crate) fn turn(
    axis: [f64; 2],
    [x, y, z]: [f64; 3],
    how: fn([f64; 2], [f64; 2]) -> [f64; 2],
) -> [f64; 3] {
    let [x, y] = how(axis, [x, y]);
    [x, y, z]
}

pub(crate) fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `sum += factor × term`.
pub(crate) fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}

/// The largest size among `values`. A NaN wins, so that no check can pass on one.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .map(f64::abs)
        .fold(0.0, |most, size| if size > most || size.is_nan() { size } else { most })
}
