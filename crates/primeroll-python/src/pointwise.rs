//! An answer for one integer, or an array of answers for a `range` or an array-like.

use numpy::{PyArrayDyn, PyUntypedArrayMethods};
use primeroll::{Element, Error, Function, Points, Query, Sieve, Total};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::dtype::Dtype;
use crate::integer::{Integer, total_to_int};
use crate::interpreter::{call, import, read_items};
use crate::job::Job;
use crate::target::{Target, array_of, check_fits, zeros};

/// So many points of `u64` take some milliseconds at most, unless they are running totals.
const BRIEF_LEN: u128 = 256;

/// The integers of an argument. A negative one stands as 0.
enum Numbers {
    /// Ascending from `first`, after so many `negatives`. The answers go in the opposite order if it `is_descending`.
    Range {
        negatives: u128,
        first: u128,
        step: u128,
        len: u128,
        is_descending: bool,
    },
    /// A copy that only this call has.
    Words(Target<u64>, usize),
    List(Vec<u128>),
}

impl Numbers {
    /// Those that `flatten` has given, and whether any is negative.
    fn read(numbers: &Bound<'_, PyAny>) -> PyResult<(Self, bool)> {
        if numbers.is_instance_of::<PyTuple>() {
            let (negatives, len, first, last, step, is_descending): (u128, u128, Integer, Integer, u128, bool) =
                numbers.extract()?;
            last.natural()?;
            let first = first.natural()?.unwrap_or(0);
            return Ok((Self::Range { negatives, first, step, len, is_descending }, negatives > 0));
        }
        if numbers.is_instance_of::<PyList>() {
            let naturals = read_items(numbers, |number| number.extract::<Integer>()?.natural())?;
            let has_negative = naturals.contains(&None);
            return Ok((Self::List(naturals.into_iter().map(Option::unwrap_or_default).collect()), has_negative));
        }
        let words = numbers.cast::<PyArrayDyn<u64>>()?;
        Ok((Self::Words(Target::new(words), words.len()), false))
    }

    fn len(&self) -> u128 {
        match self {
            Self::Range { negatives, len, .. } => negatives.saturating_add(*len),
            Self::Words(_, len) => *len as u128,
            Self::List(numbers) => numbers.len() as u128,
        }
    }

    fn is_brief(&self, query: Query) -> bool {
        let is_narrow = match self {
            Self::Range { first, step, len, .. } => {
                step.saturating_mul(*len).saturating_add(*first) <= u128::from(u64::MAX)
            }
            Self::Words(..) => true,
            Self::List(numbers) => numbers.iter().all(|&n| n <= u128::from(u64::MAX)),
        };
        is_narrow && self.len() <= BRIEF_LEN && !matches!(query, Query::PrimeCount | Query::Mertens)
    }

    fn fill<T: Element>(&self, sieve: &Sieve, query: Query, out: &mut [T]) -> Result<(), Error> {
        match *self {
            Self::Range { negatives, first, step, is_descending, .. } => {
                let (below_zero, rest) = out.split_at_mut(negatives as usize);
                if !below_zero.is_empty() {
                    sieve.fill_at(query, Points::Narrow(&[0]), &mut below_zero[..1])?;
                    below_zero.fill(below_zero[0]);
                }
                sieve.fill_at(query, Points::Steps { first, step }, rest)?;
                if is_descending {
                    out.reverse();
                }
                Ok(())
            }
            // SAFETY: `flatten` made the array for this call and keeps no reference, and the call runs one job at a time.
            Self::Words(ref words, _) => sieve.fill_at(query, Points::Narrow(unsafe { words.elements() }), out),
            Self::List(ref numbers) => sieve.fill_at(query, Points::Wide(numbers), out),
        }
    }
}

/// The type of the array of answers, unless the caller names one.
fn default_dtype(query: Query) -> Dtype {
    match query {
        Query::IsPrime | Query::Value(Function::SquareFree) => Dtype::Bool,
        Query::Value(Function::Moebius | Function::Liouville | Function::Omega | Function::BigOmega) => Dtype::Int8,
        _ => Dtype::Int64,
    }
}

pub(crate) fn refuse_negative() -> PyErr {
    PyValueError::new_err("the arithmetic functions are for integers from 0 up, and not for negative ones")
}

/// One `answer` to `query` as Python's value. It must fit any `dtype` that is given.
pub(crate) fn to_answer(
    py: Python<'_>,
    query: Query,
    answer: Total,
    dtype: Option<Dtype>,
) -> PyResult<Bound<'_, PyAny>> {
    dtype.map_or(Ok(()), |dtype| dtype.check_holds(answer))?;
    if default_dtype(query) == Dtype::Bool {
        return Ok((answer != Total::default()).into_pyobject(py)?.to_owned().into_any());
    }
    total_to_int(py, answer)
}

