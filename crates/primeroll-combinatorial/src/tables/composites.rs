//! The composite multipliers of leaves: squarefree, at most z, and with no prime factor above y.
//!
//! A prime's leaves take those whose least factor is above it. So they are kept in bands by that factor, and a prime
//! reads only its own band, which it sifts, and the higher ones.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use primeroll_core::internal::Stop;

use super::primes::PrimeTable;
use super::rank::RankTable;
use crate::tuning::BATCH;

/// The first bands end before the primes with these indices. Narrow ones sift less, and more take longer to visit.
const BAND_ENDS: [usize; 2] = [31, 97];

/// The least factors in each later band. A byte tells them apart.
const BAND_PRIMES: usize = 256;

/// Room for a batch of multipliers, and for as many again that the last pass over a list may add.
pub(crate) type MultiplierBuffer = [u32; 2 * BATCH];

/// The composites of one band that have one value of the Moebius function, ascending.
#[derive(Debug)]
struct List {
    /// The indices of the band's least factors.
    band: Range<usize>,
    values: Vec<u32>,
    /// The place of each value's least factor in the band.
    keys: Vec<u8>,
}

impl List {
    /// Sorts without comparing: one pass marks the composites, and a second puts each at its rank.
    fn new(
        primes: &[u32],
        band: Range<usize>,
        max: u64,
        is_even: bool,
        marks: &mut RankTable,
        stop: &Stop,
    ) -> Option<Self> {
        marks.clear();
        for index in band.clone() {
            stop.unless_due(())?;
            extend(primes[index].into(), &primes[index + 1..], max, is_even, &mut |value| marks.insert(value));
        }
        let len = marks.finish();
        let (mut values, mut keys) = (vec![0; len], vec![0; len]);
        for (key, index) in band.clone().enumerate() {
            stop.unless_due(())?;
            extend(primes[index].into(), &primes[index + 1..], max, is_even, &mut |value| {
                let rank = marks.rank(value.into()) - 1;
                values[rank] = value;
                keys[rank] = key as u8;
            });
        }
        Some(Self { band, values, keys })
    }
}

/// The lists for an even number of factors, and those for an odd number. None is empty.
#[derive(Debug)]
pub(crate) struct Composites([Vec<List>; 2]);

impl Composites {
    /// Those up to `max` whose factors are in `primes`, from index `first` on.
    pub(super) fn new(primes: &PrimeTable, first: usize, max: u64, stop: &Stop) -> Option<Self> {
        let primes = primes.all();
        let end = primes.partition_point(|&prime| u64::from(prime).pow(2) < max);
        let mut marks = RankTable::new(max);
        let (mut even, mut odd) = (Vec::new(), Vec::new());
        let mut start = first;
        while start < end {
            let band_end = BAND_ENDS.into_iter().find(|&band_end| band_end > start).unwrap_or(start + BAND_PRIMES);
            let band = start..band_end.min(end);
            even.push(List::new(primes, band.clone(), max, true, &mut marks, stop)?);
            if u64::from(primes[start]).pow(3) < max {
                odd.push(List::new(primes, band, max, false, &mut marks, stop)?);
            }
            start = band_end;
        }
        even.retain(|list| !list.values.is_empty());
        odd.retain(|list| !list.values.is_empty());
        Some(Self([even, odd]))
    }

    /// The multipliers up to `top` of the prime with that `index`: with a Moebius function of 1, and of -1.
    pub(crate) fn of(&self, index: usize, top: u64) -> [Multipliers<'_>; 2] {
        let cursor = |list| Cursor::new(list, index, top);
        let is_used = |list: &&List| index + 1 < list.band.end;
        self.0.each_ref().map(|lists| Multipliers(lists.iter().filter(is_used).map(cursor).collect()))
    }
}

/// What is left of a list for one prime.
struct Cursor<'a> {
    values: &'a [u32],
    keys: &'a [u8],
    least_key: u8,
}

impl<'a> Cursor<'a> {
    fn new(list: &'a List, index: usize, top: u64) -> Self {
        let end = list.values.partition_point(|&value| u64::from(value) <= top);
        let least_key = (index + 1).saturating_sub(list.band.start) as u8;
        Self { values: &list.values[..end], keys: &list.keys[..end], least_key }
    }

    /// Passes up to [`BATCH`] values above `floor`, adds the prime's to the `len` in `batch`, and returns their number.
    #[inline(always)]
    fn sift(&mut self, floor: u32, batch: &mut MultiplierBuffer, mut len: usize) -> usize {
        let mut end = self.values.len();
        let start = end.saturating_sub(BATCH);
        let keys = &self.keys[..end];
        while end > start && self.values[end - 1] > floor {
            end -= 1;
            batch[len % (2 * BATCH)] = self.values[end];
            len += usize::from(keys[end] >= self.least_key);
        }
        self.values = &self.values[..end];
        len
    }
}

/// Some composite multipliers of one prime, which are taken from the top down.
pub(crate) struct Multipliers<'a>(Vec<Cursor<'a>>);

impl Multipliers<'_> {
    /// Takes all that are above `floor`, which is at most z, and passes them to `visit` in batches.
    #[inline(always)]
    pub(crate) fn take_above(&mut self, floor: u64, batch: &mut MultiplierBuffer, mut visit: impl FnMut(&[u32])) {
        let mut index = 0;
        while index < self.0.len() {
            let mut len = 0;
            while let Some(cursor) = self.0.get_mut(index).filter(|_| len < BATCH) {
                match cursor.values.last() {
                    Some(&value) if u64::from(value) > floor => len = cursor.sift(floor as u32, batch, len),
                    _ => index += 1,
                }
            }
            if len > 0 {
                visit(&batch[..len]);
            }
        }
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
