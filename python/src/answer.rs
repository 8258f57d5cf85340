//! A result, and what can be asked of it beyond its JSON.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use rotula::{Audience, Picture, Report, Style};

use crate::frame::Frame;
use crate::options::Keywords;
use crate::points::{self, Columns, Envelope, Members};
use crate::refusal::{guarded, json, refused, wrong};
use crate::run;

#[expect(clippy::large_enum_variant, reason = "it is only ever held in an Arc")]
pub enum Found {
    Bounds(rotula::Bounds),
    Buckled(rotula::Buckled),
    Check(rotula::Check),
    Collapse(rotula::Collapse),
    Cycles(rotula::Cycles),
    Design(rotula::Design),
    Elastic(rotula::Elastic),
    History(rotula::History),
    Mechanisms(rotula::Mechanisms),
    Reserve(rotula::Reserve),
    Sections(rotula::SectionReport),
    Shakedown(rotula::Shakedown),
    Study(rotula::Study),
    Thrust(rotula::Thrust),
}

/// One expression for every kind of result, or one for those with a picture and one for the rest.
macro_rules! each {
    ($found:expr, $own:ident => $any:expr) => {
        each!($found, $own => $any, $own => $any)
    };
    ($found:expr, $picture:ident => $drawn:expr, $report:pat => $undrawn:expr) => {
        match $found {
            Found::Bounds($picture) => $drawn,
            Found::Buckled($picture) => $drawn,
            Found::Check($picture) => $drawn,
            Found::Collapse($picture) => $drawn,
            Found::Cycles($picture) => $drawn,
            Found::Design($picture) => $drawn,
            Found::Elastic($picture) => $drawn,
            Found::History($picture) => $drawn,
            Found::Mechanisms($picture) => $drawn,
            Found::Sections($picture) => $drawn,
            Found::Shakedown($picture) => $drawn,
            Found::Thrust($picture) => $drawn,
            Found::Reserve($report) => $undrawn,
            Found::Study($report) => $undrawn,
        }
    };
}

#[pyclass(frozen, module = "rotula._native")]
pub struct Answer(Arc<Found>);

impl Answer {
    pub fn new(found: Found) -> Self {
        Self(Arc::new(found))
    }

    fn apart<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Found) -> T + Send + 'static,
    ) -> PyResult<T> {
        let found = Arc::clone(&self.0);
        run::apart(py, move || work(&found))
    }

    fn style(&self, keywords: &Bound<'_, PyDict>) -> PyResult<Style> {
        let usual = match &*self.0 {
            Found::Mechanisms(own) => Some(own.usually_shown()),
            _ => None,
        };
        let top = Keywords(keywords).count("top")?.or(usual);
        Ok(top.into_iter().fold(Style::default(), Style::top))
    }

    /// What lies at a path into the JSON.
    fn find<T>(&self, path: &[String], find: fn(&Found, &[&str]) -> Option<T>) -> PyResult<T> {
        let steps: Vec<_> = path.iter().map(String::as_str).collect();
        let missing = || wrong(format!("this result has nothing at `{}`", path.join("/")));
        guarded(|| find(&self.0, &steps).ok_or_else(missing))
    }
}

#[pymethods]
impl Answer {
    fn json(&self, py: Python<'_>) -> PyResult<String> {
        guarded(|| py.detach(|| each!(&*self.0, own => json(own))))
    }

    fn warnings(&self) -> Vec<String> {
        each!(&*self.0, own => own.warnings().to_vec())
    }

    fn text(&self, keywords: &Bound<'_, PyDict>) -> PyResult<String> {
        let style = self.style(keywords)?;
        self.apart(keywords.py(), move |found| each!(found, own => own.text(style)))
    }

    fn svg(&self, keywords: &Bound<'_, PyDict>) -> PyResult<String> {
        let style = self.style(keywords)?;
        let draw = move |found: &Found| each!(found, own => Some(own.svg_with(style)), _ => None);
        self.apart(keywords.py(), draw)?.ok_or_else(|| wrong("this result has no picture"))
    }

    fn fragment(&self, py: Python<'_>) -> PyResult<String> {
        let style = self.style(&PyDict::new(py))?;
        self.apart(py, move |found| {
            each!(found, own => own.illustrated_fragment(style), own => own.html_fragment(style))
        })
    }

    fn page(&self, keywords: &Bound<'_, PyDict>) -> PyResult<String> {
        let readers = [("checker", Audience::Checker), ("class", Audience::Class)];
        let reader = Keywords(keywords).choice("reader", &readers)?;
        let page = self.apart(keywords.py(), move |found| {
            let Found::Study(study) = found else { return None };
            Some(reader.map_or_else(|| Ok(study.html()), |reader| study.html_for(reader)))
        })?;
        page.ok_or_else(|| wrong("this result is no report"))?.map_err(|own| refused(&own, None))
    }

    fn tables(&self, py: Python<'_>) -> PyResult<String> {
        json(&self.apart(py, |found| each!(found, own => own.tables()))?)
    }

    fn csv(&self, py: Python<'_>) -> PyResult<Vec<(String, String)>> {
        self.apart(py, |found| each!(found, own => own.csv()))
    }

    /// A whole result that this one holds.
    fn part(&self, path: Vec<String>) -> PyResult<Self> {
        self.find(&path, part).map(Self::new)
    }

    /// The frame that a design has sized.
    fn frame(&self) -> PyResult<Frame> {
        let Found::Design(design) = &*self.0 else { return Err(wrong("this result is no design")) };
        Ok(Frame { frame: Arc::new(design.frame().clone()), source: None })
    }

    fn members(&self, path: Vec<String>) -> PyResult<Members> {
        self.find(&path, points::members)
    }

    fn envelope(&self, path: Vec<String>) -> PyResult<Envelope> {
        self.find(&path, points::envelope)
    }

    /// How a point moves in the mechanism or the buckled shape at `path`.
    fn displacement(&self, path: Vec<String>, member: &str, at: Vec<f64>) -> PyResult<Columns> {
        let steps: Vec<_> = path.iter().map(String::as_str).collect();
        let moved = |at: f64| points::displacement(&self.0, &steps, member, at);
        guarded(|| points::sample(member, &at, None, moved))
    }
}

fn part(found: &Found, path: &[&str]) -> Option<Found> {
    Some(match (found, path) {
        (Found::Cycles(own), ["shakedown"]) => Found::Shakedown(own.shakedown.clone()),
        (Found::Design(own), ["check"]) => Found::Check(own.check.clone()?),
        (Found::Design(own), ["collapse"]) => Found::Collapse(own.collapse.clone()),
        (Found::Design(own), ["shakedown"]) => Found::Shakedown(own.shakedown.clone()?),
        (Found::Study(own), ["check"]) => Found::Check(own.check.clone()?),
        (Found::Study(own), ["collapse"]) => Found::Collapse(own.collapse.clone()?),
        (Found::Study(own), ["design"]) => Found::Design(own.design.clone()?),
        (Found::Study(own), ["elastic"]) => Found::Elastic(own.elastic.clone()?),
        (Found::Study(own), ["history"]) => Found::History(own.history.clone()?),
        (Found::Study(own), ["mechanisms"]) => Found::Mechanisms(own.mechanisms.clone()?),
        (Found::Study(own), ["thrust"]) => Found::Thrust(own.thrust.clone()?),
        _ => return None,
    })
}
