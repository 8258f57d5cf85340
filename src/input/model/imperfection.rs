//! Reads `imperfection`.

use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::quantity::{self, RATIO, ROTATION};
use crate::model::Imperfection;

/// A tilt of more than this many radians is no imperfection, and probably not what was meant.
const STEEPEST: f64 = 0.1;
const WORDS: [(&str, Imperfection); 4] = [
    ("EN 1993", Imperfection::En1993),
    ("EN1993", Imperfection::En1993),
    ("EN 1993-1-1", Imperfection::En1993),
    ("none", Imperfection::None),
];

pub(super) fn read(field: Field) -> Option<Imperfection> {
    if field.is_table() {
        return sway(field.table(keys::IMPERFECTION)?.require("sway")?);
    }
    if field.as_text().is_some_and(|text| text.trim().starts_with(char::is_alphabetic)) {
        return field.keyword(&WORDS);
    }
    field
        .expected("\"EN 1993\", \"none\" or a table")
        .hint("write an angle as `{ sway = \"1/200\" }`");
    None
}

/// An angle, a ratio such as `"1/200"` or `"H/200"`, or one of the words.
fn sway(field: Field) -> Option<Imperfection> {
    let text = field.as_text().unwrap_or_default().trim();
    let angle = match text.split_once('/') {
        Some((top, bottom)) => {
            let number = |text: &str| quantity::parse(text, RATIO, field.context.units.get()).ok();
            let ratio = number(&top.replace(['H', 'h'], "1"))
                .zip(number(bottom).filter(|&bottom| bottom > 0.0));
            if ratio.is_none() {
                field.expected("an angle, such as \"1/200\" or \"0.3 deg\"");
            }
            ratio.map(|(top, bottom)| top / bottom)?
        }
        None if text.starts_with(char::is_alphabetic) => return field.keyword(&WORDS),
        None => field.quantity(ROTATION)?,
    };
    if angle.abs() > STEEPEST {
        field
            .fault(format!(
                "is {} rad, which is too steep for an imperfection",
                crate::words::number(angle)
            ))
            .hint("a bare number is in radians; one in 200 is \"1/200\"");
        return None;
    }
    Some(Imperfection::Sway(angle))
}
