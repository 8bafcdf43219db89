//! Ordered sieving with no state between segments: a row for each bit of a byte, woven into the segment.

use alloc::boxed::Box;
use core::ops::{ControlFlow, Range};

use primeroll_core::internal::{Span, floor_sqrt, stock_depth};
use primeroll_core::{Advance, Segment, SegmentSieve};

use crate::cost::CostModel;
use crate::lattice::Lattice;
use crate::polling::run_steps;
use crate::row::{Row, RowInputs, RowSieve};
use crate::selection::Selection;
use crate::sieving_primes::SievingPrimes;
use crate::tuning::Tuning;

/// The turns of the wheel in an iterator's first segment.
const OPENING_TURNS: u64 = 32;

/// Which primes sieve the rows of a segment.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Depth {
    /// As many primes as pay, up to this. Where those are too few, the survivors are tested.
    AtMost(u64),
    /// All primes up to this. The larger ones are carried, and cross the segment afterwards.
    Shared(u64),
}

#[derive(Clone, Copy, Debug)]
enum Stage {
    GrowPrimes,
    SieveRow,
    Weave,
    FinishWeave,
    Done,
}

/// A sieve that takes segments in any order.
#[derive(Clone, Debug)]
pub(crate) struct WovenRows {
    selection: Selection,
    tuning: Tuning,
    lattice: Lattice,
    primes: SievingPrimes,
    /// What finds the sieving primes, made at first need. Its own go up to the root of these, so the nesting
    /// ends after two levels.
    finder: Option<Box<Self>>,
    row: RowSieve,
    /// The segment's depth, and whether no larger prime crosses it.
    depth: u64,
    is_alone: bool,
    /// The class whose row is in hand, and what is being done with it.
    class: usize,
    stage: Stage,
    unwoven: Range<usize>,
}

impl WovenRows {
    pub(crate) fn new(selection: &Selection, tuning: Tuning) -> Self {
        Self {
            selection: selection.clone(),
            tuning: tuning.for_selection(selection),
            lattice: Lattice::ordered(selection),
            primes: SievingPrimes::default(),
            finder: None,
            row: RowSieve::default(),
            depth: 0,
            is_alone: true,
            class: 0,
            stage: Stage::Done,
            unwoven: 0..0,
        }
    }

    /// A sieve that finds sieving primes for one with `tuning`.
    pub(crate) fn finder(tuning: &Tuning) -> Self {
        Self::new(&Selection::default(), Tuning { may_stop_short: false, depth_max: u64::MAX, ..*tuning })
    }

    /// Makes both levels of finders now. Each takes a dozen new pages, which would be a pause later.
    pub(crate) fn make_finders(&mut self) {
        let tuning = &self.tuning;
        let finder = self.finder.get_or_insert_with(|| Box::new(Self::finder(tuning)));
        finder.finder.get_or_insert_with(|| Box::new(Self::finder(tuning)));
    }

    /// Makes room for segments of `len` integers, and for a table up to `depth`. It abandons the segment in hand.
    pub(crate) fn make_room(&mut self, len: u64, depth: u64) {
        let (modulus, depth) = (self.lattice.modulus, depth.min(self.tuning.table_max));
        self.stage = Stage::Done;
        self.primes.make_room(depth);
        self.row.make_room(Row { modulus, bits: (len / modulus) as usize + 2, depth, ..Row::default() }, &self.tuning);
    }

    pub(crate) fn selection(&self) -> &Selection {
        &self.selection
    }

    pub(crate) fn tuning(&self) -> &Tuning {
        &self.tuning
    }

    pub(crate) fn primes(&self) -> &SievingPrimes {
        &self.primes
    }

    /// The first match that lies off the wheel and above all that are on it.
    pub(crate) fn first_above_classes(&self) -> Option<u64> {
        self.lattice.first_above_classes(&self.selection)
    }

