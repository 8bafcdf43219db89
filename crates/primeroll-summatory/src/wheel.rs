//! The wheel of 30. The integers prime to 30 are numbered from 0, and such a number is called a place.

use core::ops::Range;

use primeroll_core::internal::{Layout, gcd};

/// The integers in one turn.
pub(crate) const MODULUS: u64 = Layout::THIRTY.modulus;

/// The places in one turn.
pub(crate) const SPOKES: u64 = Layout::THIRTY.residues.len() as u64;

/// The share of the integers that have a place.
pub(crate) const DENSITY: f64 = SPOKES as f64 / MODULUS as f64;

/// The divisors e of 30, each with mu(e).
pub(crate) const DIVISORS: [(u64, i8); 8] = [(1, 1), (2, -1), (3, -1), (5, -1), (6, 1), (10, 1), (15, 1), (30, -1)];

/// For each residue, how many residues up to it have a place.
const PLACES_UP_TO: [u8; MODULUS as usize] = {
    let (mut counts, mut residue) = ([0; MODULUS as usize], 1);
    while residue < counts.len() {
        counts[residue] = counts[residue - 1] + (gcd(residue as u64, MODULUS) == 1) as u8;
        residue += 1;
    }
    counts
};

/// c(t): how many integers from 1 to `t` are prime to 30.
#[inline(always)]
pub(crate) const fn count(t: u64) -> u64 {
    t / MODULUS * SPOKES + PLACES_UP_TO[(t % MODULUS) as usize] as u64
}

/// The integer at `place`.
#[inline(always)]
pub(crate) const fn value(place: u64) -> u64 {
    place / SPOKES * MODULUS + Layout::THIRTY.residues[(place % SPOKES) as usize]
}

/// The places of the integers above `low` and up to `high`.
#[inline(always)]
pub(crate) fn places(low: u64, high: u64) -> Range<u64> {
    count(low)..count(high)
}

/// C(t + PERIOD) is C(t) + RISE.
pub(crate) const PERIOD: u64 = MODULUS * MODULUS;
pub(crate) const RISE: i64 = (SPOKES * SPOKES) as i64;

/// C over one period.
const SIGNED_COUNTS: [i8; PERIOD as usize] = {
    let (mut counts, mut index) = ([0; PERIOD as usize], 0);
    while index < counts.len() * DIVISORS.len() {
        let (t, (divisor, sign)) = (index / DIVISORS.len(), DIVISORS[index % DIVISORS.len()]);
        counts[t] = (counts[t] as i64 + sign as i64 * count(t as u64 / divisor) as i64) as i8;
        index += 1;
    }
    counts
};

/// C(t): the sum of mu(e) c(t / e) over the divisors e of 30.
#[inline(always)]
pub(crate) const fn signed_count(t: u64) -> i64 {
    (t / PERIOD) as i64 * RISE + SIGNED_COUNTS[(t % PERIOD) as usize] as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_number_the_integers_prime_to_thirty() {
        for (place, n) in (0..).zip((1..200).filter(|&n| gcd(n, MODULUS) == 1)) {
            assert_eq!((value(place), count(n - 1), count(n)), (n, place, place + 1));
        }
    }

    #[test]
    fn signed_counts_match_their_definition() {
        for t in (0..3 * PERIOD).chain(u64::MAX - PERIOD..=u64::MAX) {
            let terms = DIVISORS.map(|(divisor, sign)| i128::from(sign) * i128::from(count(t / divisor)));
            assert_eq!(i128::from(signed_count(t)), terms.iter().sum(), "{t}");
        }
    }
}
