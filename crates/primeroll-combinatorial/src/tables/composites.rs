//! The composite multipliers of leaves: squarefree, at most z, and with no prime factor above y.
//!
//! A prime's leaves take those whose least factor is above it. Few are left for the larger primes, so those have
//! shorter lists of their own, in tiers.

use alloc::vec;
use alloc::vec::Vec;

use super::primes::PrimeTable;
use super::rank::RankTable;
use crate::tuning::BATCH;

/// The second tier serves the primes from this one, and each further tier starts this many times as high.
const SECOND_TIER: u64 = 128;
const TIER_RATIO: u64 = 4;

/// Composites with one value of the Moebius function, ascending.
#[derive(Debug, Default)]
pub(crate) struct CompositeList {
    values: Vec<u32>,
    /// Each is below the root of z, so it fits.
    least_factors: Vec<u16>,
}

impl CompositeList {
    /// How many are at most `n`.
    pub(crate) fn rank(&self, n: u64) -> usize {
        self.values.partition_point(|&value| u64::from(value) <= n)
    }

    /// Whether the one before `end` is above `floor`.
    #[inline(always)]
    pub(crate) fn has_above(&self, end: usize, floor: u64) -> bool {
        end > 0 && u64::from(self.values[end - 1]) > floor
    }

    /// Moves `end` down towards `floor`, and returns a batch of those passed whose factors are all above `prime`.
    #[inline(always)]
    pub(crate) fn take<'a>(&self, end: &mut usize, floor: u64, prime: u64, batch: &'a mut [u32; BATCH]) -> &'a [u32] {
        let window = end.saturating_sub(BATCH)..*end;
        let (mut passed, mut len) = (0, 0);
        for (&value, &factor) in self.values[window.clone()].iter().zip(&self.least_factors[window]).rev() {
            if u64::from(value) <= floor {
                break;
            }
            batch[len % BATCH] = value;
            len += usize::from(u64::from(factor) > prime);
            passed += 1;
        }
        *end -= passed;
        &batch[..len]
    }

    /// Those whose factors are all above `bound`.
    fn rougher(&self, bound: u64) -> Self {
        let len = self.least_factors.iter().filter(|&&factor| u64::from(factor) > bound).count();
        // One spare place takes the writes that are not kept, which saves a branch that cannot be predicted.
        let mut list = Self { values: vec![0; len + 1], least_factors: vec![0; len + 1] };
        let mut kept = 0;
        for (&value, &factor) in self.values.iter().zip(&self.least_factors) {
            list.values[kept] = value;
            list.least_factors[kept] = factor;
            kept += usize::from(u64::from(factor) > bound);
        }
        list.values.pop();
        list.least_factors.pop();
        list
    }
}

/// Each tier has a list for an even number of factors, and one for an odd number.
#[derive(Debug)]
pub(crate) struct Composites {
    /// After the least prime that each serves. The last one is empty.
    tiers: Vec<(u64, [CompositeList; 2])>,
}

impl Composites {
    /// Those up to `max` whose factors are in `primes`, from index `first` on.
    pub(super) fn new(primes: &PrimeTable, first: usize, max: u64) -> Self {
        let factors = primes.all().get(first..).unwrap_or_default();
        let mut tiers = vec![(0, [0, 1].map(|parity| sorted_list(factors, max, parity)))];
        let mut bound = SECOND_TIER;
        while bound < max.isqrt() {
            let lists = tiers[tiers.len() - 1].1.each_ref().map(|list| list.rougher(bound));
            tiers.push((bound, lists));
            bound *= TIER_RATIO;
        }
        tiers.push((max.isqrt(), Default::default()));
        Self { tiers }
    }

    /// The shortest lists that hold all multipliers of `prime`: with a Moebius function of 1, and of -1.
    pub(crate) fn of(&self, prime: u64) -> &[CompositeList; 2] {
        &self.tiers[self.tiers.partition_point(|tier| tier.0 <= prime) - 1].1
    }
}

/// Sorts without comparing: one pass marks the composites, and a second puts each at its rank.
fn sorted_list(factors: &[u32], max: u64, parity: usize) -> CompositeList {
    let mut marks = RankTable::new(max);
    for_each_composite(factors, max, parity, |value, _| marks.insert(value));
    let len = marks.finish();
    let mut list = CompositeList { values: vec![0; len], least_factors: vec![0; len] };
    for_each_composite(factors, max, parity, |value, least_factor| {
        let index = marks.rank(value.into()) - 1;
        list.values[index] = value;
        list.least_factors[index] = least_factor;
    });
    list
}

/// Visits each product up to `max` of two or more `factors`, whose number has that `parity`, with its least factor.
fn for_each_composite(factors: &[u32], max: u64, parity: usize, mut visit: impl FnMut(u32, u16)) {
    for (index, &least) in factors.iter().enumerate().take_while(|&(_, &least)| u64::from(least).pow(2) < max) {
        extend(least.into(), &factors[index + 1..], max, parity == 0, &mut |value| visit(value, least as u16));
    }
}

/// Visits the multiples of `product` by an odd number of `factors` if `by_odd`, and else by an even number from two.
fn extend(product: u64, factors: &[u32], max: u64, by_odd: bool, visit: &mut impl FnMut(u32)) {
    let room = max / product;
    if by_odd {
        for &factor in factors.iter().take_while(|&&factor| u64::from(factor) <= room) {
            visit(product as u32 * factor);
        }
    }
    for (index, &factor) in factors.iter().enumerate().take_while(|&(_, &factor)| u64::from(factor).pow(2) < room) {
        extend(product * u64::from(factor), &factors[index + 1..], max, !by_odd, visit);
    }
}
