//! A bucket of primes for each coming window, as a chain of page-sized chunks.
//!
//! Filing a prime is one store through its bucket's tail pointer. A drained chunk is the next to be filled, while it is
//! still in the cache. Chunks must be stocked beforehand, a page at a step, so that filing never meets a page fault.

use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ptr::null_mut;

use primeroll_core::internal::{PAGE_BYTES, prefetch, rarely};

/// The entries in a chunk.
pub(super) const CHUNK_LEN: usize = PAGE_BYTES / size_of::<Entry>() - 1;

/// The chunks in one allocation.
const SLAB_CHUNKS: usize = 256;

/// The entries in a cache line.
const LINE_LEN: usize = 8;

/// How many lines ahead an entry is foreseen, so that the line that it hits can be fetched.
const FORESEEN_LINES: usize = 3;

/// The entries that are filed together. More would not fit the registers.
const GROUP: usize = LINE_LEN / 2;

/// A prime, and where it next hits. As one word it takes one register and one store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Entry(u64);

impl Entry {
    #[inline(always)]
    pub(super) fn new(place: u32, prime: u32) -> Self {
        Self(u64::from(place) << 32 | u64::from(prime))
    }

    #[inline(always)]
    pub(super) fn place(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(super) fn prime(self) -> u32 {
        self.0 as u32
    }
}

#[repr(C, align(4096))]
struct Chunk {
    /// The rest of its chain.
    older: Tail,
    /// They end with the page, also where a pointer is shorter than an entry.
    _padding: [u8; size_of::<Entry>() - size_of::<Tail>()],
    entries: [MaybeUninit<Entry>; CHUNK_LEN],
}

const _: () = assert!(size_of::<Chunk>() == PAGE_BYTES && align_of::<Chunk>() == PAGE_BYTES);

/// A chain of chunks, of which all but the newest are full. It points just past the newest entry, or is null.
///
/// A chunk in a chain has an entry, and its entries end with its page. So a tail is on a page boundary just when the
/// next entry needs a new chunk.
#[derive(Clone, Copy)]
struct Tail(*mut Entry);

impl Tail {
    const EMPTY: Self = Self(null_mut());

    #[inline(always)]
    fn needs_chunk(self) -> bool {
        self.0.addr().is_multiple_of(PAGE_BYTES)
    }

    /// The newest chunk, and how many entries it has. `None` for an empty chain.
    #[inline(always)]
    fn newest(self) -> Option<(*mut Chunk, usize)> {
        let start = self.0.addr().checked_sub(1)? / PAGE_BYTES * PAGE_BYTES;
        Some((self.0.with_addr(start).cast(), (self.0.addr() - start) / size_of::<Entry>() - 1))
    }
}

/// The memory of the chunks. Each is in one chain, or spare, or not issued yet.
struct Pool {
    /// Only their capacity is used. They never move.
    slabs: Vec<Vec<Chunk>>,
    /// How many chunks have been touched, and how many of those have been handed out since the last `clear`.
    stocked: usize,
    issued: usize,
    /// The drained chunks, linked through `older`, which here points at the start of a chunk.
    spare: *mut Chunk,
}

impl Pool {
    /// The chunk with this number, whose slab exists.
    fn chunk(&mut self, number: usize) -> *mut Chunk {
        self.slabs[number / SLAB_CHUNKS].as_mut_ptr().wrapping_add(number % SLAB_CHUNKS)
    }

    /// Touches one more chunk.
    fn stock(&mut self) {
        if self.stocked == SLAB_CHUNKS * self.slabs.len() {
            self.slabs.push(Vec::with_capacity(SLAB_CHUNKS));
        }
        let chunk = self.chunk(self.stocked);
        // SAFETY: the chunk is within its slab's capacity, and nothing else points into it yet.
        unsafe { (&raw mut (*chunk).older).write_volatile(Tail::EMPTY) };
        self.stocked += 1;
    }

    /// Adds a chunk to the chain of `tail`, and returns the place of its first entry.
    ///
    /// It calls nothing that returns, since that would cost the filing loop its registers.
    #[inline(always)]
    fn extend(&mut self, tail: Tail) -> *mut Entry {
        let mut chunk = self.spare;
        if chunk.is_null() {
            assert!(self.issued < self.stocked, "chunks are stocked for every entry beforehand");
            chunk = self.chunk(self.issued);
            self.issued += 1;
        } else {
            // SAFETY: a spare chunk is in a slab, and `release` wrote its link.
            self.spare = unsafe { (*chunk).older.0.cast() };
        }
        // SAFETY: the chunk is in a slab, and in no chain.
        unsafe {
            (*chunk).older = tail;
            (&raw mut (*chunk).entries).cast()
        }
    }

