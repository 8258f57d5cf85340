//! The symmetric mechanism of a symmetric problem: a mechanism plus its mirror image.
//!
//! Only the geometry is matched. That the loads and strengths are symmetric too is left to the
//! proof, which must give the sum the same load factor.

use std::collections::HashMap;

use super::{Loaded, merge, proof};
use crate::statics::{Deformation, Discontinuity, Joints, Motion, largest};

/// Points this close, as a share of a typical member, are the same.
const SAME: f64 = 1e-7;
/// Hinges this close on a piece are one, which a solver has placed only roughly.
const SAME_HINGE: f64 = 1e-4;
/// Load factors this close tie.
const TIE: f64 = 1e-7;

/// The sum of a mechanism and its mirror image, if that ties with it and has more hinges.
pub(crate) fn symmetric(loaded: &Loaded, joints: &Joints, motion: &Motion) -> Option<Motion> {
    let (frame, actions) = (loaded.frame(), &loaded.actions);
    frame.require_plane_frame("collapse").ok()?;
    let images = frame.mirror_images(SAME * loaded.statics.span)?;
    let members: HashMap<[usize; 2], usize> =
        frame.members.iter().map(|member| member.nodes).zip(0..).collect();
    let mut hinges = Vec::new();
    for hinge in &motion.hinges {
        let (member, Deformation { extension, rotation }) = (hinge.station.member, hinge.amount);
        let bar = frame.members.get(member)?;
        let [from, to] = bar.nodes.map(|node| images[node]);
        let (image, at, rotation) = match members.get(&[from, to]) {
            Some(&image) => (image, hinge.at, -rotation),
            None => (*members.get(&[to, from])?, bar.length - hinge.at, rotation),
        };
        for (member, at, amount) in
            [(member, hinge.at, hinge.amount), (image, at, Deformation { extension, rotation })]
        {
            let breaks = actions.free[member].growing.pieces.iter().map(|piece| piece.to);
            let at = breaks
                .chain([0.0])
                .find(|edge| (edge - at).abs() <= SAME * bar.length)
                .unwrap_or(at);
            let station = match hinge.is_point {
                true => actions.connection(member, usize::from(at > 0.0))?,
                false => actions.station(member, at),
            };
            hinges.push(Discontinuity::new(actions, station, amount));
        }
    }
    let sum = |(&[x, y, turn], &image): (&[f64; 3], &usize)| {
        let mirrored = motion.displacements[image];
        [x - mirrored[0], y + mirrored[1], turn - mirrored[2]]
    };
    let displacements = motion.displacements.iter().zip(&images).map(sum).collect();
    let mut sum = Motion::new(displacements, merge(actions, hinges, SAME_HINGE));
    join_corners(loaded, joints, &mut sum);
    let [own, both] = [motion, &sum].map(|motion| proof::upper_bound(loaded, motion).ok());
    ((both? - own?).abs() <= TIE * own? && sum.hinges.len() > motion.hinges.len()).then_some(sum)
}

/// Turns each corner that has a hinge on both sides until one of them closes.
fn join_corners(loaded: &Loaded, joints: &Joints, motion: &mut Motion) {
    for node in 0..motion.displacements.len() {
        let Some(pair) = joints.pair(node) else { continue };
        let found = pair.map(|(member, end)| {
            let station = loaded.actions.end(member, end);
            motion.hinges.binary_search_by(|hinge| hinge.station.order(&station)).ok()
        });
        let [Some(kept), Some(closed)] = found else { continue };
        let sense = pair.map(|(_, end)| [1.0, -1.0][end]);
        let turn = sense[1] * std::mem::take(&mut motion.hinges[closed].amount.rotation);
        motion.displacements[node][2] += turn;
        motion.hinges[kept].amount.rotation -= sense[0] * turn;
    }
    let size = |hinge: &Discontinuity| hinge.amount.size(loaded.statics.length);
    let least = proof::ROUNDING * largest(motion.hinges.iter().map(size));
    motion.hinges.retain(|hinge| size(hinge) > least);
}
