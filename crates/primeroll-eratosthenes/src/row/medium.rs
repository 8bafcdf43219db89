//! Medium primes, which hit an L1 block a few times. A mispredicted branch would cost more than all their hits.
//!
//! So neighbouring primes all take the same number of steps, the most that any could need. The spare hits land past
//! the block, on bits that are multiples too, or in the row's margin.

use primeroll_core::simd::Simd;

/// How many primes cross side by side.
const GROUP: usize = 4;

/// Crosses the multiples of `primes` in the first `bits` of `bytes`, and returns the number of hits.
///
/// # Panics
/// Unless `primes` ascend, each first hit is below its prime, and `bytes` has room for the spare hits.
pub(super) fn cross(simd: Simd, bytes: &mut [u8], bits: usize, primes: &[u32], first_hits: &[u32]) -> u64 {
    let (words, first_hits) = (bytes.as_chunks_mut::<4>().0, &first_hits[..primes.len()]);
    let (groups, last_primes) = primes.as_chunks::<GROUP>();
    let (group_hits, last_hits) = first_hits.as_chunks::<GROUP>();
    simd.run(
        #[inline(always)]
        move || {
            let all_below =
                |lows: &[u32], highs: &[u32]| lows.iter().zip(highs).fold(true, |all, (low, high)| all & (low < high));
            assert!(all_below(primes, &primes[1..]) && all_below(first_hits, primes));

            let (mut steps, mut hits) = (bits.div_ceil(primes[0] as usize), 0);
            for (&primes, &first_hits) in groups.iter().zip(group_hits) {
                while (steps - 1) * primes[0] as usize >= bits {
                    steps -= 1;
                }
                // SAFETY: the assertion above covers every group.
                hits += unsafe { walk(words, steps, primes, first_hits) };
            }
            for (&prime, &first_hit) in last_primes.iter().zip(last_hits) {
                // SAFETY: as above.
                hits += unsafe { walk(words, bits.div_ceil(prime as usize), [prime], [first_hit]) };
            }
            hits as u64
        },
    )
}

/// # Safety
/// `primes` must ascend, and each first hit must be below its prime.
#[inline(always)]
unsafe fn walk<const N: usize>(words: &mut [[u8; 4]], steps: usize, primes: [u32; N], first_hits: [u32; N]) -> usize {
    assert!(steps.checked_mul(primes[N - 1] as usize).is_some_and(|reach| reach / 32 < words.len()));
    let mut positions = first_hits.map(|hit| hit as usize);
    for _ in 0..steps {
        for (position, prime) in positions.iter_mut().zip(primes) {
            // SAFETY: a position is below `steps` times its prime, which the assertion keeps within `words`.
            let word = unsafe { words.get_unchecked_mut(*position / 32) };
            *word = (u32::from_le_bytes(*word) | 1 << (*position % 32)).to_le_bytes();
            *position += prime as usize;
        }
    }
    N * steps
}
