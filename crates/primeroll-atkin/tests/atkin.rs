//! The Atkin-Bernstein sieve against Eratosthenes, and its counted lattice points.

use std::ops::RangeInclusive;

use primeroll_atkin::{AtkinSieve, Primes, Segment, SegmentSieve, Wheel};
use primeroll_core::internal::Simd;
use primeroll_eratosthenes::primes;
use primeroll_testkit::{ranges, seeded};
use proptest::prelude::*;
use proptest::sample::select;

const WHEELS: [Wheel; 3] = [Wheel::Mod60, Wheel::Mod420, Wheel::Mod4620];

fn sieves() -> impl Strategy<Value = AtkinSieve> {
    (select(WHEELS.to_vec()), select(Simd::supported().collect::<Vec<_>>()))
        .prop_map(|(wheel, simd)| AtkinSieve::default().with_wheel(wheel).with_simd(simd))
}

fn agrees(sieve: AtkinSieve, range: RangeInclusive<u64>) -> bool {
    Primes::new(sieve, range.clone()).eq(primes(range))
}

#[test]
fn every_small_range_is_right_on_every_wheel() {
    for (start, stop) in (0..40).flat_map(|start| (0..130).map(move |stop| (start, stop))) {
        for wheel in WHEELS {
            assert!(agrees(AtkinSieve::default().with_wheel(wheel), start..=stop), "{wheel:?} {start} {stop}");
        }
    }
    assert!(agrees(AtkinSieve::default().with_memory_limit(0), 0..=10_000));
}

#[test]
#[ignore = "slow tier: one segment has 4e10 lines"]
fn the_top_of_u64_is_exact() {
    assert!(agrees(AtkinSieve::default(), u64::MAX - 10_000_000..=u64::MAX));
}

#[test]
fn lattice_points_stay_flat_with_height_and_fall_with_the_wheel() {
    // The forms' areas, times the share of their points that the wheel keeps.
    for (wheel, density) in WHEELS.into_iter().zip([0.2451, 0.2223, 0.2106]) {
        for start in [0, 10_u64.pow(8), 10_u64.pow(10), 10_u64.pow(12)] {
            let mut sieve = AtkinSieve::default().with_wheel(wheel);
            sieve.count(start..start + 30_000_000);
            let measured = sieve.lattice_points() as f64 / 3e7;
            assert!((measured - density).abs() < 0.001, "{measured} on {wheel:?} at {start}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn any_segment_size_agrees_with_eratosthenes(sieve in sieves(), range in ranges(1 << 33, 400_000), memory in 500..40_000_u64) {
        prop_assert!(agrees(sieve.with_memory_limit(memory), range));
    }

    #[test]
    fn any_budgets_give_the_same_primes_within_the_bound(
        mut sieve in sieves(),
        spans in proptest::collection::vec(ranges(1 << 38, 3_000_000), 1..3),
        budgets in proptest::collection::vec(prop_oneof![Just(1), 1..20_000_u64], 1..5),
    ) {
        for range in spans {
            let mut segment = Segment::new(range.clone()).unwrap();
            sieve.begin(&mut segment);
            sieve.advance(&mut segment, 30 * budgets[0]);
            let (bound, mut work) = (sieve.begin(&mut segment), 0);
            for &budget in budgets.iter().cycle() {
                let advance = sieve.advance(&mut segment, budget);
                prop_assert!(advance.work < budget + 4096);
                work += advance.work;
                if advance.finished {
                    break;
                }
            }
            prop_assert!(work <= bound, "{work} > {bound}");
            prop_assert!(range.clone().filter(|&n| segment.contains(n)).eq(primes(range)));
        }
    }
}
