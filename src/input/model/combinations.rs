//! Reads `combinations`.

use std::collections::{HashMap, HashSet};

use super::en1990;
use super::loads::Cases;
use crate::input::text::value::excerpt;
use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::names::Names;
use crate::input::values::quantity::RATIO;
use crate::input::values::spelling::suggestion;
use crate::model::{Combination, Term};

/// The most combinations that a code or a pattern may make.
pub(super) const MOST_COMBINATIONS: usize = 5000;

/// Never empty; a faulty one is a stand-in.
pub(super) fn read(table: Option<Field>, cases: &Cases) -> Vec<Combination> {
    if let Some(code) = table.filter(|table| table.as_text().is_some()) {
        return by_code(code, cases)
            .filter(|all| !all.is_empty())
            .unwrap_or_else(|| vec![everywhere("default", Vec::new())]);
    }
    let names = Names::of("combination", table);
    if names.len() == 0 {
        let all = everywhere(
            "default",
            (0..cases.list.len()).map(|case| Term::growing(case, 1.0)).collect(),
        );
        let field = |case: usize| Field { key: "", ..cases.first_uses[case] };
        if let Some(case) = cases.list.iter().position(|case| case.nature.kind.is_some()) {
            let slip = "is in a case with a `kind`, but is not factored; add combinations = \"EN 1990\" at the top of the file";
            field(case).warn("unfactored cases", slip);
        }
        if let Some((case, clash)) = clash(&all, cases) {
            field(case).fault(format!(
                "acts with every other, as there are no `combinations`, but {clash}"
            ));
        }
        return vec![all];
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
    read.into_iter().zip(names.iter()).map(or_stand_in).collect()
}

fn everywhere(name: &str, terms: Vec<Term>) -> Combination {
    Combination { service: true, ..Combination::ultimate(name, terms) }
}

fn by_code(field: Field, cases: &Cases) -> Option<Vec<Combination>> {
    field.keyword(&[("EN 1990", ()), ("EN1990", ())])?;
    let unknown = cases
        .list
        .iter()
        .zip(cases.first_uses.values())
        .filter(|(case, _)| case.nature.kind.is_none());
    // A faulty `kind` has been reported already.
    for (case, load) in unknown.filter(|_| field.context.is_sound()).collect::<Vec<_>>() {
        let name = excerpt(&case.name);
        Field { key: "", ..*load }
            .fault(format!("is in case `{name}`, whose `kind` EN 1990 needs"))
            .hint(format!("under `[cases]`, write for example {name} = {{ kind = \"imposed\" }}"));
    }
    let all = en1990::combinations(&cases.list, MOST_COMBINATIONS);
    if all.is_none() {
        field
            .fault(format!("would be more than {MOST_COMBINATIONS}"))
            .hint("put the cases that never act together, such as winds, in one `group`");
    }
    all
}

/// The second of two cases of one group that act in a combination, and a clause that says so.
fn clash(combination: &Combination, cases: &Cases) -> Option<(usize, String)> {
    let acting = combination.terms.iter().filter(|term| term.factor != 0.0).map(|term| term.case);
    let mut groups = HashMap::new();
    acting.into_iter().find_map(|case| {
        let group = cases.list[case].nature.group.as_ref()?;
        let [first, second] =
            [groups.insert(group, case)?, case].map(|case| &cases.list[case].name);
        Some((
            case,
            format!("`{first}` and `{second}` are in group `{group}` and never act together"),
        ))
    })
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
        let case = cases.find(
            case,
            Field { key: "", ..factor },
            &format!("uses case `{}`,", excerpt(case)),
        );
        Some(Term {
            factor: factor.quantity(RATIO)?,
            case: case?,
            constant: constant.contains(&index),
        })
    };
    let terms: Vec<_> = factors.iter().enumerate().map(term).collect();
    let combination = Combination {
        name: name.into(),
        terms: terms.into_iter().collect::<Option<_>>()?,
        ultimate: states.iter().any(|&state| state != Some(false)),
        service: states.iter().any(|&state| state != Some(true)),
        arranges: None,
    };
    if let Some((_, clash)) = clash(&combination, cases) {
        field.fault(format!("cannot be: {clash}"));
    }
    Some(combination)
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
