//! The Lucas half of the Baillie-PSW test.
//!
//! It follows Baillie and Wagstaff, *Lucas pseudoprimes* (1980), in the extra strong form of Grantham, *Frobenius
//! pseudoprimes* (2001).

use primeroll_core::internal::Simd;

use crate::arithmetic::{Montgomery, is_square, jacobi};

/// A square has no discriminant that serves, so the search checks for one once it has come this far.
const SQUARE_CHECK_TRACE: u64 = 20;

/// The least P from 3 up for which D = P^2 - 4 has the Jacobi symbol -1 over an odd `n`, and that D.
///
/// `None` if the search shows `n` to be composite. `n` is above 11.
pub(crate) fn least_discriminant(n: u128) -> Option<(u64, u64)> {
    let mut trace = 3;
    loop {
        let discriminant = trace * trace - 4;
        match jacobi(discriminant, n) {
            -1 => return Some((trace, discriminant)),
            // A prime has met a symbol of -1 before P + 2 reaches it.
            0 => return None,
            _ if trace == SQUARE_CHECK_TRACE && is_square(n) => return None,
            _ => trace += 1,
        }
    }
}

/// The extra strong Lucas test of an odd `n` above 11, with Q = 1 and the P of [`least_discriminant`].
pub(crate) fn is_lucas_probable_prime(n: u128) -> bool {
    let Some((trace, _)) = least_discriminant(n) else { return false };
    let ring = Montgomery::new(n);
    let (trace, two) = (ring.encode(trace.into()), ring.two());
    // Half of `n + 1`, which fits even where the whole does not.
    let half = n / 2 + 1;
    let (mut term, next) = Simd::best().run(
        #[inline(always)]
        move || ring.lucas(trace, half >> half.trailing_zeros()),
    );
    // U(k) is zero just when P * V(k) = 2 * V(k + 1).
    if (term == two || term == n - two) && ring.mul(trace, term) == ring.add(next, next) {
        return true;
    }
    for _ in 0..half.trailing_zeros() {
        if term == 0 {
            return true;
        }
        term = ring.mul_sub(term, term, two);
    }
    false
}

#[cfg(test)]
mod tests {
    use primeroll_core::is_prime;

    use super::*;

    #[test]
    fn only_the_known_pseudoprimes_pass() {
        let wrong: Vec<u64> =
            (13..40_000).step_by(2).filter(|&n| is_lucas_probable_prime(n.into()) != is_prime(n)).collect();
        assert_eq!(wrong, [989, 3239, 5777, 10_877, 27_971, 29_681, 30_739, 31_631, 39_059]);
    }

    #[test]
    fn squares_and_the_largest_number_fail() {
        assert!(!is_lucas_probable_prime(u128::from(u64::MAX - 58).pow(2)));
        assert!(!is_lucas_probable_prime(u128::MAX));
    }
}
