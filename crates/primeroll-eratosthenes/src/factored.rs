//! Consecutive integers in factored form: section 2.4's sieve, with a list of primes in place of each bit.
//!
//! The lists of a block fit in the L2 cache. Primes that hit most blocks keep their place from one to the next. The
//! others are taken once for a whole stretch of blocks, and file their hits in a bucket for each block.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::ops::{Range, RangeBounds};

use primeroll_core::internal::{
    Divisor, PartialFactorization, PrimeStore, READ_BYTES, READ_ROOM, Simd, Span, complete_factorization, floor_sqrt,
    size_hint,
};
use primeroll_core::{Factorization, is_prime};

use crate::tuning::Tuning;
use crate::woven::WovenRows;

const BLOCK_LEN: usize = 2048;

/// The largest prime that keeps its place.
const DENSE_MAX: u32 = 2048;

/// The first stretch is short, so that the first result comes early. Each later one is `RAMP` times longer.
const OPENING_LEN: u64 = 16;
const RAMP: u64 = 8;

/// Each large prime pays once for a stretch, and each integer of it takes up to 8 bytes of bucket.
const STRETCH_LEN: core::ops::RangeInclusive<u64> = 1 << 16..=1 << 24;

#[derive(Clone, Copy)]
struct DensePrime {
    prime: Divisor,
    /// Its next multiple, counted from the start of the next block.
    offset: usize,
}

#[derive(Clone, Copy)]
struct Hit {
    offset: u32,
    prime: u32,
}

/// Consecutive integers with their prime factors. See [`factorizations`](crate::factorizations).
#[derive(Clone)]
pub struct Factorizations {
    /// The integers after the block.
    rest: Option<Span>,
    block: Vec<PartialFactorization>,
    lent: Factorization,
    untaken: Range<usize>,
    dense: Vec<DensePrime>,
    sparse: PrimeStore,
    /// What finds those, made at first need.
    finder: Option<Box<WovenRows>>,
    /// The hits of the sparse primes in each block of the stretch, by ascending prime.
    buckets: Vec<Vec<Hit>>,
    unsieved_blocks: Range<usize>,
    stretch_len: u64,
    /// The largest prime that the stretch is sieved by.
    depth: u32,
    memory_limit: u64,
}

impl Factorizations {
    pub(crate) fn new(range: impl RangeBounds<u64>) -> Self {
        let dense = |prime| DensePrime { prime: Divisor::new(prime), offset: 0 };
        Self {
            rest: Span::of(range).and_then(|span| span.above(0)),
            block: Vec::new(),
            lent: Factorization::default(),
            untaken: 0..0,
            dense: (3..=u64::from(DENSE_MAX)).filter(|&n| is_prime(n)).map(dense).collect(),
            sparse: PrimeStore::default(),
            finder: None,
            buckets: Vec::new(),
            unsieved_blocks: 0..0,
            stretch_len: 0,
            depth: 0,
            memory_limit: u64::MAX,
        }
    }

    /// Lends the next integer, where [`next`](Iterator::next) gives it away. Neither allocates for it.
    ///
    /// ```
    /// let (mut integers, mut mertens) = (primeroll_eratosthenes::factorizations(..=1000), 0);
    /// while let Some(f) = integers.next_ref() {
    ///     mertens += i32::from(f.moebius());
    /// }
    /// assert_eq!(mertens, 2);
    /// ```
    #[inline]
    pub fn next_ref(&mut self) -> Option<&Factorization> {
        self.lent = self.next()?;
        Some(&self.lent)
    }

    /// The length of a full stretch at `first`.
    #[doc(hidden)]
    pub fn stretch_len(first: u64) -> u64 {
        (floor_sqrt(first) / 2).clamp(*STRETCH_LEN.start(), *STRETCH_LEN.end())
    }

    /// About how many bytes it takes at `height`, beside its sieving primes.
    #[doc(hidden)]
    pub fn memory(height: u64) -> u64 {
        2 * size_of::<Hit>() as u64 * Self::stretch_len(height) + (1 << 20)
    }

