//! Where each prime first hits a row. Dividing eight floats at once spares the large primes any state.

use primeroll_core::internal::float::mul_add;
use primeroll_core::internal::{ROUNDER, Simd};

use super::progression::Progression;
use crate::numbers::remainder;

/// The integer of a window's first bit, as `turn + residue / modulus` with the modulus of the primes' inverses.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Origin {
    pub(super) turn: u128,
    pub(super) residue: u128,
    /// Whether the turn goes down from bit to bit.
    pub(super) falls: bool,
}

impl Origin {
    /// The start of `row`, for inverses of `modulus`, which is a multiple of its stride.
    pub(super) fn new(row: Progression, modulus: u128) -> Self {
        Self {
            turn: row.first / row.stride,
            residue: row.first % row.stride * (modulus / row.stride),
            falls: row.falls,
        }
    }

    /// Writes the first bit that each prime divides. `primes` ascend.
    pub(super) fn first_hits(self, simd: Simd, primes: &[u32], inverses: &[u32], hits: &mut [u32]) {
        self.rising_first_hits(simd, primes, inverses, hits);
        if self.falls {
            for (hit, &prime) in hits.iter_mut().zip(primes) {
                *hit = if *hit == 0 { 0 } else { prime - *hit };
            }
        }
    }

    /// Writes `-(turn + residue * inverse) mod prime` for each prime.
    fn rising_first_hits(self, simd: Simd, primes: &[u32], inverses: &[u32], hits: &mut [u32]) {
        if self.turn >= 1 << 63 || self.residue > u64::MAX.into() {
            return self.wide_first_hits(simd, primes, inverses, hits);
        }
        let (turn, residue) = (self.turn as u64, self.residue as u64);
        let Some(&smallest) = primes.first() else { return };
        let items = hits.iter_mut().zip(primes.iter().zip(inverses));
        // A float quotient below 2^50 is off by less than 1, once it is rounded.
        let quotients_fit = turn >> 49 < u64::from(smallest) && residue < 1 << 46;
        // Only AVX-512 converts unsigned integers, so below that floats alone take more instructions.
        let prefers_floats = simd.vector_bytes() >= 64 && simd.has_fused_multiply();
        let is_residue_large = residue >= 1 << 18;
        if quotients_fit && primes[primes.len() - 1] < 1 << 31 && (is_residue_large || !prefers_floats) {
            // The remainder is smaller than the prime in size, so its low 32 bits, which integers give, are all of it.
            simd.run(
                #[inline(always)]
                move || {
                    for (hit, (&prime, &inverse)) in items {
                        let dividend = turn as f64 + residue as f64 * f64::from(inverse as i32);
                        let quotient = (dividend / f64::from(prime as i32) + ROUNDER).to_bits() as u32;
                        let low_bits = (turn as u32).wrapping_add((residue as u32).wrapping_mul(inverse));
                        let remainder = quotient.wrapping_mul(prime).wrapping_sub(low_bits);
                        *hit = remainder.wrapping_add(if (remainder as i32) < 0 { prime } else { 0 });
                    }
                },
            );
        } else if is_residue_large {
            for (hit, (&prime, &inverse)) in items {
                let prime = u64::from(prime);
                *hit = ((prime - (turn % prime + residue % prime * u64::from(inverse)) % prime) % prime) as u32;
            }
        } else if simd.has_fused_multiply() && quotients_fit {
            // `high` has at most 52 significant bits and `low` is below 2^51, so both are exact. The fused
            // multiplication then gives the remainder exactly.
            let (high, low, residue) = ((turn & !0x7ff) as f64, (turn & 0x7ff) as f64, residue as f64);
            simd.run(
                #[inline(always)]
                move || {
                    for (hit, (&prime, &inverse)) in items {
                        let (prime, low) = (f64::from(prime), mul_add(residue, f64::from(inverse), low));
                        let quotient = (high + low) / prime + ROUNDER - ROUNDER;
                        let remainder = mul_add(quotient, prime, -high) - low;
                        *hit = (remainder + if remainder < 0.0 { prime + ROUNDER } else { ROUNDER }).to_bits() as u32;
                    }
                },
            );
        } else {
            for (hit, (&prime, &inverse)) in items {
                let prime = u64::from(prime);
                *hit = (prime - 1 - (turn + residue * u64::from(inverse) + prime - 1) % prime) as u32;
            }
        }
    }

