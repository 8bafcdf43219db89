//! Walking long progressions a few abreast, straight into a bit vector, which saves listing their hits in a bucket.

use super::{Simd, Walks, opaque};

/// How many walk abreast. More would not fit the registers.
const ABREAST: usize = 4;

impl Walks<'_> {
    /// Flips the hits of each group of neighbours until one of them nears the end, and leaves the rest to a bucket.
    ///
    /// Stops at about `limit` hits. Returns how many walks it is done with, and how many hits it flipped.
    ///
    /// # Panics
    /// If `bits` is shorter than the walks.
    pub fn toggle_abreast(self, simd: Simd, bits: &mut [u8], limit: u32) -> (usize, u64) {
        let Self { positions, strides, acceleration, end } = self;
        let (words, len) = (&mut bits.as_chunks_mut::<4>().0[..end as usize / 32], positions.len());
        let groups = positions.as_chunks_mut::<ABREAST>().0.iter_mut().zip(strides.as_chunks_mut::<ABREAST>().0);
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
                            (*position, *step) = (opaque(*position + *step), opaque(*step + i64::from(acceleration)));
                        }
                        hits += ABREAST as i64;
                    }
                    for lane in 0..ABREAST {
                        (positions[lane], strides[lane]) = (opaque(at[lane] + top_bit) as u32, steps[lane] as u32);
                    }
                    if hits >= 0 {
                        return (ABREAST * group, (hits + i64::from(limit)) as u64);
                    }
                }
                (len, (hits + i64::from(limit)) as u64)
            },
        )
    }
}
