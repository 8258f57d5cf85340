//! Reads `limits` and `rotation_limit`.

use std::collections::HashMap;

use itertools::Itertools;

use super::loads::Cases;
use super::structure::Structure;
use crate::input::text::value::excerpt;
use crate::input::values::distance::length_or_fraction;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::quantity::{LENGTH, ROTATION};
use crate::input::values::spelling::{composed, suggestion};
use crate::input::values::table::Table;
use crate::model::{Combination, Frame, FrameKind, Limit, LimitKind, Term, Topology, Vector};
use crate::words::list;

/// The most limits, counting each once for every combination in which it holds.
const MOST_CHECKS: usize = 10_000_000;

/// A limit on plastic rotation above this many radians was probably meant in degrees.
const LARGE_ROTATION: f64 = 0.5;

pub(super) fn rotation(field: Field) -> Option<f64> {
    let limit = field.positive(ROTATION)?;
    if limit > LARGE_ROTATION {
        field.warn(
            "loose limits",
            "is more than any steel hinge can turn; a bare number is in radians",
        );
    }
    Some(limit)
}

/// Has each deflection of a run with a free end measured from its other end.
pub(super) fn find_roots(frame: &mut Frame) {
    if frame.limits.is_empty() {
        return;
    }
    let free_ends = Topology::new(frame).free_ends;
    for limit in &mut frame.limits {
        if let LimitKind::Deflection { members, ends, root } = &mut limit.kind {
            let is_free = |node: usize| {
                let tip = |&member: &usize| Some(frame.members[member].nodes[free_ends[member]?]);
                members.iter().filter_map(tip).contains(&node)
            };
            *root = match ends.map(is_free) {
                [false, true] => Some(0),
                [true, false] => Some(1),
                _ => None,
            };
        }
    }
}

/// A limit under single cases adds their combinations.
pub(super) fn read(
    limits: Option<Field>,
    structure: &Structure,
    cases: &Cases,
    combinations: &mut Vec<Combination>,
) -> Vec<Limit> {
    let service = combinations.iter().positions(|combination| combination.service).collect_vec();
    let mut read = Vec::new();
    let mut checks = 0;
    for field in limits.map(|limits| limits.numbered("limit")).unwrap_or_default() {
        let Some(table) = field.table(keys::LIMIT) else { continue };
        let bounds = bounds(&table, structure).unwrap_or_default();
        let holds_in = match (table.get("cases"), table.get("combinations")) {
            (Some(names), _) => {
                table.forbid(&["combinations"], "as well as `cases`");
                alone(names, cases, combinations).unwrap_or_default()
            }
            (None, Some(names)) => chosen(names, combinations).unwrap_or_default(),
            (None, None) if service.is_empty() => {
                field
                    .fault("holds in no combination, as none is a service combination")
                    .hint("add one with `limit = \"service\"`");
                continue;
            }
            (None, None) => service.clone(),
        };
        checks += bounds.len().max(1) * holds_in.len();
        if checks > MOST_CHECKS {
            field.fault(format!("takes the problem past the limit of {MOST_CHECKS} checks"));
            break;
        }
        read.extend(bounds.into_iter().map(|(kind, allowed)| Limit {
            kind,
            allowed,
            combinations: holds_in.clone(),
        }));
    }
    read
}

fn chosen(field: Field, combinations: &[Combination]) -> Option<Vec<usize>> {
    let known = || combinations.iter().map(|combination| combination.name.as_str());
    let find = |item: Field| {
        let name = item.name()?;
        let index = known().position(|own| composed(own) == composed(&name));
        match index {
            None if known().eq(["default"]) => {
                item.fault("can name only `default`, as the problem has no `combinations` table");
            }
            None => item
                .fault(format!("names the unknown combination `{}`", excerpt(&name)))
                .hint_with(|| {
                    suggestion(&name, known()).or_else(|| {
                        Some(format!("the combinations are {}", list(known().map(excerpt))))
                    })
                }),
            Some(index) if !combinations[index].service => item
                .fault(format!(
                    "names `{}`, which is not a service combination",
                    combinations[index].name
                ))
                .hint("give that combination `limit = \"service\"`"),
            Some(_) => {}
        }
        index
    };
    let found = field.one_or_more()?.into_iter().map(find).collect_vec();
    Some(found.into_iter().flatten().unique().collect())
}

/// The service combination of each case alone, which is added if it is new.
fn alone(field: Field, cases: &Cases, combinations: &mut Vec<Combination>) -> Option<Vec<usize>> {
    let of_case = |item: Field| {
        let name = item.name()?;
        let case = cases.find(&name, item, &format!("names case `{}`,", excerpt(&name)))?;
        let name = format!("{} alone", cases.list[case].name);
        let Some(index) = combinations.iter().position(|known| known.name == name) else {
            combinations.push(Combination::service(name, vec![Term::growing(case, 1.0)]));
            return Some(combinations.len() - 1);
        };
        let Combination { terms, service, .. } = &combinations[index];
        if !(*service && matches!(terms[..], [only] if only.case == case && only.factor == 1.0)) {
            item.fault(format!("needs the name `{name}`, which another combination has"));
        }
        Some(index)
    };
    Some(field.one_or_more()?.into_iter().filter_map(of_case).unique().collect())
}

