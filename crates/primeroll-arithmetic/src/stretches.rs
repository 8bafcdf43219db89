//! Cuts a range into stretches that fit the memory limit, and sieves or factors each, whichever costs less.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::ControlFlow;

use primeroll_core::internal::Span;

use crate::cost;
use crate::sieve::lane::Stretch;
use crate::sieve::memory::stretch_memory;
use crate::sieve::{LaneChoice, StretchSieve};
use crate::tuning::{BLOCK_BYTES, DEFAULT_MEMORY, Method, Tuning};

/// How many integers are factored in one step. The hardest take tenths of a millisecond each.
const FACTORED_PER_STEP: usize = 256;

/// A piece is long enough when it takes this many times as long as its set-up.
const SET_UPS_PER_PIECE: f64 = 50.0;

/// Spans that follow one another are expected to go on for this many times as long as they have.
const LOOK_AHEAD: u64 = 7;

/// Something that has a value at each integer, which is the default at 0.
pub(crate) trait Subject: Copy {
    type Value: Copy + Default;

    /// How to sieve `span`, which may be a [`Stretch`].
    fn sieving(self, span: Span) -> (Stretch, LaneChoice<Self::Value>);

    /// The value at `n`, by factoring it.
    fn at(self, n: u64) -> Self::Value;
}

/// What decides how a range is worked through.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Planner<S> {
    pub(crate) subject: S,
    pub(crate) tuning: Tuning,
    pub(crate) method: Method,
    pub(crate) memory_limit: u64,
}

impl<S: Subject> Planner<S> {
    pub(crate) fn new(subject: S, memory_limit: Option<u64>) -> Self {
        let memory_limit = memory_limit.map_or(DEFAULT_MEMORY, |limit| limit.min(DEFAULT_MEMORY));
        Self { subject, tuning: Tuning::default().within(memory_limit), method: Method::Auto, memory_limit }
    }

    fn memory_of_stretch(&self, span: Span) -> u64 {
        let (stretch, lane) = self.subject.sieving(span);
        stretch_memory(&self.tuning, lane.cell_bytes, lane.has_primes, span.len(), stretch.depth)
    }

    /// The longest stretch that `span` can start with. It does not hold 0.
    fn first_stretch(&self, span: Span) -> Span {
        // The least is a stretch so short that no limit is too low for it.
        const LEAST_LEN: u64 = 1 << 12;
        // A stretch is sieved as deep as its end needs, so it gains little height once set-ups are negligible.
        const LOW: u64 = 1 << 24;
        let longest = span.first.min(LOW).max(span.first / 8);
        let mut stretch = span.prefix(longest.min(self.tuning.stretch_max_len));
        while stretch.len() > LEAST_LEN && self.memory_of_stretch(stretch) > self.memory_limit {
            stretch = stretch.prefix(stretch.len() - stretch.len() / 16);
        }
        stretch
    }

    /// The nanoseconds of the set-up for a stretch, and of sieving each of its integers.
    fn sieving_costs(&self, span: Span) -> (f64, f64) {
        let (Stretch { depth, .. }, lane) = self.subject.sieving(span);
        (cost::set_up(span.len(), depth), cost::sieving(lane.cell_bytes, lane.has_primes, depth))
    }

    /// Whether a stretch is factored, and the nanoseconds that it takes.
    fn choose(&self, span: Span) -> (bool, f64) {
        let (set_up, each) = self.sieving_costs(span);
        let (sieving, factoring) = (set_up + each * span.len() as f64, cost::factoring(span.last) * span.len() as f64);
        let is_factored = match self.method {
            Method::Sieve => false,
            Method::Factor => true,
            Method::Auto | Method::Enumerate | Method::Recur => factoring < sieving,
        };
        (is_factored, if is_factored { factoring } else { sieving })
    }

    /// About how long `span` takes.
    pub(crate) fn nanoseconds(&self, span: Span) -> f64 {
        let (mut rest, mut total) = (span.above(0), 0.0);
        while let Some(span) = rest {
            // Up to twice the height, all stretches cost about the same.
            let stretch = self.first_stretch(span);
            let count = span.len().min(span.first) / stretch.len();
            total += self.choose(stretch).1 * count as f64;
            rest = span.above(span.first + (count * stretch.len() - 1));
        }
        total
    }

    /// About the most bytes that `len` integers up to `height` take.
    pub(crate) fn memory(&self, len: u64, height: u64) -> u64 {
        let longest = len.min(height.div_ceil(2)).min(self.tuning.stretch_max_len);
        self.memory_of_stretch(Span { first: 1, last: height.max(1) }.suffix(longest)).min(self.memory_limit)
    }

