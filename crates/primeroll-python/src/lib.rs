//! The native part of the Python package. It converts values, and calls the facade.

mod arrays;
mod buffered;
mod call;
mod chunks;
mod dtype;
mod errors;
mod estimates;
mod functions;
mod host;
mod integer;
mod interpreter;
mod iterators;
mod job;
mod json;
mod keywords;
mod listing;
mod map_reduce;
mod matches;
mod merge;
mod numbers;
mod options;
mod pointwise;
mod progress;
mod reduction;
mod results;
mod selection;
mod summaries;
mod supply;
mod target;
mod waiting;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `primeroll` command, whose name is the first argument, and returns its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| primeroll_cli::run(arguments))
}

// PyO3 would declare that no lock is needed. Without it, threads that share an iterator could get a prime twice.
#[pymodule(name = "_native", gil_used = true)]
mod native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        arrays::{first_primes, primes, smooth_numbers},
        chunks::prime_chunks,
        estimates::{li, riemann_r},
        functions::{
            big_omega, divisor_count, divisor_sum, is_square_free, largest_prime_factor, liouville, moebius, omega,
            smallest_prime_factor, totient,
        },
        iterators::{factorizations, iter_primes},
        map_reduce::map_reduce,
        merge::merge,
        numbers::{divisors, factor, is_prime, mertens, next_prime, prev_prime, prime_pi},
        run_command,
        summaries::{count, count_by_residue, gap_table, gaps, nth_prime, sum},
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
