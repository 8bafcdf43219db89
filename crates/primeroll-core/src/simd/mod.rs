//! The bit-vector kernels, and the choice among their forms for each kind of CPU.
//!
//! Most kernels are plain loops, which [`Simd::run`] has the compiler vectorise for the chosen level. Those that need
//! an instruction that compilers do not find have a form in `avx512`, `avx2` or `neon`, beside the one in `portable`.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod cache;
mod counts;
#[cfg(target_arch = "x86_64")]
mod cpuid;
mod decode;
mod hints;
mod hit_list;
mod level;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod portable;
mod probe;
#[cfg(any(test, not(target_arch = "x86_64")))]
mod system;
#[cfg(test)]
mod tests;
mod transpose;
mod walks;
mod wheel_walks;

pub use cache::{CacheLine, Caches, has_fast_byte_writes};
pub use counts::{BlockGroup, GROUP_BLOCKS};
pub use hints::{opaque, prefetch, prefetch_bytes, rarely};
pub use hit_list::HitList;
pub use level::Simd;
pub use probe::Prober;
pub use transpose::TILE_BYTES;
pub use walks::{DivisibilityTest, Walks};
pub use wheel_walks::WheelWalks;

use decode::Decoded;
#[cfg(any(test, target_arch = "x86_64"))]
use level::Level;
use transpose::TILE_ROW_BYTES;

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
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` of this level exists only where the CPU has its features.
            Level::Avx2 => unsafe { avx2::decode(bytes, base, out) },
            _ => decode::decode(bytes, base, out),
        }
    }

    /// Writes the integers of the set bits of `bytes`, in any `layout` from `base`, and returns their number. It is
    /// fastest when few bits are set.
    pub fn decode_sparse(self, bytes: &[u8], layout: &Layout, base: u64, out: &mut [u64]) -> usize {
        self.run(
            #[inline(always)]
            || portable::decode_sparse(bytes, layout, base, out),
        )
    }

    /// Puts `row`, XORed with `flip`, into `tiles`, which began as zeros. Once [`finish_weave`](Self::finish_weave) has
    /// run, its bit `i` is that `bit` of byte `i`. `flip` is 0 or 255, and the row may end early.
    pub fn weave(self, row: &[u8], flip: u8, bit: usize, tiles: &mut [[u8; TILE_BYTES]]) {
        let (whole, tail) = row.as_chunks::<TILE_ROW_BYTES>();
        self.weave_whole(whole, flip, bit, tiles);
        if whole.len() < tiles.len() {
            let mut last = [flip; TILE_ROW_BYTES];
            last[..tail.len()].copy_from_slice(tail);
            self.weave_whole(&[last], flip, bit, &mut tiles[whole.len()..]);
        }
    }

    fn weave_whole(self, row: &[[u8; TILE_ROW_BYTES]], flip: u8, bit: usize, tiles: &mut [[u8; TILE_BYTES]]) {
        self.run(
            #[inline(always)]
            || {
                for (tile, row) in tiles.iter_mut().zip(row) {
                    transpose::lay_row(row, flip, bit, tile);
                }
            },
        );
    }

    /// Completes tiles that have all their rows.
    pub fn finish_weave(self, tiles: &mut [[u8; TILE_BYTES]]) {
        match self.level() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` of this level exists only where the CPU has its features.
            Level::Avx512 => unsafe { avx512::transpose(tiles) },
            _ => self.run(
                #[inline(always)]
                || transpose::transpose(tiles),
            ),
        }
    }
}
