//! Straightens the beams of a grillage where rounded coordinates have kinked them.
//!
//! Without torsion no moment can pass a kink, however slight, so a node that is a millimetre off a
//! skew beam would be a pin in it.

use itertools::Itertools;

use super::structure::Structure;
use crate::model::{Section, Torsion, Vector};
use crate::words::figures;

/// A kink of less than this many radians, about half a degree, comes from rounding.
const SLIGHT: f64 = 0.01;
/// A node that is moved by less than this share of its beam goes unmentioned.
const UNSEEN: f64 = 1e-6;

pub(super) fn straighten(structure: &mut Structure, sections: &[Section]) -> Option<()> {
    let mut points: Vec<Vector> =
        structure.nodes.iter().map(|node| Some(node.as_ref()?.point())).collect::<Option<_>>()?;
    // The far ends of the members that are rigidly joined to each node.
    let (mut arms, mut twists) = (vec![Vec::new(); points.len()], vec![false; points.len()]);
    for member in &structure.members {
        let member = member.as_ref()?;
        let Torsion { tp, gj } = sections[member.section].torsion.unwrap_or_default();
        for end in (0..2).filter(|&end| !member.pinned[end]) {
            arms[member.nodes[end]].push(member.nodes[1 - end]);
            twists[member.nodes[end]] |= tp.is_some() && gj.is_some();
        }
    }
    let is_inner = |node: usize| {
        let [before, after] = arms[node][..] else { return false };
        let (to, from) = (points[node] - points[before], points[after] - points[node]);
        !twists[node] && to.cross(from).abs() < SLIGHT * to.dot(from)
    };
    let mut is_inner = (0..points.len()).map(is_inner).collect_vec();
    for first in 0..points.len() {
        if !std::mem::take(&mut is_inner[first]) {
            continue;
        }
        let mut run = vec![first];
        let [start, end] = [0, 1].map(|way| {
            let (mut last, mut node) = (first, arms[first][way]);
            while arms[node].contains(&last) && std::mem::take(&mut is_inner[node]) {
                run.push(node);
                (last, node) = (node, arms[node][usize::from(arms[node][0] == last)]);
            }
            points[node]
        });
        let (length, normal) = ((end - start).length(), (end - start).normal());
        let offset = |node: usize| (points[node] - start).dot(normal) / length;
        let offsets = run.into_iter().map(|node| (node, offset(node))).collect_vec();
        // Many slight kinks one way make a curve, which is meant.
        if !offsets.iter().all(|(_, offset)| offset.abs() < SLIGHT * length / 4.0) {
            continue;
        }
        for (node, offset) in offsets {
            points[node] = points[node] - normal * (offset / length);
            if offset.abs() > UNSEEN * length {
                let field = structure.node_names.field(node);
                let by = figures(offset.abs(), 2);
                let unit = field.context.units.get().length.symbol();
                field.warn("nodes off their beams", format!(
                    "is {by} {unit} off the line of its beam, and is moved onto it: without torsion a kink would be a pin"
                ));
            }
        }
    }
    for (node, point) in structure.nodes.iter_mut().flatten().zip(&points) {
        (node.x, node.y) = (point.x, point.y);
    }
    for member in structure.members.iter_mut().flatten() {
        let chord = points[member.nodes[1]] - points[member.nodes[0]];
        (member.length, member.axis) = (chord.length(), chord / chord.length());
    }
    Some(())
}
