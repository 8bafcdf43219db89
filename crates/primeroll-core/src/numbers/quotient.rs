//! Exact quotients by floating-point division, which vectorises where that of integers does not.

use super::arithmetic::ROUNDER;

/// The largest divisor in a batch. Vectors convert only signed integers to floats.
pub const MAX_DIVISOR: u64 = i32::MAX as u64;

/// Up to this, two roundings move a quotient by a quarter at most.
pub const MAX_QUOTIENT: u64 = 1 << 50;

/// Below this a float holds a dividend and a half, and one rounding moves a quotient by under a quarter of a remainder.
const NARROW_LIMIT: u128 = 1 << 51;

/// A number of any length that is to be divided many times.
#[derive(Clone, Copy, Debug)]
pub struct Dividend {
    float: f64,
    /// A remainder is short, so these are enough to find it.
    low_bits: u64,
    is_wide: bool,
}

impl Dividend {
    /// With `force_wide` it is divided as if it were too long for a float.
    #[inline(always)]
    pub fn new(value: u128, force_wide: bool) -> Self {
        // Converting a `u128` is a slow call.
        let float = u64::try_from(value).map_or_else(|_| value as f64, |short| short as f64);
        Self { float, low_bits: value as u64, is_wide: force_wide || value >= NARROW_LIMIT }
    }

    /// The quotient or `cap`, whichever is less. `cap` is at most [`MAX_QUOTIENT`], and `divisor` below 2^53.
    #[inline(always)]
    pub fn over(self, divisor: u64, cap: u64) -> u64 {
        let estimate = self.float / divisor as i64 as f64;
        if estimate < (cap + 1) as i64 as f64 { self.mend(estimate, divisor).min(cap) } else { cap }
    }

    /// The quotient, by steps that vectorise. It is at most [`MAX_QUOTIENT`], and `divisor` at most [`MAX_DIVISOR`].
    #[inline(always)]
    pub fn quotient(self, divisor: u32) -> u64 {
        self.mend(self.float / f64::from(divisor as i32), divisor.into())
    }

    /// The quotient by a `divisor` below 2^51, by steps that vectorise. It is at most [`MAX_QUOTIENT`].
    #[inline(always)]
    pub fn long_quotient(self, divisor: u64) -> u64 {
        self.mend(self.float / (f64::from_bits(ROUNDER.to_bits() | divisor) - ROUNDER), divisor)
    }

    /// The nearest integer to `estimate` is the quotient or one more, and the remainder's sign tells which.
    #[inline(always)]
    fn mend(self, estimate: f64, divisor: u64) -> u64 {
        let nearest = (estimate + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
        let remainder = self.low_bits.wrapping_sub(nearest.wrapping_mul(divisor));
        nearest.wrapping_sub(remainder >> 63)
    }

    /// Writes `place` of how far each quotient lies above `low`. All must lie less than 2^31 above it.
    #[inline(always)]
    pub fn offsets(self, divisors: &[u32], low: u64, out: &mut [u32], place: impl Fn(u32) -> u32) {
        if self.is_wide {
            for (out, &divisor) in out.iter_mut().zip(divisors) {
                *out = place(self.quotient(divisor).wrapping_sub(low) as u32);
            }
        } else {
            // The first half keeps a quotient off the integers, and the second makes the nearest one its floor.
            let (dividend, shift) = (self.float + 0.5, low as i64 as f64 + 0.5);
            for (out, &divisor) in out.iter_mut().zip(divisors) {
                *out = place((dividend / f64::from(divisor as i32) - shift + ROUNDER).to_bits() as u32);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use primeroll_testkit::seeded;
    use proptest::prelude::*;

    use super::*;

    /// Numbers of any length up to `max`, and often close to it.
    fn up_to(max: u64) -> impl Strategy<Value = u64> {
        prop_oneof![(1..=max, 0..50_u32).prop_map(|(n, shift)| (n >> shift).max(1)), max - 9..=max]
    }

    proptest! {
        #![proptest_config(seeded(100_000))]

        #[test]
        fn quotients_are_exact_beside_multiples(
            divisor in up_to(MAX_DIVISOR),
            quotient in up_to(MAX_QUOTIENT),
            is_last: bool,
            force_wide: bool,
        ) {
            let remainder = if is_last { divisor - 1 } else { 0 };
            let narrow_quotient = (NARROW_LIMIT as u64 / divisor - 1).min(MAX_QUOTIENT);
            for quotient in [quotient, narrow_quotient] {
                let value = u128::from(quotient) * u128::from(divisor) + u128::from(remainder);
                let dividend = Dividend::new(value, force_wide);
                prop_assert_eq!(dividend.over(divisor, MAX_QUOTIENT), quotient);
                prop_assert_eq!(dividend.over(divisor, quotient - 1), quotient - 1);
                for low in [quotient, quotient.saturating_sub(1 << 20)] {
                    let mut offset = [0];
                    dividend.offsets(&[divisor as u32], low, &mut offset, |offset| offset);
                    prop_assert_eq!(u64::from(offset[0]), quotient - low);
                }
            }
        }

        #[test]
        fn long_divisors_are_exact(divisor in up_to(1 << 51), quotient in up_to(1 << 40), is_last: bool) {
            let value = u128::from(quotient) * u128::from(divisor) + u128::from(if is_last { divisor - 1 } else { 0 });
            prop_assert_eq!(Dividend::new(value, false).over(divisor, MAX_QUOTIENT), quotient);
        }
    }

    #[test]
    fn a_divisor_of_zero_gives_the_cap() {
        assert_eq!(Dividend::new(5, false).over(0, 77), 77);
    }
}
