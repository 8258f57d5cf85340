//! One value of the tree, read as a number, a name, a keyword or a list.
//!
//! A reader that returns `None` has noted the fault.

use std::borrow::Cow;
use std::fmt;

use itertools::Itertools;

use super::quantity::{self, Dimension, symbolic};
use super::spelling::{same_word, suggestion};
use crate::input::text::context::{Context, Fault};
use crate::input::text::numeral;
use crate::input::text::value::{Data, Offset, Value, excerpt};
use crate::units::Units;
use crate::words::figures;

/// Sizes outside this range, other than zero, would overflow or vanish in the analyses' products.
const SMALLEST: f64 = 1e-30;
const LARGEST: f64 = 1e30;
/// The most entries in any one table or list.
pub(crate) const MOST_ITEMS: usize = 200_000;

#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    pub context: &'a Context<'a>,
    pub value: &'a Value,
    pub at: Offset,
    /// Empty when the value is the owner itself.
    pub key: &'a str,
    pub owner: Owner<'a>,
}

/// The part of the problem that a value belongs to.
#[derive(Clone, Copy)]
pub(crate) enum Owner<'a> {
    Problem,
    Named(&'static str, &'a str),
    /// Counted from 1.
    Numbered(&'static str, usize),
}

impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (excerpt(self.key).as_str(), self.owner) {
            ("", Owner::Problem) => f.write_str("the problem"),
            (key, Owner::Problem) => write!(f, "`{key}`"),
            ("", Owner::Named(noun, name)) => write!(f, "{noun} `{}`", excerpt(name)),
            ("", Owner::Numbered(noun, number)) => write!(f, "{noun} {number}"),
            (key, _) => write!(f, "`{key}` of {}", Self { key: "", ..*self }),
        }
    }
}

impl<'a> Field<'a> {
    pub fn root(value: &'a Value, context: &'a Context<'a>) -> Self {
        Self { context, value, at: None, key: "", owner: Owner::Problem }
    }

