//! Quantities written with a unit, such as `"210 GPa"` or `"1.2 kip/ft"`.

mod feet;
pub(crate) mod symbolic;

use std::f64::consts::PI;

use crate::input::text::numeral;
use crate::input::text::value::excerpt;
use crate::units::{ForceUnit, LengthUnit, Units};

/// Powers of force, length, mass, temperature and angle.
type Powers = [i32; 5];

/// What a key measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Dimension {
    powers: Powers,
    /// With its article: "a moment".
    pub noun: &'static str,
    pub example: &'static str,
}

const fn dimension(powers: Powers, noun: &'static str, example: &'static str) -> Dimension {
    Dimension { powers, noun, example }
}

pub(crate) const RATIO: Dimension = dimension([0; 5], "a plain number", "1.5");
pub(crate) const FORCE: Dimension = dimension([1, 0, 0, 0, 0], "a force", "10 kN");
pub(crate) const LENGTH: Dimension = dimension([0, 1, 0, 0, 0], "a length", "300 mm");
pub(crate) const AREA: Dimension = dimension([0, 2, 0, 0, 0], "an area", "53.8 cm2");
pub(crate) const INERTIA: Dimension =
    dimension([0, 4, 0, 0, 0], "a second moment of area", "8356 cm4");
pub(crate) const SECTION_MODULUS: Dimension =
    dimension([0, 3, 0, 0, 0], "a section modulus", "628 cm3");
pub(crate) const RIGIDITY: Dimension =
    dimension([1, 2, 0, 0, 0], "a flexural rigidity", "17500 kNm2");
pub(crate) const MOMENT: Dimension = dimension([1, 1, 0, 0, 0], "a moment", "78 kNm");
pub(crate) const PER_LENGTH: Dimension =
    dimension([1, -1, 0, 0, 0], "a force per length", "5 kN/m");
pub(crate) const STRESS: Dimension = dimension([1, -2, 0, 0, 0], "a stress", "275 MPa");
pub(crate) const UNIT_WEIGHT: Dimension =
    dimension([1, -3, 0, 0, 0], "a weight per volume", "20 kN/m3");
/// Kilograms per unit of length when bare.
pub(crate) const MASS: Dimension = dimension([0, -1, 1, 0, 0], "a mass per length", "42.2 kg/m");
pub(crate) const TEMPERATURE: Dimension =
    dimension([0, 0, 0, 1, 0], "a change of temperature", "30 K");
pub(crate) const EXPANSION: Dimension =
    dimension([0, 0, 0, -1, 0], "a strain per degree", "12e-6 /K");
/// Radians when bare.
pub(crate) const ROTATION: Dimension = dimension([0, 0, 0, 0, 1], "a rotation", "0.002 rad");
/// Degrees when bare.
pub(crate) const ANGLE: Dimension = dimension([0, 0, 0, 0, 1], "an angle", "30 deg");
pub(crate) const PER_ROTATION: Dimension =
    dimension([1, 1, 0, 0, -1], "a moment per radian", "5000 kNm/rad");

const NAMED: [Dimension; 10] =
    [FORCE, LENGTH, AREA, INERTIA, MOMENT, PER_LENGTH, STRESS, MASS, TEMPERATURE, ANGLE];
const DEGREE: f64 = PI / 180.0;
const KILOGRAMS: Powers = [0, 0, 1, 0, 0];

/// A unit's size in newtons, metres, kilograms, kelvins and radians.
#[derive(Clone, Copy)]
struct Unit {
    size: f64,
    powers: Powers,
}

impl Unit {
    const ONE: Self = Self { size: 1.0, powers: [0; 5] };

    fn times(self, other: Self, power: i32) -> Self {
        let powers = std::array::from_fn(|k| self.powers[k] + power * other.powers[k]);
        Self { size: self.size * other.size.powi(power), powers }
    }
}