    /// The costs of sieving `starts`, given the primes that it has.
    pub(crate) fn cost_model(&self, starts: Span) -> CostModel<'_> {
        let Self { selection, tuning, lattice, primes, .. } = self;
        CostModel { selection, ordered: lattice, starts, tuning, known_depth: primes.depth() }
    }

    /// Finds the primes up to `depth` now, for rows with `tuning` on a wheel of `modulus`, unless `go_on` breaks.
    ///
    /// It abandons the segment in hand.
    pub(crate) fn find_primes<B>(
        &mut self,
        tuning: &Tuning,
        modulus: u64,
        depth: u64,
        go_on: impl FnMut() -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.stage = Stage::Done;
        self.primes.request(tuning, &self.selection, modulus.into(), depth);
        run_steps(|| self.grow_primes(), go_on)
    }

    /// Finds the primes that a segment over `starts` needs now, unless `go_on` breaks. It abandons the segment in hand.
    pub(crate) fn prepare<B>(&mut self, starts: Span, go_on: impl FnMut() -> ControlFlow<B>) -> ControlFlow<B> {
        let (tuning, (_, stock)) = (self.tuning, self.choose_depth(starts, u64::MAX));
        self.find_primes(&tuning, self.lattice.modulus, stock, go_on)
    }

    /// The depth for `starts`, which is at most `limit`, and the depth up to which to find primes.
    fn choose_depth(&self, starts: Span, limit: u64) -> (u64, u64) {
        if self.lattice.classes.is_empty() {
            return (0, 0);
        }
        let tuning = Tuning { depth_max: self.tuning.depth_max.min(limit), ..self.tuning };
        let model = CostModel { tuning: &tuning, ..self.cost_model(starts) };
        let deepest = model.deepest();
        if starts.len() / self.lattice.modulus < tuning.ordered_row_bits(deepest) * 3 / 4 {
            let depth = model.best_ordered_depth();
            return (depth, depth);
        }
        if !self.selection.is_lone_prime() {
            // Many members leave so few survivors that testing can win, even once the primes are found.
            let depth = CostModel { known_depth: deepest, ..model }.best_ordered_depth();
            if depth < deepest {
                return (depth, depth);
            }
        }
        // A full segment is likely to be followed by more, and hardly notices a few more primes. The sieve that
        // finds those takes no stock itself, or it would need another, without end.
        let stock = if tuning.may_stop_short { stock_depth(deepest).min(tuning.depth_max) } else { 0 };
        (deepest, deepest.max(stock))
    }

    /// Takes up `segment`, to be sieved by the primes of `depth`, and returns a bound on the work.
    pub(crate) fn begin_to_depth(&mut self, segment: &mut Segment, depth: Depth) -> u64 {
        segment.set_layout(self.lattice.layout(), &self.lattice.off_wheel);
        self.stage = Stage::GrowPrimes;
        self.is_alone = matches!(depth, Depth::AtMost(_));
        let (depth, stock) = match depth {
            Depth::AtMost(limit) => self.choose_depth(segment.span(), limit),
            Depth::Shared(depth) => (depth, depth),
        };
        self.depth = depth;
        let prime_work = self.primes.request(&self.tuning, &self.selection, self.lattice.modulus.into(), stock);

        // The first class has the longest row, and the last the highest values.
        let Some(row) = self.row(segment, 0) else { return prime_work };
        let highest = Row { first: segment.last() - (row.bits as u64 - 1) * row.modulus, ..row };
        let row_work = self.lattice.classes.len() as u64 * highest.work_bound(&self.tuning, self.selection.sieved(0));
        prime_work + self.row.allocation_bound(row, &self.tuning) + row_work + segment.weave_bound()
    }

    /// Does a short piece of work and returns its amount, or `None` once the segment is complete.
    pub(crate) fn step(&mut self, segment: &mut Segment, budget: u64) -> Option<u64> {
        loop {
            let work = match self.stage {
                Stage::GrowPrimes => self.grow_primes(),
                Stage::SieveRow => {
                    let forms = self.selection.sieved(self.lattice.classes[self.class].shape);
                    self.row.step(RowInputs { tuning: &self.tuning, primes: &self.primes, forms }, budget)
                }
                Stage::Weave => {
                    segment.weave_page(self.tuning.simd, self.row.bytes(), u8::MAX, self.class, &mut self.unwoven)
                }
                Stage::FinishWeave => segment.finish_page(self.tuning.simd, &mut self.unwoven),
                Stage::Done => return None,
            };
            if work.is_some() {
                return work;
            }
            self.stage = match self.stage {
                Stage::GrowPrimes => self.begin_row(segment, 0),
                Stage::SieveRow => Stage::Weave,
                Stage::Weave => self.begin_row(segment, self.class + 1),
                Stage::FinishWeave | Stage::Done => Stage::Done,
            };
        }
    }

    fn grow_primes(&mut self) -> Option<u64> {
        let Self { primes, finder, tuning, .. } = self;
        primes.grow(tuning.simd, || &mut **finder.get_or_insert_with(|| Box::new(Self::finder(tuning))))
    }

    /// The integers in `turns` turns of the wheel. With no class to sieve, any number is free.
    fn len_of_turns(&self, turns: u64) -> u64 {
        if self.lattice.classes.is_empty() { u64::MAX } else { turns.saturating_mul(self.lattice.modulus) }
    }

    /// The row of one class, from the segment's first turn. `None` if there is no such class in it.
    fn row(&self, segment: &Segment, class: usize) -> Option<Row> {
        let modulus = self.lattice.modulus;
        let first = segment.start_of(0).checked_add(self.lattice.classes.get(class)?.residue)?;
        let bits = (segment.last().checked_sub(first)? / modulus) as usize + 1;
        Some(Row { modulus, first, bits, depth: self.depth, is_alone: self.is_alone })
    }

    /// Takes up the row of `class`. Classes ascend, so if it has none, no row is left.
    fn begin_row(&mut self, segment: &Segment, class: usize) -> Stage {
        let Some(row) = self.row(segment, class) else {
            self.unwoven = 0..segment.bytes().len();
            return Stage::FinishWeave;
        };
        self.row.begin(row, &self.tuning);
        self.class = class;
        self.unwoven = 0..row.bits;
        Stage::SieveRow
    }
}

impl SegmentSieve for WovenRows {
    fn segment_len(&self, first: u64) -> u64 {
        let depth = floor_sqrt(self.selection.narrow_height(Span { first, last: first })).min(self.tuning.depth_max);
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
        self.begin_to_depth(segment, Depth::AtMost(u64::MAX))
    }

    fn advance(&mut self, segment: &mut Segment, budget: u64) -> Advance {
        Advance::by_steps(budget, |left| self.step(segment, left))
    }
}
