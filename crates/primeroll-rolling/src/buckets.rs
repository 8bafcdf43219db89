//! Coarse buckets for the multiples that are beyond the ring: one for each epoch of 65,536 integers.
//!
//! A bucket is a chain of small chunks. Chunks come from slabs, and buckets from pages, that are never moved, so
//! growing copies nothing but the short list of slabs.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use primeroll_core::internal::prefetch;

use crate::wheel::Multiple;

pub(crate) const EPOCH_LEN: u64 = 1 << u16::BITS;

/// A chunk with its link is two cache lines.
const CHUNK_LEN: usize = 15;
const SLAB_CHUNKS: usize = 512;
const PAGE_BUCKETS: usize = 512;

/// The pages cover 2^37 integers in a circle. A prime's longest step is under 22 * 2^32.
const PAGES: usize = 4096;

const SPARE_PAGES: usize = 4;

const NO_CHUNK: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Entry {
    prime: u32,
    spoke: u16,
    /// The multiple, counted from the start of its epoch.
    offset: u16,
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Chunk {
    entries: [Entry; CHUNK_LEN],
    older: u32,
}

/// The entries of one epoch. Every chunk but the newest is full.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bucket {
    newest: u32,
    len: u32,
}

impl Bucket {
    pub(crate) fn chunks(self) -> u64 {
        (self.len as usize).div_ceil(CHUNK_LEN) as u64
    }
}

type Page = Box<[Bucket; PAGE_BUCKETS]>;

fn new_page() -> Page {
    Box::new([Bucket { newest: NO_CHUNK, len: 0 }; PAGE_BUCKETS])
}

#[derive(Clone)]
pub(crate) struct Buckets {
    pages: Vec<Option<Page>>,
    /// Pages whose buckets are all empty.
    spare_pages: Vec<Page>,
    slabs: Vec<Vec<Chunk>>,
    /// A chain of the chunks that are not in use.
    spare: u32,
}

/// The page and the place in it of the bucket that holds `n`.
fn address(n: u64) -> (usize, usize) {
    let epoch = n / EPOCH_LEN;
    ((epoch / PAGE_BUCKETS as u64) as usize % PAGES, epoch as usize % PAGE_BUCKETS)
}

impl Buckets {
    pub(crate) fn new() -> Self {
        Self { pages: vec![None; PAGES], spare_pages: Vec::new(), slabs: Vec::new(), spare: NO_CHUNK }
    }

    /// Touches some spare chunks and pages now, so that calls seldom have to.
    pub(crate) fn stock_up(&mut self) {
        for _ in 0..SLAB_CHUNKS + self.slabs.len() * SLAB_CHUNKS / 16 {
            let fresh = grow(&mut self.slabs);
            chunk(&mut self.slabs, fresh).older = core::mem::replace(&mut self.spare, fresh);
        }
        self.spare_pages.resize_with(SPARE_PAGES, new_page);
    }

    /// Parks a prime whose next multiple is `n`.
    #[inline]
    pub(crate) fn push(&mut self, n: u64, Multiple { prime, spoke }: Multiple) {
        let (page, place) = address(n);
        let bucket =
            &mut self.pages[page].get_or_insert_with(|| self.spare_pages.pop().unwrap_or_else(new_page))[place];
        let filled = bucket.len as usize % CHUNK_LEN;
        if filled == 0 {
            let fresh = if self.spare == NO_CHUNK { grow(&mut self.slabs) } else { self.spare };
            self.spare = core::mem::replace(&mut chunk(&mut self.slabs, fresh).older, bucket.newest);
            bucket.newest = fresh;
        }
        chunk(&mut self.slabs, bucket.newest).entries[filled] = Entry { prime, spoke, offset: n as u16 };
        bucket.len += 1;
    }

    /// Detaches the bucket that holds `n`. Buckets are taken in order, so a page is spare after its last.
    pub(crate) fn take(&mut self, n: u64) -> Bucket {
        let (page, place) = address(n);
        let bucket = self.pages[page].as_mut().map(|page| core::mem::take(&mut page[place]));
        if place == PAGE_BUCKETS - 1 {
            self.spare_pages.extend(self.pages[page].take());
        }
        bucket.unwrap_or_default()
    }

    /// Empties one chunk of a detached bucket that is not empty. `receive` gets each offset in the epoch.
    pub(crate) fn drain_chunk(&mut self, bucket: &mut Bucket, mut receive: impl FnMut(u64, Multiple)) {
        let filled = (bucket.len as usize - 1) % CHUNK_LEN + 1;
        let drained = chunk(&mut self.slabs, bucket.newest);
        for &Entry { prime, spoke, offset } in &drained.entries[..filled] {
            receive(offset.into(), Multiple { prime, spoke });
        }
        let older = core::mem::replace(&mut drained.older, core::mem::replace(&mut self.spare, bucket.newest));
        *bucket = Bucket { newest: older, len: bucket.len - filled as u32 };
        if bucket.len > 0 {
            let coming = chunk(&mut self.slabs, older);
            prefetch(&coming.entries);
            prefetch(&coming.older);
        }
    }
}

#[inline]
fn chunk(slabs: &mut [Vec<Chunk>], index: u32) -> &mut Chunk {
    &mut slabs[index as usize / SLAB_CHUNKS][index as usize % SLAB_CHUNKS]
}

/// Adds a chunk that links to none, and returns its index. A slab is touched only as it fills.
#[cold]
fn grow(slabs: &mut Vec<Vec<Chunk>>) -> u32 {
    if slabs.last().is_none_or(|slab| slab.len() == SLAB_CHUNKS) {
        slabs.push(Vec::with_capacity(SLAB_CHUNKS));
    }
    let last = slabs.len() - 1;
    slabs[last].push(Chunk { older: NO_CHUNK, ..Chunk::default() });
    (last * SLAB_CHUNKS + slabs[last].len() - 1) as u32
}