    /// # Safety
    /// `chunk` must be issued by this pool, and be neither spare nor in a chain.
    unsafe fn release(&mut self, chunk: *mut Chunk) {
        // SAFETY: by the contract it is in a slab, and no one else uses it.
        unsafe { (*chunk).older = Tail(self.spare.cast()) };
        self.spare = chunk;
    }

    /// Takes the place of one more entry in the chain of `tail`, which is made of this pool's chunks.
    #[inline(always)]
    fn reserve(&mut self, tail: &mut Tail) -> *mut Entry {
        let mut slot = tail.0;
        if tail.needs_chunk() {
            rarely();
            slot = self.extend(*tail);
        }
        *tail = Tail(slot.wrapping_add(1));
        slot
    }

    /// Files what `route` makes of each of `items`.
    ///
    /// A CPU that has seen two primes go to one bucket holds each read of a tail back until all earlier stores have
    /// their addresses. Reading a group's tails before its first entry is stored keeps that from chaining them all.
    #[inline(always)]
    fn file<T: Copy, const N: usize>(
        &mut self,
        tails: &mut [Tail],
        items: &[T; N],
        route: &mut impl FnMut(T) -> (usize, Entry),
    ) {
        let mut filed = [(null_mut(), Entry::default()); N];
        for (filed, &item) in filed.iter_mut().zip(items) {
            let (bucket, entry) = route(item);
            *filed = (self.reserve(&mut tails[bucket]), entry);
        }
        for (slot, entry) in filed {
            // SAFETY: `slot` is the first entry of a new chunk, or lies inside the page of a chain's newest.
            unsafe { slot.write(entry) };
            prefetch(slot.wrapping_add(2 * LINE_LEN));
        }
    }
}

/// Buckets, numbered from that of the current window.
pub(super) struct Buckets {
    tails: Vec<Tail>,
    /// What has been taken out of bucket 0 to be drained.
    draining: Tail,
    entries: usize,
    pool: Pool,
}

// SAFETY: every pointer is into a slab that this value owns, and only methods that take `&mut self` write through one.
unsafe impl Send for Buckets {}
// SAFETY: as above.
unsafe impl Sync for Buckets {}

impl Default for Buckets {
    fn default() -> Self {
        let pool = Pool { slabs: Vec::new(), stocked: 0, issued: 0, spare: null_mut() };
        Self { tails: Vec::new(), draining: Tail::EMPTY, entries: 0, pool }
    }
}

impl Buckets {
    /// The most chunks that `entries` can take up in `buckets`. Each chain has one that is not full, and one more is
    /// held while it is drained.
    pub(super) fn chunks_for(entries: usize, buckets: usize) -> usize {
        entries / CHUNK_LEN + buckets + 2
    }

    /// How many more chunks must be stocked for `more` entries and that many `buckets`.
    pub(super) fn missing_chunks(&self, more: usize, buckets: usize) -> usize {
        Self::chunks_for(self.entries + more, buckets).saturating_sub(self.pool.stocked)
    }

    /// Touches one more chunk.
    pub(super) fn stock(&mut self) {
        self.pool.stock();
    }

    /// Makes sure that there are that many buckets.
    pub(super) fn lengthen(&mut self, buckets: usize) {
        self.tails.resize(buckets.max(self.tails.len()), Tail::EMPTY);
    }

    /// Drops every entry and bucket, and keeps the memory.
    pub(super) fn clear(&mut self) {
        self.tails.clear();
        self.draining = Tail::EMPTY;
        self.entries = 0;
        self.pool.issued = 0;
        self.pool.spare = null_mut();
    }

    /// Files what `route` makes of each of `items`: a bucket and an entry.
    #[inline(always)]
    pub(super) fn file<T: Copy>(&mut self, items: &[T], mut route: impl FnMut(T) -> (usize, Entry)) {
        self.entries += items.len();
        let (groups, last) = items.as_chunks::<GROUP>();
        for group in groups {
            self.pool.file(&mut self.tails, group, &mut route);
        }
        for &item in last {
            self.pool.file(&mut self.tails, &[item], &mut route);
        }
    }

