//! Primes that miss most segments. Each waits in the bucket of the segment that it hits next.
//!
//! A bucket is a chain of chunks from one pool, so memory follows the number of primes, however they are spread.

use alloc::vec::Vec;

use primeroll_core::internal::Simd;

use super::lane::Lane;

/// How many entries a chunk holds.
pub(crate) const CHUNK_LEN: usize = 256;

/// A prime in the high half, and in the low half its multiple, from the start of the bucket's segment.
pub(crate) type Entry = u64;

/// The chunks. A place among them is named by its end: the index after it, so that 0 is none.
#[derive(Default)]
struct Pool {
    entries: Vec<Entry>,
    /// For each chunk, the end of the full chunk before it in its bucket.
    links: Vec<u32>,
    /// The starts of the chunks that are in no bucket.
    free: Vec<u32>,
}

/// Where the sieve stands in the stretch.
#[derive(Clone, Copy, Default)]
struct Position {
    /// The base-2 logarithm of a segment's length.
    shift: u32,
    /// The number of the next segment.
    segment: usize,
    /// How many integers the stretch has from the start of that segment.
    left: u64,
}

/// The ring of buckets.
#[derive(Default)]
pub(super) struct Buckets {
    pool: Pool,
    /// The end of each bucket's last entry. Their number is a power of two.
    ends: Vec<u32>,
    position: Position,
}

/// How many buckets are in use at once, for primes up to `depth` and a stretch of `len` integers.
pub(crate) fn bucket_count(segment_len: usize, len: u64, depth: u64) -> usize {
    (len.min(depth) / segment_len as u64) as usize + 2
}

impl Pool {
    /// Frees every chunk, and makes room for `chunks` of them.
    fn reset(&mut self, chunks: usize) {
        if self.links.capacity() < chunks {
            // The old pool goes first, so that the two are never held together.
            *self = Self::default();
            self.entries.reserve_exact(chunks * CHUNK_LEN);
            self.links.reserve_exact(chunks);
            self.free.reserve_exact(chunks);
        }
        self.free.clear();
        self.free.extend((0..self.entries.len() as u32).step_by(CHUNK_LEN).rev());
    }

    /// The start of an empty chunk, which is linked to the one that ends at `previous`.
    #[cold]
    fn chunk_after(&mut self, previous: u32) -> u32 {
        let start = self.free.pop().unwrap_or_else(|| {
            self.entries.reserve_exact(CHUNK_LEN);
            self.entries.extend([0; CHUNK_LEN]);
            self.links.push(0);
            (self.entries.len() - CHUNK_LEN) as u32
        });
        self.links[start as usize / CHUNK_LEN] = previous;
        start
    }

    /// Files `prime` under its multiple at `offset` from `position`, unless that is past the stretch.
    #[inline(always)]
    fn file(&mut self, ends: &mut [u32], position: Position, prime: u32, offset: u64) {
        if offset < position.left {
            let end = &mut ends[(position.segment + (offset >> position.shift) as usize) & (ends.len() - 1)];
            let index = if (*end as usize).is_multiple_of(CHUNK_LEN) { self.chunk_after(*end) } else { *end };
            *end = index + 1;
            self.entries[index as usize] = u64::from(prime) << 32 | offset & ((1 << position.shift) - 1);
        }
    }
}

impl Buckets {
    /// Empties the ring for a stretch of `len` integers, and makes room for `chunks` chunks.
    pub(super) fn reset(&mut self, segment_len: usize, len: u64, depth: u64, chunks: usize) {
        self.pool.reset(chunks);
        self.ends.clear();
        self.ends.resize(bucket_count(segment_len, len, depth).next_power_of_two(), 0);
        self.position = Position { shift: segment_len.ilog2(), segment: 0, left: len };
    }

    /// Adds `prime`, whose first multiple is `offset` into the stretch.
    #[inline]
    pub(super) fn file(&mut self, prime: u32, offset: u64) {
        self.pool.file(&mut self.ends, self.position, prime, offset);
    }

    /// Crosses the next segment. Every prime exceeds its length, so none returns to the bucket being emptied.
    pub(super) fn cross<L: Lane>(&mut self, simd: Simd, cells: &mut [L::Cell]) {
        let (pool, ends, position) = (&mut self.pool, &mut self.ends[..], self.position);
        simd.run(
            #[inline(always)]
            move || {
                let (pool, ends, position, cells) = (pool, ends, position, cells);
                let mut end = core::mem::take(&mut ends[position.segment & (ends.len() - 1)]) as usize;
                let mut chunk = [0; CHUNK_LEN];
                while end > 0 {
                    let start = (end - 1) / CHUNK_LEN * CHUNK_LEN;
                    let chunk = &mut chunk[..end - start];
                    chunk.copy_from_slice(&pool.entries[start..end]);
                    end = pool.links[start / CHUNK_LEN] as usize;
                    pool.free.push(start as u32);
                    // The hits have a short loop of their own, so that many of their cache misses overlap.
                    for &entry in &*chunk {
                        let cell = &mut cells[entry as u32 as usize];
                        *cell = L::hit(*cell, L::prime((entry >> 32) as u32));
                    }
                    for &entry in &*chunk {
                        pool.file(ends, position, (entry >> 32) as u32, u64::from(entry as u32) + (entry >> 32));
                    }
                }
            },
        );
        self.position.segment += 1;
        self.position.left = position.left.saturating_sub(1 << position.shift);
    }
}
