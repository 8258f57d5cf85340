//! Gives the hinges of a history the names that the other analyses use.

use std::collections::HashMap;

use super::LoadHistory;
use crate::collapse::Loaded;
use crate::model::{Combination, Frame};
use crate::results::Hinge;
use crate::statics::{Actions, Joints, Statics, Station};

/// They stay unnamed in a frame that lacks its strengths, in which nothing yields.
pub(super) fn name_hinges(frame: &Frame, combination: &Combination, history: &mut LoadHistory) {
    let statics = Statics::plastic(frame);
    let Ok(loaded) = Loaded::new(&statics, Actions::new(frame, combination)) else { return };
    let joints = Joints::new(&statics, &loaded.actions);
    let members: HashMap<&str, usize> =
        frame.members.iter().map(|member| member.name.as_str()).zip(0..).collect();
    let name = |hinge: &mut Hinge| {
        let member = members[hinge.member.as_str()];
        let (bar, actions) = (&frame.members[member], &loaded.actions);
        let connection =
            actions.connection(member, usize::from(hinge.at > 0.0)).filter(|_| hinge.joint);
        let station = connection.unwrap_or_else(|| actions.station(member, hinge.at));
        // Either side of a couple is at one distance, and only the sign of the jump tells them apart.
        let jump: f64 = loaded.loads_at(member, hinge.at).map(|load| -load[2]).sum();
        let is_after = jump * hinge.moment > 0.0 && loaded.end_of(station).is_none();
        let station = if is_after {
            Station { piece: station.piece + 1, t: 0.0, ..station }
        } else {
            station
        };
        let is_axial = hinge.rotation == 0.0
            && (hinge.extension != 0.0 || (bar.pinned == [true; 2] && !actions.bends(member)));
        hinge.name = Some(match hinge.support.as_ref().zip(hinge.movement) {
            Some((node, movement)) => format!("{node}@{movement}"),
            None => loaded.name(&joints, station, is_axial),
        });
    };
    let LoadHistory { events, hinges, factored, residual, .. } = history;
    let changes =
        events.iter_mut().flat_map(|event| event.hinges.iter_mut().chain(&mut event.unloaded));
    let numbered =
        changes.chain(hinges).chain(factored.iter_mut().flat_map(|state| &mut state.hinges));
    numbered
        .map(|numbered| &mut numbered.hinge)
        .chain(residual.iter_mut().flat_map(|state| &mut state.hinges))
        .for_each(name);
}
