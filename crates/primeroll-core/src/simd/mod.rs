//! The bit-vector kernels, and the choice among their forms for each kind of CPU.
//!
//! Most kernels are plain loops, which [`Simd::run`] has the compiler vectorise for the chosen level. Those that need
//! an instruction that compilers do not find have a form in `avx512`, `avx2` or `neon`, beside the one in `portable`.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod cache;
#[cfg(target_arch = "x86_64")]
mod cpuid;
mod decode;
mod hints;
mod hit_list;
mod level;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod portable;
#[cfg(any(test, not(target_arch = "x86_64")))]
mod system;
#[cfg(test)]
mod tests;
mod walks;

pub use cache::{CacheLine, Caches};
pub use hints::{opaque, prefetch};
pub use hit_list::HitList;
pub use level::Simd;
pub use walks::{DivisibilityTest, Walks};

use decode::Decoded;
use level::Level;

use crate::numbers::wheel::Layout;

/// How many items a decoding kernel may write past the last prime.
pub(crate) const DECODE_SLACK: usize = 64;

/// How many items are enough for decoding `bytes` bytes, whatever they hold.
pub const fn decode_room(bytes: usize) -> usize {
    8 * bytes + DECODE_SLACK
}

impl Simd {
    /// How many bits of `bytes` are set.
    pub fn count_ones(self, bytes: &[u8]) -> u64 {
        let (words, tail) = bytes.as_chunks::<8>();
        let ones = |word: &[u8; 8]| u64::from(u64::from_le_bytes(*word).count_ones());
        self.run(
            #[inline(always)]
            || words.iter().map(ones).sum::<u64>() + ones(&portable::pad(tail)),
        )
    }

    /// Writes the integers of the set bits of `bytes`, in [`Layout::THIRTY`] from `base`, and returns their number.
    ///
    /// # Panics
    /// If `out` runs out. Room for them and `DECODE_SLACK` more is enough.
    pub fn decode<T: Decoded>(self, bytes: &[u8], base: T, out: &mut [T]) -> usize {
        match self.level() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` of this level exists only where the CPU has its features.
            Level::Avx512 => unsafe { avx512::decode(bytes, base, out) },
            _ => self.run(
                #[inline(always)]
                || decode::decode(bytes, base, out),
            ),
        }
    }

    /// The same for any layout, and fastest when few bits are set.
    pub fn decode_sparse(self, bytes: &[u8], layout: &Layout, base: u64, out: &mut [u64]) -> usize {
        self.run(
            #[inline(always)]
            || portable::decode_sparse(bytes, layout, base, out),
        )
    }

    /// Sets `mask` in `bytes[i]` wherever bit `i` of `row` differs from the same bit of `flip`.
    ///
    /// This weaves one residue class into a segment. `flip` is 0 or 255.
    ///
    /// # Panics
    /// If `row` has fewer bits than there are bytes.
    pub fn weave(self, row: &[u8], flip: u8, mask: u8, bytes: &mut [u8]) {
        assert!(8 * row.len() >= bytes.len());
        let woven = match self.level() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` of this level exists only where the CPU has its features.
            Level::Avx512 => unsafe { avx512::weave(row, flip, mask, bytes) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Level::Avx2 => unsafe { avx2::weave(row, flip, mask, bytes) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            // SAFETY: as above.
            Level::Neon => unsafe { neon::weave(row, flip, mask, bytes) },
            _ => 0,
        };
        portable::weave(&row[woven / 8..], flip, mask, &mut bytes[woven..]);
    }
}