/// The value of `text` in `units`, or the reason it has none.
pub(crate) fn parse(text: &str, wanted: Dimension, units: Units) -> Result<f64, String> {
    const LONGEST: usize = 200;
    if text.len() > LONGEST {
        return Err("it is too long to be a quantity".into());
    }
    let text = numeral::plain(text);
    if let Some(inches) = (wanted == LENGTH).then(|| feet::inches(&text)).flatten() {
        return Ok(inches? / (units.length.metres() / LengthUnit::Inch.metres()));
    }
    let (number, symbols) = numeral::split(&text)?;
    if symbols.starts_with("mPa") {
        return Err("`mPa` is a millipascal; a megapascal is `MPa`".into());
    }
    if symbols.is_empty() {
        return Ok(number);
    }
    let unit = compound(symbols, wanted)?;
    let radian_implied = wanted == PER_ROTATION && unit.powers == MOMENT.powers;
    if unit.powers != wanted.powers && !radian_implied {
        return Err(mismatch(symbols, unit, wanted));
    }
    let bare = if wanted == ANGLE { DEGREE } else { units.si(wanted.powers[0], wanted.powers[1]) };
    // Dividing by 1000 is exact more often than multiplying by 0.001.
    Ok(if unit.size < bare { number / (bare / unit.size) } else { number * (unit.size / bare) })
}

fn mismatch(symbols: &str, unit: Unit, wanted: Dimension) -> String {
    let symbols = excerpt(symbols);
    if unit.powers[2] == 1 && wanted.powers[0] == 1 {
        return format!(
            "`{symbols}` measures mass; the weight of a kg is `kgf`, and of a tonne `tf`"
        );
    }
    match NAMED.iter().find(|named| named.powers == unit.powers) {
        Some(found) => format!("`{symbols}` measures {}", found.noun),
        None => format!("`{symbols}` measures something else"),
    }
}

/// Reads a product of powers of units, with at most one unit after each `/`.
fn compound(symbols: &str, wanted: Dimension) -> Result<Unit, String> {
    let unknown = || format!("`{}` is not a known unit", excerpt(symbols));
    let text = symbols.replace("**", "^").replace(" per ", "/").replace("° ", "°");
    let mut unit = Unit::ONE;
    for (index, part) in text.split('/').enumerate() {
        let mut rest = part.trim();
        if index == 0 && text.contains('/') && ["", "1"].contains(&rest) {
            continue;
        }
        loop {
            let after = rest.trim_start_matches(|c: char| c.is_alphabetic() || "°℃℉".contains(c));
            let word = &rest[..rest.len() - after.len()];
            let (power, after) = numeral::leading_integer(after.strip_prefix('^').unwrap_or(after))
                .unwrap_or((1, after));
            if !(-9..=9).contains(&power) {
                return Err(unknown());
            }
            let power = if index == 0 { power } else { -power };
            let single = simple(word, wanted);
            unit = match (single, single.map_or_else(|| joined(word, wanted), |_| None)) {
                (Some(simple), _) => unit.times(simple, power),
                (None, Some(joined)) if power == 1 => unit.times(joined, 1),
                // In `kNm2` the power belongs to the length alone.
                (None, Some(_)) if power == 2 && wanted == RIGIDITY => {
                    unit.times(force_by_area(word).ok_or_else(unknown)?, 1)
                }
                _ => return Err(unknown()),
            };
            rest = after.trim_start_matches([' ', '*', '.', '-']);
            if rest.is_empty() {
                break;
            }
            if index > 0 {
                return Err(unknown());
            }
        }
    }
    Ok(unit)
}

/// A force and a length run together: `kNm`, `Nmm`, `ftlb`.
fn joined(word: &str, wanted: Dimension) -> Option<Unit> {
    word.char_indices().find_map(|(at, _)| {
        let (first, second) = (simple(&word[..at], wanted)?, simple(&word[at..], wanted)?);
        // `mN` is a millinewton, not a metre-newton.
        let prefixed = word[..at].eq_ignore_ascii_case("m");
        Some(first.times(second, 1)).filter(|unit| unit.powers == MOMENT.powers && !prefixed)
    })
}

