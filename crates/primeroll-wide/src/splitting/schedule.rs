//! How far the two stages of each round of curves go.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use primeroll_core::internal::float::pow;
use primeroll_core::internal::{Schedule, TRIAL_DEPTH};

/// The first stage's bound in the first round. It grows with the square of the round's number.
const OPENING_BOUND: f64 = 50.0;

/// How many times further the second stage goes than the first. The time changes little from 30 to 80.
const SECOND_STAGE_REACH: u64 = 50;

/// Past the last giant step of any second stage.
const PRIME_BITS_LIMIT: u64 = 1 << 20;

/// The schedule for that `round` on `n`, counted from 0. Each round that fails makes a larger factor likelier, up to the root.
pub(super) fn for_round(round: u32, n: u128) -> Schedule {
    let number = f64::from(round) + 1.0;
    let rising = OPENING_BOUND * number * number;
    // The best bound is about 400 for a factor of 40 bits, and doubles with every 5 more.
    let for_root = 400.0 * pow(2.0, (f64::from(n.ilog2()) / 2.0 - 40.0) / 5.0);
    let bound = (rising.min(for_root) as u32).clamp(30, TRIAL_DEPTH);
    let primes = PrimeBits::get();
    Schedule::new(bound, SECOND_STAGE_REACH * u64::from(bound), |odd| primes.has(odd))
}

/// The primes that a second stage can reach, as a bit for each odd number.
struct PrimeBits(Vec<u64>);

impl PrimeBits {
    /// The one table, which is built at first use.
    fn get() -> &'static Self {
        static BITS: OnceBox<PrimeBits> = OnceBox::new();
        BITS.get_or_init(|| {
            let mut words = vec![0; PRIME_BITS_LIMIT as usize / 128];
            let primes = primeroll_eratosthenes::primes(3..PRIME_BITS_LIMIT);
            primes.for_each(|prime| words[prime as usize / 128] |= 1 << (prime / 2 % 64));
            Box::new(Self(words))
        })
    }

    fn has(&self, odd: u64) -> bool {
        self.0[odd as usize / 128] >> (odd / 2 % 64) & 1 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_has_every_prime_of_the_longest_second_stage() {
        let longest = |is_prime: fn(u64) -> bool| {
            Schedule::new(TRIAL_DEPTH, SECOND_STAGE_REACH * u64::from(TRIAL_DEPTH), is_prime)
        };
        assert!(longest(|odd| PrimeBits::get().has(odd)) == longest(primeroll_core::is_prime));
    }
}
