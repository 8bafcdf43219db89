//! Matches that are collected, and then turned into an array.

use std::convert::Infallible;
use std::ops::ControlFlow;

use numpy::PyArrayMethods;
use primeroll::input::Integer;
use primeroll::wide::WideSpan;
use primeroll::{Error, Order, Sieve};
use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;

use crate::dtype::Dtype;
use crate::integer::to_int;
use crate::interpreter::{call, import};
use crate::selection::Wanted;
use crate::target::array_of;

/// Where some consecutive matches start.
pub(crate) enum Starts {
    Narrow(Vec<u64>),
    Wide(Vec<u128>),
}

/// `u64` or `u128`.
pub(crate) trait Start: Integer + TryFrom<u128> + Send {
    fn wrap(starts: Vec<Self>) -> Starts;
}

impl Start for u64 {
    fn wrap(starts: Vec<Self>) -> Starts {
        Starts::Narrow(starts)
    }
}

impl Start for u128 {
    fn wrap(starts: Vec<Self>) -> Starts {
        Starts::Wide(starts)
    }
}

impl Starts {
    /// Those of the matches from `starts`.
    pub(crate) fn find(sieve: Sieve, wanted: &Wanted, starts: WideSpan) -> Result<Self, Error> {
        let Some(span) = wanted.range_of(starts).to_narrow() else {
            return collect(sieve, wanted, starts, Order::Ascending).map(Self::Wide);
        };
        let mut all = Vec::new();
        let pack = |starts: &[u64], parcel: &mut Vec<u64>| parcel.extend_from_slice(starts);
        wanted.apply(sieve).stream(span.range(), Order::Ascending, pack, append_to(&mut all))?;
        Ok(Self::Narrow(all))
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Narrow(starts) => starts.len(),
            Self::Wide(starts) => starts.len(),
        }
    }

    pub(crate) fn at(&self, index: usize) -> u128 {
        match self {
            Self::Narrow(starts) => starts[index].into(),
            Self::Wide(starts) => starts[index],
        }
    }
}

/// Where the matches from `starts` start.
pub(crate) fn collect(sieve: Sieve, wanted: &Wanted, starts: WideSpan, order: Order) -> Result<Vec<u128>, Error> {
    let mut all = Vec::new();
    let pack = |starts: &[u128], parcel: &mut Vec<u128>| parcel.extend_from_slice(starts);
    wanted.apply(sieve).stream_wide(wanted.range_of(starts).range(), order, pack, append_to(&mut all))?;
    Ok(all)
}

pub(crate) fn append_to<T>(all: &mut Vec<T>) -> impl FnMut(&mut Vec<T>) -> ControlFlow<Infallible> {
    |parcel| {
        all.append(parcel);
        ControlFlow::Continue(())
    }
}

/// How the matches of a call stand in its arrays.
#[derive(Clone)]
pub(crate) struct Layout {
    pub(crate) wanted: Wanted,
    pub(crate) dtype: Dtype,
}

impl Layout {
    /// It refuses a `span` whose matches need objects, unless those are asked for.
    pub(crate) fn new(wanted: Wanted, dtype: Option<Dtype>, span: Option<WideSpan>) -> PyResult<Self> {
        let dtype = dtype.unwrap_or(Dtype::Uint64);
        if dtype != Dtype::Object && span.is_some_and(|span| !wanted.is_narrow(span)) {
            return Err(PyOverflowError::new_err(
                "arrays of integers go up to 2**64 - 1. Above that, give dtype=object, or use iter_primes",
            ));
        }
        Ok(Self { wanted, dtype })
    }

    /// The array of the matches at `starts`.
    pub(crate) fn array<'py>(&self, py: Python<'py>, starts: Starts) -> PyResult<Bound<'py, PyAny>> {
        let shape = self.wanted.shape(starts.len());
        let members = |starts: Starts| (0..starts.len()).flat_map(move |index| self.wanted.members(starts.at(index)));
        if self.dtype == Dtype::Object {
            let objects =
                members(starts).map(|member| to_int(py, member).map(Bound::unbind)).collect::<PyResult<_>>()?;
            return Ok(array_of(py, objects)?.reshape(shape)?.into_any());
        }
        self.check_holds(starts.len().checked_sub(1).map(|last| [starts.at(0), starts.at(last)]))?;
        let words = match starts {
            Starts::Narrow(starts) if !self.wanted.is_grouped() => starts,
            starts => members(starts).map(|member| member as u64).collect(),
        };
        self.convert(array_of(py, words)?.reshape(shape)?.into_any())
    }

    /// Fails unless the type holds the members of the first and the last match, at `ends`. One of those is the largest.
    pub(crate) fn check_holds(&self, ends: Option<[u128; 2]>) -> PyResult<()> {
        let largest = ends.into_iter().flatten().flat_map(|start| self.wanted.members(start)).max();
        largest.map_or(Ok(()), |largest| self.dtype.check_holds(largest.into()))
    }

    /// An array of `uint64` in this type, which holds all of its `words`.
    pub(crate) fn convert<'py>(&self, words: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        if self.dtype == Dtype::Uint64 {
            return Ok(words);
        }
        call(&import(words.py(), "primeroll._arrays", "convert_words")?, (words, self.dtype.name()))
    }
}
