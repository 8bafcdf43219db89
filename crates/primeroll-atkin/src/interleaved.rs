//! Walking long progressions a few at a time, straight into a bit vector, which saves listing their hits.

use primeroll_core::internal::{Simd, Walks, opaque};

/// How many are interleaved. More would not fit the registers.
const WAYS: usize = 4;

/// Flips the hits of each group of neighbours until one of them nears the end, and leaves the rest to a list.
///
/// Stops at about `limit` hits. Returns how many walks it is done with, and how many hits it flipped.
///
/// # Panics
/// If `bits` is shorter than the walks.
pub(crate) fn toggle_interleaved(simd: Simd, walks: Walks<'_>, bits: &mut [u8], limit: u32) -> (usize, u64) {
    let Walks { positions, strides, acceleration, end } = walks;
    let (words, len) = (&mut bits.as_chunks_mut::<4>().0[..end as usize / 32], positions.len());
    let groups = positions.as_chunks_mut::<WAYS>().0.iter_mut().zip(strides.as_chunks_mut::<WAYS>().0);
    simd.run(
        #[inline(always)]
        move || {
            // Positions and hits count up to 0, so that one test of their signs ends the loop.
            let (top, top_bit) = (words.as_mut_ptr_range().end, 32 * words.len() as i64);
            let mut hits = -i64::from(limit);
            for (group, (positions, strides)) in groups.enumerate() {
                let mut at = positions.map(|position| opaque(i64::from(position) - top_bit));
                let mut steps = strides.map(|stride| opaque(i64::from(stride)));
                while at.iter().fold(hits, |signs, position| signs & position) < 0 {
                    for (position, step) in at.iter_mut().zip(&mut steps) {
                        // SAFETY: a position starts at `-top_bit` or above, only rises, and is still below 0.
                        let word = unsafe { &mut *top.offset((*position >> opaque(5_i64)) as isize) };
                        *word = (u32::from_le_bytes(*word) ^ 1 << (*position & 31)).to_le_bytes();
                        *position = opaque(*position + *step);
                        *step = opaque(*step + i64::from(acceleration));
                    }
                    hits += WAYS as i64;
                }
                for lane in 0..WAYS {
                    positions[lane] = opaque(at[lane] + top_bit) as u32;
                    strides[lane] = steps[lane] as u32;
                }
                if hits >= 0 {
                    return (WAYS * group, (hits + i64::from(limit)) as u64);
                }
            }
            (len, (hits + i64::from(limit)) as u64)
        },
    )
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn toggle_all(bits: &mut [u8], walks: impl Iterator<Item = (u32, u32)>, acceleration: u32, end: u32) {
        for (mut position, mut stride) in walks {
            while position < end {
                bits[position as usize / 8] ^= 1 << (position % 8);
                position += stride;
                stride += acceleration;
            }
        }
    }

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(256))]

        #[test]
        fn interleaving_flips_some_hits_and_leaves_the_rest(
            walks in vec((prop_oneof![4 => 0..5000_u32, 1 => any::<u32>()], prop_oneof![4 => 1..50_u32, 1 => 1..1_u32 << 31]), 0..70),
            acceleration in 0..3_u32,
            end in 0..4096_u32,
        ) {
            let mut expected = [0; 512];
            toggle_all(&mut expected, walks.iter().copied(), acceleration, end);
            for simd in Simd::supported() {
                let (mut positions, mut strides): (Vec<u32>, Vec<u32>) = walks.iter().copied().unzip();
                let (mut bits, mut walked) = ([0; 512], 0);
                while walked < walks.len() {
                    let rest = Walks { positions: &mut positions[walked..], strides: &mut strides[walked..], acceleration, end };
                    let (done, flipped) = toggle_interleaved(simd, rest, &mut bits, 50);
                    prop_assert!(flipped < 54);
                    walked += done;
                }
                toggle_all(&mut bits, positions.into_iter().zip(strides), acceleration, end);
                prop_assert_eq!(bits, expected);
            }
        }
    }
}
