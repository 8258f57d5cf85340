//! The unit forces whose work is the movement that a limit measures.

use crate::check::{Evidence, Finding};
use crate::elastic::Chord;
use crate::model::{Frame, LimitKind, Vector, to_local};
use crate::statics::{Actions, Loading, add_scaled};

/// `None` for a finding that is of no limit.
pub(super) fn of(frame: &Frame, finding: &Finding) -> Option<Actions> {
    let Evidence::Limit { limit, member, sign } = finding.evidence else { return None };
    Some(Actions::growing(
        frame,
        "",
        pull(frame, &frame.limits[limit].kind, member.zip(finding.at), sign)?,
    ))
}

/// A deflection is measured at `place`.
fn pull(
    frame: &Frame,
    limit: &LimitKind,
    place: Option<(usize, f64)>,
    sign: f64,
) -> Option<Loading> {
    let mut loading = Loading::new(frame, []);
    let mut on_node = |node: usize, size: f64, direction: Vector| {
        add_scaled(&mut loading.nodal[node], sign * size, &direction.with(0.0))
    };
    match *limit {
        LimitKind::Movement { node, axis } => on_node(node, 1.0, [Vector::X, Vector::Y][axis]),
        LimitKind::Spread { nodes, axis } => {
            let along = [Vector::X, Vector::Y][axis];
            nodes.into_iter().zip([-1.0, 1.0]).for_each(|(node, size)| on_node(node, size, along));
        }
        LimitKind::Drift { member } => {
            let chord = Chord::new(frame, frame.members[member].nodes);
            chord
                .ends
                .into_iter()
                .zip([-1.0, 1.0])
                .for_each(|(node, size)| on_node(node, size, chord.normal));
        }
        LimitKind::Deflection { ends, root, .. } => {
            let ((member, at), chord) = (place?, Chord::new(frame, ends).rooted(root));
            let (bar, share) = (&frame.members[member], chord.share(frame.point(member, at)));
            ends.into_iter()
                .zip([share - 1.0, -share])
                .for_each(|(node, size)| on_node(node, size, chord.normal));
            if at <= 0.0 || at >= bar.length {
                on_node(bar.nodes[usize::from(at > 0.0)], 1.0, chord.normal);
            } else {
                let local = to_local(bar.axis, chord.normal) * sign;
                loading.members[member].points.push((at, local.with(0.0)));
            }
        }
    }
    Some(loading)
}
