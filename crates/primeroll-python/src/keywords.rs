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
    (@Groups) => { ", tuplet=None, pattern=None, forms=None" };
    (@Smooth) => { ", smooth=None" };
    (@Wanted) => { concat!(signature!(@Groups), ", mod=None, residue=None") };
    (@OrSmooth) => { concat!(signature!(@Wanted), signature!(@Smooth)) };
    (@Dtype) => { ", dtype=None" };
    (@Certainty) => { ", probable=False" };
    (@Job) => { concat!(", threads=None, progress=None, memory_limit=None", signature!(@Certainty)) };
    (@Shard) => { ", shard=None" };
    (@CheckedJob) => { concat!(signature!(@Job), ", check=False") };
    (@LongJob) => { concat!(signature!(@CheckedJob), signature!(@Shard), ", state=None, save_every=None") };
    ($name:ident($positional:literal, $($own:literal,)? $($group:ident),+)) => {
        concat!(stringify!($name), "(", $positional, ", *", $(", ", $own,)? $(signature!(@$group),)+ ")\n--\n")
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

    /// Whether the keyword `name` is given, and true.
    pub(crate) fn take_flag(&mut self, name: &str) -> PyResult<bool> {
        let Some(value) = self.take(name)? else { return Ok(false) };
        value.extract().map_err(|_| PyTypeError::new_err(format!("{name} must be True or False")))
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

macro_rules! tuple_of_groups {
    ($($group:ident),+) => {
        impl<$($group: Group),+> Group for ($($group),+) {
            fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
                Ok(($($group::take(keywords)?),+))
            }
        }
    };
}
tuple_of_groups!(A, B);
tuple_of_groups!(A, B, C);
tuple_of_groups!(A, B, C, D);

/// Why a call does not take a keyword that others do.
fn reason(function: &str, keyword: &str) -> Option<&'static str> {
    Some(match (function, keyword) {
        ("nth_prime", "state" | "save_every" | "shard") => {
            "Its range is not known beforehand. Count up to an estimate with prime_pi, and go on with after="
        }
        (_, "state" | "save_every" | "check") => {
            "Only a call with one result for a range can be saved or checked, such as count or map_reduce"
        }
        (_, "shard") => "Give each process its own part of the argument",
        ("factor" | "divisors", "threads" | "progress" | "memory_limit") => "It factors one number, on one thread",
        (_, "every") => "Only count, count_by_residue and sum have running totals",
        ("count", "of") => "To add up a function, use sum. With is_square_free, that counts those integers",
        ("primes" | "iter_primes", "smooth") => "Use smooth_numbers, or prime_chunks",
        _ => return None,
    })
}

/// Reads the `**keywords` of `function`, and refuses any that are not in the group.
pub(crate) fn parse<G: Group>(function: &str, keywords: Option<Bound<'_, PyDict>>) -> PyResult<G> {
    let mut keywords = Keywords(keywords);
    let group = G::take(&mut keywords)?;
    match keywords.0.and_then(|left| left.iter().next()) {
        Some((name, _)) => {
            let reason = reason(function, &name.to_string()).map(|reason| format!(". {reason}")).unwrap_or_default();
            Err(PyTypeError::new_err(format!("{function}() got an unexpected keyword argument '{name}'{reason}")))
        }
        None => Ok(group),
    }
}
