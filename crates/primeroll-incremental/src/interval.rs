//! One of the paper's two intervals: a bit vector and a list of primes, both built a step at a time.

use primeroll_core::internal::{Buffer, NEW_PAGE_WORK, Simd, Span, decode_room, span_count_bounds};
use primeroll_core::{Advance, Segment, SegmentSieve};

/// How many bytes are listed in one step. Their primes fill about half a page.
const LIST_BYTES: usize = 256;
const LIST_WORK: u64 = NEW_PAGE_WORK;

/// Ends every list. It is above every offset.
pub(crate) const END: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default)]
enum Stage {
    Sieving,
    Listing {
        byte: usize,
    },
    #[default]
    Complete,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Interval {
    pub(crate) segment: Segment,
    /// Each prime's distance from the segment's first integer, then [`END`].
    pub(crate) offsets: Buffer<u32>,
    stage: Stage,
}

impl Interval {
    /// Moves to the start of `rest`, in constant time, and returns a bound on the work of completing it.
    pub(crate) fn begin(&mut self, sieve: &mut impl SegmentSieve, rest: Span) -> u64 {
        let span = rest.prefix(sieve.segment_len(rest.first).min(Segment::MAX_LEN));
        self.segment.reset(span);
        self.offsets.restart(*span_count_bounds(span).end() as usize + 1);
        self.stage = Stage::Sieving;
        let listing = LIST_WORK * (self.segment.turns().div_ceil(LIST_BYTES) as u64 + 1);
        sieve.begin(&mut self.segment).saturating_add(listing)
    }

    /// A second interval of this size. The memory of both is touched now, with room for a longer list, since a page
    /// fault can take longer than all else that a call does.
    pub(crate) fn twin(&mut self) -> Self {
        let len = self.offsets.len();
        let ample = (len + len / 16).min(self.offsets.capacity());
        self.offsets.resize(ample, END);
        let twin = self.clone();
        self.offsets.truncate(len);
        twin
    }

    pub(crate) fn is_complete(&self) -> bool {
        matches!(self.stage, Stage::Complete)
    }

    /// Works until the interval is complete or `budget` is spent, and returns the work.
    pub(crate) fn advance(&mut self, sieve: &mut impl SegmentSieve, budget: u64, scratch: &mut Scratch) -> u64 {
        Advance::by_steps(budget, |left| match self.stage {
            Stage::Sieving => {
                let advance = sieve.advance(&mut self.segment, left);
                if advance.finished {
                    let first = self.segment.first();
                    self.offsets.extend(self.segment.off_wheel().iter().map(|&prime| (prime - first) as u32));
                    self.stage = Stage::Listing { byte: 0 };
                }
                Some(advance.work)
            }
            Stage::Listing { byte } => {
                self.list(byte, scratch);
                Some(LIST_WORK)
            }
            Stage::Complete => None,
        })
        .work
    }

    fn list(&mut self, byte: usize, Scratch(decoded): &mut Scratch) {
        let bytes = self.segment.bytes();
        let end = bytes.len().min(byte + LIST_BYTES);
        // The first turn starts before the segment, so its base is negative, modulo 2^32.
        let base = self.segment.start_of(byte).wrapping_sub(self.segment.first()) as u32;
        let len = Simd::best().decode(&bytes[byte..end], base, decoded);
        self.offsets.extend_from_slice(&decoded[..len]);
        self.stage = Stage::Listing { byte: end };
        if end == bytes.len() {
            self.offsets.push(END);
            self.stage = Stage::Complete;
        }
    }
}

/// Room for the primes of one step, on their way to a list.
#[derive(Clone)]
pub(crate) struct Scratch([u32; decode_room(LIST_BYTES)]);

impl Default for Scratch {
    fn default() -> Self {
        Self([0; _])
    }
}
