//! The strong probable-prime test for one number.
//!
//! The test is that of Pomerance, Selfridge and Wagstaff, *The pseudoprimes to 25 · 10^9* (1980).

use core::hint::select_unpredictable;

use primeroll_core::internal::Simd;

use crate::arithmetic::Montgomery;

/// The strong test of an odd `n` above 1 to base 2, where multiplying by the base is an addition.
pub(crate) fn is_strong_to_base_two(n: u128) -> bool {
    let ring = Montgomery::new(n);
    let exponent = (n - 1) >> (n - 1).trailing_zeros();
    let power = Simd::best().run(
        #[inline(always)]
        move || {
            let mut power = ring.two();
            for bit in (0..exponent.ilog2()).rev() {
                let square = ring.square(power);
                power = ring.add(square, select_unpredictable(exponent >> bit & 1 == 1, square, 0));
            }
            power
        },
    );
    ends_as_for_a_prime(&ring, power)
}

/// The strong test of the ring's modulus to any `base`. A multiple of the modulus shows nothing, and passes.
pub(crate) fn is_strong(ring: &Montgomery, base: u64) -> bool {
    let (base, even) = (ring.encode(base.into()), ring.modulus() - 1);
    base == 0 || ends_as_for_a_prime(ring, ring.pow(base, even >> even.trailing_zeros()))
}

/// Whether a base raised to the odd part of `n - 1` is 1, or squares its way to -1.
fn ends_as_for_a_prime(ring: &Montgomery, power: u128) -> bool {
    let n = ring.modulus();
    let squares = core::iter::successors(Some(power), |&power| Some(ring.square(power)));
    power == ring.one() || squares.take((n - 1).trailing_zeros() as usize).any(|square| square == n - ring.one())
}

#[cfg(test)]
mod tests {
    use primeroll_core::is_prime;

    use super::*;

    #[test]
    fn only_the_known_pseudoprimes_pass() {
        let wrong = |test: fn(u128) -> bool| -> Vec<u64> {
            (3..10_000).step_by(2).filter(|&n| test(n.into()) != is_prime(n)).collect()
        };
        assert_eq!(wrong(is_strong_to_base_two), [2047, 3277, 4033, 4681, 8321]);
        assert_eq!(wrong(|n| is_strong(&Montgomery::new(n), 3)), [121, 703, 1891, 3281, 8401, 8911]);
    }
}
