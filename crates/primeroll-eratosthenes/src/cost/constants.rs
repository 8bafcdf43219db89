//! Every cost constant of this crate, in rough nanoseconds.

use super::rows::RowCosts;
use crate::selection::Selection;
use crate::sieving_primes::has_fast_inverses;
use crate::tuning::Tuning;

/// Finding sieving primes: to begin, and for each integer.
pub(crate) const STORE_COST: f64 = 9_000.0;
pub(crate) const STORE_INTEGER_COST: f64 = 0.1;

/// An inverse by Euclid's algorithm, on a Zen 2.
const EUCLID_COST: f64 = 90.0;

/// The prices for the rows of `selection` on a wheel of `modulus`, which have `row_bytes` each.
pub(super) fn row_costs(tuning: &Tuning, selection: &Selection, modulus: u64, row_bytes: u64) -> RowCosts {
    let stride = selection.steepest().saturating_mul(modulus.into());
    let inverse = if stride > tuning.lookup_max() && !has_fast_inverses(stride) { EUCLID_COST } else { 0.0 };
    // The largest primes lean on vectors, and pay for each first hit and each hit where those are narrow. On a Zen 2.
    let (first_hit_factor, outer_hit) = match tuning.simd.vector_bytes() {
        64.. => (1.0, 0.0),
        32.. => (1.5, 2.0),
        _ => (4.5, 3.5),
    };
    RowCosts {
        row: 700.0,
        small_prime: 20.0,
        small_max: 12_000,
        bit: 0.07,
        hit: 0.6,
        table_max: tuning.table_max,
        table_prime: 0.6,
        streamed_prime: inverse + first_hit_factor * if has_fast_inverses(stride) { 1.1 } else { 2.5 },
        window_max: tuning.levels()[0].prime_max,
        outer_prime: first_hit_factor * 0.6,
        // Much of a short row stays in the L2 cache.
        outer_hit: outer_hit * (row_bytes as f64 / tuning.outer_window_bytes as f64).clamp(0.3, 1.0),
        store: STORE_COST,
        store_integer: STORE_INTEGER_COST,
        tabulate: (2.5 + inverse) * selection.slopes().count() as f64,
    }
}

/// A carried prime: to admit it, to give it memory, and for each of its hits on the wheel of 2310.
pub(crate) const ADMIT_COST: f64 = 4.0;
pub(crate) const ENTRY_COST: f64 = 7.0;
pub(crate) const SWEPT_HIT_COST: f64 = 2.4;
pub(crate) const FILED_HIT_COST: f64 = 3.5;

/// One pass of the primality test over one bit of a number, on a Zen 2. A prime takes little longer than a composite.
pub(super) const TEST_BIT_COST: f64 = 5.6;

/// One pass over one bit of a single number below 2^32. Such numbers are tested in lanes.
pub(super) const LANE_TEST_BIT_COST: f64 = 4.2;

/// The most that a stream's next segment may cost for each integer of the last, if it is to be over twice as long.
pub(crate) const GROWTH_COST: f64 = 35.0;

// The costs of factoring a window, which are fitted roughly to a Zen 2.

/// Finding the sieving primes: to begin, and for each integer.
pub(super) const FACTOR_STORE_COST: f64 = 40_000.0;
pub(super) const FACTOR_STORE_INTEGER_COST: f64 = 0.35;

/// Taking one sieving prime across the window.
pub(super) const FACTOR_PRIME_COST: f64 = 8.0;

/// Finishing an integer that was not sieved to its root: to begin, and for each bit by which the root passes the depth,
/// over the cube of the root's bits.
pub(super) const COFACTOR_TEST_COST: f64 = 20.0;
pub(super) const SPLIT_COST: f64 = 0.0095;
