//! `rotula._native`: the library's calls, for the Python package to dress. It holds no mechanics.
//!
//! Problems come in as trees of values and results go out as JSON, so a new key needs no code here.

mod analyses;
mod answer;
mod frame;
mod options;
mod points;
mod refusal;
mod run;
mod values;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command line, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    refusal::guarded(|| Ok(py.detach(|| rotula::cli::run(arguments))))
}

/// The problem file's JSON Schema.
#[pyfunction]
fn schema() -> PyResult<String> {
    refusal::guarded(|| Ok(rotula::schema()))
}

/// Lets the tests see what becomes of a panic, in the caller's thread or in a worker.
#[cfg(debug_assertions)]
#[pyfunction]
fn _panic(py: Python<'_>, in_worker: bool) -> PyResult<()> {
    match in_worker {
        true => run::apart(py, || panic!("on purpose")),
        false => refusal::guarded(|| panic!("on purpose")),
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::analyses::{analyse, profile, sections};
    #[pymodule_export]
    use super::answer::Answer;
    #[pymodule_export]
    use super::frame::{Frame, template};
    #[pymodule_export]
    use super::points::{Envelope, Members};
    #[pymodule_export]
    use super::{command, schema};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[cfg(debug_assertions)]
    #[pymodule_init]
    fn init(module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        use pyo3::types::PyAnyMethods;
        // Set as an attribute, it stays out of `__all__`.
        module.setattr("_panic", pyo3::wrap_pyfunction!(super::_panic, module)?)
    }
}
