//! Whether a mechanism's hinges settle the forces everywhere in the frame.

use super::Loaded;
use crate::statics::{Deformation, Discontinuity, Forces, Release};

/// A deformation whose two parts absorb the same work, to this share, is normal to a linear face.
const ALONG_A_NORMAL: f64 = 1e-9;

/// Counts the states of self-stress that leave the hinges at yield. Those that only stretch beams
/// and columns are set aside, as bending theory leaves them open even in a fixed-ended beam.
pub(super) fn settles_forces(loaded: &Loaded, hinges: &[Discontinuity]) -> bool {
    let statics = loaded.statics;
    let releases: Vec<Release> =
        hinges.iter().flat_map(|hinge| conditions(loaded, hinge)).collect();
    let open = (statics.redundancy() + statics.mechanisms(&releases).freedoms())
        .saturating_sub(releases.len());
    if open == 0 || loaded.frame().is_grillage() {
        return open == 0;
    }
    let tie = |element: usize| {
        let Forces { m, .. } = loaded.strength.typical(element);
        let is_member = loaded.frame().bearing(element).is_none();
        [is_member && (m.is_finite() || !loaded.strength.stretches(element)), false, false]
    };
    let mut is_tie: Vec<[bool; 3]> = (0..loaded.strength.element_count()).map(tie).collect();
    releases
        .iter()
        .filter(|release| release.deformation[0] != 0.0)
        .for_each(|release| is_tie[release.member][0] = false);
    let ties = is_tie.iter().filter(|rigid| rigid[0]).count();
    open + statics.equation_count <= ties + statics.linkage(&is_tie, &[]).freedoms()
}

/// What a hinge fixes, each as the release that does work against it.
fn conditions(loaded: &Loaded, hinge: &Discontinuity) -> Vec<Release> {
    let (station, capacity) = (hinge.station, loaded.strength.at(hinge.station));
    let Deformation { extension, rotation } = hinge.amount;
    let (stretching, turning) = (capacity.np.work(extension), capacity.mp.work(rotation));
    let is_on_a_face = if let Some(wedge) = capacity.wedge() {
        !wedge.crushes() && rotation != 0.0
    } else if capacity.interacts() {
        !capacity.is_curved() && (stretching - turning).abs() <= ALONG_A_NORMAL * turning
    } else {
        stretching == 0.0 || turning == 0.0
    };
    let fixed = if is_on_a_face {
        vec![hinge.amount]
    } else {
        vec![Deformation::extension(1.0), Deformation::rotation(1.0)]
    };
    let mut releases: Vec<Release> =
        fixed.into_iter().map(|way| loaded.release(station, way).0).collect();
    // At a smooth peak the shear is fixed too.
    if turning > 0.0 && station.t > 0.0 && station.t < 1.0 {
        releases.push(Release { member: station.member, deformation: [0.0, -1.0, 1.0] });
    }
    releases
}
