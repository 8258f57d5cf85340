//! The problem as it was understood: what a checker compares with the drawings and the brief.

use itertools::Itertools;

use super::built::{self, FORCES, MOMENTS, by_sign};
use super::page::Page;
use crate::model::{
    Axes, CurveLoad, Frame, FrameKind, Interaction, Load, Restraint, Section, Support, Vector,
    to_global,
};
use crate::readable::Measure;
use crate::report::document::{Column, Document, row};
use crate::report::svg::View;
use crate::section::Axis;
use crate::words::{self, number};

pub(super) const ASSUMPTIONS: [&str; 6] = [
    "The frame is plane. Only the checks look at buckling out of its plane, in the members that they name. Connections and foundations are outside this calculation.",
    "The checks follow the imperfect frame in second order. Every other part takes equilibrium on the undeformed frame, with perfectly plastic hinges that can turn as far as they need to.",
    "The loads of a combination grow in proportion, by the load factor λ, except those held constant. Reversing and repeated loads are not considered here; the shakedown command covers them.",
    "Axial force lowers a plastic moment only by the interaction shown for its section. Shear does not alter the collapse load, and springs without a capacity count as held at collapse.",
    "x is to the right and y is up; couples and rotations are positive anticlockwise. Reactions are the forces on the structure.",
    "Tension is positive. A moment is positive where it stretches the right-hand side of a member, looking from its start to its end: sagging, in a beam drawn from left to right.",
];

const GRILLAGE_ASSUMPTIONS: [&str; 5] = [
    "The beams lie in one horizontal plane, and are loaded across it. Buckling, shear, connections and foundations are outside this calculation.",
    "Equilibrium is taken on the undeformed grillage, with perfectly plastic hinges that can turn as far as they need to. The loads of a combination grow in proportion, by the load factor λ, except those held constant.",
    "A beam carries no torque at collapse unless its section has a plastic torque Tp, and none in the elastic analysis unless it has a rigidity GJ. With Tp it yields when (M/Mp)² + (T/Tp)² = 1.",
    "x and y are in plan and z is up; couples and rotations follow the right hand. Reactions are the forces on the structure.",
    "A sagging moment is positive, and so is a torque whose vector points out of a cut face.",
];

const MASONRY_ASSUMPTIONS: [&str; 5] = [
    "Masonry is rigid blocks whose joints, square to the centre line, carry no tension. A joint slides only if its section has a friction, and crushes only if it has a strength.",
    "Each block's weight acts at its centroid. Fill is a weight alone: it neither spreads a load nor pushes sideways on the ring. Other loads act on the centre line.",
    "Equilibrium is taken on the shape as drawn. The loads of a combination grow in proportion, by the load factor λ, except those held constant.",
    "Friction does not obey the normality rule, so a result that sliding governs is not proved safe.",
    "x is to the right and y is up. Compression is negative. Reactions are the forces on the structure.",
];

/// A component this much smaller than its fellows was left by turning the axes.
const TRACE: f64 = 1e-12;

pub(super) fn write(page: &mut Page, view: &View) {
    let frame = view.frame;
    page.chapter("The problem");
    page.gallery(&view.load_cases());
    let mut document = Document::default();
    structure(&mut document, frame);
    built::tables(&mut document, frame);
    sections(&mut document, frame);
    loading(&mut document, frame);
    page.blocks(&document.blocks);
    page.element("h3", "", "Assumptions and signs");
    let assumptions: &[&str] = match frame.kind {
        FrameKind::Grillage => &GRILLAGE_ASSUMPTIONS,
        FrameKind::Plane if frame.has_masonry() => &MASONRY_ASSUMPTIONS,
        FrameKind::Plane => &ASSUMPTIONS,
    };
    page.list("", assumptions);
}

pub(super) fn structure(document: &mut Document, frame: &Frame) {
    let length = frame.units.length.symbol();
    let columns = [
        Column::new("Node"),
        Column::of("x", length).digits(7),
        Column::of("y", length).digits(7),
        Column::new("Support"),
    ];
    let given = frame.nodes.iter().enumerate().filter(|(index, _)| !frame.is_inner_node(*index));
    let rows = given.map(|(_, node)| {
        row![node.name.as_str(), node.x, node.y, node.support.map(|own| support(own, frame.kind))]
    });
    document.table("nodes", "Nodes", columns, rows);

    let columns = ["Member", "From", "To", "Section", "Pinned at"].map(Column::new);
    let rows = frame.members.iter().filter(|member| member.part_of.is_none()).map(|member| {
        let [from, to] = member.nodes.map(|node| frame.nodes[node].name.as_str());
        let pins = words::list(
            [from, to].into_iter().zip(member.pinned).filter(|end| end.1).map(|end| end.0),
        );
        row![member.name.as_str(), from, to, built::make(frame, member), pins, member.length]
    });
    document.table(
        "members",
        "Members",
        columns.into_iter().chain([Column::of("Length", length)]),
        rows,
    );
    built::divided(document, frame);
}

