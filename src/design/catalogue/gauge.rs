//! A reading of the elastic state, such as a deflection or a moment, as the loading that does
//! that much work on it: forces for a movement, kinks for a force.

use crate::check::{Evidence, Finding};
use crate::elastic::{Chord, Mode, Response, Structure};
use crate::error::Result;
use crate::model::{Frame, LimitKind, to_local};
use crate::statics::{Actions, Deformation, Factors, Field, Loading, Part, add_scaled};

pub(super) struct Gauge {
    pub actions: Actions,
    pub kinks: Vec<Kink>,
}

/// A deformation imposed at a distance along a member.
pub(super) struct Kink {
    pub member: usize,
    pub at: f64,
    pub amount: Deformation,
}

impl Gauge {
    /// The gauge that reads a finding's value. `None` if that is not linear in the elastic state.
    pub fn of(frame: &Frame, finding: &Finding) -> Option<Self> {
        match finding.evidence {
            Evidence::Yield { member, normal } => {
                Some(Self::kinked(frame, vec![Kink { member, at: finding.at?, amount: normal }]))
            }
            Evidence::Limit { limit, member, sign } => {
                let loading = pull(frame, &frame.limits[limit].kind, member.zip(finding.at), sign)?;
                Some(Self { actions: Actions::growing(frame, "", loading), kinks: Vec::new() })
            }
            Evidence::Frame | Evidence::Support | Evidence::Member(_) => None,
        }
    }

    /// Reads the work of the axial forces in a buckled shape.
    pub fn of_mode(frame: &Frame, mode: &Mode) -> Self {
        let kinks = mode.shortenings.iter().enumerate().map(|(member, &[by, at])| Kink {
            member,
            at,
            amount: Deformation::extension(-by),
        });
        Self::kinked(frame, kinks.collect())
    }

    fn kinked(frame: &Frame, kinks: Vec<Kink>) -> Self {
        Self { actions: Actions::growing(frame, "", Loading::new(frame, [])), kinks }
    }

    /// The state of the frame under the gauge alone.
    pub fn apply(&self, structure: &Structure) -> Result<Response> {
        let statics = &structure.statics;
        let members = 0..statics.frame.element_count();
        let mut strains: Vec<[f64; 3]> = members
            .map(|member| structure.free_deformation(&self.actions, Part::Growing, member))
            .collect();
        for &Kink { member, at, amount: Deformation { extension, rotation } } in &self.kinks {
            let share = at / statics.frame.members[member].length;
            add_scaled(
                &mut strains[member],
                1.0,
                &[extension, rotation * (1.0 - share), rotation * share],
            );
        }
        let (moved, forces) =
            structure.solve(statics.gather(&self.actions.equivalent.growing), strains)?;
        Ok(Response {
            field: Field { forces, factors: Factors::at(1.0) },
            displacements: statics.scatter(&moved),
        })
    }
}

/// Unit forces whose work is the movement that a limit measures, at `place` for a deflection.
fn pull(
    frame: &Frame,
    limit: &LimitKind,
    place: Option<(usize, f64)>,
    sign: f64,
) -> Option<Loading> {
    let mut loading = Loading::new(frame, []);
    let mut on_node = |node: usize, size: f64, direction: [f64; 2]| {
        add_scaled(&mut loading.nodal[node], sign * size, &direction)
    };
    match *limit {
        LimitKind::Movement { node, axis } => {
            on_node(node, 1.0, [0, 1].map(|k| f64::from(k == axis)))
        }
        LimitKind::Spread { nodes, axis } => {
            let along = [0, 1].map(|k| f64::from(k == axis));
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
                let [along, across] = to_local(bar.axis, chord.normal);
                loading.members[member].points.push((at, [sign * along, sign * across, 0.0]));
            }
        }
    }
    Some(loading)
}
