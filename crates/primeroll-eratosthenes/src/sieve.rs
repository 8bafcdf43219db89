//! The sieve as users hold it.

use core::ops::{ControlFlow, RangeBounds};

use primeroll_core::internal::{Span, Stream, floor_sqrt};
use primeroll_core::{Advance, Segment, SegmentSieve};

use crate::bins::Bin;
use crate::carried::CarriedPrimes;
use crate::carrying::carried_entries;
use crate::count::{CountPlan, CountWorkspace};
use crate::polling::always;
use crate::selection::Selection;
use crate::stream::StreamSieve;
use crate::tuning::Tuning;
use crate::woven::WovenRows;

/// The tuned segmented sieve of Eratosthenes, as a [`SegmentSieve`].
///
/// It finds its sieving primes as segments need them. A segment that is narrow for its height is sieved by fewer
/// primes, and its survivors are tested. A unit of work is about one crossing-off.
///
/// ```
/// use primeroll_eratosthenes::{EratosthenesSieve, Segment, SegmentSieve};
///
/// let (mut sieve, mut segment) = (EratosthenesSieve::default(), Segment::new(..1_000_000).unwrap());
/// sieve.begin(&mut segment);
/// while !sieve.advance(&mut segment, 10_000).finished {
///     // A few microseconds have passed. Anything else can run here.
/// }
/// assert_eq!(segment.count(), 78_498);
/// ```
#[derive(Clone, Debug)]
pub struct EratosthenesSieve {
    stream: StreamSieve,
    workspace: CountWorkspace,
}

impl Default for EratosthenesSieve {
    fn default() -> Self {
        Self::tuned(Tuning::default())
    }
}

#[doc(hidden)]
impl EratosthenesSieve {
    pub fn tuned(tuning: Tuning) -> Self {
        Self::selecting(&Selection::default(), tuning)
    }

    /// A sieve whose "primes" are the starts of the matches. It takes only [`Selection::starts_within`].
    pub fn selecting(selection: &Selection, tuning: Tuning) -> Self {
        Self { stream: StreamSieve::new(WovenRows::new(selection, tuning)), workspace: CountWorkspace::default() }
    }

    /// About how many bytes a stream of `len` integers up to `height` takes more, if it carries its large primes.
    pub fn carried_memory(tuning: &Tuning, len: u64, height: u64) -> u64 {
        let depth = floor_sqrt(height);
        if depth <= tuning.carry_min {
            return 0;
        }
        CarriedPrimes::memory(tuning, carried_entries(len, depth) as u64, depth).min(tuning.carry_bytes)
    }

    /// About how many bytes the threads of a count of `len` integers up to `height` share, if it takes a long table.
    pub fn long_table_memory(tuning: &Tuning, selection: &Selection, len: u64, height: u64) -> u64 {
        let depth = floor_sqrt(height);
        // A shorter count has only a row or two.
        let is_long = len > depth && tuning.for_selection(selection).with_long_table(depth, selection).is_some();
        if is_long { Tuning::table_bytes(depth, selection) } else { 0 }
    }

    /// Plans the count of the matches that start in `starts`.
    pub fn plan_count(&mut self, starts: Span, threads: usize) -> CountPlan<'_> {
        let ControlFlow::Continue(plan) = self.try_plan_count(starts, threads, always);
        plan
    }

    /// Plans a count as [`plan_count`](Self::plan_count) does, which can take a second, unless `go_on` breaks.
    pub fn try_plan_count<B>(
        &mut self,
        starts: Span,
        threads: usize,
        go_on: impl FnMut() -> ControlFlow<B>,
    ) -> ControlFlow<B, CountPlan<'_>> {
        self.stream.abandon();
        CountPlan::new(&mut self.stream.rows, starts, threads, go_on)
    }

    /// The longest range that one [`CountPlan`] should take on. Longer ones gain nothing.
    pub fn longest_count(&self, first: u64) -> u64 {
        self.segment_len(first).saturating_mul(1 << 14).max(first / 4)
    }

    /// Finds the sieving primes for a bulk stream over `starts` now, so that clones of this sieve share them.
    pub fn prepare(&mut self, starts: Span) {
        let ControlFlow::Continue(()) = self.try_prepare(starts, always);
    }

    /// Finds the primes as [`prepare`](Self::prepare) does, which can take a second, unless `go_on` breaks.
    pub fn try_prepare<B>(&mut self, starts: Span, go_on: impl FnMut() -> ControlFlow<B>) -> ControlFlow<B> {
        self.stream.abandon();
        if self.stream.rows.cost_model(starts).should_carry_in_bulk() {
            return ControlFlow::Continue(());
        }
        self.stream.rows.prepare(starts.prefix(self.segment_len(starts.first)), go_on)
    }
}

impl SegmentSieve for EratosthenesSieve {
    fn segment_len(&self, first: u64) -> u64 {
        self.stream.rows.segment_len(first)
    }

    fn opening_len(&self, first: u64) -> u64 {
        self.stream.rows.opening_len(first)
    }

    fn longest_segment(&self) -> u64 {
        self.stream.rows.longest_segment()
    }

    fn plan_segment(&mut self, stream: Stream) -> Option<Span> {
        self.stream.plans_segments().then(|| self.stream.plan(stream))
    }

    fn for_other_end(&self) -> Option<Self> {
        let rows = &self.stream.rows;
        self.stream.plans_segments().then(|| Self::selecting(rows.selection(), *rows.tuning()))
    }

    fn begin(&mut self, segment: &mut Segment) -> u64 {
        self.stream.begin(segment)
    }

    fn advance(&mut self, segment: &mut Segment, budget: u64) -> Advance {
        Advance::by_steps(budget, |left| self.stream.step(segment, left))
    }

    fn count(&mut self, range: impl RangeBounds<u64>) -> u64 {
        let mut workspace = core::mem::take(&mut self.workspace);
        let (mut rest, mut bins) = (Span::of(range), [Bin { last: u64::MAX, count: 0 }]);
        while let Some(span) = rest {
            let starts = span.prefix(self.longest_count(span.first));
            let plan = self.plan_count(starts, 1);
            for part in 0..plan.parts() {
                let ControlFlow::Continue(()) = plan.count_part(part, &mut workspace, &mut bins, |_| always());
            }
            rest = span.above(starts.last);
        }
        self.workspace = workspace;
        bins[0].count
    }
}
