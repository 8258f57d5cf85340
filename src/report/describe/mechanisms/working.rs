//! A mechanism's hinges, recipe and equation of virtual work, written as on a blackboard.

use indexmap::IndexMap;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::kinematics;
use crate::mechanisms::{Demand, LoadWork, Mechanism};
use crate::model::Frame;
use crate::report::describe::factor;
use crate::results::Hinge;
use crate::units::Units;
use crate::words::{self, number};

const WIDTH: usize = 84;
/// A side of an equation with more terms than this is given only as its total.
const MOST_TERMS: usize = 24;

/// `2θ`, `θ` or `−0.5θ`.
pub(super) fn multiple(value: f64, symbol: &str) -> String {
    let size = Some(number(value.abs())).filter(|size| size != "1" || symbol.is_empty());
    format!("{}{}{symbol}", if value < 0.0 { "−" } else { "" }, size.unwrap_or_default())
}

/// The terms of a sum, each but the first with its sign: `a`, `+ b`, `− c`.
pub(super) fn signed(terms: impl IntoIterator<Item = String>) -> Vec<String> {
    let sign = |(k, term): (usize, String)| match term.strip_prefix('−') {
        _ if k == 0 => term,
        Some(size) => format!("− {size}"),
        None => format!("+ {term}"),
    };
    let terms = terms.into_iter().enumerate().map(sign).collect_vec();
    if terms.is_empty() { vec!["0".into()] } else { terms }
}

/// Joins pieces with spaces into lines, indenting the first by `indent` and the others by more.
pub(in crate::report::describe) fn flow(
    indent: usize,
    pieces: impl IntoIterator<Item = String>,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + piece.width() <= WIDTH => {
                *line += &format!(" {piece}")
            }
            Some(_) => lines.push(" ".repeat(indent + 4) + &piece),
            None => lines.push(" ".repeat(indent) + &piece),
        }
    }
    lines
}

/// The first `MOST_TERMS` of `terms`, and how many `noun`s are left out.
fn abridged(mut terms: Vec<String>, noun: &str) -> Vec<String> {
    if terms.len() > MOST_TERMS + 1 {
        let rest = terms.split_off(MOST_TERMS).len();
        terms.push(format!("… ({rest} more {noun}s)"));
    }
    terms
}

/// `sway`, `+ 2 beam BD`; for an independent mechanism, its name.
pub(super) fn recipe(mechanism: &Mechanism) -> Vec<String> {
    let Some(of) = &mechanism.of else { return vec![mechanism.name.clone()] };
    let part = |(name, &share): (&str, &f64)| {
        let times = if number(share.abs()) == "1" { "" } else { " × " };
        multiple(share, &format!("{times}{name}"))
    };
    abridged(signed(of.iter().map(part)), "term")
}

/// The mechanism's name, and how it is made.
pub(super) fn heading(mechanism: &Mechanism) -> Vec<String> {
    if mechanism.of.is_none() {
        return vec![mechanism.name.clone()];
    }
    let mut pieces = [vec![format!("{} =", mechanism.name)], recipe(mechanism)].concat();
    if let (Some(last), closed @ [_, more @ ..]) = (pieces.last_mut(), &mechanism.closed[..]) {
        last.push(',');
        let plural = if more.is_empty() { "" } else { "s" };
        pieces.extend(
            format!("closing the hinge{plural} at {}", words::list(closed))
                .split(' ')
                .map(String::from),
        );
    }
    flow(0, pieces)
}

/// How one mechanism's quantities are written.
#[derive(Clone, Copy)]
pub(in crate::report) struct Notation<'a> {
    mechanism: &'a Mechanism,
    units: Units,
    /// θ is an angle, unless nothing turns and δ is a length.
    symbol: &'static str,
}

impl<'a> Notation<'a> {
    pub fn new(mechanism: &'a Mechanism, units: Units) -> Self {
        let turns = mechanism.hinges.iter().any(|hinge| hinge.rotation != 0.0);
        Self { mechanism, units, symbol: if turns { "θ" } else { "δ" } }
    }

    /// `4`, or in symbols `0.5L`.
    pub fn length(self, value: f64) -> String {
        multiple(value, if self.units.is_symbolic() { "L" } else { "" })
    }

    /// The size of a rotation.
    pub fn angle(self, value: f64) -> String {
        let per = if self.symbol == "δ" && self.units.is_symbolic() { "/L" } else { "" };
        multiple(value.abs(), self.symbol) + per
    }

