//! Progressions of bit positions, and what the kernels that walk them agree on.

use super::wheel_walks::ROUND_STEPS;
use crate::numbers::arithmetic::inverse_mod_word;

/// The most progressions that a kernel walks side by side.
pub(super) const LANES: usize = 16;

/// How far past its limit a kernel may write to the list of hits. A round on the wheel writes the most.
pub(super) const HIT_SLACK: usize = LANES * ROUND_STEPS;

/// How many hits are sifted at once.
pub(super) const SIFT_LEN: usize = 4 * LANES;

/// Progressions of bit positions. Each goes `position += stride; stride += acceleration` until it reaches `end`.
///
/// `end` and the strides stay below 2^31, so no step from before the end overflows. A walk may start anywhere.
#[derive(Debug)]
pub struct Walks<'a> {
    /// The next hit of each.
    pub positions: &'a mut [u32],
    /// The distance from there to the one after.
    pub strides: &'a mut [u32],
    /// What each stride grows by.
    pub acceleration: u32,
    /// The first position that is not wanted.
    pub end: u32,
}

/// A test for every `period`th bit position, which a vector does by one multiplication.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(
    not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))),
    allow(dead_code, reason = "only the vector kernels read it")
)]
pub struct DivisibilityTest {
    /// A position passes if `position * factor + bias` is at most `limit`, modulo 2^32.
    pub(super) factor: u32,
    pub(super) bias: u32,
    pub(super) limit: u32,
}

impl DivisibilityTest {
    /// The positions that an odd `period` divides once `shift` is added. Both are below 2^31.
    pub fn new(period: u32, shift: u32) -> Self {
        // Multiplying by the inverse takes the multiples, and only those, to their quotients.
        let factor = inverse_mod_word(period.into()) as u32;
        Self { factor, bias: shift.wrapping_mul(factor), limit: u32::MAX / period }
    }
}
