//! What the library finds of the machine, for programs that report it or plan by it.

use primeroll_core::internal::{Caches, Simd};

use crate::error::Error;
pub use crate::memory::check_free_memory;
pub use crate::threads::default_threads;

/// The level of vector instructions in use, as `PRIMEROLL_SIMD` spells it.
///
/// ```
/// println!("{}", primeroll::system::simd_level()?);
/// # Ok::<(), primeroll::Error>(())
/// ```
///
/// # Errors
/// If that variable names no level. The sieves then run at the lowest.
pub fn simd_level() -> Result<&'static str, Error> {
    Simd::from_environment().map(Simd::name).map_err(|error| Error::SimdLevel { message: error.to_string() })
}

/// The bytes of the L1 data cache and of the L2 cache, which the sieves fit their blocks to.
///
/// ```
/// let (l1, l2) = primeroll::system::cache_sizes();
/// assert!(l1 <= l2);
/// ```
pub fn cache_sizes() -> (usize, usize) {
    let caches = Caches::detect();
    (caches.l1_bytes, caches.l2_bytes)
}
