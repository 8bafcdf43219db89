//! Consecutive integers in factored form. A sieve finds the small factors of a block, and each is finished in turn.

use alloc::boxed::Box;
use core::fmt;
use core::iter::FusedIterator;

use super::complete::complete;
use super::factorization::Factorization;
use crate::arithmetic::TRIAL_DEPTH;
use crate::certainty::Certainty;
use crate::factor_sieve::FactorSieve;
use crate::span::WideSpan;

/// The first block is short, so that the first result comes early. Each later one is `RAMP` times longer.
const OPENING_LEN: u32 = 16;
const RAMP: u32 = 4;
const BLOCK_LEN_MAX: u32 = 1 << 16;

/// How much deeper a block is sieved for each of its integers. That spends about a microsecond on each, to spare it
/// curves that take ten or more.
const DEPTH_PER_INTEGER: u32 = 1024;

/// Consecutive integers with their prime factors. See [`factorizations`](crate::factorizations).
#[derive(Clone)]
pub struct Factorizations {
    /// The integers below 2^64.
    narrow: Option<Box<primeroll_eratosthenes::Factorizations>>,
    /// The integers from 2^64 on that are still to come.
    rest: Option<WideSpan>,
    certainty: Certainty,
    sieve: FactorSieve,
    /// The last integer that the sieve covers, and how deep it went.
    sieved_through: u128,
    depth: u32,
    next_len: u32,
}

impl Factorizations {
    /// A bound on the bytes that it takes above 2^64.
    #[doc(hidden)]
    pub const MEMORY: u64 = 8 << 20;

    pub(crate) fn new(span: Option<WideSpan>, narrow_memory: Option<u64>, certainty: Certainty) -> Self {
        let (narrow, rest) = span.map_or((None, None), |span| span.split(0));
        let narrow = narrow.map(|span| {
            let integers = primeroll_eratosthenes::factorizations(span.range());
            Box::new(match narrow_memory {
                Some(bytes) => integers.within_memory(bytes),
                None => integers,
            })
        });
        let sieve = FactorSieve::default();
        Self { narrow, rest, certainty, sieve, sieved_through: 0, depth: 0, next_len: OPENING_LEN }
    }

    /// Takes whole blocks from the start, for a caller that will use them all.
    #[doc(hidden)]
    pub fn in_bulk(self) -> Self {
        Self { next_len: BLOCK_LEN_MAX, ..self }
    }

    fn sieve_block(&mut self, rest: WideSpan) {
        let block = rest.prefix(self.next_len.into());
        self.depth = (DEPTH_PER_INTEGER * block.len() as u32).max(TRIAL_DEPTH);
        self.sieve = FactorSieve::new(block, block.first..=block.last, self.depth);
        self.sieved_through = block.last;
        self.next_len = (RAMP * self.next_len).min(BLOCK_LEN_MAX);
    }
}

impl Iterator for Factorizations {
    type Item = Factorization;

    #[inline]
    fn next(&mut self) -> Option<Factorization> {
        if let Some(narrow) = &mut self.narrow {
            match narrow.next() {
                Some(integer) => return Some(integer.into()),
                None => self.narrow = None,
            }
        }
        let rest = self.rest?;
        if rest.first > self.sieved_through {
            self.sieve_block(rest);
        }
        self.rest = rest.above(rest.first);
        Some(complete(rest.first, self.sieve.factors(rest.first), self.depth, self.certainty))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (narrow_least, narrow_most) = self.narrow.as_ref().map_or((0, Some(0)), |narrow| narrow.size_hint());
        let wide = usize::try_from(self.rest.map_or(0, WideSpan::len)).ok();
        let most = narrow_most.zip(wide).and_then(|(narrow, wide)| narrow.checked_add(wide));
        (narrow_least.saturating_add(wide.unwrap_or(usize::MAX)), most)
    }
}

impl FusedIterator for Factorizations {}

impl fmt::Debug for Factorizations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Factorizations");
        fields.field("narrow", &self.narrow).field("rest", &self.rest).finish_non_exhaustive()
    }
}
