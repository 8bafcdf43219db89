//! The sieving primes, each with the inverse of each stride that rows have, from which any first hit follows.
//!
//! Nothing is kept about where a prime last hit. So segments can come in any order, threads share the primes, and
//! the largest ones stay packed as bits.

use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::{
    Buffer, Cursor, FIFTEENTH, PrimeStore, SMALL_PRIME_MAX, Simd, Span, decode_room, inverse_mod_word,
};
use primeroll_core::{SegmentSieve, prime_count_bounds};
use smallvec::SmallVec;

use crate::numbers::inverse_mod;
use crate::selection::Selection;
use crate::tuning::Tuning;

/// How many bytes of the store go into the table in one step, and the work that each prime counts as.
const TABULATE_BYTES: usize = 64;
const TABULATE_WORK: u64 = 16;

/// A bound on the work of sieving that many `integers` below 2^32 for their primes, with the sieve's own start.
pub(crate) fn finding_bound(integers: u64) -> u64 {
    integers + (1 << 19)
}

/// Whether the inverses for `modulus` take only vector arithmetic.
pub(crate) fn has_fast_inverses(modulus: u128) -> bool {
    modulus <= 30 && 30_u8.is_multiple_of(modulus as u8)
}

/// Finds the inverse of one modulus modulo each sieving prime.
#[derive(Clone, Debug)]
pub(crate) struct Inverter {
    /// A multiple of the rows' stride: 30 for all its divisors.
    modulus: u128,
    has_lookup: bool,
    /// For a residue `c`, the `t` with `c * t = -1`, or 0 if it is not known yet. Empty with no look-up.
    negated: Vec<u32>,
}

impl Inverter {
    fn new(stride: u128, lookup_max: u128) -> Self {
        Self { modulus: Self::modulus_for(stride), has_lookup: stride <= lookup_max, negated: Vec::new() }
    }

    fn modulus_for(stride: u128) -> u128 {
        if has_fast_inverses(stride) { 30 } else { stride }
    }

    pub(crate) fn modulus(&self) -> u128 {
        self.modulus
    }

    /// Makes this invert the same modulus as `other`, keeping its look-up if it already does.
    pub(crate) fn follow(&mut self, other: &Self) {
        if self.modulus != other.modulus {
            *self = Self { negated: Vec::new(), ..*other };
        }
    }

    /// Writes each prime's inverse. Primes that divide the modulus never hit, and are dropped; the rest are counted.
    pub(crate) fn invert(&mut self, simd: Simd, primes: &mut [u32], inverses: &mut [u32]) -> usize {
        if self.modulus == 30 {
            simd.run(
                #[inline(always)]
                || {
                    inverses.iter_mut().zip(&*primes).for_each(
                        #[inline(always)]
                        |(inverse, &prime)| *inverse = inverse_of_thirty(prime),
                    )
                },
            );
            return primes.len();
        }
        if !self.has_lookup {
            return keep_inverted(primes, inverses, |prime| inverse_mod(self.modulus, prime));
        }
        let modulus = self.modulus as u64;
        if self.negated.is_empty() {
            self.negated = vec![0; modulus as usize];
        }
        // The remainder comes from the fraction of the quotient, and the exact division from an inverse.
        let (reciprocal, twos) = (u64::MAX / modulus + 1, modulus.trailing_zeros());
        let (odd_inverse, negated) = (inverse_mod_word(modulus >> twos), &mut self.negated[..]);
        keep_inverted(primes, inverses, |prime| {
            let fraction = reciprocal.wrapping_mul(prime.into());
            let negated = &mut negated[((u128::from(fraction) * u128::from(modulus)) >> 64) as usize];
            if *negated == 0 {
                *negated = modulus as u32 - inverse_mod(prime.into(), modulus as u32)?;
            }
            Some(((u64::from(prime) * u64::from(*negated) + 1) >> twos).wrapping_mul(odd_inverse) as u32)
        })
    }
}

