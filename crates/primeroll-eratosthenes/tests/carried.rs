//! Streams that carry their large primes, with sizes shrunk so that short ranges reach every edge.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use primeroll_core::internal::{Demand, Direction, Simd, Span, Stream};
use primeroll_eratosthenes::{EratosthenesSieve, Primes, Segment, SegmentSieve, Tuning};
use primeroll_testkit::seeded;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

fn tunings() -> impl Strategy<Value = Tuning> {
    let limits = (select(vec![400, 1000, 5000]), select(vec![0, 3000, 20_000, 1 << 25]));
    (select(Simd::supported().collect::<Vec<_>>()), limits, 10..19_u32, 1..6_u64).prop_map(
        |(simd, (carry_min, sweep_max), carry_window_bits, carry_windows)| Tuning {
            simd,
            carry_min,
            sweep_max,
            carry_window_bits,
            carry_windows,
            may_stop_short: false,
            ..Tuning::default()
        },
    )
}

fn ranges() -> impl Strategy<Value = RangeInclusive<u64>> {
    (26..38_u32, any::<u64>(), 1_000_000..5_000_000_u64).prop_map(|(bits, seed, len)| {
        let first = 1 << bits | seed >> (64 - bits);
        first..=first + len
    })
}

/// The primes by rows alone.
fn expected(range: RangeInclusive<u64>) -> Vec<u64> {
    Primes::new(EratosthenesSieve::tuned(Tuning { carry_bytes: 0, ..Tuning::default() }), range).collect()
}

#[test]
#[ignore = "slow tier: every sieving prime of u64"]
fn the_real_sizes_agree_with_the_rows_at_great_heights() {
    for last in [10_u64.pow(15), 10_u64.pow(18), u64::MAX] {
        let range = last - 3_000_000_000..=last;
        let by_rows =
            Primes::new(EratosthenesSieve::tuned(Tuning { carry_bytes: 0, ..Tuning::default() }), range.clone());
        assert!(primeroll_eratosthenes::primes(range.clone()).eq(by_rows.clone()));
        assert!(primeroll_eratosthenes::primes(range).rev().eq(by_rows.rev()));
    }
}

/// Only a window of the real size is crossed with no check on each hit.
#[test]
fn whole_windows_of_the_real_size_agree_with_the_rows() {
    let range = 1 << 40..=(1 << 40) + 90_000_001;
    let primes = expected(range.clone());
    for sweep_max in [0, 500_000] {
        let tuning = Tuning { carry_min: 300_000, sweep_max, carry_windows: 2, ..Tuning::default() };
        let mut carried = Primes::new(EratosthenesSieve::tuned(tuning), range.clone());
        assert!(carried.clone().rev().eq(primes.iter().rev().copied()));
        assert!(carried.by_ref().eq(primes.iter().copied()));
        assert!(format!("{:?}", carried.sieve_mut()).contains("buckets"), "nothing was carried");
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn each_segment_is_right_and_within_its_bound(tuning in tunings(), range in ranges(), is_up: bool, is_bulk: bool, budget in 1..50_000_u64) {
        let direction = if is_up { Direction::Up } else { Direction::Down };
        let (mut sieve, mut segment) = (EratosthenesSieve::tuned(tuning), Segment::default());
        let (mut rest, mut paying_len) = (Span::of(range.clone()), 0);
        let primes = expected(range);
        while let Some(unsieved) = rest {
            let demand = if is_bulk { Demand::Bulk } else { Demand::Within(paying_len) };
            let span = sieve.plan_segment(Stream { rest: unsieved, direction, demand, is_fine: budget % 2 == 0 }).unwrap();
            segment.reset(span);
            let (bound, mut work) = (sieve.begin(&mut segment), 0);
            loop {
                let advance = sieve.advance(&mut segment, budget);
                prop_assert!(advance.work < budget + 8192);
                work += advance.work;
                if advance.finished {
                    break;
                }
            }
            prop_assert!(work <= bound, "{work} > {bound}");
            let inside = &primes[primes.partition_point(|&p| p < span.first)..primes.partition_point(|&p| p <= span.last)];
            prop_assert_eq!(segment.count(), inside.len() as u64);
            prop_assert!(inside.iter().all(|&prime| segment.contains(prime)));
            paying_len = span.len();
            rest = direction.beyond(unsieved, span);
        }
        prop_assert!(is_bulk || format!("{sieve:?}").contains("buckets"), "nothing was carried");
    }

    #[test]
    fn any_mix_of_calls_acts_like_a_list(tuning in tunings(), range in ranges(), calls in vec((0..5, 0..40_000_usize), 0..12)) {
        let mut list = VecDeque::from(expected(range.clone()));
        let mut primes = Primes::new(EratosthenesSieve::tuned(tuning), range);
        for (call, amount) in calls {
            match call {
                0 => (0..amount).for_each(|_| assert_eq!(primes.next(), list.pop_front())),
                1 => (0..amount).for_each(|_| assert_eq!(primes.next_back(), list.pop_back())),
                2 => {
                    list.drain(..amount.min(list.len()));
                    prop_assert_eq!(primes.nth(amount), list.pop_front());
                }
                3 => primes = primes.clone(),
                _ => {
                    let value = list.front().map_or(0, |first| first + 10 * amount as u64);
                    primes.skip_to(value);
                    list.retain(|&prime| prime >= value);
                }
            }
        }
        prop_assert_eq!(primes.clone().count(), list.len());
        prop_assert!(primes.eq(list));
    }
}
