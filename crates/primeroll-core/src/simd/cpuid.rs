//! What an x86-64 CPU says of itself: its vector instructions, and its caches.

use alloc::boxed::Box;
use core::arch::x86_64::{__cpuid_count, _xgetbv, CpuidResult};

use once_cell::race::{OnceBool, OnceBox};

use super::cache::Caches;

/// The first of the extended leaves.
const EXTENDED: u32 = 0x8000_0000;

/// The answer for `leaf`, or zeros if the CPU has no such leaf.
#[allow(unused_unsafe, reason = "older compilers declare the intrinsic unsafe")]
fn cpuid(leaf: u32, index: u32) -> CpuidResult {
    // SAFETY: every x86-64 CPU has the CPUID instruction.
    let ask = |leaf, index| unsafe { __cpuid_count(leaf, index) };
    if cfg!(any(miri, target_env = "sgx")) || leaf > ask(leaf & EXTENDED, 0).eax {
        return CpuidResult { eax: 0, ebx: 0, ecx: 0, edx: 0 };
    }
    ask(leaf, index)
}

fn has_bits(register: u32, bits: &[u32]) -> bool {
    bits.iter().all(|bit| register >> bit & 1 == 1)
}

/// Which families of kernels the CPU and the operating system both support.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Features {
    pub(super) avx2: bool,
    pub(super) avx512: bool,
    /// Whether a gather reads more than one lane in a cycle.
    pub(super) fast_gathers: bool,
}

impl Features {
    /// The CPU is asked once, since in a virtual machine each question takes microseconds.
    pub(super) fn get() -> Self {
        static FEATURES: OnceBox<Features> = OnceBox::new();
        *FEATURES.get_or_init(|| Box::new(Self::detect()))
    }

    fn detect() -> Self {
        // FMA, POPCNT, XSAVE, OSXSAVE and AVX. A target with no SSE is a kernel, whose registers nobody saves.
        if !cfg!(target_feature = "sse2") || !has_bits(cpuid(1, 0).ecx, &[12, 23, 26, 27, 28]) {
            return Self::default();
        }
        // SAFETY: OSXSAVE says that the operating system has enabled XGETBV.
        let saved_registers = unsafe { _xgetbv(0) } as u32;
        let extended = cpuid(7, 0);
        // The XMM and YMM registers; BMI1, AVX2 and BMI2.
        let avx2 = has_bits(saved_registers, &[1, 2]) && has_bits(extended.ebx, &[3, 5, 8]);
        // The mask and ZMM registers; F, DQ, BW and VL; VBMI, VBMI2, GFNI and VPOPCNTDQ.
        let avx512 = has_bits(saved_registers, &[5, 6, 7])
            && has_bits(extended.ebx, &[16, 17, 30, 31])
            && has_bits(extended.ecx, &[1, 6, 8, 14]);
        Self { avx2, avx512: avx2 && avx512, fast_gathers: avx512 && has_fast_gathers() }
    }
}

/// Of the CPUs with AVX-512, gathers are known to pay only on Intel's server cores since Sapphire Rapids. Earlier ones
/// have theirs slowed by microcode, and an L2 cache under 2 MiB, which tells them apart. On AMD's Zen 5 they lose.
fn has_fast_gathers() -> bool {
    let is_intel = cpuid(0, 0).ebx == u32::from_le_bytes(*b"Genu");
    is_intel && Caches::detect().l2_bytes >= 2 << 20
}

/// Whether the CPU is one of AMD's from before Zen 4, which brought AVX-512. It is asked once.
pub(super) fn is_amd_before_zen_4() -> bool {
    static ANSWER: OnceBool = OnceBool::new();
    ANSWER.get_or_init(|| !Features::get().avx512 && cpuid(0, 0).ebx == u32::from_le_bytes(*b"Auth"))
}

/// The sizes of the data caches at levels 1, 2 and 3. Intel and AMD describe caches alike, under different leaves.
pub(super) fn cache_sizes() -> [Option<usize>; 3] {
    const INSTRUCTION_CACHE: u32 = 2;
    let mut sizes = [None; 3];
    for leaf in [4, EXTENDED + 0x1d] {
        for cache in (0..8).map(|index| cpuid(leaf, index)).take_while(|cache| cache.eax & 31 != 0) {
            let level = (cache.eax >> 5 & 7) as usize;
            if (1..=3).contains(&level) && cache.eax & 31 != INSTRUCTION_CACHE {
                let fields = [cache.ebx >> 22, cache.ebx >> 12 & 0x3ff, cache.ebx & 0xfff, cache.ecx];
                let [ways, partitions, line_bytes, sets] = fields.map(|field| field as usize + 1);
                sizes[level - 1] = (ways * partitions * line_bytes).checked_mul(sets);
            }
        }
    }
    sizes
}
