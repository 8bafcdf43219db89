//! The tests for one number, compiled for the CPU's best multiplication.

use primeroll_core::internal::{self, Simd};

use crate::arithmetic::Montgomery;

/// The strong test of an odd `n` above 1 to base 2.
pub(crate) fn is_strong_to_base_two(n: u128) -> bool {
    Simd::best().run(
        #[inline(always)]
        move || internal::is_strong_to_base_two(&Montgomery::new(n)),
    )
}

/// The extra strong Lucas test of an odd `n` above 11.
pub(crate) fn is_lucas_probable_prime(n: u128) -> bool {
    Simd::best().run(
        #[inline(always)]
        move || internal::is_lucas_probable_prime(&Montgomery::new(n)),
    )
}

/// The strong test of the ring's modulus to any `base`. A multiple of the modulus shows nothing, and passes.
pub(crate) fn is_strong(ring: &Montgomery, base: u64) -> bool {
    internal::is_strong(ring, base.into())
}
