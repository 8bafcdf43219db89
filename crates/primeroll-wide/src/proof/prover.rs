//! Choosing a proof, and factoring the neighbours of `n` just as far as it needs.

use primeroll_core::internal::Simd;

use super::bases::{BASES_LIMIT, is_strong_to_all_bases};
use super::bound::sufficient_sides;
use super::deep_trial::{DEEP_TRIAL_DEPTH, neighbour_factors};
use super::neighbour::Neighbour;
use super::witnesses;
use crate::arithmetic::{TRIAL_DEPTH, small_factors};
use crate::splitting::Splitter;

/// Whether `n` is prime. A composite is refused too, but far more slowly than by a strong test.
pub(crate) fn prove(n: u128) -> bool {
    match u64::try_from(n) {
        Ok(word) => primeroll_core::is_prime(word),
        Err(_) if n.is_multiple_of(2) => false,
        Err(_) if n < BASES_LIMIT => is_strong_to_all_bases(n),
        Err(_) => prove_from_small_factors(n, |half| small_factors(half, TRIAL_DEPTH), TRIAL_DEPTH),
    }
}

/// Whether an odd `n` above 11 is prime.
///
/// Given half of `n - 1` or of `n + 1`, `factors_of` yields all its odd prime factors up to `depth`.
pub(crate) fn prove_from_small_factors<I: Iterator<Item = u32>>(
    n: u128,
    factors_of: impl Fn(u128) -> I,
    mut depth: u32,
) -> bool {
    // 3 divides the one number that has no successor.
    let Some(successor) = n.checked_add(1) else { return false };
    let mut neighbours = [n - 1, successor].map(|value| Neighbour::new(value, factors_of(value / 2)));
    let mut splitters = None;
    loop {
        let [below, above] = &neighbours;
        let sides_at = |depth| sufficient_sides(n, below.least_period(depth), above.least_period(depth));
        if let Some(sides) = sides_at(depth) {
            return witnesses::exist(n, &neighbours, sides);
        }
        // Trial division goes on only where it is sure to finish the job.
        if let Some(deeper) = doublings(depth).find(|&deeper| sides_at(deeper).is_some()) {
            for prime in neighbour_factors(Simd::best(), n, depth, deeper) {
                neighbours.iter_mut().for_each(|neighbour| neighbour.divide_out(prime.into()));
            }
            depth = deeper;
            continue;
        }
        // A neighbour that is wholly factored is sufficient, so this ends.
        let splitters = splitters.get_or_insert_with(|| neighbours.each_ref().map(|side| Splitter::new(side.rest)));
        factor_further(&mut neighbours, splitters);
    }
}

/// The powers of two above `depth` that trial division can reach.
fn doublings(depth: u32) -> impl Iterator<Item = u32> {
    (depth.ilog2() + 1..=DEEP_TRIAL_DEPTH.ilog2()).map(|bits| 1 << bits)
}

/// Takes the cheapest step towards another prime factor of either neighbour.
fn factor_further(neighbours: &mut [Neighbour; 2], splitters: &mut [Splitter; 2]) {
    let side = side_with_least(splitters, Splitter::smallest_probable_prime);
    match splitters[side].take_probable_prime() {
        Some(part) if prove(part) => neighbours[side].divide_out(part),
        Some(part) => splitters[side].add_composite(part),
        None => splitters[side_with_least(splitters, Splitter::effort)].attempt(),
    }
}

/// The side that has the smaller `key`, or the one that has any.
fn side_with_least<K: Ord>([below, above]: &[Splitter; 2], key: impl Fn(&Splitter) -> Option<K>) -> usize {
    match (key(below), key(above)) {
        (Some(below), Some(above)) => usize::from(above < below),
        (below, _) => usize::from(below.is_none()),
    }
}
