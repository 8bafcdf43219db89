//! Counting the set bits of each block of a sieve, and adding counts up.

use super::level::Simd;
#[cfg(target_arch = "x86_64")]
use super::{avx2, avx512, level::Level};

/// How many blocks of 64 bytes are counted together.
pub const GROUP_BLOCKS: usize = 8;

/// The bytes of that many blocks.
pub type BlockGroup = [u8; 64 * GROUP_BLOCKS];

/// A group, its mask, and the place for its counts.
pub(super) type MaskedGroup<'a> = (&'a mut BlockGroup, &'a BlockGroup, &'a mut [u32; GROUP_BLOCKS]);

impl Simd {
    /// ANDs each of `groups` with the next of `masks`, writes how many bits each block has left, and returns their sum.
    pub fn mask_and_count<'a>(
        self,
        groups: &'a mut [BlockGroup],
        masks: impl Iterator<Item = &'a BlockGroup>,
        counts: &'a mut [[u32; GROUP_BLOCKS]],
    ) -> u32 {
        let groups = groups.iter_mut().zip(counts).zip(masks).map(|((group, counts), mask)| (group, mask, counts));
        match self.level() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` of this level exists only where the CPU has its features.
            Level::Avx512 => unsafe { avx512::mask_and_count(groups) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Level::Avx2 => unsafe { avx2::mask_and_count(groups) },
            _ => groups.map(mask_and_count).sum(),
        }
    }

    /// Replaces each of `counts` by the sum of those before it, and returns the sum of all, which must fit.
    pub fn running_totals(self, counts: &mut [u32]) -> u32 {
        let (mut sum, rest) = match self.level() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` of this level exists only where the CPU has its features.
            Level::Avx512 => unsafe { avx512::running_totals(counts) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Level::Avx2 => unsafe { avx2::running_totals(counts) },
            _ => (0, counts),
        };
        for count in rest {
            sum += core::mem::replace(count, sum);
        }
        sum
    }
}

#[inline(always)]
fn mask_and_count((group, mask, counts): MaskedGroup<'_>) -> u32 {
    for (byte, mask) in group.iter_mut().zip(mask) {
        *byte &= mask;
    }
    for (count, block) in counts.iter_mut().zip(group.as_chunks::<64>().0) {
        *count = block.as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word).count_ones()).sum();
    }
    counts.iter().sum()
}
