//! The units in which engineers read small lengths, sections, stresses and masses. Text and pictures
//! use them; JSON and CSV keep to the problem's own.

use crate::units::{ForceUnit, LengthUnit, Units};
use crate::words::number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Measure {
    /// A deflection, or a dimension of a cross-section.
    Small,
    Area,
    Modulus,
    Inertia,
    Warping,
    Stress,
    ShearFlow,
    Mass,
    MassPerLength,
}

/// A unit of the problem, and the one in which it is read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unit {
    pub own: String,
    pub shown: String,
    /// How many of `shown` make one of `own`.
    pub factor: f64,
}

impl Units {
    pub(crate) fn readable(self, measure: Measure) -> Unit {
        let is_us = matches!(self.length, LengthUnit::Inch | LengthUnit::Foot);
        let pick = |metric: LengthUnit, us: LengthUnit| if is_us { us } else { metric };
        let (small, section) = (
            pick(LengthUnit::Millimetre, LengthUnit::Inch),
            pick(LengthUnit::Centimetre, LengthUnit::Inch),
        );
        let unit = |shown: Self, force: i32, length: i32, symbol: &dyn Fn(&str, &str) -> String| {
            let spelt = |units: Self| symbol(units.force.symbol(), units.length.symbol());
            Unit {
                own: spelt(self),
                shown: spelt(shown),
                factor: self.si(force, length) / shown.si(force, length),
            }
        };
        let power = |power: i32, raised: char| {
            unit(Self { length: section, ..self }, 0, power, &|_, length| {
                format!("{length}{raised}")
            })
        };
        let fine = Self::new(if is_us { ForceUnit::Kip } else { ForceUnit::Newton }, small);
        let (mass, per_kilogram) = if is_us { ("lb", 1.0 / 0.453_592_37) } else { ("kg", 1.0) };
        match measure {
            Measure::Small => unit(fine, 0, 1, &|_, length| length.into()),
            Measure::Area => power(2, '²'),
            Measure::Modulus => power(3, '³'),
            Measure::Inertia => power(4, '⁴'),
            Measure::Warping => power(6, '⁶'),
            Measure::Stress => Unit {
                shown: if is_us { "ksi" } else { "MPa" }.into(),
                ..unit(fine, 1, -2, &|force, length| format!("{force}/{length}²"))
            },
            Measure::ShearFlow => unit(fine, 1, -1, &|force, length| format!("{force}/{length}")),
            Measure::Mass => Unit { own: "kg".into(), shown: mass.into(), factor: per_kilogram },
            Measure::MassPerLength => {
                let along = pick(LengthUnit::Metre, LengthUnit::Foot);
                Unit {
                    own: format!("kg/{}", self.length.symbol()),
                    shown: format!("{mass}/{}", along.symbol()),
                    factor: per_kilogram * along.metres() / self.length.metres(),
                }
            }
        }
    }
}

impl Unit {
    /// Such as "24.1 mm".
    pub fn show(&self, value: f64) -> String {
        format!("{} {}", self.figure(value), self.shown)
    }

    pub fn figure(&self, value: f64) -> String {
        number(value * self.factor)
    }
}

impl From<&str> for Unit {
    fn from(symbol: &str) -> Self {
        Self { own: symbol.into(), shown: symbol.into(), factor: 1.0 }
    }
}

impl From<&String> for Unit {
    fn from(symbol: &String) -> Self {
        symbol.as_str().into()
    }
}

impl From<String> for Unit {
    fn from(symbol: String) -> Self {
        symbol.as_str().into()
    }
}

impl From<&Unit> for Unit {
    fn from(unit: &Unit) -> Self {
        unit.clone()
    }
}
