//! The kind and the name of each independent mechanism.

use std::collections::HashMap;

use itertools::Itertools;

use super::layout::Layout;
use super::measure::Measure;
use super::space::{Mode, Space, nonzero};
use super::{Cause, MechanismKind, Site};
use crate::order::Ordered;

/// A movement below this share of the largest amount is rounding.
const STILL: f64 = 1e-9;

/// What a mechanism was chosen to move.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    /// A site that yields axially, or a bearing.
    Bar(usize),
    Joint,
    /// A site beside a couple within a member.
    Couple,
    /// A site within a span.
    Span(usize),
    /// A node.
    Ridge(usize),
    Storey,
    /// The lean of a span that is not a column.
    Lean,
    /// The two chords of a panel.
    Panel([usize; 2]),
    /// A site that no other measure moves, such as the root of a cantilever.
    Other,
}

/// One label for each mode of the basis. No two have the same name.
///
/// A name says what the mode does, as docs/mechanisms.md defines it, whatever it was chosen to move.
pub(super) fn labels(
    space: &Space,
    layout: &Layout,
    subjects: &[Subject],
) -> Vec<(MechanismKind, String)> {
    let (setting, frame, sites) = (space.setting, space.setting.frame(), space.sites);
    let hinges = |mode: &Mode| {
        let yielding = nonzero(&mode.amounts).map(|(site, _)| &sites[site]);
        yielding.filter(|site| !site.is_axial() && site.cause != Cause::Bearing).collect_vec()
    };
    let beams = subjects.iter().zip(&space.basis).map(|(subject, mode)| match subject {
        Subject::Bar(_) => None,
        _ if is_at_one_point(space, &hinges(mode)) || swings(space, layout, mode) => None,
        _ => common_span(space, layout, &hinges(mode)),
    });
    let beams = beams.collect_vec();
    let per_span = beams.iter().flatten().counts();

    let label = |((&subject, mode), beam): ((&Subject, &Mode), &Option<usize>)| {
        let hinges = hinges(mode);
        let is_at_ends = hinges.iter().all(|site| layout.is_at_end(setting, site));
        let leans = |span: usize| Measure::Lean(layout.spans[span].ends).of(frame, mode);
        let moves = |value: f64| value.abs() > STILL * mode.size();
        let sways = || {
            (0..layout.spans.len())
                .any(|span| !layout.overhangs[layout.spans[span].members[0]] && moves(leans(span)))
        };
        let folds = |node: usize| {
            layout.pair(node).is_some_and(|[a, b]| {
                moves(leans(layout.span_of[a.0]) - leans(layout.span_of[b.0]))
            })
        };
        match (subject, *beam) {
            (Subject::Bar(site), _) => {
                let kind = match common_span(space, layout, &hinges) {
                    _ if hinges.is_empty() => MechanismKind::Joint,
                    Some(_) => MechanismKind::Beam,
                    None => MechanismKind::Sway,
                };
                match frame.members.get(sites[site].station.member) {
                    Some(bar) => (kind, format!("bar {}", bar.name)),
                    None => (kind, format!("support {}", sites[site].name)),
                }
            }
            _ if hinges.len() == 1 && swings(space, layout, mode) => {
                (MechanismKind::Beam, format!("cantilever {}", hinges[0].name))
            }
            _ if is_at_one_point(space, &hinges) && !sways() => {
                let name = setting
                    .node_of(hinges[0])
                    .map_or(hinges[0].name.trim_end_matches(['-', '+']), |node| {
                        &frame.nodes[node].name
                    });
                (MechanismKind::Joint, format!("joint {name}"))
            }
            (Subject::Panel(chords), _) => {
                let [first, second] = chords.map(|chord| layout.name(&layout.spans[chord]));
                (MechanismKind::Sway, format!("panel {first}/{second}"))
            }
            (Subject::Ridge(node), _) if is_at_ends && folds(node) => {
                (MechanismKind::Gable, format!("gable {}", frame.nodes[node].name))
            }
            _ if is_at_ends && sways() => (MechanismKind::Sway, "sway".into()),
            (Subject::Span(site), Some(span)) if per_span[&span] > 1 => {
                (MechanismKind::Beam, format!("beam {}", sites[site].name.trim_end_matches('-')))
            }
            (_, Some(span)) => {
                (MechanismKind::Beam, format!("beam {}", layout.name(&layout.spans[span])))
            }
            _ => (MechanismKind::Mixed, "mixed".into()),
        }
    };
    let (kinds, names): (Vec<_>, Vec<_>) =
        subjects.iter().zip(&space.basis).zip(&beams).map(label).unzip();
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

/// The span that holds every one of the hinges.
fn common_span(space: &Space, layout: &Layout, hinges: &[&Site]) -> Option<usize> {
    let inner_first = hinges.iter().ordered_by_key(|site| space.setting.node_of(site).is_some());
    let spans = inner_first.map(|site| layout.span_of[site.station.member]);
    spans.dedup().find(|&span| hinges.iter().all(|site| layout.holds(space.setting, span, site)))
}

/// Whether there are several hinges, all at one node or couple; or one, which a couple turns.
fn is_at_one_point(space: &Space, hinges: &[&Site]) -> bool {
    let setting = space.setting;
    let point = |site: &&Site| {
        setting.frame().point(site.station.member, setting.actions.position(site.station))
    };
    let is_turned =
        |site: &Site| site.cause == Cause::Couple && setting.end_of(site.station).is_some();
    match hinges {
        [] => false,
        [only] => is_turned(only),
        _ => hinges.iter().map(point).all_equal(),
    }
}

/// Whether an overhang moves, and nothing else does.
fn swings(space: &Space, layout: &Layout, mode: &Mode) -> bool {
    let (frame, motion) = (space.setting.frame(), space.motion(mode));
    if motion.hinges.len() != 1 {
        return false;
    }
    let still = STILL * mode.size() * space.setting.statics.length;
    let moves = |&member: &usize| {
        motion.path(frame, member).iter().any(|(_, moved)| moved.length() > still)
    };
    let mut moving = (0..frame.members.len()).filter(moves).peekable();
    moving.peek().is_some() && moving.all(|member| layout.overhangs[member])
}
