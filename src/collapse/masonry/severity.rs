//! One over the load factor, unproved, for a search among the positions of moving loads.

use super::{Fields, unproven};
use crate::collapse::Loaded;
use crate::error::Result;
use crate::model::{Frame, Term};
use crate::solver::Failure;
use crate::statics::{Actions, Field, Loading, Part, Parts, Redundants, Statics};

pub(crate) struct Severity<'a> {
    statics: &'a Statics<'a>,
    redundants: &'a Redundants,
    /// By combination.
    still: Vec<Still>,
    is_on_axles: bool,
}

/// The loads of one combination that do not move.
struct Still {
    terms: usize,
    loading: Parts<Loading>,
    /// A safe field under the constant ones alone.
    safe: Option<Field>,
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
            let loading = Parts::from_fn(|part| {
                let is_own =
                    |term: &&Term| (term.constant || is_on_axles) == (part == Part::Constant);
                Loading::new(frame, combination.terms.iter().filter(is_own))
            });
            let safe = frame.trains_in(combination).next().and_then(|_| {
                let actions = Actions::from_loadings(frame, "", loading.clone());
                let loaded = Loaded::with_sections(statics, frame, actions).ok()?;
                Fields::new(&loaded, redundants).standing(0.0).ok()?
            });
            Still { terms: combination.terms.len(), loading, safe }
        });
        Self { statics, redundants, still: still.collect(), is_on_axles }
    }

    /// `trial` is that frame with just this combination, whose last terms are the axles where they stand.
    pub fn of(&self, trial: &Frame, combination: usize) -> Result<f64> {
        let (still, combination) = (&self.still[combination], &trial.combinations[0]);
        let (mut loading, mut safe) = (still.loading.clone(), still.safe.as_ref());
        for term in &combination.terms[still.terms..] {
            let part =
                if term.constant && !self.is_on_axles { Part::Constant } else { Part::Growing };
            safe = safe.filter(|_| part == Part::Growing);
            for &load in &trial.cases[term.case].loads {
                loading[part].add(trial, load, term.factor);
            }
        }
        let actions = Actions::from_loadings(trial, &combination.name, loading);
        let loaded = Loaded::with_sections(self.statics, trial, actions)?;
        match Fields::about(&loaded, self.redundants, safe).at_collapse() {
            Ok(field) => Ok(field.map_or(0.0, |field| field.factors.growing.max(0.0).recip())),
            // The analysis of this position will say why.
            Err(Failure::Infeasible) => Ok(f64::INFINITY),
            Err(failure) => Err(unproven(failure)),
        }
    }
}
