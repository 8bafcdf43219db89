//! The ordered sieve: it sieves a row for each bit of a byte, and weaves the rows into a segment.

use core::ops::{Range, RangeBounds};

use primeroll_core::internal::{Span, floor_sqrt, stock_depth};
use primeroll_core::{Advance, Segment, SegmentSieve};

use crate::lattice::Lattice;
use crate::plan::CostModel;
use crate::row::{Row, RowInputs};
use crate::sieving_primes::SievingPrimes;
use crate::{CountPlan, CountWorkspace, Selection, Tuning};

/// The turns of the wheel in an iterator's first segment.
const OPENING_TURNS: u64 = 32;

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
    selection: Selection,
    tuning: Tuning,
    lattice: Lattice,
    primes: SievingPrimes,
    rows: CountWorkspace,
    depth: u64,
    /// The class whose row is in hand, and what is being done with it.
    class: usize,
    stage: Stage,
    unwoven: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Stage {
    GrowPrimes,
    SieveRow,
    Weave,
    Done,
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

    /// A sieve whose "primes" are the starts of the matches. All their members must fit in `u64`.
    pub fn selecting(selection: &Selection, tuning: Tuning) -> Self {
        let (lattice, primes, rows) =
            (Lattice::ordered(selection), SievingPrimes::default(), CountWorkspace::default());
        Self {
            selection: selection.clone(),
            tuning,
            lattice,
            primes,
            rows,
            depth: 0,
            class: 0,
            stage: Stage::Done,
            unwoven: 0..0,
        }
    }

    /// Plans the count of the matches that start in `starts`.
    pub fn plan_count(&mut self, starts: Span, threads: usize) -> CountPlan<'_> {
        self.stage = Stage::Done;
        CountPlan::new(&self.selection, &self.tuning, &mut self.primes, starts, threads)
    }

    /// The longest range that one [`CountPlan`] should take on. Longer ones gain nothing.
    pub fn count_batch_len(&self, first: u64) -> u64 {
        self.segment_len(first).saturating_mul(1 << 14).max(first / 4)
    }

    /// Finds the sieving primes for `starts` now, so that clones of this sieve share them.
    pub fn prepare(&mut self, starts: Span) {
        self.request_primes(starts);
        while self.primes.grow(&self.tuning).is_some() {}
    }
}

impl EratosthenesSieve {
    /// The integers in that many turns of the wheel. With no class to sieve, any number is free.
    fn len_of_turns(&self, turns: u64) -> u64 {
        if self.lattice.classes.is_empty() { u64::MAX } else { turns.saturating_mul(self.lattice.modulus) }
    }

    /// Chooses the depth for `starts`, and returns a bound on the work of finding its primes.
    fn request_primes(&mut self, starts: Span) -> u64 {
        let model = CostModel { selection: &self.selection, starts, tuning: &self.tuning, primes: &self.primes };
        let is_full = starts.len() / self.lattice.modulus >= self.tuning.ordered_row_bits(model.deepest()) * 3 / 4;
        self.depth = match (self.lattice.classes.is_empty(), is_full) {
            (true, _) => 0,
            (_, true) => model.deepest(),
            _ => model.best_depth(&self.lattice).0,
        };
        // A full segment is likely to be followed by more, and hardly notices a few more primes. The sieve that
        // finds those takes no stock itself, or it would need another, without end.
        let takes_stock = is_full && self.tuning.may_stop_short && self.depth > 0;
        let stock = if takes_stock { stock_depth(self.depth).min(self.tuning.depth_max) } else { 0 };
        self.primes.request(&self.tuning, self.lattice.modulus, self.depth.max(stock))
    }

    /// The row of one class, from the segment's first turn. `None` if there is no such class in it.
    fn row(&self, segment: &Segment, class: usize) -> Option<Row> {
        let modulus = self.lattice.modulus;
        let first = segment.start_of(0).checked_add(self.lattice.classes.get(class)?.residue)?;
        let bits = (segment.last().checked_sub(first)? / modulus) as usize + 1;
        Some(Row { modulus, first, bits, depth: self.depth })
    }

    fn step(&mut self, segment: &mut Segment, budget: u64) -> Option<u64> {
        loop {
            let work = match self.stage {
                Stage::GrowPrimes => self.primes.grow(&self.tuning),
                Stage::SieveRow => {
                    let offsets = &self.selection.shapes()[self.lattice.classes[self.class].shape];
                    self.rows.0.step(RowInputs { tuning: &self.tuning, primes: &self.primes, offsets }, budget)
                }
                Stage::Weave => {
                    segment.weave_page(self.tuning.simd, self.rows.0.bytes(), u8::MAX, self.class, &mut self.unwoven)
                }
                Stage::Done => return None,
            };
            if work.is_some() {
                return work;
            }
            self.stage = match self.stage {
                Stage::GrowPrimes => self.begin_row(segment, 0),
                Stage::SieveRow => Stage::Weave,
                Stage::Weave | Stage::Done => self.begin_row(segment, self.class + 1),
            };
        }
    }

    /// Takes up the row of `class`. Classes ascend, so if it has none, the segment is complete.
    fn begin_row(&mut self, segment: &mut Segment, class: usize) -> Stage {
        let Some(row) = self.row(segment, class) else {
            segment.trim();
            return Stage::Done;
        };
        self.rows.0.begin(row, &self.tuning);
        (self.class, self.unwoven) = (class, 0..row.bits);
        Stage::SieveRow
    }
}

impl SegmentSieve for EratosthenesSieve {
    fn segment_len(&self, first: u64) -> u64 {
        let depth = floor_sqrt(first.saturating_add(self.selection.width())).min(self.tuning.depth_max);
        // A segment that starts in mid-turn has one more bit in its rows.
        self.len_of_turns(self.tuning.ordered_row_bits(depth) - 1)
    }

    fn opening_len(&self, _first: u64) -> u64 {
        self.len_of_turns(OPENING_TURNS)
    }

    fn longest_segment(&self) -> u64 {
        self.len_of_turns(Segment::MAX_LEN / 30)
    }

    fn begin(&mut self, segment: &mut Segment) -> u64 {
        segment.set_layout(self.lattice.layout(), &self.lattice.off_wheel);
        self.stage = Stage::GrowPrimes;
        let prime_work = self.request_primes(segment.span());

        // The first class has the longest row, and the last the highest values.
        let Some(row) = self.row(segment, 0) else { return prime_work };
        let highest = Row { first: segment.last() - (row.bits as u64 - 1) * row.modulus, ..row };
        let row_work =
            self.lattice.classes.len() as u64 * highest.work_bound(&self.tuning, &self.selection.shapes()[0]);
        prime_work + self.rows.0.allocation_bound(row, &self.tuning) + row_work + segment.weave_bound()
    }

    fn advance(&mut self, segment: &mut Segment, budget: u64) -> Advance {
        Advance::by_steps(budget, |left| self.step(segment, left))
    }

    fn count(&mut self, range: impl RangeBounds<u64>) -> u64 {
        let (mut rest, mut count) = (Span::of(range), 0);
        let mut workspace = core::mem::take(&mut self.rows);
        while let Some(span) = rest {
            let batch = span.prefix(self.count_batch_len(span.first));
            let plan = self.plan_count(batch, 1);
            count += (0..plan.parts()).map(|part| plan.count_part(part, &mut workspace)).sum::<u64>();
            rest = span.above(batch.last);
        }
        self.rows = workspace;
        count
    }
}
