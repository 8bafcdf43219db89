//! Smooth numbers in batches, by the cheapest method, for callers that cut up a range among threads.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use primeroll_core::internal::Span;

use super::dense::IsSmooth;
use super::recurrence;
use super::sparse::SparseSmooth;
use crate::cost::ESTIMATE_NS;
use crate::stretches::{Planner, Stretches};
use crate::sums;
use crate::tuning::{BLOCK_BYTES, MIN_MEMORY, Method, Tuning};

/// Finds the smooth numbers of spans that come in any order.
#[derive(Clone, Debug)]
pub struct SmoothSieve {
    dense: Stretches<IsSmooth>,
    sparse: Option<SparseSmooth<u64>>,
}

/// How the part of a span above the bound is done.
#[derive(Clone, Copy)]
struct Choice {
    /// `Enumerate`, `Recur`, or `Sieve`, which may also factor.
    method: Method,
    nanoseconds: f64,
}

impl SmoothSieve {
    /// The least memory limit that it can keep to, in bytes.
    pub const MIN_MEMORY: u64 = MIN_MEMORY;

    /// A sieve of the integers with no prime factor above `bound`, that holds at most `memory_limit` bytes.
    pub fn new(bound: u64, memory_limit: Option<u64>) -> Self {
        let planner = Planner::new(IsSmooth { bound: bound.max(1) }, memory_limit);
        Self { dense: Stretches::new(planner), sparse: SparseSmooth::new(bound, memory_limit) }
    }

