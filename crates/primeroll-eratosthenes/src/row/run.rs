//! Primes that hit a window a few times. A mispredicted branch would cost more than all their hits.
//!
//! So they go in runs that can hit the window equally often, and each takes that many steps. Only the last step may
//! be one too many.

use primeroll_core::internal::{Simd, opaque};

/// How many primes cross side by side.
const GROUP: usize = 4;

/// The most steps that a medium prime takes in a block. Any value is right, but fewer would mean more searches.
const REMEMBERED_RUNS: usize = 64;

/// Ascending primes, each of which hits a window of `bits` either `steps` times or once less.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    primes: &'a [u32],
    bits: usize,
    steps: usize,
}

/// Cuts a list of primes into runs, and remembers where they ended. The next window of that size then needs no search.
#[derive(Clone, Debug)]
pub(super) struct RunEnds {
    /// By the number of steps. They are only guesses, and are checked.
    ends: [u32; REMEMBERED_RUNS],
}

impl Default for RunEnds {
    fn default() -> Self {
        Self { ends: [0; _] }
    }
}

impl RunEnds {
    /// The run that starts at index `start` of `primes`, cut to about `work`. `None` if no prime is left.
    pub(super) fn run_from<'a>(
        &mut self,
        primes: &'a [u32],
        start: usize,
        bits: usize,
        work: usize,
    ) -> Option<Run<'a>> {
        let longest = Run::longest(&primes[start..], bits, work)?;
        let end = &mut self.ends[longest.steps % REMEMBERED_RUNS];
        let run = longest.cut((*end as usize).wrapping_sub(start));
        if run.len() < longest.len() {
            *end = (start + run.len()) as u32;
        }
        Some(run)
    }
}

impl<'a> Run<'a> {
    /// The run that starts `primes`, cut to about `work`. `None` if there are no primes.
    pub(super) fn first_of(primes: &'a [u32], bits: usize, work: usize) -> Option<Self> {
        Some(Self::longest(primes, bits, work)?.cut(0))
    }

    /// As many primes as `work` pays for, with the steps of the first. It must still be [cut](Self::cut).
    fn longest(primes: &'a [u32], bits: usize, work: usize) -> Option<Self> {
        let steps = bits.div_ceil(*primes.first()? as usize);
        let primes = &primes[..primes.len().min((work / (steps + 1) + 1).next_multiple_of(16))];
        Some(Self { primes, bits, steps })
    }

    /// Drops the primes that take fewer steps. That needs no search if `likely_len` are left.
    fn cut(self, likely_len: usize) -> Self {
        let Self { primes, bits, steps } = self;
        let is_in_run = |&prime: &u32| (steps - 1) * (prime as usize) < bits;
        let len = match primes.get(likely_len.wrapping_sub(1)..) {
            Some([last, next, ..]) if is_in_run(last) && !is_in_run(next) => likely_len,
            _ if primes.last().is_some_and(is_in_run) => primes.len(),
            _ => primes.partition_point(is_in_run),
        };
        Self { primes: &primes[..len], ..self }
    }

    pub(super) fn len(&self) -> usize {
        self.primes.len()
    }

    pub(super) fn work(&self) -> u64 {
        (self.primes.len() * (self.steps + 1)) as u64
    }

    /// Crosses from `positions`, and moves those on to the next window. A spare hit lands past this one, on a bit that
    /// is a multiple too, or in the row's margin.
    pub(super) fn cross_and_move_on(self, simd: Simd, bytes: &mut [u8], positions: &mut [u32]) {
        let Self { primes, bits, steps } = self;
        let (words, positions) = (bytes.as_chunks_mut().0, &mut positions[..primes.len()]);
        simd.run(
            #[inline(always)]
            move || {
                let largest = largest(primes, positions);
                assert!(steps.checked_mul(largest).is_some_and(|reach| reach / 32 < words.len()));
                // SAFETY: the assertion covers every step.
                unsafe { self.walk::<false>(simd, words, positions) };
                for (position, &prime) in positions.iter_mut().zip(primes) {
                    let last_hit = (*position + (steps as u32 - 1) * prime).wrapping_sub(bits as u32);
                    *position = last_hit.wrapping_add(if (last_hit as i32) < 0 { prime } else { 0 });
                }
            },
        );
    }

    /// Crosses from `positions`, with primes that are shorter than the window. A spare hit repeats the one before it.
    pub(super) fn cross_within(self, simd: Simd, bytes: &mut [u8], positions: &[u32]) {
        let Self { primes, bits, steps } = self;
        let (words, positions) = (bytes.as_chunks_mut().0, &positions[..primes.len()]);
        simd.run(
            #[inline(always)]
            move || {
                let sure_reach = (steps - 1).checked_mul(largest(primes, positions));
                assert!(steps > 1 && sure_reach.is_some_and(|reach| reach < bits) && bits.div_ceil(32) <= words.len());
                // SAFETY: the assertion covers every step but the last.
                unsafe { self.walk::<true>(simd, words, positions) };
            },
        );
    }

