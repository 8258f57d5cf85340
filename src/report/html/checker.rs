//! The calculation that a checker reads: the verdict on the first page, then the frame, its loads,
//! its forces and the checks of each member.

use itertools::Itertools;

use super::page::Page;
use super::{built, problem};
use crate::check::{Check, Finding};
use crate::model::{Frame, Term};
use crate::order::Ordered;
use crate::readable::Measure;
use crate::report::document::{Column, Document, row};
use crate::report::svg::{Escaped, Loads, View};
use crate::response;
use crate::study::Study;
use crate::words::{self, number};

const TITLE_BLOCK: [(&str, &str); 5] = [
    ("job", "Job"),
    ("author", "Author"),
    ("checker", "Checker"),
    ("date", "Date"),
    ("revision", "Revision"),
];
/// In a frame with more members than this, only the most used of each section has its working shown.
const EVERY_MEMBER: usize = 12;
const BASIS: [&str; 3] = [
    "Checks are to EN 1993-1-1:2005 with its recommended values, and no national annex.",
    "Each ultimate combination is followed to its factored loads by a second-order analysis with plastic hinges. Its collapse load factor of first order, proved by two bounds, must also reach 1.",
    "Limits in service are checked by elastic analysis of first order.",
];

pub(super) fn front(study: &Study, check: &Check) -> Page {
    let (mut page, frame) = (unfolded(), &study.frame);
    let entry = |(key, heading): (&str, &str)| {
        let text = frame.project.iter().find(|entry| entry.0 == key).map_or("", |entry| &entry.1);
        format!("<div><dt>{heading}</dt><dd>{}</dd></div>", Escaped(text))
    };
    page.markup(format_args!(
        r#"<dl class="title-block">{}</dl>"#,
        TITLE_BLOCK.map(entry).concat()
    ));
    page.write(|document| {
        document.check_verdict(check);
        document.worked(
            "Governing check".into(),
            check.units,
            Finding::governing(&check.checks).as_slice(),
        );
        sections(document, check);
        document.omissions(&check.not_checked);
    });
    page.list("warnings", check.warnings.iter().map(|warning| format!("Warning: {warning}")));
    page.element("h4", "", "Basis");
    page.list("", BASIS);
    page
}

pub(super) fn chapters(study: &Study, check: &Check) -> Page {
    let (mut page, frame, units) = (unfolded(), &study.frame, study.units);
    let view = View::new(frame).printed();
    page.chapter("The frame");
    page.gallery(&[view.elevation()]);
    page.write(|document| {
        problem::structure(document, frame);
        built::tables(document, frame);
        problem::sections(document, frame);
        steels(document, frame);
        document.schedule(units, &check.schedule);
    });
    page.list("", &problem::ASSUMPTIONS[4..]);
    page.chapter("Loads");
    page.write(|document| loads(document, frame));
    let small = View::new(frame).reduced();
    let cases = frame.given_cases().iter().enumerate();
    page.gallery(
        &cases
            .map(|(index, case)| {
                small.loaded(&case.name, &Loads::fixed(frame, &[Term::growing(index, 1.0)]))
            })
            .collect_vec(),
    );
    page.chapter("Envelopes");
    envelopes(&mut page, &view, study, check);
    hinges(&mut page, &view, study, check);
    page.chapter("Checks");
    page.write(|document| members(document, check));
    page.chapter("Reactions and connections");
    page.write(|document| {
        study
            .elastic
            .iter()
            .for_each(|elastic| document.case_reactions(units, &elastic.case_reactions));
        if frame.has_nominal_bases() {
            document.paragraph("A nominally pinned base is a true pin in the elastic reactions. Under the factored loads it has 10% of its column's stiffness, and the moment that this attracts.");
        }
        document.foundations(units, &check.foundations);
        document.connections(units, &check.connections);
        if check.foundations.is_empty() {
            document.paragraph(
                "There are no forces under the factored loads, as not every path reaches them.",
            );
        }
    });
    page
}

fn unfolded() -> Page {
    Page { is_unfolded: true, ..Page::default() }
}

/// For each section that is used, its most used member with that member's governing finding.
fn most_used(check: &Check) -> Vec<(usize, Finding)> {
    let by_section = check.checks.iter().filter_map(|finding| {
        let member = check.frame.members.get(finding.evidence.member()?)?;
        Some((member.section, finding.clone()))
    });
    let groups = by_section.into_group_map().into_iter().ordered_by_key(|(section, _)| *section);
    groups
        .filter_map(|(_, findings)| {
            Finding::governing(&findings)
                .and_then(|worst| Some((worst.evidence.member()?, worst.clone())))
        })
        .collect()
}

fn sections(document: &mut Document, check: &Check) {
    let rows = most_used(check).into_iter().map(|(member, worst)| {
        let section = check.frame.section_of(member);
        row![
            section.name.as_str(),
            section.profile(),
            section.grade(),
            worst.phrase(),
            worst.utilisation
        ]
    });
    let columns = ["Section", "Profile", "Steel", "Governed by"].map(Column::new);
    document.table(
        "sections",
        "Sections",
        columns.into_iter().chain([Column::new("Utilisation").digits(3)]),
        rows,
    );
}

