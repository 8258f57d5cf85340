//! Warns of stiffnesses whose size suggests that they were typed in other units.

use std::ops::RangeInclusive;

use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::input::values::quantity::{AREA, INERTIA, SECTION_MODULUS};
use crate::model::Frame;
use crate::units::Units;
use crate::words::number;

const WRONG: &str = "looks like the wrong units";
/// In GPa, from below timber's to above diamond's. Steel's in ksi, read as kip/ft², is 1.4.
const MODULI: RangeInclusive<f64> = 2.0..=1300.0;
/// In powers of a metre: far above any frame's member, yet below the lightest rolled beam's in
/// those of a centimetre.
const LARGEST_AREA: f64 = 5.0;
const LARGEST_MODULUS: f64 = 10.0;
const LARGEST_INERTIA: f64 = 50.0;

pub(super) fn check(frame: &Frame, names: &Names) {
    let units = frame.units;
    for (section, (_, field)) in frame.sections.iter().zip(names.iter()) {
        let Some(table) = field.table(keys::SECTION) else { continue };
        if let Some((e, field)) = section.e.zip(table.get("e")) {
            check_modulus(e, field, units);
        }
        for (key, value, power, largest, dimension) in [
            ("a", section.a, 2, LARGEST_AREA, AREA),
            ("wpl", table.positive("wpl", SECTION_MODULUS), 3, LARGEST_MODULUS, SECTION_MODULUS),
            ("i", section.i.map(|i| i.greatest()), 4, LARGEST_INERTIA, INERTIA),
        ] {
            if let Some((value, field)) = value.zip(table.get(key))
                && field.as_text().is_none()
                && value * units.si(0, power) > largest
            {
                let (value, length, example) =
                    (number(value), units.length.symbol(), dimension.example);
                let slip = format!(
                    "is {value} {length}{power}, which {WRONG}; give its unit, as in \"{example}\""
                );
                field.warn("unlikely sizes", slip);
            }
        }
    }
}

fn check_modulus(e: f64, field: Field, units: Units) {
    let gigapascals = e * units.si(1, -2) / 1e9;
    if !MODULI.contains(&gigapascals) {
        let [e, gigapascals] = [e, gigapascals].map(number);
        let (force, length) = (units.force.symbol(), units.length.symbol());
        let slip = format!(
            "is {e} {force}/{length}2, or {gigapascals} GPa, which {WRONG}; steel's is \"210 GPa\""
        );
        field.warn("unlikely moduli", slip);
    }
}
