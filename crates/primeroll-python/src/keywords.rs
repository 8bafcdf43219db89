//! The keyword arguments that calls share.
//!
//! They come in groups. A group has a type that takes them from [`Keywords`], an arm of [`signature`] that shows them
//! to `help` and `inspect`, and a `TypedDict` in `_native.pyi`. A call names only its groups.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::integer::Integer;
use crate::interpreter::call;

/// The first lines of a docstring, from which Python reads a built-in function's signature.
macro_rules! signature {
    (@Wanted) => { ", tuplet=None, pattern=None, mod=None, residue=None" };
    (@Job) => { ", threads=None, progress=None" };
    ($name:ident($positional:literal, $($group:ident),+)) => {
        concat!(stringify!($name), "(", $positional, ", *", $(signature!(@$group),)+ ")\n--\n")
    };
}
pub(crate) use signature;

/// The `**keywords` of a call that no group has taken yet. PyO3 makes the dict anew for each call.
pub(crate) struct Keywords<'py>(Option<Bound<'py, PyDict>>);

impl<'py> Keywords<'py> {
    /// The keyword `name`, unless it is absent or `None`.
    pub(crate) fn take(&mut self, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        let Some(dict) = &self.0 else { return Ok(None) };
        let Some(value) = dict.get_item(name)? else { return Ok(None) };
        dict.del_item(name)?;
        Ok(Some(value).filter(|value| !value.is_none()))
    }

    /// The keyword `name` as an integer, unless it is absent or `None`.
    pub(crate) fn take_integer(&mut self, name: &str) -> PyResult<Option<Integer>> {
        let Some(value) = self.take(name)? else { return Ok(None) };
        value.extract::<Integer>().map(Some).inspect_err(|error| {
            // Exceptions have notes from Python 3.11.
            if let Ok(add_note) = error.value(value.py()).getattr("add_note") {
                _ = call(&add_note, (format!("while processing '{name}'"),));
            }
        })
    }
}

/// Keyword arguments that are read together.
pub(crate) trait Group: Sized {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self>;
}

impl<A: Group, B: Group> Group for (A, B) {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        Ok((A::take(keywords)?, B::take(keywords)?))
    }
}

/// Reads the `**keywords` of `function`, and refuses any that are not in the group.
pub(crate) fn parse<G: Group>(function: &str, keywords: Option<Bound<'_, PyDict>>) -> PyResult<G> {
    let mut keywords = Keywords(keywords);
    let group = G::take(&mut keywords)?;
    match keywords.0.and_then(|left| left.iter().next()) {
        Some((name, _)) => {
            Err(PyTypeError::new_err(format!("{function}() got an unexpected keyword argument '{name}'")))
        }
        None => Ok(group),
    }
}