/// Moves the primes that have an inverse to the front, writes those, and returns their number.
fn keep_inverted(primes: &mut [u32], inverses: &mut [u32], mut invert: impl FnMut(u32) -> Option<u32>) -> usize {
    let mut kept = 0;
    for index in 0..primes.len() {
        if let Some(inverse) = invert(primes[index]) {
            primes[kept] = primes[index];
            inverses[kept] = inverse;
            kept += 1;
        }
    }
    kept
}

impl Default for Inverter {
    fn default() -> Self {
        Self::new(30, 0)
    }
}

/// `(prime * t + 1) / 30`, for the `t` below 30 that makes it whole.
#[inline(always)]
fn inverse_of_thirty(prime: u32) -> u32 {
    /// Four bits for each residue modulo 15, holding `t / 2`. Residues above 7 mirror these.
    const HALF_T: u32 = 14 << 4 | 3 << 8 | 5 << 16 | 8 << 28;
    // 16 = 1 modulo 15, so folding keeps the residue, and leaves few enough bits to divide by one multiplication.
    let folded = (prime >> 16) + (prime & 0xffff);
    let folded = (folded >> 8) + (folded & 0xff);
    let residue = folded - 15 * ((folded * 4370) >> 16);
    let mirrored = HALF_T.wrapping_shr(4 * residue.min(15 - residue)) & 15;
    let half_t = if residue > 7 { 14 - mirrored } else { mirrored };
    prime.wrapping_mul(half_t).wrapping_add(prime / 2 + 1).wrapping_mul(FIFTEENTH)
}

/// The smaller sieving primes, with their inverses for the rows of one stride.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    inverter: Inverter,
    primes: Buffer<u32>,
    inverses: Buffer<u32>,
    /// It is complete up to here.
    tabled: u64,
    /// What it still lacks, and where in the store that is.
    untabled: Option<Span>,
    cursor: Option<Cursor>,
}

impl Table {
    pub(crate) fn inverter(&self) -> &Inverter {
        &self.inverter
    }

    /// Its primes, ascending, and their inverses.
    pub(crate) fn columns(&self) -> (&[u32], &[u32]) {
        (&self.primes, &self.inverses)
    }

    /// How many of its primes are at most `limit`.
    pub(crate) fn end(&self, limit: u64) -> usize {
        self.primes.partition_point(|&prime| u64::from(prime) <= limit)
    }

    fn restart(&mut self, room: usize) {
        self.primes.restart(room);
        self.inverses.restart(room);
        self.tabled = 0;
    }

    /// Asks for the primes up to `depth` with their inverses of `stride`, and returns a bound on the work.
    fn request(&mut self, tuning: &Tuning, stride: u128, depth: u64) -> u64 {
        let table_depth = depth.min(tuning.table_max);
        let room = *prime_count_bounds(table_depth).end() as usize;
        let inverter = Inverter::new(stride, tuning.lookup_max());
        if depth > SMALL_PRIME_MAX && room > self.primes.capacity()
            || inverter.modulus != self.inverter.modulus
            || self.untabled.is_some()
        {
            // Building the table anew goes in steps, as copying it would not.
            self.inverter.follow(&inverter);
            self.restart(room);
        }
        self.untabled = Span::of(self.tabled.max(SMALL_PRIME_MAX) + 1..=table_depth);
        self.cursor = None;
        self.untabled.map_or(0, |span| TABULATE_WORK * (span.len() * 8 / 30 + 64))
    }

