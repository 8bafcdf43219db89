//! Deciding one number, to either certainty.

use primeroll_core::internal::SMALL_PRIME_MAX;

use crate::arithmetic::small_factors;
use crate::certainty::Certainty;
use crate::probable::{is_lucas_probable_prime, is_strong_to_base_two};
use crate::proof::prove;

pub(crate) fn is_prime(n: u128, certainty: Certainty) -> bool {
    if let Ok(word) = u64::try_from(n) {
        return primeroll_core::is_prime(word);
    }
    n % 2 == 1
        && small_factors(n, SMALL_PRIME_MAX as u32).next().is_none()
        && is_strong_to_base_two(n)
        && confirm(n, certainty)
}

/// Whether `n` is prime, given that it is odd and has passed the strong test to base 2.
pub(crate) fn confirm(n: u128, certainty: Certainty) -> bool {
    match certainty {
        Certainty::Probable if n > u64::MAX.into() => is_lucas_probable_prime(n),
        Certainty::Probable | Certainty::Proved => prove(n),
    }
}

pub(crate) fn next_prime(n: u128, certainty: Certainty) -> Option<u128> {
    (n.checked_add(1)?..=u128::MAX).find(|&candidate| is_prime(candidate, certainty))
}

pub(crate) fn prev_prime(n: u128, certainty: Certainty) -> Option<u128> {
    (2..n).rfind(|&candidate| is_prime(candidate, certainty))
}
