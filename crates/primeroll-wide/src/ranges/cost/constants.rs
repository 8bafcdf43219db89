//! Every cost constant of this crate, in rough nanoseconds. Only their ratios matter.

use primeroll_eratosthenes::RowCosts;

/// The prices for rows on a wheel of at most [`SMALL_MODULUS_MAX`].
const ROW_COSTS: RowCosts = RowCosts {
    row: 700.0,
    small_prime: 3.0,
    small_max: 12_000,
    bit: 0.05,
    hit: 0.7,
    table_max: 1 << 20,
    table_prime: 1.8,
    streamed_prime: 4.0,
    window_max: 1 << 20,
    outer_prime: 1.8,
    outer_hit: 0.0,
    store: 9_000.0,
    store_integer: 0.3,
    tabulate: 0.0,
};

/// Above this modulus, each first hit takes divisions, and each inverse takes Euclid's algorithm.
const SMALL_MODULUS_MAX: u128 = 1 << 20;
const DIVIDED_PRIME_COST: f64 = 10.0;
const EUCLID_COST: f64 = 90.0;

/// The prices for rows on a wheel of `modulus`.
pub(super) fn row_costs(modulus: u128) -> RowCosts {
    if modulus <= SMALL_MODULUS_MAX {
        return ROW_COSTS;
    }
    // The table's inverses serve all rows, and the others are found for each.
    RowCosts {
        table_prime: ROW_COSTS.table_prime + DIVIDED_PRIME_COST,
        streamed_prime: ROW_COSTS.streamed_prime + DIVIDED_PRIME_COST + EUCLID_COST,
        tabulate: EUCLID_COST,
        ..ROW_COSTS
    }
}

/// Collecting and sorting one candidate.
pub(super) const CANDIDATE_COST: f64 = 15.0;

/// A strong test in lanes, for each squared bit of the number.
pub(super) const TEST_COST: f64 = 0.03;

/// A proof from neighbours at 100 bits, and how many more bits double that.
pub(super) const PROOF_COST: f64 = 15_000.0;
pub(super) const PROOF_DOUBLING_BITS: f64 = 8.0;

/// The longest that sieving one window may take, and proving its matches. This keeps progress and cancellation prompt.
pub(super) const SIEVING_COST_MAX: f64 = 3e8;
pub(super) const PROVING_COST_MAX: f64 = 4e8;
