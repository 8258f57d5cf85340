//! Reads `combinations`.

use std::collections::HashSet;

use super::loads::Cases;
use crate::input::text::value::excerpt;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::input::values::quantity::RATIO;
use crate::input::values::spelling::{composed, suggestion};
use crate::model::{Combination, Term};
use crate::words::list;

pub(super) struct Combinations<'a> {
    /// Never empty; a faulty one is a stand-in.
    pub list: Vec<Combination>,
    /// Empty when the one combination is the default.
    pub names: Names<'a>,
}

pub(super) fn read<'a>(table: Option<Field<'a>>, cases: &Cases) -> Combinations<'a> {
    let names = Names::of("combination", table);
    if names.len() == 0 {
        let terms = (0..cases.list.len()).map(|case| Term { case, factor: 1.0, constant: false });
        return Combinations { list: vec![everywhere("default", terms.collect())], names };
    }
    let read: Vec<_> = names.iter().map(|(name, field)| combination(name, field, cases)).collect();
    if read.iter().all(Option::is_some) {
        let used: HashSet<_> =
            read.iter().flatten().flat_map(|c| &c.terms).map(|term| term.case).collect();
        for (_, (name, field)) in
            cases.first_uses.iter().enumerate().filter(|(case, _)| !used.contains(case))
        {
            let hint = match field.key {
                "" => "give the load a `case`, or add `default` to a combination's `factors`",
                _ => "add it to a combination's `factors`, with 0 to leave it out on purpose",
            };
            let load = Field { key: "", ..*field };
            load.fault(format!("is in case `{name}`, which no combination uses")).hint(hint);
        }
    }
    let or_stand_in =
        |(read, (name, _)): (Option<_>, _)| read.unwrap_or_else(|| everywhere(name, Vec::new()));
    Combinations { list: read.into_iter().zip(names.iter()).map(or_stand_in).collect(), names }
}

fn everywhere(name: &str, terms: Vec<Term>) -> Combination {
    Combination { name: name.into(), terms, ultimate: true, service: true }
}

fn combination(name: &str, field: Field, cases: &Cases) -> Option<Combination> {
    let table = field.table(keys::COMBINATION)?;
    let mut states = vec![Some(true)];
    if let Some(words) = table.get("limit").and_then(Field::one_or_more) {
        states = words
            .iter()
            .map(|word| word.keyword(&[("ultimate", true), ("service", false)]))
            .collect();
    }
    let factors_field = table.require("factors")?;
    let factors = Names::of("factor", Some(factors_field));
    if factors.len() == 0 {
        if factors_field.is_table() {
            factors_field
                .fault("is empty")
                .hint("write, for example, `factors = { dead = 1.35, live = 1.5 }`");
        }
        return None;
    }
    let constant = table
        .get("constant")
        .and_then(|names| if names.is_list() { names.list() } else { Some(vec![names]) });
    let constant: HashSet<_> =
        constant.into_iter().flatten().filter_map(|case| held(case, &factors)).collect();
    let term = |(index, (case, factor)): (usize, (&str, Field))| {
        let factor = Field { key: case, owner: field.owner, ..factor };
        let case = find_case(case, Field { key: "", ..factor }, cases);
        Some(Term {
            factor: factor.quantity(RATIO)?,
            case: case?,
            constant: constant.contains(&index),
        })
    };
    let terms: Vec<_> = factors.iter().enumerate().map(term).collect();
    Some(Combination {
        name: name.into(),
        terms: terms.into_iter().collect::<Option<_>>()?,
        ultimate: states.iter().any(|&state| state != Some(false)),
        service: states.iter().any(|&state| state != Some(true)),
    })
}

fn held(case: Field, factors: &Names) -> Option<usize> {
    let name = case.name()?;
    let index = factors.index(&name);
    if index.is_none() {
        case.fault(format!("names `{}`, which is not among its `factors`", excerpt(&name)))
            .hint_with(|| suggestion(&name, factors.iter().map(|(name, _)| name)));
    }
    index
}

fn find_case(name: &str, combination: Field, cases: &Cases) -> Option<usize> {
    let index = cases.first_uses.get_index_of(composed(name).as_ref());
    if index.is_none() {
        let known = || cases.first_uses.keys().map(String::as_str);
        let all =
            || (!cases.list.is_empty()).then(|| format!("the loads' cases are {}", list(known())));
        combination
            .fault(format!("uses case `{}`, which no load belongs to", excerpt(name)))
            .hint_with(|| suggestion(name, known()).or_else(all));
    }
    index
}
