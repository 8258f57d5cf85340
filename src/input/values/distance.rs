//! Distances along a member, and lengths given as a fraction of one.

use super::field::Field;
use super::quantity::{self, LENGTH, RATIO};
use super::spelling::same_word;
use crate::model::Member;
use crate::words::figures;

/// A distance this close to an end, as a share of the length, differs from it only by arithmetic.
const NOISE: f64 = 1e-12;

pub(crate) fn extent(field: Field, member: &Member) -> Option<[f64; 2]> {
    let over = field.pair("[a, b]", |end| position(end, member))?;
    if over[0] >= over[1] {
        field.fault("must run from a smaller distance to a larger one");
        return None;
    }
    Some(over)
}

/// A distance along `member`: a length, `"start"`, `"mid"`, `"end"` or a fraction such as `"L/2"`.
pub(crate) fn position(field: Field, member: &Member) -> Option<f64> {
    let length = member.length;
    let at = match field.as_text().map(str::trim) {
        Some(word) if same_word(word, "start") => 0.0,
        Some(word) if same_word(word, "end") => length,
        Some(word) if ["mid", "middle", "midspan"].iter().any(|mid| same_word(word, mid)) => {
            length / 2.0
        }
        _ => length_or_fraction(field, length)?,
    };
    let noise = NOISE * length;
    if at.abs() <= noise {
        Some(0.0)
    } else if (at - length).abs() <= noise || at > length && is_rounded(at, length) {
        Some(length)
    } else if (0.0..length).contains(&at) {
        Some(at)
    } else {
        let [at, length] = [at, length].map(|distance| figures(distance, 7));
        field
            .fault(format!("is {at}, off member `{}`, which is {length} long", member.name))
            .hint("distances run along the member from its `from` end");
        None
    }
}

/// Whether `typed`, a little above `length`, is that length rounded.
fn is_rounded(typed: f64, length: f64) -> bool {
    // Coordinates are rounded too, so the smallest excesses pass whatever their digits.
    const ALWAYS: f64 = 2e-4;
    const NEVER: f64 = 5e-3;
    let excess = typed / length - 1.0;
    let rounds_to_it = |digits: usize| {
        format!("{length:.digits$e}") == format!("{typed:.digits$e}")
            && format!("{typed:.digits$e}")
                .parse()
                .is_ok_and(|short: f64| (short / typed - 1.0).abs() < NOISE)
    };
    excess <= ALWAYS || excess <= NEVER && (1..4).any(rounds_to_it)
}

/// A length, or a fraction of `whole` written as `"L/360"`, `"H/300"` or `"span/250"`.
pub(crate) fn length_or_fraction(field: Field, whole: f64) -> Option<f64> {
    // In symbols, L is the problem's own length.
    if field.context.units.get().is_symbolic() {
        return field.quantity(LENGTH);
    }
    let is_whole =
        |word: &str| ["l", "h", "span", "height"].contains(&word.trim().to_lowercase().as_str());
    if field.as_text().is_some_and(|text| {
        text.replace(' ', "").starts_with("1/") && !text.ends_with(char::is_alphabetic)
    }) {
        field.expected("a length, or a share of the span as in \"L/250\"");
        return None;
    }
    let Some((_, divisor)) =
        field.as_text().and_then(|text| text.split_once('/')).filter(|(top, _)| is_whole(top))
    else {
        return field.quantity(LENGTH);
    };
    let divisor = quantity::parse(divisor, RATIO, field.context.units.get());
    let divisor = divisor.ok().filter(|divisor| (1e-9..1e9).contains(divisor));
    if divisor.is_none() {
        field.expected("a length, or the length over a positive number as in \"L/360\"");
    }
    Some(whole / divisor?)
}
