//! Answers in symbols: `P = 6 Mp/L`.
//!
//! Such a problem is solved with L, Mp and its load all one, so its load factor is the number in
//! the formula.

use crate::units::{ForceUnit, Units};
use crate::words::figures;

/// A closed form must match its number to this share: a million times closer than it is printed.
const MATCH: f64 = 1e-12;
const LARGEST_DENOMINATOR: i32 = 2000;
/// The limit on b, c and d in (a + b√c)/d. With more, one might match by chance.
const LARGEST_IN_SURD: i32 = 50;
/// Beyond this, `MATCH` no longer tells one closed form from the next.
const LARGEST: f64 = 1e4;

/// The symbol in which a problem's loads are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LoadSymbol {
    P,
    W,
}

impl LoadSymbol {
    /// The symbol as a force per length, as a force and as a moment.
    pub fn spellings(self) -> [&'static str; 3] {
        match self {
            Self::P => ["P/L", "P", "PL"],
            Self::W => ["w", "wL", "wL²"],
        }
    }
}

impl Units {
    /// The load that a load factor stands for, if the problem is in symbols and has its strengths.
    pub(crate) fn load_at(self, load_factor: f64) -> Option<String> {
        let (load, unit) = self.load_and_unit()?;
        Some(equation(load, load_factor, unit))
    }

    /// That load's symbol, and what the load factor multiplies.
    pub(crate) fn load_and_unit(self) -> Option<(&'static str, &'static str)> {
        let both = match self.load? {
            LoadSymbol::P => ("P", "Mp/L"),
            LoadSymbol::W => ("w", "Mp/L²"),
        };
        (self.force == ForceUnit::MpOverL).then_some(both)
    }

    /// The plastic moment that the loads need, if the problem is in symbols.
    pub(crate) fn moment_needed(self, mp: f64) -> Option<String> {
        Some(equation("Mp", mp, self.load?.spellings()[2]))
    }
}

fn equation(left: &str, value: f64, unit: &str) -> String {
    match closed_form(value) {
        Some(form) if form == "1" => format!("{left} = {unit}"),
        Some(form) if form.contains(['/', ' ']) => format!("{left} = ({form}) {unit}"),
        Some(form) => format!("{left} = {form} {unit}"),
        None => format!("{left} ≈ {} {unit}", figures(value, 6)),
    }
}

/// A positive value as a fraction or a quadratic surd, if a simple one matches it to twelve figures.
fn closed_form(value: f64) -> Option<String> {
    if !(value > 0.0 && value < LARGEST) {
        return None;
    }
    let whole = |number: f64, times: i32| {
        ((number - number.round()).abs() <= MATCH * value * f64::from(times))
            .then(|| number.round())
    };
    let over = |top: String, d: i32| match d {
        1 => top,
        _ if top.contains(' ') => format!("({top})/{d}"),
        _ => format!("{top}/{d}"),
    };
    let fraction = (1..=LARGEST_DENOMINATOR)
        .find_map(|d| Some(over(whole(value * f64::from(d), d)?.to_string(), d)));
    let is_square_free = |c: &i32| (2..*c).all(|root| c % (root * root) != 0);
    let radicands: Vec<i32> = (2..=LARGEST_IN_SURD).filter(is_square_free).collect();
    let surd = |(d, c, b): (i32, &i32, i32)| {
        let a = whole(value * f64::from(d) - f64::from(b) * f64::from(*c).sqrt(), d)
            .filter(|_| b != 0)?;
        let root =
            format!("{}√{c}", if b.abs() == 1 { String::new() } else { b.abs().to_string() });
        let top = match a {
            0.0 => root,
            ..0.0 => format!("{root} − {}", -a),
            _ => format!("{a} {} {root}", if b < 0 { '−' } else { '+' }),
        };
        Some(over(top, d))
    };
    fraction.or_else(|| {
        itertools::iproduct!(1..=LARGEST_IN_SURD, &radicands, -LARGEST_IN_SURD..=LARGEST_IN_SURD)
            .find_map(surd)
    })
}

#[cfg(test)]
mod tests {
    use super::closed_form;

    #[test]
    fn closed_forms_are_found_only_where_they_hold() {
        let root = 2.0_f64.sqrt();
        assert_eq!(closed_form(24.0 / 13.0).as_deref(), Some("24/13"));
        assert_eq!(closed_form(6.0 + 4.0 * root).as_deref(), Some("6 + 4√2"));
        assert_eq!(closed_form(1.0 / (6.0 + 4.0 * root)).as_deref(), Some("(3 − 2√2)/2"));
        for value in [std::f64::consts::PI, 2.0_f64.cbrt(), 6.0 + 1e-9, 6.0 + 4.0 * root + 1e-9] {
            assert_eq!(closed_form(value), None, "{value}");
        }
    }
}