    /// # Safety
    /// `words` must have a bit for `steps` times any of the primes and positions. If it stays `WITHIN`, there must be
    /// two steps or more, that product for one step fewer must be below `bits`, and `words` must have that many.
    #[inline(never)]
    unsafe fn walk<const WITHIN: bool>(self, simd: Simd, words: &mut [[u8; 4]], positions: &[u32]) {
        // SAFETY: the caller keeps the contract of `walk`, which is the callee's.
        unsafe {
            if simd.has_avx2() {
                simd.run(
                    #[inline(always)]
                    move || self.walk_unrolled::<WITHIN, true>(words, positions),
                );
            } else {
                self.walk_unrolled::<WITHIN, false>(words, positions);
            }
        }
    }

    /// # Safety
    /// The caller must keep the contract of [`walk`](Self::walk).
    #[inline(always)]
    unsafe fn walk_unrolled<const WITHIN: bool, const HAS_BMI2: bool>(self, words: &mut [[u8; 4]], positions: &[u32]) {
        // Where the steps are few, a loop that is unrolled for their number saves a fifth of the time.
        // SAFETY: the caller keeps the contract of `walk`, which is the callee's.
        unsafe {
            match self.steps {
                2 => Self { steps: 2, ..self }.walk_groups::<WITHIN, HAS_BMI2>(words, positions),
                3 => Self { steps: 3, ..self }.walk_groups::<WITHIN, HAS_BMI2>(words, positions),
                4 => Self { steps: 4, ..self }.walk_groups::<WITHIN, HAS_BMI2>(words, positions),
                5 => Self { steps: 5, ..self }.walk_groups::<WITHIN, HAS_BMI2>(words, positions),
                _ => self.walk_groups::<WITHIN, HAS_BMI2>(words, positions),
            }
        }
    }

    /// # Safety
    /// The caller must keep the contract of [`walk`](Self::walk).
    #[inline(always)]
    unsafe fn walk_groups<const WITHIN: bool, const HAS_BMI2: bool>(self, words: &mut [[u8; 4]], positions: &[u32]) {
        let (groups, last_primes) = self.primes.as_chunks::<GROUP>();
        let (group_positions, last_positions) = positions.as_chunks::<GROUP>();
        for (&primes, &positions) in groups.iter().zip(group_positions) {
            // SAFETY: the caller keeps the contract of `walk`, which is the callee's.
            unsafe { self.walk_group::<WITHIN, HAS_BMI2, GROUP>(words, primes, positions) };
        }
        for (&prime, &position) in last_primes.iter().zip(last_positions) {
            // SAFETY: the caller keeps the contract of `walk`, which is the callee's.
            unsafe { self.walk_group::<WITHIN, HAS_BMI2, 1>(words, [prime], [position]) };
        }
    }

    /// # Safety
    /// The caller must keep the contract of [`walk`](Self::walk).
    #[inline(always)]
    unsafe fn walk_group<const WITHIN: bool, const HAS_BMI2: bool, const N: usize>(
        self,
        words: &mut [[u8; 4]],
        primes: [u32; N],
        positions: [u32; N],
    ) {
        // With BMI2, a shift by a register needs no copy first. Without it, a shift by a constant is the cheaper.
        let shift = if HAS_BMI2 { opaque(5_usize) } else { 5 };
        let mut cross = |position: usize| {
            debug_assert!(position / 32 < words.len());
            // SAFETY: the position has taken fewer steps than the contract covers, or is below `bits`.
            let word = unsafe { words.get_unchecked_mut(position >> shift) };
            *word = (u32::from_le_bytes(*word) | 1 << (position % 32)).to_le_bytes();
        };
        let mut positions = positions.map(|position| position as usize);
        for _ in 0..self.steps - usize::from(WITHIN) {
            for (position, prime) in positions.iter_mut().zip(primes) {
                cross(*position);
                *position = opaque(*position + prime as usize);
            }
        }
        if WITHIN {
            for (position, prime) in positions.into_iter().zip(primes) {
                cross(core::hint::select_unpredictable(position < self.bits, position, position - prime as usize));
            }
        }
    }
}

#[inline(always)]
fn largest(primes: &[u32], positions: &[u32]) -> usize {
    positions.iter().zip(primes).fold(0, |largest, (&position, &prime)| position.max(prime).max(largest)) as usize
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(200))]

        #[test]
        fn remembered_ends_never_change_a_run(mut strides in vec(50..5000_u32, 1..300), windows in vec((1000..4000_usize, 64..2000_usize), 1..6)) {
            strides.sort_unstable();
            let mut ends = RunEnds::default();
            for (bits, work) in windows.into_iter().flat_map(|window| [window; 2]) {
                let mut start = 0;
                while let Some(run) = ends.run_from(&strides, start, bits, work) {
                    prop_assert!(run.primes.iter().all(|&stride| bits.div_ceil(stride as usize) == run.steps));
                    prop_assert_eq!(run.len(), Run::first_of(&strides[start..], bits, work).unwrap().len());
                    start += run.len();
                }
                prop_assert_eq!(start, strides.len());
            }
        }
    }
}
