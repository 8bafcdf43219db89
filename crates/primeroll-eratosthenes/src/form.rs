//! One member of a match, as a linear function of its start.

use core::fmt;
use core::ops::RangeInclusive;

use crate::numbers::{inverse_mod, remainder};
use crate::row::Progression;

/// `slope * n + intercept`. The members of a pattern have the slope 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Form {
    /// What `n` is multiplied by.
    pub slope: i128,
    /// The value at 0.
    pub intercept: i128,
}

impl Form {
    /// `n + offset`.
    pub const fn offset(offset: u64) -> Self {
        Self { slope: 1, intercept: offset as i128 }
    }

    /// Whether it gets smaller as `n` rises.
    pub fn falls(self) -> bool {
        self.slope < 0
    }

    /// Its value modulo 2^128, which is the value itself wherever that fits.
    #[inline]
    pub fn at(self, n: u128) -> u128 {
        self.slope.cast_unsigned().wrapping_mul(n).wrapping_add_signed(self.intercept)
    }

    /// The `n` at which it has one of `values`, which start above 0.
    pub fn starts_with(self, values: RangeInclusive<u128>) -> Option<RangeInclusive<u128>> {
        let (low, high) = values.into_inner();
        let starts = if self.slope > 0 {
            self.last_at_most(low - 1).map_or(Some(0), |below| below.checked_add(1))?..=self.last_at_most(high)?
        } else {
            let (top, step) = (u128::try_from(self.intercept).ok()?, self.slope.unsigned_abs());
            match top.checked_sub(low)?.checked_div(step) {
                Some(last) => top.saturating_sub(high).div_ceil(step)..=last,
                None => (top <= high).then_some(0..=u128::MAX)?,
            }
        };
        (!starts.is_empty()).then_some(starts)
    }

    /// The last `n` at which a form that rises is at most `limit`.
    pub(crate) fn last_at_most(self, limit: u128) -> Option<u128> {
        let (step, size) = (self.slope.unsigned_abs(), self.intercept.unsigned_abs());
        if self.intercept >= 0 {
            return Some(limit.checked_sub(size)? / step);
        }
        // The sum of the limit and the size may not fit.
        Some((limit / step).saturating_add(size / step + (limit % step + size % step) / step))
    }

    /// The residue of the `n` at which `prime` divides it. There is none if `prime` divides the slope.
    pub fn root(self, prime: u32) -> Option<u32> {
        let modulus = u64::from(prime);
        let inverse = if self.slope == 1 { 1 } else { inverse_mod(self.slope.unsigned_abs(), prime)? };
        let quotient = remainder(self.intercept.unsigned_abs(), modulus) * u64::from(inverse) % modulus;
        let is_negated = self.falls() == (self.intercept < 0) && quotient != 0;
        Some(if is_negated { modulus - quotient } else { quotient } as u32)
    }

    /// The sizes of its values at `starts`. Only a form that rises may be negative at the first.
    pub(crate) fn along(self, starts: Progression) -> Progression {
        let (step, value) = (self.slope.unsigned_abs(), self.at(starts.first));
        let is_negative = self.intercept < 0 && step.saturating_mul(starts.first) < self.intercept.unsigned_abs();
        Progression {
            first: if is_negative { value.wrapping_neg() } else { value },
            stride: step * starts.stride,
            falls: self.falls() != is_negative,
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.slope {
            0 => return write!(f, "{}", self.intercept),
            1 => write!(f, "n")?,
            -1 => write!(f, "-n")?,
            slope => write!(f, "{slope}n")?,
        }
        if self.intercept == 0 { Ok(()) } else { write!(f, "{:+}", self.intercept) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_and_ranges_agree_with_the_values() {
        for (slope, intercept) in (-7..=7).flat_map(|slope| (-40..=40).map(move |intercept| (slope, intercept))) {
            let (form, value) = (Form { slope, intercept }, |n: u128| slope * n as i128 + intercept);
            for prime in [2, 3, 5, 7] {
                let root = (0..prime).find(|&n| value(n.into()) % i128::from(prime) == 0);
                assert_eq!(form.root(prime), root.filter(|_| slope % i128::from(prime) != 0), "{form} mod {prime}");
            }
            for (low, high) in [(1, 1), (2, 30), (5, 5), (17, 19)] {
                let starts = form.starts_with(low as u128..=high as u128).into_iter().flatten().take_while(|&n| n < 99);
                assert!(starts.eq((0..99).filter(|&n| (low..=high).contains(&value(n)))), "{form} from {low}");
            }
        }
    }

    #[test]
    fn the_largest_coefficients_do_not_wrap() {
        let starts = |slope, intercept| Form { slope, intercept }.starts_with(2..=u128::MAX);
        assert_eq!(starts(1, i128::MIN), Some((1 << 127) + 2..=u128::MAX));
        assert_eq!(starts(i128::MAX, i128::MIN), Some(2..=3));
        assert_eq!(starts(i128::MAX, i128::MAX), Some(0..=1));
        assert_eq!(starts(i128::MIN, i128::MAX), Some(0..=0));
        assert_eq!(starts(i128::MIN, i128::MIN), None);
    }
}
