//! What the sieve must know of a function: the cell that it keeps for each integer, and what a prime does to it.

use core::ops::RangeInclusive;

use primeroll_core::internal::Span;

/// Consecutive integers that are sieved after one set-up.
///
/// The first is at least 1, and the last is below twice the first, so their logarithms differ by less than a bit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub(crate) span: Span,
    /// The primes up to this are sieved by. It fits `u32`.
    pub(crate) depth: u64,
    /// The bound of smooth numbers. Other lanes ignore it.
    pub(crate) bound: u64,
}

/// One way to find a function's values from the prime powers that divide each integer.
///
/// A cell meets each of its primes once, and the higher powers of a prime after it, ascending. Cells
/// outside the stretch meet anything, so no step may panic on overflow.
pub(crate) trait Lane: 'static {
    /// What is known of one integer. Its size is a power of two.
    type Cell: Copy + Send + Sync;
    /// A prime, prepared for [`hit`](Self::hit).
    type Prime: Copy + Send + Sync;
    /// A higher power of a prime, prepared for [`raise`](Self::raise).
    type Power: Copy + Send + Sync;
    type Value;

    /// The cell of an integer that no prime has hit.
    const EMPTY: Self::Cell;
    /// The powers of a prime that matter. They start at 1 or 2.
    const EXPONENTS: RangeInclusive<u32> = 1..=u32::MAX;
    /// 3 for a lane that reads the power of two from the integer itself.
    const FIRST_PRIME: u64 = 2;

    /// Prepares a prime. One in a bucket is prepared for each of its hits.
    fn prime(prime: u32) -> Self::Prime;

    /// Records `prime` in `cell`.
    fn hit(cell: Self::Cell, prime: Self::Prime) -> Self::Cell;

    /// Records a `prime` that is above all that `cell` has met.
    #[inline(always)]
    fn hit_by_largest(cell: Self::Cell, prime: Self::Prime) -> Self::Cell {
        Self::hit(cell, prime)
    }

    /// Joins two cells that have no prime in common.
    fn merge(a: Self::Cell, b: Self::Cell) -> Self::Cell;

    /// Prepares a power of `prime` that fits `u64`, with an `exponent` from 2.
    fn power(prime: u32, exponent: u32) -> Self::Power;

    /// Records `power` in a cell that has met the power before it.
    fn raise(cell: Self::Cell, power: Self::Power) -> Self::Cell;

    /// Turns the sieved cells of the integers from `first` into as many values.
    fn finish(stretch: &Stretch, first: u64, cells: &[Self::Cell], values: &mut [Self::Value]);
}
