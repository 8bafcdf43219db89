//! Primes that miss most segments. Each waits in the bucket of the segment that it hits next.
//!
//! A bucket is a chain of chunks from one pool, so memory follows the number of primes, however they are spread.

use alloc::vec::Vec;

use primeroll_core::internal::Simd;

use super::lane::Lane;

/// How many entries a chunk holds.
pub(crate) const CHUNK_LEN: usize = 256;

#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    prime: u32,
    /// Its multiple, from the start of the bucket's segment.
    offset: u32,
}

/// The ring of buckets. A place in the pool is named by its end: the index after it, so that 0 is none.
#[derive(Default)]
pub(super) struct Buckets {
    pool: Vec<Entry>,
    /// For each chunk, the end of the full chunk before it in its bucket.
    links: Vec<u32>,
    /// The starts of the chunks that are in no bucket.
    free: Vec<u32>,
    /// The end of each bucket's last entry. Their number is a power of two.
    ends: Vec<u32>,
    /// The base-2 logarithm of a segment's length.
    shift: u32,
    /// The number of the next segment.
    segment: usize,
    /// How many integers the stretch has from the start of that segment.
    left: u64,
}

/// How many buckets are in use at once, for primes up to `depth` and a stretch of `len` integers.
pub(crate) fn bucket_count(segment_len: usize, len: u64, depth: u64) -> usize {
    (len.min(depth) / segment_len as u64) as usize + 2
}

impl Buckets {
    /// Empties the ring for a stretch of `len` integers, and makes room for `chunks` chunks.
    pub(super) fn reset(&mut self, segment_len: usize, len: u64, depth: u64, chunks: usize) {
        if self.links.capacity() < chunks {
            // The old pool goes first, so that the two are never held together.
            *self = Self::default();
            self.pool.reserve_exact(chunks * CHUNK_LEN);
            self.links.reserve_exact(chunks);
            self.free.reserve_exact(chunks);
        }
        self.free.clear();
        self.free.extend((0..self.pool.len() as u32).step_by(CHUNK_LEN).rev());
        self.ends.clear();
        self.ends.resize(bucket_count(segment_len, len, depth).next_power_of_two(), 0);
        (self.shift, self.segment, self.left) = (segment_len.ilog2(), 0, len);
    }

    /// Files `prime` under its multiple at `offset` from the next segment's start, unless that is past the stretch.
    #[inline(always)]
    pub(super) fn file(&mut self, prime: u32, offset: u64) {
        if offset >= self.left {
            return;
        }
        let bucket = (self.segment + (offset >> self.shift) as usize) & (self.ends.len() - 1);
        let mut end = self.ends[bucket];
        if (end as usize).is_multiple_of(CHUNK_LEN) {
            end = self.chunk_after(end);
        }
        self.pool[end as usize] = Entry { prime, offset: offset as u32 & ((1 << self.shift) - 1) };
        self.ends[bucket] = end + 1;
    }

    /// The start of an empty chunk, which is linked to the one that ends at `previous`.
    #[cold]
    fn chunk_after(&mut self, previous: u32) -> u32 {
        let start = self.free.pop().unwrap_or_else(|| {
            self.pool.reserve_exact(CHUNK_LEN);
            self.pool.extend([Entry::default(); CHUNK_LEN]);
            self.links.push(0);
            (self.pool.len() - CHUNK_LEN) as u32
        });
        self.links[start as usize / CHUNK_LEN] = previous;
        start
    }

    /// Crosses the next segment. Every prime exceeds its length, so none returns to the bucket being emptied.
    pub(super) fn cross<L: Lane>(&mut self, simd: Simd, cells: &mut [L::Cell]) {
        let bucket = self.segment & (self.ends.len() - 1);
        let mut end = core::mem::take(&mut self.ends[bucket]) as usize;
        simd.run(
            #[inline(always)]
            || {
                while end > 0 {
                    let start = (end - 1) / CHUNK_LEN * CHUNK_LEN;
                    for index in start..end {
                        let Entry { prime, offset } = self.pool[index];
                        let cell = &mut cells[offset as usize];
                        *cell = L::hit(*cell, L::of_prime(prime));
                        self.file(prime, u64::from(offset) + u64::from(prime));
                    }
                    end = self.links[start / CHUNK_LEN] as usize;
                    self.free.push(start as u32);
                }
            },
        );
        self.segment += 1;
        self.left = self.left.saturating_sub(1 << self.shift);
    }
}
