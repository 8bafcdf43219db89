//! The sizes of the CPU's data caches, which set the sieves' block sizes.

use std::sync::LazyLock;

/// One core's data caches, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caches {
    pub l1_bytes: usize,
    pub l2_bytes: usize,
}

impl Caches {
    /// What is assumed of a CPU that does not say.
    const TYPICAL: Self = if cfg!(all(target_arch = "aarch64", target_vendor = "apple")) {
        Self { l1_bytes: 64 << 10, l2_bytes: 2 << 20 }
    } else {
        Self { l1_bytes: 32 << 10, l2_bytes: 512 << 10 }
    };

    /// This CPU's caches. It is asked once.
    pub fn detect() -> Self {
        static CACHES: LazyLock<Caches> = LazyLock::new(|| Caches {
            l1_bytes: reported(1)
                .filter(|bytes| (16 << 10..=128 << 10).contains(bytes))
                .unwrap_or(Caches::TYPICAL.l1_bytes),
            l2_bytes: reported(2)
                .filter(|bytes| (256 << 10..=8 << 20).contains(bytes))
                .unwrap_or(Caches::TYPICAL.l2_bytes),
        });
        *CACHES
    }
}

/// The size of the data cache at `level`. Intel and AMD describe caches alike, under different CPUID leaves.
#[cfg(target_arch = "x86_64")]
fn reported(level: u32) -> Option<usize> {
    const EXTENDED: u32 = 0x8000_0000;
    const INSTRUCTION_CACHE: u32 = 2;
    #[allow(unused_unsafe, reason = "older compilers declare the intrinsic unsafe")]
    // SAFETY: every x86-64 CPU has the CPUID instruction.
    let cpuid = |leaf, index| unsafe { std::arch::x86_64::__cpuid_count(leaf, index) };

    let leaves = [4, EXTENDED + 0x1d].into_iter().filter(|&leaf| leaf <= cpuid(leaf & EXTENDED, 0).eax);
    let caches_under = |leaf| (0..8).map(move |index| cpuid(leaf, index)).take_while(|cache| cache.eax & 31 != 0);
    let cache = leaves
        .flat_map(caches_under)
        .find(|cache| cache.eax >> 5 & 7 == level && cache.eax & 31 != INSTRUCTION_CACHE)?;
    let ways_partitions_line_sets = [cache.ebx >> 22, cache.ebx >> 12 & 0x3ff, cache.ebx & 0xfff, cache.ecx];
    ways_partitions_line_sets.into_iter().try_fold(1_usize, |bytes, field| bytes.checked_mul(field as usize + 1))
}

#[cfg(not(target_arch = "x86_64"))]
fn reported(_level: u32) -> Option<usize> {
    None
}