/// What one entry limits, and to what length.
fn bounds(table: &Table, structure: &Structure) -> Option<Vec<(LimitKind, f64)>> {
    let mut bounds = Vec::new();
    let (at_nodes, in_members) = match structure.kind {
        FrameKind::Plane => ("`ux` or `uy`", "`deflection` or `drift`"),
        FrameKind::Grillage => ("`uz`", "`deflection`"),
    };
    if let Some(pair) = table.get("between") {
        table.forbid(
            &["node", "member", "span", "deflection", "drift"],
            &format!("beside `between`, which takes {at_nodes}"),
        );
        if !table.has_any(&["ux", "uy", "uz", "deflection", "drift"]) {
            table.lacks(at_nodes);
        }
        let Ok(nodes) = <[usize; 2]>::try_from(structure.node_names.find_all(pair)?) else {
            pair.expected("two nodes");
            return None;
        };
        for (axis, key) in ["ux", "uy", "uz"].into_iter().enumerate() {
            bounds.extend(
                table
                    .positive(key, LENGTH)
                    .map(|allowed| (LimitKind::Spread { nodes, axis }, allowed)),
            );
        }
    } else if let Some(nodes) = table.get("node") {
        table.forbid(
            &["member", "span", "deflection", "drift"],
            &format!("beside `node`, which takes {at_nodes}"),
        );
        if !table.has_any(&["ux", "uy", "uz", "deflection", "drift"]) {
            table.lacks(at_nodes);
        }
        let allowed = ["ux", "uy", "uz"].map(|key| table.positive(key, LENGTH));
        for (node, axis) in
            structure.node_names.find_all(nodes)?.into_iter().cartesian_product(0..3)
        {
            bounds
                .extend(allowed[axis].map(|allowed| (LimitKind::Movement { node, axis }, allowed)));
        }
    } else if let Some(span) = table.get("span") {
        table.forbid(
            &["member", "drift", "ux", "uy", "uz"],
            "beside `span`, which takes `deflection`",
        );
        let (members, ends) = chain(span, structure)?;
        let Vector { x: dx, y: dy } = structure.chord(ends)?;
        if [dx, dy] == [0.0; 2] {
            span.fault("ends where it starts, so it has no chord");
            return None;
        }
        let allowed = allowance(table.require("deflection")?, dx.hypot(dy))?;
        bounds.push((LimitKind::Deflection { members, ends, root: None }, allowed));
    } else if let Some(members) = table.get("member") {
        table.forbid(&["ux", "uy", "uz"], &format!("beside `member`, which takes {in_members}"));
        if !table.has_any(&["deflection", "drift", "ux", "uy", "uz"]) {
            table.lacks(in_members);
        }
        for index in structure.member_names.find_all(members)? {
            let member = structure.members[index].as_ref()?;
            if let Some(field) = table.get("deflection") {
                let kind =
                    LimitKind::Deflection { members: vec![index], ends: member.nodes, root: None };
                bounds.push((kind, allowance(field, structure.chord(member.nodes)?.length())?));
            }
            if let Some(field) = table.get("drift") {
                if member.part_of.is_some() {
                    field
                        .fault("is for straight members")
                        .hint("limit `ux` `between` the arc's nodes");
                }
                bounds.push((LimitKind::Drift { member: index }, allowance(field, member.length)?));
            }
        }
    } else {
        table.lacks("a `member`, a `span`, a `node` or `between`");
    }
    Some(bounds)
}

fn allowance(field: Field, length: f64) -> Option<f64> {
    let allowed =
        field.must(length_or_fraction(field, length)?, "positive", |allowed| allowed > 0.0)?;
    if allowed > length / 10.0 {
        let advice = "is more than a tenth of the length; a ratio is written \"L/360\", and millimetres \"20 mm\"";
        field.warn("loose limits", advice);
    }
    Some(allowed)
}

/// The members of a span in order from one end, and the nodes at its two ends.
pub(super) fn chain(field: Field, structure: &Structure) -> Option<(Vec<usize>, [usize; 2])> {
    let members = structure.member_names.find_all(field)?;
    let ends = |&member: &usize| Some((member, structure.members[member].as_ref()?.nodes));
    let links: Vec<_> = members.iter().map(ends).collect::<Option<_>>()?;
    let both_ways = links.iter().flat_map(|&(member, [a, b])| [(a, (member, b)), (b, (member, a))]);
    let meeting: HashMap<usize, Vec<(usize, usize)>> = both_ways.into_group_map();
    let start = links.iter().flat_map(|link| link.1).find(|node| meeting[node].len() == 1);
    if let Some(start) = start.filter(|_| meeting.values().all(|links| links.len() <= 2)) {
        let (mut ordered, mut node) = (Vec::new(), start);
        while let Some(&(member, next)) =
            meeting[&node].iter().find(|link| Some(&link.0) != ordered.last())
        {
            ordered.push(member);
            node = next;
        }
        if ordered.len() == members.len() {
            return Some((ordered, [start, node]));
        }
    }
    field.fault("must be one run of members joined end to end, with no gap, branch or loop");
    None
}
