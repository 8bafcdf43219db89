//! The arguments `tuplet`, `pattern`, `mod` and `residue`.

use primeroll::Selection;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::integer::Integer;
use crate::interpreter::{call, release};
use crate::keywords::{Group, Keywords};

/// What a call looks for, as it was asked.
#[derive(Clone, Debug)]
pub(crate) enum Wanted {
    Primes,
    Tuplet(u32),
    Pattern(Vec<u64>),
    Progression { modulus: u64, residue: u64 },
}

impl Group for Wanted {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        let tuplet = keywords.take_integer("tuplet")?;
        let pattern = keywords.take("pattern")?;
        let modulus = keywords.take_integer("mod")?;
        let residue = keywords.take_integer("residue")?;
        match (tuplet, pattern, modulus, residue) {
            (None, None, None, None) => Ok(Self::Primes),
            (Some(size), None, None, None) => match size.word("tuplet")?.try_into() {
                Ok(size) => Ok(Self::Tuplet(size)),
                Err(_) => Err(PyValueError::new_err("tuplet must be from 2 to 6")),
            },
            (None, Some(pattern), None, None) => {
                let tuple = call(pattern.py().get_type::<PyTuple>().as_any(), (&pattern,))?;
                let offsets =
                    tuple.cast::<PyTuple>()?.iter().map(|offset| offset.extract::<Integer>()?.word("an offset"));
                let offsets = offsets.collect::<PyResult<_>>();
                release(tuple);
                offsets.map(Self::Pattern)
            }
            (None, None, Some(modulus), Some(residue)) => {
                Ok(Self::Progression { modulus: modulus.word("mod")?, residue: residue.word("residue")? })
            }
            (None, None, _, _) => Err(PyValueError::new_err("mod and residue go together")),
            _ => Err(PyValueError::new_err("give only one of tuplet, pattern, and mod with residue")),
        }
    }
}

impl Wanted {
    pub(crate) fn selection(&self) -> PyResult<Selection> {
        let selection = match self {
            Self::Primes => Ok(Selection::default()),
            Self::Tuplet(size) => Selection::tuplets(*size),
            Self::Pattern(offsets) => Selection::pattern(offsets),
            Self::Progression { modulus, residue } => Selection::progression(*modulus, *residue),
        };
        selection.map_err(|error| PyValueError::new_err(error.to_string()))
    }

    /// Whether a match is given as a group of primes.
    pub(crate) fn is_grouped(&self) -> bool {
        matches!(self, Self::Tuplet(_) | Self::Pattern(_))
    }

    /// Adds the keyword arguments that ask for it.
    pub(crate) fn add_keywords(&self, keywords: &Bound<'_, PyDict>) -> PyResult<()> {
        match self {
            Self::Primes => Ok(()),
            Self::Tuplet(size) => keywords.set_item("tuplet", size),
            Self::Pattern(offsets) => keywords.set_item("pattern", offsets),
            Self::Progression { modulus, residue } => {
                keywords.set_item("mod", modulus)?;
                keywords.set_item("residue", residue)
            }
        }
    }
}