    /// Takes a chunk of entries out of bucket 0, and files what `refile` makes of each. That may be in bucket 0 again.
    ///
    /// `foresee` is shown most entries a little earlier. Returns how many it took, or `None` if the bucket is empty.
    #[inline(always)]
    pub(super) fn drain_chunk(
        &mut self,
        foresee: impl Fn(Entry),
        mut refile: impl FnMut(Entry) -> (usize, Entry),
    ) -> Option<usize> {
        let tails = &mut self.tails[..];
        if self.draining.0.is_null() {
            self.draining = core::mem::replace(tails.first_mut()?, Tail::EMPTY);
        }
        let (chunk, len) = self.draining.newest()?;
        // SAFETY: the chunk heads a chain, so its link and its first `len` entries are written. From here on it is in
        // no chain and not spare, so nothing writes to it while the slice lives.
        let (older, entries) = unsafe { read(chunk, len) };
        self.draining = older;

        // The next chunk has long left the caches, so a line of it is fetched for each line of this one.
        let mut coming = older.0.wrapping_sub(CHUNK_LEN + 1);
        let (lines, last) = entries.as_chunks::<LINE_LEN>();
        for (index, line) in lines.iter().enumerate() {
            if let Some(later) = lines.get(index + FORESEEN_LINES) {
                later.iter().copied().for_each(&foresee);
            }
            prefetch(coming);
            coming = coming.wrapping_add(LINE_LEN);
            for group in line.as_chunks::<GROUP>().0 {
                self.pool.file(tails, group, &mut refile);
            }
        }
        for &entry in last {
            self.pool.file(tails, &[entry], &mut refile);
        }
        // SAFETY: the chunk was taken off its chain above.
        unsafe { self.pool.release(chunk) };
        Some(len)
    }

    /// Moves on to the next window, once bucket 0 is empty.
    pub(super) fn advance(&mut self) {
        if !self.tails.is_empty() {
            self.tails.rotate_left(1);
        }
    }
}

/// The link and the entries of a chunk.
///
/// # Safety
/// `chunk` must have its link and `len` entries written, and must not be written to for `'a`.
#[inline(always)]
unsafe fn read<'a>(chunk: *mut Chunk, len: usize) -> (Tail, &'a [Entry]) {
    // SAFETY: that is the contract.
    unsafe { ((*chunk).older, core::slice::from_raw_parts((&raw const (*chunk).entries).cast(), len)) }
}

impl Clone for Buckets {
    /// Files every entry anew, in chunks of its own.
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.lengthen(self.tails.len());
        while copy.missing_chunks(self.entries, self.tails.len()) > 0 {
            copy.stock();
        }
        for (bucket, mut tail) in self.tails.iter().copied().enumerate().chain([(0, self.draining)]) {
            while let Some((chunk, len)) = tail.newest() {
                // SAFETY: the chunk is in a chain, and `self` is borrowed, so nothing writes to it.
                let (older, entries) = unsafe { read(chunk, len) };
                copy.file(entries, |entry| (bucket, entry));
                tail = older;
            }
        }
        copy
    }
}

impl core::fmt::Debug for Buckets {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "[{} primes in {} buckets]", self.entries, self.tails.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_entry_comes_out_in_its_window_and_the_stock_is_enough() {
        let (mut buckets, count) = (Buckets::default(), 3 * CHUNK_LEN as u32 + 1);
        buckets.lengthen(5);
        while buckets.missing_chunks(count as usize, 5) > 0 {
            buckets.stock();
        }
        // An entry's place counts the windows in halves, and it moves by 1 to 8 halves.
        let stride = |prime: u32| prime % 8 + 1;
        buckets.file(&Vec::from_iter(0..count), |prime| (0, Entry::new(0, prime)));
        let mut visits = vec![0; count as usize];
        for window in 0..40 {
            let mut visit = |entry: Entry| {
                let (place, prime) = (entry.place(), entry.prime());
                assert_eq!((place / 2, place), (window, visits[prime as usize] * stride(prime)));
                visits[prime as usize] += 1;
                let place = place + stride(prime);
                ((place / 2 - window) as usize, Entry::new(place, prime))
            };
            buckets.drain_chunk(drop, &mut visit);
            if window % 7 == 3 {
                buckets = buckets.clone();
            }
            while buckets.drain_chunk(drop, &mut visit).is_some() {}
            buckets.advance();
            assert_eq!(buckets.pool.stocked, Buckets::chunks_for(count as usize, 5));
        }
        assert!((0..count).all(|prime| visits[prime as usize] == 80_u32.div_ceil(stride(prime))));
    }
}
