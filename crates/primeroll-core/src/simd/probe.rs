//! Crossing off by probing: reading the bits of many hits at once, and writing only those that change.
//!
//! Once the small primes have crossed a sieve, five hits in six find their bit marked. A read is cheaper than a write,
//! and leaves its cache line clean. That pays where a gather is fast.

use super::level::Simd;

/// What crossing off does to a bit.
#[derive(Clone, Copy, Debug)]
#[cfg(target_arch = "x86_64")]
pub(super) enum Mark {
    Set,
    Clear,
}

#[cfg(target_arch = "x86_64")]
impl Mark {
    #[inline(always)]
    pub(super) fn apply(self, word: u32, mask: u32) -> u32 {
        match self {
            Self::Set => word | mask,
            Self::Clear => word & !mask,
        }
    }
}

/// The kernels that probe. Holding one proves that the CPU has them.
#[derive(Clone, Copy, Debug)]
pub struct Prober(Kernels);

#[derive(Clone, Copy, Debug)]
enum Kernels {
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Simd {
    /// The kernels that probe, if this is to use them.
    #[inline]
    pub fn prober(self) -> Option<Prober> {
        match self.level() {
            #[cfg(target_arch = "x86_64")]
            super::level::Level::Avx512 if self.gathers() => Some(Prober(Kernels::Avx512)),
            _ => None,
        }
    }
}

#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables, reason = "there is no such kernel"))]
impl Prober {
    /// Sets the bits below `end` of the walks from `positions` by `strides`, which ascend and, like `end`, stay below
    /// 2^31. It leaves each position counted from `end`, and returns how many steps the walks took in all.
    ///
    /// # Panics
    /// If `bits` has fewer than `end`, in whole 32-bit words, or if a stride is 0.
    pub fn cross_walks(self, bits: &mut [u8], positions: &mut [u32], strides: &[u32], end: u32) -> usize {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: this is only made from a `Simd` of that level, which exists only where the CPU has its features.
            Kernels::Avx512 => unsafe { super::avx512::probe_walks(bits.as_chunks_mut().0, positions, strides, end) },
        }
    }

    /// Sets the bits of `hits`, which lie below `end`, or else clears them.
    pub(super) fn cross_list<const SET: bool>(self, bits: &mut [u8], hits: &[u32], end: u32) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Kernels::Avx512 => unsafe { super::avx512::probe_list::<SET>(bits.as_chunks_mut().0, hits, end) },
        }
    }
}
