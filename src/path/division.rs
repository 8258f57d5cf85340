//! How finely members are divided in second order, so that users never mesh.
//!
//! A first division follows from the first-order forces. Wherever a traced state shows that to be
//! too coarse, the member is divided again and the path traced anew.

use itertools::Itertools;

use super::journal::Record;
use super::mesh::Mesh;
use crate::elastic::Structure;
use crate::model::Frame;
use crate::statics::{Actions, Field, Strength, largest};

/// The most |N| l²/EI that an element is given, and the most that it may turn out to have. At the
/// second its buckling load is still within a thousandth.
const AXIAL: [f64; 2] = [2.0, 4.0];
/// Past this N L²/EI a member has buckled however its ends are held, and one in tension is a cable.
const GREATEST_AXIAL: f64 = 48.0;
/// Below this, a kink inside an element has no effect worth a node.
const SLIGHT_AXIAL: f64 = 0.02;
/// Above this, one element cannot follow the sag that a member's own loads cause.
const LOADED_AXIAL: f64 = 0.1;
/// A load along an element leans on it as the element turns. This is the turn allowed for, over
/// the share of the member's moment that may be missed so.
const LEANING: f64 = 60.0;
/// A bow may turn an element's ends this far from its chord, in radians.
const GREATEST_BOW: f64 = 0.08;
/// A member is divided again if its moments are out of balance by this share. While that is
/// done to any, it is done to those that come within the second share too.
pub(super) const COARSE: [f64; 2] = [1.5e-3, 6e-4];
/// Nodes are at least this share of their member apart, and at most this many follow its loads.
const CLOSEST: f64 = 0.01;
const MOST_BREAKS: usize = 8;
/// Crowded nodes are at least this share apart. Rounding would swamp a shorter element.
const CROWDED: f64 = 1e-5;
/// The most equal parts of one member, at first and in the end.
const MOST_PARTS: [usize; 2] = [8, 64];

pub(super) struct Division {
    /// For each member, the least number of parts, and the places that should be nodes.
    members: Vec<(usize, Vec<f64>)>,
    /// Each member and place that is a node even if that crowds another.
    crowded: Vec<(usize, f64)>,
}

impl Division {
    /// `expected` are about the forces that the members will reach.
    pub fn new(
        structure: &Structure,
        actions: &Actions,
        strength: &Strength,
        expected: &Field,
        fineness: usize,
    ) -> Self {
        let frame = structure.statics.frame;
        let diagrams =
            (0..frame.members.len()).map(|member| actions.diagram(expected, member)).collect_vec();
        let moment = largest(diagrams.iter().map(|diagram| diagram.largest_moment().1));
        let of_member = |(member, bar): (usize, &crate::model::Member)| {
            let (ei, pieces) =
                (structure.compliances[member].rigidity.ei, &diagrams[member].pieces);
            let [least, most] = diagrams[member].axial_range().map(|extreme| extreme.value);
            let is_straight = bar.pinned == [true; 2] && !actions.bends(member);
            if ei.is_infinite() || (is_straight && least >= 0.0) {
                return (1, Vec::new());
            }
            let axial = (largest([least, most]) * bar.length.powi(2) / ei).min(GREATEST_AXIAL);
            let leaning = LEANING * (most - least) * bar.length
                / 8.0
                / strength.typical(member).m.min(moment);
            let parts =
                (axial / AXIAL[0]).max(leaning).sqrt().ceil().clamp(1.0, MOST_PARTS[0] as f64);
            let parts =
                if axial > LOADED_AXIAL && actions.bends(member) { parts.max(2.0) } else { parts };
            let lengths =
                actions.lengths(member).map(|piece| strength.of(member, piece).is_uniform());
            let breaks =
                pieces.iter().zip(lengths).tuple_windows().filter(|((_, a), (_, b))| *a || *b);
            let breaks = breaks.map(|((before, _), _)| before.to).collect_vec();
            let has_nodes = axial > SLIGHT_AXIAL && breaks.len() <= MOST_BREAKS;
            // A couple inside an element would lean on it the more, the shorter it was.
            let couples =
                point_loads(actions, member).filter(|(_, load)| load[2] != 0.0).map(|(at, _)| at);
            (
                parts as usize * fineness,
                couples.chain(breaks.into_iter().filter(|_| has_nodes)).collect(),
            )
        };
        let members = frame.members.iter().enumerate().map(of_member).collect();
        Self { members, crowded: Vec::new() }
    }

