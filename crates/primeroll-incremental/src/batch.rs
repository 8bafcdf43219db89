//! The next few primes of the current interval, as a list, so that each is found in constant time.

use primeroll_core::Segment;
use primeroll_core::internal::{Simd, decode_room};

/// How many bytes are listed at once. They span more than any gap between two `u64` primes.
const LIST_BYTES: usize = 512;

/// Ends every list. It is above every offset.
pub(crate) const END: u32 = u32::MAX;

/// Room for 2, 3 and 5, the other primes, and [`END`].
const ROOM: usize = 3 + decode_room(LIST_BYTES) + 1;

#[derive(Clone)]
pub(crate) struct Batch {
    /// Each prime's distance from the segment's first integer, then [`END`].
    pub(crate) offsets: [u32; ROOM],
    /// How many primes there are.
    pub(crate) len: usize,
    /// The offset of the first integer that is not covered.
    pub(crate) end: u32,
}

impl Default for Batch {
    fn default() -> Self {
        Self { offsets: [END; _], len: 0, end: 0 }
    }
}

impl Batch {
    /// Lists the primes of `segment` from offset `start`, which is 0 or where the last batch ended.
    pub(crate) fn list(&mut self, segment: &Segment, start: u32) {
        let first = segment.first();
        self.len = 0;
        if start == 0 {
            for &prime in segment.off_wheel() {
                self.offsets[self.len] = (prime - first) as u32;
                self.len += 1;
            }
        }
        let start_byte = segment.byte_of(first + u64::from(start));
        let end_byte = start_byte + LIST_BYTES;
        // The first turn starts before the segment, so its base is negative, modulo 2^32.
        let base = segment.start_of(start_byte).wrapping_sub(first) as u32;
        self.len += Simd::best().decode(segment.bytes_in(start_byte..end_byte), base, &mut self.offsets[self.len..]);
        self.offsets[self.len] = END;
        let end = if end_byte < segment.turns() { segment.start_of(end_byte) - first } else { segment.span().len() };
        self.end = end as u32;
    }
}
