//! Refusals and panics, as the exceptions of `rotula.errors`.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

use pyo3::prelude::*;
use rotula::{Buckled, Source};
use serde::Serialize;
use serde_json::json;

use crate::answer::{Answer, Found};

/// Runs `work`, with any panic as an `InternalError`.
pub fn guarded<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|cause| Err(panicked(cause)))
}

pub fn panicked(cause: Box<dyn Any + Send>) -> PyErr {
    let words = cause.downcast_ref::<String>().map(String::as_str);
    let words = words.or(cause.downcast_ref::<&str>().copied()).unwrap_or("no cause was given");
    plain("internal", &format!("a fault in Rotula stopped the run: {words}"))
}

/// A wrong argument.
pub fn wrong(message: impl AsRef<str>) -> PyErr {
    plain("input", message.as_ref())
}

pub fn cancelled() -> PyErr {
    plain("cancelled", "the run was cancelled")
}

/// The library's refusal of a problem whose text, if it had one, is `source`.
pub fn refused(error: &rotula::Error, source: Option<&Source>) -> PyErr {
    let mut diagnostics = error.diagnostics().to_vec();
    for place in diagnostics.iter_mut().filter_map(|diagnostic| diagnostic.place.as_mut()) {
        // Python counts characters where Rust counts bytes.
        let characters = |bytes: usize| {
            let before = source.and_then(|source| source.text().get(..bytes));
            before.map_or(bytes, |text| text.chars().count())
        };
        place.span = characters(place.span.start)..characters(place.span.end);
    }
    let about = json!({ "kind": error.kind(), "text": error.to_string(), "faults": diagnostics });
    let buckled = Buckled::of(error).map(|own| Answer::new(Found::Buckled(own.clone())));
    exception(&about, buckled)
}

/// The JSON of a result or a view.
pub fn json(value: &impl Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(|error| plain("internal", &error.to_string()))
}

fn plain(kind: &str, message: &str) -> PyErr {
    exception(&json!({ "kind": kind, "text": message, "faults": [{ "message": message }] }), None)
}

fn exception(about: &serde_json::Value, buckled: Option<Answer>) -> PyErr {
    Python::attach(|py| {
        let errors = py.import("rotula.errors");
        let made =
            errors.and_then(|own| own.call_method1("_refusal", (about.to_string(), buckled)));
        made.map_or_else(|failure| failure, PyErr::from_value)
    })
}
