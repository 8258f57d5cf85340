//! How a mechanism's load factor varies as a hinge under a line load is moved.

use serde::Serialize;

use super::{Cause, Mechanism, Setting, Site, Space, lowest};
use crate::order::Order;
use crate::statics::Station;

/// The hinge is tried at this many equal steps.
const STEPS: u8 = 40;
/// More curves than this would repeat one lesson.
const MOST_CURVES: usize = 3;
/// Each point costs a linear program, which is quick only for a mechanism of few hinges.
const MOST_HINGES: usize = 24;

/// One hinge of a mechanism, moved along its line load while the others stay.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TravellingHinge {
    /// The member's name.
    pub member: String,
    /// The distance along it at which the mechanism has the hinge.
    pub at: f64,
    /// Distances along the member, in order, each with the load factor that a hinge there gives.
    pub curve: Vec<[f64; 2]>,
}

pub(super) fn curves(
    setting: &Setting,
    sites: &[Site],
    mechanism: &Mechanism,
) -> Vec<TravellingHinge> {
    let hinges: Vec<Site> =
        mechanism.amounts.iter().map(|&(site, _)| sites[site].clone()).collect();
    let curve = |moved: usize| {
        let own = hinges[moved].station;
        let point = |t: f64| {
            let (mut hinges, station) = (hinges.clone(), Station { t, ..own });
            hinges[moved] = setting.site(station, Cause::Peak);
            let space = Space::new(setting, &hinges);
            // With a second freedom, the hinges hold many mechanisms, of which the lowest counts.
            let factor = space.factor(&lowest(&space).ok()??)?;
            Some([setting.actions.position(station), factor])
        };
        let steps =
            (1..STEPS).map(|step| f64::from(step) / f64::from(STEPS)).filter(|&t| t != own.t);
        let mut curve: Vec<[f64; 2]> = steps.chain([own.t]).filter_map(point).collect();
        curve.order_by(|a, b| a[0].total_cmp(&b[0]));
        let member = setting.frame().members[own.member].name.clone();
        // A hinge that compatibility holds in its place has no curve.
        (2 * curve.len() > STEPS.into()).then(|| TravellingHinge {
            member,
            at: setting.actions.position(own),
            curve,
        })
    };
    let travels = |&k: &usize| {
        hinges.len() <= MOST_HINGES && matches!(hinges[k].cause, Cause::Peak | Cause::Midspan)
    };
    (0..hinges.len()).filter(travels).take(MOST_CURVES).filter_map(curve).collect()
}
