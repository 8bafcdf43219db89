//! The Lucas half of the Baillie-PSW test.
//!
//! It follows Baillie and Wagstaff, *Lucas pseudoprimes* (1980), in the extra strong form of Grantham, *Frobenius
//! pseudoprimes* (2001).

use crate::modular::euclid::jacobi;
use crate::modular::montgomery::{Modulus, Montgomery};

/// A square has no discriminant that serves, so the search checks for one once it has come this far.
const SQUARE_CHECK_TRACE: u64 = 20;

/// The symbols of the discriminants for P from 3 to 8 depend only on the odd number's remainder modulo this.
const PERIOD: u32 = 8 * 3 * 5 * 7;
const FIRST_UNTABULATED_TRACE: u64 = 9;

/// For each odd remainder, the first P whose symbol is not 1, and that symbol. It is 1 if the table holds no such P.
static FIRST_TRACES: [(u8, i8); PERIOD as usize / 2] = {
    let (mut table, mut index) = ([(0, 0); PERIOD as usize / 2], 0);
    while index < table.len() {
        let (mut trace, mut symbol) = (2, 1);
        while symbol == 1 && trace + 1 < FIRST_UNTABULATED_TRACE {
            trace += 1;
            symbol = jacobi(trace * trace - 4, 2 * index as u128 + 1);
        }
        table[index] = (trace as u8, symbol as i8);
        index += 1;
    }
    table
};

/// The least P from 3 up for which D = P^2 - 4 has the Jacobi symbol -1 over an odd `n`, and that D.
///
/// `None` if the search shows `n` to be composite. `n` is above 11.
#[inline]
pub fn least_discriminant<W: Modulus>(n: W) -> Option<(u64, u64)> {
    let (trace, symbol) = FIRST_TRACES[(n % PERIOD.into()).into() as usize / 2];
    let (mut trace, mut symbol) = (u64::from(trace), i32::from(symbol));
    while symbol == 1 {
        if trace == SQUARE_CHECK_TRACE && n.into().isqrt().pow(2) == n.into() {
            return None;
        }
        trace += 1;
        symbol = jacobi(trace * trace - 4, n.into());
    }
    // A symbol of 0 shows a factor, since a prime has met -1 before P + 2 reaches it.
    (symbol == -1).then_some((trace, trace * trace - 4))
}

/// The extra strong Lucas test of a modulus above 11, with Q = 1 and the P of [`least_discriminant`].
#[inline(always)]
pub fn is_lucas_probable_prime<W: Modulus>(ring: &Montgomery<W>) -> bool {
    let Some(trace) = held_trace(ring) else { return false };
    terms_end_as_for_a_prime(ring, trace, ring.lucas(trace, lucas_index(ring)))
}

/// The held form of the P of [`least_discriminant`].
#[inline(always)]
pub(super) fn held_trace<W: Modulus>(ring: &Montgomery<W>) -> Option<W> {
    least_discriminant(ring.modulus()).map(|(trace, _)| ring.encode(W::truncate(trace.into())))
}

/// Half of `n + 1`, which fits even where the whole does not.
#[inline(always)]
fn half_order<W: Modulus>(ring: &Montgomery<W>) -> W {
    (ring.modulus() >> 1) + W::ONE
}

/// The odd part of `n + 1`.
#[inline(always)]
pub(super) fn lucas_index<W: Modulus>(ring: &Montgomery<W>) -> W {
    half_order(ring).odd_part()
}

/// Whether V(k) and V(k + 1), for the k of [`lucas_index`], are as a prime would have them.
#[inline(always)]
pub(super) fn terms_end_as_for_a_prime<W: Modulus>(ring: &Montgomery<W>, trace: W, (mut term, next): (W, W)) -> bool {
    let two = ring.two();
    // U(k) is zero just when P * V(k) = 2 * V(k + 1).
    let mut passes = ((term == two) | (term == ring.modulus() - two)) & (ring.mul(trace, term) == ring.add(next, next));
    for _ in 0..half_order(ring).trailing_zeros() {
        passes |= term == W::ZERO;
        term = ring.mul_sub(term, term, two);
    }
    passes
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::is_prime;

    fn passes<W: Modulus>(n: W) -> bool {
        is_lucas_probable_prime(&Montgomery::new(n))
    }

    #[test]
    fn only_the_known_pseudoprimes_pass() {
        for test in [passes::<u64>, |n| passes(u128::from(n))] {
            let wrong: Vec<u64> = (13..40_000).step_by(2).filter(|&n| test(n) != is_prime(n)).collect();
            assert_eq!(wrong, [989, 3239, 5777, 10_877, 27_971, 29_681, 30_739, 31_631, 39_059]);
        }
    }

    #[test]
    fn squares_and_the_largest_numbers_fail() {
        assert!(!passes(u128::from(u64::MAX - 58).pow(2)) && !passes(u64::from(u32::MAX - 4).pow(2)));
        assert!(!passes(u128::MAX) && !passes(u64::MAX));
    }

    /// Each passes the rest of the test, but shares a factor with a discriminant that the search meets first.
    #[test]
    fn a_jacobi_symbol_of_zero_ends_the_test() {
        for n in [1239_u64, 68_439, 371_399] {
            assert!(!passes(n), "{n}");
        }
    }

    #[test]
    fn the_table_gives_what_a_search_from_3_does() {
        for n in (13..20_000_u64).step_by(2).filter(|&n| n.isqrt().pow(2) != n) {
            let symbol = |trace: u64| jacobi(trace * trace - 4, n.into());
            let first = (3..n).find(|&trace| symbol(trace) != 1).filter(|&trace| symbol(trace) == -1);
            assert_eq!(least_discriminant(n).map(|(trace, _)| trace), first, "{n}");
        }
    }
}
