//! The arguments `tuplet`, `pattern`, `forms`, `mod`, `residue` and `smooth`.

use primeroll::wide::WideSpan;
use primeroll::{Order, Selection, Shard, Sieve};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt};

use crate::integer::{Integer, is_number};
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
    Forms(Vec<(i128, i128)>),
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
        let asked = match (tuplet, pattern, keywords.take("forms")?, modulus, residue) {
            (None, None, None, None, None) => Asked::Primes,
            (Some(size), None, None, None, None) => match size.word("tuplet")?.try_into() {
                Ok(size) => Asked::Tuplet(size),
                Err(_) => return Err(PyValueError::new_err("tuplet must be from 2 to 6")),
            },
            (None, Some(pattern), None, None, None) => {
                Asked::Pattern(read_items(&pattern, |offset| offset.extract::<Integer>()?.word("an offset"))?)
            }
            (None, None, Some(forms), None, None) => Asked::Forms(read_items(&forms, |form| to_form(&form))?),
            (None, None, None, Some(modulus), Some(residue)) => {
                let modulus = modulus.unsigned("mod")?;
                Asked::Progression { modulus, residue: natural_residue(&residue, modulus)? }
            }
            (None, None, None, _, _) => {
                return Err(PyValueError::new_err(
                    "mod and residue go together. For all residues, use count_by_residue",
                ));
            }
            _ => return Err(PyValueError::new_err("give only one of tuplet, pattern, forms, and mod with residue")),
        };
        let selection = match &asked {
            Asked::Primes | Asked::Smooth(_) => Ok(Selection::default()),
            Asked::Tuplet(size) => Selection::tuplets(*size),
            Asked::Pattern(offsets) => Selection::pattern(offsets),
            Asked::Forms(forms) => Selection::forms(forms),
            Asked::Progression { modulus, residue } => Selection::wide_progression(*modulus, *residue),
        };
        Ok(Self { asked, selection: selection.map_err(|error| PyValueError::new_err(error.to_string()))? })
    }
}

/// The pair `(a, b)` of a form `a * n + b`.
fn to_form(pair: &Bound<'_, PyAny>) -> PyResult<(i128, i128)> {
    let no_pair = || PyTypeError::new_err("each form must be a pair (a, b), for a * n + b, as in [(1, 0), (2, 1)]");
    if is_number(pair)? {
        return Err(no_pair());
    }
    let coefficients = read_items(pair, |number| {
        let too_large = |_| PyOverflowError::new_err("a form's coefficients go from -2**127 to 2**127 - 1");
        exact_int(&number)?.extract::<i128>().map_err(too_large)
    })?;
    let [slope, intercept] = coefficients[..] else { return Err(no_pair()) };
    Ok((slope, intercept))
}

/// An [`Integer`] as an `int`, which keeps the value of a negative one.
fn exact_int<'py>(number: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    number.extract::<Integer>()?;
    call(number.py().get_type::<PyInt>().as_any(), (number,))
}

/// An integer that is `residue` modulo `modulus`, and not negative. The selection refuses a modulus of 0.
fn natural_residue(residue: &Bound<'_, PyAny>, modulus: u128) -> PyResult<u128> {
    match residue.extract::<Integer>()?.natural()? {
        Some(natural) => Ok(natural),
        None => exact_int(residue)?.rem(modulus.max(1))?.extract(),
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
        matches!(self.asked, Asked::Tuplet(_) | Asked::Pattern(_) | Asked::Forms(_))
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
        let mut members = self.selection.wide_members(start);
        (0..self.member_count()).map(move |_| members.next().expect("all shapes have as many members"))
    }

    /// Whether `span` fits `u64`, and so does each member that a match in it could have.
    pub(crate) fn is_narrow(&self, span: WideSpan) -> bool {
        let height = span.starts(&self.selection).map_or(0, |starts| self.selection.height(starts.range()));
        u64::try_from(height.max(span.last)).is_ok()
    }

    /// The shape of an array of so many matches.
    pub(crate) fn shape(&self, matches: usize) -> Vec<usize> {
        if self.is_grouped() { vec![matches, self.member_count()] } else { vec![matches] }
    }

    /// Where the matches in `span` that belong to `shard` can start. A span with no end stops where members cease to fit.
    pub(crate) fn starts(&self, span: Option<WideSpan>, shard: Shard, order: Order) -> PyResult<Option<WideSpan>> {
        let Some(span) = span else { return Ok(None) };
        if span.last < u128::MAX && self.selection.last_fitting(u128::MAX) < Some(span.last) {
            return Err(PyValueError::new_err("a form would pass 2**128 - 1 in this range"));
        }
        Ok(span.starts(&self.selection).and_then(|starts| shard.part(starts, order)))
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
            Asked::Forms(forms) => keywords.set_item("forms", forms),
            Asked::Smooth(bound) => keywords.set_item("smooth", bound),
        }
    }
}
