//! Counting, which needs no order. It takes a fine wheel and one row at a time, unless carrying primes is faster.

use alloc::boxed::Box;
use core::ops::ControlFlow;

use primeroll_core::Segment;
use primeroll_core::internal::{Demand, Direction, Span, Stream, floor_sqrt};

use crate::bins::{self, Bin};
use crate::cost::Counting;
use crate::feed::{Feed, READ_ROOM};
use crate::polling::run_steps;
use crate::row::{Row, RowInputs, RowSieve};
use crate::stream::StreamSieve;
use crate::woven::WovenRows;

/// A stream this many times as long as its largest prime spends a few percent of its time admitting primes.
const STREAM_LEN_PER_DEPTH: u64 = 64;

/// A count that is cut into parts, which threads may do in any order.
#[derive(Debug)]
pub struct CountPlan<'a> {
    sieve: &'a WovenRows,
    starts: Span,
    parts: u64,
    /// `None` where each part is a stream.
    rows: Option<Rows>,
}

#[derive(Debug)]
struct Rows {
    counting: Counting,
    /// Each class is cut into this many rows of equal length.
    per_class: u64,
}

/// One thread's working memory for [`CountPlan::count_part`].
#[derive(Clone, Debug, Default)]
pub struct CountWorkspace {
    row: RowSieve,
    feed: Option<Box<Feed>>,
    stream: Option<Box<(StreamSieve, Segment)>>,
}

impl<'a> CountPlan<'a> {
    /// Plans for `threads` threads, and finds the sieving primes that they share, unless `go_on` breaks.
    pub(crate) fn new<B>(
        sieve: &'a mut WovenRows,
        starts: Span,
        threads: usize,
        go_on: impl FnMut() -> ControlFlow<B>,
    ) -> ControlFlow<B, Self> {
        let threads = threads as u64;
        let model = sieve.cost_model(starts);
        if model.should_carry_to_count(threads) {
            let rounds = starts.len() / threads / (STREAM_LEN_PER_DEPTH * floor_sqrt(starts.last));
            return ControlFlow::Continue(Self { sieve, starts, parts: threads * rounds.max(1), rows: None });
        }
        let counting = model.best_counting();
        let Counting { tuning, ref lattice, depth, fed_depth, .. } = counting;
        let classes = lattice.classes.len() as u64;
        if classes > 0 {
            sieve.find_primes(&tuning, lattice.modulus, depth, go_on)?;
        }
        let bits = starts.len() / lattice.modulus + 1;
        let per_class =
            bits.div_ceil(tuning.row_bits(fed_depth.unwrap_or(depth))).max(threads.div_ceil(classes.max(1)));
        let rows = Some(Rows { counting, per_class });
        ControlFlow::Continue(Self { sieve, starts, parts: (per_class * classes).max(1), rows })
    }

    /// How many parts there are: at least one. They take about equally long.
    pub fn parts(&self) -> u64 {
        self.parts
    }

    /// Adds the matches of one part to `bins`, which ascend and reach the last start.
    ///
    /// `on_progress` is told how many more integers' worth is done, which may be 0, every few milliseconds. It can
    /// break off the count.
    pub fn count_part<B>(
        &self,
        part: u64,
        workspace: &mut CountWorkspace,
        bins: &mut [Bin],
        mut on_progress: impl FnMut(u64) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let integers_before = |part| (u128::from(self.starts.len()) * u128::from(part) / u128::from(self.parts)) as u64;
        let (before, through) = (integers_before(part), integers_before(part + 1));
        let Some(rows) = &self.rows else {
            let piece = Span::of(self.starts.first + before..=self.starts.first + through - 1);
            return self.count_stream(piece, workspace, bins, on_progress);
        };
        if let Some((row, shape)) = self.row(rows, part) {
            let (tuning, sieve) = (&rows.counting.tuning, &mut workspace.row);
            let inputs = RowInputs { tuning, primes: self.sieve.primes(), forms: self.sieve.selection().sieved(shape) };
            sieve.begin(row, tuning);
            run_steps(|| sieve.step(inputs, u64::MAX), || on_progress(0))?;
            if let Some(depth) = rows.counting.fed_depth {
                let feed = workspace.feed.get_or_insert_with(|| Box::new(Feed::new(tuning)));
                feed.restart(row.depth);
                cross_by_feed(sieve, inputs, feed, depth, || on_progress(0))?;
            }
            bins::add_row(bins, sieve.bytes(), row.first, row.modulus, tuning.simd);
        }
        if part == 0 {
            for &start in rows.counting.lattice.off_wheel.iter().filter(|&&start| self.starts.contains(start)) {
                bins::from_bin_of(bins, start)[0].count += 1;
            }
        }
        on_progress(through - before)
    }

    fn count_stream<B>(
        &self,
        mut rest: Option<Span>,
        workspace: &mut CountWorkspace,
        bins: &mut [Bin],
        mut on_progress: impl FnMut(u64) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (sieve, segment) = &mut **workspace.stream.get_or_insert_with(|| {
            let rows = WovenRows::new(self.sieve.selection(), *self.sieve.tuning());
            Box::new((StreamSieve::new(rows), Segment::default()))
        });
        while let Some(span) = rest {
            segment.reset(sieve.plan(Stream {
                rest: span,
                direction: Direction::Up,
                demand: Demand::Bulk,
                is_fine: false,
            }));
            sieve.begin(segment);
            run_steps(|| sieve.step(segment, u64::MAX), || on_progress(0))?;
            bins::add_segment(bins, segment, self.sieve.tuning().simd);
            on_progress(segment.span().len())?;
            rest = span.above(segment.last());
        }
        ControlFlow::Continue(())
    }

    /// The row of a part, and its shape. `None` if the part has no start.
    fn row(&self, rows: &Rows, part: u64) -> Option<(Row, usize)> {
        let (starts, Counting { lattice, depth, fed_depth, .. }) = (self.starts, &rows.counting);
        let (modulus, classes) = (lattice.modulus, lattice.classes.len() as u64);
        let (index, class) = (part.checked_div(classes)?, lattice.classes[(part % classes) as usize]);

        let behind = starts.first % modulus;
        let distance = if class.residue < behind { modulus - behind + class.residue } else { class.residue - behind };
        let first = starts.first.checked_add(distance)?;
        let class_bits = starts.last.checked_sub(first)? / modulus + 1;
        let row_bits = class_bits.div_ceil(rows.per_class);
        let bits = class_bits.checked_sub(index * row_bits).filter(|&left| left > 0)?.min(row_bits) as usize;

        let first = first + index * row_bits * modulus;
        Some((Row { modulus, first, bits, depth: *depth, is_alone: fed_depth.is_none() }, class.shape))
    }
}

/// Crosses the finished row of `sieve` by the primes of `feed` up to `depth`, unless `go_on` breaks.
fn cross_by_feed<B>(
    sieve: &mut RowSieve,
    inputs: RowInputs<'_>,
    feed: &mut Feed,
    depth: u64,
    go_on: impl FnMut() -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut primes = [0; READ_ROOM];
    sieve.reopen(inputs);
    let step = || {
        (feed.depth() < depth).then(|| {
            feed.prepare(depth).unwrap_or_else(|| {
                let len = feed.read(inputs.tuning, &mut primes);
                sieve.cross_by(inputs, &primes[..len])
            })
        })
    };
    run_steps(step, go_on)
}
