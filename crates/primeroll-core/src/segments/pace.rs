//! How much of the next segment's work is due when.

use core::ops::RangeInclusive;

/// Spreads a bound on the next segment's work over the integers of the current one.
///
/// The work is *due* evenly over the first three quarters of them, and *overdue* evenly over the last three. A call
/// pays all that is overdue, but only so much of what is due. So a long gap leaves a debt for the calls after it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pace {
    bound: u64,
    /// The integers in the first quarter, and in the other three.
    slack: u64,
    period: u64,
    paid: u64,
}

impl Pace {
    pub(super) fn new(bound: u64, integers: u64) -> Self {
        let slack = integers / 4;
        Self { bound, slack, period: integers - slack, paid: 0 }
    }

    pub(super) fn record(&mut self, work: u64) {
        self.paid = self.paid.saturating_add(work);
    }

    /// What to pay once `passed` integers are behind: nothing, or one of `sizes`, unless more is overdue.
    pub(super) fn payment(&self, passed: u64, sizes: RangeInclusive<u64>) -> u64 {
        let due = self.unpaid(passed);
        if due <= *sizes.end() {
            return if due == 0 { 0 } else { due.max(*sizes.start()) };
        }
        self.unpaid(passed.saturating_sub(self.slack)).max(*sizes.end())
    }

    /// How many integers can be passed with nothing due.
    pub(super) fn paid_integers(&self) -> u64 {
        self.integers_for(self.paid)
    }

    /// Over how many integers `work` falls due.
    pub(super) fn integers_for(&self, work: u64) -> u64 {
        if work >= self.bound {
            return self.slack + self.period;
        }
        (u128::from(work) * u128::from(self.period) / u128::from(self.bound)) as u64
    }

    /// What is unpaid of the share of the bound that `integers` of the period carry.
    fn unpaid(&self, integers: u64) -> u64 {
        let share = (u128::from(self.bound) * u128::from(integers.min(self.period))).div_ceil(self.period.into());
        (share as u64).saturating_sub(self.paid)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(primeroll_testkit::seeded(500))]

        #[test]
        fn the_bound_is_paid_in_time_and_each_call_for_its_gap(bound in 0..1_u64 << 40, gaps in vec(1..500_u64, 1..200), most in 10..100_000_u64) {
            let integers = gaps.iter().sum();
            let (mut pace, mut passed) = (Pace::new(bound, integers), 0);
            for gap in gaps {
                passed += gap;
                let payment = pace.payment(passed, 10..=most);
                prop_assert!(payment <= most.max(bound * gap * 4 / 3 / integers + 1));
                prop_assert_eq!(payment == 0, passed <= pace.paid_integers());
                pace.record(payment);
            }
            prop_assert!(pace.paid >= bound);
        }
    }
}