    /// A length from `first` beside which a set-up is negligible, or after which it must be repeated anyway.
    pub(crate) fn piece_len(&self, first: u64) -> u64 {
        // Low stretches are short, but their set-ups are too.
        const LOW: u64 = 1 << 24;
        let longest = self.first_stretch(Span { first: first.clamp(LOW, u64::MAX - (1 << 40)), last: u64::MAX });
        let (set_up, each) = self.sieving_costs(longest);
        ((SET_UPS_PER_PIECE * set_up / each) as u64).max(LOW).min(longest.len())
    }
}

/// Finds values at any place, and fastest where it left off.
pub(crate) struct Stretches<S: Subject> {
    pub(crate) planner: Planner<S>,
    /// The last sieve that was used.
    sieve: Option<Box<dyn StretchSieve<S::Value>>>,
    /// What is left of the current stretch.
    rest: Option<Span>,
    is_factored: bool,
    /// The integers whose values were last found, as far back as they are consecutive.
    streak: Option<Span>,
    block: Vec<S::Value>,
}

impl<S: Subject> Stretches<S> {
    pub(crate) fn new(planner: Planner<S>) -> Self {
        Self { planner, sieve: None, rest: None, is_factored: false, streak: None, block: Vec::new() }
    }

    fn streak_before(&self, first: u64) -> Option<Span> {
        self.streak.filter(|streak| streak.last.checked_add(1) == Some(first))
    }

    /// The last integer that is likely to be wanted, if `span` is wanted now.
    pub(crate) fn horizon(&self, span: Span) -> u64 {
        let ahead = self.streak_before(span.first).map_or(0, |streak| streak.len().saturating_mul(LOOK_AHEAD));
        span.last.max(span.first.saturating_add(ahead))
    }

    fn begin(&mut self, wanted: Span) -> Span {
        let span = self.planner.first_stretch(wanted);
        self.is_factored = self.planner.choose(span).0;
        if !self.is_factored {
            let (stretch, lane) = self.planner.subject.sieving(span);
            self.sieve.take_if(|sieve| sieve.lane() != lane.id);
            self.sieve.get_or_insert_with(|| (lane.new_sieve)(self.planner.tuning)).begin(stretch);
        }
        span
    }

    /// Writes values from the start of `wanted`, and returns their number, which is 0 during a long set-up.
    ///
    /// `values` is not empty, and no longer than `wanted`. A new stretch is planned for all of `wanted`.
    pub(crate) fn advance(&mut self, wanted: Span, values: &mut [S::Value]) -> usize {
        if wanted.first == 0 {
            values[0] = S::Value::default();
            return 1;
        }
        let rest = self.rest.filter(|rest| rest.first == wanted.first).unwrap_or_else(|| self.begin(wanted));
        let room = rest.len().min(values.len() as u64) as usize;
        let len = match &mut self.sieve {
            Some(sieve) if !self.is_factored => sieve.advance(&mut values[..room]),
            _ => {
                let len = room.min(FACTORED_PER_STEP);
                for (value, n) in values[..len].iter_mut().zip(rest.range()) {
                    *value = self.planner.subject.at(n);
                }
                len
            }
        };
        self.rest = Some(rest);
        if len > 0 {
            let done = rest.prefix(len as u64);
            self.streak = Some(Span { last: done.last, ..self.streak_before(done.first).unwrap_or(done) });
            self.rest = rest.above(done.last);
        }
        len
    }

    /// Visits the values of `span` in ascending blocks, each after its first integer. A block may be empty.
    pub(crate) fn run<B>(
        &mut self,
        span: Span,
        mut visit: impl FnMut(u64, &[S::Value]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut block = core::mem::take(&mut self.block);
        block.resize(BLOCK_BYTES / size_of::<S::Value>(), S::Value::default());
        let (horizon, mut rest, mut flow) = (self.horizon(span), Some(span), ControlFlow::Continue(()));
        while let (Some(span), ControlFlow::Continue(())) = (rest, &flow) {
            let room = span.len().min(block.len() as u64) as usize;
            let len = self.advance(Span { last: horizon, ..span }, &mut block[..room]);
            flow = visit(span.first, &block[..len]);
            rest = skip(span, len);
        }
        self.block = block;
        flow
    }
}

/// What is left of `span` after its first `len` integers.
pub(crate) fn skip(span: Span, len: usize) -> Option<Span> {
    Span::of(span.first.checked_add(len as u64)?..=span.last)
}

/// A clone has the same settings, and does its own set-up.
impl<S: Subject> Clone for Stretches<S> {
    fn clone(&self) -> Self {
        Self { streak: self.streak, ..Self::new(self.planner) }
    }
}

impl<S: Subject + fmt::Debug> fmt::Debug for Stretches<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stretches").field("planner", &self.planner).field("rest", &self.rest).finish_non_exhaustive()
    }
}