    /// Takes one step towards what was requested, and returns its work, or `None` once there.
    fn grow(&mut self, simd: Simd, store: &PrimeStore) -> Option<u64> {
        let wanted = self.untabled?;
        let cursor = self.cursor.get_or_insert_with(|| store.seek(wanted.first));
        let [mut decoded, mut inverses] = [[0; decode_room(TABULATE_BYTES)]; 2];
        let Some(primes) = store.read(simd, cursor, TABULATE_BYTES, wanted, &mut decoded) else {
            self.tabled = wanted.last;
            self.untabled = None;
            return None;
        };
        let kept = self.inverter.invert(simd, primes, &mut inverses);
        self.primes.extend_from_slice(&primes[..kept]);
        self.inverses.extend_from_slice(&inverses[..kept]);
        Some(TABULATE_WORK * kept as u64)
    }
}

/// The primes above the pre-sieved ones: all as bits, and the smaller ones also in a table for each slope.
#[derive(Clone, Debug, Default)]
pub(crate) struct SievingPrimes {
    store: PrimeStore,
    tables: SmallVec<[Table; 1]>,
}

impl SievingPrimes {
    /// Every prime up to this is known.
    pub(crate) fn depth(&self) -> u64 {
        self.store.depth()
    }

    pub(crate) fn store(&self) -> &PrimeStore {
        &self.store
    }

    pub(crate) fn tables(&self) -> &[Table] {
        &self.tables
    }

    /// Which of the tables serves rows of `stride`.
    pub(crate) fn table_for(&self, stride: u128) -> usize {
        let serves = |table: &Table| table.inverter.modulus == Inverter::modulus_for(stride);
        self.tables.iter().position(serves).expect("every stride of the selection was requested")
    }

    /// Makes room for one table up to `depth`.
    pub(crate) fn make_room(&mut self, depth: u64) {
        let room = *prime_count_bounds(depth).end() as usize;
        self.tables.resize_with(1, Table::default);
        if room > self.tables[0].primes.capacity() {
            self.tables[0].restart(room);
        }
    }

    /// Asks for the primes up to `depth`, for `selection` on a wheel of `modulus`. Returns a bound on the work of `grow`.
    pub(crate) fn request(&mut self, tuning: &Tuning, selection: &Selection, modulus: u128, depth: u64) -> u64 {
        self.tables.resize_with(selection.slopes().count(), Table::default);
        // Only a lattice with no class can have a stride that does not fit.
        let request = |(table, slope): (&mut Table, u128)| table.request(tuning, modulus.saturating_mul(slope), depth);
        let table_work: u64 = self.tables.iter_mut().zip(selection.slopes()).map(request).sum();
        match self.store.request(depth) {
            0 => table_work,
            integers => table_work + finding_bound(integers),
        }
    }

    /// Takes one step towards what was requested, and returns its work, or `None` once there.
    ///
    /// `finder` gives the sieve that finds the primes, which is the same one each time.
    pub(crate) fn grow<'a, S: SegmentSieve + 'a>(
        &mut self,
        simd: Simd,
        finder: impl FnOnce() -> &'a mut S,
    ) -> Option<u64> {
        self.store.grow(finder).or_else(|| self.tables.iter_mut().find_map(|table| table.grow(simd, &self.store)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOOKUP_MODULUS_MAX: u128 = 1 << 20;

    #[test]
    fn inverses_agree_with_euclid() {
        let primes: Vec<u32> =
            (7..3000).chain(u32::MAX - 3000..=u32::MAX).filter(|&n| primeroll_core::is_prime(n.into())).collect();
        for simd in Simd::supported() {
            for modulus in [
                4,
                30,
                60,
                210,
                2 * 331,
                LOOKUP_MODULUS_MAX - 2,
                LOOKUP_MODULUS_MAX,
                2 * 331 * 2999 * 65537,
                331 << 100,
            ] {
                let (mut kept, mut inverses) = (primes.clone(), vec![0; primes.len()]);
                let len = Inverter::new(modulus, LOOKUP_MODULUS_MAX).invert(simd, &mut kept, &mut inverses);
                let expected = primes.iter().filter_map(|&prime| Some((prime, inverse_mod(modulus, prime)?)));
                assert!(kept.into_iter().zip(inverses).take(len).eq(expected), "{modulus}");
            }
        }
    }
}
