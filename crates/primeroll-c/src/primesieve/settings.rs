//! The two settings that libprimesieve keeps for the whole process. They bear on `primesieve.h` alone.

use std::ffi::c_int;
use std::sync::atomic::{AtomicI32, Ordering};

use primeroll::Sieve;
use primeroll::system::{cache_sizes, default_threads};

use super::errors::attempt;

const LEAST_SIEVE_KIB: c_int = 16;
const MOST_SIEVE_KIB: c_int = 8192;

/// Each is 0 until it is set.
static THREADS: AtomicI32 = AtomicI32::new(0);
static SIEVE_KIB: AtomicI32 = AtomicI32::new(0);

/// A sieve with the threads that were set.
pub(super) fn sieve() -> Sieve {
    match THREADS.load(Ordering::Relaxed) {
        0 => Sieve::new(),
        threads => Sieve::new().threads(threads as usize),
    }
}

fn cores() -> c_int {
    attempt("primesieve_get_num_threads", || Ok(default_threads().try_into().unwrap_or(c_int::MAX))).unwrap_or(1)
}

/// `primesieve_get_num_threads`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_threads() -> c_int {
    match THREADS.load(Ordering::Relaxed) {
        0 => cores(),
        threads => threads,
    }
}

/// `primesieve_set_num_threads`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_set_threads(threads: c_int) {
    THREADS.store(threads.clamp(1, cores()), Ordering::Relaxed);
}

/// `primesieve_get_sieve_size`. It starts as the size of the L2 cache.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_sieve_size() -> c_int {
    let l2_kib = || Ok((cache_sizes().1 >> 10).clamp(LEAST_SIEVE_KIB as usize, MOST_SIEVE_KIB as usize) as c_int);
    match SIEVE_KIB.load(Ordering::Relaxed) {
        0 => attempt("primesieve_get_sieve_size", l2_kib).unwrap_or(LEAST_SIEVE_KIB),
        kibibytes => kibibytes,
    }
}

/// `primesieve_set_sieve_size`.
#[unsafe(no_mangle)]
pub extern "C" fn primeroll_primesieve_set_sieve_size(kibibytes: c_int) {
    SIEVE_KIB.store(kibibytes.clamp(LEAST_SIEVE_KIB, MOST_SIEVE_KIB), Ordering::Relaxed);
}