    /// Keeps within about `bytes`, at least a mebibyte, by taking shorter stretches and factoring more one by one.
    #[doc(hidden)]
    #[must_use]
    pub fn within_memory(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// Moves to `span`, all of which will be taken. Keeps the sieving primes and the buffers.
    #[doc(hidden)]
    pub fn restart(&mut self, span: Span) {
        self.rest = span.above(0);
        self.untaken = 0..0;
        self.unsieved_blocks = 0..0;
        self.stretch_len = u64::MAX;
    }

    fn sieve_block(&mut self) {
        let Some(rest) = self.rest else { return };
        if self.unsieved_blocks.is_empty() {
            self.stretch_len = self
                .stretch_len
                .saturating_mul(RAMP)
                .clamp(OPENING_LEN, Self::stretch_len(rest.first).min(self.memory_limit / 64));
            if self.stretch_len > BLOCK_LEN as u64 {
                self.stretch_len -= self.stretch_len % BLOCK_LEN as u64;
            }
            self.begin_stretch(rest.prefix(self.stretch_len));
        }
        let span = rest.prefix(self.stretch_len.min(BLOCK_LEN as u64));
        let len = span.len() as usize;
        self.rest = rest.above(span.last);
        self.untaken = 0..len;

        self.block.resize(len, PartialFactorization::new(1));
        let block = &mut self.block[..];
        for (offset, integer) in block.iter_mut().enumerate() {
            integer.restart(span.first + offset as u64);
        }
        for dense in &mut self.dense {
            let DensePrime { prime, mut offset } = *dense;
            while let Some(integer) = block.get_mut(offset) {
                integer.divide_out(prime);
                offset += prime.value() as usize;
            }
            dense.offset = offset - len;
        }
        for hit in self.unsieved_blocks.next().map_or(&[][..], |index| &self.buckets[index]) {
            block[hit.offset as usize].divide_out(Divisor::new(hit.prime.into()));
        }
        if u64::from(self.depth) < floor_sqrt(span.last) {
            for integer in block {
                complete_factorization(integer, self.depth);
            }
        }
    }

    fn begin_stretch(&mut self, stretch: Span) {
        let first_multiple = |prime: u32| (u64::from(prime) - 1 - (stretch.first - 1) % u64::from(prime)) as usize;
        for dense in &mut self.dense {
            dense.offset = first_multiple(dense.prime.value() as u32);
        }
        let len = stretch.len() as usize;
        self.unsieved_blocks = 0..len.div_ceil(BLOCK_LEN);
        self.buckets.resize_with(self.buckets.len().max(self.unsieved_blocks.end), Vec::new);
        self.buckets.iter_mut().for_each(Vec::clear);

        // In nanoseconds: a pass over the primes up to the root, against splitting each integer's cofactor alone.
        let root = floor_sqrt(stretch.last);
        let sieving_pays = 20_000 + root / 4 < stretch.len() * (200 + floor_sqrt(root) / 2);
        self.depth = if sieving_pays {
            (root.min(self.memory_limit.saturating_mul(8)) as u32).max(DENSE_MAX)
        } else {
            DENSE_MAX
        };
        let Some(wanted) = Span::of(u64::from(DENSE_MAX) + 1..=self.depth.into()) else { return };

        self.sparse.request(wanted.last);
        let new_finder = || Box::new(WovenRows::finder(&Tuning::default()));
        while self.sparse.grow(|| &mut **self.finder.get_or_insert_with(new_finder)).is_some() {}
        let (mut cursor, mut decoded) = (self.sparse.seek(wanted.first), [0; READ_ROOM]);
        while let Some(primes) = self.sparse.read(Simd::best(), &mut cursor, READ_BYTES, wanted, &mut decoded) {
            for &mut prime in primes {
                for offset in (first_multiple(prime)..len).step_by(prime as usize) {
                    self.buckets[offset / BLOCK_LEN].push(Hit { offset: (offset % BLOCK_LEN) as u32, prime });
                }
            }
        }
    }
}

impl Iterator for Factorizations {
    type Item = Factorization;

    #[inline]
    fn next(&mut self) -> Option<Factorization> {
        if self.untaken.is_empty() {
            self.sieve_block();
        }
        self.untaken.next().map(|index| self.block[index].finish())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.untaken.len() as u64 + self.rest.map_or(0, Span::len);
        size_hint(len..=len)
    }
}

impl FusedIterator for Factorizations {}

impl core::fmt::Debug for Factorizations {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Factorizations")
            .field("factored", &self.untaken.len())
            .field("unfactored", &self.rest.map(Span::range))
            .finish_non_exhaustive()
    }
}
