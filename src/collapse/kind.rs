//! Whether a mechanism's hinges settle the forces everywhere in the frame.

use super::Loaded;
use crate::statics::{Discontinuity, Release};

/// Counts the states of self-stress that leave the hinges at yield. Those that only stretch beams
/// and columns are set aside, as bending theory leaves them open even in a fixed-ended beam.
pub(super) fn settles_forces(loaded: &Loaded, hinges: &[Discontinuity]) -> bool {
    let statics = loaded.statics;
    let releases: Vec<Release> =
        hinges.iter().flat_map(|hinge| conditions(loaded, hinge)).collect();
    let open = (statics.redundancy() + statics.mechanisms(&releases).freedoms())
        .saturating_sub(releases.len());
    if open == 0 {
        return true;
    }
    let mut is_tie: Vec<[bool; 3]> = loaded
        .capacities
        .iter()
        .map(|c| [c.mp.is_finite() || c.np.is_infinite(), false, false])
        .collect();
    releases
        .iter()
        .filter(|release| release.deformation[0] != 0.0)
        .for_each(|release| is_tie[release.member][0] = false);
    let ties = is_tie.iter().filter(|rigid| rigid[0]).count();
    open + statics.equation_count <= ties + statics.linkage(&is_tie, &[]).freedoms()
}

/// What a hinge fixes, each as the release that does work against it.
fn conditions(loaded: &Loaded, hinge: &Discontinuity) -> Vec<Release> {
    let (station, capacity) = (hinge.station, &loaded.capacities[hinge.station.member]);
    let [stretching, turning] =
        [[hinge.amount[0], 0.0], [0.0, hinge.amount[1]]].map(|part| capacity.dissipation(part));
    let is_on_a_face = if capacity.interacts() {
        !capacity.is_curved() && (stretching - turning).abs() <= 1e-9 * turning
    } else {
        stretching == 0.0 || turning == 0.0
    };
    let fixed = if is_on_a_face { vec![hinge.amount] } else { vec![[1.0, 0.0], [0.0, 1.0]] };
    let mut releases: Vec<Release> =
        fixed.into_iter().map(|hinge| loaded.release(station, hinge).0).collect();
    // At a smooth peak the shear is fixed too.
    if turning > 0.0 && station.t > 0.0 && station.t < 1.0 {
        releases.push(Release { member: station.member, deformation: [0.0, -1.0, 1.0] });
    }
    releases
}
