//! One over the load factor, unproved, for a search among the positions of moving loads.

use super::{Fields, unproven};
use crate::collapse::Loaded;
use crate::error::Result;
use crate::model::{Frame, Term};
use crate::solver::Failure;
use crate::statics::{Actions, Loading, Part, Parts, Redundants, Statics};

pub(crate) struct Severity<'a> {
    statics: &'a Statics<'a>,
    redundants: &'a Redundants,
    /// Each combination's terms, and those loads of theirs that do not move.
    still: Vec<(&'a [Term], Parts<Loading>)>,
    is_on_axles: bool,
}

impl<'a> Severity<'a> {
    /// `frame` has the geometry of `statics`. If the factor `is_on_axles`, it multiplies them alone.
    pub fn new(
        statics: &'a Statics<'a>,
        redundants: &'a Redundants,
        frame: &'a Frame,
        is_on_axles: bool,
    ) -> Self {
        let still = frame.combinations.iter().map(|combination| {
            let of_part = |part: Part| {
                let is_own =
                    |term: &&Term| (term.constant || is_on_axles) == (part == Part::Constant);
                Loading::new(frame, combination.terms.iter().filter(is_own))
            };
            (&combination.terms[..], Parts::from_fn(of_part))
        });
        Self { statics, redundants, still: still.collect(), is_on_axles }
    }

    /// `trial` is that frame with one combination, whose last terms are the axles where they stand.
    pub fn of(&self, trial: &Frame) -> Result<f64> {
        let combination = &trial.combinations[0];
        let alike = self.still.iter().filter(|(terms, _)| combination.terms.starts_with(terms));
        let Some((terms, still)) = alike.max_by_key(|(terms, _)| terms.len()) else {
            return Err(unproven(Failure::Failed("a position has no combination".into())));
        };
        let mut loading = still.clone();
        for term in &combination.terms[terms.len()..] {
            let part =
                if term.constant && !self.is_on_axles { Part::Constant } else { Part::Growing };
            for &load in &trial.cases[term.case].loads {
                loading[part].add(trial, load, term.factor);
            }
        }
        let actions = Actions::from_loadings(trial, &combination.name, loading);
        let loaded = Loaded::with_sections(self.statics, trial, actions)?;
        match Fields::new(&loaded, self.redundants).at_collapse() {
            Ok(field) => Ok(field.map_or(0.0, |field| field.factors.growing.max(0.0).recip())),
            // The analysis of this position will say why.
            Err(Failure::Infeasible) => Ok(f64::INFINITY),
            Err(failure) => Err(unproven(failure)),
        }
    }
}
