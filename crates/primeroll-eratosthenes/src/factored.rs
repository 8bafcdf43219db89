//! Consecutive integers in factored form: the sieve of section 2.4 of Sorenson, *Two compact incremental prime sieves*,
//! with a factorization in place of each bit.
//!
//! A block of them fits in the L2 cache. Primes that hit most blocks keep their place from one to the next. The
//! others are taken once for a whole window of blocks, and file their hits in a bucket for each block.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::ops::{Range, RangeBounds};

use primeroll_core::internal::{
    Divisor, PartialFactorization, PrimeStore, READ_BYTES, READ_ROOM, Simd, Span, complete_factorization, floor_sqrt,
    prefetch, size_hint,
};
use primeroll_core::{Factorization, is_prime};

use crate::cost::factoring_depth;
use crate::tuning::Tuning;
use crate::woven::WovenRows;

const BLOCK_LEN: usize = 2048;

/// The largest prime that keeps its place.
const DENSE_MAX: u32 = 2048;

/// The first window is short, so that the first result comes early. Each later one is `RAMP` times longer.
const OPENING_LEN: u64 = 16;
const RAMP: u64 = 8;

/// Each large prime pays once for a window, and each integer of it takes up to 8 bytes of bucket.
const WINDOW_LEN: core::ops::RangeInclusive<u64> = 1 << 16..=1 << 24;

/// The buckets outgrow the L2 cache, so each is fetched this far ahead of its end.
const PREFETCH_HITS: usize = 8;

#[derive(Clone, Copy)]
struct DensePrime {
    prime: Divisor,
    place: Option<u32>,
    /// The next multiple of the prime and of its square, counted from the start of the next block.
    offset: usize,
    square_offset: usize,
}

impl DensePrime {
    /// Divides the prime out of its multiples in `block`, and moves on to the next block.
    ///
    /// Whether it divides a multiple twice cannot be predicted, so a second walk visits just those that it does.
    #[inline]
    fn cross(&mut self, block: &mut [PartialFactorization]) {
        let (prime, place, stride) = (self.prime, self.place, self.prime.value() as usize);
        self.offset = match place {
            // The block began with the first few primes divided out once.
            _ if prime.value() <= PartialFactorization::PRESIEVED_MAX => 0,
            Some(place) => walk(block, self.offset, stride, |integer| integer.divide_by_small(prime, place)),
            None => walk(block, self.offset, stride, |integer| integer.divide_by_large(prime)),
        };
        self.square_offset =
            walk(block, self.square_offset, stride * stride, |integer| integer.divide_further(prime, place));
    }
}

/// Visits the items of `block` from `offset` on, `stride` apart. Returns where the walk goes on in the next block.
#[inline]
fn walk<T>(block: &mut [T], mut offset: usize, stride: usize, visit: impl Fn(&mut T)) -> usize {
    while let Some(item) = block.get_mut(offset) {
        visit(item);
        offset += stride;
    }
    offset - block.len()
}

#[derive(Clone, Copy)]
struct Hit {
    prime: u32,
    /// The [`Divisor::hint`] of the prime.
    hint: u16,
    offset: u16,
}

/// Consecutive integers with their prime factors. See [`factorizations`](crate::factorizations).
#[derive(Clone)]
pub struct Factorizations {
    /// The integers after the block.
    rest: Option<Span>,
    block: Vec<PartialFactorization>,
    untaken: Range<usize>,
    dense: Vec<DensePrime>,
    /// How many of those the window needs.
    dense_len: usize,
    sparse: PrimeStore,
    /// What finds those, made at first need.
    finder: Option<Box<WovenRows>>,
    /// The hits of the sparse primes in each block of the window, by ascending prime.
    buckets: Vec<Vec<Hit>>,
    unsieved_blocks: Range<usize>,
    window_len: u64,
    /// The largest prime that the window is sieved by.
    depth: u32,
    memory_limit: u64,
}

