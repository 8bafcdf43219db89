//! The native part of the Python package. It converts values, and calls the facade.

mod arrays;
mod buffered;
mod call;
mod integer;
mod interpreter;
mod iterators;
mod job;
mod keywords;
mod matches;
mod numbers;
mod progress;
mod selection;
mod summaries;
mod supply;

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
        arrays::primes,
        iterators::{factorizations, iter_primes},
        numbers::{factor, is_prime, next_prime, prev_prime},
        run_command,
        summaries::{count, gaps, nth_prime, prime_pi, sum},
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
