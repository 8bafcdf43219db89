//! Eight lanes in two AVX2 registers. With one, each step of a product would wait for the step before it.

use core::arch::x86_64::*;

use primeroll_core::internal::Simd;

use super::vector::{Kernel, LANES, Vector};

/// Only [`run`] names this type, so its methods run only on a CPU with AVX2.
#[derive(Clone, Copy)]
struct Avx2([__m256i; 2]);

/// Runs `kernel` if the level allows, and says whether it did.
pub(super) fn try_run<const LIMBS: usize, K: Kernel>(simd: Simd, kernel: &mut K) -> bool {
    if simd.has_avx2() {
        // SAFETY: a `Simd` of such a level exists only where the CPU has AVX2.
        unsafe { run::<LIMBS, K>(kernel) };
    }
    simd.has_avx2()
}

#[target_feature(enable = "avx2")]
fn run<const LIMBS: usize, K: Kernel>(kernel: &mut K) {
    kernel.run::<Avx2, LIMBS>();
}

/// Defines a method that applies an instruction to both registers.
macro_rules! lane_by_lane {
    ($method:ident, $instruction:ident) => {
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: the CPU has AVX2 wherever this type is used.
            unsafe { Self([$instruction(self.0[0], other.0[0]), $instruction(self.0[1], other.0[1])]) }
        }
    };
}

impl Vector for Avx2 {
    const WIDTH: usize = LANES;

    #[inline(always)]
    fn from_words(words: [u64; LANES]) -> Self {
        Self(bytemuck::cast(words))
    }

    #[inline(always)]
    fn to_words(self) -> [u64; LANES] {
        bytemuck::cast(self.0)
    }

    lane_by_lane!(add, _mm256_add_epi64);
    lane_by_lane!(sub, _mm256_sub_epi64);
    lane_by_lane!(product, _mm256_mul_epu32);
    lane_by_lane!(and, _mm256_and_si256);
    lane_by_lane!(or, _mm256_or_si256);
    lane_by_lane!(xor, _mm256_xor_si256);

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        // SAFETY: the CPU has AVX2 wherever this type is used.
        unsafe {
            let count = _mm_cvtsi32_si128(bits as i32);
            Self([_mm256_srl_epi64(self.0[0], count), _mm256_srl_epi64(self.0[1], count)])
        }
    }

    #[inline(always)]
    fn zero_lanes(self) -> u32 {
        let mut lanes = 0;
        for register in [self.0[1], self.0[0]] {
            // SAFETY: the CPU has AVX2 wherever this type is used.
            let zeros = unsafe {
                _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(register, _mm256_setzero_si256())))
            };
            lanes = lanes << 4 | zeros as u32;
        }
        lanes
    }
}
