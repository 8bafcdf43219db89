//! What the workspace's tests share: tables of right answers, awkward ranges, and a count of allocated bytes.

pub mod allocator;
pub mod cases;
pub mod classes;
pub mod forms;
pub mod functions;
pub mod sums;

use std::ops::RangeInclusive;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Runs `cases` cases, the same ones every time.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// Numbers up to `limit`, most of them at or beside a place where sieves go wrong.
pub fn awkward(limit: u64) -> impl Strategy<Value = u64> {
    let primes = [2_u64, 3, 5, 7, 11, 13, 17, 311, 313, 317, 2053, 65_521, 65_537, 999_983, 4_194_319, 4_294_967_291];
    let landmark = prop_oneof![
        select(primes.to_vec()),
        select(primes.map(|prime| prime * prime).to_vec()),
        select(vec![0, 1 << 32, 30 << 32, 1 << 53, 1 << 63, u64::MAX]),
        (1..4000_u64).prop_map(|lines| lines * 30 * 512),
        (any::<u64>(), 0..64).prop_map(|(bits, shift)| bits >> shift),
    ];
    let nudge = prop_oneof![Just(0), -2..=2_i64, -40..=40_i64];
    (landmark, nudge).prop_map(move |(landmark, nudge)| {
        let n = landmark.saturating_add_signed(nudge);
        if n > limit { n % (limit + 1) } else { n }
    })
}

/// Ranges within `0..=limit` that start or stop at an [`awkward`] number, and are less than `width` wide.
pub fn ranges(limit: u64, width: u64) -> impl Strategy<Value = RangeInclusive<u64>> {
    (awkward(limit), prop_oneof![1 => 0..width.min(70), 3 => 0..width], any::<bool>()).prop_map(
        move |(edge, width, upwards)| {
            if upwards { edge..=edge.saturating_add(width).min(limit) } else { edge.saturating_sub(width)..=edge }
        },
    )
}
