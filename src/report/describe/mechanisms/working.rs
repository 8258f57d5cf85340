//! A mechanism's hinges, recipe and equation of virtual work, written as on a blackboard.

use indexmap::IndexMap;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::mechanisms::{LoadWork, Mechanism};
use crate::report::describe::factor;
use crate::results::Hinge;
use crate::words::{self, number};

const WIDTH: usize = 84;
/// A side of an equation with more terms than this is given only as its total.
const MOST_TERMS: usize = 24;

/// `2θ`, `θ` or `−0.5θ`.
fn multiple(value: f64, symbol: &str) -> String {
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

/// θ is an angle, unless nothing turns and δ is a length.
fn symbol(mechanism: &Mechanism) -> &'static str {
    if mechanism.hinges.iter().any(|hinge| hinge.rotation != 0.0) { "θ" } else { "δ" }
}

/// The hinges, the equation and the load factor.
pub(in crate::report::describe) fn working(mechanism: &Mechanism, indent: usize) -> Vec<String> {
    let symbol = symbol(mechanism);
    let hinge = |(k, (label, hinge)): (usize, (&String, &Hinge))| {
        let comma = if k + 1 < mechanism.hinges.len() { "," } else { "" };
        let slack = match (hinge.slack, &hinge.support) {
            (false, _) => "",
            (true, None) => " (slack)",
            (true, Some(_)) => " (lifts off)",
        };
        format!("{} at {label}{slack}{comma}", multiple(hinge.rotation + hinge.extension, symbol))
    };
    let hinges = mechanism.labels.iter().zip(&mechanism.hinges).enumerate().map(hinge);
    let mut lines = flow(indent, abridged(hinges.collect(), "hinge"));
    if !mechanism.internal_work.is_finite() {
        lines.extend(flow(
            indent,
            ["part of it cannot yield this way, so it has no load factor".into()],
        ));
        return lines;
    }
    let Some(load_factor) = mechanism.load_factor else {
        let loads = if mechanism.constant_work == 0.0 { "loads" } else { "growing loads" };
        lines.extend(flow(indent, [format!("the {loads} do no work, so it has no load factor")]));
        return lines;
    };
    let (external, internal) =
        (external(&mechanism.terms, symbol), internal(&mechanism.hinges, symbol));
    let is_simple = external.len() == 1 && mechanism.hinges.iter().map(capacity).all_equal();
    let mut equations = Vec::new();
    if external.len().max(internal.len()) <= MOST_TERMS {
        equations.push([external, vec!["=".into()], internal].concat());
    }
    if equations.is_empty() || !is_simple {
        equations.push(
            [loads_total(mechanism), vec![format!("= {}", number(mechanism.internal_work))]]
                .concat(),
        );
    }
    if let Some(last) = equations.last_mut().and_then(|pieces| pieces.last_mut()) {
        *last += &format!(", so λ = {}", factor(load_factor));
    }
    lines.extend(equations.into_iter().flat_map(|pieces| flow(indent, pieces)));
    lines
}

/// The mechanism's virtual work as an equation of equilibrium between the critical sections.
pub(super) fn equilibrium(mechanism: &Mechanism) -> Vec<String> {
    let term = |(label, hinge): (&String, &Hinge)| match hinge.rotation {
        0.0 => multiple(hinge.extension, &format!("N[{}]", label.replace("@axial", ""))),
        rotation => multiple(rotation, &format!("M[{label}]")),
    };
    let forces = abridged(signed(mechanism.labels.iter().zip(&mechanism.hinges).map(term)), "term");
    flow(
        0,
        [vec![format!("{}:", mechanism.name)], forces, vec!["=".into()], loads_total(mechanism)]
            .concat(),
    )
}

fn loads_total(mechanism: &Mechanism) -> Vec<String> {
    let parts = [(mechanism.external_work, "λ"), (mechanism.constant_work, "")];
    signed(
        parts.into_iter().filter(|part| part.0 != 0.0).map(|(work, symbol)| multiple(work, symbol)),
    )
}

fn external(terms: &[LoadWork], symbol: &str) -> Vec<String> {
    signed(terms.iter().map(|term| {
        let load = multiple(term.load.copysign(term.travel), if term.grows { "λ" } else { "" });
        format!("{load}·{}", multiple(term.travel.abs(), symbol))
    }))
}

fn capacity(hinge: &Hinge) -> String {
    number((hinge.moment + hinge.axial).abs())
}

/// `20(θ + 2θ) + 36·θ`, in pieces between which a line may break.
fn internal(hinges: &[Hinge], symbol: &str) -> Vec<String> {
    let mut groups: IndexMap<String, Vec<String>> = IndexMap::new();
    for hinge in hinges {
        let amount = multiple((hinge.rotation + hinge.extension).abs(), symbol);
        groups.entry(capacity(hinge)).or_default().push(amount);
    }
    signed(groups.into_iter().flat_map(|(capacity, mut amounts)| {
        if let [first, .., last] = &mut amounts[..] {
            *first = format!("{capacity}({first}");
            last.push(')');
        } else {
            amounts[0] = format!("{capacity}·{}", amounts[0]);
        }
        amounts
    }))
}
