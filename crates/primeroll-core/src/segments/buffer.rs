//! Storage that never causes a pause.

use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

/// Memory is touched a page at a step.
pub const PAGE_BYTES: usize = 4096;
/// The work that the first touch of a page counts as. In a virtual machine that can take ten microseconds, so
/// the finest payment should buy two at most.
pub const NEW_PAGE_WORK: u64 = 3072;
/// The work that a pass over a page counts as, once it has been touched.
pub(crate) const PAGE_WORK: u64 = 128;

/// How many times its contents a buffer can take, with its spare room and what it has outgrown.
pub const GROWTH_FACTOR: u64 = 4;

/// A vector that is emptied and refilled, and that neither copies nor frees when it needs more room.
///
/// Freeing megabytes takes as long as thousands of sieve calls. So an outgrown allocation is kept until the buffer
/// is dropped. Capacity at least doubles, which keeps all the outgrown ones smaller than the live one.
pub struct Buffer<T> {
    items: Vec<T>,
    outgrown: Vec<Vec<T>>,
}

impl<T> Buffer<T> {
    /// Makes room for `capacity` items. The contents are dropped if, and only if, that takes a new allocation.
    pub fn make_room(&mut self, capacity: usize) {
        if capacity > self.items.capacity() {
            // Needs creep up with the height, so a little spare room saves the first doubling.
            let larger = Vec::with_capacity((capacity + capacity / 8).max(2 * self.items.capacity()));
            self.outgrown.push(core::mem::replace(&mut self.items, larger));
        }
    }

    /// Empties the buffer, and makes room for `capacity` items.
    pub fn restart(&mut self, capacity: usize) {
        self.items.clear();
        self.make_room(capacity);
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self { items: Vec::new(), outgrown: Vec::new() }
    }
}

impl<T: Clone> Clone for Buffer<T> {
    /// Keeps the capacity, so that the copy does not pause either.
    fn clone(&self) -> Self {
        let mut items = Vec::with_capacity(self.items.capacity());
        items.extend_from_slice(&self.items);
        Self { items, outgrown: Vec::new() }
    }
}

impl<T> core::fmt::Debug for Buffer<T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "[{} items]", self.items.len())
    }
}

impl<T> Deref for Buffer<T> {
    type Target = Vec<T>;

    #[inline]
    fn deref(&self) -> &Vec<T> {
        &self.items
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.items
    }
}