    /// Notes a fault whose sentence has this field as its subject.
    pub fn fault(self, predicate: impl fmt::Display) -> Fault<'a> {
        self.context.fault(self.at, format!("{self} {predicate}"))
    }

    /// Notes a warning whose sentence has this field as its subject.
    pub fn warn(self, kind: &'static str, predicate: impl fmt::Display) {
        self.context.warn(kind, self.at, format!("{self} {predicate}"));
    }

    pub fn expected(self, what: &str) -> Fault<'a> {
        self.fault(format!("must be {what}, not {}", self.value.data.describe()))
    }

    /// The value if it is text; no fault otherwise.
    pub fn as_text(self) -> Option<&'a str> {
        match &self.value.data {
            Data::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn is_list(self) -> bool {
        matches!(self.value.data, Data::List(_))
    }

    pub fn is_table(self) -> bool {
        matches!(self.value.data, Data::Table(_))
    }

    /// Text, or a whole number standing for its digits.
    pub fn name(self) -> Option<Cow<'a, str>> {
        match &self.value.data {
            Data::Text(text) => Some(text.into()),
            Data::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
                Some(number.to_string().into())
            }
            _ => {
                self.expected("a name in quotes");
                None
            }
        }
    }

    pub fn flag(self) -> Option<bool> {
        match self.value.data {
            Data::Flag(flag) => Some(flag),
            Data::Text(_) => self.keyword(&[("true", true), ("false", false)]),
            _ => {
                self.expected("true or false");
                None
            }
        }
    }

    /// One of `choices`, in any letter case.
    pub fn keyword<T: Copy>(self, choices: &[(&str, T)]) -> Option<T> {
        let typed = &numeral::plain(self.as_text().unwrap_or_default());
        let found = choices.iter().find(|(word, _)| same_word(word, typed));
        if found.is_none() {
            let words = choices.iter().map(|&(word, _)| word);
            let quoted = words.clone().map(|word| format!("\"{word}\"")).join(", ");
            self.expected(&format!("one of {quoted}")).hint_with(|| suggestion(typed, words));
        }
        found.map(|&(_, meaning)| meaning)
    }

    /// A quantity in the problem's units that may be infinite.
    pub fn unbounded(self, dimension: Dimension) -> Option<f64> {
        let Dimension { noun, example, .. } = dimension;
        let hint =
            || format!("write a bare number or, with its unit, something like \"{example}\"");
        let hint = || (dimension != quantity::RATIO).then(hint);
        let number = match &self.value.data {
            Data::Number(number) => *number,
            Data::Text(text)
                if self.context.units.get().is_symbolic()
                    && dimension.takes_symbols()
                    && text != "inf" =>
            {
                self.in_symbols(text, dimension)?
            }
            Data::Text(text) => quantity::parse(text, dimension, self.context.units.get())
                .map_err(|why| {
                    self.fault(format!("must be {noun}, not \"{}\": {why}", excerpt(text)))
                        .hint_with(hint);
                })
                .ok()?,
            _ => {
                self.expected(noun).hint_with(hint);
                return None;
            }
        };
        if number.is_nan() {
            self.fault("is nan, which is not a number");
            return None;
        }
        if number.is_finite() && number.abs() > LARGEST {
            self.fault(format!("is larger than the limit of {LARGEST:e}"));
            return None;
        }
        Some(if number.abs() < SMALLEST { 0.0 } else { number })
    }

    /// The multiple of its symbols that a quantity is. Loads are all in P or all in w, and strengths
    /// in Mp, since only then is the answer one formula.
    fn in_symbols(self, text: &str, dimension: Dimension) -> Option<f64> {
        let read = symbolic::parse(text, dimension).map_err(|why| {
            self.fault(format!("must be {}, not \"{}\": {why}", dimension.noun, excerpt(text)))
                .hint("write something like \"L/2\", \"-3P\", \"2wL\" or \"1.5Mp\"");
        });
        let (read, units) = (read.ok()?, self.context.units.get());
        let is_load =
            matches!(self.owner, Owner::Numbered("load", _)) || self.key.starts_with("mp_");
        let (fault, hint) = match read.load {
            _ if is_load && read.has_mp => ("is in Mp", "give it in P or in w"),
            Some(_) if !is_load => (
                "is in the symbol of the loads",
                "give a strength in Mp, or leave `mp` out to have it found",
            ),
            Some(own) if units.load.is_some_and(|other| other != own) => (
                "mixes P with w, whose ratio is not given",
                "write every load in one of them, as in `fy = \"-2wL\"` or `wy = \"-P/L\"`",
            ),
            load => {
                self.context.units.set(Units { load: units.load.or(load), ..units });
                return Some(read.value);
            }
        };
        self.fault(fault).hint(hint);
        None
    }

    /// A finite quantity in the problem's units.
    pub fn quantity(self, dimension: Dimension) -> Option<f64> {
        self.must(self.unbounded(dimension)?, "finite", f64::is_finite)
    }

    /// A finite quantity above zero.
    pub fn positive(self, dimension: Dimension) -> Option<f64> {
        self.must(self.quantity(dimension)?, "positive", |number| number > 0.0)
    }

    /// `number`, if it passes a `test` that `adjective` describes.
    pub fn must(self, number: f64, adjective: &str, test: impl Fn(f64) -> bool) -> Option<f64> {
        if !test(number) {
            self.fault(format!("must be {adjective}, not {}", figures(number, 7)));
            return None;
        }
        Some(number)
    }

    pub fn list(self) -> Option<Vec<Self>> {
        let Data::List(items) = &self.value.data else {
            self.expected("a list in square brackets");
            return None;
        };
        let items = items.iter().map(|value| Self { value, at: value.at, ..self });
        self.within_limit(items.len()).then(|| items.collect())
    }

    /// A list that is not empty, or one value standing for a list of one.
    pub fn one_or_more(self) -> Option<Vec<Self>> {
        let items = if self.is_list() { self.list()? } else { vec![self] };
        if items.is_empty() {
            self.fault("is an empty list");
            return None;
        }
        Some(items)
    }

    /// The entries of a list such as `[[loads]]`, which messages call by their number.
    pub fn numbered(self, noun: &'static str) -> Vec<Self> {
        let items = if self.is_table() { vec![self] } else { self.list().unwrap_or_default() };
        let own = |(item, number)| Self { key: "", owner: Owner::Numbered(noun, number), ..item };
        items.into_iter().zip(1..).map(own).collect()
    }

    /// Exactly two values, each taken by `read`. `form` shows them, as in `[x, y]`.
    pub fn pair(self, form: &str, read: impl Fn(Self) -> Option<f64>) -> Option<[f64; 2]> {
        let items = if self.is_list() { self.list()? } else { Vec::new() };
        if let [first, second] = items[..] {
            let (first, second) = (read(first), read(second));
            return Some([first?, second?]);
        }
        let hint = "a decimal comma splits a number in two: write 5.5, not 5,5";
        self.expected(&format!("two values, {form}"))
            .hint_with(|| (items.len() > 2).then(|| hint.into()));
        None
    }

    /// Two quantities, or one that stands for both.
    pub fn one_or_pair(self, form: &str, dimension: Dimension) -> Option<[f64; 2]> {
        if self.is_list() {
            return self.pair(form, |item| item.quantity(dimension));
        }
        self.quantity(dimension).map(|both| [both; 2])
    }

    pub fn within_limit(self, entries: usize) -> bool {
        if entries > MOST_ITEMS {
            self.fault(format!("has {entries} entries, more than the limit of {MOST_ITEMS}"));
        }
        entries <= MOST_ITEMS
    }
}
