//! A stored range of primes, for many questions about it.

use std::ops::{Bound, RangeBounds, RangeInclusive};

use bitvec::prelude::*;
use primeroll_core::internal::{Layout, MASK_OF_RESIDUE, Span};

use crate::engines::{MIN_MEMORY, for_each_segment};
use crate::error::Error;
use crate::memory::FreeMemory;

/// A running count is kept for every cache line of bits.
const BLOCK_BITS: usize = 512;

/// A table smaller than this is not checked against the machine's free memory, which saves asking.
const SMALL_TABLE_BYTES: u64 = 256 << 10;

/// The primes of a range, sieved once and stored in a byte for every 27 integers.
///
/// A question about a number outside the range gives `None`.
///
/// ```
/// let table = primeroll::PrimeTable::new(..=1_000_000)?;
/// assert_eq!(table.is_prime(999_983), Some(true));
/// assert_eq!(table.is_prime(2_000_000), None);
/// assert_eq!(table.count(..=1000), Some(168));
/// assert_eq!(table.nth(168), Some(997));
/// assert!(table.primes().take(4).eq([2, 3, 5, 7]));
/// # Ok::<(), primeroll::Error>(())
/// ```
#[derive(Clone)]
pub struct PrimeTable {
    range: RangeInclusive<u64>,
    /// Those of 2, 3 and 5 that are in the range. They have no bit.
    off_wheel: Vec<u64>,
    /// As in a segment: eight bits for each thirty integers.
    bits: BitVec<u8, Lsb0>,
    /// How many bits are set before each block, and in all.
    ranks: Vec<u64>,
}

impl PrimeTable {
    /// Sieves `range`, on this thread.
    ///
    /// # Errors
    /// [`Error::Memory`] if the table would not fit in the memory that this process can still take.
    pub fn new(range: impl RangeBounds<u64>) -> Result<Self, Error> {
        let Some(span) = Span::of(range) else {
            return Ok(Self {
                range: RangeInclusive::new(1, 0),
                off_wheel: Vec::new(),
                bits: BitVec::new(),
                ranks: vec![0],
            });
        };
        let turns = span.last / 30 - span.first / 30 + 1;
        let table_bytes = turns + turns / 8;
        let needed = table_bytes + MIN_MEMORY;
        let free = if table_bytes > SMALL_TABLE_BYTES { FreeMemory::now().bytes() } else { None };
        let available = free.unwrap_or(u64::MAX).min(BitSlice::<u8>::MAX_ELTS as u64 - 1);
        if needed > available {
            return Err(Error::Memory { needed, available });
        }
        let mut bytes = Vec::new();
        let mut ranks = Vec::new();
        let len = turns as usize;
        if bytes.try_reserve_exact(len).is_err() || ranks.try_reserve_exact(len / 64 + 2).is_err() {
            return Err(Error::Memory { needed, available: 0 });
        }

        // The sieve gets half of what the table leaves.
        let sieve_limit = free.map(|free| ((free - table_bytes) / 2).max(MIN_MEMORY));
        for_each_segment(span, sieve_limit, |segment| bytes.extend_from_slice(segment))?;
        ranks.push(0);
        for block in bytes.chunks(BLOCK_BITS / 8) {
            ranks.push(ranks[ranks.len() - 1] + ones(block));
        }
        let off_wheel = [2, 3, 5].into_iter().filter(|&prime| span.contains(prime)).collect();
        Ok(Self { range: span.range(), off_wheel, bits: BitVec::from_vec(bytes), ranks })
    }

    /// The integers that it knows about.
    pub fn range(&self) -> RangeInclusive<u64> {
        self.range.clone()
    }

    /// Whether `n` is prime, in constant time.
    #[inline]
    pub fn is_prime(&self, n: u64) -> Option<bool> {
        self.range.contains(&n).then(|| match MASK_OF_RESIDUE[(n % 30) as usize] {
            0 => self.off_wheel.contains(&n),
            mask => self.bits.as_raw_slice()[self.byte_of(n)] & mask != 0,
        })
    }

    /// How many primes `range` holds, in constant time. An open end stands for the table's own.
    pub fn count(&self, range: impl RangeBounds<u64>) -> Option<u64> {
        let or_own = |bound, own| if bound == Bound::Unbounded { Bound::Included(own) } else { bound };
        let bounds = (or_own(range.start_bound(), self.range.start()), or_own(range.end_bound(), self.range.end()));
        let Some(Span { first, last }) = Span::of(bounds) else { return Some(0) };
        let at_first = self.is_prime(first)?;
        self.range.contains(&last).then(|| self.count_through(last) - self.count_through(first) + u64::from(at_first))
    }

    /// The table's `n`th prime, counting from 1, by a binary search. `None` for 0 and beyond its last.
    pub fn nth(&self, n: u64) -> Option<u64> {
        let index = n.checked_sub(1)?;
        let Some(rank) = index.checked_sub(self.off_wheel.len() as u64) else {
            return Some(self.off_wheel[index as usize]);
        };
        let block = self.ranks.partition_point(|&before| before <= rank) - 1;
        let first_byte = block * BLOCK_BITS / 8;
        let mut left = rank - self.ranks[block];
        for (byte, bits) in self.bits.as_raw_slice().iter().enumerate().skip(first_byte) {
            let in_byte = u64::from(bits.count_ones());
            if left < in_byte {
                let bit = bits.view_bits::<Lsb0>().iter_ones().nth(left as usize)?;
                return Some(self.value_of(8 * byte + bit));
            }
            left -= in_byte;
        }
        None
    }

    /// Its primes, in order from either end.
    pub fn primes(
        &self,
    ) -> impl DoubleEndedIterator<Item = u64> + std::iter::FusedIterator + Clone + std::fmt::Debug + '_ {
        self.off_wheel.iter().copied().chain(self.bits.iter_ones().map(|bit| self.value_of(bit)))
    }

    #[inline]
    fn byte_of(&self, n: u64) -> usize {
        (n / 30 - self.range.start() / 30) as usize
    }

    fn value_of(&self, bit: usize) -> u64 {
        (self.range.start() / 30 + bit as u64 / 8) * 30 + Layout::THIRTY.residues[bit % 8]
    }

    /// The table's primes up to `n`, which is in its range.
    fn count_through(&self, n: u64) -> u64 {
        let (bytes, byte) = (self.bits.as_raw_slice(), self.byte_of(n));
        let block = 8 * byte / BLOCK_BITS;
        let residues_through_n = Layout::THIRTY.residues.iter().filter(|&&residue| residue <= n % 30).count();
        let in_turn = (u32::from(bytes[byte]) & ((1 << residues_through_n) - 1)).count_ones();
        let off_wheel = self.off_wheel.iter().filter(|&&prime| prime <= n).count();
        self.ranks[block] + ones(&bytes[block * BLOCK_BITS / 8..byte]) + u64::from(in_turn) + off_wheel as u64
    }
}

fn ones(bytes: &[u8]) -> u64 {
    primeroll_core::internal::Simd::best().count_ones(bytes)
}

impl std::fmt::Debug for PrimeTable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PrimeTable").field("range", &self.range).finish_non_exhaustive()
    }
}
