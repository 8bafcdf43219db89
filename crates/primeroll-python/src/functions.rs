//! The arithmetic functions.

use primeroll::Function;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::keywords::signature;
use crate::numbers::value;

/// A call for each function, from what it is, the type of its arrays, and its values from 0 to 6.
macro_rules! functions {
    ($($name:ident: $function:ident, $summary:literal, $dtype:literal, $values:literal;)+) => {$(
        #[doc = signature!($name("n", Dtype, Job))]
        #[doc = $summary]
        ///
        /// It is 0 at 0. For a `range` or an array-like it gives an array of the same shape, by a sieve where that is faster.
        #[doc = concat!("Its type is `", $dtype, "`, unless `dtype` names another, or `object`.")]
        ///
        #[doc = concat!(">>> primeroll.", stringify!($name), "(range(7)).tolist()")]
        #[doc = $values]
        #[pyfunction(signature = (n, **keywords), text_signature = None)]
        pub(crate) fn $name<'py>(
            n: &Bound<'py, PyAny>,
            keywords: Option<Bound<'py, PyDict>>,
        ) -> PyResult<Bound<'py, PyAny>> {
            value(stringify!($name), Function::$function, n, keywords)
        }
    )+};
}

functions! {
    moebius: Moebius,
        "0 if a square above 1 divides `n`, and otherwise -1 to the number of its prime factors.",
        "int8", "[0, 1, -1, -1, 0, -1, 1]";
    liouville: Liouville,
        "-1 to the number of prime factors of `n`, with repeats.",
        "int8", "[0, 1, -1, -1, 1, -1, 1]";
    omega: Omega,
        "How many distinct prime factors `n` has.",
        "int8", "[0, 0, 1, 1, 1, 1, 2]";
    big_omega: BigOmega,
        "How many prime factors `n` has, with repeats.",
        "int8", "[0, 0, 1, 1, 2, 1, 2]";
    is_square_free: SquareFree,
        "Whether no square above 1 divides `n`.",
        "bool", "[False, True, True, True, False, True, True]";
    totient: Totient,
        "How many of the integers from 1 to `n` share no factor with it.",
        "int64", "[0, 1, 1, 2, 2, 4, 2]";
    divisor_count: DivisorCount,
        "How many divisors `n` has.",
        "int64", "[0, 1, 2, 2, 3, 2, 4]";
    divisor_sum: DivisorSum,
        "The sum of the divisors of `n`.",
        "int64", "[0, 1, 3, 4, 7, 6, 12]";
    smallest_prime_factor: SmallestPrimeFactor,
        "The smallest prime factor of `n`, or 1 at 1.",
        "int64", "[0, 1, 2, 3, 2, 5, 2]";
    largest_prime_factor: LargestPrimeFactor,
        "The largest prime factor of `n`, or 1 at 1.",
        "int64", "[0, 1, 2, 3, 2, 5, 3]";
}
