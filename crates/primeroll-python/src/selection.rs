//! The arguments `tuplet`, `pattern`, `mod`, `residue` and `smooth`.

use primeroll::wide::WideSpan;
use primeroll::{Order, Selection, Shard, Sieve};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt};

use crate::integer::Integer;
use crate::interpreter::{call, read_items};
use crate::keywords::{Group, Keywords};

/// What a call looks for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wanted {
    asked: Asked,
    selection: Selection,
}

/// What was asked for, so that a copy of an iterator can ask again.
#[derive(Clone, Debug, Default)]
enum Asked {
    #[default]
    Primes,
    Tuplet(u32),
    Pattern(Vec<u64>),
    Progression {
        modulus: u128,
        residue: u128,
    },
    Smooth(u128),
}

/// [`Wanted`], for a call that also takes `smooth`.
pub(crate) struct OrSmooth(pub(crate) Wanted);

impl Group for Wanted {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        let tuplet = keywords.take_integer("tuplet")?;
        let pattern = keywords.take("pattern")?;
        let modulus = keywords.take_integer("mod")?;
        let residue = keywords.take("residue")?;
        let asked = match (tuplet, pattern, modulus, residue) {
            (None, None, None, None) => Asked::Primes,
            (Some(size), None, None, None) => match size.word("tuplet")?.try_into() {
                Ok(size) => Asked::Tuplet(size),
                Err(_) => return Err(PyValueError::new_err("tuplet must be from 2 to 6")),
            },
            (None, Some(pattern), None, None) => {
                Asked::Pattern(read_items(&pattern, |offset| offset.extract::<Integer>()?.word("an offset"))?)
            }
            (None, None, Some(modulus), Some(residue)) => {
                let modulus = modulus.unsigned("mod")?;
                Asked::Progression { modulus, residue: natural_residue(&residue, modulus)? }
            }
            (None, None, _, _) => return Err(PyValueError::new_err("mod and residue go together")),
            _ => return Err(PyValueError::new_err("give only one of tuplet, pattern, and mod with residue")),
        };
        let selection = match &asked {
            Asked::Primes | Asked::Smooth(_) => Ok(Selection::default()),
            Asked::Tuplet(size) => Selection::tuplets(*size),
            Asked::Pattern(offsets) => Selection::pattern(offsets),
            Asked::Progression { modulus, residue } => Selection::wide_progression(*modulus, *residue),
        };
        Ok(Self { asked, selection: selection.map_err(|error| PyValueError::new_err(error.to_string()))? })
    }
}

/// An integer that is `residue` modulo `modulus`, and not negative. The selection refuses a modulus of 0.
fn natural_residue(residue: &Bound<'_, PyAny>, modulus: u128) -> PyResult<u128> {
    match residue.extract::<Integer>()?.natural()? {
        Some(natural) => Ok(natural),
        None => call(residue.py().get_type::<PyInt>().as_any(), (residue,))?.rem(modulus.max(1))?.extract(),
    }
}

impl Group for OrSmooth {
    fn take(keywords: &mut Keywords<'_>) -> PyResult<Self> {
        match (Wanted::take(keywords)?, keywords.take_integer("smooth")?) {
            (wanted, None) => Ok(Self(wanted)),
            (Wanted { asked: Asked::Primes, .. }, Some(bound)) => Wanted::smooth(bound).map(Self),
            _ => Err(PyValueError::new_err("smooth numbers take the place of the primes, so give smooth alone")),
        }
    }
}

impl Wanted {
    pub(crate) fn smooth(bound: Integer) -> PyResult<Self> {
        Ok(Self { asked: Asked::Smooth(bound.unsigned("smooth")?), selection: Selection::default() })
    }

    /// `sieve`, looking for it.
    pub(crate) fn apply(&self, sieve: Sieve) -> Sieve {
        match self.asked {
            Asked::Smooth(bound) => sieve.smooth(bound),
            _ => sieve.select(self.selection.clone()),
        }
    }

    pub(crate) fn is_smooth(&self) -> bool {
        matches!(self.asked, Asked::Smooth(_))
    }

    pub(crate) fn is_all_primes(&self) -> bool {
        !self.is_smooth() && self.selection.is_all_primes()
    }

    /// Whether a match is given as a group of primes.
    pub(crate) fn is_grouped(&self) -> bool {
        matches!(self.asked, Asked::Tuplet(_) | Asked::Pattern(_))
    }

    /// How far apart the candidates for a match are.
    pub(crate) fn modulus(&self) -> u128 {
        self.selection.modulus()
    }

    /// How many members a match has.
    pub(crate) fn member_count(&self) -> usize {
        self.selection.shapes()[0].len()
    }

    /// The members of the match at `start`.
    pub(crate) fn members(&self, start: u128) -> impl ExactSizeIterator<Item = u128> {
        self.selection.offsets_from(start).iter().map(move |&offset| start + u128::from(offset))
    }

    /// The shape of an array of so many matches.
    pub(crate) fn shape(&self, matches: usize) -> Vec<usize> {
        if self.is_grouped() { vec![matches, self.member_count()] } else { vec![matches] }
    }

    /// Where the matches in `span` that belong to `shard` can start.
    pub(crate) fn starts(&self, span: Option<WideSpan>, shard: Shard, order: Order) -> Option<WideSpan> {
        shard.part(span?.starts(&self.selection)?, order)
    }

    /// The range that has just the matches from `starts`.
    pub(crate) fn range_of(&self, starts: WideSpan) -> WideSpan {
        WideSpan { last: starts.last + u128::from(self.selection.width()), ..starts }
    }

    /// Adds the keyword arguments that ask for it.
    pub(crate) fn add_keywords(&self, keywords: &Bound<'_, PyDict>) -> PyResult<()> {
        match &self.asked {
            Asked::Primes => Ok(()),
            Asked::Tuplet(size) => keywords.set_item("tuplet", size),
            Asked::Pattern(offsets) => keywords.set_item("pattern", offsets),
            Asked::Progression { modulus, residue } => {
                keywords.set_item("mod", modulus)?;
                keywords.set_item("residue", residue)
            }
            Asked::Smooth(bound) => keywords.set_item("smooth", bound),
        }
    }
}
