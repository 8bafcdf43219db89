//! Trial division by a table of small primes, with multiplications only.

use primeroll_core::internal::inverse_mod_word;

/// The table has the odd primes up to this. A deeper one finds less than an elliptic curve does in the same time.
pub(crate) const TRIAL_DEPTH: u32 = 1 << 14;

/// How many those are.
const TABLE_LEN: usize = 1899;

#[derive(Clone, Copy)]
struct TrialPrime {
    prime: u64,
    /// Modulo 2^64.
    inverse: u64,
    /// The largest quotient of a word.
    limit: u64,
}

static TABLE: [TrialPrime; TABLE_LEN] = {
    let mut table = [TrialPrime { prime: 0, inverse: 0, limit: 0 }; TABLE_LEN];
    let mut is_composite = [false; TRIAL_DEPTH as usize];
    let (mut found, mut candidate) = (0, 3);
    while candidate < is_composite.len() {
        if !is_composite[candidate] {
            let prime = candidate as u64;
            table[found] = TrialPrime { prime, inverse: inverse_mod_word(prime), limit: u64::MAX / prime };
            found += 1;
            let mut multiple = candidate * candidate;
            while multiple < is_composite.len() {
                is_composite[multiple] = true;
                multiple += 2 * candidate;
            }
        }
        candidate += 2;
    }
    assert!(found == TABLE_LEN);
    table
};

impl TrialPrime {
    #[inline(always)]
    fn divides(&self, n: u128) -> bool {
        // Taking away the multiple with the same low word leaves one word to test.
        let multiple = u128::from((n as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        let rest = ((n >> 64) as u64).abs_diff((multiple >> 64) as u64);
        rest.wrapping_mul(self.inverse) <= self.limit
    }
}

fn table_through(depth: u32) -> &'static [TrialPrime] {
    &TABLE[..TABLE.partition_point(|entry| entry.prime <= depth.into())]
}

/// The odd primes up to `depth`, which is at most [`TRIAL_DEPTH`], ascending.
pub(crate) fn trial_primes(depth: u32) -> impl Iterator<Item = u32> {
    table_through(depth).iter().map(|entry| entry.prime as u32)
}

/// The odd primes up to `depth` that divide `n`, ascending. Each takes about a nanosecond to try.
pub(crate) fn small_factors(n: u128, depth: u32) -> impl Iterator<Item = u32> {
    table_through(depth).iter().filter(move |entry| entry.divides(n)).map(|entry| entry.prime as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trial_division_agrees_with_remainders() {
        assert!(trial_primes(TRIAL_DEPTH).map(u64::from).eq(primeroll_eratosthenes::primes(3..=TRIAL_DEPTH.into())));
        for n in [0, (1 << 64) - 100, 10_u128.pow(30), u128::MAX - 199].into_iter().flat_map(|n| n..=n + 199) {
            let expected = trial_primes(TRIAL_DEPTH).filter(|&prime| n % u128::from(prime) == 0);
            assert!(small_factors(n, TRIAL_DEPTH).eq(expected), "{n}");
        }
    }
}
