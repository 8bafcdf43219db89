//! The CPU's data caches, which set the sieves' block sizes.

use alloc::boxed::Box;
use core::ops::RangeInclusive;

use once_cell::race::OnceBox;

#[cfg(target_arch = "x86_64")]
use super::cpuid::cache_sizes;
#[cfg(not(target_arch = "x86_64"))]
use super::system::cache_sizes;

/// One cache line of a bit vector.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct CacheLine([u8; 64]);

// SAFETY: a `CacheLine` is 64 plain bytes with no padding, so every bit pattern is valid.
unsafe impl bytemuck::Zeroable for CacheLine {}
// SAFETY: as above.
unsafe impl bytemuck::Pod for CacheLine {}

impl CacheLine {
    /// No bit set.
    pub const ZERO: Self = Self([0; 64]);
}

/// The data caches of one core, in bytes. It may share the last with others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caches {
    /// The nearest.
    pub l1_bytes: usize,
    /// The second.
    pub l2_bytes: usize,
    /// The last.
    pub l3_bytes: usize,
}

impl Caches {
    /// What is assumed of a CPU that does not say.
    const TYPICAL: Self = Self { l1_bytes: 32 << 10, l2_bytes: 512 << 10, l3_bytes: 8 << 20 };

    /// This CPU's caches. It is asked once.
    pub fn detect() -> Self {
        static CACHES: OnceBox<Caches> = OnceBox::new();
        *CACHES.get_or_init(|| Box::new(Self::from_reported(cache_sizes())))
    }

    /// Holds each size within the range that the sieves are tuned for. Virtual machines report anything.
    fn from_reported([l1, l2, l3]: [Option<usize>; 3]) -> Self {
        let within = |reported: Option<usize>, range: RangeInclusive<usize>, typical: usize| match reported {
            Some(bytes) if bytes >= *range.start() => bytes.min(*range.end()),
            _ => typical,
        };
        Self {
            l1_bytes: within(l1, 16 << 10..=128 << 10, Self::TYPICAL.l1_bytes),
            l2_bytes: within(l2, 256 << 10..=4 << 20, Self::TYPICAL.l2_bytes),
            l3_bytes: within(l3, 2 << 20..=32 << 20, Self::TYPICAL.l3_bytes),
        }
    }
}

/// Whether a byte in the L1 cache is taken to change as fast as a word. It does on Emerald Rapids, Zen 4 and Zen 5,
/// and not on Zen 1.
pub fn has_fast_byte_writes() -> bool {
    #[cfg(target_arch = "x86_64")]
    return !super::cpuid::is_amd_before_zen_4();
    #[cfg(not(target_arch = "x86_64"))]
    return true;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_and_absurd_sizes_are_replaced() {
        assert_eq!(Caches::from_reported([None, Some(0), Some(4096)]), Caches::TYPICAL);
        let caches = Caches::from_reported([Some(48 << 10), Some(16 << 20), None]);
        assert_eq!((caches.l1_bytes, caches.l2_bytes), (48 << 10, 4 << 20));
    }
}
