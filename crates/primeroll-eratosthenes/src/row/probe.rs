//! Primes that hit a window a few times, on a CPU that gathers fast. They go sixteen abreast, and read before they write.

use primeroll_core::internal::Prober;

/// How many primes go abreast.
const LANES: usize = 16;

/// Takes about `work` of the ascending `primes` across the window of `bits` that starts `bytes`, and moves their
/// `positions` on to the next. Returns how many primes it took, which is at least one, and their work.
pub(super) fn probe(
    prober: Prober,
    bytes: &mut [u8],
    bits: usize,
    primes: &[u32],
    positions: &mut [u32],
    work: usize,
) -> (usize, u64) {
    let most_steps = bits.div_ceil(primes[0] as usize);
    let len = primes.len().min((work / (most_steps + 1) + 1).next_multiple_of(LANES));
    let steps = prober.cross_walks(bytes, &mut positions[..len], &primes[..len], bits as u32);
    // A step is cheaper than a crossing-off. That also covers the spare steps of a vector's larger primes.
    (len, (steps * 3 / 4 + len) as u64)
}