/// The answer to `query` at `n`, with the options of `job`.
pub(crate) fn answer_one(py: Python<'_>, query: Query, n: u128, mut job: Job) -> PyResult<Total> {
    job.run_unless_brief(py, true, move |sieve| {
        let mut answer = [Total::default()];
        sieve.fill_at(query, Points::Wide(&[n]), &mut answer).map(|()| answer[0])
    })
}

/// The answers to `query` at each integer of `argument`, in the form of that.
pub(crate) fn answer_each<'py>(
    argument: &Bound<'py, PyAny>,
    query: Query,
    dtype: Option<Dtype>,
    mut job: Job,
) -> PyResult<Bound<'py, PyAny>> {
    let py = argument.py();
    if dtype == Some(Dtype::Bool) && default_dtype(query) != Dtype::Bool {
        return Err(PyTypeError::new_err("dtype cannot be bool, as the answers are numbers"));
    }
    let flattened = call(&import(py, "primeroll._arrays", "flatten")?, (argument, wrap_pyfunction!(new_words, py)?))?;
    let (numbers, had_negative, restore): (Bound<'py, PyAny>, bool, Bound<'py, PyAny>) = flattened.extract()?;
    let mut answers_as = |dtype| {
        let (numbers, has_negative) = Numbers::read(&numbers)?;
        if (had_negative || has_negative) && matches!(query, Query::Value(_)) {
            return Err(refuse_negative());
        }
        to_array(py, numbers, query, dtype, &mut job)
    };
    let answers = match answers_as(dtype.unwrap_or(default_dtype(query))) {
        // The primes beside huge integers are as large as those were.
        Err(error)
            if dtype.is_none()
                && matches!(query, Query::NextPrime | Query::PrevPrime)
                && error.is_instance_of::<PyOverflowError>(py) =>
        {
            answers_as(Dtype::Object)?
        }
        answers => answers?,
    };
    call(&restore, (answers,))
}

/// An array for `flatten` to copy an argument into.
#[pyfunction]
fn new_words(py: Python<'_>, len: u128) -> PyResult<Bound<'_, PyArrayDyn<u64>>> {
    zeros(py, len, Dtype::Uint64)
}

fn to_array<'py>(
    py: Python<'py>,
    numbers: Numbers,
    query: Query,
    dtype: Dtype,
    job: &mut Job,
) -> PyResult<Bound<'py, PyAny>> {
    let len = numbers.len();
    match dtype {
        Dtype::Bool => {
            // Such answers are 0 or 1, as the bytes of `bool` must be.
            let answers = zeros::<bool>(py, len, dtype)?.into_any();
            fill::<u8>(call(&answers.getattr("view")?, ("uint8",))?.cast_into()?, numbers, query, job)?;
            Ok(answers)
        }
        Dtype::Int8 => fill::<i8>(zeros(py, len, dtype)?, numbers, query, job),
        Dtype::Int16 => fill::<i16>(zeros(py, len, dtype)?, numbers, query, job),
        Dtype::Int32 => fill::<i32>(zeros(py, len, dtype)?, numbers, query, job),
        Dtype::Int64 => fill::<i64>(zeros(py, len, dtype)?, numbers, query, job),
        Dtype::Uint8 => fill::<u8>(zeros(py, len, dtype)?, numbers, query, job),
        Dtype::Uint16 => fill::<u16>(zeros(py, len, dtype)?, numbers, query, job),
        Dtype::Uint32 => fill::<u32>(zeros(py, len, dtype)?, numbers, query, job),
        Dtype::Uint64 => fill::<u64>(zeros(py, len, dtype)?, numbers, query, job),
        Dtype::Object => {
            let len = check_fits(len, dtype.bytes())?;
            let answers = job.run_unless_brief(py, numbers.is_brief(query), move |sieve| {
                let mut answers = vec![Total::default(); len];
                numbers.fill(&sieve, query, &mut answers).map(|()| answers)
            })?;
            let objects = answers.into_iter().map(|answer| to_answer(py, query, answer, None).map(Bound::unbind));
            Ok(array_of(py, objects.collect::<PyResult<_>>()?)?.into_any())
        }
    }
}

/// Writes the answers to a new `array`, and returns that.
fn fill<'py, T: Element + numpy::Element + 'static>(
    array: Bound<'py, PyArrayDyn<T>>,
    numbers: Numbers,
    query: Query,
    job: &mut Job,
) -> PyResult<Bound<'py, PyAny>> {
    let target = Target::new(&array);
    job.run_unless_brief(array.py(), numbers.is_brief(query), move |sieve| {
        // SAFETY: `target` keeps the array alive. Python sees it only once this call has ended, and never after an
        // exception, so nothing else reads, writes or resizes it.
        numbers.fill(&sieve, query, unsafe { target.elements() })
    })?;
    Ok(array.into_any())
}