fn steels(document: &mut Document, frame: &Frame) {
    let rows = frame.sections.iter().filter_map(|section| {
        let shape = section.geometry.as_ref()?;
        let geometry = &shape.geometry;
        Some(row![
            section.name.as_str(),
            shape.strength?.fy,
            section.gamma.m0,
            section.gamma.m1,
            geometry.wpl,
            geometry.wel,
            geometry.i_minor
        ])
    });
    let unit = |measure| frame.units.readable(measure);
    let columns = [
        Column::new("Section"),
        Column::of("fy", unit(Measure::Stress)),
        Column::new("γM0"),
        Column::new("γM1"),
        Column::of("Wpl", unit(Measure::Modulus)),
        Column::of("Wel", unit(Measure::Modulus)),
        Column::of("I out of the plane", unit(Measure::Inertia)),
    ];
    document.table("steels", "", columns, rows);
}

fn loads(document: &mut Document, frame: &Frame) {
    let (force, length) = (frame.units.force.symbol(), frame.units.length.symbol());
    let spacing = frame.spacing.map_or(String::new(), |spacing| {
        format!(" Pressures act over the spacing of the frames, {} {length}.", number(spacing))
    });
    document.paragraph(format!("Bare numbers are in {force} and {length}.{spacing}"));
    let typed = frame.given_cases().iter().flat_map(|case| {
        case.typed
            .0
            .iter()
            .map(|(on, values)| row![case.name.as_str(), on.as_str(), values.as_str()])
    });
    document.table("loads", "Loads, as typed", ["Case", "On", "Load"].map(Column::new), typed);
    document.cases(frame);
    if frame.is_combined_by_code {
        let names = |ultimate: bool| {
            let whole = frame
                .combinations
                .iter()
                .filter(|c| c.ultimate == ultimate && c.arranges.is_none());
            whole.map(|c| &c.name).join("; ")
        };
        document.paragraph("The combinations are those of EN 1990, each named by its factors. The ultimate ones, by expression 6.10, are listed with their load factors below.");
        document.paragraph(format!("In service: {}.", names(false)));
    } else {
        document.combinations(frame);
    }
    document.patterns(frame);
}

fn envelopes(page: &mut Page, view: &View, study: &Study, check: &Check) {
    let elastic = study
        .elastic
        .as_ref()
        .map(|elastic| response::envelopes(&study.frame, &elastic.combinations));
    if check.envelopes.is_empty() {
        let Some(elastic) = elastic else {
            return page.element("p", "", "There are none, for lack of stiffnesses.");
        };
        page.element("p", "", "Not every path reaches the factored loads, so these forces are elastic and of first order.");
        page.gallery(&view.envelopes(&elastic));
        return page.write(|document| document.envelopes("", study.units, &elastic));
    }
    page.element("p", "", "The forces are those under the factored loads, in second order, over every ultimate combination.");
    let deflected = elastic.and_then(|elastic| view.deflections(&elastic));
    page.gallery(&view.envelopes(&check.envelopes).into_iter().chain(deflected).collect_vec());
    page.write(|document| document.envelopes("", study.units, &check.envelopes));
}

/// The combination with the lowest peak, or failing that the lowest collapse load.
fn hinges(page: &mut Page, view: &View, study: &Study, check: &Check) {
    let factors = check
        .combinations
        .iter()
        .filter_map(|(name, f)| Some((name, f.second_order_load_factor.or(f.load_factor)?)));
    let Some((name, _)) = factors.min_by(|a, b| a.1.total_cmp(&b.1)) else { return };
    page.chapter("Hinges");
    page.element("p", "", &format!("The frame is nearest to failure under {name}."));
    let combination = study.frame.combinations.iter().find(|combination| combination.name == name);
    let state = study.collapse.as_ref().and_then(|collapse| collapse.combinations.get(name));
    if let Some((combination, state)) = combination.zip(state) {
        page.gallery(state.figures(view, combination, false).get(..1).unwrap_or_default());
    }
    page.write(|document| {
        match check.factored[name]
            .as_ref()
            .map(|state| state.hinges.iter().map(|own| own.hinge.clone()).collect_vec())
        {
            Some(hinges) if hinges.is_empty() => {
                document.paragraph("No hinge has formed under its factored loads.")
            }
            Some(hinges) => document.hinges(
                "Hinges under its factored loads, with their rotations in radians",
                study.units,
                &hinges,
            ),
            None => {}
        }
        document.check_factors(check);
    });
}

fn members(document: &mut Document, check: &Check) {
    let (frame, units) = (&check.frame, check.units);
    let shown = match frame.members.len() <= EVERY_MEMBER {
        true => (0..frame.members.len()).collect_vec(),
        false => most_used(check).into_iter().map(|(member, _)| member).collect(),
    };
    let (force, length) = (units.force.symbol(), units.length.symbol());
    let which = if shown.len() < frame.members.len() {
        "the most used member of each section"
    } else {
        "each member"
    };
    document.paragraph(format!(
        "Of {}, these are the worst of each kind in {which}. Bare numbers are in {force} and {length}. Shear and stress are given once for each section, in its worst member.",
        words::count(check.checks.len(), "check")
    ));
    document.worked("The frame".into(), units, &check.of_frame());
    for member in shown {
        let section = frame.section_of(member);
        let make = section.designation();
        document.worked(
            format!("Member {}, {make}", frame.members[member].name),
            units,
            &check.of_member(member),
        );
        if let Some(share) = check.resistance_used(member) {
            document.paragraph(format!(
                "Its sections use up to {} of their plastic resistance to N and M together (6.2.9.1).",
                words::figures(share, 2)
            ));
        }
    }
}
