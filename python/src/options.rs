//! Keyword arguments, with wrong ones refused as any other input is.

use std::str::FromStr;
use std::time::Duration;

use pyo3::conversion::FromPyObjectOwned;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rotula::{Options, Solver};

use crate::refusal::{refused, wrong};

/// `None` stands for an argument that is not given.
pub struct Keywords<'a, 'py>(pub &'a Bound<'py, PyDict>);

impl<'py> Keywords<'_, 'py> {
    pub fn get<T: FromPyObjectOwned<'py>>(&self, key: &str, what: &str) -> PyResult<Option<T>> {
        let Some(given) = self.0.get_item(key)?.filter(|own| !own.is_none()) else {
            return Ok(None);
        };
        given
            .extract()
            .map(Some)
            .map_err(|_| wrong(format!("`{key}` must be {what}, not {given:?}")))
    }

    pub fn number(&self, key: &str) -> PyResult<Option<f64>> {
        self.get(key, "a number")
    }

    pub fn count(&self, key: &str) -> PyResult<Option<usize>> {
        self.get(key, "a positive whole number")
    }

    pub fn flag(&self, key: &str) -> PyResult<bool> {
        Ok(self.get(key, "True or False")?.unwrap_or(false))
    }

    pub fn name(&self, key: &str) -> PyResult<Option<String>> {
        self.get(key, "a name")
    }

    /// One of `choices`, in any letter case.
    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> PyResult<Option<T>> {
        let names = choices.iter().map(|(name, _)| format!("\"{name}\""));
        let what = || format!("one of {}", names.collect::<Vec<_>>().join(", "));
        let Some(word) = self.name(key)? else { return Ok(None) };
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&word));
        let unknown = || wrong(format!("`{key}` must be {}, not \"{word}\"", what()));
        found.map(|&(_, choice)| Some(choice)).ok_or_else(unknown)
    }

    /// A list of what the command line takes as repeated flags.
    pub fn parsed<T: FromStr<Err = rotula::Error>>(&self, key: &str) -> PyResult<Vec<T>> {
        let texts: Vec<String> = self.get(key, "a list of names")?.unwrap_or_default();
        texts.iter().map(|text| text.parse().map_err(|error| refused(&error, None))).collect()
    }

    pub fn options(&self) -> PyResult<Options> {
        const SOLVERS: [(&str, Solver); 3] =
            [("auto", Solver::Auto), ("simplex", Solver::Simplex), ("interior", Solver::Interior)];
        let limit = |seconds: f64| match Duration::try_from_secs_f64(seconds) {
            Ok(limit) => Ok(limit),
            Err(_) => {
                Err(wrong(format!("`time_limit` must be a number of seconds, not {seconds}")))
            }
        };
        let options = Options::default()
            .midspan(self.flag("midspan")?)
            .working(self.flag("working")?)
            .shakedown(self.flag("shakedown")?)
            .elastic(self.flag("elastic")?)
            .second_order(self.flag("second_order")?);
        let options = self.choice("solver", &SOLVERS)?.into_iter().fold(options, Options::solver);
        let options = self.number("until")?.into_iter().fold(options, Options::until);
        let options = self.count("refine")?.into_iter().fold(options, Options::refine);
        let options = self.count("stations")?.into_iter().fold(options, Options::stations);
        let limit = self.number("time_limit")?.map(limit).transpose()?;
        Ok(limit.into_iter().fold(options, Options::time_limit))
    }
}
