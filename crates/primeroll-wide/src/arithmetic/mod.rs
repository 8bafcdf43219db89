//! Arithmetic on numbers of two words.

mod roots;
mod trial;

pub(crate) use primeroll_core::internal::{
    TRIAL_DEPTH, add_mod, full_product, gcd_with_odd as gcd, invert, jacobi, power_of_two_mod,
};
pub(crate) use roots::perfect_root;
pub(crate) use trial::small_factors;

/// Arithmetic modulo an odd number of up to two words.
pub(crate) type Montgomery = primeroll_core::internal::Montgomery<u128>;