fn support(support: Support, of: FrameKind) -> String {
    use Restraint::{Free, Held, Spring};
    let kind = match support.restraints {
        _ if support.nominally_pinned => "nominally pinned".into(),
        [Held, Held, Held] => "fixed".into(),
        [Held, Held, Free] if of == FrameKind::Plane => "pinned".into(),
        [Free, Held, Free] if of == FrameKind::Plane => "roller".into(),
        [Free, Free, Held] if of == FrameKind::Grillage => "pinned".into(),
        restraints => {
            let parts =
                restraints.into_iter().zip(of.movements()).filter_map(|(restraint, axis)| {
                    match restraint {
                        Free => None,
                        Held => Some(format!("{axis} held")),
                        Spring(stiffness) => {
                            Some(format!("{axis} spring of {}", number(stiffness)))
                        }
                    }
                });
            parts.format(", ").to_string()
        }
    };
    let limited =
        support.capacities.into_iter().zip(of.movements()).filter(|(size, _)| size.is_limited());
    let limits = limited.map(|(size, axis)| match (size.positive, size.negative) {
        (f64::INFINITY, 0.0) => format!("reacts in +{axis} only"),
        (0.0, f64::INFINITY) => format!("reacts in −{axis} only"),
        _ => format!("{axis} capacity {}", built::in_words(size, ["positive", "negative"])),
    });
    let kind = [kind].into_iter().chain(limits).join("; ");
    match support.axis {
        Vector { x: 1.0, .. } => kind,
        Vector { x: cos, y: sin } => {
            format!("{kind}, turned {}°", number(sin.atan2(cos).to_degrees()))
        }
    }
}

fn grillage_sections(document: &mut Document, frame: &Frame) {
    let moment = frame.units.moment();
    let rigidity = format!("{}{}²", frame.units.force.symbol(), frame.units.length.symbol());
    let sizes = [("Mp", &moment), ("Tp", &moment), ("EI", &rigidity), ("GJ", &rigidity)];
    let sizes = sizes.map(|(title, unit)| Column::of(title, unit));
    let rows = frame.sections.iter().map(|s| {
        let (ei, torsion) =
            (s.e.zip(s.i).map(|(e, i)| i.map(|i| e * i)), s.torsion.unwrap_or_default());
        row![
            s.name.as_str(),
            s.profile(),
            by_sign(s.mp, MOMENTS),
            torsion.tp,
            by_sign(ei, MOMENTS),
            torsion.gj
        ]
    });
    let columns = ["Section", "Profile"].map(Column::new).into_iter().chain(sizes);
    document.table("sections", "Sections", columns, rows);
}

pub(super) fn sections(document: &mut Document, frame: &Frame) {
    if frame.is_grillage() {
        return grillage_sections(document, frame);
    }
    let (force, length) = (frame.units.force.symbol(), frame.units.length.symbol());
    let inertia = frame.units.readable(Measure::Inertia);
    let mut columns = vec![
        Column::new("Section"),
        Column::new("Profile"),
        Column::of("Mp", frame.units.moment()),
        Column::of("Np", force),
        Column::new("Interaction"),
        Column::of("E", frame.units.readable(Measure::Stress)),
        Column::of("A", frame.units.readable(Measure::Area)),
        Column::of("I", &inertia),
    ];
    let has_rigidities = frame.sections.iter().any(|section| section.has_nominal_modulus);
    if has_rigidities {
        columns.extend([Column::of("EA", force), Column::of("EI", format!("{force}{length}²"))]);
    }
    let cells = |s: &Section| {
        let interaction = match s.interaction {
            Interaction::None => "none",
            Interaction::Linear => "linear",
            Interaction::Rectangle => "rectangle",
            Interaction::Exact(_) => "exact",
            Interaction::Ellipse => "ellipse",
            Interaction::NoTension { .. } => "no tension",
        };
        let is_turned = s.geometry.as_ref().is_some_and(|s| s.geometry.axis == Axis::Minor);
        let profile = [s.profile(), is_turned.then_some("minor axis")].into_iter().flatten();
        let profile = Some(profile.collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty());
        let [e, a] = [s.e, s.a].map(|value| value.filter(|_| !s.has_nominal_modulus));
        let i = match s.i.filter(|_| !s.has_nominal_modulus) {
            Some(i) if !i.is_even() => {
                built::in_words(i.map(|i| i * inertia.factor), MOMENTS).into()
            }
            i => by_sign(i, MOMENTS),
        };
        let mut cells = row![
            s.name.as_str(),
            profile.as_deref(),
            by_sign(s.mp, MOMENTS),
            by_sign(s.np, FORCES),
            interaction,
            e,
            a,
            i
        ];
        if has_rigidities {
            let ei = s.e.zip(s.i).map(|(e, i)| i.map(|i| e * i));
            cells.extend(row![s.e.zip(s.a).map(|(e, a)| e * a), by_sign(ei, MOMENTS)]);
        }
        cells
    };
    document.table(
        "sections",
        "Sections",
        columns,
        frame.sections.iter().filter(|s| s.masonry.is_none()).map(cells),
    );
}