    /// Writes the first hits for a turn or a residue that only a row above 2^64 has.
    fn wide_first_hits(self, simd: Simd, primes: &[u32], inverses: &[u32], hits: &mut [u32]) {
        const DIGIT_BITS: u32 = 43;
        const RADIX: f64 = (1_u64 << DIGIT_BITS) as f64;

        let Self { turn, residue, .. } = self;
        let items = hits.iter_mut().zip(primes.iter().zip(inverses));
        if residue >= 1 << 18 || !simd.has_fused_multiply() {
            for (hit, (&prime, &inverse)) in items {
                let prime = u64::from(prime);
                let behind = (remainder(turn, prime) + remainder(residue, prime) * u64::from(inverse)) % prime;
                *hit = if behind == 0 { 0 } else { (prime - behind) as u32 };
            }
            return;
        }
        let digit = |place: u32| ((turn >> (DIGIT_BITS * place)) as u64 % (1 << DIGIT_BITS)) as f64;
        let (top, middle, bottom, residue) = (digit(2), digit(1), digit(0), residue as f64);
        simd.run(
            #[inline(always)]
            move || {
                for (hit, (&prime, &inverse)) in items {
                    let prime = f64::from(prime);
                    let reciprocal = 1.0 / prime;
                    // One step of Horner's rule. Every quotient is below 2^44, so it is off by less than 1, and
                    // the fused multiplication gives exactly a remainder that is smaller than the prime in size.
                    let append = |remainder: f64, digit: f64| {
                        let high = remainder * RADIX;
                        let quotient = mul_add(high + digit, reciprocal, ROUNDER) - ROUNDER;
                        mul_add(-quotient, prime, high) + digit
                    };
                    let bottom = mul_add(residue, f64::from(inverse), bottom);
                    let ahead = -append(append(append(0.0, top), middle), bottom);
                    *hit = (ahead + if ahead < 0.0 { prime + ROUNDER } else { ROUNDER }).to_bits() as u32;
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(20_000))]

        #[test]
        fn first_hits_are_exact(seeds: [u64; 4], shifts in [1..64_u32, 0..64, 32..56], nudge in 0..3_u64) {
            let [turn, residue, prime] = core::array::from_fn(|index| seeds[index] >> shifts[index]);
            let prime = prime.max(313);
            let inverse = seeds[3] % prime;
            let remainder = |turn| ((u128::from(turn) + u128::from(residue) * u128::from(inverse)) % u128::from(prime)) as u64;
            // Rounding matters most right beside a multiple.
            for turn in [turn, (turn + nudge).saturating_sub(remainder(turn) + 1)] {
                for simd in Simd::supported() {
                    let mut hits = [0; 17];
                    Origin { turn: turn.into(), residue: residue.into(), falls: false }.first_hits(simd, &[prime as u32; 17], &[inverse as u32; 17], &mut hits);
                    prop_assert_eq!(hits, [((prime - remainder(turn)) % prime) as u32; 17]);
                }
            }
        }

        #[test]
        fn wide_first_hits_are_exact(turn: u128, residue: u128, seeds: [u64; 2], shifts in [1..64_u32, 0..128, 32..56], nudge in 0..3_u128) {
            let turn = (turn >> shifts[0]).max(1 << 64);
            let (residue, prime) = (residue >> shifts[1], (seeds[0] >> shifts[2]).max(313));
            let inverse = seeds[1] % prime;
            let remainder = |turn| (turn + residue % u128::from(prime) * u128::from(inverse)) % u128::from(prime);
            for turn in [turn, turn + nudge - remainder(turn) - 1] {
                for simd in Simd::supported() {
                    let mut hits = [0; 17];
                    Origin { turn, residue, falls: false }.first_hits(simd, &[prime as u32; 17], &[inverse as u32; 17], &mut hits);
                    prop_assert_eq!(hits, [((prime - remainder(turn) as u64) % prime) as u32; 17]);
                }
            }
        }
    }
}
