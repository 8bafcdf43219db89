//! Arithmetic on numbers of two words.

mod euclid;
mod montgomery;
mod roots;
mod trial;

pub(crate) use euclid::{gcd, invert, jacobi};
pub(crate) use montgomery::{Montgomery, add_mod, full_product, power_of_two_mod};
pub(crate) use roots::{is_square, perfect_root};
pub(crate) use trial::{TRIAL_DEPTH, small_factors, trial_primes};
