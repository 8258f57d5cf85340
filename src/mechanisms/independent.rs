//! The independent mechanisms, as an engineer would draw them.
//!
//! Each is the motion that alters one measure of the frame and holds the others: a bar's length, a
//! joint's rotation, the fold at a point of a span or at a ridge, a storey's lean. Measures are
//! taken in that order while they are independent, so no shape of frame is assumed.

use itertools::Itertools;

use super::layout::{Layout, Span};
use super::measure::{Measure, isolate};
use super::naming::{self, Subject};
use super::space::{Space, unit_vector};
use super::{Cause, MechanismKind, Site, panels};
use crate::order::{Order, Ordered};

/// Makes the independent mechanisms the basis, in tidy sizes, and returns the kind and name of each.
pub(super) fn choose(space: &mut Space) -> Vec<(MechanismKind, String)> {
    let layout = Layout::new(space.setting.frame());
    let candidates = candidates(space, &layout);
    let measures: Vec<&Measure> = candidates.iter().map(|(measure, _)| measure).collect();
    let mut isolated = isolate(space.setting.frame(), std::mem::take(&mut space.basis), &measures);
    isolated.order_by_key(|(index, _)| *index);
    let (mut subjects, basis): (Vec<Subject>, _) =
        isolated.into_iter().map(|(index, mode)| (candidates[index].1, mode)).unzip();
    space.rebase(basis);

    panels::substitute(space, &layout, &mut subjects);

    // Holding a joint still can leave a hinge in every member there, and so a second freedom. On
    // pinned feet a beam or a gable mechanism could sway as well, but is drawn without doing so.
    for k in (0..space.freedoms())
        .filter(|&k| !matches!(subjects[k], Subject::Span(_) | Subject::Ridge(_)))
    {
        let alone = unit_vector(space.freedoms(), k);
        let simplest = space.simplest(alone.clone(), &alone);
        if simplest != alone {
            space.basis[k] = space.mode(&simplest);
            let basis = std::mem::take(&mut space.basis);
            space.rebase(basis);
        }
    }

    let labels = naming::labels(space, &layout, &subjects);
    let panel =
        |subject: &Subject| if let Subject::Panel(chords) = subject { Some(*chords) } else { None };
    let labelled = labels.into_iter().zip(std::mem::take(&mut space.basis)).zip(&subjects);
    let labelled = labelled.ordered_by_key(|(((kind, _), _), subject)| (*kind, panel(subject)));
    let mut labelled = labelled.map(|(labelled, _)| labelled).collect_vec();
    for (_, mode) in &mut labelled {
        mode.scale(space.tidy_scale(mode));
    }
    let (labels, basis) = labelled.into_iter().unzip();
    space.rebase(basis);
    labels
}

fn candidates(space: &Space, layout: &Layout) -> Vec<(Measure, Subject)> {
    let (setting, sites) = (space.setting, space.sites);
    let mut at_node = vec![Vec::new(); layout.ends.len()];
    for (index, site) in sites.iter().enumerate() {
        setting.node_of(site).into_iter().for_each(|node| at_node[node].push(index));
    }
    let alone = |subject: fn(usize) -> Subject| move |site| (Measure::site(site), subject(site));
    let is_alone = |site: &Site| site.is_axial() || site.cause == Cause::Bearing;
    let mut list = sites.iter().positions(is_alone).map(alone(Subject::Bar)).collect_vec();

    for (node, here) in at_node.iter().enumerate() {
        let is_rigid = |&&(member, end): &&(usize, usize)| !setting.statics.pinned[member][end];
        if !here.is_empty() && here.len() == layout.ends[node].iter().filter(is_rigid).count() {
            list.push((Measure::Turn(node), Subject::Joint));
        }
    }

    let fold = |node: usize| fold(space, layout, node, &at_node[node]);
    let mut ridges = Vec::new();
    let place =
        |&site: &usize| (sites[site].station.member, setting.actions.position(sites[site].station));
    for (_, group) in &sites.iter().positions(|site| !is_alone(site)).chunk_by(place) {
        let group = group.collect_vec();
        match (setting.node_of(&sites[group[0]]), &group[..]) {
            (None, &[before, after]) => {
                list.push(alone(|_| Subject::Couple)(after));
                list.push((
                    Measure::Yield(vec![(before, 1.0), (after, 1.0)]),
                    Subject::Span(before),
                ));
            }
            // The edge of a zone stands for the member's end.
            (None, _) if sites[group[0]].cause == Cause::Zone => {}
            (None, _) => list.push(alone(Subject::Span)(group[0])),
            (Some(node), &[site]) if is_beside_pin(space, site) || at_node[node][0] != site => {
                list.extend(is_beside_pin(space, site).then(|| alone(|_| Subject::Couple)(site)));
            }
            (Some(node), _) if layout.is_inner(node) => {
                list.extend(fold(node).map(|fold| (fold, Subject::Span(group[0]))))
            }
            (Some(node), _) if layout.is_ridge(node) => {
                let rafters = layout
                    .pair(node)
                    .map(|pair| pair.map(|(member, _)| layout.spans[layout.span_of[member]].ends));
                ridges
                    .extend(rafters.map(|rafters| (Measure::Spread(rafters), Subject::Ridge(node))))
            }
            _ => {}
        }
    }
    list.extend(ridges);
    list.extend(leans(space, layout));
    list.extend((0..sites.len()).map(alone(|_| Subject::Other)));
    list
}

fn is_beside_pin(space: &Space, site: usize) -> bool {
    let site = &space.sites[site];
    let is_pinned = |end: usize| space.setting.statics.pinned[site.station.member][end];
    site.cause == Cause::Couple && space.setting.end_of(site.station).is_some_and(is_pinned)
}

/// The angle opened between the two members that meet at a node, whatever the node itself does.
fn fold(space: &Space, layout: &Layout, node: usize, sites: &[usize]) -> Option<Measure> {
    let [first, second] = layout.pair(node)?;
    let in_series = first.1 != second.1;
    let sign = |site: usize| {
        if space.sites[site].station.member == first.0 || in_series { 1.0 } else { -1.0 }
    };
    Some(Measure::Yield(sites.iter().map(|&site| (site, sign(site))).collect()))
}

/// The lean of each span: columns first, from the ground up and from the left.
fn leans(space: &Space, layout: &Layout) -> Vec<(Measure, Subject)> {
    let nodes = &space.setting.frame().nodes;
    let foot = |span: &Span| {
        let [from, to] = span.ends.map(|node| &nodes[node]);
        (from.y.min(to.y), from.x.min(to.x))
    };
    let spans = layout.spans.iter().filter(|span| !layout.overhangs[span.members[0]]);
    let spans = spans.ordered_by(|a, b| {
        let ((ay, ax), (by, bx)) = (foot(a), foot(b));
        layout
            .is_column(b)
            .cmp(&layout.is_column(a))
            .then(ay.total_cmp(&by))
            .then(ax.total_cmp(&bx))
    });
    let subject =
        |span: &Span| if layout.is_column(span) { Subject::Storey } else { Subject::Lean };
    spans.map(|span| (Measure::Lean(span.ends), subject(span))).collect()
}