    /// The size of a displacement.
    pub fn shift(self, value: f64) -> String {
        multiple(
            value.abs(),
            if self.symbol == "θ" && self.units.is_symbolic() { "Lθ" } else { self.symbol },
        )
    }

    pub fn travel(self, term: &LoadWork) -> String {
        if term.axis == 2 { self.angle(term.travel) } else { self.shift(term.travel) }
    }

    /// `10λ`; `10` if it is constant or it is the strength that is sought; in symbols, `2P`.
    pub fn load(self, term: &LoadWork) -> String {
        multiple(term.load, self.load_symbol(term.grows, term.axis == 2))
    }

    fn load_symbol(self, grows: bool, is_moment: bool) -> &'static str {
        match self.units.load {
            Some(load) => load.spellings()[1 + usize::from(is_moment)],
            None if grows && self.mechanism.demand.is_none() => "λ",
            None => "",
        }
    }

    /// A strength that is given.
    fn strength(self, value: f64, is_moment: bool) -> String {
        multiple(
            value,
            if self.units.is_symbolic() { ["Mp/L", "Mp"][usize::from(is_moment)] } else { "" },
        )
    }

    fn loads_total(self) -> Vec<String> {
        let Mechanism { external_work, constant_work, .. } = *self.mechanism;
        let parts = [(external_work, true), (constant_work, false)]
            .into_iter()
            .filter(|part| part.0 != 0.0);
        signed(
            parts.map(|(work, grows)| multiple(work, self.load_symbol(grows, self.symbol == "θ"))),
        )
    }

    fn external(self) -> Vec<String> {
        let sign = |term: &LoadWork| if term.travel < 0.0 { "−" } else { "" };
        signed(
            self.mechanism
                .terms
                .iter()
                .map(|term| format!("{}{}·{}", sign(term), self.load(term), self.travel(term))),
        )
    }

    fn amount(self, hinge: &Hinge) -> String {
        if hinge.rotation == 0.0 { self.shift(hinge.extension) } else { self.angle(hinge.rotation) }
    }

    /// The strength of each hinge: `20`, `2Mp` or `(0.4Mp(a) + 0.6Mp(b))`.
    fn capacities(self) -> Vec<String> {
        let sum = |parts: &Vec<(String, f64)>| {
            let text = parts.iter().map(|(symbol, times)| multiple(*times, symbol)).join(" + ");
            if parts.len() > 1 { format!("({text})") } else { text }
        };
        let given = |hinge: &Hinge| {
            self.strength((hinge.moment + hinge.axial).abs(), hinge.rotation != 0.0)
        };
        match &self.mechanism.demand {
            Some(demand) => demand.strengths.iter().map(sum).collect(),
            None => self.mechanism.hinges.iter().map(given).collect(),
        }
    }

    /// `20(θ + 2θ) + 36·θ`, in pieces between which a line may break.
    fn internal(self) -> Vec<String> {
        let mut groups: IndexMap<String, Vec<String>> = IndexMap::new();
        for (hinge, capacity) in self.mechanism.hinges.iter().zip(self.capacities()) {
            groups.entry(capacity).or_default().push(self.amount(hinge));
        }
        signed(groups.into_iter().flat_map(|(capacity, mut amounts)| {
            if let [first, .., last] = &mut amounts[..] {
                *first =
                    format!("{capacity}{}({first}", if capacity.ends_with(')') { "·" } else { "" });
                last.push(')');
            } else {
                amounts[0] = format!("{capacity}·{}", amounts[0]);
            }
            amounts
        }))
    }

    /// The equation with each side summed: `65λ = 120`, or `120θ = 6Mpθ`.
    pub fn totals(self) -> String {
        let Some(demand) = &self.mechanism.demand else {
            return format!(
                "{} = {}",
                self.loads_total().join(" "),
                self.strength(self.mechanism.internal_work, self.symbol == "θ")
            );
        };
        let absorbed = demand
            .unknowns
            .iter()
            .map(|(symbol, times)| multiple(*times, &format!("{symbol}{}", self.symbol)));
        let work =
            multiple(demand.work, &format!("{}{}", self.load_symbol(true, true), self.symbol));
        format!("{work} = {}", signed(absorbed).join(" "))
    }

    /// `λ = 2`, `P = 6 Mp/L`, `Mp = 20`, or an inequality.
    pub fn conclusion(self) -> Option<String> {
        let load_factor = self.mechanism.load_factor?;
        Some(match &self.mechanism.demand {
            None => self
                .units
                .load_at(load_factor)
                .unwrap_or_else(|| format!("λ = {}", factor(load_factor))),
            Some(Demand { work: ..=0.0, .. }) => "the given sections alone resist it".into(),
            Some(Demand { mp: Some(mp), .. }) => needed(self.units, *mp),
            Some(demand) => self.inequality(demand),
        })
    }

    pub fn inequality(self, demand: &Demand) -> String {
        let terms = demand
            .unknowns
            .iter()
            .map(|(symbol, times)| multiple(*times, &format!(" {symbol}")).trim_start().to_owned());
        format!(
            "{} ≥ {}",
            signed(terms).join(" "),
            multiple(demand.work, self.load_symbol(true, true))
        )
    }
}

