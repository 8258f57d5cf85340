//! Replaces each arc, and each member of masonry, by its parts, once all that names it has been read.

use std::ops::Range;

use itertools::Itertools;

use crate::input::values::field::MOST_ITEMS;
use crate::input::values::names::Names;
use crate::model::{
    Axes, CurveLoad, Divided, Frame, Joint, LimitKind, Link, Load, Member, Node, SAME_PLACE,
    to_local,
};

pub(super) fn divide(frame: &mut Frame, nodes: &Names, members: &Names) {
    if frame.divided.is_empty() || !has_room(frame, nodes, members) {
        return;
    }
    let mut parts: Vec<Range<usize>> = Vec::new();
    for member in std::mem::take(&mut frame.members) {
        let first = frame.members.len();
        match member.part_of {
            Some(whole) => add_parts(frame, whole, &member),
            None => frame.members.push(member),
        }
        parts.push(first..frame.members.len());
    }
    for case in 0..frame.cases.len() {
        let loads = frame.cases[case].loads.iter().flat_map(|&load| shared(frame, &parts, load));
        frame.cases[case].loads = loads.collect();
    }
    for train in 0..frame.moving.trains.len() {
        let path =
            frame.moving.trains[train].path.iter().flat_map(|&Link { member, is_reversed }| {
                let count =
                    if frame.masonry_of(parts[member].start).is_some() { 1 } else { usize::MAX };
                let mut links = parts[member]
                    .clone()
                    .take(count)
                    .map(|member| Link { member, is_reversed })
                    .collect_vec();
                if is_reversed {
                    links.reverse();
                }
                links
            });
        frame.moving.trains[train].path = path.collect();
    }
    for limit in &mut frame.limits {
        match &mut limit.kind {
            LimitKind::Deflection { members, .. } => {
                *members = members.iter().flat_map(|&member| parts[member].clone()).collect();
            }
            LimitKind::Drift { member } => *member = parts[*member].start,
            LimitKind::Movement { .. } | LimitKind::Spread { .. } => {}
        }
    }
    let bracing = std::mem::take(&mut frame.bracing).into_iter();
    frame.bracing = bracing.map(|(member, own)| (parts[member].start, own)).collect();
    frame.haunch_lengths.iter_mut().for_each(|open| open.member = parts[open.member].start);
}

/// Notes a fault if the parts would be too many, or would take a name that is in use.
fn has_room(frame: &Frame, nodes: &Names, members: &Names) -> bool {
    let mut total = frame.members.len();
    for (member, (_, field)) in frame.members.iter().zip(members.iter()) {
        let Some(Divided { name, parts, .. }) = member.part_of.map(|whole| &frame.divided[whole])
        else {
            continue;
        };
        total += parts;
        let is_taken = |own: &String| nodes.index(own).or(members.index(own)).is_some();
        if total > MOST_ITEMS {
            field.fault(format!(
                "takes the problem past the limit of {MOST_ITEMS} members, by its parts"
            ));
            return false;
        } else if let Some(taken) = (0..=*parts).map(|k| format!("{name}.{k}")).find(is_taken) {
            field
                .fault(format!("needs the name `{taken}` for one of its parts"))
                .hint("rename the other");
            return false;
        }
    }
    true
}

fn add_parts(frame: &mut Frame, index: usize, given: &Member) {
    let (whole, first) = (&mut frame.divided[index], frame.nodes.len());
    let is_masonry = frame.sections[whole.section].masonry.is_some();
    let points = match is_masonry {
        true => (0..whole.parts).map(|block| whole.curve.corner(whole.extent(block))).collect_vec(),
        false => (1..whole.parts).map(|k| whole.curve.point(whole.edge(k))).collect_vec(),
    };
    let name = |k: usize| format!("{}.{k}", given.name);
    let nodes = points.into_iter().zip(1..).map(|(at, k)| Node {
        name: name(k),
        x: at.x,
        y: at.y,
        support: None,
    });
    frame.nodes.extend(nodes);
    whole.inner_nodes = first..frame.nodes.len();
    whole.members = frame.members.len()..frame.members.len() + whole.inner_nodes.len() + 1;
    let nodes =
        [given.nodes[0]].into_iter().chain(whole.inner_nodes.clone()).chain([given.nodes[1]]);
    for ((from, to), k) in nodes.tuple_windows().zip(usize::from(!is_masonry)..) {
        let chord = frame.nodes[to].point() - frame.nodes[from].point();
        let is_end = [from == given.nodes[0], to == given.nodes[1]];
        frame.members.push(Member {
            name: name(k),
            nodes: [from, to],
            joints: [0, 1]
                .map(|end| if is_end[end] { given.joints[end] } else { Joint::default() }),
            pinned: [0, 1].map(|end| is_end[end] && given.pinned[end]),
            length: chord.length(),
            axis: chord / chord.length(),
            ..given.clone()
        });
    }
}

/// A load on a member as it was given, as loads on the parts that the member now has.
fn shared(frame: &Frame, parts: &[Range<usize>], mut load: Load) -> Vec<Load> {
    match &mut load {
        &mut Load::Temperature { member, top, bottom } => {
            return parts[member]
                .clone()
                .map(|member| Load::Temperature { member, top, bottom })
                .collect();
        }
        Load::Point { member, .. } | Load::Line { member, .. } | Load::OnCurve { member, .. } => {
            *member = parts[*member].start;
        }
        Load::Node { .. } | Load::Movement { .. } | Load::SelfWeight => {}
    }
    match load {
        Load::OnCurve { member, load } if frame.masonry_of(member).is_none() => {
            frame.whole(member).map_or(Vec::new(), |arc| on_chords(frame, arc, load))
        }
        _ => vec![load],
    }
}

fn on_chords(frame: &Frame, arc: &Divided, load: CurveLoad) -> Vec<Load> {
    let along = |part: usize, at: f64| {
        let share = (at - arc.edge(part)) / arc.edge(1);
        let is_at_end = (share - share.round()).abs() < SAME_PLACE * arc.parts as f64;
        frame.members[arc.members.start + part].length
            * if is_at_end { share.round().abs() } else { share }
    };
    match load {
        CurveLoad::Point { at, force } => {
            let (part, member) = (arc.part_at(at), arc.members.start + arc.part_at(at));
            let force = frame.kind.to_member(frame.members[member].axis, force);
            vec![Load::Point { member, at: along(part, at), force }]
        }
        CurveLoad::Line { over: whole, ends: [first, last], axes } => {
            let on_chord = |(part, within): (usize, [f64; 2])| {
                let (member, over) = (arc.members.start + part, within.map(|at| along(part, at)));
                let Member { axis, length, .. } = frame.members[member];
                // A chord is a little shorter than its arc, and carries the same weight.
                let longer = if axes == Axes::Global { arc.edge(1) / length } else { 1.0 };
                let [start, end] = within.map(|at| {
                    let given = first + (last - first) * ((at - whole[0]) / (whole[1] - whole[0]));
                    to_local(axis, axes.resolve(given, axis)) * longer
                });
                let (along, across) = ([start.x, end.x], [start.y, end.y]);
                (over[0] < over[1]).then_some(Load::Line { member, over, along, across })
            };
            arc.parts_within(whole).filter_map(on_chord).collect()
        }
        CurveLoad::Fill { .. } => Vec::new(),
    }
}
