//! A frame: the ways to one, and what can be read of it.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use rotula::{Source, Template, TemplateKind};

use crate::options::Keywords;
use crate::refusal::{guarded, json, refused, wrong};
use crate::{points, run, values};

#[pyclass(frozen, module = "rotula._native")]
pub struct Frame {
    pub frame: Arc<rotula::Frame>,
    /// The text that the places of its faults refer to.
    pub source: Option<Arc<Source>>,
}

impl Frame {
    pub fn refused(&self, error: &rotula::Error) -> PyErr {
        refused(error, self.source.as_deref())
    }

    fn of(py: Python<'_>, source: Source) -> PyResult<Self> {
        let (source, own) = (Arc::new(source.clone()), source);
        let frame = run::apart(py, move || own.frame())?;
        let frame = Arc::new(frame.map_err(|error| refused(&error, Some(&source)))?);
        Ok(Self { frame, source: Some(source) })
    }

    fn apart<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&rotula::Frame) -> rotula::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let frame = Arc::clone(&self.frame);
        run::apart(py, move || work(&frame))?.map_err(|error| self.refused(&error))
    }
}

pub fn source(py: Python<'_>, path: PathBuf) -> PyResult<Source> {
    run::apart(py, || Source::read(path))?.map_err(|error| refused(&error, None))
}

#[pymethods]
impl Frame {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        Self::of(py, source(py, path)?)
    }

    #[staticmethod]
    fn parse(py: Python<'_>, text: &[u8], name: &str) -> PyResult<Self> {
        let source = guarded(|| Source::from_bytes(text, name).map_err(|own| refused(&own, None)));
        Self::of(py, source?)
    }

    #[staticmethod]
    fn build(py: Python<'_>, problem: &Bound<'_, PyAny>) -> PyResult<Self> {
        guarded(|| {
            let problem = values::problem(problem)?;
            let frame = py.detach(|| problem.frame()).map_err(|error| refused(&error, None))?;
            Ok(Self { frame: Arc::new(frame), source: None })
        })
    }

    pub fn with_combination(&self, name: &str) -> PyResult<Self> {
        guarded(|| {
            let frame = self.frame.with_combination(name).map_err(|error| self.refused(&error))?;
            Ok(Self { frame: Arc::new(frame), source: self.source.clone() })
        })
    }

    fn warnings(&self) -> Vec<String> {
        self.frame.warnings().to_vec()
    }

    fn is_grillage(&self) -> bool {
        self.frame.is_grillage()
    }

    fn model(&self) -> PyResult<String> {
        guarded(|| json(&self.frame.model()))
    }

    fn position(&self, member: &str, distances: Vec<f64>) -> PyResult<points::Columns> {
        guarded(|| points::sample(member, &distances, None, |at| self.frame.position(member, at)))
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        self.apart(py, |frame| Ok(frame.svg()))
    }

    fn to_toml(&self, py: Python<'_>) -> PyResult<String> {
        self.apart(py, rotula::Frame::to_toml)
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        self.apart(py, rotula::Frame::to_json)
    }

    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.apart(py, |frame| frame.write(path))
    }
}

/// The problem file that `rotula new` writes.
#[pyfunction]
pub fn template(keywords: &Bound<'_, PyDict>) -> PyResult<String> {
    const KINDS: &[(&str, TemplateKind)] = &[
        ("arch", TemplateKind::Arch),
        ("beam", TemplateKind::Beam),
        ("portal", TemplateKind::Portal),
        ("gable", TemplateKind::Gable),
        ("grillage", TemplateKind::Grillage),
        ("tower", TemplateKind::Tower),
        ("truss", TemplateKind::Truss),
        ("warehouse", TemplateKind::Warehouse),
    ];
    let keywords = Keywords(keywords);
    let kind = keywords.choice("template", KINDS)?.ok_or_else(|| wrong("name a template"))?;
    let mut template = Template::new(kind);
    template.span = keywords.number("span")?;
    template.height = keywords.number("height")?;
    template.rise = keywords.number("rise")?;
    template.bays = keywords.count("bays")?;
    template.storeys = keywords.count("storeys")?;
    template.panels = keywords.count("panels")?;
    template.blocks = keywords.count("blocks")?;
    template.load = keywords.number("load")?;
    template.pitch = keywords.number("pitch")?;
    template.spacing = keywords.number("spacing")?;
    template.snow = keywords.number("snow")?;
    template.wind = keywords.number("wind")?;
    template.for_design = keywords.flag("unsized")?;
    guarded(|| template.text().map_err(|error| refused(&error, None)))
}
