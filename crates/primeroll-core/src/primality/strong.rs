//! The strong probable-prime test.
//!
//! The test is that of Pomerance, Selfridge and Wagstaff, *The pseudoprimes to 25 · 10^9* (1980).

use crate::modular::montgomery::{Modulus, Montgomery};

/// How many bits of an exponent are taken at once.
pub(super) const DIGIT_BITS: u32 = 6;

/// The strong test of the ring's modulus to base 2.
#[inline(always)]
pub fn is_strong_to_base_two<W: Modulus>(ring: &Montgomery<W>) -> bool {
    let [power] = powers_of_a_half([ring], digits_after_first(strong_exponent(ring)), |_| ());
    ends_as_for_a_prime(ring, power)
}

/// The strong test of the ring's modulus to any `base`. A multiple of the modulus shows nothing, and passes.
#[inline]
pub fn is_strong<W: Modulus>(ring: &Montgomery<W>, base: W) -> bool {
    let base = ring.encode(base);
    base == W::ZERO || ends_as_for_a_prime(ring, ring.pow(base, strong_exponent(ring)))
}

/// The odd part of `n - 1`.
#[inline(always)]
pub(super) fn strong_exponent<W: Modulus>(ring: &Montgomery<W>) -> W {
    (ring.modulus() - W::ONE).odd_part()
}

/// How many digits of [`DIGIT_BITS`] follow the first in a `number` above 0.
#[inline(always)]
pub(super) fn digits_after_first<W: Modulus>(number: W) -> u32 {
    (number.bit_len() - 1) / DIGIT_BITS
}

/// A half to the odd part of `n - 1`, modulo each ring's `n`. A number passes the test to that base just when it
/// passes to base 2, and multiplying by a whole digit's power of it takes less than one product.
///
/// No exponent has more than `digits` after its first. Each squaring calls `beside` with the place of its bit, for
/// work that can overlap it.
#[inline(always)]
pub(super) fn powers_of_a_half<W: Modulus, const N: usize>(
    rings: [&Montgomery<W>; N],
    digits: u32,
    mut beside: impl FnMut(u32),
) -> [W; N] {
    let (exponents, mut powers) = (rings.map(strong_exponent), rings.map(Montgomery::one));
    let mut place = digits * DIGIT_BITS;
    loop {
        for lane in 0..N {
            let digit = (exponents[lane] >> place).into() as u32 % (1 << DIGIT_BITS);
            powers[lane] = rings[lane].halve(powers[lane], digit);
        }
        if place == 0 {
            return powers;
        }
        for _ in 0..DIGIT_BITS {
            place -= 1;
            for lane in 0..N {
                powers[lane] = rings[lane].square(powers[lane]);
            }
            beside(place);
        }
    }
}

/// Whether a base raised to the odd part of `n - 1` is 1, or squares its way to -1.
#[inline(always)]
pub(super) fn ends_as_for_a_prime<W: Modulus>(ring: &Montgomery<W>, mut power: W) -> bool {
    let minus_one = ring.modulus() - ring.one();
    // Where a prime meets -1 cannot be predicted, so all the squares are taken.
    let mut passes = (power == ring.one()) | (power == minus_one);
    for _ in 1..(ring.modulus() - W::ONE).trailing_zeros() {
        power = ring.square(power);
        passes |= power == minus_one;
    }
    passes
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::is_prime;

    fn check_pseudoprimes<W: Modulus>() {
        let wrong = |test: fn(&Montgomery<W>) -> bool| -> Vec<u32> {
            (3..10_000).step_by(2).filter(|&n| test(&Montgomery::new(W::from(n))) != is_prime(n.into())).collect()
        };
        assert_eq!(wrong(is_strong_to_base_two), [2047, 3277, 4033, 4681, 8321]);
        assert_eq!(wrong(|ring| is_strong(ring, 3.into())), [121, 703, 1891, 3281, 8401, 8911]);
    }

    #[test]
    fn only_the_known_pseudoprimes_pass() {
        check_pseudoprimes::<u32>();
        check_pseudoprimes::<u64>();
        check_pseudoprimes::<u128>();
    }
}
