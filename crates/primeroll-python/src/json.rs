//! The results of `map_reduce` as they are saved and compared. Each comes back with its own type, bit for bit.

use std::fmt;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::interpreter::{call, import};

/// How many containers may lie within each other. It also stops at one that holds itself.
const DEPTH_MAX: usize = 20;

/// A JSON value of Python's. Tuples, and keys that are not strings, are kept too.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Json {
    None,
    Bool(bool),
    Int(i128),
    /// An `int` that is too large for that. Python limits the decimal digits that it converts.
    Hex(String),
    Float(f64),
    Str(String),
    List(Vec<Json>),
    Tuple(Vec<Json>),
    Dict(Entries),
}

impl Json {
    /// It refuses subclasses, which would not come back as they were.
    pub(crate) fn of(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        Self::at_depth(object, 0)
    }

    fn at_depth(object: &Bound<'_, PyAny>, depth: usize) -> PyResult<Self> {
        if depth > DEPTH_MAX {
            return Err(PyValueError::new_err(format!(
                "a result to save or check may be {DEPTH_MAX} levels deep at most"
            )));
        }
        let inner = |item: Bound<'_, PyAny>| Self::at_depth(&item, depth + 1);
        Ok(if object.is_none() {
            Self::None
        } else if let Ok(flag) = object.cast_exact::<PyBool>() {
            Self::Bool(flag.is_true())
        } else if let Ok(int) = object.cast_exact::<PyInt>() {
            match int.extract() {
                Ok(small) => Self::Int(small),
                Err(_) => Self::Hex(call(&import(object.py(), "builtins", "hex")?, (int,))?.extract()?),
            }
        } else if let Ok(float) = object.cast_exact::<PyFloat>() {
            Self::Float(float.value())
        } else if let Ok(text) = object.cast_exact::<PyString>() {
            Self::Str(text.extract()?)
        } else if let Ok(list) = object.cast_exact::<PyList>() {
            Self::List(list.iter().map(inner).collect::<PyResult<_>>()?)
        } else if let Ok(tuple) = object.cast_exact::<PyTuple>() {
            Self::Tuple(tuple.iter().map(inner).collect::<PyResult<_>>()?)
        } else if let Ok(dict) = object.cast_exact::<PyDict>() {
            let entries = dict.copy()?.iter().map(|(key, value)| Ok((inner(key)?, inner(value)?)));
            Self::Dict(Entries(entries.collect::<PyResult<_>>()?))
        } else {
            return Err(PyTypeError::new_err(format!(
                "a result to save or check must be made of None, bool, int, float, str, list, tuple and dict, but this \
                 one holds a {}. Convert it in f, as with int(), dict() or tolist()",
                object.get_type().fully_qualified_name()?
            )));
        })
    }

    pub(crate) fn to_object<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let objects = |items: &[Self]| items.iter().map(|item| item.to_object(py)).collect::<PyResult<Vec<_>>>();
        match self {
            Self::None => Ok(py.None().into_bound(py)),
            Self::Bool(flag) => flag.into_bound_py_any(py),
            Self::Int(int) => int.into_bound_py_any(py),
            Self::Hex(digits) => call(py.get_type::<PyInt>().as_any(), (digits, 16)),
            Self::Float(float) => float.into_bound_py_any(py),
            Self::Str(text) => text.into_bound_py_any(py),
            Self::List(items) => objects(items)?.into_bound_py_any(py),
            Self::Tuple(items) => Ok(PyTuple::new(py, objects(items)?)?.into_any()),
            Self::Dict(Entries(entries)) => {
                let dict = PyDict::new(py);
                for (key, value) in entries {
                    dict.set_item(key.to_object(py)?, value.to_object(py)?)?;
                }
                Ok(dict.into_any())
            }
        }
    }
}

/// A dict's entries in their order. They are saved as a map, so that a check ignores that order, as `==` does.
#[derive(Clone, Debug)]
pub(crate) struct Entries(Vec<(Json, Json)>);

impl Serialize for Entries {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the entries of a dict")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
