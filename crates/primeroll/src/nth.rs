//! Finding the nth prime: estimate, count on all threads, then walk.

use primeroll_core::span::Span;
use primeroll_core::{skip_by_counting, span_count_bounds};
use primeroll_eratosthenes::{EratosthenesSieve, Primes};

use crate::progress::Meter;
use crate::reduce::Counters;
use crate::{Error, Sieve};

impl Sieve {
    /// The `n`th prime strictly above `after`. `None` if `n` is 0, or if that prime is beyond `u64`.
    ///
    /// It costs as much as counting up to the result. It always means plain primes, so the selection and the
    /// shard do not apply.
    ///
    /// ```
    /// assert_eq!(primeroll::Sieve::new().nth(2, 100)?, Some(103));
    /// # Ok::<(), primeroll::Error>(())
    /// ```
    ///
    /// # Errors
    /// For bad options, and when cancelled.
    pub fn nth(&self, n: u64, after: u64) -> Result<Option<u64>, Error> {
        self.check_options()?;
        let span = Span { first: 0, last: u64::MAX }.above(after);
        let Some(span) = span.filter(|&span| (1..=*span_count_bounds(span).end()).contains(&n)) else {
            return Ok(None);
        };

        let guess = n as f64 * (n as f64 + 2.0).ln();
        let likely = span.prefix((n as f64 * (after as f64 + guess + 2.0).ln()) as u64);
        let (sieve, meter) = (self.clone().select(Default::default()), Meter::new(self, likely.len()));
        let mut counters = Counters::new(&sieve, likely)?;

        let (mut rest, mut failure) = (Some(span), Ok(()));
        let to_skip = skip_by_counting(&mut rest, n - 1, |piece| {
            // An impossible count makes the search give up.
            counters.count(piece, &meter).map_err(|error| failure = Err(error)).unwrap_or(u64::MAX)
        });
        failure?;
        drop(counters);
        let tuning = sieve.grant(likely, crate::Engine::Auto.needs(likely.last, true))?.tuning();
        Ok(rest.and_then(|rest| Primes::new(EratosthenesSieve::tuned(tuning), rest.range()).nth(to_skip as usize)))
    }
}