    /// Puts a node at every point load, however short that makes an element.
    pub fn cut_at_loads(&mut self, actions: &Actions) {
        for member in 0..self.members.len() {
            self.crowded.extend(point_loads(actions, member).map(|(at, _)| (member, at)));
        }
    }

    /// The distances inside each member at which it is cut.
    pub fn cuts(&self, frame: &Frame) -> Vec<Vec<f64>> {
        let of_member = |(member, bar): (usize, &crate::model::Member)| {
            let ((parts, nodes), mut edges) = (&self.members[member], vec![0.0, bar.length]);
            let crowded = self.crowded.iter().filter(|own| own.0 == member);
            let places = crowded.map(|&(_, at)| (at, CROWDED));
            for (at, apart) in places.chain(nodes.iter().map(|&at| (at, CLOSEST))) {
                if edges.iter().all(|edge| (edge - at).abs() > apart * bar.length) {
                    edges.push(at);
                }
            }
            let cuts = edges.into_iter().sorted_by(f64::total_cmp).tuple_windows().flat_map(
                |(from, to)| {
                    let count =
                        (*parts as f64 * (to - from) / bar.length - CLOSEST).ceil().max(1.0);
                    (0..count as usize).map(move |k| from + (to - from) * k as f64 / count)
                },
            );
            cuts.skip(1).collect()
        };
        frame.members.iter().enumerate().map(of_member).collect()
    }

    /// The members that are too coarsely divided for a state, in which their moments are out of
    /// balance by these shares.
    pub fn too_coarse<'m>(
        mesh: &'m Mesh,
        record: &'m Record,
        imbalances: &'m [f64],
        allowed: f64,
    ) -> impl Iterator<Item = usize> + 'm {
        let is_strained = |member: usize, index: usize| {
            let (element, bar) =
                (&mesh.elements[index], &mesh.structure.statics.frame.members[member]);
            let [.., first, second] = element.gather(&record.moved);
            let ei = mesh.structure.compliances[member].rigidity.ei;
            let thrust = (-record.forces[index][0] * bar.length.powi(2) / ei).min(GREATEST_AXIAL);
            thrust * ((element.over[1] - element.over[0]) / bar.length).powi(2) > AXIAL[1]
                || first.abs() + second.abs() > GREATEST_BOW
        };
        (0..imbalances.len()).filter(move |&member| {
            imbalances[member] > allowed
                || mesh.of_member[member].clone().any(|index| is_strained(member, index))
        })
    }

    /// Gives a member a node at each of its kinks and point loads, and twice as many parts. `false`
    /// if it can be divided no further.
    pub fn refine(&mut self, mesh: &Mesh, record: &Record, member: usize) -> bool {
        let (parts, nodes) = &mut self.members[member];
        let length = mesh.structure.statics.frame.members[member].length;
        let kinks = record
            .kinks
            .iter()
            .filter(|kink| mesh.of_member[member].contains(&kink.0))
            .map(|kink| kink.1);
        let is_new = |at: &f64| {
            nodes.iter().chain(&[0.0, length]).all(|node| (node - at).abs() > CLOSEST * length)
        };
        let loads = point_loads(mesh.actions, member).map(|(at, _)| at);
        let fresh = kinks.chain(loads).filter(is_new).collect_vec();
        let can_halve =
            *parts < MOST_PARTS[1] && mesh.structure.compliances[member].rigidity.ei.is_finite();
        if can_halve {
            *parts *= 2;
        }
        nodes.extend(&fresh);
        can_halve || !fresh.is_empty()
    }
}

/// Whether a point load is too near another, or its member's end, to be given a node as a rule.
pub(super) fn has_crowded_loads(frame: &Frame, actions: &Actions) -> bool {
    frame.members.iter().enumerate().any(|(member, bar)| {
        let places = point_loads(actions, member).map(|(at, _)| at).chain([0.0, bar.length]);
        let mut gaps = places.sorted_by(f64::total_cmp).tuple_windows().map(|(a, b)| b - a);
        gaps.any(|gap| (CROWDED..=CLOSEST).contains(&(gap / bar.length)))
    })
}

pub(super) fn point_loads(
    actions: &Actions,
    member: usize,
) -> impl Iterator<Item = (f64, [f64; 3])> {
    actions.loading.iter().flat_map(move |loading| loading.members[member].points.iter().copied())
}
