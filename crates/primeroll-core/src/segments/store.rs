//! The sieving primes of a segment sieve, which a smaller copy of that sieve finds as they are needed.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::segment::Segment;
use super::sieve::SegmentSieve;
use crate::numbers::span::Span;
use crate::numbers::wheel::SMALL_PRIME_MAX;
use crate::simd::{Simd, decode_room};

/// The most integers in one stored segment.
const CHUNK_LEN: u64 = 30 << 18;

/// The work that one step of growth asks of the inner sieve.
const STEP_WORK: u64 = 1024;

/// How many bytes one read decodes at most.
pub const READ_BYTES: usize = 256;

/// Room for the primes of one read.
pub const READ_ROOM: usize = decode_room(READ_BYTES);

/// A depth at or up to a sixteenth above `depth`, which then serves for many segments.
pub fn stock_depth(depth: u64) -> u64 {
    let depth = depth.max(1 << 16);
    depth.next_multiple_of(1 << (depth.ilog2() - 4)).min(u32::MAX.into())
}

/// The primes above [`SMALL_PRIME_MAX`] up to a depth that only grows, at one byte for thirty integers.
///
/// That is 143 MB for all of `u32`, a sixth of a list. Clones share what was found before they were made.
#[derive(Clone, Debug)]
pub struct PrimeStore {
    chunks: Vec<Arc<Segment>>,
    depth: u64,
    target: u64,
    unfinished: Option<Segment>,
}

/// A place in a [`PrimeStore`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    chunk: usize,
    byte: usize,
}

impl Default for PrimeStore {
    fn default() -> Self {
        Self { chunks: Vec::new(), depth: SMALL_PRIME_MAX, target: SMALL_PRIME_MAX, unfinished: None }
    }
}

impl PrimeStore {
    /// Every prime up to this is known.
    pub fn depth(&self) -> u64 {
        self.depth
    }

    /// Asks for the primes up to `depth`, and returns how many more integers that has it sieve.
    pub fn request(&mut self, depth: u64) -> u64 {
        if depth > self.target {
            // Growing in strides keeps the chunks few, however slowly the depth creeps up.
            self.target = if self.chunks.is_empty() { depth } else { stock_depth(depth) };
        }
        self.target - self.depth
    }

    /// Takes one step towards the requested depth, and returns its work, or `None` once there.
    ///
    /// `finder` is called only if there is work, and must give the same sieve each time.
    pub fn grow<'a, S: SegmentSieve + 'a>(&mut self, finder: impl FnOnce() -> &'a mut S) -> Option<u64> {
        let missing = Span::of(self.depth + 1..=self.target)?;
        let source = finder();
        let chunk = self.unfinished.get_or_insert_with(|| {
            let mut chunk = Segment::default();
            chunk.reset(missing.prefix(CHUNK_LEN));
            source.begin(&mut chunk);
            chunk
        });
        let advance = source.advance(chunk, STEP_WORK);
        if advance.finished {
            self.depth = chunk.last();
            self.chunks.extend(self.unfinished.take().map(Arc::new));
        }
        Some(advance.work)
    }

    /// A cursor at most thirty integers before `n`.
    pub fn seek(&self, n: u64) -> Cursor {
        let chunk = self.chunks.partition_point(|chunk| chunk.last() < n);
        Cursor { chunk, byte: self.chunks.get(chunk).map_or(0, |chunk| chunk.byte_of(n.max(chunk.first()))) }
    }

    /// Writes the primes of `wanted` among the next `len` bytes to the front of `out`. Returns them, or `None` when
    /// the cursor is past them all.
    ///
    /// `len` is at most [`READ_BYTES`].
    pub fn read<'a>(
        &self,
        simd: Simd,
        cursor: &mut Cursor,
        len: usize,
        wanted: Span,
        out: &'a mut [u32],
    ) -> Option<&'a mut [u32]> {
        let chunk = self.chunks.get(cursor.chunk)?;
        let start = chunk.start_of(cursor.byte);
        if start > wanted.last {
            return None;
        }
        let end = chunk.bytes().len().min(cursor.byte + len);
        let count = simd.decode(&chunk.bytes()[cursor.byte.min(end)..end], start as u32, out);
        *cursor = if end < chunk.bytes().len() {
            Cursor { byte: end, ..*cursor }
        } else {
            Cursor { chunk: cursor.chunk + 1, byte: 0 }
        };

        let mut primes = &mut out[..count];
        if start < wanted.first {
            let unwanted = primes.partition_point(|&prime| u64::from(prime) < wanted.first);
            primes.copy_within(unwanted.., 0);
            primes = &mut primes[..count - unwanted];
        }
        if start + 30 * len as u64 > wanted.last {
            let kept = primes.partition_point(|&prime| u64::from(prime) <= wanted.last);
            primes = &mut primes[..kept];
        }
        Some(primes)
    }
}
