//! The profiles that a problem can name, each integrated once however many sections use it.

use std::collections::HashMap;
use std::sync::Arc;

use super::{catalogue, report};
use crate::error::Diagnostic;
use crate::input::text::value::excerpt;
use crate::input::values::field::Field;
use crate::input::values::table::Table;
use crate::section::{Axis, Catalogue, Geometry, Profile};

/// Candidates over all sections. Past this, memory runs out long before a search could end.
const MOST_CANDIDATES: usize = 1_000_000;

/// A profile's canonical name and its geometry in the problem's units.
type Found = (String, Arc<Geometry>);

pub(super) struct Profiles {
    catalogue: Catalogue,
    /// False when a catalogue is faulty, so that a name missing from it is no new fault.
    complete: bool,
    integrated: Integrated,
    candidates: usize,
}

#[derive(Default)]
struct Integrated(HashMap<(String, Axis), Arc<Geometry>>);

impl Profiles {
    /// The built-in profiles and those of the problem's `catalogues`.
    pub fn read(problem: &Table) -> Self {
        let mut catalogue = Catalogue::default();
        let files = problem.get("catalogues").map_or(Some(Vec::new()), Field::one_or_more);
        let mut complete = files.is_some();
        for file in files.into_iter().flatten() {
            complete &= catalogue::read(file, &mut catalogue);
        }
        Self { catalogue, complete, integrated: Integrated::default(), candidates: 0 }
    }

    /// The profile that `field` names.
    pub fn named(&mut self, field: Field, axis: Axis) -> Option<Found> {
        let found = self.catalogue.profile(&excerpt(&field.name()?));
        let profile = noting(found, field, self.complete)?;
        self.integrated.get(&profile, axis, field)
    }

    /// The profiles of the family that `field` names.
    pub fn family(&mut self, field: Field, axis: Axis) -> Option<Vec<Found>> {
        if self.candidates > MOST_CANDIDATES {
            return None;
        }
        let found = self.catalogue.family(&excerpt(&field.name()?));
        let profiles = noting(found, field, self.complete)?;
        self.candidates += profiles.len();
        if self.candidates > MOST_CANDIDATES {
            let limit = format!("takes the profiles to choose from past {MOST_CANDIDATES}");
            field.fault(limit).hint("let members share sections");
            return None;
        }
        profiles.into_iter().map(|profile| self.integrated.get(profile, axis, field)).collect()
    }
}

impl Integrated {
    fn get(&mut self, profile: &Profile, axis: Axis, field: Field) -> Option<Found> {
        let key = (profile.name.clone(), axis);
        if !self.0.contains_key(&key) {
            let upright = profile.geometry(field.context.units.get().length);
            let geometry = upright.and_then(|g| g.about(axis).map_err(Diagnostic::new));
            self.0.insert(key.clone(), Arc::new(noting(geometry, field, true)?));
        }
        let geometry = self.0[&key].clone();
        Some((key.0, geometry))
    }
}

fn noting<T>(found: Result<T, Diagnostic>, field: Field, is_news: bool) -> Option<T> {
    found.map_err(|fault| is_news.then(|| report(field, fault))).ok()
}
