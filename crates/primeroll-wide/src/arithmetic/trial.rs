//! Trial division of two words by a table of small primes, with multiplications only.

use primeroll_core::internal::{TRIAL_PRIMES, TrialTable, TrialWord, trial_prime_count};

/// The odd primes up to `depth` that divide `n`, ascending. Each takes about a nanosecond to try.
pub(crate) fn small_factors(n: u128, depth: u32) -> impl Iterator<Item = u32> {
    let TrialTable { inverses, limits } = u64::trial_table();
    let entries = TRIAL_PRIMES[..trial_prime_count(depth)].iter().zip(inverses).zip(limits);
    entries.filter_map(move |((&prime, &inverse), &limit)| {
        // Taking away the multiple with the same low word leaves one word to test.
        let multiple = u128::from((n as u64).wrapping_mul(inverse)) * u128::from(prime);
        let rest = ((n >> 64) as u64).abs_diff((multiple >> 64) as u64);
        (rest.wrapping_mul(inverse) <= limit).then_some(prime.into())
    })
}

#[cfg(test)]
mod tests {
    use primeroll_core::internal::{TRIAL_DEPTH, trial_primes};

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