/// `Mp = 20`, or in symbols `Mp = (1/6) PL`.
pub(in crate::report) fn needed(units: Units, mp: f64) -> String {
    units.moment_needed(mp).unwrap_or_else(|| format!("Mp = {}", factor(mp)))
}

pub(super) fn sentence(indent: usize, text: &str) -> Vec<String> {
    flow(indent, text.split(' ').map(String::from))
}

/// The kinematics, the hinges, the equation and what follows from it.
pub(in crate::report::describe) fn working(
    mechanism: &Mechanism,
    frame: &Frame,
    indent: usize,
) -> Vec<String> {
    let notation = Notation::new(mechanism, frame.units);
    let hinge = |(k, (label, hinge)): (usize, (&String, &Hinge))| {
        let comma = if k + 1 < mechanism.hinges.len() { "," } else { "" };
        let slack = match (hinge.slack, &hinge.support) {
            (false, _) => "",
            (true, None) => " (slack)",
            (true, Some(_)) => " (lifts off)",
        };
        let sign = if hinge.rotation + hinge.extension < 0.0 { "−" } else { "" };
        format!("{sign}{} at {label}{slack}{comma}", notation.amount(hinge))
    };
    let mut lines = mechanism
        .links
        .iter()
        .flat_map(|link| sentence(indent, &kinematics::link(notation, link)))
        .collect_vec();
    let hinges = mechanism.labels.iter().zip(&mechanism.hinges).enumerate().map(hinge);
    lines.extend(flow(indent, abridged(hinges.collect(), "hinge")));
    if !mechanism.internal_work.is_finite() {
        lines.extend(flow(
            indent,
            ["part of it cannot yield this way, so it has no load factor".into()],
        ));
        return lines;
    }
    let Some(conclusion) = notation.conclusion() else {
        let loads = if mechanism.constant_work == 0.0 { "loads" } else { "growing loads" };
        let hence = if mechanism.demand.is_some() {
            "it asks for no strength"
        } else {
            "it has no load factor"
        };
        lines.extend(flow(indent, [format!("the {loads} do no work, so {hence}")]));
        return lines;
    };
    if !mechanism.links.is_empty() {
        let loads = mechanism
            .terms
            .iter()
            .map(|term| kinematics::load(notation, frame, &mechanism.links, term));
        lines.extend(loads.flat_map(|text| sentence(indent, &text)));
    }
    let (external, internal) = (notation.external(), notation.internal());
    let is_simple = external.len() == 1
        && notation.capacities().iter().all_equal()
        && mechanism.demand.is_none();
    let mut equations = Vec::new();
    if external.len().max(internal.len()) <= MOST_TERMS {
        equations.push([external, vec!["=".into()], internal].concat());
    }
    if equations.is_empty() || !is_simple {
        equations.push(notation.totals().split(' ').map(String::from).collect());
    }
    if let Some(last) = equations.last_mut() {
        last.last_mut().into_iter().for_each(|piece| piece.push(','));
        last.push(format!("so {conclusion}"));
    }
    lines.extend(equations.into_iter().flat_map(|pieces| flow(indent, pieces)));
    lines
}

/// The mechanism's virtual work as an equation of equilibrium between the critical sections.
pub(super) fn equilibrium(mechanism: &Mechanism, units: Units) -> Vec<String> {
    let notation = Notation::new(mechanism, units);
    let lever = if units.is_symbolic() && notation.symbol == "θ" { "L·" } else { "" };
    let term = |(label, hinge): (&String, &Hinge)| match hinge.rotation {
        0.0 => multiple(hinge.extension, &format!("{lever}N[{}]", label.replace("@axial", ""))),
        rotation => multiple(rotation, &format!("M[{label}]")),
    };
    let forces = abridged(signed(mechanism.labels.iter().zip(&mechanism.hinges).map(term)), "term");
    flow(
        0,
        [vec![format!("{}:", mechanism.name)], forces, vec!["=".into()], notation.loads_total()]
            .concat(),
    )
}