fn loading(document: &mut Document, frame: &Frame) {
    let loads =
        frame.given_cases().iter().flat_map(|case| case.loads.iter().map(move |load| (case, load)));
    let rows = loads.map(|(case, &load)| {
        let (on, what) = load_in_words(frame, load);
        row![case.name.as_str(), on, what]
    });
    let rows = rows.chain(frame.moving.trains.iter().map(|train| {
        let (force, length) = (frame.units.force.symbol(), frame.units.length.symbol());
        let axles = train.axles.iter().map(|axle| {
            let up = if frame.is_grillage() { "fz" } else { "fy" };
            let forces =
                components([("fx", [axle.force[0]; 2], force), (up, [axle.force[1]; 2], force)]);
            format!("{forces} at {} {length}", number(axle.at))
        });
        let path = words::list(train.path.iter().map(|link| frame.crossed(link.member).0));
        row![
            frame.cases[train.case].name.as_str(),
            path,
            format!("moving axles: {}", axles.format("; "))
        ]
    }));
    document.table(
        "loads",
        "Loads, in global axes and per true length",
        ["Case", "On", "Load"].map(Column::new),
        rows,
    );
    document.cases(frame);
    document.combinations(frame);
    document.patterns(frame);
}

/// What a load acts on, and its components that are not zero.
fn load_in_words(frame: &Frame, load: Load) -> (&str, String) {
    let (force, length, moment) =
        (frame.units.force.symbol(), frame.units.length.symbol(), frame.units.moment());
    let line = format!("{force}/{length}");
    let steady = |names: [&str; 3], values: [f64; 3], units: [&str; 3]| {
        components([0, 1, 2].map(|k| (names[k], [values[k]; 2], units[k])))
    };
    let ([loads, movements], up) = match frame.kind {
        FrameKind::Plane => ([["fx", "fy", "mz"], ["ux", "uy", "rz"]], "wy"),
        FrameKind::Grillage => ([["mx", "my", "fz"], ["rx", "ry", "uz"]], "wz"),
    };
    let by_freedom =
        |along, about| [0, 1, 2].map(|k| if frame.kind.turns(k) { about } else { along });
    let forces = |values| steady(loads, values, by_freedom(force, moment.as_str()));
    match load {
        Load::Node { node, force } => (&frame.nodes[node].name, forces(force)),
        Load::Movement { node, by } => {
            (&frame.nodes[node].name, steady(movements, by, by_freedom(length, "rad")))
        }
        Load::Point { member, at, force } => {
            let global = frame.kind.to_node(frame.members[member].axis, force);
            (&frame.members[member].name, format!("{} at {} {length}", forces(global), number(at)))
        }
        Load::Line { member, over, along, across } => {
            let ends = [0, 1].map(|end| {
                let axis = frame.kind.in_elevation(frame.members[member].axis);
                to_global(axis, Vector::new(along[end], across[end]))
            });
            let sizes =
                components([("wx", ends.map(|w| w[0]), &line), (up, ends.map(|w| w[1]), &line)]);
            (
                &frame.members[member].name,
                format!("{sizes} from {} to {} {length}", number(over[0]), number(over[1])),
            )
        }
        Load::Temperature { member, top, bottom } => (
            &frame.members[member].name,
            format!("temperature {}° on top and {}° below", number(top), number(bottom)),
        ),
        Load::OnCurve { member, load } => (
            frame.crossed(member).0,
            match load {
                CurveLoad::Point { at, force } => {
                    format!("{} at {} {length}", forces(force), number(at))
                }
                CurveLoad::Line { over, ends, axes } => {
                    let sizes = components([
                        ("wx", ends.map(|w| w.x), &line),
                        ("wy", ends.map(|w| w.y), &line),
                    ]);
                    let axes = match axes {
                        Axes::Global => "",
                        Axes::Local => ", in local axes",
                        Axes::Projected => ", projected",
                    };
                    format!(
                        "{sizes} from {} to {} {length}{axes}",
                        number(over[0]),
                        number(over[1])
                    )
                }
                CurveLoad::Fill { level, unit_weight } => {
                    format!(
                        "fill of {} {line}³ up to y = {} {length}",
                        number(unit_weight),
                        number(level)
                    )
                }
            },
        ),
        Load::SelfWeight => ("every member", "self-weight".into()),
    }
}

/// Such as "fx = 5 kN, fy = -10 kN" or "wy = 0 to -4 kN/m".
fn components<const N: usize>(parts: [(&str, [f64; 2], &str); N]) -> String {
    let noise = TRACE * parts.iter().flat_map(|part| part.1).map(f64::abs).sum::<f64>();
    let written = parts.into_iter().filter_map(|(name, ends, unit)| {
        let ends = ends.map(|value| if value.abs() > noise { value } else { 0.0 });
        (ends != [0.0; 2]).then(|| {
            format!("{name} = {} {unit}", ends.map(number).into_iter().dedup().join(" to "))
        })
    });
    Some(written.format(", ").to_string())
        .filter(|text| !text.is_empty())
        .unwrap_or("nothing".into())
}
