//! Quantities written in symbols, such as `"L/2"`, `"-3P"`, `"2Mp"` or `"wL^2/8"`.

use super::{Dimension, numeral};
use crate::symbols::LoadSymbol;

/// A multiple of a product of symbols.
pub(crate) struct Monomial {
    pub value: f64,
    pub load: Option<LoadSymbol>,
    pub has_mp: bool,
}

/// Each symbol with its powers of force and length.
const SYMBOLS: [(&str, [i32; 2]); 4] =
    [("Mp", [1, 1]), ("L", [0, 1]), ("P", [1, 0]), ("w", [1, -1])];

impl Dimension {
    /// Whether it is measured in force and length alone.
    pub fn takes_symbols(self) -> bool {
        self.powers[..2] != [0; 2] && self.powers[2..] == [0; 3]
    }
}

pub(crate) fn parse(text: &str, wanted: Dimension) -> Result<Monomial, String> {
    let text = numeral::plain(&text.replace('²', "^2"));
    let signed = text.trim();
    let mut rest = signed.strip_prefix(['-', '+']).unwrap_or(signed).trim_start();
    let (mut value, mut counts) = (if signed.starts_with('-') { -1.0 } else { 1.0 }, [0; 4]);
    let (mut is_first, mut is_divided) = (true, false);
    while is_first || !rest.is_empty() {
        let divides = !is_first && rest.starts_with('/');
        if is_divided && !divides {
            return Err("each thing that divides needs its own `/`, as in \"3Mp/2/L\"".into());
        }
        if !is_first {
            rest = rest.strip_prefix(['/', '*', '·']).unwrap_or(rest).trim_start();
        }
        let (sign, digits) = (
            if divides { -1 } else { 1 },
            rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len()),
        );
        if let Some(k) = SYMBOLS.iter().position(|symbol| rest.starts_with(symbol.0)) {
            rest = &rest[SYMBOLS[k].0.len()..];
            let squared = rest.strip_prefix("^2");
            counts[k] += sign * if squared.is_some() { 2 } else { 1 };
            rest = squared.unwrap_or(rest);
        } else {
            let number = rest[..digits].parse::<f64>().ok().filter(|_| is_first || divides);
            let number = number.ok_or("in symbols, a quantity is a number times L, Mp, P or w")?;
            if divides && number == 0.0 {
                return Err("it divides by zero".into());
            }
            value = if divides { value / number } else { value * number };
            rest = &rest[digits..];
        }
        // In "3/2 L" the fraction is the number.
        (is_first, is_divided, rest) = (false, divides && counts != [0; 4], rest.trim_start());
    }
    let [mp, _, p, w] = counts;
    let powers = [0, 1].map(|k| {
        SYMBOLS.iter().zip(counts).map(|(symbol, count)| symbol.1[k] * count).sum::<i32>()
    });
    if counts != [0; 4] && (powers != wanted.powers[..2] || mp.min(p).min(w) < 0) {
        return Err("its symbols measure something else".into());
    }
    let load = [(p, LoadSymbol::P), (w, LoadSymbol::W)].into_iter().find(|symbol| symbol.0 > 0);
    Ok(Monomial { value, load: load.map(|symbol| symbol.1), has_mp: mp > 0 })
}
