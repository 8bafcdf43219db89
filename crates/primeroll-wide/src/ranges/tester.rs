//! Testing a window's candidates together: first all to base 2, and then the few that pass to the full certainty.

use alloc::vec::Vec;

use primeroll_core::internal::Simd;
use primeroll_eratosthenes::Form;

use super::memory::Limits;
use crate::certainty::Certainty;
use crate::factor_sieve::FactorSieve;
use crate::probable::{are_lucas_probable_primes, are_strong_to_base_two};
use crate::proof::{BASES_LIMIT, are_strong_to_odd_bases, prove, prove_from_small_factors};
use crate::span::WideSpan;

/// How many candidates take the test to base 2 side by side. That is several vectors, so that their steps overlap.
pub(super) const SCREEN_LANES: usize = 32;

/// Neighbours are sieved for at least this many primes, which lie at most that far apart on average. Else each proof
/// does better to find its own factors.
const SIEVED_GROUP_MIN: usize = 32;
const SIEVED_SPACING_MAX: u128 = 1 << 14;

/// How much deeper the neighbours are sieved for each prime. The bound of a proof grows with the cube of the depth.
const DEPTH_PER_PRIME: usize = 2048;

/// Tests candidates, which are odd and above 311.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tester {
    simd: Simd,
    certainty: Certainty,
    limits: Limits,
}

impl Tester {
    pub(super) fn new(certainty: Certainty, limits: Limits) -> Self {
        Self { simd: Simd::best(), certainty, limits }
    }

    /// Keeps the `starts` at which all `forms` are prime, and sorts them. Only whole matches are proved.
    pub(super) fn retain_matches(&self, starts: &mut Vec<u128>, forms: &[Form]) {
        for &form in forms {
            let verdicts = in_groups(starts, form, |numbers| self.screen(numbers)).collect();
            retain(starts, verdicts);
        }
        starts.sort_unstable();
        for &form in forms {
            // Proofs take ascending numbers.
            let turn = |starts: &mut [u128]| {
                if form.falls() {
                    starts.reverse();
                }
            };
            turn(starts);
            let verdicts = self.confirm(starts, form);
            retain(starts, verdicts);
            turn(starts);
        }
    }

    /// Which of `numbers` pass the strong test to base 2.
    pub(super) fn screen(&self, numbers: &[u128; SCREEN_LANES]) -> [bool; SCREEN_LANES] {
        are_strong_to_base_two(self.simd, numbers)
    }

    /// At which of `starts` the `form` is prime. Its values there ascend, and have passed the screen.
    pub(super) fn confirm(&self, starts: &[u128], form: Form) -> Vec<bool> {
        if self.certainty == Certainty::Probable {
            return in_groups(starts, form, |numbers| are_lucas_probable_primes(self.simd, numbers)).collect();
        }
        let (low, mut high) = starts.split_at(starts.partition_point(|&start| form.at(start) < BASES_LIMIT));
        let mut verdicts: Vec<bool> =
            in_groups(low, form, |numbers| are_strong_to_odd_bases(self.simd, numbers)).collect();
        while let Some(&first) = high.first() {
            let len = high
                .partition_point(|&start| form.at(start) - form.at(first) < self.limits.proof_span)
                .min(self.limits.proof_group);
            let (group, rest) = high.split_at(len);
            self.prove_group(group, form, &mut verdicts);
            high = rest;
        }
        verdicts
    }

    /// Adds the verdicts of proofs from neighbours, whose small factors come from one sieve if that pays.
    fn prove_group(&self, starts: &[u128], form: Form, verdicts: &mut Vec<bool>) {
        let numbers = starts.iter().map(|&start| form.at(start));
        let (first, last) = (form.at(starts[0]), form.at(starts[starts.len() - 1]));
        if starts.len() < SIEVED_GROUP_MIN || (last - first) / starts.len() as u128 > SIEVED_SPACING_MAX {
            return verdicts.extend(numbers.map(prove));
        }
        // Past the cube root of a sixteenth of `n`, the factors 2 of its neighbours are enough.
        let useful_depth = 1_u64 << (last.ilog2() - 1).div_ceil(3);
        let depth = useful_depth.min((DEPTH_PER_PRIME * starts.len()) as u64) as u32;
        let halves = WideSpan { first: first / 2, last: last / 2 + 1 };
        let sieve = FactorSieve::new(halves, numbers.clone().flat_map(|n| [n / 2, n / 2 + 1]), depth);
        verdicts.extend(numbers.map(|n| prove_from_small_factors(n, |half| sieve.factors(half), depth)));
    }
}

/// The verdict of `test` on `form` at each of `starts`.
fn in_groups<const LEN: usize>(
    starts: &[u128],
    form: Form,
    test: impl Fn(&[u128; LEN]) -> [bool; LEN],
) -> impl Iterator<Item = bool> {
    starts.chunks(LEN).flat_map(move |group| {
        // Spare lanes repeat the first.
        let numbers = core::array::from_fn(|lane| form.at(*group.get(lane).unwrap_or(&group[0])));
        test(&numbers).into_iter().take(group.len())
    })
}

/// Keeps the starts whose verdict is true. No branch depends on a verdict, since half of them would be mispredicted.
fn retain(starts: &mut Vec<u128>, verdicts: Vec<bool>) {
    let mut kept = 0;
    for (index, verdict) in verdicts.into_iter().enumerate() {
        starts[kept] = starts[index];
        kept += usize::from(verdict);
    }
    starts.truncate(kept);
}