/// A force and then a length, run together, with the length squared.
fn force_by_area(word: &str) -> Option<Unit> {
    word.char_indices().find_map(|(at, _)| {
        let (force, length) = (simple(&word[..at], RIGIDITY)?, simple(&word[at..], RIGIDITY)?);
        Some(force.times(length, 2)).filter(|unit| unit.powers == RIGIDITY.powers)
    })
}

fn simple(word: &str, wanted: Dimension) -> Option<Unit> {
    let (pound, inch, foot) =
        (ForceUnit::PoundForce.newtons(), LengthUnit::Inch.metres(), LengthUnit::Foot.metres());
    let thermal = wanted.powers[3] != 0;
    let (size, powers) = match word.to_lowercase().as_str() {
        "k" | "deg" | "degrees" | "°" if thermal => (1.0, TEMPERATURE.powers),
        "c" | "°c" | "degc" | "℃" | "°k" => (1.0, TEMPERATURE.powers),
        "f" | "°f" | "degf" | "℉" => (5.0 / 9.0, TEMPERATURE.powers),
        "lb" | "lbs" | "lbm" | "pound" | "pounds" if wanted == MASS => (0.453_592_37, KILOGRAMS),
        "kg" => (1.0, KILOGRAMS),
        "t" | "tonne" | "tonnes" => (1e3, KILOGRAMS),
        "dan" => (10.0, FORCE.powers),
        "k" if word == "k" => (1e3 * pound, FORCE.powers),
        "dm" => (0.1, LENGTH.powers),
        "pa" => (1.0, STRESS.powers),
        "kpa" => (1e3, STRESS.powers),
        "mpa" => (1e6, STRESS.powers),
        "gpa" => (1e9, STRESS.powers),
        "psi" => (pound / (inch * inch), STRESS.powers),
        "ksi" => (1e3 * pound / (inch * inch), STRESS.powers),
        "psf" => (pound / (foot * foot), STRESS.powers),
        "ksf" => (1e3 * pound / (foot * foot), STRESS.powers),
        "plf" => (pound / foot, PER_LENGTH.powers),
        "klf" => (1e3 * pound / foot, PER_LENGTH.powers),
        "rad" | "radian" | "radians" => (1.0, ANGLE.powers),
        "mrad" => (1e-3, ANGLE.powers),
        "deg" | "degree" | "degrees" | "°" => (DEGREE, ANGLE.powers),
        _ => match force_unit(word) {
            Some(force) => (force.newtons(), FORCE.powers),
            None => (length_unit(word)?.metres(), LENGTH.powers),
        },
    };
    Some(Unit { size, powers })
}

pub(crate) fn force_unit(word: &str) -> Option<ForceUnit> {
    match word.to_lowercase().as_str() {
        // A small m is milli, a thousand million times less.
        "mn" if word.starts_with('m') => None,
        "newton" | "newtons" => Some(ForceUnit::Newton),
        "kilonewton" | "kilonewtons" => Some(ForceUnit::Kilonewton),
        "lb" | "lbs" | "pound" | "pounds" => Some(ForceUnit::PoundForce),
        "kips" => Some(ForceUnit::Kip),
        "kp" => Some(ForceUnit::KilogramForce),
        _ => ForceUnit::ALL.into_iter().find(|unit| unit.symbol().eq_ignore_ascii_case(word)),
    }
}

pub(crate) fn length_unit(word: &str) -> Option<LengthUnit> {
    let word = word.to_lowercase().replace("meter", "metre");
    match word.as_str() {
        "millimetre" | "millimetres" => Some(LengthUnit::Millimetre),
        "centimetre" | "centimetres" => Some(LengthUnit::Centimetre),
        "metre" | "metres" => Some(LengthUnit::Metre),
        "inch" | "inches" => Some(LengthUnit::Inch),
        "foot" | "feet" => Some(LengthUnit::Foot),
        _ => LengthUnit::ALL.into_iter().find(|unit| unit.symbol() == word),
    }
}

#[cfg(test)]
mod tests;
