//! Python's values as those of a problem file.

use pyo3::prelude::*;
use pyo3::types::{
    PyBool, PyByteArray, PyBytes, PyDict, PyFloat, PyInt, PyList, PyMapping, PySequence, PyString,
    PyTuple,
};
use rotula::build::Value;

use crate::refusal::wrong;

/// Far deeper than any problem goes. It stops a list that holds itself.
const DEEPEST: usize = 16;

/// The way from the problem to a value, for messages.
struct Trail<'a> {
    step: &'a dyn std::fmt::Display,
    before: Option<&'a Trail<'a>>,
    depth: usize,
}

impl Trail<'_> {
    fn then<'a>(&'a self, step: &'a dyn std::fmt::Display) -> Trail<'a> {
        Trail { step, before: Some(self), depth: self.depth + 1 }
    }

    fn fault(&self, predicate: &str) -> PyErr {
        let trail = std::iter::successors(Some(self), |own| own.before);
        let mut steps: Vec<_> = trail.take(self.depth).map(|own| own.step.to_string()).collect();
        steps.reverse();
        match steps.is_empty() {
            true => wrong(format!("the problem {predicate}")),
            false => wrong(format!("`{}` {predicate}", steps.join("."))),
        }
    }
}

pub fn problem(object: &Bound<'_, PyAny>) -> PyResult<Value> {
    value(object, &Trail { step: &"", before: None, depth: 0 })
}

fn value(object: &Bound<'_, PyAny>, trail: &Trail) -> PyResult<Value> {
    if trail.depth > DEEPEST {
        Err(trail.fault("is nested too deeply"))
    } else if let Ok(words) = object.cast::<PyString>() {
        Ok(text(words, trail)?.into())
    } else if let Ok(flag) = object.cast::<PyBool>() {
        Ok(flag.is_true().into())
    } else if object.is_instance_of::<PyFloat>() || object.is_instance_of::<PyInt>() {
        number(object, trail)
    } else if object.is_none() {
        Ok(Value::NULL)
    } else if let Ok(dict) = object.cast_exact::<PyDict>() {
        table(&dict.items(), trail)
    } else if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
        list(object, trail)
    } else {
        unusual(object, trail)
    }
}

/// Only what is known to be a bare number is taken as one: `float()` would quietly strip the unit
/// from another library's quantity.
fn unusual(object: &Bound<'_, PyAny>, trail: &Trail) -> PyResult<Value> {
    let class = object.get_type();
    let module = class.module()?;
    let package = module.to_str()?.split('.').next().unwrap_or_default();
    let is_bytes = object.is_instance_of::<PyBytes>() || object.is_instance_of::<PyByteArray>();
    let is_array = ["numpy", "pandas", "array"].contains(&package) && object.hasattr("tolist")?;
    if let Ok(mapping) = object.cast::<PyMapping>() {
        table(&mapping.items()?, trail)
    } else if is_array {
        let plain = object.call_method0("tolist")?;
        // NumPy's long double has no plainer form.
        if plain.get_type().is(&class) { number(object, trail) } else { value(&plain, trail) }
    } else if ["decimal", "fractions"].contains(&package) {
        number(object, trail)
    } else if package == "datetime" || object.hasattr("__fspath__")? {
        Ok(text(&object.str()?, trail)?.into())
    } else if object.cast::<PySequence>().is_ok() && !is_bytes {
        list(object, trail)
    } else {
        let name = class.name()?;
        Err(trail.fault(&format!("must be a number, text, a list or a mapping, not a `{name}`")))
    }
}

fn text<'a>(words: &'a Bound<'_, PyString>, trail: &Trail) -> PyResult<&'a str> {
    words.to_str().map_err(|_| trail.fault("has text that is not valid Unicode"))
}

fn number(object: &Bound<'_, PyAny>, trail: &Trail) -> PyResult<Value> {
    let number = object.extract::<f64>();
    number.map(Value::from).map_err(|_| trail.fault("is beyond the range of numbers"))
}

fn list(object: &Bound<'_, PyAny>, trail: &Trail) -> PyResult<Value> {
    let items = object.try_iter()?.enumerate();
    let items = items.map(|(index, item)| value(&item?, &trail.then(&index)));
    Ok(Value::list(items.collect::<PyResult<Vec<_>>>()?))
}

fn table(items: &Bound<'_, PyList>, trail: &Trail) -> PyResult<Value> {
    let entry = |item: Bound<'_, PyAny>| {
        let (key, own): (Bound<PyAny>, Bound<PyAny>) = item.extract()?;
        let key = match (key.cast::<PyString>(), &key) {
            (Ok(words), _) => text(words, trail)?.to_owned(),
            (_, whole) => whole.extract::<i64>().map(|own| own.to_string()).map_err(|_| {
                trail.fault(&format!("has the key {key:?}, which is not text or a whole number"))
            })?,
        };
        let own = value(&own, &trail.then(&key))?;
        Ok((key, own))
    };
    Ok(Value::table(items.iter().map(entry).collect::<PyResult<Vec<_>>>()?))
}
