//! Sieving one residue class: a row with one bit for each term of a progression, set once the term is ruled out.
//!
//! In a row every prime has one first hit and one stride, with no wheel to turn. Each size of prime has a tier of
//! its own, in a file of its own. This file takes the tiers in order, one short step at a time.
//!
//! This is the segmented sieve of section 2.4 of Sorenson, *Two compact incremental prime sieves*, on a progression as
//! in Bays and Hudson, *The segmented sieve of Eratosthenes and primes in arithmetic progressions to 10^12* (1977).

mod extent;
mod lane_test;
mod large;
mod medium;
mod offsets;
mod presieve;
mod probe;
mod progression;
mod proof;
mod run;
mod small;
mod work;

use alloc::boxed::Box;
use core::ops::Range;

use primeroll_core::internal::{
    Buffer, CacheLine, Cursor, NEW_PAGE_WORK, PAGE_BYTES, SMALL_PRIME_MAX, Span, floor_sqrt, take,
};
use smallvec::SmallVec;

pub(crate) use self::extent::Row;
use self::large::LargePrimes;
use self::medium::MediumPrimes;
use self::offsets::Origin;
use self::presieve::{CHUNK_BYTES, Presieve};
pub use self::progression::Progression;
use self::small::SmallPrimes;
use crate::form::Form;
use crate::sieving_primes::SievingPrimes;
use crate::tuning::{LONG_STEP_WORK, STEP_WORK, Tuning};

/// The most small primes that start in one step.
const BATCH: usize = 512;

/// What a row is sieved with.
#[derive(Clone, Copy)]
pub(crate) struct RowInputs<'a> {
    pub(crate) tuning: &'a Tuning,
    pub(crate) primes: &'a SievingPrimes,
    /// A bit survives if each of these is prime at its start.
    pub(crate) forms: &'a [Form],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    Allocate,
    Presieve,
    StartSmall,
    Small,
    Medium,
    /// Once for each of [`Tuning::levels`].
    Large {
        level: usize,
    },
    DecideFirst,
    Confirm,
    DecideLast,
    #[default]
    Done,
}

/// Sieves one row after another, and can stop between any two steps.
#[derive(Clone, Debug, Default)]
pub(crate) struct RowSieve {
    row: Row,
    /// The row's starts, if they were given in `u128`. Such a row is only sieved, and never tested.
    wide_starts: Option<Progression>,
    /// A margin, the row, and another margin.
    buffer: Buffer<CacheLine>,
    margin: usize,
    stage: Stage,
    /// Which of the forms is being sieved, its integers, the table for their stride, and where the window starts.
    member: usize,
    members: Progression,
    table: usize,
    origin: Origin,
    /// The bytes of the row that the stage works on.
    window: Range<usize>,
    /// What the stage has left: chunks, indices into the table, or bits.
    left: Range<usize>,
    /// Where the medium and the large primes start in the table.
    medium_start: usize,
    large_start: usize,
    /// The primes that the stage takes from the store, and how far it has come.
    streamed: Option<(Span, Cursor)>,
    /// The bits that need no decision, once the row is sieved.
    sieved: Range<usize>,
    /// One for each table.
    presieves: SmallVec<[Presieve; 1]>,
    small: SmallPrimes,
    medium: MediumPrimes,
    large: Box<LargePrimes>,
}

impl RowSieve {
    /// Takes up `row`, which has at least one bit.
    pub(crate) fn begin(&mut self, row: Row, tuning: &Tuning) {
        self.row = row;
        self.wide_starts = None;
        self.margin = row.margin(tuning);
        self.member = 0;
        self.stage = Stage::Allocate;
        self.make_room(row, tuning);
        self.large.clear();
    }

    /// Makes room for `row`, and touches none of it. No row may be in hand.
    pub(crate) fn make_room(&mut self, row: Row, tuning: &Tuning) {
        self.buffer.make_room(row.buffer_lines(tuning));
        self.medium.make_room(row.largest_medium(tuning));
    }

    /// Takes up the first `bits` of `starts`, to be sieved up to `depth`. All their members are above that, and 311.
    pub(crate) fn begin_wide(&mut self, starts: Progression, bits: usize, depth: u64, tuning: &Tuning) {
        self.begin(Row { bits, depth, ..Row::default() }, tuning);
        self.wide_starts = Some(starts);
    }

    /// A bound on the work of getting memory for `row` and any shorter ones after it.
    pub(crate) fn allocation_bound(&self, row: Row, tuning: &Tuning) -> u64 {
        let lines = row.buffer_lines(tuning);
        let mut pages = self.medium.missing_pages(row.largest_medium(tuning));
        if lines > self.buffer.len() {
            pages += (lines * size_of::<CacheLine>()).div_ceil(PAGE_BYTES) + 8;
        }
        NEW_PAGE_WORK * pages as u64
    }

