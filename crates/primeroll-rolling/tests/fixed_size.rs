//! The fixed-size sieve's memory. This test has a process to itself, so that tables built at first use count too.

use primeroll_rolling::RollingSieve;
use primeroll_testkit::allocator::{Counting, measure};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_fixed_size_runs_at_any_height_in_under_a_megabyte() {
    let usage = measure(|| RollingSieve::fixed_size(1 << 63, 50_000).nth(100_000)).1;
    assert!(usage.peak < 750_000, "{usage:?}");
}
