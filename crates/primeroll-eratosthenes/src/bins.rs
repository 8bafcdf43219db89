//! Counting the bits of a row or a segment into consecutive bins of integers.

use primeroll_core::Segment;
use primeroll_core::internal::Simd;

/// The matches that start above the bin before it, and up to `last`.
#[derive(Clone, Copy, Debug)]
pub struct Bin {
    /// Its largest integer.
    pub last: u64,
    /// How many have been found.
    pub count: u64,
}

/// The bins from the one that holds `n`. They ascend, and the last must reach it.
pub(crate) fn from_bin_of(bins: &mut [Bin], n: u64) -> &mut [Bin] {
    let passed = bins.partition_point(|bin| bin.last < n);
    &mut bins[passed..]
}

/// Adds the clear bits of a row, in which bit k stands for `first + modulus * k`.
pub(crate) fn add_row(bins: &mut [Bin], row: &[u8], first: u64, modulus: u64, simd: Simd) {
    match from_bin_of(bins, first) {
        [only] => only.count += 8 * row.len() as u64 - simd.count_ones(row),
        bins => simd.run(
            #[inline(always)]
            || spread_row(bins, row, first, modulus),
        ),
    }
}

/// [`add_row`] for `bins` that start with that of `first`.
#[inline(always)]
fn spread_row(mut bins: &mut [Bin], row: &[u8], first: u64, modulus: u64) {
    let (words, tail) = row.as_chunks::<8>();
    let mut last_word = [u8::MAX; 8];
    last_word[..tail.len()].copy_from_slice(tail);
    let clear = |index: usize| !u64::from_le_bytes(*words.get(index).unwrap_or(&last_word));
    let clear_below = |bit: usize| u64::from((clear(bit / 64) & ((1 << (bit % 64)) - 1)).count_ones());

    let mut bit = 0;
    loop {
        let end = ((bins[0].last - first) / modulus).min(8 * row.len() as u64 - 1) as usize + 1;
        let mut count = clear_below(end);
        for word in &words[bit / 64..end / 64] {
            count += u64::from(u64::from_le_bytes(*word).count_zeros());
        }
        count -= clear_below(bit);
        bins[0].count += count;
        if count > 0 && bins.len() > 1 {
            (bit, bins) = (end, &mut bins[1..]);
        } else {
            // A search skips the bins that a sparse row has nothing for.
            let Some(found) = next_clear(row, end) else { return };
            (bit, bins) = (found, from_bin_of(bins, first + modulus * found as u64));
        }
    }
}

/// The first clear bit from `bit` on.
fn next_clear(row: &[u8], bit: usize) -> Option<usize> {
    let (&head, tail) = row.get(bit / 8..)?.split_first()?;
    match !head >> (bit % 8) {
        0 => {
            let skipped = tail.iter().position(|&byte| byte != u8::MAX)?;
            Some(8 * (bit / 8 + 1 + skipped) + tail[skipped].trailing_ones() as usize)
        }
        clear => Some(bit + clear.trailing_zeros() as usize),
    }
}

/// Adds a segment of all primes, which lies above 5.
pub(crate) fn add_segment(bins: &mut [Bin], segment: &Segment, simd: Simd) {
    // The primes from the start of n's byte up to n.
    let in_byte = |n: u64| (n - n % 30..=n).filter(|&candidate| segment.contains(candidate)).count() as u64;
    let (mut byte, mut counted) = (0, 0);
    for bin in from_bin_of(bins, segment.first()) {
        let last = bin.last.min(segment.last());
        let end = segment.byte_of(last);
        bin.count += simd.count_ones(segment.bytes_in(byte..end)) + in_byte(last) - counted;
        (byte, counted) = (end, in_byte(last));
        if last == segment.last() {
            break;
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use primeroll_core::is_prime;
    use primeroll_testkit::seeded;
    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;

    use super::*;

    /// Checks `add` against placing each of the `matches` by itself.
    fn check(ends: impl IntoIterator<Item = u64>, matches: impl Iterator<Item = u64>, add: impl Fn(&mut [Bin])) {
        let mut bins: Vec<Bin> = ends.into_iter().chain([u64::MAX]).map(|last| Bin { last, count: 0 }).collect();
        let mut expected = alloc::vec![0; bins.len()];
        matches.for_each(|n| expected[bins.iter().position(|bin| n <= bin.last).unwrap()] += 1);
        add(&mut bins);
        assert!(bins.iter().map(|bin| bin.count).eq(expected));
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn a_row_goes_to_its_bins(
            row in vec(prop_oneof![any::<u8>(), Just(u8::MAX)], 1..20),
            ends in btree_set(0..1200_u64, 0..40),
            modulus in 1..8_u64,
        ) {
            let clear = (0..8 * row.len()).filter(|bit| row[bit / 8] >> (bit % 8) & 1 == 0);
            check(ends, clear.map(|bit| 50 + modulus * bit as u64), |bins| add_row(bins, &row, 50, modulus, Simd::best()));
        }

        #[test]
        fn a_segment_goes_to_its_bins(first in 7..300_u64, len in 1..500_u64, ends in btree_set(0..900_u64, 0..40)) {
            let primes = (first..first + len).filter(|&n| is_prime(n));
            let mut segment = Segment::new(first..first + len).unwrap();
            primes.clone().for_each(|prime| _ = segment.insert(prime));
            check(ends, primes, |bins| add_segment(bins, &segment, Simd::best()));
        }
    }
}
