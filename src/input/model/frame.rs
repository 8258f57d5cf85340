//! Hands each table to its reader and puts the frame together.

use std::sync::Arc;

use super::structure::Structure;
use super::{
    buildable, cases, combinations, divide, imperfection, limits, loads, magnitudes, members,
    patterns, restraints, sections, slips, symbols,
};
use crate::error::{Diagnostic, Error, Result};
use crate::input::text::context::Context;
use crate::input::text::numeral;
use crate::input::text::value::{Data, Value, printable};
use crate::input::values::field::Field;
use crate::input::values::names::Names;
use crate::input::values::spelling::same_word;
use crate::input::values::table::Table;
use crate::input::values::{keys, quantity};
use crate::input::written;
use crate::model::{Bearing, Frame, FrameKind, Moving};
use crate::units::{ForceUnit, LengthUnit, Units};

/// What `reader` makes of the top-level table, with the warnings; or every fault that it notes.
pub(crate) fn read<'a, T>(
    root: &'a Value,
    context: &'a Context<'a>,
    reader: impl FnOnce(&Table) -> Option<T>,
) -> Result<(T, Vec<String>)> {
    // The kind decides which keys every table has, so nothing else can be judged without it.
    context.kind.set(kind(Field::root(root, context)).ok_or_else(|| context.refusal())?);
    let read = Field::root(root, context).table(keys::PROBLEM).and_then(|problem| reader(&problem));
    let warnings = context.verdict()?;
    Ok((read.ok_or_else(|| context.refusal())?, warnings))
}

fn kind(root: Field) -> Option<FrameKind> {
    let Data::Table(entries) = &root.value.data else { return Some(FrameKind::Plane) };
    let given =
        entries.iter().find(|entry| same_word("kind", &entry.key)).map(|entry| &entry.value);
    match given.filter(|value| !matches!(value.data, Data::Null)) {
        Some(value) => Field { value, at: value.at, key: "kind", ..root }
            .keyword(&[FrameKind::Plane, FrameKind::Grillage].map(|kind| (kind.noun(), kind))),
        None => Some(FrameKind::Plane),
    }
}

pub(crate) fn with_warnings((frame, warnings): (Frame, Vec<String>)) -> Frame {
    Frame { warnings, ..frame }
}

pub(crate) fn assemble(problem: &Table) -> Option<Frame> {
    if !problem.has_any(&["nodes", "members", "sections"]) && !problem.has_strays {
        problem.field.fault("is empty").hint("`rotula new portal` writes a file to start from");
        return None;
    }
    let title = problem.get("title").and_then(Field::name);
    let title =
        title.map(|title| title.replace(['\r', '\n'], " ").chars().map(printable).collect());
    read_units(problem);

    let section_names = Names::of("section", problem.require("sections"));
    let sections = sections::read(problem, &section_names);
    let structure = Structure::read(problem, &section_names, &sections);
    let mut cases = loads::read(problem.get("loads"), &structure, &sections);
    cases::read(problem.get("cases"), &mut cases);
    let mut combinations = combinations::read(problem.get("combinations"), &cases);
    let limits = limits::read(problem.get("limits"), &structure, &cases, &mut combinations);
    let project = problem.get("project").and_then(project).unwrap_or_default();
    let bracing = restraints::read(problem.get("restraints"), &structure);
    let rotation_limit = problem.get("rotation_limit").and_then(limits::rotation);
    let imperfection = problem.get("imperfection").and_then(imperfection::read);
    let units = symbols::settle(problem, &section_names, &sections, &combinations);
    if structure.divided.iter().any(|whole| sections[whole.section].masonry.is_some()) {
        let elastic = ["limits", "restraints", "imperfection", "rotation_limit"];
        problem.forbid(&elastic, "with masonry, which has no elastic analysis and no `check`");
    }
    if !problem.field.context.is_sound() {
        return None;
    }
    let nodes: Vec<_> = structure.nodes.into_iter().collect::<Option<_>>()?;
    let mut frame = Frame {
        title,
        kind: structure.kind,
        units,
        bearings: Bearing::all(&nodes, structure.kind),
        nodes,
        members: structure.members.into_iter().collect::<Option<_>>()?,
        divided: structure.divided,
        sections,
        cases: cases.list,
        combinations,
        is_combined_by_code: problem.get("combinations").and_then(Field::as_text).is_some(),
        patterns: Vec::new(),
        haunch_lengths: Vec::new(),
        moving: Moving { trains: cases.trains, ..Moving::default() },
        project,
        spacing: structure.spacing,
        limits,
        bracing,
        rotation_limit,
        imperfection,
        warnings: Vec::new(),
        only_combination: None,
        stated: Arc::default(),
    };
    if let Some(field) = problem.get("cases") {
        patterns::expand(&mut frame, field);
    }
    frame.haunch_lengths = members::haunch_lengths(&frame, &structure.member_names);
    limits::find_roots(&mut frame);
    buildable::check(&mut frame, &structure.member_names);
    slips::check(&frame, &structure.node_names, &structure.member_names);
    magnitudes::check(&frame, &section_names);
    frame.stated = Arc::new(written::stated(&frame, problem.field));
    divide::divide(&mut frame, &structure.node_names, &structure.member_names);
    match problem.get("only_combination") {
        Some(field) => narrowed(&frame, field),
        None => Some(frame),
    }
}

fn narrowed(frame: &Frame, field: Field) -> Option<Frame> {
    let note = |refusal: Error| {
        for Diagnostic { message, hint, .. } in refusal.diagnostics() {
            field.context.fault(field.at, format!("{field}: {message}")).hint_with(|| hint.clone());
        }
    };
    frame.with_combination(&field.name()?).map_err(note).ok()
}

fn project(field: Field) -> Option<Vec<(&'static str, String)>> {
    let table = field.table(keys::PROJECT)?;
    let entry = |key: &keys::Key| {
        let field = table.get(key.name)?;
        if !matches!(field.value.data, Data::Date(_) | Data::Number(_)) {
            field.name()?;
        }
        Some((key.name, field.value.data.spelling()))
    };
    Some(keys::PROJECT.iter().filter_map(entry).collect())
}

/// Reads `units` and makes them those of every quantity read afterwards.
pub(crate) fn read_units(problem: &Table) -> Units {
    if problem.get("units").and_then(Field::as_text).is_some_and(|word| same_word(word, "symbolic"))
    {
        problem.field.context.units.set(Units::symbolic());
        return Units::symbolic();
    }
    let Some(table) = problem.get("units").and_then(|units| units.table(keys::UNITS)) else {
        return Units::default();
    };
    let force = table.get("force").and_then(|field| {
        unit(field, quantity::force_unit, &ForceUnit::ALL.map(ForceUnit::symbol))
    });
    let length = table.get("length").and_then(|field| {
        unit(field, quantity::length_unit, &LengthUnit::ALL.map(LengthUnit::symbol))
    });
    let units = Units::new(force.unwrap_or_default(), length.unwrap_or_default());
    problem.field.context.units.set(units);
    units
}

fn unit<T>(field: Field, parse: fn(&str) -> Option<T>, symbols: &[&str]) -> Option<T> {
    let unit = field.as_text().and_then(|text| parse(&numeral::plain(text)));
    if unit.is_none() {
        field.expected(&format!("one of {}", symbols.join(", ")));
    }
    unit
}