    /// The finished row. The bits that fill up its last byte are set.
    pub(crate) fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.buffer)[self.margin..][..self.row.bytes()]
    }

    /// Does a short piece of work and returns its amount, or `None` once the row is finished. A large `budget`
    /// makes the piece longer.
    pub(crate) fn step(&mut self, inputs: RowInputs<'_>, budget: u64) -> Option<u64> {
        let allowance = (budget / 2).min(LONG_STEP_WORK as u64) as usize;
        while self.stage != Stage::Done {
            match self.step_stage(inputs, allowance) {
                None => self.leave_stage(inputs),
                work => return work,
            }
        }
        None
    }

    /// Gets a finished row of lone primes ready for [`cross_by`](Self::cross_by).
    pub(crate) fn reopen(&mut self, RowInputs { tuning, primes, .. }: RowInputs<'_>) {
        self.move_window(primes, 0, self.row.bytes());
        self.large.start(self.members, tuning.levels()[1].sift_primes);
    }

    /// Crosses it by a batch of `primes` that are above its depth and below its members. Returns the work.
    pub(crate) fn cross_by(&mut self, RowInputs { tuning, primes: source, .. }: RowInputs<'_>, primes: &[u32]) -> u64 {
        let (simd, in_runs) = (tuning.simd, tuning.levels()[1].in_runs);
        let bytes = &mut bytemuck::cast_slice_mut(&mut self.buffer)[self.margin..];
        let mut work = self.large.feed(simd, self.origin, source, self.table, primes);
        while let Some(more) = self.large.cross(simd, bytes, self.row.bits, LONG_STEP_WORK, in_runs) {
            work += more;
        }
        work + self.large.flush(simd, bytes).unwrap_or(0)
    }

    /// One step of the current stage, or `None` if it has none left.
    fn step_stage(
        &mut self,
        RowInputs { tuning, primes: source, forms }: RowInputs<'_>,
        allowance: usize,
    ) -> Option<u64> {
        let (simd, work) = (tuning.simd, allowance.max(STEP_WORK));
        if self.stage == Stage::Allocate {
            let len = self.row.buffer_lines(tuning).min(self.buffer.len() + PAGE_BYTES / size_of::<CacheLine>());
            if len <= self.buffer.len() {
                return self.medium.touch_page();
            }
            self.buffer.resize(len, CacheLine::ZERO);
            return Some(NEW_PAGE_WORK);
        }
        let buffer: &mut [u8] = bytemuck::cast_slice_mut(&mut self.buffer);
        let ((primes, inverses), origin) = (source.tables()[self.table].columns(), self.origin);
        let bits = self.row.bits.min(8 * self.window.end) - 8 * self.window.start;
        match self.stage {
            Stage::Presieve => {
                let chunks = take(&mut self.left, (allowance / Presieve::CHUNK_WORK as usize).max(1))?;
                self.presieves[self.table].fill(
                    simd,
                    &mut buffer[self.margin..].as_chunks_mut().0[chunks.clone()],
                    self.member > 0,
                );
                Some(chunks.len() as u64 * Presieve::CHUNK_WORK)
            }
            Stage::StartSmall => {
                let (batch, mut first_hits) = (take(&mut self.left, BATCH)?, [0; BATCH]);
                origin.first_hits(simd, &primes[batch.clone()], &inverses[batch.clone()], &mut first_hits);
                self.small.extend(&primes[batch.clone()], &first_hits, self.margin);
                Some(8 * batch.len() as u64)
            }
            Stage::Small => self.small.cross(buffer, self.window.len(), self.margin + self.window.end, work),
            Stage::Medium => {
                let table = (&primes[self.left.clone()], &inverses[self.left.clone()]);
                self.medium.cross(simd, &mut buffer[self.margin + self.window.start..], bits, origin, table, work)
            }
            Stage::Large { level } => {
                let (large, window) = (&mut self.large, &mut buffer[self.margin + self.window.start..]);
                if let Some(work) = large.cross(simd, window, bits, work, tuning.levels()[level].in_runs) {
                    return Some(work);
                }
                let loaded = match take(&mut self.left, LargePrimes::BATCH) {
                    Some(batch) => Some(large.load(simd, origin, &primes[batch.clone()], &inverses[batch])),
                    None => self
                        .streamed
                        .as_mut()
                        .and_then(|(wanted, cursor)| large.stream(simd, origin, source, self.table, cursor, *wanted)),
                };
                loaded.or_else(|| large.flush(simd, window))
            }
            Stage::DecideFirst | Stage::DecideLast => {
                proof::decide(&self.row, forms, &mut buffer[self.margin..], &mut self.left)
            }
            Stage::Confirm => proof::confirm(simd, &self.row, forms, &mut buffer[self.margin..], &mut self.left),
            Stage::Allocate | Stage::Done => None,
        }
    }

    /// Sets up what follows the stage that has just run out.
    fn leave_stage(&mut self, inputs: RowInputs<'_>) {
        let RowInputs { tuning, primes: source, forms } = inputs;
        let (row_bytes, block_bytes) = (self.row.bytes(), self.row.block_bytes(tuning));
        let table_end = |table: usize, limit: u64| source.tables()[table].end(limit);
        let at_end = self.window.end == row_bytes;

        self.stage = match self.stage {
            Stage::Allocate => self.start_member(inputs),
            Stage::Presieve => {
                let depth = self.depth_for_window();
                let (small_max, medium_max) = (tuning.small_max(block_bytes), tuning.medium_max(block_bytes));
                self.medium_start = table_end(self.table, small_max.min(depth));
                self.large_start = table_end(self.table, medium_max.min(depth));
                self.left = 0..self.medium_start;
                self.small.clear(small_max, tuning.turns_in_bytes);
                self.medium.clear();
                Stage::StartSmall
            }
            Stage::StartSmall => {
                self.move_window(source, 0, block_bytes);
                Stage::Small
            }
            Stage::Small => {
                let end = table_end(self.table, self.depth_for_window()).clamp(self.medium_start, self.large_start);
                self.left = self.medium_start..end;
                Stage::Medium
            }
            Stage::Medium if !at_end => {
                self.move_window(source, self.window.end, block_bytes);
                Stage::Small
            }
            Stage::Medium => self.start_large(inputs, 0, 0),
            Stage::Large { level } if !at_end => self.start_large(inputs, level, self.window.end),
            Stage::Large { level } if self.row.depth > tuning.levels()[level].prime_max => {
                self.start_large(inputs, level + 1, 0)
            }
            Stage::Large { .. } if self.member + 1 < forms.len() => {
                self.member += 1;
                self.start_member(inputs)
            }
            Stage::Large { .. } => {
                let spare_bits = 8 * row_bytes - self.row.bits;
                bytemuck::cast_slice_mut::<_, u8>(&mut self.buffer)[self.margin + row_bytes - 1] |=
                    !(u8::MAX >> spare_bits);
                self.sieved = if self.wide_starts.is_none() { self.row.sieved_bits(forms) } else { 0..self.row.bits };
                self.left = 0..self.sieved.start;
                Stage::DecideFirst
            }
            Stage::DecideFirst if self.row.is_shallow(forms) => {
                self.left = self.sieved.clone();
                Stage::Confirm
            }
            Stage::DecideFirst | Stage::Confirm => {
                self.left = self.sieved.end..self.row.bits;
                Stage::DecideLast
            }
            Stage::DecideLast | Stage::Done => Stage::Done,
        };
    }

    fn start_member(&mut self, RowInputs { primes, forms, .. }: RowInputs<'_>) -> Stage {
        self.members = forms[self.member].along(self.wide_starts.unwrap_or(self.row.starts()));
        self.table = primes.table_for(self.members.stride);
        self.presieves.resize_with(primes.tables().len(), Presieve::default);
        self.presieves[self.table].start(self.members);
        self.window = 0..self.row.bytes();
        self.find_origin(primes);
        self.left = 0..self.window.end.div_ceil(CHUNK_BYTES);
        Stage::Presieve
    }

    /// Moves to `len` bytes from `start`, or as many as the row has.
    fn move_window(&mut self, primes: &SievingPrimes, start: usize, len: usize) {
        let has_moved = start != self.window.start;
        self.window = start..self.row.bytes().min(start + len);
        if has_moved {
            self.find_origin(primes);
        }
    }

    fn find_origin(&mut self, primes: &SievingPrimes) {
        let modulus = primes.tables()[self.table].inverter().modulus();
        self.origin = Origin::new(self.members.skip(8 * self.window.start), modulus);
    }

    /// Begins the window of `level` that starts at byte `start`. The primes past the table come from the store.
    fn start_large(&mut self, RowInputs { tuning, primes, .. }: RowInputs<'_>, level: usize, start: usize) -> Stage {
        let (levels, table) = (tuning.levels(), &primes.tables()[self.table]);
        self.move_window(primes, start, levels[level].window_bytes);
        let above = level.checked_sub(1).map_or(0, |lower| levels[lower].prime_max);
        let depth = self.depth_for_window().min(levels[level].prime_max);
        self.left = table.end(above).max(self.large_start)..table.end(depth.min(tuning.table_max));
        let wanted = Span::of(above.max(tuning.table_max).max(SMALL_PRIME_MAX) + 1..=depth);
        self.streamed = wanted.map(|wanted| (wanted, primes.store().seek(wanted.first)));
        if !self.left.is_empty() || self.streamed.is_some() {
            self.large.start(self.members.skip(8 * start), levels[level].sift_primes);
        }
        Stage::Large { level }
    }

    /// The largest prime that the current member needs, up to the window's end.
    fn depth_for_window(&self) -> u64 {
        let largest = self.members.largest(self.row.bits.min(8 * self.window.end));
        u64::try_from(largest).map_or(u64::MAX, floor_sqrt).min(self.row.depth)
    }
}