impl Factorizations {
    pub(crate) fn new(range: impl RangeBounds<u64>) -> Self {
        let dense =
            |prime| DensePrime { prime, place: PartialFactorization::fixed_place(prime), offset: 0, square_offset: 0 };
        Self {
            rest: Span::of(range).and_then(|span| span.above(0)),
            block: Vec::new(),
            untaken: 0..0,
            dense: (3..=u64::from(DENSE_MAX)).filter(|&n| is_prime(n)).map(Divisor::new).map(dense).collect(),
            dense_len: 0,
            sparse: PrimeStore::default(),
            finder: None,
            buckets: Vec::new(),
            unsieved_blocks: 0..0,
            window_len: 0,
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
        if self.untaken.is_empty() {
            self.sieve_block();
        }
        self.untaken.next().map(|index| self.block[index].as_finished())
    }

    /// The length of a full window at `first`.
    #[doc(hidden)]
    pub fn window_len(first: u64) -> u64 {
        (floor_sqrt(first) / 2).clamp(*WINDOW_LEN.start(), *WINDOW_LEN.end())
    }

    /// About how many bytes it takes at `height`, beside its sieving primes.
    #[doc(hidden)]
    pub fn memory(height: u64) -> u64 {
        2 * size_of::<Hit>() as u64 * Self::window_len(height) + (1 << 20)
    }

    /// Keeps within about `bytes`, at least a mebibyte, by taking shorter windows and factoring more one by one.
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
        self.window_len = u64::MAX;
    }

    fn sieve_block(&mut self) {
        let Some(rest) = self.rest else { return };
        if self.unsieved_blocks.is_empty() {
            self.window_len = self
                .window_len
                .saturating_mul(RAMP)
                .clamp(OPENING_LEN, Self::window_len(rest.first).min(self.memory_limit / 64));
            if self.window_len > BLOCK_LEN as u64 {
                self.window_len -= self.window_len % BLOCK_LEN as u64;
            }
            self.begin_window(rest.prefix(self.window_len));
        }
        let span = rest.prefix(self.window_len.min(BLOCK_LEN as u64));
        let len = span.len() as usize;
        self.rest = rest.above(span.last);
        self.untaken = 0..len;

        self.block.resize(len, PartialFactorization::new(1));
        let block = &mut self.block[..];
        PartialFactorization::restart_block(block, span.first);
        for dense in &mut self.dense[..self.dense_len] {
            dense.cross(block);
        }
        for hit in self.unsieved_blocks.next().map_or(&[][..], |index| &self.buckets[index]) {
            let (integer, prime) =
                (&mut block[usize::from(hit.offset)], Divisor::from_hint(hit.prime.into(), hit.hint));
            integer.divide_by_large(prime);
            integer.divide_further(prime, None);
        }
        if u64::from(self.depth) < floor_sqrt(span.last) {
            for integer in block {
                complete_factorization(integer, self.depth);
            }
        }
    }

    fn begin_window(&mut self, window: Span) {
        let first_multiple = |divisor: u64| divisor - 1 - (window.first - 1) % divisor;
        self.dense_len = self.dense.partition_point(|dense| dense.prime.value().pow(2) <= window.last);
        for dense in &mut self.dense[..self.dense_len] {
            dense.offset = first_multiple(dense.prime.value()) as usize;
            dense.square_offset = first_multiple(dense.prime.value().pow(2)) as usize;
        }
        self.unsieved_blocks = 0..(window.len() as usize).div_ceil(BLOCK_LEN);
        self.buckets.resize_with(self.buckets.len().max(self.unsieved_blocks.end), Vec::new);
        self.buckets.iter_mut().for_each(Vec::clear);

        let depths = DENSE_MAX.into()..=self.memory_limit.saturating_mul(8);
        self.depth = factoring_depth(window, depths, self.sparse.depth()) as u32;
        let Some(wanted) = Span::of(u64::from(DENSE_MAX) + 1..=self.depth.into()) else { return };

        self.sparse.request(wanted.last);
        let new_finder = || Box::new(WovenRows::finder(&Tuning::default()));
        while self.sparse.grow(|| &mut **self.finder.get_or_insert_with(new_finder)).is_some() {}
        let (mut cursor, mut decoded) = (self.sparse.seek(wanted.first), [0; READ_ROOM]);
        while let Some(primes) = self.sparse.read(Simd::best(), &mut cursor, READ_BYTES, wanted, &mut decoded) {
            for &mut prime in primes {
                let mut offset = first_multiple(prime.into());
                while offset < window.len() {
                    let (bucket, hint) =
                        (&mut self.buckets[offset as usize / BLOCK_LEN], Divisor::new(prime.into()).hint());
                    bucket.push(Hit { prime, hint, offset: (offset as usize % BLOCK_LEN) as u16 });
                    prefetch(bucket.as_ptr().wrapping_add(bucket.len() + PREFETCH_HITS));
                    offset += u64::from(prime);
                }
            }
        }
    }
}

impl Iterator for Factorizations {
    type Item = Factorization;

    #[inline]
    fn next(&mut self) -> Option<Factorization> {
        self.next_ref().cloned()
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
