//! Reads a section of `masonry`.

use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::quantity::{LENGTH, RATIO, STRESS, UNIT_WEIGHT};
use crate::input::values::table::Table;
use crate::model::{Masonry, Section};
use crate::section::megapascal;
use crate::words::number;

/// In MPa, from mud brick to granite.
const USUAL_STRENGTHS: RangeInclusive<f64> = 0.2..=400.0;
/// In kN/m³, from foam to lead. A density in kg/m³ is far above it, and one in t/m³ below most.
const USUAL_WEIGHTS: RangeInclusive<f64> = 3.0..=120.0;
/// A coefficient above this was probably meant as an angle.
const ROUGHEST: f64 = 3.0;

pub(super) fn read(name: &str, section: &Table, field: Field) -> Section {
    let others = keys::SECTION.iter().map(|key| key.name).filter(|&key| key != "masonry");
    section.forbid(&others.collect_vec(), "beside `masonry`, whose table holds all its numbers");
    // A faulty one is masonry still, which keeps one fault from bringing on others.
    let stand_in = Masonry {
        depth: f64::MIN_POSITIVE,
        width: 1.0,
        unit_weight: Some(1.0),
        friction: None,
        strength: None,
    };
    let masonry = numbers(field).unwrap_or(stand_in);
    Section {
        place: field.context.place(section.field.at),
        a: Some(masonry.depth * masonry.width),
        masonry: Some(masonry),
        ..Section::named(name)
    }
}

fn numbers(field: Field) -> Option<Masonry> {
    let (table, units) = (field.table(keys::MASONRY)?, field.context.units.get());
    let friction = table.positive("friction", RATIO);
    if let Some(field) =
        table.get("friction").filter(|_| friction.is_some_and(|own| own > ROUGHEST))
    {
        field.warn(
            "unlikely friction",
            "is a coefficient such as 0.6, the tangent of the angle of friction",
        );
    }
    let strength = table.positive("strength", STRESS);
    if let Some((field, in_mpa)) =
        table.get("strength").zip(strength.map(|own| own / megapascal(units)))
        && !USUAL_STRENGTHS.contains(&in_mpa)
    {
        let advice = "a bare number is in the file's units, so write it like \"5 MPa\"";
        field.warn("unlikely strengths", format!("is {} MPa; {advice}", number(in_mpa)));
    }
    let width = table.positive("width", LENGTH).unwrap_or(1.0 / units.length.metres());
    let unit_weight = table.get("unit_weight").map(unit_weight);
    let depth = table.require("depth")?.positive(LENGTH)?;
    (unit_weight != Some(None)).then_some(Masonry {
        depth,
        width,
        unit_weight: unit_weight.flatten(),
        friction,
        strength,
    })
}

pub(in crate::input::model) fn unit_weight(field: Field) -> Option<f64> {
    let weight = field.positive(UNIT_WEIGHT)?;
    let in_si = weight * field.context.units.get().si(1, -3) / 1e3;
    if !USUAL_WEIGHTS.contains(&in_si) {
        let advice = "a bare number is in the file's units, so write it like \"20 kN/m3\"";
        field.warn("unlikely unit weights", format!("is {} kN/m3; {advice}", number(in_si)));
    }
    Some(weight)
}
