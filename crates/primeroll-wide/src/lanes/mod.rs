//! Modular arithmetic on many numbers side by side, one in each lane of a vector.
//!
//! One two-word product is a chain of dependent multiplications, each on the CPU's only wide multiplier. Vectors
//! multiply just 32 bits by 32, but four at once and on two ports. So a number is cut into limbs of about 30 bits,
//! and the spare bits let a column of products add up with no carry.
//!
//! An algorithm is written once, as a [`Kernel`], and runs on the widest [`Vector`] that the CPU has.

#[cfg(target_arch = "x86_64")]
#[expect(unsafe_code, reason = "the vector instructions are intrinsics")]
mod avx2;
mod portable;
mod ring;
mod vector;

use primeroll_core::internal::Simd;

pub(crate) use ring::LaneRing;
pub(crate) use vector::{Kernel, LANES, Vector};

/// Runs `kernel` on numbers of `LIMBS` limbs.
pub(crate) fn run<const LIMBS: usize, K: Kernel>(simd: Simd, kernel: &mut K) {
    #[cfg(target_arch = "x86_64")]
    if avx2::try_run::<LIMBS, K>(simd, kernel) {
        return;
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = simd;
    kernel.run::<portable::Pair, LIMBS>();
}

/// Runs `kernel` with the fewest limbs of `limb_bits` that hold `bits`, which five of them do.
pub(crate) fn run_fitting<K: Kernel>(simd: Simd, bits: u32, limb_bits: u32, kernel: &mut K) {
    match bits.div_ceil(limb_bits) {
        ..=3 => run::<3, K>(simd, kernel),
        4 => run::<4, K>(simd, kernel),
        _ => run::<5, K>(simd, kernel),
    }
}
