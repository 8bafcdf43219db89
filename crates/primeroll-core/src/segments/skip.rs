//! Passing over many primes by counting them, which is faster than listing them.

use crate::numbers::float::ln;
use crate::numbers::span::Span;

/// Below this many primes, listing is the faster.
const SKIP_BY_COUNTING: u64 = 50_000;

/// Passes over nearly `n` primes at the front of `span`. Returns how many are still to be passed.
///
/// # Errors
/// The first that `count` gives.
pub fn skip_by_counting<E>(
    span: &mut Option<Span>,
    mut n: u64,
    mut count: impl FnMut(Span) -> Result<u64, E>,
) -> Result<u64, E> {
    let mut caution = 0.99;
    while let Some(rest) = *span
        && n > SKIP_BY_COUNTING
        && caution > 0.1
    {
        // Primes only get sparser, so the density at the start gives a length that falls just short.
        let mean_gap = ln(rest.first.max(n) as f64) - 1.0;
        let piece = rest.prefix((n as f64 * mean_gap * caution) as u64);
        let passed = count(piece)?;
        if passed <= n {
            n -= passed;
            *span = rest.above(piece.last);
        } else {
            caution /= 2.0;
        }
    }
    Ok(n)
}
