//! The kind and the name of each independent mechanism.

use std::collections::HashMap;

use itertools::Itertools;

use super::layout::Layout;
use super::space::{Mode, Space, nonzero};
use super::{Cause, MechanismKind, Site};

/// Hinges are in line if none is farther off than this share of the distance that they span.
const IN_LINE: f64 = 0.01;

/// What a mechanism was chosen to move.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    /// A site that yields axially, or a bearing.
    Bar(usize),
    /// A node.
    Joint(usize),
    /// The site beside a couple within a member.
    Couple(usize),
    /// A site within a span.
    Span(usize),
    /// A node.
    Ridge(usize),
    Storey,
    /// The lean of a span that is not a column.
    Panel,
    /// A site that no other measure moves, such as the root of a cantilever.
    Other(usize),
}

/// One label for each mode of the basis. No two have the same name.
pub(super) fn labels(
    space: &Space,
    layout: &Layout,
    subjects: &[Subject],
) -> Vec<(MechanismKind, String)> {
    let (frame, sites) = (space.setting.frame(), space.sites);
    let span_of = |site: usize| layout.span_of[sites[site].station.member];
    let within = |subject: &Subject| {
        if let Subject::Span(site) = subject { Some(span_of(*site)) } else { None }
    };
    let per_span = subjects.iter().filter_map(within).counts();
    let label = |(&subject, mode): (&Subject, &Mode)| {
        let hinges = nonzero(&mode.amounts)
            .map(|(site, _)| &sites[site])
            .filter(|site| !site.is_axial() && site.cause != Cause::Bearing)
            .collect_vec();
        let by_shape =
            if are_in_line(space, &hinges) { MechanismKind::Beam } else { MechanismKind::Sway };
        match subject {
            Subject::Bar(site) => {
                let kind = if hinges.is_empty() { MechanismKind::Joint } else { by_shape };
                match frame.members.get(sites[site].station.member) {
                    Some(bar) => (kind, format!("bar {}", bar.name)),
                    None => (kind, format!("support {}", sites[site].name)),
                }
            }
            Subject::Joint(node) => {
                (MechanismKind::Joint, format!("joint {}", frame.nodes[node].name))
            }
            Subject::Couple(site) => {
                (MechanismKind::Joint, format!("joint {}", sites[site].name.trim_end_matches('+')))
            }
            Subject::Span(site) | Subject::Other(site)
                if layout.overhangs.get(sites[site].station.member) == Some(&true) =>
            {
                (MechanismKind::Beam, format!("cantilever {}", sites[site].name))
            }
            Subject::Span(site) if per_span[&span_of(site)] > 1 => {
                (MechanismKind::Beam, format!("beam {}", sites[site].name.trim_end_matches('-')))
            }
            Subject::Span(site) => {
                (MechanismKind::Beam, format!("beam {}", layout.name(&layout.spans[span_of(site)])))
            }
            Subject::Ridge(node) => {
                (MechanismKind::Gable, format!("gable {}", frame.nodes[node].name))
            }
            Subject::Panel | Subject::Other(_) if by_shape == MechanismKind::Beam => {
                let ends =
                    [hinges.first(), hinges.last()].into_iter().flatten().map(|site| &site.name);
                (by_shape, format!("beam {}", ends.dedup().join("–")))
            }
            _ => (MechanismKind::Sway, "sway".into()),
        }
    };
    let (kinds, names): (Vec<_>, Vec<_>) = subjects.iter().zip(&space.basis).map(label).unzip();
    kinds.into_iter().zip(distinct(names)).collect()
}

/// Numbers the names that repeat: `sway 1`, `sway 2`.
fn distinct(mut names: Vec<String>) -> Vec<String> {
    // A numbered name could be one that the user's own names have already made.
    while !names.iter().all_unique() {
        let totals = names.iter().cloned().counts();
        let mut seen: HashMap<String, usize> = HashMap::new();
        for name in names.iter_mut().filter(|name| totals[*name] > 1) {
            let number = seen.entry(name.clone()).and_modify(|number| *number += 1).or_insert(1);
            *name += &format!(" {number}");
        }
    }
    names
}

fn are_in_line(space: &Space, hinges: &[&Site]) -> bool {
    let setting = space.setting;
    let point = |site: &&Site| {
        setting.frame().point(site.station.member, setting.actions.position(site.station))
    };
    let Some([x, y]) = hinges.first().map(point) else { return false };
    let offsets = hinges.iter().map(point).map(|[px, py]| [px - x, py - y]).collect_vec();
    let reach = |offset: &[f64; 2]| offset[0].hypot(offset[1]);
    let far = offsets
        .iter()
        .fold(&[0.0; 2], |far, next| if reach(next) > reach(far) { next } else { far });
    offsets.iter().all(|offset| {
        (offset[0] * far[1] - offset[1] * far[0]).abs() <= IN_LINE * reach(far).powi(2)
    })
}
