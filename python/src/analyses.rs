//! Each analysis, by the name of its command.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use rotula::{Options, SectionReport};

use crate::answer::{Answer, Found};
use crate::frame::{self, Frame};
use crate::options::Keywords;
use crate::refusal::{cancelled, guarded, refused, wrong};
use crate::{run, values};

type Analysis = Box<dyn FnOnce(&rotula::Frame, &Options) -> rotula::Result<Found> + Send>;

/// Runs one analysis, until Ctrl-C or until the event `cancel` is set.
#[pyfunction]
pub fn analyse(name: &str, frame: &Frame, keywords: &Bound<'_, PyDict>) -> PyResult<Answer> {
    let (py, keywords) = (keywords.py(), Keywords(keywords));
    let flag = Arc::new(AtomicBool::new(false));
    let options = keywords.options()?.cancel_when(Arc::clone(&flag));
    let analysis = named(name, &keywords)?;
    let problem = match keywords.name("combination")? {
        Some(combination) => frame.with_combination(&combination)?.frame,
        None => Arc::clone(&frame.frame),
    };
    let event: Option<Bound<PyAny>> = keywords.get("cancel", "an event")?;
    let is_wanted = || match &event {
        Some(event) if !event.hasattr("is_set")? => {
            Err(wrong(format!("`cancel` must be a threading.Event, not {event:?}")))
        }
        Some(event) if event.call_method0("is_set")?.is_truthy()? => Err(cancelled()),
        _ => Ok(()),
    };
    let outcome = run::while_wanted(py, is_wanted, move || analysis(&problem, &options));
    let outcome = outcome.inspect_err(|_| flag.store(true, Ordering::Relaxed))?;
    outcome.map(Answer::new).map_err(|error| frame.refused(&error))
}

fn named(name: &str, keywords: &Keywords) -> PyResult<Analysis> {
    fn of<T: 'static>(
        found: fn(T) -> Found,
        analysis: impl FnOnce(&rotula::Frame, &Options) -> rotula::Result<T> + Send + 'static,
    ) -> Analysis {
        Box::new(move |frame, options| analysis(frame, options).map(found))
    }
    Ok(match name {
        "collapse" => of(Found::Collapse, rotula::collapse),
        "design" => of(Found::Design, rotula::design),
        "check" => of(Found::Check, rotula::check),
        "mechanisms" => of(Found::Mechanisms, rotula::mechanisms),
        "elastic" => of(Found::Elastic, rotula::elastic),
        "history" => of(Found::History, rotula::history),
        "shakedown" => of(Found::Shakedown, rotula::shakedown),
        "thrust" => of(Found::Thrust, rotula::thrust),
        "report" => of(Found::Study, rotula::study),
        "reserve" => {
            let case = keywords.name("case")?.ok_or_else(|| wrong("name a `case` to multiply"))?;
            of(Found::Reserve, move |frame, options| rotula::reserve(frame, &case, options))
        }
        "cycles" => {
            let count = keywords.count("count")?.unwrap_or(0);
            let factors: Vec<f64> =
                keywords.get("factors", "a list of numbers")?.unwrap_or_default();
            of(Found::Cycles, move |frame, options| rotula::cycles(frame, count, &factors, options))
        }
        "bounds" => {
            let (hinges, moments) = (keywords.parsed("hinges")?, keywords.parsed("moments")?);
            if hinges.is_empty() == moments.is_empty() {
                return Err(wrong("a guess is either `hinges` or `moments`: give one of them"));
            }
            of(Found::Bounds, move |frame, options| match moments.is_empty() {
                true => rotula::trial_mechanism(frame, &hinges, options),
                false => rotula::trial_moments(frame, &moments, options),
            })
        }
        _ => return Err(wrong(format!("there is no analysis `{name}`"))),
    })
}

/// Each force's key, and its value as it would be typed.
type Forces = Vec<(String, String)>;

fn borrowed(forces: &Forces) -> Vec<(&str, &str)> {
    forces.iter().map(|(key, text)| (key.as_str(), text.as_str())).collect()
}

/// The properties of a built-in profile.
#[pyfunction]
pub fn profile(name: &str, steel: Option<&str>, forces: Forces) -> PyResult<Answer> {
    guarded(|| match SectionReport::of_loaded_profile(name, steel, &borrowed(&forces)) {
        Ok(report) => Ok(Answer::new(Found::Sections(report))),
        Err(error) => Err(refused(&error, None)),
    })
}

/// The properties of the sections of a frame, a file or a mapping.
#[pyfunction]
pub fn sections(subject: &Bound<'_, PyAny>, forces: Forces) -> PyResult<Answer> {
    let py = subject.py();
    let (read, source): (Box<dyn FnOnce() -> _ + Send>, _) =
        if let Ok(frame) = subject.cast::<Frame>() {
            let (frame, source) = (Arc::clone(&frame.get().frame), frame.get().source.clone());
            (Box::new(move || Ok(frame.section_report())), source)
        } else if let Ok(path) = subject.extract::<PathBuf>() {
            let source = Arc::new(frame::source(py, path)?);
            let own = Arc::clone(&source);
            (Box::new(move || own.sections()), Some(source))
        } else {
            let problem = guarded(|| values::problem(subject))?;
            (Box::new(move || problem.sections()), None)
        };
    match run::apart(py, move || read()?.under_typed(&borrowed(&forces)))? {
        Ok(report) => Ok(Answer::new(Found::Sections(report))),
        Err(error) => Err(refused(&error, source.as_deref())),
    }
}
