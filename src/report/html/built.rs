//! The tables of what a problem adds to plain members: haunches, joints, one-way bars and restraints.

use crate::model::{Acts, Bracing, BySign, Frame, Held, Member, Zone};
use crate::readable::Measure;
use crate::report::document::{Cell, Column, Document, row};
use crate::section::Shape;
use crate::words::{list, number};

pub(super) const MOMENTS: [&str; 2] = ["sagging", "hogging"];
pub(super) const FORCES: [&str; 2] = ["tension", "compression"];

/// One number, or one for each of the `signs`, the positive first.
pub(super) fn by_sign(size: Option<BySign>, signs: [&str; 2]) -> Cell {
    match size {
        Some(size) if !size.is_even() => in_words(size, signs).into(),
        _ => size.map(BySign::least).into(),
    }
}

pub(super) fn in_words(size: BySign, [positive, negative]: [&str; 2]) -> String {
    let one = |size: f64| if size.is_finite() { number(size) } else { "unlimited".into() };
    if size.is_even() {
        return one(size.positive);
    }
    format!("{} {positive}, {} {negative}", one(size.positive), one(size.negative))
}

/// Its section or sections, and the way that it acts.
pub(super) fn make(frame: &Frame, member: &Member) -> String {
    let [first, last] = member.sections().map(|section| &frame.sections[section].name);
    match member.acts {
        _ if member.tapers_to.is_some() => format!("{first} tapering to {last}"),
        Acts::BothWays => first.clone(),
        Acts::Tension => format!("{first}, in tension only"),
        Acts::Compression => format!("{first}, in compression only"),
    }
}

pub(super) fn tables(document: &mut Document, frame: &Frame) {
    let (length, moment) = (frame.units.length.symbol(), frame.units.moment());
    let ends = || frame.members.iter().enumerate().flat_map(|(k, m)| [(k, m, 0), (k, m, 1)]);
    let node = |member: &Member, end: usize| frame.nodes[member.nodes[end]].name.as_str();

    let columns = ["Member", "At", "Face"].map(Column::new);
    let sizes = [
        Column::of("Length", length),
        Column::of("Overall depth", frame.units.readable(Measure::Small)),
    ];
    let rows = ends().filter_map(|(index, member, end)| {
        let haunch = member.haunches[end]?;
        let depth = match frame.section_of(index).geometry.as_ref().map(|s| &s.geometry.shape) {
            Some(Shape::I(profile)) => Some(profile.h + haunch.tee(profile)),
            _ => haunch.depth,
        };
        let face = if haunch.on_top { "local +y" } else { "local −y" };
        Some(row![member.name.as_str(), node(member, end), face, haunch.length, depth])
    });
    document.table("haunches", "Haunches", columns.into_iter().chain(sizes), rows);

    let columns = [
        Column::new("Member"),
        Column::new("At"),
        Column::of("Mp", &moment),
        Column::of("Stiffness", format!("{moment}/rad")),
        Column::of("Zone", length),
        Column::new("Zone ends"),
    ];
    let rows = ends().filter_map(|(index, member, end)| {
        let joint = member.joints[end];
        (joint.is_connection() || joint.zone.is_some()).then(|| {
            row![
                member.name.as_str(),
                node(member, end),
                by_sign(joint.mp, MOMENTS),
                joint.stiffness,
                joint.zone.map(|_| frame.zone(index, end)),
                (joint.zone == Some(Zone::Haunch)).then_some("under the haunch")
            ]
        })
    });
    document.table("joints", "Joints", columns, rows);

    let faces =
        ["Local −y face held at", "Local +y face held at"].map(|title| Column::of(title, length));
    let places = |face: &Held| match face.at.is_empty() {
        _ if face.is_continuous => "every point".into(),
        true => "the ends".into(),
        false => list(face.at.iter().copied().map(number)),
    };
    let rows = frame.bracing.iter().map(|(&member, Bracing { faces: [bottom, top], .. })| {
        row![frame.members[member].name.as_str(), places(bottom), places(top)]
    });
    let columns = [Column::new("Member")].into_iter().chain(faces);
    document.table("restraints", "Restraints out of the plane", columns, rows);
}

/// The arcs and the masonry.
pub(super) fn divided(document: &mut Document, frame: &Frame) {
    let (force, length) = (frame.units.force.symbol(), frame.units.length.symbol());
    let names = ["Member", "From", "To", "Section", "Pinned at"].map(Column::new);
    let sizes = [Column::of("Rise", length), Column::of("Length", length), Column::new("Parts")];
    let rows = frame.divided.iter().map(|whole| {
        let [from, to] = whole.nodes.map(|node| frame.nodes[node].name.as_str());
        let pins = [
            frame.members[whole.members.start].pinned[0],
            frame.members[whole.members.end - 1].pinned[1],
        ];
        let pins = list([from, to].into_iter().zip(pins).filter(|end| end.1).map(|end| end.0));
        let section = frame.sections[whole.section].name.as_str();
        row![
            whole.name.as_str(),
            from,
            to,
            section,
            pins,
            whole.rise,
            whole.curve.length,
            whole.parts as f64
        ]
    });
    document.table("arcs", "Members in equal parts", names.into_iter().chain(sizes), rows);
    let columns = [
        Column::new("Section"),
        Column::of("Depth", length),
        Column::of("Width", length),
        Column::of("Unit weight", format!("{force}/{length}³")),
        Column::new("Friction"),
        Column::of("Strength", frame.units.readable(Measure::Stress)),
    ];
    let rows = frame.sections.iter().filter_map(|section| {
        let own = section.masonry?;
        Some(row![
            section.name.as_str(),
            own.depth,
            own.width,
            own.unit_weight,
            own.friction,
            own.strength
        ])
    });
    document.table("masonry", "Masonry", columns, rows);
}