    /// Forces one way to find those above the bound.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { dense: Stretches::new(Planner { method, ..self.dense.planner }), ..self }
    }

    /// Changes the sizes of the sieve's parts.
    #[must_use]
    pub fn with_tuning(self, tuning: Tuning) -> Self {
        Self { dense: Stretches::new(Planner { tuning, ..self.dense.planner }), ..self }
    }

    /// About the most bytes that `len` integers up to `height` take for `bound`, with no limit.
    pub fn memory(bound: u64, len: u64, height: u64) -> u64 {
        let sieve = Self::new(bound, None);
        let above = sieve.split(Span { first: 0, last: height }.suffix(len)).1;
        let recurs = above.is_some_and(|span| sieve.choose_for_count(span).method == Method::Recur);
        let others =
            [sieve.sparse.as_ref().map(|sparse| sparse.memory(height)), recurrence::memory(height).filter(|_| recurs)];
        others.into_iter().flatten().fold(sieve.dense.planner.memory(len, height), u64::max)
    }

    /// The integers of `span` from 1 to the bound, which are all smooth, and those above it.
    fn split(&self, span: Span) -> (Option<Span>, Option<Span>) {
        let bound = self.dense.planner.subject.bound;
        (Span::of(span.first.max(1)..=span.last.min(bound)), span.above(bound))
    }

    /// The cheapest of the sieve and the `others`, which are given with their nanoseconds if they are possible.
    fn choose<const N: usize>(&self, span: Span, others: impl FnOnce() -> [(Method, Option<f64>); N]) -> Choice {
        let planner = &self.dense.planner;
        let mut best = Choice { method: Method::Sieve, nanoseconds: planner.nanoseconds(span) };
        match planner.method {
            Method::Sieve | Method::Factor => return best,
            Method::Auto if best.nanoseconds < ESTIMATE_NS => return best,
            _ => {}
        }
        for (method, nanoseconds) in others() {
            let Some(nanoseconds) = nanoseconds else { continue };
            if method == planner.method {
                return Choice { method, nanoseconds };
            }
            if nanoseconds < best.nanoseconds {
                best = Choice { method, nanoseconds };
            }
        }
        best
    }

    fn choose_for_list(&self, span: Span) -> Choice {
        self.choose(span, || [(Method::Enumerate, self.sparse.as_ref().map(|sparse| sparse.nanoseconds(span.range())))])
    }

    fn choose_for_count(&self, span: Span) -> Choice {
        let planner = &self.dense.planner;
        self.choose(span, || {
            let fits = recurrence::memory(span.last).is_some_and(|bytes| bytes <= planner.memory_limit);
            [
                (Method::Enumerate, self.sparse.as_ref().map(|sparse| sparse.count_nanoseconds(span.range()))),
                (Method::Recur, fits.then(|| recurrence::nanoseconds(planner.subject.bound, span))),
            ]
        })
    }

    /// Frees the memory of the other methods, so that each has the whole limit. Returns the enumeration if it is kept.
    fn switch_to(&mut self, method: Method) -> Option<&mut SparseSmooth<u64>> {
        if method != Method::Sieve {
            self.dense = Stretches::new(self.dense.planner);
        }
        let sparse = self.sparse.as_mut()?;
        if method == Method::Enumerate {
            return Some(sparse);
        }
        sparse.release();
        None
    }

    /// The length of a piece from `first` beside which the set-up of [`run`](Self::run) is negligible.
    pub fn piece_len(&self, first: u64) -> u64 {
        let sieved_len = self.dense.planner.piece_len(first);
        let Some(sparse) = &self.sparse else { return sieved_len };
        let len = sparse.batch_width(first.max(sieved_len)).max(sieved_len);
        let piece = Span { first: first.min(u64::MAX - len) + 1, last: u64::MAX }.prefix(len);
        if self.choose_for_list(piece).method == Method::Enumerate { len } else { sieved_len }
    }

    /// About how long [`run`](Self::run) takes.
    pub fn nanoseconds(&self, span: Span) -> f64 {
        let (all, above) = self.split(span);
        all.map_or(0.0, |all| all.len() as f64) + above.map_or(0.0, |span| self.choose_for_list(span).nanoseconds)
    }

    /// About how long [`count`](Self::count) takes. Unless it sieves, the pieces of a span take longer in all.
    pub fn count_nanoseconds(&self, span: Span) -> f64 {
        self.split(span).1.map_or(0.0, |span| self.choose_for_count(span).nanoseconds)
    }

    /// Visits the smooth numbers of `span` in ascending batches, which may be empty.
    ///
    /// Visits are a fraction of a second apart at most.
    pub fn run<B>(&mut self, span: Span, mut visit: impl FnMut(&[u64]) -> ControlFlow<B>) -> ControlFlow<B> {
        let (mut all, above) = self.split(span);
        let mut batch = Vec::new();
        while let Some(span) = all {
            let part = span.prefix((BLOCK_BYTES / size_of::<u64>()) as u64);
            batch.clear();
            batch.extend(part.range());
            visit(&batch)?;
            all = span.above(part.last);
        }
        let Some(span) = above else { return ControlFlow::Continue(()) };
        match self.switch_to(self.choose_for_list(span).method) {
            Some(sparse) => sparse.run(span.range(), visit),
            None => self.dense.run(span, |first, flags| visit(select(first, flags, &mut batch))),
        }
    }

    /// How many smooth numbers `span` holds.
    ///
    /// `go_on` is asked at least every fraction of a second, with the number of integers done since it was last asked.
    pub fn count<B>(&mut self, span: Span, mut go_on: impl FnMut(u64) -> ControlFlow<B>) -> ControlFlow<B, u64> {
        let (mut count, mut unreported) = (self.split(span).0.map_or(0, Span::len), span.len());
        if let Some(span) = self.split(span).1 {
            let (method, bound) = (self.choose_for_count(span).method, self.dense.planner.subject.bound);
            match self.switch_to(method) {
                Some(sparse) => count += sparse.count(span.range(), || go_on(0))? as u64,
                None if method == Method::Recur => count += recurrence::count(bound, span, || go_on(0))?,
                None => self.dense.run(span, |_, flags| {
                    count += sums::of_flags(flags) as u64;
                    unreported -= flags.len() as u64;
                    go_on(flags.len() as u64)
                })?,
            }
        }
        go_on(unreported)?;
        ControlFlow::Continue(count)
    }
}

/// The integers from `first` whose flags are set. They are written in `buffer`.
fn select<'a>(first: u64, flags: &[bool], buffer: &'a mut Vec<u64>) -> &'a [u64] {
    // Multiplying by this gathers the lowest bits of eight bytes in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    buffer.clear();
    let (words, tail) = flags.as_chunks::<64>();
    for (index, word) in words.iter().enumerate() {
        let mut bits = 0;
        for (place, eight) in word.as_chunks::<8>().0.iter().enumerate() {
            bits |= (u64::from_le_bytes(eight.map(u8::from)).wrapping_mul(GATHER) >> 56) << (8 * place);
        }
        buffer.extend((0..bits.count_ones()).map(|_| {
            let offset = bits.trailing_zeros();
            bits &= bits - 1;
            first + 64 * index as u64 + u64::from(offset)
        }));
    }
    let tail_offsets = flags.len() - tail.len()..flags.len();
    buffer.extend(tail_offsets.filter(|&offset| flags[offset]).map(|offset| first + offset as u64));
    buffer
}
