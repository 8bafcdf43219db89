//! Removes the multiples of prime squares, which the forms cannot tell from primes.
//!
//! It follows section 3 of Atkin and Bernstein, *Prime sieves using binary quadratic forms* (2004).

use core::ops::Range;

use primeroll_core::internal::{
    Cursor, Layout, MASK_OF_RESIDUE, PrimeStore, SMALL_PRIMES, Simd, Span, decode_room, floor_sqrt,
};
use primeroll_core::{Segment, prime_count_bounds};

/// How many bytes of the store are read in one step, and how many multiples are cleared.
const READ_BYTES: usize = 64;
const STEP_MULTIPLES: usize = 1024;

/// The work that starting a square counts as. A multiple counts as 1.
const START_WORK: u64 = 8;

/// A removal that can stop among the multiples of one square.
#[derive(Clone)]
pub(crate) struct Squares {
    primes: [u32; decode_room(READ_BYTES)],
    unstarted: Range<usize>,
    cursor: Cursor,
    /// The current square, the least multiplier that reaches the segment, and the residues still to take.
    square: u64,
    multiplier: u64,
    spokes: Range<usize>,
    /// The next multiple for the current residue. The one after is `square` bytes on, with the same bit.
    byte: usize,
    mask: u8,
}

impl Default for Squares {
    fn default() -> Self {
        // 2, 3 and 5 have no multiples in a segment.
        let (small, mut primes) = (&SMALL_PRIMES[3..], [0; _]);
        primes[..small.len()].copy_from_slice(small);
        Self {
            primes,
            unstarted: 0..small.len(),
            cursor: Cursor::default(),
            square: 0,
            multiplier: 0,
            spokes: 0..0,
            byte: usize::MAX,
            mask: 0,
        }
    }
}

impl Squares {
    /// A bound on the work for `span`.
    pub(crate) fn work_bound(span: Span) -> u64 {
        // The sum of 1 / p^2 from 7 on is below 1 / 19. A square longer than the span has one multiple in it at most.
        let primes_through = |square| *prime_count_bounds(floor_sqrt(square)).end() + SMALL_PRIMES.len() as u64;
        let progressions = 8 * primes_through(span.last).min(primes_through(span.len()) + span.len());
        span.len() * 8 / 30 / 19 + progressions + START_WORK * primes_through(span.last)
    }

    /// Does a short piece of work and returns its amount, or `None` once all multiples are gone from `segment`.
    pub(crate) fn step(&mut self, simd: Simd, store: &PrimeStore, segment: &mut Segment) -> Option<u64> {
        let (span, len) = (segment.span(), segment.bytes().len());
        let (bytes, mut work) = (segment.bytes_through(len), 0);
        while work < STEP_MULTIPLES as u64 {
            if self.byte < len {
                let stride = usize::try_from(self.square).unwrap_or(usize::MAX);
                for byte in bytes[self.byte..].iter_mut().step_by(stride).take(STEP_MULTIPLES) {
                    *byte &= !self.mask;
                    self.byte = self.byte.saturating_add(stride);
                    work += 1;
                }
            } else if let Some(spoke) = self.spokes.next() {
                let multiplier = self.multiplier + (Layout::THIRTY.residues[spoke] + 30 - self.multiplier % 30) % 30;
                if let Some(multiple) = multiplier.checked_mul(self.square).filter(|&multiple| multiple <= span.last) {
                    self.byte = (multiple / 30 - span.first / 30) as usize;
                    self.mask = MASK_OF_RESIDUE[(multiple % 30) as usize];
                }
            } else if let Some(index) = self.unstarted.next() {
                self.square = u64::from(self.primes[index]).pow(2);
                self.multiplier = span.first.div_ceil(self.square);
                self.spokes = if self.multiplier.checked_mul(self.square).is_some_and(|first| first <= span.last) {
                    0..8
                } else {
                    0..0
                };
                work += START_WORK;
            } else {
                let wanted = Span { first: 0, last: floor_sqrt(span.last) };
                match store.read(simd, &mut self.cursor, READ_BYTES, wanted, &mut self.primes) {
                    Some(primes) => self.unstarted = 0..primes.len(),
                    None => break,
                }
            }
        }
        (work > 0).then_some(work)
    }
}
